//! Objects, arrays and trees.

use std::rc::Rc;

use crate::generate::cell::Cell;
use crate::generate::compiler::Compiler;
use crate::generate::counts::ROOT;
use crate::generate::maker::{Draw, Frame, Maker};
use crate::generate::random::{Random, mix};
use crate::generate::vocabulary::Class;
use crate::generate::{guess, order, plan};
use crate::schema::naming::singular;
use crate::schema::{Column, Type};
use crate::value::{Object, Text, Value};

pub fn object<'a>(compiler: &mut Compiler<'a>, column: &'a Column) -> Maker {
    object_without(compiler, column, "")
}

/// An object whose key `left_out` stays null.
fn object_without<'a>(compiler: &mut Compiler<'a>, column: &'a Column, left_out: &str) -> Maker {
    compiler.enter(&column.name, &column.keys);
    let (cells, needs): (Vec<Cell>, Vec<_>) =
        (0..column.keys.len()).map(|position| compiler.scoped_cell(position)).unzip();
    compiler.scopes.pop();
    let mut order = order::sort(&[needs]).unwrap_or_else(|(_, position)| {
        compiler.report(plan::cycle(&column.keys[position]));
        Vec::new()
    });
    order.retain(|(_, position)| column.keys[*position].name != left_out);
    let keys = Rc::new(column.keys.iter().map(|key| key.name.clone()).collect::<Vec<_>>());
    Maker::new(move |draw| {
        let (seed, outer) = (draw.random.bits(), draw.frame);
        let mut values = vec![Value::Null; cells.len()];
        for (_, position) in &order {
            let frame = Frame { values: &values, outer: Some(&outer) };
            let mut inner = Draw { random: Random::new(seed), frame, text: draw.text, ..*draw };
            values[*position] = cells[*position].nested(&mut inner, seed);
        }
        Some(Object::new(keys.clone(), values).into())
    })
}

/// Makes `count` elements, each about another person or thing. With `varied`, short lists avoid repeats.
pub fn elements(
    draw: &mut Draw,
    count: usize,
    varied: bool,
    make: &dyn Fn(&mut Draw) -> Value,
) -> Vec<Value> {
    let (seed, outer) = (draw.random.bits(), (draw.identity, draw.deck, draw.index));
    let mut items = Vec::with_capacity(count);
    let mut repeats = 0;
    while items.len() < count && draw.world.failure.get().is_none() {
        (draw.identity, draw.index) = (mix(seed, items.len() as u64 + (repeats << 32)), items.len());
        (draw.random, draw.deck) = (Random::new(mix(draw.identity, 0)), mix(seed, repeats));
        let item = make(draw);
        if varied && repeats < 8 && count <= 20 && item.as_str().is_some() && items.contains(&item) {
            repeats += 1;
        } else {
            items.push(item);
        }
    }
    (draw.identity, draw.deck, draw.index) = outer;
    draw.random = Random::new(mix(seed, u64::MAX));
    items
}

pub fn array(compiler: &mut Compiler) -> Maker {
    let (column, asked, of) = (compiler.target, compiler.counts("length"), compiler.options.at("of").clone());
    let least = column.and_then(|column| column.min_length).map_or(0, i64::from);
    let most = column.and_then(|column| column.max_length).map_or(i64::MAX, i64::from);
    if asked.is_some_and(|(min, max)| min > most || max < least) {
        compiler.bad_option("length", "a length within the column's MIN_LENGTH and MAX_LENGTH");
    }
    let (mut element, length) = (Maker::null(), std::cell::Cell::new((0, 0)));
    let times = |compiler: &mut Compiler| {
        let by_series = compiler.length.map(|length| (length.into(), length.into()));
        let (min, max) = asked.or(by_series).unwrap_or((least.max(1), least.max(1) + 3));
        length.set((min.max(least).min(most), max.max(least).min(most)));
        (length.get().0 + length.get().1) as f64 / 2.0
    };
    compiler.repeated(&times, &mut |compiler| {
        element = match column.and_then(|column| column.items.as_deref()) {
            _ if !of.is_null() => compiler.within(".of", &mut |compiler| compiler.entry(&of)),
            Some(items) => {
                let meaning = guess::meaning(items, compiler.meaning.topic, compiler.meaning.role);
                let cell = compiler.cell(items, meaning, None);
                Maker::new(move |draw| Some(cell.nested(draw, draw.identity)))
            }
            None => {
                let name = singular(column.map_or("", |column| &column.name));
                let text = Column { name: name.into(), ty: Type::String, ..Column::default() };
                let word = guess::meaning(&text, compiler.meaning.topic, 0).word;
                compiler.part(word.map_or("word", |word| word.name()))
            }
        }
    });
    let (min, max) = length.get();
    Maker::new(move |draw| {
        let count = draw.random.between(min, max) as usize;
        Some(Value::Array(elements(draw, count, true, &|draw| element.value(draw))))
    })
}

#[derive(Clone, Copy)]
pub struct Tree {
    pub depth: u32,
    pub children: (i64, i64),
    pub roots: (i64, i64),
}

impl Tree {
    pub const USUAL: Tree = Tree { depth: 3, children: (1, 5), roots: (1, 5) };

    /// The parent of each row from `first` up to `most`, one whole tree after another. `stops` ends it
    /// after `roots` trees.
    pub fn parents(&self, random: &mut Random, first: usize, most: usize, stops: bool) -> Vec<u32> {
        let (mut parents, mut depths) = (Vec::new(), Vec::new());
        let (mut roots, mut next) = (random.between(self.roots.0, self.roots.1), 0);
        while first + parents.len() < most {
            if next == parents.len() {
                if stops && roots == 0 {
                    break;
                }
                roots -= 1;
                parents.push(ROOT);
                depths.push(1);
            }
            let children =
                if depths[next] < self.depth { random.between(self.children.0, self.children.1) } else { 0 };
            let length = (parents.len() + children as usize).min(most - first);
            parents.resize(length, (first + next) as u32);
            depths.resize(length, depths[next] + 1);
            next += 1;
        }
        parents
    }
}

/// A tree inside one value.
struct Nodes {
    tree: Tree,
    node: Maker,
    children_key: Text,
    expandable: bool,
    expanded: bool,
    /// The keys that a node may have; empty where it may have any.
    declared: Vec<Text>,
}

impl Nodes {
    fn level(&self, draw: &mut Draw, (min, max): (i64, i64), depth: u32) -> Vec<Value> {
        let count = draw.random.between(min, max) as usize;
        elements(draw, count, false, &|draw| {
            let mut node = self.node.value(draw).into_object().unwrap_or_default();
            let children = if depth < self.tree.depth {
                self.level(draw, self.tree.children, depth + 1)
            } else {
                Vec::new()
            };
            let opens = self.expandable && !children.is_empty();
            let fields = [
                ("expandable", opens.into()),
                ("expanded", (opens && self.expanded).into()),
                (self.children_key.as_str(), Value::Array(children)),
            ];
            for (key, value) in fields {
                if self.declared.is_empty() || self.declared.iter().any(|known| known == key) {
                    node.set(key, value);
                }
            }
            node.into()
        })
    }
}

pub fn tree(compiler: &mut Compiler) -> Maker {
    let depth =
        compiler.number_in("maxDepth", 1.0, 20.0, "a depth from 1 to 20").map_or(3, |depth| depth as u32);
    let (min, max) = (compiler.count("minChildren"), compiler.count("maxChildren"));
    let min = min.unwrap_or(max.unwrap_or(1).min(1));
    let children = (i64::from(min), i64::from(max.unwrap_or(min.max(5))));
    if children.0 > children.1 {
        compiler.bad_option("minChildren", "a count that is not above \"maxChildren\"");
    }
    let tree = Tree {
        depth,
        children,
        roots: compiler.counts("roots").unwrap_or((children.0.max(1), children.1.max(1))),
    };
    let (expandable, expanded) =
        (compiler.flag("expandable").unwrap_or(true), compiler.flag("expanded").unwrap_or(false));
    let children_key = compiler.text("childrenKey", false).unwrap_or("children".into());
    let column = compiler.target;
    if let Some(column) = column.filter(|column| Class::of(column.ty) != Class::Json) {
        let own = compiler.table.map(|own| own.1.name.as_str()).filter(|_| compiler.scopes.len() == 1);
        if !compiler
            .parents()
            .iter()
            .any(|(relation, parent)| relation.column == column.name && Some(parent.name.as_str()) == own)
        {
            let message = format!("\"tree\" cannot fill \"{}\".", column.name);
            return compiler.refuse(
                &message,
                "Use it on an array, object or json column, or on a foreign key to the same table.",
            );
        }
        compiler.tree = Some(tree);
        return Maker::null();
    }
    let shape =
        column.map(|column| column.items.as_deref().unwrap_or(column)).filter(|shape| !shape.keys.is_empty());
    let declared: Vec<Text> =
        shape.iter().flat_map(|shape| &shape.keys).map(|key| key.name.clone()).collect();
    if shape.is_some() && !declared.contains(&children_key) {
        let fix = format!("Add {{ \"entity_name\": \"{children_key}\", \"type\": \"array\" }} to the keys.");
        return compiler.refuse("A node has no key for its children.", &fix);
    }
    let mean = |(min, max): (i64, i64)| (min + max) as f64 / 2.0;
    let size = (1..depth).fold(1.0, |below, _| 1.0 + mean(children) * below) * mean(tree.roots);
    let mut node = Maker::null();
    compiler.repeated(&|_| size, &mut |compiler| {
        node = match shape {
            Some(shape) => object_without(compiler, shape, &children_key),
            None => compiler.part("treeNode"),
        }
    });
    let is_single = column.is_some_and(|column| column.ty == Type::Object);
    let nodes = Nodes { tree, node, children_key, expandable, expanded, declared };
    Maker::new(move |draw| {
        let mut roots = nodes.level(draw, if is_single { (1, 1) } else { tree.roots }, 1);
        Some(if is_single { roots.pop().unwrap_or_default() } else { Value::Array(roots) })
    })
}
