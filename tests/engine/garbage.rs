//! No input panics, and every answer is well formed.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use tablemock::engine::Blueprint;
use tablemock::value::{date, date_format};

use crate::model::seeded;
use crate::support::*;

/// Random text rarely gets past a parser's first check; random sequences of its own words do.
fn soup(words: &'static str) -> impl Strategy<Value = String> {
    let word = prop_oneof![9 => select(words.split(' ').collect::<Vec<_>>()).prop_map(String::from), 1 => "\\PC{0,2}"];
    prop::collection::vec(word, 0..12).prop_map(|words| words.concat())
}

fn odd_value() -> impl Strategy<Value = Json> {
    let names = "id integer string date object array uuid users posts now cascade email é "
        .split(' ')
        .map(Json::from);
    let others = [
        json!(null),
        json!(true),
        json!(-1),
        json!(0),
        json!(3),
        json!(1e308),
        json!(i64::MAX),
        json!(i64::MIN),
        json!([]),
        json!({}),
        json!([1, 2]),
        json!([{}]),
    ];
    select(names.chain(others).collect::<Vec<_>>())
}

fn pointers(value: &Json, at: String, all: &mut Vec<String>) {
    match value {
        Json::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| pointers(item, format!("{at}/{index}"), all))
        }
        Json::Object(fields) => {
            fields.iter().for_each(|(key, field)| pointers(field, format!("{at}/{key}"), all))
        }
        _ => {}
    }
    all.push(at);
}

const KEYS: &str = "type MIN MAX MIN_LENGTH MAX_LENGTH DEFAULT ENUM PATTERN format keys items rows generate per_parent entity_type";
const QUERY: &str = "& & & = = = . , - [ ] [0] { } \" : % %00 %ff id title author comments tags post_id _gte _like _in :null _sort _order \
                     _page _per_page _limit _start _end _embed _expand _fields _where _dependent q or not 1 -1 1e999 99999999999999999999 ( * \\";
const BODY: &str = "{ } [ ] \" \"id\" \"name\" \"a.b\" : , 1 1e999 null \\u \\ud800 = & name[ ][ --B --B-- \r\n \r\n\r\n \
                    Content-Disposition:form-data; name= filename=";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_bytes_as_a_source(bytes in prop_oneof![prop::collection::vec(any::<u8>(), 0..40), soup(BODY).prop_map(String::into_bytes)]) {
        if let Err(problems) = blueprint(&bytes, &json!({})).and_then(Blueprint::seed) {
            prop_assert!(!problems.is_empty() && problems.iter().all(|problem| !problem.fix.is_empty()));
        }
    }

    #[test]
    fn a_damaged_schema(edits in prop::collection::vec((any::<Index>(), select(KEYS.split(' ').collect::<Vec<_>>()), odd_value()), 1..4)) {
        let mut schema = blog();
        schema["tables"][1]["rows"] = json!(4);
        for (index, key, value) in edits {
            let mut all = Vec::new();
            pointers(&schema, String::new(), &mut all);
            match schema.pointer_mut(index.get::<String>(&all)).unwrap() {
                Json::Object(fields) => _ = fields.insert(key.into(), value),
                other => *other = value,
            }
        }
        for problem in problems(schema) {
            prop_assert!(!problem.place.is_empty() && !problem.fix.is_empty());
        }
    }

    #[test]
    fn any_request(
        method in select(vec!["GET", "GET", "POST", "PUT", "PATCH", "DELETE", "BREW"]),
        path in prop_oneof![select(vec!["/posts", "/users/1", "/posts/1/tags"]).prop_map(String::from), soup("/ / posts post_tags 1 , % .. db")],
        query in soup(QUERY),
        content_type in select(vec!["", "application/x-www-form-urlencoded", "multipart/form-data; boundary=B", "multipart/form-data; boundary="]),
        body in soup(BODY),
        open: bool,
    ) {
        let mut api = Api::new(blog());
        if open {
            api = Api::new(api.store.export());
        }
        let before = api.store.export();
        let reply = api.raw(method, &format!("{path}?{query}"), content_type, body.as_bytes());
        prop_assert!(reply.status < 500 && reply.headers.iter().all(|(_, value)| value.bytes().all(|byte| (32..127).contains(&byte))));
        prop_assert!(reply.status < 400 || api.store.export() == before);
    }

    #[test]
    fn any_date(text in soup("2024 03 5 31 - / . T : Z + PM March é 99999"), format in soup("YYYY MM MMM Do DD HH h A Z SSS [ ] - é")) {
        if let Ok(millis) = date::parse(&text, Some(&format)) {
            prop_assert!(date_format::write(millis, &format).len() <= 9 * format.len());
        }
    }

    #[test]
    fn a_date_survives_being_written_and_read(millis in -62_000_000_000_000i64..250_000_000_000_000) {
        prop_assert_eq!(date::parse_iso(&date_format::write(millis, date_format::ISO_MOMENT)), Some(millis));
    }
}
