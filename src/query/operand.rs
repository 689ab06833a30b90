use std::cmp::Ordering;

use super::QueryError;
use crate::schema::{Column, Type};
use crate::value::date::{self, DAY};
use crate::value::{Text, Value, parse_json, text};

/// A value from a query, read in advance in each way that a row's value may call for.
pub struct Operand<'s> {
    pub text: Text,
    /// The number, boolean, null, object or array that the text spells; else the text.
    pub typed: Value,
    /// The first and last millisecond: a date without a time stands for its whole day.
    span: Option<(i64, i64)>,
    column: Option<&'s Column>,
}

impl<'s> Operand<'s> {
    pub fn read(parameter: &str, text: &str, column: Option<&'s Column>) -> Result<Operand<'s>, QueryError> {
        let typed = match column {
            Some(column) if column.ty == Type::String => text.into(),
            _ if text == "null" => Value::Null,
            Some(column) if column.ty == Type::Uuid || column.ty == Type::Boolean => column.read_text(text),
            _ if text == "true" || text == "false" => Value::Bool(text == "true"),
            _ if text.starts_with(['{', '[']) => parse_json(text).unwrap_or_else(|_| text.into()),
            _ => Value::parse_number(text).unwrap_or_else(|| text.into()),
        };
        let mut operand = Operand { text: text.into(), span: None, typed, column };
        operand.span = operand.read_span();
        let fits = |column: &&Column| match column.ty {
            ty if ty.is_numeric() => operand.typed.as_f64().is_some(),
            ty if ty.is_temporal() => operand.span.is_some(),
            ty => ty != Type::Boolean || operand.typed.as_bool().is_some(),
        };
        let Some(column) =
            column.filter(|column| !matches!(operand.typed, Value::Null | Value::Array(_)) && !fits(column))
        else {
            return Ok(operand);
        };
        let mut violations = Vec::new();
        column.check(&text.into(), parameter, &mut violations);
        let message = violations.pop().map(|violation| violation.message).unwrap_or_default();
        Err(QueryError::Malformed { parameter: parameter.into(), message })
    }

    fn read_span(&self) -> Option<(i64, i64)> {
        let read = |text: &str| match self.column {
            Some(column) => column.read_date(&text.into()).ok(),
            None => date::parse_iso(text),
        };
        let column = self.column.filter(|column| column.ty.is_temporal());
        if self.column.is_some() && column.is_none() {
            return None;
        }
        // An unescaped `+01:00` arrives with a space for its plus.
        let Some(start) = read(&self.text).or_else(|| read(&self.text.replace(' ', "+"))) else {
            return column
                .filter(|column| column.ty != Type::Time)?
                .read_date(&self.typed)
                .ok()
                .map(|unix| (unix, unix));
        };
        let whole_day = !self.text.contains(':') && start % DAY == 0;
        Some((start, if whole_day { start + DAY - 1 } else { start }))
    }

    #[inline(always)]
    pub fn equals(&self, value: &Value) -> bool {
        match value {
            Value::Text(text) if self.span.is_none() => *text == self.text,
            Value::Text(_) => self.compare(value) == Some(Ordering::Equal),
            Value::Int(whole) if self.span.is_none() => self.typed.as_i64() == Some(*whole),
            _ if self.span.is_some() && self.column.is_some() => self.compare(value) == Some(Ordering::Equal),
            _ => *value == self.typed,
        }
    }

    /// How `value` stands to this operand; `None` where the two have no order.
    #[inline(always)]
    pub fn compare(&self, value: &Value) -> Option<Ordering> {
        match (value, &self.typed) {
            _ if self.span.is_some() => self.compare_other(value),
            (Value::Int(whole), Value::Int(wanted)) => Some(whole.cmp(wanted)),
            (Value::Int(_) | Value::Float(_), wanted) => value.as_f64()?.partial_cmp(&wanted.as_f64()?),
            _ => self.compare_other(value),
        }
    }

    fn compare_other(&self, value: &Value) -> Option<Ordering> {
        if let Some((first, last)) = self.span {
            let moment = match (self.column, value) {
                (Some(column), _) => column.read_date(value).ok()?,
                (None, Value::Text(text)) => date::parse(text, None).ok()?,
                (None, _) => date::from_unix(value.as_f64()?)?,
            };
            return Some(moment.cmp(&moment.clamp(first, last)));
        }
        match (value, &self.typed) {
            (_, Value::Null) => None,
            (Value::Bool(flag), Value::Bool(wanted)) => Some(flag.cmp(wanted)),
            (Value::Text(found), wanted) => {
                match wanted.as_f64().and_then(|number| Some((Value::parse_number(found)?, number))) {
                    // Data files often hold prices and ids as text.
                    Some((found, number)) => found.as_f64()?.partial_cmp(&number),
                    None => Some(text::compare(found, &self.text)),
                }
            }
            _ => None,
        }
    }
}
