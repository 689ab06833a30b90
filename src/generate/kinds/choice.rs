//! Generators that choose among given values.

use crate::generate::compiler::Compiler;
use crate::generate::maker::Maker;
use crate::schema::Column;
use crate::value::Value;

pub fn one_of(compiler: &mut Compiler) -> Maker {
    let values = compiler.checked_values("values");
    if !compiler.has("weights") {
        return Maker::pick(values.into_iter().map(Maker::fixed).collect());
    }
    let weights = compiler.options.at("weights").items();
    let usable: Vec<f64> = weights.iter().filter_map(Value::as_f64).filter(|weight| *weight >= 0.0).collect();
    let total: f64 = usable.iter().sum();
    if usable.len() != values.len() || weights.len() != values.len() || total <= 0.0 {
        compiler.bad_option("weights", "one number, 0 or more, for each value, and not all of them 0");
        return Maker::null();
    }
    Maker::new(move |draw| {
        let mut left = draw.random.unit() * total;
        let reached = usable.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        Some(values[reached.unwrap_or(values.len() - 1)].clone())
    })
}

pub fn cycle(compiler: &mut Compiler) -> Maker {
    let values = compiler.checked_values("values");
    Maker::new(move |draw| Some(values.get(draw.index % values.len().max(1)).cloned().unwrap_or_default()))
}

pub fn shuffle(compiler: &mut Compiler) -> Maker {
    let values = compiler.list("values");
    compiler.weight += values.len() as f64;
    Maker::new(move |draw| {
        let mut values = values.clone();
        (1..values.len()).rev().for_each(|last| values.swap(last, draw.random.position(last + 1)));
        Some(Value::Array(values))
    })
}

pub fn constant(compiler: &mut Compiler) -> Maker {
    let Some(mut value) = compiler.options.as_object().and_then(|options| options.get("value")).cloned()
    else {
        compiler.bad_option("value", "any JSON value");
        return Maker::null();
    };
    compiler.check_value(&mut value, "value");
    compiler.weight += value.to_json().len() as f64 / 24.0;
    Maker::fixed(value)
}

pub fn boolean(compiler: &mut Compiler) -> Maker {
    let share = compiler.share("probability").unwrap_or(0.5);
    Maker::new(move |draw| Some(Value::Bool(draw.random.chance(share))))
}

/// One of a column's `ENUM` values. A gender agrees with the row's first name, however it is spelt.
pub fn allowed(compiler: &mut Compiler, column: &Column) -> Maker {
    let values = column.allowed.clone();
    let gender =
        compiler.meaning.word.filter(|word| word.name() == "gender").map(|word| compiler.list_maker(word));
    Maker::new(move |draw| {
        let initial = |value: &Value| match value
            .as_str()
            .and_then(|text| text.bytes().next())
            .unwrap_or(0)
            .to_ascii_lowercase()
        {
            b'w' => b'f',
            letter => letter,
        };
        let drawn = &values[draw.random.position(values.len())];
        let Some(gender) = &gender else { return Some(drawn.clone()) };
        if !matches!(initial(drawn), b'f' | b'm') && draw.random.chance(0.2) {
            return Some(drawn.clone());
        }
        let wanted = initial(&gender.value(draw));
        Some(values.iter().find(|value| initial(value) == wanted).unwrap_or(drawn).clone())
    })
}
