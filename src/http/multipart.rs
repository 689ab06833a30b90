use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use memchr::memmem::find;

use super::ApiError;
use super::form::{Entry, MAX_ENTRIES};
use crate::value::decode;

/// The entries of a `multipart/form-data` body. A file becomes a data URL, which an `<img>` can show.
pub fn parse(content_type: &str, body: &[u8]) -> Result<Vec<Entry>, ApiError> {
    entries(content_type, body).ok_or_else(|| {
        let message = "The multipart body is cut short or does not match its boundary. Let the browser set Content-Type.";
        ApiError::MalformedBody(message.into())
    })
}

fn entries(content_type: &str, body: &[u8]) -> Option<Vec<Entry>> {
    let delimiter = format!("\r\n--{}", parameter(content_type, "boundary")?);
    let delimiter = delimiter.as_bytes();
    let mut rest = &body[find(body, &delimiter[2..])? + delimiter.len() - 2..];
    let mut entries = Vec::new();
    while !rest.starts_with(b"--") && entries.len() <= MAX_ENTRIES {
        let (part, after) = rest.split_at(find(rest, delimiter)?);
        rest = &after[delimiter.len()..];
        let (head, content) = part.split_at(find(part, b"\r\n\r\n")? + 4);
        let head = decode(head);
        let header = |name: &str| {
            head.lines()
                .filter_map(|line| line.split_once(':'))
                .find(|line| line.0.eq_ignore_ascii_case(name))
                .map(|line| line.1.trim())
        };
        let disposition = header("content-disposition")?;
        let text = match parameter(disposition, "filename") {
            // A file input with nothing chosen.
            Some("") if content.is_empty() => continue,
            Some(_) => format!(
                "data:{};base64,{}",
                header("content-type").unwrap_or("application/octet-stream"),
                STANDARD.encode(content)
            ),
            None => decode(content).into_owned(),
        };
        entries.push(Entry { name: parameter(disposition, "name")?.replace("%22", "\"").into(), text });
    }
    Some(entries)
}

fn parameter<'a>(header: &'a str, wanted: &str) -> Option<&'a str> {
    let mut rest = header.split_once(';')?.1;
    loop {
        let (name, after) = rest.split_once('=')?;
        let (value, next) = match after.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => after.split_once(';').unwrap_or((after, "")),
        };
        if name.trim_matches([' ', ';']).eq_ignore_ascii_case(wanted) {
            return Some(value);
        }
        rest = next;
    }
}
