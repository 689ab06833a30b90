//! Whether a value suits a column.

use super::{Column, Type};
use crate::value::date::{self, DateError};
use crate::value::{Object, Value, date_format, did_you_mean, listed};

/// A rule that one field of a row breaks.
#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    /// A path such as `address.city` or `tags[2]`.
    pub field: String,
    /// A sentence that starts with the field.
    pub message: String,
}

impl Violation {
    pub fn new(field: &str, complaint: &str) -> Violation {
        Violation { field: field.into(), message: format!("{field} {complaint}") }
    }

    pub(super) fn unknown(field: &str, name: &str, columns: &[Column]) -> Violation {
        let known: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let mut advice = did_you_mean(name, &known);
        if advice.is_empty() {
            advice = format!(" The columns are: {}.", listed(&known));
        }
        Violation::new(field, &format!("is not a column.{advice}"))
    }
}

impl Column {
    /// Whether `value` satisfies the type and every constraint that does not involve other rows.
    pub fn accepts(&self, value: &Value) -> bool {
        if !matches!(value, Value::Array(_) | Value::Object(_)) {
            return self.check_own(value).is_ok();
        }
        let mut violations = Vec::new();
        self.check(value, &self.name, &mut violations);
        violations.is_empty()
    }

    /// Adds what is wrong with `value`, which is found at `field`.
    pub fn check(&self, value: &Value, field: &str, violations: &mut Vec<Violation>) {
        if let Err(complaint) = self.check_own(value) {
            return violations.push(Violation::new(field, &complaint));
        }
        match (value, &self.items) {
            (Value::Object(object), _) if !self.keys.is_empty() => self.check_keys(object, field, violations),
            (Value::Array(items), Some(element)) => {
                for (index, item) in items.iter().enumerate() {
                    element.check(item, &format!("{field}[{index}]"), violations);
                }
            }
            _ => {}
        }
    }

    fn check_keys(&self, object: &Object, field: &str, violations: &mut Vec<Violation>) {
        for column in &self.keys {
            column.check(object.at(&column.name), &format!("{field}.{}", column.name), violations);
        }
        for name in object.keys().iter().filter(|name| self.keys.iter().all(|column| column.name != **name)) {
            violations.push(Violation::unknown(&format!("{field}.{name}"), name, &self.keys));
        }
    }

    fn check_own(&self, value: &Value) -> Result<(), String> {
        if value.is_null() {
            return if self.not_null { Err("is required.".into()) } else { Ok(()) };
        }
        let must = |rule: String| Err(format!("must {rule}, but is {}.", value.preview()));
        if !self.has_type(value) {
            return must(format!("be {}", self.described()));
        }
        let magnitude = match self.ty.is_temporal().then(|| self.read_date(value)) {
            None => value.as_f64(),
            Some(Ok(millis)) => Some(millis as f64),
            Some(Err(DateError::Unreadable)) => return must(format!("be {}", self.described())),
            Some(Err(DateError::Ambiguous(a, b))) => return Err(ambiguous(value, a, b)),
        };
        if let Some(min) = self.min.filter(|min| magnitude.is_some_and(|found| found < *min)) {
            return must(format!("be at least {}", self.bound(min).to_text()));
        }
        if let Some(max) = self.max.filter(|max| magnitude.is_some_and(|found| found > *max)) {
            return must(format!("be at most {}", self.bound(max).to_text()));
        }
        if !self.allowed.is_empty() && !self.allowed.contains(value) {
            return must(format!(
                "be one of {}",
                listed(&self.allowed.iter().map(Value::preview).collect::<Vec<_>>())
            ));
        }
        if self.primary_key && self.unique && matches!(value.as_str(), Some("" | "." | "..")) {
            return must("be text that a URL's path can hold".into());
        }
        self.check_length(value)?;
        match (&self.pattern, value) {
            (Some(pattern), Value::Text(text)) if !pattern.is_match(text) => {
                must(format!("match the pattern {}", pattern.source()))
            }
            _ => Ok(()),
        }
    }

    fn check_length(&self, value: &Value) -> Result<(), String> {
        let (length, unit) = match value {
            _ if self.min_length.is_none() && self.max_length.is_none() => return Ok(()),
            Value::Text(text) => (text.chars().count(), "character"),
            Value::Array(items) => (items.len(), "element"),
            _ => return Ok(()),
        };
        let (side, limit) = match (self.min_length, self.max_length) {
            (Some(min), _) if length < min as usize => ("least", min),
            (_, Some(max)) if length > max as usize => ("most", max),
            _ => return Ok(()),
        };
        let plural = if limit == 1 { "" } else { "s" };
        Err(format!("must have at {side} {limit} {unit}{plural}, but {} has {length}.", value.preview()))
    }

    fn has_type(&self, value: &Value) -> bool {
        match (self.ty, value) {
            (Type::Json, _) | (Type::Boolean, Value::Bool(_)) => true,
            (Type::Object, Value::Object(_)) | (Type::Array, Value::Array(_)) => true,
            (Type::Uuid, Value::Text(text)) => is_uuid(text),
            (ty, Value::Text(_)) => ty == Type::String || ty.is_temporal(),
            (Type::Integer, Value::Float(_)) => false,
            (Type::Number, Value::Float(_)) => !self.auto_increment,
            (ty, Value::Int(_) | Value::Float(_)) => {
                ty.is_numeric() || ty == Type::Timestamp || self.is_unix()
            }
            _ => false,
        }
    }

    fn described(&self) -> String {
        let example = |kind: &str| format!("{kind} such as {}", self.write_date(1_711_895_400_000).preview());
        match self.ty {
            Type::String => "text".into(),
            Type::Number if self.auto_increment => "a whole number".into(),
            Type::Integer => "a whole number".into(),
            Type::Float | Type::Decimal | Type::Number => "a number".into(),
            Type::Boolean => "true or false".into(),
            Type::Date => example("a date"),
            Type::Time => example("a time"),
            Type::DateTime | Type::Timestamp => example("a date and time"),
            Type::Uuid => "a UUID".into(),
            Type::Object => "an object".into(),
            Type::Array => "an array".into(),
            Type::Json => "a JSON value".into(),
        }
    }

    fn is_unix(&self) -> bool {
        self.ty.is_temporal() && matches!(self.format.as_deref(), Some("unix" | "unix_ms"))
    }

    /// A date's milliseconds since 1970, or a time's since midnight.
    pub fn read_date(&self, value: &Value) -> Result<i64, DateError> {
        let format = self.format.as_deref();
        let millis = match (value, value.as_f64()) {
            (Value::Text(text), _) if self.ty == Type::Time => {
                date::parse_time(text.strip_prefix('T').unwrap_or(text))
                    .or_else(|| date_format::read(text, format?))
            }
            (Value::Text(text), _) => return date::parse(text, format),
            (_, Some(number)) if format == Some("unix_ms") => {
                (number.abs() <= 8.64e15).then_some(number as i64)
            }
            (_, number) => number.and_then(date::from_unix),
        };
        millis.ok_or(DateError::Unreadable)
    }

    /// A moment as this column spells it.
    pub fn write_date(&self, millis: i64) -> Value {
        let format = match (self.format.as_deref(), self.ty) {
            (Some("unix"), _) => return Value::Int(millis.div_euclid(1000)),
            (Some("unix_ms"), _) => return Value::Int(millis),
            (Some(format), _) => format,
            (None, Type::Date) => date_format::ISO_DATE,
            (None, Type::Time) => date_format::ISO_TIME,
            (None, _) => date_format::ISO_MOMENT,
        };
        date_format::write(millis, format).into()
    }

    /// `min` or `max` as a value of this column.
    pub fn bound(&self, limit: f64) -> Value {
        if self.ty.is_temporal() { self.write_date(limit as i64) } else { Value::number(limit) }
    }
}

fn ambiguous(value: &Value, month_first: i64, day_first: i64) -> String {
    let [first, second] =
        [month_first, day_first].map(|day| date_format::write(day, "D MMMM YYYY (YYYY-MM-DD)"));
    format!(
        "is {}, which could be {first} or {second}. Write it as YYYY-MM-DD, or give the column a \"format\".",
        value.preview()
    )
}

fn is_uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if matches!(at, 8 | 13 | 18 | 23) { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}
