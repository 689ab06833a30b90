//! Runs a database's jobs one at a time. Requests that wait together share one transaction.

use std::rc::Rc;

use js_sys::{Array, Function, Promise, Uint8Array};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::database::Database;
use super::failure::Failure;
use super::hooks::now;
use super::sync::{Authority, Contents, Report};
use crate::engine::{Catalog, describe, import};
use crate::http::{ApiError, Request, Response};
use crate::store::{ChangeSet, Rows};
use crate::value::{Text, Value};

pub enum Task {
    Request(Request),
    Open(Authority),
    /// With another seed than the source's, if one is given.
    Reset(Authority, Option<Text>),
    Import(Uint8Array),
    Export,
    Describe,
    /// Settles once the jobs before it have.
    Wait,
    Close,
}

pub struct Job {
    task: Task,
    resolve: Function,
    reject: Function,
}

impl Job {
    /// Only the first call counts, as with any promise.
    fn settle(&self, outcome: Result<JsValue, Failure>) {
        let _ = match outcome {
            Ok(value) => self.resolve.call1(&JsValue::NULL, &value),
            Err(failure) => self.reject.call1(&JsValue::NULL, &failure.into()),
        };
    }

    fn request(&self) -> Option<&Request> {
        if let Task::Request(request) = &self.task { Some(request) } else { None }
    }
}

/// `[head, body]`: JSON text and bytes.
pub fn reply(response: &Response) -> JsValue {
    Array::of2(&response.head().to_json().into(), &Uint8Array::from(response.body.as_bytes())).into()
}

pub fn enqueue(database: &Rc<Database>, task: Task) -> Promise {
    let mut task = Some(task);
    let promise = Promise::new(&mut |resolve, reject| {
        database.jobs.borrow_mut().extend(task.take().map(|task| Job { task, resolve, reject }));
    });
    if !database.working.replace(true) {
        let database = database.clone();
        spawn_local(async move { database.work().await });
    }
    promise
}

impl Database {
    async fn work(&self) {
        loop {
            let Some(job) = self.jobs.borrow_mut().pop_front() else { break };
            if job.request().is_some() {
                self.answer(job).await;
                continue;
            }
            // Site data can be cleared in the middle of a job; a second try meets a fresh database.
            let mut outcome = self.run(&job).await;
            if matches!(outcome, Err(Failure::Storage(_) | Failure::Full)) && self.was_cut_off() {
                outcome = self.run(&job).await;
            }
            job.settle(outcome.map(JsValue::from));
        }
        self.working.set(false);
    }

    async fn run(&self, job: &Job) -> Result<String, Failure> {
        let mut report = Report::default();
        match &job.task {
            Task::Request(_) | Task::Wait => {}
            Task::Close => self.close(),
            Task::Reset(authority, seed) => self.reset(*authority, seed.clone()).await?,
            task => {
                let is_open = matches!(task, Task::Open(_));
                let authority = if let Task::Open(authority) = task { *authority } else { Authority::Follow };
                let seeded = || {
                    if is_open {
                        job.settle(Ok(Report::default().to_json().into()));
                    }
                };
                let begun = self.begin(authority, &mut report, &seeded).await;
                // A seed that could not be stored can still be read.
                let can_read = self.readable.get() && !matches!(task, Task::Import(_));
                let transaction = begun.or_else(|failure| if can_read { Ok(None) } else { Err(failure) })?;
                match task {
                    Task::Export => return Ok(self.with_store(|store| store.export())),
                    Task::Describe => return Ok(self.with_store(describe).to_json()),
                    Task::Import(data) => {
                        let catalog = if let Some(open) = &transaction {
                            open.note("catalog").await?
                        } else {
                            Value::Null
                        };
                        let imported =
                            self.store.borrow().as_ref().map(|store| import(store, &data.to_vec(), now()));
                        let (store, warnings) = imported.ok_or(Failure::Outdated)??;
                        self.replace(transaction, store, &Catalog::from_value(&catalog), Contents::Written)
                            .await?;
                        self.announce_reset();
                        report.warnings = warnings;
                    }
                    _ => {}
                }
            }
        }
        Ok(report.to_json())
    }

    async fn reset(&self, authority: Authority, seed: Option<Text>) -> Result<(), Failure> {
        let mut blueprint = self.blueprint()?;
        // Rows from another seed cannot be made again from the source.
        let contents = if seed.is_some() { Contents::Written } else { Contents::Seed };
        blueprint.settings.seed = seed.unwrap_or(blueprint.settings.seed);
        let transaction =
            if let Some(name) = &self.storage { Some(self.transaction(name).await?) } else { None };
        if let Some(open) = transaction.as_ref().filter(|_| authority == Authority::Follow) {
            let catalog = open.note("catalog").await?;
            if !catalog.is_null() && Catalog::from_value(&catalog).fingerprint != self.fingerprint {
                return Err(Failure::Outdated);
            }
        }
        self.seed_again(transaction, blueprint, contents).await?;
        self.announce_reset();
        Ok(())
    }

    fn announce_reset(&self) {
        self.hooks.changed(&self.with_store(|store| store.reset_events()).to_json());
    }

    async fn answer(&self, first: Job) {
        let mut batch = vec![first];
        let mut outcome = self.transact(&mut batch, true).await;
        if outcome.is_err() && self.was_cut_off() {
            outcome = self.transact(&mut batch, false).await;
        }
        let Err(failure) = outcome else { return };
        let alone = batch.len() == 1;
        for job in batch {
            // One write that is too large must not take the others with it.
            let mut single = vec![job];
            let outcome = if alone { Err(failure.clone()) } else { self.transact(&mut single, false).await };
            if let Err(failure) = outcome {
                let read = single[0].request().filter(|request| request.is_read() && self.readable.get());
                let response = read.map_or_else(
                    || ApiError::from(failure).into_response(),
                    |request| self.respond(request).0,
                );
                single[0].settle(Ok(reply(&response)));
            }
        }
    }

    /// Answers all of `batch` after one commit, or none of it. With `gather`, waiting requests join it.
    async fn transact(&self, batch: &mut Vec<Job>, gather: bool) -> Result<(), Failure> {
        let transaction = self.begin(Authority::Follow, &mut Report::default(), &|| ()).await?;
        while gather && self.jobs.borrow().front().is_some_and(|job| job.request().is_some()) {
            batch.extend(self.jobs.borrow_mut().pop_front());
        }
        let (mut responses, mut changes, mut events) = (Vec::new(), ChangeSet::new(), Vec::new());
        for request in batch.iter().filter_map(Job::request) {
            let (response, mut made) = self.respond(request);
            events.append(&mut self.with_store(|store| store.events(&made)));
            changes.append(&mut made);
            responses.push(response);
        }
        if let Some(transaction) = transaction.filter(|_| !changes.is_empty()) {
            self.readable.set(false);
            if let Err(failure) = self.save_changes(transaction, &changes).await {
                if let Some(store) = self.store.borrow_mut().as_mut() {
                    store.undo(changes);
                }
                return Err(failure);
            }
            self.readable.set(true);
        }
        batch.iter().zip(&responses).for_each(|(job, response)| job.settle(Ok(reply(response))));
        if !events.is_empty() {
            self.store.borrow_mut().iter_mut().flat_map(|store| &mut store.tables).for_each(Rows::compact);
            self.hooks.changed(&Value::Array(events).to_json());
        }
        Ok(())
    }
}
