use super::{Schema, data_file, read_table};
use crate::value::{Object, Problem, Text, Value, decode, parse_json5};

/// The most rows in one database.
pub const MAX_ROWS: usize = 2_000_000;
const MAX_SOURCE_BYTES: usize = 256 << 20;
const MAX_TABLES: usize = 1000;

/// The options that decide how a data file is read.
#[derive(Clone, Debug, Default)]
pub struct SourceOptions {
    pub id_field: Option<Text>,
    pub foreign_key_suffix: Option<Text>,
}

/// A schema or a data file, read as far as it could be. Use it only if `problems` is empty.
#[derive(Debug, Default)]
pub struct Source {
    pub schema: Schema,
    /// Each table's fixed rows, as written.
    pub rows: Vec<Vec<Object>>,
    /// A data file's top-level values that are not tables.
    pub singles: Object,
    /// Changes when anything but the file's layout and comments does.
    pub fingerprint: u64,
    pub warnings: Vec<String>,
    pub problems: Vec<Problem>,
}

impl Source {
    pub fn read(root: Value, options: &SourceOptions) -> Source {
        let mut source = Source { fingerprint: root.fingerprint(0), ..Source::default() };
        let schema = is_schema(&root);
        let count = if schema {
            root.at("tables").items().len()
        } else {
            root.as_object().map_or(0, |all| all.keys().len())
        };
        if count > MAX_TABLES {
            let message = format!("{count} tables are past the limit of {MAX_TABLES}.");
            source.problems.push(Problem::new(
                "source",
                message,
                "Leave out those that the app does not use.",
            ));
        } else if schema {
            read_table::read_schema(root, &mut source);
        } else {
            data_file::read(root, options, &mut source);
        }
        source
    }
}

/// Decodes and parses a JSON or JSON5 file.
pub fn parse_source(bytes: &[u8]) -> Result<Value, Problem> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("{} MB is past the limit of {} MB.", bytes.len() >> 20, MAX_SOURCE_BYTES >> 20);
        return Err(Problem::new("source", message, "Use fewer rows, or let a schema generate them."));
    }
    let text = decode(bytes);
    let start = text.trim_start();
    if start.is_empty() {
        return Err(Problem::new("source", "The file is empty.", "Write a schema or a data file in it."));
    }
    if start.starts_with('<') {
        let fix =
            "Check the path: a development server answers with index.html for a file that it does not have.";
        return Err(Problem::new("source", "This is an HTML page, not JSON.", fix));
    }
    parse_json5(&text).map_err(|error| {
        let line = text.lines().nth(error.line.saturating_sub(1)).unwrap_or_default();
        let near: String = line.chars().skip(error.column.saturating_sub(20)).take(40).collect();
        let fix = if near.contains(['“', '”', '‘', '’']) {
            "Replace the curly quotes with straight ones."
        } else if near.contains("```") {
            "Remove the Markdown fence around the JSON."
        } else if error.message.contains("NaN") {
            "Write null in its place."
        } else {
            "Look there for a missing comma, quote or bracket."
        };
        let place = format!("line {}, column {}", error.line, error.column);
        Problem::new(
            place,
            format!("Not valid JSON or JSON5: {}, near `{}`.", error.message, near.trim()),
            fix,
        )
    })
}

pub fn is_schema(root: &Value) -> bool {
    let is_table = |entry: &Value| ["table_name", "columns"].iter().all(|key| !entry.at(key).is_null());
    root.at("database").as_str().is_some()
        || root.as_object().is_some_and(|root| root.values().iter().flat_map(Value::items).any(is_table))
}

pub(super) fn check_table_name(name: &str, place: &str, problems: &mut Vec<Problem>) {
    // The last is the store in which tablemock keeps its own notes.
    if matches!(name, "" | "." | ".." | "__tablemock") {
        problems.push(Problem::new(place, format!("A table cannot be named \"{name}\"."), "Rename it."));
    }
}
