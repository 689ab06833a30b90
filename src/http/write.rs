use super::form::Types;
use super::message::{Action, Answer};
use super::target::{Target, path_of};
use super::{ApiError, Request, body, embedded};
use crate::query::{Link, Params, Prefer, Query, QueryError};
use crate::schema::Violation;
use crate::store::{Refusal, RefusalKind, Slot, Store, Writer, close, merge};
use crate::value::{Object, Text, Value, did_you_mean};

pub fn execute(
    writer: &mut Writer,
    target: &Target,
    mut params: Params,
    request: &Request,
) -> Result<Answer, ApiError> {
    let dependents = params.take_list("_dependent");
    match (request.method.as_str(), target) {
        ("POST" | "PUT" | "PATCH", Target::Single(name)) => write_single(writer, name, request),
        ("POST", Target::Table(table)) => create(writer, *table, None, request),
        ("POST", Target::Related(table, slot, link)) => {
            let parent = writer.store().tables[*table].row(*slot).cloned().unwrap_or_default();
            create(writer, link.table(), Some((&parent, link)), request)
        }
        ("PUT", Target::Table(table)) => put_by_body(writer, *table, request),
        ("POST" | "PUT" | "PATCH", Target::Row(table, slot)) => {
            let sent = body::row(writer.store(), *table, request)?;
            update(writer, *table, *slot, sent, request.method == "PUT")?;
            Ok(answer(writer.store(), Action::Updated, *table, &[*slot], false))
        }
        ("DELETE", Target::Row(table, slot)) => delete(writer, *table, &[*slot], &dependents, false),
        ("PATCH", Target::Table(_) | Target::Related(..)) => {
            let (table, slots) = matching(writer.store(), target, params, request)?;
            let sent = body::row(writer.store(), table, request)?;
            slots.iter().try_for_each(|slot| update(writer, table, *slot, sent.clone(), false))?;
            Ok(answer(writer.store(), Action::Updated, table, &slots, true))
        }
        ("DELETE", Target::Table(_) | Target::Related(..)) => {
            let (table, slots) = matching(writer.store(), target, params, request)?;
            delete(writer, table, &slots, &dependents, true)
        }
        (method, _) => {
            let message =
                format!("{method} does not work on {}. Use one of: {}.", request.path(), target.allowed());
            Err(ApiError::NotAllowed { message, allowed: target.allowed() })
        }
    }
}

/// With `listed`, an array even of one row.
fn answer(store: &Store, action: Action, table: usize, slots: &[Slot], listed: bool) -> Answer {
    let mut json = String::from(if listed { "[" } else { "" });
    let mut keys = Vec::new();
    for row in slots.iter().filter_map(|slot| store.tables[table].row(*slot)) {
        row.write(&mut json);
        json.push(',');
        keys.push(store.schema.tables[table].key_of(row));
    }
    close(&mut json, if listed { "]" } else { "" });
    Answer { keys: if listed { Some(Value::Array(keys)) } else { keys.pop() }, ..Answer::new(action, json) }
}

fn write_single(writer: &mut Writer, name: &Text, request: &Request) -> Result<Answer, ApiError> {
    let stored = writer.store().singles.at(name);
    let value = match (stored, body::value(Types::Like(stored), request)?) {
        (Value::Object(stored), Value::Object(patch)) if request.method == "PATCH" => {
            merge(stored, patch).into()
        }
        (Value::Object(_), other) if request.method == "PATCH" => return Err(body::not_an_object(&other)),
        (_, value) => value,
    };
    let json = value.to_json();
    writer.set_single(name, value)?;
    Ok(Answer::new(if request.method == "POST" { Action::Created } else { Action::Updated }, json))
}

fn create(
    writer: &mut Writer,
    table: usize,
    under: Option<(&Object, &Link)>,
    request: &Request,
) -> Result<Answer, ApiError> {
    let (mut rows, listed) = body::rows(writer.store(), table, request)?;
    rows.iter_mut().for_each(|row| embedded::remove(writer.store(), table, row, None));
    let slots = match under {
        None => writer.insert(table, rows, listed)?,
        Some((parent, link)) => create_under(writer, parent, link, rows, listed)?,
    };
    let mut answer = answer(writer.store(), Action::Created, table, &slots, listed);
    if let Some(row) =
        slots.first().and_then(|slot| writer.store().tables[table].row(*slot)).filter(|_| !listed)
    {
        answer.headers.push(("Location".into(), request.base.clone() + &path_of(writer.store(), table, row)));
    }
    Ok(answer)
}

fn create_under(
    writer: &mut Writer,
    parent: &Object,
    link: &Link,
    mut rows: Vec<Object>,
    listed: bool,
) -> Result<Vec<Slot>, ApiError> {
    match link {
        Link::Children(hop) => {
            let stored = || writer.store().tables[hop.table].iter().map(|(_, row)| row.at(&hop.to));
            let is_list =
                stored().find(|value| !value.is_null()).is_some_and(|value| value.as_array().is_some());
            let key = parent.at(&hop.from);
            for row in &mut rows {
                // A data file's list of ids keeps the others in it.
                let others = row.at(&hop.to).items().iter().filter(|other| other.key() != key.key());
                row.set(
                    &hop.to,
                    if is_list { [key].into_iter().chain(others).cloned().collect() } else { key.clone() },
                );
            }
            Ok(writer.insert(hop.table, rows, listed)?)
        }
        Link::Through(near, far) => {
            let slots = writer.insert(far.table, rows, listed)?;
            let join = |row: &Object| {
                let sides = [
                    (near.to.clone(), parent.at(&near.from).clone()),
                    (far.from.clone(), row.at(&far.to).clone()),
                ];
                Object::from_entries(sides.into())
            };
            let joins = slots
                .iter()
                .filter_map(|slot| writer.store().tables[far.table].row(*slot))
                .map(join)
                .collect();
            writer.insert(near.table, joins, false)?;
            Ok(slots)
        }
        Link::Parent(hop) | Link::Parents(hop) => Err(ApiError::NotAllowed {
            message: format!(
                "POST does not work here. Create the row in its own table, then add its id to {}.",
                hop.from
            ),
            allowed: "GET, HEAD, PATCH, DELETE, OPTIONS",
        }),
    }
}

fn put_by_body(writer: &mut Writer, index: usize, request: &Request) -> Result<Answer, ApiError> {
    let (rows, listed) = body::rows(writer.store(), index, request)?;
    let schema = writer.store().schema.clone();
    let table = &schema.tables[index];
    let mut slots = Vec::new();
    for row in rows {
        if let Some(name) = table.key.iter().find(|name| row.at(name).is_null()) {
            let violations = vec![Violation::new(
                name,
                "is required, in the body or in the path, to say which row to replace.",
            )];
            return Err(Refusal { kind: RefusalKind::Invalid, violations }.into());
        }
        let key: Vec<&Value> = table.key.iter().map(|name| row.at(name)).collect();
        let missing =
            || ApiError::NoSuchRow(format!("{} has no row with {}.", table.name, table.describe_row(&row)));
        let slot = writer.store().tables[index].find(&table.key, &key).pop().ok_or_else(missing)?;
        update(writer, index, slot, row, true)?;
        slots.push(slot);
    }
    Ok(answer(writer.store(), Action::Updated, index, &slots, listed))
}

fn update(
    writer: &mut Writer,
    table: usize,
    slot: Slot,
    mut sent: Object,
    replace: bool,
) -> Result<(), ApiError> {
    let Some(stored) = writer.store().tables[table].row(slot) else { return Ok(()) };
    embedded::remove(writer.store(), table, &mut sent, Some(stored));
    let row = if replace { sent } else { merge(stored, sent) };
    Ok(writer.replace(table, slot, row)?)
}

/// The rows that a filtered PATCH or DELETE acts on. A misspelt filter must never mean "all rows".
fn matching(
    store: &Store,
    target: &Target,
    params: Params,
    request: &Request,
) -> Result<(usize, Vec<Slot>), ApiError> {
    let (table, within) = target.list(store).unwrap_or_default();
    let query = Query::plan(store, table, params)?;
    if let Some(name) = query.ignored.first() {
        let reason = query.warnings.first().map_or("It is blank, or names no field.", String::as_str);
        return Err(QueryError::malformed(
            name,
            &format!("is not a filter, so nothing was changed. {reason}"),
        )
        .into());
    }
    if !query.is_filtered() {
        let (method, path) = (&request.method, request.path());
        let message = format!(
            "{method} {path} would act on every row. Name one row, or add a filter such as ?id_null=false."
        );
        return Err(ApiError::NotAllowed { message, allowed: "GET, HEAD, POST, PUT, OPTIONS" });
    }
    Ok((table, query.select(within).slots))
}

fn delete(
    writer: &mut Writer,
    table: usize,
    slots: &[Slot],
    dependents: &[Text],
    listed: bool,
) -> Result<Answer, ApiError> {
    let store = writer.store();
    let mut doomed: Vec<(usize, Slot)> = slots.iter().map(|slot| (table, *slot)).collect();
    for name in dependents {
        // Of a many-to-many relation only the join rows go: the other side may be shared.
        let Some(Link::Children(hop) | Link::Through(hop, _)) =
            Link::resolve(store, table, name, Prefer::Children)
        else {
            let advice = did_you_mean(name, &store.schema.table_names());
            let complaint = format!(
                "is \"{name}\", which does not point to {}.{advice}",
                store.schema.tables[table].name
            );
            return Err(QueryError::malformed("_dependent", &complaint).into());
        };
        for row in slots.iter().filter_map(|slot| store.tables[table].row(*slot)) {
            doomed.extend(hop.follow(store, row).into_iter().map(|slot| (hop.table, slot)));
        }
    }
    let answer = answer(store, Action::Deleted, table, slots, listed);
    writer.delete(doomed)?;
    Ok(answer)
}
