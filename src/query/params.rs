use super::QueryError;
use crate::value::{Object, Text, Value};

const MAX_QUERY_BYTES: usize = 1 << 20;
const MAX_NAMES: usize = 200;

/// A query string, with the values of a repeated name together.
#[derive(Debug, Default)]
pub struct Params(pub Vec<(Text, Vec<Text>)>);

impl Params {
    pub fn parse(query: &str) -> Result<Params, QueryError> {
        let too_large = || {
            let limit = format!("{} MB and {MAX_NAMES} different parameters", MAX_QUERY_BYTES >> 20);
            QueryError::TooLarge(format!("The query string is past the limit of {limit}. Send fewer."))
        };
        if query.len() > MAX_QUERY_BYTES {
            return Err(too_large());
        }
        let mut params = Params::default();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            // axios and jQuery send a list as `id[]=1&id[]=2`.
            params.add(name.strip_suffix("[]").unwrap_or(&name), [Text::from(&*value)].into());
            if params.0.len() > MAX_NAMES {
                return Err(too_large());
            }
        }
        Ok(params)
    }

    pub fn add(&mut self, name: &str, mut values: Vec<Text>) {
        match self.0.iter_mut().find(|known| known.0 == name) {
            Some(known) => known.1.append(&mut values),
            None => self.0.push((name.into(), values)),
        }
    }

    pub fn take(&mut self, name: &str) -> Vec<Text> {
        let position = self.0.iter().position(|known| known.0 == name);
        position.map(|position| self.0.remove(position).1).unwrap_or_default()
    }

    /// The names in a parameter that is repeated, separated by commas, or both.
    pub fn take_list(&mut self, name: &str) -> Vec<Text> {
        let values = self.take(name);
        values
            .iter()
            .flat_map(|value| value.split(','))
            .map(str::trim)
            .filter(|one| !one.is_empty())
            .map(Text::from)
            .collect()
    }

    /// An object of text, with an array for a repeated name.
    pub fn into_value(self) -> Value {
        let entry = |(name, mut values): (Text, Vec<Text>)| match values.len() {
            1 => (name, Value::Text(values.remove(0))),
            _ => (name, values.into_iter().map(Value::Text).collect()),
        };
        Value::Object(Object::from_entries(self.0.into_iter().map(entry).collect()))
    }
}
