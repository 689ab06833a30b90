//! An OpenAPI 3.1 document for the routes that the engine answers.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::json_schema::{Shape, USES, Use, object};
use super::typescript::named_schemas;
use crate::convert::draft::{Draft, list, present};
use crate::convert::pretty::pretty;
use crate::http::Style;
use crate::query::{Link, Prefer, parents_by_convention};
use crate::schema::naming::without_id_suffix;
use crate::schema::{Column, Kind};
use crate::store::Store;
use crate::value::{Object, Value, parse_json};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// The components that every document has.
const SHARED: &str = include_str!("openapi.json");
const LIST_PARAMETERS: [&str; 9] =
    ["q", "_where", "_sort", "_order", "_page", "_limit", "_start", "_end", "_embed"];

struct Api<'a> {
    store: &'a Store,
    tables: &'a [Draft],
    /// The name of each table's row type.
    names: Vec<&'a str>,
    style: Style,
}

/// What a request takes and gives.
#[derive(Default)]
struct Operation {
    id: String,
    summary: String,
    parameters: Vec<Value>,
    body: Value,
    result: Value,
    /// What an envelope holds in place of `result`.
    key: Value,
    is_list: bool,
}

pub fn write(store: &Store, tables: &[Draft], title: &str, style: Style) -> String {
    let schemas = named_schemas(store, tables);
    let (of_tables, of_singles) = schemas.split_at(tables.len() * USES.len());
    let api = Api {
        store,
        tables,
        style,
        names: of_tables.iter().step_by(USES.len()).map(|(name, _)| name.as_str()).collect(),
    };
    let mut paths = Object::default();
    (0..tables.len()).for_each(|table| api.add_table(table, &mut paths));
    for (resource, (name, _)) in store.singles.keys().iter().zip(of_singles) {
        let operation = |verb: &str, body| Operation {
            id: format!("{}{name}", verb.to_lowercase()),
            summary: format!("{verb} {resource}"),
            body,
            result: reference("schemas", name),
            ..Operation::default()
        };
        let methods = vec![
            ("get", operation("Get", Value::Null)),
            ("put", operation("Replace", reference("schemas", name))),
            ("patch", operation("Update", typed("object"))),
        ];
        paths.set(&segment(resource), api.path(resource, None, methods));
    }
    let mut components = parse_json(SHARED).ok().and_then(Value::into_object).unwrap_or_default();
    if let Some(all) = components.get_mut("schemas").and_then(Value::as_object_mut) {
        schemas.iter().for_each(|(name, schema)| all.set(name, schema.clone()));
    }
    pretty(&Value::object([
        ("openapi", "3.1.0".into()),
        ("info", Value::object([("title", title.into()), ("version", "1.0.0".into())])),
        ("servers", list([Value::object([("url", "/api".into())])])),
        ("paths", paths.into()),
        ("components", components.into()),
    ]))
}

fn segment(name: &str) -> String {
    format!("/{}", utf8_percent_encode(name, ESCAPED))
}

fn reference(kind: &str, name: &str) -> Value {
    Value::object([("$ref", format!("#/components/{kind}/{name}").into())])
}

fn typed(ty: &str) -> Value {
    Value::object([("type", ty.into())])
}

fn array(items: Value) -> Value {
    Value::object([("type", "array".into()), ("items", items)])
}

fn content(schema: Value) -> Value {
    Value::object([("application/json", Value::object([("schema", schema)]))])
}

fn parameter(name: &str, place: &str, schema: Value) -> Value {
    present([
        ("name", name.into()),
        ("in", place.into()),
        ("required", (place == "path").then_some(true).into()),
        ("schema", schema),
    ])
}

impl Api<'_> {
    fn add_table(&self, at: usize, paths: &mut Object) {
        let (table, name) = (&self.tables[at], self.names[at]);
        let mut methods = vec![
            ("get", self.list(at, format!("list{name}"), format!("List {}", table.name))),
            ("post", self.on_row(at, "Create", "Create")),
        ];
        for (method, verb, body) in [("patch", "Update", "Update"), ("delete", "Delete", "")] {
            let one = self.on_row(at, verb, body);
            let (id, summary) =
                (format!("{}_where", one.id), format!("{verb} the rows that match at least one filter"));
            let mut parameters = self.filters(at);
            parameters.push(reference("parameters", "_where"));
            methods.push((
                method,
                Operation { id, summary, parameters, result: array(one.result), key: array(one.key), ..one },
            ));
        }
        paths.set(&segment(&table.name), self.path(&table.name, None, methods));
        let get = Operation {
            parameters: vec![reference("parameters", "_embed")],
            key: Value::Null,
            ..self.on_row(at, "Get", "")
        };
        let methods = vec![
            ("get", get),
            ("put", self.on_row(at, "Replace", "Create")),
            ("patch", self.on_row(at, "Update", "Update")),
            ("delete", self.on_row(at, "Delete", "")),
        ];
        let row = format!("{}/{{id}}", segment(&table.name));
        paths.set(&row, self.path(&table.name, Some(at), methods));
        for (number, (relation, link)) in self.relations(at).into_iter().enumerate() {
            let (other, summary) = (link.table(), format!("Get the {relation} of one of {}", table.name));
            let mut id =
                format!("get{name}_{}", relation.replace(|letter: char| !letter.is_ascii_alphanumeric(), ""));
            if !relation.chars().all(|letter| letter.is_ascii_alphanumeric()) {
                id += &format!("_{number}");
            }
            let get = if link.is_many() {
                self.list(other, id, summary)
            } else {
                Operation {
                    id,
                    summary,
                    result: reference("schemas", self.names[other]),
                    ..Operation::default()
                }
            };
            paths.set(
                &format!("{row}{}", segment(relation)),
                self.path(&table.name, Some(at), vec![("get", get)]),
            );
        }
    }

    /// Parents by the relationship's name, and children by their table's.
    fn relations(&self, at: usize) -> Vec<(&str, Link)> {
        let table = &self.store.schema.tables[at];
        let by_convention = if table.open { parents_by_convention(self.store, at) } else { Vec::new() };
        let parents = table
            .relations
            .iter()
            .map(|relation| relation.name.as_str())
            .chain(by_convention.iter().filter_map(|(field, _)| without_id_suffix(field)));
        let resolve = |name| Some((name, Link::resolve(self.store, at, name, Prefer::Children)?));
        // In a data file any table's name resolves, for children that may come later.
        let is_in_use = |(_, link): &(&str, Link)| match link {
            Link::Children(hop) => self.tables[hop.table].column(&hop.to).is_some(),
            other => other.is_many(),
        };
        let mut found: Vec<_> = parents.filter_map(resolve).collect();
        found.extend(self.tables.iter().filter_map(|other| resolve(other.name.as_str())).filter(is_in_use));
        found
    }

    fn shape(&self) -> Shape {
        Shape { usage: Use::Row, is_open: self.store.schema.kind == Kind::DataFile }
    }

    fn key(&self, at: usize) -> Value {
        match self.tables[at].key()[..] {
            [only] => self.shape().field(only, &self.tables[at].values(&only.name)),
            _ => typed("array"),
        }
    }

    /// `body` ends the name of the body's type; with none, there is no body.
    fn on_row(&self, at: usize, verb: &str, body: &str) -> Operation {
        let name = self.names[at];
        Operation {
            id: format!("{}{name}", verb.to_lowercase()),
            summary: format!("{verb} one of {}", self.tables[at].name),
            body: (!body.is_empty()).then(|| reference("schemas", &[name, body].concat())).into(),
            result: reference("schemas", name),
            key: self.key(at),
            ..Operation::default()
        }
    }

    fn list(&self, at: usize, id: String, summary: String) -> Operation {
        let mut parameters = self.filters(at);
        parameters.extend(
            LIST_PARAMETERS
                .iter()
                .filter(|name| self.tables[at].column(name).is_none())
                .map(|name| reference("parameters", name)),
        );
        Operation {
            id,
            summary,
            parameters,
            result: array(reference("schemas", self.names[at])),
            is_list: true,
            ..Operation::default()
        }
    }

    fn filters(&self, at: usize) -> Vec<Value> {
        let filter = |column: &Column| {
            let required = Column { not_null: true, ..column.clone() };
            let values: Vec<&Value> =
                self.tables[at].values(&column.name).into_iter().filter(|value| !value.is_null()).collect();
            parameter(&column.name, "query", self.shape().field(&required, &values))
        };
        let is_plain =
            |column: &&Column| !column.ty.is_nested() && !column.name.is_empty() && column.name != "_where";
        self.tables[at].columns.iter().filter(is_plain).map(filter).collect()
    }

    /// `keyed` is the table whose key stands in the path.
    fn path(&self, tag: &str, keyed: Option<usize>, methods: Vec<(&str, Operation)>) -> Value {
        let id = keyed.map(|at| match &self.store.schema.tables[at].key[..] {
            [_] => parameter("id", "path", self.key(at)),
            several => parameter(
                "id",
                "path",
                Value::object([
                    ("type", "string".into()),
                    ("description", format!("The key's values, as {}.", several.join(",")).into()),
                ]),
            ),
        });
        let operations =
            methods.into_iter().map(|(method, operation)| (method, self.operation(tag, method, operation)));
        present([("parameters", list(id))].into_iter().chain(operations))
    }

    fn operation(&self, tag: &str, method: &str, operation: Operation) -> Value {
        let Operation { id, summary, parameters, body, result, key, is_list } = operation;
        let (status, schema) = match self.style {
            Style::Plain => (if method == "post" { "201" } else { "200" }, result),
            Style::Envelope => {
                let data = if key.is_null() { result } else { key };
                let fields = [
                    ("data", data),
                    ("message", typed("string")),
                    ("status", typed("integer")),
                    ("success", typed("boolean")),
                ];
                ("200", object(fields.map(|(name, schema)| (name.into(), schema, true)).into(), true))
            }
        };
        let header = if is_list { Some("X-Total-Count") } else { (method == "post").then_some("Location") };
        let headers = header.map(|name| Value::object([(name, reference("headers", name))]));
        let mut responses = Object::default();
        responses.set(
            status,
            present([
                ("description", "Success.".into()),
                ("headers", headers.into()),
                ("content", content(schema)),
            ]),
        );
        let refusals: &[&str] = if method == "get" { &["400", "404"] } else { &["400", "404", "409", "422"] };
        refusals
            .iter()
            .chain(&["default"])
            .for_each(|status| responses.set(status, reference("responses", status)));
        present([
            ("tags", list([tag.into()])),
            ("operationId", id.into()),
            ("summary", summary.into()),
            ("parameters", list(parameters)),
            (
                "requestBody",
                (!body.is_null())
                    .then(|| Value::object([("required", true.into()), ("content", content(body))]))
                    .into(),
            ),
            ("responses", responses.into()),
        ])
    }
}
