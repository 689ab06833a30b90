use super::fixed_rows::{audit, complete};
use crate::generate::Settings;
use crate::schema::{MAX_ROWS, Table, parse_source, repair_ids, split_data_file};
use crate::store::{Record, Rows, Store};
use crate::value::{Object, Problem, Text, Value};

/// A store with the schema of `current` and the rows of a data file, and the warnings about its ids. A table
/// that the file lacks is empty; a single resource that it lacks stays.
pub fn import(current: &Store, data: &[u8], now: i64) -> Result<(Store, Vec<String>), Vec<Problem>> {
    let schema = &current.schema;
    let mut rows: Vec<Vec<Object>> = schema.tables.iter().map(|_| Vec::new()).collect();
    let mut singles = current.singles.clone();
    let (mut problems, mut warnings) = (Vec::new(), Vec::new());
    for (name, value) in parse_source(data).and_then(split_data_file).map_err(|problem| vec![problem])? {
        match (schema.table_index(&name), value) {
            (Some(table), Value::Array(items)) if items.iter().all(|item| item.as_object().is_some()) => {
                rows[table] = items.into_iter().filter_map(Value::into_object).collect();
                if schema.tables[table].open {
                    repair_ids(&schema.tables[table], &mut rows[table], &mut warnings);
                }
            }
            (Some(_), other) => problems.push(Problem::expected(&name, &other, "an array of objects")),
            (None, value) if singles.get(&name).is_some() => singles.set(&name, value),
            (None, _) => {
                let known =
                    [schema.table_names(), singles.keys().iter().map(Text::as_str).collect()].concat();
                problems.push(Problem::unknown(&name, "table", &name, &known));
            }
        }
    }
    let count: usize = rows.iter().map(Vec::len).sum();
    if count > MAX_ROWS {
        return Err(vec![Problem::new(
            "data",
            format!("{count} rows are past the limit of {MAX_ROWS}."),
            "Import fewer.",
        )]);
    }
    let place = |table: &Table| table.name.to_string();
    let rows = complete(schema, rows, &Settings { now, ..Settings::default() }, &place, &mut problems);
    let mut records: Vec<Vec<Record>> = rows.into_iter().map(Record::number).collect();
    for ((table, new), old) in schema.tables.iter().zip(&mut records).zip(&current.tables) {
        if old.records().any(|record| record.hidden.is_some()) {
            new.iter_mut().for_each(|record| record.hidden = hidden_values(table, old, &record.row));
        }
    }
    let mut store = Store::new(schema.clone(), records, singles);
    problems.append(&mut audit(&store, &|_| usize::MAX, &|_| true, &place));
    for (new, old) in store.tables.iter_mut().zip(&current.tables) {
        new.next_key = new.next_key.max(old.next_key);
    }
    if problems.is_empty() { Ok((store, warnings)) } else { Err(problems) }
}

/// A file has no hidden columns, so a row keeps those of the stored row with its key.
fn hidden_values(table: &Table, stored: &Rows, row: &Object) -> Option<Box<Object>> {
    let key: Vec<&Value> = table.key.iter().map(|name| row.at(name)).collect();
    stored.record(stored.find(&table.key, &key).pop()?)?.hidden.clone()
}
