use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use js_sys::Uint8Array;

use super::connection::Connection;
use super::failure::Failure;
use super::hooks::{Hooks, entropy, now};
use super::queue::Job;
use super::transaction::Transaction;
use crate::engine::{Blueprint, Options};
use crate::http::{self, Request, Response};
use crate::schema::{Moment, Schema};
use crate::store::{ChangeSet, Store};
use crate::value::{Text, Value};

/// One source's rows in memory, and their tie to IndexedDB. No borrow is held across an await.
pub struct Database {
    /// Stays in JavaScript's memory until a seed needs it again.
    source: Uint8Array,
    options: Options,
    unused_blueprint: Cell<Option<Blueprint>>,
    pub schema: Rc<Schema>,
    pub fingerprint: Text,
    pub hooks: Hooks,
    /// The name of the IndexedDB database; `None` keeps everything in memory.
    pub storage: Option<String>,
    connection: RefCell<Option<Connection>>,
    pub store: RefCell<Option<Store>>,
    /// The stored revision that `store` equals.
    pub revision: RefCell<Value>,
    /// Whether a read may be answered from `store` as it is.
    pub readable: Cell<bool>,
    pub moment: RefCell<Moment>,
    pub jobs: RefCell<VecDeque<Job>>,
    pub working: Cell<bool>,
}

impl Database {
    pub fn new(
        source: Uint8Array,
        options: Options,
        blueprint: Blueprint,
        hooks: Hooks,
        storage: Option<String>,
    ) -> Database {
        Database {
            schema: blueprint.schema.clone(),
            fingerprint: blueprint.fingerprint_text(),
            unused_blueprint: Cell::new(Some(blueprint)),
            moment: RefCell::new(Moment::new(0, entropy())),
            source,
            options,
            hooks,
            storage,
            connection: RefCell::default(),
            store: RefCell::default(),
            revision: RefCell::default(),
            readable: Cell::default(),
            jobs: RefCell::default(),
            working: Cell::default(),
        }
    }

    pub fn blueprint(&self) -> Result<Blueprint, Failure> {
        Ok(self
            .unused_blueprint
            .take()
            .map_or_else(|| Blueprint::read(&self.source.to_vec(), &self.options, now()), Ok)?)
    }

    pub fn drop_blueprint(&self) {
        self.unused_blueprint.take();
    }

    /// Whether the browser closed the connection.
    pub fn was_cut_off(&self) -> bool {
        self.connection.borrow().as_ref().is_some_and(|connection| !connection.is_open())
    }

    pub fn respond(&self, request: &Request) -> (Response, ChangeSet) {
        let mut moment = self.moment.borrow_mut();
        moment.now = now();
        match self.store.borrow_mut().as_mut() {
            Some(store) => http::respond(store, request, &mut moment),
            None => (http::ApiError::Outdated.into_response(), ChangeSet::new()),
        }
    }

    pub fn is_connected(&self) -> bool {
        self.storage.is_none() || self.connection.borrow().as_ref().is_some_and(Connection::is_open)
    }

    /// Drops the rows in memory, so that the next job reads them from storage.
    pub fn forget(&self) {
        self.readable.set(false);
        self.store.take();
        self.revision.take();
    }

    pub fn close(&self) {
        self.forget();
        self.connection.take();
    }

    pub async fn transaction(&self, name: &str) -> Result<Transaction, Failure> {
        let begin = || self.connection.borrow().as_ref().and_then(Connection::begin);
        if let Some(transaction) = begin() {
            return Ok(transaction);
        }
        self.readable.set(false);
        self.connection.take();
        self.connection.replace(Some(Connection::open(name, &self.schema.table_names()).await?));
        begin().ok_or_else(|| Failure::Storage("the database closed as it opened".into()))
    }
}
