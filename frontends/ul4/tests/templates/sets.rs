//! Sets of templates.

use std::fs;

use polylect_core::{Diagnostic, Dict};
use polylect_ul4::{Options, TemplateSet};

use crate::output;

fn render(set: &TemplateSet, name: &str) -> Result<String, Diagnostic> {
    output(|cx| {
        set.install(cx, &Dict::from_entries([("site", "Home")])?)?;
        set.render(cx, name, &Dict::new())
    })
}

#[test]
fn a_folder_is_reloaded_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| fs::write(folder.path().join(path), text).unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    write("page.ul4", "\u{feff}<?render parts.site_name()?>");
    write("parts/site-name.ul4", "<?print site?>");
    write("notes.txt", "<?if?>");
    write(".page.ul4", "<?if?>");
    let mut set = TemplateSet::from_folder(folder.path(), Options::new()).unwrap();
    assert_eq!(set.names().collect::<Vec<_>>(), ["page", "parts.site_name"]);
    assert_eq!(render(&set, "page").unwrap(), "Home");
    assert!(!set.reload().unwrap());

    write("parts/site-name.ul4", "<?print site.upper()?>");
    write("broken.ul4", "<?if?>");
    assert!(set.reload().unwrap_err()[0].to_string().contains("broken.ul4:1:1"));
    assert_eq!(render(&set, "page").unwrap(), "Home");

    fs::remove_file(folder.path().join("broken.ul4")).unwrap();
    assert!(set.reload().unwrap());
    assert_eq!(render(&set, "page").unwrap(), "HOME");

    fs::remove_file(folder.path().join("page.ul4")).unwrap();
    assert!(set.reload().unwrap());
    assert!(set.get("page").is_none());
}

#[test]
fn two_files_cannot_share_a_name() {
    let folder = tempfile::tempdir().unwrap();
    for file in ["a-b.ul4", "a_b.ul4"] {
        fs::write(folder.path().join(file), "").unwrap();
    }
    let errors = TemplateSet::from_folder(folder.path(), Options::new()).unwrap_err();
    assert!(errors[0].message.ends_with("are both named `a_b`"));
}

#[test]
fn an_error_names_each_template_on_its_way() {
    let mut set = TemplateSet::new(Options::new());
    set.add("page", "\n\n<?render row(n=0)?>").unwrap();
    set.add("row", "\n<?print 1 / n?>").unwrap();
    let error = render(&set, "page").unwrap_err();
    let calls: Vec<_> =
        error.traceback.iter().map(|call| (&*call.function, call.place.line())).collect();
    assert_eq!(calls, [("row", 2), ("page", 3)]);
    assert!(render(&set, "pgae").unwrap_err().help[0].contains("`page`"));
}
