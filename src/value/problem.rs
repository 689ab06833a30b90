use std::fmt;

use super::Value;

/// Something wrong with a source or an option: where it is, what was found, and what to do.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// Such as `tables[1].columns[0].type`, or `line 3, column 7`.
    pub place: String,
    /// A sentence that quotes the value found.
    pub message: String,
    /// A sentence that says what to change.
    pub fix: String,
}

impl Problem {
    pub fn new(place: impl AsRef<str>, message: impl AsRef<str>, fix: impl AsRef<str>) -> Problem {
        Problem::from_parts(place.as_ref(), message.as_ref(), fix.as_ref())
    }

    #[inline(never)]
    fn from_parts(place: &str, message: &str, fix: &str) -> Problem {
        Problem { place: place.into(), message: message.into(), fix: fix.into() }
    }

    /// `found` is not of the kind that `place` takes.
    pub fn expected(place: &str, found: &Value, wanted: &str) -> Problem {
        Problem::new(place, format!("{} is not valid here.", found.preview()), format!("Use {wanted}."))
    }

    /// `found` is none of the `known` names of its kind, such as "type" or "option".
    pub fn unknown(place: &str, kind: &str, found: &str, known: &[&str]) -> Problem {
        let fix = match closest(found, known) {
            Some(name) => format!("Did you mean \"{name}\"?"),
            None if known.is_empty() => "Remove it.".into(),
            None => format!("Use one of: {}.", listed(known)),
        };
        Problem::new(place, format!("Unknown {kind} {}.", Value::from(found).preview()), fix)
    }

    pub fn to_value(&self) -> Value {
        Value::object([
            ("place", self.place.as_str().into()),
            ("message", self.message.as_str().into()),
            ("fix", self.fix.as_str().into()),
        ])
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {} {}", self.place, self.message, self.fix)
    }
}

/// The known name that `found` is most likely a misspelling of.
pub fn closest<'a>(found: &str, known: &[&'a str]) -> Option<&'a str> {
    const LONGEST_NAME: usize = 100;
    if found.len() > LONGEST_NAME {
        return None;
    }
    let plain = |name: &str| name.to_ascii_lowercase().replace(['_', '-', ' '], "");
    let found = plain(found);
    let distance = |name: &str| {
        let name = plain(name);
        let edits = strsim::osa_distance(&found, &name);
        let is_part = found.len().min(name.len()) >= 3
            && (name.starts_with(&found) || name.ends_with(&found) || found.starts_with(&name));
        (edits <= found.len().max(name.len()) / 3 || is_part).then_some(edits)
    };
    known
        .iter()
        .filter_map(|name| Some((distance(name)?, *name)))
        .min_by_key(|near| near.0)
        .map(|near| near.1)
}

/// ` Did you mean "…"?` to end a message with, or nothing.
pub fn did_you_mean(found: &str, known: &[&str]) -> String {
    closest(found, known).map(|name| format!(" Did you mean \"{name}\"?")).unwrap_or_default()
}

/// Names joined by commas, with the count of the rest where there are many.
pub fn listed<T: AsRef<str>>(names: &[T]) -> String {
    const MOST: usize = 24;
    let shown: Vec<&str> = names.iter().take(MOST).map(AsRef::as_ref).collect();
    let mut list = shown.join(", ");
    if names.len() > MOST {
        list += &format!(" and {} more", names.len() - MOST);
    }
    list
}
