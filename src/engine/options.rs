use std::rc::Rc;

use crate::generate::{Host, Settings};
use crate::http::{Shaper, Style};
use crate::schema::{MAX_ROWS, SourceOptions};
use crate::value::{Problem, Text, Value};

enum Takes {
    Text,
    Flag,
    OneOf(&'static [&'static str]),
    Count,
    Seed,
    Functions,
    /// Checked by the part that reads it.
    Other,
}

const OPTIONS: [(&str, Takes); 22] = [
    ("baseUrl", Takes::Text),
    ("responses", Takes::OneOf(&["envelope", "plain"])),
    ("rows", Takes::Count),
    ("seed", Takes::Seed),
    ("workerUrl", Takes::Text),
    ("mode", Takes::OneOf(&["auto", "worker", "page"])),
    ("persist", Takes::Flag),
    ("reset", Takes::Flag),
    ("offline", Takes::Flag),
    ("unhandled", Takes::OneOf(&["error", "passthrough"])),
    ("delay", Takes::Other),
    ("faults", Takes::Other),
    ("routes", Takes::Other),
    ("rewrites", Takes::Other),
    ("readOnly", Takes::Flag),
    ("generators", Takes::Functions),
    ("words", Takes::Other),
    ("database", Takes::Text),
    ("idField", Takes::Text),
    ("foreignKeySuffix", Takes::Text),
    ("log", Takes::Flag),
    ("inspector", Takes::Flag),
];

/// The options that decide how a source is read and seeded.
const SEEDING: [&str; 6] = ["rows", "seed", "generators", "words", "idField", "foreignKeySuffix"];

/// The options of `initialize`. In `generators`, each function is `{ code }`.
#[derive(Clone, Default)]
pub struct Options {
    pub values: Value,
    pub host: Option<Rc<dyn Host>>,
}

impl Options {
    pub fn new(values: Value) -> Options {
        Options { values, host: None }
    }

    pub fn check(&self) -> Vec<Problem> {
        let mut problems = Vec::new();
        if !self.values.is_null() && self.values.as_object().is_none() {
            problems.push(Problem::expected("options", &self.values, "an object"));
        }
        for (name, value) in self.values.as_object().into_iter().flat_map(|all| all.iter()) {
            let place = format!("options.{name}");
            let wanted = match OPTIONS.iter().find(|option| option.0 == name).map(|option| &option.1) {
                None => {
                    problems.push(Problem::unknown(&place, "option", name, &OPTIONS.map(|option| option.0)));
                    continue;
                }
                _ if value.is_null() => continue,
                Some(Takes::OneOf(known)) if !known.contains(&value.to_text().as_str()) => {
                    problems.push(Problem::unknown(&place, "value", &value.to_text(), known));
                    continue;
                }
                Some(Takes::Text) if value.as_str().is_none_or(str::is_empty) => "text that is not empty",
                Some(Takes::Flag) if value.as_bool().is_none() => "true or false",
                Some(Takes::Count) if self.rows().is_none() => {
                    "a whole number from 0 to the limit of 2000000"
                }
                Some(Takes::Seed) if value.as_str().is_none() && value.as_f64().is_none() => {
                    "a number or text"
                }
                Some(Takes::Functions)
                    if !value.as_object().is_some_and(|all| all.values().iter().all(is_function)) =>
                {
                    "an object of functions"
                }
                _ => continue,
            };
            problems.push(Problem::expected(&place, value, wanted));
        }
        problems
    }

    pub fn text(&self, name: &str) -> Option<Text> {
        self.values.at(name).as_str().map(Text::from)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.values.at(name).as_bool() == Some(true)
    }

    fn rows(&self) -> Option<u32> {
        self.values
            .at("rows")
            .as_i64()
            .filter(|rows| (0..=MAX_ROWS as i64).contains(rows))
            .map(|rows| rows as u32)
    }

    pub fn style(&self) -> Option<Style> {
        self.text("responses").map(|name| if name == "plain" { Style::Plain } else { Style::Envelope })
    }

    pub fn for_source(&self) -> SourceOptions {
        SourceOptions { id_field: self.text("idField"), foreign_key_suffix: self.text("foreignKeySuffix") }
    }

    /// `schema_seed` applies unless the options have a seed.
    pub fn settings(&self, schema_seed: Option<Text>, now: i64) -> Settings {
        let usual = Settings::default();
        let seed = Some(self.values.at("seed")).filter(|seed| !seed.is_null()).map(Value::to_text);
        Settings {
            seed: seed.or(schema_seed).unwrap_or(usual.seed),
            default_rows: self.rows().unwrap_or(usual.default_rows),
            words: self.values.at("words").clone(),
            now,
            host: self.host.clone(),
            custom_names: self
                .values
                .at("generators")
                .as_object()
                .map(|all| all.keys().to_vec())
                .unwrap_or_default(),
        }
    }

    pub fn shaper(&self, schema_seed: Option<Text>, now: i64) -> Result<Shaper, Vec<Problem>> {
        Shaper::new(&self.values, self.settings(schema_seed, now))
    }

    pub(super) fn fingerprint(&self) -> u64 {
        SEEDING.iter().fold(0, |hash, name| self.values.at(name).fingerprint(hash))
    }
}

fn is_function(value: &Value) -> bool {
    value.at("code").as_str().is_some()
}
