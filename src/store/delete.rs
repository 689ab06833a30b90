use super::{Refusal, Slot, Writer};
use crate::schema::OnDelete;
use crate::value::Value;

impl Writer<'_> {
    /// Deletes rows, given as table and slot, and does what each relationship asks for their children.
    pub fn delete(&mut self, mut doomed: Vec<(usize, Slot)>) -> Result<(), Refusal> {
        let schema = self.store.schema.clone();
        let mut former = Vec::new();
        // A queue, not recursion: a chain can be as deep as its table is long. A row leaves the indexes as
        // it goes, so a cycle ends.
        let mut next = 0;
        while let Some(&(table, slot)) = doomed.get(next) {
            next += 1;
            let Some(row) = self.store.tables[table].row(slot).cloned() else { continue };
            self.set(table, slot, None);
            for (child, relation) in schema.references_to(table) {
                if relation.on_delete == OnDelete::Cascade {
                    let children =
                        self.store.tables[child].find_by(&relation.column, row.at(&relation.parent_column));
                    doomed.extend(children.into_iter().map(|slot| (child, slot)));
                }
            }
            former.push((table, row));
        }
        for deleted in 0..former.len() {
            let table = former[deleted].0;
            for (child, relation) in
                schema.references_to(table).filter(|to| to.1.on_delete == OnDelete::SetNull)
            {
                let key = former[deleted].1.at(&relation.parent_column);
                for slot in self.store.tables[child].find_by(&relation.column, key) {
                    let Some(mut record) = self.store.tables[child].record(slot).cloned() else { continue };
                    former.push((child, record.row.clone()));
                    record.row.set(&relation.column, Value::Null);
                    self.set(child, slot, Some(record));
                }
            }
        }
        // Checked last, because a child that would restrict may itself have gone by another path.
        former.iter().try_for_each(|(table, row)| self.check_children(*table, row))
    }
}
