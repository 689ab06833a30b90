use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::{Keys, Object, Text, Value};

/// How deep a source or a body may nest. Everything that walks a value relies on it for its stack.
pub const MAX_DEPTH: usize = 100;

/// How many recent key lists are kept for sharing.
const SHARED_KEY_LISTS: usize = 32;

#[derive(Debug)]
pub struct SyntaxError {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl SyntaxError {
    fn new(line: usize, column: usize, mut message: String) -> SyntaxError {
        // Both parsers end their message with the position.
        message.truncate(message.rfind(" at line ").unwrap_or(message.len()));
        SyntaxError { line, column, message }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at line {}, column {}", self.message, self.line, self.column)
    }
}

pub fn parse_json(text: &str) -> Result<Value, SyntaxError> {
    parse_strictly(text)
        .or_else(|error| without_half_pairs(text).map_or(Err(error), |mended| parse_strictly(&mended)))
}

/// JavaScript writes half an emoji, as `slice` leaves it, as a lone `\ud83d`. UTF-8 has no such letter, so it
/// becomes U+FFFD. `None` where there is none.
fn without_half_pairs(text: &str) -> Option<String> {
    let unit =
        |rest: &str| u16::from_str_radix(rest.strip_prefix("\\u")?.get(..4)?, 16).ok().map(|unit| unit >> 10);
    let (high, low) = (Some(0xD800 >> 10), Some(0xDC00 >> 10));
    let (mut mended, mut at) = (None, 0);
    while let Some(found) = text.as_bytes().get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += found;
        let half = unit(&text[at..]);
        if half == high && unit(&text[at + 6..]) == low {
            at += 6;
        } else if half == high || half == low {
            mended.get_or_insert_with(|| text.to_owned()).replace_range(at + 2..at + 6, "fffd");
        }
        at += 2;
    }
    mended
}

fn parse_strictly(text: &str) -> Result<Value, SyntaxError> {
    let mut input = serde_json::Deserializer::from_str(text);
    Builder::default()
        .deserialize(&mut input)
        .and_then(|value| input.end().map(|()| value))
        .map_err(|error| SyntaxError::new(error.line(), error.column(), error.to_string()))
}

/// Reads JSON, or JSON5 with its comments, trailing commas and bare keys.
pub fn parse_json5(text: &str) -> Result<Value, SyntaxError> {
    parse_json(text).or_else(|strict| {
        json5::from_str(text).map(|Document(value)| value).map_err(|error| match error.position() {
            Some(at) => SyntaxError::new(at.line + 1, at.column + 1, error.to_string()),
            None => {
                let last = text.lines().last().unwrap_or_default();
                let (line, column) = (text.lines().count().max(strict.line), last.chars().count() + 1);
                SyntaxError::new(line, column, error.to_string())
            }
        })
    })
}

struct Document(Value);

impl<'de> de::Deserialize<'de> for Document {
    fn deserialize<D: de::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Builder::default().deserialize(input).map(Document)
    }
}

/// Builds values whose objects share their key lists.
#[derive(Default)]
struct Builder {
    depth: usize,
    keys: Vec<Text>,
    values: Vec<Value>,
    recent: Vec<Keys>,
}

impl Builder {
    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(E::custom("nested more than 100 levels deep")) } else { Ok(()) }
    }

    fn finish_object(&mut self, first_key: usize, first_value: usize) -> Object {
        let values: Vec<Value> = self.values.drain(first_value..).collect();
        if let Some(found) = self.recent.iter().position(|known| known[..] == self.keys[first_key..]) {
            self.keys.truncate(first_key);
            self.recent[..=found].rotate_right(1);
            return Object::new(self.recent[0].clone(), values);
        }
        let object = Object::from_entries(self.keys.drain(first_key..).zip(values).collect());
        self.recent.truncate(SHARED_KEY_LISTS - 1);
        self.recent.insert(0, object.keys().clone());
        object
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Builder {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(Value::Bool(flag))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Value, E> {
        Ok(Value::Int(whole))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Value, E> {
        Ok(i64::try_from(whole).map_or(Value::Float(whole as f64), Value::Int))
    }

    fn visit_i128<E>(self, whole: i128) -> Result<Value, E> {
        Ok(Value::number(whole as f64))
    }

    fn visit_u128<E>(self, whole: u128) -> Result<Value, E> {
        Ok(Value::number(whole as f64))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
        if number.is_finite() {
            Ok(Value::number(number))
        } else {
            Err(E::custom("JSON cannot hold NaN or Infinity"))
        }
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        self.descend()?;
        let mut items = Vec::new();
        while let Some(item) = input.next_element_seed(&mut *self)? {
            items.push(item);
        }
        items.shrink_to_fit();
        self.depth -= 1;
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        self.descend()?;
        let (first_key, first_value) = (self.keys.len(), self.values.len());
        while let Some(key) = input.next_key_seed(&mut *self)? {
            self.keys.push(if let Value::Text(key) = key { key } else { key.to_text() });
            let value = input.next_value_seed(&mut *self)?;
            self.values.push(value);
        }
        self.depth -= 1;
        Ok(Value::Object(self.finish_object(first_key, first_value)))
    }
}
