//! What may follow `|` in a placeholder.

use super::compiler::Compiler;
use super::maker::Maker;
use super::template::Call;
use crate::value::text::{base_letter, fold_into, fold_letter};
use crate::value::{Problem, Value};

const NAMES: [&str; 8] = ["upper", "lower", "title", "slug", "handle", "initial", "number", "default"];

pub fn apply(compiler: &mut Compiler, mut call: Call, inner: Maker) -> Maker {
    let name = call.name.as_str().unwrap_or_default();
    let rewrite: fn(&str, &mut String) = match name {
        "upper" | "uppercase" => |text, out| out.extend(text.chars().map(capital)),
        "lower" | "lowercase" => fold_into,
        "title" => title,
        "slug" => |text, out| plain(text, "-", out),
        "handle" => |text, out| plain(text, "", out),
        "initial" => |text, out| out.extend(text.chars().next()),
        "number" => {
            return Maker::new(move |draw| {
                Value::parse_number(inner.value(draw).to_text().trim_ascii()).or(Some(Value::Null))
            });
        }
        "default" => {
            let Some(fallback) = call.arguments.pop().filter(|_| call.arguments.is_empty()) else {
                return compiler.refuse("\"default\" takes one value.", "Write it as: default 'some text'.");
            };
            return Maker::new(move |draw| {
                Some(inner.value(draw)).filter(|value| !value.is_null()).or_else(|| Some(fallback.clone()))
            });
        }
        _ => return compiler.report(Problem::unknown(&compiler.place, "filter", name, &NAMES)),
    };
    let scratch = std::cell::Cell::new(String::new());
    Maker::new(move |draw| {
        let start = draw.text.len();
        match inner.emit(draw) {
            Some(Value::Null) => return Some(Value::Null),
            Some(value) => draw.append(&value),
            None => {}
        }
        let mut text = scratch.take();
        text.clear();
        text.push_str(&draw.text[start..]);
        draw.text.truncate(start);
        rewrite(&text, draw.text);
        scratch.set(text);
        None
    })
}

/// Finds the capital by its distance in the Latin, Greek, Cyrillic and Armenian blocks, which spares the
/// worker a second table of letter cases.
fn capital(letter: char) -> char {
    let mut nearby = [32, 1, 80, 48, 37, 38, 63, 64, 31]
        .into_iter()
        .filter_map(|distance| char::from_u32((letter as u32).checked_sub(distance)?));
    let is_small = fold_letter(letter) == letter || letter == 'ς';
    nearby
        .find(|other| is_small && fold_letter(*other) == fold_letter(letter) && fold_letter(*other) != *other)
        .unwrap_or(letter)
}

fn title(text: &str, out: &mut String) {
    let mut starts_word = true;
    for letter in text.chars() {
        out.push(if starts_word { capital(letter) } else { letter });
        starts_word = letter == ' ';
    }
}

/// Lower-case letters without accents and digits, with `gap` between the words.
fn plain(text: &str, gap: &str, out: &mut String) {
    let (start, mut is_apart) = (out.len(), false);
    if gap.is_empty() && text.is_ascii() {
        // Every email takes this path three times.
        for byte in text.bytes().filter(u8::is_ascii_alphanumeric) {
            out.push(char::from((byte | 0x20) & 0x7f));
        }
        return;
    }
    for letter in text.chars() {
        let letter = if letter.is_ascii() { letter.to_ascii_lowercase() } else { base_letter(letter) };
        // Letters of other scripts are kept; symbols and emoji are not.
        if letter.is_ascii_alphanumeric() || matches!(letter, '\u{180}'..'\u{2000}' | '\u{3040}'..'\u{D7B0}')
        {
            if std::mem::take(&mut is_apart) && out.len() > start {
                out.push_str(gap);
            }
            out.push(letter);
        } else {
            is_apart |= !matches!(letter, '\'' | '’');
        }
    }
}
