//! Numbers as spreadsheets show them.

use crate::convert::infer::split_currency;
use crate::value::Value;

/// More digits than this would be rounded, so they are a code.
const MOST_WHOLE_DIGITS: usize = 15;

/// Reads `-1,234.5`, `1 234,5 €` or `(12.50)`. `mark` is the decimal mark.
pub fn read(cell: &str, mark: char) -> Option<Value> {
    let bare = split_currency(cell).map_or_else(|| cell.to_string(), |(_, amount)| amount);
    let bare: String = bare.chars().map(narrow).collect();
    let bracketed =
        bare.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inner| inner.contains(mark));
    let negative = bare.strip_prefix(['-', '−']).or(bracketed).or(bare.strip_suffix('-'));
    // `+15551234567` is a phone number.
    let unsigned = negative.or(bare.strip_prefix('+').filter(|rest| rest.len() < 7)).unwrap_or(&bare);
    let (digits, exponent) = unsigned.split_once(['e', 'E']).unzip();
    let (whole, fraction) = digits.unwrap_or(unsigned).split_once(mark).unzip();
    let whole = ungrouped(whole.or(digits).unwrap_or(unsigned), mark)?;
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // `12E45` is a code; a spreadsheet gives the exponent a sign.
    let is_exponent =
        |text: &str| text.strip_prefix(['+', '-']).or(fraction.and(Some(text))).is_some_and(is_digits);
    let is_number = (is_digits(&whole) || whole.is_empty() && fraction.is_some())
        && (whole.len() <= 1 || !whole.starts_with('0'))
        && whole.len() <= MOST_WHOLE_DIGITS
        && fraction.is_none_or(is_digits)
        && exponent.is_none_or(is_exponent);
    let sign = if negative.is_some() { "-" } else { "" };
    let plain = format!("{sign}0{whole}.{}e{}", fraction.unwrap_or("0"), exponent.unwrap_or("0"));
    Value::parse_number(&plain).filter(|_| is_number)
}

/// East Asian keyboards have full-width forms of digits and signs.
fn narrow(letter: char) -> char {
    let is_wide = ('（'..='９').contains(&letter);
    if is_wide { char::from_u32(u32::from(letter) - 0xFEE0).unwrap_or(letter) } else { letter }
}

/// Without its thousands separators, which must be in their places. India groups by two above a thousand.
fn ungrouped(whole: &str, mark: char) -> Option<String> {
    let is_separator = |letter: &char| ",. '’\u{a0}\u{202f}\u{2009}".contains(*letter) && *letter != mark;
    let Some(separator) = whole.chars().find(is_separator) else { return Some(whole.into()) };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    let all_have = |length| middle.iter().all(|group| group.len() == length);
    let is_regular = all_have(3) || separator == ',' && first.len() < 3 && all_have(2);
    ((1..=3).contains(&first.len()) && last.len() == 3 && is_regular).then(|| groups.concat())
}
