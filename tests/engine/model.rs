//! Random operations on related tables, beside a simple model of them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Each table has a unique `code`, and points to itself through `a` and to the other through `b`.
const TABLES: [&str; 2] = ["left", "right"];
const RULES: [&str; 3] = ["restrict", "cascade", "set_null"];

#[derive(Clone, Copy, Debug)]
struct Row {
    id: i64,
    code: Option<i64>,
    parents: [Option<i64>; 2],
}

#[derive(Clone, Debug, Default)]
struct Model {
    rows: [Vec<Row>; 2],
    last_keys: [i64; 2],
}

#[derive(Clone, Debug)]
enum Operation {
    Insert(Vec<Row>),
    Replace(Row),
    Delete(i64),
}

impl Row {
    fn fields(&self) -> Json {
        json!({ "code": self.code, "a": self.parents[0], "b": self.parents[1] })
    }
}

impl Model {
    fn has(&self, table: usize, id: i64) -> bool {
        self.rows[table].iter().any(|row| row.id == id)
    }

    fn is_valid(&self) -> bool {
        self.rows.iter().enumerate().all(|(table, rows)| {
            rows.iter().all(|row| {
                let unique = rows
                    .iter()
                    .all(|other| other.id == row.id || row.code.is_none() || other.code != row.code);
                unique && (0..2).all(|side| row.parents[side].is_none_or(|id| self.has(table ^ side, id)))
            })
        })
    }

    /// The state after an operation, or `None` if it must be refused.
    fn after(mut self, table: usize, operation: &Operation, rules: [[usize; 2]; 2]) -> Option<Model> {
        match operation {
            Operation::Insert(rows) => {
                for row in rows {
                    self.last_keys[table] += 1;
                    self.rows[table].push(Row { id: self.last_keys[table], ..*row });
                }
            }
            Operation::Replace(new) => *self.rows[table].iter_mut().find(|row| row.id == new.id)? = *new,
            Operation::Delete(id) => {
                self.has(table, *id).then(|| self.rows[table].retain(|row| row.id != *id))?;
                // No chain is longer than the rows are many.
                for _ in 0..=self.rows.iter().map(Vec::len).sum() {
                    self.follow_rules(rules);
                }
            }
        }
        self.is_valid().then_some(self)
    }

    fn follow_rules(&mut self, rules: [[usize; 2]; 2]) {
        for (table, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let before = self.clone();
            let dangles = |row: &Row| row.parents[side].is_some_and(|id| !before.has(table ^ side, id));
            match RULES[rules[table][side]] {
                "cascade" => self.rows[table].retain(|row| !dangles(row)),
                "set_null" => self.rows[table]
                    .iter_mut()
                    .filter(|row| dangles(row))
                    .for_each(|row| row.parents[side] = None),
                _ => {}
            }
        }
    }

    fn export(&self) -> Json {
        let row =
            |row: &Row| json!({ "id": row.id, "code": row.code, "a": row.parents[0], "b": row.parents[1] });
        json!({ "left": self.rows[0].iter().map(row).collect::<Json>(), "right": self.rows[1].iter().map(row).collect::<Json>() })
    }
}

fn schema(rules: [[usize; 2]; 2]) -> Json {
    let table = |table: usize| {
        json!({
            "table_name": TABLES[table], "rows": 0,
            "columns": [id(), column("code", "integer", json!({ "UNIQUE": true })), plain("a", "integer"), plain("b", "integer")],
            "relationships": [points("a", TABLES[table], RULES[rules[table][0]]), points("b", TABLES[table ^ 1], RULES[rules[table][1]])],
        })
    };
    json!({ "tables": [table(0), table(1)] })
}

fn operation() -> impl Strategy<Value = Operation> {
    let maybe = || prop::option::weighted(0.4, 1i64..8);
    let row = move || {
        (1i64..8, maybe(), maybe(), maybe()).prop_map(|(id, code, a, b)| Row { id, code, parents: [a, b] })
    };
    prop_oneof![
        3 => prop::collection::vec(row(), 1..3).prop_map(Operation::Insert),
        3 => row().prop_map(Operation::Replace),
        1 => (1i64..8).prop_map(Operation::Delete),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_engine_agrees_with_the_model(rules in [[0usize..3, 0..3], [0..3, 0..3]], operations in prop::collection::vec((0usize..2, operation()), 1..80)) {
        let (mut api, mut replayed) = (Api::new(schema(rules)), Api::new(schema(rules)));
        let mut model = Model::default();
        let mut history = Vec::new();
        for (table, operation) in operations {
            let path = format!("/{}", TABLES[table]);
            let reply = match &operation {
                Operation::Insert(rows) => api.send("POST", &path, rows.iter().map(Row::fields).collect()),
                Operation::Replace(row) => api.send("PUT", &format!("{path}/{}", row.id), row.fields()),
                Operation::Delete(id) => api.call("DELETE", &format!("{path}/{id}")),
            };
            let expected = model.clone().after(table, &operation, rules);
            prop_assert_eq!(reply.status < 400, expected.is_some(), "{}", reply.text);
            model = expected.unwrap_or(model);
            prop_assert_eq!(api.get("/db"), model.export());
            reply.changes.iter().for_each(|change| replayed.store.apply(change));
            history.push(reply.changes);
        }
        prop_assert_eq!(replayed.get("/db"), model.export());
        prop_assert_eq!(&replayed.post("/left", json!({}))["id"], model.last_keys[0] + 1);
        history.into_iter().rev().for_each(|changes| api.store.undo(changes));
        prop_assert_eq!(api.get("/db"), Model::default().export());
    }
}
