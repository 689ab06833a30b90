//! What each column of a sample holds.

use super::draft::{Draft, present};
use super::infer::{self, TextKind};
use crate::schema::{Column, Type};
use crate::value::{Object, Value};

/// Some numbers, sorted.
pub struct Spread(Vec<f64>);

impl Spread {
    pub fn of(numbers: impl Iterator<Item = f64>) -> Option<Spread> {
        let mut numbers: Vec<f64> = numbers.collect();
        numbers.sort_by(f64::total_cmp);
        (!numbers.is_empty()).then_some(Spread(numbers))
    }

    pub fn min(&self) -> f64 {
        self.0[0]
    }

    pub fn max(&self) -> f64 {
        self.percentile(100)
    }

    /// By nearest rank, so it is a value of the sample.
    pub fn percentile(&self, percent: usize) -> f64 {
        self.0[((self.0.len() as u64 * percent as u64).div_ceil(100) as usize).max(1) - 1]
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub fn deviation(&self) -> f64 {
        let mean = self.mean();
        (self.0.iter().map(|number| (number - mean).powi(2)).sum::<f64>() / self.0.len() as f64).sqrt()
    }

    fn to_value(&self, write: impl Fn(f64) -> Value) -> Value {
        let mean = format!("{:.9e}", self.mean()).parse().unwrap_or_default();
        let mut all = Object::default();
        for (name, number) in [("min", self.min()), ("mean", mean), ("max", self.max())] {
            all.set(name, write(number));
        }
        for percent in [25, 33, 50, 66, 75, 99] {
            all.set(&format!("p{percent}"), write(self.percentile(percent)));
        }
        all.into()
    }
}

/// The digits after a number's point.
pub fn decimals(number: f64) -> usize {
    number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

pub fn describe(tables: &[Draft]) -> Value {
    let table = |table: &Draft| {
        let mut columns = Object::default();
        for column in &table.columns {
            let values = table.values(&column.name);
            // A key that was added is no part of the sample.
            if !column.auto_increment || values.is_empty() || values.iter().any(|value| !value.is_null()) {
                add(&column.name, column, &values, &mut columns);
            }
        }
        (table.name.clone(), Value::object([("rows", table.rows.len().into()), ("columns", columns.into())]))
    };
    Object::from_entries(tables.iter().map(table).collect()).into()
}

fn add(path: &str, column: &Column, all: &[&Value], columns: &mut Object) {
    let values: Vec<&Value> = all.iter().copied().filter(|value| !value.is_null()).collect();
    let mut types = Object::default();
    for name in values.iter().map(|value| type_of(value, column)) {
        types.set(name, (types.at(name).as_i64().unwrap_or(0) + 1).into());
    }
    let range = if column.ty.is_temporal() {
        let moments = values.iter().filter_map(|value| column.read_date(value).ok());
        let iso = Column { ty: column.ty, ..Column::default() };
        Spread::of(moments.map(|millis| millis as f64))
            .map(|spread| spread.to_value(|millis| iso.bound(millis)))
    } else {
        Spread::of(values.iter().filter_map(|value| value.as_f64()))
            .map(|spread| spread.to_value(Value::number))
    };
    let length =
        |value: &&Value| value.as_str().map(|text| text.chars().count()).or(value.as_array().map(<[_]>::len));
    let lengths = Spread::of(values.iter().filter_map(length).map(|length| length as f64));
    let scale = values.iter().filter_map(|value| value.as_f64()).map(decimals).max();
    let entry = present([
        ("type", column.ty.name().into()),
        ("types", types.into()),
        ("count", values.len().into()),
        ("nulls", (all.len() - values.len()).into()),
        ("distinct", infer::tally(&values).len().into()),
        ("decimals", scale.filter(|digits| *digits > 0).into()),
        ("value", range.into()),
        (
            "length",
            lengths.filter(|_| !column.ty.is_temporal()).map(|spread| spread.to_value(Value::number)).into(),
        ),
    ]);
    columns.set(path, entry);
    for key in &column.keys {
        let own: Vec<&Value> = values.iter().map(|value| value.at(&key.name)).collect();
        add(&format!("{path}.{}", key.name), key, &own, columns);
    }
    if let Some(element) = &column.items {
        let own: Vec<&Value> = values.iter().flat_map(|value| value.items()).collect();
        add(&format!("{path}[]"), element, &own, columns);
    }
}

fn type_of(value: &Value, column: &Column) -> &'static str {
    let ty = match value {
        _ if column.ty.is_temporal() => column.ty,
        Value::Text(text) if infer::dates::read(text).is_ok() => Type::Date,
        Value::Text(text) => return TextKind::of(text).name(),
        Value::Bool(_) => Type::Boolean,
        Value::Int(_) => Type::Integer,
        Value::Float(_) => Type::Float,
        Value::Array(_) => Type::Array,
        Value::Object(_) | Value::Null => Type::Object,
    };
    ty.name()
}
