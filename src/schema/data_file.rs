//! Reads a data file: json-server's `db.json`.

use std::collections::HashSet;
use std::rc::Rc;

use super::source::check_table_name;
use super::{Column, Kind, Source, SourceOptions, Table};
use crate::value::{Fields, Keys, Object, Problem, Text, Value, stable_hash};

/// The rows that are named in warnings; the rest are counted.
const MOST_NAMED_ROWS: usize = 100;

pub fn read(root: Value, options: &SourceOptions, source: &mut Source) {
    let entries = match split_data_file(root) {
        Ok(entries) => entries,
        Err(problem) => return source.problems.push(problem),
    };
    let is_table =
        |value: &Value| value.as_array().is_some_and(|rows| rows.iter().all(|row| row.as_object().is_some()));
    let (tables, singles): (Vec<_>, Vec<_>) = entries.into_iter().partition(|(_, value)| is_table(value));
    let usual_id = tables.iter().find_map(|(_, rows)| detect_id(rows.items())).unwrap_or("id");
    for (name, rows) in tables {
        check_table_name(&name, &name, &mut source.problems);
        let detected = detect_id(rows.items()).unwrap_or(usual_id);
        // `idField` is for the whole file, so a table without that field keeps its own id.
        let has = |field: &str| rows.items().iter().any(|row| !row.at(field).is_null());
        let id: Text = options
            .id_field
            .as_deref()
            .filter(|field| has(field) || !has(detected))
            .unwrap_or(detected)
            .into();
        let table = Table {
            place: name.to_string(),
            columns: vec![Column {
                name: id.clone(),
                primary_key: true,
                not_null: true,
                unique: true,
                ..Column::default()
            }],
            keys: Rc::new(vec![id.clone()]),
            key: vec![id],
            open: true,
            has_data: true,
            seed_fingerprint: rows.fingerprint(0),
            name,
            ..Table::default()
        };
        let Value::Array(rows) = rows else { continue };
        let mut rows: Vec<Object> = rows.into_iter().filter_map(Value::into_object).collect();
        repair_ids(&table, &mut rows, &mut source.warnings);
        source.schema.tables.push(table);
        source.rows.push(rows);
    }
    let has_text_ids =
        |table: &Table, rows: &[Object]| rows.first().map(|row| row.at(&table.key[0]).as_str().is_some());
    let usual =
        source.schema.tables.iter().zip(&source.rows).find_map(|(table, rows)| has_text_ids(table, rows));
    for (table, rows) in source.schema.tables.iter_mut().zip(&source.rows) {
        let mut fields = Fields::default();
        rows.iter().for_each(|row| fields.add(row.keys()));
        table.file_fields = Rc::new(fields.names);
        table.text_ids = has_text_ids(table, rows).or(usual).unwrap_or(false);
    }
    source.singles = Object::from_entries(singles);
    source.schema.kind = Kind::DataFile;
    source.schema.foreign_key_suffix = options.foreign_key_suffix.clone();
}

/// A data file's resources, by name.
pub fn split_data_file(root: Value) -> Result<Vec<(Text, Value)>, Problem> {
    match root {
        Value::Object(root) => {
            Ok(root.into_entries().into_iter().filter(|(name, _)| name != "$schema").collect())
        }
        Value::Array(_) => Ok(vec![("items".into(), root)]),
        _ => Err(Problem::expected("source", &root, "an object with tables in it, or an array of rows")),
    }
}

fn detect_id(rows: &[Value]) -> Option<&'static str> {
    ["id", "_id", "ID", "Id"].into_iter().find(|field| rows.iter().any(|row| !row.at(field).is_null()))
}

/// Whether a URL can name the row that has this id.
pub fn is_usable_id(id: &Value) -> bool {
    id.as_f64().is_some() || id.as_str().is_some_and(|text| !text.is_empty())
}

/// A short string id from random bits. Its first letter keeps it from looking like a number.
pub fn fresh_id(random: u64) -> Value {
    const ALPHABET: &[u8; 32] = b"abcdefghjkmnpqrstuvwxyz023456789";
    let letter =
        |at: u32| char::from(ALPHABET[(random >> (5 * at + 16)) as usize & if at == 0 { 15 } else { 31 }]);
    (0..8).map(letter).collect::<String>().into()
}

/// Gives each row with a missing or repeated id a fresh one, the same on every load.
pub fn repair_ids(table: &Table, rows: &mut [Object], warnings: &mut Vec<String>) {
    let field = &table.key[0];
    let mut taken = HashSet::with_capacity(rows.len());
    let needs_id =
        |index: &usize| !is_usable_id(rows[*index].at(field)) || !taken.insert(rows[*index].at(field).key());
    let broken: Vec<usize> = (0..rows.len()).filter(needs_id).collect();
    let highest = rows.iter().filter_map(|row| row.at(field).as_i64()).max();
    let mut last = highest.or(taken.is_empty().then_some(0));
    let mut random = stable_hash(0, table.name.as_bytes());
    let mut next_id = || loop {
        last = last.and_then(|number| number.checked_add(1));
        random = stable_hash(random, b"id");
        let id = last.map_or_else(|| fresh_id(random), Value::Int);
        if !taken.contains(&id.key()) {
            break id;
        }
    };
    let ids: Vec<Value> = broken.iter().map(|_| next_id()).collect();
    let mut shared = Keys::default();
    for (count, (index, id)) in broken.iter().zip(ids).enumerate() {
        let row = &mut rows[*index];
        if count < MOST_NAMED_ROWS {
            let fault = match row.at(field) {
                Value::Null => format!("has no {field}"),
                old if is_usable_id(old) => format!("repeats the {field} {}", old.preview()),
                old => format!("has the unusable {field} {}", old.preview()),
            };
            warnings.push(format!("{}[{index}] {fault}; it was given {}.", table.name, id.preview()));
        }
        row.set(field, id);
        row.share_keys(&shared);
        shared = row.keys().clone();
    }
    if broken.len() > MOST_NAMED_ROWS {
        warnings.push(format!(
            "{} more rows of {} were given a fresh {field}.",
            broken.len() - MOST_NAMED_ROWS,
            table.name
        ));
    }
}
