use std::error::Error;

use wasm_bindgen::JsValue;

use crate::http::ApiError;
use crate::value::{Problem, Value};

#[derive(Clone)]
pub enum Failure {
    Problems(Vec<Problem>),
    Outdated,
    /// The transaction was aborted, which is how a full quota shows.
    Full,
    /// This context has no IndexedDB, or may not use it.
    Unavailable,
    Storage(String),
}

impl From<Vec<Problem>> for Failure {
    fn from(problems: Vec<Problem>) -> Failure {
        Failure::Problems(problems)
    }
}

impl From<rexie::Error> for Failure {
    fn from(error: rexie::Error) -> Failure {
        match error.source().map(ToString::to_string) {
            Some(reason) if !reason.contains("Quota") => Failure::Storage(reason),
            _ => Failure::Full,
        }
    }
}

impl From<Failure> for ApiError {
    fn from(failure: Failure) -> ApiError {
        match failure {
            Failure::Outdated => ApiError::Outdated,
            Failure::Full => ApiError::StorageFull,
            Failure::Unavailable => {
                ApiError::Internal("IndexedDB cannot be opened here. Pass { persist: false }.".into())
            }
            Failure::Storage(reason) => ApiError::Internal(format!(
                "IndexedDB failed: {reason}. Try again, or start afresh with {{ reset: true }}."
            )),
            Failure::Problems(problems) => {
                ApiError::Internal(problems.iter().map(Problem::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

/// JSON text, from which the shell builds an `Error`.
impl From<Failure> for JsValue {
    fn from(failure: Failure) -> JsValue {
        let json = match failure {
            Failure::Problems(problems) => {
                Value::object([("problems", problems.iter().map(Problem::to_value).collect())]).to_json()
            }
            Failure::Unavailable => Value::object([
                ("code", "no_storage".into()),
                ("message", "IndexedDB cannot be opened.".into()),
            ])
            .to_json(),
            other => ApiError::from(other).into_response().body,
        };
        json.into()
    }
}
