//! Dates in a range or in steps.

use super::numbers::{fit, step_count, steps};
use crate::generate::compiler::Compiler;
use crate::generate::maker::Maker;
use crate::schema::{Column, Type};
use crate::value::date::{self, Civil, DAY, days_in_month};
use crate::value::{Value, date_format};

/// The "today" of generated data, 2026-01-01, so that a seed gives the same rows on any day.
pub const ANCHOR: i64 = 20_454 * DAY;
pub const HOUR: i64 = 3_600_000;

/// The years 0 to 9999.
const CALENDAR: (f64, f64) = (-62_167_219_200_000.0, 253_402_300_799_000.0);

/// A length of time. Months vary, so they are counted apart.
#[derive(Clone, Copy)]
struct Span {
    months: f64,
    millis: f64,
}

impl Span {
    /// Reads `15m`, `-2 days` or `1 month`.
    fn parse(text: &str) -> Option<Span> {
        let (count, unit) = text.split_at(text.bytes().position(|byte| byte.is_ascii_alphabetic())?);
        let count = Value::parse_number(&count.replace(' ', ""))
            .map_or(count.is_empty().then_some(1.0), |count| count.as_f64())?;
        let (months, millis) = match unit.strip_suffix('s').unwrap_or(unit) {
            _ if unit == "ms" => (0, 1),
            "" | "sec" | "second" => (0, 1000),
            "m" | "min" | "minute" => (0, 60_000),
            "h" | "hour" => (0, HOUR),
            "d" | "day" => (0, DAY),
            "w" | "week" => (0, 7 * DAY),
            "mo" | "month" => (1, 0),
            "y" | "year" => (12, 0),
            _ => return None,
        };
        Some(Span { months: count * f64::from(months), millis: count * millis as f64 })
    }

    fn after(self, start: i64, times: f64) -> i64 {
        let mut day = Civil::from_millis(start);
        let month =
            (day.year * 12 + day.month - 1 + (self.months * times).clamp(-1e6, 1e6) as i64).clamp(0, 119_999);
        (day.year, day.month) = (month / 12, month % 12 + 1);
        day.day = day.day.min(days_in_month(day.year, day.month));
        (day.to_millis().unwrap_or(start) as f64 + self.millis * times).clamp(CALENDAR.0, CALENDAR.1) as i64
    }
}

/// The type whose spelling and grain a generator of `ty` takes here.
fn own_type(compiler: &Compiler, ty: Type) -> Type {
    compiler.target.map(|column| column.ty).filter(|ty| ty.is_temporal()).unwrap_or(ty)
}

/// A column whose `write_date` spells moments as asked: by the option `format`, else as the target does.
pub fn speller(compiler: &mut Compiler, ty: Type) -> Column {
    let is_numeric = compiler.target.is_some_and(|column| column.ty.is_numeric());
    let format = compiler.text("format", false).or_else(|| compiler.target?.format.clone());
    let format = format.or(is_numeric.then(|| "unix".into())).map(|format| match format.as_str() {
        "ISO" | "iso" => date_format::ISO_MOMENT.into(),
        _ => format,
    });
    Column { ty: own_type(compiler, ty), format, ..Column::default() }
}

fn moment(compiler: &mut Compiler, option: &str, ty: Type) -> Option<i64> {
    let value = Some(compiler.options.at(option)).filter(|value| !value.is_null())?;
    let (text, now) = (value.to_text(), compiler.settings.now);
    let millis = match text.strip_prefix("now") {
        Some("") => Some(now),
        Some(offset) => Span::parse(offset).map(|span| span.after(now, 1.0)),
        None if ty == Type::Time => date::parse_time(&text),
        None => date_format::read(&text, "YYYY").or_else(|| match value.as_f64() {
            Some(unix) => date::from_unix(unix),
            None => date::parse(&text, compiler.target.and_then(|column| column.format.as_deref())).ok(),
        }),
    };
    if millis.is_none() {
        let wanted = if ty == Type::Time {
            "a time such as \"09:30\""
        } else {
            "a date such as \"2024-03-31\" or \"now-30d\""
        };
        compiler.bad_option(option, wanted);
    }
    millis
}

pub fn ends(compiler: &mut Compiler, ty: Type) -> [Option<f64>; 2] {
    ["min", "max"].map(|option| moment(compiler, option, ty).map(|millis| millis as f64))
}

/// The smallest step that a type shows.
pub fn grain(ty: Type) -> i64 {
    if ty == Type::Date { DAY } else { 1000 }
}

pub fn between(compiler: &mut Compiler, ty: Type) -> Maker {
    around(compiler, ty, (ANCHOR - 730 * DAY, ANCHOR - 1000))
}

/// A date in the `usual` range, unless the options or the column have another.
pub fn around(compiler: &mut Compiler, ty: Type, usual: (i64, i64)) -> Maker {
    let ty = own_type(compiler, ty);
    let (own, speller) = (ends(compiler, ty), speller(compiler, ty));
    compiler.check_ends(own);
    let (from, to) = if ty == Type::Time { (8 * HOUR, 18 * HOUR) } else { usual };
    let column = compiler.target.filter(|column| column.ty.is_temporal());
    let (mut min, mut max) =
        fit((from as f64, to as f64), if compiler.in_list { compiler.asked } else { own }, column);
    if ty == Type::Time {
        (min, max) = (min.max(0.0), max.min((DAY - 1) as f64));
    }
    let grain = grain(ty);
    let low = libm::ceil(min.max(CALENDAR.0) / grain as f64) as i64;
    let high = libm::floor(max.min(CALENDAR.1) / grain as f64) as i64;
    Maker::new(move |draw| Some(speller.write_date(draw.random.between(low.min(high), high) * grain)))
}

pub fn stepped(compiler: &mut Compiler) -> Maker {
    let ty = own_type(compiler, Type::DateTime);
    let usual = compiler.target.filter(|column| column.ty.is_temporal()).and_then(|column| column.min);
    let start = moment(compiler, "start", ty).unwrap_or(usual.map_or(ANCHOR - 365 * DAY, |min| min as i64));
    let step = match compiler.options.at("step") {
        Value::Null => Span::parse(if ty == Type::Time { "1h" } else { "1d" }),
        step => {
            step.as_f64().map(|millis| Span { months: 0.0, millis }).or_else(|| Span::parse(step.as_str()?))
        }
    };
    let Some(step) = step else {
        compiler.bad_option("step", "a length of time such as \"15m\", \"1d\" or \"1 month\"");
        return Maker::null();
    };
    let speller = speller(compiler, ty);
    Maker::new(move |draw| Some(speller.write_date(step.after(start, draw.index as f64))))
}

pub fn now(compiler: &mut Compiler) -> Maker {
    Maker::fixed(speller(compiler, Type::DateTime).write_date(compiler.settings.now))
}

/// Applies the option `format` to a built-in list of dates.
pub fn reformatted(compiler: &mut Compiler, maker: Maker) -> Maker {
    if !compiler.has("format") {
        return maker;
    }
    let (reader, speller) = (compiler.shared_target().unwrap_or_default(), speller(compiler, Type::DateTime));
    Maker::new(move |draw| {
        Some(reader.read_date(&maker.value(draw)).ok().map(|millis| speller.write_date(millis)).into())
    })
}

/// Every date that the column allows.
pub fn every(column: &Column) -> Maker {
    let shows_time = column.format.as_deref().is_none_or(|format| format.contains(['H', 'h', 'u']));
    let grain = if shows_time { grain(column.ty) } else { DAY } as f64;
    let day = (column.ty == Type::Time).then_some((0.0, (DAY - 1) as f64)).unzip();
    let [min, max] =
        [column.min.or(day.0), column.max.or(day.1)].map(|limit| limit.map(|limit| limit / grain));
    let (count, nth) = (step_count(min, max), steps((ANCHOR - 730 * DAY) as f64 / grain, min, max));
    let speller = Column { ty: column.ty, format: column.format.clone(), ..Column::default() };
    Maker::new(move |draw| {
        Some(speller.write_date((nth(draw.random.below(count)) * grain).clamp(CALENDAR.0, CALENDAR.1) as i64))
    })
}
