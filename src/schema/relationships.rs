//! Resolves relationships, in both spellings, against the tables.

use super::naming::without_id_suffix;
use super::read_table::read_range;
use super::{OnDelete, Relation, Table, Type};
use crate::value::{Problem, Value};

/// The keys that name the foreign key, the parent table and the parent's column.
type Spelling = [&'static str; 3];
const CURRENT: Spelling = ["foreign_key_column", "associated_table", "associated_column"];
const OLDER: Spelling = ["entity_name", "table_name", "foreign_key_table_column"];

/// `entries` are the tables as written, in the same order.
pub fn read(tables: &mut [Table], entries: &[&Value], problems: &mut Vec<Problem>) {
    for (child, table) in entries.iter().enumerate() {
        for (list, spelling) in [("relationships", CURRENT), ("columns", OLDER)] {
            for (index, entry) in table.at(list).items().iter().enumerate() {
                if spelling == OLDER && entry.at("entity_type").is_null() {
                    continue;
                }
                let place = format!("{}.{list}[{index}]", tables[child].place);
                if spelling == OLDER && entry.at("table_name").is_null() {
                    problems.push(Problem::new(
                        &place,
                        "The foreign key points nowhere.",
                        "Add \"table_name\".",
                    ));
                }
                if let Some(relation) = resolve(tables, child, entry, spelling, place, problems) {
                    check_rules(&tables[child], &tables[relation.parent], &relation, spelling, problems);
                    tables[child].relations.push(relation);
                }
            }
        }
    }
}

fn resolve(
    tables: &[Table],
    child: usize,
    entry: &Value,
    [column_key, table_key, target_key]: Spelling,
    place: String,
    problems: &mut Vec<Problem>,
) -> Option<Relation> {
    let per_parent = read_range(entry.at("per_parent"), &format!("{place}.per_parent"), problems);
    let mut find = |key: &str, kind: &str, known: Vec<&str>| {
        let name = entry.at(key).as_str()?;
        let position = known.iter().position(|known| *known == name);
        if position.is_none() {
            problems.push(Problem::unknown(&format!("{place}.{key}"), kind, name, &known));
        }
        position
    };
    let column = find(column_key, "column", tables[child].column_names());
    let parent = find(table_key, "table", tables.iter().map(|table| table.name.as_str()).collect())?;
    let parent_column = match entry.at(target_key) {
        Value::Null => tables[parent].key.first()?,
        _ => &tables[parent].keys[find(target_key, "column", tables[parent].column_names())?],
    };
    let column = &tables[child].keys[column?];
    let on_delete = [OnDelete::Cascade, OnDelete::SetNull]
        .into_iter()
        .find(|rule| entry.at("on_delete").as_str() == Some(rule.name()))
        .unwrap_or(OnDelete::Restrict);
    Some(Relation {
        name: entry.at("name").as_str().or(without_id_suffix(column)).unwrap_or(column).into(),
        column: column.clone(),
        parent_column: parent_column.clone(),
        parent,
        on_delete,
        per_parent,
        place,
    })
}

fn check_rules(
    child: &Table,
    parent: &Table,
    relation: &Relation,
    spelling: Spelling,
    problems: &mut Vec<Problem>,
) {
    let (Some(column), Some(target)) =
        (child.column(&relation.column), parent.column(&relation.parent_column))
    else {
        return;
    };
    let from = format!("{}.{}", child.name, column.name);
    let to = format!("{}.{}", parent.name, target.name);
    let at = |key: &str| format!("{}.{key}", relation.place);
    // A misspelt type reads as json, and has been reported.
    if column.ty != target.ty && column.ty != Type::Json && target.ty != Type::Json {
        let message = format!("{from} has the type {}, but {to} has {}.", column.ty.name(), target.ty.name());
        let fix = format!("Change {}.type to \"{}\".", column.place, target.ty.name());
        problems.push(Problem::new(at(spelling[0]), message, fix));
    }
    if !target.unique && !parent.key.is_empty() {
        let fix = "Point to a key that is one column, or give this column UNIQUE.";
        problems.push(Problem::new(at(spelling[2]), format!("{to} is not unique."), fix));
    }
    if relation.on_delete == OnDelete::SetNull && column.not_null {
        let message = format!("\"set_null\" cannot empty {from}, which is NOT_NULL.");
        problems.push(Problem::new(
            at("on_delete"),
            message,
            "Use \"cascade\" or \"restrict\", or allow null.",
        ));
    }
    if let Some(first) = child.relation_of(&column.name) {
        let message = format!("{from} already has the relationship {}.", first.place);
        problems.push(Problem::new(at(spelling[0]), message, "Remove one."));
    } else if let Some(first) = child.relations.iter().find(|other| other.name == relation.name) {
        let message = format!("\"{}\" is already the name of {}.", relation.name, first.place);
        problems.push(Problem::new(at("name"), message, "Give one another \"name\"."));
    }
}
