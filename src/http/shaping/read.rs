//! The parts that routes and faults have in common.

use crate::schema::Range;
use crate::value::{Problem, Value};

/// Browsers end a worker's event after five minutes.
pub const MAX_DELAY: u32 = 240_000;

type ReadEntry<'a, T> = &'a dyn Fn(&Value, &str, &mut Vec<Problem>) -> T;

pub fn each<T>(options: &Value, key: &str, problems: &mut Vec<Problem>, read: ReadEntry<T>) -> Vec<T> {
    let list = options.at(key);
    if !list.is_null() && list.as_array().is_none() {
        problems.push(Problem::expected(&format!("options.{key}"), list, "an array"));
    }
    list.items()
        .iter()
        .enumerate()
        .map(|(index, entry)| read(entry, &format!("options.{key}[{index}]"), problems))
        .collect()
}

pub fn check_keys(entry: &Value, place: &str, known: &[&str], problems: &mut Vec<Problem>) {
    let Some(object) = entry.as_object() else {
        return problems.push(Problem::expected(place, entry, "an object"));
    };
    for key in object.keys().iter().filter(|key| !known.contains(&key.as_str())) {
        problems.push(Problem::unknown(&format!("{place}.{key}"), "key", key, known));
    }
}

pub fn delay(value: &Value, place: &str, problems: &mut Vec<Problem>) -> Option<Range> {
    let ends = match value {
        Value::Null => return None,
        Value::Array(ends) if ends.len() == 2 => ends[0].as_f64().zip(ends[1].as_f64()),
        one => one.as_f64().map(|both| (both, both)),
    };
    let valid = ends.filter(|(min, max)| 0.0 <= *min && min <= max && *max <= f64::from(MAX_DELAY));
    if valid.is_none() {
        problems.push(Problem::expected(
            place,
            value,
            "milliseconds up to 240000, or [min, max] with the smaller first",
        ));
    }
    valid.map(|(min, max)| Range { min: min as u32, max: max as u32 })
}

pub fn status(entry: &Value, place: &str, wanted: &str, problems: &mut Vec<Problem>) -> Option<u16> {
    let value = entry.at("status");
    let status = value.as_i64().filter(|status| (200..600).contains(status));
    if status.is_none() && !value.is_null() {
        problems.push(Problem::expected(&format!("{place}.status"), value, wanted));
    }
    status.map(|status| status as u16)
}
