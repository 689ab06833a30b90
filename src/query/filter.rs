use std::cell::RefCell;
use std::cmp::Ordering;

use super::operand::Operand;
use super::path::Path;
use crate::schema::Pattern;
use crate::value::text::fold_into;
use crate::value::{Object, Value};

pub enum Filter<'s> {
    All(Vec<Filter<'s>>),
    Any(Vec<Filter<'s>>),
    Not(Box<Filter<'s>>),
    Field(Path<'s>, Test<'s>),
}

/// A test passes if any of its alternatives does.
pub enum Test<'s> {
    Equals(Vec<Operand<'s>>),
    /// The value stands to the operand in one of these two ways.
    Ordered([Ordering; 2], Vec<Operand<'s>>),
    /// With a buffer for the row's folded text.
    Text(Vec<TextTest>, RefCell<String>),
    NotNull,
}

/// All of these hold folded text.
pub enum TextTest {
    Contains(String),
    StartsWith(String),
    EndsWith(String),
    Matches(Pattern),
}

impl Filter<'_> {
    pub fn matches(&self, row: &Object) -> bool {
        match self {
            Filter::All(filters) => filters.iter().all(|filter| filter.matches(row)),
            Filter::Any(filters) => filters.iter().any(|filter| filter.matches(row)),
            Filter::Not(filter) => !filter.matches(row),
            Filter::Field(path, test) => match path.plain() {
                Some(field) => field.of(row).is_some_and(|value| test.passes(value)),
                None => path.any(row, &mut |value| test.passes(value)),
            },
        }
    }
}

impl Test<'_> {
    #[inline(always)]
    pub fn passes(&self, value: &Value) -> bool {
        self.passes_whole(value) || matches!(value, Value::Array(items) if self.passes_any(items))
    }

    #[inline(never)]
    fn passes_any(&self, items: &[Value]) -> bool {
        items.iter().any(|item| self.passes(item))
    }

    #[inline(always)]
    fn passes_whole(&self, value: &Value) -> bool {
        match self {
            Test::Equals(operands) => {
                for operand in operands {
                    if operand.equals(value) {
                        return true;
                    }
                }
                false
            }
            Test::Ordered([one, other], operands) => {
                for operand in operands {
                    if matches!(operand.compare(value), Some(found) if found == *one || found == *other) {
                        return true;
                    }
                }
                false
            }
            Test::Text(tests, folded) => passes_text(tests, value, &mut folded.borrow_mut()),
            Test::NotNull => !value.is_null(),
        }
    }
}

fn passes_text(tests: &[TextTest], value: &Value, folded: &mut String) -> bool {
    folded.clear();
    match value {
        Value::Null | Value::Array(_) | Value::Object(_) => return false,
        Value::Text(text) => fold_into(text, folded),
        scalar => scalar.write(folded),
    }
    tests.iter().any(|test| match test {
        TextTest::Contains(part) => folded.contains(part.as_str()),
        TextTest::StartsWith(part) => folded.starts_with(part.as_str()),
        TextTest::EndsWith(part) => folded.ends_with(part.as_str()),
        TextTest::Matches(pattern) => pattern.is_match(folded),
    })
}
