//! A schema's compiled columns, and the order to fill them in.

use super::cell::Cell;
use super::compiler::Compiler;
use super::kinds::nested::Tree;
use super::order::{self, Need};
use super::settings::Settings;
use super::{related, user_words};
use crate::schema::{Column, Schema, Table};
use crate::value::Problem;

pub struct Plan {
    pub tables: Vec<TablePlan>,
    /// Each column as its table and its position.
    pub order: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct TablePlan {
    pub cells: Vec<Cell>,
    /// Which columns call the user's generators.
    pub calls_host: Vec<bool>,
    /// Which columns read parent rows.
    pub reads_parents: Vec<bool>,
    /// The columns that are unique only together. They are filled as one, when the first is due.
    pub tuple: Vec<usize>,
    /// The row count that a series asks for.
    pub length: Option<u32>,
    /// The shape that a foreign key asks for, with the key's position.
    pub tree: Option<(usize, Tree)>,
    /// About how many values a row holds.
    pub weight: f64,
}

impl Plan {
    pub fn new(schema: &Schema, settings: &Settings) -> Result<Plan, Vec<Problem>> {
        let mut problems = Vec::new();
        user_words::read(&settings.words, &mut problems);
        let (mut tables, mut needs) = (Vec::new(), Vec::new());
        for table in &schema.tables {
            let mut compiler = Compiler::new(settings, &[]);
            compiler.table = Some((schema, table));
            let (plan, table_needs) =
                if table.open { Default::default() } else { compile(&mut compiler, table) };
            problems.append(&mut compiler.problems);
            tables.push(plan);
            needs.push(table_needs);
        }
        let order = order::sort(&needs).unwrap_or_else(|(table, column)| {
            problems.push(cycle(&schema.tables[table].columns[column]));
            Vec::new()
        });
        if problems.is_empty() { Ok(Plan { tables, order }) } else { Err(problems) }
    }
}

pub fn cycle(column: &Column) -> Problem {
    let message = format!("\"{}\" needs its own value, through templates or foreign keys.", column.name);
    Problem::new(&column.place, message, "Let one column in the cycle stand alone.")
}

fn compile<'a>(compiler: &mut Compiler<'a>, table: &'a Table) -> (TablePlan, Vec<Vec<Need>>) {
    let (mut plan, mut needs) = (TablePlan::default(), Vec::new());
    compiler.enter(&table.name, &table.columns);
    for (position, column) in table.columns.iter().enumerate() {
        let (cell, read) = compiler.scoped_cell(position);
        compiler.place.clone_from(&column.place);
        compiler.check_weight();
        plan.weight += std::mem::take(&mut compiler.weight);
        plan.tree = compiler.tree.take().map(|tree| (position, tree)).or(plan.tree);
        plan.calls_host.push(std::mem::take(&mut compiler.calls_host));
        plan.reads_parents.push(read.iter().any(|need| need.table.is_some()));
        plan.cells.push(cell);
        needs.push(read);
    }
    plan.length = compiler.length;
    for extra in table.relations.iter().filter(|relation| relation.per_parent.is_some()).skip(1) {
        let message = "Only one relationship can set a table's row count.";
        compiler.report(Problem::new(
            format!("{}.per_parent", extra.place),
            message,
            "Remove this per_parent.",
        ));
    }
    // The user's generators see every column that does not wait for them, and their own that stand earlier.
    let mut waits = plan.calls_host.clone();
    while let Some(position) = (0..waits.len())
        .find(|at| !waits[*at] && needs[*at].iter().any(|need| need.table.is_none() && waits[need.position]))
    {
        waits[position] = true;
    }
    for (position, read) in needs.iter_mut().enumerate().filter(|(position, _)| plan.calls_host[*position]) {
        let seen =
            (0..waits.len()).filter(|other| !waits[*other] || *other < position && plan.calls_host[*other]);
        read.extend(seen.map(|position| Need { table: None, position, firm: false }));
    }
    plan.tuple = tuple(table);
    share_needs(&plan.tuple, &mut needs);
    (plan, needs)
}

/// A key of several columns, or the two sides of a join table; foreign keys first.
fn tuple(table: &Table) -> Vec<usize> {
    let sides = table.join().filter(|_| table.key.len() < 2);
    let is_member = |column: &Column| match sides {
        Some(sides) => sides.iter().any(|side| side.column == column.name),
        None => column.primary_key,
    };
    let mut members = Vec::new();
    for turn in 0..3 {
        for (position, column) in table.columns.iter().enumerate().filter(|(_, column)| is_member(column)) {
            if column.unique || column.auto_increment {
                return Vec::new();
            } else if related::turn_of(table, &column.name).0 == turn {
                members.push(position);
            }
        }
    }
    members
}

/// The first member waits for what any member reads, and the others wait for it.
fn share_needs(members: &[usize], needs: &mut [Vec<Need>]) {
    let Some((&first, others)) = members.split_first() else { return };
    for &member in others {
        let mut read =
            std::mem::replace(&mut needs[member], vec![Need { table: None, position: first, firm: true }]);
        needs[first].append(&mut read);
    }
    needs[first].retain(|need| need.table.is_some() || !members.contains(&need.position));
}
