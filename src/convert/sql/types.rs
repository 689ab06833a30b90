//! SQL's types as columns, and its values as theirs.

use sqlparser::ast::{ArrayElemTypeDef, DataType, EnumMember};

use super::last_part;
use crate::schema::{Column, Type};
use crate::value::{Value, parse_json};

/// A limit with more digits than this is of no interest to a form.
const MOST_LIMITED_DIGITS: u32 = 6;
const MOST_DIMENSIONS: usize = 6;

/// `known` are the script's own types.
pub fn column(name: &str, mut ty: &DataType, known: &[Column]) -> Column {
    let of = |ty| Column { name: name.into(), ty, ..Column::default() };
    let list = |element| Column { items: Some(Box::new(element)), ..of(Type::Array) };
    let choice = |allowed| Column { allowed, ..of(Type::String) };
    let mut dimensions = 0;
    while let DataType::Array(
        ArrayElemTypeDef::SquareBracket(inner, _) | ArrayElemTypeDef::Qualified(inner, _),
    ) = ty
    {
        (ty, dimensions) = (inner, dimensions + 1);
    }
    let own = |name| known.iter().rfind(|own| own.name.eq_ignore_ascii_case(&last_part(name)));
    let element = match ty {
        DataType::Enum(members, _) => {
            let label = |(EnumMember::Name(label) | EnumMember::NamedValue(label, _)): &EnumMember| {
                label.as_str().into()
            };
            choice(members.iter().map(label).collect())
        }
        DataType::Set(labels) => list(choice(labels.iter().map(|label| label.as_str().into()).collect())),
        DataType::Custom(path, _) if own(path).is_some() => {
            Column { name: name.into(), ..own(path).cloned().unwrap_or_default() }
        }
        _ => built_in(&ty.to_string().to_lowercase(), of(Type::String)),
    };
    (0..dimensions.min(MOST_DIMENSIONS))
        .fold(element, |element, _| list(Column { auto_increment: false, ..element }))
}

fn built_in(spelling: &str, mut column: Column) -> Column {
    let mut parts = spelling.split(|letter: char| !letter.is_alphanumeric()).filter(|part| !part.is_empty());
    let base = parts.next().unwrap_or_default();
    let sizes: Vec<u32> = parts.filter_map(|part| part.parse().ok()).collect();
    let is_unsigned = spelling.contains("unsigned");
    column.ty = match (base, &sizes[..]) {
        ("bool" | "boolean", _) | ("tinyint" | "bit", [1]) | ("bit", []) => Type::Boolean,
        (
            "int" | "integer" | "int2" | "int4" | "int8" | "tinyint" | "smallint" | "mediumint" | "bigint",
            _,
        ) => Type::Integer,
        ("year" | "unsigned", _) => Type::Integer,
        _ if base.contains("serial") => Type::Integer,
        ("numeric" | "decimal" | "dec" | "number", [_] | [_, 0]) => Type::Integer,
        ("numeric" | "decimal" | "dec" | "number" | "money", _) => Type::Decimal,
        ("real" | "float" | "float4" | "float8" | "double", _) => Type::Float,
        ("date", _) => Type::Date,
        ("time" | "timetz", _) => Type::Time,
        ("datetime" | "datetime2", _) => Type::DateTime,
        ("timestamp" | "timestamptz", _) => Type::Timestamp,
        ("uuid" | "uniqueidentifier", _) => Type::Uuid,
        ("json" | "jsonb" | "any", _) => Type::Json,
        _ => Type::String,
    };
    column.auto_increment = base.contains("serial");
    column.min = (is_unsigned && column.ty.is_numeric()).then_some(0.0);
    match (base, column.ty, &sizes[..]) {
        (_, Type::String, [length]) if base.contains("char") => column.max_length = Some(*length),
        ("tinyint", Type::Integer, _) => column.max = Some(if is_unsigned { 255.0 } else { 127.0 }),
        ("year", ..) => (column.min, column.max) = (Some(1901.0), Some(2155.0)),
        (_, Type::Decimal, [digits, scale])
            if (*scale..=scale.saturating_add(MOST_LIMITED_DIGITS)).contains(digits) && *scale < 10 =>
        {
            column.max = format!("{}e-{scale}", "9".repeat(*digits as usize)).parse().ok();
        }
        _ => {}
    }
    column
}

/// Reads a literal as a database would for this column: `'7'` as a number, `1` as true.
pub fn cast(value: Value, column: &Column) -> Value {
    match (column.ty, value) {
        (_, Value::Null) => Value::Null,
        (Type::Boolean, Value::Int(flag @ 0..=1)) => Value::Bool(flag == 1),
        // PostgreSQL dumps a letter, and MySQL a bit as a byte.
        (Type::Boolean, Value::Text(text)) if matches!(&*text, "t" | "\u{1}") => Value::Bool(true),
        (Type::Boolean, Value::Text(text)) if matches!(&*text, "f" | "\0") => Value::Bool(false),
        (Type::String, other) if other.as_array().is_none() => other.to_text().into(),
        (Type::Array, Value::Text(text)) => match parse_json(&text) {
            Ok(items @ Value::Array(_)) => items,
            _ => cast(array(&text), column),
        },
        (Type::Array, Value::Array(items)) => match &column.items {
            Some(element) => items.into_iter().map(|item| cast(item, element)).collect(),
            None => Value::Array(items),
        },
        // MySQL's stand-in for no date.
        (ty, Value::Text(text)) if ty.is_temporal() && text.starts_with("0000-00-00") => Value::Null,
        (_, Value::Text(text)) => column.read_text(&text),
        (_, other) => other,
    }
}

/// PostgreSQL's `{a,"b c",NULL}`, or the `a,b` of a MySQL set.
fn array(text: &str) -> Value {
    let (mut open, mut items) = (Vec::new(), Vec::new());
    let (mut item, mut in_quotes, mut was_quoted) = (String::new(), false, false);
    let mut letters = text.strip_prefix('{').unwrap_or(text).chars().chain(['}']);
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => item.extend(letters.next()),
            '"' => (in_quotes, was_quoted) = (!in_quotes, true),
            '{' if !in_quotes && open.len() < MOST_DIMENSIONS => open.push(std::mem::take(&mut items)),
            ',' | '}' if !in_quotes => {
                match (was_quoted, item.trim()) {
                    (false, "") => {}
                    (false, "NULL") => items.push(Value::Null),
                    (false, bare) => items.push(bare.into()),
                    (true, _) => items.push(item.as_str().into()),
                }
                (item, was_quoted) = (String::new(), false);
                if let Some(outer) = open.pop_if(|_| letter == '}') {
                    let inner = std::mem::replace(&mut items, outer);
                    items.push(Value::Array(inner));
                }
            }
            _ => item.push(letter),
        }
    }
    Value::Array(items)
}
