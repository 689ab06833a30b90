//! One column's type and constraints, from its values.

use std::collections::HashMap;

use super::{TextKind, dates, ends_with_word, tally};
use crate::convert::DateOrder;
use crate::schema::{Column, Pattern, Type};
use crate::value::{Object, Text, Value};

/// Values needed before "none was missing" counts as a rule.
const LEAST_FOR_A_RULE: usize = 20;
/// Values needed before "none was new" or "none was repeated" does.
const LEAST_FOR_A_SET: usize = 100;
const MOST_ENUM_VALUES: usize = 20;
/// An object with more different keys than this is a dictionary, not a record.
const MOST_KEYS: usize = 60;
const MOST_DEPTH: usize = 8;

const MONEY: &str = "price cost amount salary fee balance subtotal tax revenue budget";
const MOMENTS: &str =
    "at on date time timestamp ts created updated modified deleted expires since until epoch";

/// Each field with its values that are not null, in the order of their first appearance.
pub fn fields<'a>(rows: impl Iterator<Item = &'a Object>) -> Vec<(&'a Text, Vec<&'a Value>)> {
    let (mut positions, mut fields) = (HashMap::new(), Vec::new());
    for (name, value) in rows.flat_map(Object::iter) {
        let position = *positions.entry(name).or_insert(fields.len());
        if position == fields.len() {
            fields.push((name, Vec::new()));
        }
        fields[position].1.extend(Some(value).filter(|value| !value.is_null()));
    }
    fields
}

/// `values` are those that are not null, out of `total`.
pub fn column(name: &str, values: &[&Value], total: usize, order: Option<DateOrder>) -> Column {
    let mut column = nested(name, values, total, order, 0);
    let names_one = ends_with_word(name, "email username slug sku uuid guid isbn");
    column.unique = names_one
        && !column.ty.is_nested()
        && values.len() >= LEAST_FOR_A_SET
        && tally(values).len() == values.len();
    column
}

fn nested(name: &str, values: &[&Value], total: usize, order: Option<DateOrder>, depth: usize) -> Column {
    let not_null = values.len() == total && total >= LEAST_FOR_A_RULE;
    let mut column = Column { name: name.into(), not_null, ..Column::default() };
    let all = |test: fn(&Value) -> bool| values.iter().all(|value| test(value));
    if all(|value| value.as_str().is_some()) {
        text(&mut column, values, order);
    } else if all(|value| value.as_bool().is_some()) {
        column.ty = Type::Boolean;
    } else if all(|value| value.as_f64().is_some()) {
        number(&mut column, values);
    } else if all(|value| value.as_array().is_some()) {
        column.ty = Type::Array;
        let items = || values.iter().flat_map(|value| value.items());
        let filled: Vec<&Value> = items().filter(|item| !item.is_null()).collect();
        if !filled.is_empty() && depth < MOST_DEPTH {
            let element = nested(name, &filled, items().count(), order, depth + 1);
            column.items = Some(Box::new(element));
        }
    } else if all(|value| value.as_object().is_some()) {
        column.ty = Type::Object;
        let keys = fields(values.iter().filter_map(|value| value.as_object()));
        let is_name = |key: &str| !key.is_empty() && key.parse::<f64>().is_err();
        if keys.len() <= MOST_KEYS && depth < MOST_DEPTH && keys.iter().all(|(key, _)| is_name(key)) {
            column.keys =
                keys.iter().map(|(key, own)| nested(key, own, values.len(), order, depth + 1)).collect();
        }
    }
    column
}

fn number(column: &mut Column, values: &[&Value]) {
    let within = |low: i64, high: i64| {
        values.iter().all(|value| value.as_i64().is_some_and(|whole| (low..high).contains(&whole)))
    };
    let names_moment = ends_with_word(&column.name, MOMENTS);
    let names_code = ends_with_word(&column.name, "id code barcode ean isbn phone number size bytes");
    // From 1980 to 2100 where the name says so; else only the milliseconds of 2001 to 2033.
    let format = if names_moment && within(315_532_800, 4_102_444_800) {
        Some("unix")
    } else {
        let is_recent = !names_code && within(1_000_000_000_000, 2_000_000_000_000);
        (is_recent || names_moment && within(315_532_800_000, 4_102_444_800_000)).then_some("unix_ms")
    };
    column.ty = match format {
        _ if ends_with_word(&column.name, MONEY) => Type::Decimal,
        Some(format) => {
            column.format = Some(format.into());
            Type::Timestamp
        }
        None if values.iter().all(|value| value.as_i64().is_some()) => Type::Integer,
        None if ends_with_word(&column.name, "total") => Type::Decimal,
        None => Type::Float,
    };
}

fn text(column: &mut Column, values: &[&Value], order: Option<DateOrder>) {
    let texts: Vec<&str> = values.iter().filter_map(|value| value.as_str()).collect();
    column.ty = Type::String;
    if let Ok((ty, format)) = dates::format_of(&texts, order) {
        (column.ty, column.format) = (ty, format.map(Text::from));
        return;
    }
    match TextKind::of_all(&texts) {
        TextKind::Uuid => column.ty = Type::Uuid,
        TextKind::ObjectId if texts.len() >= LEAST_FOR_A_RULE => {
            column.pattern = Pattern::new("^[0-9a-fA-F]{24}$").ok();
        }
        TextKind::Plain | TextKind::Boolean if texts.len() >= LEAST_FOR_A_SET => {
            let counts = tally(values);
            let is_few = (2..=MOST_ENUM_VALUES.min(texts.len() / 20)).contains(&counts.len());
            // A value that was seen once suggests that there are others which were not seen.
            let is_label = |(value, count): &(&Value, usize)| *count > 1 && value.to_text().len() <= 40;
            if is_few && counts.iter().all(is_label) {
                column.allowed = counts.into_iter().map(|(value, _)| value.clone()).collect();
            }
        }
        _ => {}
    }
}
