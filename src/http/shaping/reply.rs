//! The answer of a route that is data.

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::{Scope, read};
use crate::generate::{Settings, check_template, render_template};
use crate::http::Response;
use crate::value::{Object, Problem, Text, Value, parse_json};

pub struct Reply {
    status: u16,
    headers: Value,
    body: Option<Value>,
    /// Whether a body that comes out as text is sent as a JSON string.
    is_json: bool,
}

impl Reply {
    pub fn read(entry: &Value, place: &str, settings: &Settings, problems: &mut Vec<Problem>) -> Reply {
        let headers = entry.at("headers");
        let is_token = |name: &str| {
            !name.is_empty()
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
        };
        if !headers.is_null()
            && !headers.as_object().is_some_and(|all| all.keys().iter().all(|name| is_token(name)))
        {
            problems.push(Problem::expected(
                &format!("{place}.headers"),
                headers,
                "an object of header names and values",
            ));
        }
        let mut body = entry.as_object().and_then(|entry| entry.get("body")).cloned();
        let mut is_json = entry.at("body").as_str().is_none();
        // Pasted into JSON text, a quote in a request's value would end its string.
        if let Some(text) = entry.at("body").as_str().filter(|text| text.contains("{{"))
            && format_of(headers).as_deref() == Some("json")
        {
            is_json = true;
            match parse_json(text) {
                Ok(parsed) => body = Some(parsed),
                Err(_) if text.starts_with("{{") => {}
                Err(_) => problems.push(Problem::expected(
                    &format!("{place}.body"),
                    entry.at("body"),
                    "JSON with each placeholder inside a string, such as { \"n\": \"{{body.n}}\" }",
                )),
            }
        }
        for (key, template) in [("headers", headers), ("body", body.as_ref().unwrap_or(&Value::Null))] {
            problems.append(&mut check_template(
                template,
                &format!("{place}.{key}"),
                &Scope::ROOTS,
                settings,
            ));
        }
        Reply {
            status: read::status(entry, place, "a status from 200 to 599", problems).unwrap_or(200),
            headers: headers.clone(),
            body,
            is_json,
        }
    }

    pub fn render(&self, values: &Value, settings: &Settings, stream: u64) -> Result<Response, Problem> {
        let mut response = Response { status: self.status, ..Response::default() };
        let headers = render_template(&self.headers, values, settings, stream)?;
        for (name, value) in headers.as_object().into_iter().flat_map(Object::iter) {
            // A request's text may be in the value, and must not start another header.
            response.headers.push((name.clone(), utf8_percent_encode(&value.to_text(), CONTROLS).collect()));
        }
        let Some(template) = &self.body else { return Ok(response) };
        let format = format_of(&headers);
        let escaped = matches!(format.as_deref(), Some("html" | "xml")).then(|| escape_markup(values));
        let body = render_template(template, escaped.as_ref().unwrap_or(values), settings, stream)?;
        let text = body.as_str().filter(|_| !self.is_json);
        if format.is_none() {
            let media_type = if text.is_some() { "text/plain" } else { "application/json" };
            response.headers.push(("Content-Type".into(), format!("{media_type}; charset=utf-8")));
        }
        response.body = text.map_or_else(|| body.to_json(), String::from);
        Ok(response)
    }
}

/// The end of the stated media type: `xml` for `image/svg+xml; charset=utf-8`.
fn format_of(headers: &Value) -> Option<String> {
    let (_, stated) =
        headers.as_object()?.iter().find(|header| header.0.eq_ignore_ascii_case("content-type"))?;
    Some(
        stated
            .to_text()
            .split(';')
            .next()?
            .rsplit(['/', '+'])
            .next()?
            .trim()
            .to_ascii_lowercase()
            .to_string(),
    )
}

/// Keeps a request's text as text inside an HTML or XML body.
fn escape_markup(value: &Value) -> Value {
    const ENTITIES: [(&str, &str); 5] =
        [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    let escape = |text: &Text| -> Text {
        ENTITIES.iter().fold(text.to_string(), |text, (raw, entity)| text.replace(raw, entity)).into()
    };
    match value {
        Value::Text(text) => escape(text).into(),
        Value::Array(items) => items.iter().map(escape_markup).collect(),
        Value::Object(object) => Object::from_entries(
            object.iter().map(|(key, inner)| (escape(key), escape_markup(inner))).collect(),
        )
        .into(),
        other => other.clone(),
    }
}
