//! Other formats in and out. Every reader makes `Draft` tables, and every writer starts from them.

mod csv;
mod draft;
mod export;
mod file;
mod infer;
mod json;
mod outline;
mod pretty;
mod read;
mod seed;
mod sql;
mod stats;

pub use export::{SqlDialect, Target, export};
pub use file::File;
pub use read::{DateOrder, Reading, convert, stats};
pub use seed::{check, generate};

use crate::value::Problem;

/// What a command prints, and the remarks that go with it.
#[derive(Debug)]
pub struct Output {
    pub text: String,
    pub notes: Vec<String>,
}

pub type Outcome = Result<Output, Vec<Problem>>;

/// `1 row`, `2 rows`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
