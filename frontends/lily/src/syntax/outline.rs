//! What a file declares for others, with its doc comments. It needs no imports and no types.

use polylect_core::{Builtin, Diagnostics, Source, Span};

use super::hints::shortened;
use super::lexer;
use super::names::Names;
use super::token::{Kind, Token};
use super::tree::{Access, Class, Dispatch, Enum, Ident, StmtId, StmtKind, Tree};

/// An entry for each declaration of the top level, and for each member that is not private.
pub(crate) fn outline(source: &Source) -> Result<Vec<Builtin>, Diagnostics> {
    let mut names = Names::new();
    let mut parsed = super::parse(source, &mut names);
    super::add_hints(&mut parsed.errors);
    Diagnostics::check(parsed.errors)?;
    let tokens = lexer::lex(source.text(), &mut names).tokens;
    let mut outline = Outline { source, tree: &parsed.tree, tokens, entries: Vec::new() };
    parsed.body.iter().for_each(|&stmt| outline.declaration(stmt, None));
    Ok(outline.entries)
}

struct Outline<'a> {
    source: &'a Source,
    tree: &'a Tree,
    tokens: Vec<Token>,
    entries: Vec<Builtin>,
}

impl Outline<'_> {
    fn declaration(&mut self, stmt: StmtId, owner: Option<Ident>) {
        let stmt = &self.tree.stmts[stmt];
        let start = stmt.span.start();
        let doc = self.doc(stmt.doc, start);
        match &stmt.kind {
            StmtKind::Define(define) => {
                // A forward declaration is listed where it is defined, unless it is abstract.
                let is_forward = define.body.is_none() && define.dispatch != Dispatch::Virtual;
                if define.access != Some(Access::Private) && !is_forward {
                    let signature = self.spell(start, |token| token.kind != Kind::BraceOpen);
                    self.add(owner, define.header.name, &signature, &doc);
                }
            }
            StmtKind::Class(class) if owner.is_none() => self.class(class, start, &doc),
            StmtKind::Enum(enumeration) if owner.is_none() => {
                self.enumeration(enumeration, start, &doc)
            }
            StmtKind::Var(Some(Access::Private), _) => {}
            // A plain `var` in a class is a local of its constructor.
            StmtKind::Var(None, _) if owner.is_some() => {}
            StmtKind::Var(_, bindings) | StmtKind::Constant(bindings) => {
                let first = bindings.first().map_or(start, |first| first.name.span.start());
                let keywords = self.spell(start, |token| token.span.start() < first);
                for binding in bindings {
                    // Without a type, the first value is all that tells what it is.
                    let last = match binding.annotation {
                        Some(annotation) => self.tree.annotations[annotation].span,
                        None => self.tree.exprs[binding.value].span,
                    };
                    let rest = self.spell_span(binding.name.span.to(last));
                    self.add(
                        owner,
                        binding.name,
                        &format!("{keywords} {}", shortened(&rest)),
                        &doc,
                    );
                }
            }
            _ => {}
        }
    }

    fn class(&mut self, class: &Class, start: usize, doc: &str) {
        let end = class.parent.as_ref().map_or(usize::MAX, |parent| parent.name.span.end());
        let signature =
            self.spell(start, |token| token.kind != Kind::BraceOpen && token.span.start() < end);
        self.add(None, class.header.name, &signature, doc);
        class.body.iter().for_each(|&member| self.declaration(member, Some(class.header.name)));
    }

    fn enumeration(&mut self, enumeration: &Enum, start: usize, doc: &str) {
        let owner = Some(enumeration.name);
        let signature = self.spell(start, |token| token.kind != Kind::BraceOpen);
        self.add(None, enumeration.name, &signature, doc);
        for variant in &enumeration.variants {
            let last_type = variant.params.last().map(|param| param.slot.annotation);
            let last = (variant.value.map(|value| self.tree.exprs[value].span))
                .or(last_type.map(|annotation| self.tree.annotations[annotation].span));
            let mut signature =
                self.spell_span(variant.name.span.to(last.unwrap_or(variant.name.span)));
            if let (Some(param), None) = (variant.params.last(), variant.value) {
                signature += if param.slot.variadic { "...)" } else { ")" };
            }
            let doc = self.doc(variant.doc, variant.name.span.start());
            self.add(owner, variant.name, &signature, &doc);
        }
        enumeration.methods.iter().for_each(|&method| self.declaration(method, owner));
    }

    fn add(&mut self, owner: Option<Ident>, name: Ident, signature: &str, doc: &str) {
        let name = self.source.slice(name.span).trim_start_matches('@');
        let name = match owner {
            Some(owner) => format!("{}.{name}", self.source.slice(owner.span)),
            None => name.to_owned(),
        };
        self.entries.push(Builtin::new(self.source.name(), &name, signature, doc));
    }

    /// The text of a docblock, or else of the `#` lines right above what begins at `start`.
    fn doc(&self, docblock: Option<Span>, start: usize) -> String {
        let lines: Vec<&str> = match docblock {
            Some(docblock) => self.source.slice(docblock).lines().collect(),
            None => {
                let previous = self.tokens[..self.index_at(start)].last();
                let gap = &self.source.text()[previous.map_or(0, |token| token.span.end())..start];
                // The gap's first line belongs to the token before it, and its last to this one.
                let mut above: Vec<&str> = gap.split('\n').skip(previous.iter().count()).collect();
                above.pop();
                let is_other = |line: &&str| {
                    let line = line.trim_start();
                    !line.starts_with('#') || line.starts_with("#!") || line.starts_with("#[")
                };
                above.split_off(above.iter().rposition(is_other).map_or(0, |other| other + 1))
            }
        };
        let words = lines.into_iter().map(|line| {
            let line = line.trim().trim_start_matches('#');
            line.strip_prefix(' ').unwrap_or(line)
        });
        words.collect::<Vec<_>>().join("\n")
    }

    fn index_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.span.start() < offset)
    }

    fn spell_span(&self, span: Span) -> String {
        self.spell(span.start(), |token| token.span.start() < span.end())
    }

    /// The tokens from the offset `start` on, for as long as they are wanted, on one line.
    fn spell(&self, start: usize, is_wanted: impl Fn(&Token) -> bool) -> String {
        let mut line = String::new();
        let mut end_of_previous = start;
        for token in self.tokens[self.index_at(start)..].iter().take_while(|token| is_wanted(token))
        {
            let hugs = line.ends_with(['(', '['])
                || matches!(token.kind, Kind::ParenClose | Kind::BracketClose);
            if token.span.start() > end_of_previous && !hugs {
                line.push(' ');
            }
            line += self.source.slice(token.span);
            end_of_previous = token.span.end();
        }
        line
    }
}
