//! The constraints that involve more than one row.

use super::{Slot, Store};
use crate::schema::Violation;
use crate::value::{Object, Text, Value};

impl Store {
    /// The key and unique values of a row that another row has too.
    pub fn duplicates(&self, index: usize, slot: Slot) -> Vec<Violation> {
        let (table, rows) = (&self.schema.tables[index], &self.tables[index]);
        let Some(row) = rows.row(slot) else { return Vec::new() };
        let unique = table
            .columns
            .iter()
            .filter(|column| column.unique)
            .map(|column| std::slice::from_ref(&column.name));
        let composite = Some(&table.key[..]).filter(|key| key.len() > 1);
        let violation = |fields: &[Text]| {
            let values: Vec<&Value> = fields.iter().map(|name| row.at(name)).collect();
            (rows.find(fields, &values).len() > 1).then(|| {
                let shown: Vec<String> = values.iter().map(|value| value.preview()).collect();
                let complaint =
                    format!("must be unique, but another row of {} has {}.", table.name, shown.join(","));
                Violation::new(&fields.join(","), &complaint)
            })
        };
        unique.chain(composite).filter_map(violation).collect()
    }

    /// The foreign keys of a row that point to nothing, among the parent tables that `is_complete`.
    pub fn missing_parents(
        &self,
        index: usize,
        slot: Slot,
        is_complete: &dyn Fn(usize) -> bool,
    ) -> Vec<Violation> {
        let Some(row) = self.tables[index].row(slot) else { return Vec::new() };
        let mut violations = Vec::new();
        for relation in
            self.schema.tables[index].relations.iter().filter(|relation| is_complete(relation.parent))
        {
            let (value, target) = (row.at(&relation.column), &relation.parent_column);
            if !value.is_null() && self.tables[relation.parent].find_by(target, value).is_empty() {
                let parent = &self.schema.tables[relation.parent].name;
                let complaint = format!("is {}, but no row of {parent} has that {target}.", value.preview());
                violations.push(Violation::new(&relation.column, &complaint));
            }
        }
        violations
    }

    /// The foreign keys that point to a value which `former` had and its table no longer has.
    pub(super) fn orphans(&self, parent: usize, former: &Object) -> Vec<Violation> {
        let mut violations = Vec::new();
        for (child, relation) in self.schema.references_to(parent) {
            let value = former.at(&relation.parent_column);
            if !self.tables[parent].find_by(&relation.parent_column, value).is_empty() {
                continue;
            }
            let count = self.tables[child].find_by(&relation.column, value).len();
            if count > 0 {
                let (parent, child) = (&self.schema.tables[parent].name, &self.schema.tables[child].name);
                let complaint = format!(
                    "points to {parent} {} in {count} of the rows of {child}. Delete or change those first, or \
                     give the relationship an \"on_delete\".",
                    value.preview()
                );
                violations.push(Violation::new(&relation.column, &complaint));
            }
        }
        violations
    }
}
