//! Cuts a script into statements, so that those which describe no table need not be understood.

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    Postgres,
    MySql,
    Sqlite,
}

impl Flavour {
    /// By the first table's spelling, since rows may hold any text.
    pub fn of(script: &str) -> Flavour {
        let upper = script.to_ascii_uppercase();
        let is_structure = |line: &&str| !line.trim_start().starts_with("INSERT") && !line.contains("'),");
        let has = |marks: &[&str]| {
            upper.lines().filter(is_structure).any(|line| marks.iter().any(|mark| line.contains(mark)))
        };
        if has(&["PRAGMA ", " AUTOINCREMENT", "TABLE [", "EXISTS ["]) {
            Flavour::Sqlite
        } else if has(&[" AUTO_INCREMENT", "ENGINE=", "ENGINE =", "TABLE `", "EXISTS `", "/*!4"]) {
            Flavour::MySql
        } else {
            Flavour::Postgres
        }
    }
}

pub struct Statement<'a> {
    pub line: usize,
    /// Without its comments.
    pub text: String,
    /// The lines that follow `COPY … FROM stdin`.
    pub copied: &'a str,
}

impl Statement<'_> {
    /// The first words, in upper case.
    pub fn words(&self) -> Vec<String> {
        let parts =
            self.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != '\\');
        parts.filter(|word| !word.is_empty()).take(10).map(str::to_uppercase).collect()
    }

    /// A routine's or a trigger's body holds semicolons.
    fn is_inside_body(&self) -> bool {
        let words = self.words();
        let has_body = words.first().is_some_and(|first| first == "CREATE")
            && words.iter().take(4).any(|word| ["TRIGGER", "FUNCTION", "PROCEDURE"].contains(&word.as_str()));
        if !has_body || self.text.contains('$') {
            return false;
        }
        let unquoted = self.text.split('\'').step_by(2).collect::<Vec<_>>().join(" ").to_uppercase();
        let all = unquoted.split(|letter: char| !letter.is_alphanumeric() && !"_\";".contains(letter));
        let all: Vec<&str> =
            all.flat_map(|word| word.split_inclusive(';')).filter(|word| !word.is_empty()).collect();
        let change = |(at, word): (usize, &&str)| match (
            word.trim_end_matches(';'),
            all.get(at + 1).map(|next| next.trim_end_matches(';')),
        ) {
            ("END", Some("IF" | "LOOP" | "WHILE" | "REPEAT")) if *word == "END" => 0,
            ("END", _) => -1,
            ("CASE", _) if at > 0 && all[at - 1] == "END" => 0,
            ("BEGIN" | "CASE", _) => 1,
            _ => 0,
        };
        all.iter().enumerate().map(change).sum::<i64>() > 0
    }
}

/// The error is the line of a quote or a comment that is never closed.
pub fn split(script: &str, flavour: Flavour) -> Result<Vec<Statement<'_>>, usize> {
    let fresh = || Statement { line: 0, text: String::new(), copied: "" };
    let (mut statements, mut current) = (Vec::new(), fresh());
    let (mut rest, mut line, mut delimiter, mut starts_line) = (script, 1, ";", true);
    while let Some(letter) = rest.chars().next() {
        let to_line_end = || rest.find('\n').unwrap_or(rest.len());
        let starts =
            |word: &str| rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let is_first = current.text.is_empty();
        let (mut length, mut kept, mut ends) =
            (letter.len_utf8(), !is_first || !letter.is_whitespace(), false);
        if starts("--") || letter == '#' && flavour == Flavour::MySql {
            (length, kept) = (to_line_end(), false);
        } else if starts("/*") {
            (length, kept) = (rest[2..].find("*/").ok_or(line)? + 4, false);
        } else if is_first && starts("DELIMITER ") {
            (length, kept) = (to_line_end(), false);
            delimiter = rest[..length].split_whitespace().nth(1).unwrap_or(";");
        } else if is_first && matches!(letter, '\\' | '.') {
            // A command of psql or of the sqlite3 shell.
            (length, ends) = (to_line_end(), true);
        } else if starts_line && starts("GO") && rest[..to_line_end()].trim().len() == 2 {
            (length, kept, ends) = (2, false, true);
        } else if rest.starts_with(delimiter) && !(delimiter == ";" && current.is_inside_body()) {
            (length, kept, ends) = (delimiter.len(), false, true);
        } else if matches!(letter, '\'' | '"' | '`' | '[' | '$') {
            length = quoted(rest, &current.text, flavour).ok_or(line)?;
        }
        let (taken, after) = rest.split_at(length);
        let breaks = taken.matches('\n').count();
        if kept {
            current.line = if is_first { line } else { current.line };
            current.text.push_str(taken);
        } else if !is_first {
            // The parser's line numbers stay true.
            current.text.push_str(&format!(" {}", "\n".repeat(breaks)));
        }
        (rest, line, starts_line) = (after, line + breaks, letter == '\n');
        if ends && !current.text.is_empty() {
            if current.words().first().is_some_and(|first| first == "COPY")
                && current.text.to_lowercase().contains("stdin")
            {
                let (copied, after) = rest.split_once("\n\\.").unwrap_or((rest, ""));
                (current.copied, rest) = (copied.split_once('\n').unwrap_or_default().1, after);
                line += copied.matches('\n').count() + 1;
            }
            statements.push(std::mem::replace(&mut current, fresh()));
        }
    }
    statements.extend(Some(current).filter(|last| !last.text.is_empty()));
    Ok(statements)
}

/// The length of the string or quoted name that `rest` starts with; 1 where the character opens none.
fn quoted(rest: &str, before: &str, flavour: Flavour) -> Option<usize> {
    let open = rest.as_bytes()[0];
    let in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    if open == b'$' {
        let tag = rest[1..]
            .trim_start_matches(in_word)
            .strip_prefix('$')
            .map(|after| &rest[..rest.len() - after.len()]);
        return match tag.filter(|_| flavour == Flavour::Postgres && !before.ends_with(in_word)) {
            Some(tag) => Some(rest[tag.len()..].find(tag)? + 2 * tag.len()),
            None => Some(1),
        };
    } else if open == b'[' {
        return if flavour == Flavour::Sqlite { Some(rest.find(']')? + 1) } else { Some(1) };
    }
    let has_prefix = before.strip_suffix(['E', 'e']).is_some_and(|start| !start.ends_with(in_word));
    let escapes = flavour == Flavour::MySql && open != b'`' || has_prefix && open == b'\'';
    let mut at = 1;
    loop {
        match &rest.as_bytes().get(at..)? {
            [b'\\', ..] if escapes => at += 2,
            [one, two, ..] if *one == open && *two == open => at += 2,
            [one, ..] if *one == open => return Some(at + 1),
            _ => at += 1,
        }
    }
}
