//! From a source and its options to a store: seeded, imported, or carried over from stored records.

mod blueprint;
mod carry;
mod catalog;
mod describe;
mod fixed_rows;
mod import;
mod migrate;
mod options;
mod record;

pub use blueprint::Blueprint;
pub use catalog::{Catalog, FORMAT_VERSION};
pub use describe::describe;
pub use import::import;
pub use migrate::{Migration, Stored};
pub use options::Options;
pub use record::{RecordReader, storage_key, write_record};
