use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tablemock::convert::{Reading, SqlDialect, Target, export};
use tablemock::value::{Object, Value};

use crate::support::*;

fn field() -> impl Strategy<Value = Value> {
    let texts = "|a|7|007|é'\"|2024-02-29|31/01/2024|03/04/2020|9:30|$1,200.50|5 €|Y|a@b.co|A-1|{{x}}|https://example.com/a.png|\
                 507f1f77bcf86cd799439011|9311ce71-8504-4a37-9d10-433b713766f7|2024-01-01T00:00:00+02:00|23:59:60|00:10+02:00";
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::Bool),
        select(vec![0, 1, 2, -3, 1_711_895_400_000, i64::MAX, i64::MIN]).prop_map(Value::Int),
        select(vec![0.1, -2.5, 1e-12, 1e300]).prop_map(Value::Float),
        select(texts.split('|').collect::<Vec<_>>()).prop_map(Value::from),
    ];
    leaf.prop_recursive(2, 6, 3, |inner| {
        prop_oneof![prop::collection::vec(inner.clone(), 0..3).prop_map(Value::Array), row(inner)]
    })
}

fn row(field: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    let name = select(vec!["id", "userId", "parent_id", "price", "created_at", "name", "uuid", "a b", ""]);
    let entries = prop::collection::vec((name.prop_map(Into::into), field), 0..5);
    entries.prop_map(|entries| Object::from_entries(entries).into())
}

fn data_file() -> impl Strategy<Value = String> {
    // Repeating the rows brings in the rules that wait for a large sample.
    let table = || {
        (prop::collection::vec(row(field()), 1..4), select(vec![1, 1, 4, 60]))
            .prop_map(|(rows, times)| vec![rows; times].concat())
    };
    (table(), table()).prop_map(|(users, posts)| {
        Value::object([("users", Value::Array(users)), ("posts", Value::Array(posts))]).to_json()
    })
}

fn jumble(parts: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec(select(parts.split('|').collect::<Vec<_>>()), 0..25)
        .prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_data_file_converts_and_exports(source in data_file()) {
        for reading in [keeping(), Reading::default()] {
            prop_assert_eq!(attempt(&[("db.json", source.as_bytes())], &reading).err(), None);
        }
        for target in [Target::TypeScript, Target::OpenApi, Target::Sql(SqlDialect::Postgres), Target::Csv(Some("posts"))] {
            prop_assert_eq!(export(source.as_bytes(), None, target, &Value::Null, NOW).err(), None);
        }
    }

    #[test]
    fn rows_satisfy_the_schema_that_was_made_without_them(count in 1..130_usize, values in prop::collection::vec(field(), 1..4)) {
        let sample = rows(count, |id| format!("x:{}", values[id % values.len()].to_json()));
        let mut table = without_data("t.json", &sample).table("t").clone();
        table.as_object_mut().unwrap().set("data", json(&sample));
        let schema = Value::object([("tables", Value::Array(vec![table]))]).to_json();
        prop_assert_eq!(tablemock::convert::check(schema.as_bytes(), NOW).err(), None);
    }

    #[test]
    fn any_text_is_converted_or_refused_at_its_own_place(
        csv in jumble("id|a|é|,|,|;|\t|\n|\n|\r|\"| |1|1,5|2.000|€|-|1/2/24|Total|sep=|=|N/A"),
        outline in jumble("a|é|id|[]|[1]|[| n| d| b|=| = 1|\n|\n  |\n\t|//|,"),
        sql in jumble("CREATE TABLE t (a int)|CREATE TABLE é (|a |b |int|text| PRIMARY KEY| NOT NULL| REFERENCES t|,|)|;|;|'|$$|--|/*|\n|\\|INSERT INTO t VALUES (|1|DELIMITER |COPY t FROM stdin;\n"),
    ) {
        for (name, text) in [("t.csv", &csv), ("t.outline", &outline), ("t.sql", &sql), ("t", &csv), ("t", &sql)] {
            for reading in [keeping(), Reading::default()] {
                let message = attempt(&[(name, text.as_bytes())], &reading).err();
                prop_assert!(message.as_ref().is_none_or(|message| !message.starts_with("the result")), "{message:?}");
            }
        }
    }
}
