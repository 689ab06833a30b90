use super::paging::Paging;
use super::path::{Path, field_names, has_field};
use super::read_filter::{OPERATORS, from_json, from_parameter, split_operator};
use super::sort::SortKey;
use super::{Filter, Params, QueryError, View};
use crate::store::Store;
use crate::value::{Text, did_you_mean, listed, parse_json};

/// These work without their underscore where no column has the name.
const BARE: [&str; 10] =
    ["page", "per_page", "limit", "sort", "order", "start", "end", "embed", "expand", "include"];
const RESERVED: [&str; 11] = [
    "_page",
    "_per_page",
    "_limit",
    "_sort",
    "_order",
    "_start",
    "_end",
    "_embed",
    "_expand",
    "_fields",
    "_where",
];
const MAX_SORT_KEYS: usize = 32;

/// A query string with every name resolved against one table.
pub struct Query<'s> {
    pub(super) store: &'s Store,
    pub(super) table: usize,
    pub(super) filters: Vec<Filter<'s>>,
    pub(super) search: Vec<Text>,
    pub(super) sort: Vec<SortKey<'s>>,
    pub(super) paging: Paging,
    pub view: View,
    /// The parameters that are unknown or blank, in whole or in part.
    pub ignored: Vec<Text>,
    pub warnings: Vec<String>,
}

impl<'s> Query<'s> {
    pub fn plan(store: &'s Store, table: usize, params: Params) -> Result<Query<'s>, QueryError> {
        let mut params = canonical(store, table, params);
        let mut warnings = Vec::new();
        let mut query = Query {
            store,
            table,
            filters: Vec::new(),
            search: Vec::new(),
            sort: Vec::new(),
            paging: Paging::read(&mut params)?,
            view: View::read(store, table, &mut params, &mut warnings)?,
            ignored: Vec::new(),
            warnings,
        };
        query.read_sort(&mut params)?;
        for (name, values) in params.0 {
            match name.as_str() {
                "_where" => values.iter().try_for_each(|json| query.read_where(json))?,
                "q" if !has_field(store, table, "q") => query.read_search(&values),
                _ => query.read_filter(name, &values)?,
            }
        }
        Ok(query)
    }

    /// Whether anything narrows the rows.
    pub fn is_filtered(&self) -> bool {
        !self.search.is_empty() || !self.filters.is_empty()
    }

    fn read_search(&mut self, values: &[Text]) {
        self.search
            .extend(values.last().map(|text| text.trim().into()).filter(|text: &Text| !text.is_empty()));
        if self.search.is_empty() {
            self.ignored.push("q".into());
        }
    }

    fn read_filter(&mut self, name: Text, values: &[Text]) -> Result<(), QueryError> {
        let resolve = |field| Path::resolve(self.store, self.table, field);
        let with_operator =
            || split_operator(&name).and_then(|(field, operator)| Some((resolve(field)?, operator)));
        let whole = || resolve(&name).map(|path| (path, "eq"));
        // A column may itself be called `logged_in`.
        let found = if self.is_own_name(&name) { whole() } else { with_operator().or_else(whole) };
        let Some((path, operator)) = found else {
            self.warn_unknown(&name, split_operator(&name).map_or(&name, |split| split.0));
            self.ignored.push(name);
            return Ok(());
        };
        match from_parameter(&name, path, operator, values)? {
            Some(filter) => self.filters.push(filter),
            None => self.ignored.push(name),
        }
        Ok(())
    }

    fn is_own_name(&self, name: &str) -> bool {
        let path = || Path::resolve(self.store, self.table, name);
        has_field(self.store, self.table, name)
            || split_operator(name).is_some()
                && path().is_some_and(|path| {
                    path.column.is_some()
                        || self.store.tables[self.table].iter().any(|(_, row)| path.any(row, &mut |_| true))
                })
    }

    fn read_where(&mut self, json: &str) -> Result<(), QueryError> {
        let condition = parse_json(json)
            .map_err(|error| QueryError::malformed("_where", &format!("is not JSON: {error}.")))?;
        let (store, table) = (self.store, self.table);
        let has_unknown = std::cell::Cell::new(false);
        let resolve = |name: &str| match Path::resolve(store, table, name) {
            Some(path) => Ok(path),
            None if store.schema.tables[table].open => {
                has_unknown.set(true);
                Ok(Path::loose(name))
            }
            None => {
                let advice = did_you_mean(name, &field_names(store, table));
                let complaint = format!(
                    "names \"{name}\", which is no column or operator ({}).{advice}",
                    listed(&OPERATORS)
                );
                Err(QueryError::malformed("_where", &complaint))
            }
        };
        let (filter, has_blank) = from_json("_where", &condition, &resolve)?;
        self.filters.push(filter);
        self.ignored.extend((has_blank || has_unknown.get()).then(|| "_where".into()));
        Ok(())
    }

    fn read_sort(&mut self, params: &mut Params) -> Result<(), QueryError> {
        let (names, orders) = (params.take_list("_sort"), params.take_list("_order"));
        if names.len() > MAX_SORT_KEYS {
            return Err(QueryError::TooLarge(format!("_sort is past the limit of {MAX_SORT_KEYS} fields.")));
        }
        for (index, name) in names.iter().enumerate() {
            // Ant Design's tables say `ascend` and `descend`.
            let reversed = match orders.get(index).map(|order| order.to_ascii_lowercase()).as_deref() {
                None | Some("asc" | "ascend" | "ascending") => false,
                Some("desc" | "descend" | "descending") => true,
                Some(order) => {
                    return Err(QueryError::malformed(
                        "_order",
                        &format!("must be asc or desc, but is \"{order}\"."),
                    ));
                }
            };
            let minus = name.strip_prefix('-').filter(|_| !has_field(self.store, self.table, name));
            let field = minus.unwrap_or(name);
            match Path::resolve(self.store, self.table, field) {
                Some(path) => self.sort.push(SortKey { path, descending: reversed || minus.is_some() }),
                None => self.warn_unknown(&format!("_sort={name}"), field),
            }
        }
        Ok(())
    }

    fn warn_unknown(&mut self, parameter: &str, field: &str) {
        // An empty table has no fields yet, and `_` is jQuery's cache buster.
        let model = &self.store.schema.tables[self.table];
        if parameter != "_" && !(model.open && self.store.tables[self.table].is_empty()) {
            let known =
                if field.starts_with('_') { RESERVED.to_vec() } else { field_names(self.store, self.table) };
            let advice = did_you_mean(field, &known);
            self.warnings.push(format!(
                "The parameter \"{parameter}\" was ignored: {} has no such field.{advice}",
                model.name
            ));
        }
    }
}

/// Gives each parameter its usual spelling.
fn canonical(store: &Store, table: usize, params: Params) -> Params {
    let holds_lists = |field: &str| {
        let mut rows = store.tables[table].iter();
        rows.find_map(|(_, row)| row.get(field).filter(|value| !value.is_null()))
            .is_some_and(|value| value.as_array().is_some())
    };
    let mut canonical = Params::default();
    for (name, values) in params.0 {
        // qs sends a list as `id[0]=1&id[1]=2`.
        let indexed = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
        let listed = indexed.filter(|(field, index)| {
            index.parse::<u32>().is_ok() && !field.contains('.') && !holds_lists(field)
        });
        match listed.map_or(name.as_str(), |(field, _)| field) {
            bare if BARE.contains(&bare) && !has_field(store, table, bare) => {
                canonical.add(&format!("_{bare}"), values)
            }
            name => canonical.add(name, values),
        }
    }
    canonical
}
