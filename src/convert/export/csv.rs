//! One table as CSV that a spreadsheet opens without running any of it.

use crate::convert::draft::Draft;
use crate::value::{Problem, Text, Value, listed};

pub fn write(tables: &[Draft], name: Option<&str>) -> Result<String, Problem> {
    let names: Vec<&str> = tables.iter().map(|table| table.name.as_str()).collect();
    let table = match (name, tables) {
        (None, [only]) => only,
        (None, []) => {
            return Err(Problem::new("source", "There is no table.", "Export a file that has one."));
        }
        (None, _) => {
            return Err(Problem::new(
                "--table",
                "A CSV file holds one table.",
                format!("Pass --table with one of: {}.", listed(&names)),
            ));
        }
        (Some(name), _) => tables
            .iter()
            .find(|table| table.name == name)
            .ok_or_else(|| Problem::unknown("--table", "table", name, &names))?,
    };
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    let header = table.columns.iter().map(|column| inert(&column.name)).collect::<Vec<_>>();
    let rows =
        table.rows.iter().map(|row| table.columns.iter().map(|column| cell(row.at(&column.name))).collect());
    let failed = |reason: String| {
        Problem::new(&table.name, format!("The CSV could not be written: {reason}."), "Export fewer rows.")
    };
    for record in std::iter::once(header).chain(rows) {
        writer.write_record(record).map_err(|error| failed(error.to_string()))?;
    }
    let bytes = writer.into_inner().map_err(|error| failed(error.to_string()))?;
    String::from_utf8(bytes).map_err(|error| failed(error.to_string()))
}

fn cell(value: &Value) -> Text {
    match value {
        Value::Null => Text::default(),
        Value::Text(text) => inert(text),
        other => other.to_text(),
    }
}

/// An apostrophe keeps a spreadsheet from taking text for a formula.
fn inert(text: &str) -> Text {
    let is_risky = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_risky { format!("'{text}").into() } else { text.into() }
}
