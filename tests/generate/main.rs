//! The generator, through `check`, `fill` and the two template functions.

mod choices;
mod coherence;
mod custom;
mod determinism;
mod docs;
mod given_rows;
mod guessing;
mod problems;
mod properties;
mod routes;
mod series;
mod structure;
mod support;
mod uniqueness;
