//! The columns, keys and generators that rows suggest.

mod column;
pub mod dates;
mod generators;
mod guesses;
mod keys;
mod text_kind;

use std::collections::HashMap;

pub use column::{column, fields};
pub use guesses::replace_poor_guesses;
pub use text_kind::{TextKind, split_currency};

use super::DateOrder;
use super::draft::{Draft, free_name};
use crate::schema::{Column, Type};
use crate::value::text::words;
use crate::value::{Object, Value};

/// Completes tables that have only a name and rows. The rows satisfy the result.
pub fn tables(tables: &mut [Draft], order: Option<DateOrder>, notes: &mut Vec<String>) {
    for table in tables.iter_mut() {
        name_blank_field(table, notes);
        // A header without rows has only its names to go by.
        if !table.rows.is_empty() {
            table.columns = columns(&table.rows, order);
        } else if table.columns.is_empty() {
            notes.push(format!("{} has no rows to show its columns; add them to the schema.", table.name));
            table.keeps_rows = true;
        }
        for column in table.columns.iter().filter(|column| column.ty == Type::String) {
            let texts: Vec<&str> = table.values(&column.name).into_iter().filter_map(Value::as_str).collect();
            if let Err(Some(doubt)) = dates::format_of(&texts, order) {
                notes.push(format!(
                    "{}.{} stays text: {doubt} {}",
                    table.name,
                    column.name,
                    dates::ORDER_FIX
                ));
            }
        }
    }
    keys::find(tables, notes);
    tables.iter_mut().filter(|table| !table.keeps_rows).for_each(generators::choose);
}

pub fn columns(rows: &[Object], order: Option<DateOrder>) -> Vec<Column> {
    fields(rows.iter()).iter().map(|(name, values)| column(name, values, rows.len(), order)).collect()
}

fn name_blank_field(table: &mut Draft, notes: &mut Vec<String>) {
    let is_taken = |name: &str| table.rows.iter().any(|row| row.get(name).is_some());
    if is_taken("") {
        let name = free_name("unnamed", is_taken);
        notes.push(format!("{} has a field without a name, which became {name}.", table.name));
        for row in &mut table.rows {
            row.remove("").into_iter().for_each(|value| row.set(&name, value));
        }
    }
}

/// Each different value with how often it occurs, in the order of their first appearance.
pub fn tally<'a>(values: &[&'a Value]) -> Vec<(&'a Value, usize)> {
    let (mut positions, mut counts) = (HashMap::new(), Vec::new());
    for value in values {
        let position = *positions.entry(value.to_json()).or_insert(counts.len());
        if position == counts.len() {
            counts.push((*value, 0));
        }
        counts[position].1 += 1;
    }
    counts
}

/// Whether the last word of a name is among `known`, which spaces separate.
pub fn ends_with_word(name: &str, known: &str) -> bool {
    words(name).last().is_some_and(|last| known.split(' ').any(|word| word == last))
}
