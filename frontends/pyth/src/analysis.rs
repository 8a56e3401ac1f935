//! What an editor shows for a token: its meaning in this program, its operands, and its reference.

use polylect_core::analysis::{Analysis, Definition, Kind};
use polylect_core::{Frontend, Options, Source, Span};

use crate::explain::Line;
use crate::settings::Settings;
use crate::{Pyth, reference, syntax, tokens};

/// The most bytes of an operand that are quoted.
const QUOTED_LENGTH: usize = 40;

pub(crate) fn analyze(source: &Source, options: &Options, analysis: &mut Analysis) {
    // A token is one or two characters, so there is nothing to complete.
    if analysis.cursor.is_some() {
        return analysis.offer([]);
    }
    analysis.report_outcome(Pyth.compile(source, options));
    let Ok(settings) = Settings::of(options) else { return };
    let Ok(program) = settings.layout.program(source) else { return };
    // A layout that joins lines leaves no simple way back to the places in the file.
    let Some(shift) = source.text().find(program.text()) else { return };
    let mut add = |span: Span, definition: Definition| {
        let id = analysis.define(definition);
        analysis.refer(source.at(span.start() + shift..span.end() + shift), id);
    };
    match Pyth::explanation(source, options) {
        Ok(explanation) => {
            explanation.lines.iter().for_each(|line| add(line.span, explained(line, &program)))
        }
        Err(_) => {
            for word in syntax::words(&program, settings) {
                let Some(token) = word.token() else { continue };
                add(
                    word.span,
                    Definition::of_builtin(Kind::Keyword, &reference::token_entry(token)),
                );
            }
        }
    }
}

fn explained(line: &Line, program: &Source) -> Definition {
    let quote = |&operand: &Span| match program.slice(operand).replace('\n', "¶") {
        text if text.is_empty() => "one that is implied".into(),
        text if text.len() <= QUOTED_LENGTH => format!("`` {text} ``"),
        text => format!("`` {}… ``", &text[..text.floor_char_boundary(QUOTED_LENGTH)]),
    };
    let mut doc = String::new();
    if !line.operands.is_empty() {
        let operands: Vec<String> = line.operands.iter().map(quote).collect();
        doc = format!("Operands: {}\n\n", operands.join(", "));
    }
    doc.extend(
        tokens::find(program.slice(line.span)).map(|token| reference::token_entry(token).doc),
    );
    Definition::new(Kind::Keyword, &line.token)
        .with_signature(format!("{}  {}", line.token, line.meaning))
        .with_doc(doc)
}
