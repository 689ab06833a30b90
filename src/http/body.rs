use super::form::{self, Entry, Types};
use super::{ApiError, Request, multipart};
use crate::store::Store;
use crate::value::{Object, Value, decode, parse_json};

const MAX_BODY_BYTES: usize = 64 << 20;

/// Reads JSON under any content type, or a form.
pub fn value(types: Types, request: &Request) -> Result<Value, ApiError> {
    let Request { body, content_type, .. } = request;
    if body.len() > MAX_BODY_BYTES {
        let limit = MAX_BODY_BYTES >> 20;
        return Err(ApiError::TooLarge(format!(
            "The body is past the limit of {limit} MB. Send it in several requests."
        )));
    }
    let media_type = content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    let looks_like_json = matches!(body.trim_ascii_start().first(), Some(b'{' | b'['));
    match media_type.as_str() {
        _ if body.trim_ascii().is_empty() => {
            Err(ApiError::MalformedBody("The body is empty. Send the fields as JSON or as a form.".into()))
        }
        _ if looks_like_json => json(body),
        "multipart/form-data" => form::to_value(multipart::parse(content_type, body)?, types),
        "application/x-www-form-urlencoded" => {
            let entries = form_urlencoded::parse(body)
                .map(|(name, text)| Entry { name: name.as_ref().into(), text: text.into_owned() });
            form::to_value(entries.take(form::MAX_ENTRIES + 1).collect(), types)
        }
        _ => json(body),
    }
}

fn json(body: &[u8]) -> Result<Value, ApiError> {
    parse_json(&decode(body)).map_err(|error| match error.message.as_str() {
        nested if nested.starts_with("nested") => {
            ApiError::TooLarge(format!("The body is {error}, past the limit. Flatten it."))
        }
        _ if body == b"[object Object]" => {
            ApiError::MalformedBody("The body is \"[object Object]\". Pass it through JSON.stringify.".into())
        }
        _ => ApiError::MalformedBody(format!("The body is not JSON: {error}.")),
    })
}

pub fn not_an_object(found: &Value) -> ApiError {
    ApiError::MalformedBody(format!("The body must hold a JSON object, not {}.", found.preview()))
}

fn object(value: Value) -> Result<Object, ApiError> {
    if let Value::Object(object) = value { Ok(object) } else { Err(not_an_object(&value)) }
}

pub fn row(store: &Store, table: usize, request: &Request) -> Result<Object, ApiError> {
    object(value(Types::Table(store, table), request)?)
}

/// One row or several, and whether they came as an array.
pub fn rows(store: &Store, table: usize, request: &Request) -> Result<(Vec<Object>, bool), ApiError> {
    match value(Types::Table(store, table), request)? {
        Value::Array(items) => Ok((items.into_iter().map(object).collect::<Result<_, _>>()?, true)),
        one => Ok((vec![object(one)?], false)),
    }
}
