//! Values that come from other rows and columns: foreign keys, a parent's columns, totals.

use super::compiler::Compiler;
use super::counts::ROOT;
use super::guess;
use super::kinds::numbers::rounded;
use super::maker::{Draw, Maker, World};
use super::order::Need;
use super::seen::{Seen, hash_of};
use super::vocabulary::{Class, name_hash};
use crate::schema::{Column, Relation, Table};
use crate::value::{Object, Problem, Text, Value};

/// A relationship while its rows are filled.
#[derive(Default)]
pub struct Link {
    pub is_ready: bool,
    by_key: Seen,
    /// The parent rows whose key the foreign key's own constraints accept.
    pub candidates: Vec<u32>,
    /// The parent row of each row from `assigned_from` on, where the table's shape has decided it.
    pub assigned: Vec<u32>,
    pub assigned_from: usize,
}

impl Link {
    /// Reads the parent's keys, at `target` in `parents`.
    pub fn prepare(&mut self, parents: &[Object], target: usize, column: &Column) {
        self.is_ready = true;
        self.by_key = Seen::new(parents.len());
        for (row, parent) in parents.iter().enumerate() {
            let key = &parent.values()[target];
            if !key.is_null() && self.by_key.insert(hash_of(0, key), row) && column.accepts(key) {
                self.candidates.push(row as u32);
            }
        }
    }

    pub fn row_of(&self, key: &Value) -> Option<usize> {
        self.by_key.row(hash_of(0, key))
    }

    pub fn assigned_to(&self, row: usize) -> Option<u32> {
        self.assigned.get(row.checked_sub(self.assigned_from)?).copied()
    }
}

pub fn position_of(table: &Table, column: &str) -> usize {
    table.keys.iter().position(|name| name == column).unwrap_or(0)
}

/// Orders columns that are filled together: the key with `per_parent`, other foreign keys, then the rest.
pub fn turn_of(table: &Table, column: &str) -> (u8, usize) {
    (
        table.relation_of(column).map_or(2, |relation| relation.per_parent.is_none().into()),
        position_of(table, column),
    )
}

/// A column of the row that a foreign key points to.
#[derive(Clone, Copy, Default)]
pub struct ParentColumn {
    relation: usize,
    key: usize,
    table: usize,
    position: usize,
}

impl ParentColumn {
    pub fn value<'a>(&self, draw: &Draw<'a>) -> &'a Value {
        self.find(draw.world).unwrap_or(&Value::Null)
    }

    fn find<'a>(&self, world: &World<'a>) -> Option<&'a Value> {
        let row = world.links.get(self.relation)?.row_of(&world.own_row()?.values()[self.key])?;
        world.tables[self.table][row].values().get(self.position)
    }
}

impl<'a> Compiler<'a> {
    /// Each relationship of the table, with the parent table.
    pub fn parents(&self) -> Vec<(&'a Relation, &'a Table)> {
        let Some((schema, table)) = self.table else { return Vec::new() };
        table.relations.iter().map(|relation| (relation, &schema.tables[relation.parent])).collect()
    }

    pub fn read_parent(&mut self, relation: usize, position: usize, firm: bool) -> ParentColumn {
        let Some((_, own)) = self.table else { return ParentColumn::default() };
        let (table, key) =
            (own.relations[relation].parent, position_of(own, &own.relations[relation].column));
        self.scopes[0]
            .needs
            .extend([Need { table: None, position: key, firm }, Need { table: Some(table), position, firm }]);
        ParentColumn { relation, key, table, position }
    }
}

/// `customer.name` in a template. `parent` stands for the first relationship.
pub fn parent_column(compiler: &mut Compiler, name: &str, column: &Text) -> Option<ParentColumn> {
    let parents = compiler.parents();
    let named = parents.iter().position(|(relation, _)| relation.name == name);
    let relation = named.or(parents.iter().position(|(_, table)| table.name == name || name == "parent"))?;
    let parent = parents[relation].1;
    let Some(position) = parent.keys.iter().position(|known| known == column) else {
        compiler.report(Problem::unknown(&compiler.place, "column", column, &parent.column_names()));
        return Some(ParentColumn { relation: usize::MAX, ..ParentColumn::default() });
    };
    Some(compiler.read_parent(relation, position, true))
}

pub fn foreign_key(compiler: &mut Compiler, relation: usize) -> Maker {
    let (Some((_, own)), Some(column)) = (compiler.table, compiler.target) else { return Maker::null() };
    let parents = compiler.parents();
    let (table, target) =
        (parents[relation].0.parent, position_of(parents[relation].1, &parents[relation].0.parent_column));
    compiler.scopes[0].needs.push(Need { table: Some(table), position: target, firm: true });
    // A sender is not the recipient too.
    let twin = parents
        .iter()
        .find(|other| other.0.parent == table && turn_of(own, &other.0.column) < turn_of(own, &column.name))
        .map(|other| position_of(own, &other.0.column));
    compiler.scopes[0].needs.extend(twin.map(|position| Need { table: None, position, firm: false }));
    let (is_unique, is_required) = (column.unique, column.not_null);
    let natural =
        if is_unique || column.primary_key { None } else { natural_key(compiler, relation, target) };
    Maker::new(move |draw| {
        let (world, link) = (draw.world, &draw.world.links[relation]);
        let key = |row: u32| &world.tables[table][row as usize].values()[target];
        let row = match link.assigned_to(world.row).filter(|_| !draw.loose) {
            Some(ROOT) if is_required => world.row as u32,
            Some(ROOT) => return Some(Value::Null),
            Some(row) => row,
            None if link.candidates.is_empty() => return Some(Value::Null),
            None => {
                if let Some(key) = natural
                    .as_ref()
                    .filter(|_| !draw.loose)
                    .map(|key| key.value(draw))
                    .filter(|key| !key.is_null())
                {
                    return Some(key);
                }
                let is_in_step =
                    is_unique && !draw.loose && world.row < link.candidates.len() && table != world.table;
                let mut at = if is_in_step { world.row } else { draw.random.position(link.candidates.len()) };
                if !draw.random.is_counting()
                    && twin.is_some_and(|twin| draw.frame.values[twin] == *key(link.candidates[at]))
                {
                    at = (at + 1) % link.candidates.len();
                }
                link.candidates[at]
            }
        };
        Some(key(row).clone())
    })
}

/// The parent that the row's content points to, or null: a product's own category, and for a reply, the post of
/// the comment that it answers. `target` is the position of the parent's key.
fn natural_key(compiler: &mut Compiler, relation: usize, target: usize) -> Option<Maker> {
    const MOST_SEARCHED: usize = 20;
    let ((_, own), (link, parent)) = (compiler.table?, compiler.parents()[relation]);
    let (table, key) = (link.parent, position_of(own, &link.column));
    if guess::is_about(&own.name, "comment") && guess::is_about(&parent.name, "post") {
        return Some(Maker::new(move |draw| {
            let world = draw.world;
            let answered = world
                .links
                .iter()
                .find_map(|link| link.assigned_to(world.row).filter(|_| link.assigned[0] == ROOT));
            let answered = answered.and_then(|row| world.tables[world.table].get(row as usize));
            Some(answered.map(|row| row.values()[key].clone()).into())
        }));
    }
    let is_product = guess::is_about(&own.name, "product") && guess::is_about(&parent.name, "category");
    let name = parent.keys.iter().position(|name| is_product && name.eq_ignore_ascii_case("name"))?;
    compiler.scopes[0].needs.push(Need { table: Some(table), position: name, firm: false });
    let category = compiler.part("product.category");
    Some(Maker::new(move |draw| {
        let (wanted, rows) = (category.value(draw), &draw.world.tables[table]);
        let found = rows.iter().take(MOST_SEARCHED).find(|row| row.values()[name] == wanted);
        Some(found.filter(|_| rows.len() <= MOST_SEARCHED).map(|row| row.values()[target].clone()).into())
    }))
}

/// A guess from the columns around: a copy of a parent's column, a line's total, or a node's place in its tree.
pub fn derived(compiler: &mut Compiler, column: &Column) -> Option<Maker> {
    if compiler.scopes.len() != 1 || compiler.fence != 0 || column.unique || column.ty.is_nested() {
        return None;
    }
    let (name, word) = (name_hash(&column.name), compiler.meaning.word.map_or("", |word| word.name()));
    let is_price =
        |name: &str| ["price", "unitprice"].iter().any(|price| name_hash(price) == name_hash(name));
    let is_line = compiler.holder_of("quantity").is_some();
    for (at, (relation, parent)) in compiler.parents().into_iter().enumerate() {
        let is_copy = |source: &Column| {
            Class::of(source.ty) == Class::of(column.ty)
                && (name_hash(&[relation.name.as_str(), &source.name].concat()) == name
                    || is_line && is_price(&column.name) && is_price(&source.name))
        };
        if let Some(position) = parent.columns.iter().position(is_copy) {
            let source = compiler.read_parent(at, position, false);
            return Some(Maker::new(move |draw| Some(source.value(draw).clone())));
        }
    }
    let named = |wanted: &str| {
        compiler
            .siblings(true)
            .into_iter()
            .find(|sibling| name_hash(&sibling.column.name) == name_hash(wanted))
    };
    if word == "total" && named("subtotal").is_some() {
        let terms = [("subtotal", 1.0), ("tax", 1.0), ("shipping", 1.0), ("discount", -1.0)]
            .map(|(name, sign)| (named(name), sign));
        let terms = terms.map(|(term, sign)| (term.map(|term| compiler.read(term, false)), sign));
        return Some(Maker::new(move |draw| {
            let sum: f64 =
                terms.iter().filter_map(|(slot, sign)| Some(draw.field((*slot)?).as_f64()? * sign)).sum();
            Some(Value::number(rounded(sum, 100.0)))
        }));
    } else if word == "total" {
        let price = compiler.siblings(true).into_iter().find(|sibling| is_price(&sibling.column.name))?;
        let factors = [price, compiler.holder_of("quantity")?].map(|factor| compiler.read(factor, false));
        return Some(Maker::new(move |draw| {
            let product: f64 = factors.iter().map(|slot| draw.field(*slot).as_f64().unwrap_or(1.0)).product();
            Some(Value::number(rounded(product, 100.0)))
        }));
    }
    tree_column(compiler, column)
}

fn tree_column(compiler: &mut Compiler, column: &Column) -> Option<Maker> {
    let (_, table) = compiler.table?;
    let own = compiler.parents().into_iter().filter(|parent| parent.1.name == table.name);
    let entry = own.filter_map(|parent| table.column(&parent.0.column)).map(|key| &key.generate).next()?;
    let fact = ["depth", "level", "expandable", "hasChildren", "expanded"]
        .iter()
        .position(|name| name_hash(name) == name_hash(&column.name))?;
    if Class::of(column.ty) != if fact < 2 { Class::Number } else { Class::Boolean } {
        return None;
    }
    let is_on = entry.at(if fact == 4 { "expanded" } else { "expandable" }).as_bool().unwrap_or(fact != 4);
    let has_children = std::cell::OnceCell::new();
    Some(Maker::new(move |draw| {
        let link = draw.world.links.iter().find(|link| link.assigned.first() == Some(&ROOT));
        let Some(link) = link.filter(|link| draw.world.row >= link.assigned_from) else {
            return Some(if fact < 2 { Value::Int(0) } else { Value::Bool(false) });
        };
        if fact < 2 {
            let above = |row: &u32| link.assigned_to(*row as usize).filter(|parent| *parent != ROOT);
            return Some(
                (std::iter::successors(Some(draw.world.row as u32), above).count() - 1 + fact).into(),
            );
        }
        let has_children: &Vec<bool> = has_children.get_or_init(|| {
            let mut flags = vec![false; link.assigned_from + link.assigned.len()];
            link.assigned
                .iter()
                .filter(|parent| **parent != ROOT)
                .for_each(|parent| flags[*parent as usize] = true);
            flags
        });
        Some(Value::Bool(is_on && has_children[draw.world.row]))
    }))
}
