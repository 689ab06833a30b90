use crate::query::parents_by_convention;
use crate::schema::{Column, Type};
use crate::store::Store;
use crate::value::{Text, Value};

/// The tables with their columns, relationships and row counts, as the inspector shows them.
pub fn describe(store: &Store) -> Value {
    Value::object([
        ("tables", (0..store.tables.len()).map(|index| table(store, index)).collect()),
        ("singles", names(store.singles.keys())),
    ])
}

fn names(names: &[Text]) -> Value {
    names.iter().cloned().map(Value::Text).collect()
}

fn table(store: &Store, index: usize) -> Value {
    let tables = &store.schema.tables;
    let model = &tables[index];
    let relation = |column: &Text, parent: usize, target: &Text| {
        Value::object([
            ("column", column.clone().into()),
            ("table", tables[parent].name.clone().into()),
            ("target", target.clone().into()),
        ])
    };
    let (columns, relations) = if model.open {
        let parents = parents_by_convention(store, index).into_iter();
        let others = store.tables[index].fields().iter().filter(|name| !model.key.contains(name));
        (
            model
                .key
                .iter()
                .chain(others)
                .map(|name| column(&observed(store, index, name), model.key.contains(name)))
                .collect(),
            parents.map(|(field, parent)| relation(field, parent, &tables[parent].key[0])).collect(),
        )
    } else {
        let is_filled = |one: &Column| {
            one.auto_increment
                || one.default.is_some()
                || one.now_on_update
                || one.primary_key && one.unique && one.ty == Type::Uuid
        };
        (
            model.columns.iter().map(|one| column(one, is_filled(one))).collect(),
            model.relations.iter().map(|one| relation(&one.column, one.parent, &one.parent_column)).collect(),
        )
    };
    Value::object([
        ("name", model.name.clone().into()),
        ("count", store.tables[index].len().into()),
        ("open", model.open.into()),
        ("key", names(&model.key)),
        ("columns", columns),
        ("relations", relations),
    ])
}

fn column(column: &Column, filled: bool) -> Value {
    Value::object([
        ("name", column.name.clone().into()),
        ("type", column.ty.name().into()),
        ("required", column.not_null.into()),
        ("unique", column.unique.into()),
        ("filled", filled.into()),
        ("allowed", Value::Array(column.allowed.clone())),
    ])
}

/// A data file's field, typed by its first value.
fn observed(store: &Store, table: usize, name: &Text) -> Column {
    let ty = match store.tables[table].iter().map(|(_, row)| row.at(name)).find(|value| !value.is_null()) {
        Some(Value::Text(_)) => Type::String,
        Some(Value::Int(_) | Value::Float(_)) => Type::Number,
        Some(Value::Bool(_)) => Type::Boolean,
        _ => Type::Json,
    };
    Column { name: name.clone(), ty, ..Column::default() }
}
