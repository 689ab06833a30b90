use tablemock::generate::{Settings, check_template, render_template};
use tablemock::value::Value;

use crate::support::*;

fn render(template: &str, stream: u64) -> Value {
    let scope = json(
        "{params:{id:'7'},query:{},headers:{'x-user':'ann'},body:{n:5,items:[{a:true}],evil:'{{email}}'}}",
    );
    let (template, settings) = (json(template), Settings::default());
    assert_eq!(check_template(&template, "body", &["params", "query", "headers", "body"], &settings), []);
    render_template(&template, &scope, &settings, stream).unwrap()
}

#[test]
fn request_values_keep_their_type_and_are_not_expanded() {
    let template = "['{{body.n}}','{{ body.items.0 }}','{{params.id}}','{{params.id | number}}','{{headers.X-User | upper}}','{{body.evil}}','{{\"ał ёж άς 1B\" | upper}}','n={{body.n}}',3]";
    assert_eq!(render(template, 1), json("[5,{a:true},'7',7,'ANN','{{email}}','AŁ ЁЖ ΆΣ 1B','n=5',3]"));
}

#[test]
fn a_missing_value_is_null_or_its_default() {
    let template = r#"['{{query.q}}','<{{query.q}}>','{{query.q | upper}}','{{query.page | default 1}}','{{query.q | default "a | b}}"}}','{{"{{"}}x}}','{{ open']"#;
    assert_eq!(render(template, 1), json("[null,'<>',null,1,'a | b}}','{{x}}','{{ open']"));
}

#[test]
fn generators_take_arguments() {
    let template = r#"['{{int 4 4}}','{{int(1200, 1200, "0,0")}}','{{float min=2.5 max=2.5}}','{{oneOf "a b"}}','{{date 2020 2020 "D MMM YYYY"}}','{{boolean 1}}']"#;
    assert_eq!(render(template, 1), json("[4,'1,200',2.5,'a b','1 Jan 2020',true]"));
}

#[test]
fn repeated_elements_are_each_coherent() {
    let template =
        "['first','{{repeat 20}}',{at:'{{index}}',email:'{{email}}',name:'{{firstName | slug}}'},'last']";
    let rendered = render(template, 1);
    let people = &rendered.items()[1..21];
    assert_eq!((rendered.items().len(), rendered.items()[21].as_str()), (22, Some("last")));
    for (index, person) in people.iter().enumerate() {
        assert_eq!(person.at("at"), &Value::from(index));
        assert!(person.at("email").to_text().starts_with(person.at("name").as_str().unwrap()));
    }
    assert_eq!(distinct(&people.iter().map(|person| person.at("email").clone()).collect::<Vec<_>>()), 20);
    assert_eq!(rendered, render(template, 1));
    assert_ne!(rendered, render(template, 2));
    let lengths: Vec<Value> =
        (0..40).map(|stream| render("['{{repeat 0 2}}',1]", stream).items().len().into()).collect();
    assert_eq!(distinct(&lengths), 3);
}

#[test]
fn mistakes_name_their_place() {
    let template = json("{a:['{{parms.id}}'],b:'{{repeat 2}}',c:['{{repeat 9000}}',['{{repeat 9000}}',1]]}");
    let problems = check_template(&template, "routes[0].body", &["params"], &Settings::default());
    let places: Vec<&str> = problems.iter().map(|problem| problem.place.as_str()).collect();
    assert_eq!(places, ["routes[0].body.a[0]", "routes[0].body.b", "routes[0].body"]);
    assert_eq!(problems[0].fix, "Did you mean \"params\"?");
}

#[test]
fn a_generator_used_twice_means_someone_else() {
    let rendered = render("{author:'{{fullName}}',editor:'{{fullName}}',fans:['{{email}}','{{email}}']}", 1);
    assert_ne!(rendered.at("author"), rendered.at("editor"));
    assert_eq!(distinct(rendered.at("fans").items()), 2);
}
