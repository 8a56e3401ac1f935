//! `globals.sqlite`, on a real database.

use super::{Folder, Outcome};

fn with_people() -> Folder {
    let folder = Folder::with(&[]);
    let template = r#"<?code db = globals.sqlite("people.db")?>
<?code db.execute("create table person (id integer, Name text, born text)")?>
<?for (id, name) in enumerate(["Ann", "x'); drop table person; --"], 1)?>
    <?code db.execute("insert into person values (", db.int(id), ", ", name, ", ", @(2000-02-29), ")")?>
<?end for?>
<?code db.execute("commit")?>"#;
    folder.render(template, "").output();
    folder
}

fn evaluate(folder: &Folder, expression: &str, flags: &str) -> Outcome {
    let template = format!("<?code db = globals.vars.db?><?print {expression}?>");
    folder.render(&template, &format!("-Ddb:sqlite=people.db {flags}"))
}

#[test]
fn values_are_bound_and_changes_are_kept() {
    let folder = with_people();
    let rows = evaluate(
        &folder,
        "[[p.id, p.name, p['born']] for p in db.query('select * from person')]",
        "",
    );
    assert_eq!(
        rows.output(),
        r#"[[1, 'Ann', '2000-02-29'], [2, "x'); drop table person; --", '2000-02-29']]"#
    );
    let none = evaluate(
        &folder,
        r#"db.queryone("select * from person where name = ", "' or ''='") is None"#,
        "",
    );
    assert_eq!(none.output(), "True");
}

#[test]
fn a_row_is_also_a_sequence() {
    let row = "db.queryone('select 1.5 as a, null as b')";
    let output =
        evaluate(&with_people(), &format!("[list({row}), {row}[-2], dict({row}.items())]"), "")
            .output();
    assert_eq!(output, "[[1.5, None], 1.5, {'a': 1.5, 'b': None}]");
}

#[test]
fn mistakes_are_explained() {
    let folder = with_people();
    evaluate(&folder, "db.query('select * from persons')", "")
        .fails(1, &["no such table: persons"]);
    evaluate(&folder, r#"db.query("select '", 1, "'")"#, "").fails(1, &["needs no quotes"]);
    evaluate(&folder, "db.queryone('select * from person').nmae", "--strict").fails(1, &["`Name`"]);
}

#[test]
fn an_endless_query_spends_the_budget() {
    let endless =
        "with recursive n(i) as (select 1 union all select i + 1 from n) select count(*) from n";
    evaluate(&with_people(), &format!("db.query('{endless}')"), "--fuel 1000000")
        .fails(1, &["LimitExceeded"]);
}
