use tablemock::generate::{Settings, Start, fill};
use tablemock::schema::{Source, SourceOptions};
use tablemock::value::Value;

use crate::support::*;

fn start(rows: &str, grow: bool) -> Start {
    Start { rows: json(rows).items().iter().filter_map(|row| row.as_object().cloned()).collect(), grow }
}

#[test]
fn fixed_rows_come_first_and_their_values_are_avoided() {
    let slot = column("slot:integer", "constraints:{UNIQUE:true,MIN:1,MAX:5}");
    let rows = seed(&table("t", &slot, "rows:5,data:[{id:40,slot:3},{slot:1,id:7}]")).remove(0);
    assert_eq!(numbers(&field(&rows, "id")), [40.0, 7.0, 41.0, 42.0, 43.0]);
    assert_eq!(numbers(&field(&rows, "slot"))[..2], [3.0, 1.0]);
}

#[test]
fn keys_start_at_their_minimum() {
    let key = column("id:number", "constraints:{PRIMARY_KEY:true,AUTO_INCREMENT:true,MIN:1000}");
    let rows = seed(&format!("{{table_name:'t',rows:2,columns:[{key}]}}")).remove(0);
    assert_eq!(field(&rows, "id"), [Value::Int(1000), Value::Int(1001)]);
}

#[test]
fn stored_rows_gain_only_what_they_lack() {
    let columns = [
        plain("name note"),
        column("email", "constraints:{NOT_NULL:true,UNIQUE:true}"),
        column("team_id:integer", "constraints:{NOT_NULL:true}"),
    ];
    let users =
        table("users", &columns.join(","), &format!("relationships:[{}]", relation("team_id", "teams", "")));
    let posts = table(
        "posts",
        &plain("user_id:integer"),
        &format!("relationships:[{}]", relation("user_id", "users", "")),
    );
    let schema = read(&format!("{users},{posts},{}", table("teams", &plain("name"), ""))).schema;
    let stored = start("[{id:9,name:'Ada Byron',note:null},{name:'Ada Byron',note:'kept'}]", false);
    let tables =
        fill(&schema, &Settings::default(), vec![stored, start("[]", true), start("[]", true)]).unwrap();
    audit(&schema, &tables);
    assert_eq!(tables.iter().map(Vec::len).collect::<Vec<_>>(), [2, 10, 10]);
    assert_eq!(field(&tables[0], "id"), [Value::Int(9), Value::Int(10)]);
    assert_eq!(field(&tables[0], "note"), [Value::Null, "kept".into()]);
    assert!(tables[0].iter().all(|row| text(row, "email").starts_with("ada.byron")));
}

#[test]
fn repeated_keys_and_dangling_references_pass_through() {
    let link = format!("rows:4,relationships:[{}]", relation("boss_id", "t", ""));
    let schema = read(&table("t", &plain("boss_id:integer"), &link)).schema;
    let given = start("[{id:1,boss_id:99},{id:1,boss_id:1}]", true);
    let rows = fill(&schema, &Settings::default(), vec![given]).unwrap().remove(0);
    assert_eq!(numbers(&field(&rows, "id")), [1.0, 1.0, 2.0, 3.0]);
    assert_eq!(rows[0].at("boss_id"), &Value::Int(99));
}

#[test]
fn a_data_file_is_untouched() {
    let Source { schema, rows, .. } =
        Source::read(json("{posts:[{id:1,a:2},{b:3,id:2}]}"), &SourceOptions::default());
    let starts = rows.iter().map(|rows| Start { rows: rows.clone(), grow: true }).collect();
    assert_eq!(fill(&schema, &Settings::default(), starts).unwrap(), rows);
}

#[test]
fn a_unique_sequence_steps_over_fixed_rows() {
    let rank = column("rank:integer", "generate:'sequence',constraints:{UNIQUE:true}");
    let rows = seed(&table("t", &rank, "rows:4,data:[{id:1,rank:3}]")).remove(0);
    assert_eq!(numbers(&field(&rows, "rank")), [3.0, 2.0, 4.0, 5.0]);
}
