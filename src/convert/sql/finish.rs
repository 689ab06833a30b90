//! From definitions to tables that a schema can hold. What must give way is named in a note.

use std::collections::HashMap;

use super::table::{Definition, Rule, RuleKind, find, spelt};
use super::types::cast;
use crate::convert::draft::{Draft, ForeignKey};
use crate::convert::{counted, infer};
use crate::schema::{Column, Fill, OnDelete, Type};
use crate::value::{Text, Value};

struct Reference {
    child: usize,
    column: Text,
    parent: usize,
    target: Option<Text>,
    on_delete: OnDelete,
}

pub fn tables(mut definitions: Vec<Definition>, notes: &mut Vec<String>) -> Vec<Draft> {
    let references = references(&definitions, notes);
    for (at, definition) in definitions.iter_mut().enumerate() {
        let is_reference = |name: &str| references.iter().any(|one| one.child == at && one.column == name);
        apply_rules(definition, notes);
        settle_values(definition, &is_reference, notes);
        let table = &mut definition.draft;
        if table.key().is_empty() {
            table.add_key(notes);
        }
        number_rows(table);
        drop_repeats(table, definition.replaces, notes);
        table.keeps_rows = !table.rows.is_empty();
    }
    let mut tables: Vec<Draft> = definitions.into_iter().map(|definition| definition.draft).collect();
    for reference in &references {
        if let Err(reason) = link(&mut tables, reference) {
            notes.push(format!(
                "{}.{}: the foreign key was left out, as {reason}.",
                tables[reference.child].name, reference.column
            ));
        }
    }
    align_types(&mut tables);
    tables
}

fn references(definitions: &[Definition], notes: &mut Vec<String>) -> Vec<Reference> {
    let mut found = Vec::new();
    for (child, Definition { draft, rules, .. }) in definitions.iter().enumerate() {
        for Rule { columns, kind, .. } in rules {
            let RuleKind::Foreign { table, targets, on_delete } = kind else { continue };
            let reason = match (
                spelt(draft, &columns.concat()).filter(|_| columns.len() == 1),
                find(definitions, table),
            ) {
                (Some(column), Some(parent)) => {
                    found.push(Reference {
                        child,
                        column,
                        parent,
                        target: targets.first().cloned(),
                        on_delete: *on_delete,
                    });
                    continue;
                }
                (None, _) => "it is not one column of the table".into(),
                (_, None) => format!("there is no table {}", table.join(".")),
            };
            notes.push(format!(
                "{}.{}: the foreign key was left out, as {reason}.",
                draft.name,
                columns.join(",")
            ));
        }
    }
    found
}

fn apply_rules(definition: &mut Definition, notes: &mut Vec<String>) {
    let table = &mut definition.draft;
    let (mut uniques, mut unstated) = (Vec::new(), 0);
    let make_key = |table: &mut Draft, names: &[Text]| {
        for column in table.columns.iter_mut().filter(|column| names.contains(&column.name)) {
            (column.primary_key, column.not_null) = (true, true);
        }
    };
    for Rule { columns, kind, .. } in std::mem::take(&mut definition.rules) {
        let names: Vec<Text> = columns.into_iter().map(|name| spelt(table, &name).unwrap_or(name)).collect();
        match kind {
            RuleKind::Primary => make_key(table, &names),
            RuleKind::Unique => uniques.push(names),
            RuleKind::Check(limit) => {
                let applied = limit
                    .zip(table.column_mut(&names.concat()))
                    .and_then(|(limit, column)| limit.apply(column));
                unstated += usize::from(applied.is_none());
            }
            RuleKind::Foreign { .. } => {}
        }
    }
    for names in uniques {
        let is_required = names.iter().all(|name| table.column(name).is_some_and(|column| column.not_null));
        if table.key().is_empty() && is_required {
            make_key(table, &names);
        } else if let Some(column) = table.column_mut(&names.concat()).filter(|_| names.len() == 1) {
            column.unique = true;
        } else {
            notes.push(format!(
                "{}: UNIQUE ({}) was left out, as it is not one column.",
                table.name,
                names.join(", ")
            ));
        }
    }
    if unstated > 0 {
        notes.push(format!(
            "{}: left out {} that a schema cannot state.",
            table.name,
            counted(unstated, "CHECK condition")
        ));
    }
}

fn settle_values(definition: &mut Definition, is_reference: &dyn Fn(&str) -> bool, notes: &mut Vec<String>) {
    let table = &mut definition.draft;
    let has_one_key = table.key().len() == 1;
    let mut columns = std::mem::take(&mut table.columns);
    for column in &mut columns {
        let place = format!("{}.{}", table.name, column.name);
        let is_own_key = column.primary_key && has_one_key && !is_reference(&column.name);
        let mut is_computed = column.auto_increment || definition.computed.contains(&column.name);
        // SQLite keeps dates as text.
        if column.default == Some(Fill::Now) && column.ty == Type::String {
            (column.ty, column.max_length) = (Type::DateTime, None);
        }
        // A key that the database makes, such as uuid(), can be made here too.
        if is_own_key && is_computed && column.ty == Type::String && table.rows.is_empty() {
            *column = Column {
                name: column.name.clone(),
                ty: Type::Uuid,
                primary_key: true,
                not_null: true,
                ..Column::default()
            };
        }
        column.now_on_update &= column.ty.is_temporal();
        column.auto_increment =
            column.ty == Type::Integer && (is_own_key || column.primary_key && column.auto_increment);
        table.cells_mut(&column.name).for_each(|value| *value = cast(std::mem::take(value), column));
        let written = column.default.take();
        column.default = match written.clone() {
            Some(Fill::Value(value)) => Some(cast(value, column))
                .filter(|value| !value.is_null() && column.accepts(value))
                .map(Fill::Value),
            now => now.filter(|_| column.ty.is_temporal()),
        };
        is_computed |= written.is_some() && column.default.is_none();
        column.default.take_if(|_| column.auto_increment);
        if is_computed && !column.primary_key {
            notes.push(format!(
                "{place}: a schema cannot state how the database fills it, so it is optional."
            ));
            column.not_null = false;
        }
        loosen(column, table, notes);
    }
    table.columns = columns;
}

/// SQLite enforces few of its types and lengths, and MySQL has its zero dates. The rows win.
fn loosen(column: &mut Column, table: &mut Draft, notes: &mut Vec<String>) {
    let is_filled = column.auto_increment || column.primary_key && column.ty == Type::Uuid;
    let may_be_absent = is_filled || column.default.is_some() || column.now_on_update;
    let given = table
        .rows
        .iter()
        .filter_map(|row| row.get(&column.name).or((!may_be_absent).then_some(&Value::Null)));
    let values: Vec<&Value> = given.filter(|value| !(is_filled && value.is_null())).collect();
    let Some(misfit) = values.iter().find(|value| !column.accepts(value)) else { return };
    let filled: Vec<&Value> = values.iter().copied().filter(|value| !value.is_null()).collect();
    let fits = |column: &Column| filled.iter().all(|value| column.accepts(value));
    let misfit = misfit.preview();
    column.not_null &= filled.len() == values.len();
    if !fits(column) {
        (column.min, column.max, column.min_length, column.max_length, column.pattern) =
            (None, None, None, None, None);
        column.allowed.clear();
    }
    if !fits(column) {
        let Column { name, primary_key, not_null, unique, .. } = column.clone();
        let Column { ty, format, .. } = infer::column(&name, &filled, 0, None);
        *column = Column { name, ty, format, primary_key, not_null, unique, ..Column::default() };
        if primary_key && ty.is_nested() {
            column.ty = Type::String;
            table.cells_mut(&column.name).for_each(|value| *value = value.to_text().into());
        }
    }
    notes.push(format!("{}.{}: its rules were loosened, as a row holds {misfit}.", table.name, column.name));
}

/// Other rows may point to keys that the database would have given.
fn number_rows(table: &mut Draft) {
    let Some(name) = table.key().iter().find(|key| key.auto_increment).map(|key| key.name.clone()) else {
        return;
    };
    let mut last = 0_i64;
    for row in &mut table.rows {
        if row.at(&name).is_null() {
            row.set(&name, last.saturating_add(1).into());
        }
        last = last.max(row.at(&name).as_i64().unwrap_or(0));
    }
}

fn drop_repeats(table: &mut Draft, replaces: bool, notes: &mut Vec<String>) {
    let (rows, mut positions) = (std::mem::take(&mut table.rows), HashMap::new());
    let (before, key): (_, Vec<Text>) =
        (rows.len(), table.key().iter().map(|key| key.name.clone()).collect());
    for row in rows {
        let values: Value = key.iter().map(|name| row.at(name).clone()).collect();
        match positions.get(&values.to_json()).filter(|_| !values.items().contains(&Value::Null)) {
            Some(at) if replaces => table.rows[*at] = row,
            Some(_) => {}
            None => {
                positions.insert(values.to_json(), table.rows.len());
                table.rows.push(row);
            }
        }
    }
    if table.rows.len() < before {
        let kept = if replaces { "last" } else { "first" };
        notes.push(format!(
            "{}: left out {} with a repeated key; the {kept} of each was kept.",
            table.name,
            counted(before - table.rows.len(), "row")
        ));
    }
}

fn link(tables: &mut [Draft], reference: &Reference) -> Result<(), String> {
    let (child, parent) = (&tables[reference.child], &tables[reference.parent]);
    let key = parent.key();
    let target = match &reference.target {
        Some(name) => spelt(parent, name).and_then(|name| parent.column(&name)),
        None => key.first().copied(),
    };
    let target = target.filter(|target| target.unique || target.primary_key && key.len() == 1);
    let target = target.ok_or_else(|| format!("it points to no unique column of {}", parent.name))?;
    if let Some(value) = child.orphan(&reference.column, parent, &target.name) {
        return Err(format!("no row of {} has the {} {}", parent.name, target.name, value.preview()));
    }
    let is_required = child.column(&reference.column).is_some_and(|column| column.not_null);
    let on_delete = if is_required && reference.on_delete == OnDelete::SetNull {
        OnDelete::Restrict
    } else {
        reference.on_delete
    };
    let key = ForeignKey {
        column: reference.column.clone(),
        table: parent.name.clone(),
        target: target.name.clone(),
        on_delete,
    };
    let keys = &mut tables[reference.child].foreign_keys;
    keys.retain(|other| other.column != key.column);
    keys.push(key);
    Ok(())
}

/// A foreign key has the type of its target, whose values decide its range.
fn align_types(tables: &mut [Draft]) {
    for at in 0..tables.len() {
        for key in tables[at].foreign_keys.clone() {
            let Some(Column { ty, format, .. }) = key.source(tables).cloned() else { continue };
            let Some(column) = tables[at].column_mut(&key.column) else { continue };
            let Column { name, primary_key, not_null, unique, default, .. } = column.clone();
            let default = default.filter(|_| ty == column.ty);
            *column =
                Column { name, ty, format, primary_key, not_null, unique, default, ..Column::default() };
            let column = column.clone();
            tables[at].cells_mut(&key.column).for_each(|value| *value = cast(std::mem::take(value), &column));
        }
    }
}
