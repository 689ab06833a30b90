//! Filters as they are spelt in a URL and in `_where`.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::QueryError;
use super::filter::{Filter, Test, TextTest};
use super::operand::Operand;
use super::path::Path;
use crate::schema::{Pattern, Type};
use crate::value::text::{fold, fold_letter};
use crate::value::{Text, Value, listed};

pub const OPERATORS: [&str; 13] =
    ["eq", "ne", "lt", "lte", "gt", "gte", "in", "nin", "like", "contains", "startsWith", "endsWith", "null"];

const MAX_ALTERNATIVES: usize = 10_000;
const MAX_PATTERNS: usize = 100;
const MAX_CONDITIONS: usize = 1000;

/// The field and operator that `views_gte` or `views:gte` may stand for.
pub fn split_operator(parameter: &str) -> Option<(&str, &'static str)> {
    let (field, suffix) = parameter.rsplit_once(['_', ':'])?;
    Some((field, OPERATORS.into_iter().find(|operator| operator.eq_ignore_ascii_case(suffix))?))
}

/// `None` where every value is blank, as an empty search box sends them.
pub fn from_parameter<'s>(
    parameter: &str,
    path: Path<'s>,
    operator: &str,
    values: &[Text],
) -> Result<Option<Filter<'s>>, QueryError> {
    let takes_blank =
        matches!(operator, "eq" | "ne") && path.column.is_none_or(|column| column.ty == Type::String);
    let is_list = matches!(operator, "in" | "nin");
    let mut texts: Vec<&str> = values.iter().map(Text::as_str).collect();
    if is_list {
        texts = texts.iter().flat_map(|text| text.split(',')).map(str::trim).collect();
    }
    texts.retain(|text| !text.is_empty() || takes_blank || operator == "null");
    if texts.is_empty() && operator != "in" {
        return Ok(None);
    }
    build(parameter, path, operator, &texts).map(Some)
}

fn build<'s>(
    parameter: &str,
    path: Path<'s>,
    operator: &str,
    texts: &[&str],
) -> Result<Filter<'s>, QueryError> {
    let most = if operator == "like" { MAX_PATTERNS } else { MAX_ALTERNATIVES };
    if texts.len() > most {
        return Err(QueryError::TooLarge(format!(
            "{parameter} has {} values, past the limit of {most}.",
            texts.len()
        )));
    }
    let operands =
        || texts.iter().map(|text| Operand::read(parameter, text, path.column)).collect::<Result<_, _>>();
    let on_text = |test: fn(String) -> TextTest| {
        Test::Text(texts.iter().map(|text| test(fold(text))).collect(), Default::default())
    };
    let mut negated = matches!(operator, "ne" | "nin");
    let test = match operator {
        "lt" => Test::Ordered([Less, Less], operands()?),
        "lte" => Test::Ordered([Less, Equal], operands()?),
        "gt" => Test::Ordered([Greater, Greater], operands()?),
        "gte" => Test::Ordered([Greater, Equal], operands()?),
        "contains" => on_text(TextTest::Contains),
        "startsWith" => on_text(TextTest::StartsWith),
        "endsWith" => on_text(TextTest::EndsWith),
        "like" => Test::Text(
            texts.iter().map(|text| like(parameter, text)).collect::<Result<_, _>>()?,
            Default::default(),
        ),
        "null" => {
            negated = match texts {
                ["true" | "1" | ""] => true,
                ["false" | "0"] => false,
                _ => {
                    return Err(QueryError::malformed(
                        parameter,
                        &format!("must be true or false, but is \"{}\".", listed(texts)),
                    ));
                }
            };
            Test::NotNull
        }
        _ => Test::Equals(operands()?),
    };
    let filter = Filter::Field(path, test);
    Ok(if negated { Filter::Not(Box::new(filter)) } else { filter })
}

fn like(parameter: &str, source: &str) -> Result<TextTest, QueryError> {
    if Pattern::is_too_long(source) {
        return Err(QueryError::TooLarge(format!(
            "{parameter} is past the limit of 1000 characters for a pattern."
        )));
    }
    // JavaScript refuses `c++`, which the regex library would read as `c`.
    let doubled = |pair: &[u8]| matches!(pair, [b'+' | b'*' | b'?', b'+' | b'*']);
    let is_pattern = source.contains(['\\', '^', '$', '.', '|', '?', '*', '+', '(', '[', '{'])
        && !source.replace("\\+", "").replace("\\*", "").as_bytes().windows(2).any(doubled);
    // The library folds ASCII only, and folding ASCII here would turn `\D` into `\d`.
    let folded: String =
        source.chars().map(|letter| if letter.is_ascii() { letter } else { fold_letter(letter) }).collect();
    let pattern = is_pattern.then(|| Pattern::ignoring_case(&folded).ok()).flatten();
    Ok(pattern.map_or_else(|| TextTest::Contains(fold(source)), TextTest::Matches))
}

/// Reads a condition about objects of no particular table.
pub fn read_condition(parameter: &str, condition: &Value) -> Result<Filter<'static>, QueryError> {
    from_json(parameter, condition, &|name| Ok(Path::loose(name))).map(|(filter, _)| filter)
}

type Resolve<'r, 's> = &'r dyn Fn(&str) -> Result<Path<'s>, QueryError>;

/// Also says whether some part is empty or blank, as a value that was `undefined` leaves it.
pub fn from_json<'s>(
    parameter: &str,
    condition: &Value,
    resolve: Resolve<'_, 's>,
) -> Result<(Filter<'s>, bool), QueryError> {
    let mut reader = Reader { parameter, resolve, conditions: 0, has_blank: false };
    Ok((reader.read("", condition)?, reader.has_blank))
}

struct Reader<'r, 's> {
    parameter: &'r str,
    resolve: Resolve<'r, 's>,
    conditions: usize,
    has_blank: bool,
}

impl<'s> Reader<'_, 's> {
    /// `field` is the path so far: `{"author":{"name":…}}` reaches `author.name`.
    fn read(&mut self, field: &str, condition: &Value) -> Result<Filter<'s>, QueryError> {
        let object = match condition {
            Value::Object(object) => object,
            _ if !field.is_empty() => return self.compare(field, "eq", condition),
            _ => {
                let complaint = format!(
                    "needs an object such as {{\"views\":{{\"gt\":100}}}}, not {}.",
                    condition.preview()
                );
                return Err(QueryError::malformed(self.parameter, &complaint));
            }
        };
        self.has_blank |= object.is_empty();
        let mut filters = Vec::new();
        for (key, value) in object.iter() {
            filters.push(match (key.as_str(), value) {
                ("or", Value::Array(parts)) => Filter::Any(self.read_each(field, parts)?),
                ("and", Value::Array(parts)) => Filter::All(self.read_each(field, parts)?),
                ("not", Value::Array(parts)) => {
                    Filter::Not(Box::new(Filter::Any(self.read_each(field, parts)?)))
                }
                ("not", _) => Filter::Not(Box::new(self.read(field, value)?)),
                ("or" | "and", _) => {
                    let complaint = format!("needs an array after \"{key}\", not {}.", value.preview());
                    return Err(QueryError::malformed(self.parameter, &complaint));
                }
                (name, _) if field.is_empty() => self.read(name, value)?,
                (operator, _) if OPERATORS.contains(&operator) => self.compare(field, operator, value)?,
                (name, _) => self.read(&format!("{field}.{name}"), value)?,
            });
        }
        Ok(Filter::All(filters))
    }

    fn read_each(&mut self, field: &str, parts: &[Value]) -> Result<Vec<Filter<'s>>, QueryError> {
        self.has_blank |= parts.is_empty();
        parts.iter().map(|part| self.read(field, part)).collect()
    }

    fn compare(&mut self, field: &str, operator: &str, wanted: &Value) -> Result<Filter<'s>, QueryError> {
        self.conditions += 1;
        if self.conditions > MAX_CONDITIONS {
            return Err(QueryError::TooLarge(format!(
                "{} is past the limit of {MAX_CONDITIONS} conditions.",
                self.parameter
            )));
        }
        let path = (self.resolve)(field)?;
        let texts: Vec<Text> = match (operator, wanted) {
            ("eq", Value::Null) => return build(field, path, "null", &["true"]),
            ("ne", Value::Null) => return build(field, path, "null", &["false"]),
            (_, Value::Array(several)) => several.iter().map(Value::to_text).collect(),
            (_, one) => vec![one.to_text()],
        };
        self.has_blank |= match operator {
            "eq" | "in" => false,
            "ne" | "nin" => texts.is_empty(),
            _ => texts.iter().any(|text| text.is_empty()),
        };
        build(field, path, operator, &texts.iter().map(Text::as_str).collect::<Vec<_>>())
    }
}
