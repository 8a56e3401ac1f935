//! Runs scripts from strangers within a budget, on one VM that survives them all.

use std::time::Duration;

use polylect::{Engine, Limits};

/// Each with the kind of error that stops it.
const HOSTILE: [(&str, &str, &str); 4] = [
    ("loop.lily", "while true: { try: { 1 / 0 except Exception: } }", "LimitExceeded"),
    ("memory.ul4", "<?print 'a' * 1000000000000?>", "LimitExceeded"),
    ("flood.pyth", "#\"spam", "LimitExceeded"),
    ("spy.lily", "print(File.read_to_string(\"Cargo.toml\"))", "RuntimeError"),
];

fn main() -> polylect::Result<()> {
    let limits = Limits::default()
        .with_fuel(100_000)
        .with_memory(16 << 20)
        .with_output(64 << 10)
        .with_time(Duration::from_secs(10));
    let mut engine = Engine::new();
    engine.set_limits(limits);
    let mut vm = engine.vm();

    for (name, source, kind) in HOSTILE {
        let error = vm.render(&engine.compile(name, source)?, ()).unwrap_err();
        println!("{error}");
        assert_eq!(error.kind(), kind);
    }

    let answer = vm.render(&engine.compile("honest.pyth", "sS100")?, ())?;
    println!("{} took {:?}", answer.trim(), vm.usage());
    assert_eq!(answer, "5050\n");
    Ok(())
}

#[test]
fn runs() -> polylect::Result<()> {
    main()
}
