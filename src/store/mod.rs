//! Rows in memory, their indexes, and the writes that keep every constraint.

mod audit;
mod change;
mod columns;
mod delete;
mod index;
mod merge;
mod rows;
mod search;
mod write;

use std::rc::Rc;

pub use change::{Change, ChangeSet};
pub use merge::merge;
pub use rows::{Record, Rows, Slot};
pub use write::{Refusal, RefusalKind, Writer};

use crate::schema::Schema;
use crate::value::{Object, write_string};

/// One database, in memory.
pub struct Store {
    pub schema: Rc<Schema>,
    /// In the order of the schema's tables.
    pub tables: Vec<Rows>,
    pub singles: Object,
}

impl Store {
    pub fn new(schema: Rc<Schema>, records: Vec<Vec<Record>>, singles: Object) -> Store {
        let tables =
            schema.tables.iter().zip(records).map(|(table, records)| Rows::new(table, records)).collect();
        Store { schema, tables, singles }
    }

    /// A store of rows that have not been stored before.
    pub fn from_rows(schema: Rc<Schema>, rows: Vec<Vec<Object>>, singles: Object) -> Store {
        Store::new(schema, rows.into_iter().map(Record::number).collect(), singles)
    }

    pub fn row_count(&self) -> usize {
        self.tables.iter().map(Rows::len).sum()
    }

    /// Everything, as a data file in compact JSON.
    pub fn export(&self) -> String {
        let mut out = String::from("{");
        for (table, rows) in self.schema.tables.iter().zip(&self.tables) {
            write_string(&table.name, &mut out);
            out.push_str(":[");
            for (_, row) in rows.iter() {
                row.write(&mut out);
                out.push(',');
            }
            close(&mut out, "],");
        }
        for (name, value) in self.singles.iter() {
            write_string(name, &mut out);
            out.push(':');
            value.write(&mut out);
            out.push(',');
        }
        close(&mut out, "}");
        out
    }
}

/// Ends a JSON list in which every entry was followed by a comma.
pub fn close(out: &mut String, bracket: &str) {
    if out.ends_with(',') {
        out.pop();
    }
    out.push_str(bracket);
}
