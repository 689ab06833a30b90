//! How many rows each table gets, and the parents that `per_parent` and trees assign to them.

use super::kinds::nested::Tree;
use super::plan::{Plan, TablePlan};
use super::random::{Random, mix};
use super::settings::Settings;
use crate::schema::{MAX_ROWS, Range, Relation, Schema, Table};
use crate::value::{Problem, stable_hash};

/// Stands for a parent where a row has none.
pub const ROOT: u32 = u32::MAX;

/// The most values in all tables together.
const MAX_VALUES: f64 = 50e6;

/// What a table starts with.
pub struct Given {
    pub rows: usize,
    pub grows: bool,
    /// How many rows fitted in an earlier run.
    pub fitting: usize,
}

#[derive(Default)]
pub struct Count {
    pub total: usize,
    /// The fewest rows that honour the schema.
    pub least: usize,
    /// A relationship, and the parent row of each generated row.
    pub assigned: Option<(usize, Vec<u32>)>,
}

pub fn table_seed(settings: &Settings, table: &Table) -> u64 {
    mix(stable_hash(0, settings.seed.as_bytes()), stable_hash(0, table.name.as_bytes()))
}

pub fn decide(
    schema: &Schema,
    settings: &Settings,
    plan: &Plan,
    given: &[Given],
) -> Result<Vec<Count>, Problem> {
    let mut counts: Vec<Option<Count>> = given.iter().map(|_| None).collect();
    let (mut rows, mut values) = (0, 0.0);
    while let Some(waiting) = counts.iter().position(Option::is_none) {
        let waits = |at: usize| {
            let table = &schema.tables[at];
            let driver = driver(table, at).filter(|_| given[at].grows);
            let other = driver.and_then(|driver| other_side(table, driver.1)).filter(|other| {
                other.parent != at
                    && self::driver(&schema.tables[other.parent], other.parent)
                        .is_none_or(|back| back.1.parent != at)
            });
            driver
                .map(|driver| driver.1)
                .into_iter()
                .chain(other)
                .any(|relation| counts[relation.parent].is_none())
        };
        let Some(at) = (waiting..counts.len()).find(|at| counts[*at].is_none() && !waits(*at)) else {
            let message = "The row count depends on itself, through per_parent.";
            return Err(Problem::new(
                &schema.tables[waiting].place,
                message,
                "Give one table in the cycle \"rows\" instead.",
            ));
        };
        let table = &schema.tables[at];
        let count = if given[at].grows && !table.open {
            count(table, at, settings, &plan.tables[at], &given[at], &counts)?
        } else {
            Count { total: given[at].rows, least: given[at].rows, assigned: None }
        };
        rows += count.total;
        values += (count.total - given[at].rows) as f64 * plan.tables[at].weight;
        if count.total > given[at].rows && (rows > MAX_ROWS || values > MAX_VALUES) {
            return Err(too_many(table));
        }
        counts[at] = Some(count);
    }
    Ok(counts.into_iter().flatten().collect())
}

pub fn too_many(table: &Table) -> Problem {
    let message = format!(
        "With \"{}\", the data is past the limit of {MAX_ROWS} rows, 50 million values or 1 GB of text.",
        table.name
    );
    Problem::new(&table.place, message, "Ask for fewer rows, or for smaller ones.")
}

/// The relationship to another table that sets the row count.
fn driver(table: &Table, at: usize) -> Option<(usize, &Relation)> {
    table
        .relations
        .iter()
        .enumerate()
        .find(|(_, relation)| relation.per_parent.is_some() && relation.parent != at)
}

fn other_side<'a>(table: &'a Table, side: &Relation) -> Option<&'a Relation> {
    let sides = table.join()?;
    sides.iter().position(|known| known.column == side.column).map(|at| sides[1 - at])
}

fn count(
    table: &Table,
    at: usize,
    settings: &Settings,
    plan: &TablePlan,
    given: &Given,
    counts: &[Option<Count>],
) -> Result<Count, Problem> {
    let seed = mix(table_seed(settings, table), u64::MAX);
    let total_of =
        |relation: &Relation| counts[relation.parent].as_ref().map_or(MAX_ROWS, |count| count.total);
    let generated = |total: u32| (total as usize).saturating_sub(given.rows);
    if let Some((position, relation)) = driver(table, at) {
        let Range { min, mut max } = relation.per_parent.unwrap_or(Range { min: 0, max: 0 });
        let is_one_to_one = table.column(&relation.column).is_some_and(|column| column.unique);
        let room = if is_one_to_one { 1 } else { other_side(table, relation).map_or(MAX_ROWS, total_of) };
        max = max.min(room as u32).max(min);
        let wanted = table.rows.map(|rows| (generated(rows.min), generated(rows.max)));
        let mut parents = per_parent(table, relation, seed, total_of(relation), Range { min, max }, wanted)?;
        let least = given.rows + if min == 0 && wanted.is_none() { 0 } else { parents.len() };
        parents.truncate(given.fitting.saturating_sub(given.rows));
        return Ok(Count { total: given.rows + parents.len(), least, assigned: Some((position, parents)) });
    }
    let stated = table.rows.or(plan.length.map(|length| Range { min: length, max: length }));
    let Range { min, max } =
        stated.unwrap_or(Range { min: settings.default_rows, max: settings.default_rows });
    let mut total =
        (Random::new(seed).between(min.into(), max.into()) as usize).min(given.fitting).max(given.rows);
    let least = given.rows.max(if stated.is_some() { min as usize } else { 0 });
    if total > MAX_ROWS.max(given.rows) {
        return Err(too_many(table));
    }
    let is_chosen =
        |relation: &Relation| plan.tree.is_some_and(|(column, _)| table.keys[column] == relation.column);
    let own = |chosen: bool| {
        table.relations.iter().position(|relation| relation.parent == at && (!chosen || is_chosen(relation)))
    };
    let mut assigned = None;
    if let Some(position) = own(true).or(own(false)) {
        let children = table.relations[position].per_parent.map(|range| (range.min.into(), range.max.into()));
        let tree =
            plan.tree.map_or(Tree { children: children.unwrap_or((1, 4)), ..Tree::USUAL }, |chosen| chosen.1);
        let is_sized_by_shape = plan.tree.is_some() && stated.is_none();
        let most = if is_sized_by_shape { given.fitting.min(MAX_ROWS + 1) } else { total };
        let parents = tree.parents(&mut Random::new(seed), given.rows, most, is_sized_by_shape);
        total = given.rows + parents.len();
        assigned = Some((position, parents));
    }
    Ok(Count { total, least, assigned })
}

/// `wanted` is the range that `rows` allows for the sum.
fn per_parent(
    table: &Table,
    relation: &Relation,
    seed: u64,
    parents: usize,
    each: Range,
    wanted: Option<(usize, usize)>,
) -> Result<Vec<u32>, Problem> {
    let (min, max) = (i64::from(each.min), i64::from(each.max));
    let mut counts: Vec<i64> =
        (0..parents).map(|parent| Random::new(mix(seed, parent as u64)).between(min, max)).collect();
    let mut sum: i64 = counts.iter().sum();
    if let Some((least, most)) = wanted {
        let goal = sum.clamp(least as i64, most as i64);
        if goal < min * parents as i64 || goal > max * parents as i64 {
            let message = format!(
                "{parents} parents with {min} to {max} rows each cannot have the rows that \"{}\" asks for.",
                table.name
            );
            return Err(Problem::new(
                format!("{}.per_parent", relation.place),
                message,
                "Remove \"rows\" or \"per_parent\".",
            ));
        }
        while sum != goal {
            let share = ((goal - sum).abs() / parents as i64).max(1);
            for count in &mut counts {
                let change = (goal - sum).clamp(-share, share).clamp(min - *count, max - *count);
                (*count, sum) = (*count + change, sum + change);
            }
        }
    }
    if sum > MAX_ROWS as i64 {
        return Err(too_many(table));
    }
    let mut assigned = Vec::with_capacity(sum as usize);
    for (parent, count) in counts.into_iter().enumerate() {
        assigned.resize(assigned.len() + count as usize, parent as u32);
    }
    Ok(assigned)
}
