//! The tablemock engine: a request goes in; a response and a change set come out. It knows no browser, so the
//! service worker, the page, Node and the command line all give the same answers.
//!
//! Each module imports only from those above it.

pub mod value;

pub mod schema;

pub mod store;

pub mod generate;

pub mod query;

pub mod http;

pub mod engine;

#[cfg(feature = "convert")]
pub mod convert;

#[cfg(feature = "tools")]
mod tools;

#[cfg(feature = "browser")]
mod browser;
