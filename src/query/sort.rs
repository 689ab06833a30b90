use std::cmp::Ordering;
use std::ops::Range;

use super::path::Path;
use crate::store::{Rows, Slot};
use crate::value::{Object, Value, date, text};

pub struct SortKey<'s> {
    pub path: Path<'s>,
    pub descending: bool,
}

/// Kinds of value, in the order in which a mixed column sorts. Null stays last in both directions.
const NUMBER: u32 = 0;
const DATE: u32 = 1;
const TEXT: u32 = 2;
const OTHER: u32 = 3;
const NULL: u32 = 4;

/// A row with its first sort key packed into integers, so that most comparisons never visit the row.
#[derive(Clone, Copy)]
struct Ranked {
    rank: (u32, u64),
    slot: Slot,
}

/// The rows that fall in `window` once `slots` are sorted. Ties keep insertion order.
pub fn sorted_window(rows: &Rows, slots: &[Slot], keys: &[SortKey], window: Range<usize>) -> Vec<Slot> {
    let Some(first) = keys.first().filter(|_| !window.is_empty()) else { return slots[window].to_vec() };
    let mut order = |a: &Ranked, b: &Ranked| {
        a.rank.cmp(&b.rank).then_with(|| break_tie(rows, keys, a, b)).then(a.slot.cmp(&b.slot))
    };
    // Keeps the best rows so far, and cuts them back whenever they double: a first page costs one pass.
    let room = window.end.saturating_mul(2).max(256);
    let mut best: Vec<Ranked> = Vec::with_capacity(room.min(slots.len()));
    let mut worst_kept = None;
    let scan = first.path.plain().map(|field| rows.scan(field, slots.len()));
    for &slot in slots {
        let value = match &scan {
            Some(scan) => scan.at(slot),
            None => rows.row(slot).map(|row| first.path.first(row)),
        };
        let ranked = Ranked { rank: first.rank(value.unwrap_or(&Value::Null)), slot };
        if worst_kept.is_some_and(|worst: Ranked| ranked.rank > worst.rank || order(&ranked, &worst).is_gt())
        {
            continue;
        }
        best.push(ranked);
        if best.len() == room {
            sort(&mut best, &mut order);
            best.truncate(window.end);
            worst_kept = best.last().copied();
        }
    }
    sort(&mut best, &mut order);
    best[window].iter().map(|ranked| ranked.slot).collect()
}

#[inline(never)]
fn sort(ranked: &mut [Ranked], order: &mut impl FnMut(&Ranked, &Ranked) -> Ordering) {
    ranked.sort_unstable_by(order);
}

fn break_tie(rows: &Rows, keys: &[SortKey], a: &Ranked, b: &Ranked) -> Ordering {
    // Only text is ranked by a part of itself.
    let undecided = if keys[0].kind_of(a.rank) == TEXT { keys } else { &keys[1..] };
    let (Some(a), Some(b)) = (rows.row(a.slot), rows.row(b.slot)) else { return Ordering::Equal };
    undecided.iter().map(|key| key.compare(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

impl SortKey<'_> {
    #[inline(always)]
    fn rank(&self, value: &Value) -> (u32, u64) {
        let moment = match (self.path.column, value) {
            (Some(column), _) if column.ty.is_temporal() => column.read_date(value).ok(),
            (None, Value::Text(text)) => date::parse_iso(text),
            _ => None,
        };
        let (kind, rank) = match (moment, value) {
            (_, Value::Null) => return (NULL, 0),
            (Some(millis), _) => (DATE, rank_number(millis as f64)),
            (_, Value::Int(whole)) => (NUMBER, rank_number(*whole as f64)),
            (_, Value::Float(number)) => (NUMBER, rank_number(*number)),
            (_, Value::Bool(flag)) => (OTHER, u64::from(*flag)),
            (_, Value::Text(text)) => (TEXT, rank_text(text)),
            (_, Value::Array(items)) => (OTHER, 2 + items.len() as u64),
            (_, Value::Object(_)) => (OTHER, u64::MAX),
        };
        if self.descending { (OTHER - kind, !rank) } else { (kind, rank) }
    }

    fn kind_of(&self, (kind, _): (u32, u64)) -> u32 {
        if self.descending && kind != NULL { OTHER - kind } else { kind }
    }

    #[inline(never)]
    fn compare(&self, a: &Object, b: &Object) -> Ordering {
        let (a, b) = (self.path.first(a), self.path.first(b));
        let rank = self.rank(a);
        rank.cmp(&self.rank(b)).then_with(|| match (a, b) {
            (Value::Text(a), Value::Text(b)) if self.kind_of(rank) == TEXT => {
                if self.descending {
                    text::compare(b, a)
                } else {
                    text::compare(a, b)
                }
            }
            _ => Ordering::Equal,
        })
    }
}

/// Bits that order as the numbers do.
#[inline(always)]
fn rank_number(number: f64) -> u64 {
    if number < 0.0 { !number.to_bits() } else { number.to_bits() | 1 << 63 }
}

/// The first eight bytes of the text without case or accents. UTF-8 orders as its letters do.
#[inline(always)]
fn rank_text(text: &str) -> u64 {
    let mut rank = [0; 12];
    let mut length = 0;
    for letter in text.chars() {
        if letter.is_ascii() {
            rank[length] = (letter as u8).to_ascii_lowercase();
            length += 1;
        } else {
            length += text::base_letter(letter).encode_utf8(&mut rank[length..]).len();
        }
        if length >= 8 {
            break;
        }
    }
    u64::from_be_bytes(rank.first_chunk().copied().unwrap_or_default())
}
