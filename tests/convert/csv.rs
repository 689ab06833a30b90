use tablemock::convert::{DateOrder, Reading};
use tablemock::value::Value;

use crate::support::*;

const CLEAN: &str = "id,name,zip,price,sold,paid\n1,Zoë,01234,1234.5,2024-03-25,true\n2,\"Lee, Ann\",69001,-0.25,2024-11-04,false\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The values of a second column, given its cells.
fn column(cells: &[&str]) -> Value {
    let lines: Vec<String> = cells.iter().enumerate().map(|(id, cell)| format!("{id}\t{cell}")).collect();
    let result = with_data("t.tsv", format!("id\tx\n{}", lines.join("\n")));
    result.data("t").items().iter().map(|row| row.at("x").clone()).collect()
}

#[test]
fn the_clean_file_is_typed() {
    let rows = "[{id:1,name:'Zoë',zip:'01234',price:1234.5,sold:'2024-03-25',paid:true},
                 {id:2,name:'Lee, Ann',zip:'69001',price:-0.25,sold:'2024-11-04',paid:false}]";
    assert_eq!(with_data("t.csv", CLEAN).data("t"), &json(rows));
}

#[test]
fn every_way_of_saving_it_gives_the_same_schema() {
    let european = "id;name;zip;price;sold;paid\n1;Zoë;01234;1.234,50;25.03.2024;TRUE\n2;Lee, Ann;69001;-0,25;04.11.2024;FALSE\n";
    let dated = |first, second| CLEAN.replace("2024-03-25", first).replace("2024-11-04", second);
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n,,,,,\n"),
        CLEAN.replace('\n', ",,\n"),
        CLEAN.replace(',', "\t").replace("Lee\t", "Lee,"),
        CLEAN.replace(',', " , ").replace("Lee ,  ", "Lee, "),
        CLEAN.replace("01234", "=\"01234\""),
        CLEAN.replace("1234.5", "\"$1,234.50\"").replace("-0.25", "($0.25)"),
        CLEAN.replace("true", "Y").replace("false", "n"),
        format!("Sales, by month\n\n{CLEAN}"),
        format!("Sales,,,,,\nSaved today,,,,,\n{CLEAN}Total,,,1234.25,,\n"),
        format!("{CLEAN}\nMade by the shop\n"),
        format!("{CLEAN}Made by the shop,,,,,\n"),
        format!("```csv\n{CLEAN}```\n"),
        format!("sep=;\n{european}"),
        european.into(),
        european.replace("1.234,50", "1\u{a0}234,5 €").replace("-0,25", "0,25- €"),
        dated("25/03/2024", "04/11/2024"),
        dated("3/25/24", "11/4/24"),
        dated("25-Mar-24", "4-Nov-24"),
        dated("\"March 25, 2024\"", "2024/11/04"),
    ];
    let marked = format!("\u{feff}{CLEAN}");
    let latin = CLEAN.chars().map(|letter| letter as u8).collect();
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        latin,
    ];
    let clean = with_data("t.csv", CLEAN).schema;
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(
            with_data("t.csv", &bytes).schema.to_json(),
            clean.to_json(),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn codes_stay_text() {
    for cells in [
        ["007", "12"],
        ["+15551234567", "12"],
        ["12345678901234567890", "1"],
        ["12E45", "1"],
        ["1,2,3", "4"],
        ["$5", "€6"],
        ["NA", "EU"],
    ] {
        assert_eq!(column(&cells), cells.into_iter().map(Value::from).collect::<Value>());
    }
}

#[test]
fn numbers_and_gaps_are_read() {
    assert_eq!(
        column(&["1.5E+3", "", "N/A", "#DIV/0!", "−2", "１２", ".5"]),
        json("[1500,null,null,null,-2,12,0.5]")
    );
    assert_eq!(column(&["12,34,567", "1'000"]), json("[1234567,1000]"));
    assert_eq!(
        column(&["'=1+1", "say \"hi\"", "\"two\nlines\""]),
        json("['=1+1','say \"hi\"','two\\nlines']")
    );
    with_data("t.csv", "n\n1\n2\nabout 3\n4\n")
        .says("t.csv, line 4, n: the column stays text because of \"about 3\".");
    with_data("t.csv", "n,due date\n1,45356\n").says("If these are a spreadsheet's dates");
}

#[test]
fn an_ambiguity_is_named_and_an_option_settles_it() {
    let dates = "id,due\n\n1,03/04/2020\n";
    let message = "t.csv, line 3, due: \"03/04/2020\" could be 4 March 2020 or 3 April 2020. Pass --dates";
    assert!(refusal("t.csv", dates).starts_with(message));
    let numbers = "id;size\n1;1.234\n";
    assert!(
        refusal("t.csv", numbers)
            .starts_with("t.csv, line 2, size: \"1.234\" could be 1.234 or 1234. Pass --decimal")
    );
    let cyrillic = b"id,city\n1,\xCC\xEE\xF1\xEA\xE2\xE0\n";
    assert!(refusal("t.csv", cyrillic).starts_with("t.csv, line 2: The file is not UTF-8"));
    let reading = Reading {
        dates: Some(DateOrder::DayFirst),
        decimal_comma: Some(true),
        encoding: Some("cp1251".into()),
        ..keeping()
    };
    for (bytes, row) in [
        (dates.as_bytes(), "due:'2020-04-03'"),
        (numbers.as_bytes(), "size:1234"),
        (cyrillic, "city:'Москва'"),
    ] {
        assert_eq!(
            attempt(&[("t.csv", bytes)], &reading).unwrap().data("t"),
            &json(&format!("[{{id:1,{row}}}]"))
        );
    }
}

#[test]
fn other_columns_settle_an_ambiguity() {
    let result = with_data("t.csv", "id;from;to;a;b\n1;03/04/2020;30/04/2020;1.234;0,5\n");
    assert_eq!(result.data("t"), &json("[{id:1,from:'2020-04-03',to:'2020-04-30',a:1234,b:0.5}]"));
}

#[test]
fn headers_are_made_usable() {
    assert_eq!(
        with_data("t.csv", ",a,a,,b\n0,x,y,,z\n").data("t"),
        &json("[{column_1:0,a:'x',a_2:'y',b:'z'}]")
    );
    assert_eq!(
        with_data("t.csv", "a,b,c\nx\ny\n").data("t"),
        &json("[{a:'x',b:null,c:null},{a:'y',b:null,c:null}]")
    );
    assert_eq!(with_data("t.csv", "Report\nid,a,b,\n1,,,\n").data("t"), &json("[{id:1,a:null,b:null}]"));
    assert_eq!(with_data("t.csv", "size\n1,5\n2,25\n").data("t"), &json("[{size:1.5},{size:2.25}]"));
    assert_eq!(without_data("t.csv", "id,email\n").generated("t").len(), 10);
}

#[test]
fn a_broken_file_is_refused_at_its_line() {
    for (text, start) in [
        ("a,b\n1,2\n3,4,5\n", "t.csv, line 3: This row has 3 cells, but the header has 2."),
        ("a,b\nx,y,z\n", "t.csv, line 2: This row has 3 cells"),
        ("a,b\n1,\"open\n2,3\n", "t.csv, line 2: A quote is opened here and never closed."),
        ("1,2\n3,4\n", "t.csv, line 1: \"1\" looks like a value, not a name."),
        (",,\n", "t.csv: Every cell is empty."),
        ("PK\u{3}\u{4}", "t.csv: This is a workbook"),
    ] {
        assert!(refusal("t.csv", text).starts_with(start), "{}", refusal("t.csv", text));
    }
}
