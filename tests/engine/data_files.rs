use crate::support::*;

#[test]
fn rows_come_back_as_they_are_in_the_file() {
    let file = r#"{"z":[{"b":1,"id":9,"a":{"y":1,"x":[null]}},{"id":2}],"my table":[{"id":1,"__proto__":{"p":1},"first-name":"A","名前":"愛"}],"count":5}"#;
    let mut api = Api::with(file, json!({}));
    assert_eq!(api.call("GET", "/db").text, file);
    for query in ["__proto__.p=1", "first-name=A", "%E5%90%8D%E5%89%8D=%E6%84%9B"] {
        let reply = api.call("GET", &format!("/my%20table?{query}"));
        assert_eq!((reply.header("X-Total-Count"), reply.warnings.len()), ("1", 0), "{query}");
    }
}

#[test]
fn a_new_id_has_the_type_of_the_others() {
    let new_id = |rows: Json| Api::new(json!({ "t": rows })).post("/t", json!({}))["id"].clone();
    assert_eq!(new_id(json!([{ "id": 1 }, { "id": 2 }])), 3);
    assert_eq!(new_id(json!([{ "id": 0 }])), 1);
    assert_eq!(new_id(json!([])), 1);
    assert_eq!(new_id(json!([{ "id": "a" }, { "id": 2 }, { "id": "3" }])), 4);
    assert!(new_id(json!([{ "id": "1" }])).is_string());
    assert!(new_id(json!([{ "id": i64::MAX }])).is_string());
    assert!(Api::new(json!({ "a": [{ "id": "x" }], "t": [] })).post("/t", json!({}))["id"].is_string());
}

#[test]
fn any_id_can_be_addressed() {
    let mut api = Api::new(
        json!({ "a": [{ "id": 0 }, { "id": "007" }, { "id": 7 }, { "id": 1.5 }], "b": [{ "id": "0" }], "c": [{ "_id": "x" }] }),
    );
    for (target, id) in [
        ("/a/0", json!(0)),
        ("/a/007", json!("007")),
        ("/a/7", json!(7)),
        ("/a/1.5", json!(1.5)),
        ("/b/0", json!("0")),
    ] {
        assert_eq!(api.send("PUT", target, json!({ "id": "other" })).body, json!({ "id": id }));
    }
    assert_eq!(api.send("PATCH", "/c/x", json!({ "n": 1 })).body, json!({ "_id": "x", "n": 1 }));
    assert!(api.post("/c", json!({}))["_id"].is_string());
    api.refuses("POST", "/a", json!({ "id": "7" }), 409, "id");
    api.refuses("POST", "/a", json!({ "id": {} }), 422, "id");
}

#[test]
fn missing_and_repeated_ids_are_replaced_with_a_warning() {
    let mut api = Api::new(json!({ "t": [{ "id": 2 }, { "n": 1 }, { "id": 2 }, { "id": 5 }] }));
    assert_eq!(api.ids("/t"), json!([2, 6, 7, 5]));
    assert_eq!(api.warnings, ["t[1] has no id; it was given 6.", "t[2] repeats the id 2; it was given 7."]);
}

#[test]
fn other_values_are_single_resources() {
    let mut api =
        Api::new(json!({ "$schema": "x", "profile": { "a": 1 }, "words": ["a"], "db": [{ "id": 1 }] }));
    assert_eq!(api.send("PATCH", "/profile", json!({ "b": 2 })).body, json!({ "a": 1, "b": 2 }));
    assert_eq!(api.send("PUT", "/profile", json!({ "c": 3 })).body, json!({ "c": 3 }));
    api.post("/words", json!(["b"]));
    assert_eq!(
        (api.get("/profile"), api.get("/words"), api.ids("/db")),
        (json!({ "c": 3 }), json!(["b"]), json!([1]))
    );
    api.refuses("DELETE", "/profile", json!(null), 405, "");
    api.refuses("GET", "/$schema", json!(null), 404, "");
}

#[test]
fn a_top_level_array_is_the_table_items() {
    assert_eq!(Api::new(json!([{ "id": 4 }])).ids("/items"), json!([4]));
}

#[test]
fn a_field_written_later_can_be_filtered() {
    let mut api = Api::new(json!({ "t": [{ "id": 1 }] }));
    assert_eq!(api.ids("/t?f=A"), json!([1]));
    api.post("/t", json!({ "f": "A" }));
    assert_eq!(api.ids("/t?f=A"), json!([2]));
}

#[test]
fn a_field_of_the_file_stays_a_filter_when_its_rows_are_gone() {
    let mut api = Api::new(json!({ "t": [{ "id": 1 }, { "id": 2, "f": "A" }] }));
    api.call("DELETE", "/t/2");
    assert_eq!(api.ids("/t?f=A"), json!([]));
}
