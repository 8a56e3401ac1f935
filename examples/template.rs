//! Renders one template with serde data, on several threads.

use polylect::Engine;
use serde::Serialize;

#[derive(Serialize)]
struct Order {
    customer: &'static str,
    items: Vec<Item>,
}

#[derive(Serialize)]
struct Item {
    name: &'static str,
    price: f64,
}

const RECEIPT: &str = "\
<h1>Thank you, <?printx customer?></h1>
<?for item in items?><p><?printx item.name?>: <?print format(item.price, '.2f')?></p>
<?end for?>";

fn main() -> polylect::Result<()> {
    let receipt = Engine::new().compile("receipt.ul4", RECEIPT)?;

    let order = Order { customer: "Ada", items: vec![Item { name: "Tea & cake", price: 4.5 }] };
    let page = receipt.render(&order)?;
    print!("{page}");
    assert_eq!(page, "<h1>Thank you, Ada</h1>\n<p>Tea &amp; cake: 4.50</p>\n");

    // The program is compiled once, and every thread may run it.
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(receipt.render(&order).unwrap(), page));
        }
    });
    Ok(())
}

#[test]
fn runs() -> polylect::Result<()> {
    main()
}
