//! JSON values in a compact form, with the rules for reading, writing and comparing them.

pub mod date;
pub mod date_format;
mod date_spelling;
mod decode;
mod fields;
mod hash;
mod key;
mod object;
mod parse;
mod problem;
pub mod text;
mod write;

pub use decode::decode;
pub use fields::Fields;
pub use hash::stable_hash;
pub use key::Key;
pub use object::{Field, Keys, Object};
pub use parse::{MAX_DEPTH, SyntaxError, parse_json, parse_json5};
pub use problem::{Problem, closest, did_you_mean, listed};
pub use write::write_string;

/// A string that keeps short text inline.
pub type Text = compact_str::CompactString;

/// The largest whole number that JavaScript holds exactly.
pub const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

/// A JSON value.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    /// Finite, and not a whole number in the safe range. Build it with [`Value::number`].
    Float(f64),
    Text(Text),
    Array(Vec<Value>),
    Object(Object),
}

impl Value {
    /// A number in its one canonical form, so that `1.0` equals `1`. JSON has no NaN: it becomes null.
    pub fn number(number: f64) -> Value {
        if !number.is_finite() {
            Value::Null
        } else if number.abs() <= MAX_SAFE_INTEGER as f64 && (number as i64) as f64 == number {
            Value::Int(number as i64)
        } else {
            Value::Float(number)
        }
    }

    /// Reads a number as people type it in a URL or a form.
    pub fn parse_number(text: &str) -> Option<Value> {
        if let Ok(whole) = text.parse() {
            return Some(Value::Int(whole));
        }
        text.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::number)
    }

    pub fn object<const N: usize>(entries: [(&str, Value); N]) -> Value {
        Value::Object(Object::from_entries(entries.map(|(key, value)| (key.into(), value)).into()))
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(flag) = self { Some(*flag) } else { None }
    }

    pub fn as_i64(&self) -> Option<i64> {
        if let Value::Int(whole) = self { Some(*whole) } else { None }
    }

    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Value::Int(whole) => Some(*whole as f64),
            Value::Float(number) => Some(*number),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_array(&self) -> Option<&[Value]> {
        if let Value::Array(items) = self { Some(items) } else { None }
    }

    pub fn as_object(&self) -> Option<&Object> {
        if let Value::Object(object) = self { Some(object) } else { None }
    }

    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        if let Value::Object(object) = self { Some(object) } else { None }
    }

    pub fn into_object(self) -> Option<Object> {
        if let Value::Object(object) = self { Some(object) } else { None }
    }

    /// An object's field, or null, so that look-ups can be chained.
    pub fn at(&self, key: &str) -> &Value {
        self.as_object().map_or(&Value::Null, |object| object.at(key))
    }

    /// An array's elements; none for any other value.
    pub fn items(&self) -> &[Value] {
        self.as_array().unwrap_or_default()
    }

    /// Whether the value stays within [`MAX_DEPTH`] as a field of a row in a data file, so that what is
    /// written can be read again.
    pub fn fits_in_a_row(&self) -> bool {
        self.is_within(MAX_DEPTH - 3)
    }

    fn is_within(&self, depth: usize) -> bool {
        let inner = match self {
            Value::Array(items) => items,
            Value::Object(object) => object.values(),
            _ => return true,
        };
        depth > 0 && inner.iter().all(|value| value.is_within(depth - 1))
    }

    /// Text as it is, anything else as JSON.
    pub fn to_text(&self) -> Text {
        match self {
            Value::Text(text) => text.clone(),
            other => other.to_json().into(),
        }
    }

    /// JSON, cut short enough to quote in a message.
    pub fn preview(&self) -> String {
        let mut json = self.to_json();
        if let Some((end, _)) = json.char_indices().nth(60) {
            json.truncate(end);
            json.push('…');
        }
        json
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Value::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        // Copied, so that a builder's spare capacity is not kept for the life of a row.
        text.as_str().into()
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Value::Text(text)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Value::Bool(flag)
    }
}

impl From<i64> for Value {
    fn from(whole: i64) -> Self {
        Value::Int(whole)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Value::Int(count as i64)
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Value::Object(object)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Null, Into::into)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Value::Array(items.into_iter().collect())
    }
}
