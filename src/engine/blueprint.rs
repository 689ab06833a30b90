use std::rc::Rc;

use super::Options;
use super::fixed_rows::{self, audit};
use crate::generate::{self, Settings, Start};
use crate::http::Style;
use crate::schema::{Schema, Source, parse_source};
use crate::store::Store;
use crate::value::{Object, Problem, Text, stable_hash};

/// A valid source with its options: all that is needed to seed a database, or to migrate one.
pub struct Blueprint {
    pub schema: Rc<Schema>,
    pub settings: Settings,
    pub database: Text,
    pub style: Style,
    /// The same for two blueprints that seed the same rows under the same rules.
    pub fingerprint: u64,
    /// The part of `fingerprint` that comes from the seed and the options.
    pub(super) seed_fingerprint: u64,
    pub warnings: Vec<String>,
    pub(super) rows: Vec<Vec<Object>>,
    pub(super) singles: Object,
}

impl Blueprint {
    /// Fails with every problem of the source and the options at once.
    pub fn read(source: &[u8], options: &Options, now: i64) -> Result<Blueprint, Vec<Problem>> {
        let Source { schema, rows, singles, fingerprint, warnings, mut problems } = match parse_source(source)
        {
            Ok(root) => Source::read(root, &options.for_source()),
            Err(problem) => Source { problems: vec![problem], ..Source::default() },
        };
        let settings = options.settings(schema.seed.clone(), now);
        let rows =
            fixed_rows::complete(&schema, rows, &settings, &fixed_rows::place_in_schema, &mut problems);
        problems.append(&mut generate::check(&schema, &settings));
        problems.append(&mut options.check());
        problems.extend(options.shaper(schema.seed.clone(), now).err().unwrap_or_default());
        let schema = Rc::new(schema);
        if !problems.is_empty() {
            // Seeding would find these, but it will not run.
            let fixed = Store::from_rows(schema.clone(), rows, singles);
            problems.append(&mut audit(
                &fixed,
                &|_| usize::MAX,
                &|parent| !schema.tables[parent].grows(),
                &fixed_rows::place_in_schema,
            ));
            return Err(problems);
        }
        let seed_fingerprint = stable_hash(options.fingerprint(), settings.seed.as_bytes());
        Ok(Blueprint {
            database: options
                .text("database")
                .or(schema.database.clone())
                .filter(|name| !name.is_empty())
                .unwrap_or("tablemock".into()),
            style: options.style().unwrap_or(Style::usual(schema.kind)),
            fingerprint: stable_hash(fingerprint, &seed_fingerprint.to_le_bytes()),
            seed_fingerprint,
            schema,
            settings,
            warnings,
            rows,
            singles,
        })
    }

    pub fn seed(self) -> Result<Store, Vec<Problem>> {
        let fixed: Vec<usize> = self.rows.iter().map(Vec::len).collect();
        let starts =
            self.schema.tables.iter().zip(self.rows).map(|(table, rows)| Start { rows, grow: table.grows() });
        let rows = generate::fill(&self.schema, &self.settings, starts.collect())?;
        let store = Store::from_rows(self.schema, rows, self.singles);
        let problems = audit(&store, &|table| fixed[table], &|_| true, &fixed_rows::place_in_schema);
        if problems.is_empty() { Ok(store) } else { Err(problems) }
    }
}
