use memchr::memmem::Finder;

use super::{Record, Slot};
use crate::value::Value;
use crate::value::text::{fold, fold_into};

/// Small enough that rebuilding one block after a write goes unnoticed.
const BLOCK_ROWS: usize = 256;

/// Ends every value, so that no match spans two.
const SEPARATOR: char = '\0';

/// Every value of a table in one letter case and in unbroken runs, which SIMD can scan.
#[derive(Default)]
pub struct SearchText {
    blocks: Vec<Option<Block>>,
}

struct Block {
    text: Box<[u8]>,
    /// Where each row's text ends.
    ends: Box<[u32]>,
}

impl SearchText {
    pub fn forget(&mut self, slot: Slot) {
        if let Some(block) = self.blocks.get_mut(slot as usize / BLOCK_ROWS) {
            *block = None;
        }
    }

    /// `text` must not be empty.
    pub fn find(&mut self, text: &str, records: &[Option<Record>]) -> Vec<Slot> {
        let needle = fold(text).replace(SEPARATOR, "\u{fffd}");
        let finder = Finder::new(&needle);
        let mut scratch = String::new();
        let mut found = Vec::new();
        self.blocks.resize_with(records.len().div_ceil(BLOCK_ROWS), || None);
        for (number, (block, records)) in self.blocks.iter_mut().zip(records.chunks(BLOCK_ROWS)).enumerate() {
            let block = block.get_or_insert_with(|| Block::build(records, &mut scratch));
            block.find(&finder, (number * BLOCK_ROWS) as Slot, &mut found);
        }
        found
    }
}

impl Block {
    fn build(records: &[Option<Record>], text: &mut String) -> Block {
        text.clear();
        let mut ends = Vec::with_capacity(records.len());
        for record in records {
            record.iter().flat_map(|record| record.row.values()).for_each(|value| append(value, text));
            ends.push(text.len() as u32);
        }
        Block { text: text.as_bytes().into(), ends: ends.into() }
    }

    fn find(&self, finder: &Finder, first: Slot, found: &mut Vec<Slot>) {
        let (mut from, mut row) = (0, 0);
        while let Some(offset) = finder.find(&self.text[from..]) {
            while self.ends[row] as usize <= from + offset {
                row += 1;
            }
            found.push(first + row as Slot);
            from = self.ends[row] as usize;
        }
    }
}

fn append(value: &Value, out: &mut String) {
    match value {
        Value::Null => return,
        Value::Array(items) => return items.iter().for_each(|item| append(item, out)),
        Value::Object(object) => return object.values().iter().for_each(|inner| append(inner, out)),
        Value::Text(text) => fold_into(text, out),
        scalar => scalar.write(out),
    }
    out.push(SEPARATOR);
}
