//! From files of any format to one schema.

use super::draft::Draft;
use super::file::{File, Format};
use super::pretty::pretty;
use super::seed::seed;
use super::sql::Script;
use super::{Outcome, Output, counted, csv, infer, json, outline};
use crate::schema::Type;
use crate::value::{Problem, Text, Value, listed};

/// The most rows that a schema asks for on the grounds that its sample had as many.
const MOST_GENERATED: usize = 1000;
const USUAL_ROWS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// How to read files, and the answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub with_data: bool,
    pub dates: Option<DateOrder>,
    pub decimal_comma: Option<bool>,
    /// The code page of a file that is not Unicode.
    pub encoding: Option<String>,
    /// Milliseconds since 1970.
    pub now: i64,
}

/// A schema that has passed the same checks as any other.
pub fn convert(files: &[File], reading: &Reading) -> Outcome {
    let mut notes = Vec::new();
    let mut tables = read(files, reading, &mut notes)?;
    let schema = |tables: &[Draft], count: fn(&Draft) -> Option<usize>| {
        Value::object([
            ("database", files.first().map(File::stem).into()),
            ("tables", tables.iter().map(|table| table.to_value(count(table))).collect()),
        ])
    };
    if tables.iter().any(|table| !table.keeps_rows && !table.rows.is_empty()) {
        let trial = seed(schema(&tables, |_| None).to_json().as_bytes(), &Value::Null, reading.now);
        infer::replace_poor_guesses(&mut tables, &trial.map_err(in_result)?.store);
    }
    let text = pretty(&schema(&tables, row_count));
    seed(text.as_bytes(), &Value::Null, reading.now).map_err(in_result)?;
    let keyed_by_text = |table: &&Draft| matches!(table.key()[..], [key] if key.ty == Type::String);
    let names: Vec<&Text> = tables.iter().filter(keyed_by_text).map(|table| &table.name).collect();
    if !names.is_empty() {
        notes.push(format!("The key is text in {}, so a new row must bring its own.", listed(&names)));
    }
    notes.push(summary(&tables));
    Ok(Output { text, notes })
}

/// Each column's types, counts and range.
pub fn stats(files: &[File], reading: &Reading) -> Outcome {
    let mut notes = Vec::new();
    let tables = read(files, reading, &mut notes)?;
    Ok(Output { text: pretty(&super::stats::describe(&tables)), notes })
}

fn row_count(table: &Draft) -> Option<usize> {
    // A join table's count depends on its parents', so it is left to the generator.
    let is_stated = !table.keeps_rows && table.rows.len() > USUAL_ROWS && table.key().len() == 1;
    is_stated.then(|| table.rows.len().min(MOST_GENERATED))
}

fn in_result(problems: Vec<Problem>) -> Vec<Problem> {
    let relocate = |problem: Problem| Problem { place: format!("the result's {}", problem.place), ..problem };
    problems.into_iter().map(relocate).collect()
}

fn summary(tables: &[Draft]) -> String {
    let total = |count: fn(&Draft) -> usize| tables.iter().map(count).sum();
    let (read, kept) =
        (total(|table| table.rows.len()), total(|table| if table.keeps_rows { table.rows.len() } else { 0 }));
    let rows = match (read, kept) {
        (0, _) => String::new(),
        (_, 0) => {
            format!(" New rows will resemble the {} read; --with-data keeps those.", counted(read, "row"))
        }
        _ => format!(" Kept {}.", counted(kept, "row")),
    };
    let links = counted(total(|table| table.foreign_keys.len()), "relationship");
    format!("{} and {links}.{rows}", counted(tables.len(), "table"))
}

fn read(files: &[File], reading: &Reading, notes: &mut Vec<String>) -> Result<Vec<Draft>, Vec<Problem>> {
    let (mut samples, mut outlined, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    let mut script = Script::new(reading.now);
    for file in files {
        let text = file.text(reading.encoding.as_deref(), notes);
        let tables = text.and_then(|text| match file.format(&text) {
            Format::Json => json::read(file, &text, notes),
            Format::Csv => csv::read(file, &text, reading, notes).map(|table| vec![table]),
            Format::Sql => script.read(file, &text).map(|()| Vec::new()),
            Format::Outline => outline::read(file, &text, reading.now, notes)
                .inspect(|tables| outlined.extend(tables.iter().map(|table| table.name.clone()))),
        });
        match tables {
            Ok(tables) => samples.extend(tables),
            Err(problem) => problems.push(problem),
        }
    }
    if !problems.is_empty() {
        return Err(problems);
    }
    samples.iter_mut().for_each(|sample| sample.keeps_rows = reading.with_data);
    infer::tables(&mut samples, reading.dates, notes);
    samples.iter_mut().filter(|table| outlined.contains(&table.name)).for_each(outline::widen_numbers);
    let mut tables = script.finish(notes);
    tables.append(&mut samples);
    for (index, table) in tables.iter().enumerate() {
        if tables[..index].iter().any(|other| other.name == table.name) {
            let message = format!("Two tables are named \"{}\".", table.name);
            return Err(vec![Problem::new(&table.name, message, "Rename one, or convert them apart.")]);
        }
    }
    if tables.is_empty() {
        let place = files.first().map_or("files", File::label);
        return Err(vec![Problem::new(place, "No table was found.", "Pass rows, or SQL with CREATE TABLE.")]);
    }
    Ok(tables)
}
