//! A row as it is stored: its own fields, which the browser's developer tools show, and one more.

use std::rc::Rc;

use crate::schema::Table;
use crate::store::{Record, close};
use crate::value::{Keys, MAX_SAFE_INTEGER, Object, Value, parse_json, write_string};

/// Holds the position; or `[position, hidden, row]`, the last two as JSON text, where that is not enough.
const EXTRA: &str = "$tablemock";

/// Whether a value would come back changed from a JavaScript object.
fn is_inexact(value: &Value) -> bool {
    match value {
        Value::Int(whole) => whole.unsigned_abs() > MAX_SAFE_INTEGER as u64,
        Value::Array(items) => items.iter().any(is_inexact),
        Value::Object(object) => object.values().iter().any(is_inexact),
        _ => false,
    }
}

/// Appends the stored form of a record, as JSON.
pub fn write_record(record: &Record, out: &mut String) {
    let row = &record.row;
    let has_extra = row.get(EXTRA).is_some();
    if has_extra {
        let mut shown = row.clone();
        shown.remove(EXTRA);
        shown.write(out);
    } else {
        row.write(out);
    }
    // Every row has its key, so the object is not empty.
    out.pop();
    out.extend([",\"", EXTRA, "\":"]);
    let exact = (has_extra || row.values().iter().any(is_inexact)).then_some(row);
    let position = Value::Int(record.position.into());
    if exact.is_none() && record.hidden.is_none() {
        position.write(out);
    } else {
        out.push('[');
        position.write(out);
        for part in [record.hidden.as_deref(), exact] {
            out.push(',');
            write_string(&Value::from(part.cloned()).to_json(), out);
        }
        out.push(']');
    }
    close(out, "}");
}

/// A row's key as IndexedDB takes it: a number, text, or an array of those.
pub fn storage_key(table: &Table, row: &Object) -> Value {
    fn storable(key: Value) -> Value {
        match key {
            Value::Array(parts) => parts.into_iter().map(storable).collect(),
            number if number.as_f64().is_some() && !is_inexact(&number) => number,
            other => other.to_text().into(),
        }
    }
    storable(table.key_of(row))
}

/// Collects one table's records from batches in any order.
#[derive(Default)]
pub struct RecordReader {
    records: Vec<Record>,
    /// The latest stored key list, and the same without the extra field.
    keys: (Keys, Keys),
}

impl RecordReader {
    /// `json` is an array of stored records. The error says what is wrong with it.
    pub fn read(&mut self, json: &str) -> Result<(), String> {
        let Value::Array(batch) = parse_json(json).map_err(|error| error.to_string())? else { return Ok(()) };
        for stored in batch {
            let record = stored.into_object().and_then(|stored| self.read_one(stored));
            self.records.push(record.ok_or("a record was not written by tablemock")?);
        }
        Ok(())
    }

    fn read_one(&mut self, stored: Object) -> Option<Record> {
        let at = stored.keys().iter().rposition(|key| key == EXTRA)?;
        if self.keys.0 != *stored.keys() {
            self.keys = (
                stored.keys().clone(),
                Rc::new(stored.keys().iter().filter(|key| *key != EXTRA).cloned().collect()),
            );
        }
        let mut values = stored.into_values();
        let extra = values.remove(at);
        let part = |index: usize| parse_json(extra.items().get(index)?.as_str()?).ok()?.into_object();
        Some(Record {
            position: extra.items().first().unwrap_or(&extra).as_i64()?.try_into().ok()?,
            hidden: part(1).map(Box::new),
            row: part(2).unwrap_or_else(|| Object::new(self.keys.1.clone(), values)),
        })
    }

    /// The records in insertion order.
    pub fn finish(mut self) -> Vec<Record> {
        self.records.sort_unstable_by_key(|record| record.position);
        self.records
    }
}
