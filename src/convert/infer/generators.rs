//! Generators whose rows resemble a sample.

use super::{TextKind, split_currency, tally};
use crate::convert::draft::{Draft, present};
use crate::convert::stats::{Spread, decimals};
use crate::schema::{Column, Type};
use crate::value::{Value, date_format};

pub(super) const MOST_CHOICES: usize = 20;
/// Fewer values say little about a share or a distribution.
const LEAST_FOR_A_SHAPE: usize = 20;
/// Beyond this a range is not drawn from exactly.
const LARGEST: f64 = 1e15;

pub fn choose(table: &mut Draft) {
    let mut columns = std::mem::take(&mut table.columns);
    for column in &mut columns {
        if !column.auto_increment {
            let is_reference = table.foreign_key(&column.name).is_some();
            choose_for(column, &table.values(&column.name), is_reference, 0);
        }
    }
    table.columns = columns;
}

fn choose_for(column: &mut Column, all: &[&Value], is_reference: bool, depth: usize) {
    let values: Vec<&Value> = all.iter().copied().filter(|value| !value.is_null()).collect();
    for key in &mut column.keys {
        choose_for(
            key,
            &values.iter().map(|value| value.at(&key.name)).collect::<Vec<_>>(),
            false,
            depth + 1,
        );
    }
    if let Some(element) = &mut column.items {
        choose_for(
            element,
            &values.iter().flat_map(|value| value.items()).collect::<Vec<_>>(),
            false,
            depth + 1,
        );
    }
    let options = if is_reference { None } else { generator(column, &values, depth) };
    column.generate = entry(options, all);
}

/// The `generate` entry, in its shortest spelling, with the share of nulls that `sample` has.
pub(super) fn entry(options: Option<Value>, sample: &[&Value]) -> Value {
    let mut options = options.and_then(Value::into_object).unwrap_or_default();
    let nulls = sample.iter().filter(|value| value.is_null()).count();
    if nulls > 0 {
        options.set("nulls", share(nulls, sample.len()));
    }
    match options.values() {
        [] => Value::Null,
        [name @ Value::Text(_)] => name.clone(),
        _ => options.into(),
    }
}

fn share(part: usize, whole: usize) -> Value {
    Value::number((part as f64 * 100.0 / whole as f64).round().max(f64::from(part > 0)) / 100.0)
}

pub(super) fn kind<const N: usize>(name: &str, options: [(&str, Value); N]) -> Option<Value> {
    Some(present([("kind", name.into())].into_iter().chain(options)))
}

pub(super) fn one_of(counts: &[(&Value, usize)]) -> Option<Value> {
    let is_even = counts.iter().all(|(_, count)| *count == counts[0].1);
    let weights = (!is_even).then(|| counts.iter().map(|(_, count)| Value::from(*count)).collect::<Value>());
    kind(
        "oneOf",
        [("values", counts.iter().map(|(value, _)| (*value).clone()).collect()), ("weights", weights.into())],
    )
}

fn generator(column: &Column, values: &[&Value], depth: usize) -> Option<Value> {
    let counts = tally(values);
    let is_free = !column.primary_key && !column.unique;
    let repeats = is_free
        && (1..=MOST_CHOICES).contains(&counts.len())
        && counts.len() * 2 <= values.len()
        && values.len() >= 4;
    match column.ty {
        _ if values.is_empty() => None,
        Type::Boolean if values.len() >= 4 => {
            let true_count = values.iter().filter(|value| value.as_bool() == Some(true)).count();
            kind("boolean", [("probability", share(true_count, values.len()))])
        }
        Type::Boolean | Type::Uuid => None,
        Type::Array if column.items.is_none() && counts.len() == 1 && values[0].items().is_empty() => {
            one_of(&counts)
        }
        Type::Array => {
            // Lengths multiply with depth.
            let most = [20.0, 6.0, 4.0, 3.0].get(depth).copied().unwrap_or(2.0);
            let lengths = Spread::of(values.iter().map(|value| value.items().len() as f64))?;
            let ends =
                [lengths.percentile(10), lengths.percentile(90)].map(|end| Value::number(end.min(most)));
            kind("array", [("length", ends.into_iter().collect())])
        }
        Type::Object if !column.keys.is_empty() => None,
        Type::Object | Type::Json => {
            let small = counts.iter().copied().filter(|(value, _)| value.to_json().len() < 200);
            Some(small.take(MOST_CHOICES).collect::<Vec<_>>())
                .filter(|few| !few.is_empty())
                .and_then(|few| one_of(&few))
        }
        Type::String => text(values, is_free, repeats.then_some(&counts)),
        _ if !is_free => None,
        ty if ty.is_temporal() => moments(column, values),
        _ if repeats => one_of(&counts),
        _ => numbers(values.iter().filter_map(|value| value.as_f64()).collect(), Value::Null),
    }
}

fn moments(column: &Column, values: &[&Value]) -> Option<Value> {
    let spread = Spread::of(
        values.iter().filter_map(|value| column.read_date(value).ok()).map(|millis| millis as f64),
    )?;
    let (name, format) = match column.ty {
        Type::Date => ("date", date_format::ISO_DATE),
        Type::Time => ("time", date_format::ISO_TIME),
        _ => ("dateTime", "YYYY-MM-DD[T]HH:mm:ssZ"),
    };
    let [min, max] = [spread.min(), spread.max()].map(|end| date_format::write(end as i64, format));
    (min < max).then(|| kind(name, [("min", min.into()), ("max", max.into())]))?
}

fn numbers(numbers: Vec<f64>, format: Value) -> Option<Value> {
    let precision = numbers.iter().map(|number| decimals(*number)).max()?.min(9);
    let spread = Spread::of(numbers.iter().copied())?;
    let (min, max, mean) = (spread.min(), spread.max(), spread.mean());
    let scale = 10f64.powi(precision as i32);
    if (max - min) * scale < 1.0 || min.abs().max(max.abs()) * scale > LARGEST {
        return None;
    }
    let [low, high] = [("min", Value::number(min)), ("max", Value::number(max))];
    let rounded = |number: f64| Value::number((number * scale * 10.0).round() / (scale * 10.0));
    let has_shape = numbers.len() >= LEAST_FOR_A_SHAPE;
    // Each step of `skew` halves the mean's distance from `min`.
    let skew = (-libm::log2((mean - min) / (max - min)) - 1.0).round().clamp(0.0, 9.0);
    // An even spread has a deviation of 0.29 times its range.
    if has_shape && skew == 0.0 && spread.deviation() < 0.24 * (max - min) {
        let (mean, deviation) = (("mean", rounded(mean)), ("standardDeviation", rounded(spread.deviation())));
        return kind(
            "normal",
            [mean, deviation, low, high, ("precision", precision.into()), ("format", format)],
        );
    }
    let skew = ("skew", (has_shape && skew > 0.0).then(|| Value::number(skew)).into());
    let name = if precision == 0 { "integer" } else { "float" };
    kind(
        name,
        [low, high, ("precision", (precision > 0).then_some(precision).into()), skew, ("format", format)],
    )
}

fn text(values: &[&Value], is_free: bool, choices: Option<&Vec<(&Value, usize)>>) -> Option<Value> {
    let texts: Vec<&str> = values.iter().filter_map(|value| value.as_str()).collect();
    let is_picture =
        |text: &&str| [".jpg", ".jpeg", ".png", ".webp", ".gif", ".svg"].iter().any(|end| text.contains(end));
    let plain_numbers = || {
        texts
            .iter()
            .map(|text| text.parse::<u32>().ok().filter(|whole| whole.to_string() == *text).map(f64::from))
            .collect::<Option<Vec<f64>>>()
    };
    match (TextKind::of_all(&texts), choices) {
        (TextKind::Email, _) => kind("email", []),
        (TextKind::ObjectId, _) => kind("pattern", [("pattern", "[0-9a-f]{24}".into())]),
        (TextKind::Url, _) => kind(if texts.iter().all(is_picture) { "image" } else { "url" }, []),
        (_, Some(counts)) => one_of(counts),
        (TextKind::Boolean, _) if is_free => one_of(&tally(values)),
        (TextKind::Currency, _) if is_free => amounts(&texts).or_else(|| mask(&texts)),
        _ if is_free => mask(&texts).or_else(|| numbers(plain_numbers()?, "0".into())),
        _ if plain_numbers().is_some() => kind("sequence", [("format", "0".into())]),
        // A short mask may not have enough different values.
        _ => mask(&texts).filter(|found| found.at("mask").to_text().matches('#').count() >= 4),
    }
}

/// Money as text, such as `$1,250.00`.
fn amounts(texts: &[&str]) -> Option<Value> {
    let unit = split_currency(texts.first()?)?.0;
    let amount = |text: &&str| text.strip_prefix(unit)?.replace(',', "").parse::<f64>().ok();
    let has_cents = texts.iter().any(|text| text.contains('.'));
    numbers(
        texts.iter().map(amount).collect::<Option<_>>()?,
        format!("{unit}0,0{}", if has_cents { ".00" } else { "" }).into(),
    )
}

/// The layout that codes such as `INV-0042` share.
fn mask(texts: &[&str]) -> Option<Value> {
    let class = |letter: char| match letter {
        '0'..='9' => '#',
        'A'..='Z' => 'U',
        'a'..='z' => 'L',
        other => other,
    };
    let first = texts.first().filter(|first| texts.len() >= 3 && first.len() <= 40)?;
    let has_digits = first.contains(|letter: char| letter.is_ascii_digit());
    if !has_digits || !texts.iter().all(|text| text.chars().map(class).eq(first.chars().map(class))) {
        return None;
    }
    let part = |(at, letter): (usize, char)| {
        let is_fixed = !letter.is_ascii_digit() && texts.iter().all(|text| text[at..].starts_with(letter));
        match letter {
            '#' | 'U' | 'L' | 'H' | '\\' if is_fixed => format!("\\{letter}"),
            _ if is_fixed => letter.into(),
            _ => class(letter).to_string(),
        }
    };
    kind("mask", [("mask", first.char_indices().map(part).collect::<String>().into())])
}
