//! What a column holds, judged by its name, its table's name and its type.

use super::vocabulary::{Class, Word, built_in, name_hash};
use crate::schema::naming::singular;
use crate::schema::{Column, Type};
use crate::value::text::words;

/// The topic of a table whose name says nothing.
pub const NO_TOPIC: &str = "thing";

/// Topics whose names mark a second party or place in a row, as in `manager_name` and `billing_city`.
const OTHER_PARTY: &str = "other";

#[derive(Clone, Copy, Default)]
pub struct Meaning {
    pub word: Option<Word>,
    pub topic: &'static str,
    /// Columns agree with those of the same role. 0 is the row's own.
    pub role: u64,
}

fn topic_of(word: &str) -> Option<&'static str> {
    let find = |name: &str| built_in().find("", name, Class::Topic);
    find(&singular(word)).or_else(|| find(word)).map(Word::name)
}

/// The topic of the last of `words` that has one.
fn last_topic(words: &[String]) -> Option<&'static str> {
    let pair = words.len().checked_sub(2).and_then(|at| topic_of(&words[at..].concat()));
    pair.or_else(|| words.iter().rev().find_map(|word| topic_of(word)))
}

pub fn is_about(name: &str, topic: &str) -> bool {
    last_topic(&words(name)) == Some(topic)
}

pub fn role_of(name: &str) -> u64 {
    let is_other = |word: &&String| {
        built_in().find(OTHER_PARTY, word, Class::Topic).is_some_and(|found| found.name() == "other.party")
    };
    words(name).iter().find(is_other).map_or(0, |word| name_hash(word))
}

/// What a table or an object with these columns is about.
pub fn topic(name: &str, columns: &[Column], outer: &'static str) -> &'static str {
    let is_personal = |column: &Column| {
        let word = meaning(column, NO_TOPIC, 0).word;
        word.is_some_and(|word| {
            matches!(word.name(), "email" | "firstName" | "age" | "birthDate" | "username")
        })
    };
    let has_price = |column: &Column| column.name.eq_ignore_ascii_case("price");
    match last_topic(&words(name)) {
        Some(topic) => topic,
        None if columns.iter().any(is_personal) => "person",
        None if columns.iter().any(has_price) => "product",
        None => outer,
    }
}

/// Of two columns that would hold the same, such as `author` and `editor`, the one with the longer name is
/// about someone else.
pub fn meanings(columns: &[Column], topic: &'static str, outer_role: u64) -> Vec<Meaning> {
    let alone: Vec<Meaning> = columns.iter().map(|column| meaning(column, topic, outer_role)).collect();
    let mut meanings = alone.clone();
    for (column, own) in columns.iter().zip(&mut meanings) {
        let is_twin = |(other, meaning): (&Column, &Meaning)| {
            let is_same_text =
                own.word.zip(meaning.word).is_some_and(|(a, b)| a.is(b) && a.list.class == Class::Text);
            let is_same_object =
                column.keys.first().zip(other.keys.first()).is_some_and(|(a, b)| a.name == b.name);
            meaning.role == own.role
                && (is_same_text || is_same_object)
                && (other.name.len(), &other.name) < (column.name.len(), &column.name)
        };
        let first = words(&column.name).into_iter().next().unwrap_or_default();
        if columns.iter().zip(&alone).any(is_twin) && !matches!(&*first, "display" | "full" | "user") {
            own.role = name_hash(&first);
        }
    }
    meanings
}

pub fn meaning(column: &Column, topic: &'static str, outer_role: u64) -> Meaning {
    let mut words = words(&column.name);
    let is_known = |name: &String| built_in().find(topic, name, Class::Any).is_some();
    if let Some(last) = words.last_mut().filter(|last| !is_known(last)) {
        last.truncate(last.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    }
    let says_date = words.last().is_some_and(|last| matches!(&**last, "at" | "on" | "date" | "timestamp"))
        || words.first().is_some_and(|first| first == "date");
    let class = match Class::of(column.ty) {
        Class::Text | Class::Number if says_date && column.ty != Type::Uuid => Class::Date,
        class => class,
    };
    let role =
        Some(role_of(&column.name)).filter(|role| *role != 0 && class != Class::Date).unwrap_or(outer_role);
    let find = |topic: &str, name: &str| {
        let other =
            || built_in().find(topic, name, Class::Any).filter(|word| word.list.class.suits(column.ty));
        built_in()
            .find(topic, name, class)
            .or_else(|| other().filter(|_| matches!(class, Class::Text | Class::Json)))
    };
    let kind = column.generate.as_str().or(column.generate.at("kind").as_str());
    if let Some(word) = kind.and_then(|kind| named(kind, topic, class)).filter(|word| word.list.blocks > 0) {
        return Meaning { word: Some(word), topic, role };
    }
    // The longest ending wins, and what stands before it may name the topic: `product_name`.
    for end in (1..=words.len().min(8)).rev() {
        for start in 0..end {
            let topic = last_topic(&words[..start]).unwrap_or(topic);
            let name = words[start..end].concat();
            let word =
                find(topic, &name).or_else(|| find(topic, &singular(&name)).filter(|_| class != Class::Json));
            // A column that is named after a topic holds the name of one: `author`, `project`.
            let of_topic =
                || topic_of(&name).filter(|_| class == Class::Text && end == words.len() && start + 1 == end);
            if word.is_some() {
                return Meaning { word, topic, role };
            } else if let Some(topic) = of_topic() {
                return Meaning { word: find(topic, "name"), topic, role };
            }
        }
    }
    Meaning { word: None, topic, role }
}

/// The list that a generator's name stands for.
pub fn named(name: &str, topic: &str, class: Class) -> Option<Word> {
    built_in().find(topic, name, class).or_else(|| built_in().find(topic, name, Class::Any))
}
