//! Valid programs, cut and damaged at random, get an answer to every question.
//!
//! `POLYLECT_DAMAGE_ROUNDS` asks for more rounds, each with other seeds.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use polylect::editor::Editor;
use polylect::{Engine, Severity, Source};

const PROGRAMS_PER_ROUND: usize = 60;
const PLACES_PER_PROGRAM: usize = 6;
const STRANGERS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "(|",
    "|",
    ".",
    ",",
    ":",
    ";",
    "@",
    "#",
    "\"",
    "'",
    "\n",
    "\r",
    "=",
    "<?",
    "?>",
    "<?end?>",
    "###",
    "/*",
    "define ",
    "class ",
    "var ",
    "if ",
    "else",
    "match ",
    "function ",
    "é",
    "😀",
    "\0",
];

/// SplitMix64, so that a seed means the same on every machine.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn offset_in(&mut self, text: &str) -> usize {
        text.floor_char_boundary(self.below(text.len() + 1))
    }

    fn damage(&mut self, text: &mut String) {
        let start = self.offset_in(text);
        let end = text.floor_char_boundary(start + self.below(20));
        match self.below(5) {
            0 => text.truncate(start),
            1 => text.replace_range(start..end, ""),
            2 => {
                let copy = text[start..end].to_owned();
                text.insert_str(self.offset_in(text), &copy);
            }
            _ => text.insert_str(start, STRANGERS[self.below(STRANGERS.len())]),
        }
    }
}

/// The programs of our own cases.
fn programs(dialect: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("conformance/cases").join(dialect);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "cases"));
    files.sort();
    let mut found = Vec::new();
    for cases in files.iter().map(|file| std::fs::read_to_string(file).unwrap()) {
        let bodies = cases
            .split("\n=== ")
            .skip(1)
            .filter_map(|case| case.split_once('\n')?.1.split_once("\n--- "));
        found.extend(
            bodies.map(|(program, _)| program.to_owned()).filter(|program| program.len() < 3000),
        );
    }
    found
}

fn question(engine: &Engine, editor: &mut Editor, name: &str, text: &str, random: &mut Random) {
    editor.open(name, text);
    let errors =
        editor.diagnostics(name).into_iter().filter(|found| found.severity == Severity::Error);
    let errors: Vec<String> = errors.map(|error| error.to_string()).collect();
    let compiled = engine.compiler().program(&Source::new(name, text)).err();
    let expected: Vec<String> =
        compiled.iter().flat_map(|error| error.diagnostics()).map(ToString::to_string).collect();
    assert_eq!(errors, expected, "an editor has the errors of a compile");
    for symbol in editor.symbols(name) {
        assert_eq!(text[symbol.span.range()], symbol.name);
    }
    for _ in 0..PLACES_PER_PROGRAM {
        let offset = random.offset_in(text);
        assert!(text.get(editor.complete(name, offset).span.range()).is_some());
        if let Some(hover) = editor.hover(name, offset) {
            assert!(text[hover.span.range()].len() >= offset - hover.span.start());
        }
        editor.signature(name, offset);
    }
    let offset = random.offset_in(text);
    for place in editor.rename(name, offset, "renamed").unwrap_or_default() {
        assert_eq!(&text[place.span.range()], editor.hover(name, offset).unwrap().definition.name);
    }
    _ = editor.format(name);
}

fn survives_damage(dialect: &str) {
    let rounds =
        std::env::var("POLYLECT_DAMAGE_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut engine = Engine::new();
    engine.set_loader(crate::Saved(Default::default()));
    let name = format!("damaged.{dialect}");
    let mut valid = programs(dialect);
    // Longer programs have more to lose.
    valid.sort_by_key(|program| std::cmp::Reverse(program.len()));
    valid.truncate(300);
    valid.retain(|program| engine.compile(&name, program).is_ok());
    assert!(valid.len() >= 30);
    let mut editor = Editor::new(&engine);
    for seed in 0..rounds * PROGRAMS_PER_ROUND as u64 {
        let mut random = Random(seed);
        let mut text = valid[random.below(valid.len())].clone();
        (0..=random.below(3)).for_each(|_| random.damage(&mut text));
        let asked = catch_unwind(AssertUnwindSafe(|| {
            question(&engine, &mut editor, &name, &text, &mut random)
        }));
        assert!(asked.is_ok(), "with seed {seed}:\n{text}");
    }
}

#[test]
fn lily() {
    survives_damage("lily");
}

#[test]
fn ul4() {
    survives_damage("ul4");
}

#[test]
fn wmls() {
    survives_damage("wmls");
}

#[test]
fn pyth() {
    survives_damage("pyth");
}

/// Work that doubled with each level, or a stack that ran out, would end the test.
#[test]
fn long_and_deep_wrecks_are_analysed() {
    let wrecks = [
        ("a.lily", format!("var l = [1] {}unknown", "l.any(|n| unknown || ".repeat(200))),
        (
            "a.lily",
            format!("var l = [1] {}unknown{}", "l.map(|| ".repeat(60), ").size()".repeat(60)),
        ),
        ("a.lily", format!("print(unknown{})", " + 1".repeat(20_000))),
        ("a.lily", "if unknown: { ".repeat(5000)),
        ("a.lily", "var a = ?\n".repeat(5000)),
        (
            "a.lily",
            (0..20_000)
                .map(|n| format!("  var v{n} = w{n}\n"))
                .fold("?\n".into(), |all, line| all + &line),
        ),
        ("a.ul4", format!("<?print a{} +?>", ".b".repeat(20_000))),
        ("a.ul4", "<?def f?><?print (?>".repeat(5000)),
        ("a.wmls", format!("function f() {{ {}", "f(".repeat(5000))),
        ("a.pyth", "h".repeat(5000)),
    ];
    let mut editor = Editor::new(&Engine::new());
    for (name, text) in wrecks {
        editor.open(name, text.as_str());
        assert!((1..=101).contains(&editor.diagnostics(name).len()), "{}", &text[..40]);
        editor.complete(name, text.len() / 2);
        editor.symbols(name);
    }
}
