//! Templates, alone and in a set.

use crate::{Desk, file, project};

const HELPERS: (&str, &str) = (
    "site/helpers.ul4",
    "<?def money(amount, sign='$')?><?doc A price.?><?return sign?><?end def?>",
);
const LAYOUT: (&str, &str) =
    ("site/layout.ul4", "<?ul4 layout(title, content=None)?><?print title?>");
const FOOTER: (&str, &str) = ("site/mail/text-footer.ul4", "<?print helpers.money(1)?>");

fn ul4(text: &str) -> Desk {
    file("a.ul4", text)
}

fn page(text: &str) -> Desk {
    project(&[("site/page.ul4", text), HELPERS, LAYOUT, FOOTER])
}

#[test]
fn names_are_completed_by_scope() {
    let text =
        "<?def f(own)?><?print §?><?end def?><?def g(other)?><?end def?><?code later = user?>";
    ul4(text).offers("own f g later user len std None -other");
    ul4("<?print [n for n in range(3)]?><?print §?>").offers("-n");
    ul4("<?print [§ for n in range(3)]?>").offers("n");
    ul4("<?pri§").offers("print printx renderblock");
    assert!(ul4("Some te§xt <?print 1?>").names().is_empty());
}

#[test]
fn members_are_completed_by_what_is_known() {
    ul4("<?code s = 'a'.upper()?><?print s.§?>").offers("split -append");
    ul4("<?code d = {'city': 1}?><?print d.§?>").offers("city items -upper");
    ul4("<?print user.name?><?print user.§?>").offers("name upper append");
    ul4("<?print math.§?>").offers("sqrt pi -upper");
    ul4("<?print std.§?>").offers("regex text");
    ul4("<?print std.decimal.parse('1').§?>").offers("round -upper");
    ul4("<?print now().§?>").offers("hour year");
}

#[test]
fn completion_works_in_and_after_broken_tags() {
    for text in [
        "<?print len(s.§",
        "<?print len(s.§ <p>more</p> <?print 1?>",
        "<?if s.§ and?>",
        "<?end for?><?print 1 +?><?print s.§?>",
        "<?for x in [s.§?>",
        "<?def f(a,?><?print s.§?>",
    ] {
        ul4(&format!("<?code s = 'a'?>{text}")).offers("upper -append");
    }
    ul4("<?for item in [?><?code total = (?><?def f(a,?><?print §?>").offers("item total f a");
}

#[test]
fn a_variable_belongs_to_its_template() {
    let text = "<?code §n = 1?><?def f(n)?><?print n?><?end def?><?def g?><?code n += 1?><?end def?><?print (n)?>";
    assert_eq!(ul4(text).rename("m"), "a.ul4:1:8 a.ul4:1:65 a.ul4:1:93");
    assert!(ul4("<?code §a = 1?><?print a + b?>").rename("b").contains("already means something"));
    assert!(ul4("<?code §a = a or 1?>").rename("b").contains("not declared in this project"));
    assert_eq!(ul4("<?code a = 1?><?def f?><?def g?><?end def?><?end def?>").outline(), "a f(g)");
}

#[test]
fn templates_know_each_other() {
    page("<?render §?>").offers("layout helpers mail");
    assert_eq!(page("<?render mail.§?>").names(), ["text_footer"]);
    page("<?print helpers.§?>").offers("money");
    page("<?render layout(§)?>").offers("title");
    assert_eq!(page("<?print §page.title?>").definition(), "");
    assert_eq!(page("<?render §page()?>").definition(), "site/page.ul4:1:1");
    assert_eq!(page("<?render §layout(1)?>").definition(), "site/layout.ul4:1:1");
    assert_eq!(
        page("<?print helpers.§money(1)?>").hover(),
        "def money(amount, sign='$') | A price."
    );
    assert_eq!(page("<?print helpers.money(1, §").parameter(), "");
    assert_eq!(page("<?print helpers.money(1, §?>").parameter(), "money | sign='$'");
    assert_eq!(page("<?print helpers.money(sign=§)?>").parameter(), "money | sign='$'");
}

#[test]
fn a_rename_crosses_templates() {
    let all = "site/helpers.ul4:1:7 site/mail/text-footer.ul4:1:17 site/page.ul4:1:17";
    assert_eq!(page("<?print helpers.§money(1)?>").rename("price"), all);
    let text = "<?render layout(§title=1)?><?renderblocks layout()?><?def title?><?end def?><?end renderblocks?>";
    let all = "site/layout.ul4:1:14 site/layout.ul4:1:44 site/page.ul4:1:17 site/page.ul4:1:58";
    assert_eq!(page(text).rename("heading"), all);
}

#[test]
fn it_has_the_errors_and_the_lints_of_a_check() {
    assert_eq!(ul4("<?print 1 +?><?print (?>").diagnostics().len(), 2);
    assert!(ul4("<?prnt 1?>").diagnostics()[0].contains("warning: `<?prnt?>` is no tag"));
}
