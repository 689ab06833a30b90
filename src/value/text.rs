//! Case-insensitive text, beyond ASCII.

use std::cmp::Ordering;

/// The plain letters under the accents of U+00C0 to U+017F.
const BASE_LETTERS: &[u8; 192] = b"\
    aaaaaaaceeeeiiiidnooooo*ouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuytyaaaaaaccccccccddddeeeeeeeeeegggg\
    gggghhhhiiiiiiiiiiiijjkkkllllllllllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

/// Appends `text` in the one letter case that searches compare.
pub fn fold_into(text: &str, out: &mut String) {
    if text.is_ascii() {
        let start = out.len();
        out.push_str(text);
        out[start..].make_ascii_lowercase();
    } else {
        out.extend(text.chars().map(fold_letter));
    }
}

pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    fold_into(text, &mut folded);
    folded
}

pub fn fold_letter(letter: char) -> char {
    match letter {
        'ς' => 'σ',
        _ => letter.to_lowercase().next().unwrap_or(letter),
    }
}

/// A letter in lower case and without its accent.
pub fn base_letter(letter: char) -> char {
    let accented = (letter as usize).checked_sub(0xC0).and_then(|offset| BASE_LETTERS.get(offset));
    accented.map_or_else(|| fold_letter(letter), |base| char::from(*base))
}

/// Dictionary order: case is ignored, and accents only break ties.
#[inline]
pub fn compare(a: &str, b: &str) -> Ordering {
    for (x, y) in a.bytes().zip(b.bytes()) {
        if !(x | y).is_ascii() {
            return compare_letters(a, b);
        }
        let (x, y) = (x.to_ascii_lowercase(), y.to_ascii_lowercase());
        if x != y {
            return x.cmp(&y);
        }
    }
    a.len().cmp(&b.len())
}

fn compare_letters(a: &str, b: &str) -> Ordering {
    let by = |letter: fn(char) -> char| a.chars().map(letter).cmp(b.chars().map(letter));
    by(base_letter).then_with(|| by(fold_letter))
}

/// The words of a name in any style, in lower case: `authorID` and `Author-Id` give `author`, `id`.
pub fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut words = vec![String::new()];
    for (at, letter) in letters.iter().enumerate() {
        let previous = at.checked_sub(1).map_or(' ', |before| letters[before]);
        let before_lower = letters.get(at + 1).is_some_and(char::is_ascii_lowercase);
        let starts_word = letter.is_ascii_uppercase() && (!previous.is_ascii_uppercase() || before_lower);
        let separates = letter.is_ascii() && !letter.is_ascii_alphanumeric();
        if starts_word || separates {
            words.push(String::new());
        }
        if let (Some(word), false) = (words.last_mut(), separates) {
            word.push(fold_letter(*letter));
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
