//! The value of an expression, where it needs no database to tell.

use sqlparser::ast::{self, Expr, Function, FunctionArg, FunctionArgExpr, FunctionArguments, UnaryOperator};

use super::last_part;
use crate::value::Value;

pub enum Literal {
    Value(Value),
    Now,
    /// The keyword `DEFAULT`.
    Default,
    Unknown,
}

/// Without brackets and casts.
pub fn bare(mut expr: &Expr) -> &Expr {
    while let Expr::Nested(inner) | Expr::Cast { expr: inner, .. } | Expr::Collate { expr: inner, .. } = expr
    {
        expr = inner;
    }
    expr
}

pub fn literal(expr: &Expr) -> Literal {
    match bare(expr) {
        Expr::Identifier(word)
            if word.quote_style.is_none() && word.value.eq_ignore_ascii_case("default") =>
        {
            Literal::Default
        }
        expr if is_now(expr) => Literal::Now,
        expr => value(expr).map_or(Literal::Unknown, Literal::Value),
    }
}

/// A function's name in lower case, and its arguments.
pub fn call(function: &Function) -> (String, Vec<&Expr>) {
    let all = if let FunctionArguments::List(list) = &function.args { &list.args[..] } else { &[] };
    let plain = all.iter().filter_map(|argument| match argument {
        FunctionArg::Unnamed(FunctionArgExpr::Expr(expr)) => Some(expr),
        _ => None,
    });
    (last_part(&function.name).to_lowercase().into(), plain.collect())
}

fn is_now(expr: &Expr) -> bool {
    const CLOCKS: &str = "now current_timestamp current_date current_time localtimestamp localtime curdate curtime sysdate \
                          getdate utc_timestamp clock_timestamp transaction_timestamp statement_timestamp";
    let is_clock = |name: &str| CLOCKS.split(' ').any(|clock| clock.eq_ignore_ascii_case(name));
    match bare(expr) {
        Expr::Identifier(word) => word.quote_style.is_none() && is_clock(&word.value),
        Expr::AtTimeZone { timestamp, .. } => {
            matches!(bare(timestamp), Expr::Function(function) if is_clock(&call(function).0))
        }
        Expr::Function(function) => match call(function) {
            (name, arguments) if name == "timezone" => arguments.last().is_some_and(|moment| is_now(moment)),
            (name, arguments) if matches!(&*name, "datetime" | "date" | "time" | "strftime") => {
                let texts: Vec<Value> = arguments.into_iter().filter_map(value).collect();
                texts.iter().rfind(|text| text.as_str() != Some("localtime")) == Some(&"now".into())
            }
            (name, _) => is_clock(&name),
        },
        _ => false,
    }
}

pub fn value(expr: &Expr) -> Option<Value> {
    match bare(expr) {
        Expr::Value(written) => constant(&written.value),
        Expr::TypedString(typed) => constant(&typed.value.value),
        Expr::Prefixed { value: inner, .. } => value(inner),
        // SQLite takes "text" for a string where no column has that name.
        Expr::Identifier(word) if word.quote_style == Some('"') => Some(word.value.as_str().into()),
        Expr::Array(array) => array.elem.iter().map(value).collect(),
        Expr::UnaryOp { op: UnaryOperator::Plus, expr } => value(expr),
        Expr::UnaryOp { op: UnaryOperator::Minus, expr } => {
            Value::parse_number(&format!("-{}", value(expr)?.to_text()))
        }
        Expr::Function(function) => {
            let (name, arguments) = call(function);
            text_function(&name, &arguments.into_iter().map(value).collect::<Option<Vec<_>>>()?)
        }
        _ => None,
    }
}

fn constant(written: &ast::Value) -> Option<Value> {
    match written {
        ast::Value::Null => Some(Value::Null),
        ast::Value::Boolean(flag) => Some(Value::Bool(*flag)),
        ast::Value::Number(digits, _) => Value::parse_number(digits),
        other => other.clone().into_string().map(Value::from),
    }
}

/// Those with which SQLite's `.dump` writes line breaks.
fn text_function(name: &str, arguments: &[Value]) -> Option<Value> {
    match (name, arguments) {
        ("char" | "chr", [Value::Int(code)]) => {
            Some(char::from_u32(u32::try_from(*code).ok()?)?.to_string().into())
        }
        ("replace", [Value::Text(text), Value::Text(from), Value::Text(to)]) if to.len() <= from.len() => {
            Some(text.replace(&**from, to).into())
        }
        ("unistr", [Value::Text(text)]) => {
            let json = Value::from(text.clone()).to_json().replace("\\\\", "\\");
            crate::value::parse_json(&json).ok()
        }
        _ => None,
    }
}
