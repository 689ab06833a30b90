//! The engine at its HTTP boundary, a file per feature.

mod constraints;
mod crud;
mod data_files;
mod filters;
mod forms;
mod garbage;
mod limits;
mod migration;
mod model;
mod paging;
mod problems;
mod relations;
mod shaping;
mod sources;
mod support;
