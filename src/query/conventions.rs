//! A data file declares no relationships: field names such as `postId` stand for them. They are read from
//! the rows at each request, since any field may be written later.

use super::link::{Hop, Link, Prefer};
use crate::schema::naming::{is_plural_of, singular, without_id_suffix};
use crate::store::Store;
use crate::value::Text;

/// Names that stand for a user where no table has the name itself.
const ROLES: [&str; 10] = [
    "author",
    "editor",
    "owner",
    "creator",
    "assignee",
    "reviewer",
    "sender",
    "recipient",
    "manager",
    "createdBy",
];

/// A field that points to another table.
struct Reference<'a> {
    field: &'a Text,
    stem: &'a str,
    is_list: bool,
    parent: usize,
}

fn id_of(store: &Store, table: usize) -> Text {
    store.schema.tables[table].key[0].clone()
}

fn references(store: &Store, table: usize) -> impl Iterator<Item = Reference<'_>> {
    let stem_of = |field| match &store.schema.foreign_key_suffix {
        Some(suffix) => str::strip_suffix(field, suffix.as_str()).or_else(|| without_id_suffix(field)),
        None => without_id_suffix(field),
    };
    let others =
        store.tables[table].fields().iter().filter(move |field| **field != store.schema.tables[table].key[0]);
    others.filter_map(move |field| {
        let one = stem_of(field);
        let stem = one.or_else(|| stem_of(field.strip_suffix('s')?))?;
        Some(Reference { field, stem, is_list: one.is_none(), parent: parent_named(store, table, stem)? })
    })
}

fn parent_named(store: &Store, child: usize, stem: &str) -> Option<usize> {
    let named = |one: &str| store.schema.tables.iter().position(|table| is_plural_of(&table.name, one));
    let is_role = || ROLES.iter().any(|role| is_plural_of(role, stem));
    named(stem)
        .or_else(|| (stem == "parent").then_some(child))
        .or_else(|| is_role().then(|| named("user").or_else(|| named("person"))).flatten())
}

impl Reference<'_> {
    fn up(&self, store: &Store) -> Hop {
        Hop { from: self.field.clone(), table: self.parent, to: id_of(store, self.parent) }
    }

    fn down(&self, store: &Store, child: usize) -> Hop {
        Hop { from: id_of(store, self.parent), table: child, to: self.field.clone() }
    }
}

/// Each field of a table that holds one id, with the table that it points to.
pub fn parents_by_convention(store: &Store, table: usize) -> Vec<(&Text, usize)> {
    references(store, table).filter(|found| !found.is_list).map(|found| (found.field, found.parent)).collect()
}

pub fn resolve(store: &Store, table: usize, name: &str, prefer: Prefer) -> Option<Link> {
    let other = store.schema.table_index(name).or((name == "children").then_some(table));
    let parent = |matches: &dyn Fn(&Reference) -> bool| {
        let found = references(store, table).find(matches)?;
        Some(if found.is_list { Link::Parents(found.up(store)) } else { Link::Parent(found.up(store)) })
    };
    let parent_by_table = || parent(&|found| is_plural_of(&store.schema.tables[found.parent].name, name));
    parent(&|found| found.stem == name || found.is_list && is_plural_of(name, found.stem))
        .or_else(|| (prefer == Prefer::Parent).then(parent_by_table).flatten())
        .or_else(|| children(store, table, other?))
        .or_else(|| through(store, table, other?))
        .or_else(parent_by_table)
        .or_else(|| Some(guess(store, table, store.schema.table_index(name)?)))
}

fn children(store: &Store, table: usize, child: usize) -> Option<Link> {
    let pointing = references(store, child).filter(|found| found.parent == table);
    let best = pointing
        .min_by_key(|found| (found.is_list, !is_plural_of(&store.schema.tables[table].name, found.stem)))?;
    Some(Link::Children(best.down(store, child)))
}

fn through(store: &Store, table: usize, other: usize) -> Option<Link> {
    (0..store.tables.len()).filter(|join| *join != table && *join != other).find_map(|join| {
        let near = references(store, join).find(|found| found.parent == table)?;
        let far = references(store, join).find(|found| found.parent == other && found.field != near.field)?;
        // Comments point to a post and a user, yet do not join them: a join table has no other field, or
        // is named after both sides.
        (store.tables[join].fields().len() <= 3
            || mentions(store, join, near.stem) && mentions(store, join, far.stem))
        .then(|| Link::Through(near.down(store, join), far.up(store)))
    })
}

/// The link that related rows would have, where no row shows one yet: through an empty table that is named
/// after both sides, or else straight to the children.
fn guess(store: &Store, table: usize, other: usize) -> Link {
    let in_use = || {
        let mut all = (0..store.tables.len()).flat_map(|table| references(store, table));
        all.find(|found| !found.is_list).map(|found| &found.field[found.stem.len()..])
    };
    let suffix = store.schema.foreign_key_suffix.as_deref().or_else(in_use).unwrap_or("Id");
    let stem = |side: usize| singular(&store.schema.tables[side].name);
    let field = |side: usize| Text::from(stem(side) + suffix);
    let down = |to: usize| Hop { from: id_of(store, table), table: to, to: field(table) };
    let joins = |join: &usize| {
        let named_after = |side: usize| *join != side && mentions(store, *join, &stem(side));
        table != other && store.tables[*join].is_empty() && named_after(table) && named_after(other)
    };
    match (0..store.tables.len()).find(joins) {
        Some(join) => {
            Link::Through(down(join), Hop { from: field(other), table: other, to: id_of(store, other) })
        }
        None => Link::Children(down(other)),
    }
}

/// `categor` is in both `category` and `categories`.
fn mentions(store: &Store, table: usize, stem: &str) -> bool {
    store.schema.tables[table]
        .name
        .to_ascii_lowercase()
        .contains(stem.to_ascii_lowercase().trim_end_matches('y'))
}
