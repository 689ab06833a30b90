use tablemock::generate::{Settings, check};

use crate::support::*;

#[test]
fn each_mistake_is_named_with_its_place_and_fix() {
    let mistakes = [
        ("x", "generate:'emial'"),
        ("x", "generate:{kind:'oneOf',value:['a']}"),
        ("x", "generate:{kind:'oneOf',values:['a'],weights:[1,2]}"),
        ("x", "generate:{kind:'oneOf',values:['long']},constraints:{MAX_LENGTH:2}"),
        ("x", "generate:{values:['a']}"),
        ("x:integer", "generate:'email'"),
        ("x:boolean", "generate:{kind:'normal'}"),
        ("x:integer", "generate:{kind:'int',min:5,max:1}"),
        ("x:integer", "generate:{kind:'int',min:1,max:4,round:5}"),
        ("x:float", "generate:{kind:'normal',mean:'50'}"),
        ("x:float", "generate:{kind:'series',function:'linaer'}"),
        ("x:float", "generate:{kind:'series',function:'linear',amplitude:2}"),
        ("x:float", "generate:{kind:'series',start:5,end:1}"),
        ("x:float", "generate:{kind:'series',function:'log',start:0}"),
        ("x:date", "generate:{kind:'date',min:'soon'}"),
        ("x:date", "generate:{kind:'sequence',step:'1 fortnight'}"),
        ("x", "generate:{nulls:0.5},constraints:{NOT_NULL:true}"),
        ("x", "generate:{kind:'template',template:'{{fristName | uper}}'}"),
        ("x", "generate:{kind:'template',template:'{{row.idd}}'}"),
        ("x", "generate:'email',constraints:{MAX_LENGTH:5}"),
        ("x", "generate:'tree'"),
        ("x", "constraints:{PATTERN:'^a{5}$',MAX_LENGTH:2}"),
        ("x", "constraints:{MIN_LENGTH:4000000000}"),
        ("x:json", "generate:{kind:'tree',maxDepth:20,minChildren:5}"),
        ("x:array", "generate:{kind:'array',length:1000,of:{kind:'array',length:1000}}"),
    ];
    let report =
        mistakes.map(|(head, rest)| format!("{rest}\n{}\n", refusal(&table("t", &column(head, rest), ""))));
    insta::assert_snapshot!(report.join("\n"));
}

#[test]
fn templates_that_need_each_other_are_refused() {
    let reads =
        |name, other| column(name, &format!("generate:{{kind:'template',template:'{{{{{other}}}}}'}}"));
    let problem = refusal(&table("t", &[reads("c", "a"), reads("a", "b"), reads("b", "a")].join(","), ""));
    assert!(problem.contains("needs its own value") && !problem.contains("\"c\""), "{problem}");
}

#[test]
fn text_that_doubles_in_every_column_is_stopped() {
    let doubles = |at: usize| {
        column(
            &format!("c{at}"),
            &format!("generate:{{kind:'template',template:'{{{{c{0}}}}}{{{{c{0}}}}}'}}", at - 1),
        )
    };
    let columns: Vec<String> = (1..40).map(doubles).collect();
    assert!(
        refusal(&table("t", &format!("{},{}", plain("c0"), columns.join(",")), "rows:1")).contains("4 MB")
    );
}

#[test]
fn too_much_data_is_refused_before_any_is_made() {
    let large = |name| table(name, &plain("x"), "rows:1500000");
    assert!(refusal(&format!("{},{}", large("a"), large("b"))).starts_with("tables[1]"));
    let nested = column("x:array", "constraints:{MIN_LENGTH:10000}");
    assert!(refusal(&table("t", &nested, "rows:100000")).contains("past the limit"));
    let children = table(
        "b",
        &plain("a_id:integer"),
        &format!("relationships:[{}]", relation("a_id", "a", "per_parent:2000000")),
    );
    assert!(
        refusal(&format!("{},{children}", table("a", &plain("x"), "rows:5000"))).contains("past the limit")
    );
}

#[test]
fn check_copes_with_a_broken_schema_and_bad_words() {
    let source = read(
        "{table_name:'t',columns:[{entity_name:'a',type:'strng',generate:'emial'},{type:'string'},{entity_name:'b',type:'integer',generate:7}],relationships:[{foreign_key_column:'b',associated_table:'t',associated_column:'a'}]},{}",
    );
    let problems = check(&source.schema, &Settings { words: json("{city:[]}"), ..Settings::default() });
    let places: Vec<&str> = problems.iter().map(|problem| problem.place.as_str()).collect();
    assert_eq!(places, ["words.city", "tables[0].columns[0].generate"]);
}
