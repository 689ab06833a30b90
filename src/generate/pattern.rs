//! Text that matches a regular expression. The expression is already known to be valid, and the column
//! checks each result, so a rare construct that is read loosely costs only another try.

use super::maker::Maker;
use super::random::Random;
use crate::schema::Column;

/// A length with no limit, small enough to add and multiply.
const ENDLESS: i64 = 1 << 30;
const MOST_PADDING: i64 = 1 << 20;

/// A part of an expression, with the fewest and most characters that it matches.
struct Node {
    least: i64,
    most: i64,
    shape: Shape,
}

enum Shape {
    Set(Vec<char>),
    Sequence(Vec<Node>),
    Either(Vec<Node>),
    Repeat(Box<Node>, i64, i64),
}

pub fn maker(source: &str, column: Option<&Column>) -> Maker {
    let root = either(&mut { source });
    let least = column.and_then(|column| column.min_length).map_or(0, i64::from).min(MOST_PADDING);
    let most = column.and_then(|column| column.max_length).map_or(ENDLESS, i64::from).min(ENDLESS);
    let (open_start, open_end) = (!source.starts_with('^'), !source.ends_with('$'));
    Maker::new(move |draw| {
        let start = draw.text.len();
        let written = root.write(least, most, &mut draw.random, draw.text);
        // Without an anchor, anything may stand beside the match.
        let spare = if draw.random.is_counting() { (written + 5).min(most) } else { 0 };
        let length = if open_start || open_end { least.max(spare) - written } else { 0 };
        let mut padding = String::new();
        (0..length).for_each(|_| padding.push(char::from(b'a' + draw.random.below(26) as u8)));
        draw.text.insert_str(if open_end { draw.text.len() } else { start }, &padding);
        None
    })
}

fn take(rest: &mut &str, mark: char) -> bool {
    rest.strip_prefix(mark).map(|after| *rest = after).is_some()
}

fn next(rest: &mut &str) -> Option<char> {
    let letter = rest.chars().next()?;
    *rest = &rest[letter.len_utf8()..];
    Some(letter)
}

/// Takes everything up to one of `ends`, and that too.
fn until<'a>(rest: &mut &'a str, ends: [char; 2]) -> &'a str {
    let (inside, after) = rest.split_once(ends).unwrap_or((rest, ""));
    *rest = after;
    inside
}

fn either(rest: &mut &str) -> Node {
    let mut branches = vec![sequence(rest)];
    while take(rest, '|') {
        branches.push(sequence(rest));
    }
    let (least, most) = branches
        .iter()
        .fold((ENDLESS, 0), |(least, most), branch| (least.min(branch.least), most.max(branch.most)));
    Node { least, most, shape: Shape::Either(branches) }
}

fn sequence(rest: &mut &str) -> Node {
    let mut parts = Vec::new();
    while !rest.is_empty() && !rest.starts_with(['|', ')']) {
        parts.extend(atom(rest).map(|atom| repeated(atom, rest)));
    }
    let (least, most) =
        parts.iter().fold((0, 0), |(least, most), part| (least + part.least, most + part.most));
    Node { least: least.min(ENDLESS), most: most.min(ENDLESS), shape: Shape::Sequence(parts) }
}

fn atom(rest: &mut &str) -> Option<Node> {
    let letters = match next(rest)? {
        '^' | '$' => return None,
        '(' => {
            if take(rest, '?') {
                let end = rest.find([':', '>', ')'])?;
                let is_flags_only = rest.as_bytes()[end] == b')';
                *rest = &rest[end + 1..];
                if is_flags_only {
                    return None;
                }
            }
            let group = either(rest);
            take(rest, ')');
            return Some(group);
        }
        '[' => class(rest),
        '.' => spans("az09"),
        '\\' => escape(rest),
        letter => vec![letter],
    };
    (!letters.is_empty()).then_some(Node { least: 1, most: 1, shape: Shape::Set(letters) })
}

fn repeated(mut node: Node, rest: &mut &str) -> Node {
    while rest.starts_with(['*', '+', '?', '{']) {
        let (min, max) = match next(rest) {
            Some('*') => (0, ENDLESS),
            Some('+') => (1, ENDLESS),
            Some('?') => (0, 1),
            _ => {
                let inside = until(rest, ['}'; 2]);
                let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
                let count = |text: &str| text.trim_ascii().parse::<i64>().map(|count| count.min(ENDLESS));
                (count(min).unwrap_or(0), count(max).unwrap_or(ENDLESS))
            }
        };
        take(rest, '?');
        let (least, most) = ((node.least * min).min(ENDLESS), (node.most * max).min(ENDLESS));
        node = Node { least, most, shape: Shape::Repeat(Box::new(node), min, max) };
    }
    node
}

/// The letters from each odd character of `ends` to the next.
fn spans(ends: &str) -> Vec<char> {
    ends.as_bytes().chunks(2).flat_map(|span| span[0]..=span[1]).map(char::from).collect()
}

/// Letters and digits outside `excluded`, or failing that any other character.
fn other_than(excluded: &[char]) -> Vec<char> {
    let allowed = |mut letters: Vec<char>| {
        letters.retain(|letter| !excluded.contains(letter));
        Some(letters).filter(|letters| !letters.is_empty())
    };
    allowed(spans("az09")).or_else(|| allowed(spans(" ~"))).unwrap_or_else(|| vec!['é'])
}

fn escape(rest: &mut &str) -> Vec<char> {
    match next(rest).unwrap_or('\\') {
        'd' => spans("09"),
        'w' => spans("azAZ09__"),
        's' => spans("  "),
        'D' => spans("az"),
        'S' => spans("az09"),
        'W' => spans("-/"),
        'b' | 'B' | 'A' | 'z' | '<' | '>' => Vec::new(),
        'n' => vec!['\n'],
        'r' => vec!['\r'],
        't' => vec!['\t'],
        kind @ ('x' | 'u' | 'U') => {
            let digits = if take(rest, '{') {
                until(rest, ['}'; 2])
            } else {
                let width = [2, 4, 8][usize::from(kind != 'x') + usize::from(kind == 'U')];
                let (digits, after) = rest.split_at_checked(width).unwrap_or_default();
                *rest = after;
                digits
            };
            let code = digits.chars().fold(0u32, |code, digit| code << 4 | digit.to_digit(16).unwrap_or(0));
            char::from_u32(code).into_iter().collect()
        }
        letter => vec![letter],
    }
}

fn class(rest: &mut &str) -> Vec<char> {
    const WIDEST_SPAN: usize = 500;
    let is_negated = take(rest, '^');
    let mut letters = Vec::new();
    while let Some(letter) = next(rest).filter(|letter| *letter != ']' || letters.is_empty()) {
        match (letter, letters.last().copied()) {
            ('\\', _) => letters.append(&mut escape(rest)),
            ('[', _) if take(rest, ':') => letters.append(&mut spans(match until(rest, [']'; 2]) {
                "digit:" | "xdigit:" => "09",
                "upper:" => "AZ",
                "space:" | "blank:" => "  ",
                "punct:" => "!/",
                _ => "az",
            })),
            ('-', Some(from)) if !rest.starts_with(']') => {
                let to = if take(rest, '\\') { escape(rest).pop() } else { next(rest) };
                letters.extend((from..=to.unwrap_or(from)).skip(1).take(WIDEST_SPAN));
            }
            _ => letters.push(letter),
        }
    }
    if is_negated { other_than(&letters) } else { letters }
}

impl Node {
    /// Writes from `least` to `most` characters where it can, and gives their count.
    fn write(&self, least: i64, most: i64, random: &mut Random, out: &mut String) -> i64 {
        let mut written = 0;
        match &self.shape {
            Shape::Set(letters) => {
                out.push(letters[random.position(letters.len())]);
                written = 1;
            }
            Shape::Either(branches) => {
                let first = random.position(branches.len());
                let mut turns = branches[first..].iter().chain(branches);
                let fitting = turns.find(|branch| branch.least <= most && branch.most >= least);
                written = fitting.unwrap_or(&branches[first]).write(least, most, random, out);
            }
            Shape::Sequence(parts) => {
                let (mut later_least, mut later_most) =
                    (self.least, parts.iter().map(|part| part.most).sum::<i64>());
                for part in parts {
                    (later_least, later_most) = (later_least - part.least, later_most - part.most);
                    written +=
                        part.write(least - written - later_most, most - written - later_least, random, out);
                }
            }
            Shape::Repeat(part, ..) if part.most == 0 => {}
            Shape::Repeat(part, min, max) => {
                let highest = (most / part.least.max(1)).min(*max).max(*min);
                let lowest = ((least + part.most - 1) / part.most.max(1)).max(*min).min(highest);
                let count = match (random.is_counting(), part.most > 1) {
                    (true, _) => random.between(lowest, highest.min(lowest + 11)),
                    (false, true) => random.between(lowest, highest.min(lowest + 2)),
                    // An open count reads best at about the length of a word.
                    (false, false) if *max == ENDLESS => {
                        random.between(lowest.max(4).min(highest), highest.min(lowest + 8))
                    }
                    (false, false) => random.between(lowest, highest.min(lowest + 11)),
                };
                for later in (0..count).rev() {
                    if out.len() as i64 > MOST_PADDING {
                        break;
                    }
                    written += part.write(
                        least - written - later * part.most,
                        most - written - later * part.least,
                        random,
                        out,
                    );
                }
            }
        }
        written
    }
}
