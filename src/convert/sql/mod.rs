//! Tables and rows from PostgreSQL, MySQL and SQLite scripts.

mod alter;
mod checks;
mod finish;
mod insert;
mod literal;
mod split;
mod table;
mod types;

use sqlparser::ast::{self, AlterTypeOperation, ObjectName, UserDefinedTypeRepresentation};
use sqlparser::dialect::{Dialect, GenericDialect, MySqlDialect, PostgreSqlDialect, SQLiteDialect};
use sqlparser::keywords::Keyword;
use sqlparser::parser::{Parser, ParserError};
use sqlparser::tokenizer::{Token, Tokenizer};

use super::draft::{Draft, free_name};
use super::{File, counted};
use crate::schema::{Column, Type};
use crate::value::{Problem, Text, listed};
use split::{Flavour, Statement};
use table::{Definition, RuleKind};

/// What the statements so far have built. Several files may add to it, as migrations do.
#[derive(Default)]
pub struct Script {
    tables: Vec<Definition>,
    /// Enums and domains, by their names.
    types: Vec<Column>,
    /// The kinds of statement that were skipped, and how many of each.
    skipped: Vec<(String, usize)>,
    notes: Vec<String>,
    now: i64,
}

/// Whether the statement was of use.
type Applied = Result<bool, ParserError>;

impl Script {
    pub fn new(now: i64) -> Script {
        Script { now, ..Script::default() }
    }

    pub fn read(&mut self, file: &File, text: &str) -> Result<(), Problem> {
        let flavour = Flavour::of(text);
        let statements = split::split(text, flavour).map_err(|line| {
            Problem::new(
                file.place(line),
                "A quote or a comment is opened here and never closed.",
                "Close it.",
            )
        })?;
        for statement in &statements {
            let kind = kind_of(statement);
            match self.try_dialects(&kind, statement, flavour) {
                Ok(true) => {}
                Ok(false) => match self.skipped.iter_mut().find(|(known, _)| *known == kind) {
                    Some((_, count)) => *count += 1,
                    None => self.skipped.push((kind, 1)),
                },
                Err(error) => {
                    let (line, reason) = explain(&error);
                    let (place, message) = (
                        file.place(statement.line + line - 1),
                        format!("This {kind} cannot be read: {reason}."),
                    );
                    if matches!(&*kind, "CREATE TABLE" | "INSERT" | "REPLACE" | "COPY") {
                        return Err(Problem::new(place, message, "Correct it, or take that part out."));
                    }
                    self.notes.push(format!("{place}: {message} It was skipped."));
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self, notes: &mut Vec<String>) -> Vec<Draft> {
        notes.append(&mut self.notes);
        let tables = finish::tables(self.tables, notes);
        if !self.skipped.is_empty() {
            let total = counted(self.skipped.iter().map(|(_, count)| count).sum(), "statement");
            let kinds: Vec<String> =
                self.skipped.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
            notes.push(format!("Skipped {total} that a schema has no use for: {}.", listed(&kinds)));
        }
        tables
    }

    /// A short script may not show its dialect. Nothing is changed until a statement has been read in full.
    fn try_dialects(&mut self, kind: &str, statement: &Statement, flavour: Flavour) -> Applied {
        let dialects: [&dyn Dialect; 4] =
            [&PostgreSqlDialect {}, &MySqlDialect {}, &SQLiteDialect {}, &GenericDialect {}];
        self.apply(kind, statement, dialects[flavour as usize]).or_else(|error| {
            dialects.iter().find_map(|dialect| self.apply(kind, statement, *dialect).ok()).ok_or(error)
        })
    }

    fn apply(&mut self, kind: &str, statement: &Statement, dialect: &dyn Dialect) -> Applied {
        let after = |keyword| {
            let mut parser = parser(&statement.text, dialect)?;
            skip_past(&mut parser, &[keyword]);
            Ok::<_, ParserError>(parser)
        };

        match kind {
            "CREATE TABLE" => self.create_table(&mut after(Keyword::TABLE)?),
            "ALTER TABLE" => {
                // pg_dump adds options to an identity that the parser does not know.
                let end = statement.text.find("AS IDENTITY (\n").map(|at| at + "AS IDENTITY".len());
                let mut parser = parser(&statement.text[..end.unwrap_or(statement.text.len())], dialect)?;
                skip_past(&mut parser, &[Keyword::TABLE]);
                self.alter_table(&mut parser)
            }
            "DROP TABLE" => self.drop_tables(&mut after(Keyword::TABLE)?),
            "CREATE INDEX" if statement.words()[1] == "UNIQUE" => {
                self.create_index(&mut after(Keyword::INDEX)?)
            }
            "DROP INDEX" => {
                let name = last_part(&existing_name(&mut after(Keyword::INDEX)?)?);
                Ok(self.tables.iter_mut().any(|table| table.drop_rule(&name)))
            }
            "CREATE TYPE" => self.change_type(after(Keyword::TYPE)?.parse_create_type()?),
            "ALTER TYPE" => {
                after(Keyword::TYPE)?.parse_alter_type().map_or(Ok(false), |change| self.change_type(change))
            }
            "CREATE DOMAIN" => self.create_domain(&mut after(Keyword::DOMAIN)?),
            "INSERT" | "REPLACE" => self.insert(&mut after(Keyword::INTO)?, statement),
            "COPY" if !statement.copied.is_empty() => self.copy(&mut after(Keyword::COPY)?, statement.copied),
            _ => Ok(false),
        }
    }

    /// A name with its schema means that very table; one without, the first of that name.
    fn position(&self, name: &ObjectName) -> Option<usize> {
        table::find(&self.tables, &parts(name))
    }

    fn create_table(&mut self, parser: &mut Parser) -> Applied {
        let is_optional = parser.parse_keywords(&[Keyword::IF, Keyword::NOT, Keyword::EXISTS]);
        let path = parts(&parser.parse_object_name(false)?);
        let (columns, constraints) = parser.parse_columns()?;
        let own = path.last().cloned().unwrap_or_default();
        let same = self.tables.iter().position(|table| table.path == path);
        if columns.is_empty() || own.starts_with("sqlite_") || is_optional && same.is_some() {
            return Ok(false);
        }
        same.into_iter().for_each(|old| drop(self.tables.remove(old)));
        let is_taken = |name: &str| self.tables.iter().any(|table| table.draft.name == name);
        let name = if is_taken(&own) { free_name(&path.join("_"), is_taken) } else { own };
        let mut table =
            Definition { draft: Draft { name, ..Draft::default() }, path, ..Definition::default() };
        for column in columns {
            let options = column.options.into_iter().map(|option| (option.name, option.option));
            table.define(&column.name.value, &column.data_type, options.collect(), &self.types);
        }
        constraints.into_iter().for_each(|constraint| table.constrain(constraint));
        self.tables.push(table);
        Ok(true)
    }

    fn drop_tables(&mut self, parser: &mut Parser) -> Applied {
        let (mut names, before) = (vec![existing_name(parser)?], self.tables.len());
        while parser.consume_token(&Token::Comma) {
            names.push(parser.parse_object_name(false)?);
        }
        for name in &names {
            self.position(name).into_iter().for_each(|at| drop(self.tables.remove(at)));
        }
        Ok(self.tables.len() < before)
    }

    fn create_index(&mut self, parser: &mut Parser) -> Applied {
        let index = parser.parse_create_index(true)?;
        // A partial index lets other rows repeat.
        let Some(at) = self.position(&index.table_name).filter(|_| index.predicate.is_none()) else {
            return Ok(false);
        };
        self.tables[at].add_rule(
            index.name.as_ref().map(last_part),
            table::indexed(&index.columns),
            RuleKind::Unique,
        );
        Ok(true)
    }

    fn create_domain(&mut self, parser: &mut Parser) -> Applied {
        let name = last_part(&parser.parse_object_name(false)?);
        let _ = parser.parse_keyword(Keyword::AS);
        self.types.push(types::column(&name, &parser.parse_data_type()?, &self.types));
        Ok(true)
    }

    fn change_type(&mut self, statement: ast::Statement) -> Applied {
        match statement {
            ast::Statement::CreateType {
                name,
                representation: Some(UserDefinedTypeRepresentation::Enum { labels }),
            } => {
                let allowed = labels.into_iter().map(|label| label.value.into()).collect();
                self.types.push(Column {
                    name: last_part(&name),
                    ty: Type::String,
                    allowed,
                    ..Column::default()
                });
            }
            ast::Statement::AlterType(ast::AlterType {
                name,
                operation: AlterTypeOperation::AddValue(added),
            }) => {
                let Some(before) = self
                    .types
                    .iter()
                    .rfind(|known| known.name == last_part(&name))
                    .map(|known| known.allowed.clone())
                else {
                    return Ok(false);
                };
                let columns =
                    self.tables.iter_mut().flat_map(|table| &mut table.draft.columns).chain(&mut self.types);
                for column in columns.filter(|column| !before.is_empty() && column.allowed == before) {
                    column.allowed.push(added.value.value.as_str().into());
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Leaves out MySQL's column attributes that the parser does not know, and that change nothing here.
fn parser<'a>(text: &str, dialect: &'a dyn Dialect) -> Result<Parser<'a>, ParserError> {
    let mut tokens = Tokenizer::new(dialect, text).tokenize_with_location()?;
    let mut follows_type = false;
    tokens.retain(|next| {
        let word = if let Token::Word(word) = &next.token { word.value.as_str() } else { "" };
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        let is_attribute = follows_type && (is("BINARY") || is("ZEROFILL"));
        if !matches!(next.token, Token::Whitespace(_)) {
            follows_type = next.token == Token::RParen || ["UNSIGNED", "INT", "TEXT"].into_iter().any(is);
        }
        !is_attribute
    });
    Ok(Parser::new(dialect).with_tokens_with_locations(tokens))
}

/// Such as `CREATE VIEW` or `SET`.
fn kind_of(statement: &Statement) -> String {
    const OBJECTS: &str = "TABLE INDEX VIEW TRIGGER FUNCTION PROCEDURE TYPE DOMAIN SEQUENCE SCHEMA DATABASE EXTENSION POLICY \
                           RULE ROLE USER AGGREGATE EVENT PUBLICATION PRIVILEGES VIRTUAL FOREIGN TEMPORARY TEMP";
    let words = statement.words();
    let verb = words.first().cloned().unwrap_or_default();
    let object = words.iter().find(|word| OBJECTS.split(' ').any(|known| known == *word));
    match object.filter(|_| matches!(&*verb, "CREATE" | "ALTER" | "DROP")) {
        Some(object) => format!("{verb} {object}"),
        None if verb.starts_with('\\') => verb.to_lowercase(),
        None => verb,
    }
}

/// The line within the statement, and the reason.
fn explain(error: &ParserError) -> (usize, String) {
    let text = error.to_string();
    let text = text.trim_start_matches("sql parser error: ");
    let (reason, position) = text.rsplit_once(" at Line: ").unwrap_or((text, ""));
    let line = position.split(',').next().and_then(|line| line.parse().ok());
    (
        line.unwrap_or(1).max(1),
        reason.replace("Expected: ", "expected ").replace("found: ", "found ").chars().take(200).collect(),
    )
}

/// Moves past the first of `keywords`, and says which it was.
fn skip_past(parser: &mut Parser, keywords: &[Keyword]) -> Option<Keyword> {
    loop {
        match parser.next_token().token {
            Token::Word(word) if keywords.contains(&word.keyword) => return Some(word.keyword),
            Token::EOF => return None,
            _ => {}
        }
    }
}

fn existing_name(parser: &mut Parser) -> Result<ObjectName, ParserError> {
    let _ = parser.parse_keywords(&[Keyword::IF, Keyword::EXISTS]);
    parser.parse_object_name(false)
}

fn parts(name: &ObjectName) -> Vec<Text> {
    name.0.iter().filter_map(|part| part.as_ident()).map(|part| part.value.as_str().into()).collect()
}

fn last_part(name: &ObjectName) -> Text {
    parts(name).pop().unwrap_or_default()
}
