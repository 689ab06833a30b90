//! Turns cells into values. A column is read in one way as a whole, or it stays text.

use super::layout::Sheet;
use super::numbers;
use crate::convert::infer::{TextKind, dates, ends_with_word, split_currency};
use crate::convert::{DateOrder, File, Reading, counted};
use crate::value::date::{self, DateError};
use crate::value::{Problem, Value, date_format};

/// Names of columns whose digits are no quantity.
const CODES: &str = "zip zipcode postcode postal phone telephone mobile fax version isbn barcode ean";
/// What programs write for "no value".
const NULLS: &str = "null n/a na nan none \\n - – undefined #n/a #div/0! #value! #ref! #num! #name?";

/// One column's cells that hold a value, each with its row.
struct Cells<'a> {
    name: &'a str,
    filled: Vec<(usize, &'a str)>,
}

impl Cells<'_> {
    fn all(&self, read: impl Fn(&str) -> Option<Value>) -> Option<Vec<Value>> {
        self.filled
            .iter()
            .map(|(_, cell)| read(cell))
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty())
    }

    /// With a decimal point, and with a decimal comma.
    fn numbers(&self) -> [Option<Vec<Value>>; 2] {
        let is_code = ends_with_word(self.name, CODES) || self.name.to_lowercase().contains("postal");
        ['.', ','].map(|mark| {
            self.all(|cell| numbers::read(cell, mark)).filter(|_| !is_code && self.currencies().len() < 2)
        })
    }

    fn currencies(&self) -> Vec<&str> {
        let mut units: Vec<&str> =
            self.filled.iter().filter_map(|(_, cell)| Some(split_currency(cell)?.0)).collect();
        units.dedup();
        units
    }

    /// One letter, `Y` or `N`, may stand for anything unless the other is there too.
    fn truths(&self) -> Option<Vec<Value>> {
        let has_word = self.filled.iter().any(|(_, cell)| cell.len() > 2);
        let all = self.all(|cell| TextKind::truth(cell).map(Value::Bool));
        all.filter(|all| has_word || all.iter().any(|value| *value != all[0]))
    }

    fn are_dates(&self) -> bool {
        !self.filled.is_empty()
            && !ends_with_word(self.name, CODES)
            && self.filled.iter().all(|(_, cell)| dates::read(cell) != Err(DateError::Unreadable))
    }

    fn date_orders(&self) -> Vec<DateOrder> {
        let cells = if self.are_dates() { &self.filled[..] } else { &[] };
        cells.iter().filter_map(|(_, cell)| dates::order_of(cell)).collect()
    }
}

/// What a file's other columns, or the user, say about a column that can be read in two ways.
struct Habits<'a> {
    file: &'a File<'a>,
    sheet: &'a Sheet,
    decimal_comma: Option<bool>,
    dates: Option<DateOrder>,
}

fn agreed<T: PartialEq + Copy>(votes: Vec<T>) -> Option<T> {
    votes.first().copied().filter(|first| votes.iter().all(|vote| vote == first))
}

/// Each column's values.
pub fn typed(
    file: &File,
    sheet: &Sheet,
    reading: &Reading,
    notes: &mut Vec<String>,
) -> Result<Vec<Vec<Value>>, Problem> {
    let holds_value = |(_, cell): &(usize, &str)| {
        !cell.is_empty() && !NULLS.split(' ').any(|null| null.eq_ignore_ascii_case(cell))
    };
    let cells = |position| sheet.lines.iter().map(move |line| line.cell(position));
    let columns: Vec<Cells> = (sheet.names.iter().enumerate())
        .map(|(position, name)| Cells {
            name,
            filled: cells(position).enumerate().filter(holds_value).collect(),
        })
        .collect();
    let numbers: Vec<_> = columns.iter().map(Cells::numbers).collect();
    let marks = numbers.iter().filter(|[point, comma]| point.is_some() != comma.is_some());
    let habits = Habits {
        file,
        sheet,
        decimal_comma: reading
            .decimal_comma
            .or_else(|| agreed(marks.map(|[_, comma]| comma.is_some()).collect())),
        dates: reading.dates.or_else(|| agreed(columns.iter().flat_map(Cells::date_orders).collect())),
    };
    let mut typed = Vec::new();
    for (position, (column, numbers)) in columns.iter().zip(numbers).enumerate() {
        let values = match habits.choose_numbers(column, numbers, notes)? {
            None if column.are_dates() => Some(habits.read_dates(column)?),
            None => column.truths(),
            numbers => numbers,
        };
        let Some(values) = values else {
            notes.extend(habits.odd_one_out(column));
            let text = |cell: &str| {
                Some(cell).filter(|cell| !matches!(*cell, "" | "NULL" | "\\N")).map(plain_text).into()
            };
            typed.push(cells(position).map(text).collect());
            continue;
        };
        notes.extend(habits.day_numbers(column, &values));
        let marked = cells(position).filter(|cell| !cell.is_empty()).count() - values.len();
        if marked > 0 {
            notes.push(format!(
                "{}: {} such as N/A in {} became null.",
                file.label(),
                counted(marked, "marker"),
                column.name
            ));
        }
        let mut all = vec![Value::Null; sheet.lines.len()];
        column.filled.iter().zip(values).for_each(|((row, _), value)| all[*row] = value);
        typed.push(all);
    }
    Ok(typed)
}

/// Without what keeps a spreadsheet from taking text for a number or a formula: `="007"`, `'=1+1`.
pub fn plain_text(cell: &str) -> &str {
    let quoted =
        cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"'));
    quoted.or(cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']))).unwrap_or(cell)
}

fn has_zone(moment: &str) -> bool {
    moment.split_once(':').is_some_and(|(_, time)| time.contains(['Z', '+', '-', 'T']))
}

impl Habits<'_> {
    /// Names the cell that keeps a column of numbers or dates as text.
    fn odd_one_out(&self, column: &Cells) -> Option<String> {
        let is_typed = |cell: &str| {
            dates::read(cell) != Err(DateError::Unreadable)
                || ['.', ','].iter().any(|mark| numbers::read(cell, *mark).is_some())
        };
        let odd: Vec<_> = column.filled.iter().filter(|(_, cell)| !is_typed(cell)).collect();
        let (row, cell) = odd
            .first()
            .filter(|_| odd.len() * 4 <= column.filled.len() && !ends_with_word(column.name, CODES))?;
        Some(format!(
            "{}: the column stays text because of {}.",
            self.place(*row, column),
            Value::from(*cell).preview()
        ))
    }

    /// A spreadsheet saves a date that has lost its format as a count of days.
    fn day_numbers(&self, column: &Cells, values: &[Value]) -> Option<String> {
        let is_day = |value: &Value| value.as_f64().is_some_and(|days| (10_000.0..60_000.0).contains(&days));
        (ends_with_word(column.name, "date day dob at on born created updated") && values.iter().all(is_day)).then(|| {
            let place = self.place(column.filled[0].0, column);
            format!("{place}: kept as numbers. If these are a spreadsheet's dates, format them as dates and save again.")
        })
    }

    fn place(&self, row: usize, column: &Cells) -> String {
        format!("{}, {}", self.file.place(self.sheet.lines[row].number), column.name)
    }

    fn choose_numbers(
        &self,
        column: &Cells,
        readings: [Option<Vec<Value>>; 2],
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<Value>>, Problem> {
        if let Some(unit) = readings.iter().any(Option::is_some).then(|| column.currencies().pop()).flatten()
        {
            notes.push(format!(
                "{}: the amounts in {} became numbers, without their {unit}.",
                self.file.label(),
                column.name
            ));
        }
        let (point, comma) = match readings {
            [Some(point), Some(comma)] => (point, comma),
            [point, comma] => return Ok(point.or(comma)),
        };
        let Some(at) = point.iter().zip(&comma).position(|(one, other)| one != other) else {
            return Ok(Some(point));
        };
        let (row, cell) = column.filled[at];
        // Commas between cells come with points in numbers. Semicolons and tabs come with either.
        let by_delimiter =
            (self.sheet.delimiter == b',' && cell.contains('.') || cell.contains('$')).then_some(false);
        match self.decimal_comma.or(by_delimiter) {
            Some(is_comma) => Ok(Some(if is_comma { comma } else { point })),
            None => Err(Problem::new(
                self.place(row, column),
                format!("\"{cell}\" could be {} or {}.", point[at].to_json(), comma[at].to_json()),
                "Pass --decimal point for the first, or --decimal comma for the second.",
            )),
        }
    }

    /// In ISO 8601.
    fn read_dates(&self, column: &Cells) -> Result<Vec<Value>, Problem> {
        let own = column.date_orders();
        let order = if own.is_empty() { self.dates } else { agreed(own) };
        let read = |(row, cell): &(usize, &str)| {
            let millis = match (dates::read(cell), order) {
                _ if date::parse_iso(cell).is_some() => return Ok(Value::from(*cell)),
                (Ok(millis), _)
                | (Err(DateError::Ambiguous(millis, _)), Some(DateOrder::MonthFirst))
                | (Err(DateError::Ambiguous(_, millis)), Some(DateOrder::DayFirst)) => millis,
                _ => {
                    let fix = if column.date_orders().is_empty() {
                        dates::ORDER_FIX
                    } else {
                        "The column has dates in both orders: write them as YYYY-MM-DD."
                    };
                    return Err(Problem::new(
                        self.place(*row, column),
                        dates::doubt(cell).unwrap_or_default(),
                        fix,
                    ));
                }
            };
            let format = match millis % 1000 {
                _ if !cell.contains(':') => date_format::ISO_DATE,
                0 if has_zone(cell) => "YYYY-MM-DD[T]HH:mm:ssZ",
                0 => "YYYY-MM-DD[T]HH:mm:ss",
                _ => date_format::ISO_MOMENT,
            };
            Ok(date_format::write(millis, format).into())
        };
        column.filled.iter().map(read).collect()
    }
}
