use super::{Record, Slot, Store};
use crate::value::{Text, Value};

/// One step of a write, with enough to store it and to take it back.
#[derive(Clone, Debug)]
pub enum Change {
    Row { table: usize, slot: Slot, before: Option<Record>, after: Option<Record> },
    NextKey { table: usize, before: i64, after: i64 },
    Single { name: Text, before: Value, after: Value },
}

/// What one request changed, in order.
pub type ChangeSet = Vec<Change>;

impl Store {
    pub fn apply(&mut self, change: &Change) {
        match change {
            Change::Row { table, slot, after, .. } => _ = self.tables[*table].set(*slot, after.clone()),
            Change::NextKey { table, after, .. } => self.tables[*table].next_key = *after,
            Change::Single { name, after, .. } => self.singles.set(name, after.clone()),
        }
    }

    /// Takes back the latest change set.
    pub fn undo(&mut self, changes: ChangeSet) {
        for change in changes.into_iter().rev() {
            match change {
                Change::Row { table, slot, before, .. } => {
                    self.tables[table].set(slot, before);
                    self.tables[table].forget_fields();
                }
                Change::NextKey { table, before, .. } => self.tables[table].next_key = before,
                Change::Single { name, before, .. } => self.singles.set(&name, before),
            }
        }
    }

    /// The events that say that every resource was replaced.
    pub fn reset_events(&self) -> Value {
        let names = self.schema.tables.iter().map(|table| &table.name).chain(self.singles.keys().iter());
        names.map(|name| event((name, "reset", Vec::new()))).collect()
    }

    /// `{ table, action, keys }` for each table and kind of change, as `change` listeners get them.
    pub fn events(&self, changes: &[Change]) -> Vec<Value> {
        let mut groups: Vec<(&str, &str, Vec<Value>)> = Vec::new();
        for change in changes {
            let (name, action, key) = match change {
                Change::NextKey { .. } => continue,
                Change::Single { name, .. } => (name, "update", None),
                Change::Row { table, before, after, .. } => {
                    let table = &self.schema.tables[*table];
                    let action = match (before, after) {
                        (None, _) => "create",
                        (_, None) => "delete",
                        _ => "update",
                    };
                    (
                        &table.name,
                        action,
                        after.as_ref().or(before.as_ref()).map(|record| table.key_of(&record.row)),
                    )
                }
            };
            match groups.iter_mut().find(|group| group.0 == name && group.1 == action) {
                Some(group) => group.2.extend(key),
                None => groups.push((name, action, key.into_iter().collect())),
            }
        }
        groups.into_iter().map(event).collect()
    }
}

fn event((table, action, keys): (&str, &str, Vec<Value>)) -> Value {
    Value::object([("table", table.into()), ("action", action.into()), ("keys", Value::Array(keys))])
}
