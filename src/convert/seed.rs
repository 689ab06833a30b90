//! A schema or a data file, read and seeded as `initialize` does it.

use super::file::File;
use super::{Outcome, Output, counted, pretty};
use crate::engine::{Blueprint, Options};
use crate::http::Style;
use crate::schema::Kind;
use crate::store::Store;
use crate::value::{Problem, Text, Value, write_string};

pub struct Seeded {
    pub store: Store,
    pub database: Text,
    pub style: Style,
    pub warnings: Vec<String>,
}

pub fn seed(source: &[u8], options: &Value, now: i64) -> Result<Seeded, Vec<Problem>> {
    let mut blueprint = Blueprint::read(source, &Options::new(options.clone()), now)?;
    let mut warnings = std::mem::take(&mut blueprint.warnings);
    warnings.extend(File { name: "The file", bytes: source }.encoding_warning());
    let (database, style) = (blueprint.database.clone(), blueprint.style);
    Ok(Seeded { store: blueprint.seed()?, database, style, warnings })
}

/// What a valid source holds, in one line.
pub fn check(source: &[u8], now: i64) -> Outcome {
    let Seeded { store, warnings, .. } = seed(source, &Value::Null, now)?;
    let kind = if store.schema.kind == Kind::Schema { "schema" } else { "data file" };
    let (tables, rows) = (counted(store.tables.len(), "table"), counted(store.row_count(), "row"));
    let singles = match store.singles.keys().len() {
        0 => String::new(),
        count => format!(", and {}", counted(count, "single resource")),
    };
    Ok(Output { text: format!("A valid {kind}: {tables} with {rows}{singles}.\n"), notes: warnings })
}

/// The seeded rows as a data file. `options` are those of `initialize`.
pub fn generate(source: &[u8], options: &Value, now: i64) -> Outcome {
    let Seeded { store, warnings, .. } = seed(source, options, now)?;
    let mut text = String::from("{");
    let open = |name: &str, text: &mut String| {
        text.push_str(if text.len() > 1 { ",\n  " } else { "\n  " });
        write_string(name, text);
        text.push_str(": ");
    };
    for (table, rows) in store.schema.tables.iter().zip(&store.tables) {
        open(&table.name, &mut text);
        for (index, (_, row)) in rows.iter().enumerate() {
            text.push_str(if index > 0 { ",\n    " } else { "[\n    " });
            pretty::write(&row.clone().into(), 2, 0, &mut text);
        }
        text.push_str(if rows.is_empty() { "[]" } else { "\n  ]" });
    }
    for (name, value) in store.singles.iter() {
        open(name, &mut text);
        pretty::write(value, 1, name.len() + 4, &mut text);
    }
    Ok(Output { text: text + "\n}\n", notes: warnings })
}
