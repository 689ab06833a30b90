//! Checks a schema's shape against the published JSON Schema.

use jsonschema::error::{TypeKind, ValidationErrorKind};

use crate::value::{Object, Problem, Text, Value, closest, parse_json};

#[jsonschema::validator(path = "schema.json")]
struct Format;

/// Names from SQL and TypeScript that are no misspelling, but mean one of the types.
const TYPE_HINTS: [(&str, &str); 9] = [
    ("text", "string"),
    ("varchar", "string"),
    ("char", "string"),
    ("enum", "string"),
    ("email", "string"),
    ("bigint", "integer"),
    ("serial", "integer"),
    ("double", "float"),
    ("numeric", "decimal"),
];

/// Puts type, constraint and `on_delete` names into the letter case that the JSON Schema lists.
pub fn normalise(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(normalise),
        Value::Object(object) => {
            let keys = object.keys().clone();
            for (key, value) in keys.iter().zip(object.values_mut()) {
                match (key.as_str(), value) {
                    ("tables" | "columns" | "relationships" | "keys" | "items", inner) => normalise(inner),
                    ("type" | "entity_type", Value::Text(name)) => name.make_ascii_lowercase(),
                    ("on_delete", Value::Text(name)) => {
                        *name = name.to_ascii_lowercase().replace(' ', "_").into()
                    }
                    ("constraints", Value::Object(constraints)) => normalise_constraints(constraints),
                    _ => {}
                }
            }
        }
        _ => {}
    }
}

fn normalise_constraints(constraints: &mut Object) {
    let mut entries = std::mem::take(constraints).into_entries();
    for (name, value) in &mut entries {
        name.make_ascii_uppercase();
        if let ("ON_UPDATE", Value::Text(when)) = (name.as_str(), value) {
            when.make_ascii_lowercase();
        }
    }
    *constraints = Object::from_entries(entries);
}

pub fn check(source: &Value, problems: &mut Vec<Problem>) {
    let instance = to_serde(source, "");
    for error in Format::iter_errors(&instance) {
        let pointer = error.instance_path().as_str();
        let steps: Vec<&str> = pointer.split('/').skip(1).collect();
        let found = steps.iter().fold(source, |value, step| match step.parse::<usize>() {
            Ok(index) => value.items().get(index).unwrap_or(&Value::Null),
            Err(_) => value.at(step),
        });
        explain(error.kind(), &steps, found, problems);
    }
}

fn explain(kind: &ValidationErrorKind, steps: &[&str], found: &Value, problems: &mut Vec<Problem>) {
    let place = place_of(steps);
    match kind {
        ValidationErrorKind::AdditionalProperties { unexpected } => {
            let known = known_keys(steps);
            let known: Vec<&str> = known.iter().map(Text::as_str).collect();
            for key in unexpected {
                problems.push(unknown_key(&place_of(&[steps, &[key]].concat()), key, &known));
            }
        }
        ValidationErrorKind::Required { property } => {
            let key = property.as_str().unwrap_or_default();
            // A misspelt key is reported once, as unknown.
            let mut present = found.as_object().into_iter().flat_map(|object| object.keys().iter());
            let known = known_keys(steps);
            if !present.any(|name| !known.contains(name) && closest(name, &[key]).is_some()) {
                problems.push(Problem::new(
                    place,
                    format!("\"{key}\" is missing."),
                    format!("Add \"{key}\"."),
                ));
            }
        }
        ValidationErrorKind::Enum { options } => {
            let known: Vec<&str> =
                options.as_array().into_iter().flatten().filter_map(|name| name.as_str()).collect();
            let (kind, name) = (steps.last().unwrap_or(&"value"), found.to_text());
            let mut problem = Problem::unknown(&place, kind, &name, &known);
            if let Some((_, meant)) = TYPE_HINTS.iter().find(|hint| *kind == "type" && hint.0 == name) {
                problem.fix = format!("Did you mean \"{meant}\"?");
            }
            problems.push(problem);
        }
        ValidationErrorKind::Type { kind } => {
            let names: Vec<&str> = match kind {
                TypeKind::Single(only) => vec![only.as_str()],
                TypeKind::Multiple(several) => several.iter().map(|one| one.as_str()).collect(),
            };
            problems.push(Problem::expected(&place, found, &format!("a JSON {}", names.join(" or "))));
        }
        _ => problems.push(Problem::expected(&place, found, "a value that tablemock/schema.json allows")),
    }
}

fn unknown_key(place: &str, key: &str, known: &[&str]) -> Problem {
    let mut problem = Problem::unknown(place, "key", key, known);
    let constraint = key.to_ascii_uppercase();
    if key == "name" {
        if let Some(meant) = known.first().filter(|first| first.ends_with("_name")) {
            problem.fix = format!("Did you mean \"{meant}\"?");
        }
    } else if known.contains(&"constraints")
        && known_keys(&["constraints"]).contains(&constraint.as_str().into())
    {
        problem.fix = format!("Move it into \"constraints\", as \"{constraint}\".");
    }
    problem
}

fn known_keys(steps: &[&str]) -> Vec<Text> {
    let format = parse_json(include_str!("../../schema.json")).unwrap_or_default();
    let definition = match steps.iter().rev().find(|step| step.parse::<usize>().is_err()).copied() {
        None => &format,
        Some("tables") => format.at("definitions").at("table"),
        Some("relationships") => format.at("definitions").at("relationship"),
        Some("constraints") => format.at("definitions").at("constraints"),
        Some(_) => format.at("definitions").at("column"),
    };
    definition.at("properties").as_object().map(|keys| keys.keys().to_vec()).unwrap_or_default()
}

fn place_of(steps: &[&str]) -> String {
    let mut place = String::new();
    for step in steps {
        place += &if step.parse::<usize>().is_ok() { format!("[{step}]") } else { format!(".{step}") };
    }
    if place.is_empty() { "schema".into() } else { place.trim_start_matches('.').into() }
}

fn to_serde(value: &Value, key: &str) -> serde_json::Value {
    use serde_json::Value as Json;
    match value {
        Value::Null => Json::Null,
        Value::Bool(flag) => Json::Bool(*flag),
        Value::Int(whole) => Json::from(*whole),
        Value::Float(number) => Json::from(*number),
        Value::Text(text) => Json::String(text.to_string()),
        // Fixed rows can be large, and their own columns check them.
        Value::Array(_) if key == "data" => Json::Array(Vec::new()),
        Value::Array(items) => Json::Array(items.iter().map(|item| to_serde(item, "")).collect()),
        Value::Object(object) => {
            let mut map = serde_json::Map::new();
            for (key, value) in object.iter() {
                map.insert(key.to_string(), to_serde(value, key));
            }
            Json::Object(map)
        }
    }
}
