//! Rows in JSON: a data file, an array, one object, or one object on each line.

use super::File;
use super::draft::Draft;
use crate::schema::{is_schema, parse_source};
use crate::value::{Problem, Text, Value, parse_json};

pub fn read(file: &File, text: &str, notes: &mut Vec<String>) -> Result<Vec<Draft>, Problem> {
    let root = parse_source(text.as_bytes()).or_else(|problem| json_lines(text).ok_or(problem));
    let mut root = root.map_err(|problem| match problem.place.as_str() {
        "source" => Problem { place: file.label().into(), ..problem },
        place => Problem { place: format!("{}, {place}", file.label()), ..problem },
    })?;
    if is_schema(&root) && root.at("tables").as_array().is_some() {
        return Err(Problem::new(
            file.label(),
            "This is a schema already.",
            "Use it as it is, or export it.",
        ));
    }
    if unwrap_mongo(&mut root) {
        notes.push(format!("{}: MongoDB's $oid and $date became plain text.", file.label()));
    }
    let has_tables =
        |values: &[Value]| values.iter().any(|value| is_table(value) && !value.items().is_empty());
    let is_data_file = root.as_object().is_some_and(|all| {
        all.get("id").is_none() && has_tables(all.values()) || all.values().iter().all(is_table)
    });
    tables(file, root, is_data_file, notes)
}

/// Takes the text out of `{ "$oid": "…" }`, as mongoexport writes it, and says whether there was any.
fn unwrap_mongo(value: &mut Value) -> bool {
    let is_wrapper = value
        .as_object()
        .is_some_and(|object| matches!(&object.keys()[..], [key] if key == "$oid" || key == "$date"));
    let inner = match value {
        Value::Array(items) => &mut items[..],
        Value::Object(object) => object.values_mut(),
        _ => return false,
    };
    if let ([text @ Value::Text(_)], true) = (&mut *inner, is_wrapper) {
        *value = std::mem::take(text);
        return true;
    }
    inner.iter_mut().map(unwrap_mongo).filter(|was_wrapped| *was_wrapped).count() > 0
}

fn json_lines(text: &str) -> Option<Value> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| parse_json(line).ok().filter(|row| row.as_object().is_some())).collect()
}

pub fn is_table(value: &Value) -> bool {
    value.as_array().is_some_and(|rows| rows.iter().all(|row| row.as_object().is_some()))
}

/// An object is a data file, or else one row.
pub fn tables(
    file: &File,
    root: Value,
    is_data_file: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Draft>, Problem> {
    let table = |name: Text, rows: Value| {
        let rows = if let Value::Array(rows) = rows { rows } else { vec![rows] };
        Draft { name, rows: rows.into_iter().filter_map(Value::into_object).collect(), ..Draft::default() }
    };
    match root {
        Value::Object(root) if is_data_file => {
            let mut tables = Vec::new();
            for (name, value) in root.into_entries().into_iter().filter(|(name, _)| name != "$schema") {
                if value.as_object().is_some() {
                    notes.push(format!(
                        "{name} is a single resource; a schema has none, so it became a table."
                    ));
                } else if !is_table(&value) {
                    notes.push(format!("{name} is not a list of objects, so it was left out."));
                    continue;
                }
                tables.push(table(name, value));
            }
            Ok(tables)
        }
        Value::Object(_) => Ok(vec![table(file.stem(), root)]),
        Value::Array(ref rows) => match rows.iter().position(|row| row.as_object().is_none()) {
            Some(at) => Err(Problem::expected(
                &format!("{}, [{at}]", file.label()),
                &rows[at],
                "an object for each row",
            )),
            None => Ok(vec![table(file.stem(), root)]),
        },
        _ => Err(Problem::expected(file.label(), &root, "an object with tables in it, or an array of rows")),
    }
}
