use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::matcher::Matcher;
use super::{Scope, Step, read};
use crate::generate::{Settings, check_template, render_template};
use crate::http::Response;
use crate::query::{Filter, QueryError, read_condition};
use crate::schema::Range;
use crate::value::{Object, Problem, Value};

pub struct Route {
    matcher: Matcher,
    when: Option<Filter<'static>>,
    pub delay: Option<Range>,
    /// `None` for a route that a handler answers.
    reply: Option<Reply>,
}

struct Reply {
    status: u16,
    headers: Value,
    body: Option<Value>,
}

impl Route {
    pub fn read(entry: &Value, place: &str, settings: &Settings, problems: &mut Vec<Problem>) -> Route {
        read::check_keys(
            entry,
            place,
            &["method", "path", "status", "headers", "body", "delay", "when", "handler"],
            problems,
        );
        if entry.at("path").is_null() {
            problems.push(Problem::new(
                place,
                "\"path\" is missing.",
                "Add one, such as \"/login\"; \"*\" matches all.",
            ));
        }
        // The shell sends `true` in place of the function.
        if !matches!(entry.at("handler"), Value::Null | Value::Bool(true)) {
            problems.push(Problem::expected(&format!("{place}.handler"), entry.at("handler"), "a function"));
        }
        Route {
            matcher: Matcher::read(entry, place, problems),
            when: read_when(entry.at("when"), &format!("{place}.when"), problems),
            delay: read::delay(entry.at("delay"), &format!("{place}.delay"), problems),
            reply: entry.at("handler").is_null().then(|| Reply::read(entry, place, settings, problems)),
        }
    }

    /// The request's values, if this route takes the request.
    pub fn accept(&self, paths: &[&str], scope: &mut Scope) -> Option<Value> {
        let values = scope.with(self.matcher.params(&scope.request.method, paths)?);
        self.when
            .as_ref()
            .zip(values.as_object())
            .is_none_or(|(when, values)| when.matches(values))
            .then_some(values)
    }

    pub fn answer(&self, index: usize, values: Value, settings: &Settings, stream: u64) -> Step {
        let Some(reply) = &self.reply else { return Step::Handler(index, values) };
        let render = |template: &Value| render_template(template, &values, settings, stream);
        let mut response = Response { status: reply.status, ..Response::default() };
        for (name, value) in render(&reply.headers).as_object().into_iter().flat_map(Object::iter) {
            // A request's text may be in the value, and must not start another header.
            response.headers.push((name.clone(), utf8_percent_encode(&value.to_text(), CONTROLS).collect()));
        }
        let stated = response.headers.iter().find(|header| header.0.eq_ignore_ascii_case("content-type"));
        let (is_stated, is_html) = (stated.is_some(), stated.is_some_and(|header| header.1.contains("ml")));
        let Some(body) = &reply.body else { return Step::Route(response) };
        response.body = match body {
            Value::Text(_) if is_html => {
                render_template(body, &escape_markup(&values), settings, stream).to_text().into()
            }
            Value::Text(_) => render(body).to_text().into(),
            _ => render(body).to_json(),
        };
        if !is_stated {
            let media_type = if body.as_str().is_some() { "text/plain" } else { "application/json" };
            response.headers.push(("Content-Type".into(), format!("{media_type}; charset=utf-8")));
        }
        Step::Route(response)
    }
}

/// Keeps a request's text as text inside an HTML or XML body.
fn escape_markup(value: &Value) -> Value {
    const ENTITIES: [(&str, &str); 5] =
        [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    match value {
        Value::Text(text) => {
            ENTITIES.iter().fold(text.to_string(), |text, (raw, entity)| text.replace(raw, entity)).into()
        }
        Value::Array(items) => items.iter().map(escape_markup).collect(),
        Value::Object(object) => {
            Object::new(object.keys().clone(), object.values().iter().map(escape_markup).collect()).into()
        }
        other => other.clone(),
    }
}

fn read_when(when: &Value, place: &str, problems: &mut Vec<Problem>) -> Option<Filter<'static>> {
    if when.is_null() {
        return None;
    }
    read::check_keys(when, place, &[&Scope::ROOTS[..], &["or", "and", "not"]].concat(), problems);
    let mut when = when.clone();
    // Header names arrive in lower case.
    if let Some(Value::Object(headers)) = when.as_object_mut()?.get_mut("headers") {
        *headers = Object::from_entries(
            headers.iter().map(|(name, test)| (name.to_ascii_lowercase(), test.clone())).collect(),
        );
    }
    let report = |(QueryError::Malformed { message, .. } | QueryError::TooLarge(message))| {
        problems.push(Problem::new(
            place,
            message,
            "Write it as for _where, such as { \"query\": { \"page\": 2 } }.",
        ));
    };
    read_condition("when", &when).map_err(report).ok()
}

impl Reply {
    fn read(entry: &Value, place: &str, settings: &Settings, problems: &mut Vec<Problem>) -> Reply {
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
        for key in ["headers", "body"] {
            problems.append(&mut check_template(
                entry.at(key),
                &format!("{place}.{key}"),
                &Scope::ROOTS,
                settings,
            ));
        }
        Reply {
            status: read::status(entry, place, "a status from 200 to 599", problems).unwrap_or(200),
            headers: headers.clone(),
            body: entry.as_object().and_then(|entry| entry.get("body")).cloned(),
        }
    }
}
