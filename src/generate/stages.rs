//! Builds each column's ladder of makers: the best fit first, and last whatever the constraints allow.

use std::rc::Rc;

use super::cell::{Cell, Retry, Stage, converted, is_whole};
use super::compiler::Compiler;
use super::guess::{self, Meaning};
use super::kinds::{choice, dates, nested, numbers, text};
use super::maker::Maker;
use super::order::Need;
use super::vocabulary::{Class, Style, Word, built_in};
use super::{pattern, related, user_words};
use crate::schema::{Column, Type};
use crate::value::{Problem, Value, stable_hash};

impl<'a> Compiler<'a> {
    /// Compiles the column at `position` of the innermost scope, and gives what it reads.
    pub fn scoped_cell(&mut self, position: usize) -> (Cell, Vec<Need>) {
        let last = self.scopes.len() - 1;
        let scope = &mut self.scopes[last];
        scope.current = position;
        let (column, meaning) = (&scope.columns[position], scope.meanings[position]);
        let relation = self.table.filter(|_| last == 0).and_then(|(_, table)| {
            table.relations.iter().position(|relation| relation.column == column.name)
        });
        let cell = self.cell(column, meaning, relation);
        (cell, std::mem::take(&mut self.scopes[last].needs))
    }

    pub fn cell(&mut self, column: &'a Column, meaning: Meaning, relation: Option<usize>) -> Cell {
        let outer_meaning = std::mem::replace(&mut self.meaning, meaning);
        let outer_place = std::mem::replace(&mut self.place, format!("{}.generate", column.place));
        let outer_options = std::mem::replace(&mut self.options, column.generate.clone());
        let (outer_target, in_list) = (self.target.replace(column), std::mem::take(&mut self.in_list));
        self.compiled.clear();
        let least = f64::from(column.min_length.unwrap_or(0));
        self.weight += 1.0 + if column.ty == Type::String { least / 24.0 } else { 0.0 };
        let nulls = self.share("nulls");
        if column.not_null && nulls.is_some_and(|share| share > 0.0) {
            self.bad_option("nulls", "0, or a column without NOT_NULL");
        }
        let first = if self.has("first") { self.checked_values("first") } else { Vec::new() };
        let kind = column.generate.as_str().or(column.generate.at("kind").as_str());
        let mut stages = Vec::new();
        let is_chosen = column.generate.as_str().is_some() || self.has("kind");
        let word = kind.and_then(|kind| self.list_named(kind));
        let lent =
            user_words::lend(&mut self.user_lists, kind.unwrap_or(&column.name), word.or(meaning.word));
        if is_chosen {
            self.chosen(kind.unwrap_or_default(), word, &mut stages);
        } else {
            self.take_options("", "", Class::Any, Vec::new());
        }
        let is_tree = relation.is_some() && self.tree.is_some();
        if let Some(relation) = relation {
            let maker = related::foreign_key(self, relation);
            if !is_chosen || is_tree {
                stages = vec![Stage::new(maker, 12, Retry::Count)];
            }
        } else if !is_chosen {
            self.in_list = true;
            self.guessed(column, &mut stages);
        }
        if lent {
            self.user_lists.pop();
        }
        let takes_edge_cases = !column.primary_key && relation.is_none() && (!is_chosen || word.is_some());
        let is_built = !is_chosen && stages.len() == 1 && (!column.keys.is_empty() || column.items.is_some());

        self.compiled.clear();
        (self.meaning, self.place, self.options) = (outer_meaning, outer_place, outer_options);
        (self.target, self.in_list) = (outer_target, in_list);
        Cell {
            column: Rc::new(column.clone()),
            stream: stable_hash(0, column.name.as_bytes()),
            role: meaning.role ^ outer_meaning.role,
            stages,
            first,
            nulls: nulls.unwrap_or(0.0),
            edge_cases: self.table.filter(|_| takes_edge_cases).map_or(0.0, |(_, table)| table.edge_cases),
            is_checked: !is_built,
            relation: relation.filter(|_| is_chosen || !column.generate.at("first").is_null()),
        }
    }

    /// A list of values, each of which must suit the column.
    pub fn checked_values(&mut self, option: &str) -> Vec<Value> {
        let mut values = self.list(option);
        for (index, value) in values.iter_mut().enumerate() {
            self.check_value(value, &format!("{option}[{index}]"));
        }
        values
    }

    pub fn check_value(&mut self, value: &mut Value, option: &str) {
        let Some(column) = self.target else { return };
        *value = converted(std::mem::take(value), column);
        let mut violations = Vec::new();
        column.check(value, &column.name, &mut violations);
        for violation in violations {
            let fix = "Change the value, or the column's type or constraints.";
            self.report(Problem::new(format!("{}.{option}", self.place), violation.message, fix));
        }
    }

    fn chosen(&mut self, kind: &str, word: Option<Word>, stages: &mut Vec<Stage>) {
        let Some(column) = self.target else { return };
        let (weight, calls_host) = (self.weight, std::mem::take(&mut self.calls_host));
        let maker = self.entry(&column.generate);
        match word {
            Some(word) => self.list_stages(word, maker, stages),
            None if self.is_custom(kind) => stages.push(Stage::new(maker, 50, Retry::Strict)),
            None if self.calls_host || self.weight - weight > 50.0 => {
                stages.push(Stage::new(maker, 30, Retry::Draw))
            }
            None => stages.push(Stage::new(maker, 16, Retry::Count)),
        }
        if kind.eq_ignore_ascii_case("image") && column.max_length.is_some() && !self.calls_host {
            stages.insert(1, Stage::new(self.part("tinyImage"), 1, Retry::Draw));
            stages[0].retry = Retry::Draw;
        }
        self.calls_host |= calls_host;
    }

    /// A list, its shorter relatives, and the list made to fit.
    fn list_stages(&mut self, word: Word, maker: Maker, stages: &mut Vec<Stage>) {
        let Some(column) =
            self.target.filter(|column| word.list.class == Class::Text && column.ty != Type::Uuid)
        else {
            return stages.push(Stage::new(maker, 10, if self.in_list { Retry::Draw } else { Retry::Count }));
        };
        let retry = Retry::Number(word.list.style);
        let is_limited = column.min_length.or(column.max_length).is_some();
        // A list that fails a guessed column's pattern a few times is unlikely to pass it later.
        let is_doubtful = column.pattern.is_some() && self.in_list;
        stages.push(Stage::new(maker.clone(), if is_doubtful { 4 } else { 24 }, retry));
        if !is_limited || is_doubtful {
            return;
        }
        if column.min_length.is_some() {
            stages.push(Stage::new(text::fitted(maker.clone(), column, word.list.style), 12, retry));
        }
        let mut shorter = word.list.shorter;
        while let Some(word) = built_in().find(self.meaning.topic, shorter, Class::Text) {
            stages.push(Stage::new(self.part(word.name()), 40, retry));
            shorter = word.list.shorter;
        }
        stages.push(Stage::new(maker.clone(), 60, retry));
        stages.push(Stage::new(text::fitted(maker, column, word.list.style), 12, retry));
    }

    fn guessed(&mut self, column: &'a Column, stages: &mut Vec<Stage>) {
        let mut add = |maker, tries, retry| stages.push(Stage::new(maker, tries, retry));
        let class = Class::of(column.ty);
        if !column.allowed.is_empty() {
            add(choice::allowed(self, column), 1, Retry::Draw);
            return add(
                Maker::pick(column.allowed.iter().cloned().map(Maker::fixed).collect()),
                8,
                Retry::Count,
            );
        }
        if class == Class::Number && (column.auto_increment || column.primary_key && column.unique) {
            add(
                Maker::new(|draw| Some(Value::Int(draw.world.serial.saturating_add(draw.world.row as i64)))),
                1,
                Retry::Draw,
            );
            return add(numbers::every(column), 0, Retry::Count);
        }
        if let Some(maker) = self.user_list(&column.name).or_else(|| related::derived(self, column)) {
            add(maker, 24, Retry::Number(Style::Words));
        }
        let says_little = self.meaning.word.is_none() && class == Class::Text && !column.unique;
        if let Some(default) =
            column.default_value(0).filter(|default| says_little && default.as_str() != Some(""))
        {
            add(Maker::fixed(default), 1, Retry::Draw);
        }
        let word =
            self.meaning.word.filter(|word| column.ty != Type::Array || word.list.class == Class::Json);
        match column.ty {
            Type::Object if !column.keys.is_empty() => {
                return add(nested::object(self, column), 200, Retry::Draw);
            }
            Type::Array
                if word.is_none()
                    || column.items.is_some()
                    || column.min_length.or(column.max_length).is_some() =>
            {
                return add(nested::array(self), 200, Retry::Draw);
            }
            Type::Uuid => add(text::uuid(self), 100, Retry::Draw),
            _ => {
                let general = built_in().find(self.meaning.topic, "anything", class);
                let word = word.or_else(|| {
                    guess::named("code", "", class).filter(|_| class == Class::Text && column.unique)
                });
                for word in
                    [word, general.filter(|_| word.is_none() || matches!(class, Class::Json | Class::Number))]
                        .into_iter()
                        .flatten()
                {
                    let maker = self.list_maker(word);
                    self.list_stages(word, maker, stages);
                }
            }
        }
        self.last_resort(column, stages);
    }

    /// Makers that can reach every value that the constraints allow.
    fn last_resort(&mut self, column: &Column, stages: &mut Vec<Stage>) {
        let mut add = |maker, tries, retry| stages.push(Stage::new(maker, tries, retry));
        match (Class::of(column.ty), &column.pattern) {
            (_, Some(own)) => {
                // Long text has room enough without counting, which would take too long to fail.
                let retry =
                    if column.min_length.is_some_and(|min| min > 200) { Retry::Draw } else { Retry::Count };
                add(pattern::maker(own.source(), Some(column)), 16, retry);
            }
            (Class::Text, None) if column.ty == Type::Uuid => {}
            (Class::Text, None) => {
                if !column.unique && column.max_length.is_some_and(|max| max > 3) {
                    add(self.part("word"), 20, Retry::Draw);
                }
                add(pattern::maker("^[A-Z]+$", Some(column)), 8, Retry::Draw);
                add(pattern::maker("^[A-Za-z0-9]*$", Some(column)), 8, Retry::Count);
            }
            (Class::Number, _) => {
                add(numbers::every(column), 0, Retry::Count);
                if !is_whole(column) {
                    add(numbers::any_fraction(column), 30, Retry::Draw);
                }
            }
            (Class::Date, _) => add(dates::every(column), 0, Retry::Count),
            (Class::Boolean, _) => {
                add(Maker::new(|draw| Some(Value::Bool(draw.random.below(2) == 1))), 0, Retry::Count)
            }
            _ if column.ty == Type::Array => add(nested::array(self), 200, Retry::Draw),
            _ => add(
                Maker::new(|draw| Some(Value::object([("id", draw.random.between(1, 1 << 30).into())]))),
                30,
                Retry::Draw,
            ),
        }
    }
}
