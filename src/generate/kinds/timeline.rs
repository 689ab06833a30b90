//! Dates that agree: a row is created after its parents, shipped before it is delivered, and born `age` years ago.

use std::rc::Rc;

use super::dates::{self, ANCHOR, HOUR, speller};
use super::numbers::fit;
use crate::generate::compiler::{Compiler, Sibling};
use crate::generate::guess;
use crate::generate::maker::{Draw, Maker};
use crate::generate::random::{Random, mix};
use crate::generate::vocabulary::Word;
use crate::schema::{Column, Type};
use crate::value::date::{Civil, DAY};
use crate::value::text::words;
use crate::value::{Text, Value};

/// The most days from each step of a row's life to the next: started, shipped, finished, updated, due.
const GAPS: [i64; 5] = [3, 4, 8, 25, 90];
const LIFE: i64 = 45 * DAY;

/// Statuses in which no later step has happened yet.
const EARLY: [&str; 9] =
    ["pending", "draft", "processing", "open", "scheduled", "todo", "in_progress", "new", "failed"];

fn step_of(word: Option<Word>) -> Option<u8> {
    Some(word?.list.body.strip_prefix("{timeline ")?.as_bytes()[0] - b'0')
}

fn has_own_range(column: &Column) -> bool {
    !column.generate.is_null() || column.min.or(column.max).is_some() || !column.allowed.is_empty()
}

fn millis(column: &Column, value: &Value) -> Option<i64> {
    column.read_date(value).ok()
}

/// The type that a date in a text column is spelt as.
fn spelling(compiler: &Compiler) -> Type {
    let says_date =
        compiler.target.is_some_and(|column| words(&column.name).iter().any(|word| word == "date"));
    if says_date { Type::Date } else { Type::DateTime }
}

pub fn event(compiler: &mut Compiler) -> Maker {
    if compiler.asked != [None; 2] {
        return dates::between(compiler, Type::DateTime);
    }
    let (step, is_slot) = (compiler.count("step").unwrap_or(0) as u8, compiler.has("slot"));
    let (ty, column) = (spelling(compiler), compiler.target.filter(|column| column.ty.is_temporal()));
    let speller = speller(compiler, ty);
    let (ty, is_time) = (speller.ty, speller.ty == Type::Time);
    let (floor, ceiling) = column.map_or((None, None), |column| (column.min, column.max));
    let (floor, ceiling) =
        (floor.map_or(i64::MIN / 2, |min| min as i64), ceiling.map_or(i64::MAX / 2, |max| max as i64));
    let mut latest = ANCHOR.min(if is_time { ANCHOR } else { ceiling });
    let mut earlier = Vec::new();
    for sibling in
        compiler.siblings(true).into_iter().filter(|sibling| (sibling.column.ty == Type::Time) == is_time)
    {
        match step_of(sibling.meaning.word) {
            Some(other) if other < step => {
                earlier.push((compiler.read(sibling, false), Rc::new(sibling.column.clone())))
            }
            Some(_) if !is_time && sibling.column.ty.is_temporal() => {
                latest = latest.min(sibling.column.max.map_or(latest, |max| max as i64))
            }
            _ => {}
        }
    }
    let mut parents = Vec::new();
    for (relation, (_, parent)) in compiler.parents().into_iter().enumerate() {
        let comes_first = compiler.meaning.topic == "comment"
            || compiler.table.is_some_and(|own| own.1.name != parent.name);
        let begins = |column: &Column| {
            column.ty != Type::Time
                && step_of(guess::meaning(column, "", 0).word).is_some_and(|step| step < 2)
        };
        for (position, column) in
            parent.columns.iter().enumerate().filter(|(_, column)| comes_first && begins(column))
        {
            parents.push((compiler.read_parent(relation, position, false), Rc::new(column.clone())));
        }
    }
    let (usual, fallback) = (((ANCHOR - 730 * DAY) as f64, ANCHOR as f64), dates::between(compiler, ty));
    let room = fit(usual, [None; 2], column).1 as i64;
    let maker = Maker::new(move |draw| {
        let mut life = Random::new(mix(draw.identity, 1));
        let born = parents.iter().filter_map(|(source, column)| millis(column, source.value(draw))).max();
        let from = born.unwrap_or(latest - 730 * DAY);
        let mut moment = from + (life.unit() * (latest - LIFE - from).max(HOUR) as f64) as i64;
        let (slot, length) = (8 * HOUR + life.between(0, 31) * HOUR / 4, life.between(1, 4) * HOUR / 2);
        for (at, days) in GAPS.iter().enumerate().take(step.into()) {
            if at == 1 && is_slot && ty != Type::Date {
                moment += length;
                break;
            }
            let gap = life.between(HOUR, days * DAY);
            moment = if at == 0 {
                (moment + gap).div_euclid(DAY) * DAY + DAY + slot
            } else {
                moment + gap + 2 * HOUR
            };
        }
        // Only what is booked falls on the quarter hour.
        moment += if step == 1 && !is_slot { life.between(0, HOUR / 4) } else { 0 };
        moment = if is_time { moment.rem_euclid(DAY) } else { moment };
        let mut least = floor;
        for (slot, column) in &earlier {
            let Some(before) = millis(column, draw.field(*slot)) else { continue };
            least = least.max(before);
            if moment < before || has_own_range(column) {
                let is_brief = is_time || is_slot && ty != Type::Date;
                moment = least + if is_brief { length } else { draw.random.between(HOUR, 10 * DAY) };
            }
        }
        if moment < least || moment > ceiling || draw.loose {
            if least == floor || least > room {
                return fallback.emit(draw);
            }
            moment = draw.random.between(least, room);
        }
        Some(speller.write_date(moment.div_euclid(1000) * 1000))
    });
    if_it_happened(compiler, maker)
}

/// Null where the row's status says that the event is still to come, and for most rare events.
fn if_it_happened(compiler: &mut Compiler, maker: Maker) -> Maker {
    let Some(column) = compiler.target.filter(|column| !column.not_null && column.generate.is_null()) else {
        return maker;
    };
    let event = Text::from(words(&column.name).first().map_or("", String::as_str));
    let is_rare =
        ["deleted", "archived", "cancelled", "canceled", "refunded", "banned"].contains(&event.as_str());
    let is_late = ["delivered", "completed", "closed", "resolved", "finished"].contains(&event.as_str());
    let is_status = |sibling: &Sibling| sibling.column.name.eq_ignore_ascii_case("status");
    let status = compiler.siblings(true).into_iter().find(is_status);
    if !is_rare
        && (status.is_none() || !is_late && !["shipped", "published", "paid"].contains(&event.as_str()))
    {
        return maker;
    }
    let status = status.filter(|_| event != "deleted").map(|status| compiler.read(status, false));
    Maker::new(move |draw: &mut Draw| {
        let status = status.and_then(|slot| draw.field(slot).as_str()).map(str::to_ascii_lowercase);
        let has_happened = match status.as_deref() {
            Some(status) if status == event => true,
            None => !is_rare || draw.random.chance(0.1),
            Some(status) => {
                let is_short = status.starts_with("cancel")
                    || is_late && matches!(status, "shipped" | "paid")
                    || status == "paid";
                !is_rare && !is_short && !EARLY.contains(&status)
            }
        };
        if has_happened { maker.emit(draw) } else { Some(Value::Null) }
    })
}

/// A birth date with a range of its own decides the age. Otherwise the age decides the birth date.
pub fn age(compiler: &mut Compiler) -> Maker {
    let (min, max) =
        fit((18.0, 72.0), compiler.asked, compiler.target.filter(|column| column.ty.is_numeric()));
    let (min, max) = (libm::ceil(min).clamp(-1e15, 1e15) as i64, max.clamp(-1e15, 1e15) as i64);
    let birth = compiler.holder_of("birthDate").filter(|birth| has_own_range(birth.column));
    let birth = birth.map(|birth| (compiler.read(birth, false), Rc::new(birth.column.clone())));
    Maker::new(move |draw| {
        let born = birth
            .as_ref()
            .filter(|_| !draw.loose)
            .and_then(|(slot, column)| millis(column, draw.field(*slot)));
        let years =
            born.map(|born| Civil::from_millis(ANCHOR).year - 1 - Civil::from_millis(born - DAY).year);
        Some(Value::Int(years.unwrap_or_else(|| draw.random.between(min, max))))
    })
}

pub fn birth_date(compiler: &mut Compiler) -> Maker {
    let speller = speller(compiler, Type::Date);
    if compiler.target.is_some_and(|column| column.min.or(column.max).is_some())
        || compiler.asked != [None; 2]
    {
        return dates::around(compiler, Type::Date, (ANCHOR - 26_600 * DAY, ANCHOR - 6_600 * DAY));
    }
    let age = compiler.part("age");
    Maker::new(move |draw| {
        let year = Civil::from_millis(ANCHOR).year
            - 1
            - age.value(draw).as_f64().unwrap_or(30.0).clamp(0.0, 1000.0) as i64;
        let second_day = Civil { year, month: 1, day: 2, time: 0 }.to_millis().unwrap_or(0);
        Some(speller.write_date(second_day + draw.random.between(0, 363) * DAY))
    })
}
