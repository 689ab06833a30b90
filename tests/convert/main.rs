//! Other formats in and out, from a file's bytes to the printed result.

mod csv;
mod export;
mod infer;
mod outline;
mod properties;
mod sources;
mod sql;
mod stats;
mod support;
