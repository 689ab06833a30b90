use std::rc::Rc;

use crate::value::{Object, Text, Value};

/// Everything beside the schema that decides the generated rows.
#[derive(Clone)]
pub struct Settings {
    pub seed: Text,
    /// Rows for a table that states neither `rows` nor `data`.
    pub default_rows: u32,
    /// The `words` option as written; null where there is none.
    pub words: Value,
    /// Milliseconds since 1970, used only where the schema asks for "now".
    pub now: i64,
    pub host: Option<Rc<dyn Host>>,
    /// The names of the user's own generators, which `host` runs.
    pub custom_names: Vec<Text>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            seed: "tablemock".into(),
            default_rows: 10,
            words: Value::Null,
            now: 0,
            host: None,
            custom_names: Vec::new(),
        }
    }
}

/// What generation needs from the JavaScript around it.
pub trait Host {
    /// Runs one of the user's generators. The error is the message that it threw.
    fn generate(&self, name: &str, call: CustomCall) -> Result<Value, String>;

    /// Reports how many of all the rows are done, now and then during a long run.
    fn progress(&self, done: usize, total: usize);
}

pub struct CustomCall<'a> {
    /// The columns of this row that already have a value.
    pub row: &'a Object,
    pub index: usize,
    /// The row before this one.
    pub previous: Option<&'a Object>,
    /// Seeded numbers from 0 up to 1.
    pub random: &'a mut dyn FnMut() -> f64,
}

/// The rows that a table has before generation.
#[derive(Default)]
pub struct Start {
    /// Each keeps the fields it has, nulls too. A column that it lacks is generated.
    pub rows: Vec<Object>,
    /// Whether generated rows follow, up to the count that the schema asks for.
    pub grow: bool,
}
