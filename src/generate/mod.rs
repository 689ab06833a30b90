//! Seeded rows and templates.
//!
//! A column's `generate` entry, or a guess from its name, is compiled once into a `Cell`: a ladder of
//! `Maker`s, tried until a value suits the column. `rows` then fills the columns in dependency order.

mod cell;
mod compiler;
mod counts;
mod edge_cases;
mod filters;
mod guess;
mod kinds;
mod maker;
mod options;
mod order;
mod pattern;
mod phrase;
mod plan;
mod random;
mod related;
mod rows;
mod seen;
mod settings;
mod stages;
mod template;
mod user_words;
mod vocabulary;

pub use settings::{CustomCall, Host, Settings, Start};

use crate::schema::Schema;
use crate::value::{Object, Problem, Value, stable_hash};
use compiler::Compiler;
use maker::{Draw, World};
use plan::Plan;

/// The problems in `generate` entries and in `settings.words`. The schema may have others of its own.
pub fn check(schema: &Schema, settings: &Settings) -> Vec<Problem> {
    Plan::new(schema, settings).err().unwrap_or_default()
}

/// Each table's rows: those of its `Start`, completed, and then generated ones.
pub fn fill(
    schema: &Schema,
    settings: &Settings,
    starts: Vec<Start>,
) -> Result<Vec<Vec<Object>>, Vec<Problem>> {
    rows::fill(schema, settings, starts)
}

/// The problems in a JSON value whose strings may hold `{{…}}`. Names that start with one of `roots` are
/// request values.
pub fn check_template(template: &Value, place: &str, roots: &[&str], settings: &Settings) -> Vec<Problem> {
    let mut compiler = Compiler::new(settings, roots);
    compiler.place = place.into();
    compiler.json_template(template);
    compiler.check_weight();
    compiler.problems
}

/// Fills in a template that `check_template` has passed. `scope` holds the request values by their roots.
pub fn render_template(
    template: &Value,
    scope: &Value,
    settings: &Settings,
    stream: u64,
) -> Result<Value, Problem> {
    let roots: Vec<&str> =
        scope.as_object().iter().flat_map(|all| all.keys().iter()).map(|key| &**key).collect();
    let mut compiler = Compiler::new(settings, &roots);
    let maker = compiler.json_template(template);
    if !compiler.check_weight() {
        return Ok(Value::Null);
    }
    let seed = random::mix(stable_hash(0, settings.seed.as_bytes()), stream);
    let world = World { request: scope, ..World::new(&[], 0, &[]) };
    let value = maker.value(&mut Draw::new(&world, seed, &mut String::new()));
    world.failure.into_inner().map_or(Ok(value), |problem| Err(*problem))
}

/// The name of every built-in generator, without the other names that each also answers to.
pub fn generator_names() -> Vec<&'static str> {
    let mut names = kinds::names();
    for name in vocabulary::built_in().names() {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
