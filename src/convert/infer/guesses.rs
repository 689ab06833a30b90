//! Text is left to the generator's guess from its column's name, unless a trial shows that to be far off.

use super::generators::{MOST_CHOICES, entry, kind, one_of};
use super::{dates, tally};
use crate::convert::draft::Draft;
use crate::convert::stats::Spread;
use crate::schema::{Column, Type};
use crate::store::Store;
use crate::value::Value;

/// `trial` holds rows that were generated for the same tables.
pub fn replace_poor_guesses(tables: &mut [Draft], trial: &Store) {
    for (table, generated) in tables.iter_mut().zip(&trial.tables).filter(|(table, _)| !table.keeps_rows) {
        let mut columns = std::mem::take(&mut table.columns);
        for column in columns.iter_mut().filter(|column| table.foreign_key(&column.name).is_none()) {
            let made: Vec<&Value> = generated.iter().map(|(_, row)| row.at(&column.name)).collect();
            replace_if_poor(column, &table.values(&column.name), &made);
        }
        table.columns = columns;
    }
}

fn texts<'a>(values: &[&'a Value]) -> Vec<&'a str> {
    // A picture's data is no measure of the path that it stands for.
    let is_telling = |text: &&str| !text.is_empty() && !text.starts_with("data:");
    values.iter().filter_map(|value| value.as_str()).filter(is_telling).collect()
}

fn mean_words(texts: &[&str]) -> Option<f64> {
    Spread::of(texts.iter().map(|text| text.split_whitespace().count() as f64)).map(|spread| spread.mean())
}

fn replace_if_poor(column: &mut Column, sample: &[&Value], made: &[&Value]) {
    for key in &mut column.keys {
        let [sample, made] =
            [sample, made].map(|all| all.iter().map(|value| value.at(&key.name)).collect::<Vec<_>>());
        replace_if_poor(key, &sample, &made);
    }
    let is_guessed = column.generate.as_str().is_none() && column.generate.at("kind").is_null();
    let (wanted, found) = (texts(sample), texts(made));
    if column.ty != Type::String || !is_guessed || column.primary_key || column.unique || wanted.len() < 3 {
        return;
    }
    let (Some(words), Some(found_words)) = (mean_words(&wanted), mean_words(&found)) else { return };
    let has_digit = |text: &&str| text.contains(|letter: char| letter.is_ascii_digit());
    let is_date = |text: &&str| dates::read(text).is_ok();
    let is_other_kind = wanted.iter().all(has_digit) && !found.iter().any(has_digit)
        || found.iter().all(is_date) && !wanted.iter().any(is_date);
    let chosen = match words {
        // No list has values such as "25m" or "8h to 18h".
        ..=10.0 if is_other_kind => {
            let filled: Vec<&Value> = sample.iter().copied().filter(|value| !value.is_null()).collect();
            one_of(&tally(&filled).into_iter().take(MOST_CHOICES).collect::<Vec<_>>())
        }
        _ if !is_other_kind && (words / 3.0..=words * 3.0).contains(&found_words) => return,
        ..=2.0 => kind("word", []),
        ..=7.0 => kind("headline", []),
        ..=16.0 => kind("sentence", []),
        ..=60.0 => kind("paragraph", []),
        _ => kind("paragraphs", [("count", Value::number((words / 40.0).round().min(10.0)))]),
    };
    column.generate = entry(chosen, sample);
}
