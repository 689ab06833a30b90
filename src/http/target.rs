//! What a path names.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::ApiError;
use crate::query::{Link, Prefer};
use crate::store::{Slot, Store};
use crate::value::{Object, Text, Value, did_you_mean, listed};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

pub enum Target {
    Database,
    Single(Text),
    Table(usize),
    Row(usize, Slot),
    /// `/posts/1/comments`: the table and slot of the post, and the way to its comments.
    Related(usize, Slot, Link),
}

pub fn decoded(segment: &str) -> Text {
    percent_decode_str(segment).decode_utf8_lossy().as_ref().into()
}

impl Target {
    pub fn resolve(store: &Store, path: &str) -> Result<Target, ApiError> {
        let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).take(4).collect();
        let name = decoded(segments.first().unwrap_or(&""));
        match (store.schema.table_index(&name), segments.get(1..).unwrap_or_default()) {
            (Some(table), []) => Ok(Target::Table(table)),
            (Some(table), [key]) => Ok(Target::Row(table, row_at(store, table, key)?)),
            (Some(table), [key, related]) => {
                let related = decoded(related);
                let Some(link) = Link::resolve(store, table, &related, Prefer::Children) else {
                    let advice = did_you_mean(&related, &Link::names(store, table));
                    return Err(ApiError::UnknownPath(format!(
                        "{name} has no relation \"{related}\".{advice}"
                    )));
                };
                match (row_at(store, table, key)?, link) {
                    (slot, link) if link.is_many() => Ok(Target::Related(table, slot, link)),
                    (slot, link) => {
                        let parent =
                            store.tables[table].row(slot).and_then(|row| link.follow(store, row).pop());
                        let missing =
                            || ApiError::NoSuchRow(format!("{name} {} has no {related}.", decoded(key)));
                        Ok(Target::Row(link.table(), parent.ok_or_else(missing)?))
                    }
                }
            }
            (None, []) if store.singles.get(&name).is_some() => Ok(Target::Single(name)),
            (None, []) if name == "db" => Ok(Target::Database),
            (None, _) if store.singles.get(&name).is_none() => Err(unknown_table(store, &name)),
            _ => Err(ApiError::UnknownPath(format!("There is no route {}.", Value::from(path).preview()))),
        }
    }

    pub fn allowed(&self) -> &'static str {
        match self {
            Target::Database => "GET, HEAD, OPTIONS",
            Target::Single(_) => "GET, HEAD, POST, PUT, PATCH, OPTIONS",
            Target::Related(..) => "GET, HEAD, POST, PATCH, DELETE, OPTIONS",
            Target::Table(_) | Target::Row(..) => "GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS",
        }
    }

    /// The table of a list, and the rows that a nested route confines it to.
    pub fn list(&self, store: &Store) -> Option<(usize, Option<Vec<Slot>>)> {
        match self {
            Target::Table(table) => Some((*table, None)),
            Target::Related(table, slot, link) => {
                Some((link.table(), Some(link.follow(store, store.tables[*table].row(*slot)?))))
            }
            _ => None,
        }
    }
}

fn unknown_table(store: &Store, name: &str) -> ApiError {
    let mut known = store.schema.table_names();
    known.extend(store.singles.keys().iter().map(Text::as_str));
    let mut advice = did_you_mean(name, &known);
    if advice.is_empty() {
        advice = format!(" The tables are: {}.", listed(&known));
    }
    ApiError::UnknownPath(format!("There is no table {}.{advice}", Value::from(name).preview()))
}

fn row_at(store: &Store, index: usize, segment: &str) -> Result<Slot, ApiError> {
    let table = &store.schema.tables[index];
    let whole = decoded(segment);
    // A comma inside one part of a composite key is escaped; but some clients escape them all.
    let parts: Vec<Text> = match table.key.len() {
        1 => vec![whole.clone()],
        _ if segment.contains(',') => segment.split(',').map(decoded).collect(),
        _ => whole.split(',').map(Text::from).collect(),
    };
    let read = |(name, part): (&Text, &Text)| match table.column(name) {
        Some(column) if !table.open => column.read_text(part),
        _ => Value::Text(part.clone()),
    };
    let key: Vec<Value> = table.key.iter().zip(&parts).map(read).collect();
    let found = (parts.len() == table.key.len())
        .then(|| store.tables[index].find(&table.key, &key.iter().collect::<Vec<_>>()).pop());
    found.flatten().ok_or_else(|| {
        ApiError::NoSuchRow(format!(
            "{} has no row with {} {}.",
            table.name,
            table.key.join(","),
            Value::Text(whole).preview()
        ))
    })
}

/// The path of a row under the base URL.
pub fn path_of(store: &Store, table: usize, row: &Object) -> String {
    let table = &store.schema.tables[table];
    let escaped = |text: &str| utf8_percent_encode(text, ESCAPED).collect::<String>();
    let key: Vec<String> = table.key.iter().map(|name| escaped(&row.at(name).to_text())).collect();
    format!("/{}/{}", escaped(&table.name), key.join(","))
}
