//! The bindings that JavaScript calls, and IndexedDB. They convert, call and return.

mod bindings;
mod connection;
mod database;
mod failure;
mod hooks;
mod queue;
mod sync;
mod transaction;
