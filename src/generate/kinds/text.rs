//! Text from templates, masks and patterns, and text of a given length.

use crate::generate::cell::numbered;
use crate::generate::compiler::{Compiler, Sibling};
use crate::generate::maker::Maker;
use crate::generate::pattern;
use crate::generate::vocabulary::Style;
use crate::schema::{Column, Pattern, uuid_from};
use crate::value::Value;

pub const DIGITS: &str = "0123456789";
pub const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const SMALL_LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
const HEX: &str = "0123456789abcdef";

/// One of `letters`, which are ASCII.
pub fn character(letters: &'static str) -> Maker {
    Maker::new(move |draw| {
        draw.text.push(letters.as_bytes()[draw.random.position(letters.len())].into());
        None
    })
}

pub fn template(compiler: &mut Compiler) -> Maker {
    if !compiler.has("template") {
        compiler.bad_option("template", "text such as \"{{firstName}} {{index}}\"");
    }
    let (template, length) = (compiler.options.at("template").clone(), compiler.place.len());
    compiler.place.push_str(".template");
    let maker = compiler.json_template(&template);
    compiler.place.truncate(length);
    maker
}

pub fn mask(compiler: &mut Compiler) -> Maker {
    let mask = compiler.text("mask", true).unwrap_or_default();
    let (mut parts, mut letters) = (vec![Maker::new(|_| None)], mask.chars());
    while let Some(letter) = letters.next() {
        let letter = if letter == '\\' { Err(letters.next().unwrap_or(letter)) } else { Ok(letter) };
        parts.push(match letter {
            Ok('#') => character(DIGITS),
            Ok('U') => character(CAPITALS),
            Ok('L') => character(SMALL_LETTERS),
            Ok('H') => character(HEX),
            Ok(plain) | Err(plain) => Maker::Literal((&*plain.encode_utf8(&mut [0; 4])).into()),
        });
    }
    Maker::join(parts)
}

pub fn pattern(compiler: &mut Compiler) -> Maker {
    let source = compiler.text("pattern", true).unwrap_or_default();
    if Pattern::new(&source).is_err() {
        compiler.bad_option("pattern", "a regular expression without look-around, back-references or \\p{…}");
        return Maker::null();
    }
    pattern::maker(&format!("^(?:{source})$"), compiler.target)
}

/// `count` of `part`, with `gap` between them.
fn several(
    compiler: &mut Compiler,
    (min, max): (i64, i64),
    weight: f64,
    part: Maker,
    gap: &'static str,
) -> Maker {
    compiler.weight += max as f64 * weight;
    Maker::new(move |draw| {
        for at in 0..draw.random.between(min, max) {
            draw.text.push_str(if at > 0 { gap } else { "" });
            part.write(draw);
        }
        None
    })
}

pub fn string(compiler: &mut Compiler) -> Maker {
    let (least, most) = compiler.target.map_or((None, None), |column| (column.min_length, column.max_length));
    let usual = i64::from(least.unwrap_or(0).max(10).min(most.unwrap_or(u32::MAX)));
    let length = compiler.counts("length").unwrap_or((usual, usual));
    several(
        compiler,
        length,
        0.05,
        character("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"),
        "",
    )
}

pub fn uuid(_: &mut Compiler) -> Maker {
    Maker::new(|draw| Some(uuid_from(draw.random.bits(), draw.random.bits()).into()))
}

pub fn lorem(compiler: &mut Compiler) -> Maker {
    let (count, word) = (compiler.counts("words").unwrap_or((25, 25)), compiler.part("latin"));
    let words = several(compiler, count, 0.3, word, " ");
    Maker::new(move |draw| {
        let mut since_stop = 0;
        for word in words.value(draw).as_str().unwrap_or_default().split_ascii_whitespace() {
            let ends = since_stop > 5 && draw.random.chance(0.25);
            draw.text.push_str(if ends {
                ". "
            } else if since_stop > 0 {
                " "
            } else {
                ""
            });
            let start = draw.text.len();
            draw.text.push_str(word);
            if let Some(initial) = draw.text.get_mut(start..=start).filter(|_| ends || since_stop == 0) {
                initial.make_ascii_uppercase();
            }
            since_stop = if ends { 1 } else { since_stop + 1 };
        }
        draw.text.push_str(if since_stop > 0 { "." } else { "" });
        None
    })
}

pub fn paragraphs(compiler: &mut Compiler) -> Maker {
    let (count, paragraph) = (compiler.counts("count").unwrap_or((3, 3)), compiler.part("paragraph"));
    if compiler.flag("html") != Some(true) {
        return several(compiler, count, 12.0, paragraph, "\n\n");
    }
    let tagged = Maker::join(vec![Maker::Literal("<p>".into()), paragraph, Maker::Literal("</p>".into())]);
    several(compiler, count, 12.0, tagged, "")
}

/// What the row is called: its title or name column, else what such a column would hold.
pub fn label(compiler: &mut Compiler) -> Maker {
    let otherwise = compiler.part("name");
    let is_label = |sibling: &Sibling| {
        let name = sibling.column.name.to_ascii_lowercase();
        sibling.column.ty == crate::schema::Type::String
            && (name.ends_with("title") || name.ends_with("name") || name == "label")
    };
    let Some(holder) = compiler.siblings(true).into_iter().find(is_label) else { return otherwise };
    let slot = compiler.read(holder, false);
    Maker::new(move |draw| match draw.field(slot) {
        Value::Text(text) if !draw.loose && !text.is_empty() => Some(text.clone().into()),
        _ => otherwise.emit(draw),
    })
}

/// Lengthens text with more of the same, and shortens it by whole words.
pub fn fitted(maker: Maker, column: &Column, style: Style) -> Maker {
    let least = column.min_length.unwrap_or(0) as usize;
    let most = column.max_length.map_or(usize::MAX, |most| most as usize);
    Maker::new(move |draw| {
        let mut text = String::from(maker.value(draw).to_text().as_str());
        let mut length = text.chars().count();
        // A name or an email takes digits; one that would need very many is left to the next stage.
        while style != Style::Words && length < least.min(200) {
            text = numbered(&text, draw.random.between(1, 9), Style::Code);
            length = text.chars().count();
        }
        while style == Style::Words && length < least {
            (draw.identity, draw.deck, draw.loose) = (draw.random.bits(), draw.random.bits(), true);
            let more = maker.value(draw).to_text();
            length += more.chars().count() + 1;
            text.push(' ');
            text.push_str(&more);
        }
        if let Some((end, _)) = text.char_indices().nth(most) {
            let bytes = &text.as_bytes()[..=end];
            let gap = bytes.iter().rposition(|byte| matches!(byte, b' ' | b'-')).filter(|gap| *gap >= least);
            // Only where the two limits leave no room between words is one cut.
            text.truncate(gap.unwrap_or(if least > 40 { end } else { text.len() }));
        }
        Some(text.into())
    })
}
