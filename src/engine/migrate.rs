//! Moves stored rows to a changed source, all or nothing.

use std::rc::Rc;

use super::Blueprint;
use super::carry::{Origin, carry, fill_gaps, has_gap, unhide};
use super::catalog::{Catalog, Entry};
use super::fixed_rows::broken_rows;
use crate::generate::{self, Start};
use crate::schema::{Schema, Table, Violation, repair_ids};
use crate::store::{Record, Store};
use crate::value::{Object, Problem, Text, Value, listed};

/// What was read from storage.
#[derive(Default)]
pub struct Stored {
    /// For each table of the blueprint, the records of the store that [`Blueprint::stored_names`] gave.
    pub records: Vec<Vec<Record>>,
    /// By the stored table's name.
    pub next_keys: Object,
    pub singles: Object,
}

impl Stored {
    /// Opens rows that were stored under this same schema.
    pub fn into_store(mut self, schema: Rc<Schema>) -> Store {
        for (table, records) in schema.tables.iter().zip(&mut self.records).filter(|(table, _)| !table.open) {
            records.iter_mut().for_each(|record| record.row.share_keys(&table.keys));
        }
        let mut store = Store::new(schema, self.records, self.singles);
        for (table, rows) in store.schema.tables.iter().zip(&mut store.tables) {
            rows.next_key = rows.next_key.max(self.next_keys.at(&table.name).as_i64().unwrap_or(0));
        }
        store
    }
}

pub struct Migration {
    pub store: Store,
    pub catalog: Catalog,
    /// What changed, a few words each.
    pub changes: Vec<String>,
    pub warnings: Vec<String>,
}

/// What a stored row has besides its visible values.
#[derive(Default)]
struct Carried {
    hidden: Option<Box<Object>>,
    /// Objects that wait for a generated value for a new, required key.
    with_gaps: Vec<(usize, Value)>,
}

impl Blueprint {
    /// For each table, the stored table whose rows it takes.
    pub fn stored_names(&self, stored: &Catalog) -> Vec<Option<Text>> {
        Entry::pair(&self.catalog().tables, &stored.tables)
            .into_iter()
            .map(|entry| Some(entry?.name.clone()))
            .collect()
    }

    pub fn migrate(mut self, before: &Catalog, stored: Stored) -> Result<Migration, Vec<Problem>> {
        let mut catalog = self.catalog();
        let origins = Entry::pair(&catalog.tables, &before.tables);
        let mut changes = Vec::new();
        describe_changes("", &catalog.tables, &before.tables, &mut changes);
        let mut warnings = Vec::from_iter(unapplied_seeds(&catalog, before, &origins));
        let (mut starts, mut carried) = (Vec::new(), Vec::new());
        for (index, records) in stored.records.into_iter().enumerate() {
            let table = &self.schema.tables[index];
            let (start, extras) = match origins[index] {
                Some(old) => carry_table(
                    table,
                    Origin::plan(&table.columns, &catalog.tables[index].columns, &old.columns),
                    records,
                    self.settings.now,
                    &mut warnings,
                ),
                None => {
                    (Start { rows: std::mem::take(&mut self.rows[index]), grow: table.grows() }, Vec::new())
                }
            };
            starts.push(start);
            carried.push(extras);
        }
        let rows = generate::fill(&self.schema, &self.settings, starts)?;
        let records = self
            .schema
            .tables
            .iter()
            .zip(rows)
            .zip(carried)
            .map(|((table, rows), extras)| rejoin(table, rows, extras));
        let singles = carry_singles(self.singles, stored.singles, before, &mut catalog);
        let mut store = Store::new(self.schema.clone(), records.collect(), singles);
        let next_key = |old: &Entry| stored.next_keys.at(&old.name).as_i64().unwrap_or(old.next_key);
        for (rows, old) in store.tables.iter_mut().zip(&origins) {
            rows.next_key = rows.next_key.max(old.map_or(0, next_key));
        }
        let problems: Vec<Problem> =
            (0..store.tables.len()).flat_map(|table| unfit_rows(&store, table)).collect();
        Entry::keep_dropped(&mut catalog.tables, &before.tables);
        for table in catalog.tables.iter_mut().filter(|table| table.hidden) {
            table.next_key = next_key(table);
        }
        if problems.is_empty() { Ok(Migration { store, catalog, changes, warnings }) } else { Err(problems) }
    }
}

fn carry_table(
    table: &Table,
    origins: Vec<Origin>,
    records: Vec<Record>,
    now: i64,
    warnings: &mut Vec<String>,
) -> (Start, Vec<Carried>) {
    let (mut rows, mut extras) = (Vec::new(), Vec::new());
    let mut shared = table.keys.clone();
    for Record { mut row, hidden, .. } in records {
        hidden.into_iter().for_each(|hidden| unhide(&mut row, *hidden));
        let mut extra = Carried::default();
        if !table.open {
            let (kept, hidden) = carry(&origins, row, false, now);
            row = kept;
            extra.hidden = (!hidden.is_empty()).then(|| Box::new(hidden));
            for (index, column) in
                table.columns.iter().enumerate().filter(|(_, column)| !column.keys.is_empty())
            {
                if has_gap(column, row.at(&column.name)) {
                    extra.with_gaps.extend(row.remove(&column.name).map(|value| (index, value)));
                }
            }
        }
        row.share_keys(&shared);
        shared = row.keys().clone();
        rows.push(row);
        extras.push(extra);
    }
    if table.open {
        repair_ids(table, &mut rows, warnings);
    }
    (Start { rows, grow: false }, extras)
}

fn rejoin(table: &Table, rows: Vec<Object>, extras: Vec<Carried>) -> Vec<Record> {
    let mut records = Record::number(rows);
    for (record, extra) in records.iter_mut().zip(extras) {
        record.hidden = extra.hidden;
        for (index, mut value) in extra.with_gaps {
            let column = &table.columns[index];
            fill_gaps(column, &mut value, record.row.at(&column.name));
            record.row.set(&column.name, value);
        }
    }
    records
}

fn carry_singles(mut singles: Object, mut stored: Object, before: &Catalog, catalog: &mut Catalog) -> Object {
    stored =
        Object::from_entries([before.hidden_singles.clone().into_entries(), stored.into_entries()].concat());
    let names = singles.keys().clone();
    for (name, value) in names.iter().zip(singles.values_mut()) {
        *value = stored.remove(name).unwrap_or_else(|| std::mem::take(value));
    }
    catalog.hidden_singles = stored;
    singles
}

/// One problem for each column that stored rows do not satisfy.
fn unfit_rows(store: &Store, index: usize) -> Vec<Problem> {
    let table = &store.schema.tables[index];
    let mut by_column: Vec<(String, String, Vec<String>)> = Vec::new();
    let mut note = |row: &Object, violation: Violation| {
        let column = violation.field.split('[').next().unwrap_or_default();
        match by_column.iter_mut().find(|known| known.0 == column) {
            Some(known) => known.2.push(table.describe_row(row)),
            None => by_column.push((column.into(), violation.message, vec![table.describe_row(row)])),
        }
    };
    for (_, row) in store.tables[index].iter() {
        let mut violations = Vec::new();
        table
            .columns
            .iter()
            .for_each(|column| column.check(row.at(&column.name), &column.name, &mut violations));
        violations.into_iter().for_each(|violation| note(row, violation));
    }
    broken_rows(store, index, usize::MAX, &|_| true)
        .for_each(|(record, violation)| note(&record.row, violation));
    let problem = |(column, example, rows): (String, String, Vec<String>)| {
        Problem::new(
            format!("{}.{column}", table.name),
            format!("Stored rows do not fit the changed schema ({}). For one: {example}", listed(&rows)),
            "Nothing was changed. Loosen the rule, or go back to the former schema and correct those rows, or start \
             afresh with { reset: true } or a new \"database\" name.",
        )
    };
    by_column.into_iter().map(problem).collect()
}

fn unapplied_seeds(catalog: &Catalog, before: &Catalog, origins: &[Option<&Entry>]) -> Option<String> {
    let changed =
        catalog.tables.iter().zip(origins).filter(|(new, old)| old.is_some_and(|old| old.kind != new.kind));
    let mut names: Vec<&str> = changed.map(|(new, _)| new.name.as_str()).collect();
    names.extend(
        (catalog.singles_fingerprint != before.singles_fingerprint).then_some("the single resources"),
    );
    (!names.is_empty()).then(|| {
        format!(
            "The seed rows of {} changed, but the stored ones were kept, because the database has been written to. \
             To apply them, call api.reset() or pass {{ reset: true }} once.",
            listed(&names)
        )
    })
}

fn describe_changes(prefix: &str, new: &[Entry], old: &[Entry], changes: &mut Vec<String>) {
    let pairs = Entry::pair(new, old);
    for (entry, before) in new.iter().zip(&pairs) {
        let name = format!("{prefix}{}", entry.name);
        let Some(before) = before else {
            changes.push(format!("added {name}"));
            continue;
        };
        if before.hidden {
            changes.push(format!("restored {name}"));
        } else if before.name != entry.name {
            changes.push(format!("renamed {prefix}{} to {name}", before.name));
        } else if before.kind != entry.kind && !prefix.is_empty() {
            changes.push(format!("changed {name} from {} to {}", before.kind, entry.kind));
        }
        describe_changes(&format!("{name}."), &entry.columns, &before.columns, changes);
    }
    let dropped = old
        .iter()
        .filter(|entry| !entry.hidden && pairs.iter().flatten().all(|taken| taken.name != entry.name));
    changes.extend(dropped.map(|entry| format!("hid {prefix}{}", entry.name)));
}
