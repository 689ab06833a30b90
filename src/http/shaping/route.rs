use super::matcher::Matcher;
use super::reply::Reply;
use super::{Scope, Step, read};
use crate::generate::Settings;
use crate::http::ApiError;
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
        Step::Route(reply.render(&values, settings, stream).unwrap_or_else(|problem| {
            ApiError::Internal(format!("{} {}", problem.message, problem.fix)).into_response()
        }))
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
