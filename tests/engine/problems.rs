use tablemock::value::Problem;

use crate::support::*;

fn lines(problems: Vec<Problem>) -> String {
    problems.iter().map(|problem| format!("{problem}\n")).collect()
}

#[test]
fn every_problem_of_a_schema_comes_at_once() {
    let schema = json!({ "database": "d", "sead": 1, "tables": [
        { "table_name": "keyless", "colums": [] },
        { "table_name": "a", "rows": [5, 2], "columns": [
            plain("x", "strng"), plain("x", "varchar"), { "type": "string" }, { "entity_name": "y", "type": "string", "unique": true },
        ] },
        { "table_name": "b", "columns": [
            column("id", "string", json!({ "PRIMARY_KEY": true, "AUTO_INCREMENT": true })),
            column("n", "integer", json!({ "AUTO_INCREMENT": true, "MIN": 5, "MAX": 1, "NOTNULL": true })),
            column("s", "string", json!({ "MAX_LENGTH": 2, "DEFAULT": "long", "PATTERN": "(", "MIN": 1, "UNIQUE": "yes" })),
            column("e", "integer", json!({ "ENUM": [1, "2"], "FOREIGN_KEY": true, "ON_UPDATE": "now" })),
        ] },
        { "table_name": "c", "columns": [id(), plain("b_id", "integer"), column("n", "integer", json!({ "NOT_NULL": true })), plain("z", "integer")],
          "relationships": [
              points("b_id", "b", "cascad"), points("zz", "nowhere", "cascade"),
              { "foreign_key_column": "n", "associated_table": "b", "associated_column": "n", "on_delete": "set_null" },
          ] },
        { "table_name": "c", "columns": [id(), plain("age", "integer")], "data": [{ "id": 1, "age": "old" }, { "id": 1, "agee": 2 }] },
    ] });
    insta::assert_snapshot!(lines(problems(schema)));
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    let files = [
        "",
        "<!doctype html><title>App</title>",
        "{\n  \"a\": [1 2]\n}",
        "{\"a\": [",
        "{“a”: 1}",
        "{a: NaN}",
        "5",
    ];
    insta::assert_snapshot!(files.map(|file| lines(problems(file))).concat());
}

#[test]
fn bad_options_are_named() {
    let options = json!({
        "baseURL": "/v1", "mode": "workers", "rows": -1, "persist": "no", "delay": [5, 1], "generators": { "a": 1 },
        "faults": [{ "status": 99, "rate": 2, "tims": 1 }], "routes": [{ "method": "GRAB", "headers": { "a b": "c" } }], "rewrites": { "/a": 1 },
    });
    insta::assert_snapshot!(lines(blueprint(b"{}", &options).err().unwrap()));
}

#[test]
fn a_fixed_row_may_point_to_a_generated_one() {
    let schema = |parent: u8| {
        json!({ "tables": [
            { "table_name": "children", "columns": [id(), plain("parent_id", "integer")], "data": [{ "parent_id": parent }],
              "relationships": [points("parent_id", "parents", "restrict")] },
            { "table_name": "parents", "columns": [id()], "rows": 3 },
        ] })
    };
    assert_eq!(problems(schema(3)), []);
    assert_eq!(problems(schema(4))[0].place, "tables[0].data[0].parent_id");
}
