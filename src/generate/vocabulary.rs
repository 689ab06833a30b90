//! The built-in word lists.
//!
//! A line of a list file is `names = choice|choice|…`; indented lines continue it. The first name is the
//! generator's, and the others are column names that mean the same. `product.name` applies where the
//! topic is `product`, and a leading `_` keeps a name for guessing and for other lines. `@number` and the
//! like set the class of the lines below. After the names:
//!
//! - `*`: chosen once for a row, so that its columns agree. `*14`: within one of 14 equal blocks, the
//!   same in every such list. `**`: and not again until the other choices have had their turn.
//! - `~` and `~~`: the `Style` is `Code` or `Handle`.
//! - `>other`: what to use where the column is too short.
//!
//! With `a;b = 1;x|2|3;y`, the lists `a` and `b` are fields of one record, and a field that is left out
//! repeats the one before. `phrase` describes what a choice may hold.

use std::sync::OnceLock;

use super::random::mix;
use crate::schema::Type;

const FILES: [&str; 5] = [
    include_str!("words/people.txt"),
    include_str!("words/places.txt"),
    include_str!("words/things.txt"),
    include_str!("words/prose.txt"),
    include_str!("words/measures.txt"),
];

/// What a generator gives.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Class {
    #[default]
    Any,
    Text,
    Number,
    Date,
    Boolean,
    Json,
    /// Not a generator: the table names that have one topic.
    Topic,
}

impl Class {
    pub fn of(ty: Type) -> Class {
        match ty {
            Type::String | Type::Uuid => Class::Text,
            Type::Boolean => Class::Boolean,
            _ if ty.is_numeric() => Class::Number,
            _ if ty.is_temporal() => Class::Date,
            _ => Class::Json,
        }
    }

    pub fn suits(self, ty: Type) -> bool {
        match (self, ty) {
            (Class::Any, _) | (_, Type::Json) => true,
            (_, Type::String) => self != Class::Json,
            (Class::Date, _) if ty.is_numeric() => true,
            _ => self == Class::of(ty),
        }
    }
}

/// How text is told apart from a repeat of itself, and made longer.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    #[default]
    Words,
    /// Holds no spaces.
    Code,
    /// Holds no spaces, and takes a number instead of being drawn again: an email stays its owner's.
    Handle,
}

#[derive(Default)]
pub struct List {
    /// The first name of each field.
    pub fields: Vec<&'static str>,
    pub class: Class,
    /// 0 where each use chooses afresh.
    pub blocks: usize,
    pub is_dealt: bool,
    pub style: Style,
    pub shorter: &'static str,
    pub body: &'static str,
}

impl List {
    pub fn records(&self) -> Vec<Vec<&'static str>> {
        let mut records: Vec<Vec<&str>> = Vec::new();
        for record in self.body.split(['|', '\n']).map(str::trim_ascii).filter(|record| !record.is_empty()) {
            let mut fields: Vec<&str> = record.splitn(self.fields.len(), [';', '\n']).collect();
            fields.extend(records.last().and_then(|last| last.get(fields.len()..)).unwrap_or_default());
            records.push(fields);
        }
        records
    }
}

/// One field of a list.
#[derive(Clone, Copy)]
pub struct Word {
    pub list: &'static List,
    pub field: usize,
}

impl Word {
    pub fn name(self) -> &'static str {
        self.list.fields[self.field]
    }

    pub fn shares_list(self, other: Word) -> bool {
        std::ptr::eq(self.list, other.list)
    }

    pub fn is(self, other: Word) -> bool {
        self.shares_list(other) && self.field == other.field
    }
}

#[derive(Default)]
pub struct Vocabulary {
    lists: Vec<List>,
    /// Each name's hash, list and field.
    names: Vec<(u64, u16, u16)>,
}

/// Hashes a name without its letter case and separators.
pub fn name_hash(name: &str) -> u64 {
    let letters = name.bytes().filter(|byte| !matches!(byte, b'_' | b'-' | b' '));
    letters.fold(0, |hash, byte| mix(hash, byte.to_ascii_lowercase().into()))
}

pub fn built_in() -> &'static Vocabulary {
    static VOCABULARY: OnceLock<Vocabulary> = OnceLock::new();
    VOCABULARY.get_or_init(|| {
        let mut vocabulary = Vocabulary::default();
        FILES.iter().for_each(|file| vocabulary.read(file));
        vocabulary
    })
}

impl Vocabulary {
    fn read(&mut self, mut file: &'static str) {
        let mut class = Class::Text;
        while let Some(end) = file
            .as_bytes()
            .windows(2)
            .position(|pair| pair[0] == b'\n' && pair[1] != b' ')
            .or(Some(file.len().saturating_sub(1)).filter(|end| *end > 0))
        {
            let line = file[..end].trim_ascii();
            file = &file[end + 1..];
            match line {
                "@number" => class = Class::Number,
                "@date" => class = Class::Date,
                "@boolean" => class = Class::Boolean,
                "@json" => class = Class::Json,
                "@topic" => class = Class::Topic,
                _ => line.split_once('=').into_iter().for_each(|(head, body)| self.add(head, body, class)),
            }
        }
    }

    fn add(&mut self, head: &'static str, body: &'static str, class: Class) {
        let mut list = List { class, body: body.trim_ascii(), ..List::default() };
        for (field, names) in head.split([';', '=']).enumerate() {
            for name in names.split([' ', '\n']).filter(|name| !name.is_empty()) {
                match name.as_bytes()[0] {
                    b'*' => (list.blocks, list.is_dealt) = (name[1..].parse().unwrap_or(1), name == "**"),
                    b'~' => list.style = if name == "~" { Style::Code } else { Style::Handle },
                    b'>' => list.shorter = &name[1..],
                    _ => {
                        self.names.push((name_hash(name), self.lists.len() as u16, field as u16));
                        if list.fields.len() == field {
                            list.fields.push(name);
                        }
                    }
                }
            }
        }
        self.lists.push(list);
    }

    /// The topic's own list of that name and class, else the general one.
    pub fn find(&'static self, topic: &str, name: &str, class: Class) -> Option<Word> {
        let in_topic = name_hash(&[topic, ".", name].concat());
        [in_topic, name_hash(name)].into_iter().find_map(|hash| {
            let named = self.names.iter().filter(|known| known.0 == hash);
            named.map(|known| Word { list: &self.lists[usize::from(known.1)], field: known.2.into() }).find(
                |word| word.list.class == class || class == Class::Any && word.list.class != Class::Topic,
            )
        })
    }

    pub fn names(&'static self) -> impl Iterator<Item = &'static str> {
        let generators = self.lists.iter().filter(|list| list.class != Class::Topic);
        generators.flat_map(|list| &list.fields).copied().filter(|name| !name.contains(['_', '.']))
    }
}
