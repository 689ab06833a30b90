//! From a form's flat text entries to a typed object.

use super::ApiError;
use crate::schema::{Column, Type};
use crate::store::Store;
use crate::value::{Object, Text, Value};

pub const MAX_ENTRIES: usize = 10_000;
const MAX_NESTING: usize = 20;
const EXAMPLE_ROWS: usize = 1000;

pub struct Entry {
    pub name: Text,
    pub text: String,
}

/// Where a form's values get their types from.
#[derive(Clone, Copy)]
pub enum Types<'a> {
    Table(&'a Store, usize),
    /// The stored value of a single resource; null leaves everything as text.
    Like(&'a Value),
}

impl Types<'_> {
    /// `name` may be dotted, as in a PATCH.
    fn apply(self, name: &str, value: &mut Value) {
        let within = |example| name.split('.').fold(example, Value::at);
        match self {
            Types::Like(stored) => type_like(within(stored), value),
            Types::Table(store, table) if store.schema.tables[table].open => {
                // A data file has no column types, so a stored value of the field stands in for one.
                let (rows, (first, rest)) =
                    (&store.tables[table], name.split_once('.').unwrap_or((name, "")));
                let inner = |row| rest.split_terminator('.').fold(Object::at(row, first), Value::at);
                rows.iter()
                    .take(EXAMPLE_ROWS)
                    .map(|(_, row)| inner(row))
                    .find(|one| !one.is_null())
                    .inspect(|one| type_like(one, value));
            }
            Types::Table(store, table) => {
                let model = &store.schema.tables[table];
                let mut steps = name.split('.');
                let first = steps.next().and_then(|first| model.column(first));
                let dotted = first.and_then(|first| {
                    steps.try_fold(first, |column, step| column.keys.iter().find(|key| key.name == step))
                });
                model.column(name).or(dotted).inspect(|column| apply_type(column, value));
            }
        }
    }
}

pub fn to_value(entries: Vec<Entry>, types: Types) -> Result<Value, ApiError> {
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
    if let Value::Object(row) = &mut root {
        let names = row.keys().clone();
        names.iter().zip(row.values_mut()).for_each(|(name, value)| types.apply(name, value));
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

fn type_like(example: &Value, value: &mut Value) {
    let ty = match example {
        Value::Int(_) | Value::Float(_) => Type::Number,
        Value::Bool(_) => Type::Boolean,
        Value::Array(_) => Type::Array,
        _ => Type::String,
    };
    apply_type(&Column { ty, ..Column::default() }, value);
    match (value, example.items().first()) {
        (Value::Array(items), Some(element)) => items.iter_mut().for_each(|item| type_like(element, item)),
        (Value::Object(object), _) => {
            let names = object.keys().clone();
            names
                .iter()
                .zip(object.values_mut())
                .for_each(|(name, inner)| type_like(example.at(name), inner));
        }
        _ => {}
    }
}
