//! Reading and writing the stored format. A transaction commits as soon as it has no request waiting, so
//! nothing here awaits anything else.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::Poll;

use js_sys::{Array, JSON};
use rexie::KeyRange;
use wasm_bindgen::{JsCast, JsValue};

use super::failure::Failure;
use crate::engine::{RecordReader, storage_key, write_record};
use crate::schema::Table;
use crate::store::{Record, close};
use crate::value::{Object, Value, parse_json};

/// The store for tablemock's own notes: `state`, `catalog` and `singles`.
pub const NOTES: &str = "__tablemock";

/// Loading in batches keeps the text of a whole table out of WASM memory, which never shrinks.
const LOAD_BATCH: u32 = 12_000;

type Pending = Pin<Box<dyn Future<Output = rexie::Result<()>>>>;

pub struct Transaction {
    inner: rexie::Transaction,
    /// Requests that have been made, and must outlive their events.
    pending: Vec<Pending>,
    failure: Option<Failure>,
}

/// Keys and records in turn, as JavaScript values.
pub struct Batch(Array);

impl Batch {
    pub fn new(table: &Table, records: &mut dyn Iterator<Item = &Record>) -> Batch {
        let mut json = String::from("[");
        for record in records {
            storage_key(table, &record.row).write(&mut json);
            json.push(',');
            write_record(record, &mut json);
            json.push(',');
        }
        close(&mut json, "]");
        Batch(JSON::parse(&json).map_or_else(|_| Array::new(), JsCast::unchecked_into))
    }
}

async fn poll_once(pending: &mut Pending) -> Poll<rexie::Result<()>> {
    poll_fn(|context| Poll::Ready(pending.as_mut().poll(context))).await
}

fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_json()).unwrap_or_default()
}

fn to_json(value: &JsValue) -> String {
    JSON::stringify(value).ok().and_then(|json| json.as_string()).unwrap_or_default()
}

impl Transaction {
    pub fn new(inner: rexie::Transaction) -> Transaction {
        Transaction { inner, pending: Vec::new(), failure: None }
    }

    pub fn stores(&self) -> Vec<String> {
        self.inner.store_names()
    }

    /// Null where there is no such note.
    pub async fn note(&self, key: &str) -> Result<Value, Failure> {
        let stored = self.inner.store(NOTES)?.get(key.into()).await?;
        let Some(json) = stored.map(|stored| stored.as_string().unwrap_or_else(|| to_json(&stored))) else {
            return Ok(Value::Null);
        };
        parse_json(&json)
            .map_err(|error| Failure::Storage(format!("the note \"{key}\" is damaged ({error})")))
    }

    pub async fn records(&self, table: &str) -> Result<Vec<Record>, Failure> {
        let store = self.inner.store(table)?;
        let mut reader = RecordReader::default();
        let mut after: Option<KeyRange> = None;
        loop {
            let batch: Array = store.get_all(after.clone(), Some(LOAD_BATCH)).await?.iter().collect();
            reader
                .read(&to_json(&batch))
                .map_err(|reason| Failure::Storage(format!("in {table}, {reason}")))?;
            if batch.length() < LOAD_BATCH {
                return Ok(reader.finish());
            }
            let last = store.get_all_keys(after, Some(LOAD_BATCH)).await?.pop().unwrap_or_default();
            after = Some(KeyRange::lower_bound(&last, Some(true)).map_err(rexie::Error::from)?);
        }
    }

    /// Makes a request without waiting for its result.
    async fn start(&mut self, store: &str, request: impl FnOnce(rexie::Store) -> Pending) {
        match self.inner.store(store).map(request) {
            Ok(pending) => self.keep(pending).await,
            Err(error) => self.fail(error),
        }
    }

    async fn keep(&mut self, mut pending: Pending) {
        match poll_once(&mut pending).await {
            Poll::Pending => self.pending.push(pending),
            Poll::Ready(result) => result.unwrap_or_else(|error| self.fail(error)),
        }
    }

    fn fail(&mut self, error: rexie::Error) {
        self.failure.get_or_insert(error.into());
    }

    /// Notes are JSON text, which keeps every number exact.
    pub async fn put_note(&mut self, key: &str, value: &Value) {
        self.put(NOTES, Batch(Array::of2(&key.into(), &value.to_json().into()))).await;
    }

    pub async fn put(&mut self, table: &str, Batch(flat): Batch) {
        let pairs =
            (0..flat.length() / 2).map(move |pair| (flat.get(2 * pair + 1), Some(flat.get(2 * pair))));
        self.start(table, |store| Box::pin(async move { store.put_all(pairs).await })).await;
    }

    pub async fn delete(&mut self, table: &Table, row: &Object) {
        let key = to_js(&storage_key(table, row));
        self.start(&table.name, |store| Box::pin(async move { store.delete(key).await })).await;
    }

    pub async fn clear(&mut self, store: &str) {
        self.start(store, |store| Box::pin(async move { store.clear().await })).await;
    }

    /// Waits for the requests so far, which lets other events run. False once one has failed.
    pub async fn drain(&mut self) -> bool {
        for pending in std::mem::take(&mut self.pending) {
            pending.await.unwrap_or_else(|error| self.fail(error));
        }
        self.failure.is_none()
    }

    pub async fn commit(mut self) -> Result<(), Failure> {
        if self.failure.is_some() {
            // Dropping the transaction would commit the requests that did work.
            self.drain().await;
            let _ = self.inner.abort().await;
            return self.failure.map_or(Ok(()), Err);
        }
        let mut outcome = self.inner.commit().await.map_err(Failure::from);
        for mut pending in self.pending {
            match poll_once(&mut pending).await.map_err(Failure::from) {
                Poll::Ready(Err(Failure::Full)) => outcome = Err(Failure::Full),
                Poll::Ready(_) => {}
                // When site data is cleared during a commit, Chromium sends its requests no event. Should one
                // come after all, its handler must still exist.
                Poll::Pending => std::mem::forget(pending),
            }
        }
        outcome
    }
}
