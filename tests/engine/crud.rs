use crate::support::*;

#[test]
fn plain_responses_hold_the_row() {
    let mut api = Api::new(blog());
    let created = api.send("POST", "/users", json!({ "name": "Di" }));
    assert_eq!((created.status, created.text.as_str()), (201, r#"{"id":4,"name":"Di"}"#));
    assert_eq!(created.header("Location"), "http://app.test/api/users/4");
    assert_eq!(api.send("PATCH", "/users/4", json!({ "name": "Ed" })).body, json!({ "id": 4, "name": "Ed" }));
    assert_eq!(api.call("DELETE", "/users/4/").body, json!({ "id": 4, "name": "Ed" }));
    assert_eq!(api.call("GET", "/users/4").status, 404);
}

#[test]
fn a_schema_answers_in_envelopes_that_hold_the_key() {
    let mut api = Api::with(blog(), json!({}));
    let envelope = |data: Json, verb: &str| {
        (
            200,
            json!({ "data": data, "message": format!("Data {verb} successfully"), "status": 200, "success": true }),
        )
    };
    for (method, target, body, expected) in [
        ("GET", "/tags/1", json!(null), envelope(json!({ "id": 1, "label": "x" }), "fetched")),
        ("POST", "/tags", json!({}), envelope(json!(3), "created")),
        ("POST", "/tags", json!([{}, {}]), envelope(json!([4, 5]), "created")),
        ("PUT", "/tags/3", json!({}), envelope(json!(3), "updated")),
        ("POST", "/tags/3", json!({}), envelope(json!(3), "updated")),
        ("DELETE", "/post_tags/1,2", json!(null), envelope(json!([1, 2]), "deleted")),
    ] {
        let reply = api.send(method, target, body);
        assert_eq!((reply.status, reply.body), expected, "{method} {target}");
    }
}

#[test]
fn put_replaces_while_patch_and_post_merge() {
    let mut api = Api::new(blog());
    assert_eq!(api.send("PATCH", "/posts/1", json!({ "title": "A" })).body["author_id"], 1);
    assert_eq!(api.send("POST", "/posts/1", json!({ "title": "B" })).body["author_id"], 1);
    let replaced = api.send("PUT", "/posts/1", json!({ "id": 9, "title": "C" })).body;
    assert_eq!(replaced, json!({ "id": 1, "title": "C", "author_id": null, "editor_id": null }));
    assert_eq!(api.send("PUT", "/posts", json!({ "id": 2, "title": "D" })).status, 200);
    assert_eq!(api.pluck("/posts", "title"), json!(["C", "D"]));
    api.refuses("PUT", "/posts", json!({ "title": "E" }), 422, "id");
    api.refuses("PUT", "/posts", json!({ "id": 9 }), 404, "");
    api.refuses("PUT", "/posts/9", json!({}), 404, "");
}

#[test]
fn a_dotted_name_patches_one_key_of_an_object() {
    let mut api = Api::new(json!({ "cars": [{ "id": 1, "spec": { "engine": "v4", "range": 300 } }] }));
    let patched = api.send("PATCH", "/cars/1", json!({ "spec.engine": "v6", "a.b": 1 })).body;
    assert_eq!(patched, json!({ "id": 1, "spec": { "engine": "v6", "range": 300 }, "a.b": 1 }));
}

#[test]
fn a_bulk_insert_is_all_or_nothing() {
    let mut api = Api::new(blog());
    api.refuses("POST", "/users", json!([{ "name": "Di" }, { "name": "Di" }]), 409, "[1].name");
    api.refuses("POST", "/users", json!([{ "name": "Di" }, 5]), 400, "");
    assert_eq!(api.post("/users", json!([{ "name": "Di" }])), json!([{ "id": 4, "name": "Di" }]));
    assert_eq!(api.post("/users", json!([])), json!([]));
}

#[test]
fn auto_increment_never_reuses_a_key() {
    let mut api = Api::new(one_table(json!([]), json!([{}, { "id": 10 }, {}, { "id": 2 }])));
    assert_eq!(api.ids("/t"), json!([1, 10, 11, 2]));
    api.call("DELETE", "/t/11");
    assert_eq!(api.post("/t", json!({ "id": null }))["id"], 12);
    api.post("/t", json!({ "id": 50 }));
    assert_eq!(api.post("/t", json!({}))["id"], 51);
}

#[test]
fn keys_are_escaped_in_paths() {
    let key = |name| column(name, "string", json!({ "PRIMARY_KEY": true }));
    let mut api =
        Api::new(json!({ "tables": [{ "table_name": "a b", "columns": [key("x"), key("y")], "data": [] }] }));
    let created = api.send("POST", "/a%20b", json!({ "x": "1,2", "y": "é/\r\n" }));
    assert_eq!(created.header("Location"), "http://app.test/api/a%20b/1%2C2,%C3%A9%2F%0D%0A");
    assert_eq!(api.get("/a%20b/1%2C2,%C3%A9%2F%0D%0A"), created.body);
    api.post("/a%20b", json!({ "x": "p", "y": "q" }));
    assert_eq!(api.get("/a%20b/p%2Cq")["y"], "q");
    assert_eq!(api.call("GET", "/a%20b/p").status, 404);
    api.refuses("POST", "/a%20b", json!({ "x": "p", "y": "q" }), 409, "x,y");
}

#[test]
fn errors_have_one_shape_and_say_what_to_do() {
    let mut api = Api::with(blog(), json!({}));
    let expected = json!({
        "success": false, "status": 404, "code": "unknown_path", "errors": [], "data": null,
        "message": "There is no table \"user\". Did you mean \"users\"?",
    });
    assert_eq!(api.call("GET", "/user").body, expected);
    assert_eq!(api.call("GET", "/users/x").body["message"], "users has no row with id \"x\".");
    for (body, hint) in
        [("{\"name\":", "line 1"), ("", "empty"), ("[object Object]", "JSON.stringify"), ("7", "object")]
    {
        let reply = api.raw("POST", "/users", "text/plain", body.as_bytes());
        assert!(reply.status == 400 && reply.text.contains(hint), "{}", reply.text);
    }
    let refused = api.call("POST", "/db");
    assert_eq!((refused.status, refused.header("Allow")), (405, "GET, HEAD, OPTIONS"));
}

#[test]
fn head_and_options_have_no_body() {
    let mut api = Api::new(blog());
    let head = api.call("HEAD", "/users");
    assert_eq!((head.status, head.header("X-Total-Count"), head.text.as_str()), (200, "3", ""));
    let options = api.call("OPTIONS", "/users");
    assert!(options.status == 204 && options.header("Allow").contains("POST"));
}

#[test]
fn filtered_writes_need_a_filter_and_no_unknown_one() {
    let mut api = Api::new(blog());
    for target in ["/comments", "/comments?_sort=id", "/posts/1/comments"] {
        api.refuses("DELETE", target, json!(null), 405, "");
    }
    api.refuses("DELETE", "/comments?post_id=1&txt=a", json!(null), 400, "txt");
    api.refuses("DELETE", "/comments?text_like=", json!(null), 400, "text_like");
    api.refuses("DELETE", "/comments?q=", json!(null), 400, "q");
    api.refuses("PATCH", "/users?id_gt=1", json!({ "name": "Same" }), 409, "name");
    assert_eq!(
        api.send("PATCH", "/comments?post_id=1", json!({ "text": "z" })).body.as_array().unwrap().len(),
        2
    );
    assert_eq!(api.pluck("/comments", "text"), json!(["z", "b", "z"]));
    assert_eq!(api.call("DELETE", "/comments?text=none").body, json!([]));
    api.call("DELETE", "/comments?text=z");
    assert_eq!(api.ids("/comments"), json!([2]));
}

#[test]
fn an_import_replaces_everything_or_nothing() {
    let api = Api::new(blog());
    let import = |data: Json| tablemock::engine::import(&api.store, data.to_string().as_bytes(), NOW);
    let bad =
        import(json!({ "posts": [{ "id": 1, "author_id": 7, "title": 5 }], "user": [] })).err().unwrap();
    let places: Vec<&str> = bad.iter().map(|problem| problem.place.as_str()).collect();
    assert_eq!(places, ["user", "posts[0].title", "posts[0].author_id"]);
    let mut imported = Api::of(import(json!({ "users": [{ "id": 1, "name": "Zo" }] })).unwrap().0);
    assert_eq!((imported.pluck("/users", "name"), imported.ids("/posts")), (json!(["Zo"]), json!([])));
    assert_eq!(imported.post("/users", json!({ "name": "Next" }))["id"], 4);
}

#[test]
fn a_blank_or_misspelt_condition_never_means_every_row() {
    let conditions = [
        "{}",
        r#"{"and":[]}"#,
        r#"{"or":[{}]}"#,
        r#"{"text":{}}"#,
        r#"{"txt":{"ne":"a"}}"#,
        r#"{"txt":null}"#,
        r#"{"text":{"contains":""}}"#,
        r#"{"id":{"nin":[]}}"#,
    ];
    for mut api in [Api::new(blog()), Api::new(Api::new(blog()).store.export())] {
        for condition in conditions {
            api.refuses("DELETE", &format!("/comments?_where={condition}"), json!(null), 400, "_where");
        }
        api.refuses("PATCH", "/comments?id_nin=", json!({ "text": "z" }), 400, "id_nin");
        api.call("DELETE", r#"/comments?_where={"text":{"ne":"a"}}"#);
        assert_eq!(api.ids("/comments"), json!([1]));
    }
}

#[test]
fn half_an_emoji_becomes_the_replacement_character() {
    let body = br#"{"label":"\ud83d\ude00 \ud83d \\ud83d \ude00"}"#;
    assert_eq!(Api::new(blog()).raw("POST", "/tags", "", body).body["label"], "😀 \u{fffd} \\ud83d \u{fffd}");
}

#[test]
fn a_key_must_fit_in_a_path() {
    let columns = json!([column("code", "string", json!({ "PRIMARY_KEY": true }))]);
    let mut api = Api::new(json!({ "tables": [{ "table_name": "t", "columns": columns }] }));
    for code in ["", ".", ".."] {
        api.refuses("POST", "/t", json!({ "code": code }), 422, "code");
    }
}
