//! The spelling that a column of dates follows.

use crate::convert::DateOrder;
use crate::schema::Type;
use crate::value::date::{self, DateError};
use crate::value::date_format;

pub const ORDER_FIX: &str = "Pass --dates day-first or --dates month-first, or write YYYY-MM-DD.";

/// The type and the `format` of texts that are all dates. The error holds the doubt, where they are dates with
/// two readings.
pub fn format_of(texts: &[&str], order: Option<DateOrder>) -> Result<(Type, Option<String>), Option<String>> {
    let all = |test: &dyn Fn(&str) -> bool| !texts.is_empty() && texts.iter().all(|text| test(text));
    let ty = if texts.iter().any(|text| text.contains(':')) { Type::DateTime } else { Type::Date };
    if all(&|text| date::parse_iso(text).is_some()) {
        return Ok((ty, None));
    } else if all(&|text| date::parse_time(text).is_some()) {
        let format = ["HH:mm", "h:mm A", "hh:mmA"]
            .into_iter()
            .find(|format| all(&|text| date_format::read(text, format).is_some()));
        return Ok((Type::Time, format.map(String::from)));
    }
    let fitting = |order| {
        let follows = |format: &String| {
            all(&|text| date_format::read(text, format).or(date::parse_iso(text)).is_some())
        };
        spellings(order).find(follows)
    };
    let format = match (fitting(DateOrder::MonthFirst), fitting(DateOrder::DayFirst), order) {
        (Some(month), Some(day), None) if month != day => match texts.iter().find_map(|text| doubt(text)) {
            Some(doubt) => return Err(Some(doubt)),
            None => Some(month),
        },
        (month, day, Some(DateOrder::DayFirst)) => day.or(month),
        (month, day, _) => month.or(day),
    };
    let has_one_reading = |text: &str| has_day_month_and_year(text) && date::parse(text, None).is_ok();
    if format.is_some() || all(&has_one_reading) { Ok((ty, format)) } else { Err(None) }
}

/// Leaves out `2024-03` and `20240305`, which may as well be codes.
fn has_day_month_and_year(text: &str) -> bool {
    text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|part| !part.is_empty()).count() >= 3
}

fn spellings(order: DateOrder) -> impl Iterator<Item = String> {
    const ONE_READING: [&str; 8] = [
        "DD.MM.YYYY",
        "D.M.YYYY",
        "YYYY/MM/DD",
        "D MMM YYYY",
        "D-MMM-YYYY",
        "D-MMM-YY",
        "MMM D, YYYY",
        "D MMM YY",
    ];
    const TIMES: [&str; 5] = ["", " H:mm", " H:mm:ss", " h:mm A", " h:mm:ss A"];
    let own = match order {
        DateOrder::MonthFirst => ["MM/DD/YYYY", "M/D/YYYY", "MM-DD-YYYY", "M-D-YYYY", "M/D/YY"],
        DateOrder::DayFirst => ["DD/MM/YYYY", "D/M/YYYY", "DD-MM-YYYY", "D-M-YYYY", "D/M/YY"],
    };
    own.into_iter().chain(ONE_READING).flat_map(|day| TIMES.map(|time| [day, time].concat()))
}

/// A date with a year of two digits, such as `9/9/99`, with all four.
fn with_century(text: &str) -> Option<String> {
    let (day, time) =
        text.split_at(text.find(':').and_then(|colon| text[..colon].find(' ')).unwrap_or(text.len()));
    let (start, year) = day.split_at_checked(day.len().checked_sub(2)?)?;
    let separator = start.chars().last().filter(|letter| "/-. ".contains(*letter))?;
    // `1.2.10` is a version.
    let is_date = start.split(separator).all(|part| part.len() != 4) && (separator != '.' || day.len() == 8);
    let year = date::Civil::from_millis(date_format::read(year, "YY").filter(|_| is_date)?).year;
    Some(format!("{start}{year}{time}"))
}

/// Reads a date in any spelling.
pub fn read(text: &str) -> Result<i64, DateError> {
    if !has_day_month_and_year(text) {
        return Err(DateError::Unreadable);
    }
    let parsed = match date::parse(text, None) {
        Err(DateError::Unreadable) => date::parse(&with_century(text).ok_or(DateError::Unreadable)?, None),
        parsed => parsed,
    };
    match parsed {
        // Where dates are written with dots, the day comes first.
        Err(DateError::Ambiguous(_, day_first))
            if text.split(' ').next().is_some_and(|day| day.contains('.')) =>
        {
            Ok(day_first)
        }
        parsed => parsed,
    }
}

/// The order that a date such as `31/01/2024` proves.
pub fn order_of(text: &str) -> Option<DateOrder> {
    let mut parts = text.split(['/', '-', '.', ' ']).map(|part| part.parse::<u8>().ok());
    match (parts.next()??, parts.next()??) {
        (13..=31, ..=12) => Some(DateOrder::DayFirst),
        (..=12, 13..=31) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Both readings of a date that has two.
pub fn doubt(text: &str) -> Option<String> {
    let Err(DateError::Ambiguous(first, second)) = read(text) else { return None };
    let [first, second] = [first, second].map(|day| date_format::write(day, "D MMMM YYYY"));
    Some(format!("\"{text}\" could be {first} or {second}."))
}
