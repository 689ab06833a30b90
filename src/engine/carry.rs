//! Carries one stored row over to changed columns.

use super::catalog::Entry;
use crate::schema::{Column, Type};
use crate::value::{Object, Text, Value, date};

/// Where a column's values were.
pub struct Origin<'a> {
    column: &'a Column,
    /// A data file's table has no entries: its fields go by name.
    name: Option<&'a Text>,
    before: Option<&'a Entry>,
    keys: Vec<Origin<'a>>,
}

impl<'a> Origin<'a> {
    /// `new` are the entries of `columns`.
    pub fn plan(columns: &'a [Column], new: &'a [Entry], old: &'a [Entry]) -> Vec<Origin<'a>> {
        let plan = |((column, entry), before): ((&'a Column, &'a Entry), Option<&'a Entry>)| Origin {
            name: before.map(|before| &before.name).or(old.is_empty().then_some(&column.name)),
            keys: Origin::plan(&column.keys, &entry.columns, before.map_or(&[], |before| &before.columns)),
            column,
            before,
        };
        columns.iter().zip(new).zip(Entry::pair(new, old)).map(plan).collect()
    }
}

impl Origin<'_> {
    /// `7` and `"7"` in a json column both become the text `7`, and a date may be respelt in several ways. So the
    /// value before such a change is hidden beside its outcome, and returns with its type unless it was edited.
    fn retype(&self, value: Value, stored: &mut Object, hidden: &mut Vec<(Text, Value)>, now: i64) -> Value {
        let (column, ty) = (self.column, self.column.ty.name());
        let Some(before) = self.before.filter(|before| before.kind != ty) else {
            return convert(column, self.before, value, now);
        };
        if let Some([original, outcome]) =
            stored.remove(&format!("{} as {ty}", before.name)).as_ref().map(Value::items)
            && *outcome == value
            && column.accepts(original)
        {
            return original.clone();
        }
        let outcome = convert(column, self.before, value.clone(), now);
        if outcome != value
            && Type::from_name(&before.kind).is_some_and(|ty| ty == Type::Json || ty.is_temporal())
        {
            hidden.push((
                format!("{} as {}", column.name, before.kind).into(),
                Value::Array(vec![value, outcome.clone()]),
            ));
        }
        outcome
    }
}

/// Puts hidden values back among the visible ones.
pub fn unhide(row: &mut Object, hidden: Object) {
    for (name, value) in hidden.into_entries() {
        match (row.get_mut(&name), value) {
            (Some(Value::Object(inner)), Value::Object(value)) => unhide(inner, value),
            (Some(_), _) => {}
            (None, value) => row.set(&name, value),
        }
    }
}

/// Splits `stored` into the values of the new columns and those to hide. A required column with no value and
/// no default is left out, for the generator.
pub fn carry(origins: &[Origin], mut stored: Object, nested: bool, now: i64) -> (Object, Object) {
    let mut kept = Vec::with_capacity(origins.len());
    let mut hidden = Vec::new();
    for origin in origins {
        let column = origin.column;
        let former = || {
            column.renamed_from.as_ref().filter(|name| origins.iter().all(|other| other.name != Some(name)))
        };
        let value =
            match origin.name.and_then(|name| stored.remove(name)).or_else(|| stored.remove(former()?)) {
                Some(Value::Object(inner)) if !origin.keys.is_empty() => {
                    let (inner, dropped) = carry(&origin.keys, inner, true, now);
                    hidden.extend((!dropped.is_empty()).then(|| (column.name.clone(), dropped.into())));
                    Some(inner.into())
                }
                Some(value) => Some(origin.retype(value, &mut stored, &mut hidden, now)),
                None => column.default_value(now).or((!column.not_null && !nested).then_some(Value::Null)),
            };
        kept.extend(value.map(|value| (column.name.clone(), value)));
    }
    hidden.append(&mut stored.into_entries());
    (Object::from_entries(kept), Object::from_entries(hidden))
}

/// The value in the column's type, where nothing is lost by that; else the value as it is.
fn convert(column: &Column, before: Option<&Entry>, mut value: Value, now: i64) -> Value {
    if let Some(respelt) = before.and_then(|before| respell(column, before, &value)) {
        return respelt;
    }
    if let (Value::Array(items), Some(element)) = (&mut value, &column.items) {
        let before = before.and_then(|before| before.columns.first());
        items.iter_mut().for_each(|item| *item = convert(element, before, std::mem::take(item), now));
    }
    column.fill_nested_defaults(&mut value, now);
    if column.accepts(&value) {
        return value;
    }
    let converted = match (&value, column.ty) {
        (Value::Null, _) => None,
        (_, Type::String) => Some(value.to_text().into()),
        (Value::Text(text), _) => Some(column.read_text(text)).filter(|typed| typed.to_text() == *text),
        (Value::Bool(flag), ty) if ty.is_numeric() => Some(Value::Int((*flag).into())),
        (Value::Int(bit @ (0 | 1)), Type::Boolean) => Some(Value::Bool(*bit == 1)),
        _ => None,
    };
    converted.filter(|converted| column.accepts(converted)).unwrap_or(value)
}

/// `03/04/2020` must keep its day when the format changes.
fn respell(column: &Column, before: &Entry, value: &Value) -> Option<Value> {
    let ty = Type::from_name(&before.kind).filter(|ty| ty.is_temporal() && column.ty.is_temporal())?;
    if before.format == column.format && column.accepts(value)
        || value.as_str().and_then(date::parse_iso).is_some()
    {
        return None;
    }
    let moment = Column { ty, format: before.format.clone(), ..Column::default() }.read_date(value).ok()?;
    let iso = Column { ty: if ty == Type::Time { ty } else { Type::DateTime }, ..Column::default() };
    [column.write_date(moment), iso.write_date(moment)]
        .into_iter()
        .find(|spelt| column.read_date(spelt) == Ok(moment))
}

/// Whether an object lacks a required key, at any depth.
pub fn has_gap(column: &Column, value: &Value) -> bool {
    let lacks = |object: &Object| {
        column.keys.iter().any(|key| object.get(&key.name).map_or(key.not_null, |inner| has_gap(key, inner)))
    };
    value.as_object().is_some_and(lacks)
}

/// Fills the gaps in `value` from a generated one.
pub fn fill_gaps(column: &Column, value: &mut Value, generated: &Value) {
    let Value::Object(object) = value else { return };
    for key in &column.keys {
        match object.get_mut(&key.name) {
            Some(inner) => fill_gaps(key, inner, generated.at(&key.name)),
            None if key.not_null => object.set(&key.name, generated.at(&key.name).clone()),
            None => {}
        }
    }
}
