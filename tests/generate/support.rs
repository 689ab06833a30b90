//! Short ways to write schemas, and an audit of every constraint.

use std::collections::HashSet;

use tablemock::generate::{Settings, Start, check, fill};
use tablemock::schema::{Schema, Source, SourceOptions};
use tablemock::value::{Object, Value, parse_json5};

pub type Rows = Vec<Object>;

pub fn json(text: &str) -> Value {
    parse_json5(text).unwrap_or_else(|error| panic!("{}: {text}", error.message))
}

/// A column from `name:type` and the rest of its entry in JSON5.
pub fn column(head: &str, rest: &str) -> String {
    let (name, ty) = head.split_once(':').unwrap_or((head, "string"));
    format!("{{entity_name:'{name}',type:'{ty}',{rest}}}")
}

/// Columns with no constraints, from `name:type` heads.
pub fn plain(heads: &str) -> String {
    heads.split_whitespace().map(|head| column(head, "")).collect::<Vec<_>>().join(",")
}

/// A table whose first column is an auto-increment `id`.
pub fn table(name: &str, columns: &str, rest: &str) -> String {
    let id = column("id:integer", "constraints:{PRIMARY_KEY:true,AUTO_INCREMENT:true}");
    format!("{{table_name:'{name}',columns:[{id},{columns}],{rest}}}")
}

pub fn relation(column: &str, parent: &str, rest: &str) -> String {
    format!("{{foreign_key_column:'{column}',associated_table:'{parent}',{rest}}}")
}

pub fn read(tables: &str) -> Source {
    Source::read(json(&format!("{{database:'test',tables:[{tables}]}}")), &SourceOptions::default())
}

/// Seeds a valid schema and audits the rows. The error is every problem as text.
pub fn try_seed(tables: &str, settings: &Settings) -> Result<Vec<Rows>, String> {
    let Source { schema, rows, problems, .. } = read(tables);
    assert_eq!(problems, [], "{tables}");
    let starts = schema.tables.iter().zip(rows).map(|(table, rows)| Start { rows, grow: table.grows() });
    let seeded = fill(&schema, settings, starts.collect())
        .map_err(|problems| problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))?;
    assert_eq!(check(&schema, settings), []);
    audit(&schema, &seeded);
    Ok(seeded)
}

pub fn seed(tables: &str) -> Vec<Rows> {
    try_seed(tables, &Settings::default()).unwrap_or_else(|problems| panic!("{problems}"))
}

pub fn refusal(tables: &str) -> String {
    try_seed(tables, &Settings::default()).expect_err("the schema was seeded")
}

pub fn rows(name: &str, columns: &str, count: usize) -> Rows {
    seed(&table(name, columns, &format!("rows:{count}"))).remove(0)
}

pub fn field(rows: &[Object], name: &str) -> Vec<Value> {
    rows.iter().map(|row| row.at(name).clone()).collect()
}

/// The values of one column, written as for `column`.
pub fn values(head: &str, rest: &str, count: usize) -> Vec<Value> {
    rows("things", &column(head, rest), count).iter().map(|row| row.values()[1].clone()).collect()
}

pub fn numbers(values: &[Value]) -> Vec<f64> {
    values.iter().map(|value| value.as_f64().unwrap()).collect()
}

pub fn text<'a>(row: &'a Object, name: &str) -> &'a str {
    row.at(name).as_str().unwrap_or_else(|| panic!("{name} is {}", row.at(name).to_json()))
}

pub fn distinct(values: &[Value]) -> usize {
    values.iter().map(Value::key).collect::<HashSet<_>>().len()
}

pub fn matches(pattern: &str, value: &Value) -> bool {
    regex_lite::Regex::new(pattern).unwrap().is_match(&value.to_text())
}

pub fn audit(schema: &Schema, tables: &[Rows]) {
    for (table, rows) in schema.tables.iter().zip(tables) {
        assert!(rows.iter().all(|row| std::rc::Rc::ptr_eq(row.keys(), &table.keys)));
        let keys: Vec<Value> = rows.iter().map(|row| table.key_of(row)).collect();
        assert_eq!(distinct(&keys), rows.len(), "{} repeats a key", table.name);
        for column in &table.columns {
            let mut values = field(rows, &column.name);
            let bad = values.iter().find(|value| !column.accepts(value));
            assert_eq!(bad, None, "{}.{}", table.name, column.name);
            values.retain(|value| !value.is_null());
            assert!(!column.unique || distinct(&values) == values.len(), "{} repeats", column.name);
            if let Some(relation) = table.relation_of(&column.name) {
                let parents = field(&tables[relation.parent], &relation.parent_column);
                let parents: HashSet<_> = parents.iter().map(Value::key).collect();
                assert!(values.iter().all(|value| parents.contains(&value.key())), "{} dangles", column.name);
            }
        }
    }
}
