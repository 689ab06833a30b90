use crate::query::{Link, Prefer};
use crate::store::Store;
use crate::value::{Object, Text, Value};

/// Takes out of a body the related rows that `_embed` or `_expand` put in, so that a fetched row can be sent
/// back. `stored` is the row that the body updates.
pub fn remove(store: &Store, index: usize, sent: &mut Object, stored: Option<&Object>) {
    // A row embeds few relations; a body with more candidates than this is not such a row.
    const MOST_CANDIDATES: usize = 100;
    let table = &store.schema.tables[index];
    let could_be_rows =
        |(_, value): &(&Text, &Value)| matches!(value, Value::Null | Value::Object(_) | Value::Array(_));
    let candidates: Vec<Text> =
        sent.iter().filter(could_be_rows).take(MOST_CANDIDATES).map(|field| field.0.clone()).collect();
    for name in candidates {
        let value = sent.at(&name);
        if table.open {
            if stored.is_some_and(|stored| {
                stored.get(&name).is_none() && is_related(store, index, &name, value, stored)
            }) {
                sent.remove(&name);
            }
        } else if table.column(&name).is_none() {
            if Link::resolve(store, index, &name, Prefer::Children).is_some() {
                sent.remove(&name);
            }
        } else if let Some(relation) = table.relation_of(&name) {
            // A foreign key without an id suffix is expanded in place.
            if let Some(key) = value.as_object().and_then(|parent| parent.get(&relation.parent_column)) {
                sent.set(&name, key.clone());
            }
        }
    }
}

/// A data file takes any field, so there the value must consist of rows that exist in the related table.
fn is_related(store: &Store, table: usize, name: &str, value: &Value, stored: &Object) -> bool {
    let prefer = if value.as_array().is_some() { Prefer::Children } else { Prefer::Parent };
    let Some(link) = Link::resolve(store, table, name, prefer) else { return false };
    let (rows, id) = (&store.tables[link.table()], &store.schema.tables[link.table()].key[0]);
    let exists = |row: &Value| !rows.find_by(id, row.at(id)).is_empty();
    match value {
        // Without a field that points here, the link is only a guess at what a first child would have.
        Value::Array(items) if items.is_empty() => match &link {
            Link::Children(hop) => rows.is_empty() || rows.fields().contains(&hop.to),
            other => other.is_many(),
        },
        Value::Array(items) => {
            link.is_many() && !link.follow(store, stored).is_empty() && items.iter().any(exists)
        }
        _ => !link.is_many() && (value.is_null() || exists(value)),
    }
}
