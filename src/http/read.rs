use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::message::{Action, Answer};
use super::target::Target;
use super::{ApiError, Request};
use crate::query::{Page, Params, Query};
use crate::store::{Slot, Store, close};
use crate::value::Value;

/// What cannot stand in a URL inside a header.
const UNSAFE_IN_LINK: &AsciiSet = &CONTROLS.add(b' ').add(b'<').add(b'>').add(b'"');

pub fn execute(
    store: &Store,
    target: &Target,
    params: Params,
    request: &Request,
) -> Result<Answer, ApiError> {
    if let Some((table, within)) = target.list(store) {
        return list(store, table, within, params, request);
    }
    match target {
        Target::Single(name) => Ok(Answer::new(Action::Fetched, store.singles.at(name).to_json())),
        Target::Row(table, slot) => {
            let query = Query::plan(store, *table, params)?;
            let mut json = String::new();
            query.view.write(store, &mut store.tables[*table].row(*slot).into_iter(), &mut json)?;
            close(&mut json, "");
            Ok(Answer { warnings: query.warnings, ..Answer::new(Action::Fetched, json) })
        }
        _ => Ok(Answer::new(Action::Fetched, store.export())),
    }
}

fn list(
    store: &Store,
    table: usize,
    within: Option<Vec<Slot>>,
    params: Params,
    request: &Request,
) -> Result<Answer, ApiError> {
    let query = Query::plan(store, table, params)?;
    let selection = query.select(within);
    let as_object = selection.page.filter(|page| page.as_object);
    let mut json = as_object.map_or_else(|| "[".into(), |page| open_page_object(page, selection.total));
    query.view.write(
        store,
        &mut selection.slots.iter().filter_map(|slot| store.tables[table].row(*slot)),
        &mut json,
    )?;
    close(&mut json, if as_object.is_some() { "]}" } else { "]" });
    let mut headers = vec![("X-Total-Count".into(), selection.total.to_string())];
    headers.extend(selection.page.map(|page| ("Link".into(), links(page, request))));
    Ok(Answer { headers, warnings: query.warnings, ..Answer::new(Action::Fetched, json) })
}

fn neighbours(page: Page) -> [(&'static str, Option<i64>); 4] {
    [("first", Some(1)), ("prev", page.previous()), ("next", page.next()), ("last", Some(page.last))]
}

fn open_page_object(page: Page, total: usize) -> String {
    let [first, previous, next, last] = neighbours(page).map(|(name, number)| (name, Value::from(number)));
    let mut json =
        Value::object([first, previous, next, last, ("pages", page.last.into()), ("items", total.into())])
            .to_json();
    json.pop();
    json + ",\"data\":["
}

fn links(page: Page, request: &Request) -> String {
    let pairs: Vec<&str> = request.query().split('&').collect();
    let position = |name: &str| pairs.iter().rposition(|pair| pair.split('=').next() == Some(name));
    let at = position("_page").or_else(|| position("page"));
    let link = |(relation, number): (&str, Option<i64>)| {
        let mut pairs = pairs.clone();
        let replacement =
            format!("{}={}", at.and_then(|at| pairs[at].split('=').next()).unwrap_or("_page"), number?);
        match at {
            Some(at) => pairs[at] = &replacement,
            None => pairs.push(&replacement),
        }
        let url = format!("{}{}?{}", request.base, request.path(), pairs.join("&"));
        Some(format!("<{}>; rel=\"{relation}\"", utf8_percent_encode(&url, UNSAFE_IN_LINK)))
    };
    neighbours(page).into_iter().filter_map(link).collect::<Vec<_>>().join(", ")
}
