//! Finds the delimiter, the header and the rows.

use std::collections::HashSet;

use crate::convert::draft::free_name;
use crate::convert::{File, counted};
use crate::value::{Problem, Text, Value};

/// How many lines at the top decide the layout.
const SAMPLE: usize = 50;
const MOST_COLUMNS: usize = 1000;

pub struct Sheet {
    pub delimiter: u8,
    pub names: Vec<Text>,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub number: usize,
    /// Trimmed, and without the blank ones at the end.
    cells: Vec<Text>,
    /// With those.
    width: usize,
}

impl Line {
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", Text::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &Text> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

pub fn read(file: &File, text: &str, notes: &mut Vec<String>) -> Result<Sheet, Problem> {
    let text = text.replace("\r\n", "\u{0}").replace('\r', "\n").replace('\u{0}', "\r\n");
    let text = text.trim_end_matches('\u{1a}');
    // Excel's way to state the delimiter.
    let stated = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let stated = stated.filter(|byte| byte.is_ascii_punctuation() || *byte == b'\t');
    let delimiter = stated.unwrap_or_else(|| find_delimiter(text));
    let text = tidy_quotes(text, delimiter).map_err(|line| {
        Problem::new(
            file.place(line),
            "A quote is opened here and never closed.",
            "Close it, or double it as \"\".",
        )
    })?;
    let mut lines: Vec<Line> = split(&text, delimiter).skip(usize::from(stated.is_some())).collect();
    if lines.is_empty() {
        return Err(Problem::new(
            file.label(),
            "Every cell is empty.",
            "Put the column names in the first row.",
        ));
    }
    let title = find_header(&lines);
    if title > 0 {
        notes.push(format!(
            "{}: taken as the header; skipped {} above it.",
            file.place(lines[title].number),
            counted(title, "line")
        ));
    }
    lines.drain(..title);
    let header = lines.remove(0);
    lines.retain(|line| line.cells != header.cells);
    let starts_with_number = lines.first().is_some_and(|first| Value::parse_number(first.cell(0)).is_some());
    while let Some(footer) = lines.pop_if(|last| is_footer(last, &header, starts_with_number)) {
        notes.push(format!("{}: skipped as a footer.", file.place(footer.number)));
    }
    let names = names(file, &header, &mut lines)?;
    Ok(Sheet { delimiter, names, lines })
}

/// The lines that are not blank.
fn split(text: &str, delimiter: u8) -> impl Iterator<Item = Line> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut counted_to, mut number) = (0, 1);
    // Valid UTF-8 in memory, with rows of any width, cannot fail to be read.
    reader.into_records().map_while(Result::ok).filter_map(move |record| {
        // The reader's position is before the blank lines that it skipped.
        let bytes = text.as_bytes();
        let position = record.position().map_or(0, |position| position.byte() as usize).max(counted_to);
        let start = position + bytes[position..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        number += bytes[counted_to..start].iter().filter(|byte| **byte == b'\n').count();
        counted_to = start;
        let is_padding = |letter: char| letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}');
        let mut cells: Vec<Text> = record.iter().map(|cell| cell.trim_matches(is_padding).into()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.is_empty()).then_some(Line { number, cells, width: record.len() })
    })
}

/// The one that splits the most lines to the same width. Commas come last, being common in numbers too.
fn find_delimiter(text: &str) -> u8 {
    let mut top = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(SAMPLE);
    let is_one_name = top.next().is_some_and(|first| !first.contains([',', '|', ';', '\t']));
    if is_one_name && top.all(|line| super::numbers::read(line, ',').is_some()) {
        return b';';
    }
    let score = |delimiter: &u8| {
        let lines: Vec<Line> = split(text, *delimiter).take(SAMPLE).collect();
        let alike = |line: &Line| lines.iter().filter(|other| other.width == line.width).count();
        let best = lines.iter().filter(|line| line.width > 1).map(|line| (alike(line), line.width > 2)).max();
        // In a file of one column, a few cells may hold the character by chance.
        let splits_header = lines.first().is_some_and(|first| first.width > 1);
        best.filter(|(count, _)| splits_header || *count > 1 && count * 2 >= lines.len())
    };
    let best = [b',', b'|', b';', b'\t'].into_iter().filter(|one| score(one).is_some()).max_by_key(score);
    best.unwrap_or(b',')
}

/// Takes out the spaces in `a, "b, c"`, which would hide the quotes. The error is the line of an unclosed quote.
fn tidy_quotes(text: &str, delimiter: u8) -> Result<String, usize> {
    let mut out = String::with_capacity(text.len());
    let (mut line, mut opened, mut may_open) = (1, None, true);
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        line += usize::from(letter == '\n');
        match letter {
            '"' if opened.is_some() && letters.next_if_eq(&'"').is_some() => out.push('"'),
            '"' if opened.is_some() => opened = None,
            '"' if may_open => {
                out.truncate(out.trim_end_matches(' ').len());
                opened = Some(line);
            }
            _ => {}
        }
        may_open = opened.is_none()
            && (letter == char::from(delimiter) || letter == '\n' || may_open && letter == ' ');
        out.push(letter);
    }
    opened.map_or(Ok(out), Err)
}

/// The first line that reaches as far to the right as most do.
fn find_header(lines: &[Line]) -> usize {
    let top = &lines[..lines.len().min(SAMPLE)];
    let mut reaches: Vec<usize> = top.iter().map(|line| line.cells.len()).collect();
    reaches.sort_unstable();
    // Rows whose last cells are mostly empty still have their delimiters.
    let has_columns = top.iter().filter(|line| line.width > 1).count() * 2 > top.len();
    let usual = reaches[reaches.len() / 2].max(if has_columns { 2 } else { 1 });
    let reaches_to = |least: usize| top.iter().position(|line| line.cells.len() >= least).unwrap_or(0);
    let (first, full) = (reaches_to(usual.min(2)), reaches_to(usual));
    // Names are not numbers: then the line before is the header, and the rows are too long for it.
    let is_data = full + 1 == top.len() || top[full].filled().any(|cell| Value::parse_number(cell).is_some());
    if is_data && full > first { full - 1 } else { full }
}

fn is_footer(line: &Line, header: &Line, rows_start_with_number: bool) -> bool {
    let start = line.filled().next().map(|cell| cell.to_lowercase()).unwrap_or_default();
    let is_sum = matches!(start.trim_end_matches(':'), "total" | "totals" | "grand total" | "sum");
    let stands_out = line.width == 1 || line.cells.len() == 1 && rows_start_with_number;
    let is_remark = stands_out && header.cells.len() > 2 && start.contains(' ');
    is_remark || is_sum && header.cells.len() > 1
}

/// Also drops the columns that have neither a name nor a value.
fn names(file: &File, header: &Line, lines: &mut [Line]) -> Result<Vec<Text>, Problem> {
    let place = file.place(header.number);
    if let Some(first) =
        header.filled().next().filter(|_| header.filled().all(|cell| Value::parse_number(cell).is_some()))
    {
        return Err(Problem::new(
            place,
            format!("\"{first}\" looks like a value, not a name."),
            "Add a row of column names above it.",
        ));
    }
    if let Some(line) = lines.iter().find(|line| line.cells.len() > header.width) {
        let message =
            format!("This row has {} cells, but the header has {}.", line.cells.len(), header.width);
        return Err(Problem::new(
            file.place(line.number),
            message,
            "Put quotes around a cell that holds the delimiter, or name the column.",
        ));
    }
    let reach = lines.iter().chain([header]).map(|line| line.cells.len()).max().unwrap_or(0);
    if reach > MOST_COLUMNS {
        return Err(Problem::new(
            place,
            format!("{reach} columns are past the limit of {MOST_COLUMNS}."),
            "Leave some out.",
        ));
    }
    let is_used =
        |position: &usize| lines.iter().chain([header]).any(|line| !line.cell(*position).is_empty());
    let used: Vec<usize> = (0..reach).filter(is_used).collect();
    if used.len() < reach {
        for line in lines {
            line.cells = used.iter().map(|position| line.cell(*position).into()).collect();
        }
    }
    let mut taken = HashSet::new();
    let name = |position: &usize| {
        let written =
            super::cells::plain_text(header.cell(*position)).split_whitespace().collect::<Vec<_>>().join(" ");
        let wanted = if written.is_empty() { format!("column_{}", position + 1) } else { written };
        let name = free_name(&wanted, |name| taken.contains(name));
        taken.insert(name.clone());
        name
    };
    Ok(used.iter().map(name).collect())
}
