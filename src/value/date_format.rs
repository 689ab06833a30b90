//! Date patterns such as `DD/MM/YYYY HH:mm`, for writing and for reading.

use super::date::{Civil, DAY, take_number, take_zone};

pub const ISO_DATE: &str = "YYYY-MM-DD";
pub const ISO_TIME: &str = "HH:mm:ss";
pub const ISO_MOMENT: &str = "YYYY-MM-DD[T]HH:mm:ss.SSSZ";

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// Longer tokens come before their prefixes. `yyyy` and `dd` are how date-fns and Angular spell them.
const TOKENS: [&str; 26] = [
    "YYYY", "yyyy", "YY", "yy", "MMMM", "MMM", "MM", "M", "dddd", "ddd", "DD", "dd", "Do", "D", "HH", "H",
    "hh", "h", "mm", "m", "ss", "s", "SSS", "A", "a", "Z",
];

enum Part<'a> {
    Token(&'static str),
    Literal(&'a str),
}

fn parts(mut format: &str) -> impl Iterator<Item = Part<'_>> {
    std::iter::from_fn(move || {
        let first = format.chars().next()?;
        let token =
            || TOKENS.iter().find(|token| token.as_bytes()[0] == first as u8 && format.starts_with(**token));
        let (part, length) =
            if let Some((literal, _)) = format.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                (Part::Literal(literal), literal.len() + 2)
            } else if let Some(token) = first.is_ascii_alphabetic().then(token).flatten() {
                (Part::Token(token), token.len())
            } else {
                (Part::Literal(&format[..first.len_utf8()]), first.len_utf8())
            };
        format = &format[length..];
        Some(part)
    })
}

/// Writes a moment in UTC.
pub fn write(millis: i64, format: &str) -> String {
    let Civil { year, month, day, time } = Civil::from_millis(millis);
    let hours = time / 3_600_000;
    let month_name = MONTHS[month as usize - 1];
    let weekday = WEEKDAYS[(millis.div_euclid(DAY) + 3).rem_euclid(7) as usize];
    let mut out = String::with_capacity(format.len());
    for part in parts(format) {
        match part {
            Part::Literal(literal) => out.push_str(literal),
            Part::Token(token) => match token {
                "YYYY" | "yyyy" => pad(&mut out, year, 4),
                "YY" | "yy" => pad(&mut out, year.rem_euclid(100), 2),
                "MMMM" => out.push_str(month_name),
                "MMM" => out.push_str(&month_name[..3]),
                "MM" | "M" => pad(&mut out, month, token.len()),
                "dddd" => out.push_str(weekday),
                "ddd" => out.push_str(&weekday[..3]),
                "DD" | "dd" | "D" => pad(&mut out, day, token.len()),
                "Do" => {
                    pad(&mut out, day, 1);
                    out.push_str(ordinal_suffix(day));
                }
                "HH" | "H" => pad(&mut out, hours, token.len()),
                "hh" | "h" => pad(&mut out, (hours + 11) % 12 + 1, token.len()),
                "mm" | "m" => pad(&mut out, time / 60_000 % 60, token.len()),
                "ss" | "s" => pad(&mut out, time / 1000 % 60, token.len()),
                "SSS" => pad(&mut out, time % 1000, 3),
                "A" => out.push_str(if hours < 12 { "AM" } else { "PM" }),
                "a" => out.push_str(if hours < 12 { "am" } else { "pm" }),
                _ => out.push('Z'),
            },
        }
    }
    out
}

fn pad(out: &mut String, number: i64, width: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number);
    (digits.len()..width).for_each(|_| out.push('0'));
    out.push_str(digits);
}

fn ordinal_suffix(day: i64) -> &'static str {
    match day {
        1 | 21 | 31 => "st",
        2 | 22 => "nd",
        3 | 23 => "rd",
        _ => "th",
    }
}

/// Reads text that follows `format`. Fields that the format lacks are those of 1970-01-01T00:00Z.
pub fn read(text: &str, format: &str) -> Option<i64> {
    let rest = &mut { text };
    let mut date = Civil { year: 1970, month: 1, day: 1, time: 0 };
    let below = |rest: &mut &str, width: usize, limit: i64| {
        take_number(rest, width, 2).filter(|found| *found < limit)
    };
    for part in parts(format) {
        match part {
            Part::Literal(literal) => *rest = rest.strip_prefix(literal)?,
            Part::Token(token) => match token {
                "YYYY" | "yyyy" => date.year = take_number(rest, 4, 4)?,
                // 69 is 1969 and 68 is 2068, as in POSIX.
                "YY" | "yy" => date.year = (take_number(rest, 2, 2)? + 31) % 100 + 1969,
                "MMMM" | "MMM" => date.month = take_name(rest, &MONTHS)? + 1,
                "MM" | "M" => date.month = take_number(rest, token.len(), 2)?,
                "dddd" | "ddd" => _ = take_name(rest, &WEEKDAYS)?,
                "DD" | "dd" | "D" => date.day = take_number(rest, token.len(), 2)?,
                "Do" => {
                    date.day = take_number(rest, 1, 2)?;
                    *rest = rest.strip_prefix(ordinal_suffix(date.day)).unwrap_or(rest);
                }
                "HH" | "H" => date.time += below(rest, token.len(), 24)? * 3_600_000,
                "hh" | "h" => date.time += below(rest, token.len(), 13)? % 12 * 3_600_000,
                "mm" | "m" => date.time += below(rest, token.len(), 60)? * 60_000,
                "ss" | "s" => date.time += below(rest, token.len(), 60)? * 1000,
                "SSS" => date.time += take_number(rest, 3, 3)?,
                "A" | "a" => date.time += take_name(rest, &["AM", "PM"])? * DAY / 2,
                _ => date.time -= take_zone(rest)?,
            },
        }
    }
    date.to_millis().filter(|_| rest.is_empty())
}

/// Takes a name, whole or cut to three letters or more, and gives its position in `names`.
fn take_name(rest: &mut &str, names: &[&str]) -> Option<i64> {
    let (word, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
    *rest = after;
    let matches = |name: &&str| {
        word.len() >= name.len().min(3)
            && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    names.iter().position(matches).map(|position| position as i64)
}
