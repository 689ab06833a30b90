//! Rows that someone wrote by hand, in a schema's `data` or in an imported file.

use std::collections::HashSet;

use crate::generate::Settings;
use crate::schema::{Moment, Schema, Table, Violation};
use crate::store::{Record, Store};
use crate::value::{Object, Problem, stable_hash};

/// Past this many, more problems of one table tell nothing new.
const MOST_PROBLEMS: usize = 100;

/// Where a table's list of rows stands in its file.
pub type Place<'a> = &'a dyn Fn(&Table) -> String;

pub fn place_in_schema(table: &Table) -> String {
    format!("{}.data", table.place)
}

fn problem(place: &str, index: usize, violation: Violation) -> Problem {
    Problem::new(
        format!("{place}[{index}].{}", violation.field),
        violation.message,
        "Change the row, or the rule that it breaks.",
    )
}

/// Gives each row its keys, defaults and nulls, and checks it against its columns.
pub fn complete(
    schema: &Schema,
    rows: Vec<Vec<Object>>,
    settings: &Settings,
    place: Place,
    problems: &mut Vec<Problem>,
) -> Vec<Vec<Object>> {
    let each = |(table, rows): (&Table, Vec<Object>)| {
        if table.open { rows } else { complete_table(table, rows, settings, &place(table), problems) }
    };
    schema.tables.iter().zip(rows).map(each).collect()
}

fn complete_table(
    table: &Table,
    mut rows: Vec<Object>,
    settings: &Settings,
    place: &str,
    problems: &mut Vec<Problem>,
) -> Vec<Object> {
    let entropy = stable_hash(stable_hash(0, settings.seed.as_bytes()), table.name.as_bytes());
    let mut moment = Moment::new(settings.now, u128::from(entropy) * 0x9e37_79b9_7f4a_7c15);
    let counter = table.columns.iter().find(|column| column.auto_increment);
    let count_of = |row: &Object| row.at(&counter?.name).as_i64();
    let written: HashSet<i64> = rows.iter().filter_map(count_of).collect();
    let mut next_key = counter.map_or(1, |column| column.first_key());
    let most = problems.len() + MOST_PROBLEMS;
    for (index, slot) in rows.iter_mut().enumerate() {
        while written.contains(&next_key) && next_key < i64::MAX {
            next_key += 1;
        }
        let (row, violations) = table.build_row(std::mem::take(slot), None, next_key, &mut moment);
        next_key = next_key.max(count_of(&row).map_or(0, |key| key.saturating_add(1)));
        problems.extend(
            violations
                .into_iter()
                .take(most - problems.len())
                .map(|violation| problem(place, index, violation)),
        );
        *slot = row;
    }
    rows
}

/// Checks keys and references in the first `count(table)` rows of each table.
pub fn audit(
    store: &Store,
    count: &dyn Fn(usize) -> usize,
    is_complete: &dyn Fn(usize) -> bool,
    place: Place,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (index, table) in store.schema.tables.iter().enumerate().filter(|(_, table)| !table.open) {
        let found = broken_rows(store, index, count(index), is_complete).take(MOST_PROBLEMS);
        problems.extend(
            found.map(|(record, violation)| problem(&place(table), record.position as usize, violation)),
        );
    }
    problems
}

pub fn broken_rows<'a>(
    store: &'a Store,
    table: usize,
    count: usize,
    is_complete: &'a dyn Fn(usize) -> bool,
) -> impl Iterator<Item = (&'a Record, Violation)> {
    store.tables[table].records().zip(0..).take(count).flat_map(move |(record, slot)| {
        let violations =
            store.duplicates(table, slot).into_iter().chain(store.missing_parents(table, slot, is_complete));
        violations.map(move |violation| (record, violation))
    })
}
