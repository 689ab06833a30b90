//! The `words` option: `{ name: [...] }` replaces or defines a list, and `{ name: { add: [...] } }` extends one.

use super::vocabulary::{Class, Word, built_in, name_hash};
use crate::schema::naming::singular;
use crate::value::{Problem, Value};

pub struct UserList<'a> {
    pub name: &'a str,
    /// The built-in list of that name.
    pub word: Option<Word>,
    pub values: &'a [Value],
    pub extends: bool,
}

impl UserList<'_> {
    pub fn is_named(&self, name: &str) -> bool {
        name_hash(&singular(self.name)) == name_hash(&singular(name))
    }
}

pub fn read<'a>(words: &'a Value, problems: &mut Vec<Problem>) -> Vec<UserList<'a>> {
    let mut lists = Vec::new();
    if !words.is_null() && words.as_object().is_none() {
        problems.push(Problem::expected("words", words, "an object such as { \"firstName\": [\"Frodo\"] }"));
    }
    for (name, entry) in words.as_object().into_iter().flat_map(|all| all.iter()) {
        let extends = entry.as_object().is_some_and(|entry| entry.keys().len() == 1);
        let values = if extends { entry.at("add") } else { entry }.items();
        if values.is_empty() || values.iter().any(|word| word.as_str().is_none() && word.as_f64().is_none()) {
            let wanted = "a list of words or numbers, or { \"add\": [...] } to extend a list";
            problems.push(Problem::expected(&format!("words.{name}"), entry, wanted));
            continue;
        }
        let find = |name: &str| built_in().find("", name, Class::Any);
        lists.push(UserList { name, word: find(&singular(name)).or_else(|| find(name)), values, extends });
    }
    lists
}

/// Lets the user's `status` stand in for `word`, such as `order.status`, which a column of that name would use.
/// True if it added a list.
pub fn lend(lists: &mut Vec<UserList>, name: &str, word: Option<Word>) -> bool {
    let is_covered =
        lists.iter().any(|list| list.word.zip(word).is_some_and(|(own, word)| own.shares_list(word)));
    let named = lists.iter().find(|list| list.word.and(word).is_some() && !is_covered && list.is_named(name));
    named.map(|list| UserList { word, ..*list }).map(|list| lists.push(list)).is_some()
}

/// A field of a record, from either source.
#[derive(Clone, Copy)]
pub enum Choice<'a> {
    Phrase(&'static str),
    Own(&'a Value),
}

/// The records of `word`'s list with the user's words in them, and whether there were any. Lists of one
/// record's fields are read side by side. A known word brings its own record, and a new one borrows a record.
pub fn records<'a>(word: Word, lists: &[UserList<'a>]) -> (Vec<Vec<Choice<'a>>>, bool) {
    let known = word.list.records();
    let phrases =
        |record: &Vec<&'static str>| record.iter().map(|field| Choice::Phrase(field)).collect::<Vec<_>>();
    let own: Vec<(usize, &UserList)> = lists
        .iter()
        .filter_map(|list| list.word.filter(|other| other.shares_list(word)).map(|other| (other.field, list)))
        .collect();
    let mut records = Vec::new();
    if own.iter().all(|(_, list)| list.extends) {
        records.extend(known.iter().map(phrases));
    }
    for at in 0..own.iter().map(|(_, list)| list.values.len()).max().unwrap_or(0) {
        let value = |list: &UserList<'a>| &list.values[at % list.values.len()];
        let before = records.len();
        for record in &known {
            if own.iter().all(|(field, list)| value(list).as_str() == Some(record[*field])) {
                records.push(phrases(record));
            }
        }
        if records.len() == before {
            let mut record = phrases(&known[at % known.len()]);
            own.iter().for_each(|(field, list)| record[*field] = Choice::Own(value(list)));
            records.push(record);
        }
    }
    (records, !own.is_empty())
}
