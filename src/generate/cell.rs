//! Finds one column's value: tries its makers in turn until a value suits the column and is free.

use std::rc::Rc;

use super::edge_cases;
use super::maker::{Draw, Maker};
use super::random::{Random, mix};
use super::seen::{Seen, hash_of};
use super::vocabulary::Style;
use crate::schema::{Column, Type};
use crate::value::{Problem, Value};

/// After this many tries a value stops agreeing with its row.
const AGREEING_TRIES: u32 = 8;

/// A stage that has missed this many values in a row gets one try for each, until it finds one again.
const HOPELESS: u32 = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Retry {
    /// Draw again.
    Draw,
    /// Draw again, and then count through every value.
    Count,
    /// Draw again, and then put a number on a value that is taken.
    Number(Style),
    /// Draw again only for a value that is taken. A value that does not suit the column is an error.
    Strict,
}

pub struct Stage {
    pub maker: Maker,
    pub tries: u32,
    pub retry: Retry,
    /// How far counting has come; `None` once it has run out.
    cursor: std::cell::Cell<Option<u64>>,
    /// How many values in a row this stage's draws have not found.
    misses: std::cell::Cell<u32>,
}

impl Stage {
    pub fn new(maker: Maker, tries: u32, retry: Retry) -> Stage {
        Stage { maker, tries, retry, cursor: Some(0).into(), misses: 0.into() }
    }
}

pub struct Cell {
    pub column: Rc<Column>,
    pub stream: u64,
    pub role: u64,
    pub stages: Vec<Stage>,
    pub first: Vec<Value>,
    pub nulls: f64,
    pub edge_cases: f64,
    /// Whether a value could fail to suit the column.
    pub is_checked: bool,
    /// The relationship whose parent a chosen value must name.
    pub relation: Option<usize>,
}

/// Why a column got no value.
#[derive(Clone)]
pub enum Miss {
    Taken,
    Unsuitable(Value),
}

impl Cell {
    /// `seed` is the row's, or the element's.
    pub fn make(&self, draw: &mut Draw, seed: u64, taken: Option<&Seen>) -> Result<Value, Miss> {
        let (seed, agreed) = (mix(seed, self.stream), (draw.identity ^ self.role, draw.deck ^ self.role));
        let is_free =
            |value: &Value| taken.is_none_or(|seen| value.is_null() || seen.row(hash_of(0, value)).is_none());
        if let Some(value) = self.special(draw, seed).filter(is_free) {
            return Ok(value);
        }
        let mut miss = Miss::Unsuitable(Value::Null);
        let mut judge = |value: Value, draw: &Draw| match (self.suits(&value, draw), &miss) {
            (true, _) if is_free(&value) => Ok(value),
            (true, _) => {
                miss = Miss::Taken;
                Err(Some(value))
            }
            (false, Miss::Taken) => Err(None),
            (false, _) => {
                miss = Miss::Unsuitable(value);
                Err(None)
            }
        };
        'stages: for stage in &self.stages {
            let misses = stage.misses.replace(0);
            for attempt in 0..if misses < HOPELESS { stage.tries } else { stage.tries.min(1) } {
                let own = seed.wrapping_add(u64::from(attempt).wrapping_mul(0x9e37_79b9_7f4a_7c15));
                draw.random = Random::new(own);
                (draw.identity, draw.deck) = if attempt == 0 { agreed } else { (mix(own, 0), own) };
                draw.loose = attempt >= AGREEING_TRIES;
                // Among few rows a free value is worth a longer search.
                let draws_first = if draw.index < 200 { 20 } else { 4 };
                let numbering = match stage.retry {
                    Retry::Number(style) if style == Style::Handle || attempt >= draws_first => Some(style),
                    _ => None,
                };
                match judge(self.value(stage, draw), draw) {
                    _ if draw.world.failure.get().is_some() => break 'stages,
                    Ok(value) => return Ok(value),
                    Err(None) if stage.retry == Retry::Strict => break 'stages,
                    Err(Some(Value::Text(text))) => {
                        let Some(style) = numbering else { continue };
                        let small = draw.random.between(2, if style == Style::Words { 9 } else { 99 });
                        for number in [small, draw.index as i64 + 100] {
                            if let Ok(value) = judge(numbered(&text, number, style).into(), draw) {
                                return Ok(value);
                            }
                        }
                    }
                    Err(_) => {}
                }
            }
            stage.misses.set(misses + 1);
            let Some(start) = stage.cursor.take().filter(|_| stage.retry == Retry::Count) else { continue };
            for counter in start..start + taken.unwrap_or(&Seen::default()).patience() as u64 {
                (draw.random, draw.identity, draw.loose) = (Random::counting(counter), mix(counter, 1), true);
                if let Ok(value) = judge(self.value(stage, draw), draw) {
                    stage.cursor.set(Some(counter));
                    return Ok(value);
                } else if draw.world.failure.get().is_some() {
                    break 'stages;
                }
            }
        }
        Err(miss)
    }

    /// A listed first value, a null or an edge case. They have a stream of their own, so that asking for them
    /// leaves the other rows as they were.
    fn special(&self, draw: &mut Draw, seed: u64) -> Option<Value> {
        if self.nulls == 0.0 && self.edge_cases == 0.0 && self.first.is_empty() {
            return None;
        }
        draw.random = Random::new(mix(seed, 1));
        let value = match self.first.get(draw.index) {
            Some(value) => value.clone(),
            None if draw.random.chance(self.nulls) => Value::Null,
            None if draw.random.chance(self.edge_cases) => edge_cases::make(&self.column, &mut draw.random),
            None => return None,
        };
        (self.column.accepts(&value) && self.suits(&value, draw)).then_some(value)
    }

    /// The value that `draw`'s counter spells, for a key of several columns.
    pub fn counted(&self, draw: &mut Draw) -> Option<Value> {
        let stage = self.stages.iter().find(|stage| stage.retry == Retry::Count).or(self.stages.last())?;
        Some(self.value(stage, draw)).filter(|value| self.suits(value, draw))
    }

    #[inline]
    fn value(&self, stage: &Stage, draw: &mut Draw) -> Value {
        let value = stage.maker.value(draw);
        if stage.retry == Retry::Strict { value } else { converted(value, &self.column) }
    }

    fn suits(&self, value: &Value, draw: &Draw) -> bool {
        // Spares `accepts` the wording of the commonest complaint.
        let is_long = |max: u32| value.as_str().is_some_and(|text| text.chars().count() > max as usize);
        let has_parent =
            |relation: usize| value.is_null() || draw.world.links[relation].row_of(value).is_some();
        !self.is_checked
            || !self.column.max_length.is_some_and(is_long)
                && self.column.accepts(value)
                && self.relation.is_none_or(has_parent)
    }

    /// A value inside an object or an array, where a miss stops the whole run.
    pub fn nested(&self, draw: &mut Draw, seed: u64) -> Value {
        self.make(draw, seed, None).unwrap_or_else(|miss| {
            draw.world.fail(self.explain(&miss, &self.column.name, 0));
            Value::Null
        })
    }

    /// `name` is the column's with its table, and `row` how many rows got a value.
    pub fn explain(&self, miss: &Miss, name: &str, row: usize) -> Problem {
        let Miss::Unsuitable(value) = miss else {
            let message = format!("{name} must be unique, but ran out of values after {row} rows.");
            return Problem::new(&self.column.place, message, "Ask for fewer rows, or allow more values.");
        };
        let mut violations = Vec::new();
        self.column.check(value, name, &mut violations);
        let reason = violations.pop().map_or_else(
            || format!("{name} is {}, which no parent row has.", value.preview()),
            |violation| violation.message,
        );
        let fix = "Change the column's \"generate\" or its constraints.";
        Problem::new(&self.column.place, format!("No generated value suits the column: {reason}"), fix)
    }
}

/// A value in the column's type, where it has an obvious reading there.
#[inline]
pub fn converted(value: Value, column: &Column) -> Value {
    match (&value, column.ty) {
        (Value::Int(_) | Value::Float(_) | Value::Bool(_), Type::String) => value.to_text().into(),
        (Value::Text(text), ty) if ty.is_numeric() => Value::parse_number(text).unwrap_or(value),
        (Value::Float(number), _) if is_whole(column) => Value::number(libm::round(*number)),
        _ => value,
    }
}

pub fn is_whole(column: &Column) -> bool {
    column.ty == Type::Integer || column.ty == Type::Number && column.primary_key
}

/// `ana7@…`, `ana7`, `a-slug-7` or `Desk Lamp 7`.
pub fn numbered(text: &str, number: i64, style: Style) -> String {
    let at = text.bytes().position(|byte| byte == b'@');
    let at = at.or_else(|| text.find(".example")).unwrap_or(text.len());
    let gap = match style {
        Style::Words => " ",
        _ if text.starts_with("data:") && !text.contains('#') => "#",
        Style::Handle if at == text.len() && text.contains('-') => "-",
        _ => "",
    };
    [&text[..at], gap, itoa::Buffer::new().format(number), &text[at..]].concat()
}
