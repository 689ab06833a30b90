use tablemock::convert::{self, File, Reading};
use tablemock::value::{Value, parse_json, parse_json5};

/// 2024-03-31T14:30:00Z.
pub const NOW: i64 = 1_711_895_400_000;

pub fn json(text: &str) -> Value {
    parse_json5(text).unwrap()
}

pub struct Converted {
    pub schema: Value,
    pub notes: String,
}

impl Converted {
    pub fn table(&self, name: &str) -> &Value {
        named(self.schema.at("tables"), "table_name", name)
    }

    /// `path` is `table.column`.
    pub fn column(&self, path: &str) -> &Value {
        let (table, column) = path.split_once('.').unwrap();
        named(self.table(table).at("columns"), "entity_name", column)
    }

    pub fn ty(&self, path: &str) -> &str {
        self.column(path).at("type").as_str().unwrap()
    }

    pub fn constraints(&self, path: &str) -> &Value {
        self.column(path).at("constraints")
    }

    /// Each as `column>table.column`, with its `on_delete` where it has one.
    pub fn links(&self, table: &str) -> Vec<String> {
        let show = |link: &Value| {
            let [column, table, target, rule] =
                ["foreign_key_column", "associated_table", "associated_column", "on_delete"]
                    .map(|key| link.at(key).as_str().unwrap_or_default());
            format!("{column}>{table}.{target} {rule}").trim().to_string()
        };
        self.table(table).at("relationships").items().iter().map(show).collect()
    }

    pub fn data(&self, table: &str) -> &Value {
        self.table(table).at("data")
    }

    pub fn generated(&self, table: &str) -> Vec<Value> {
        let output = convert::generate(self.schema.to_json().as_bytes(), &Value::Null, NOW).unwrap();
        json(&output.text).at(table).items().to_vec()
    }

    #[track_caller]
    pub fn says(&self, part: &str) {
        assert!(self.notes.contains(part), "{part}\nis not in\n{}", self.notes);
    }
}

fn named<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    let found = list.items().iter().find(|entry| entry.at(key).as_str() == Some(name));
    found.unwrap_or_else(|| panic!("no {name} in {}", list.to_json()))
}

pub fn keeping() -> Reading {
    Reading { with_data: true, now: NOW, ..Reading::default() }
}

pub fn attempt(files: &[(&str, &[u8])], reading: &Reading) -> Result<Converted, String> {
    let files: Vec<File> = files.iter().map(|(name, bytes)| File { name, bytes }).collect();
    match convert::convert(&files, reading) {
        Ok(output) => {
            Ok(Converted { schema: parse_json(&output.text).unwrap(), notes: output.notes.join("\n") })
        }
        Err(problems) => Err(problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")),
    }
}

#[track_caller]
pub fn with_data(name: &str, content: impl AsRef<[u8]>) -> Converted {
    attempt(&[(name, content.as_ref())], &keeping()).unwrap()
}

#[track_caller]
pub fn without_data(name: &str, content: impl AsRef<[u8]>) -> Converted {
    attempt(&[(name, content.as_ref())], &Reading::default()).unwrap()
}

#[track_caller]
pub fn refusal(name: &str, content: impl AsRef<[u8]>) -> String {
    attempt(&[(name, content.as_ref())], &keeping()).err().expect("it was converted")
}

/// A JSON5 array of `count` rows, numbered from 1.
pub fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    format!("[{}]", (1..=count).map(|id| format!("{{id:{id},{}}}", row(id))).collect::<Vec<_>>().join(","))
}
