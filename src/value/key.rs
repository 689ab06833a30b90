use std::borrow::Cow;

use super::{Value, stable_hash};

/// A value as an identity. A URL cannot tell `7` from `"7"`, so neither does a key; `"07"` is another.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Whole(i64),
    Other(Cow<'a, str>),
}

impl Key<'_> {
    /// Folds this key into `state`.
    pub fn mix(&self, state: u64) -> u64 {
        let hash = match self {
            Key::Whole(whole) => state ^ *whole as u64,
            Key::Other(text) => stable_hash(state, text.as_bytes()),
        };
        hash.wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

impl Value {
    pub fn key(&self) -> Key<'_> {
        match self {
            Value::Int(whole) => Key::Whole(*whole),
            Value::Text(text) => match text.parse::<i64>() {
                Ok(whole) if itoa::Buffer::new().format(whole) == text => Key::Whole(whole),
                _ => Key::Other(Cow::Borrowed(text)),
            },
            other => Key::Other(Cow::Owned(other.to_json())),
        }
    }
}
