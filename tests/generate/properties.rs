//! Random schemas: each is seeded validly, or refused for a reason that names its place.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use tablemock::generate::{Settings, check_template, render_template};
use tablemock::value::Value;

use crate::support::*;

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

const NAMES: [&str; 22] = [
    "name",
    "email",
    "first_name",
    "username",
    "slug",
    "title",
    "description",
    "city",
    "country",
    "phone",
    "status",
    "price",
    "age",
    "dob",
    "total",
    "quantity",
    "created_at",
    "end_date",
    "avatar",
    "tags",
    "latitude",
    "zzz",
];

/// A type, with constraints that leave at least 60 values.
fn roomy_type() -> impl Strategy<Value = (&'static str, String)> {
    let lengths = (0..50u32, 0..30u32)
        .prop_map(|(min, more)| format!("MIN_LENGTH:{min},MAX_LENGTH:{},", min + more + 2));
    let numbers = (-2000..2000i32, 60..5000i32, 0..4usize).prop_map(|(min, span, sides)| {
        [
            String::new(),
            format!("MIN:{min},"),
            format!("MAX:{min},"),
            format!("MIN:{min},MAX:{},", min + span),
        ][sides]
            .clone()
    });
    let dates =
        select(vec!["", "MIN:'2031-05-05',", "MAX:'1960-01-01',", "MIN:'2024-01-01',MAX:'2024-03-05',"]);
    prop_oneof![
        lengths.prop_map(|rules| ("string", rules)),
        (select(vec!["integer", "float", "decimal", "number"]), numbers),
        (select(vec!["date", "date_time", "timestamp"]), dates.prop_map(String::from)),
        select(vec!["string", "uuid", "json", "object", "array", "time"]).prop_map(|ty| (ty, String::new())),
        select(vec![
            ("time", "MIN:'22:00',"),
            ("time", "MAX:'00:30',"),
            ("array", "MIN_LENGTH:6,MAX_LENGTH:7,"),
            ("float", "MIN:0.001,MAX:0.002,"),
            ("string", "PATTERN:'^[a-z]+$',MIN_LENGTH:20,"),
            ("string", "PATTERN:'@',"),
        ])
        .prop_map(|(ty, rules)| (ty, rules.into())),
    ]
}

fn columns() -> impl Strategy<Value = String> {
    prop::collection::btree_map(select(&NAMES[..]), (roomy_type(), any::<[bool; 2]>()), 1..6).prop_map(
        |columns| {
            let entries = columns.into_iter().map(|(name, ((ty, rules), [unique, required]))| {
                column(
                    &format!("{name}:{ty}"),
                    &format!("constraints:{{{rules}UNIQUE:{unique},NOT_NULL:{required}}}"),
                )
            });
            entries.collect::<Vec<_>>().join(",")
        },
    )
}

fn pattern() -> impl Strategy<Value = String> {
    let atoms = [
        "a",
        "é",
        r"\d",
        r"\w",
        r"\s",
        r"\.",
        ".",
        "[A-F0-3]",
        "[^a-z0-9]",
        r"[\d_-]",
        r"\x41",
        "[[:upper:]]",
        r"\D",
        "[α-ω]",
    ];
    select(atoms.to_vec()).prop_map(String::from).prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            (inner.clone(), select(vec!["*", "+", "?", "{2}", "{1,3}", "{2,}", "+?"]))
                .prop_map(|(part, count)| format!("(?:{part}){count}")),
            prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            prop::collection::vec(inner, 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
        ]
    })
}

fn wild_entry() -> impl Strategy<Value = String> {
    let kinds = vec![
        "int",
        "float",
        "price",
        "age",
        "normal",
        "poisson",
        "walk",
        "series",
        "sequence",
        "date",
        "time",
        "createdAt",
        "birthDate",
        "mask",
        "pattern",
        "lorem",
        "array",
        "tree",
        "oneOf",
        "cycle",
        "nearby",
        "string",
        "template",
    ];
    let options = vec![
        "min", "max", "start", "step", "end", "mean", "round", "format", "length", "values", "mask",
        "pattern", "words", "template", "of", "maxDepth", "delta",
    ];
    let values = vec![
        "0",
        "-1",
        "3",
        "1e308",
        "-1e308",
        "1e-320",
        "9007199254740993",
        "''",
        "'0'",
        "'é('",
        "'now+9999999y'",
        "'2024-01-01'",
        "[]",
        "[1,2]",
        "{}",
        "'int'",
    ];
    (select(kinds), prop::collection::vec((select(options), select(values)), 0..3)).prop_map(
        |(kind, options)| {
            let options: Vec<String> =
                options.iter().map(|(option, value)| format!("{option}:{value}")).collect();
            format!("generate:{{kind:'{kind}',{}}}", options.join(","))
        },
    )
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_schema_with_room_is_seeded_in_full(
        shapes in prop::collection::vec((columns(), 1..60usize, 0..3usize, any::<[bool; 2]>()), 1..4),
        seed in any::<u16>(),
    ) {
        let names = ["users", "products", "posts"];
        let tables = shapes.iter().zip(names).map(|((columns, rows, parent, [required, edge_cases]), name)| {
            let key = column("ref_id:integer", &format!("constraints:{{NOT_NULL:{required}}}"));
            let link = relation("ref_id", names[parent % shapes.len()], "");
            table(name, &format!("{columns},{key}"), &format!("rows:{rows},edge_cases:{edge_cases},relationships:[{link}]"))
        });
        let settings = Settings { seed: seed.to_string().into(), ..Settings::default() };
        let seeded = try_seed(&tables.collect::<Vec<_>>().join(","), &settings).map_err(TestCaseError::fail)?;
        prop_assert!(seeded.iter().zip(&shapes).all(|(rows, shape)| rows.len() == shape.1));
    }

    #[test]
    fn any_pattern_is_matched(pattern in pattern()) {
        let rules = format!("constraints:{{NOT_NULL:true,PATTERN:{}}}", Value::from(format!("^{pattern}$")).to_json());
        prop_assert_eq!(values("x", &rules, 20).len(), 20);
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn wild_options_are_seeded_or_refused(entry in wild_entry(), ty in select(vec!["json", "string", "integer", "date"])) {
        match try_seed(&table("t", &column(&format!("x:{ty}"), &entry), "rows:3"), &Settings::default()) {
            Ok(tables) => prop_assert_eq!(tables[0].len(), 3),
            Err(problem) => prop_assert!(problem.starts_with("tables[0].columns[1]"), "{}", problem),
        }
    }

    #[test]
    fn any_template_is_rendered_or_refused(
        parts in prop::collection::vec(select(vec!["{{", "{{", "}}", "}}", "}", "int", "body.a", "é", " ", "|", "'", "=", "7", "upper", "default", "repeat", "."]), 0..9),
    ) {
        let (template, settings) = (Value::from(parts.concat()), Settings::default());
        let rendered = render_template(&template, &json("{body:{a:'é'}}"), &settings, 1).unwrap_or_default();
        let is_plain = !parts.concat().contains("{{");
        prop_assert!(check_template(&template, "body", &["body"], &settings).iter().all(|problem| !is_plain && problem.place.starts_with("body")));
        prop_assert!(!is_plain || rendered == template);
    }
}
