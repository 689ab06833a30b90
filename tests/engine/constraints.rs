use tablemock::value::date;

use crate::support::*;

#[track_caller]
fn check(column: Json, valid: Json, invalid: Json) {
    let mut api = Api::new(one_table(json!([column]), json!([])));
    for value in valid.as_array().unwrap() {
        assert_eq!(&api.post("/t", json!({ "v": value }))["v"], value);
    }
    for value in invalid.as_array().unwrap() {
        api.refuses("POST", "/t", json!({ "v": value }), 422, "v");
    }
}

#[test]
fn a_valid_value_comes_back_as_it_was_sent() {
    check(plain("v", "string"), json!(["", "01234", "\u{0}\"\\😀", null]), json!([1, true, []]));
    check(plain("v", "integer"), json!([0, -5, 9_007_199_254_740_993_i64]), json!([1.5, "1", true]));
    for ty in ["float", "decimal", "number"] {
        check(plain("v", ty), json!([3, 0.1, 1e300, 0.30000000000000004]), json!(["1.5", {}]));
    }
    check(plain("v", "boolean"), json!([true, false]), json!([0, "true"]));
    check(plain("v", "uuid"), json!(["0B4F4A7E-9c1d-4e1b-8f6a-2d3c4b5a6978"]), json!(["0b4f4a7e", 1]));
    check(plain("v", "json"), json!([1, "x", [{ "a": null }], false]), json!([]));
    check(plain("v", "object"), json!([{}, { "any": 1 }]), json!([[], "{}"]));
    check(plain("v", "array"), json!([[], [1, "a"]]), json!([{}, "[]"]));
    check(plain("v", "time"), json!(["09:30", "23:59:59.5", "2:30 PM"]), json!(["24:00", "9", "2024-01-01"]));
    check(
        plain("v", "timestamp"),
        json!([1_700_000_000, "2024-01-01T00:00:00+01:00"]),
        json!(["soon", true]),
    );
}

#[test]
fn a_date_is_valid_in_iso_in_its_format_or_with_one_reading() {
    let one_reading =
        ["01-31-1970", "31.01.1970", "05/05/2020", "2020/3/4", "March 4, 2020", "4th Mar 2020", "20200304"];
    check(
        plain("v", "date"),
        json!(one_reading),
        json!(["2023-02-29", "13/13/2020", "tomorrow", 5, "é€é€é€é€é€"]),
    );
    let moments =
        ["2024-02-29", "2024-03-05T10:00:00.123456Z", "2024-03-05 10:00", "Tue, 05 Mar 2024 10:00:00 GMT"];
    check(plain("v", "date"), json!(moments), json!(["2024-03-05T25:00", "2024-03-05X"]));
    check(
        json!({ "entity_name": "v", "type": "date", "format": "DD/MM/YYYY" }),
        json!(["03/04/2020", "2020-04-03"]),
        json!([]),
    );
    let message = Api::new(one_table(json!([plain("v", "date")]), json!([]))).refuses(
        "POST",
        "/t",
        json!({ "v": "03/04/2020" }),
        422,
        "v",
    );
    assert!(message.contains("4 March 2020") && message.contains("3 April 2020"), "{message}");
}

#[test]
fn each_constraint_holds_at_its_edges() {
    check(column("v", "string", json!({ "NOT_NULL": true })), json!([""]), json!([null]));
    check(
        column("v", "string", json!({ "MIN_LENGTH": 2, "MAX_LENGTH": 3 })),
        json!(["ab", "😀😀😀"]),
        json!(["é", "abcd"]),
    );
    check(column("v", "array", json!({ "MAX_LENGTH": 1 })), json!([[1]]), json!([[1, 2]]));
    check(column("v", "float", json!({ "MIN": 0, "MAX": 1.5 })), json!([0, 1.5]), json!([-0.1, 1.6]));
    check(column("v", "number", json!({ "MAX_LENGTH": 100 })), json!([100]), json!([101]));
    check(
        column("v", "date", json!({ "MAX": "2020-12-31" })),
        json!(["12-31-2020", "2020-12-31T18:00:00Z"]),
        json!(["2021-01-01"]),
    );
    check(column("v", "string", json!({ "ENUM": ["a", "b"] })), json!(["b", null]), json!(["B"]));
    check(
        column("v", "string", json!({ "PATTERN": "^[A-Z]{2}-\\d+$" })),
        json!(["AB-1"]),
        json!(["ab-1", "AB-1\n"]),
    );
}

#[test]
fn every_broken_field_is_named_with_its_path() {
    let keys = json!([
        column("city", "string", json!({ "NOT_NULL": true })),
        column("zip", "string", json!({ "DEFAULT": "0" }))
    ]);
    let columns = json!([
        { "entity_name": "address", "type": "object", "keys": keys },
        { "entity_name": "scores", "type": "array", "items": { "type": "integer" } },
    ]);
    let mut api = Api::new(one_table(columns, json!([])));
    let reply =
        api.send("POST", "/t", json!({ "address": { "ctiy": "Oslo" }, "scores": [1, "2"], "score": 1 }));
    let expected = json!([
        { "field": "address.city", "message": "address.city is required." },
        { "field": "address.ctiy", "message": "address.ctiy is not a column. Did you mean \"city\"?" },
        { "field": "scores[1]", "message": "scores[1] must be a whole number, but is \"2\"." },
        { "field": "score", "message": "score is not a column. Did you mean \"scores\"?" },
    ]);
    assert_eq!((reply.status, &reply.body["errors"]), (422, &expected));
    assert_eq!(
        api.post("/t", json!({ "address": { "city": "Oslo" } }))["address"],
        json!({ "city": "Oslo", "zip": "0" })
    );
}

#[test]
fn defaults_keys_and_times_are_filled_in() {
    let columns = json!([
        column("id", "uuid", json!({ "PRIMARY_KEY": true })),
        column("state", "string", json!({ "DEFAULT": "new" })),
        column("day", "date", json!({ "DEFAULT": "now" })),
        column("seen", "date_time", json!({ "ON_UPDATE": "now" })),
    ]);
    let mut api = Api::new(json!({ "tables": [{ "table_name": "t", "columns": columns, "rows": 0 }] }));
    let row = api.post("/t", json!({}));
    assert_eq!(
        row,
        json!({ "id": row["id"], "state": "new", "day": "2024-05-06", "seen": "2024-05-06T07:08:09.000Z" })
    );
    assert_ne!(api.post("/t", json!({ "state": null }))["id"], row["id"]);
    api.moment.now += 86_400_000;
    let replaced =
        api.send("PUT", &format!("/t/{}", row["id"].as_str().unwrap()), json!({ "seen": row["seen"] })).body;
    assert_eq!(
        (&replaced["day"], &replaced["seen"]),
        (&json!("2024-05-06"), &json!("2024-05-07T07:08:09.000Z"))
    );
}

#[test]
fn unique_columns_take_many_nulls_and_free_their_old_values() {
    let mut api = Api::new(one_table(
        json!([column("v", "string", json!({ "UNIQUE": true }))]),
        json!([{}, {}, { "v": "a" }]),
    ));
    api.refuses("PATCH", "/t/1", json!({ "v": "a" }), 409, "v");
    api.refuses("POST", "/t", json!({ "id": 1 }), 409, "id");
    assert_eq!(api.send("PUT", "/t/3", json!({ "v": "a" })).status, 200);
    api.send("PUT", "/t/3", json!({ "v": "b" }));
    assert_eq!(api.send("PATCH", "/t/1", json!({ "v": "a" })).status, 200);
}

#[test]
fn deletes_restrict_cascade_or_set_null() {
    let mut api = Api::new(blog());
    api.refuses("POST", "/comments", json!({ "post_id": 9 }), 422, "post_id");
    assert!(api.refuses("DELETE", "/users/1", json!(null), 409, "author_id").contains("posts"));
    api.call("DELETE", "/users/3");
    assert_eq!(api.get("/posts/1")["editor_id"], json!(null));
    api.call("DELETE", "/posts/1");
    assert_eq!((api.ids("/comments"), api.pluck("/post_tags", "post_id")), (json!([2]), json!([2])));
    assert_eq!(api.call("DELETE", "/users/2?_dependent=posts").status, 200);
    assert_eq!(api.ids("/comments"), json!([]));
}

#[test]
fn a_cascade_goes_to_any_depth_and_through_cycles() {
    let mut schema = one_table(json!([plain("parent_id", "integer")]), json!([]));
    schema["tables"][0]["relationships"] = json!([points("parent_id", "t", "cascade")]);
    let mut api = Api::new(schema);
    let ring: Json = (1..=20_000).map(|id| json!({ "id": id, "parent_id": id % 20_000 + 1 })).collect();
    api.post("/t", ring);
    api.post("/t", json!({}));
    assert_eq!(api.call("DELETE", "/t/7").status, 200);
    assert_eq!(api.ids("/t"), json!([20_001]));
}

#[test]
fn a_value_that_rows_point_to_cannot_change() {
    let mut schema = one_table(
        json!([column("code", "string", json!({ "UNIQUE": true })), plain("boss", "string")]),
        json!([{ "code": "a" }, { "boss": "a" }]),
    );
    schema["tables"][0]["relationships"] =
        json!([{ "foreign_key_column": "boss", "associated_table": "t", "associated_column": "code" }]);
    let mut api = Api::new(schema);
    api.refuses("PATCH", "/t/1", json!({ "code": "b" }), 409, "boss");
    let expanded = api.get("/t/2?_expand=boss");
    assert_eq!(expanded["boss"]["id"], 1);
    assert_eq!(api.send("PUT", "/t/2", expanded).body["boss"], "a");
}

#[test]
fn the_rarer_forms_of_iso_8601_mean_what_they_should() {
    for (text, same) in [
        ("2024-03-05T10Z", "2024-03-05T10:00"),
        ("2024-03-05T24:00:00", "2024-03-06"),
        ("20240305T1030+0100", "2024-03-05T09:30"),
        ("20240305T103000.12Z", "2024-03-05T10:30:00.120"),
        ("2024-W10-2", "2024-03-05"),
        ("2021W011", "2021-01-04"),
        ("2024-065", "2024-03-05"),
        ("2024-3-05", "2024-03-05"),
        ("Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Standard Time)", "2024-03-05T09:00"),
    ] {
        assert_eq!(date::parse(text, None).ok(), Some(date::parse_iso(same).unwrap()), "{text}");
    }
}
