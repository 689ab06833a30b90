//! Reads a schema's tables. What has the wrong shape is skipped: `format` has reported it.

use std::rc::Rc;

use super::read_column::{Setting, read_columns};
use super::source::{MAX_ROWS, check_table_name};
use super::{Kind, Range, Schema, Source, Table, format, relationships};
use crate::value::{Object, Problem, Text, Value};

/// The share of edge cases that `"edge_cases": true` stands for.
const USUAL_EDGE_CASE_SHARE: f64 = 0.3;

pub fn read_schema(mut root: Value, source: &mut Source) {
    let problems = &mut source.problems;
    format::normalise(&mut root);
    format::check(&root, problems);
    let mut entries = match root.as_object_mut().and_then(|root| root.remove("tables")) {
        Some(Value::Array(entries)) => entries,
        _ => Vec::new(),
    };
    let older_spelling = entries.iter().flat_map(|table| table.at("columns").items()).any(|column| {
        ["primary_key", "auto_increment", "entity_type"].iter().any(|key| !column.at(key).is_null())
    });
    let edge_cases = read_share(root.at("edge_cases"), "edge_cases", problems).unwrap_or(0.0);
    let mut tables: Vec<Table> = Vec::new();
    let mut kept = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate().filter(|(_, entry)| entry.as_object().is_some()) {
        let mut table = read_table(entry, format!("tables[{index}]"), older_spelling, problems);
        let share = read_share(entry.at("edge_cases"), &format!("{}.edge_cases", table.place), problems);
        table.edge_cases = share.unwrap_or(edge_cases);
        if let Some(first) = tables.iter().find(|other| other.name == table.name && !table.name.is_empty()) {
            let message = format!("\"{}\" is already the name of {}.", table.name, first.place);
            problems.push(Problem::new(
                format!("{}.table_name", table.place),
                message,
                "Rename or remove one.",
            ));
        }
        source.rows.push(take_data(entry, &table.place, problems));
        tables.push(table);
        kept.push(&*entry);
    }
    relationships::read(&mut tables, &kept, problems);
    source.schema = Schema {
        kind: Kind::Schema,
        database: root.at("database").as_str().map(Text::from),
        seed: Some(root.at("seed")).filter(|seed| !seed.is_null()).map(Value::to_text),
        tables,
        foreign_key_suffix: None,
    };
}

fn read_table(entry: &Value, place: String, older_spelling: bool, problems: &mut Vec<Problem>) -> Table {
    let name = entry.at("table_name").as_str();
    if let Some(name) = name {
        check_table_name(name, &format!("{place}.table_name"), problems);
    }
    let setting = Setting { older_spelling, relationships: Some(entry.at("relationships").items()) };
    let mut columns =
        read_columns(entry.at("columns").items(), &format!("{place}.columns"), setting, problems);
    let key: Vec<Text> =
        columns.iter().filter(|column| column.primary_key).map(|column| column.name.clone()).collect();
    if key.is_empty() && entry.at("columns").as_array().is_some() {
        let message = format!("The table \"{}\" has no primary key.", name.unwrap_or_default());
        problems.push(Problem::new(
            &place,
            message,
            "Give a column \"constraints\": { \"PRIMARY_KEY\": true }.",
        ));
    }
    for column in columns.iter_mut().filter(|column| column.primary_key) {
        column.unique |= key.len() == 1;
    }
    Table {
        name: name.unwrap_or_default().into(),
        keys: Rc::new(columns.iter().map(|column| column.name.clone()).collect()),
        rows: read_range(entry.at("rows"), &format!("{place}.rows"), problems),
        has_data: entry.at("data").as_array().is_some(),
        renamed_from: entry.at("renamed_from").as_str().map(Text::from),
        seed_fingerprint: entry.at("data").fingerprint(entry.at("rows").fingerprint(0)),
        columns,
        key,
        place,
        ..Table::default()
    }
}

fn take_data(entry: &mut Value, place: &str, problems: &mut Vec<Problem>) -> Vec<Object> {
    let Some(Value::Array(rows)) = entry.as_object_mut().and_then(|table| table.remove("data")) else {
        return Vec::new();
    };
    let before = problems.len();
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.as_object().is_none()) {
        problems.push(Problem::expected(&format!("{place}.data[{index}]"), row, "an object for each row"));
    }
    // With a gap, the places of later problems would be off.
    if problems.len() > before {
        Vec::new()
    } else {
        rows.into_iter().filter_map(Value::into_object).collect()
    }
}

pub fn read_range(value: &Value, place: &str, problems: &mut Vec<Problem>) -> Option<Range> {
    let ends = match value {
        Value::Int(count) => Some((*count, *count)),
        Value::Array(ends) if ends.len() == 2 => ends[0].as_i64().zip(ends[1].as_i64()),
        Value::Array(_) => None,
        _ => return None,
    };
    let valid = ends.filter(|(min, max)| 0 <= *min && min <= max && *max <= MAX_ROWS as i64);
    if valid.is_none() {
        let wanted =
            format!("a count from 0 to the limit of {MAX_ROWS}, or [min, max] with the smaller first");
        problems.push(Problem::expected(place, value, &wanted));
    }
    valid.map(|(min, max)| Range { min: min as u32, max: max as u32 })
}

fn read_share(value: &Value, place: &str, problems: &mut Vec<Problem>) -> Option<f64> {
    let share = value.as_bool().map(|on| if on { USUAL_EDGE_CASE_SHARE } else { 0.0 }).or(value.as_f64())?;
    if !(0.0..=1.0).contains(&share) {
        problems.push(Problem::expected(place, value, "true, false or a share from 0 to 1"));
    }
    Some(share)
}
