//! What happens to a request before the tables see it: rewrites, faults, delays and custom routes.

mod fault;
mod matcher;
mod read;
mod reply;
mod route;

use super::form::Types;
use super::{Request, Response, body};
use crate::generate::Settings;
use crate::query::Params;
use crate::schema::Range;
use crate::value::{Object, Problem, Value, stable_hash};
use fault::Fault;
use matcher::Rewrite;
use route::Route;

/// The options of one page that shape its requests.
pub struct Shaper {
    delay: Option<Range>,
    rewrites: Vec<Rewrite>,
    faults: Vec<Fault>,
    routes: Vec<Route>,
    settings: Settings,
    /// Seeds each request's randomness.
    requests: u64,
}

/// What the shell does with a request.
pub struct Decision {
    /// Milliseconds to wait first.
    pub delay: u32,
    /// The path and query after the rewrites.
    pub target: String,
    pub step: Step,
}

pub enum Step {
    Tables,
    Route(Response),
    Fault(Response),
    NetworkError,
    Timeout,
    /// Run the page's handler for this route, with `{ params, query, body }`.
    Handler(usize, Value),
}

impl Shaper {
    pub fn new(options: &Value, settings: Settings) -> Result<Shaper, Vec<Problem>> {
        let mut problems = Vec::new();
        let shaper = Shaper {
            delay: read::delay(options.at("delay"), "options.delay", &mut problems),
            rewrites: Rewrite::read_all(options.at("rewrites"), &mut problems),
            faults: read::each(options, "faults", &mut problems, &Fault::read),
            routes: read::each(options, "routes", &mut problems, &|entry, place, problems| {
                Route::read(entry, place, &settings, problems)
            }),
            settings,
            requests: 0,
        };
        if problems.is_empty() { Ok(shaper) } else { Err(problems) }
    }

    /// `next()` in a handler asks again with `first_route` past its own; faults and the global delay have
    /// had their turn by then.
    pub fn decide(&mut self, request: &Request, headers: &Value, first_route: usize, now: i64) -> Decision {
        self.settings.now = now;
        self.requests += 1;
        let seed = stable_hash(0, self.settings.seed.as_bytes());
        let target =
            self.rewrites.iter().fold(request.target.clone(), |target, rewrite| rewrite.apply(target));
        // A rule may name the path before the rewrites or after them.
        let paths = [target.split('?').next().unwrap_or_default(), request.path()];
        let mut query = Params::parse(target.split_once('?').map_or("", |parts| parts.1)).unwrap_or_default();
        let asked = query
            .take("_delay")
            .pop()
            .and_then(|text| text.parse().ok())
            .map(|ms: u32| ms.min(read::MAX_DELAY));
        let mut delay = self.delay.filter(|_| first_route == 0);
        let mut faults = self.faults.iter_mut().zip(0..).filter(|_| first_route == 0);
        let mut step = faults.find_map(|(fault, index)| fault.strike(&request.method, &paths, seed ^ index));
        if step.is_none() && first_route < self.routes.len() {
            let mut scope = Scope { request, headers, query: query.into_value(), body: None };
            let mut routes = self.routes.iter().enumerate().skip(first_route);
            if let Some((index, route, values)) =
                routes.find_map(|(index, route)| Some((index, route, route.accept(&paths, &mut scope)?)))
            {
                delay = route.delay.or(delay);
                step = Some(route.answer(index, values, &self.settings, self.requests));
            }
        }
        let drawn = delay.map(|range| {
            range.min + (draw(!seed, self.requests) * f64::from(range.max - range.min + 1)) as u32
        });
        let delay = asked.filter(|_| first_route == 0).or(drawn).unwrap_or(0);
        Decision { delay, step: step.unwrap_or(Step::Tables), target }
    }

    /// The faults' counters, which the page keeps in case the browser stops the worker.
    pub fn counters(&self) -> Vec<u32> {
        self.faults.iter().flat_map(|fault| [fault.seen, fault.struck]).collect()
    }

    pub fn restore(&mut self, counters: &[u32]) {
        for (fault, counts) in self.faults.iter_mut().zip(counters.chunks_exact(2)) {
            (fault.seen, fault.struck) = (counts[0], counts[1]);
        }
    }
}

/// The request's values, as templates, `when` and handlers see them.
struct Scope<'a> {
    request: &'a Request,
    headers: &'a Value,
    query: Value,
    /// Read when a route's path first matches.
    body: Option<Value>,
}

impl Scope<'_> {
    const ROOTS: [&'static str; 6] = ["params", "query", "body", "headers", "method", "path"];

    fn with(&mut self, params: Object) -> Value {
        let request = self.request;
        let as_text = |_| std::str::from_utf8(&request.body).ok().filter(|text| !text.is_empty()).into();
        let body = self
            .body
            .get_or_insert_with(|| body::value(Types::Like(&Value::Null), request).unwrap_or_else(as_text))
            .clone();
        let values = [
            params.into(),
            self.query.clone(),
            body,
            self.headers.clone(),
            request.method.as_str().into(),
            request.path().into(),
        ];
        Object::from_entries(Scope::ROOTS.into_iter().map(Into::into).zip(values).collect()).into()
    }
}

/// A number from 0 up to 1 that depends on its arguments alone.
fn draw(seed: u64, count: u64) -> f64 {
    let entropy = u128::from(stable_hash(seed, &count.to_le_bytes())) * 0x9e37_79b9_7f4a_7c15;
    (crate::schema::Moment::new(0, entropy).random() >> 11) as f64 / (1u64 << 53) as f64
}
