//! Deep data overflows no stack, and cycles of every kind are freed.

use polylect::Limits;
use polylect::runtime::budget::live_bytes;

use crate::{run, run_within};

/// Deeper than any stack holds, and than any walk over data goes.
const DEEP: usize = 50_000;

/// Builds and drops the data, then tries each use of it.
fn try_uses(program: impl Fn(&str) -> String, uses: &[&str]) {
    run(&program("")).unwrap();
    for using in uses {
        if let Err(error) = run(&program(using)) {
            let is_refusal = ["Recursion", "Type", "Runtime", "Value", "Limit"]
                .iter()
                .any(|kind| error.kind().contains(kind));
            assert!(is_refusal, "{}\ngave {error:?}", program(using));
        }
    }
}

#[test]
fn ul4_values_nest_deeply() {
    let kinds = [
        ("[x]", &["repr(a)", "a == b", "a < b", "asjson(a)", "asul4on(a)", "encode.yaml(a)"][..]),
        ("{1: x}.values()", &["repr(a)", "encode.json(a)"]),
        ("first(zip([x]))", &["{a: 1}[b]"]),
        ("enumerate(x)", &["list(a)"]),
        ("(i for i in x)", &["list(a)"]),
        ("x.missing", &["repr(a)", "a + 1"]),
    ];
    for (wrapped, uses) in kinds {
        let program = |using: &str| {
            let (using, other) = (if using.is_empty() { "0" } else { using }, using.contains('b'));
            let other = if other { "<?code b = wrap(b)?>" } else { "" };
            format!(
                "ul4 <?def wrap(x)?><?return {wrapped}?><?end def?><?code a = []?><?code b = []?>\
                 <?for i in range({DEEP})?><?code a = wrap(a)?>{other}<?end for?><?code {using}?>"
            )
        };
        try_uses(program, uses);
    }
}

#[test]
fn lily_values_nest_deeply() {
    let variants = |using: &str| {
        format!(
            "lily import json enum Chain {{ Link(Chain), End }} var a: Chain = End, b: Chain = End
             for i in 1...{DEEP}: {{ a = Link(a) b = Link(b) }} {using}"
        )
    };
    try_uses(variants, &["print(a)", "a == b", "json.encode(a)"]);
    let records = |using: &str| {
        format!(
            "lily import json class Node(public var @next: Option[Node]) {{}} var a = Node(None)
             for i in 1...{DEEP}: {{ a = Node(Some(a)) }} {using}"
        )
    };
    try_uses(records, &["print(a)", "json.encode(a)"]);
    let closures = |using: &str| {
        format!(
            "lily define wrap(f: Function(=> Integer)): Function(=> Integer) {{ return (|| f() + 1) }}
             var a = (|| 0) for i in 1...{DEEP}: {{ a = wrap(a) }} {using}"
        )
    };
    try_uses(closures, &["a()"]);
}

/// Each round leaves a cycle behind. Together they are several times the limit.
#[test]
fn cycles_of_every_kind_are_freed() {
    let ul4 = |cycle: &str| {
        format!(
            "ul4 <?def f(n)?><?code l = ['x' * 20000]?>{cycle}<?end def?>\
             <?for i in range(300)?><?code f(i)?><?end for?>"
        )
    };
    let lily = |cycle: &str| {
        format!(
            "lily import text import (Coroutine) coroutine
             class Node {{
                 public var @text = text.repeat(\"x\", 20000)
                 public var @nodes: List[Node] = []
                 public var @call = (|| 0)
                 public var @tasks: List[Coroutine[Integer, Unit]] = []
             }}
             define hold(co: Coroutine[Integer, Unit], node: Node): Integer {{ co.yield(1) return node.nodes.size() }}
             define f {{ var node = Node() {cycle} }} for i in 1...300: {{ f() }}"
        )
    };
    let holders = [
        "l",
        "{1: l}.items()",
        "l.append",
        "l.missing",
        "enumerate(l)",
        "enumfl([], l)",
        "zip(l)",
        "reversed(l)",
        "slice(l, 1)",
        "(i for i in l)",
        "operator.itemgetter(l)",
    ];
    let programs = holders.map(|holder| ul4(&format!("<?code l.append({holder})?>")));
    for program in programs.into_iter().chain([
        ul4("<?def g(a=l)?><?end def?><?code l.append(g, g.signature)?>"),
        ul4("<?def g?><?print l?><?end def?><?code l.append(g)?>"),
        ul4("<?code e = ul4on.Encoder()?><?code e.dumps(l)?><?code l.append(e)?>"),
        ul4("<?code d = ul4on.Decoder()?><?code d.loads('L ]').append(d, l)?>"),
        lily("node.nodes.push(node)"),
        lily("node.call = (|| node.nodes.size())"),
        lily("node.tasks.push(Coroutine.build_with_value(hold, node))"),
        lily("node.tasks.push(Coroutine.build_with_value(hold, node)) node.tasks[0].resume()"),
        "pyth V300J]*\\x20000 aJJ".into(),
    ]) {
        let run = || run_within(Limits::default().with_memory(1 << 20), &program);
        run().unwrap_or_else(|error| panic!("{program}\ngave {error:?}"));
        let live = live_bytes();
        run().unwrap();
        assert_eq!(live_bytes(), live, "{program}");
    }
}
