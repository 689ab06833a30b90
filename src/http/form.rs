//! From a form's flat text entries to a typed object.

use super::ApiError;
use crate::schema::{Column, Type};
use crate::store::Store;
use crate::value::{Text, Value};

pub const MAX_ENTRIES: usize = 10_000;
const MAX_NESTING: usize = 20;

pub struct Entry {
    pub name: Text,
    pub text: String,
}

pub fn to_value(entries: Vec<Entry>, table: Option<(&Store, usize)>) -> Result<Value, ApiError> {
    if entries.len() > MAX_ENTRIES {
        return Err(ApiError::TooLarge(format!(
            "The form is past the limit of {MAX_ENTRIES} fields. Send JSON instead."
        )));
    }
    let mut root = Value::object([]);
    for Entry { name, text } in entries {
        // `address[city]`, `tags[]` and `items[0][sku]`, as jQuery, qs and axios write them.
        let steps: Vec<&str> = name.splitn(MAX_NESTING, '[').map(|step| step.trim_end_matches(']')).collect();
        place(&mut root, &steps, text);
    }
    if let (Some((store, table)), Value::Object(row)) = (table, &mut root) {
        let names = row.keys().clone();
        for (name, value) in names.iter().zip(row.values_mut()) {
            let model = &store.schema.tables[table];
            if model.open {
                type_like_stored(store, table, name, value);
            } else if let Some(column) = model.column(name) {
                apply_type(column, value);
            }
        }
    }
    Ok(root)
}

fn place(target: &mut Value, steps: &[&str], text: String) {
    let Some((step, rest)) = steps.split_first() else {
        return match target {
            Value::Null => *target = text.into(),
            Value::Array(items) => items.push(text.into()),
            first => *first = Value::Array(vec![std::mem::take(first), text.into()]),
        };
    };
    let index = step.parse::<usize>().ok();
    if target.as_object().is_none() && target.as_array().is_none() {
        *target =
            if step.is_empty() || index.is_some() { Value::Array(Vec::new()) } else { Value::object([]) };
    }
    let inner = match target {
        Value::Array(items) => {
            let at = index.unwrap_or(usize::MAX).min(items.len());
            items.resize(items.len().max(at + 1), Value::Null);
            items.get_mut(at)
        }
        Value::Object(object) => {
            if object.get(step).is_none() {
                object.set(step, Value::Null);
            }
            object.get_mut(step)
        }
        _ => None,
    };
    if let Some(inner) = inner {
        place(inner, rest, text);
    }
}

fn apply_type(column: &Column, value: &mut Value) {
    match value {
        Value::Text(text) => {
            let typed = column.read_text(text);
            // One ticked box of several arrives as a lone value.
            if column.ty == Type::Array && !matches!(typed, Value::Null | Value::Array(_)) {
                *value = Value::Array(vec![std::mem::take(value)]);
                apply_type(column, value);
            } else {
                *value = typed;
            }
        }
        Value::Array(items) => {
            if let Some(element) = &column.items {
                items.iter_mut().for_each(|item| apply_type(element, item));
            }
        }
        Value::Object(object) => {
            for key in &column.keys {
                object.get_mut(&key.name).into_iter().for_each(|inner| apply_type(key, inner));
            }
        }
        _ => {}
    }
}

/// A data file has no column types, so the stored values of the field stand in for one.
fn type_like_stored(store: &Store, table: usize, name: &str, value: &mut Value) {
    let rows = &store.tables[table];
    let known = rows.fields().iter().any(|field| field == name);
    let example =
        known.then(|| rows.iter().find_map(|(_, row)| row.get(name).filter(|stored| !stored.is_null())));
    let ty = match example.flatten() {
        Some(Value::Int(_) | Value::Float(_)) => Type::Number,
        Some(Value::Bool(_)) => Type::Boolean,
        Some(Value::Array(_)) => Type::Array,
        _ => return,
    };
    apply_type(&Column { ty, ..Column::default() }, value);
}
