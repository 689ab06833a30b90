//! What the real backend needs: types, an API description, SQL and CSV.

mod csv;
mod json_schema;
mod openapi;
mod sql;
mod sql_column;
mod typescript;

pub use sql_column::SqlDialect;

use super::draft::{Draft, ForeignKey};
use super::seed::{Seeded, seed};
use super::{Outcome, Output, infer};
use crate::engine::import;
use crate::schema::Kind;
use crate::store::Store;
use crate::value::Value;

#[derive(Clone, Copy, Debug)]
pub enum Target<'a> {
    TypeScript,
    OpenApi,
    Sql(SqlDialect),
    /// The table, unless there is only one.
    Csv(Option<&'a str>),
}

/// `saved` is a data file whose rows replace the seeded ones. `options` are those of `initialize`.
pub fn export(source: &[u8], saved: Option<&[u8]>, target: Target, options: &Value, now: i64) -> Outcome {
    let Seeded { mut store, database, style, warnings: mut notes } = seed(source, options, now)?;
    if let Some(saved) = saved {
        let (imported, mut warnings) = import(&store, saved, now)?;
        store = imported;
        notes.append(&mut warnings);
    }
    let mut tables = drafts(&store);
    let text = match target {
        Target::TypeScript => typescript::write(&store, &tables),
        Target::OpenApi => openapi::write(&store, &tables, &database, style),
        Target::Csv(name) => csv::write(&tables, name).map_err(|problem| vec![problem])?,
        Target::Sql(dialect) => {
            if store.schema.kind == Kind::DataFile {
                tables.iter_mut().for_each(|table| table.columns.clear());
                infer::tables(&mut tables, None, &mut notes);
            }
            notes.extend(
                store.singles.keys().iter().map(|name| format!("{name} is not a table, so it was left out.")),
            );
            sql::write(&store, &tables, dialect, &mut notes)?
        }
    };
    Ok(Output { text, notes })
}

/// A data file's tables get the columns that their rows have.
fn drafts(store: &Store) -> Vec<Draft> {
    let all = &store.schema.tables;
    let mut drafts = Vec::new();
    for (table, rows) in all.iter().zip(&store.tables) {
        let rows: Vec<_> = rows.iter().map(|(_, row)| row.clone()).collect();
        let mut columns = if table.open { infer::columns(&rows, None) } else { table.columns.clone() };
        if table.open && rows.is_empty() {
            columns.clone_from(&table.columns);
        }
        columns.iter_mut().for_each(|column| column.primary_key = table.key.contains(&column.name));
        let foreign_keys = table.relations.iter().map(|relation| ForeignKey {
            column: relation.column.clone(),
            table: all[relation.parent].name.clone(),
            target: relation.parent_column.clone(),
            on_delete: relation.on_delete,
        });
        drafts.push(Draft {
            name: table.name.clone(),
            columns,
            foreign_keys: foreign_keys.collect(),
            rows,
            keeps_rows: true,
        });
    }
    drafts
}
