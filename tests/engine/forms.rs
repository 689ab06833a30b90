use crate::support::*;

const FORM: &str = "application/x-www-form-urlencoded; charset=UTF-8";

fn api() -> Api {
    let columns = json!([
        plain("zip", "string"), plain("age", "integer"), plain("active", "boolean"),
        { "entity_name": "scores", "type": "array", "items": { "type": "float" } },
        { "entity_name": "home", "type": "object", "keys": [plain("floor", "integer")] },
    ]);
    Api::new(one_table(columns, json!([])))
}

#[test]
fn a_url_encoded_form_is_typed_by_column() {
    let mut api = api();
    let reply = api.raw(
        "POST",
        "/t",
        FORM,
        b"id=&zip=01234&age=7&active=on&scores[]=1.5&scores[]=2&home%5Bfloor%5D=3",
    );
    assert_eq!(
        reply.body,
        json!({ "id": 1, "zip": "01234", "age": 7, "active": true, "scores": [1.5, 2], "home": { "floor": 3 } })
    );
    let reply = api.raw("PATCH", "/t/1", FORM, b"age=&zip=&scores=4");
    assert_eq!(
        (&reply.body["age"], &reply.body["zip"], &reply.body["scores"]),
        (&json!(null), &json!(""), &json!([4]))
    );
    assert_eq!(api.raw("POST", "/t", FORM, b"age=old").body["errors"][0]["field"], "age");
}

#[test]
fn json_is_read_under_any_content_type() {
    for content_type in ["", "text/plain", FORM] {
        assert_eq!(api().raw("POST", "/t", content_type, br#" {"age": 7}"#).body["age"], 7);
    }
}

#[test]
fn a_multipart_file_becomes_a_data_url() {
    let body = "--B\r\nContent-Disposition: form-data; name=\"age\"\r\n\r\n7\r\n\
                --B\r\ncontent-disposition: form-data; filename=\"a; name=b\"; name=\"zip\"\r\nContent-Type: image/png\r\n\r\nhi\r\n--B--\r\n";
    let reply = api().raw("POST", "/t", "multipart/form-data; boundary=B", body.as_bytes());
    assert_eq!((&reply.body["age"], &reply.body["zip"]), (&json!(7), &json!("data:image/png;base64,aGk=")));
    assert_eq!(api().raw("POST", "/t", "multipart/form-data", body.as_bytes()).status, 400);
    assert_eq!(
        api().raw("POST", "/t", "multipart/form-data; boundary=B", &body.as_bytes()[..60]).status,
        400
    );
}

#[test]
fn a_data_file_types_a_form_like_its_rows() {
    let mut api = Api::new(json!({ "t": [{ "id": 1, "views": 5, "zip": "1" }] }));
    assert_eq!(
        api.raw("POST", "/t", FORM, b"views=6&zip=2&new=3").body,
        json!({ "id": 2, "views": 6, "zip": "2", "new": "3" })
    );
}

#[test]
fn forms_are_typed_at_any_depth() {
    let mut typed = api();
    typed.post("/t", json!({ "home": {} }));
    assert_eq!(typed.raw("PATCH", "/t/1", FORM, b"home.floor=2").body["home"], json!({ "floor": 2 }));
    let mut file =
        Api::new(json!({ "t": [{ "id": 1, "o": { "x": 1 }, "list": [1] }], "one": { "on": true } }));
    assert_eq!(
        file.raw("POST", "/t", FORM, b"o[x]=2&list[]=3").body,
        json!({ "id": 2, "o": { "x": 2 }, "list": [3] })
    );
    assert_eq!(file.raw("PATCH", "/t/2", FORM, b"o.x=4").body["o"], json!({ "x": 4 }));
    assert_eq!(file.raw("PATCH", "/one", FORM, b"on=false").body, json!({ "on": false }));
}
