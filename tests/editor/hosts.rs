//! What a host adds to its engine.

use polylect::runtime::ir::Module;
use polylect::runtime::{Builtin, Diagnostics, Frontend, Options};
use polylect::{Diagnostic, Engine, Source};

use crate::{Desk, project_of};

/// Someone in the game.
#[derive(polylect::Object)]
struct Player {
    /// What is left of a life.
    health: i64,
    name: String,
}

fn game(name: &str, text: &str) -> Desk {
    let mut engine = Engine::new();
    engine.add_function("player", ["number"], |_: i64| -> Player { panic!("a script has run") });
    engine.add_frontend(Plain);
    project_of(engine, &[(name, text)])
}

#[test]
fn its_functions_and_types_are_known_and_never_called() {
    game("a.lily", "pl§").offers("player");
    assert_eq!(game("a.lily", "player(1).§").names(), ["health", "name"]);
    assert_eq!(
        game("a.lily", "player(1).§health").hover(),
        "var Player.health: Integer | What is left of a life."
    );
    assert_eq!(game("a.lily", "player(\"a\")").diagnostics().len(), 1);
    assert_eq!(game("a.ul4", "<?print player(1).§?>").names(), ["health", "name"]);
    game("a.ul4", "<?print player(1).name.§?>").offers("upper -append");
    assert_eq!(
        game("a.wmls", "extern function main() { player(§").parameter(),
        "player | number: int"
    );
}

/// A frontend without `analyze`.
struct Plain;

impl Frontend for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn extensions(&self) -> &[&str] {
        &["plain"]
    }

    fn compile(&self, source: &Source, _: &Options) -> Result<Module, Diagnostics> {
        Err(Diagnostic::compile("Refusal", "no").primary(source.at(0..1), "").into())
    }

    fn reference(&self) -> Vec<Builtin> {
        vec![
            Builtin::new("", "text.pad", "pad(text, width)", "Pads."),
            Builtin::new("", "show", "show(value)", ""),
        ]
    }
}

#[test]
fn any_frontend_has_diagnostics_and_its_reference() {
    assert_eq!(game("a.plain", "x").diagnostics(), ["a.plain:1:1: Refusal: no"]);
    assert_eq!(game("a.plain", "§").names(), ["show", "text"]);
    assert_eq!(game("a.plain", "text.§").names(), ["pad"]);
    assert_eq!(game("a.plain", "text.p§ad").hover(), "pad(text, width) | Pads.");
    assert_eq!(game("a.plain", "text.pad(1, §").parameter(), "pad | width");
}
