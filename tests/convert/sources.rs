use tablemock::convert::{check, generate};
use tablemock::value::Value;

use crate::support::*;

#[test]
fn check_counts_what_a_valid_source_holds() {
    let output = check(b"{posts:[{id:1},{id:1}],profile:{}}", NOW).unwrap();
    assert_eq!(output.text, "A valid data file: 1 table with 2 rows, and 1 single resource.\n");
    assert_eq!(output.notes, ["posts[1] repeats the id 1; it was given 2."]);
}

#[test]
fn generate_prints_what_it_was_given() {
    let source =
        format!("{{a:[{{id:1,long:'{}',deep:[{{}},[]]}}],none:[],'q\"':{{b:[1]}}}}", "é".repeat(200));
    assert_eq!(
        json(&generate(source.as_bytes(), &Value::Null, NOW).unwrap().text).to_json(),
        json(&source).to_json()
    );
    assert_eq!(json(&generate(b"{}", &Value::Null, NOW).unwrap().text), json("{}"));
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_is_named() {
    let output = generate(b"{a:[{id:'Zo\xC3\xAB',\nx:'caf\xE9'}]}", &Value::Null, NOW).unwrap();
    assert_eq!(json(&output.text), json("{a:[{id:'Zoë',x:'café'}]}"));
    assert!(output.notes[0].contains("If \"café\" on line 2 is wrong"));
}

#[test]
fn a_syntax_error_names_its_own_fix() {
    let fix = |source: &str| check(source.as_bytes(), NOW).unwrap_err().remove(0).fix;
    assert_eq!(fix("```json\n{}\n```"), "Remove the Markdown fence around the JSON.");
    assert_eq!(fix("{a:NaN}"), "Write null in its place.");
}

#[test]
fn the_content_decides_where_the_name_does_not() {
    for text in [
        "// rows\n[{id:1,a:'x'}]",
        "id;a\n1;x",
        "-- a, b\ncreate table items (id int primary key, a text); insert into items values (1, 'x')",
        "id n = 1\na = x",
    ] {
        assert_eq!(with_data("-", text).data("items"), &json("[{id:1,a:'x'}]"), "{text}");
    }
    assert!(refusal("s.json", "{database:'a',tables:[]}").contains("This is a schema already."));
    assert!(refusal("s.json", "[{},2]").starts_with("s.json, [1]: 2 is not valid here."));
}
