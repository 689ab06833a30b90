use std::cell::Cell;
use std::error::Error;
use std::rc::Rc;

use js_sys::{Function, Promise};
use rexie::{ObjectStore, Rexie, TransactionMode};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::failure::Failure;
use super::transaction::{NOTES, Transaction};
use crate::value::Problem;

/// An upgrade waits for ever on a connection that does not close.
const OPEN_TIME_LIMIT_MS: u32 = 10_000;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &Function, ms: u32) -> JsValue;

    #[wasm_bindgen(js_name = clearTimeout)]
    fn clear_timeout(timer: &JsValue);
}

/// An open database that has a store for every table.
pub struct Connection {
    database: Option<Rexie>,
    stores: Vec<String>,
}

impl Drop for Connection {
    fn drop(&mut self) {
        // Left open, it would block every later upgrade.
        self.database.take().into_iter().for_each(Rexie::close);
    }
}

impl Connection {
    pub async fn open(name: &str, tables: &[&str]) -> Result<Connection, Failure> {
        let mut wanted: Vec<String> = tables.iter().chain([&NOTES]).map(|store| store.to_string()).collect();
        // Another tab may upgrade in between, to a version without this one's stores.
        for _ in 0..8 {
            let current = Connection::open_version(name, None, &wanted).await?;
            if !current.stores.iter().any(|store| store == NOTES) {
                let message = format!(
                    "This site already has an IndexedDB database \"{name}\" that tablemock did not create. It was not changed."
                );
                return Err(
                    vec![Problem::new("database", message, "Choose another \"database\" name.")].into()
                );
            }
            if wanted.iter().all(|store| current.stores.contains(store)) {
                return Ok(current);
            }
            // rexie deletes each store that a new version does not list.
            wanted.extend(current.stores.iter().cloned());
            let version = current.database.as_ref().map(Rexie::version).transpose()?.unwrap_or(1);
            drop(current);
            match Connection::open_version(name, Some(version + 1), &wanted).await {
                Ok(_) | Err(Failure::Unavailable) => {}
                Err(failure) => return Err(failure),
            }
        }
        Err(Failure::Storage("the database could not be upgraded".into()))
    }

    async fn open_version(
        name: &str,
        version: Option<u32>,
        stores: &[String],
    ) -> Result<Connection, Failure> {
        let mut builder = stores
            .iter()
            .fold(Rexie::builder(name), |builder, store| builder.add_object_store(ObjectStore::new(store)));
        if let Some(version) = version {
            builder = builder.version(version);
        }
        let mut builder = Some(builder);
        let outcome = Rc::new(Cell::new(None));
        // A task of its own, so that a request which outlives the time limit still closes its connection.
        let settled = Promise::new(&mut |settle, _| {
            let (builder, outcome) = (builder.take(), outcome.clone());
            spawn_local(async move {
                let timer = set_timeout(&settle, OPEN_TIME_LIMIT_MS);
                if let Some(builder) = builder {
                    let opened = builder.build().await;
                    outcome.set(Some(opened.map(|database| Connection {
                        stores: database.store_names(),
                        database: Some(database),
                    })));
                }
                clear_timeout(&timer);
                let _ = settle.call0(&JsValue::NULL);
            });
        });
        let _ = JsFuture::from(settled).await;
        match outcome.take() {
            Some(opened) => opened.map_err(|error| match Failure::from(error) {
                Failure::Full => Failure::Full,
                _ => Failure::Unavailable,
            }),
            None => Err(Failure::Storage(format!(
                "\"{name}\" is held open by another tab or by the developer tools; close them"
            ))),
        }
    }

    /// The browser closes a connection without a word when site data is cleared. Asking for no stores fails
    /// either way, and at once; the kind of error tells which.
    pub fn is_open(&self) -> bool {
        let refusal = self
            .database
            .as_ref()
            .and_then(|database| database.transaction::<&str>(&[], TransactionMode::ReadOnly).err());
        refusal
            .as_ref()
            .and_then(Error::source)
            .is_some_and(|reason| !reason.to_string().contains("InvalidStateError"))
    }

    /// A transaction over every store, so that it shuts out all other writers.
    pub fn begin(&self) -> Option<Transaction> {
        let inner = self.database.as_ref()?.transaction(&self.stores, TransactionMode::ReadWrite).ok()?;
        Some(Transaction::new(inner))
    }
}
