//! A compiled generator, and what it sees while it runs.

use std::cell::OnceCell;
use std::rc::Rc;

use super::random::Random;
use super::related::Link;
use crate::value::{Object, Problem, Text, Value};

/// The most bytes in one generated text.
pub const MAX_TEXT: usize = 4 << 20;

/// Unlike `dyn Fn`, this adds no unused `call_once` and `call_mut` to the worker for each closure.
pub trait Run {
    fn run(&self, draw: &mut Draw) -> Option<Value>;
}

impl<F: Fn(&mut Draw) -> Option<Value>> Run for F {
    fn run(&self, draw: &mut Draw) -> Option<Value> {
        self(draw)
    }
}

#[derive(Clone)]
pub enum Maker {
    Literal(Text),
    /// Returns its value, or appends it to `Draw::text` and returns `None`, so that text is built in one buffer.
    Run(Rc<dyn Run>),
}

impl Maker {
    pub fn new(run: impl Fn(&mut Draw) -> Option<Value> + 'static) -> Maker {
        Maker::Run(Rc::new(run))
    }

    pub fn fixed(value: Value) -> Maker {
        match value {
            Value::Text(text) => Maker::Literal(text),
            other => Maker::new(move |_| Some(other.clone())),
        }
    }

    pub fn null() -> Maker {
        Maker::fixed(Value::Null)
    }

    /// The parts as one text. A single part keeps its type.
    pub fn join(mut parts: Vec<Maker>) -> Maker {
        parts.retain(|part| !matches!(part, Maker::Literal(text) if text.is_empty()));
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Maker::new(move |draw| {
            for part in &parts {
                part.write(draw);
            }
            None
        })
    }

    pub fn pick(mut choices: Vec<Maker>) -> Maker {
        if choices.len() < 2 {
            return choices.pop().unwrap_or_else(Maker::null);
        }
        Maker::new(move |draw| choices[draw.random.position(choices.len())].emit(draw))
    }

    #[inline]
    pub fn emit(&self, draw: &mut Draw) -> Option<Value> {
        match self {
            Maker::Literal(text) => {
                draw.text.push_str(text);
                None
            }
            Maker::Run(run) => run.run(draw),
        }
    }

    pub fn value(&self, draw: &mut Draw) -> Value {
        let start = draw.text.len();
        self.emit(draw).unwrap_or_else(|| {
            let text = draw.text[start..].into();
            draw.text.truncate(start);
            text
        })
    }

    /// Appends the value as text. Null adds nothing.
    #[inline]
    pub fn write(&self, draw: &mut Draw) {
        if let Some(value) = self.emit(draw) {
            draw.append(&value);
        }
    }
}

/// The tables around the row that is being filled.
pub struct World<'a> {
    pub tables: &'a [Vec<Object>],
    pub table: usize,
    pub row: usize,
    /// One for each of the table's relationships.
    pub links: &'a [Link],
    /// Added to `row`, the next key of a counting column.
    pub serial: i64,
    pub request: &'a Value,
    /// What stopped a maker.
    pub failure: OnceCell<Box<Problem>>,
}

impl<'a> World<'a> {
    #[inline]
    pub fn new(tables: &'a [Vec<Object>], table: usize, links: &'a [Link]) -> World<'a> {
        World { tables, table, row: 0, links, serial: 0, request: &Value::Null, failure: OnceCell::new() }
    }

    #[inline]
    pub fn own_row(&self) -> Option<&'a Object> {
        self.tables.get(self.table)?.get(self.row)
    }

    pub fn fail(&self, problem: Problem) -> Option<Value> {
        let _ = self.failure.set(Box::new(problem));
        Some(Value::Null)
    }
}

/// The fields of the object that is being filled, and of those around it.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub values: &'a [Value],
    pub outer: Option<&'a Frame<'a>>,
}

/// Where a field stands: how many objects out, and at which position.
#[derive(Clone, Copy)]
pub struct Slot {
    pub up: usize,
    pub position: usize,
}

/// One try at one value.
pub struct Draw<'a> {
    /// The column's own stream.
    pub random: Random,
    /// Seeds what the columns of a row agree on: its person, place, company and timeline.
    pub identity: u64,
    /// Seeds the order of lists that are dealt out over the rows, or over an array's elements.
    pub deck: u64,
    /// The row's position, or inside an array the element's.
    pub index: usize,
    /// Earlier tries failed, so the value no longer has to agree with the other columns.
    pub loose: bool,
    pub frame: Frame<'a>,
    pub world: &'a World<'a>,
    pub text: &'a mut String,
}

impl<'a> Draw<'a> {
    #[inline]
    pub fn new(world: &'a World<'a>, seed: u64, text: &'a mut String) -> Draw<'a> {
        let frame = Frame { values: world.own_row().map_or(&[], Object::values), outer: None };
        Draw {
            random: Random::new(seed),
            identity: seed,
            deck: seed,
            index: world.row,
            loose: false,
            frame,
            world,
            text,
        }
    }

    pub fn field(&self, slot: Slot) -> &'a Value {
        let mut frame = self.frame;
        for _ in 0..slot.up {
            frame = frame.outer.copied().unwrap_or(frame);
        }
        frame.values.get(slot.position).unwrap_or(&Value::Null)
    }

    pub fn append(&mut self, value: &Value) {
        match value {
            Value::Null => {}
            _ if self.text.len() > MAX_TEXT => _ = self.too_large(),
            Value::Text(text) => self.text.push_str(text),
            other => other.write(self.text),
        }
    }

    pub fn too_large(&self) -> Option<Value> {
        self.world.fail(Problem::new(
            "",
            "A generated value is past the limit of 4 MB.",
            "Repeat less in it.",
        ))
    }
}
