use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use super::{Text, Value};

/// Field names, shared by all the objects that have the same fields in the same order.
pub type Keys = Rc<Vec<Text>>;

/// A JSON object that keeps its fields in order. Rows are objects.
#[derive(Clone, Debug, Default)]
pub struct Object {
    keys: Keys,
    values: Box<[Value]>,
}

impl Object {
    /// `keys` must be distinct, and as many as `values`.
    pub fn new(keys: Keys, values: Vec<Value>) -> Object {
        debug_assert_eq!(keys.len(), values.len());
        Object { keys, values: values.into_boxed_slice() }
    }

    /// A repeated key keeps its first position and its last value, as in JavaScript.
    pub fn from_entries(entries: Vec<(Text, Value)>) -> Object {
        const FEW: usize = 32;
        let many = entries.len() > FEW;
        let mut positions: HashMap<Text, usize> = HashMap::new();
        let mut keys: Vec<Text> = Vec::with_capacity(entries.len());
        let mut values = Vec::with_capacity(entries.len());
        for (key, value) in entries {
            let position = if many {
                *positions.entry(key.clone()).or_insert(keys.len())
            } else {
                keys.iter().position(|known| *known == key).unwrap_or(keys.len())
            };
            if position == keys.len() {
                keys.push(key);
                values.push(value);
            } else {
                values[position] = value;
            }
        }
        Object::new(Rc::new(keys), values)
    }

    pub fn into_entries(self) -> Vec<(Text, Value)> {
        self.keys.iter().cloned().zip(self.values.into_vec()).collect()
    }

    pub fn into_values(self) -> Vec<Value> {
        self.values.into_vec()
    }

    pub fn keys(&self) -> &Keys {
        &self.keys
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [Value] {
        &mut self.values
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Text, &Value)> {
        self.keys.iter().zip(&self.values)
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    fn position(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|known| known == key)
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.position(key).map(|position| &self.values[position])
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.position(key).map(|position| &mut self.values[position])
    }

    /// A field, or null where there is none.
    pub fn at(&self, key: &str) -> &Value {
        self.get(key).unwrap_or(&Value::Null)
    }

    /// Replaces a field in place, or adds it last.
    pub fn set(&mut self, key: &str, value: Value) {
        if let Some(known) = self.get_mut(key) {
            *known = value;
            return;
        }
        Rc::make_mut(&mut self.keys).push(key.into());
        let mut values = std::mem::take(&mut self.values).into_vec();
        values.reserve_exact(1);
        values.push(value);
        self.values = values.into_boxed_slice();
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        let position = self.position(key)?;
        Rc::make_mut(&mut self.keys).remove(position);
        let mut values = std::mem::take(&mut self.values).into_vec();
        let removed = values.remove(position);
        self.values = values.into_boxed_slice();
        Some(removed)
    }

    /// Drops this object's own list of names in favour of an equal, shared one.
    pub fn share_keys(&mut self, shared: &Keys) {
        if !Rc::ptr_eq(&self.keys, shared) && self.keys == *shared {
            self.keys = shared.clone();
        }
    }
}

/// Field order does not matter.
impl PartialEq for Object {
    fn eq(&self, other: &Object) -> bool {
        if self.keys == other.keys {
            return self.values == other.values;
        }
        self.values.len() == other.values.len()
            && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

/// Reads one field from many objects. It remembers where the field was, so that a scan over objects
/// with shared keys compares no names.
pub struct Field {
    name: Text,
    // Holding the keys stops their address from being reused by another list.
    seen: Cell<Option<Keys>>,
    address: Cell<*const Vec<Text>>,
    position: Cell<usize>,
}

impl Field {
    pub fn new(name: &str) -> Field {
        Field {
            name: name.into(),
            seen: Cell::new(None),
            address: Cell::new(std::ptr::null()),
            position: Cell::new(0),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    #[inline(always)]
    pub fn of<'a>(&self, object: &'a Object) -> Option<&'a Value> {
        if self.address.get() != Rc::as_ptr(&object.keys) {
            self.locate(object);
        }
        object.values.get(self.position.get())
    }

    #[cold]
    fn locate(&self, object: &Object) {
        self.position.set(object.position(&self.name).unwrap_or(usize::MAX));
        self.address.set(Rc::as_ptr(&object.keys));
        self.seen.set(Some(object.keys.clone()));
    }
}
