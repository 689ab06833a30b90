use tablemock::convert::{File, Reading, stats};

use crate::support::*;

#[test]
fn each_column_is_summarised() {
    let sample = "[{id:1,name:'Eve',day:'2020-01-01',x:'a@example.com',at:{n:[1.25]}},{id:2,name:'Alice',day:'2020-01-03',x:'$5'},
                   {id:3,name:'Eve',x:7},{id:4,name:null,x:'Y'},{id:10,name:'Bob',x:'9/9/99'}]";
    let output = stats(&[File { name: "t.json", bytes: sample.as_bytes() }], &Reading::default()).unwrap();
    let all = json(&output.text);
    let column = |name| all.at("t").at("columns").at(name);
    assert_eq!(all.at("t").at("rows"), &json("5"));
    let id = "{type:'integer',types:{integer:5},count:5,nulls:0,distinct:5,value:{min:1,mean:4,max:10,p25:2,p33:2,p50:3,p66:4,p75:4,p99:10}}";
    assert_eq!(column("id"), &json(id));
    let name = "{type:'string',types:{string:4},count:4,nulls:1,distinct:3,length:{min:3,mean:3.5,max:5,p25:3,p33:3,p50:3,p66:3,p75:3,p99:5}}";
    assert_eq!(column("name"), &json(name));
    assert_eq!(column("day").at("value").at("mean"), &json("'2020-01-02'"));
    assert_eq!(column("x").at("types"), &json("{email:1,currency:1,integer:1,boolean:1,date:1}"));
    assert_eq!(column("at.n[]").at("decimals"), &json("2"));
}
