//! ALTER TABLE.

use sqlparser::ast::{
    AlterColumnOperation, AlterTableOperation as Change, ColumnOption, RenameTableNameKind, Statement,
};
use sqlparser::parser::Parser;

use super::table::{RuleKind, find, spelt};
use super::{Applied, Script, last_part, types};
use crate::schema::Column;
use crate::value::Text;

impl Script {
    pub(super) fn alter_table(&mut self, parser: &mut Parser) -> Applied {
        let Statement::AlterTable(alter) = parser.parse_alter_table(None)? else { return Ok(false) };
        let Some(at) = self.position(&alter.name) else { return Ok(false) };
        let mut is_used = false;
        for change in alter.operations {
            is_used |= self.change(at, change);
        }
        Ok(is_used)
    }

    fn change(&mut self, at: usize, change: Change) -> bool {
        let unnamed = |options: Vec<ColumnOption>| options.into_iter().map(|option| (None, option)).collect();
        let table = &mut self.tables[at];
        match change {
            Change::AddConstraint { constraint, .. } => table.constrain(constraint),
            Change::AddColumn { column_def: column, .. } => {
                let options = column.options.into_iter().map(|option| (option.name, option.option));
                table.define(&column.name.value, &column.data_type, options.collect(), &self.types);
            }
            Change::ModifyColumn { col_name, data_type, options, .. } => {
                table.define(&col_name.value, &data_type, unnamed(options), &self.types)
            }
            Change::ChangeColumn { old_name, new_name, data_type, options, .. } => {
                self.rename_column(at, &old_name.value, &new_name.value);
                self.tables[at].define(&new_name.value, &data_type, unnamed(options), &self.types);
            }
            Change::RenameColumn { old_column_name, new_column_name } => {
                self.rename_column(at, &old_column_name.value, &new_column_name.value)
            }
            Change::RenameTable {
                table_name: RenameTableNameKind::As(name) | RenameTableNameKind::To(name),
            } => self.rename_table(at, last_part(&name)),
            Change::DropColumn { column_names, .. } => {
                for name in column_names {
                    let Some(name) = spelt(&table.draft, &name.value) else { continue };
                    table.draft.columns.retain(|column| column.name != name);
                    table
                        .rules
                        .retain(|rule| !rule.columns.iter().any(|own| own.eq_ignore_ascii_case(&name)));
                    table.draft.rows.iter_mut().for_each(|row| drop(row.remove(&name)));
                }
            }
            Change::DropConstraint { name, .. }
            | Change::DropForeignKey { name, .. }
            | Change::DropIndex { name } => return table.drop_rule(&name.value),
            Change::DropPrimaryKey { .. } => {
                table.rules.retain(|rule| !matches!(rule.kind, RuleKind::Primary))
            }
            Change::AlterColumn { column_name, op: AlterColumnOperation::SetDefault { value } } => {
                table.set_default(&column_name.value, &value)
            }
            Change::AlterColumn { column_name, op } => {
                return table
                    .column_mut(&column_name.value)
                    .is_some_and(|column| change_column(column, op, &self.types));
            }
            _ => return false,
        }
        true
    }

    /// The table and the target columns of each foreign key that points to table `at`.
    fn references_to(&mut self, at: usize) -> Vec<(&mut Vec<Text>, &mut Vec<Text>)> {
        let points_here = |kind: &RuleKind| matches!(kind, RuleKind::Foreign { table, .. } if find(&self.tables, table) == Some(at));
        let chosen: Vec<bool> =
            self.tables.iter().flat_map(|table| &table.rules).map(|rule| points_here(&rule.kind)).collect();
        let rules = self.tables.iter_mut().flat_map(|table| &mut table.rules).zip(chosen);
        let references = rules.filter_map(|(rule, is_chosen)| match &mut rule.kind {
            RuleKind::Foreign { table, targets, .. } if is_chosen => Some((table, targets)),
            _ => None,
        });
        references.collect()
    }

    fn rename_table(&mut self, at: usize, name: Text) {
        let mut path = self.tables[at].path.clone();
        path.pop();
        path.push(name.clone());
        self.references_to(at).into_iter().for_each(|(table, _)| table.clone_from(&path));
        (self.tables[at].path, self.tables[at].draft.name) = (path, name);
    }

    fn rename_column(&mut self, at: usize, old: &str, new: &str) {
        let Some(old) = spelt(&self.tables[at].draft, old) else { return };
        let rename = |name: &mut Text| {
            if name.eq_ignore_ascii_case(&old) {
                *name = new.into();
            }
        };
        self.references_to(at).into_iter().flat_map(|(_, targets)| targets).for_each(rename);
        let table = &mut self.tables[at];
        table.rules.iter_mut().flat_map(|rule| &mut rule.columns).chain(&mut table.computed).for_each(rename);
        table.draft.columns.iter_mut().map(|column| &mut column.name).for_each(rename);
        for row in &mut table.draft.rows {
            row.remove(&old).into_iter().for_each(|value| row.set(new, value));
        }
    }
}

fn change_column(column: &mut Column, change: AlterColumnOperation, known: &[Column]) -> bool {
    match change {
        AlterColumnOperation::SetNotNull => column.not_null = true,
        AlterColumnOperation::DropNotNull => column.not_null = false,
        AlterColumnOperation::DropDefault => column.default = None,
        AlterColumnOperation::AddGenerated { .. } => column.auto_increment = true,
        AlterColumnOperation::SetDataType { data_type, .. } => {
            let retyped = types::column(&column.name, &data_type, known);
            *column = Column { not_null: column.not_null, default: column.default.take(), ..retyped };
        }
        _ => return false,
    }
    true
}
