//! Tables on their way from one format to another, and their spelling as a schema.

use crate::schema::naming::without_id_suffix;
use crate::schema::{Column, Fill, OnDelete, Type};
use crate::value::{Object, Text, Value};

#[derive(Clone, Default)]
pub struct Draft {
    pub name: Text,
    pub columns: Vec<Column>,
    pub foreign_keys: Vec<ForeignKey>,
    pub rows: Vec<Object>,
    /// Whether the schema holds the rows as `data`.
    pub keeps_rows: bool,
}

#[derive(Clone)]
pub struct ForeignKey {
    pub column: Text,
    pub table: Text,
    pub target: Text,
    pub on_delete: OnDelete,
}

impl ForeignKey {
    /// The column that its values come from, past any targets that are foreign keys themselves.
    pub fn source<'a>(&'a self, tables: &'a [Draft]) -> Option<&'a Column> {
        let parent = |key: &ForeignKey| tables.iter().find(|table| table.name == key.table);
        let chain = std::iter::successors(Some(self), |key| parent(key)?.foreign_key(&key.target));
        let last = chain.take(tables.len()).last()?;
        parent(last)?.column(&last.target)
    }
}

impl Draft {
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub fn column_mut(&mut self, name: &str) -> Option<&mut Column> {
        self.columns.iter_mut().find(|column| column.name == name)
    }

    pub fn key(&self) -> Vec<&Column> {
        self.columns.iter().filter(|column| column.primary_key).collect()
    }

    pub fn foreign_key(&self, column: &str) -> Option<&ForeignKey> {
        self.foreign_keys.iter().find(|key| key.column == column)
    }

    /// A column's value in every row; null where a row lacks it.
    pub fn values(&self, column: &str) -> Vec<&Value> {
        self.rows.iter().map(|row| row.at(column)).collect()
    }

    pub fn cells_mut(&mut self, column: &str) -> impl Iterator<Item = &mut Value> {
        self.rows.iter_mut().filter_map(move |row| row.get_mut(column)).filter(|value| !value.is_null())
    }

    /// Whether no two rows have the same values in `columns`. Rows with a null there do not count.
    pub fn is_unique(&self, columns: &[&str]) -> bool {
        let mut seen = std::collections::HashSet::new();
        let mut filled = self.rows.iter().filter(|row| columns.iter().all(|name| !row.at(name).is_null()));
        filled.all(|row| seen.insert(columns.iter().map(|name| row.at(name).key()).collect::<Vec<_>>()))
    }

    /// The first value of `column` that no row of `parent` has in `target`.
    pub fn orphan(&self, column: &str, parent: &Draft, target: &str) -> Option<&Value> {
        let known: std::collections::HashSet<_> = parent.values(target).into_iter().map(Value::key).collect();
        self.values(column).into_iter().find(|value| !value.is_null() && !known.contains(&value.key()))
    }

    /// Gives a table without a key one that counts up.
    pub fn add_key(&mut self, notes: &mut Vec<String>) {
        let name = free_name("id", |name| self.columns.iter().any(|one| one.name.eq_ignore_ascii_case(name)));
        notes.push(format!("{} has no key, so it was given the column {name}.", self.name));
        let flags = Column { primary_key: true, auto_increment: true, not_null: true, ..Column::default() };
        self.columns.insert(0, Column { name, ty: Type::Integer, ..flags });
    }

    /// The entry of a schema's `tables`. `count` is how many rows to generate.
    pub fn to_value(&self, count: Option<usize>) -> Value {
        let data = self.keeps_rows.then(|| self.rows.iter().cloned().map(Value::Object).collect::<Value>());
        present([
            ("table_name", self.name.clone().into()),
            ("rows", count.into()),
            ("columns", self.columns.iter().map(|column| column_value(column, true)).collect()),
            ("relationships", list(self.foreign_keys.iter().map(|key| self.relationship(key)))),
            ("data", data.into()),
        ])
    }

    fn relationship(&self, key: &ForeignKey) -> Value {
        let name = |key: &ForeignKey| Text::from(without_id_suffix(&key.column).unwrap_or(&key.column));
        let shares_name = self.foreign_keys.iter().filter(|other| name(other) == name(key)).count() > 1;
        present([
            ("foreign_key_column", key.column.clone().into()),
            ("associated_table", key.table.clone().into()),
            ("associated_column", key.target.clone().into()),
            ("on_delete", (key.on_delete != OnDelete::Restrict).then(|| key.on_delete.name()).into()),
            ("name", shares_name.then(|| key.column.clone()).into()),
        ])
    }
}

/// `wanted`, or the first of `wanted_2`, `wanted_3`… that is not taken.
pub fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> Text {
    let numbered = (2..).map(|number: u32| format!("{wanted}_{number}"));
    std::iter::once(wanted.to_string())
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
        .into()
}

/// An object of the entries that are not null.
pub fn present<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let kept = entries.into_iter().filter(|(_, value)| !value.is_null());
    Object::from_entries(kept.map(|(key, value)| (key.into(), value)).collect()).into()
}

/// An array, or null in place of an empty one.
pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
    let items: Vec<Value> = items.into_iter().collect();
    if items.is_empty() { Value::Null } else { Value::Array(items) }
}

fn column_value(column: &Column, named: bool) -> Value {
    let flag = |on: bool| Value::from(on.then_some(true));
    let constraints = present([
        ("PRIMARY_KEY", flag(column.primary_key)),
        ("AUTO_INCREMENT", flag(column.auto_increment)),
        ("NOT_NULL", flag(column.not_null && !column.primary_key)),
        ("UNIQUE", flag(column.unique && !column.primary_key)),
        ("MIN_LENGTH", column.min_length.map(i64::from).into()),
        ("MAX_LENGTH", column.max_length.map(i64::from).into()),
        ("MIN", column.min.map(|limit| column.bound(limit)).into()),
        ("MAX", column.max.map(|limit| column.bound(limit)).into()),
        ("ENUM", list(column.allowed.iter().cloned())),
        ("PATTERN", column.pattern.as_ref().map(|pattern| pattern.source()).into()),
        (
            "DEFAULT",
            match &column.default {
                Some(Fill::Value(value)) => value.clone(),
                fill => fill.as_ref().map(|_| "now").into(),
            },
        ),
        ("ON_UPDATE", column.now_on_update.then_some("now").into()),
    ]);
    present([
        ("entity_name", named.then(|| column.name.clone()).into()),
        ("type", column.ty.name().into()),
        ("format", column.format.clone().into()),
        ("constraints", constraints.into_object().filter(|all| !all.is_empty()).into()),
        ("generate", column.generate.clone()),
        ("keys", list(column.keys.iter().map(|key| column_value(key, true)))),
        ("items", column.items.as_ref().map(|element| column_value(element, false)).into()),
    ])
}
