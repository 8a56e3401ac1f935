//! The grammar of a unit: pragmas, then functions.

use chumsky::prelude::*;
use polylect_core::Span;
use polylect_core::internal::parse::Tokens;

use super::lexer::{Kind, Token};
use super::mistakes;
use super::state::{Reader, Rule, State, close_paren, expect, missing, name, token};
use super::statement::{afresh, block, semicolon, statement};
use super::tree::{Access, Function, Link, Stmt, StmtId};

pub(super) fn unit<'t>() -> Rule<'t, ()> {
    let statement = statement();
    let item = choice((pragma(), function(statement.clone()), outside_function(statement)));
    let goes_on = any().filter(|next: &Token| next.kind != Kind::End).rewind();
    // Collecting keeps chumsky from skipping the closures that build the tree.
    let items = goes_on.ignore_then(afresh()).ignore_then(item).repeated().collect::<Vec<()>>();
    items.then_ignore(token(Kind::End)).map(drop).boxed()
}

fn word<'t>(word: &'static str) -> Rule<'t, Span> {
    token(Kind::Reserved)
        .try_map_with(move |span, e| {
            Some(span).filter(|_| e.state().source.slice(span) == word).ok_or(EmptyErr::default())
        })
        .boxed()
}

fn string<'t>() -> Rule<'t, (String, Span)> {
    let string = token(Kind::Str).map_with(|span, e| (e.state().string(span), span));
    string.or(missing("a string").map(|span| (String::new(), span))).boxed()
}

fn pragma<'t>() -> Rule<'t, ()> {
    let link = word("url").ignore_then(name("a name for the unit")).then(string());
    let link = link.map_with(|(name, (url, url_span)), e| {
        e.state().tree.links.push(Link { name, url, url_span });
    });
    let unknown = missing("`url`, `access` or `meta`").ignored();
    let start = token(Kind::Use).map_with(|span, e| {
        let state = e.state();
        if !state.is_prompt && !state.tree.functions.is_empty() {
            let error = state.error(span, "pragmas come before the first function");
            state.report(error);
        }
    });
    let pragma = start.then(choice((link, access(), meta(), unknown)));
    pragma.map(|((), ())| ()).then_ignore(semicolon()).boxed()
}

fn access<'t>() -> Rule<'t, ()> {
    let part = |key| word(key).ignore_then(string()).map(|(text, _)| text).or_not();
    let has_part = word("domain").or(word("path")).rewind().or(missing("`domain` or `path`"));
    let access = group((word("access").then_ignore(has_part), part("domain"), part("path")));
    let access = access.map_with(|(span, domain, path), e| {
        let state = e.state();
        if let Some(first) = state.tree.access.replace(Access { span, domain, path }) {
            let error = state.error(span, "a unit can have only one `use access`");
            let error = error.secondary(state.source.at(first.span), "this is the first");
            state.report(error);
        }
    });
    access.boxed()
}

/// Meta-information is for servers and browsers, so it is only checked.
fn meta<'t>() -> Rule<'t, ()> {
    let kind = choice((
        word("name"),
        word("http").ignore_then(word("equiv").or(missing("`equiv`"))).boxed(),
        word("user").ignore_then(word("agent").or(missing("`agent`"))).boxed(),
        missing("`name`, `http equiv` or `user agent`").boxed(),
    ));
    let scheme = token(Kind::Str).rewind().ignore_then(string()).or_not();
    group((word("meta"), kind, string(), string(), scheme)).map(drop).boxed()
}

fn function(statement: Rule<'_, StmtId>) -> Rule<'_, ()> {
    let start =
        custom(|reader: &mut Reader| Ok((reader.token().span, reader.state().errors.len())));
    let end = custom(|reader: &mut Reader| Ok(reader.nearby(-1).span));
    let keyword = expect(Kind::Function, "`function` after `extern`");
    let is_extern = token(Kind::Extern).then(keyword).to(true).or(token(Kind::Function).to(false));
    let names = name("the name of a parameter").separated_by(token(Kind::Comma)).collect();
    let params = expect(Kind::OpenParen, "`(` after the name of the function").ignore_then(
        token(Kind::CloseParen).to(Vec::new()).or(names.then_ignore(close_paren("`,` or `)`"))),
    );
    let to_body = custom(|reader: &mut Reader| {
        reader.skip_until(|Token { kind, .. }| {
            matches!(kind, Kind::OpenBrace | Kind::Function | Kind::Extern)
        });
        Ok(())
    });
    let open = token(Kind::OpenBrace).rewind().or(missing("`{`").then_ignore(to_body));
    let body =
        open.ignore_then(block(statement).or_not()).then_ignore(token(Kind::Semicolon).or_not());
    let name = name("the name of the function");
    let function = group((start, is_extern.boxed(), name, params.boxed(), body.boxed(), end));
    let function =
        function.map_with(|((first, errors), is_extern, name, params, body, last), e| {
            let state: &mut State = e.state();
            let body = state.stmt(body.unwrap_or(Stmt::Block(Vec::new())));
            let is_broken = state.errors.len() > errors || state.is_lost;
            let extent = first.to(last);
            state.tree.functions.push(Function {
                is_extern,
                name,
                params,
                body,
                extent,
                is_broken,
            });
        });
    function.boxed()
}

/// A statement at a prompt, and an error anywhere else.
fn outside_function(statement: Rule<'_, StmtId>) -> Rule<'_, ()> {
    let outside = custom(move |reader: &mut Reader| {
        let (next, state) = (reader.token(), reader.state());
        if state.is_prompt && next.kind != Kind::CloseBrace {
            let stmt = reader.parse(&statement)?;
            reader.state().tree.top_level.push(stmt);
            return Ok(());
        }
        let error = mistakes::unexpected(&state.source, next, "`function`, `extern` or `use`");
        state.fail(match next.kind {
            Kind::Var => error.help("there are no global variables: declare it in a function"),
            Kind::CloseBrace => error.help("this `}` closes nothing"),
            Kind::Name | Kind::If | Kind::For | Kind::While => {
                error.help("statements belong in a function: `extern function main() { ... }`")
            }
            _ => error,
        });
        reader.skip();
        reader.skip_until(|Token { kind, .. }| {
            matches!(kind, Kind::Function | Kind::Extern | Kind::Use)
        });
        Ok(())
    });
    outside.boxed()
}
