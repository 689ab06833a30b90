//! The generators that are code and take options. The others are lists, in `words/`.

pub mod choice;
pub mod custom;
pub mod dates;
pub mod nested;
pub mod numbers;
mod pictures;
mod series;
pub mod text;
mod timeline;

use super::compiler::Compiler;
use super::maker::Maker;
use super::vocabulary::{Class, name_hash};
use crate::schema::Type;

pub struct Kind {
    /// The name, then others that it answers to. A leading `_` keeps it for the built-in lists.
    names: &'static str,
    /// In the order of a placeholder's arguments.
    pub options: &'static str,
    pub class: Class,
    pub compile: fn(&mut Compiler) -> Maker,
}

const fn kind(
    names: &'static str,
    options: &'static str,
    class: Class,
    compile: fn(&mut Compiler) -> Maker,
) -> Kind {
    Kind { names, options, class, compile }
}

static KINDS: [Kind; 33] = [
    kind("oneOf", "values weights", Class::Any, choice::one_of),
    kind("cycle", "values", Class::Any, choice::cycle),
    kind("shuffle", "values", Class::Json, choice::shuffle),
    kind("constant", "value", Class::Any, choice::constant),
    kind("boolean bool", "probability", Class::Boolean, choice::boolean),
    kind("integer int", "min max format round skew", Class::Number, |compiler| {
        numbers::uniform(compiler, true)
    }),
    kind("float number uniform", "min max format round precision skew", Class::Number, |compiler| {
        numbers::uniform(compiler, false)
    }),
    kind("_charm", "min max", Class::Number, numbers::price),
    kind("normal", "mean standardDeviation min max precision round format", Class::Number, series::normal),
    kind("poisson", "mean lambda min max format", Class::Number, series::poisson),
    kind("walk randomWalk", "start delta min max precision round format", Class::Number, series::walk),
    kind("series", series::OPTIONS, Class::Number, series::series),
    kind("sequence", "start step format", Class::Any, series::sequence),
    kind("index", "start", Class::Number, series::index),
    kind("date", "min max format", Class::Date, |compiler| dates::between(compiler, Type::Date)),
    kind("dateTime timestamp", "min max format", Class::Date, |compiler| {
        dates::between(compiler, Type::DateTime)
    }),
    kind("time", "min max format", Class::Date, |compiler| dates::between(compiler, Type::Time)),
    kind("now", "format", Class::Date, dates::now),
    kind("_timeline", "step slot", Class::Date, timeline::event),
    kind("_bornOn", "", Class::Date, timeline::birth_date),
    kind("_yearsOld", "", Class::Number, timeline::age),
    kind("template", "template", Class::Any, text::template),
    kind("mask", "mask", Class::Any, text::mask),
    kind("pattern", "pattern", Class::Any, text::pattern),
    kind("string", "length", Class::Text, text::string),
    kind("uuid guid", "", Class::Text, text::uuid),
    kind("lorem", "words", Class::Text, text::lorem),
    kind("paragraphs", "count html", Class::Text, text::paragraphs),
    kind("_rowLabel", "", Class::Text, text::label),
    kind("image", "width height", Class::Text, pictures::image),
    kind("nearby", "latitude longitude distance", Class::Json, numbers::nearby),
    kind("array", "length of", Class::Json, nested::array),
    kind(
        "tree",
        "maxDepth minChildren maxChildren roots expandable expanded childrenKey",
        Class::Any,
        nested::tree,
    ),
];

pub fn find(name: &str) -> Option<&'static Kind> {
    let hash = name_hash(name);
    let could_be = |known: &str| known.len() <= name.len() + 1 && name_hash(known) == hash;
    KINDS.iter().find(|kind| kind.names.split_ascii_whitespace().any(could_be))
}

pub fn names() -> Vec<&'static str> {
    KINDS
        .iter()
        .filter_map(|kind| kind.names.split_ascii_whitespace().next())
        .filter(|name| !name.starts_with('_'))
        .collect()
}
