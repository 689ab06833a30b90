use super::{Change, ChangeSet, Record, Slot, Store};
use crate::schema::{MAX_ROWS, Moment, Table, Violation, fresh_id, is_usable_id};
use crate::value::{Object, Text, Value};

/// Why a write was refused.
#[derive(Debug)]
pub struct Refusal {
    pub kind: RefusalKind,
    pub violations: Vec<Violation>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RefusalKind {
    Invalid,
    MissingParent,
    Duplicate,
    Restricted,
    PastLimit,
}

impl Refusal {
    fn unless_empty(kind: RefusalKind, violations: Vec<Violation>) -> Result<(), Refusal> {
        if violations.is_empty() { Ok(()) } else { Err(Refusal { kind, violations }) }
    }

    /// Says which element of a list was refused.
    fn at(mut self, index: Option<usize>) -> Refusal {
        for (index, violation) in index.into_iter().cycle().zip(&mut self.violations) {
            violation.field = format!("[{index}].{}", violation.field);
            violation.message = format!("[{index}].{}", violation.message);
        }
        self
    }
}

/// The writes of one request. Unless it is finished, dropping it takes them all back.
pub struct Writer<'a> {
    pub(super) store: &'a mut Store,
    moment: &'a mut Moment,
    changes: ChangeSet,
}

impl Drop for Writer<'_> {
    fn drop(&mut self) {
        self.store.undo(std::mem::take(&mut self.changes));
    }
}

impl<'a> Writer<'a> {
    pub fn new(store: &'a mut Store, moment: &'a mut Moment) -> Writer<'a> {
        Writer { store, moment, changes: Vec::new() }
    }

    pub fn store(&self) -> &Store {
        self.store
    }

    pub fn finish(mut self) -> ChangeSet {
        std::mem::take(&mut self.changes)
    }

    /// Adds rows, which may point to each other. With `listed`, a refusal names the element.
    pub fn insert(&mut self, table: usize, sent: Vec<Object>, listed: bool) -> Result<Vec<Slot>, Refusal> {
        if self.store.row_count() + sent.len() > MAX_ROWS {
            let complaint =
                format!("would take the database past its limit of {MAX_ROWS} rows. Delete some first.");
            let violation = Violation::new(&self.store.schema.tables[table].name, &complaint);
            return Err(Refusal { kind: RefusalKind::PastLimit, violations: vec![violation] });
        }
        let mut slots = Vec::with_capacity(sent.len());
        for (index, row) in sent.into_iter().enumerate() {
            slots.push(self.insert_one(table, row).map_err(|refusal| refusal.at(listed.then_some(index)))?);
        }
        for (index, slot) in slots.iter().enumerate() {
            self.check_parents(table, *slot).map_err(|refusal| refusal.at(listed.then_some(index)))?;
        }
        Ok(slots)
    }

    fn insert_one(&mut self, table: usize, sent: Object) -> Result<Slot, Refusal> {
        let row = self.build(table, sent, None)?;
        let rows = &self.store.tables[table];
        let record = Record { row, position: rows.last().map_or(0, |last| last.position + 1), hidden: None };
        let (slot, before) = (rows.end(), rows.next_key);
        if let Some(key) = rows.count_of(&record).filter(|key| *key >= before) {
            self.make(Change::NextKey { table, before, after: key.saturating_add(1) });
        }
        self.set(table, slot, Some(record));
        Refusal::unless_empty(RefusalKind::Duplicate, self.store.duplicates(table, slot))?;
        Ok(slot)
    }

    /// Replaces a row. Its key stays, whatever `sent` says.
    pub fn replace(&mut self, table: usize, slot: Slot, mut sent: Object) -> Result<(), Refusal> {
        let Some(before) = self.store.tables[table].record(slot).cloned() else { return Ok(()) };
        for name in &self.store.schema.tables[table].key {
            sent.set(name, before.row.at(name).clone());
        }
        let row = self.build(table, sent, Some(&before.row))?;
        self.set(table, slot, Some(Record { row, position: before.position, hidden: before.hidden }));
        Refusal::unless_empty(RefusalKind::Duplicate, self.store.duplicates(table, slot))?;
        self.check_parents(table, slot)?;
        self.check_children(table, &before.row)
    }

    pub fn set_single(&mut self, name: &Text, after: Value) -> Result<(), Refusal> {
        check_depth(name, &after)?;
        self.make(Change::Single { name: name.clone(), before: self.store.singles.at(name).clone(), after });
        Ok(())
    }

    fn make(&mut self, change: Change) {
        self.store.apply(&change);
        self.changes.push(change);
    }

    pub(super) fn set(&mut self, table: usize, slot: Slot, after: Option<Record>) {
        let before = self.store.tables[table].set(slot, after.clone());
        self.changes.push(Change::Row { table, slot, before, after });
    }

    fn build(
        &mut self,
        index: usize,
        mut sent: Object,
        previous: Option<&Object>,
    ) -> Result<Object, Refusal> {
        let schema = self.store.schema.clone();
        let table = &schema.tables[index];
        sent.iter().try_for_each(|(name, value)| check_depth(name, value))?;
        if !table.open {
            let (row, violations) =
                table.build_row(sent, previous, self.store.tables[index].next_key, self.moment);
            return Refusal::unless_empty(RefusalKind::Invalid, violations).map(|()| row);
        }
        let field = &table.key[0];
        match sent.at(field) {
            id if is_usable_id(id) => {}
            Value::Null | Value::Text(_) => sent.set(field, self.new_id(index, table)),
            id => {
                let complaint = format!("must be a number or text, but is {}.", id.preview());
                return Err(Refusal {
                    kind: RefusalKind::Invalid,
                    violations: vec![Violation::new(field, &complaint)],
                });
            }
        }
        if let Some(like) = previous.or(self.store.tables[index].last().map(|last| &last.row)) {
            sent.share_keys(like.keys());
        }
        Ok(sent)
    }

    fn new_id(&mut self, index: usize, table: &Table) -> Value {
        let rows = &self.store.tables[index];
        let mut last = rows.highest_number().or((rows.is_empty() && !table.text_ids).then_some(0));
        loop {
            last = last.and_then(|number| number.checked_add(1));
            let id = last.map_or_else(|| fresh_id(self.moment.random()), Value::Int);
            if rows.find_by(&table.key[0], &id).is_empty() {
                return id;
            }
        }
    }

    fn check_parents(&self, table: usize, slot: Slot) -> Result<(), Refusal> {
        Refusal::unless_empty(RefusalKind::MissingParent, self.store.missing_parents(table, slot, &|_| true))
    }

    /// Refuses if a row still points to a value that `former` had and its table no longer has.
    pub(super) fn check_children(&self, table: usize, former: &Object) -> Result<(), Refusal> {
        Refusal::unless_empty(RefusalKind::Restricted, self.store.orphans(table, former))
    }
}

fn check_depth(field: &str, value: &Value) -> Result<(), Refusal> {
    let too_deep = (!value.fits_in_a_row())
        .then(|| Violation::new(field, "is nested past the limit of 97 levels. Flatten it."));
    Refusal::unless_empty(RefusalKind::PastLimit, too_deep.into_iter().collect())
}
