//! Path patterns with `:name` and `*`.

use crate::http::target::decoded;
use crate::schema::Pattern;
use crate::value::{Object, Problem, Text, Value};

struct PathPattern {
    pattern: Pattern,
    /// One for each group. A `*` is named by its number, from 0.
    names: Vec<Text>,
}

fn name_length(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
}

impl PathPattern {
    fn read(path: &Value, place: &str, problems: &mut Vec<Problem>) -> Option<PathPattern> {
        let pattern = path.as_str().filter(|text| !text.contains("://")).and_then(PathPattern::compile);
        if pattern.is_none() {
            problems.push(Problem::expected(
                place,
                path,
                "a path under the base URL, such as \"/users/:id\" or \"/files/*\"",
            ));
        }
        pattern
    }

    fn compile(path: &str) -> Option<PathPattern> {
        let (mut source, mut names, mut stars) = (String::from("^/?"), Vec::new(), 0);
        let mut rest = path.trim_matches('/');
        while let Some(letter) = rest.chars().next() {
            rest = &rest[letter.len_utf8()..];
            match letter {
                ':' if name_length(rest) > 0 => {
                    let (name, after) = rest.split_at(name_length(rest));
                    names.push(name.into());
                    source += "([^/?&]+)";
                    rest = after;
                }
                '*' => {
                    names.push(stars.to_string().into());
                    stars += 1;
                    source += "(.*?)";
                }
                // json-server's routes.json escapes the question mark.
                '\\' => {}
                _ if letter == ' ' || !letter.is_ascii() => source.extend(
                    letter.encode_utf8(&mut [0; 4]).bytes().map(percent_encoding::percent_encode_byte),
                ),
                _ => source += &regex_lite::escape(letter.encode_utf8(&mut [0; 4])),
            }
        }
        source += if path.contains('?') { "(?:&.*)?$" } else { "/?$" };
        Some(PathPattern { pattern: Pattern::new(&source).ok()?, names })
    }
}

/// The method and path of a route or a fault. What is left out matches everything.
pub struct Matcher {
    method: Option<String>,
    path: Option<PathPattern>,
}

impl Matcher {
    pub fn read(entry: &Value, place: &str, problems: &mut Vec<Problem>) -> Matcher {
        const METHODS: [&str; 9] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "ALL", "*"];
        let given = |key| Some(entry.at(key)).filter(|value| !value.is_null());
        let method = given("method").map(|method| method.to_text().to_ascii_uppercase().to_string());
        if let Some(unknown) = method.as_deref().filter(|method| !METHODS.contains(method)) {
            problems.push(Problem::unknown(&format!("{place}.method"), "method", unknown, &METHODS[..7]));
        }
        Matcher {
            method: method.filter(|method| METHODS[..7].contains(&method.as_str())),
            path: given("path").and_then(|path| PathPattern::read(path, &format!("{place}.path"), problems)),
        }
    }

    /// The path's parameters, if the request matches under one of its `paths`.
    pub fn params(&self, method: &str, paths: &[&str]) -> Option<Object> {
        if self
            .method
            .as_deref()
            .is_some_and(|wanted| wanted != method && (wanted, method) != ("GET", "HEAD"))
        {
            return None;
        }
        let Some(PathPattern { pattern, names }) = &self.path else { return Some(Object::default()) };
        let groups = paths.iter().find_map(|path| pattern.groups(path))?;
        Some(Object::from_entries(
            names.iter().cloned().zip(groups.into_iter().map(|text| decoded(text).into())).collect(),
        ))
    }
}

pub struct Rewrite {
    from: PathPattern,
    reads_query: bool,
    to: Text,
}

impl Rewrite {
    pub fn read_all(rules: &Value, problems: &mut Vec<Problem>) -> Vec<Rewrite> {
        if !rules.is_null() && rules.as_object().is_none() {
            problems.push(Problem::expected(
                "options.rewrites",
                rules,
                "an object such as { \"/v1/*\": \"/$1\" }",
            ));
        }
        let read = |(from, to): (&Text, &Value)| {
            let place = format!("options.rewrites[\"{from}\"]");
            if to.as_str().is_none() {
                problems.push(Problem::expected(&place, to, "a path such as \"/$1\" or \"/posts/:id\""));
            }
            let pattern = PathPattern::read(&from.clone().into(), &place, problems)?;
            Some(Rewrite { from: pattern, reads_query: from.contains('?'), to: to.as_str()?.into() })
        };
        rules.as_object().into_iter().flat_map(Object::iter).filter_map(read).collect()
    }

    pub fn apply(&self, target: String) -> String {
        let (path, query) = target.split_once('?').unwrap_or((&target, ""));
        let Some(groups) = self.from.pattern.groups(if self.reads_query { &target } else { path }) else {
            return target;
        };
        let mut rewritten = String::from(if self.to.starts_with('/') { "" } else { "/" });
        let mut rest = self.to.as_str();
        while let Some(at) = rest.find(['$', ':']) {
            let (before, marked) = rest.split_at(at);
            let (token, after) = marked.split_at(1 + name_length(&marked[1..]));
            let group = match token.split_at(1) {
                ("$", number) => number.parse::<usize>().ok().and_then(|number| number.checked_sub(1)),
                (_, name) => self.from.names.iter().position(|known| known == name),
            };
            rewritten.extend([before, group.and_then(|group| groups.get(group)).unwrap_or(&token)]);
            rest = after;
        }
        rewritten += rest;
        // The parameters that the pattern itself matched come first, and have been used.
        let used = if self.reads_query { self.from.pattern.source().matches('=').count() } else { 0 };
        for pair in query.split('&').skip(used).filter(|pair| !pair.is_empty()) {
            rewritten.push(if rewritten.contains('?') { '&' } else { '?' });
            rewritten += pair;
        }
        rewritten
    }
}
