//! Turns names and options into makers, and gathers what is wrong with them.

use std::rc::Rc;

use super::guess::{self, Meaning, NO_TOPIC};
use super::kinds::{self, nested::Tree};
use super::maker::{Maker, Slot};
use super::order::Need;
use super::settings::Settings;
use super::user_words::{self, UserList};
use super::vocabulary::{Class, Word, name_hash};
use crate::schema::{Column, Schema, Table};
use crate::value::{Problem, Value};

/// The most values that one cell, or one template, may hold on average.
const MAX_WEIGHT: f64 = 200_000.0;

/// The columns of a table or an object, while one of them is compiled.
pub struct Scope<'a> {
    pub columns: &'a [Column],
    pub meanings: Vec<Meaning>,
    pub current: usize,
    /// What the current column reads.
    pub needs: Vec<Need>,
}

/// A column beside the one being compiled, or in an object around it.
#[derive(Clone, Copy)]
pub struct Sibling<'a> {
    pub column: &'a Column,
    pub meaning: Meaning,
    pub slot: Slot,
}

pub struct Compiler<'a> {
    pub settings: &'a Settings,
    pub user_lists: Vec<UserList<'a>>,
    pub roots: &'a [&'a str],
    pub table: Option<(&'a Schema, &'a Table)>,
    pub scopes: Vec<Scope<'a>>,
    /// Scopes before this one lie outside the nearest array, whose elements do not agree with them.
    pub fence: usize,
    pub meaning: Meaning,
    /// The column whose whole value is being made; `None` for a part of a text.
    pub target: Option<&'a Column>,
    /// The options of the generator being compiled, and where they stand.
    pub options: Value,
    pub place: String,
    /// Inside a built-in list, whose ranges give way to the column's.
    pub in_list: bool,
    /// The `min` and `max` that were asked of a built-in list.
    pub asked: [Option<f64>; 2],
    /// About how many values have been asked for.
    pub weight: f64,
    /// How many values a series with an `end` has.
    pub length: Option<u32>,
    pub tree: Option<Tree>,
    pub calls_host: bool,
    /// The lists compiled for the current column, as parts of a text.
    pub compiled: Vec<(Word, Maker)>,
    pub problems: Vec<Problem>,
}

impl<'a> Compiler<'a> {
    pub fn new(settings: &'a Settings, roots: &'a [&'a str]) -> Compiler<'a> {
        Compiler {
            settings,
            user_lists: user_words::read(&settings.words, &mut Vec::new()),
            roots,
            table: None,
            scopes: Vec::new(),
            fence: 0,
            meaning: Meaning { topic: NO_TOPIC, ..Meaning::default() },
            target: None,
            options: Value::Null,
            place: String::new(),
            in_list: false,
            asked: [None; 2],
            weight: 0.0,
            length: None,
            tree: None,
            calls_host: false,
            compiled: Vec::new(),
            problems: Vec::new(),
        }
    }

    pub fn enter(&mut self, name: &str, columns: &'a [Column]) {
        let mut topic = guess::topic(name, columns, self.meaning.topic);
        let has = |topic| {
            self.table.is_some_and(|(schema, _)| {
                schema.tables.iter().any(|table| guess::is_about(&table.name, topic))
            })
        };
        // A blog's categories are not a shop's.
        if topic == "category" && has("post") && !has("product") {
            topic = "section";
        }
        let meanings = guess::meanings(columns, topic, self.meaning.role);
        self.scopes.push(Scope { columns, meanings, current: 0, needs: Vec::new() });
    }

    /// The other columns in reach, nearest first. With `agreeing`, only those about the same person or thing.
    pub fn siblings(&self, agreeing: bool) -> Vec<Sibling<'a>> {
        let mut siblings = Vec::new();
        for (up, scope) in self.scopes[if agreeing { self.fence } else { 0 }..].iter().rev().enumerate() {
            for (position, (column, meaning)) in scope.columns.iter().zip(&scope.meanings).enumerate() {
                if position != scope.current && (!agreeing || meaning.role == self.meaning.role) {
                    siblings.push(Sibling { column, meaning: *meaning, slot: Slot { up, position } });
                }
            }
        }
        siblings
    }

    /// The column that holds the list called `name`.
    pub fn holder_of(&self, name: &str) -> Option<Sibling<'a>> {
        let holds = |sibling: &Sibling| sibling.meaning.word.is_some_and(|word| word.name() == name);
        self.siblings(true).into_iter().find(holds)
    }

    /// Notes that the current column reads `sibling`. A need that is not `firm` gives way in a cycle.
    pub fn read(&mut self, sibling: Sibling, firm: bool) -> Slot {
        let scope = self.scopes.len() - 1 - sibling.slot.up;
        self.scopes[scope].needs.push(Need { table: None, position: sibling.slot.position, firm });
        sibling.slot
    }

    pub fn report(&mut self, problem: Problem) -> Maker {
        if self.problems.last() != Some(&problem) {
            self.problems.push(problem);
        }
        Maker::null()
    }

    pub fn refuse(&mut self, message: &str, fix: &str) -> Maker {
        self.report(Problem::new(&self.place, message, fix))
    }

    pub fn check_weight(&mut self) -> bool {
        let fits = self.weight <= MAX_WEIGHT;
        if !fits {
            self.refuse(
                "This asks for more than 200,000 values in one place.",
                "Use smaller lengths, or less depth.",
            );
            self.weight = 0.0;
        }
        fits
    }

    /// Compiles what is repeated about `times` times, each time as another person or thing.
    pub fn repeated(&mut self, times: &dyn Fn(&mut Self) -> f64, compile: &mut dyn FnMut(&mut Self)) {
        let (weight, fence) =
            (std::mem::take(&mut self.weight), std::mem::replace(&mut self.fence, self.scopes.len()));
        let length = self.length.take();
        self.compiled.clear();
        compile(self);
        self.compiled.clear();
        self.weight = weight + (self.weight + 1.0) * times(self);
        (self.fence, self.length) = (fence, length);
    }

    pub fn is_custom(&self, name: &str) -> bool {
        self.settings.custom_names.iter().any(|own| name_hash(own) == name_hash(name))
    }

    pub fn user_list(&self, name: &str) -> Option<Maker> {
        let list = self.user_lists.iter().find(|list| list.word.is_none() && list.is_named(name))?;
        Some(Maker::pick(list.values.iter().cloned().map(Maker::fixed).collect()))
    }

    /// The list that `name` stands for, unless something else has that name.
    pub fn list_named(&self, name: &str) -> Option<Word> {
        let class = self.target.map_or(Class::Text, |column| Class::of(column.ty));
        // Asked for by the user, `name` is a person's in any table.
        let name = if !self.in_list && name.eq_ignore_ascii_case("name") && !self.is_custom(name) {
            "fullName"
        } else {
            name
        };
        let word = guess::named(name, self.meaning.topic, class);
        let is_replaced =
            |word: &Word| self.user_lists.iter().any(|list| list.word.is_some_and(|own| own.is(*word)));
        word.filter(|word| {
            self.in_list || !self.is_custom(name) && (kinds::find(name).is_none() || is_replaced(word))
        })
    }

    /// Compiles the generator `name`. `arguments` are options given by their position.
    pub fn generator(&mut self, name: &str, arguments: Vec<Value>, options: Value) -> Maker {
        let outer = std::mem::replace(&mut self.options, options);
        let kind = kinds::find(name);
        let maker = if !self.in_list && self.is_custom(name) {
            self.take_options(name, "", Class::Any, arguments);
            kinds::custom::custom(self, name)
        } else if let Some(word) = self.list_named(name).filter(|_| !self.in_list || kind.is_none()) {
            let ranged = matches!(word.list.class, Class::Number | Class::Date);
            self.take_options(name, if ranged { "min max format" } else { "" }, word.list.class, arguments);
            self.ranged_list(word)
        } else if let Some(kind) = kind {
            self.take_options(name, kind.options, kind.class, arguments);
            (kind.compile)(self)
        } else if let Some(list) = self.user_list(name) {
            self.take_options(name, "", Class::Any, arguments);
            list
        } else {
            self.unknown(name)
        };
        self.options = outer;
        maker
    }

    fn unknown(&mut self, name: &str) -> Maker {
        let mut known: Vec<&str> = self.roots.to_vec();
        known.extend(self.siblings(false).iter().map(|sibling| sibling.column.name.as_str()));
        known.extend(self.parents().iter().map(|parent| parent.0.name.as_str()));
        known.extend(self.settings.custom_names.iter().map(|own| own.as_str()));
        known.extend(self.user_lists.iter().map(|list| list.name));
        known.extend(super::generator_names());
        let root = name.split_once('.').map_or(name, |path| path.0);
        self.report(Problem::unknown(&self.place, "generator", root, &known))
    }

    /// Compiles a `generate` entry: a name, or an object with `kind`.
    pub fn entry(&mut self, entry: &Value) -> Maker {
        match entry.as_str().or(entry.at("kind").as_str()) {
            Some(name) => self.generator(name, Vec::new(), entry.clone()),
            None => self.report(Problem::expected(
                &self.place,
                entry,
                "a generator's name, or an object with \"kind\"",
            )),
        }
    }

    /// Compiles something that stands at `step` from the current place, and is not the column's whole value.
    pub fn within(&mut self, step: &str, compile: &mut dyn FnMut(&mut Self) -> Maker) -> Maker {
        let (length, target) = (self.place.len(), self.target.take());
        self.place.push_str(step);
        let maker = compile(self);
        self.place.truncate(length);
        self.target = target;
        maker
    }

    /// The current column, for a maker to keep.
    pub fn shared_target(&self) -> Option<Rc<Column>> {
        self.target.map(|column| Rc::new(column.clone()))
    }
}
