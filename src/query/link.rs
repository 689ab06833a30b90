//! From a name such as `author` or `comments` to the related rows.

use super::conventions;
use super::path::has_field;
use crate::schema::naming::is_plural_of;
use crate::schema::{Relation, Schema};
use crate::store::{Slot, Store};
use crate::value::{Object, Text, Value};

/// From a field of one row to the rows of `table` that hold its value in `to`.
#[derive(Clone, Debug)]
pub struct Hop {
    pub from: Text,
    pub table: usize,
    pub to: Text,
}

#[derive(Clone, Debug)]
pub enum Link {
    Parent(Hop),
    /// A data file's array of ids, such as `tagIds`.
    Parents(Hop),
    Children(Hop),
    /// To a join table, and on from it.
    Through(Hop, Hop),
}

/// Which way to go where a name could mean either, as in a table that points to itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefer {
    Parent,
    Children,
}

impl Link {
    pub fn resolve(store: &Store, table: usize, name: &str, prefer: Prefer) -> Option<Link> {
        if store.schema.tables[table].open {
            conventions::resolve(store, table, name, prefer)
        } else {
            declared(&store.schema, table, name, prefer)
        }
    }

    /// The names that a message can suggest.
    pub fn names(store: &Store, table: usize) -> Vec<&str> {
        let tables = store.schema.table_names().into_iter();
        let related = tables.filter(|name| Link::resolve(store, table, name, Prefer::Children).is_some());
        store.schema.tables[table]
            .relations
            .iter()
            .map(|relation| relation.name.as_str())
            .chain(related)
            .collect()
    }

    /// The table at the far end.
    pub fn table(&self) -> usize {
        let (Link::Parent(last) | Link::Parents(last) | Link::Children(last) | Link::Through(_, last)) = self;
        last.table
    }

    /// Whether this is only the link that a data file's first child would have.
    pub fn is_guess(&self, store: &Store) -> bool {
        matches!(self, Link::Children(hop) if !has_field(store, hop.table, &hop.to))
    }

    pub fn is_many(&self) -> bool {
        !matches!(self, Link::Parent(_))
    }

    pub fn follow(&self, store: &Store, row: &Object) -> Vec<Slot> {
        match self {
            Link::Parent(hop) | Link::Parents(hop) | Link::Children(hop) => hop.follow(store, row),
            Link::Through(near, far) => {
                let joins =
                    near.follow(store, row).into_iter().filter_map(|slot| store.tables[near.table].row(slot));
                let mut slots: Vec<Slot> = joins.flat_map(|join| far.follow(store, join)).collect();
                slots.sort_unstable();
                slots.dedup();
                slots
            }
        }
    }
}

impl Hop {
    pub fn follow(&self, store: &Store, row: &Object) -> Vec<Slot> {
        let find = |value: &Value| store.tables[self.table].find_by(&self.to, value);
        match row.at(&self.from) {
            Value::Array(ids) if store.schema.tables[self.table].open => ids.iter().flat_map(find).collect(),
            value => find(value),
        }
    }

    fn up(relation: &Relation) -> Hop {
        Hop { from: relation.column.clone(), table: relation.parent, to: relation.parent_column.clone() }
    }

    fn down(child: usize, relation: &Relation) -> Hop {
        Hop { from: relation.parent_column.clone(), table: child, to: relation.column.clone() }
    }
}

fn declared(schema: &Schema, index: usize, name: &str, prefer: Prefer) -> Option<Link> {
    let table = &schema.tables[index];
    let parent = |matches: &dyn Fn(&Relation) -> bool| {
        table
            .relations
            .iter()
            .find(|relation| matches(relation))
            .map(|relation| Link::Parent(Hop::up(relation)))
    };
    let parent_by_table = || parent(&|relation| is_plural_of(&schema.tables[relation.parent].name, name));
    let children = || {
        let named = |(child, _): &(usize, &Relation)| {
            schema.tables[*child].name == name || *child == index && name == "children"
        };
        // Of `author_id` and `user_id`, the one named after this table is meant; else the first.
        let best =
            schema.references_to(index).filter(named).min_by_key(|to| !is_plural_of(&table.name, &to.1.name));
        best.map(|(child, relation)| Link::Children(Hop::down(child, relation)))
    };
    let through = || {
        let sides = |(join, near): (usize, &Relation)| {
            let pair = schema.tables[join]
                .join()
                .filter(|pair| pair.iter().any(|side| side.column == near.column))?;
            let far = pair.into_iter().find(|side| side.column != near.column)?;
            (schema.tables[far.parent].name == name || is_plural_of(name, &far.name))
                .then(|| Link::Through(Hop::down(join, near), Hop::up(far)))
        };
        schema.references_to(index).find_map(sides)
    };
    parent(&|relation| relation.name == name)
        .or_else(|| (prefer == Prefer::Parent).then(parent_by_table).flatten())
        .or_else(children)
        .or_else(through)
        .or_else(parent_by_table)
}
