use tablemock::generate::Settings;

use crate::support::*;

/// Columns with exactly this many values.
const DENSE: [(&str, &str, usize); 9] = [
    ("x:boolean", "", 2),
    ("x", "ENUM:['a','b','c']", 3),
    ("age:integer", "MIN:-100,MAX:399", 500),
    ("x", r"PATTERN:'^[A-Z]\\d{2}$'", 2600),
    ("x", "PATTERN:'^(a|[xy]{1,6})$'", 127),
    ("name", "MIN_LENGTH:1,MAX_LENGTH:1", 62),
    ("created_at:date", "MIN:'2024-01-01',MAX:'2024-12-31'", 366),
    ("x:time", "MIN:'09:00',MAX:'09:05'", 301),
    ("x:integer", "MIN:7,MAX:7", 1),
];

fn unique(head: &str, rules: &str) -> String {
    column(head, &format!("constraints:{{UNIQUE:true,{rules}}}"))
}

#[test]
fn every_last_value_is_found_and_one_more_is_refused() {
    for (head, rules, count) in DENSE {
        assert_eq!(rows("t", &unique(head, rules), count).len(), count);
        let problem = refusal(&table("t", &unique(head, rules), &format!("rows:{}", count + 1)));
        assert!(
            problem.starts_with("tables[0].columns[1]: t.")
                && problem.contains(&format!("after {count} rows")),
            "{problem}"
        );
    }
}

#[test]
fn a_default_count_shrinks_to_what_fits() {
    let children = table(
        "b",
        &plain("a_id:integer"),
        &format!("relationships:[{}]", relation("a_id", "a", "per_parent:3")),
    );
    let schema = format!(
        "{children},{}",
        table("a", &[unique("x", "ENUM:['a','b','c']"), unique("y:boolean", "")].join(","), "")
    );
    let tables = try_seed(&schema, &Settings { default_rows: 500, ..Settings::default() }).unwrap();
    assert_eq!((tables[0].len(), tables[1].len()), (6, 2));
}

#[test]
fn a_hundred_thousand_rows_stay_unique() {
    let columns = [unique("email", ""), unique("pin", r"PATTERN:'^\\d{5}$'")];
    assert_eq!(rows("users", &columns.join(","), 100_000).len(), 100_000);
}

#[test]
fn short_lists_are_numbered_rather_than_garbled() {
    let tags = field(&rows("tags", &unique("name", ""), 2000), "name");
    assert!(tags.iter().all(|tag| matches(r"^[a-z]+( \d+)?$", tag)));
}

#[test]
fn a_key_of_plain_columns_is_filled_to_the_brim() {
    let part = |head, rules| column(head, &format!("constraints:{{PRIMARY_KEY:true,{rules}}}"));
    let columns =
        [part("a:boolean", ""), part("b:integer", "MIN:1,MAX:50"), part("c", "ENUM:['x','y','z']")].join(",");
    assert_eq!(seed(&format!("{{table_name:'t',rows:300,columns:[{columns}]}}"))[0].len(), 300);
}

#[test]
fn codes_keep_their_form_when_one_is_taken() {
    let rows = rows("users", &[unique("hex_color", ""), unique("avatar", "")].join(","), 15_000);
    assert!(rows.iter().all(|row| text(row, "hex_color").len() == 7));
    assert!(rows.iter().all(|row| text(row, "avatar").split('#').next().unwrap().ends_with("svg%3E")));
}
