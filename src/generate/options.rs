//! Reads the options of the generator being compiled. A bad one is reported, and reads as absent.

use super::compiler::Compiler;
use super::vocabulary::Class;
use crate::schema::MAX_ROWS;
use crate::value::{Object, Problem, Text, Value};

/// What any column's `generate` object may hold.
const COMMON: [&str; 3] = ["kind", "nulls", "first"];

impl Compiler<'_> {
    /// Checks the options against `accepted`, and names the `arguments` in its order.
    pub fn take_options(&mut self, name: &str, accepted: &str, class: Class, mut arguments: Vec<Value>) {
        let mut known: Vec<&str> = accepted.split_ascii_whitespace().collect();
        if known.first() == Some(&"values") && !arguments.is_empty() {
            arguments = vec![Value::Array(arguments)];
        }
        if let Some(extra) = arguments.get(known.len()) {
            let message = format!("\"{name}\" has no use for the argument {}.", extra.preview());
            self.refuse(&message, "Remove it, or put text with spaces in quotes.");
        }
        let mut options = std::mem::take(&mut self.options).into_object().unwrap_or_default();
        for (option, argument) in known.iter().zip(arguments) {
            options.set(option, argument);
        }
        known.extend(&COMMON[..if self.target.is_some() { COMMON.len() } else { 1 }]);
        for option in options.keys().iter().filter(|option| !known.contains(&option.as_str())) {
            self.report(Problem::unknown(&format!("{}.{option}", self.place), "option", option, &known));
        }
        self.options = options.into();
        if let Some(column) = self.target.filter(|column| !self.in_list && !class.suits(column.ty)) {
            let message =
                format!("\"{name}\" cannot fill \"{}\", whose type is {}.", column.name, column.ty.name());
            self.refuse(&message, "Change the generator or the type.");
        }
    }

    pub fn bad_option(&mut self, option: &str, wanted: &str) {
        let (place, found) = (format!("{}.{option}", self.place), self.options.at(option));
        self.report(match found {
            Value::Null => Problem::new(place, format!("\"{option}\" is missing."), format!("Add {wanted}.")),
            _ => Problem::expected(&place, found, wanted),
        });
    }

    pub fn has(&self, option: &str) -> bool {
        !self.options.at(option).is_null()
    }

    pub fn number_in(&mut self, option: &str, min: f64, max: f64, wanted: &str) -> Option<f64> {
        let number = self.options.at(option).as_f64().filter(|number| (min..=max).contains(number));
        if number.is_none() && self.has(option) {
            self.bad_option(option, wanted);
        }
        number
    }

    pub fn number(&mut self, option: &str) -> Option<f64> {
        self.number_in(option, f64::MIN, f64::MAX, "a number")
    }

    pub fn size(&mut self, option: &str) -> Option<f64> {
        self.number_in(option, 0.0, f64::MAX, "a number, 0 or more")
    }

    pub fn share(&mut self, option: &str) -> Option<f64> {
        self.number_in(option, 0.0, 1.0, "a share from 0 to 1")
    }

    pub fn count(&mut self, option: &str) -> Option<u32> {
        self.number_in(option, 0.0, MAX_ROWS as f64, "a count from 0 to 2000000").map(|count| count as u32)
    }

    /// A count, or `[min, max]`.
    pub fn counts(&mut self, option: &str) -> Option<(i64, i64)> {
        let ends = match self.options.at(option) {
            Value::Null => return None,
            Value::Array(ends) if ends.len() == 2 => ends[0].as_i64().zip(ends[1].as_i64()),
            count => count.as_i64().zip(count.as_i64()),
        };
        let ends = ends.filter(|(min, max)| 0 <= *min && min <= max && *max <= MAX_ROWS as i64);
        if ends.is_none() {
            self.bad_option(option, "a count up to 2000000, or [min, max] with the smaller first");
        }
        ends
    }

    pub fn flag(&mut self, option: &str) -> Option<bool> {
        let flag = self.options.at(option).as_bool();
        if flag.is_none() && self.has(option) {
            self.bad_option(option, "true or false");
        }
        flag
    }

    pub fn text(&mut self, option: &str, required: bool) -> Option<Text> {
        let text = self.options.at(option).as_str().map(Text::from);
        if text.is_none() && (required || self.has(option)) {
            self.bad_option(option, "text in quotes");
        }
        text
    }

    /// A list that is not empty.
    pub fn list(&mut self, option: &str) -> Vec<Value> {
        let values = self.options.at(option).items().to_vec();
        if values.is_empty() {
            self.bad_option(option, "a list of at least one value");
        }
        values
    }

    /// Reports ends that are the wrong way round.
    pub fn check_ends(&mut self, ends: [Option<f64>; 2]) {
        if ends[0].zip(ends[1]).is_some_and(|(min, max)| min > max) {
            self.bad_option("min", "a value that is not above \"max\"");
        }
    }
}

pub fn no_options() -> Value {
    Object::default().into()
}
