//! The English naming habits that tie `personId` to `people`.

use crate::value::text::words;

const IRREGULAR: [(&str, &str); 16] = [
    ("people", "person"),
    ("children", "child"),
    ("women", "woman"),
    ("men", "man"),
    ("mice", "mouse"),
    ("geese", "goose"),
    ("teeth", "tooth"),
    ("feet", "foot"),
    ("criteria", "criterion"),
    ("indices", "index"),
    ("vertices", "vertex"),
    ("matrices", "matrix"),
    ("media", "medium"),
    ("quizzes", "quiz"),
    ("analyses", "analysis"),
    ("diagnoses", "diagnosis"),
];

/// Plural endings, and what each may stand for. English spelling does not decide (`movies`, `categories`).
const ENDINGS: [(&str, &str); 5] = [("s", ""), ("es", ""), ("ies", "y"), ("ves", "f"), ("ves", "fe")];

/// Whether `many` is `one` or its plural, in any letter case and with any separators.
pub fn is_plural_of(many: &str, one: &str) -> bool {
    let (many, one) = (words(many).concat(), words(one).concat());
    let swaps = |(plural, singular): &(&str, &str)| {
        many.strip_suffix(plural).is_some_and(|stem| one.strip_suffix(singular) == Some(stem))
    };
    !one.is_empty() && (many == one || IRREGULAR.iter().chain(&ENDINGS).any(swaps))
}

/// The likeliest singular of a table's name.
pub fn singular(many: &str) -> String {
    const BY_ENDING: [(&str, &str); 18] = [
        ("movies", "movie"),
        ("cookies", "cookie"),
        ("series", "series"),
        ("news", "news"),
        ("statuses", "status"),
        ("buses", "bus"),
        ("heroes", "hero"),
        ("elves", "elf"),
        ("leaves", "leaf"),
        ("ies", "y"),
        ("sses", "ss"),
        ("shes", "sh"),
        ("ches", "ch"),
        ("xes", "x"),
        ("ss", "ss"),
        ("tus", "tus"),
        ("is", "is"),
        ("s", ""),
    ];
    let lower = many.to_ascii_lowercase();
    let Some((plural, one)) = IRREGULAR.iter().chain(&BY_ENDING).find(|rule| lower.ends_with(rule.0)) else {
        return many.into();
    };
    // The shared start is kept as written, so that `People` gives `Person`.
    let shared = plural.bytes().zip(one.bytes()).take_while(|(a, b)| a == b).count();
    format!("{}{}", &many[..many.len() - plural.len() + shared], &one[shared..])
}

/// `author` for `authorId`, `author_id` and `AuthorID`; `None` for `paid`.
pub fn without_id_suffix(field: &str) -> Option<&str> {
    const SUFFIXES: [&str; 8] = ["_id", "-id", " id", "_ID", "_Id", " ID", "Id", "ID"];
    SUFFIXES.iter().find_map(|suffix| field.strip_suffix(suffix)).filter(|stem| !stem.is_empty())
}
