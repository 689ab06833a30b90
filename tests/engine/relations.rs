use crate::support::*;

/// The blog as a schema, and its rows as a data file.
fn both() -> [Api; 2] {
    let typed = Api::new(blog());
    let file = Api::new(typed.store.export());
    [typed, file]
}

#[test]
fn two_keys_to_one_table_each_expand_to_their_own_row() {
    for mut api in both() {
        let post = api.get("/posts/1?_expand=author&_expand=editor");
        assert_eq!((&post["author"]["name"], &post["editor"]["name"]), (&json!("Ada"), &json!("Cy")));
        assert_eq!(api.pluck("/posts?_embed=editor", "editor"), json!([{ "id": 3, "name": "Cy" }, null]));
    }
}

#[test]
fn children_and_many_to_many_are_embedded() {
    for mut api in both() {
        let expected = json!([
            { "id": 1, "comments": [{ "text": "a" }, { "text": "c" }], "tags": [{ "label": "x" }, { "label": "y" }] },
            { "id": 2, "comments": [{ "text": "b" }], "tags": [{ "label": "y" }] },
        ]);
        assert_eq!(
            api.get("/posts?embed=comments&include=tags&_fields=id,comments.text,tags.label"),
            expected
        );
        assert_eq!(api.get("/tags/2?_embed=posts.author")["posts"][1]["author"]["name"], "Bo");
        assert!(api.call("GET", "/posts?_embed=coments").warnings[0].contains("\"comments\""));
    }
}

#[test]
fn filters_and_sorts_reach_into_related_rows() {
    for mut api in both() {
        assert_eq!(api.ids("/comments?post.author.name=Ada"), json!([1, 3]));
        assert_eq!(api.ids("/posts?tags.label=x"), json!([1]));
        assert_eq!(api.ids("/comments?_sort=-post.title"), json!([2, 1, 3]));
    }
}

#[test]
fn nested_routes_follow_relations() {
    for mut api in both() {
        assert_eq!(api.ids("/posts/1/comments?_sort=-id"), json!([3, 1]));
        assert_eq!(api.ids("/tags/2/posts"), json!([1, 2]));
        assert_eq!(api.get("/comments/2/post")["title"], "Two");
        assert_eq!(api.post("/posts/2/comments", json!({ "text": "d", "post_id": 1 }))["post_id"], 2);
        api.post("/posts/2/tags", json!({ "label": "z" }));
        assert_eq!(api.pluck("/posts/2/tags", "label"), json!(["y", "z"]));
        api.refuses("POST", "/posts/9/comments", json!({}), 404, "");
        api.refuses("GET", "/posts/1/coments", json!(null), 404, "");
    }
}

#[test]
fn a_fetched_row_goes_back_without_its_embedded_rows() {
    for mut api in both() {
        let before = api.store.export();
        for target in [
            "/posts/1?_embed=comments,tags&_expand=author",
            "/posts/2?_expand=editor",
            "/users/3?_embed=posts",
        ] {
            let fetched = api.get(target);
            assert_eq!(api.send("PATCH", target, fetched.clone()).status, 200);
            assert_eq!(api.send("PUT", target, fetched).status, 200);
        }
        assert_eq!(api.get("/db"), serde_json::from_str::<Json>(&before).unwrap());
    }
}

#[test]
fn a_data_file_stores_fields_that_only_share_a_tables_name() {
    let mut api = Api::new(json!({ "posts": [{ "id": 1 }], "tags": [{ "id": 1, "label": "x" }] }));
    for tags in [json!(["x"]), json!([{ "id": 1, "label": "x" }]), json!([])] {
        api.send("PUT", "/posts/1", json!({}));
        assert_eq!(api.send("PATCH", "/posts/1", json!({ "tags": tags })).body["tags"], tags);
    }
}

#[test]
fn irregular_plurals_lists_of_ids_and_trees_resolve() {
    let mut api = Api::new(json!({
        "people": [{ "id": "p" }], "categories": [{ "id": 1 }, { "id": 2, "parentId": 1 }], "movies": [{ "id": 1 }],
        "order-items": [{ "id": 1 }],
        "notes": [{ "id": 1, "personId": "p", "categoryIds": [2, 1], "movie_id": "1", "orderItemId": 1 }],
    }));
    let note = api.get("/notes/1?_expand=person,movie,orderItem&_embed=categories&_fields=person,movie,orderItem,categories.id");
    let expected = json!({ "person": { "id": "p" }, "movie": { "id": 1 }, "orderItem": { "id": 1 }, "categories": [{ "id": 2 }, { "id": 1 }] });
    assert_eq!(note, expected);
    for target in ["/people/p/notes", "/categories/2/notes", "/movies/1/notes"] {
        assert_eq!(api.ids(target), json!([1]), "{target}");
    }
    assert_eq!(
        (api.ids("/categories/1/children"), api.get("/categories/2/parent")),
        (json!([2]), json!({ "id": 1 }))
    );
}

#[test]
fn a_first_child_takes_the_parents_own_id_type() {
    let mut api = Api::new(json!({ "posts": [{ "id": 1 }, { "id": "2" }], "comments": [] }));
    assert_eq!(api.post("/posts/1/comments", json!({})), json!({ "postId": 1, "id": 1 }));
    assert_eq!(api.post("/posts/2/comments", json!({})), json!({ "postId": "2", "id": 2 }));
    let mut api = Api::with(
        json!({ "posts": [{ "key": 7 }], "notes": [] }),
        json!({ "idField": "key", "foreignKeySuffix": "Ref" }),
    );
    assert_eq!(api.post("/posts/7/notes", json!({}))["postRef"], 7);
    assert_eq!(api.get("/notes?_expand=post")[0]["post"], json!({ "key": 7 }));
}

#[test]
fn a_data_file_deletes_other_rows_only_when_asked() {
    let comments = json!([{ "id": 1, "postId": 99 }, { "id": 2, "postId": 1 }, { "id": 3, "postId": null }, { "id": 4, "postId": 1 }, { "id": 5, "postId": 2 }]);
    let mut api = Api::new(json!({ "posts": [{ "id": 1 }, { "id": 2 }], "comments": comments }));
    api.call("DELETE", "/comments/2");
    api.call("DELETE", "/posts/2");
    assert_eq!(api.ids("/comments"), json!([1, 3, 4, 5]));
    api.refuses("DELETE", "/posts/1?_dependent=coments", json!(null), 400, "_dependent");
    api.call("DELETE", "/posts/1?_dependent=comments");
    assert_eq!(api.ids("/comments"), json!([1, 3, 5]));
}

#[test]
fn related_rows_that_were_not_fetched_are_refused_or_stored_but_never_dropped() {
    let [mut typed, mut file] = both();
    typed.refuses("POST", "/posts", json!({ "comments": [{ "text": "new" }] }), 422, "comments");
    typed.refuses("POST", "/comments", json!({ "post": { "id": 1 } }), 422, "post");
    assert_eq!(typed.post("/comments", json!({ "post_id": 1, "post": { "id": 1 } }))["post_id"], 1);
    for (field, value) in
        [("author", json!({ "id": 2 })), ("comments", json!([{ "id": 1 }, { "text": "new" }]))]
    {
        typed.refuses("PATCH", "/posts/1", json!({ field: value }), 422, field);
        assert_eq!(file.send("PATCH", "/posts/1", json!({ field: value })).body[field], value);
    }
}

#[test]
fn a_row_goes_back_whole_where_embedded_rows_hid_a_field_or_have_gone() {
    let posts = json!([{ "id": 1, "comments": 3, "tags": ["a"] }, { "id": 2 }]);
    let comments = json!([{ "id": 1, "postId": 1 }, { "id": 2, "postId": 2 }]);
    let mut api = Api::new(json!({ "posts": posts, "comments": comments, "tags": [{ "id": "a" }] }));
    let (first, second) = (api.get("/posts/1?_embed=comments,tags"), api.get("/posts/2?_embed=comments"));
    api.call("DELETE", "/comments/2");
    api.send("PUT", "/posts", json!([first, second]));
    assert_eq!(api.get("/posts"), posts);
}

#[test]
fn a_nested_post_finds_an_empty_join_table_and_keeps_a_list_of_ids() {
    let mut api = Api::new(json!({ "posts": [{ "id": 1 }], "tags": [{ "id": 1 }], "posts_tags": [] }));
    assert_eq!(api.post("/posts/1/tags", json!({})), json!({ "id": 2 }));
    assert_eq!(api.get("/posts_tags"), json!([{ "id": 1, "postId": 1, "tagId": 2 }]));
    let mut api = Api::new(
        json!({ "posts": [{ "id": 1, "tagIds": null }, { "id": 2, "tagIds": [] }], "tags": [{ "id": 1 }] }),
    );
    assert_eq!(api.post("/tags/1/posts", json!({ "tagIds": [1, 2] }))["tagIds"], json!([1, 2]));
}
