//! Reads a column's constraints, and checks that they make sense together.

use super::{Column, Fill, Pattern, Type};
use crate::value::date::DAY;
use crate::value::{Problem, Value};

pub fn read_flags(column: &mut Column, entry: &Value) {
    let flag = |name: &str| entry.at("constraints").at(name).as_bool() == Some(true);
    let older = |name: &str| entry.at(name).as_bool() == Some(true);
    column.primary_key = flag("PRIMARY_KEY") || older("primary_key");
    column.auto_increment = flag("AUTO_INCREMENT") || older("auto_increment");
    column.not_null = flag("NOT_NULL") || column.primary_key;
    column.unique = flag("UNIQUE");
    column.now_on_update = entry.at("constraints").at("ON_UPDATE").as_str() == Some("now");
}

pub fn check_flags(
    column: &Column,
    entry: &Value,
    nested: bool,
    is_foreign_key: bool,
    problems: &mut Vec<Problem>,
) {
    let (name, ty) = (&column.name, column.ty.name());
    let mut report = |constraint: &str, message: String, fix: &str| {
        let older = constraint.to_ascii_lowercase();
        let key = if entry.at(&older).is_null() { format!("constraints.{constraint}") } else { older };
        problems.push(Problem::new(format!("{}.{key}", column.place), message, fix));
    };
    let marked_foreign = entry.at("constraints").at("FOREIGN_KEY").as_bool() == Some(true);
    if nested {
        let set =
            [column.primary_key, column.auto_increment, column.unique, marked_foreign, column.now_on_update];
        let names = ["PRIMARY_KEY", "AUTO_INCREMENT", "UNIQUE", "FOREIGN_KEY", "ON_UPDATE"];
        for (constraint, _) in names.iter().zip(set).filter(|flag| flag.1) {
            let message = format!("{constraint} does not apply inside an object or an array.");
            report(constraint, message, "Remove it, or make this a column of the table.");
        }
        return;
    }
    if column.auto_increment && !column.primary_key {
        let message = format!("\"{name}\" has AUTO_INCREMENT but is not the primary key.");
        report("AUTO_INCREMENT", message, "Add PRIMARY_KEY, or remove AUTO_INCREMENT.");
    }
    if column.auto_increment && !matches!(column.ty, Type::Integer | Type::Number) {
        let message = format!("\"{name}\" has AUTO_INCREMENT but its type is {ty}.");
        report("AUTO_INCREMENT", message, "Use the type \"integer\", or remove AUTO_INCREMENT.");
    }
    if column.primary_key && column.ty.is_nested() {
        let message = format!("\"{name}\" is a key but its type is {ty}.");
        report(
            "PRIMARY_KEY",
            message,
            "Use a type that fits in a URL, such as \"integer\", \"string\" or \"uuid\".",
        );
    }
    if marked_foreign && !is_foreign_key {
        let message = format!("\"{name}\" has FOREIGN_KEY but no relationship says where it points.");
        let fix = format!(
            "Add {{ \"foreign_key_column\": \"{name}\", \"associated_table\": … }} to the table's \"relationships\"."
        );
        report("FOREIGN_KEY", message, &fix);
    }
    if column.now_on_update && !column.ty.is_temporal() {
        let message = format!("\"{name}\" has ON_UPDATE but its type is {ty}.");
        report("ON_UPDATE", message, "Use a date type, or remove ON_UPDATE.");
    }
}

/// Reads the constraints that take a value.
pub fn read_rules(column: &mut Column, rules: &Value, is_foreign_key: bool, problems: &mut Vec<Problem>) {
    let place = format!("{}.constraints", column.place);
    for name in ["MIN_LENGTH", "MAX_LENGTH", "MIN", "MAX"] {
        let limit = rules.at(name);
        if (limit.as_f64().is_some() || limit.as_str().is_some())
            && let Err(problem) = read_limit(column, &format!("{place}.{name}"), name, limit, is_foreign_key)
        {
            problems.push(problem);
        }
    }
    check_order(column, rules, &place, problems);
    if let Some(source) = rules.at("PATTERN").as_str() {
        let place = format!("{place}.PATTERN");
        match Pattern::new(source) {
            _ if !matches!(column.ty, Type::String | Type::Uuid) => {
                problems.push(misapplied(
                    column,
                    &place,
                    "PATTERN",
                    "Use the type \"string\", or remove it.",
                ));
            }
            Ok(pattern) => column.pattern = Some(pattern),
            Err(reason) => problems.push(Problem::new(
                place,
                format!("{} is not a usable pattern: {reason}.", rules.at("PATTERN").preview()),
                "Write a regular expression without look-around, back-references or \\p{…}.",
            )),
        }
    }
    if let Some(allowed) = rules.at("ENUM").as_array() {
        if allowed.is_empty() {
            problems.push(Problem::expected(
                &format!("{place}.ENUM"),
                rules.at("ENUM"),
                "at least one value",
            ));
        }
        let fits = |(index, value): &(usize, &Value)| {
            fits(column, value, &format!("{place}.ENUM[{index}]"), problems)
        };
        column.allowed = allowed.iter().enumerate().filter(fits).map(|(_, value)| value.clone()).collect();
    }
    column.default = match rules.at("DEFAULT") {
        Value::Null => None,
        Value::Text(text) if column.ty.is_temporal() && text.eq_ignore_ascii_case("now") => Some(Fill::Now),
        value => {
            fits(column, value, &format!("{place}.DEFAULT"), problems).then(|| Fill::Value(value.clone()))
        }
    };
}

fn fits(column: &Column, value: &Value, place: &str, problems: &mut Vec<Problem>) -> bool {
    let mut violations = Vec::new();
    let mut value = value.clone();
    column.fill_nested_defaults(&mut value, 0);
    column.check(&value, &column.name, &mut violations);
    let fix = "Change the value, or the column's type or constraints.";
    problems.extend(violations.iter().map(|violation| Problem::new(place, &violation.message, fix)));
    violations.is_empty()
}

fn misapplied(column: &Column, place: &str, name: &str, fix: &str) -> Problem {
    Problem::new(place, format!("{name} does not apply to the type {}.", column.ty.name()), fix)
}

fn read_limit(
    column: &mut Column,
    place: &str,
    name: &str,
    limit: &Value,
    is_foreign_key: bool,
) -> Result<(), Problem> {
    let (is_min, is_length) = (name.starts_with("MIN"), name.ends_with("LENGTH"));
    let expected = |wanted| Problem::expected(place, limit, wanted);
    let count = || {
        let whole =
            limit.as_i64().filter(|whole| *whole >= 0).ok_or_else(|| expected("a whole number, 0 or more"));
        whole.map(|whole| u32::try_from(whole).unwrap_or(u32::MAX))
    };
    let bound = match column.ty {
        ty if ty.is_numeric() && is_length && (column.primary_key || is_foreign_key) => {
            let digits = f64::from(count()?.min(18));
            if is_min { libm::floor(libm::exp10(digits - 1.0)) } else { libm::exp10(digits) - 1.0 }
        }
        ty if ty.is_numeric() => limit.as_f64().ok_or_else(|| expected("a number"))?,
        Type::Time => column.read_date(limit).map_err(|_| expected("a time such as \"09:00\""))? as f64,
        ty if ty.is_temporal() => {
            let moment = column.read_date(limit).map_err(|_| expected("a date such as \"2024-03-31\""))?;
            // The latest day is allowed to its end.
            let is_last_day = !is_min && limit.as_str().is_some_and(|text| !text.contains(':'));
            (moment + if is_last_day { DAY - 1 } else { 0 }) as f64
        }
        Type::String | Type::Uuid | Type::Array | Type::Json if is_length => {
            *(if is_min { &mut column.min_length } else { &mut column.max_length }) = Some(count()?);
            return Ok(());
        }
        Type::String | Type::Array => {
            return Err(misapplied(column, place, name, &format!("Use {name}_LENGTH.")));
        }
        _ => return Err(misapplied(column, place, name, "Remove it.")),
    };
    if is_min {
        column.min = Some(column.min.map_or(bound, |other| other.max(bound)));
    } else {
        column.max = Some(column.max.map_or(bound, |other| other.min(bound)));
    }
    Ok(())
}

fn check_order(column: &mut Column, rules: &Value, place: &str, problems: &mut Vec<Problem>) {
    let crossed = column.min.zip(column.max).is_some_and(|(min, max)| min > max)
        || column.min_length.zip(column.max_length).is_some_and(|(min, max)| min > max);
    if crossed {
        let written = |name: &'static str, length| if rules.at(name).is_null() { length } else { name };
        let (min, max) = (written("MIN", "MIN_LENGTH"), written("MAX", "MAX_LENGTH"));
        let message =
            format!("{min} {} is above {max} {}.", rules.at(min).preview(), rules.at(max).preview());
        problems.push(Problem::new(format!("{place}.{min}"), message, "Swap them, or change one."));
        (column.min, column.max, column.min_length, column.max_length) = (None, None, None, None);
    }
}
