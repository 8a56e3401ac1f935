//! Every builtin is documented, and `polylect doc` finds it. `cargo xtask docs` runs the examples.

use std::collections::HashSet;

use polylect::Engine;
use polylect::runtime::Builtin;

fn what_it_lacks(dialect: &str, entry: &Builtin) -> Option<&'static str> {
    let (prose, example) = entry.doc.split_once("```").unwrap_or((&entry.doc, ""));
    let shows_output = example.lines().any(|line| line == "=>" || line.starts_with("=> "));
    let is_run =
        example.lines().next().is_some_and(|it| !it.contains(' ') && it.starts_with(dialect));
    let demands = [
        ("a signature", !entry.signature.trim().is_empty()),
        ("a sentence", prose.contains(char::is_alphabetic) && prose.trim_end().ends_with('.')),
        ("an example that is run", is_run && shows_output),
    ];
    demands.into_iter().find(|(_, is_met)| !is_met).map(|(demand, _)| demand)
}

#[test]
fn every_builtin_has_a_signature_a_sentence_and_an_example() {
    let mut complaints = Vec::new();
    for frontend in Engine::new().frontends() {
        let (dialect, entries, mut seen) = (frontend.name(), frontend.reference(), HashSet::new());
        assert!(!entries.is_empty(), "{dialect} has no reference");
        for entry in &entries {
            let is_first = seen.insert((&entry.section, &entry.name));
            let lack = what_it_lacks(dialect, entry).or((!is_first).then_some("a name of its own"));
            complaints.extend(lack.map(|lack| format!("{dialect}: {} lacks {lack}", entry.name)));
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn every_function_of_the_shared_library_has_a_sentence_and_an_example() {
    let mut complaints = Vec::new();
    for module in Engine::new().modules().iter() {
        let members = module.types().iter().map(|def| def.description()).flat_map(|members| {
            let getters = members.fields.iter().map(|field| &field.get);
            getters.chain(&members.constructor).chain(&members.functions).chain(&members.methods)
        });
        for function in module.functions().iter().chain(members) {
            let entry = Builtin::new("", function.full_name(), "()", function.doc());
            let lack = what_it_lacks("ul4", &entry).and(what_it_lacks("lily", &entry));
            complaints.extend(lack.map(|lack| format!("{} lacks {lack}", entry.name)));
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[cfg(all(feature = "cli", feature = "ul4", feature = "lily", feature = "pyth"))]
mod command {
    use std::process::Command;

    fn doc(words: &str) -> (Option<i32>, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polylect"));
        let output = command.arg("doc").args(words.split(' ')).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    #[test]
    fn it_answers_by_name_member_owner_section_or_word() {
        for (words, part) in [
            ("ul4", "  enumerate  "),
            ("ul4 len", "=> "),
            ("ul4 split", "str.split("),
            ("ul4 iteration", "enumerate"),
            ("lily List.map", "define map"),
            ("lily map", "Option.map"),
            ("lily math", "math.sqrt"),
            ("lily Coroutine", "Coroutine.resume"),
            ("lily printfmt", "2014"),
            ("lily --search SQUARE", "math.sqrt"),
            ("library text.indent", "std.text.indent("),
            ("ul4 std.text.indent", "std.text.indent("),
            ("lily text.indent", "import text"),
            ("pyth --search indent", "text.indent"),
            ("pyth -", "minus"),
            ("pyth .a", ".a "),
            ("pyth eS", "=> 9"),
            ("pyth idioms", "Whether A is a palindrome."),
            ("pyth codes", "Inverse hyperbolic tangent."),
        ] {
            let (status, text) = doc(words);
            assert!(status == Some(0) && text.contains(part), "{words}: {text}");
        }
        assert!(!doc("pyth a").1.contains(".a "));
    }

    #[test]
    fn what_it_does_not_know_is_wrong_usage() {
        for (words, part) in [
            ("lilly", "did you mean `lily`"),
            ("ul4 enumrate", "did you mean `enumerate`"),
            ("lily --search xyzzy", "mentions `xyzzy`"),
        ] {
            let (status, text) = doc(words);
            assert!(status == Some(2) && text.contains(part), "{words}: {text}");
        }
    }
}
