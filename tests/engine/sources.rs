use tablemock::engine::Blueprint;

use crate::support::*;

fn export(bytes: &[u8]) -> String {
    blueprint(bytes, &json!({})).and_then(Blueprint::seed).unwrap().export()
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = r#"{"t":[{"id":1,"name":"Zoë’s €"}]}"#;
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        b"{\"t\":[{\"id\":1,\"name\":\"Zo\xEB\x92s \x80\"}]}".to_vec(),
        "// JSON5\r\n{ t: [{ id: 0x1, name: 'Zoë’s €', },], }".into(),
    ] {
        assert_eq!(export(&bytes), text);
    }
}

#[test]
fn letter_case_of_types_and_constraints_does_not_matter() {
    let columns = json!([
        column("id", "INTEGER", json!({ "primary_key": true, "Auto_Increment": true })),
        plain("at", "Date_Time")
    ]);
    assert_eq!(
        Api::new(json!({ "tables": [{ "table_name": "t", "columns": columns, "rows": 2 }] })).ids("/t"),
        json!([1, 2])
    );
}

#[test]
fn the_older_spelling_loads() {
    let born =
        json!({ "entity_name": "born", "type": "date", "constraints": { "MAX_LENGTH": "06-01-2001" } });
    let key = json!({ "entity_name": "id", "type": "number", "primary_key": true, "auto_increment": true, "constraints": { "MAX_LENGTH": 2 } });
    let owner = json!({ "entity_name": "owner_id", "type": "number", "entity_type": "foreign_key", "table_name": "owners", "foreign_key_table_column": "id" });
    let mut api = Api::new(json!({ "database": "old", "tables": [
        { "table_name": "pets", "columns": [key, owner] },
        { "table_name": "owners", "columns": [key, born] },
    ] }));
    assert!(api.get("/pets/1?_expand=owner")["owner"].is_object());
    api.post("/owners", json!({ "id": 99, "born": "05-07-2001" }));
    api.refuses("POST", "/owners", json!({ "id": 100 }), 422, "id");
    api.refuses("POST", "/owners", json!({ "id": 98, "born": "07-05-2001" }), 422, "born");
    api.refuses("POST", "/pets", json!({ "owner_id": 50 }), 422, "owner_id");
}

#[test]
fn generated_rows_follow_fixed_ones_only_if_asked() {
    let mut schema = one_table(json!([plain("name", "string")]), json!([{ "name": "Fixed" }]));
    assert_eq!(Api::new(&schema).ids("/t"), json!([1]));
    schema["tables"][0]["rows"] = json!(3);
    let mut api = Api::new(&schema);
    assert_eq!((api.ids("/t"), api.ids("/t?name=Fixed")), (json!([1, 2, 3]), json!([1])));
}

#[test]
fn the_option_seed_wins_over_the_schemas() {
    let schema = |seed: u8| json!({ "seed": seed, "tables": [{ "table_name": "t", "columns": [id(), plain("name", "string")] }] });
    let rows = |schema: Json, options: Json| Api::with(schema, options).store.export();
    assert_eq!(rows(schema(1), json!({ "seed": 2 })), rows(schema(2), json!({})));
    assert_ne!(rows(schema(1), json!({})), rows(schema(2), json!({})));
}
