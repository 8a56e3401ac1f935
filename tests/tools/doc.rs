//! `polylect doc` for keywords, and for a user's file.

use crate::Folder;

#[test]
fn every_keyword_of_lily_is_explained() {
    let keywords = "as break by case class constant continue define do elif else enum except for \
        forward if import in match private protected public raise return scoped self static try var \
        virtual while with";
    let project = Folder::with(&[]);
    for keyword in keywords.split_whitespace() {
        project.run(&format!("doc lily {keyword}")).ends(0, &["(Keywords)", "=> "]);
    }
}

#[test]
fn a_file_shows_its_declarations_with_their_comments() {
    let text = "import not_there
### The most that fits.
constant LIMIT = 3

# Not about the class.

### A basket.
###
### It starts empty.
class Basket(
    public var @owner: String
) < Base(1) {
    private var @secret = 1
    # Adds one.
    public define add(name: String, :count count: *Integer = 1): self {}
}
enum Size {
    ### Fits a pocket.
    Small,
    Large(Integer, String...)
}
";
    let listing = "constant LIMIT = 3
    The most that fits.

class Basket(public var @owner: String) < Base
    A basket.

    It starts empty.

    public define add(name: String, :count count: *Integer = 1): self
        Adds one.

enum Size

    Small
        Fits a pocket.

    Large(Integer, String...)
";
    let crlf = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let project = Folder::with(&[("a.lily", text), ("b.lily", &crlf), ("c.lily", "class {")]);
    assert_eq!(project.run("doc a.lily").stdout, listing);
    assert_eq!(project.run("doc b.lily").stdout, listing);
    project.run("doc a.lily add").ends(0, &["Basket.add", "Adds one."]);
    project.run("doc a.lily LIMT").ends(2, &["did you mean `LIMIT`?"]);
    project.run("doc c.lily").ends(1, &["c.lily:1:7"]);
    project.run("doc d.lily").ends(2, &["no such file"]);
}
