//! An input file: its text, its format and the name that it gives a table.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::value::{Problem, Text, decode};

const MAX_BYTES: usize = 256 << 20;

#[derive(Clone, Copy)]
pub struct File<'a> {
    /// A path or a name; `-` for standard input.
    pub name: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Csv,
    Sql,
    Outline,
}

impl<'a> File<'a> {
    /// The name without its folders.
    pub(super) fn label(&self) -> &'a str {
        match self.name.rsplit(['/', '\\']).next() {
            None | Some("" | "-") => "input",
            Some(name) => name,
        }
    }

    pub(super) fn place(&self, line: usize) -> String {
        format!("{}, line {line}", self.label())
    }

    /// The name of a table that is all the file holds.
    pub(super) fn stem(&self) -> Text {
        let stem = self.label().split('.').next().unwrap_or_default();
        let parts: Vec<&str> =
            stem.split(|letter: char| !letter.is_alphanumeric() && letter != '-').collect();
        let name = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
        if name.is_empty() || self.label() == "input" { "items".into() } else { name.into() }
    }

    /// The text, with `encoding` as the code page of a file that is not Unicode.
    pub(super) fn text(
        &self,
        encoding: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Cow<'a, str>, Problem> {
        let refuse = |message: &str, fix: &str| Err(Problem::new(self.label(), message, fix));
        if self.bytes.len() > MAX_BYTES {
            return refuse("The file is past the limit of 256 MB.", "Convert a part of it.");
        } else if self.bytes.starts_with(b"PK\x03\x04") || self.bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return refuse("This is a workbook or an archive.", "Save each sheet as CSV.");
        } else if self.bytes.starts_with(b"SQLite format") {
            return refuse("This is an SQLite database.", "Convert the output of: sqlite3 FILE .dump");
        }
        let text = match (self.legacy_word(), encoding) {
            (Some(_), Some(label)) => self.decode_as(label)?,
            _ => decode(self.bytes),
        };
        if let Some((before, _)) = text.split_once('\0') {
            let fix = "Remove it, or pass a text file: JSON, CSV, SQL or an outline.";
            return Err(Problem::new(
                self.place(before.matches('\n').count() + 1),
                "There is a NUL character here.",
                fix,
            ));
        } else if text.trim().is_empty() {
            return refuse("The file is empty.", "Pass JSON, CSV, SQL or an outline.");
        }
        if let (Some((line, word)), None) = (self.legacy_word(), encoding) {
            let fix = "Save it as UTF-8, or name its code page, as in --encoding windows-1251.";
            if !looks_western(&text) {
                let message = format!("The file is not UTF-8, and as Windows-1252 it reads \"{word}\".");
                return Err(Problem::new(self.place(line), message, fix));
            }
            notes.push(format!(
                "{}: not UTF-8, so read as Windows-1252. Is \"{word}\" wrong? {fix}",
                self.place(line)
            ));
        }
        Ok(unfenced(text))
    }

    fn decode_as(&self, label: &str) -> Result<Cow<'a, str>, Problem> {
        let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) else {
            let known =
                ["windows-1250", "windows-1251", "windows-1252", "macintosh", "shift_jis", "gbk", "euc-kr"];
            return Err(Problem::unknown("--encoding", "encoding", label, &known));
        };
        encoding.decode_without_bom_handling_and_without_replacement(self.bytes).ok_or_else(|| {
            Problem::new(
                self.label(),
                format!("The file is not {}.", encoding.name()),
                "Name another --encoding.",
            )
        })
    }

    /// Says that a code page was assumed.
    pub(super) fn encoding_warning(&self) -> Option<String> {
        let (line, word) = self.legacy_word()?;
        Some(format!(
            "{} is not UTF-8, so it was read as Windows-1252. If \"{word}\" on line {line} is wrong, save it as UTF-8.",
            self.name
        ))
    }

    /// The line and the text of the first word that is neither UTF-8 nor UTF-16.
    fn legacy_word(&self) -> Option<(usize, String)> {
        if matches!(self.bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, ..] | [0, ..]) {
            return None;
        }
        let (before, after) = self.bytes.split_at(std::str::from_utf8(self.bytes).err()?.valid_up_to());
        let in_word = |byte: &&u8| !byte.is_ascii() || byte.is_ascii_alphanumeric();
        let start = before.len() - before.iter().rev().take(20).take_while(in_word).count();
        let word = &self.bytes[start..before.len() + after.iter().take(20).take_while(in_word).count()];
        let word = encoding_rs::WINDOWS_1252.decode_without_bom_handling(word).0.into_owned();
        Some((before.iter().filter(|byte| **byte == b'\n').count() + 1, word))
    }

    /// By the extension, else by the content.
    pub(super) fn format(&self, text: &str) -> Format {
        match self.label().rsplit_once('.').unwrap_or_default().1.to_ascii_lowercase().as_str() {
            "json" | "json5" | "jsonc" | "jsonl" | "ndjson" => Format::Json,
            "csv" | "tsv" | "tab" | "psv" => Format::Csv,
            "sql" | "ddl" => Format::Sql,
            "outline" | "model" => Format::Outline,
            _ => format_of(text),
        }
    }
}

/// Without the Markdown fence that comes along when text is copied from a page. Lines keep their numbers.
fn unfenced(text: Cow<'_, str>) -> Cow<'_, str> {
    let inner = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    match inner.and_then(|inner| inner.find('\n').map(|end| &inner[end..])) {
        Some(inner) => inner.to_string().into(),
        None => text,
    }
}

/// Western text has an accent here and there. Other scripts, misread, give runs of them, or symbols in words.
fn looks_western(text: &str) -> bool {
    let runs = text.split(|letter: char| letter.is_ascii()).map(|run| run.chars().count());
    let (all, in_long_runs) =
        runs.fold((0, 0), |(all, long), run| (all + run, long + if run > 2 { run } else { 0 }));
    in_long_runs * 3 <= all && !text.contains(|letter| ('\u{80}'..='\u{9f}').contains(&letter))
}

fn format_of(text: &str) -> Format {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let starts_sql = |line: &str| {
        let start: String = line.chars().take(40).flat_map(char::to_uppercase).collect();
        start.starts_with("CREATE ") && start.contains(" TABLE ") || start.starts_with("INSERT INTO ")
    };
    let first = lines().next().unwrap_or_default();
    let opens_outline_list = matches!(first, "[]" | "[0]") && lines().nth(1).is_some();
    let header = |line: &str| line.split('=').next().unwrap_or_default().contains([',', ';', '\t', '|']);
    if first.starts_with(['{', '[']) && !opens_outline_list {
        Format::Json
    } else if lines().any(starts_sql) {
        Format::Sql
    } else if first.starts_with("/*") {
        Format::Json
    } else if lines().take(10).any(|line| header(line) && !line.contains(" = ")) {
        Format::Csv
    } else {
        Format::Outline
    }
}
