use tablemock::engine::Options;
use tablemock::http::{Decision, Request, Response, Shaper, Step, Style};
use tablemock::value::{Problem, Value, parse_json};

use crate::support::{Json, NOW, json};

fn shaper(options: Json) -> Result<Shaper, Vec<Problem>> {
    Options::new(parse_json(&options.to_string()).unwrap()).shaper(None, NOW)
}

fn decide(shaper: &mut Shaper, target: &str, body: &Json) -> Decision {
    let request = Request {
        method: "POST".into(),
        base: "http://app.test/api".into(),
        target: target.into(),
        content_type: "application/json".into(),
        body: body.to_string().into(),
        style: Style::Plain,
        read_only: false,
    };
    shaper.decide(&request, &Value::Null, 0, NOW)
}

fn answer(headers: Json, template: &str, body: Json) -> Response {
    let mut shaper =
        shaper(json!({ "routes": [{ "path": "*", "headers": headers, "body": template }] })).unwrap();
    match decide(&mut shaper, "/a", &body).step {
        Step::Route(response) => response,
        _ => panic!("the route did not answer"),
    }
}

fn typed(media_type: &str, template: &str, body: Json) -> String {
    answer(json!({ "content-TYPE": media_type }), template, body).body
}

#[test]
fn request_text_stays_text_in_markup() {
    for media_type in ["text/html", "TEXT/HTML; charset=utf-8", "image/svg+xml", "application/xml"] {
        assert_eq!(typed(media_type, "<b>{{body.a}}</b>", json!({ "a": "<'&" })), "<b>&lt;&#39;&amp;</b>");
        assert_eq!(typed(media_type, "<b>{{body}}</b>", json!({ "<": 1 })), r#"<b>{"&lt;":1}</b>"#);
    }
    assert_eq!(typed("text/yaml", "a: {{body}}", json!("<")), "a: <");
}

#[test]
fn request_text_stays_text_in_json() {
    let body = json!({ "a": "x\",\"admin\":\"y" });
    for template in [r#"{ "a": "{{body.a}}" }"#, "{{body}}"] {
        assert_eq!(typed("application/problem+json", template, body.clone()), body.to_string());
    }
    assert_eq!(typed("application/json", "{{body.a}}", body.clone()), body["a"].to_string());
    assert_eq!(typed("application/json", "{ broken on purpose", body), "{ broken on purpose");
    let route =
        json!({ "path": "*", "headers": { "Content-Type": "application/json" }, "body": "[{{body.a}}]" });
    assert_eq!(shaper(json!({ "routes": [route] })).err().unwrap()[0].place, "options.routes[0].body");
}

#[test]
fn request_text_starts_no_header() {
    let response = answer(json!({ "X-A": "{{body}}" }), "", json!("a\r\nB: é"));
    assert_eq!(response.headers[0].1, "a%0D%0AB: %C3%A9");
}

#[test]
fn the_media_type_follows_the_value() {
    let media_type = |body| answer(Json::Null, "{{body}}", body).headers.remove(0).1;
    assert_eq!(media_type(json!({ "a": 1 })), "application/json; charset=utf-8");
    assert_eq!(media_type(json!("text")), "text/plain; charset=utf-8");
}

#[test]
fn a_delay_covers_its_range_and_gives_way_to_the_route_and_the_url() {
    let mut shaper = shaper(json!({ "delay": [5, 8], "routes": [{ "path": "/own", "delay": 1 }] })).unwrap();
    let mut delay = |target| decide(&mut shaper, target, &Json::Null).delay;
    let drawn: std::collections::BTreeSet<u32> = (0..200).map(|_| delay("/a")).collect();
    assert_eq!(Vec::from_iter(drawn), [5, 6, 7, 8]);
    assert_eq!(["/own", "/own?_delay=0", "/a?_delay=999999"].map(delay), [1, 0, 240_000]);
}

#[test]
fn a_rate_is_the_share_that_fails() {
    let mut shaper = shaper(json!({ "faults": [{ "rate": 0.2 }] })).unwrap();
    let fails = |_: &u32| matches!(decide(&mut shaper, "/a", &Json::Null).step, Step::Fault(_));
    let failed = (0..5000).filter(fails).count();
    assert!((900..1100).contains(&failed), "{failed}");
}

#[test]
fn every_bad_rule_is_named() {
    let options = json!({
        "delay": -1,
        "rewrites": { "/a": 1 },
        "faults": [{ "status": "netwrk", "rate": 20 }],
        "routes": [{ "status": 99 }, { "path": "https://app.test/a", "headers": { "a b": "" }, "when": { "qery": {} } }],
    });
    let places: Vec<String> =
        shaper(options).err().unwrap().iter().map(|one| one.place.replace("options.", "")).collect();
    let expected = [
        "delay",
        "rewrites[\"/a\"]",
        "faults[0].status",
        "faults[0].rate",
        "routes[0]",
        "routes[0].status",
        "routes[1].path",
        "routes[1].when.qery",
        "routes[1].headers",
    ];
    assert_eq!(places, expected);
}
