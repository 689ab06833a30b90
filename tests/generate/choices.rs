use tablemock::generate::Settings;
use tablemock::value::Value;

use crate::support::*;

fn listed(head: &str, generate: &str, count: usize) -> String {
    Value::Array(values(head, &format!("generate:{generate}"), count)).to_json()
}

#[test]
fn one_of_follows_its_weights() {
    let drawn = values("x", "generate:{kind:'oneOf',values:['a','b','c'],weights:[8,2,0]}", 2000);
    let count = |letter: &str| drawn.iter().filter(|value| value.as_str() == Some(letter)).count();
    assert!((1520..1680).contains(&count("a")), "{}", count("a"));
    assert_eq!((count("a") + count("b"), count("c")), (2000, 0));
}

#[test]
fn ordered_choices() {
    assert_eq!(listed("x", "{kind:'cycle',values:['a','b']}", 3), r#"["a","b","a"]"#);
    assert_eq!(listed("x:json", "{kind:'constant',value:{a:[1]}}", 2), r#"[{"a":[1]},{"a":[1]}]"#);
    assert_eq!(listed("x:integer", "{kind:'sequence',start:10,step:5}", 3), "[10,15,20]");
    assert_eq!(listed("x:float", "{kind:'sequence',start:0,step:0.1}", 4), "[0,0.1,0.2,0.3]");
    assert_eq!(listed("x", "{kind:'sequence',format:'No. 000'}", 2), r#"["No. 001","No. 002"]"#);
    assert_eq!(listed("x:integer", "{kind:'constant',value:0,first:[7,8]}", 3), "[7,8,0]");
}

#[test]
fn stepped_dates() {
    let months = listed("x:date", "{kind:'sequence',start:'2024-01-31',step:'1 month'}", 3);
    assert_eq!(months, r#"["2024-01-31","2024-02-29","2024-03-31"]"#);
    let minutes = listed("x:date_time", "{kind:'sequence',start:'2024-03-01T09:00Z',step:'15m'}", 2);
    assert_eq!(minutes, r#"["2024-03-01T09:00:00.000Z","2024-03-01T09:15:00.000Z"]"#);
    assert_eq!(listed("x:integer", "{kind:'sequence',start:'1970-01-02',step:'1h'}", 2), "[86400,90000]");
}

#[test]
fn now_is_used_only_where_it_is_asked_for() {
    let columns = [
        column("a:date", "generate:{kind:'date',min:'now-2d',max:'now-2d'}"),
        column("b:date", "generate:'now'"),
        column("c:date", "constraints:{DEFAULT:'now'}"),
    ];
    let on = |day: i64| {
        let settings = Settings { now: day * 86_400_000, ..Settings::default() };
        try_seed(&table("t", &columns.join(","), "rows:1"), &settings).unwrap().remove(0).remove(0)
    };
    assert_eq!((text(&on(10), "a"), text(&on(10), "b")), ("1970-01-09", "1970-01-11"));
    assert_eq!(on(10).at("c"), on(20_000).at("c"));
}

#[test]
fn a_share_of_nulls_leaves_the_other_rows_alone() {
    let (whole, gapped) = (values("city", "", 1000), values("city", "generate:{nulls:0.25}", 1000));
    assert!((200..300).contains(&gapped.iter().filter(|value| value.is_null()).count()));
    assert!(whole.iter().zip(&gapped).all(|(a, b)| !a.is_null() && (b.is_null() || a == b)));
}

#[test]
fn formats_masks_and_rounding() {
    for (head, generate, pattern) in [
        ("x", "{kind:'mask',mask:'+44 ### UU-L\\\\U'}", r"^\+44 \d{3} [A-Z]{2}-[a-z]U$"),
        ("x", "{kind:'int',min:10000,max:50000,format:'$0,0.00'}", r"^\$\d\d,\d{3}\.00$"),
        ("x", "{kind:'float',min:-0.9,max:-0.1,format:'0.0%'}", r"^-\d\d\.\d%$"),
        ("x:integer", "{kind:'int',min:1,max:99,round:5}", r"^\d?[05]$"),
        ("x:float", "{kind:'float',min:0,max:1,round:0.1}", r"^(0|1|0\.\d)$"),
        ("x", "{kind:'date',min:'1900',max:'1999',format:'DD/MM/YYYY'}", r"^\d\d/\d\d/19\d\d$"),
        ("x", "{kind:'time',min:'13:00',max:'17:30',format:'h:mm a'}", r"^[1-5]:\d\d pm$"),
        ("x", "{kind:'birthDate',format:'YYYY'}", r"^\d{4}$"),
        ("x:float", "{kind:'price',min:1000,max:1999}", r"^1\d{3}(\.\d\d?)?$"),
        ("x", "{kind:'pattern',pattern:'(ab|cd){2}-\\\\d{3}'}", r"^(ab|cd){2}-\d{3}$"),
        ("x", "{kind:'lorem',words:3}", r"^[A-Z][a-z]+ [a-z]+ [a-z]+\.$"),
        (
            "x",
            "{kind:'image',width:50,height:20}",
            r#"^data:image/svg\+xml,%3Csvg%20width=%2250%22[^ "'<#]+$"#,
        ),
        ("x", "'FIRST-name'", r"^[A-ZÉ]\S+$"),
        ("x", "'url'", r"^https://[a-z]+\.example$"),
    ] {
        for value in values(head, &format!("generate:{generate}"), 40) {
            assert!(matches(pattern, &value), "{generate} gave {}", value.to_json());
        }
    }
}

#[test]
fn nearby_stays_within_its_distance() {
    for point in values("x:array", "generate:{kind:'nearby',latitude:60,longitude:10,distance:40}", 200) {
        let [latitude, longitude] = numbers(point.items())[..] else { panic!("not a pair") };
        let kilometres = (latitude - 60.0).hypot((longitude - 10.0) * 0.5) * 111.2;
        assert!(kilometres < 40.5, "{kilometres}");
    }
}

#[test]
fn edge_cases_reach_the_limits_and_stay_valid() {
    let columns = [
        column("name", "constraints:{MIN_LENGTH:2,MAX_LENGTH:40,NOT_NULL:true}"),
        column("score:integer", "constraints:{MIN:-500,MAX:9000}"),
    ];
    let rows = seed(&table("t", &columns.join(","), "rows:500,edge_cases:true")).remove(0);
    let has = |pattern| field(&rows, "name").iter().any(|name| matches(pattern, name));
    for pattern in ["^.{2}$", "^.{40}$", "[\u{590}-\u{6ff}]", "🎉", "<b>", "[\u{4e00}-\u{9fff}]"] {
        assert!(has(pattern), "{pattern}");
    }
    for limit in [Value::Int(-500), Value::Int(9000), Value::Null] {
        assert!(field(&rows, "score").contains(&limit));
    }
    assert_eq!(rows[499].at("id"), &Value::Int(500));
}
