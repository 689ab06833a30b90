use proptest::prelude::*;

use crate::model::seeded;
use crate::support::*;

fn api() -> Api {
    Api::new(json!({ "t": (1..=25).map(|id| json!({ "id": id, "odd": id % 2 == 1 })).collect::<Json>() }))
}

#[test]
fn filters_come_before_paging() {
    for (query, ids, total) in [
        ("_start=2&_end=4", json!([3, 4]), "25"),
        ("_start=23&_limit=5", json!([24, 25]), "25"),
        ("_start=-2", json!([24, 25]), "25"),
        ("_start=5&_end=2", json!([]), "25"),
        ("_limit=0", json!([]), "25"),
        ("_page=3", json!([21, 22, 23, 24, 25]), "25"),
        ("_page=4", json!([]), "25"),
        ("_page=99999999999&_limit=99999999999", json!([]), "25"),
        ("odd=true&page=2&limit=2", json!([5, 7]), "13"),
        ("id_gt=23&_limit=-1", json!([24, 25]), "2"),
    ] {
        assert_eq!(api().ids(&format!("/t?{query}")), ids, "{query}");
        assert_eq!(api().call("GET", &format!("/t?{query}")).header("X-Total-Count"), total, "{query}");
    }
    api().refuses("GET", "/t?_limit=ten", json!(null), 400, "_limit");
}

#[test]
fn a_page_links_to_its_neighbours() {
    let link = |page: u8, relation: &str| {
        format!("<http://app.test/api/t?odd=true&_page={page}&_limit=4>; rel=\"{relation}\"")
    };
    let expected = [link(1, "first"), link(1, "prev"), link(3, "next"), link(4, "last")].join(", ");
    assert_eq!(api().call("GET", "/t?odd=true&_page=2&_limit=4").header("Link"), expected);
}

#[test]
fn per_page_gives_an_object() {
    let expected = json!({ "first": 1, "prev": 12, "next": null, "last": 13, "pages": 13, "items": 25, "data": [{ "id": 25, "odd": true }] });
    assert_eq!(api().get("/t?_page=13&_per_page=2"), expected);
}

#[test]
fn a_column_wins_over_a_parameter_without_its_underscore() {
    assert_eq!(
        Api::new(json!({ "t": [{ "id": 1, "page": 1 }, { "id": 2, "page": 2 }] })).ids("/t?page=2"),
        json!([2])
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_sorted_page_is_a_slice_of_the_whole_order(
        rows in prop::collection::vec((prop::option::of("(common p)?[aAbB]{0,3}"), -3i8..3), 0..900),
        start in 0usize..300,
        limit in 0usize..40,
        descending: bool,
    ) {
        let table: Json = rows.iter().zip(0..).map(|((text, n), id)| json!({ "id": id, "text": text, "n": n })).collect();
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by(|a, b| {
            let ((a, a_n), (b, b_n)) = (&rows[*a], &rows[*b]);
            let by_text = a.as_ref().map(|text| text.to_lowercase()).cmp(&b.as_ref().map(|text| text.to_lowercase()));
            a.is_none().cmp(&b.is_none()).then(if descending { by_text.reverse() } else { by_text }).then(a_n.cmp(b_n))
        });
        let query = format!("/t?_sort={}text,n&_start={start}&_limit={limit}", if descending { "-" } else { "" });
        let expected: Vec<usize> = order.into_iter().skip(start).take(limit).collect();
        prop_assert_eq!(Api::new(json!({ "t": table })).ids(&query), json!(expected));
    }
}
