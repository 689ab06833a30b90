use crate::support::*;

#[test]
fn a_postgres_dump() {
    let result = without_data(
        "shop.sql",
        r#"\connect shop
SET client_encoding = 'UTF8';
CREATE TYPE public.mood AS ENUM ('calm', 'it''s fine');
ALTER TYPE public.mood ADD VALUE 'cross';
CREATE DOMAIN code AS varchar(3);
CREATE FUNCTION public.touch() RETURNS trigger LANGUAGE plpgsql AS $body$ BEGIN CREATE TABLE x (a int); RETURN 'a; END; $body$;
CREATE TABLE public.users (
    id integer NOT NULL, -- the key; it counts up
    email character varying(80) NOT NULL,
    mood public.mood DEFAULT 'calm'::public.mood,
    country code,
    tags text[] DEFAULT '{}'::text[],
    extra jsonb,
    active boolean DEFAULT true,
    token uuid DEFAULT gen_random_uuid() NOT NULL,
    seen timestamp(3) with time zone DEFAULT now()
);
CREATE TABLE public.orders (
    id uuid DEFAULT gen_random_uuid() NOT NULL PRIMARY KEY,
    user_id bigint,
    total numeric(6,2) CHECK (total > 0),
    state varchar(9),
    CONSTRAINT known CHECK (((state)::text = ANY ((ARRAY['new'::character varying, 'paid'::character varying])::text[]))),
    CHECK (total < user_id)
);
ALTER TABLE public.users OWNER TO shop;
ALTER TABLE ONLY public.users ALTER COLUMN id SET DEFAULT nextval('public.users_id_seq'::regclass);
COPY public.users (id, email, mood, tags, extra, active, seen) FROM stdin;
7	o'neil;@example.com	cross	{a,"b c",NULL}	{"n": "x\\ny"}	f	2024-03-05 10:00:00+00
8	tab\t@example.com	\N	{}	\N	t	\N
\.
ALTER TABLE ONLY public.users ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE UNIQUE INDEX by_email ON public.users USING btree (lower((email)::text));
ALTER TABLE ONLY public.orders ADD CONSTRAINT fk FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE SET NULL;"#,
    );
    assert_eq!(result.constraints("users.id"), &json("{PRIMARY_KEY:true,AUTO_INCREMENT:true}"));
    assert_eq!(result.constraints("users.email"), &json("{NOT_NULL:true,UNIQUE:true,MAX_LENGTH:80}"));
    assert_eq!(
        result.constraints("users.mood"),
        &json(r#"{ENUM:['calm',"it's fine",'cross'],DEFAULT:'calm'}"#)
    );
    assert_eq!(result.constraints("users.country"), &json("{MAX_LENGTH:3}"));
    assert_eq!(result.constraints("users.tags"), &json("{DEFAULT:[]}"));
    assert_eq!(result.constraints("users.seen"), &json("{DEFAULT:'now'}"));
    assert_eq!(result.constraints("orders.total"), &json("{MIN:0.01,MAX:9999.99}"));
    assert_eq!(result.constraints("orders.state").at("ENUM"), &json("['new','paid']"));
    assert_eq!((result.ty("orders.id"), result.ty("users.seen")), ("uuid", "timestamp"));
    assert_eq!(result.links("orders"), ["user_id>users.id set_null"]);
    let rows = r#"[{id:7,email:"o'neil;@example.com",mood:'cross',tags:['a','b c',null],extra:{n:'x\ny'},active:false,seen:'2024-03-05 10:00:00+00'},
                   {id:8,email:'tab\t@example.com',mood:null,tags:[],extra:null,active:true,seen:null}]"#;
    assert_eq!(result.data("users"), &json(rows));
    assert_eq!(result.generated("orders").len(), 10);
    result.says("Skipped 4 statements that a schema has no use for: 1 \\connect, 1 SET, 1 CREATE FUNCTION, 1 ALTER TABLE.");
    result.says("orders: left out 1 CHECK condition");
    result.says("users.token: a schema cannot state how the database fills it");
}

#[test]
fn a_mysql_dump() {
    let result = without_data(
        "-",
        r#"/*!40101 SET NAMES utf8 */;
# it's a comment
CREATE TABLE `films` (
  `id` int(11) unsigned zerofill NOT NULL,
  `title` varchar(40) BINARY NOT NULL COMMENT 'a; b',
  `rating` enum('G','PG') DEFAULT 'G',
  `extras` set('Trailer','Notes'),
  `live` tinyint(1) NOT NULL DEFAULT '0',
  `shown` datetime NOT NULL,
  `changed` timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
  KEY `by_title` (`title`(10))
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4;
DELIMITER ;;
CREATE TRIGGER t AFTER INSERT ON films FOR EACH ROW BEGIN INSERT INTO log VALUES (1); END;;
DELIMITER ;
INSERT INTO `films` VALUES (1,'It\'s \"on\"; \\','PG','Trailer,Notes',1,'0000-00-00 00:00:00',NOW());
ALTER TABLE `films` ADD PRIMARY KEY (`id`), ADD UNIQUE KEY `one` (`title`(20));
ALTER TABLE `films` MODIFY `id` int(11) NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=2;"#,
    );
    let row = r#"[{id:1,title:'It\'s "on"; \\',rating:'PG',extras:['Trailer','Notes'],live:true,shown:null,changed:'1970-01-01T00:00:00.000Z'}]"#;
    assert_eq!(result.data("films"), &json(row));
    assert_eq!(result.constraints("films.id"), &json("{PRIMARY_KEY:true,AUTO_INCREMENT:true}"));
    assert_eq!(result.constraints("films.title"), &json("{NOT_NULL:true,UNIQUE:true,MAX_LENGTH:40}"));
    assert_eq!(result.constraints("films.live"), &json("{NOT_NULL:true,DEFAULT:false}"));
    assert_eq!(result.constraints("films.changed"), &json("{NOT_NULL:true,DEFAULT:'now',ON_UPDATE:'now'}"));
    result.says("films.shown: its rules were loosened, as a row holds null.");
    result.says("1 CREATE TRIGGER");
}

#[test]
fn an_sqlite_dump() {
    let result = without_data(
        "app.sql",
        r"PRAGMA foreign_keys=OFF;
CREATE TABLE [Artist] ([Id] INTEGER PRIMARY KEY AUTOINCREMENT, [Name] NVARCHAR(3), misc, at TEXT DEFAULT (datetime('now')));
CREATE TABLE album (title TEXT CHECK (length(title) BETWEEN 1 AND 50), artist INTEGER NOT NULL REFERENCES ARTIST ON DELETE CASCADE) STRICT;
CREATE TRIGGER t AFTER DELETE ON album BEGIN DELETE FROM x; INSERT INTO log VALUES (CASE 1 WHEN 1 THEN 2 END); END;
INSERT INTO artist (name, misc) VALUES ('C:\', 'x'), (replace('a\nb; c','\n',char(10)), -1.5);
INSERT INTO album VALUES ('One', 2);
INSERT INTO sqlite_sequence VALUES ('Artist', 2);",
    );
    assert_eq!(
        result.data("Artist"),
        &json(r"[{Id:1,Name:'C:\\',misc:'x'},{Id:2,Name:'a\nb; c',misc:'-1.5'}]")
    );
    assert_eq!(result.links("album"), ["artist>Artist.Id cascade"]);
    assert_eq!(result.constraints("album.title"), &json("{MIN_LENGTH:1,MAX_LENGTH:50}"));
    assert_eq!((result.ty("Artist.at"), result.ty("album.id")), ("date_time", "integer"));
    result.says("Artist.Name: its rules were loosened");
}

#[test]
fn a_routines_body_neither_leaks_nor_swallows_what_follows() {
    for routine in [
        "CREATE FUNCTION f() RETURNS void AS '\nBEGIN INSERT INTO a VALUES (9); END' LANGUAGE plpgsql;",
        "CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT 1; END IF; CASE WHEN 1 THEN SELECT 1; END CASE; INSERT INTO a VALUES (9); END;",
    ] {
        let script = format!("CREATE TABLE a (id int PRIMARY KEY); {routine} INSERT INTO a DEFAULT VALUES;");
        assert_eq!(with_data("t.sql", script).data("a"), &json("[{id:1}]"), "{routine}");
    }
}

#[test]
fn migrations_apply_in_order() {
    let first =
        "CREATE TABLE a (id serial PRIMARY KEY, old text UNIQUE, junk int); CREATE TABLE gone (x int);
                 CREATE TABLE b (id serial PRIMARY KEY, a_old text REFERENCES a (old), a_id int REFERENCES a);
                 INSERT INTO a VALUES (1, 'x', 0), (1, 'y', 0) ON CONFLICT DO NOTHING;";
    let second = "ALTER TABLE a RENAME COLUMN old TO code; ALTER TABLE a RENAME TO teams; DROP TABLE gone;
                  ALTER TABLE teams DROP COLUMN junk, ADD COLUMN size int DEFAULT 3; ALTER TABLE teams ALTER COLUMN size SET NOT NULL;
                  ALTER TABLE b DROP CONSTRAINT b_a_id_fkey;";
    let result = attempt(&[("1.sql", first.as_bytes()), ("2.sql", second.as_bytes())], &keeping()).unwrap();
    assert_eq!(result.schema.at("tables").items().len(), 2);
    assert_eq!(result.generated("teams"), [json("{id:1,code:'x',size:3}")]);
    assert_eq!(result.links("b"), ["a_old>teams.code"]);
}

#[test]
fn keys_that_a_schema_cannot_hold_are_named() {
    let result = without_data(
        "t.sql",
        "CREATE TABLE pair (a int NOT NULL, b int NOT NULL, c int, UNIQUE (a, b), UNIQUE (b, c));
         CREATE TABLE t (id int PRIMARY KEY, a int, b int, u int REFERENCES auth.users, p int REFERENCES t,
                         FOREIGN KEY (a, b) REFERENCES pair (a, b));
         INSERT INTO t (id, p) VALUES (1, 5);",
    );
    assert_eq!(result.constraints("pair.b"), &json("{PRIMARY_KEY:true}"));
    assert!(result.links("t").is_empty());
    for note in [
        "UNIQUE (b, c) was left out",
        "t.a,b: the foreign key",
        "there is no table auth.users",
        "no row of t has the id 5",
    ] {
        result.says(note);
    }
}

#[test]
fn tables_may_point_to_each_other() {
    let result = without_data(
        "t.sql",
        "CREATE TABLE stores (id int PRIMARY KEY, boss_id int NOT NULL UNIQUE REFERENCES staff);
         CREATE TABLE staff (id int PRIMARY KEY, store_id int NOT NULL REFERENCES stores);",
    );
    assert_eq!(
        (result.generated("stores").len(), result.links("staff")),
        (10, vec!["store_id>stores.id".to_string()])
    );
}

#[test]
fn a_statement_that_would_lose_a_table_or_rows_is_refused() {
    for (script, start) in [
        (
            "SELECT 1;\n/* x\n*/ CREATE TABLE a (\n  id int,\n  b int int\n);",
            "t.sql, line 5: This CREATE TABLE cannot be read: expected",
        ),
        (
            "CREATE TABLE a (x int);\nINSERT INTO a VALUES (1),\n(1, 2);",
            "t.sql, line 3: This INSERT cannot be read: a row has 2 values for 1 columns.",
        ),
        (
            "CREATE TABLE a (x int);\nINSERT INTO a (y) VALUES (1);",
            "t.sql, line 2: This INSERT cannot be read: a has no column y.",
        ),
        (
            "INSERT INTO a VALUES (1);",
            "t.sql, line 1: This INSERT cannot be read: no CREATE TABLE for a comes before it.",
        ),
        (
            "CREATE TABLE a (x int);\nINSERT INTO a VALUES ('open);",
            "t.sql, line 2: A quote or a comment is opened",
        ),
        ("SELECT 1;", "t.sql: No table was found."),
    ] {
        assert!(refusal("t.sql", script).starts_with(start), "{}", refusal("t.sql", script));
    }
}
