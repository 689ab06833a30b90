use std::cell::RefCell;
use std::rc::Rc;

use tablemock::generate::{CustomCall, Host, Settings};
use tablemock::value::Value;

use crate::support::*;

#[derive(Default)]
struct Functions {
    progress: RefCell<Vec<(usize, usize)>>,
}

impl Host for Functions {
    fn generate(&self, name: &str, call: CustomCall) -> Result<Value, String> {
        match name {
            "open" => Ok(call.previous.map_or(Value::Int(100), |row| row.at("close").clone())),
            "close" => Ok(Value::Int(call.row.at("open").as_i64().unwrap() + call.index as i64)),
            "email" => Ok(format!("{}!", text(call.row, "name")).into()),
            "dice" => Ok(Value::Int(((call.random)() * 6.0) as i64)),
            _ => Err("boom".into()),
        }
    }

    fn progress(&self, done: usize, total: usize) {
        self.progress.borrow_mut().push((done, total));
    }
}

fn settings(host: Rc<Functions>) -> Settings {
    let custom_names = ["open", "close", "email", "dice", "broken"].map(Into::into).into();
    Settings { host: Some(host), custom_names, ..Settings::default() }
}

fn run(columns: &[String], rows: usize) -> Result<Rows, String> {
    let tables =
        try_seed(&table("users", &columns.join(","), &format!("rows:{rows}")), &settings(Rc::default()));
    tables.map(|mut tables| tables.remove(0))
}

#[test]
fn functions_see_the_row_and_all_of_the_previous_one() {
    let columns = [
        column("open:integer", "generate:'open'"),
        column("note", "generate:{kind:'template',template:'{{close}}'}"),
        column("close:integer", "generate:'close'"),
        column("contact", "generate:'email'"),
        plain("name"),
    ];
    let rows = run(&columns, 4).unwrap();
    assert_eq!(numbers(&field(&rows, "open")), [100.0, 100.0, 101.0, 103.0]);
    assert_eq!(text(&rows[3], "note"), "106");
    assert_eq!(text(&rows[0], "contact"), format!("{}!", text(&rows[0], "name")));
}

#[test]
fn random_is_seeded_and_a_taken_value_is_drawn_again() {
    let dice = [column("x:integer", "generate:'dice',constraints:{UNIQUE:true}")];
    assert_eq!(run(&dice, 6).unwrap(), run(&dice, 6).unwrap());
    assert!(run(&dice, 7).unwrap_err().contains("users.x must be unique"));
}

#[test]
fn a_bad_result_or_a_throw_names_the_column() {
    let mistyped = run(&[column("x", "generate:'dice'")], 1).unwrap_err();
    assert!(mistyped.contains("users.x must be text"), "{mistyped}");
    let thrown = run(&[column("x", "generate:'broken'")], 1).unwrap_err();
    assert!(
        thrown.starts_with("tables[0].columns[1].generate: The generator \"broken\" failed at row 0: boom.")
    );
}

#[test]
fn a_long_run_reports_its_progress() {
    let host = Rc::new(Functions::default());
    try_seed(&table("t", &plain("on:boolean"), "rows:50000"), &settings(host.clone())).unwrap();
    assert_eq!(*host.progress.borrow(), [(25_000, 50_000), (50_000, 50_000)]);
}
