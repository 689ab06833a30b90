use tablemock::value::Value;

use crate::support::*;

#[test]
fn each_type_is_recognised() {
    let cases = [
        ("count", "3", "4", "integer", ""),
        ("weight", "3", "4.5", "float", ""),
        ("price", "3", "4", "decimal", ""),
        ("done", "true", "null", "boolean", ""),
        ("token", "'9311ce71-8504-4a37-9d10-433b713766f7'", "null", "uuid", ""),
        ("born", "'1990-03-05'", "'2001-12-31'", "date", ""),
        ("born", "'03/05/1990'", "'12/31/2001'", "date", "MM/DD/YYYY"),
        ("born", "'31/12/2019'", "'9/9/2001'", "date", "D/M/YYYY"),
        ("seen", "'2024-03-05T10:00:00Z'", "'2024-03-05'", "date_time", ""),
        ("opens", "'09:00'", "'17:30'", "time", "HH:mm"),
        ("created_at", "1711895400", "1611895400", "timestamp", "unix"),
        ("when", "1711895400000", "1611895400000", "timestamp", "unix_ms"),
        ("barcode", "1711895400000", "1611895400000", "integer", ""),
        ("release", "'1.2.10'", "'2024-03'", "string", ""),
        ("mixed", "1", "'one'", "json", ""),
        ("tags", "['a']", "[]", "array", ""),
        ("place", "{city:'Oslo'}", "{}", "object", ""),
    ];
    for (name, first, second, ty, format) in cases {
        let result = with_data("t.json", format!("[{{id:1,{name}:{first}}},{{id:2,{name}:{second}}}]"));
        let column = result.column(&format!("t.{name}"));
        assert_eq!(
            (column.at("type").as_str(), column.at("format").as_str().unwrap_or("")),
            (Some(ty), format),
            "{first}"
        );
        assert_eq!(result.data("t").items()[0].at(name), &json(first));
    }
}

#[test]
fn nested_values_get_columns_of_their_own() {
    let result =
        with_data("t.json", "[{id:1,home:{geo:{lat:1.5}},pets:[{name:'Rex'},{age:3}],byYear:{'2020':1}}]");
    let geo = "[{entity_name:'geo',type:'object',keys:[{entity_name:'lat',type:'float'}]}]";
    assert_eq!(result.column("t.home").at("keys"), &json(geo));
    let pet = "{type:'object',keys:[{entity_name:'name',type:'string'},{entity_name:'age',type:'integer'}]}";
    assert_eq!(result.column("t.pets").at("items"), &json(pet));
    assert!(result.column("t.byYear").at("keys").is_null());
}

#[test]
fn constraints_wait_for_enough_rows() {
    let sample = |count| {
        let row = |id| {
            format!(
                "role:'{}',email:'u{id}@example.com',ref:'{id:024x}',bio:{}",
                ["user", "admin"][id % 2],
                if id == 3 { "null" } else { "'x'" }
            )
        };
        with_data("t.json", rows(count, row))
    };
    assert!(["t.role", "t.email", "t.ref"].iter().all(|path| sample(19).constraints(path).is_null()));
    assert_eq!(sample(99).constraints("t.role"), &json("{NOT_NULL:true}"));
    assert_eq!(sample(99).constraints("t.email"), &json("{NOT_NULL:true}"));
    let large = sample(100);
    assert_eq!(large.constraints("t.role"), &json("{NOT_NULL:true,ENUM:['admin','user']}"));
    assert_eq!(large.constraints("t.email"), &json("{NOT_NULL:true,UNIQUE:true}"));
    assert_eq!(large.constraints("t.ref"), &json("{NOT_NULL:true,PATTERN:'^[0-9a-fA-F]{24}$'}"));
    assert!(large.constraints("t.bio").is_null());
    let varied = with_data("t.json", rows(100, |id| format!("kind:'k{}'", id % 6)));
    assert!(varied.constraints("t.kind").at("ENUM").is_null());
}

#[test]
fn foreign_keys_need_the_name_and_the_values() {
    let result = with_data(
        "db.json",
        "{people:[{id:1,managerId:null},{id:2,managerId:1}],categories:[{id:'a'}],tags:[{id:1}],
          posts:[{id:1,authorId:'2',main_category_id:'a',tagId:9}],post_tags:[{postId:1,tagId:1}]}",
    );
    assert_eq!(result.links("people"), ["managerId>people.id"]);
    assert_eq!(result.links("posts"), ["authorId>people.id", "main_category_id>categories.id"]);
    assert_eq!(result.data("posts").items()[0].at("authorId"), &Value::Int(2));
    result.says("posts.tagId is not a foreign key: no row of tags has the id 9.");
    assert_eq!(result.constraints("post_tags.tagId"), &json("{PRIMARY_KEY:true}"));
}

#[test]
fn files_are_tables_that_can_point_to_each_other() {
    let files: [(&str, &[u8]); 2] = [
        ("in/Order Lines.csv", b"sku,customer_id\na,7\n"),
        ("customers.jsonl", b"{\"customer_id\":7}\n{\"customer_id\":8}\n"),
    ];
    let result = attempt(&files, &keeping()).unwrap();
    assert_eq!(result.links("Order_Lines"), ["customer_id>customers.customer_id"]);
    result.says("Order_Lines has no key, so it was given the column id.");
}

#[test]
fn untidy_ids_are_mended_and_named() {
    let result = with_data(
        "db.json",
        "{a:[{id:1},{id:'2'}],b:[{id:1},{id:'x'}],c:[{id:1},{id:2},{id:2}],d:[],e:[{id:{},'':1}],me:{n:1},n:3}",
    );
    assert_eq!(result.data("a"), &json("[{id:1},{id:2}]"));
    assert_eq!(result.data("b"), &json("[{id:'1'},{id:'x'}]"));
    assert_eq!(result.data("c"), &json("[{id:1},{id:2},{id:3}]"));
    assert_eq!(result.generated("e"), [json("{id_2:1,id:{},unnamed:1}")]);
    for note in [
        "c[2] repeats the id 2",
        "me is a single resource",
        "n is not a list of objects",
        "The key is text in b,",
    ] {
        result.says(note);
    }
}

#[test]
fn a_mongodb_export_has_plain_ids_and_dates() {
    let result =
        with_data("t.json", "[{_id:{$oid:'507f1f77bcf86cd799439011'},at:{$date:'2024-03-05T10:00:00Z'}}]");
    assert_eq!((result.constraints("t._id"), result.ty("t.at")), (&json("{PRIMARY_KEY:true}"), "date_time"));
}

#[test]
fn a_date_with_two_readings_stays_text() {
    let result = with_data("t.json", "[{id:1,due:'03/04/2020'}]");
    assert_eq!(result.ty("t.due"), "string");
    result.says("\"03/04/2020\" could be 4 March 2020 or 3 April 2020. Pass --dates");
}

#[test]
fn a_guess_of_the_wrong_kind_gives_way_to_the_sample() {
    let result = without_data(
        "db.json",
        format!(
            "{{shops:{},orders:[]}}",
            rows(3, |id| format!("name:'Shop',deliveryEstimate:'{}m'", id * 5))
        ),
    );
    assert_eq!(
        result.column("shops.deliveryEstimate").at("generate"),
        &json("{kind:'oneOf',values:['5m','10m','15m']}")
    );
    assert!(result.column("shops.name").at("generate").is_null() && result.generated("orders").is_empty());
    result.says("orders has no rows to show its columns");
}

#[test]
fn new_rows_resemble_the_sample() {
    let row = |id: usize| {
        format!(
            "level:{},ratio:{}.25,state:'{}',day:'2011-02-{:02}',code:'INV-{:04}',cost:'${},100.50',contact:'u{id}@mail.test',\
             oid:'{id:024x}',gone:{},xs:[1,2],remark:'{}'",
            5000 + id,
            id % 50,
            if id.is_multiple_of(10) { "shut" } else { "open" },
            id % 28 + 1,
            id * 7,
            id % 50 + 1,
            if id.is_multiple_of(2) { "null" } else { "true" },
            format!("word {id} ").repeat(60),
        )
    };
    let result = without_data("t.json", rows(200, row));
    assert!(result.data("t").is_null());
    let made = result.generated("t");
    let count = |test: &dyn Fn(&Value) -> bool| made.iter().filter(|row| test(row)).count();
    let text = |row: &Value, name: &str| row.at(name).to_text();
    assert_eq!(count(&|row| (5001..=5200).contains(&row.at("level").as_i64().unwrap())), 200);
    assert_eq!(count(&|row| (0.25..=49.25).contains(&row.at("ratio").as_f64().unwrap())), 200);
    assert_eq!(
        count(&|row| text(row, "day").starts_with("2011-02-") && text(row, "code").starts_with("INV-")),
        200
    );
    assert_eq!(
        count(&|row| text(row, "cost").starts_with('$') && text(row, "contact").contains("example")),
        200
    );
    assert_eq!(count(&|row| text(row, "oid").len() == 24 && row.at("xs").items().len() == 2), 200);
    assert_eq!(count(&|row| text(row, "remark").split(' ').count() > 30), 200);
    assert!((160..200).contains(&count(&|row| text(row, "state") == "open")));
    assert!((70..130).contains(&count(&|row| row.at("gone").is_null())));
}
