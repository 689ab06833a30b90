//! The exact text. The Node tests hand the same formats to real compilers, validators and databases.

use tablemock::convert::{SqlDialect, Target, export};
use tablemock::value::Value;

use crate::support::*;

const SHOP: &str = "{database:'shop',tables:[{table_name:'order items',data:[{state:'new',price:2,size:{w:1}},{state:'new',parent_id:1}],columns:[
    {entity_name:'id',type:'integer',constraints:{PRIMARY_KEY:true,AUTO_INCREMENT:true}},
    {entity_name:'state',type:'string',constraints:{NOT_NULL:true,ENUM:['new',\"won't\"],MAX_LENGTH:9}},
    {entity_name:'price',type:'decimal',constraints:{NOT_NULL:true,MIN:0,DEFAULT:1}},
    {entity_name:'size',type:'object',keys:[{entity_name:'w',type:'float',constraints:{NOT_NULL:true}}]},
    {entity_name:'parent_id',type:'integer'}],
    relationships:[{foreign_key_column:'parent_id',associated_table:'order items',on_delete:'cascade'}]}]}";

fn text(source: &str, target: Target) -> String {
    match export(source.as_bytes(), None, target, &Value::Null, NOW) {
        Ok(output) => output.text,
        Err(problems) => problems[0].to_string(),
    }
}

#[test]
fn types_and_sql_are_pinned() {
    let targets = [Target::TypeScript, Target::Sql(SqlDialect::Postgres), Target::Sql(SqlDialect::Sqlite)];
    insta::assert_snapshot!(targets.map(|target| text(SHOP, target)).join("\n"));
}

#[test]
fn exported_sql_converts_back() {
    for dialect in [SqlDialect::Postgres, SqlDialect::Sqlite] {
        let back = without_data("shop.sql", text(SHOP, Target::Sql(dialect)));
        assert_eq!(back.links("order items"), ["parent_id>order items.id cascade"]);
        assert_eq!(back.constraints("order items.price"), &json("{NOT_NULL:true,MIN:0,DEFAULT:1}"));
        assert_eq!(back.constraints("order items.state").at("MAX_LENGTH"), &json("9"));
        assert_eq!(back.data("order items").items().len(), 2);
    }
}

#[test]
fn csv_keeps_text_from_running_as_a_formula() {
    let rows =
        r#"[{id:1,'=h':'=1+1',n:-5},{id:2,'=h':'+a,"b"',n:[1]},{id:3,'=h':'-2'},{id:4,'=h':'@x',n:'\t=1'}]"#;
    let expected = "id,'=h,n\r\n1,'=1+1,-5\r\n2,\"'+a,\"\"b\"\"\",[1]\r\n3,'-2,\r\n4,'@x,'\t=1\r\n";
    assert_eq!(text(rows, Target::Csv(None)), expected);
}

#[test]
fn what_cannot_be_exported_is_named() {
    let sqlite = Target::Sql(SqlDialect::Sqlite);
    assert_eq!(
        text("{a:[],b:[]}", Target::Csv(None)),
        "--table: A CSV file holds one table. Pass --table with one of: a, b."
    );
    assert!(text("{posts:[]}", Target::Csv(Some("post"))).ends_with("Did you mean \"posts\"?"));
    assert!(text("[{id:1,a:1,A:2}]", sqlite).starts_with("items.A: SQLite cannot tell names apart"));
    assert!(text(r"[{id:1,a:['\u0000']}]", sqlite).starts_with("items[0].a: [\"\\u0000\"] holds a NUL"));
    let long = format!("[{{id:1,{}:1}}]", "a".repeat(64));
    assert!(text(&long, Target::Sql(SqlDialect::Postgres)).contains("PostgreSQL cuts a name"));
}
