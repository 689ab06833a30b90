use tablemock::value::Value;

use crate::support::*;

fn children(rows: &Rows, key: &str, parent: usize) -> usize {
    rows.iter().filter(|row| row.at(key) == &Value::from(parent)).count()
}

fn child_of(name: &str, parent: &str, rules: &str, link: &str, rest: &str) -> String {
    let key = column("ref_id:integer", &format!("constraints:{{{rules}}}"));
    table(name, &key, &format!("relationships:[{}],{rest}", relation("ref_id", parent, link)))
}

#[test]
fn objects_and_arrays_nest() {
    let member = format!("{{type:'object',keys:[{}]}}", plain("email first_name age:integer"));
    for family in
        values("members:array", &format!("items:{member},generate:{{kind:'array',length:[2,4]}}"), 50)
    {
        assert!((2..=4).contains(&family.items().len()));
        assert_eq!(distinct(family.items()), family.items().len());
        for member in family.items() {
            assert!(matches("@", member.at("email")) && member.at("age").as_i64().is_some());
        }
    }
}

#[test]
fn a_tree_in_a_column_has_its_shape() {
    fn assert_level(nodes: &[Value], depth: usize) {
        assert!((2..=4).contains(&nodes.len()));
        for node in nodes {
            assert!(node.at("title").as_str().or(node.at("label").as_str()).is_some());
            assert_eq!(node.at("expandable"), &Value::Bool(depth < 3));
            if depth < 3 {
                assert_level(node.at("children").items(), depth + 1);
            } else {
                assert_eq!(node.at("children"), &json("[]"));
            }
        }
    }
    let tree = "generate:{kind:'tree',maxDepth:3,minChildren:2,maxChildren:4,expanded:true}";
    let node = format!("items:{{type:'object',keys:[{}]}}", plain("title expandable:boolean children:array"));
    let (free, declared) = (values("menu:json", tree, 5), values("menu:array", &format!("{tree},{node}"), 5));
    free.iter().chain(&declared).for_each(|roots| assert_level(roots.items(), 1));
    assert_eq!(free[0].items()[0].at("expanded"), &Value::Bool(true));
}

#[test]
fn a_tree_as_a_table_sets_its_own_row_count() {
    let key =
        column("parent_id:integer", "generate:{kind:'tree',roots:2,maxDepth:3,minChildren:3,maxChildren:3}");
    let columns = format!("{},{key}", plain("depth:integer expandable:boolean expanded:boolean"));
    let nodes =
        seed(&table("nodes", &columns, &format!("relationships:[{}]", relation("parent_id", "nodes", ""))))
            .remove(0);
    assert_eq!(nodes.len(), 2 * (1 + 3 + 9));
    for (at, node) in nodes.iter().enumerate() {
        let depth = node.at("depth").as_i64().unwrap();
        assert_eq!(node.at("parent_id").is_null(), depth == 0);
        assert_eq!(children(&nodes, "parent_id", at + 1), if depth < 2 { 3 } else { 0 });
        assert_eq!(node.values()[2..4], [Value::Bool(depth < 2), Value::Bool(false)]);
    }
}

#[test]
fn a_self_reference_has_no_loops() {
    let staff = seed(&child_of("staff", "staff", "", "", "rows:200")).remove(0);
    assert!(staff.iter().all(|row| row.at("ref_id").as_i64() < row.at("id").as_i64()));
    assert!(staff[0].at("ref_id").is_null() && !staff[1].at("ref_id").is_null());
    for rules in ["NOT_NULL:true", "UNIQUE:true", "NOT_NULL:true,UNIQUE:true"] {
        assert_eq!(seed(&child_of("staff", "staff", rules, "", "rows:50"))[0].len(), 50);
    }
}

#[test]
fn per_parent_sets_the_counts() {
    let parents = table("a", &plain("x"), "rows:30");
    for (rest, total) in [("", 60..=150), ("rows:140", 140..=140)] {
        let rows = seed(&format!("{},{parents}", child_of("b", "a", "", "per_parent:[2,5]", rest))).remove(0);
        assert!(
            total.contains(&rows.len())
                && (1..=30).all(|parent| (2..=5).contains(&children(&rows, "ref_id", parent)))
        );
    }
    assert!(
        refusal(&format!("{},{parents}", child_of("b", "a", "", "per_parent:[2,5]", "rows:10")))
            .contains("per_parent")
    );
}

#[test]
fn tables_may_refer_to_each_other() {
    let tables = seed(
        &[
            child_of("a", "b", "NOT_NULL:true", "", ""),
            child_of("b", "a", "NOT_NULL:true", "per_parent:2", ""),
        ]
        .join(","),
    );
    assert_eq!((tables[0].len(), tables[1].len()), (10, 20));
}

#[test]
fn one_to_one_takes_as_many_rows_as_there_are_parents() {
    let with = |rules, rest| {
        format!("{},{}", child_of("b", "a", rules, "", rest), table("a", &plain("x"), "rows:4"))
    };
    assert_eq!(seed(&with("UNIQUE:true,NOT_NULL:true", ""))[0].len(), 4);
    assert_eq!(field(&seed(&with("UNIQUE:true", "rows:6"))[0], "ref_id")[4..], [Value::Null, Value::Null]);
    assert!(refusal(&with("UNIQUE:true,NOT_NULL:true", "rows:5")).contains("b.ref_id must be unique"));
}

#[test]
fn a_parent_with_no_rows() {
    let with = |rules, rest| {
        format!("{},{}", child_of("b", "a", rules, "", rest), table("a", &plain("x"), "rows:0"))
    };
    assert_eq!(field(&seed(&with("", "rows:1"))[0], "ref_id"), [Value::Null]);
    assert_eq!(seed(&with("NOT_NULL:true", ""))[0].len(), 0);
    assert!(refusal(&with("NOT_NULL:true", "rows:1")).contains("b.ref_id needs a row of \"a\""));
}

#[test]
fn a_join_table_has_distinct_pairs_up_to_all_of_them() {
    let sides = [table("a", &plain("x"), "rows:30"), table("b", &plain("x"), "rows:20")].join(",");
    let links =
        |link| format!("relationships:[{},{}]", relation("a_id", "a", link), relation("b_id", "b", ""));
    let keys =
        ["a_id:integer", "b_id:integer"].map(|head| column(head, "constraints:{PRIMARY_KEY:true}")).join(",");
    let keyed = |link, rest| format!("{{table_name:'ab',columns:[{keys}],{},{rest}}},{sides}", links(link));
    assert_eq!(seed(&keyed("", "rows:600"))[0].len(), 600);
    assert_eq!(seed(&keyed("per_parent:[20,99]", ""))[0].len(), 600);
    assert!(refusal(&keyed("", "rows:601")).contains("ab.a_id with b_id must be unique"));
    let rows = seed(&format!(
        "{},{sides}",
        table("ab", &plain("a_id:integer b_id:integer"), &format!("rows:600,{}", links("")))
    ));
    let pairs: Vec<Value> = rows[0].iter().map(|row| row.values()[1..].iter().cloned().collect()).collect();
    assert_eq!(distinct(&pairs), 600);
}

#[test]
fn nobody_follows_themselves() {
    let links =
        [relation("follower_id", "users", ""), relation("followed_id", "users", "per_parent:2")].join(",");
    let follows = table(
        "follows",
        &plain("follower_id:integer followed_id:integer"),
        &format!("relationships:[{links}]"),
    );
    let tables = seed(&format!("{follows},{}", table("users", &plain("name"), "rows:20")));
    assert!(tables[0].iter().all(|row| row.at("follower_id") != row.at("followed_id")));
}
