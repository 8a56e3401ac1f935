//! A typed plug-in: Lily calls the host's functions, and the host calls Lily's.

use std::collections::HashMap;

use polylect::Engine;

const PLUGIN: &str = r#"
var orders = 0

define total(items: List[String], discount: Double): Double {
    orders += 1
    var sum = items.map(|item| price_of(item)).fold(0.0, (|a, b| a + b))
    return sum * (1.0 - discount)
}

define order_count: Integer {
    return orders
}
"#;

fn main() -> polylect::Result<()> {
    let prices = HashMap::from([("tea", 3.0), ("cake", 5.0)]);
    let mut engine = Engine::new();
    engine.add_function("price_of", ["item"], move |item: &str| {
        prices.get(item).copied().ok_or(format!("we do not sell {item}"))
    });

    let mut vm = engine.vm();
    let plugin = vm.load(&engine.compile_library("plugin.lily", PLUGIN)?)?;
    for function in plugin.functions() {
        println!("{}{}", function.name, function.signature);
    }

    // The types are checked here, once.
    let total = plugin.function::<(Vec<&str>, f64), f64>("total")?;
    assert_eq!(total.call(&mut vm, (vec!["tea", "cake"], 0.25))?, 6.0);

    // An error of the host's is raised in the script, and comes back with its place.
    let error = total.call(&mut vm, (vec!["soup"], 0.0)).unwrap_err();
    print!("{}", error.draw());
    assert_eq!(error.diagnostic().message, "we do not sell soup");

    // The script has kept its globals through all this.
    assert_eq!(plugin.call::<i64>(&mut vm, "order_count", ())?, 2);

    // A wrong call of a host function does not compile.
    let error = engine.compile("wrong.lily", "print(price_of(7))").unwrap_err();
    print!("{}", error.draw());
    Ok(())
}

#[test]
fn runs() -> polylect::Result<()> {
    main()
}
