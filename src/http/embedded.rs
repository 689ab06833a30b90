//! Takes out of a body the related rows that `_embed` or `_expand` put in, so that a fetched row can be sent back.
//! Anything else stays, to be stored or refused: no field may vanish with a success.

use crate::query::{Link, Prefer};
use crate::store::Store;
use crate::value::{Object, Text, Value};

/// A row embeds few relations; a body with more candidates than this is not such a row.
const MOST_CANDIDATES: usize = 100;

/// `stored` is the row that the body updates.
pub fn remove(store: &Store, index: usize, sent: &mut Object, stored: Option<&Object>) {
    let table = &store.schema.tables[index];
    if table.open && stored.is_none() {
        return;
    }
    let could_be_rows =
        |(_, value): &(&Text, &Value)| matches!(value, Value::Null | Value::Object(_) | Value::Array(_));
    let names: Vec<Text> =
        sent.iter().filter(could_be_rows).take(MOST_CANDIDATES).map(|field| field.0.clone()).collect();
    for name in names {
        let value = sent.at(&name);
        let prefer = if value.as_array().is_some() { Prefer::Children } else { Prefer::Parent };
        let Some(link) = Link::resolve(store, index, &name, prefer) else { continue };
        let own = stored.and_then(|row| row.get(&name));
        if let Some(key) = table.relation_of(&name).and_then(|to| value.as_object()?.get(&to.parent_column)) {
            // A foreign key without an id suffix is expanded in place.
            sent.set(&name, key.clone());
        } else if own.is_none() && table.column(&name).is_none() {
            if could_be_embedded(store, &link, value, sent, stored) {
                sent.remove(&name);
            }
        } else if let Some((own, row)) = own.zip(stored).filter(|(own, _)| is_overlaid(own, value)) {
            // The related rows stood in the place of the row's own field, such as a count.
            if lists_exactly(store, &link, value, row) {
                sent.set(&name, own.clone());
            }
        }
    }
}

fn could_be_embedded(
    store: &Store,
    link: &Link,
    value: &Value,
    sent: &Object,
    stored: Option<&Object>,
) -> bool {
    match (link, value) {
        (Link::Parent(_), Value::Null) => true,
        // The client may have changed the foreign key since.
        (Link::Parent(hop), Value::Object(parent)) => parent.get(&hop.to).is_some_and(|key| {
            stored.into_iter().chain([sent]).any(|row| row.at(&hop.from).key() == key.key())
        }),
        (_, Value::Array(items)) if link.is_many() => {
            // They need not exist any more; but a row without a key is a new one.
            let key = &store.schema.tables[link.table()].key;
            let has_key = |item: &Value| key.iter().all(|name| !item.at(name).is_null());
            let is_plausible =
                !link.is_guess(store) || items.is_empty() && store.tables[link.table()].is_empty();
            is_plausible && (items.is_empty() || stored.is_some() && items.iter().all(has_key))
        }
        _ => false,
    }
}

/// Whether `value` holds rows where the stored field holds none.
fn is_overlaid(own: &Value, value: &Value) -> bool {
    let holds_rows = |value: &Value| {
        value.as_object().is_some() || value.items().iter().any(|item| item.as_object().is_some())
    };
    !holds_rows(own) && (holds_rows(value) || value.as_array().is_some() && own.as_f64().is_some())
}

fn lists_exactly(store: &Store, link: &Link, value: &Value, row: &Object) -> bool {
    let related = link.follow(store, row).into_iter().filter_map(|slot| store.tables[link.table()].row(slot));
    let sent = value.as_array().unwrap_or(std::slice::from_ref(value));
    related.map(Some).eq(sent.iter().map(Value::as_object))
}
