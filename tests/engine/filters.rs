use crate::support::*;

fn rows() -> Json {
    json!([
        { "id": 1, "name": "ben", "zip": "01234", "n": 5, "ok": true, "tags": [1, 3], "at": "2024-03-05T23:30:00-02:00",
          "home": { "city": "Évry" }, "note": "sushi c++( ЖУК", "logged_in": true },
        { "id": 2, "name": "AJ", "zip": "1234", "n": 10.5, "ok": false, "tags": [18], "at": "2024-03-05",
          "home": { "city": "Oslo" }, "note": "Sushi bar" },
        { "id": 3, "name": "Adam", "zip": "x", "n": -1, "ok": true, "tags": [], "at": "2024-03-04T12:00:00Z" },
        { "id": 4, "name": "Élise", "n": null },
    ])
}

fn typed() -> Api {
    let columns = json!([
        plain("name", "string"), plain("zip", "string"), plain("n", "float"), plain("ok", "boolean"),
        { "entity_name": "tags", "type": "array", "items": { "type": "integer" } }, plain("at", "date_time"),
        { "entity_name": "home", "type": "object", "keys": [plain("city", "string")] }, plain("note", "string"),
        plain("logged_in", "boolean"),
    ]);
    Api::new(one_table(columns, rows()))
}

/// A schema and a data file with the same rows must give the same answers.
#[track_caller]
fn finds(cases: &[(&str, &[i64])]) {
    for mut api in [typed(), Api::new(json!({ "t": rows() }))] {
        for (query, ids) in cases {
            let reply = api.call("GET", &format!("/t?{query}"));
            assert_eq!(reply.warnings, [""; 0], "{query}");
            assert_eq!(api.ids(&format!("/t?{query}")), json!(ids), "{query}");
        }
    }
}

#[test]
fn equality_reads_values_by_their_type() {
    finds(&[
        ("zip=01234", &[1]),
        ("zip=1234", &[2]),
        ("n=5.0", &[1]),
        ("n=10.5", &[2]),
        ("ok=false", &[2]),
        ("name=aj", &[]),
        ("id=2&id=1", &[1, 2]),
        ("id[]=1&id[]=3", &[1, 3]),
        ("id[0]=1&id[1]=3", &[1, 3]),
        ("id=01", &[1]),
        ("tags=1", &[1]),
        ("tags[0]=3", &[]),
        ("tags=[1,3]", &[1]),
        ("home.city=Oslo", &[2]),
        ("zip=x&ok=true", &[3]),
        ("logged_in=true", &[1]),
        ("n=null", &[4]),
    ]);
}

#[test]
fn operators_have_two_spellings() {
    finds(&[
        ("n_gt=5", &[2]),
        ("n:gte=5", &[1, 2]),
        ("n_lt=5", &[3]),
        ("n_gte=0&n_lte=5", &[1]),
        ("n:eq=5", &[1]),
        ("id_ne=1&id_ne=2", &[3, 4]),
        ("id_in=1,3", &[1, 3]),
        ("id:nin=1,3", &[2, 4]),
        ("id_in=", &[]),
        ("tags_ne=1", &[2, 3, 4]),
        ("name_startsWith=a", &[2, 3]),
        ("name:endsWith=N", &[1]),
        ("note_contains=SHI", &[1, 2]),
        ("name_gt=b", &[1, 4]),
        ("zip_null=true", &[4]),
        ("home.city_null=false", &[1, 2]),
        ("n_gte=", &[1, 2, 3, 4]),
    ]);
}

#[test]
fn dates_compare_as_dates_and_a_day_stands_for_all_of_it() {
    finds(&[
        ("at_gte=2024-03-05", &[1, 2]),
        ("at_gt=2024-03-05", &[1]),
        ("at_lte=2024-03-04", &[3]),
        ("at_lt=2024-03-05T01:00:00+01:00", &[3]),
        ("at_gte=2024-03-06T01:30:00Z", &[1]),
        ("_sort=-at", &[1, 2, 3, 4]),
    ]);
    finds(&[
        ("at=2024-03-06", &[1]),
        ("at=2024-03-04T13:00:00%2B01:00", &[3]),
        ("at_ne=2024-03-04", &[1, 2, 4]),
    ]);
}

#[test]
fn text_searches_ignore_case_beyond_ascii() {
    finds(&[
        ("q=sushi", &[1, 2]),
        ("q=sushi&ok=false", &[2]),
        ("q=жук", &[1]),
        ("q=ÉVRY", &[1]),
        ("q=10.5", &[2]),
        ("q=city", &[]),
        ("q=ben01234", &[]),
        ("q=", &[1, 2, 3, 4]),
        ("name_like=^é", &[4]),
        ("note_like=ж.к$", &[1]),
        ("name_like=^A[DJ]", &[2, 3]),
        ("note_like=c%2B%2B(", &[1]),
        ("name_like=b%2B%2B", &[]),
        ("zip_like=^\\D", &[3]),
        ("tags_like=8", &[2]),
    ]);
}

#[test]
fn a_search_follows_writes() {
    let mut api = typed();
    assert_eq!(api.ids("/t?q=sushi"), json!([1, 2]));
    api.send("PATCH", "/t/1", json!({ "note": "ramen" }));
    api.post("/t", json!({ "note": "more SUSHI" }));
    api.call("DELETE", "/t/2");
    assert_eq!(api.ids("/t?q=sushi"), json!([5]));
}

#[test]
fn where_combines_conditions() {
    finds(&[
        (r#"_where={"or":[{"n":{"gt":6}},{"home":{"city":{"startsWith":"é"}}}]}"#, &[1, 2]),
        (r#"_where={"and":[{"ok":true},{"not":{"id":{"in":[1]}}}]}"#, &[3]),
        (r#"_where={"zip":null}"#, &[4]),
        (r#"_where={"or":[]}"#, &[]),
        (r#"_where={"id":[1,2]}&ok=true"#, &[1]),
    ]);
    typed().refuses("GET", "/t?_where={", json!(null), 400, "_where");
    assert!(
        typed().refuses("GET", r#"/t?_where={"nme":1}"#, json!(null), 400, "_where").contains("\"name\"")
    );
}

#[test]
fn sorting_is_stable_ignores_case_and_puts_nulls_last() {
    finds(&[
        ("_sort=name", &[3, 2, 1, 4]),
        ("_sort=n", &[3, 1, 2, 4]),
        ("_sort=n&_order=DESC", &[2, 1, 3, 4]),
        ("_sort=-ok", &[1, 3, 2, 4]),
        ("_sort=ok,n&_order=desc,asc", &[3, 1, 2, 4]),
        ("_sort=-ok,n", &[3, 1, 2, 4]),
        ("_sort=ok&_sort=n&_order=desc&_order=asc", &[3, 1, 2, 4]),
        ("_sort=-home.city", &[2, 1, 3, 4]),
        ("sort=id&order=desc", &[4, 3, 2, 1]),
    ]);
}

#[test]
fn a_value_of_the_wrong_type_is_named() {
    assert_eq!(
        typed().refuses("GET", "/t?n_gt=many", json!(null), 400, "n_gt"),
        "n_gt must be a number, but is \"many\"."
    );
    assert!(typed().refuses("GET", "/t?at_gte=03/04/2020", json!(null), 400, "at_gte").contains("3 April"));
    typed().refuses("GET", "/t?_sort=n&_order=up", json!(null), 400, "_order");
}

#[test]
fn an_unknown_parameter_is_ignored_with_a_warning() {
    for mut api in [typed(), Api::new(json!({ "t": rows() }))] {
        let reply = api.call("GET", "/t?nmae=ben&_=1&_delay=0");
        assert_eq!(reply.header("X-Total-Count"), "4");
        assert_eq!(
            reply.warnings,
            ["The parameter \"nmae\" was ignored: t has no such field. Did you mean \"name\"?"]
        );
    }
}

#[test]
fn fields_are_chosen_at_any_depth() {
    let mut api =
        Api::new(json!({ "t": [{ "id": 1, "a": 1, "b": { "c": 2, "d": 3 }, "e": [{ "f": 4, "g": 5 }] }] }));
    assert_eq!(api.get("/t?_fields=a,b.c,e.g"), json!([{ "a": 1, "b": { "c": 2 }, "e": [{ "g": 5 }] }]));
    assert_eq!(api.ids("/t?e.f=4"), json!([1]));
}

#[test]
fn scans_of_a_large_table_follow_writes() {
    let mut api =
        Api::new(json!({ "t": (1..=400).map(|id| json!({ "id": id, "n": id })).collect::<Json>() }));
    let query = "/t?n_gte=398&_sort=-n";
    assert_eq!(api.ids(query), json!([400, 399, 398]));
    api.send("PATCH", "/t/1", json!({ "n": 500 }));
    api.send("PUT", "/t/398", json!({}));
    api.call("DELETE", "/t/400");
    api.refuses("POST", "/t", json!([{ "n": 900 }, { "id": 1 }]), 409, "[1].id");
    api.post("/t", json!({ "id": 700, "n": [450] }));
    assert_eq!(api.ids(query), json!([700, 1, 399]));
    api.call("DELETE", "/t?id_gt=1&id_lt=290");
    api.store.tables[0].compact();
    assert_eq!(api.ids(query), json!([700, 1, 399]));
}
