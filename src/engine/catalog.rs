//! What a stored database remembers of the source that it was built from.

use super::Blueprint;
use crate::schema::{Column, Table};
use crate::value::{Object, Text, Value, parse_json};

/// The version of the stored format. A change to it needs a migration from every released one.
pub const FORMAT_VERSION: i64 = 1;

#[derive(Clone, Debug, Default)]
pub struct Catalog {
    pub fingerprint: Text,
    /// Tables that the schema no longer has are here too, hidden.
    pub tables: Vec<Entry>,
    pub singles_fingerprint: Text,
    pub hidden_singles: Object,
}

/// A table, a column, or a key of an object.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub name: Text,
    pub renamed_from: Option<Text>,
    pub hidden: bool,
    /// A column's type; a table's seed fingerprint.
    pub kind: Text,
    pub format: Option<Text>,
    /// A hidden table's next auto-increment key.
    pub next_key: i64,
    /// Empty for a data file's table.
    pub columns: Vec<Entry>,
}

pub(super) fn fingerprint_text(fingerprint: u64) -> Text {
    (fingerprint as i64).to_string().into()
}

impl Blueprint {
    pub fn fingerprint_text(&self) -> Text {
        fingerprint_text(self.fingerprint)
    }

    pub fn catalog(&self) -> Catalog {
        let entry = |table: &Table| Entry {
            name: table.name.clone(),
            renamed_from: table.renamed_from.clone(),
            kind: fingerprint_text(
                table.seed_fingerprint ^ if table.grows() { self.seed_fingerprint } else { 0 },
            ),
            columns: table.columns.iter().filter(|_| !table.open).map(Entry::of_column).collect(),
            ..Entry::default()
        };
        Catalog {
            fingerprint: self.fingerprint_text(),
            tables: self.schema.tables.iter().map(entry).collect(),
            singles_fingerprint: fingerprint_text(Value::Object(self.singles.clone()).fingerprint(0)),
            hidden_singles: Object::default(),
        }
    }
}

impl Catalog {
    pub fn to_value(&self) -> Value {
        Value::object([
            ("fingerprint", self.fingerprint.clone().into()),
            ("tables", self.tables.iter().map(Entry::to_value).collect()),
            ("singlesFingerprint", self.singles_fingerprint.clone().into()),
            ("hiddenSingles", Value::Object(self.hidden_singles.clone()).to_json().into()),
        ])
    }

    pub fn from_value(stored: &Value) -> Catalog {
        Catalog {
            fingerprint: stored.at("fingerprint").to_text(),
            tables: stored.at("tables").items().iter().map(Entry::from_value).collect(),
            singles_fingerprint: stored.at("singlesFingerprint").to_text(),
            hidden_singles: parse_json(&stored.at("hiddenSingles").to_text())
                .ok()
                .and_then(Value::into_object)
                .unwrap_or_default(),
        }
    }
}

impl Entry {
    fn of_column(column: &Column) -> Entry {
        Entry {
            name: column.name.clone(),
            renamed_from: column.renamed_from.clone(),
            hidden: false,
            next_key: 0,
            kind: column.ty.name().into(),
            format: column.format.clone(),
            columns: column.keys.iter().chain(column.items.as_deref()).map(Entry::of_column).collect(),
        }
    }

    fn to_value(&self) -> Value {
        Value::object([
            ("name", self.name.clone().into()),
            ("renamedFrom", self.renamed_from.clone().into()),
            ("hidden", self.hidden.into()),
            ("nextKey", self.next_key.into()),
            ("kind", self.kind.clone().into()),
            ("format", self.format.clone().into()),
            ("columns", self.columns.iter().map(Entry::to_value).collect()),
        ])
    }

    fn from_value(stored: &Value) -> Entry {
        Entry {
            name: stored.at("name").to_text(),
            renamed_from: stored.at("renamedFrom").as_str().map(Text::from),
            hidden: stored.at("hidden").as_bool() == Some(true),
            next_key: stored.at("nextKey").as_i64().unwrap_or(0),
            kind: stored.at("kind").to_text(),
            format: stored.at("format").as_str().map(Text::from),
            columns: stored.at("columns").items().iter().map(Entry::from_value).collect(),
        }
    }

    /// For each of `new`, the one of `old` whose values it takes. A rename applies only while nothing stored has
    /// the new name, so it never overwrites anything; and it can be walked back.
    pub(super) fn pair<'a>(new: &[Entry], old: &'a [Entry]) -> Vec<Option<&'a Entry>> {
        let is_stored = |entry: &Entry| old.iter().any(|other| other.name == entry.name);
        type Rule<'r> = &'r dyn Fn(&Entry, &Entry) -> bool;
        let rules: [Rule; 3] = [
            &|entry, other| entry.renamed_from.as_ref() == Some(&other.name) && !is_stored(entry),
            &|entry, other| entry.name == other.name,
            &|entry, other| other.renamed_from.as_ref() == Some(&entry.name),
        ];
        let mut found = vec![None; new.len()];
        let mut free: Vec<&Entry> = old.iter().collect();
        for rule in rules {
            for (entry, pair) in new.iter().zip(&mut found).filter(|(_, pair)| pair.is_none()) {
                *pair = free.iter().position(|other| rule(entry, other)).map(|at| free.remove(at));
            }
        }
        found
    }

    /// Adds to `new`, at every depth, the entries of `old` that it has no use for, as hidden.
    pub(super) fn keep_dropped(new: &mut Vec<Entry>, old: &[Entry]) {
        let pairs = Entry::pair(new, old);
        for (entry, before) in new.iter_mut().zip(&pairs) {
            if let Some(before) = before {
                Entry::keep_dropped(&mut entry.columns, &before.columns);
            }
        }
        let dropped = old.iter().filter(|entry| pairs.iter().flatten().all(|taken| taken.name != entry.name));
        new.extend(dropped.map(|entry| Entry { hidden: true, ..entry.clone() }));
    }
}
