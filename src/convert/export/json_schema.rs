//! Rows and request bodies as JSON Schema, from which both the OpenAPI document and the types are written.

use crate::convert::draft::{Draft, list, present};
use crate::schema::naming::singular;
use crate::schema::{Column, Fill, Pattern, Type};
use crate::value::text::{base_letter, words};
use crate::value::{Object, Value, date};

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Row,
    /// The body of POST and PUT.
    Create,
    /// The body of PATCH.
    Update,
}

pub const USES: [(Use, &str); 3] = [(Use::Row, ""), (Use::Create, "Create"), (Use::Update, "Update")];

#[derive(Clone, Copy)]
pub struct Shape {
    pub usage: Use,
    /// A data file enforces nothing, so only what its rows hold is described.
    pub is_open: bool,
}

/// A distinct type name for each table, then for each single resource: `OrderItem` for `order_items`.
pub fn type_names<'a>(resources: impl Iterator<Item = &'a str>) -> Vec<String> {
    let (mut names, mut taken) = (Vec::new(), vec!["ApiError".to_string()]);
    for resource in resources {
        let mut wanted = String::new();
        for word in words(&singular(resource)) {
            let mut letters = word.chars().map(base_letter).filter(char::is_ascii_alphanumeric);
            wanted.extend(letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters));
        }
        if !wanted.starts_with(|first: char| first.is_ascii_alphabetic()) {
            wanted.insert_str(0, "Table");
        }
        let family = |name: &str| USES.map(|(_, suffix)| [name, suffix].concat());
        let mut options =
            std::iter::once(wanted.clone()).chain((2..).map(|number: u32| format!("{wanted}{number}")));
        let name =
            options.find(|name| family(name).iter().all(|one| !taken.contains(one))).unwrap_or_default();
        taken.extend(family(&name));
        names.push(name);
    }
    names
}

/// Whether JavaScript and PostgreSQL read the pattern as the engine does.
pub fn is_portable(pattern: &Pattern) -> bool {
    let source = pattern.source().replace("\\\\", "");
    let is_shared = |escaped: &str| escaped.starts_with(|letter| "dDsSwWnrt^$.*+?()[]{}|/".contains(letter));
    source.split('\\').skip(1).all(is_shared)
        && !source.replace("(?:", "").contains("(?")
        && !source.contains("[:")
}

impl Shape {
    pub fn table(self, table: &Draft) -> Value {
        let entry = |column: &Column| {
            let values = table.values(&column.name);
            let is_own_key = column.primary_key && table.key().len() == 1;
            let is_made = column.auto_increment || is_own_key && (self.is_open || column.ty == Type::Uuid);
            let is_required = match self.usage {
                Use::Row if self.is_open => {
                    column.primary_key || table.rows.iter().all(|row| row.get(&column.name).is_some())
                }
                Use::Row => true,
                _ => !is_made && self.must_send(column, &values),
            };
            (column.name.to_string(), self.field(column, &values), is_required)
        };
        // A row that is read may have related rows embedded.
        object(table.columns.iter().map(entry).collect(), self.usage != Use::Row && !self.is_open)
    }

    fn must_send(self, column: &Column, values: &[&Value]) -> bool {
        self.usage != Use::Update
            && !self.is_nullable(column, values)
            && column.default.is_none()
            && !column.now_on_update
    }

    fn is_nullable(self, column: &Column, values: &[&Value]) -> bool {
        if self.is_open { values.iter().any(|value| value.is_null()) } else { !column.not_null }
    }

    /// `values` are the column's in the rows at hand.
    pub fn field(self, column: &Column, values: &[&Value]) -> Value {
        let mut types = self.types(column, values);
        let is_nullable = self.is_nullable(column, values);
        types.extend((is_nullable && !types.is_empty()).then_some("null"));
        let mut schema = Object::default();
        match &types[..] {
            [] => {}
            [only] => schema.set("type", (*only).into()),
            several => schema.set("type", several.iter().map(|name| Value::from(*name)).collect()),
        }
        let details =
            [self.inner(column, values), self.format(column, values), self.rules(column, is_nullable)];
        for (key, value) in details
            .iter()
            .filter_map(Value::as_object)
            .flat_map(Object::iter)
            .filter(|(key, _)| *key != "type")
        {
            schema.set(key, value.clone());
        }
        schema.into()
    }

    fn types(self, column: &Column, values: &[&Value]) -> Vec<&'static str> {
        let has_text = values.iter().any(|value| value.as_str().is_some());
        let has_number = values.iter().any(|value| value.as_f64().is_some());
        match column.ty {
            Type::Json if column.primary_key => vec!["string", "number"],
            Type::Json => vec![],
            _ if self.is_open && !column.primary_key && values.iter().all(|value| value.is_null()) => vec![],
            Type::Integer if self.is_open && !column.primary_key => vec!["number"],
            Type::Integer => vec!["integer"],
            ty if ty.is_numeric() => vec!["number"],
            Type::Boolean | Type::Object | Type::Array => vec![column.ty.name()],
            ty if ty.is_temporal() && column.write_date(0).as_str().is_none() => {
                ["number"].into_iter().chain(has_text.then_some("string")).collect()
            }
            _ => ["string"].into_iter().chain(has_number.then_some("number")).collect(),
        }
    }

    fn inner(self, column: &Column, values: &[&Value]) -> Value {
        // PATCH replaces an object or an array whole.
        let shape = Shape { usage: if self.usage == Use::Update { Use::Create } else { self.usage }, ..self };
        if let Some(element) = &column.items {
            let items: Vec<&Value> = values.iter().flat_map(|value| value.items()).collect();
            return present([("items", shape.field(element, &items))]);
        }
        let entry = |key: &Column| {
            let own: Vec<&Value> =
                values.iter().filter(|value| !value.is_null()).map(|value| value.at(&key.name)).collect();
            let is_required = shape.must_send(key, &own) || self.usage == Use::Row && key.default.is_some();
            (key.name.to_string(), shape.field(key, &own), is_required)
        };
        if column.keys.is_empty() {
            Value::Null
        } else {
            object(column.keys.iter().map(entry).collect(), !self.is_open)
        }
    }

    /// A date column takes other spellings too, so a format is claimed only where the rows keep to it.
    fn format(self, column: &Column, values: &[&Value]) -> Value {
        let all = |test: fn(&str) -> bool| {
            column.format.is_none()
                && values
                    .iter()
                    .filter(|value| !value.is_null())
                    .all(|value| value.as_str().is_some_and(test))
        };
        let is_moment = |text: &str| {
            date::parse_iso(text).is_some()
                && text.get(10..11) == Some("T")
                && text.get(16..17) == Some(":")
                && text.ends_with('Z')
        };
        let format = match column.ty {
            Type::Uuid if !(self.is_open && column.primary_key) => Some("uuid"),
            Type::Date if all(|text| text.len() == 10 && date::parse_iso(text).is_some()) => Some("date"),
            Type::DateTime | Type::Timestamp if all(is_moment) => Some("date-time"),
            _ => None,
        };
        let spelling = column.format.as_ref().filter(|_| column.ty.is_temporal());
        present([
            ("format", format.into()),
            ("description", spelling.map(|format| format!("A date, as {format}.")).into()),
        ])
    }

    fn rules(self, column: &Column, is_nullable: bool) -> Value {
        if self.is_open {
            return Value::Null;
        }
        let bound = |limit: Option<f64>| limit.filter(|_| column.ty.is_numeric()).map(Value::number).into();
        let [least, most] =
            if column.ty == Type::Array { ["minItems", "maxItems"] } else { ["minLength", "maxLength"] };
        let null = (is_nullable && !column.allowed.is_empty() && !column.allowed.contains(&Value::Null))
            .then_some(Value::Null);
        let default = match &column.default {
            Some(Fill::Value(value)) if self.usage == Use::Create => value.clone(),
            _ => Value::Null,
        };
        present([
            ("enum", list(column.allowed.iter().cloned().chain(null))),
            ("minimum", bound(column.min)),
            ("maximum", bound(column.max)),
            (least, column.min_length.map(i64::from).into()),
            (most, column.max_length.map(i64::from).into()),
            (
                "pattern",
                column.pattern.as_ref().filter(|pattern| is_portable(pattern)).map(Pattern::source).into(),
            ),
            ("default", default),
        ])
    }
}

/// Each field has its name, its schema and whether it is required.
pub fn object(fields: Vec<(String, Value, bool)>, is_closed: bool) -> Value {
    let required = list(fields.iter().filter(|field| field.2).map(|field| field.0.as_str().into()));
    let properties =
        Object::from_entries(fields.into_iter().map(|(name, schema, _)| (name.into(), schema)).collect());
    present([
        ("type", "object".into()),
        ("required", required),
        ("properties", properties.into()),
        ("additionalProperties", is_closed.then_some(false).into()),
    ])
}
