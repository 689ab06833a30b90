//! CSV as people and spreadsheets save it.

mod cells;
mod layout;
mod numbers;

use std::rc::Rc;

use super::draft::Draft;
use super::{File, Reading};
use crate::value::{Object, Problem};

pub fn read(file: &File, text: &str, reading: &Reading, notes: &mut Vec<String>) -> Result<Draft, Problem> {
    let sheet = layout::read(file, text, notes)?;
    let columns = cells::typed(file, &sheet, reading, notes)?;
    let mut columns: Vec<_> = columns.into_iter().map(Vec::into_iter).collect();
    let names = Rc::new(sheet.names);
    let row = |_| Object::new(names.clone(), columns.iter_mut().filter_map(Iterator::next).collect());
    let rows = sheet.lines.iter().map(row).collect();
    let columns = names.iter().map(|name| super::infer::column(name, &[], 0, None)).collect();
    Ok(Draft { name: file.stem(), columns, rows, ..Draft::default() })
}
