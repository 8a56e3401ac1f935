//! What must hold at the prompt of every language.

use crate::terminal::Terminal;
use crate::{CTRL_C, CTRL_D};

/// The same few inputs in one language.
struct Language {
    commands: &'static [&'static str],
    prompt: &'static str,
    /// Makes a variable 20, and defines a function that adds the variable to its argument.
    definitions: [&'static str; 2],
    /// Calls the function with 1.
    call: &'static str,
    /// Makes the variable 41.
    change: &'static str,
    /// Would change the variable, but does not compile.
    broken: &'static str,
    /// Fails while it runs.
    failing: &'static str,
    /// Prints 777, and then runs for ever.
    endless: &'static str,
}

const LANGUAGES: &[Language] = &[
    Language {
        commands: &["ul4", "polylect repl --dialect ul4"],
        prompt: "ul4> ",
        definitions: ["base = [\n20][0]", "<?def plus(n)?>\n<?return n + base?>\n<?end def?>"],
        call: "plus(1)",
        change: "base = 41",
        broken: "<?code base = 0?><?print 1 +?>",
        failing: "base // 0",
        endless: "<?print 700 + 77?><?while True?><?end while?>",
    },
    Language {
        commands: &["lily", "polylect repl"],
        prompt: "lily> ",
        definitions: ["var base = 20", "define plus(n: Integer): Integer\n{\n\nreturn n + base\n}"],
        call: "plus(1)",
        change: "base = 41",
        broken: "base = 0 define plus: String { return 1 }",
        failing: "base / 0",
        endless: "print(700 + 77) while true: { try: { base = base except Exception: } }",
    },
    Language {
        commands: &["lily --edition 2014", "polylect repl --edition 2014"],
        prompt: "lily2014> ",
        definitions: ["integer base = 20", "method plus(integer n): integer {\nreturn n + base\n}"],
        call: "plus(1)",
        change: "base = 41",
        broken: "base = 0 str text = 1",
        failing: "base / 0",
        endless: r#"printfmt("%i\n", 700 + 77) while 1: { base = base }"#,
    },
    Language {
        // Without -M, the function would remember its first result.
        commands: &["pyth -M", "pyth", "pyth -r", "polylect repl --dialect pyth"],
        prompt: "pyth> ",
        definitions: ["K20", "L+bK"],
        call: "y1",
        change: "=K41",
        broken: "=K0B",
        failing: "/K0",
        endless: "+700 77#=ZZ",
    },
    Language {
        commands: &["wmls", "polylect repl --dialect wmls"],
        prompt: "wmls> ",
        definitions: ["var base = 20;", "function plus(n)\n{ /* a\nb */\nreturn n + 20;\n}"],
        // The language has no globals, so a function cannot see the variable.
        call: "plus(base - 19)",
        change: "base = 41;",
        broken: "base = 0; nothing();",
        failing: "Lang.abort('no');",
        endless: "Console.println(700 + 77); while (true) {}",
    },
];

impl Language {
    fn with_definitions(&self) -> Terminal {
        let mut terminal = Terminal::start(self.commands[0]);
        for definition in self.definitions {
            assert_eq!(terminal.enter(definition), "", "{definition}");
        }
        terminal
    }
}

#[test]
fn each_command_opens_the_prompt_and_ctrl_d_leaves_it() {
    for language in LANGUAGES {
        for command in language.commands {
            let mut terminal = Terminal::start(command);
            terminal.wait_for(language.prompt);
            assert_eq!(terminal.enter("42"), "42", "{command}");
            terminal.press(CTRL_D);
            assert_eq!(terminal.end().0, 0, "{command}");
        }
    }
}

#[test]
fn definitions_last_through_errors() {
    for language in LANGUAGES {
        let mut terminal = language.with_definitions();
        for input in [language.broken, language.failing] {
            let answer = terminal.enter(input);
            assert!(answer.contains("<input "), "{input}: {answer}");
            assert_eq!(terminal.enter(language.call), "21", "after {input}");
        }
        assert_eq!(terminal.enter(language.change), "");
        assert_eq!(terminal.enter(language.call), "42", "{}", language.prompt);
    }
}

#[test]
fn ctrl_c_stops_an_input_and_keeps_the_definitions() {
    for language in LANGUAGES {
        let mut terminal = language.with_definitions();
        terminal.press(&format!("{}\r", language.endless));
        terminal.wait_for("777");
        terminal.press(CTRL_C);
        let answer = terminal.answer();
        assert!(answer.contains("interrupted"), "{answer}");
        assert_eq!(terminal.enter(language.call), "21", "{}", language.prompt);
    }
}

#[test]
fn ir_shows_an_input_without_running_it() {
    for language in LANGUAGES {
        let mut terminal = language.with_definitions();
        assert!(terminal.enter(":ir").contains("function "));
        assert!(terminal.enter(&format!(":ir {}", language.change)).contains("41"));
        assert_eq!(terminal.enter(language.call), "21", "{}", language.prompt);
    }
}

#[test]
fn tab_completes_defined_names() {
    for language in LANGUAGES.iter().filter(|language| language.call.starts_with("plus")) {
        assert_eq!(language.with_definitions().enter("plu\t(bas\t)"), "40", "{}", language.prompt);
    }
}
