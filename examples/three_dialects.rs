//! One page from three dialects: a UL4 template calls typed Lily and a line of Pyth.
//!
//! The command does the same, in `examples/shop`:
//! `polylect run page.ul4 --use prices.lily --use checksum.pyth`

use polylect::{Engine, Source};

fn main() -> polylect::Result<()> {
    let mut engine = Engine::new();
    let prices = engine.compile_library("prices.lily", include_str!("shop/prices.lily"))?;
    let checksum = engine.compile_library("checksum.pyth", include_str!("shop/checksum.pyth"))?;
    engine.add_library("prices", &prices).add_library("checksum", &checksum);

    let source = Source::new("page.ul4", include_str!("shop/page.ul4"));
    let page = engine.compiler().setting("whitespace", "smart").program(&source)?.render(())?;
    print!("{page}");
    assert!(page.ends_with("<p>Total: 6721 cents, check digit 9</p>\n"));

    // Types are checked on the way into Lily, and the error names the parameter.
    let wrong = engine.compile("wrong.ul4", "<?print prices.total([1, 'two'])?>")?;
    let error = wrong.render(()).unwrap_err();
    print!("{}", error.draw());
    assert!(error.to_string().contains("item 1 of `cents`"));
    Ok(())
}

#[test]
fn runs() -> polylect::Result<()> {
    main()
}
