//! A script that makes the tables and their rows, in one transaction.

use super::sql_column::{SqlColumn, SqlDialect, quoted, string};
use crate::convert::draft::{Draft, ForeignKey};
use crate::schema::OnDelete;
use crate::store::Store;
use crate::value::{Problem, Value};

const ROWS_PER_INSERT: usize = 500;
const LONGEST_POSTGRES_NAME: usize = 63;

pub fn write(
    store: &Store,
    tables: &[Draft],
    dialect: SqlDialect,
    notes: &mut Vec<String>,
) -> Result<String, Vec<Problem>> {
    let problems = obstacles(tables, dialect);
    if !problems.is_empty() {
        return Err(problems);
    }
    // Tables may point to each other, so foreign keys are checked only once every row is there.
    let mut parts = vec![match dialect {
        SqlDialect::Postgres => {
            "SET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;\nBEGIN;".to_string()
        }
        SqlDialect::Sqlite => "PRAGMA foreign_keys = ON;\nBEGIN;".to_string(),
    }];
    let (mut inserts, mut last) = (Vec::new(), Vec::new());
    inserts.extend((dialect == SqlDialect::Sqlite).then(|| "PRAGMA defer_foreign_keys = ON;".to_string()));
    for (table, rows) in tables.iter().zip(&store.tables) {
        let columns: Vec<SqlColumn> =
            table.columns.iter().map(|column| SqlColumn::new(tables, table, column, dialect)).collect();
        parts.push(create(table, &columns, dialect));
        inserts.extend(insert(table, &columns));
        last.extend(position(table, rows.next_key, dialect));
        if dialect == SqlDialect::Postgres {
            last.extend(
                table
                    .foreign_keys
                    .iter()
                    .map(|key| format!("ALTER TABLE {} ADD {};", quoted(&table.name), foreign_key(key))),
            );
        }
        for column in &columns {
            notes.extend(
                column
                    .left_out()
                    .map(|rule| format!("{}.{}: {rule} is not in the SQL.", table.name, column.column.name)),
            );
        }
    }
    last.push("COMMIT;\n".into());
    Ok([parts, inserts, vec![last.join("\n")]].concat().join("\n\n"))
}

fn create(table: &Draft, columns: &[SqlColumn], dialect: SqlDialect) -> String {
    let key: Vec<String> = table.key().iter().map(|column| quoted(&column.name)).collect();
    let mut lines: Vec<String> =
        columns.iter().map(|one| one.definition(one.column.primary_key && key.len() == 1)).collect();
    lines.extend((key.len() > 1).then(|| format!("PRIMARY KEY ({})", key.join(", "))));
    if dialect == SqlDialect::Sqlite {
        lines.extend(table.foreign_keys.iter().map(foreign_key));
    }
    format!("CREATE TABLE {} (\n  {}\n);", quoted(&table.name), lines.join(",\n  "))
}

fn foreign_key(key: &ForeignKey) -> String {
    let action = match key.on_delete {
        OnDelete::Restrict => "",
        OnDelete::Cascade => " ON DELETE CASCADE",
        OnDelete::SetNull => " ON DELETE SET NULL",
    };
    format!(
        "FOREIGN KEY ({}) REFERENCES {} ({}){action}",
        quoted(&key.column),
        quoted(&key.table),
        quoted(&key.target)
    )
}

fn insert(table: &Draft, columns: &[SqlColumn]) -> Vec<String> {
    let names: Vec<String> = table.columns.iter().map(|column| quoted(&column.name)).collect();
    let statement = |rows: &[_]| {
        let values = |row: &crate::value::Object| {
            columns.iter().map(|one| one.literal(row.at(&one.column.name))).collect::<Vec<_>>().join(", ")
        };
        let rows: Vec<String> = rows.iter().map(values).collect();
        format!(
            "INSERT INTO {} ({}) VALUES\n  ({});",
            quoted(&table.name),
            names.join(", "),
            rows.join("),\n  (")
        )
    };
    table.rows.chunks(ROWS_PER_INSERT).map(statement).collect()
}

/// Makes the database's next key the one that tablemock would give.
fn position(table: &Draft, next_key: i64, dialect: SqlDialect) -> Option<String> {
    let column = table.columns.iter().find(|column| column.auto_increment)?;
    let highest = table.values(&column.name).into_iter().filter_map(Value::as_i64).max().unwrap_or(0).max(0);
    let next = next_key.max(highest.saturating_add(1));
    let name = string(&table.name);
    match dialect {
        SqlDialect::Postgres => Some(format!("ALTER TABLE {} ALTER COLUMN {} RESTART WITH {next};", quoted(&table.name), quoted(&column.name))),
        // SQLite moves on to the highest key by itself.
        SqlDialect::Sqlite => (next - 1 > highest && table.key().len() == 1).then(|| {
            format!("DELETE FROM sqlite_sequence WHERE name = {name};\nINSERT INTO sqlite_sequence VALUES ({name}, {});", next - 1)
        }),
    }
}

/// What the database would refuse, or change without a word.
fn obstacles(tables: &[Draft], dialect: SqlDialect) -> Vec<Problem> {
    let mut problems = Vec::new();
    check_names("", tables.iter().map(|table| table.name.as_str()).collect(), dialect, &mut problems);
    for table in tables {
        check_names(
            &format!("{}.", table.name),
            table.columns.iter().map(|column| column.name.as_str()).collect(),
            dialect,
            &mut problems,
        );
        let mut cells =
            table.rows.iter().enumerate().flat_map(|(index, row)| row.iter().map(move |cell| (index, cell)));
        if let Some((index, (name, value))) = cells.find(|(_, (_, value))| holds_nul(value)) {
            let message = format!("{} holds a NUL character, which SQL text cannot.", value.preview());
            problems.push(Problem::new(
                format!("{}[{index}].{name}", table.name),
                message,
                "Take it out of the row.",
            ));
        }
    }
    problems
}

fn holds_nul(value: &Value) -> bool {
    match value {
        Value::Text(text) => text.contains('\0'),
        Value::Object(object) => object.iter().any(|(key, inner)| key.contains('\0') || holds_nul(inner)),
        other => other.items().iter().any(holds_nul),
    }
}

fn check_names(table: &str, names: Vec<&str>, dialect: SqlDialect, problems: &mut Vec<Problem>) {
    const POSTGRES_COLUMNS: [&str; 6] = ["tableoid", "xmin", "xmax", "cmin", "cmax", "ctid"];
    for (at, name) in names.iter().enumerate() {
        let reason = match dialect {
            _ if name.contains('\0') => "A name cannot hold a NUL character.",
            SqlDialect::Postgres if name.len() > LONGEST_POSTGRES_NAME => {
                "PostgreSQL cuts a name after 63 bytes."
            }
            SqlDialect::Postgres if !table.is_empty() && POSTGRES_COLUMNS.contains(name) => {
                "PostgreSQL keeps this name for itself."
            }
            SqlDialect::Sqlite if table.is_empty() && name.to_lowercase().starts_with("sqlite_") => {
                "SQLite keeps this name for itself."
            }
            SqlDialect::Sqlite if names[..at].iter().any(|other| other.eq_ignore_ascii_case(name)) => {
                "SQLite cannot tell names apart by letter case."
            }
            _ => continue,
        };
        problems.push(Problem::new([table, name].concat(), reason, "Rename it."));
    }
}
