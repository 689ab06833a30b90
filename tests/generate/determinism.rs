use tablemock::generate::Settings;
use tablemock::value::Value;

use crate::support::*;

const HEADS: &str = "first_name last_name name email username phone city country address company age:integer \
    dob:date price:float status created_at:date_time updated_at:timestamp token:uuid tags:array extra:json bio";

#[test]
fn the_output_is_pinned() {
    let link = |column, parent| format!("rows:3,relationships:[{}]", relation(column, parent, ""));
    let generated = [
        column("a:float", "generate:{kind:'normal',mean:50,standardDeviation:5}"),
        column("b:integer", "generate:{kind:'poisson',mean:4}"),
        column("c:float", "generate:{kind:'walk',start:10}"),
        column("d:float", "generate:{kind:'series',function:'sin',standardDeviation:0.1}"),
        column("e", "constraints:{PATTERN:'^[A-F]{2}\\\\d+$'}"),
    ];
    let tables = [
        table("users", &plain(HEADS), "rows:3"),
        table(
            "products",
            &plain("name description price:decimal sku image seller_id:integer"),
            &link("seller_id", "users"),
        ),
        table(
            "posts",
            &plain("title slug body published_at:date author_id:integer"),
            &link("author_id", "users"),
        ),
        table("readings", &generated.join(","), "rows:3"),
    ];
    let lines: Vec<String> =
        seed(&tables.join(",")).concat().into_iter().map(|row| Value::from(row).to_json()).collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn another_seed_gives_other_rows() {
    let users = table("users", &plain(HEADS), "");
    let with = |seed: &str| try_seed(&users, &Settings { seed: seed.into(), ..Settings::default() }).unwrap();
    assert_eq!(with("1"), with("1"));
    assert!(with("1")[0].iter().zip(&with("2")[0]).all(|(a, b)| a.at("email") != b.at("email")));
}

#[test]
fn more_rows_leave_the_first_ones_alone() {
    let columns =
        format!("{},{}", plain(HEADS), column("code:integer", "constraints:{UNIQUE:true,MIN:1,MAX:300}"));
    assert_eq!(rows("users", &columns, 40), rows("users", &columns, 300)[..40]);
}

#[test]
fn each_column_is_the_same_alone_as_among_others() {
    for (name, heads) in
        [("users", HEADS), ("products", "name category price:float description sku stock:integer")]
    {
        let all = rows(name, &plain(heads), 20);
        for head in heads.split_whitespace() {
            let column = head.split(':').next().unwrap();
            assert_eq!(field(&rows(name, &plain(head), 20), column), field(&all, column), "{head}");
        }
    }
}
