use std::ops::Range;

use super::{Params, QueryError};

const USUAL_PAGE_SIZE: i64 = 10;

#[derive(Clone, Copy, Debug)]
pub enum Paging {
    /// As `Array.prototype.slice`: a negative end counts from the last row.
    Slice {
        start: i64,
        end: Option<i64>,
        limit: Option<i64>,
    },
    Page {
        number: i64,
        size: i64,
        as_object: bool,
    },
}

/// Where a page stands among the others.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub number: i64,
    pub last: i64,
    /// json-server 1.x's shape, which `_per_page` asks for.
    pub as_object: bool,
}

impl Paging {
    pub fn read(params: &mut Params) -> Result<Paging, QueryError> {
        let mut number = |name: &str| match params.take(name).pop().filter(|text| !text.is_empty()) {
            None => Ok(None),
            Some(text) => match text.trim().parse::<f64>() {
                // Held to 32 bits, so that no product of two can overflow.
                Ok(number) if number == libm::trunc(number) => Ok(Some(i64::from(number as i32))),
                _ => Err(QueryError::malformed(name, &format!("must be a whole number, but is \"{text}\"."))),
            },
        };
        let (page, per_page) = (number("_page")?, number("_per_page")?);
        let (start, end) = (number("_start")?, number("_end")?);
        // `_limit=-1` is a common way to ask for everything.
        let limit = number("_limit")?.map(|limit| if limit < 0 { i64::from(i32::MAX) } else { limit });
        Ok(match (page, per_page) {
            (None, None) => Paging::Slice { start: start.unwrap_or(0), end, limit },
            _ => Paging::Page {
                number: page.unwrap_or(1).max(1),
                size: per_page.map(|size| size.max(1)).or(limit).unwrap_or(USUAL_PAGE_SIZE),
                as_object: per_page.is_some(),
            },
        })
    }

    /// Which of `total` rows to send.
    pub fn window(self, total: usize) -> (Range<usize>, Option<Page>) {
        let total = total as i64;
        let (start, end, page) = match self {
            Paging::Slice { start, end, limit } => {
                let from_either_end = |index: i64| if index < 0 { (total + index).max(0) } else { index };
                let start = from_either_end(start);
                (start, end.map(from_either_end).or(limit.map(|limit| start + limit)).unwrap_or(total), None)
            }
            Paging::Page { number, size, as_object } => {
                let last = ((total + size - 1) / size.max(1)).max(1);
                // Past the end, json-server 1.x gives the last page and 0.17 gives no rows.
                let number = if as_object { number.min(last) } else { number };
                ((number - 1) * size, number * size, Some(Page { number, last, as_object }))
            }
        };
        let start = start.min(total);
        (start as usize..end.clamp(start, total) as usize, page)
    }
}

impl Page {
    pub fn previous(self) -> Option<i64> {
        (self.number > 1).then_some((self.number - 1).min(self.last))
    }

    pub fn next(self) -> Option<i64> {
        (self.number < self.last).then_some(self.number + 1)
    }
}
