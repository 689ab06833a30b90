//! A table as its statements define it, before its keys are resolved.

use sqlparser::ast::{
    ColumnOption, DataType, Expr, ForeignKeyConstraint, Ident, IndexColumn, ReferentialAction,
    TableConstraint,
};

use super::literal::{Literal, literal};
use super::{checks, parts, types};
use crate::convert::draft::Draft;
use crate::schema::{Column, Fill, OnDelete};
use crate::value::{Text, Value};

#[derive(Default)]
pub struct Definition {
    pub draft: Draft,
    /// The name, after that of its schema.
    pub path: Vec<Text>,
    pub rules: Vec<Rule>,
    /// Columns that the database fills in a way that a schema cannot state.
    pub computed: Vec<Text>,
    /// Whether a row takes the place of an earlier one with its key.
    pub replaces: bool,
}

/// Kept apart from the columns until the end, since a later statement may drop it.
pub struct Rule {
    name: Option<Text>,
    pub columns: Vec<Text>,
    pub kind: RuleKind,
}

pub enum RuleKind {
    Primary,
    Unique,
    Foreign {
        table: Vec<Text>,
        targets: Vec<Text>,
        on_delete: OnDelete,
    },
    /// `None` for a condition that a schema cannot state.
    Check(Option<checks::Limit>),
}

pub fn find(tables: &[Definition], path: &[Text]) -> Option<usize> {
    let by_name = |table: &Definition| {
        table.path.last().zip(path.last()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    tables.iter().position(|table| table.path == path).or_else(|| tables.iter().position(by_name))
}

/// The name as `table` spells it. SQL ignores letter case.
pub fn spelt(table: &Draft, name: &str) -> Option<Text> {
    let alike = || table.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
    table.column(name).or_else(alike).map(|column| column.name.clone())
}

pub fn indexed(columns: &[IndexColumn]) -> Vec<Text> {
    columns.iter().map(|part| checks::subject(&part.column.expr).unwrap_or("an expression".into())).collect()
}

fn names(names: &[Ident]) -> Vec<Text> {
    names.iter().map(|name| name.value.as_str().into()).collect()
}

fn own(name: Option<Ident>) -> Option<Text> {
    name.map(|name| name.value.into())
}

fn foreign(key: &ForeignKeyConstraint) -> RuleKind {
    let on_delete = match key.on_delete {
        Some(ReferentialAction::Cascade) => OnDelete::Cascade,
        Some(ReferentialAction::SetNull) => OnDelete::SetNull,
        _ => OnDelete::Restrict,
    };
    RuleKind::Foreign { table: parts(&key.foreign_table), targets: names(&key.referred_columns), on_delete }
}

impl Definition {
    pub fn column_mut(&mut self, name: &str) -> Option<&mut Column> {
        let name = spelt(&self.draft, name)?;
        self.draft.column_mut(&name)
    }

    /// Adds a column, or replaces the one of that name.
    pub fn define(
        &mut self,
        name: &str,
        ty: &DataType,
        options: Vec<(Option<Ident>, ColumnOption)>,
        known: &[Column],
    ) {
        let name = spelt(&self.draft, name).unwrap_or(name.into());
        let mut column = types::column(&name, ty, known);
        let mut default = None;
        for (label, option) in options {
            let mut rule = |kind| self.add_rule(own(label.clone()), vec![name.clone()], kind);
            match option {
                ColumnOption::NotNull => column.not_null = true,
                ColumnOption::Default(value) => default = Some(value),
                ColumnOption::PrimaryKey(_) => rule(RuleKind::Primary),
                ColumnOption::Unique(_) => rule(RuleKind::Unique),
                ColumnOption::ForeignKey(key) => rule(foreign(&key)),
                ColumnOption::Check(check) => self.add_check(own(label.or(check.name)), &check.expr),
                ColumnOption::OnUpdate(_) => column.now_on_update = true,
                ColumnOption::Generated { generation_expr: Some(_), .. } => self.computed.push(name.clone()),
                ColumnOption::Generated { .. } | ColumnOption::Identity(_) => column.auto_increment = true,
                ColumnOption::DialectSpecific(tokens) => {
                    column.auto_increment |=
                        tokens.iter().any(|token| token.to_string().to_uppercase().starts_with("AUTO"));
                }
                _ => {}
            }
        }
        match self.draft.column_mut(&name) {
            Some(old) => *old = column,
            None => self.draft.columns.push(column),
        }
        default.iter().for_each(|value| self.set_default(&name, value));
    }

    pub fn set_default(&mut self, name: &str, value: &Expr) {
        let Some(column) = self.column_mut(name) else { return };
        column.default = match literal(value) {
            Literal::Value(Value::Null) => None,
            Literal::Value(value) => Some(Fill::Value(value)),
            Literal::Now => Some(Fill::Now),
            Literal::Default | Literal::Unknown => {
                let name = column.name.clone();
                return self.computed.push(name);
            }
        };
    }

    pub fn constrain(&mut self, constraint: TableConstraint) {
        match constraint {
            TableConstraint::PrimaryKey(key) => {
                self.add_rule(own(key.name), indexed(&key.columns), RuleKind::Primary)
            }
            TableConstraint::Unique(key) => {
                self.add_rule(own(key.name.or(key.index_name)), indexed(&key.columns), RuleKind::Unique)
            }
            TableConstraint::ForeignKey(key) => {
                self.add_rule(own(key.name.clone()), names(&key.columns), foreign(&key))
            }
            TableConstraint::Check(check) => self.add_check(own(check.name), &check.expr),
            _ => {}
        }
    }

    pub fn add_rule(&mut self, name: Option<Text>, columns: Vec<Text>, kind: RuleKind) {
        // PostgreSQL's name for a constraint that was given none.
        let name = name.or_else(|| {
            let start = format!("{}_{}", self.draft.name, columns.join("_"));
            Some(Text::from(match kind {
                RuleKind::Primary => format!("{}_pkey", self.draft.name),
                RuleKind::Unique => start + "_key",
                RuleKind::Foreign { .. } => start + "_fkey",
                RuleKind::Check(_) => start + "_check",
            }))
        });
        self.rules.push(Rule { name, columns, kind });
    }

    fn add_check(&mut self, name: Option<Text>, condition: &Expr) {
        for limit in checks::limits(condition) {
            let (column, limit) = limit.unzip();
            self.add_rule(name.clone(), Vec::from_iter(column), RuleKind::Check(limit));
        }
    }

    /// Says whether there was one of that name.
    pub fn drop_rule(&mut self, name: &str) -> bool {
        let before = self.rules.len();
        self.rules.retain(|rule| rule.name.as_ref().is_none_or(|own| !own.eq_ignore_ascii_case(name)));
        self.rules.len() < before
    }
}
