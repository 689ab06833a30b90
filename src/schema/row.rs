//! From the fields that someone sent to a whole row.

use rand::RngCore;
use rand_pcg::Pcg64Mcg;

use super::{Column, Fill, Table, Type, Violation};
use crate::value::{Object, Value, parse_json};

/// The clock and the entropy of one request. The engine has neither of its own.
pub struct Moment {
    /// Milliseconds since 1970.
    pub now: i64,
    random: Pcg64Mcg,
}

impl Moment {
    pub fn new(now: i64, entropy: u128) -> Moment {
        Moment { now, random: Pcg64Mcg::new(entropy << 1) }
    }

    pub fn random(&mut self) -> u64 {
        self.random.next_u64()
    }
}

/// A version 4 UUID from random bits.
pub fn uuid_from(high: u64, low: u64) -> String {
    let bits = u128::from(high & !0xF000 | 0x4000) << 64 | u128::from(low >> 2 | 1 << 63);
    let mut uuid = String::with_capacity(36);
    for at in 0..32 {
        if matches!(at, 8 | 12 | 16 | 20) {
            uuid.push('-');
        }
        uuid.extend(char::from_digit((bits >> (124 - 4 * at)) as u32 & 15, 16));
    }
    uuid
}

impl Table {
    /// Builds a row with every column, in order, from `sent`. `previous` is the row that it replaces, and
    /// `next_key` is what an auto-increment column takes.
    pub fn build_row(
        &self,
        mut sent: Object,
        previous: Option<&Object>,
        next_key: i64,
        moment: &mut Moment,
    ) -> (Object, Vec<Violation>) {
        let mut violations = Vec::new();
        let mut values = Vec::with_capacity(self.columns.len());
        for column in &self.columns {
            let given = sent.get_mut(&column.name).map(std::mem::take);
            let stored = previous.map(|row| row.at(&column.name));
            let mut value = column.settle(given, stored, next_key, moment);
            column.fill_nested_defaults(&mut value, moment.now);
            column.check(&value, &column.name, &mut violations);
            values.push(value);
        }
        // Enough to show the pattern, where a body holds thousands of stray fields.
        const MOST_UNKNOWN: usize = 50;
        let unknown = sent.keys().iter().filter(|name| !self.keys.contains(name)).take(MOST_UNKNOWN);
        violations.extend(unknown.map(|name| Violation::unknown(name, name, &self.columns)));
        (Object::new(self.keys.clone(), values), violations)
    }

    /// A row's key: one value, or an array for a composite key.
    pub fn key_of(&self, row: &Object) -> Value {
        match &self.key[..] {
            [only] => row.at(only).clone(),
            several => several.iter().map(|name| row.at(name).clone()).collect(),
        }
    }

    /// Names a row in a message, such as `id 7`.
    pub fn describe_row(&self, row: &Object) -> String {
        let parts: Vec<String> =
            self.key.iter().map(|name| format!("{name} {}", row.at(name).preview())).collect();
        parts.join(", ")
    }
}

impl Column {
    fn settle(
        &self,
        given: Option<Value>,
        stored: Option<&Value>,
        next_key: i64,
        moment: &mut Moment,
    ) -> Value {
        // Forms send a null key for a row that is new.
        let given = given.filter(|value| !(self.primary_key && value.is_null()));
        match (given, stored) {
            // A client that sends back the time it was given has not chosen one.
            (Some(value), Some(stored)) if self.now_on_update && value == *stored => {
                self.write_date(moment.now)
            }
            (Some(value), _) => value,
            (None, _) if self.now_on_update => self.write_date(moment.now),
            (None, Some(stored)) if self.default == Some(Fill::Now) => stored.clone(),
            (None, _) if self.auto_increment => Value::Int(next_key),
            (None, _) if self.primary_key && self.unique && self.ty == Type::Uuid => {
                uuid_from(moment.random(), moment.random()).into()
            }
            (None, _) => self.default_value(moment.now).unwrap_or_default(),
        }
    }

    /// Where an auto-increment column starts.
    pub fn first_key(&self) -> i64 {
        self.min.map_or(1, |min| (libm::ceil(min) as i64).max(1))
    }

    pub fn default_value(&self, now: i64) -> Option<Value> {
        self.default.as_ref().map(|fill| match fill {
            Fill::Value(value) => value.clone(),
            Fill::Now => self.write_date(now),
        })
    }

    pub fn fill_nested_defaults(&self, value: &mut Value, now: i64) {
        match (value, &self.items) {
            (Value::Object(object), _) => {
                for column in &self.keys {
                    if let Some(inner) = object.get_mut(&column.name) {
                        column.fill_nested_defaults(inner, now);
                    } else if let Some(default) = column.default_value(now) {
                        object.set(&column.name, default);
                    }
                }
            }
            (Value::Array(items), Some(element)) => {
                items.iter_mut().for_each(|item| element.fill_nested_defaults(item, now));
            }
            _ => {}
        }
    }

    /// Reads text from a form or a URL as this column's type. What does not fit stays text, for `check` to name.
    pub fn read_text(&self, text: &str) -> Value {
        let typed = match self.ty {
            Type::String => None,
            _ if text.is_empty() => Some(Value::Null),
            Type::Boolean => match text.to_ascii_lowercase().as_str() {
                "true" | "on" | "yes" | "1" => Some(Value::Bool(true)),
                "false" | "off" | "no" | "0" => Some(Value::Bool(false)),
                _ => None,
            },
            ty if ty.is_nested() => parse_json(text).ok(),
            Type::Uuid => None,
            Type::Date | Type::DateTime | Type::Time => {
                Value::parse_number(text).filter(|unix| self.accepts(unix))
            }
            _ => Value::parse_number(text.trim()),
        };
        typed.unwrap_or_else(|| text.into())
    }
}
