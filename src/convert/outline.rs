//! An outline: one field on each line, as `name type = value`, nested by indenting.

use std::iter::Peekable;

use super::draft::Draft;
use super::infer::dates;
use super::{File, json};
use crate::schema::{Column, Type};
use crate::value::date::DateError;
use crate::value::{Object, Problem, Value, date_format};

const MOST_DEPTH: usize = 30;
const TAB_WIDTH: usize = 4;

struct Line<'a> {
    place: String,
    indent: usize,
    name: &'a str,
    /// What stands between the brackets of a list.
    index: Option<&'a str>,
    /// The first letter of the type.
    ty: char,
    value: Option<&'a str>,
}

pub fn read(file: &File, text: &str, now: i64, notes: &mut Vec<String>) -> Result<Vec<Draft>, Problem> {
    let written = text
        .lines()
        .enumerate()
        .filter(|(_, line)| !line.trim().is_empty() && !line.trim().starts_with("//"));
    let lines: Vec<Line> =
        written.map(|(at, line)| parse(line, file.place(at + 1))).collect::<Result<_, _>>()?;
    let mut fields = object(&mut lines.iter().peekable(), None, 0, now)?;
    let is_data_file = fields.get("").is_none() && fields.values().iter().all(json::is_table);
    let root = if fields.keys().len() == 1 { fields.remove("") } else { None };
    json::tables(file, root.unwrap_or(fields.into()), is_data_file, notes)
}

/// `n` says "number", so one whole example does not make a column of integers.
pub fn widen_numbers(table: &mut Draft) {
    let is_key = |column: &Column| {
        column.primary_key || table.foreign_keys.iter().any(|key| key.column == column.name)
    };
    table.columns.iter_mut().filter(|column| !is_key(column)).for_each(widen);
}

fn widen(column: &mut Column) {
    if column.ty == Type::Integer {
        column.ty = Type::Number;
    }
    column.keys.iter_mut().chain(column.items.as_deref_mut()).for_each(widen);
}

fn parse(line: &str, place: String) -> Result<Line<'_>, Problem> {
    let spaces = line.chars().take_while(|letter| letter.is_whitespace());
    let indent = spaces.map(|letter| if letter == '\t' { TAB_WIDTH } else { 1 }).sum();
    let (head, value) = line.split_once('=').map_or((line, None), |(head, value)| (head, Some(value.trim())));
    let head = head.split("//").next().unwrap_or_default().trim();
    let (name, rest) = head
        .split_at(head.find(|letter: char| letter == '[' || letter.is_whitespace()).unwrap_or(head.len()));
    let (index, ty) =
        match rest.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?))) {
            Some((before, (index, after))) => (Some(index.trim()), [before.trim(), after.trim()].concat()),
            None => (None, rest.trim().to_string()),
        };
    let letter = ty.chars().next().map_or('s', |letter| letter.to_ascii_lowercase());
    if !"sndb".contains(letter) || !ty.chars().all(char::is_alphabetic) || name.is_empty() && index.is_none()
    {
        let message = format!("{} is not a line of an outline.", Value::from(line.trim()).preview());
        let fix = "Write a name, then s, n, d or b as its type, then = and a value. If the file is JSON, CSV or SQL, give it that extension.";
        return Err(Problem::new(place, message, fix));
    }
    Ok(Line { place, indent, name, index, ty: letter, value })
}

/// Takes the lines that are indented more than `outer`.
fn object<'a>(
    lines: &mut Peekable<impl Iterator<Item = &'a Line<'a>>>,
    outer: Option<usize>,
    depth: usize,
    now: i64,
) -> Result<Object, Problem> {
    let mut fields = Object::default();
    while let Some(line) = lines.next_if(|line| outer < Some(line.indent)) {
        let refuse = |message: &str, fix| Err(Problem::new(&line.place, message, fix));
        let has_inner = lines.peek().is_some_and(|next| next.indent > line.indent);
        let mut values = match (has_inner, line.value, line.index) {
            (true, Some(_), _) => {
                return refuse(
                    "This field has both a value and fields under it.",
                    "Remove the value, or indent the next line less.",
                );
            }
            (true, ..) if depth == MOST_DEPTH => {
                return refuse("The outline is more than 30 levels deep.", "Indent less.");
            }
            (true, ..) => vec![object(lines, Some(line.indent), depth + 1, now)?.into()],
            (_, Some(list), Some("")) => {
                list.split(',').map(|item| scalar(line, item.trim(), now)).collect::<Result<_, _>>()?
            }
            (_, None, Some(_)) => Vec::new(),
            (_, value, _) => vec![scalar(line, value.unwrap_or_default(), now)?],
        };
        match (fields.get_mut(line.name), line.index) {
            (Some(Value::Array(items)), Some(index)) => {
                match (index.parse().ok().and_then(|at: usize| items.get_mut(at)), &mut values[..]) {
                    (Some(Value::Object(known)), [Value::Object(more)]) => {
                        more.iter().for_each(|(key, value)| known.set(key, value.clone()))
                    }
                    _ => items.append(&mut values),
                }
            }
            (Some(_), _) => {
                return refuse(
                    &format!("\"{}\" is there twice.", line.name),
                    "Rename one, or make both a list with [].",
                );
            }
            (None, Some(_)) => fields.set(line.name, Value::Array(values)),
            (None, None) => fields.set(line.name, values.pop().unwrap_or_default()),
        }
    }
    Ok(fields)
}

fn scalar(line: &Line, text: &str, now: i64) -> Result<Value, Problem> {
    let expected = |wanted| Problem::expected(&line.place, &text.into(), wanted);
    let moment = |millis| date_format::write(millis, date_format::ISO_MOMENT).into();
    match (line.ty, text) {
        ('n', "") => Ok(Value::Int(0)),
        ('n', _) => Value::parse_number(text).ok_or_else(|| expected("a number such as 12.5")),
        ('b', "") => Ok(false.into()),
        ('b', _) => {
            super::infer::TextKind::truth(text).map(Value::Bool).ok_or_else(|| expected("true or false"))
        }
        ('d', "") => Ok(moment(now)),
        ('d', _) => dates::read(text).map(moment).map_err(|error| match error {
            DateError::Unreadable => expected("a date such as 2024-03-31"),
            DateError::Ambiguous(..) => {
                Problem::new(&line.place, dates::doubt(text).unwrap_or_default(), "Write it as YYYY-MM-DD.")
            }
        }),
        _ => Ok(text.into()),
    }
}
