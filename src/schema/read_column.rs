//! Reads columns. What has the wrong shape is skipped: `format` has reported it.

use super::{Column, Type, constraints};
use crate::value::{Problem, Text, Value, date_format};

const MAX_COLUMNS: usize = 1000;

/// How the older spelling writes its dates.
const OLDER_DATE_FORMAT: &str = "MM-DD-YYYY";

/// What a column's reading depends on beyond its own entry.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub older_spelling: bool,
    /// The table's `relationships`; `None` inside an object or an array.
    pub relationships: Option<&'a [Value]>,
}

pub fn read_columns(
    entries: &[Value],
    place: &str,
    setting: Setting,
    problems: &mut Vec<Problem>,
) -> Vec<Column> {
    if entries.len() > MAX_COLUMNS {
        let message = format!("{} columns are past the limit of {MAX_COLUMNS}.", entries.len());
        problems.push(Problem::new(place, message, "Move some into a json column or another table."));
    }
    let mut columns: Vec<Column> = Vec::new();
    for (index, entry) in entries.iter().enumerate().take(MAX_COLUMNS) {
        let Some(fields) = entry.as_object() else { continue };
        let column = read_column(entry, format!("{place}[{index}]"), setting, problems);
        if column.name.is_empty() {
            if fields.get("entity_name").is_none_or(|name| name.as_str().is_some()) {
                problems.push(Problem::new(
                    &column.place,
                    "The column has no name.",
                    "Give it an \"entity_name\".",
                ));
            }
        } else if let Some(first) = columns.iter().find(|other| other.name == column.name) {
            let message = format!("\"{}\" is already the name of {}.", column.name, first.place);
            problems.push(Problem::new(
                format!("{}.entity_name", column.place),
                message,
                "Rename or remove one.",
            ));
        } else {
            columns.push(column);
        }
    }
    columns
}

fn read_column(entry: &Value, place: String, setting: Setting, problems: &mut Vec<Problem>) -> Column {
    let text = |key| entry.at(key).as_str().map(Text::from);
    let ty = entry.at("type").as_str().and_then(Type::from_name);
    let mut column = Column {
        name: text("entity_name").unwrap_or_default(),
        ty: ty.unwrap_or_default(),
        format: text("format"),
        generate: entry.at("generate").clone(),
        renamed_from: text("renamed_from"),
        place,
        ..Column::default()
    };
    if setting.older_spelling && column.ty == Type::Date {
        column.format.get_or_insert(OLDER_DATE_FORMAT.into());
    }
    constraints::read_flags(&mut column, entry);
    // Rules that depend on a type say nothing useful while the type is unknown.
    if ty.is_some() {
        read_nested(&mut column, entry, setting, problems);
        check_format(&mut column, problems);
        let is_foreign_key = is_foreign_key(&column, entry, setting);
        constraints::check_flags(&column, entry, setting.relationships.is_none(), is_foreign_key, problems);
        constraints::read_rules(&mut column, entry.at("constraints"), is_foreign_key, problems);
    }
    column
}

fn is_foreign_key(column: &Column, entry: &Value, setting: Setting) -> bool {
    let names_it =
        |relationship: &Value| relationship.at("foreign_key_column").as_str() == Some(&column.name);
    !entry.at("entity_type").is_null() || setting.relationships.unwrap_or_default().iter().any(names_it)
}

fn read_nested(column: &mut Column, entry: &Value, setting: Setting, problems: &mut Vec<Problem>) {
    let inside = Setting { relationships: None, ..setting };
    for (key, ty) in [("keys", Type::Object), ("items", Type::Array)] {
        let (place, nested) = (format!("{}.{key}", column.place), entry.at(key));
        match nested {
            Value::Null => {}
            _ if column.ty != ty => {
                let message = format!("A column of type {} has no \"{key}\".", column.ty.name());
                problems.push(Problem::new(
                    place,
                    message,
                    format!("Use the type \"{}\", or remove it.", ty.name()),
                ));
            }
            Value::Array(entries) if ty == Type::Object => {
                column.keys = read_columns(entries, &place, inside, problems)
            }
            Value::Object(_) if ty == Type::Array => {
                let mut element = read_column(nested, place, inside, problems);
                if element.name.is_empty() {
                    element.name = column.name.clone();
                }
                column.items = Some(Box::new(element));
            }
            _ => {}
        }
    }
}

fn check_format(column: &mut Column, problems: &mut Vec<Problem>) {
    const SAMPLE: i64 = 1_711_895_400_000;
    let Some(format) = column.format.as_deref() else { return };
    let written = date_format::write(SAMPLE, format);
    let usable = matches!(format, "unix" | "unix_ms")
        || written != format && date_format::read(&written, format).is_some();
    if column.ty.is_temporal() && !usable {
        let wanted = "a date pattern such as \"DD/MM/YYYY HH:mm\", or \"unix\" or \"unix_ms\"";
        problems.push(Problem::expected(&format!("{}.format", column.place), &format.into(), wanted));
        column.format = None;
    }
}
