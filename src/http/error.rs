//! The one place where a failure becomes a status, a code and a body.

use super::Response;
use crate::query::QueryError;
use crate::schema::Violation;
use crate::store::{Refusal, RefusalKind};
use crate::value::Value;

#[derive(Debug)]
pub enum ApiError {
    MalformedBody(String),
    Query(QueryError),
    ReadOnly,
    UnknownPath(String),
    NoSuchRow(String),
    NotAllowed {
        message: String,
        allowed: &'static str,
    },
    TooLarge(String),
    Refused(Refusal),
    /// Another tab has moved the stored data to another schema.
    Outdated,
    StorageFull,
    Fault(u16),
    Internal(String),
}

impl From<QueryError> for ApiError {
    fn from(error: QueryError) -> ApiError {
        ApiError::Query(error)
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> ApiError {
        ApiError::Refused(refusal)
    }
}

impl ApiError {
    pub const OUTDATED: &str =
        "This tab is outdated: another tab changed the stored data to a different schema. Reload it.";

    pub fn into_response(self) -> Response {
        let mut violations = Vec::new();
        let mut allow = None;
        let (status, code, message) = match self {
            ApiError::MalformedBody(message) => (400, "malformed_body", message),
            ApiError::Query(QueryError::Malformed { parameter, message }) => {
                violations.push(Violation { field: parameter, message: message.clone() });
                (400, "malformed_query", message)
            }
            ApiError::ReadOnly => {
                (403, "read_only", "The API is read-only. Turn off readOnly to write.".into())
            }
            ApiError::UnknownPath(message) => (404, "unknown_path", message),
            ApiError::NoSuchRow(message) => (404, "not_found", message),
            ApiError::NotAllowed { message, allowed } => {
                allow = Some(("Allow".into(), allowed.into()));
                (405, "method_not_allowed", message)
            }
            ApiError::TooLarge(message) | ApiError::Query(QueryError::TooLarge(message)) => {
                (413, "too_large", message)
            }
            ApiError::Refused(refusal) => {
                violations = refusal.violations;
                let (status, code) = match refusal.kind {
                    RefusalKind::Duplicate => (409, "duplicate"),
                    RefusalKind::Restricted => (409, "restricted"),
                    RefusalKind::PastLimit => (413, "too_large"),
                    RefusalKind::Invalid => (422, "invalid"),
                    RefusalKind::MissingParent => (422, "missing_parent"),
                };
                (
                    status,
                    code,
                    violations.iter().take(5).map(|one| one.message.as_str()).collect::<Vec<_>>().join(" "),
                )
            }
            ApiError::Outdated => (409, "outdated", ApiError::OUTDATED.into()),
            ApiError::StorageFull => (
                507,
                "storage_full",
                "The browser's storage is full, so nothing was written. Delete rows or free some space."
                    .into(),
            ),
            ApiError::Fault(status) => {
                (status, "fault", "This request failed on purpose: it matches an entry of faults.".into())
            }
            ApiError::Internal(message) => (500, "internal", message),
        };
        let entry =
            |one: Violation| Value::object([("field", one.field.into()), ("message", one.message.into())]);
        let body = Value::object([
            ("success", false.into()),
            ("status", i64::from(status).into()),
            ("code", code.into()),
            ("message", message.into()),
            ("errors", violations.into_iter().map(entry).collect()),
            ("data", Value::Null),
        ]);
        let mut response = Response::json(status, body.to_json());
        response.headers.extend(allow);
        response.unhandled = code == "unknown_path";
        response
    }
}
