use std::rc::Rc;

use super::{Record, Rows, Slot};
use crate::value::{Field, Value};

/// Bounds the memory: each takes 16 bytes a row, and more for text.
const MOST_COLUMNS: usize = 6;

/// Long enough for a timestamp.
const LONGEST_TEXT: usize = 32;

/// `None` sends the reader to the row.
type Cells = Rc<Vec<Option<Value>>>;

/// Copies of the fields that were scanned lately, each in one run of memory. Going from row to row instead
/// misses the processor's cache at every step.
#[derive(Default)]
pub struct Columns(Vec<(Field, Cells)>);

fn cell(field: &Field, record: Option<&Record>) -> Option<Value> {
    let is_small = |value: &&Value| match value {
        Value::Text(text) => text.len() <= LONGEST_TEXT,
        other => !matches!(other, Value::Array(_) | Value::Object(_)),
    };
    field.of(&record?.row).filter(is_small).cloned()
}

impl Columns {
    /// The latest used comes first.
    pub fn get(&mut self, name: &str, records: &[Option<Record>]) -> Cells {
        let column = match self.0.iter().position(|column| column.0.name() == name) {
            Some(position) => self.0.remove(position),
            None => {
                self.0.truncate(MOST_COLUMNS - 1);
                let field = Field::new(name);
                // With room to grow, so that the next insert does not double it.
                let mut cells = Vec::with_capacity(records.len() + records.len() / 8);
                cells.extend(records.iter().map(|record| cell(&field, record.as_ref())));
                (field, Rc::new(cells))
            }
        };
        self.0.insert(0, column);
        self.0[0].1.clone()
    }

    pub fn set(&mut self, slot: Slot, record: Option<&Record>) {
        for (field, cells) in &mut self.0 {
            let cells = Rc::make_mut(cells);
            cells.resize(cells.len().max(slot as usize + 1), None);
            cells[slot as usize] = cell(field, record);
        }
    }
}

/// Reads one field of many rows.
pub struct Scan<'a> {
    pub(super) rows: &'a Rows,
    pub(super) field: &'a Field,
    pub(super) cells: Cells,
}

impl Scan<'_> {
    #[inline(always)]
    pub fn at(&self, slot: Slot) -> Option<&Value> {
        match self.cells.get(slot as usize) {
            Some(Some(value)) => Some(value),
            _ => self.field.of(self.rows.row(slot)?),
        }
    }
}
