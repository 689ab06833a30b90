use super::matcher::Matcher;
use super::{Step, draw, read};
use crate::http::ApiError;
use crate::value::{Problem, Value};

enum Failure {
    Status(u16),
    Network,
    Timeout,
}

pub struct Fault {
    matcher: Matcher,
    failure: Failure,
    rate: f64,
    times: u32,
    /// Requests that matched, and those of them that failed.
    pub seen: u32,
    pub struck: u32,
}

impl Fault {
    pub fn read(entry: &Value, place: &str, problems: &mut Vec<Problem>) -> Fault {
        read::check_keys(entry, place, &["method", "path", "status", "rate", "times"], problems);
        let failure = match entry.at("status").as_str() {
            Some("network") => Failure::Network,
            Some("timeout") => Failure::Timeout,
            _ => Failure::Status(
                read::status(entry, place, "a status from 200 to 599, \"network\" or \"timeout\"", problems)
                    .unwrap_or(500),
            ),
        };
        let mut number = |key: &str, most: f64, wanted: &str| {
            let number = entry.at(key).as_f64().filter(|number| (0.0..=most).contains(number));
            if number.is_none() && !entry.at(key).is_null() {
                problems.push(Problem::expected(&format!("{place}.{key}"), entry.at(key), wanted));
            }
            number.unwrap_or(most)
        };
        let rate = number("rate", 1.0, "a share from 0 to 1");
        let times = number("times", f64::from(u32::MAX), "a count, 0 or more") as u32;
        Fault { matcher: Matcher::read(entry, place, problems), failure, rate, times, seen: 0, struck: 0 }
    }

    pub fn strike(&mut self, method: &str, paths: &[&str], seed: u64) -> Option<Step> {
        self.matcher.params(method, paths).filter(|_| self.struck < self.times)?;
        self.seen = self.seen.wrapping_add(1);
        if draw(seed, self.seen.into()) >= self.rate {
            return None;
        }
        self.struck += 1;
        Some(match self.failure {
            Failure::Status(status) => Step::Fault(ApiError::Fault(status).into_response()),
            Failure::Network => Step::NetworkError,
            Failure::Timeout => Step::Timeout,
        })
    }
}
