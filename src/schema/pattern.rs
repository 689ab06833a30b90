use regex_lite::{Regex, RegexBuilder};

const MAX_CHARACTERS: usize = 1000;
const MAX_COMPILED_BYTES: usize = 1 << 20;

/// A regular expression that runs in linear time. It matches anywhere unless it has `^` and `$`.
#[derive(Clone, Debug)]
pub struct Pattern(Regex);

impl Pattern {
    /// The error says why the pattern was refused.
    pub fn new(source: &str) -> Result<Pattern, String> {
        Pattern::compile(source, false)
    }

    /// Ignores the case of ASCII letters.
    pub fn ignoring_case(source: &str) -> Result<Pattern, String> {
        Pattern::compile(source, true)
    }

    fn compile(source: &str, ignore_case: bool) -> Result<Pattern, String> {
        if Pattern::is_too_long(source) {
            return Err(format!("it is longer than {MAX_CHARACTERS} characters"));
        }
        let compiled =
            RegexBuilder::new(source).case_insensitive(ignore_case).size_limit(MAX_COMPILED_BYTES).build();
        compiled.map(Pattern).map_err(|error| error.to_string())
    }

    pub fn is_too_long(source: &str) -> bool {
        source.chars().nth(MAX_CHARACTERS).is_some()
    }

    pub fn source(&self) -> &str {
        self.0.as_str()
    }

    /// The text of each group, where the pattern matches.
    pub fn groups<'t>(&self, text: &'t str) -> Option<Vec<&'t str>> {
        let found = self.0.captures(text)?;
        Some(found.iter().skip(1).map(|group| group.map_or("", |group| group.as_str())).collect())
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}
