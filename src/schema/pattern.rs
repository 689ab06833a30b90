use regex_lite::{Regex, RegexBuilder};

const MAX_CHARACTERS: usize = 1000;
const MAX_COMPILED_BYTES: usize = 1 << 20;

/// A regular expression that runs in linear time. It matches anywhere unless it has `^` and `$`.
#[derive(Clone, Debug)]
pub struct Pattern(Regex);

impl Pattern {
    /// The error says why the pattern was refused.
    pub fn new(source: &str) -> Result<Pattern, String> {
        if Pattern::is_too_long(source) {
            return Err(format!("it is longer than {MAX_CHARACTERS} characters"));
        }
        let compiled = RegexBuilder::new(source).size_limit(MAX_COMPILED_BYTES).build();
        compiled.map(Pattern).map_err(|error| error.to_string())
    }

    pub fn is_too_long(source: &str) -> bool {
        source.chars().nth(MAX_CHARACTERS).is_some()
    }

    pub fn source(&self) -> &str {
        self.0.as_str()
    }

    pub fn is_match(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}
