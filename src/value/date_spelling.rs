//! The ways to write a date beside `2024-03-05T10:00`.

use super::date::{Civil, DAY, DateError, parse_time, take_number, take_zone};
use super::date_format;

pub fn parse_spelling(text: &str) -> Result<i64, DateError> {
    const ONE_READING: [&str; 7] = [
        "YYYY M D",
        "YYYY MM",
        "MMMM Do YYYY",
        "Do MMMM YYYY",
        "dddd MMMM Do YYYY",
        "dddd Do MMMM YYYY",
        "YYYY MMMM D",
    ];
    const LONGEST: usize = 100;
    if text.len() > LONGEST {
        return Err(DateError::Unreadable);
    }
    if let Some(millis) = rare_iso(text) {
        return Ok(millis);
    }
    // A JavaScript date ends with its zone's name in brackets.
    let text = text.strip_suffix(')').and_then(|rest| rest.split_once(" (")).map_or(text, |parts| parts.0);
    let (day, time) = split_time(text.trim()).ok_or(DateError::Unreadable)?;
    let parts: Vec<&str> = day.split(['-', '/', '.', ',', ' ']).filter(|part| !part.is_empty()).collect();
    let day = parts.join(" ");
    let read = |format: &str| date_format::read(&day, format).map(|midnight| midnight + time);
    match (ONE_READING.into_iter().find_map(read), read("M D YYYY"), read("D M YYYY")) {
        (None, Some(month_first), Some(day_first)) if month_first != day_first => {
            Err(DateError::Ambiguous(month_first, day_first))
        }
        (one, month_first, day_first) => one.or(month_first).or(day_first).ok_or(DateError::Unreadable),
    }
}

fn split_time(text: &str) -> Option<(&str, i64)> {
    let Some(colon) = text.find(':') else { return Some((text, 0)) };
    let day = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some((day.trim_end_matches('T'), parse_time(&text[day.len()..])?))
}

/// The rarer forms of ISO 8601: without separators, by week or day of the year, and with only an hour.
fn rare_iso(text: &str) -> Option<i64> {
    let (day, time) = text.split_once('T').unwrap_or((text, "00"));
    let (compact, rest) = (day.replace('-', ""), &mut { time });
    let after_year = &mut compact.as_str();
    let new_year = Civil { year: take_number(after_year, 4, 4)?, month: 1, day: 1, time: 0 }.to_millis()?;
    let number = |digits: &str, most: i64| {
        take_number(&mut { digits }, digits.len(), 3).filter(|found| (1..=most).contains(found))
    };
    let midnight = match (after_year.strip_prefix('W'), after_year.len()) {
        (Some(week), 4) => {
            // Week 1 is the one with 4 January in it; 1 January 1970 was a Thursday.
            let first_monday = new_year + (3 - (new_year / DAY + 6).rem_euclid(7)) * DAY;
            first_monday + (number(week.get(..2)?, 53)? * 7 + number(week.get(2..)?, 7)? - 8) * DAY
        }
        (_, 3) if day.matches('-').count() < 2 => new_year + (number(after_year, 366)? - 1) * DAY,
        _ => date_format::read(day, "YYYY-MM-DD").or_else(|| date_format::read(day, "YYYYMMDD"))?,
    };
    let mut seconds = take_number(rest, 2, 2)?;
    for _ in 0..2 {
        *rest = rest.strip_prefix(':').unwrap_or(rest);
        seconds = seconds * 60 + take_number(rest, 0, 2).filter(|part| *part < 60)?;
    }
    let fraction = rest
        .strip_prefix(['.', ','])
        .map_or("", |after| &after[..after.bytes().take_while(u8::is_ascii_digit).count()]);
    *rest = &rest[fraction.len() + usize::from(!fraction.is_empty())..];
    let time = seconds * 1000 + take_number(&mut format!("{fraction}000").as_str(), 3, 3)?;
    let offset = take_zone(rest).filter(|_| rest.is_empty() && time <= DAY)?;
    Some(midnight + time - offset)
}
