use tablemock::engine::{Catalog, RecordReader, Stored, write_record};
use tablemock::store::Record;
use tablemock::value::{Object, Problem, Text, parse_json};

use crate::support::*;

/// A database that goes through the stored form at each change of source.
struct Stage {
    api: Api,
    catalog: Catalog,
    /// The stores of hidden tables.
    hidden: Vec<(Text, String)>,
    changes: Vec<String>,
}

impl Stage {
    fn new(source: Json) -> Stage {
        let catalog = blueprint(source.to_string().as_bytes(), &json!({})).unwrap().catalog();
        Stage { api: Api::new(source), catalog, hidden: Vec::new(), changes: Vec::new() }
    }

    fn try_to(&self, source: &Json) -> Result<Stage, Vec<Problem>> {
        let store = &self.api.store;
        let tables = || store.schema.tables.iter().zip(&store.tables);
        let write = |record: &Record| {
            let mut json = String::new();
            write_record(record, &mut json);
            json
        };
        let visible = tables().map(|(table, rows)| {
            (table.name.clone(), format!("[{}]", rows.records().map(write).collect::<Vec<_>>().join(",")))
        });
        let stores: Vec<(Text, String)> = visible.chain(self.hidden.clone()).collect();
        let read = |name: Option<Text>| {
            let mut reader = RecordReader::default();
            stores
                .iter()
                .find(|store| Some(&store.0) == name.as_ref())
                .inspect(|store| reader.read(&store.1).unwrap());
            reader.finish()
        };
        let before = Catalog::from_value(&parse_json(&self.catalog.to_value().to_json()).unwrap());
        let blueprint = blueprint(source.to_string().as_bytes(), &json!({}))?;
        let stored = Stored {
            records: blueprint.stored_names(&before).into_iter().map(read).collect(),
            next_keys: Object::from_entries(
                tables().map(|(table, rows)| (table.name.clone(), rows.next_key.into())).collect(),
            ),
            singles: store.singles.clone(),
        };
        let done = blueprint.migrate(&before, stored)?;
        let hidden = stores
            .into_iter()
            .filter(|store| done.catalog.tables.iter().any(|table| table.hidden && table.name == store.0))
            .collect();
        Ok(Stage {
            api: Api { warnings: done.warnings, ..Api::of(done.store) },
            catalog: done.catalog,
            hidden,
            changes: done.changes,
        })
    }

    #[track_caller]
    fn to(&self, source: &Json) -> Stage {
        self.try_to(source).unwrap()
    }
}

fn table(columns: Json) -> Json {
    one_table(columns, json!([]))
}

fn with_row(source: &Json, row: Json) -> Stage {
    let mut stage = Stage::new(source.clone());
    stage.api.post("/t", row);
    stage
}

#[test]
fn a_new_column_takes_its_default_or_a_generated_value_or_null() {
    let columns = json!([
        column("state", "string", json!({ "DEFAULT": "new" })),
        column("email", "string", json!({ "NOT_NULL": true, "UNIQUE": true })),
        plain("note", "string")
    ]);
    let mut after = with_row(&table(json!([])), json!([{}, {}])).to(&table(columns));
    let row = after.api.get("/t/2");
    assert_eq!(row, json!({ "id": 2, "state": "new", "email": row["email"], "note": null }));
    assert!(row["email"].as_str().unwrap().contains('@'));
    assert_eq!(after.changes, ["added t.state", "added t.email", "added t.note"]);
}

#[test]
fn a_new_table_is_seeded_and_points_to_stored_rows() {
    let mut schema = table(json!([]));
    let stage = with_row(&schema, json!({ "id": 40 }));
    let children = json!({ "table_name": "c", "rows": 2, "columns": [id(), column("t_id", "integer", json!({ "NOT_NULL": true }))], "relationships": [points("t_id", "t", "cascade")] });
    schema["tables"].as_array_mut().unwrap().push(children);
    assert_eq!(stage.to(&schema).api.pluck("/c", "t_id"), json!([40, 40]));
}

#[test]
fn there_and_back_loses_nothing() {
    let home = |keys: Json| json!({ "entity_name": "home", "type": "object", "keys": keys });
    let a = table(json!([
        plain("name", "string"),
        plain("age", "integer"),
        plain("gone", "json"),
        home(json!([plain("city", "string"), plain("zip", "string")]))
    ]));
    let mut b = table(json!([
        { "entity_name": "title", "type": "string", "renamed_from": "name" }, plain("age", "string"),
        home(json!([plain("city", "string"), column("floor", "integer", json!({ "NOT_NULL": true }))])),
    ]));
    (b["tables"][0]["table_name"], b["tables"][0]["renamed_from"]) = (json!("u"), json!("t"));
    let row = json!({ "id": 1, "name": "Ada", "age": 36, "gone": [9_007_199_254_740_993_i64], "home": { "city": "Oslo", "zip": "0150" } });

    let mut there = with_row(&a, row.clone()).to(&b);
    let moved = there.api.get("/u/1");
    assert_eq!(
        moved,
        json!({ "id": 1, "title": "Ada", "age": "36", "home": { "city": "Oslo", "floor": moved["home"]["floor"].as_i64().unwrap() } })
    );
    assert_eq!(there.api.send("PUT", "/u/1", moved.clone()).status, 200);
    assert_eq!(there.api.ids("/u?q=0150"), json!([]));
    let mut back = there.to(&a);
    assert_eq!(back.api.get("/t/1"), row);
    assert_eq!(back.to(&b).api.get("/u/1"), moved);
}

#[test]
fn a_dropped_table_comes_back_with_its_next_key() {
    let a = table(json!([]));
    let mut stage = with_row(&a, json!([{}, {}]));
    stage.api.call("DELETE", "/t/2");
    let mut back = stage.to(&json!({ "other": [] })).to(&json!({ "third": [] })).to(&a);
    assert_eq!((back.api.post("/t", json!({})), back.api.ids("/t")), (json!({ "id": 3 }), json!([1, 3])));
}

#[test]
fn a_date_keeps_its_day_when_its_format_changes() {
    let dated = |format: Json| table(json!([{ "entity_name": "on", "type": "date", "format": format }]));
    let stage = with_row(&dated(json!("DD/MM/YYYY")), json!({ "on": "03/04/2020" }));
    assert_eq!(stage.to(&dated(json!("MM/DD/YYYY"))).api.get("/t/1")["on"], "04/03/2020");
    assert_eq!(stage.to(&table(json!([plain("on", "date")]))).api.get("/t/1")["on"], "2020-04-03");
}

#[test]
fn rows_that_cannot_fit_are_named() {
    let stage = with_row(
        &table(json!([plain("v", "string")])),
        json!([{ "v": "7" }, { "v": "007" }, { "v": "7" }, {}]),
    );
    for (column, rows) in [
        (plain("v", "integer"), "(id 2)"),
        (column("v", "string", json!({ "UNIQUE": true })), "(id 1, id 3)"),
        (column("v", "string", json!({ "NOT_NULL": true })), "(id 4)"),
    ] {
        let problems = stage.try_to(&table(json!([column]))).err().unwrap();
        assert_eq!(problems.len(), 1);
        assert!(
            problems[0].place == "t.v"
                && problems[0].message.contains(rows)
                && problems[0].fix.contains("reset"),
            "{}",
            problems[0]
        );
    }
}

#[test]
fn changed_seed_rows_are_not_applied_but_announced() {
    let mut stage = Stage::new(json!({ "t": [{ "id": 1 }], "profile": { "a": 1 } }));
    stage.api.post("/t", json!({ "$tablemock": "mine" }));
    stage.api.send("PUT", "/profile", json!({ "a": 2 }));
    let mut after = stage.to(&json!({ "t": [{ "id": 5 }], "u": [{ "id": 9 }] }));
    assert_eq!(
        after.api.get("/db"),
        json!({ "t": [{ "id": 1 }, { "$tablemock": "mine", "id": 2 }], "u": [{ "id": 9 }] })
    );
    assert!(after.api.warnings[0].contains("reset"));
    assert_eq!(after.to(&json!({ "profile": {} })).api.get("/profile"), json!({ "a": 2 }));
}

#[test]
fn a_value_returns_with_its_type_unless_it_was_edited() {
    let typed = |v: &str, at: &str| table(json!([plain("v", v), plain("at", at)]));
    let (a, b) = (typed("json", "timestamp"), typed("string", "date"));
    let mut there = with_row(&a, json!([{ "v": { "a": 1 }, "at": 86_400 }, { "v": "7" }, { "v": 7 }])).to(&b);
    assert_eq!(there.api.get("/t/1"), json!({ "id": 1, "v": "{\"a\":1}", "at": "1970-01-02" }));
    there.api.send("PATCH", "/t/3", json!({ "v": "8" }));
    let mut back = there.to(&a);
    assert_eq!(
        (back.api.pluck("/t", "v"), back.api.get("/t/1")["at"].clone()),
        (json!([{ "a": 1 }, "7", "8"]), json!(86_400))
    );
}

#[test]
fn a_renamed_column_frees_its_old_name() {
    let stage = with_row(&table(json!([plain("name", "string")])), json!({ "name": "Ada" }));
    let renamed = table(
        json!([plain("name", "string"), { "entity_name": "full", "type": "string", "renamed_from": "name" }]),
    );
    assert_eq!(
        stage.to(&renamed).to(&renamed).api.get("/t/1"),
        json!({ "id": 1, "name": null, "full": "Ada" })
    );
}

#[test]
fn an_import_keeps_hidden_columns() {
    let a = table(json!([plain("name", "string")]));
    let mut stage = with_row(&a, json!({ "name": "Ada" })).to(&table(json!([])));
    stage.api.store =
        tablemock::engine::import(&stage.api.store, br#"{"t":[{"id":2},{"id":1}]}"#, NOW).unwrap().0;
    assert_eq!(stage.to(&a).api.pluck("/t", "name"), json!([null, "Ada"]));
}
