//! The model of a source: its tables, columns and relationships, read and checked.

mod check;
mod constraints;
mod data_file;
mod format;
mod model;
pub mod naming;
mod pattern;
mod read_column;
mod read_table;
mod relationships;
mod row;
mod source;

pub use check::Violation;
pub use data_file::{fresh_id, is_usable_id, repair_ids, split_data_file};
pub use model::{Column, Fill, Kind, OnDelete, Range, Relation, Schema, Table, Type};
pub use pattern::Pattern;
pub use row::{Moment, uuid_from};
pub use source::{MAX_ROWS, Source, SourceOptions, is_schema, parse_source};
