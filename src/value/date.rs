//! Dates as milliseconds since 1970 in UTC, and the spellings that people write them in.

use super::date_format;
use super::date_spelling::parse_spelling;

pub const DAY: i64 = 86_400_000;

/// A moment's calendar fields, in UTC.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Civil {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    /// Milliseconds since midnight.
    pub time: i64,
}

impl Civil {
    // Both conversions count from 1 March, which puts the leap day at the end of the year.
    pub fn from_millis(millis: i64) -> Civil {
        let days = millis.div_euclid(DAY) + 719_468;
        let (era, of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
        let year = (of_era - of_era / 1460 + of_era / 36_524 - of_era / 146_096) / 365;
        let of_year = of_era - (365 * year + year / 4 - year / 100);
        let from_march = (5 * of_year + 2) / 153;
        let month = (from_march + 2) % 12 + 1;
        let day = of_year - (153 * from_march + 2) / 5 + 1;
        Civil { year: year + era * 400 + i64::from(month <= 2), month, day, time: millis.rem_euclid(DAY) }
    }

    /// `None` for a day that the calendar does not have.
    pub fn to_millis(self) -> Option<i64> {
        if !(1..=12).contains(&self.month) || !(1..=days_in_month(self.year, self.month)).contains(&self.day)
        {
            return None;
        }
        let year = self.year - i64::from(self.month <= 2);
        let (era, of_era) = (year.div_euclid(400), year.rem_euclid(400));
        let of_year = (153 * ((self.month + 9) % 12) + 2) / 5 + self.day - 1;
        let days = era * 146_097 + of_era * 365 + of_era / 4 - of_era / 100 + of_year - 719_468;
        Some(days * DAY + self.time)
    }
}

pub fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateError {
    Unreadable,
    /// The month-first reading, and the day-first one.
    Ambiguous(i64, i64),
}

/// Reads a date in ISO 8601, in `format`, or in another spelling that has only one reading.
pub fn parse(text: &str, format: Option<&str>) -> Result<i64, DateError> {
    match parse_iso(text).or_else(|| date_format::read(text, format?)) {
        Some(millis) => Ok(millis),
        None => parse_spelling(text),
    }
}

/// Reads `2024-03-05`, alone or with a time and a zone.
pub fn parse_iso(text: &str) -> Option<i64> {
    let bytes = text.as_bytes();
    if bytes.len() < 10 || bytes[4] != b'-' || bytes[7] != b'-' {
        return None;
    }
    let time = match bytes.get(10) {
        None => 0,
        Some(b'T' | b't' | b' ') => parse_time(&text[11..])?,
        Some(_) => return None,
    };
    Civil { year: digits(&bytes[..4])?, month: digits(&bytes[5..7])?, day: digits(&bytes[8..10])?, time }
        .to_millis()
}

fn digits(bytes: &[u8]) -> Option<i64> {
    bytes.iter().try_fold(0, |sum, byte| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0')))
}

/// Takes a number of `least` to `most` digits from the front of `rest`.
pub(super) fn take_number(rest: &mut &str, least: usize, most: usize) -> Option<i64> {
    let length = rest.bytes().take(most).take_while(u8::is_ascii_digit).count();
    let (number, after) = rest.split_at(length);
    *rest = after;
    digits(number.as_bytes()).filter(|_| length >= least)
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    let found = rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
    if found {
        *rest = &rest[prefix.len()..];
    }
    found
}

/// Takes `Z`, `UTC` or `+01:30`, and gives the offset in milliseconds.
pub(super) fn take_zone(rest: &mut &str) -> Option<i64> {
    let _ = take(rest, "Z") || take(rest, "UTC") || take(rest, "GMT");
    let sign = match () {
        () if take(rest, "+") => 1,
        () if take(rest, "-") => -1,
        () => return Some(0),
    };
    let hours = take_number(rest, 2, 2).filter(|hours| *hours < 24)?;
    take(rest, ":");
    Some(sign * (hours * 60 + take_number(rest, 0, 2).filter(|minutes| *minutes < 60)?) * 60_000)
}

/// Reads `14:30`, `14:30:15.250+01:00` or `2:30 PM` as milliseconds since midnight in UTC.
pub fn parse_time(text: &str) -> Option<i64> {
    let rest = &mut { text };
    let mut hours = take_number(rest, 1, 2)?;
    let minutes = take(rest, ":").then(|| take_number(rest, 2, 2))??;
    let seconds = if take(rest, ":") { take_number(rest, 2, 2)? } else { 0 };
    let mut millis = 0;
    if take(rest, ".") || take(rest, ",") {
        let before = rest.len();
        millis = take_number(rest, 1, 3)? * [1, 100, 10, 1][before - rest.len()];
        *rest = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    }
    let mut offset = 0;
    if !matches!(*rest, "" | "Z") {
        *rest = rest.trim_start();
        let afternoon = take(rest, "PM");
        if afternoon || take(rest, "AM") {
            hours = (1..=12).contains(&hours).then_some(hours % 12 + 12 * i64::from(afternoon))?;
        }
        *rest = rest.trim_start();
        offset = take_zone(rest).filter(|_| rest.is_empty())?;
    }
    (hours < 24 && minutes < 60 && seconds <= 60)
        .then_some(((hours * 60 + minutes) * 60 + seconds) * 1000 + millis - offset)
}

/// A Unix time. Below 10^11 it is taken as seconds, which reach the year 5138; above, as milliseconds.
pub fn from_unix(number: f64) -> Option<i64> {
    let millis = if number.abs() < 1e11 { number * 1000.0 } else { number };
    (millis.abs() <= 8.64e15).then_some(millis as i64)
}
