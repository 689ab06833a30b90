use crate::value::{Object, Value};

/// `stored` with the fields of `patch` in place of its own. A dotted name such as `spec.engine` changes one
/// key of a stored object and keeps the others.
pub fn merge(stored: &Object, patch: Object) -> Object {
    let mut merged = stored.clone();
    let mut replaced = Vec::new();
    for (name, value) in patch.into_entries() {
        if let Some(value) = set_inside(&mut merged, &name, value) {
            replaced.push((name, value));
        }
    }
    let mut entries = merged.into_entries();
    entries.append(&mut replaced);
    Object::from_entries(entries)
}

/// Gives the value back where `path` does not lead into an object.
fn set_inside(object: &mut Object, path: &str, value: Value) -> Option<Value> {
    let Some((first, rest)) = path.split_once('.').filter(|_| object.get(path).is_none()) else {
        return Some(value);
    };
    let Some(Value::Object(inner)) = object.get_mut(first) else { return Some(value) };
    if let Some(value) = set_inside(inner, rest, value) {
        inner.set(rest, value);
    }
    None
}
