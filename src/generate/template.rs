//! Templates: JSON whose strings hold `{{name arguments | filter}}`.

use std::rc::Rc;

use super::compiler::Compiler;
use super::kinds::nested;
use super::maker::{Draw, MAX_TEXT, Maker};
use super::random::{Random, mix};
use super::vocabulary::Class;
use super::{filters, guess, related};
use crate::value::{Object, Problem, Text, Value, stable_hash};

/// A name with what follows it, up to the next filter.
#[derive(Default)]
pub struct Call {
    pub name: Value,
    is_quoted: bool,
    pub arguments: Vec<Value>,
    options: Object,
}

/// Takes one call from the front of `rest`. Brackets and commas only separate, so `int(1, 5)` is `int 1 5`.
fn take_call(rest: &mut &str, bar: u8) -> Call {
    let is_gap = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b',');
    let (mut call, mut option) = (Call::default(), None);
    loop {
        *rest = &rest[rest.bytes().take_while(|byte| is_gap(*byte)).count()..];
        let Some(first) = rest.bytes().next().filter(|first| *first != bar && *first != b'}') else {
            return call;
        };
        let is_quoted = matches!(first, b'\'' | b'"');
        let ends =
            |byte| if is_quoted { byte == first } else { is_gap(byte) || [bar, b'=', b'}'].contains(&byte) };
        let end = rest.bytes().skip(1).position(ends).map_or(rest.len(), |at| at + 1);
        let token = &rest[usize::from(is_quoted)..end];
        *rest = rest.get(end + usize::from(is_quoted)..).unwrap_or_default();
        if let Some(after) = rest.strip_prefix('=') {
            (option, *rest) = (Some(token), after);
            continue;
        }
        let value = match token {
            _ if is_quoted || call.name.is_null() => token.into(),
            "true" | "false" => Value::Bool(token == "true"),
            "null" => Value::Null,
            _ => Value::parse_number(token).unwrap_or_else(|| token.into()),
        };
        match option.take() {
            Some(option) => call.options.set(option, value),
            None if call.name.is_null() => (call.name, call.is_quoted) = (value, is_quoted),
            None => call.arguments.push(value),
        }
    }
}

impl Compiler<'_> {
    pub fn json_template(&mut self, template: &Value) -> Maker {
        self.weight += 1.0;
        match template {
            Value::Text(text) => self.text_template(text),
            Value::Array(items) => self.array_template(items),
            Value::Object(object) => self.object_template(object),
            other => Maker::fixed(other.clone()),
        }
    }

    fn object_template(&mut self, object: &Object) -> Maker {
        let mut fields = Vec::new();
        for (index, (key, template)) in object.iter().enumerate() {
            let maker = self.within(&format!(".{key}"), &mut |compiler| compiler.json_template(template));
            let stream = stable_hash(0, key.as_bytes());
            let role = if is_repeat(object.values(), index) { stream } else { guess::role_of(key) };
            fields.push((stream, role, maker));
        }
        let keys = object.keys().clone();
        Maker::new(move |draw| {
            let seed = draw.random.bits();
            let mut values = Vec::with_capacity(fields.len());
            for (stream, role, maker) in &fields {
                draw.random = Random::new(mix(seed, *stream));
                values.push(as_role(*role, maker, draw));
            }
            Some(Object::new(keys.clone(), values).into())
        })
    }

    /// `["{{repeat 2 5}}", element]` repeats the element that follows.
    fn array_template(&mut self, items: &[Value]) -> Maker {
        let mut runs = Vec::new();
        let mut counts = None;
        for (index, item) in items.iter().enumerate() {
            let step = format!("[{index}]");
            let call = item
                .as_str()
                .and_then(|text| text.strip_prefix("{{"))
                .map(|mut rest| take_call(&mut rest, b'|'));
            if let Some(mut call) =
                call.filter(|call| call.name.as_str() == Some("repeat") && index + 1 < items.len())
            {
                let asked = if call.arguments.len() == 1 {
                    call.arguments.remove(0)
                } else {
                    Value::Array(call.arguments)
                };
                let outer = std::mem::replace(&mut self.options, Value::object([("repeat", asked)]));
                counts = self.counts("repeat");
                self.options = outer;
                continue;
            }
            let mut maker = Maker::null();
            let mut compile =
                |compiler: &mut Self| maker = compiler.within(&step, &mut |inner| inner.json_template(item));
            match counts {
                Some((_, max)) => self.repeated(&|_| max as f64, &mut compile),
                None => compile(self),
            }
            // Objects in a list are different people, but `["{{lat}}", "{{lng}}"]` is one place.
            let is_other = is_repeat(items, index) || item.as_object().is_some();
            runs.push((counts.take(), if is_other { mix(1, index as u64) } else { 0 }, maker));
        }
        let varied = self.in_list;
        Maker::new(move |draw| {
            let mut items = Vec::new();
            for (counts, role, maker) in &runs {
                let Some((min, max)) = counts else {
                    items.push(as_role(*role, maker, draw));
                    continue;
                };
                let count = draw.random.between(*min, *max) as usize;
                items.append(&mut nested::elements(draw, count, varied, &|draw| maker.value(draw)));
            }
            Some(Value::Array(items))
        })
    }

    fn text_template(&mut self, mut rest: &str) -> Maker {
        let is_whole =
            rest.starts_with("{{") && rest.find("}}") == Some(rest.len() - 2) && !rest.contains('|');
        let target = self.target;
        // A whole number or date follows the column's range and format.
        self.target = target.filter(|column| is_whole && Class::of(column.ty) != Class::Text);
        let mut parts = Vec::new();
        while let Some((literal, mut inner)) = rest.split_once("{{").filter(|split| split.1.contains("}}")) {
            parts.push(Maker::Literal(literal.into()));
            parts.push(self.placeholder(&mut inner, b'|'));
            rest = inner.strip_prefix("}}").unwrap_or_else(|| {
                self.refuse("A placeholder does not end with }}.", "Close its quotes and its braces.");
                ""
            });
        }
        parts.push(Maker::Literal(rest.into()));
        self.target = target;
        Maker::join(parts)
    }

    /// Compiles what stands between the braces. `bar` comes before each filter.
    pub fn placeholder(&mut self, rest: &mut &str, bar: u8) -> Maker {
        const MOST_FILTERS: usize = 20;
        let call = take_call(rest, bar);
        let name = call.name.as_str().unwrap_or_default();
        let is_bare = call.arguments.is_empty() && call.options.is_empty();
        let mut maker = if call.is_quoted {
            Maker::Literal(name.into())
        } else if let Some(reference) = (is_bare && !self.in_list).then(|| self.reference(name)).flatten() {
            reference
        } else if name == "repeat" {
            self.refuse("{{repeat}} has nothing to repeat.", "Write [\"{{repeat 3}}\", element].")
        } else {
            self.generator(name, call.arguments, call.options.into())
        };
        for _ in 0..MOST_FILTERS {
            let Some(mut after) = rest.strip_prefix(char::from(bar)) else { break };
            maker = filters::apply(self, take_call(&mut after, bar), maker);
            *rest = after;
        }
        maker
    }

    /// A request value, another column, or a column of a parent row.
    fn reference(&mut self, name: &str) -> Option<Maker> {
        let mut path: Vec<Text> = name.split('.').map(Text::from).collect();
        if self.roots.contains(&path[0].as_str()) {
            return Some(Maker::new(move |draw| copy(draw.world.request, &path, draw)));
        }
        let siblings = self.siblings(false);
        let names: Vec<&str> = siblings.iter().map(|sibling| sibling.column.name.as_str()).collect();
        if names.contains(&name) {
            path = vec![name.into()];
        } else if path.len() > 1 && path[0] == "row" {
            path.remove(0);
            if !names.contains(&path[0].as_str()) {
                return Some(self.report(Problem::unknown(&self.place, "column", &path[0], &names)));
            }
        }
        let parent = path.get(1).and_then(|column| related::parent_column(self, &path[0], column));
        if let Some(parent) = parent {
            let path: Rc<[Text]> = path.split_off(2).into();
            return Some(Maker::new(move |draw| copy(parent.value(draw), &path, draw)));
        }
        let sibling = siblings[names.iter().position(|known| *known == path[0])?];
        let slot = self.read(sibling, true);
        Some(Maker::new(move |draw| copy(draw.field(slot), &path[1..], draw)))
    }
}

/// Whether a template was already used just before, so that it must mean someone else this time.
fn is_repeat(templates: &[Value], index: usize) -> bool {
    templates[index.saturating_sub(50)..index].contains(&templates[index])
}

fn as_role(role: u64, maker: &Maker, draw: &mut Draw) -> Value {
    let outer = (draw.identity, draw.deck);
    if role != 0 {
        (draw.identity, draw.deck) = (mix(outer.0, role), mix(outer.1, role));
    }
    let value = maker.value(draw);
    (draw.identity, draw.deck) = outer;
    value
}

fn copy(mut value: &Value, path: &[Text], draw: &Draw) -> Option<Value> {
    for step in path {
        let found = match value {
            Value::Array(items) => step.parse::<usize>().ok().and_then(|index| items.get(index)),
            // Header names have no fixed letter case.
            Value::Object(object) => object.get(step).or_else(|| {
                object.iter().find(|field| field.0.eq_ignore_ascii_case(step)).map(|field| field.1)
            }),
            _ => None,
        };
        value = found.unwrap_or(&Value::Null);
    }
    // Columns that each copy the last one twice would grow without end.
    let is_nested = matches!(value, Value::Array(_) | Value::Object(_));
    if is_nested && draw.world.request.is_null() && value.to_json().len() > MAX_TEXT {
        return draw.too_large();
    }
    Some(value.clone())
}
