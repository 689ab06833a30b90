//! Distributions, and numbers that follow the row's position.

use super::dates;
use super::numbers::{formatted, multiple, rounded, scale, sin_cos};
use crate::generate::cell::is_whole;
use crate::generate::compiler::Compiler;
use crate::generate::maker::{Draw, Maker};
use crate::generate::vocabulary::name_hash;
use crate::schema::MAX_ROWS;
use crate::value::{Problem, Value};

pub const OPTIONS: &str = "function start end step slope yIntercept a b c base amplitude frequency phase of \
    standardDeviation outlierProbability outlierMultiplier min max precision round format";

/// Each function, with its three coefficients and their defaults.
const FUNCTIONS: [(&str, [(&str, f64); 3]); 9] = [
    ("linear", [("slope", 1.0), ("yIntercept", 0.0), ("", 0.0)]),
    ("quadratic", [("a", 1.0), ("b", 0.0), ("c", 0.0)]),
    ("logarithmic", [("a", 1.0), ("b", 0.0), ("base", std::f64::consts::E)]),
    ("exponential", [("a", 1.0), ("b", 2.0), ("c", 0.0)]),
    ("sin", WAVE),
    ("cos", WAVE),
    ("tan", WAVE),
    ("sum", [("of", 0.0); 3]),
    ("product", [("of", 0.0); 3]),
];
const WAVE: [(&str, f64); 3] = [("amplitude", 1.0), ("frequency", 1.0), ("phase", 0.0)];

/// The options `min` and `max`, within the column's own limits.
fn limits(compiler: &mut Compiler) -> (f64, f64) {
    let own = [compiler.number("min"), compiler.number("max")];
    compiler.check_ends(own);
    let column = compiler.target.filter(|column| column.ty.is_numeric());
    let min = own[0].unwrap_or(f64::MIN).max(column.and_then(|column| column.min).unwrap_or(f64::MIN));
    let max = own[1].unwrap_or(f64::MAX).min(column.and_then(|column| column.max).unwrap_or(f64::MAX));
    if column.is_some_and(is_whole) { (libm::ceil(min), libm::floor(max)) } else { (min, max) }
}

/// Rounds, limits and formats what `number` gives.
fn finish(compiler: &mut Compiler, precision: usize, number: Box<dyn Fn(&mut Draw) -> f64>) -> Maker {
    let (scale, multiple, (min, max)) = (scale(compiler, precision), multiple(compiler), limits(compiler));
    let place = compiler.place.clone();
    let maker = Maker::new(move |draw| {
        let mut number = number(draw);
        if number.is_nan() || number.is_infinite() && (if number > 0.0 { max } else { min }).abs() == f64::MAX
        {
            let message = format!("The series has no finite value at position {}.", draw.index);
            return draw.world.fail(Problem::new(
                &place,
                message,
                "Change its start or step, or ask for fewer values.",
            ));
        }
        number =
            multiple.map_or(rounded(number, scale), |step| rounded(libm::round(number / step) * step, 1e9));
        Some(Value::number(number.max(min).min(max)))
    });
    formatted(compiler, maker)
}

pub fn normal(compiler: &mut Compiler) -> Maker {
    let (mean, deviation) =
        (compiler.number("mean").unwrap_or(0.0), compiler.size("standardDeviation").unwrap_or(1.0));
    let (min, max) = limits(compiler);
    // Drawn again when out of range, so that the tails do not pile up at the limits.
    let number = move |draw: &mut Draw| {
        let mut draws = (0..20).map(|_| mean + deviation * draw.random.normal());
        draws.find(|number| (min..=max).contains(number)).unwrap_or(mean)
    };
    finish(compiler, 3, Box::new(number))
}

pub fn poisson(compiler: &mut Compiler) -> Maker {
    const NEARLY_NORMAL: f64 = 200.0;
    let mean = compiler.size("mean").or(compiler.size("lambda")).unwrap_or(1.0);
    let threshold = libm::exp(-mean);
    let number = move |draw: &mut Draw| {
        if mean > NEARLY_NORMAL {
            return mean + libm::sqrt(mean) * draw.random.normal();
        }
        let (mut count, mut product) = (0.0, draw.random.unit());
        while product > threshold {
            (count, product) = (count + 1.0, product * draw.random.unit());
        }
        count
    };
    finish(compiler, 0, Box::new(number))
}

pub fn walk(compiler: &mut Compiler) -> Maker {
    let (min, max) = limits(compiler);
    let usual = if min > f64::MIN && max < f64::MAX { min / 2.0 + max / 2.0 } else { 0.0 };
    let (start, delta) =
        (compiler.number("start").unwrap_or(usual).max(min).min(max), compiler.size("delta").unwrap_or(1.0));
    // The last position and value, and the value before, from which another try at that position steps.
    let state = std::cell::Cell::new((usize::MAX, start, start));
    let number = move |draw: &mut Draw| {
        let (index, before, last) = state.get();
        let is_first = draw.index == 0 || index == usize::MAX;
        let from = if draw.index == index { before } else { last };
        let next = if is_first {
            start
        } else {
            (from + delta * (draw.random.unit() * 2.0 - 1.0)).max(min).min(max)
        };
        state.set((draw.index, from, next));
        next
    };
    finish(compiler, 2, Box::new(number))
}

pub fn sequence(compiler: &mut Compiler) -> Maker {
    let is_text = |option| compiler.options.at(option).as_str().is_some();
    if is_text("start") || is_text("step") || compiler.target.is_some_and(|column| column.ty.is_temporal()) {
        return dates::stepped(compiler);
    }
    let (start, step) = (compiler.number("start").unwrap_or(1.0), compiler.number("step").unwrap_or(1.0));
    let maker = counting(compiler, start, step);
    formatted(compiler, maker)
}

pub fn index(compiler: &mut Compiler) -> Maker {
    let start = compiler.number("start").unwrap_or(0.0);
    counting(compiler, start, 1.0)
}

fn counting(compiler: &Compiler, start: f64, step: f64) -> Maker {
    let is_unique = compiler.target.is_some_and(|column| column.unique);
    Maker::new(move |draw| {
        // Steps over the values that fixed rows have taken.
        let skipped = if is_unique && draw.random.is_counting() { draw.random.position(MAX_ROWS) } else { 0 };
        Some(Value::number(rounded(start + step * (draw.index + skipped) as f64, 1e9)))
    })
}

pub fn series(compiler: &mut Compiler) -> Maker {
    let name = compiler.text("function", false).unwrap_or("linear".into());
    let spelt = match name.as_str() {
        "log" => "logarithmic",
        "trigonometric" => "sin",
        "add" => "sum",
        "multiply" => "product",
        other => other,
    };
    let Some(function) = FUNCTIONS.iter().position(|known| name_hash(known.0) == name_hash(spelt)) else {
        let place = format!("{}.function", compiler.place);
        return compiler.report(Problem::unknown(&place, "function", &name, &FUNCTIONS.map(|known| known.0)));
    };
    let own = FUNCTIONS[function].1;
    for (other, _) in FUNCTIONS.iter().flat_map(|known| known.1) {
        if compiler.has(other) && own.iter().all(|coefficient| coefficient.0 != other) {
            let place = format!("{}.{other}", compiler.place);
            compiler.report(Problem::unknown(
                &place,
                "option",
                other,
                &own.map(|known| known.0)[..if function == 0 { 2 } else { 3 }],
            ));
            break;
        }
    }
    let is_combined = own[0].0 == "of";
    let terms = if is_combined { terms(compiler) } else { Vec::new() };
    let [a, b, c] =
        own.map(|(option, usual)| if is_combined { usual } else { compiler.number(option).unwrap_or(usual) });
    let start = compiler.number("start").unwrap_or(if function == 2 { 1.0 } else { 0.0 });
    let step = compiler.number("step").unwrap_or(1.0);
    if let Some(end) = compiler.number("end") {
        let steps = libm::floor((end - start) / step + 1e-9);
        if (0.0..MAX_ROWS as f64).contains(&steps) {
            compiler.length = compiler.length.max(Some(steps as u32 + 1));
        } else {
            compiler.bad_option("end", "a number that \"step\" reaches from \"start\" within 2000000 values");
        }
    }
    let noise = compiler.size("standardDeviation").unwrap_or(0.0);
    let outliers = compiler.share("outlierProbability").unwrap_or(0.0);
    let multiplier = compiler.number("outlierMultiplier").unwrap_or(3.0);
    let number = move |draw: &mut Draw| {
        let x = start + step * draw.index as f64;
        let values = terms.iter().map(|term| term.value(draw).as_f64().unwrap_or(f64::NAN));
        let (sin, cos) = if (4..7).contains(&function) { sin_cos(b * x + c) } else { (0.0, 1.0) };
        let exact = match function {
            0 => a * x + b,
            1 => a * x * x + b * x + c,
            2 => a * libm::log(x) / libm::log(c) + b,
            3 => a * libm::pow(b, x) + c,
            4 => a * sin,
            5 => a * cos,
            6 => a * sin / cos,
            7 => values.sum(),
            _ => values.product(),
        };
        let noisy = exact + noise * draw.random.normal();
        if draw.random.chance(outliers) { noisy * multiplier } else { noisy }
    };
    finish(compiler, 3, Box::new(number))
}

/// The series under `of`. They share the outer `start` and `step`, and are rounded only once combined.
fn terms(compiler: &mut Compiler) -> Vec<Maker> {
    let mut terms = Vec::new();
    for (index, term) in compiler.list("of").into_iter().enumerate() {
        let mut entry = term.as_object().cloned().unwrap_or_default();
        let is_series =
            term.as_object().is_some() && term.at("kind").as_str().is_none_or(|kind| kind == "series");
        let shared = ["start", "step"].map(|option| (option, compiler.options.at(option).clone()));
        for (option, value) in
            shared.into_iter().chain([("kind", "series".into()), ("precision", Value::Int(15))])
        {
            if is_series && entry.at(option).is_null() {
                entry.set(option, value);
            }
        }
        let entry = if is_series { entry.into() } else { term };
        terms.push(compiler.within(&format!(".of[{index}]"), &mut |compiler| match entry {
            Value::Int(_) | Value::Float(_) => Maker::fixed(entry.clone()),
            _ => compiler.entry(&entry),
        }));
    }
    terms
}
