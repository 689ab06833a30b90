//! Compiles the built-in lists.
//!
//! In a choice, `{name arguments:filter}` is a generator, `[a/b]` is one of several, `#` is a digit and
//! `^` a capital letter. `\n` is a line break, and `\#` a plain `#`.

use super::compiler::{Compiler, Sibling};
use super::kinds::{dates, numbers, text};
use super::maker::{Maker, Slot};
use super::options::no_options;
use super::random::{Random, mix};
use super::user_words::{self, Choice};
use super::vocabulary::{Class, Word, name_hash};
use crate::schema::Type;
use crate::value::{Text, Value, parse_json};

impl<'a> Compiler<'a> {
    /// A list with the options `min`, `max` and `format`.
    pub fn ranged_list(&mut self, word: Word) -> Maker {
        let (asked, is_date) = (self.asked, word.list.class == Class::Date);
        if self.has("min") || self.has("max") {
            self.asked = if is_date {
                dates::ends(self, Type::Date)
            } else {
                [self.number("min"), self.number("max")]
            };
            self.check_ends(self.asked);
        }
        let is_plain = self.asked == [None; 2] && !self.has("format");
        let maker =
            if self.target.is_none() && is_plain { self.agreeing_list(word) } else { self.list_maker(word) };
        self.asked = asked;
        if is_date { dates::reformatted(self, maker) } else { numbers::formatted(self, maker) }
    }

    /// A list inside a text. Where another column holds it, that column's value is used.
    fn agreeing_list(&mut self, word: Word) -> Maker {
        if let Some((_, maker)) = self.compiled.iter().find(|known| known.0.is(word)) {
            return maker.clone();
        }
        let mut maker = self.list_maker(word);
        let half = ["firstName", "lastName"].iter().position(|name| *name == word.name());
        let whole = self.holder_of(word.name()).filter(|_| word.list.blocks > 0);
        let half = half.filter(|_| whole.is_none());
        if let Some(holder) = whole.or_else(|| half.and_then(|_| self.holder_of("fullName"))) {
            maker = held(self.read(holder, false), half, maker);
        }
        self.compiled.push((word, maker.clone()));
        maker
    }

    pub fn list_maker(&mut self, word: Word) -> Maker {
        let in_list = std::mem::replace(&mut self.in_list, true);
        let (records, is_changed) = user_words::records(word, &self.user_lists);
        let mut choices = Vec::new();
        for record in &records {
            choices.push(match record[word.field] {
                Choice::Own(value) => Maker::fixed(value.clone()),
                Choice::Phrase(json) if word.list.class == Class::Json => {
                    self.json_template(&parse_json(json).unwrap_or_default())
                }
                Choice::Phrase(mut phrase) => self.phrase(&mut phrase, false),
            });
        }
        self.in_list = in_list;
        if word.list.blocks == 0 || matches!(choices[..], [Maker::Literal(_)]) {
            return Maker::pick(choices);
        }
        let leader = self.leader(word, &records[0]).map(|(sibling, field)| {
            (self.read(sibling, false), records.iter().map(|record| Mark::of(record[field])).collect())
        });
        let blocks = if is_changed { 1 } else { word.list.blocks };
        linked(name_hash(word.list.fields[0]), blocks, word.list.is_dealt, choices, leader)
    }

    /// The column that chooses the record for the others, because it is the least free to follow.
    fn leader(&self, word: Word, sample: &[Choice]) -> Option<(Sibling<'a>, usize)> {
        let rank = |column: &crate::schema::Column| {
            let has_own_values = !column.allowed.is_empty() || column.generate.as_object().is_some();
            let is_short = column.max_length.is_some_and(|max| max < 24);
            u8::from(column.unique) * 4 + u8::from(has_own_values) * 2 + u8::from(is_short)
        };
        let scope = self.scopes.last().filter(|_| word.list.fields.len() > 1)?;
        let can_lead = |other: &Word| other.shares_list(word) && Mark::of(sample[other.field]).is_usable();
        let is_member = scope.meanings[scope.current].word.as_ref().is_some_and(can_lead);
        let mut best = (if is_member { rank(&scope.columns[scope.current]) } else { 0 }, None);
        let mut field = scope.meanings[scope.current].word.map_or(0, |own| own.field);
        for sibling in self.siblings(true) {
            let Some(other) = sibling.meaning.word.filter(can_lead) else { continue };
            let rank = rank(sibling.column);
            // Between equals the earlier field leads: a city says more than its country.
            if rank > best.0 || rank == best.0 && rank > 0 && other.field < field {
                (best, field) = ((rank, Some(sibling)), other.field);
            }
        }
        Some((best.1?, field))
    }

    /// Compiles `rest` up to its end, or where `nested` up to the end of the current alternative.
    pub fn phrase(&mut self, rest: &mut &str, nested: bool) -> Maker {
        let is_whole = rest.starts_with('{') && rest.find(['}', ':']) == Some(rest.len() - 1);
        let target = self.target;
        self.target = target.filter(|_| is_whole);
        let mut parts = Vec::new();
        loop {
            let is_mark = |byte| {
                matches!(byte, b'{' | b'[' | b'#' | b'^' | b'\\') || nested && matches!(byte, b'/' | b']')
            };
            let (literal, after) = rest.split_at(rest.bytes().position(is_mark).unwrap_or(rest.len()));
            parts.push(Maker::Literal(literal.into()));
            *rest = after;
            let Some(mark) = after.bytes().next().filter(|mark| !matches!(mark, b'/' | b']')) else { break };
            *rest = &after[1..];
            parts.push(match mark {
                b'#' => text::character(text::DIGITS),
                b'^' => text::character(text::CAPITALS),
                b'[' => self.alternatives(rest),
                b'\\' => {
                    *rest = &after[2..];
                    Maker::Literal(if after[1..].starts_with('n') { "\n" } else { &after[1..2] }.into())
                }
                _ => {
                    let (call, after) = rest.split_once('}').unwrap_or_default();
                    *rest = after;
                    self.placeholder(&mut { call }, b':')
                }
            });
        }
        self.target = target;
        Maker::join(parts)
    }

    fn alternatives(&mut self, rest: &mut &str) -> Maker {
        let mut choices = vec![self.phrase(rest, true)];
        while let Some(after) = rest.strip_prefix('/') {
            *rest = after;
            choices.push(self.phrase(rest, true));
        }
        *rest = rest.get(1..).unwrap_or_default();
        Maker::pick(choices)
    }

    /// A built-in generator as a part of another.
    pub fn part(&mut self, name: &str) -> Maker {
        let in_list = std::mem::replace(&mut self.in_list, true);
        let asked = std::mem::take(&mut self.asked);
        let maker = self.within("", &mut |compiler| compiler.generator(name, Vec::new(), no_options()));
        (self.in_list, self.asked) = (in_list, asked);
        maker
    }
}

/// The value at `slot`, or one `half` of the full name there; `otherwise` where it has none.
fn held(slot: Slot, half: Option<usize>, otherwise: Maker) -> Maker {
    Maker::new(move |draw| {
        let text = match draw.field(slot) {
            _ if draw.loose => "",
            Value::Text(text) => text.as_str(),
            Value::Null => "",
            other => return Some(other.clone()),
        };
        let space = || text.bytes().position(|byte| byte == b' ').unwrap_or(text.len());
        let text = match half {
            None => text,
            Some(0) => &text[..space()],
            Some(_) => text[space()..].trim_ascii_start(),
        };
        if text.is_empty() {
            return otherwise.emit(draw);
        }
        draw.text.push_str(text);
        None
    })
}

/// How to tell that a column's value came from a record.
struct Mark {
    text: Text,
    is_whole: bool,
}

impl Mark {
    fn of(choice: Choice) -> Mark {
        match choice {
            Choice::Own(value) => Mark { text: value.to_text(), is_whole: true },
            Choice::Phrase(phrase) => {
                let fixed =
                    phrase.bytes().rposition(|byte| matches!(byte, b'}' | b']')).map_or(0, |at| at + 1);
                Mark { text: phrase[fixed..].into(), is_whole: fixed == 0 }
            }
        }
    }

    fn is_usable(&self) -> bool {
        !self.text.is_empty() && !self.text.contains(['#', '^'])
    }

    fn is_in(&self, value: &str) -> bool {
        if self.is_whole {
            value.eq_ignore_ascii_case(&self.text)
        } else {
            value.contains(self.text.as_str())
        }
    }
}

/// Chooses by the row's identity, so that every use in the row gives the same.
fn linked(
    salt: u64,
    blocks: usize,
    is_dealt: bool,
    choices: Vec<Maker>,
    leader: Option<(Slot, Vec<Mark>)>,
) -> Maker {
    let size = choices.len() / blocks;
    Maker::new(move |draw| {
        if draw.random.is_counting() {
            return choices[draw.random.position(choices.len())].emit(draw);
        }
        let own = std::mem::replace(&mut draw.random, Random::new(mix(draw.identity, salt)));
        let block = ((draw.identity >> 32) * blocks as u64) >> 32;
        let mut at = block as usize * size + draw.random.position(size);
        if is_dealt {
            at = dealt(mix(draw.deck, salt), draw.index as u64, size as u64);
        }
        if let Some((slot, marks)) = leader.as_ref().filter(|_| !draw.loose) {
            let value = draw.field(*slot).as_str().unwrap_or_default();
            if !marks[at].is_in(value) {
                let mut random = draw.random.clone();
                let matching: Vec<usize> = (0..marks.len()).filter(|at| marks[*at].is_in(value)).collect();
                at = matching.get(random.position(matching.len())).copied().unwrap_or(at);
            }
        }
        let value = choices[at].emit(draw);
        draw.random = own;
        value
    })
}

/// The `index`th card of shuffled decks of `size`, so that none repeats before all have appeared.
fn dealt(seed: u64, index: u64, size: u64) -> usize {
    // A prime above any size steps through every position.
    const PRIMES: [u64; 4] = [1_000_000_007, 998_244_353, 2_147_483_647, 1_500_450_271];
    let order = mix(seed, index / size) >> 8;
    ((order / 4 + index % size * PRIMES[(order % 4) as usize]) % size) as usize
}
