//! Primary and foreign keys, by their names and values.

use std::collections::HashSet;

use crate::convert::draft::{Draft, ForeignKey};
use crate::schema::naming::{is_plural_of, without_id_suffix};
use crate::schema::{Column, OnDelete, Table, Type, is_usable_id, repair_ids};
use crate::value::text::words;
use crate::value::{Key, Text, Value};

/// Names that stand for a user, or for the row above, where no table has the name itself.
const ROLES: &str = "author editor owner creator assignee reviewer sender recipient manager by";
const ABOVE: &str = "parent manager supervisor";

pub fn find(tables: &mut [Draft], notes: &mut Vec<String>) {
    for table in tables.iter_mut() {
        if let Some(name) = own_id(table) {
            make_key(table, &name, notes);
        }
    }
    for child in 0..tables.len() {
        for column in 0..tables[child].columns.len() {
            link(tables, child, column, notes);
        }
    }
    for table in tables.iter_mut().filter(|table| table.key().is_empty()) {
        let names: Vec<&str> = table.foreign_keys.iter().map(|key| key.column.as_str()).collect();
        let is_filled = table.rows.iter().all(|row| names.iter().all(|name| !row.at(name).is_null()));
        if names.len() == 2 && table.columns.len() == 2 && is_filled && table.is_unique(&names) {
            table.columns.iter_mut().for_each(|column| (column.primary_key, column.not_null) = (true, true));
        } else {
            table.add_key(notes);
        }
    }
}

fn own_id(table: &Draft) -> Option<Text> {
    let rank = |column: &Column| match words(&column.name).concat().as_str() {
        "id" => Some(0),
        _ if without_id_suffix(&column.name).is_some_and(|stem| is_plural_of(&table.name, stem)) => Some(1),
        "uuid" | "guid" => Some(2),
        _ => None,
    };
    let can_be_key = |column: &&Column| {
        let values = table.values(&column.name);
        let usable: Vec<&Value> = values.iter().copied().filter(|value| is_usable_id(value)).collect();
        let distinct = usable.iter().map(|value| value.key()).collect::<HashSet<_>>().len();
        // As in a data file, a few rows with a missing or repeated `id` get a fresh one.
        let least = if rank(column) == Some(0) { values.len() * 2 / 3 } else { values.len() };
        distinct >= least.max(usize::from(!values.is_empty()))
    };
    let named = table.columns.iter().filter(|column| rank(column).is_some());
    named.filter(can_be_key).min_by_key(|column| rank(column)).map(|column| column.name.clone())
}

fn make_key(table: &mut Draft, name: &Text, notes: &mut Vec<String>) {
    repair_ids(
        &Table { name: table.name.clone(), key: vec![name.clone()], ..Table::default() },
        &mut table.rows,
        notes,
    );
    let values = table.values(name);
    let mut key = super::column(name, &values, values.len(), None);
    if values.is_empty()
        || key.ty == Type::Json && values.iter().all(|value| matches!(value.key(), Key::Whole(_)))
    {
        key.ty = Type::Integer;
    } else if key.ty == Type::Json {
        key.ty = Type::String;
    }
    retype(table, name, key.ty, notes);
    let key = Column { primary_key: true, not_null: true, auto_increment: key.ty == Type::Integer, ..key };
    table.column_mut(name).into_iter().for_each(|column| *column = key.clone());
}

/// Makes `7` and `"7"` one type, as a key and the columns that point to it must have.
fn retype(table: &mut Draft, name: &str, ty: Type, notes: &mut Vec<String>) {
    let mut changed = false;
    for value in table.cells_mut(name) {
        *value = match (ty, value.key(), value.as_str()) {
            (Type::Integer, Key::Whole(whole), Some(_)) => Value::Int(whole),
            (Type::String, _, None) => value.to_text().into(),
            _ => continue,
        };
        changed = true;
    }
    if changed {
        notes.push(format!("{}.{name} now has the type {} in every row.", table.name, ty.name()));
    }
}

/// The tables that a column may point to, the likeliest first.
fn parents(tables: &[Draft], child: usize, name: &str) -> Vec<usize> {
    let Some(stem) = without_id_suffix(name).map(words) else { return Vec::new() };
    let named = |one: &str| tables.iter().position(|table| is_plural_of(&table.name, one));
    let mut found: Vec<usize> = (0..stem.len()).filter_map(|start| named(&stem[start..].join("_"))).collect();
    let is_among = |names: &str| stem.last().is_some_and(|last| names.split(' ').any(|known| known == last));
    if found.is_empty() && is_among(ROLES) {
        found.extend(["user", "person", "employee"].into_iter().filter_map(named));
    }
    found.extend(Some(child).filter(|_| is_among(ABOVE)));
    found
}

fn link(tables: &mut [Draft], child: usize, position: usize, notes: &mut Vec<String>) {
    let (table, column) = (&tables[child], &tables[child].columns[position]);
    if column.primary_key || matches!(column.ty, Type::Array | Type::Object | Type::Boolean) {
        return;
    }
    let name = column.name.clone();
    let keyed = |parent: usize| Some((&tables[parent], *tables[parent].key().first()?));
    let candidates: Vec<_> = parents(tables, child, &name).into_iter().filter_map(keyed).collect();
    let orphan = |(parent, key): &(&Draft, &Column)| table.orphan(&name, parent, &key.name);
    let Some((parent, key)) = candidates.iter().find(|candidate| orphan(candidate).is_none()) else {
        notes.extend(candidates.first().and_then(|first| {
            let value = orphan(first)?.preview();
            Some(format!(
                "{}.{name} is not a foreign key: no row of {} has the {} {value}.",
                table.name, first.0.name, first.1.name
            ))
        }));
        return;
    };
    let foreign_key = ForeignKey {
        column: name.clone(),
        table: parent.name.clone(),
        target: key.name.clone(),
        on_delete: OnDelete::Restrict,
    };
    let (ty, format, not_null) = (key.ty, key.format.clone(), column.not_null && parent.name != table.name);
    let table = &mut tables[child];
    retype(table, &name, ty, notes);
    table.columns[position] = Column { name, ty, format, not_null, ..Column::default() };
    table.foreign_keys.push(foreign_key);
}
