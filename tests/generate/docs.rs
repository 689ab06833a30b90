//! docs/generators.md shows every generator, with what it really gives. `UPDATE_DOCS=1` rewrites the examples.

use tablemock::generate::{Settings, generator_names};
use tablemock::value::Value;

use crate::support::*;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/generators.md");
const LIST_HEAD: &str = "| Generator | Example |\n|---|---|\n";

/// As many of the first `count` values as fit in a table cell.
fn example(entry: &str, count: usize) -> String {
    let settings = Settings { now: 1_775_000_000_000, ..Settings::default() };
    let things = table("things", &column("x:json", &format!("generate:{entry}")), &format!("rows:{count}"));
    let mut shown = String::new();
    for value in field(&try_seed(&things, &settings).unwrap()[0], "x").iter().map(Value::to_json) {
        let limit = if value.starts_with("\"data:") { 40 } else { 170 };
        if shown.is_empty() {
            let cut: String = value.chars().take(limit).collect();
            shown = format!("`{cut}{}`", if cut == value { "" } else { "…" });
        } else if shown.len() + value.len() < 70 {
            shown += &format!(" `{value}`");
        } else {
            break;
        }
    }
    shown
}

#[test]
fn the_page_shows_every_generator_and_its_output() {
    let page = std::fs::read_to_string(PATH).unwrap();
    let mut expected = String::new();
    for line in page.split_once(LIST_HEAD).unwrap().0.lines() {
        match line
            .strip_prefix("| `")
            .and_then(|row| row.split_once("` |"))
            .filter(|row| row.0.starts_with("{\"kind\""))
        {
            Some((entry, _)) => expected += &format!("| `{entry}` | {} |\n", example(entry, 4)),
            None => expected += &format!("{line}\n"),
        }
    }
    let mut lists = generator_names();
    lists.retain(|name| !expected.contains(&format!("| `{{\"kind\":\"{name}\"")));
    expected += LIST_HEAD;
    for name in lists {
        expected += &format!("| `{name}` | {} |\n", example(&format!("'{name}'"), 1));
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PATH, &expected).unwrap();
    } else {
        page.lines().zip(expected.lines()).for_each(|(shown, real)| assert_eq!(shown, real));
        assert_eq!(page.len(), expected.len());
    }
}
