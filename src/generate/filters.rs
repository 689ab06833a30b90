//! What may follow `|` in a placeholder.

use super::compiler::Compiler;
use super::maker::Maker;
use super::template::Call;
use crate::value::text::{base_letter, fold_into};
use crate::value::{Problem, Text, Value};

const NAMES: [&str; 8] = ["upper", "lower", "title", "slug", "handle", "initial", "number", "default"];

pub fn apply(compiler: &mut Compiler, mut call: Call, inner: Maker) -> Maker {
    let name = call.name.as_str().unwrap_or_default();
    let rewrite: fn(&str, &mut String) = match name {
        "upper" | "uppercase" => |text, out| out.extend(text.chars().flat_map(char::to_uppercase)),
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
    Maker::new(move |draw| {
        let start = draw.text.len();
        match inner.emit(draw) {
            Some(Value::Null) => return Some(Value::Null),
            Some(value) => draw.append(&value),
            None => {}
        }
        let text = Text::from(&draw.text[start..]);
        draw.text.truncate(start);
        rewrite(&text, draw.text);
        None
    })
}

fn title(text: &str, out: &mut String) {
    let mut starts_word = true;
    for letter in text.chars() {
        if starts_word {
            out.extend(letter.to_uppercase());
        } else {
            out.push(letter);
        }
        starts_word = letter == ' ';
    }
}

/// Lower-case letters without accents and digits, with `gap` between the words.
fn plain(text: &str, gap: &str, out: &mut String) {
    let (start, mut is_apart) = (out.len(), false);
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
