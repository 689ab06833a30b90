//! The parts of a CHECK that a column's constraints can state.

use sqlparser::ast::{BinaryOperator as Op, Expr, InTarget};

use super::literal::{bare, call, value};
use super::types::cast;
use crate::schema::{Column, Pattern, Type};
use crate::value::{Text, Value};

pub enum Limit {
    OneOf(Vec<Value>),
    Matches(Text),
    Bound { is_min: bool, is_strict: bool, is_length: bool, value: Value },
}

/// One entry for each part between ANDs, with its column; `None` for a part that cannot be stated.
pub fn limits(condition: &Expr) -> Vec<Option<(Text, Limit)>> {
    let (mut waiting, mut found) = (vec![condition], Vec::new());
    while let Some(part) = waiting.pop() {
        match bare(part) {
            Expr::BinaryOp { left, op: Op::And, right } => waiting.extend([&**right, &**left]),
            Expr::Between { expr, negated: false, low, high } => {
                found.extend([bound(expr, &Op::GtEq, low), bound(expr, &Op::LtEq, high)])
            }
            // Null passes every constraint here anyway.
            Expr::BinaryOp { left, op: Op::Or, right } if is_null_test_for(left, right) => {
                waiting.push(right)
            }
            other => found.push(limit(other)),
        }
    }
    found
}

fn is_null_test_for(test: &Expr, condition: &Expr) -> bool {
    let Expr::IsNull(tested) = bare(test) else { return false };
    named(tested).is_some_and(|name| limit(bare(condition)).is_some_and(|(column, _)| column == name))
}

/// The column in `email`, `lower(email)` or `email(20)`.
pub fn subject(expr: &Expr) -> Option<Text> {
    match bare(expr) {
        Expr::Function(function) => match call(function) {
            (name, arguments) if matches!(&*name, "lower" | "upper") => named(arguments.first()?),
            (name, arguments) => value(arguments.first()?).map(|_| name.into()),
        },
        other => named(other),
    }
}

fn named(expr: &Expr) -> Option<Text> {
    if let Expr::Identifier(name) = bare(expr) { Some(name.value.as_str().into()) } else { None }
}

/// A quoted name here is another column.
fn constant(expr: &Expr) -> Option<Value> {
    value(expr).filter(|value| named(expr).is_none() && !value.is_null())
}

fn limit(part: &Expr) -> Option<(Text, Limit)> {
    match part {
        Expr::In { expr, target: InTarget::List(list), negated: false, .. } => {
            Some((named(expr)?, Limit::OneOf(list.iter().map(value).collect::<Option<_>>()?)))
        }
        Expr::AnyOp { left, compare_op: Op::Eq, right, .. } => {
            Some((named(left)?, Limit::OneOf(value(right)?.as_array()?.to_vec())))
        }
        Expr::BinaryOp { left, op: Op::PGRegexMatch, right } => {
            Some((named(left)?, Limit::Matches(constant(right)?.to_text())))
        }
        Expr::BinaryOp { left, op: Op::NotEq, right } if constant(right) == Some("".into()) => Some((
            named(left)?,
            Limit::Bound { is_min: true, is_strict: false, is_length: true, value: Value::Int(1) },
        )),
        Expr::BinaryOp { left, op, right } => bound(left, op, right),
        _ => None,
    }
}

fn bound(left: &Expr, op: &Op, right: &Expr) -> Option<(Text, Limit)> {
    let (is_min, is_strict) = match op {
        Op::Gt | Op::GtEq => (true, *op == Op::Gt),
        Op::Lt | Op::LtEq => (false, *op == Op::Lt),
        _ => return None,
    };
    let (column, is_length) = match bare(left) {
        Expr::Function(function) => match call(function) {
            (name, arguments) if matches!(&*name, "length" | "char_length" | "character_length") => {
                (named(arguments.first()?)?, true)
            }
            _ => return None,
        },
        other => (named(other)?, false),
    };
    Some((column, Limit::Bound { is_min, is_strict, is_length, value: constant(right)? }))
}

impl Limit {
    /// `None` where it does not suit the column's type.
    pub fn apply(self, column: &mut Column) -> Option<()> {
        match self {
            Limit::OneOf(values) => {
                let values = values.into_iter().map(|value| cast(value, column));
                let allowed: Vec<Value> =
                    values.filter(|value| !value.is_null() && column.accepts(value)).collect();
                // `IN (0, 1)` is how SQLite spells a boolean.
                column.allowed =
                    if column.ty == Type::Boolean && allowed.len() == 2 { Vec::new() } else { allowed };
            }
            Limit::Matches(source) => {
                column.pattern = Some(Pattern::new(&source).ok().filter(|_| column.ty == Type::String)?)
            }
            Limit::Bound { is_min, is_strict, is_length: true, value } => {
                let step = i64::from(is_strict) * if is_min { 1 } else { -1 };
                let length = u32::try_from(value.as_i64()?.checked_add(step)?)
                    .ok()
                    .filter(|_| column.ty == Type::String)?;
                *(if is_min { &mut column.min_length } else { &mut column.max_length }) = Some(length);
            }
            Limit::Bound { is_min, is_strict, value, .. } => {
                // MIN and MAX include their ends, so "above 0" becomes the next value.
                let (limit, step) = match column.ty {
                    Type::Date => (column.read_date(&value).ok()? as f64, 86_400_000.0),
                    ty if ty.is_temporal() => (column.read_date(&value).ok()? as f64, 1000.0),
                    Type::Integer => (cast(value, column).as_i64()? as f64, 1.0),
                    ty => (
                        cast(value, column).as_f64().filter(|_| ty.is_numeric())?,
                        if ty == Type::Decimal { 0.01 } else { 1e-6 },
                    ),
                };
                let step = f64::from(is_strict) * if is_min { step } else { -step };
                let limit = if is_strict { ((limit + step) * 1e6).round() / 1e6 } else { limit };
                *(if is_min { &mut column.min } else { &mut column.max }) = Some(limit);
            }
        }
        Some(())
    }
}
