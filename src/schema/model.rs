use super::Pattern;
use crate::value::{Keys, Text, Value};

/// What a source describes. Tables refer to each other by their position in `tables`.
#[derive(Debug, Default)]
pub struct Schema {
    pub kind: Kind,
    pub database: Option<Text>,
    pub seed: Option<Text>,
    pub tables: Vec<Table>,
    /// How a data file's foreign keys end, where the user said so.
    pub foreign_key_suffix: Option<Text>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Schema,
    DataFile,
}

impl Schema {
    pub fn table_index(&self, name: &str) -> Option<usize> {
        self.tables.iter().position(|table| table.name == name)
    }

    pub fn table_names(&self) -> Vec<&str> {
        self.tables.iter().map(|table| table.name.as_str()).collect()
    }

    /// The relationships that point to table `parent`, each with the table that holds it.
    pub fn references_to(&self, parent: usize) -> impl Iterator<Item = (usize, &Relation)> {
        let all = self.tables.iter().enumerate();
        all.flat_map(|(child, table)| table.relations.iter().map(move |relation| (child, relation)))
            .filter(move |(_, relation)| relation.parent == parent)
    }
}

#[derive(Debug, Default)]
pub struct Table {
    pub name: Text,
    /// Where the table stands in the source, such as `tables[1]`.
    pub place: String,
    pub columns: Vec<Column>,
    /// The columns' names in order. Every row of a closed table has exactly these fields.
    pub keys: Keys,
    /// The names of the primary key's columns.
    pub key: Vec<Text>,
    pub relations: Vec<Relation>,
    /// A data file's table: its rows may hold any field, and `columns` lists only the id.
    pub open: bool,
    /// A data file's table whose ids are text, or an empty one in a file whose ids are.
    pub text_ids: bool,
    /// The fields that a data file's rows have in the file.
    pub file_fields: Keys,
    pub rows: Option<Range>,
    /// Whether the source gives fixed rows, even an empty list.
    pub has_data: bool,
    /// The share of generated values that strain a UI, from 0 to 1.
    pub edge_cases: f64,
    pub renamed_from: Option<Text>,
    /// Changes when the fixed rows or the row count do.
    pub seed_fingerprint: u64,
}

impl Table {
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub fn column_names(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.name.as_str()).collect()
    }

    /// The relationship whose foreign key is `column`.
    pub fn relation_of(&self, column: &str) -> Option<&Relation> {
        self.relations.iter().find(|relation| relation.column == column)
    }

    /// The two sides that this table joins many-to-many: two foreign keys that are its key, or its only
    /// columns beside the key.
    pub fn join(&self) -> Option<[&Relation; 2]> {
        let pair = |names: Vec<&Text>| match names[..] {
            [a, b] => Some([self.relation_of(a)?, self.relation_of(b)?]),
            _ => None,
        };
        pair(self.key.iter().collect())
            .or_else(|| pair(self.keys.iter().filter(|name| !self.key.contains(name)).collect()))
    }

    /// Whether the source asks for generated rows after the fixed ones.
    pub fn grows(&self) -> bool {
        let per_parent = self.relations.iter().any(|relation| relation.per_parent.is_some());
        !self.open && (!self.has_data || self.rows.is_some() || per_parent)
    }
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: u32,
    pub max: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    pub name: Text,
    /// Where the column stands in the source, such as `tables[1].columns[0]`.
    pub place: String,
    pub ty: Type,
    pub primary_key: bool,
    pub auto_increment: bool,
    /// Also true of every key column.
    pub not_null: bool,
    /// Also true of a key that is one column.
    pub unique: bool,
    /// Characters of text, or elements of an array.
    pub min_length: Option<u32>,
    pub max_length: Option<u32>,
    /// A number; for dates, milliseconds since 1970; for a time, since midnight.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The values of `ENUM`; empty where there is none.
    pub allowed: Vec<Value>,
    pub pattern: Option<Pattern>,
    pub default: Option<Fill>,
    pub now_on_update: bool,
    /// A date pattern, `unix` or `unix_ms`.
    pub format: Option<Text>,
    /// The `generate` entry as written; null where there is none.
    pub generate: Value,
    /// An object's columns. With none, any object is valid.
    pub keys: Vec<Column>,
    /// An array's element. With none, any array is valid.
    pub items: Option<Box<Column>>,
    pub renamed_from: Option<Text>,
}

/// What a column takes when no value is sent.
#[derive(Clone, Debug, PartialEq)]
pub enum Fill {
    Value(Value),
    Now,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Type {
    String,
    Integer,
    Float,
    Decimal,
    Number,
    Boolean,
    Date,
    DateTime,
    Time,
    Timestamp,
    Uuid,
    #[default]
    Json,
    Object,
    Array,
}

impl Type {
    /// In the order of the variants.
    const ALL: [(Type, &'static str); 14] = [
        (Type::String, "string"),
        (Type::Integer, "integer"),
        (Type::Float, "float"),
        (Type::Decimal, "decimal"),
        (Type::Number, "number"),
        (Type::Boolean, "boolean"),
        (Type::Date, "date"),
        (Type::DateTime, "date_time"),
        (Type::Time, "time"),
        (Type::Timestamp, "timestamp"),
        (Type::Uuid, "uuid"),
        (Type::Json, "json"),
        (Type::Object, "object"),
        (Type::Array, "array"),
    ];

    pub fn from_name(name: &str) -> Option<Type> {
        Type::ALL.iter().find(|known| known.1 == name).map(|known| known.0)
    }

    pub fn name(self) -> &'static str {
        Type::ALL[self as usize].1
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Type::Integer | Type::Float | Type::Decimal | Type::Number)
    }

    /// A date, a time of day, or both.
    pub fn is_temporal(self) -> bool {
        matches!(self, Type::Date | Type::DateTime | Type::Time | Type::Timestamp)
    }

    pub fn is_nested(self) -> bool {
        matches!(self, Type::Json | Type::Object | Type::Array)
    }
}

/// A foreign key, held by the child table.
#[derive(Clone, Debug)]
pub struct Relation {
    /// What the parent is called in `_expand`.
    pub name: Text,
    pub place: String,
    pub column: Text,
    pub parent: usize,
    pub parent_column: Text,
    pub on_delete: OnDelete,
    pub per_parent: Option<Range>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OnDelete {
    Restrict,
    Cascade,
    SetNull,
}

impl OnDelete {
    pub fn name(self) -> &'static str {
        match self {
            OnDelete::Restrict => "restrict",
            OnDelete::Cascade => "cascade",
            OnDelete::SetNull => "set_null",
        }
    }
}
