use crate::schema::Kind;
use crate::value::{Text, Value};

/// The shape of successful responses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    Envelope,
}

impl Style {
    /// Each kind of source answers as in the tool that it came from.
    pub fn usual(kind: Kind) -> Style {
        if kind == Kind::Schema { Style::Envelope } else { Style::Plain }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// In upper case.
    pub method: String,
    /// The base URL as the app spelt it, without a slash at its end.
    pub base: String,
    /// The path under the base URL, with the query string, still percent-encoded.
    pub target: String,
    pub content_type: String,
    pub body: Vec<u8>,
    pub style: Style,
    pub read_only: bool,
}

impl Request {
    pub fn path(&self) -> &str {
        self.target.split_once('?').map_or(&self.target, |parts| parts.0)
    }

    pub fn query(&self) -> &str {
        self.target.split_once('?').map_or("", |parts| parts.1)
    }

    pub fn is_read(&self) -> bool {
        matches!(self.method.as_str(), "GET" | "HEAD" | "OPTIONS")
    }
}

#[derive(Debug, Default)]
pub struct Response {
    pub status: u16,
    pub headers: Vec<(Text, String)>,
    pub body: String,
    /// For the developer's console.
    pub warnings: Vec<String>,
    /// The path names nothing that the source has, so the network may know better.
    pub unhandled: bool,
}

impl Response {
    pub fn json(status: u16, body: String) -> Response {
        let headers = vec![("Content-Type".into(), "application/json; charset=utf-8".into())];
        Response { status, headers, body, ..Response::default() }
    }

    /// Everything but the body, for the shell to build a `Response` from.
    pub fn head(&self) -> Value {
        let pair =
            |(name, value): &(Text, String)| Value::Array(vec![name.clone().into(), value.as_str().into()]);
        Value::object([
            ("status", i64::from(self.status).into()),
            ("headers", self.headers.iter().map(pair).collect()),
            ("warnings", self.warnings.iter().map(|warning| warning.as_str().into()).collect()),
            ("unhandled", self.unhandled.into()),
        ])
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Fetched,
    Created,
    Updated,
    Deleted,
    Listed,
}

/// A success, before it takes one of the two shapes.
pub(super) struct Answer {
    pub action: Action,
    pub json: String,
    /// What an envelope holds in place of `json`.
    pub keys: Option<Value>,
    pub headers: Vec<(Text, String)>,
    pub warnings: Vec<String>,
}

impl Answer {
    pub fn new(action: Action, json: String) -> Answer {
        Answer { action, json, keys: None, headers: Vec::new(), warnings: Vec::new() }
    }

    pub fn options(allowed: &str) -> Answer {
        Answer {
            headers: vec![("Allow".into(), allowed.into())],
            ..Answer::new(Action::Listed, String::new())
        }
    }

    pub fn into_response(mut self, style: Style) -> Response {
        let (status, verb) = match self.action {
            Action::Listed => return Response { status: 204, headers: self.headers, ..Response::default() },
            Action::Fetched => (200, "fetched"),
            Action::Created => (201, "created"),
            Action::Updated => (200, "updated"),
            Action::Deleted => (200, "deleted"),
        };
        let mut response = match style {
            Style::Plain => Response::json(status, self.json),
            Style::Envelope => {
                let mut body = self.keys.map_or(self.json, |keys| keys.to_json());
                body.insert_str(0, "{\"data\":");
                body.extend([
                    ",\"message\":\"Data ",
                    verb,
                    " successfully\",\"status\":200,\"success\":true}",
                ]);
                Response::json(200, body)
            }
        };
        response.headers.append(&mut self.headers);
        response.warnings = self.warnings;
        response
    }
}
