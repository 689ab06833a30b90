//! JSON for people: what fits on a line stays on one.

use crate::value::{Text, Value, write_string};

const WIDTH: usize = 110;

pub fn pretty(value: &Value) -> String {
    let mut out = String::new();
    write(value, 0, 0, &mut out);
    out + "\n"
}

/// Appends `value`, on a line that is indented `depth` times and has `used` more columns taken.
pub fn write(value: &Value, depth: usize, used: usize, out: &mut String) {
    let start = out.len();
    let entries = entries(value);
    if write_inline(value, start + WIDTH.saturating_sub(2 * depth + used), out) || entries.is_empty() {
        return;
    }
    out.truncate(start);
    let [open, close] = if value.as_array().is_some() { ['[', ']'] } else { ['{', '}'] };
    out.push(open);
    for (index, (key, inner)) in entries.into_iter().enumerate() {
        out.push_str(if index > 0 { ",\n" } else { "\n" });
        out.push_str(&"  ".repeat(depth + 1));
        let before = out.len();
        write_key(key, out);
        write(inner, depth + 1, out.len() - before, out);
    }
    out.push('\n');
    out.push_str(&"  ".repeat(depth));
    out.push(close);
}

fn entries(value: &Value) -> Vec<(Option<&Text>, &Value)> {
    match value {
        Value::Object(object) => object.iter().map(|(key, inner)| (Some(key), inner)).collect(),
        _ => value.items().iter().map(|item| (None, item)).collect(),
    }
}

fn write_key(key: Option<&Text>, out: &mut String) {
    if let Some(key) = key {
        write_string(key, out);
        out.push_str(": ");
    }
}

/// Gives up once `out` is longer than `end`.
fn write_inline(value: &Value, end: usize, out: &mut String) -> bool {
    let entries = entries(value);
    if entries.is_empty() {
        value.write(out);
        return out.len() <= end;
    }
    let [open, close] = if value.as_array().is_some() { ["[", "]"] } else { ["{ ", " }"] };
    for (index, (key, inner)) in entries.into_iter().enumerate() {
        out.push_str(if index > 0 { ", " } else { open });
        write_key(key, out);
        if !write_inline(inner, end, out) {
            return false;
        }
    }
    out.push_str(close);
    out.len() <= end
}
