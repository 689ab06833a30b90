//! Numbers in a range, and how they are rounded and written.

use std::f64::consts::PI;

use crate::generate::cell::is_whole;
use crate::generate::compiler::Compiler;
use crate::generate::maker::Maker;
use crate::schema::Column;
use crate::value::{MAX_SAFE_INTEGER, Value};

const SAFE: f64 = MAX_SAFE_INTEGER as f64;

pub fn power_of_ten(exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |power, _| power * 10.0)
}

/// Rounds to the precision that `scale` stands for: 100 keeps two decimals.
pub fn rounded(number: f64, scale: f64) -> f64 {
    if (number * scale).abs() < SAFE { libm::round(number * scale) / scale } else { number }
}

/// The range to draw from. The `usual` one gives way to the column's limits and to those `asked` for.
pub fn fit(usual: (f64, f64), asked: [Option<f64>; 2], column: Option<&Column>) -> (f64, f64) {
    let span = usual.1 - usual.0;
    let limits = column.map_or([None; 2], |column| [column.min, column.max]);
    let (floor, ceiling) = (limits[0].unwrap_or(f64::MIN), limits[1].unwrap_or(f64::MAX));
    // Limits of about the usual size are the range, as for a rating from 1 to 10. Far wider ones are only guards.
    let (mut min, mut max) = if ceiling - floor <= span * 4.0 {
        (floor, ceiling)
    } else {
        (usual.0.max(floor), usual.1.min(ceiling))
    };
    if min >= max && floor >= usual.1 {
        max = ceiling.min(floor + span.max(floor.abs().min(1e9) * 8.0));
    } else if min >= max && ceiling <= usual.0 {
        min = floor.max(if ceiling > 0.0 && ceiling < span * 100.0 { 0.0 } else { ceiling - span });
    }
    match asked {
        [Some(low), Some(high)] => (low.max(floor).min(high), high.min(ceiling).max(low)),
        [Some(low), None] => (low.max(floor), if max > low { max } else { ceiling.min(low + span).max(low) }),
        [None, Some(high)] => {
            (if min < high { min } else { floor.max(high - span).min(high) }, high.min(ceiling))
        }
        [None, None] => (min, max),
    }
}

fn range(compiler: &mut Compiler, usual: (f64, f64)) -> (f64, f64) {
    let own = [compiler.number("min"), compiler.number("max")];
    compiler.check_ends(own);
    let column = compiler.target.filter(|column| column.ty.is_numeric());
    if compiler.in_list {
        fit((own[0].unwrap_or(usual.0), own[1].unwrap_or(usual.1)), compiler.asked, column)
    } else {
        fit(usual, own, column)
    }
}

/// The scale of the option `precision`.
pub fn scale(compiler: &mut Compiler, usual: usize) -> f64 {
    let precision = compiler.number_in("precision", 0.0, 15.0, "a count of decimals from 0 to 15");
    if compiler.target.is_some_and(is_whole) {
        1.0
    } else {
        power_of_ten(precision.map_or(usual, |digits| digits as usize))
    }
}

pub fn multiple(compiler: &mut Compiler) -> Option<f64> {
    compiler.number_in("round", 1e-9, f64::MAX, "a number above 0")
}

pub fn uniform(compiler: &mut Compiler, whole: bool) -> Maker {
    let (min, max) = range(compiler, if whole { (1.0, 1000.0) } else { (0.0, 100.0) });
    let is_fine = max - min < 0.1 && max > min;
    let scale = scale(
        compiler,
        if whole {
            0
        } else if is_fine {
            9
        } else {
            2
        },
    );
    let (multiple, skew) = (multiple(compiler), compiler.count("skew").unwrap_or(0).min(9));
    let in_list = compiler.in_list;
    let steps = |step: f64| {
        (libm::ceil(min / step - 1e-9).clamp(-SAFE, SAFE), libm::floor(max / step + 1e-9).clamp(-SAFE, SAFE))
    };
    let multiple = multiple.filter(|step| !in_list || steps(*step).0 < steps(*step).1);
    let step = multiple.unwrap_or(1.0 / scale);
    let (low, high) = steps(step);
    if low > high && !in_list {
        return compiler
            .refuse("No number of this precision lies in the range.", "Widen the range, or round less.");
    }
    let scale = if multiple.is_some() { 1e9 } else { scale };
    let maker = Maker::new(move |draw| {
        let mut steps = draw.random.below((high - low + 1.0) as u64) as f64;
        if !draw.random.is_counting() {
            (0..skew).for_each(|_| steps = libm::round(steps * draw.random.unit()));
        }
        Some(Value::number(rounded((low + steps) * step, scale)))
    });
    formatted(compiler, maker)
}

/// A price as shops write it: more often low than high, and ending in .99 or the like.
pub fn price(compiler: &mut Compiler) -> Maker {
    let (min, max) = range(compiler, (0.0, 0.0));
    let whole = compiler.target.is_some_and(is_whole);
    Maker::new(move |draw| {
        let share = draw.random.unit();
        let plain = min + (max - min) * share * (0.3 + 0.7 * share);
        let step = if plain > 60.0 { 5.0 } else { 1.0 };
        let short_by = if whole { 0.0 } else { [0.01, 0.01, 0.01, 0.05, 0.5, 0.0][draw.random.position(6)] };
        let charmed = libm::ceil(plain / step) * step - short_by;
        Some(Value::number(rounded(if (min..=max).contains(&charmed) { charmed } else { plain }, 100.0)))
    })
}

/// Counts through whole steps from `start` up to `max`, and then down to `min`.
pub fn steps(start: f64, min: Option<f64>, max: Option<f64>) -> impl Fn(u64) -> f64 {
    let max = max.map_or(SAFE, libm::floor);
    let start = min.map_or(start.min(max), libm::ceil);
    move |count| if start + count as f64 > max { max - count as f64 } else { start + count as f64 }
}

pub fn step_count(min: Option<f64>, max: Option<f64>) -> u64 {
    min.zip(max).map_or(1 << 40, |(min, max)| (libm::floor(max) - libm::ceil(min) + 1.0) as u64)
}

/// Every number that the column allows, to two decimals.
pub fn every(column: &Column) -> Maker {
    let scale = if is_whole(column) || column.primary_key { 1.0 } else { 100.0 };
    let [min, max] = [column.min, column.max].map(|limit| limit.map(|limit| limit * scale));
    let (count, nth) = (step_count(min, max), steps(1.0, min, max));
    Maker::new(move |draw| Some(Value::number(nth(draw.random.below(count)) / scale)))
}

pub fn any_fraction(column: &Column) -> Maker {
    let (min, max) = fit((0.0, 1e6), [None; 2], Some(column));
    Maker::new(move |draw| Some(Value::number(min + (max - min) * draw.random.unit())))
}

/// Applies the option `format`, such as `$0,0.00`, `000` or `0.0%`.
pub fn formatted(compiler: &mut Compiler, maker: Maker) -> Maker {
    let Some(format) = compiler.text("format", false) else { return maker };
    let (Some(start), Some(last)) =
        (format.bytes().position(|byte| byte == b'0'), format.bytes().rposition(|byte| byte == b'0'))
    else {
        compiler.bad_option("format", "a number pattern such as \"$0,0.00\"");
        return maker;
    };
    let (whole, fraction) = format[start..=last].split_once('.').unwrap_or((&format[start..=last], ""));
    let (is_grouped, decimals) = (whole.contains(','), fraction.len().min(15));
    let width = if is_grouped { 1 } else { whole.len() } + decimals;
    let scale = power_of_ten(decimals) * if format.ends_with('%') { 100.0 } else { 1.0 };
    Maker::new(move |draw| {
        let value = maker.value(draw);
        let Some(scaled) =
            value.as_f64().map(|number| libm::round(number * scale)).filter(|scaled| scaled.abs() < 9e18)
        else {
            return Some(value);
        };
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(scaled.abs() as i64).as_bytes();
        draw.text.push_str(if scaled < 0.0 { "-" } else { "" });
        draw.text.push_str(&format[..start]);
        for later in (0..digits.len().max(width)).rev() {
            draw.text.push(digits.len().checked_sub(later + 1).map_or('0', |at| digits[at].into()));
            if later == decimals && decimals > 0 {
                draw.text.push('.');
            } else if is_grouped && later > decimals && (later - decimals) % 3 == 0 {
                draw.text.push(',');
            }
        }
        draw.text.push_str(&format[last + 1..]);
        None
    })
}

/// `[latitude, longitude]` within `distance` kilometres of a point.
pub fn nearby(compiler: &mut Compiler) -> Maker {
    const EARTH_RADIUS: f64 = 6371.0;
    let latitude =
        compiler.number_in("latitude", -90.0, 90.0, "a number from -90 to 90").unwrap_or(0.0).to_radians();
    let longitude =
        compiler.number_in("longitude", -180.0, 180.0, "a number from -180 to 180").unwrap_or(0.0);
    let reach = (compiler.size("distance").unwrap_or(10.0) / EARTH_RADIUS).min(PI);
    Maker::new(move |draw| {
        let (sin_arc, cos_arc) = sin_cos(reach * libm::sqrt(draw.random.unit()));
        let (east, north) = sin_cos(draw.random.unit() * 2.0 * PI);
        let (sin_from, cos_from) = sin_cos(latitude);
        let (x, y) = (cos_from * cos_arc - sin_from * sin_arc * north, sin_arc * east);
        let z = sin_from * cos_arc + cos_from * sin_arc * north;
        let moved = longitude + libm::atan2(y, x).to_degrees();
        let point = [
            libm::atan2(z, libm::sqrt(x * x + y * y)).to_degrees(),
            moved - 360.0 * libm::round(moved / 360.0),
        ];
        Some(point.into_iter().map(|degrees| Value::number(rounded(degrees, 1e6))).collect())
    })
}

/// By Taylor's series. `libm`'s reduction of huge angles alone would add several kilobytes to the worker.
pub fn sin_cos(angle: f64) -> (f64, f64) {
    let angle = angle - 2.0 * PI * libm::round(angle / (2.0 * PI));
    let (mut sin, mut cos, mut term) = (0.0, 0.0, 1.0);
    for power in (1..32).step_by(2).map(f64::from) {
        cos += term;
        term *= angle / power;
        sin += term;
        term *= -angle / (power + 1.0);
    }
    (sin, cos)
}
