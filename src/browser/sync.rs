//! Keeps memory and IndexedDB the same. Every job starts by comparing revisions inside its transaction, so
//! any number of engines can share a database.

use super::database::Database;
use super::failure::Failure;
use super::transaction::{Batch, Transaction};
use crate::engine::{Blueprint, Catalog, FORMAT_VERSION, Stored};
use crate::store::{Change, Rows, Store};
use crate::value::{Object, Problem, Text, Value};

/// Rows put between two turns of the event loop, during which reads are answered.
const SAVE_BATCH: u32 = 250;

/// What an engine may do with data that was stored under another source.
#[derive(Clone, Copy, PartialEq)]
pub enum Authority {
    /// Nothing: it is outdated.
    Follow,
    /// Seed again or migrate, as `initialize` does.
    Lead,
}

/// What the developer should hear about an opening.
#[derive(Default)]
pub struct Report {
    pub migrated: Option<Vec<String>>,
    pub warnings: Vec<String>,
}

impl Report {
    pub fn to_json(&self) -> String {
        let list =
            |lines: &Vec<String>| lines.iter().map(|line| Value::from(line.as_str())).collect::<Value>();
        Value::object([
            ("migrated", self.migrated.as_ref().map(list).into()),
            ("warnings", list(&self.warnings)),
        ])
        .to_json()
    }
}

/// How a whole store is saved.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    /// Nothing in it would be lost by seeding again.
    Seed,
    Written,
}

impl Database {
    /// Brings memory up to date, and gives a transaction in which it stays so; none without storage.
    /// `seeded` is called if reads can start while a first seed is still being stored.
    pub async fn begin(
        &self,
        authority: Authority,
        report: &mut Report,
        seeded: &dyn Fn(),
    ) -> Result<Option<Transaction>, Failure> {
        let Some(name) = &self.storage else {
            if self.store.borrow().is_none() {
                self.store.replace(Some(self.blueprint()?.seed()?));
            }
            self.readable.set(true);
            return Ok(None);
        };
        loop {
            let transaction = self.transaction(name).await?;
            let state = transaction.note("state").await?;
            if !state.is_null() && *state.at("revision") == *self.revision.borrow() {
                self.readable.set(true);
                return Ok(Some(transaction));
            }
            self.forget();
            if state.is_null() {
                self.seed_first(transaction, seeded).await?;
            } else if let Some(transaction) = self.reconcile(transaction, &state, authority, report).await? {
                self.readable.set(true);
                return Ok(Some(transaction));
            }
        }
    }

    async fn seed_first(&self, transaction: Transaction, seeded: &dyn Fn()) -> Result<(), Failure> {
        let blueprint = self.blueprint()?;
        let catalog = blueprint.catalog();
        self.store.replace(Some(blueprint.seed()?));
        self.readable.set(true);
        seeded();
        // Should this fail, the seed stays readable, and each write tries again.
        self.save_all(transaction, &catalog, Contents::Seed).await?;
        self.hooks.changed("[]");
        Ok(())
    }

    /// Gives the transaction back unless it had to be committed.
    async fn reconcile(
        &self,
        transaction: Transaction,
        state: &Value,
        authority: Authority,
        report: &mut Report,
    ) -> Result<Option<Transaction>, Failure> {
        if state.at("format").as_i64() != Some(FORMAT_VERSION) {
            let message = format!(
                "The stored data has format version {}, from a newer tablemock.",
                state.at("format").preview()
            );
            return Err(vec![Problem::new(
                "database",
                message,
                "Update tablemock, or start afresh with { reset: true }.",
            )]
            .into());
        }
        let before = Catalog::from_value(&transaction.note("catalog").await?);
        let is_same = before.fingerprint == self.fingerprint;
        if !is_same && authority == Authority::Follow {
            return Err(Failure::Outdated);
        }
        if is_same {
            let names: Vec<Option<Text>> =
                self.schema.tables.iter().map(|table| Some(table.name.clone())).collect();
            let stored = read_stored(&transaction, &names, state).await?;
            self.store.replace(Some(stored.into_store(self.schema.clone())));
            self.drop_blueprint();
            self.revision.replace(state.at("revision").clone());
            return Ok(Some(transaction));
        }
        let blueprint = self.blueprint()?;
        if state.at("written").as_bool() == Some(true) {
            let stored = read_stored(&transaction, &blueprint.stored_names(&before), state).await?;
            let migration = blueprint.migrate(&before, stored)?;
            *report = Report { migrated: Some(migration.changes), warnings: migration.warnings };
            self.replace(Some(transaction), migration.store, &migration.catalog, Contents::Written).await?;
        } else {
            self.seed_again(Some(transaction), blueprint, Contents::Seed).await?;
        }
        self.hooks.changed("[]");
        Ok(None)
    }

    pub async fn seed_again(
        &self,
        transaction: Option<Transaction>,
        blueprint: Blueprint,
        contents: Contents,
    ) -> Result<(), Failure> {
        let catalog = blueprint.catalog();
        if transaction.is_some() {
            // Storage has the old rows, so the two sets need not be in memory at once.
            self.forget();
        }
        self.replace(transaction, blueprint.seed()?, &catalog, contents).await
    }

    /// Puts `store` in the place of everything but the catalog's hidden tables.
    pub async fn replace(
        &self,
        transaction: Option<Transaction>,
        store: Store,
        catalog: &Catalog,
        contents: Contents,
    ) -> Result<(), Failure> {
        self.forget();
        self.store.replace(Some(store));
        if let Some(transaction) = transaction {
            self.save_all(transaction, catalog, contents).await.inspect_err(|_| self.forget())?;
        }
        self.readable.set(true);
        Ok(())
    }

    async fn save_all(
        &self,
        mut transaction: Transaction,
        catalog: &Catalog,
        contents: Contents,
    ) -> Result<(), Failure> {
        let ends: Vec<u32> = self.with_store(|store| store.tables.iter().map(Rows::end).collect());
        let starts = ends
            .iter()
            .enumerate()
            .flat_map(|(table, end)| (0..*end).step_by(SAVE_BATCH as usize).map(move |start| (table, start)));
        let mut batches = starts.map(|(table, start)| (table, self.batch(table, start)));
        // Running out of WASM memory halfway would commit half. That only costs a seed a second try, as the
        // state is written last; other rows are converted before anything is cleared.
        let prepared: Vec<_> =
            if contents == Contents::Written { batches.by_ref().collect() } else { Vec::new() };
        for name in transaction.stores() {
            if !catalog.tables.iter().any(|table| table.hidden && table.name == name) {
                transaction.clear(&name).await;
            }
        }
        for (table, batch) in prepared.into_iter().chain(batches) {
            if !transaction.drain().await {
                break;
            }
            transaction.put(&self.schema.tables[table].name, batch).await;
        }
        transaction.put_note("catalog", &catalog.to_value()).await;
        transaction.put_note("singles", &self.with_store(|store| store.singles.clone()).into()).await;
        self.commit(transaction, contents).await
    }

    fn batch(&self, table: usize, start: u32) -> Batch {
        let store = self.store.borrow();
        let mut records =
            (start..start + SAVE_BATCH).filter_map(|slot| store.as_ref()?.tables[table].record(slot));
        Batch::new(&self.schema.tables[table], &mut records)
    }

    pub async fn save_changes(
        &self,
        mut transaction: Transaction,
        changes: &[Change],
    ) -> Result<(), Failure> {
        let puts = |change: &Change| {
            if let Change::Row { table, after: Some(_), .. } = change { Some(*table) } else { None }
        };
        let same_run = |a: &Change, b: &Change| puts(a).is_some() && puts(a) == puts(b);
        let changes: Vec<&Change> =
            changes.iter().filter(|change| !matches!(change, Change::NextKey { .. })).collect();
        let batch = |run: &[&Change]| {
            let mut records = run.iter().filter_map(|change| {
                if let Change::Row { after, .. } = change { after.as_ref() } else { None }
            });
            puts(run[0]).map(|table| Batch::new(&self.schema.tables[table], &mut records))
        };
        let runs: Vec<_> = changes.chunk_by(|a, b| same_run(a, b)).map(|run| (run[0], batch(run))).collect();
        for run in runs {
            match run {
                (Change::Row { table, .. }, Some(batch)) => {
                    transaction.put(&self.schema.tables[*table].name, batch).await
                }
                (Change::Row { table, before: Some(before), .. }, None) => {
                    transaction.delete(&self.schema.tables[*table], &before.row).await
                }
                _ => {
                    transaction
                        .put_note("singles", &self.with_store(|store| store.singles.clone()).into())
                        .await
                }
            }
        }
        self.commit(transaction, Contents::Written).await
    }

    async fn commit(&self, mut transaction: Transaction, contents: Contents) -> Result<(), Failure> {
        // Random, not counted: a database that was deleted and seeded again must not look unchanged.
        let revision = Value::Int((self.moment.borrow_mut().random() >> 11) as i64);
        let next_keys = self.with_store(|store| {
            let tables = store.schema.tables.iter().zip(&store.tables);
            Object::from_entries(
                tables.map(|(table, rows)| (table.name.clone(), rows.next_key.into())).collect(),
            )
        });
        let state = Value::object([
            ("format", FORMAT_VERSION.into()),
            ("revision", revision.clone()),
            ("written", (contents == Contents::Written).into()),
            ("nextKeys", next_keys.into()),
        ]);
        transaction.put_note("state", &state).await;
        transaction.commit().await?;
        self.revision.replace(revision);
        Ok(())
    }

    pub fn with_store<T: Default>(&self, read: impl FnOnce(&Store) -> T) -> T {
        self.store.borrow().as_ref().map(read).unwrap_or_default()
    }
}

async fn read_stored(
    transaction: &Transaction,
    names: &[Option<Text>],
    state: &Value,
) -> Result<Stored, Failure> {
    let mut stored = Stored {
        records: Vec::new(),
        next_keys: state.at("nextKeys").as_object().cloned().unwrap_or_default(),
        singles: transaction.note("singles").await?.into_object().unwrap_or_default(),
    };
    for name in names {
        stored.records.push(if let Some(name) = name {
            transaction.records(name).await?
        } else {
            Vec::new()
        });
    }
    Ok(stored)
}
