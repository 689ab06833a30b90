use std::collections::HashMap;

use tablemock::generate::Settings;
use tablemock::value::Object;
use tablemock::value::text::base_letter;

use crate::support::*;

fn handle(text: &str) -> String {
    text.chars().map(base_letter).filter(char::is_ascii_alphanumeric).collect()
}

fn assert_one_person(row: &Object) {
    let (first, last) = (handle(text(row, "first_name")), handle(text(row, "last_name")));
    assert!(text(row, "email").starts_with(&format!("{first}.{last}")), "{row:?}");
}

#[test]
fn a_person_agrees_in_any_column_order() {
    let heads = "email domain username name company last_name first_name";
    let reversed = heads.split(' ').rev().collect::<Vec<_>>().join(" ");
    let people = rows("users", &plain(heads), 100);
    assert_eq!(people, rows("users", &plain(&reversed), 100));
    for row in &people {
        assert_one_person(row);
        assert_eq!(text(row, "name"), format!("{} {}", text(row, "first_name"), text(row, "last_name")));
        assert_eq!(text(row, "domain"), format!("{}.example", handle(text(row, "company"))));
        assert!(text(row, "email").ends_with(&format!("@{}", text(row, "domain"))));
        assert_eq!(text(row, "username")[..1], handle(text(row, "first_name"))[..1]);
    }
}

#[test]
fn an_email_follows_names_that_were_limited_or_chosen() {
    let columns = [
        column("email", "constraints:{UNIQUE:true}"),
        column("first_name", "constraints:{MAX_LENGTH:4}"),
        column("last_name", "generate:{kind:'oneOf',values:['Baggins','Took']}"),
    ];
    rows("users", &columns.join(","), 3000).iter().for_each(assert_one_person);
}

#[test]
fn a_place_agrees_whichever_column_is_limited() {
    let known = rows("places", &plain("city country country_code"), 2000);
    let countries: HashMap<_, _> = known
        .iter()
        .map(|row| (text(row, "city"), (text(row, "country"), text(row, "country_code"))))
        .collect();
    assert_eq!(countries["Osaka"], ("Japan", "JP"));
    for rules in [
        ["UNIQUE:true", "", ""],
        ["MAX_LENGTH:5", "", ""],
        ["", "ENUM:['France','Peru']", ""],
        ["", "", "UNIQUE:true"],
    ] {
        let heads = ["city", "country", "country_code"].iter().zip(rules);
        let columns: Vec<String> =
            heads.map(|(head, rule)| column(head, &format!("constraints:{{{rule}}}"))).collect();
        for row in rows("places", &columns.join(","), 15) {
            assert_eq!(countries[text(&row, "city")], (text(&row, "country"), text(&row, "country_code")));
        }
    }
}

#[test]
fn a_second_party_is_someone_else() {
    let people = rows("users", &plain("name manager_name manager_email"), 50);
    assert!(people.iter().all(|row| row.at("name") != row.at("manager_name")));
    let first = |row| handle(text(row, "manager_name").split(' ').next().unwrap());
    assert!(people.iter().all(|row| text(row, "manager_email").starts_with(&first(row))));
}

#[test]
fn dates_are_in_order_and_children_follow_parents() {
    let users = table("users", &plain("created_at:date_time"), "rows:30");
    let heads = plain(
        "updated_at:date_time delivered_at:date_time shipped_at:date_time created_at:date_time user_id:integer",
    );
    let tables = seed(&format!(
        "{},{users}",
        table("orders", &heads, &format!("rows:300,relationships:[{}]", relation("user_id", "users", "")))
    ));
    for order in &tables[0] {
        let user = &tables[1][order.at("user_id").as_i64().unwrap() as usize - 1];
        let steps = ["created_at", "shipped_at", "delivered_at", "updated_at"].map(|name| text(order, name));
        assert!(steps.is_sorted() && text(user, "created_at") <= steps[0], "{order:?}");
    }
}

#[test]
fn dates_stay_in_order_beside_a_column_with_its_own_range() {
    for [start, end] in
        [["MIN:'2030-01-01'", ""], ["", "MAX:'2001-01-01'"], ["MIN:'2020-01-01',MAX:'2020-03-01'"; 2]]
    {
        let columns = [
            column("end_date:date", &format!("constraints:{{{end}}}")),
            column("start_date:date", &format!("constraints:{{{start}}}")),
        ];
        for row in rows("projects", &columns.join(","), 200) {
            assert!(text(&row, "start_date") <= text(&row, "end_date"), "{row:?}");
        }
    }
}

#[test]
fn age_agrees_with_the_birth_date() {
    for [age, born] in [["", ""], ["MIN:3,MAX:9", ""], ["", "MAX:'1950-06-01'"]] {
        let columns = [
            column("age:integer", &format!("constraints:{{{age}}}")),
            column("dob:date", &format!("constraints:{{{born}}}")),
        ];
        for row in rows("patients", &columns.join(","), 200) {
            let year: i64 = text(&row, "dob")[..4].parse().unwrap();
            let had_birthday = i64::from(text(&row, "dob").ends_with("01-01"));
            assert_eq!(row.at("age").as_i64(), Some(2025 - year + had_birthday));
        }
    }
}

#[test]
fn templates_read_the_row_and_its_parent_in_any_order() {
    let template = |name: &str, template: &str| {
        column(name, &format!("generate:{{kind:'template',template:'{template}'}}"))
    };
    let columns = [
        template("label", "{{index}}: {{code | lower}} for {{owner.name | upper}}"),
        template("code", "X-{{row.id}}-{{title | slug}}"),
        column("title", "generate:{kind:'constant',value:'Crème Brûlée, Twice!'}"),
        plain("owner_id:integer"),
    ];
    let pets = table(
        "things",
        &columns.join(","),
        &format!("rows:2,relationships:[{}]", relation("owner_id", "users", "")),
    );
    let tables = seed(&format!("{pets},{}", table("users", &plain("name"), "data:[{id:4,name:'Zoë'}]")));
    assert_eq!(text(&tables[0][1], "label"), "1: x-2-creme-brulee-twice for ZOË");
}

#[test]
fn own_words_keep_a_row_coherent() {
    let words = "{firstNames:['Frodo','Sam'],last_name:{add:['Gamgee']},cities:['Bree','Minas Tirith'],country:['Eriador','Gondor'],weapon:['Sting']}";
    let settings = Settings { words: json(words), ..Settings::default() };
    let columns = format!(
        "{},{}",
        plain("email first_name last_name country city weapon"),
        column("spare", "generate:'weapon'")
    );
    let people = try_seed(&table("users", &columns, "rows:1500"), &settings).unwrap().remove(0);
    for row in &people {
        assert_one_person(row);
        assert!(["Frodo", "Sam"].contains(&text(row, "first_name")));
        assert!(
            [("Bree", "Eriador"), ("Minas Tirith", "Gondor")]
                .contains(&(text(row, "city"), text(row, "country")))
        );
        assert_eq!((text(row, "weapon"), text(row, "spare")), ("Sting", "Sting"));
    }
    let surnames = field(&people, "last_name");
    assert!(surnames.contains(&"Gamgee".into()) && distinct(&surnames) > 100);
}

#[test]
fn two_columns_of_one_kind_differ() {
    let address = |name| column(name, &format!("keys:[{}]", plain("street city")));
    let columns = [
        column("author", "generate:'fullName'"),
        column("illustrator", "generate:'fullName'"),
        address("home:object"),
        address("office:object"),
    ];
    for row in rows("books", &columns.join(","), 20) {
        assert!(row.at("author") != row.at("illustrator") && row.at("home") != row.at("office"));
    }
}
