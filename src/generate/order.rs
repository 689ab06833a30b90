//! The order in which columns are filled.

/// A column that another one reads.
#[derive(Clone, Copy)]
pub struct Need {
    /// The table, where the column is read from a parent row.
    pub table: Option<usize>,
    pub position: usize,
    pub firm: bool,
}

/// Orders `needs[table][column]` so that each column follows those it reads, and a table's columns stay
/// together where they can. The error is a column in a cycle of firm needs.
pub fn sort(needs: &[Vec<Vec<Need>>]) -> Result<Vec<(usize, usize)>, (usize, usize)> {
    let mut done: Vec<Vec<bool>> = needs.iter().map(|columns| vec![false; columns.len()]).collect();
    let mut order = Vec::new();
    let waits_for = |done: &[Vec<bool>], (table, column): (usize, usize), firm_only: bool| {
        let mut read = needs[table][column].iter().filter(|need| need.firm || !firm_only);
        read.find_map(|need| {
            Some((need.table.unwrap_or(table), need.position)).filter(|at| !done[at.0][at.1])
        })
    };
    loop {
        let (before, mut waiting) = (order.len(), Vec::new());
        for (table, columns) in needs.iter().enumerate() {
            while let Some(column) = (0..columns.len())
                .find(|column| !done[table][*column] && waits_for(&done, (table, *column), false).is_none())
            {
                done[table][column] = true;
                order.push((table, column));
            }
            waiting.extend(
                (0..columns.len()).filter(|column| !done[table][*column]).map(|column| (table, column)),
            );
        }
        let Some(mut at) = waiting.first().copied() else { return Ok(order) };
        if order.len() > before {
            continue;
        }
        // Following needs for long enough ends inside a cycle. It is broken where no need is firm.
        for _ in 0..waiting.len() {
            at = waits_for(&done, at, false).unwrap_or(at);
        }
        for _ in 0..waiting.len() {
            at = waits_for(&done, at, true).unwrap_or(at);
        }
        if waits_for(&done, at, true).is_some() {
            return Err(at);
        }
        done[at.0][at.1] = true;
        order.push(at);
    }
}
