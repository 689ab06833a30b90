//! What of a row is sent: its chosen fields and its related rows.

use super::path::{field_names, has_field};
use super::{Link, Params, Prefer, QueryError};
use crate::store::{Store, close};
use crate::value::{MAX_DEPTH, Object, Text, Value, did_you_mean, write_string};

const MAX_EMBED_DEPTH: usize = 4;
const MAX_EMBEDDED_ROWS: usize = 1_000_000;
const MAX_RESPONSE_BYTES: usize = 400 << 20;
const MAX_NAMES: usize = 1000;

#[derive(Default)]
pub struct View {
    /// With none, every field is sent.
    fields: Vec<(Text, View)>,
    embeds: Vec<(Text, Link, View)>,
}

impl View {
    pub fn read(
        store: &Store,
        table: usize,
        params: &mut Params,
        warnings: &mut Vec<String>,
    ) -> Result<View, QueryError> {
        let mut view = View::default();
        let sources = [
            ("_embed", Some(Prefer::Children)),
            ("_include", Some(Prefer::Children)),
            ("_expand", Some(Prefer::Parent)),
            ("_fields", None),
        ];
        for (parameter, prefer) in sources {
            let names = params.take_list(parameter);
            if names.len() > MAX_NAMES {
                return Err(QueryError::TooLarge(format!(
                    "{parameter} is past the limit of {MAX_NAMES} names."
                )));
            }
            for name in names {
                if prefer.is_some() && name.split('.').count() > MAX_EMBED_DEPTH {
                    return Err(QueryError::TooLarge(format!(
                        "{parameter}={name} is past the limit of {MAX_EMBED_DEPTH} levels."
                    )));
                }
                let known = match prefer {
                    Some(prefer) => view.embed(store, table, &name, prefer),
                    None => view.choose(store, table, &name, MAX_EMBED_DEPTH),
                };
                if !known {
                    let options =
                        if prefer.is_some() { Link::names(store, table) } else { field_names(store, table) };
                    let (table, advice) = (&store.schema.tables[table].name, did_you_mean(&name, &options));
                    warnings.push(format!(
                        "{parameter}={name} was ignored: {table} has nothing of that name.{advice}"
                    ));
                }
            }
        }
        Ok(view)
    }

    /// The view of the related rows called `name`, and their table.
    fn related(
        &mut self,
        store: &Store,
        table: usize,
        name: &str,
        prefer: Prefer,
    ) -> Option<(&mut View, usize)> {
        if self.embeds.iter().all(|embed| embed.0 != name) {
            let hides_a_field = |link: &Link| link.is_guess(store) && has_field(store, table, name);
            let link = Link::resolve(store, table, name, prefer).filter(|link| !hides_a_field(link))?;
            self.embeds.push((name.into(), link, View::default()));
        }
        self.embeds.iter_mut().find(|embed| embed.0 == name).map(|(_, link, view)| (view, link.table()))
    }

    fn embed(&mut self, store: &Store, table: usize, path: &str, prefer: Prefer) -> bool {
        let (name, rest) = path.split_once('.').unwrap_or((path, ""));
        let related = self.related(store, table, name, prefer);
        related.is_some_and(|(view, table)| rest.is_empty() || view.embed(store, table, rest, prefer))
    }

    fn choose(&mut self, store: &Store, table: usize, path: &str, links_left: usize) -> bool {
        let (name, rest) =
            path.split_once('.').filter(|_| !has_field(store, table, path)).unwrap_or((path, ""));
        if has_field(store, table, name) && self.embeds.iter().all(|embed| embed.0 != name) {
            let steps = std::iter::once(name).chain(rest.split('.').filter(|step| !step.is_empty()));
            steps.take(MAX_DEPTH).fold(self, View::field);
            return true;
        }
        let related = (links_left > 0).then(|| self.related(store, table, name, Prefer::Children)).flatten();
        let known = related
            .is_some_and(|(view, table)| rest.is_empty() || view.choose(store, table, rest, links_left - 1));
        if known {
            self.field(name);
        }
        known
    }

    fn field(&mut self, name: &str) -> &mut View {
        let position = self.fields.iter().position(|field| field.0 == name).unwrap_or_else(|| {
            self.fields.push((name.into(), View::default()));
            self.fields.len() - 1
        });
        &mut self.fields[position].1
    }

    /// Appends the rows as JSON, each followed by a comma.
    pub fn write(
        &self,
        store: &Store,
        rows: &mut dyn Iterator<Item = &Object>,
        out: &mut String,
    ) -> Result<(), QueryError> {
        let mut embedded = 0;
        for row in rows {
            self.write_row(store, row, out, &mut embedded)?;
            out.push(',');
        }
        Ok(())
    }

    fn write_row(
        &self,
        store: &Store,
        row: &Object,
        out: &mut String,
        embedded: &mut usize,
    ) -> Result<(), QueryError> {
        if *embedded > MAX_EMBEDDED_ROWS || out.len() > MAX_RESPONSE_BYTES {
            let limit = format!("{MAX_EMBEDDED_ROWS} embedded rows or {} MB", MAX_RESPONSE_BYTES >> 20);
            return Err(QueryError::TooLarge(format!(
                "The answer is past the limit of {limit}. Add _limit, or embed less."
            )));
        }
        self.write_fields(row, out);
        for (name, link, view) in &self.embeds {
            write_string(name, out);
            out.push_str(if link.is_many() { ":[" } else { ":" });
            let slots = link.follow(store, row);
            let most = if link.is_many() { slots.len() } else { 1 };
            *embedded += most;
            for related in slots.iter().take(most).filter_map(|slot| store.tables[link.table()].row(*slot)) {
                view.write_row(store, related, out, embedded)?;
                out.push(',');
            }
            if link.is_many() {
                close(out, "],");
            } else if slots.is_empty() {
                out.push_str("null,");
            }
        }
        close(out, "}");
        Ok(())
    }

    /// Opens an object, and leaves it open for related rows.
    fn write_fields(&self, object: &Object, out: &mut String) {
        out.push('{');
        for (name, value) in object.iter() {
            let chosen = self.fields.iter().find(|field| field.0 == *name);
            if chosen.is_none() && !self.fields.is_empty() || self.embeds.iter().any(|embed| embed.0 == *name)
            {
                continue;
            }
            write_string(name, out);
            out.push(':');
            match chosen {
                Some((_, inner)) if !inner.fields.is_empty() => inner.write_value(value, out),
                _ => value.write(out),
            }
            out.push(',');
        }
    }

    fn write_value(&self, value: &Value, out: &mut String) {
        match value {
            Value::Object(object) => {
                self.write_fields(object, out);
                close(out, "}");
            }
            Value::Array(items) => {
                out.push('[');
                for item in items {
                    self.write_value(item, out);
                    out.push(',');
                }
                close(out, "]");
            }
            scalar => scalar.write(out),
        }
    }
}
