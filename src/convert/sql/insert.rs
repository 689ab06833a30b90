//! Rows, from INSERT and from PostgreSQL's COPY.

use std::rc::Rc;

use sqlparser::ast::ObjectName;
use sqlparser::keywords::Keyword;
use sqlparser::parser::{IsOptional, Parser, ParserError};
use sqlparser::tokenizer::Token;

use super::literal::{Literal, literal};
use super::split::Statement;
use super::table::spelt;
use super::{Applied, Script, last_part, skip_past};
use crate::value::{Keys, Object, Value, did_you_mean};

fn refusal(reason: String) -> ParserError {
    ParserError::ParserError(reason)
}

impl Script {
    pub(super) fn insert(&mut self, parser: &mut Parser, statement: &Statement) -> Applied {
        let name = parser.parse_object_name(false)?;
        if last_part(&name).starts_with("sqlite_")
            || parser.peek_nth_token(1).token == Token::make_keyword("SELECT")
        {
            return Ok(false);
        }
        let (at, keys) = self.target(&name, parser)?;
        if !matches!(
            skip_past(parser, &[Keyword::VALUES, Keyword::VALUE, Keyword::SELECT]),
            Some(Keyword::VALUES | Keyword::VALUE)
        ) {
            return Ok(false);
        }
        // `DEFAULT VALUES` has no list.
        let mut rows = if parser.peek_token().token == Token::EOF { vec![Vec::new()] } else { Vec::new() };
        while rows.is_empty() || parser.consume_token(&Token::Comma) {
            let start = parser.expect_token(&Token::LParen)?.span.start;
            let row =
                parser.parse_comma_separated0(|parser| Ok(literal(&parser.parse_expr()?)), Token::RParen)?;
            parser.expect_token(&Token::RParen)?;
            if row.len() != keys.len() && !row.is_empty() {
                return Err(refusal(format!(
                    "a row has {} values for {} columns{start}",
                    row.len(),
                    keys.len()
                )));
            }
            rows.push(row);
        }
        self.tables[at].replaces |= statement.words().iter().take(3).any(|word| word == "REPLACE")
            || skip_past(parser, &[Keyword::UPDATE]).is_some();
        rows.into_iter().for_each(|row| self.add_row(at, &keys, row));
        Ok(true)
    }

    pub(super) fn copy(&mut self, parser: &mut Parser, lines: &str) -> Applied {
        let (at, keys) = self.target(&parser.parse_object_name(false)?, parser)?;
        let rows: Vec<Vec<&str>> = lines.lines().map(|line| line.split('\t').collect()).collect();
        if let Some(index) = rows.iter().position(|row| row.len() != keys.len()) {
            let (found, line) = (rows[index].len(), index + 2);
            return Err(refusal(format!(
                "a row has {found} values between tabs for {} columns at Line: {line}",
                keys.len()
            )));
        }
        for row in rows {
            self.add_row(at, &keys, row.into_iter().map(|cell| Literal::Value(unescaped(cell))).collect());
        }
        Ok(true)
    }

    /// The table, and the columns that the statement lists.
    fn target(&self, name: &ObjectName, parser: &mut Parser) -> Result<(usize, Keys), ParserError> {
        let Some(at) = self.position(name) else {
            let known: Vec<&str> = self.tables.iter().map(|table| table.draft.name.as_str()).collect();
            let advice = did_you_mean(&last_part(name), &known);
            return Err(refusal(format!(
                "no CREATE TABLE for {} comes before it{}",
                last_part(name),
                advice.replace(" Did", " (did").replace('?', "?)")
            )));
        };
        let table = &self.tables[at].draft;
        let listed = parser.parse_parenthesized_column_list(IsOptional::Optional, true)?;
        let known = listed.iter().map(|name| {
            spelt(table, &name.value)
                .ok_or_else(|| refusal(format!("{} has no column {}", table.name, name.value)))
        });
        let keys = if listed.is_empty() {
            table.columns.iter().map(|column| column.name.clone()).collect()
        } else {
            known.collect::<Result<_, _>>()?
        };
        Ok((at, Rc::new(keys)))
    }

    fn add_row(&mut self, at: usize, keys: &Keys, values: Vec<Literal>) {
        let table = &mut self.tables[at].draft;
        let mut entries = Vec::with_capacity(keys.len());
        for (name, value) in keys.iter().zip(values) {
            match value {
                Literal::Value(value) => entries.push((name.clone(), value)),
                Literal::Now => entries.push((
                    name.clone(),
                    table.column(name).map(|column| column.write_date(self.now)).into(),
                )),
                Literal::Default => {}
                Literal::Unknown => {
                    let note = format!(
                        "{}.{name}: values that only a database can compute were left out.",
                        table.name
                    );
                    if !self.notes.contains(&note) {
                        self.notes.push(note);
                    }
                }
            }
        }
        let mut row = Object::from_entries(entries);
        row.share_keys(keys);
        table.rows.push(row);
    }
}

fn unescaped(cell: &str) -> Value {
    if cell == "\\N" {
        return Value::Null;
    }
    let (mut text, mut letters) = (String::new(), cell.chars());
    while let Some(letter) = letters.next() {
        text.push(match (letter == '\\').then(|| letters.next()).flatten() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('v') => '\u{b}',
            other => other.unwrap_or(letter),
        });
    }
    text.into()
}
