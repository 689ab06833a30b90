use tablemock::generate::{Settings, generator_names};

use crate::support::*;

#[test]
fn names_and_types_choose_the_generator() {
    for (name, head, pattern) in [
        ("users", "name", r"^\S+ \S+$"),
        ("Users", "EmailAddress", r"^[a-z]+\.[a-z]+@[a-z]+\.example$"),
        ("users", "age:integer", r"^[1-7]\d$"),
        ("users", "avatar-url", "^data:image/svg"),
        ("users", "mobile:number", r"^\d{10}$"),
        ("users", "address:object", r#""city":"#),
        ("users", "roles:array", r#"^\["(admin|editor|member|viewer|guest)""#),
        ("users", "signup_date", r"^202\d-\d\d-\d\d$"),
        ("products", "price:decimal", r"^\d{1,3}(\.(99|95|5))?$"),
        ("products", "rating:integer", "^[1-5]$"),
        ("order_items", "quantity:integer", "^[1-6]$"),
        ("orders", "status", "^(pending|processing|shipped|delivered|cancelled)$"),
        ("blogPosts", "status", "^(draft|published|archived)$"),
        ("posts", "slug", "^[a-z]+(-[a-z]+)+$"),
        ("logs", "created_at:integer", r"^17\d{8}$"),
        ("shops", "latitude:float", r"^-?\d\d?\.\d+$"),
    ] {
        for row in rows(name, &plain(head), 30) {
            assert!(matches(pattern, &row.values()[1]), "{name}.{head} is {}", row.values()[1].to_json());
        }
    }
}

#[test]
fn the_table_or_a_prefix_says_whose_name_it_is() {
    let products = field(&rows("products", &plain("name"), 33), "name");
    assert!(products.iter().any(|name| matches("Headphones$", name)));
    assert_eq!(distinct(&products), 33);
    assert!(values("product_name", "", 33).iter().any(|name| matches("Headphones$", name)));
}

#[test]
fn short_limits_pick_whole_short_values() {
    let names = values("first_name", "", 5000);
    let short = rows("employees", &column("name", "constraints:{MAX_LENGTH:5}"), 200);
    assert!(field(&short, "name").iter().all(|name| names.contains(name) || matches(r"^\S+ \S+$", name)));
    assert!(
        values("email", "constraints:{MAX_LENGTH:20}", 100)
            .iter()
            .all(|email| matches(r"@example\.com$", email))
    );
    assert!(
        values("description", "constraints:{MAX_LENGTH:30}", 100).iter().all(|text| matches(r"\.$", text))
    );
    assert!(
        values("bio", "constraints:{MIN_LENGTH:300,MAX_LENGTH:320}", 50)
            .iter()
            .all(|text| matches(" in ", text))
    );
}

#[test]
fn limits_of_about_the_usual_size_are_the_range() {
    let ratings = numbers(&values("rating:integer", "constraints:{MIN:1,MAX:10}", 200));
    assert!(ratings.contains(&1.0) && ratings.contains(&10.0));
    assert!(
        numbers(&values("price:float", "constraints:{MIN:0,MAX:1e9}", 200))
            .iter()
            .all(|price| *price <= 750.0)
    );
}

#[test]
fn a_shop_adds_up() {
    let links = [relation("product_id", "products", ""), relation("order_id", "orders", "")].join(",");
    let heads = plain(
        "total:float unit_price:float quantity:integer product_name product_id:integer order_id:integer",
    );
    let tables = [
        table("order_items", &heads, &format!("relationships:[{links}]")),
        table(
            "products",
            &plain("name price:float category category_id:integer"),
            &format!("relationships:[{}]", relation("category_id", "categories", "")),
        ),
        table(
            "orders",
            &plain("total:float subtotal:float tax:float discount:float status shipped_at:date"),
            "rows:100",
        ),
        table("categories", &plain("name"), ""),
    ];
    let [items, products, orders, categories] = &seed(&tables.join(","))[..] else { panic!() };
    let position = |row: &tablemock::value::Object, key| row.at(key).as_i64().unwrap() as usize - 1;
    for item in items {
        let product = &products[position(item, "product_id")];
        assert_eq!(
            (item.at("unit_price"), item.at("product_name")),
            (product.at("price"), product.at("name"))
        );
        let [total, price, quantity] = numbers(&item.values()[1..4])[..] else { panic!() };
        assert!((total - price * quantity).abs() < 0.005);
    }
    assert!(
        products
            .iter()
            .all(|product| categories[position(product, "category_id")].at("name") == product.at("category"))
    );
    for order in orders {
        let [total, subtotal, tax, discount] = numbers(&order.values()[1..5])[..] else { panic!() };
        assert!((subtotal + tax - discount - total).abs() < 0.005);
        assert_eq!(
            order.at("shipped_at").is_null(),
            !["shipped", "delivered"].contains(&text(order, "status"))
        );
    }
}

/// Every name in the list files, so that a slip in one of them cannot hide behind a rare column name.
#[test]
fn every_built_in_list_compiles_in_every_type() {
    let mut columns = std::collections::BTreeMap::<String, Vec<String>>::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/generate/words")).unwrap() {
        let file = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let lists = file.split("@topic").next().unwrap().lines().filter_map(|line| line.split_once(" ="));
        for name in
            lists.flat_map(|(head, _)| head.split(';')).filter_map(|names| names.split_whitespace().next())
        {
            let (topic, name) = name.trim_start_matches('_').split_once('.').unwrap_or(("thing", name));
            columns.entry(topic.into()).or_default().push(name.into());
        }
    }
    for (topic, mut names) in columns {
        names.sort();
        names.dedup();
        for ty in ["string", "float", "date_time", "json"] {
            let heads: Vec<String> = names.iter().map(|name| column(&format!("{name}:{ty}"), "")).collect();
            for value in rows(&topic, &heads.join(","), 3)
                .iter()
                .flat_map(|row| row.values())
                .filter_map(|value| value.as_str())
            {
                assert!(!value.is_empty() && !value.contains(['{', '[', ']', '^']), "{topic}: {value}");
            }
        }
    }
}

#[test]
fn own_words_can_replace_a_list_that_is_not_text() {
    assert!(generator_names().contains(&"price"));
    let settings = Settings { words: json("{price:[5],'order.status':['lost']}"), ..Settings::default() };
    let rows = try_seed(&table("orders", &plain("price:float status"), ""), &settings).unwrap().remove(0);
    assert_eq!(rows[9].values()[1..], *json("[5,'lost']").items());
}

#[test]
fn own_words_outrank_a_topics_list() {
    let settings = Settings { words: json("{status:['lost'],name:['Ada Byron']}"), ..Settings::default() };
    let rows = try_seed(&table("customers", &plain("status name email"), ""), &settings).unwrap().remove(0);
    assert_eq!(rows[9].values()[1..3], *json("['lost','Ada Byron']").items());
    assert!(text(&rows[9], "email").starts_with("ada.byron@"));
}
