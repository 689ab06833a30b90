use crate::support::*;

#[track_caller]
fn gives(outline: &str, rows: &str) {
    assert_eq!(with_data("m.txt", outline).data("m").to_json(), json(rows).to_json());
}

#[test]
fn fields_without_values_take_their_types_defaults() {
    gives("id n\nname s\nphones\n  work s\n  cell s", "[{id:0,name:'',phones:{work:'',cell:''}}]");
    gives("on bool\nat d\ntags[]", "[{on:false,at:'2024-03-31T14:30:00.000Z',tags:[]}]");
}

#[test]
fn values_are_text_unless_typed_and_dates_are_in_utc() {
    gives("id n = 0\nname = Ada Example", "[{id:0,name:'Ada Example'}]");
    gives(
        "id n = 0\nname = Ada\ndateOfBirth d = 2112/12/21",
        "[{id:0,name:'Ada',dateOfBirth:'2112-12-21T00:00:00.000Z'}]",
    );
    gives(
        "id n = 100\ntitle = Hello, world\nreleaseDate d = 2017-02-10",
        "[{id:100,title:'Hello, world',releaseDate:'2017-02-10T00:00:00.000Z'}]",
    );
}

#[test]
fn a_repeated_list_field_adds_elements() {
    let outline = "id n = 12123434\naddress[]\n\tstreet=1 East Road\n\tzip=19910\naddress[]\n\tstreet=2 West Lane\n\tzip=19911";
    gives(
        outline,
        "[{id:12123434,address:[{street:'1 East Road',zip:'19910'},{street:'2 West Lane',zip:'19911'}]}]",
    );
}

#[test]
fn a_list_at_the_top_is_the_rows() {
    let outline = "[]\n  id n = 1\n  name = value 1\n[]\n  id n = 2\n  name = value 2\n[]\n  id n = 3\n  name = value 3";
    gives(outline, "[{id:1,name:'value 1'},{id:2,name:'value 2'},{id:3,name:'value 3'}]");
}

#[test]
fn comments_lists_and_indexes_mix() {
    let outline = "// A product, with its owner
product = Live generator
version n = 4.0
demo b = true
site = https://example.com/a
person
  id number = 12345
  phones
    home = 800-555-0100
  // A list of plain values
  email[] s = a@example.com, b@example.com
  contacts[0]
    name s = First
  contacts[1]
    name s = Second
  contacts[0]
    age num = 30";
    let row = "[{product:'Live generator',version:4,demo:true,site:'https://example.com/a',person:{id:12345,phones:{home:'800-555-0100'},
                email:['a@example.com','b@example.com'],contacts:[{name:'First',age:30},{name:'Second'}]}}]";
    gives(outline, row);
    assert_eq!(with_data("m.txt", outline).ty("m.version"), "number");
}

#[test]
fn lists_at_the_top_are_tables() {
    let result = without_data("-", "users[]\n  id n\n  email\nposts[]\n  id n\n  userId n\n  title");
    assert_eq!(result.links("posts"), ["userId>users.id"]);
    assert!(result.generated("users")[0].at("email").to_text().contains('@'));
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (outline, start) in [
        ("a\nage n = old", "m.txt, line 2: \"old\" is not valid here. Use a number"),
        ("just some prose here", "m.txt, line 1: \"just some prose here\" is not a line of an outline."),
        ("a = 1\n  b", "m.txt, line 1: This field has both a value and fields under it."),
        ("a\na", "m.txt, line 2: \"a\" is there twice."),
        ("at d = 03/04/2020", "m.txt, line 1: \"03/04/2020\" could be"),
    ] {
        assert!(refusal("m.txt", outline).starts_with(start), "{}", refusal("m.txt", outline));
    }
    let deep: String = (0..5000).map(|depth| format!("{}a\n", " ".repeat(depth))).collect();
    assert!(refusal("m.txt", deep).contains("more than 30 levels deep"));
}
