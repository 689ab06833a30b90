//! The bindings for the command line and the playground. Each call gives its output and then its notes, or
//! throws `{ problems }` as JSON.

use wasm_bindgen::prelude::*;

use crate::convert::{self, DateOrder, File, Outcome, Reading, SqlDialect, Target};
use crate::value::{Problem, Value, parse_json};

type Lines = Result<Vec<String>, String>;

/// One command's files and options.
#[wasm_bindgen]
pub struct Job {
    files: Vec<(String, Vec<u8>)>,
    options: Value,
    now: i64,
}

#[wasm_bindgen]
impl Job {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str, now: f64) -> Job {
        Job { files: Vec::new(), options: parse_json(options).unwrap_or_default(), now: now as i64 }
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push((name, bytes));
    }

    pub fn check(&self) -> Lines {
        lines(convert::check(self.source(), self.now))
    }

    pub fn generate(&self) -> Lines {
        lines(convert::generate(self.source(), &self.options, self.now))
    }

    pub fn convert(&self) -> Lines {
        lines(convert::convert(&self.files(), &self.reading()))
    }

    pub fn stats(&self) -> Lines {
        lines(convert::stats(&self.files(), &self.reading()))
    }

    /// A second file holds the saved rows.
    pub fn export(&self) -> Lines {
        let target = match (self.text("format"), self.text("dialect")) {
            (Some("ts"), _) => Target::TypeScript,
            (Some("openapi"), _) => Target::OpenApi,
            (Some("csv"), _) => Target::Csv(self.text("table")),
            (_, Some("sqlite")) => Target::Sql(SqlDialect::Sqlite),
            _ => Target::Sql(SqlDialect::Postgres),
        };
        let options =
            Value::object(["seed", "rows", "responses"].map(|name| (name, self.options.at(name).clone())));
        let saved = self.files.get(1).map(|(_, bytes)| &bytes[..]);
        lines(convert::export(self.source(), saved, target, &options, self.now))
    }
}

impl Job {
    fn source(&self) -> &[u8] {
        self.files.first().map_or(&[], |(_, bytes)| bytes)
    }

    fn files(&self) -> Vec<File<'_>> {
        self.files.iter().map(|(name, bytes)| File { name, bytes }).collect()
    }

    fn text(&self, option: &str) -> Option<&str> {
        self.options.at(option).as_str()
    }

    fn reading(&self) -> Reading {
        let order = |name| if name == "day-first" { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        Reading {
            with_data: self.options.at("withData").as_bool() == Some(true),
            dates: self.text("dates").map(order),
            decimal_comma: self.text("decimal").map(|name| name == "comma"),
            encoding: self.text("encoding").map(String::from),
            now: self.now,
        }
    }
}

fn lines(outcome: Outcome) -> Lines {
    match outcome {
        Ok(output) => Ok([output.text].into_iter().chain(output.notes).collect()),
        Err(problems) => {
            Err(Value::object([("problems", problems.iter().map(Problem::to_value).collect())]).to_json())
        }
    }
}
