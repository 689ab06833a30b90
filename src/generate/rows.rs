//! Fills the tables, one column at a time, in the rows' final allocations.

use super::cell::Miss;
use super::counts::{self, Count, Given};
use super::maker::{Draw, World};
use super::plan::Plan;
use super::random::{Random, mix};
use super::related::{Link, position_of};
use super::seen::{Seen, hash_of};
use super::settings::{Settings, Start};
use crate::schema::Schema;
use crate::value::{MAX_SAFE_INTEGER, Object, Problem, Value};

const MAX_TEXT_BYTES: usize = 1 << 30;
const CELLS_PER_REPORT: u64 = 50_000;

pub fn fill(
    schema: &Schema,
    settings: &Settings,
    mut starts: Vec<Start>,
) -> Result<Vec<Vec<Object>>, Vec<Problem>> {
    let mut plan = Plan::new(schema, settings)?;
    starts.resize_with(schema.tables.len(), Start::default);
    let (mut tables, mut lacking, mut given) = (Vec::new(), Vec::new(), Vec::new());
    for (table, Start { mut rows, grow }) in schema.tables.iter().zip(starts) {
        let mut lacks = Vec::new();
        for row in rows.iter_mut().filter(|_| !table.open) {
            lacks.extend(table.keys.iter().map(|name| *row.keys() != table.keys && row.get(name).is_none()));
            row.share_keys(&table.keys);
            if *row.keys() != table.keys {
                let values =
                    table.keys.iter().map(|name| row.get_mut(name).map(std::mem::take).unwrap_or_default());
                *row = Object::new(table.keys.clone(), values.collect());
            }
        }
        given.push(Given { rows: rows.len(), grows: grow, fitting: usize::MAX });
        tables.push(rows);
        lacking.push(lacks);
    }
    loop {
        let counts = counts::decide(schema, settings, &plan, &given).map_err(|problem| vec![problem])?;
        let mut run = Run::new(schema, settings, &plan, &mut tables, &lacking, &given, counts);
        match run.fill() {
            Ok(()) => return Ok(tables),
            Err(Stop::Failed(problem)) => return Err(vec![problem]),
            Err(Stop::Full { table, rows }) => given[table].fitting = rows,
        }
        // Makers remember how far they have counted, so a second run needs new ones.
        plan = Plan::new(schema, settings)?;
    }
}

enum Stop {
    Failed(Problem),
    /// Only so many rows fit, and the schema does not insist on more.
    Full {
        table: usize,
        rows: usize,
    },
}

struct Run<'a> {
    schema: &'a Schema,
    settings: &'a Settings,
    plan: &'a Plan,
    tables: &'a mut [Vec<Object>],
    /// For each table, whether each cell of its given rows is to be generated.
    lacking: &'a [Vec<bool>],
    counts: Vec<Count>,
    links: Vec<Vec<Link>>,
    done: Vec<Vec<bool>>,
    text: String,
    text_bytes: usize,
    cells_done: u64,
}

/// One column, or the columns that are unique together.
struct Job {
    table: usize,
    columns: Vec<usize>,
    seed: u64,
    serial: i64,
    taken: Option<Seen>,
    /// How far counting through combinations has come.
    cursor: u64,
}

impl<'a> Run<'a> {
    fn new(
        schema: &'a Schema,
        settings: &'a Settings,
        plan: &'a Plan,
        tables: &'a mut [Vec<Object>],
        lacking: &'a [Vec<bool>],
        given: &[Given],
        mut counts: Vec<Count>,
    ) -> Run<'a> {
        let (mut links, mut done) = (Vec::new(), Vec::new());
        for (at, table) in schema.tables.iter().enumerate() {
            let rows = &mut tables[at];
            rows.truncate(given[at].rows);
            rows.reserve_exact(counts[at].total - rows.len());
            // WASM's allocator grows memory 64 KB at a time, which is slow; one large block grows it once.
            let row_bytes = table.keys.len() * size_of::<Value>() * 3 / 2;
            drop(std::hint::black_box(Vec::<u8>::with_capacity(
                (counts[at].total - rows.len()).saturating_mul(row_bytes).min(1 << 28),
            )));
            let empty = || std::iter::repeat_with(|| Value::Null).take(table.keys.len()).collect();
            rows.resize_with(counts[at].total, || Object::new(table.keys.clone(), empty()));
            let mut own: Vec<Link> = table.relations.iter().map(|_| Link::default()).collect();
            if let Some((relation, parents)) = counts[at].assigned.take() {
                (own[relation].assigned, own[relation].assigned_from) = (parents, given[at].rows);
            }
            links.push(own);
            done.push(vec![false; table.columns.len()]);
        }
        Run {
            schema,
            settings,
            plan,
            tables,
            lacking,
            counts,
            links,
            done,
            text: String::new(),
            text_bytes: 0,
            cells_done: 0,
        }
    }

    fn fill(&mut self) -> Result<(), Stop> {
        let mut rest = &self.plan.order[..];
        while let Some(&(table, first)) = rest.first() {
            let plan = &self.plan.tables[table];
            // The user's generators go row by row, so that each sees the whole of the previous row.
            let joins = |next: &&(usize, usize)| {
                plan.calls_host[first] && next.0 == table && !plan.reads_parents[next.1]
            };
            let (batch, later) = rest.split_at(1 + rest[1..].iter().take_while(joins).count());
            rest = later;
            self.prepare_links(table);
            let mut jobs: Vec<Job> =
                batch.iter().filter_map(|&(_, column)| self.job(table, column)).collect();
            for row in 0..self.tables[table].len() {
                for job in &mut jobs {
                    self.fill_row(job, row)?;
                }
            }
            batch.iter().for_each(|&(_, column)| self.done[table][column] = true);
        }
        Ok(())
    }

    fn prepare_links(&mut self, at: usize) {
        let table = &self.schema.tables[at];
        for (relation, link) in table.relations.iter().zip(&mut self.links[at]) {
            let target = position_of(&self.schema.tables[relation.parent], &relation.parent_column);
            if !link.is_ready && self.done[relation.parent][target] {
                link.prepare(
                    &self.tables[relation.parent],
                    target,
                    &table.columns[position_of(table, &relation.column)],
                );
            }
        }
    }

    #[inline]
    fn lacks(&self, table: usize, row: usize, column: usize) -> bool {
        self.lacking[table].get(row * self.done[table].len() + column).is_none_or(|lacks| *lacks)
    }

    fn hash(&self, job: &Job, row: usize) -> u64 {
        let values = self.tables[job.table][row].values();
        job.columns.iter().fold(0, |hash, column| hash_of(hash, &values[*column]))
    }

    fn job(&self, table: usize, position: usize) -> Option<Job> {
        let (tuple, rows) = (&self.plan.tables[table].tuple, &self.tables[table]);
        let columns = match tuple.iter().position(|member| *member == position) {
            None => vec![position],
            Some(0) => tuple.clone(),
            Some(_) => return None,
        };
        let is_open = |row: &usize| columns.iter().any(|column| self.lacks(table, *row, *column));
        let first_open = (0..rows.len()).find(is_open)?;
        let given: Vec<usize> =
            (0..self.lacking[table].len() / self.done[table].len()).filter(|row| !is_open(row)).collect();
        let column = &self.schema.tables[table].columns[position];
        let mut next = column.min.map_or(1, |min| libm::ceil(min) as i64);
        for key in given.iter().filter_map(|row| rows[*row].values()[position].as_i64()) {
            next = next.max(key.saturating_add(1));
        }
        // A count that nothing can divert never meets a taken key.
        let only_counts = column.auto_increment
            && columns.len() == 1
            && (column.generate.is_null() && column.max.is_none() && column.allowed.is_empty())
            && next < MAX_SAFE_INTEGER;
        let is_unique = column.unique || column.auto_increment || columns.len() > 1;
        let mut taken = (is_unique && !only_counts).then(|| Seen::new(rows.len()));
        let seed = counts::table_seed(self.settings, &self.schema.tables[table]);
        let mut job = Job {
            table,
            columns,
            seed,
            serial: next.saturating_sub(first_open as i64),
            taken: None,
            cursor: 0,
        };
        if let Some(taken) = &mut taken {
            given.iter().for_each(|row| _ = taken.insert(self.hash(&job, *row), *row));
        }
        job.taken = taken;
        Some(job)
    }

    fn fill_row(&mut self, job: &mut Job, row: usize) -> Result<(), Stop> {
        self.cells_done += job.columns.len() as u64;
        if self.cells_done % CELLS_PER_REPORT < job.columns.len() as u64 {
            self.report_progress();
        }
        let &[column] = &job.columns[..] else { return self.fill_tuple(job, row) };
        if !self.lacks(job.table, row, column) {
            return Ok(());
        }
        let seed = mix(job.seed, row as u64);
        self.put(job, row, column, seed, &mut None)?;
        if job.taken.is_some() {
            let hash = self.hash(job, row);
            job.taken.as_mut().map(|taken| taken.insert(hash, row));
        }
        Ok(())
    }

    fn fill_tuple(&mut self, job: &mut Job, row: usize) -> Result<(), Stop> {
        const DRAWS: u64 = 16;
        let open: Vec<usize> =
            job.columns.iter().copied().filter(|column| self.lacks(job.table, row, *column)).collect();
        let is_new_group = |link: &Link| link.assigned_to(row) != link.assigned_to(row.wrapping_sub(1));
        // Combinations that were taken beside other given values may be free beside these.
        if open.len() < job.columns.len() || self.links[job.table].iter().any(is_new_group) {
            job.cursor = 0;
        }
        let patience = job.taken.as_ref().map_or(0, Seen::patience) as u64;
        for attempt in 0..DRAWS + patience {
            let mut counter = (attempt >= DRAWS).then(|| Random::counting(job.cursor));
            job.cursor += u64::from(attempt >= DRAWS);
            let seed = mix(job.seed, row as u64 + (attempt << 32));
            let mut is_whole = true;
            for column in &open {
                is_whole &= self.put(job, row, *column, seed, &mut counter)?;
            }
            let hash = self.hash(job, row);
            let has_null =
                job.columns.iter().any(|column| self.tables[job.table][row].values()[*column].is_null());
            if open.is_empty()
                || is_whole && (has_null || job.taken.as_mut().is_some_and(|taken| taken.insert(hash, row)))
            {
                return Ok(());
            }
        }
        Err(self.stop(job, row, open[0], &Miss::Taken))
    }

    /// Writes one cell. Only a `counter` can spell a value that does not suit, which gives false.
    fn put(
        &mut self,
        job: &Job,
        row: usize,
        column: usize,
        seed: u64,
        counter: &mut Option<Random>,
    ) -> Result<bool, Stop> {
        let cell = &self.plan.tables[job.table].cells[column];
        let world =
            World { row, serial: job.serial, ..World::new(self.tables, job.table, &self.links[job.table]) };
        let mut draw = Draw {
            deck: job.seed ^ (seed ^ mix(job.seed, row as u64)),
            ..Draw::new(&world, seed, &mut self.text)
        };
        let made = match counter {
            None => cell.make(&mut draw, seed, job.taken.as_ref().filter(|_| job.columns.len() == 1)),
            Some(counter) => {
                draw.random = counter.clone();
                let value = cell.counted(&mut draw);
                *counter = draw.random;
                let Some(value) = value else { return Ok(false) };
                Ok(value)
            }
        };
        let table = &self.schema.tables[job.table];
        if let Some(mut problem) = world.failure.into_inner() {
            if problem.place.is_empty() {
                problem.place.clone_from(&cell.column.place);
            }
            return Err(Stop::Failed(*problem));
        }
        let value = match made {
            Ok(value) => value,
            // Rows beyond the last free parent of an optional one-to-one have none.
            Err(Miss::Taken)
                if !cell.column.not_null
                    && row < self.counts[job.table].least
                    && table.relation_of(&cell.column.name).is_some() =>
            {
                Value::Null
            }
            Err(miss) => return Err(self.stop(job, row, column, &miss)),
        };
        self.text_bytes += value.as_str().map_or(0, str::len);
        if self.text_bytes > MAX_TEXT_BYTES {
            return Err(Stop::Failed(counts::too_many(table)));
        }
        self.tables[job.table][row].values_mut()[column] = value;
        Ok(true)
    }

    #[cold]
    fn stop(&self, job: &Job, row: usize, column: usize, miss: &Miss) -> Stop {
        let (table, cell) = (&self.schema.tables[job.table], &self.plan.tables[job.table].cells[column]);
        let relation = table.relations.iter().position(|relation| relation.column == cell.column.name);
        let orphaned = relation.filter(|at| self.links[job.table][*at].candidates.is_empty());
        if row >= self.counts[job.table].least && (matches!(miss, Miss::Taken) || orphaned.is_some()) {
            return Stop::Full { table: job.table, rows: row };
        }
        let names: Vec<&str> = job.columns.iter().map(|column| table.keys[*column].as_str()).collect();
        let name = format!(
            "{}.{}",
            table.name,
            if matches!(miss, Miss::Taken) { names.join(" with ") } else { cell.column.name.to_string() }
        );
        Stop::Failed(match orphaned {
            None => cell.explain(miss, &name, row),
            Some(at) => {
                let parent = &self.schema.tables[table.relations[at].parent].name;
                let message = format!(
                    "{name} needs a row of \"{parent}\" to point to, and there is none that it accepts."
                );
                Problem::new(&cell.column.place, message, format!("Give \"{parent}\" rows, or allow null."))
            }
        })
    }

    #[cold]
    fn report_progress(&self) {
        let Some(host) = &self.settings.host else { return };
        let (mut rows, mut cells) = (0, 0);
        for (count, plan) in self.counts.iter().zip(&self.plan.tables) {
            (rows, cells) = (rows + count.total as u64, cells + count.total as u64 * plan.cells.len() as u64);
        }
        host.progress((rows * self.cells_done / cells) as usize, rows as usize);
    }
}
