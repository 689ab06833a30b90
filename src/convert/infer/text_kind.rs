//! What a text is, by its spelling.

use crate::schema::{Column, Type};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TextKind {
    Uuid,
    ObjectId,
    Email,
    Url,
    Currency,
    Boolean,
    Plain,
}

impl TextKind {
    pub fn of(text: &str) -> TextKind {
        let is_address = |(user, host): (&str, &str)| {
            !user.is_empty() && host.trim_matches('.').contains('.') && !host.contains(['@', '/'])
        };
        let is_amount =
            |(_, amount): (&str, String)| amount.replace([',', '.', ' '], "").parse::<i64>().is_ok();
        if text.len() == 36 && (Column { ty: Type::Uuid, ..Column::default() }).accepts(&text.into()) {
            TextKind::Uuid
        } else if text.len() == 24 && text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            TextKind::ObjectId
        } else if text.starts_with("https://") || text.starts_with("http://") {
            TextKind::Url
        } else if !text.contains(' ') && text.split_once('@').is_some_and(is_address) {
            TextKind::Email
        } else if split_currency(text).is_some_and(is_amount) {
            TextKind::Currency
        } else if TextKind::truth(text).is_some() {
            TextKind::Boolean
        } else {
            TextKind::Plain
        }
    }

    /// The kind that every text has.
    pub fn of_all(texts: &[&str]) -> TextKind {
        let first = texts.first().map_or(TextKind::Plain, |text| TextKind::of(text));
        let is_shared = first != TextKind::Plain && texts.iter().all(|text| TextKind::of(text) == first);
        if is_shared { first } else { TextKind::Plain }
    }

    pub fn truth(text: &str) -> Option<bool> {
        let is = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        is(["true", "yes", "y"]).then_some(true).or(is(["false", "no", "n"]).then_some(false))
    }

    pub fn name(self) -> &'static str {
        ["uuid", "object_id", "email", "url", "currency", "boolean", "string"][self as usize]
    }
}

/// The currency of `-$5.00` or `5,00 €`, and the rest.
pub fn split_currency(text: &str) -> Option<(&str, String)> {
    const WRITTEN: &str = "R$ US$ A$ C$ NZ$ HK$ S$ kr kr. zł Kč Ft lei лв руб Rp RM Rs Fr. USD EUR GBP CHF JPY CAD AUD INR CNY SEK NOK DKK PLN BRL";
    let is_symbol = |letter: char| matches!(letter, '$' | '¢'..='¥' | '֏' | '؋' | '৳' | '฿' | '៛' | '₠'..='⃀' | '﷼' | '円' | '元' | '￥');
    let is_part = |letter: char| letter.is_ascii_digit() || letter.is_whitespace() || "-−()".contains(letter);
    let unit = [
        text.trim_start_matches(is_part).split(is_part).next()?,
        text.trim_end_matches(is_part).rsplit(is_part).next()?,
    ]
    .into_iter()
    .find(|unit| {
        unit.chars().count() == 1 && unit.starts_with(is_symbol)
            || WRITTEN.split(' ').any(|known| known == *unit)
    })?;
    let (before, after) = text.split_once(unit)?;
    let is_number = |part: &str| part.contains(|letter: char| letter.is_ascii_digit());
    (is_number(before) != is_number(after)).then(|| (unit, [before.trim(), after.trim()].concat()))
}
