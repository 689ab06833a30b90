use std::rc::Rc;

use js_sys::{Function, Promise, Uint8Array};
use wasm_bindgen::prelude::*;

use super::database::Database;
use super::failure::Failure;
use super::hooks::{Hooks, now};
use super::queue::{Task, enqueue, reply};
use super::sync::Authority;
use crate::engine::{Blueprint, Options};
use crate::http::{ApiError, Decision, Request, Shaper, Step, Style};
use crate::value::{Problem, Text, Value, parse_json};

thread_local! {
    static ON_PANIC: std::cell::OnceCell<Function> = const { std::cell::OnceCell::new() };
}

/// `report` gets a panic's message. The instance is unusable from then on.
#[wasm_bindgen(js_name = onPanic)]
pub fn on_panic(#[wasm_bindgen(unchecked_param_type = "(message: string) => void")] report: Function) {
    ON_PANIC.with(|slot| drop(slot.set(report)));
    std::panic::set_hook(Box::new(|panic| {
        ON_PANIC
            .with(|slot| slot.get().map(|report| report.call1(&JsValue::NULL, &panic.to_string().into())));
    }));
}

/// The reply for a failure in JavaScript, such as a handler that threw.
#[wasm_bindgen(js_name = internalError, unchecked_return_type = "[string, Uint8Array<ArrayBuffer>]")]
pub fn internal_error(message: String) -> JsValue {
    reply(&ApiError::Internal(message).into_response())
}

fn read_options(json: &str) -> Result<Options, Failure> {
    let refuse = |error| {
        vec![Problem::new("options", format!("The options cannot be read: {error}."), "Pass plain data.")]
    };
    Ok(Options::new(parse_json(json).map_err(refuse)?))
}

/// A source with its rows.
#[wasm_bindgen]
pub struct Tables {
    database: Rc<Database>,
    seed: Option<Text>,
    hooks: Hooks,
    summary: String,
}

#[wasm_bindgen]
impl Tables {
    /// Throws every problem of the source and the options. With a `suffix`, the rows are stored, under the
    /// database's name with that added.
    #[wasm_bindgen(constructor)]
    pub fn new(
        source: Uint8Array,
        options: &str,
        hooks: Hooks,
        suffix: Option<String>,
    ) -> Result<Tables, JsValue> {
        let options = Options { host: Some(Rc::new(hooks.clone())), ..read_options(options)? };
        let blueprint = Blueprint::read(&source.to_vec(), &options, now()).map_err(Failure::from)?;
        let storage = suffix.map(|suffix| format!("{}{suffix}", blueprint.database));
        let summary = Value::object([
            ("storage", storage.clone().into()),
            ("fingerprint", blueprint.fingerprint_text().into()),
            ("warnings", blueprint.warnings.iter().map(|warning| warning.as_str().into()).collect()),
        ]);
        Ok(Tables {
            seed: blueprint.schema.seed.clone(),
            hooks: hooks.clone(),
            summary: summary.to_json(),
            database: Rc::new(Database::new(source, options, blueprint, hooks, storage)),
        })
    }

    /// JSON: `{ storage, fingerprint, warnings }`.
    pub fn summary(&self) -> String {
        self.summary.clone()
    }

    /// `open` may migrate the stored data; `resume` only reads it. Resolves to JSON.
    #[wasm_bindgen(unchecked_return_type = "Promise<string>")]
    pub fn run(&self, command: &str, data: Option<Uint8Array>, seed: Option<String>) -> Promise {
        let task = match command {
            "open" => Task::Open(Authority::Lead),
            "resume" => Task::Open(Authority::Follow),
            "afresh" => Task::Reset(Authority::Lead, None),
            "reset" => Task::Reset(Authority::Follow, seed.map(Text::from)),
            "import" => Task::Import(data.unwrap_or_default()),
            "export" => Task::Export,
            "describe" => Task::Describe,
            "close" => Task::Close,
            _ => Task::Wait,
        };
        enqueue(&self.database, task)
    }

    /// Another engine may have written, so the next read checks the stored revision.
    pub fn doubt(&self) {
        // While a first seed is being stored, its transaction shuts the others out.
        if self.database.storage.is_some() && !self.database.revision.borrow().is_null() {
            self.database.readable.set(false);
        }
    }

    /// Uses the call up. A `direct` one is the handle's own: plain, and free to write.
    #[wasm_bindgen(
        unchecked_return_type = "[string, Uint8Array<ArrayBuffer>] | Promise<[string, Uint8Array<ArrayBuffer>]>"
    )]
    pub fn request(&self, call: &mut Call, rules: &Rules, direct: bool) -> JsValue {
        let mut request = std::mem::take(&mut call.0);
        if !direct {
            (request.style, request.read_only) = (rules.style, rules.read_only);
        }
        if request.is_read() && self.database.readable.get() && self.database.is_connected() {
            return reply(&self.database.respond(&request).0);
        }
        enqueue(&self.database, Task::Request(request)).into()
    }
}

/// A request, copied into WASM memory once.
#[wasm_bindgen]
pub struct Call(Request);

#[wasm_bindgen]
impl Call {
    #[wasm_bindgen(constructor)]
    pub fn new(method: String, base: String, target: String, content_type: String, body: Vec<u8>) -> Call {
        Call(Request {
            method: method.to_ascii_uppercase(),
            base,
            target,
            content_type,
            body,
            ..Request::default()
        })
    }
}

/// One page's options for its requests.
#[wasm_bindgen]
pub struct Rules {
    shaper: Shaper,
    style: Style,
    read_only: bool,
}

#[wasm_bindgen]
impl Rules {
    #[wasm_bindgen(constructor)]
    pub fn new(tables: &Tables, options: &str, counters: &[u32]) -> Result<Rules, JsValue> {
        let options = Options { host: Some(Rc::new(tables.hooks.clone())), ..read_options(options)? };
        let problems = options.check();
        let mut shaper = match options.shaper(tables.seed.clone(), now()) {
            Ok(shaper) if problems.is_empty() => shaper,
            other => {
                return Err(Failure::Problems([problems, other.err().unwrap_or_default()].concat()).into());
            }
        };
        shaper.restore(counters);
        let style = options.style().unwrap_or(Style::usual(tables.database.schema.kind));
        Ok(Rules { shaper, style, read_only: options.is_on("readOnly") })
    }

    pub fn counters(&self) -> Vec<u32> {
        self.shaper.counters()
    }

    /// JSON: `{ step, delay }` and what the step needs. The call takes its rewritten path.
    pub fn decide(&mut self, call: &mut Call, headers: &str, first_route: usize) -> String {
        let headers = parse_json(headers).unwrap_or_default();
        let Decision { delay, target, step } = self.shaper.decide(&call.0, &headers, first_route, now());
        call.0.target = target;
        let (step, detail) = match step {
            Step::Tables => ("table", Value::Null),
            Step::NetworkError => ("disconnect", Value::Null),
            Step::Timeout => ("timeout", Value::Null),
            Step::Route(response) => ("route", Value::Array(vec![response.head(), response.body.into()])),
            Step::Fault(response) => ("fault", Value::Array(vec![response.head(), response.body.into()])),
            Step::Handler(route, values) => ("handler", Value::Array(vec![route.into(), values])),
        };
        Value::object([("step", step.into()), ("delay", i64::from(delay).into()), ("detail", detail)])
            .to_json()
    }
}
