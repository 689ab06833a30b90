pub use serde_json::{Value as Json, json};
use tablemock::engine::{Blueprint, Options};
use tablemock::http::{Request, Style, respond};
use tablemock::schema::Moment;
use tablemock::store::{ChangeSet, Store};
use tablemock::value::{Problem, parse_json};

/// 2024-05-06T07:08:09.000Z
pub const NOW: i64 = 1_714_979_289_000;

pub struct Api {
    pub store: Store,
    pub style: Style,
    pub moment: Moment,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub text: String,
    pub body: Json,
    pub headers: Vec<(String, String)>,
    pub warnings: Vec<String>,
    pub changes: ChangeSet,
}

pub fn blueprint(source: &[u8], options: &Json) -> Result<Blueprint, Vec<Problem>> {
    Blueprint::read(source, &Options::new(parse_json(&options.to_string()).unwrap()), NOW)
}

pub fn problems(source: impl ToString) -> Vec<Problem> {
    blueprint(source.to_string().as_bytes(), &json!({})).and_then(Blueprint::seed).err().unwrap_or_default()
}

impl Api {
    /// With plain responses.
    pub fn new(source: impl ToString) -> Api {
        Api::with(source, json!({ "responses": "plain" }))
    }

    pub fn with(source: impl ToString, options: Json) -> Api {
        let blueprint = blueprint(source.to_string().as_bytes(), &options).unwrap();
        let (style, warnings) = (blueprint.style, blueprint.warnings.clone());
        Api { style, warnings, ..Api::of(blueprint.seed().unwrap()) }
    }

    pub fn of(store: Store) -> Api {
        Api { store, style: Style::Plain, moment: Moment::new(NOW, 1), warnings: Vec::new() }
    }

    pub fn raw(&mut self, method: &str, target: &str, content_type: &str, body: &[u8]) -> Reply {
        let request = Request {
            method: method.into(),
            base: "http://app.test/api".into(),
            target: target.into(),
            content_type: content_type.into(),
            body: body.into(),
            style: self.style,
            read_only: false,
        };
        let (response, changes) = respond(&mut self.store, &request, &mut self.moment);
        Reply {
            status: response.status,
            body: if response.body.is_empty() {
                Json::Null
            } else {
                serde_json::from_str(&response.body).unwrap()
            },
            text: response.body,
            headers: response.headers.into_iter().map(|(name, value)| (name.into(), value)).collect(),
            warnings: response.warnings,
            changes,
        }
    }

    pub fn send(&mut self, method: &str, target: &str, body: Json) -> Reply {
        self.raw(method, target, "application/json", body.to_string().as_bytes())
    }

    pub fn call(&mut self, method: &str, target: &str) -> Reply {
        self.raw(method, target, "", b"")
    }

    #[track_caller]
    pub fn get(&mut self, target: &str) -> Json {
        let reply = self.call("GET", target);
        assert_eq!(reply.status, 200, "{}", reply.text);
        reply.body
    }

    #[track_caller]
    pub fn post(&mut self, target: &str, body: Json) -> Json {
        let reply = self.send("POST", target, body);
        assert_eq!(reply.status, 201, "{}", reply.text);
        reply.body
    }

    /// One field of each row of a list.
    #[track_caller]
    pub fn pluck(&mut self, target: &str, field: &str) -> Json {
        self.get(target).as_array().unwrap().iter().map(|row| row[field].clone()).collect()
    }

    #[track_caller]
    pub fn ids(&mut self, target: &str) -> Json {
        self.pluck(target, "id")
    }

    /// Checks that a request is refused, names `field` and changes nothing; gives its message.
    #[track_caller]
    pub fn refuses(&mut self, method: &str, target: &str, body: Json, status: u16, field: &str) -> String {
        let before = self.store.export();
        let reply = self.send(method, target, body);
        assert_eq!(reply.status, status, "{}", reply.text);
        assert_eq!(reply.body["errors"][0]["field"].as_str().unwrap_or_default(), field, "{}", reply.text);
        assert_eq!((&reply.body["success"], &reply.body["status"]), (&json!(false), &json!(status)));
        assert_eq!(self.store.export(), before);
        reply.body["message"].as_str().unwrap().into()
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.iter().find(|header| header.0 == name).map_or("", |header| &header.1)
    }
}

pub fn id() -> Json {
    column("id", "integer", json!({ "PRIMARY_KEY": true, "AUTO_INCREMENT": true }))
}

pub fn column(name: &str, ty: &str, constraints: Json) -> Json {
    json!({ "entity_name": name, "type": ty, "constraints": constraints })
}

pub fn plain(name: &str, ty: &str) -> Json {
    column(name, ty, json!({}))
}

pub fn points(column: &str, table: &str, on_delete: &str) -> Json {
    json!({ "foreign_key_column": column, "associated_table": table, "on_delete": on_delete })
}

/// A schema of one table, `t`, with an id before `columns`.
pub fn one_table(columns: Json, data: Json) -> Json {
    let columns = [vec![id()], columns.as_array().unwrap().clone()].concat();
    json!({ "database": "test", "tables": [{ "table_name": "t", "columns": columns, "data": data }] })
}

/// Users, their posts, the posts' comments, and tags joined to posts.
pub fn blog() -> Json {
    let key = |name| column(name, "integer", json!({ "PRIMARY_KEY": true }));
    json!({ "database": "blog", "tables": [
        { "table_name": "users", "columns": [id(), column("name", "string", json!({ "NOT_NULL": true, "UNIQUE": true }))],
          "data": [{ "name": "Ada" }, { "name": "Bo" }, { "name": "Cy" }] },
        { "table_name": "posts",
          "columns": [id(), plain("title", "string"), plain("author_id", "integer"), plain("editor_id", "integer")],
          "relationships": [points("author_id", "users", "restrict"), points("editor_id", "users", "set_null")],
          "data": [{ "title": "One", "author_id": 1, "editor_id": 3 }, { "title": "Two", "author_id": 2 }] },
        { "table_name": "comments", "columns": [id(), plain("text", "string"), plain("post_id", "integer")],
          "relationships": [points("post_id", "posts", "cascade")],
          "data": [{ "text": "a", "post_id": 1 }, { "text": "b", "post_id": 2 }, { "text": "c", "post_id": 1 }] },
        { "table_name": "tags", "columns": [id(), plain("label", "string")], "data": [{ "label": "x" }, { "label": "y" }] },
        { "table_name": "post_tags", "columns": [key("post_id"), key("tag_id")],
          "relationships": [points("post_id", "posts", "cascade"), points("tag_id", "tags", "cascade")],
          "data": [{ "post_id": 1, "tag_id": 1 }, { "post_id": 1, "tag_id": 2 }, { "post_id": 2, "tag_id": 2 }] },
    ] })
}
