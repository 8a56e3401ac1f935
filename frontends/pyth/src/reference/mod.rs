//! The reference: an entry for each token, each code and each idiom.
//!
//! A golfer's words are part of the entries' text, so every search of a reference finds them.

mod codes;
mod idioms;
mod words;

use polylect_core::Builtin;

use crate::tokens::{self, Form, Token};

pub(crate) fn entries() -> Vec<Builtin> {
    tokens::all().map(token_entry).chain(codes::entries()).chain(idioms::entries()).collect()
}

pub(crate) fn token_entry(token: &Token) -> Builtin {
    let section = match token.form {
        Form::Literal | Form::End | Form::EndAll | Form::Identity | Form::Gather(_) => "syntax",
        Form::Variable => "variables",
        Form::Function { .. } => "functions",
        Form::Lambda { .. } => "lambdas",
        Form::Operator { .. } => "operators",
        Form::Block { .. } | Form::Shorthand(_) => "statements",
        Form::Sugar(_) => "sugar",
    };
    let name = match token.text {
        " " => "space",
        "\n" => "newline",
        text => text,
    };
    let usage = |types: &str| match (token.form, types.split_once(' ')) {
        (Form::Sugar(_), Some((function, operands))) => format!("{function} {name} {operands}"),
        _ => format!("{name} {types}").trim_end().to_owned(),
    };
    let overloads = token.overloads.iter();
    let meanings: String = overloads
        .map(|overload| format!("- `` {} ``: {}\n", usage(overload.operands), overload.meaning))
        .collect();
    let summary = capitalised(token.name);
    let words = also_called(words::of(token));
    let doc = format!("{summary}.\n\n{meanings}\n{words}{}", example(token.example));
    let signature: Vec<String> =
        token.overloads.iter().map(|overload| usage(overload.operands)).collect();
    Builtin::new(section, name, &signature.join("\n"), &doc)
}

fn capitalised(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..]
}

/// A paragraph, if there are any words.
fn also_called(words: &str) -> String {
    if words.is_empty() { String::new() } else { format!("Also: {words}.\n\n") }
}

fn example((program, output): (&str, &str)) -> String {
    format!("```pyth\n{program}\n=> {output}\n```")
}
