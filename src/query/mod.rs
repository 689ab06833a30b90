//! Filters, sorting, paging and related rows. Names are resolved once, in `plan`; nothing after it meets
//! an unknown one.

mod conventions;
mod filter;
mod link;
mod operand;
mod paging;
mod params;
mod path;
mod plan;
mod read_filter;
mod select;
mod sort;
mod view;

pub use conventions::parents_by_convention;
pub use filter::Filter;
pub use link::{Link, Prefer};
pub use paging::Page;
pub use params::Params;
pub use plan::Query;
pub use read_filter::read_condition;
pub use view::View;

/// Why a query was refused.
#[derive(Debug)]
pub enum QueryError {
    Malformed { parameter: String, message: String },
    TooLarge(String),
}

impl QueryError {
    pub fn malformed(parameter: &str, complaint: &str) -> QueryError {
        QueryError::Malformed { parameter: parameter.into(), message: format!("{parameter} {complaint}") }
    }
}
