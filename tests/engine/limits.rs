use crate::support::*;

fn nested(depth: usize) -> String {
    format!("{}{}", "[".repeat(depth), "]".repeat(depth))
}

#[test]
fn a_request_past_a_limit_gets_413_and_the_engine_lives_on() {
    let mut api = Api::new(json!({ "t": [{ "id": 1, "a": "x" }] }));
    for body in [
        format!("{{\"a\":{}}}", nested(100_000)),
        format!("{{\"a\":{}}}", nested(98)),
        " ".repeat((64 << 20) + 1),
    ] {
        assert_eq!(api.raw("POST", "/t", "", body.as_bytes()).status, 413);
    }
    let many_names: String = (0..201).map(|name| format!("p{name}=1&")).collect();
    for query in [
        format!("a_like={}", "a".repeat(1001)),
        many_names,
        format!("id_in={}", "1,".repeat(10_001)),
        "_embed=t.t.t.t.t".into(),
    ] {
        assert_eq!(api.call("GET", &format!("/t?{query}")).status, 413);
    }
    assert_eq!(api.ids("/t?a_like=(a{999}){999}|x"), json!([]));
    assert_eq!(api.ids("/t"), json!([1]));
}

#[test]
fn the_deepest_row_can_be_exported_and_read_again() {
    let mut api = Api::new(json!({ "t": [] }));
    assert_eq!(api.raw("POST", "/t", "", format!("{{\"a\":{}}}", nested(97)).as_bytes()).status, 201);
    assert_eq!(problems(api.store.export()), []);
}

#[test]
fn embedding_stops_at_its_limit() {
    let comments: Json = (1..=1100).map(|id| json!({ "id": id, "postId": 1 })).collect();
    let mut api = Api::new(json!({ "posts": [{ "id": 1 }], "comments": comments }));
    assert_eq!(api.call("GET", "/comments?_embed=post.comments&_fields=post.comments.id").status, 413);
}

#[test]
fn a_source_past_a_limit_is_refused() {
    assert!(problems(nested(100_000))[0].message.contains("100 levels"));
    let mut schema = one_table(json!([]), json!([]));
    schema["tables"][0]["rows"] = json!(1e12);
    assert!(problems(schema)[0].fix.contains("2000000"));
}
