use std::cell::{Cell, OnceCell, RefCell};

use super::columns::{Columns, Scan};
use super::index::Index;
use super::search::SearchText;
use crate::schema::Table;
use crate::value::{Field, Fields, Keys, Object, Text, Value};

/// Where a row is in memory. Slots follow insertion order, and hold still during a request.
pub type Slot = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub row: Object,
    /// The row's place in insertion order, which IndexedDB does not keep.
    pub position: u32,
    /// The values of columns that the schema no longer has.
    pub hidden: Option<Box<Object>>,
}

impl Record {
    pub fn number(rows: Vec<Object>) -> Vec<Record> {
        rows.into_iter().zip(0..).map(|(row, position)| Record { row, position, hidden: None }).collect()
    }
}

/// One table's rows. Indexes, columns and search text are built when first needed, so a start pays for none.
pub struct Rows {
    records: Vec<Option<Record>>,
    live: usize,
    open: bool,
    /// The column that counts upwards: an auto-increment key, or a data file's id.
    counter: Option<Field>,
    /// What an auto-increment column takes next.
    pub next_key: i64,
    highest: Cell<Option<Option<i64>>>,
    file_fields: Keys,
    fields: OnceCell<Fields>,
    indexes: RefCell<Vec<Index>>,
    search: RefCell<SearchText>,
    columns: RefCell<Columns>,
}

impl Rows {
    pub(super) fn new(table: &Table, records: Vec<Record>) -> Rows {
        let counter = table.columns.iter().find(|column| column.auto_increment || table.open);
        let mut rows = Rows {
            live: records.len(),
            records: records.into_iter().map(Some).collect(),
            open: table.open,
            counter: counter.map(|column| Field::new(&column.name)),
            next_key: counter.map_or(1, |column| column.first_key()),
            highest: Cell::new(None),
            file_fields: table.file_fields.clone(),
            fields: OnceCell::new(),
            indexes: RefCell::default(),
            search: RefCell::default(),
            columns: RefCell::default(),
        };
        rows.next_key = rows.next_key.max(rows.highest_number().unwrap_or(0).saturating_add(1));
        rows
    }

    pub fn len(&self) -> usize {
        self.live
    }

    pub fn is_empty(&self) -> bool {
        self.live == 0
    }

    #[inline(always)]
    pub fn record(&self, slot: Slot) -> Option<&Record> {
        self.records.get(slot as usize)?.as_ref()
    }

    #[inline(always)]
    pub fn row(&self, slot: Slot) -> Option<&Object> {
        self.record(slot).map(|record| &record.row)
    }

    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().flatten()
    }

    /// One past the last slot in use. Some slots before it may be empty.
    pub fn end(&self) -> Slot {
        self.records.len() as Slot
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Object)> {
        (0..self.end()).filter_map(|slot| Some((slot, self.row(slot)?)))
    }

    /// The rows whose `fields` hold `values`, in order. In a data file, an array holds each of its elements.
    pub fn find(&self, fields: &[Text], values: &[&Value]) -> Vec<Slot> {
        let mut indexes = self.indexes.borrow_mut();
        let position = indexes.iter().position(|index| index.covers(fields)).unwrap_or_else(|| {
            indexes.push(Index::build(fields, self.open, &mut self.iter()));
            indexes.len() - 1
        });
        indexes[position].find(values, &|slot| self.row(slot))
    }

    pub fn find_by(&self, field: &Text, value: &Value) -> Vec<Slot> {
        self.find(std::slice::from_ref(field), &[value])
    }

    /// The rows in which some value contains `text`, in any letter case.
    pub fn search(&self, text: &str) -> Vec<Slot> {
        self.search.borrow_mut().find(text, &self.records)
    }

    /// A reader of `field`, for a visit to `visits` rows.
    pub fn scan<'a>(&'a self, field: &'a Field, visits: usize) -> Scan<'a> {
        let is_worth_a_copy = visits >= 100 && visits >= self.live / 32;
        let cells = is_worth_a_copy.then(|| self.columns.borrow_mut().get(field.name(), &self.records));
        Scan { rows: self, field, cells: cells.unwrap_or_default() }
    }

    /// The fields of the source file, and those that rows have had since.
    pub fn fields(&self) -> &[Text] {
        let collect = || {
            let mut fields = Fields::default();
            fields.add(&self.file_fields);
            self.iter().for_each(|(_, row)| fields.add(row.keys()));
            fields
        };
        &self.fields.get_or_init(collect).names
    }

    /// After an undo, which may have taken back the only row with some field.
    pub(super) fn forget_fields(&mut self) {
        self.fields.take();
    }

    /// The highest whole number in the counting column.
    pub(super) fn highest_number(&self) -> Option<i64> {
        let scan = || {
            self.counter
                .as_ref()
                .and_then(|_| self.records().filter_map(|record| self.count_of(record)).max())
        };
        let highest = self.highest.get().unwrap_or_else(scan);
        self.highest.set(Some(highest));
        highest
    }

    pub(super) fn count_of(&self, record: &Record) -> Option<i64> {
        self.counter.as_ref()?.of(&record.row)?.as_i64()
    }

    pub(super) fn last(&self) -> Option<&Record> {
        self.records.last()?.as_ref()
    }

    /// Puts a record in a slot, or empties it, and returns what was there.
    pub(super) fn set(&mut self, slot: Slot, record: Option<Record>) -> Option<Record> {
        if slot >= self.end() {
            self.records.resize(slot as usize + 1, None);
        }
        let before = self.records[slot as usize].take();
        let (old, new) =
            (before.as_ref().map(|record| &record.row), record.as_ref().map(|record| &record.row));
        for index in self.indexes.get_mut() {
            index.replace(slot, old, new);
        }
        self.search.get_mut().forget(slot);
        self.columns.get_mut().set(slot, record.as_ref());
        if let Some((fields, row)) = self.fields.get_mut().zip(new) {
            fields.add(row.keys());
        }
        let [old_count, new_count] = [&before, &record].map(|side| self.count_of(side.as_ref()?));
        let still_known =
            |highest: &Option<i64>| old_count.is_none() || old_count < *highest || new_count >= old_count;
        self.highest.set(self.highest.get().filter(still_known).map(|highest| highest.max(new_count)));
        self.live = self.live + usize::from(record.is_some()) - usize::from(before.is_some());
        self.records[slot as usize] = record;
        while matches!(self.records.last(), Some(None)) {
            self.records.pop();
        }
        before
    }

    /// Closes the gaps that deletes left, once they outnumber the rows. It moves slots, so no change set
    /// may be waiting for an undo.
    pub fn compact(&mut self) {
        if self.records.len() > 2 * self.live + 64 {
            self.records.retain(Option::is_some);
            self.indexes.take();
            self.search.take();
            self.columns.take();
        }
    }
}
