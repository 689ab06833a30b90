use super::{Link, Prefer};
use crate::schema::{Column, Type};
use crate::store::Store;
use crate::value::{Field, MAX_DEPTH, Object, Text, Value};

const MAX_LINKS: usize = 4;

/// A name such as `title`, `address.city` or `author.name`, resolved against a table.
pub struct Path<'s> {
    links: Vec<(&'s Store, Link)>,
    field: Field,
    inside: Vec<Text>,
    /// What the values are, or an array's elements. `None` where each value speaks for itself.
    pub column: Option<&'s Column>,
}

pub fn has_field(store: &Store, table: usize, name: &str) -> bool {
    let model = &store.schema.tables[table];
    model.keys.iter().any(|key| key == name)
        || model.open && store.tables[table].fields().iter().any(|key| key == name)
}

/// The fields that a message can suggest.
pub fn field_names(store: &Store, table: usize) -> Vec<&str> {
    let model = &store.schema.tables[table];
    let names = if model.open { store.tables[table].fields() } else { &model.keys[..] };
    names.iter().map(Text::as_str).collect()
}

fn steps(name: &str) -> Vec<Text> {
    name.split(['.', '[', ']']).filter(|step| !step.is_empty()).take(MAX_DEPTH).map(Text::from).collect()
}

impl<'s> Path<'s> {
    /// A path into objects of no particular table.
    pub fn loose(name: &str) -> Path<'s> {
        let mut inside = steps(name);
        let first = if inside.is_empty() { Text::default() } else { inside.remove(0) };
        Path { links: Vec::new(), field: Field::new(&first), inside, column: None }
    }

    pub fn resolve(store: &'s Store, mut table: usize, name: &str) -> Option<Path<'s>> {
        let mut inside = if has_field(store, table, name) { vec![name.into()] } else { steps(name) };
        let mut links = Vec::new();
        loop {
            let first = (!inside.is_empty()).then(|| inside.remove(0))?;
            let model = &store.schema.tables[table];
            let into_parent = !inside.is_empty() && model.relation_of(&first).is_some();
            if has_field(store, table, &first) && !into_parent {
                let column = if model.open { None } else { column_inside(model.column(&first)?, &inside)? };
                return Some(Path { links, field: Field::new(&first), inside, column });
            }
            // Only the first step may fan out, which keeps a filter's cost in line with the rows.
            let link = Link::resolve(store, table, &first, Prefer::Children)
                .filter(|link| links.len() < MAX_LINKS && (links.is_empty() || !link.is_many()))?;
            table = link.table();
            links.push((store, link));
        }
    }

    /// The field, where the path is no more than a field of the row itself.
    #[inline(always)]
    pub fn plain(&self) -> Option<&Field> {
        (self.links.is_empty() && self.inside.is_empty()).then_some(&self.field)
    }

    /// Offers each value that the path reaches, until one is accepted.
    pub fn any<'r>(&self, row: &'r Object, accept: &mut dyn FnMut(&'r Value) -> bool) -> bool
    where
        's: 'r,
    {
        self.any_from(0, row, accept)
    }

    fn any_from<'r>(&self, depth: usize, row: &'r Object, accept: &mut dyn FnMut(&'r Value) -> bool) -> bool
    where
        's: 'r,
    {
        let Some((store, link)) = self.links.get(depth) else {
            return self.field.of(row).is_some_and(|value| any_inside(value, &self.inside, accept));
        };
        let mut related =
            link.follow(store, row).into_iter().filter_map(|slot| store.tables[link.table()].row(slot));
        related.any(|row| self.any_from(depth + 1, row, accept))
    }

    #[inline(always)]
    pub fn first<'r>(&self, row: &'r Object) -> &'r Value
    where
        's: 'r,
    {
        if let Some(field) = self.plain() {
            return field.of(row).unwrap_or(&Value::Null);
        }
        let mut first = &Value::Null;
        self.any(row, &mut |value| {
            first = value;
            true
        });
        first
    }
}

fn any_inside<'r>(value: &'r Value, steps: &[Text], accept: &mut dyn FnMut(&'r Value) -> bool) -> bool {
    let Some((step, rest)) = steps.split_first() else { return accept(value) };
    match (value, step.parse::<usize>()) {
        (Value::Object(object), _) => object.get(step).is_some_and(|inner| any_inside(inner, rest, accept)),
        (Value::Array(items), Ok(index)) => {
            items.get(index).is_some_and(|item| any_inside(item, rest, accept))
        }
        (Value::Array(items), Err(_)) => items.iter().any(|item| any_inside(item, steps, accept)),
        _ => false,
    }
}

/// The outer `None` means that the schema has no such key; the inner, that it does not say the type.
fn column_inside<'s>(column: &'s Column, steps: &[Text]) -> Option<Option<&'s Column>> {
    match (steps.split_first(), &column.items) {
        (Some((step, rest)), Some(element)) if step.parse::<usize>().is_ok() => column_inside(element, rest),
        (_, Some(element)) => column_inside(element, steps),
        (None, _) => Some(Some(column).filter(|column| !column.ty.is_nested())),
        (Some((step, rest)), _) if column.ty == Type::Object && !column.keys.is_empty() => {
            column_inside(column.keys.iter().find(|key| key.name == *step)?, rest)
        }
        _ => column.ty.is_nested().then_some(None),
    }
}
