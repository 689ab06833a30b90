use super::filter::Test;
use super::sort::sorted_window;
use super::{Filter, Page, Query};
use crate::schema::naming::without_id_suffix;
use crate::store::{Rows, Slot};
use crate::value::Value;

pub struct Selection {
    /// The rows to send, in order.
    pub slots: Vec<Slot>,
    /// How many rows match, before paging.
    pub total: usize,
    pub page: Option<Page>,
}

impl Query<'_> {
    /// Runs the query over the whole table, or over the rows `within` a nested route.
    pub fn select(&self, within: Option<Vec<Slot>>) -> Selection {
        let rows = &self.store.tables[self.table];
        let mut candidates = within.or_else(|| self.filters.iter().find_map(|filter| self.indexed(filter)));
        for text in &self.search {
            let found = rows.search(text);
            match &mut candidates {
                Some(slots) => slots.retain(|slot| found.binary_search(slot).is_ok()),
                None => candidates = Some(found),
            }
        }
        let mut slots = candidates.unwrap_or_else(|| all_slots(rows));
        for filter in &self.filters {
            keep_matching(rows, &mut slots, filter);
        }
        let (window, page) = self.paging.window(slots.len());
        Selection { total: slots.len(), slots: sorted_window(rows, &slots, &self.sort, window), page }
    }

    /// The rows that an equality on a key, unique or foreign-key column can match.
    fn indexed(&self, filter: &Filter) -> Option<Vec<Slot>> {
        let Filter::Field(path, Test::Equals(operands)) = filter else { return None };
        let (table, name) = (&self.store.schema.tables[self.table], path.plain()?.name());
        let has_index = table.column(name).is_some_and(|column| column.unique || column.primary_key)
            || table.relation_of(name).is_some()
            || table.open && without_id_suffix(name).is_some();
        // A date has many spellings, and null is in no index.
        let exact = path.column.map_or(table.open, |column| !column.ty.is_temporal())
            && operands.iter().all(|operand| !matches!(operand.typed, Value::Null | Value::Array(_)));
        if !has_index || !exact {
            return None;
        }
        let mut slots = Vec::new();
        for operand in operands {
            let as_text = Value::Text(operand.text.clone());
            let other = Some(&as_text).filter(|text| text.key() != operand.typed.key());
            for value in other.into_iter().chain([&operand.typed]) {
                slots.append(&mut self.store.tables[self.table].find_by(&name.into(), value));
            }
        }
        slots.sort_unstable();
        slots.dedup();
        Some(slots)
    }
}

fn all_slots(rows: &Rows) -> Vec<Slot> {
    let mut slots: Vec<Slot> = (0..rows.end()).collect();
    if slots.len() > rows.len() {
        slots.retain(|slot| rows.record(*slot).is_some());
    }
    slots
}

/// One filter at a time, so that the loop for a plain field has nothing else in it.
fn keep_matching(rows: &Rows, slots: &mut Vec<Slot>, filter: &Filter) {
    if let Filter::Field(path, test) = filter
        && let Some(field) = path.plain()
    {
        let scan = rows.scan(field, slots.len());
        let mut kept = 0;
        for index in 0..slots.len() {
            let slot = slots[index];
            slots[kept] = slot;
            kept += usize::from(matches!(scan.at(slot), Some(value) if test.passes(value)));
        }
        slots.truncate(kept);
    } else {
        slots.retain(|slot| rows.row(*slot).is_some_and(|row| filter.matches(row)));
    }
}
