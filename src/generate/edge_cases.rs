//! Values that strain a UI. One that the column does not accept is passed over.

use super::cell::is_whole;
use super::random::Random;
use super::vocabulary::Class;
use crate::schema::{Column, Type};
use crate::value::date::DAY;
use crate::value::{MAX_SAFE_INTEGER, Object, Value};

const TEXTS: [&str; 12] = [
    "山田 花子 東京都",
    "Анастасия Щербакова",
    "प्रिया शर्मा",
    "ภาษาไทยไม่มีช่องว่าง",
    "مرحبا بالعالم 123",
    "שלום עולם (abc)",
    "🎉 👩‍👩‍👧 🇧🇷 👍🏽",
    "<b>bold</b> &amp; <img src=x>",
    "O'Neil \"quoted\", \\ % _ ${x}",
    "  spaces around  ",
    "two\nlines\tand a tab",
    "Z\u{335}a\u{301}\u{328}lgo Ærø ß İ",
];

/// How long the longest text is where the column has no limit, and at most.
const LONG_TEXT: u32 = 300;
const LONGEST_TEXT: u32 = 10_000;

pub fn make(column: &Column, random: &mut Random) -> Value {
    let choice = random.position(8);
    if choice == 7 && !column.not_null {
        return Value::Null;
    }
    let limit = [column.min, column.max].get(choice % 4).copied().flatten();
    match Class::of(column.ty) {
        Class::Text => text(column, choice, random).into(),
        Class::Number if is_whole(column) && limit.is_some() => {
            Value::number(limit.map_or(0.0, if choice.is_multiple_of(4) { libm::ceil } else { libm::floor }))
        }
        Class::Number => {
            let far = MAX_SAFE_INTEGER as f64;
            Value::number(
                limit.unwrap_or([-far, far, 0.0, -1.0, 0.000_001, 2_147_483_648.0, 0.1 + 0.2, 0.0][choice]),
            )
        }
        Class::Date => {
            // 1900, the end of 2099, 1970, a leap day, and the end of a year.
            let days = [-25_567 * DAY, 47_482 * DAY - 1000, 0, 19_782 * DAY, 20_089 * DAY - 1000];
            column.write_date(limit.map_or(days[choice % days.len()], |limit| limit as i64))
        }
        Class::Boolean => Value::Bool(choice.is_multiple_of(2)),
        _ if column.ty == Type::Array => Value::Array(Vec::new()),
        _ => Object::default().into(),
    }
}

fn text(column: &Column, choice: usize, random: &mut Random) -> String {
    let least = column.min_length.unwrap_or(0);
    let most = column.max_length.unwrap_or(LONG_TEXT).min(LONGEST_TEXT).max(least);
    let (unit, length) = match choice {
        0 => ("i", least),
        1 => ("W", most),
        2 => ("A long text that wraps. ", most),
        _ => {
            let unit = TEXTS[random.position(TEXTS.len())];
            (unit, (unit.chars().count() as u32).clamp(least, most))
        }
    };
    unit.chars().cycle().take(length as usize).collect()
}
