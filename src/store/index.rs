use std::collections::BTreeSet;

use super::Slot;
use crate::value::{Field, Object, Text, Value};

/// Finds rows by the values of some fields. An entry is a 32-bit hash above a slot, so the index holds no
/// copy of any value, and the rows of one value come out in insertion order.
pub struct Index {
    fields: Vec<Field>,
    by_element: bool,
    entries: BTreeSet<u64>,
}

const SLOT_BITS: u64 = Slot::MAX as u64;

/// `None` where a value is null: null equals nothing, as in SQL.
fn hash<'a>(mut values: impl Iterator<Item = &'a Value>) -> Option<u64> {
    values
        .try_fold(0, |state, value| (!value.is_null()).then(|| value.key().mix(state)))
        .map(|hash| hash & !SLOT_BITS)
}

impl Index {
    pub fn build(
        fields: &[Text],
        by_element: bool,
        rows: &mut dyn Iterator<Item = (Slot, &Object)>,
    ) -> Index {
        let fields = fields.iter().map(|name| Field::new(name)).collect();
        let mut index = Index { fields, by_element, entries: BTreeSet::new() };
        let mut entries = Vec::new();
        for (slot, row) in rows {
            index.entries_of(slot, row, &mut entries);
        }
        index.entries = entries.into_iter().collect();
        index
    }

    pub fn covers(&self, fields: &[Text]) -> bool {
        self.fields.iter().map(Field::name).eq(fields.iter().map(Text::as_str))
    }

    fn values<'a>(&self, row: &'a Object) -> impl Iterator<Item = &'a Value> {
        self.fields.iter().map(|field| field.of(row).unwrap_or(&Value::Null))
    }

    fn elements<'a>(&self, row: &'a Object) -> Option<&'a [Value]> {
        self.values(row).next()?.as_array().filter(|_| self.by_element)
    }

    fn entries_of(&self, slot: Slot, row: &Object, entries: &mut Vec<u64>) {
        let entry = |hash: u64| hash | u64::from(slot);
        match self.elements(row) {
            Some(elements) => {
                entries.extend(elements.iter().filter_map(|one| hash(std::iter::once(one))).map(entry))
            }
            None => entries.extend(hash(self.values(row)).map(entry)),
        }
    }

    pub fn replace(&mut self, slot: Slot, old: Option<&Object>, new: Option<&Object>) {
        let [old, new] = [old, new].map(|row| {
            let mut entries = Vec::new();
            row.inspect(|row| self.entries_of(slot, row, &mut entries));
            entries
        });
        if old != new {
            for entry in &old {
                self.entries.remove(entry);
            }
            self.entries.extend(new);
        }
    }

    pub fn find<'a>(&self, values: &[&Value], row_at: &dyn Fn(Slot) -> Option<&'a Object>) -> Vec<Slot> {
        let Some(hash) = hash(values.iter().copied()) else { return Vec::new() };
        let holds = |row: &Object| match self.elements(row) {
            Some(elements) => elements.iter().any(|element| element.key() == values[0].key()),
            None => self.values(row).zip(values).all(|(found, wanted)| found.key() == wanted.key()),
        };
        let slots = self.entries.range(hash..=hash | SLOT_BITS).map(|entry| *entry as Slot);
        slots.filter(|slot| row_at(*slot).is_some_and(holds)).collect()
    }
}
