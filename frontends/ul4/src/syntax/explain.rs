//! Words for code that the grammar refused. All it knows is the token where parsing stopped.

use polylect_core::{Diagnostic, Source, Span};

use super::lexer::{Bracket, Symbol, Token};
use super::scan::{Tag, TagName};
use super::{BinaryOp, syntax_error};

/// Why `tokens[index]`, or the end of the tag, cannot come next.
pub(super) fn explain(source: &Source, tag: &Tag, tokens: &[Token], index: usize) -> Diagnostic {
    let (before, after) = tokens.split_at(index.min(tokens.len()));
    let (open, group) = innermost_group(before);
    let stop = Stop { source, tag, before, after, open, group };
    stop.brackets()
        .or_else(|| stop.foreign_habit())
        .or_else(|| stop.in_signature())
        .or_else(|| stop.missing_word())
        .unwrap_or_else(|| stop.plain())
}

/// The error for a tag that needs code and has none.
pub(super) fn empty(source: &Source, tag: &Tag) -> Diagnostic {
    let name = tag.name.spelling();
    let (what, example) = match tag.name {
        TagName::If | TagName::Elif | TagName::While => ("a condition", "x > 0"),
        TagName::For => ("a loop", "item in items"),
        TagName::Code => ("a statement", "x = 1"),
        TagName::Def | TagName::Ul4 => ("a name", "name(a, b)"),
        TagName::Render(_) => ("a call", "template()"),
        TagName::Return => ("a value", "None"),
        _ => ("an expression", "x"),
    };
    syntax_error(format!("`<?{name}?>` needs {what}"))
        .primary(source.at(tag.span), "")
        .help(format!("as in `<?{name} {example}?>`"))
}

/// The bracket that is still open after `tokens`, and what it holds outside inner brackets.
fn innermost_group(tokens: &[Token]) -> (Option<Token>, Vec<Symbol>) {
    let mut depth = 0_usize;
    let mut group = Vec::new();
    let open = tokens.iter().rev().find(|token| {
        match token.symbol {
            Symbol::Open(_) if depth == 0 => return true,
            Symbol::Open(_) => depth -= 1,
            Symbol::Close(_) => depth += 1,
            symbol if depth == 0 => group.push(symbol),
            _ => {}
        }
        false
    });
    group.reverse();
    (open.copied(), group)
}

fn closer(bracket: Bracket) -> char {
    match bracket {
        Bracket::Round => ')',
        Bracket::Square => ']',
        Bracket::Curly => '}',
    }
}

struct Stop<'a> {
    source: &'a Source,
    tag: &'a Tag,
    before: &'a [Token],
    after: &'a [Token],
    open: Option<Token>,
    group: Vec<Symbol>,
}

impl Stop<'_> {
    fn found(&self) -> Option<Symbol> {
        self.after.first().map(|token| token.symbol)
    }

    fn previous(&self) -> Option<Symbol> {
        self.before.last().map(|token| token.symbol)
    }

    fn text(&self, token: Option<&Token>) -> &str {
        let text = token.map_or("", |token| self.source.slice(token.span));
        &text[..text.floor_char_boundary(40)]
    }

    fn after_operand(&self) -> bool {
        matches!(self.previous(), Some(Symbol::Name(_) | Symbol::Literal(_) | Symbol::Close(_)))
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        let end = Span::new(self.tag.code.end(), self.tag.span.end());
        let span = self.after.first().map_or(end, |token| token.span);
        syntax_error(message).primary(self.source.at(span), "")
    }

    fn brackets(&self) -> Option<Diagnostic> {
        let found = self.text(self.after.first());
        let Some(Token { symbol: Symbol::Open(bracket), span }) = self.open else {
            let is_closer = matches!(self.found()?, Symbol::Close(_));
            return is_closer.then(|| self.error(format!("this `{found}` closes nothing")));
        };
        let (opener, closer) = (self.source.slice(span), closer(bracket));
        let message = match self.found() {
            None => format!("a `{closer}` is missing at the end of the tag"),
            Some(Symbol::Close(other)) if other != bracket => {
                format!("`{opener}` is closed by `{closer}`, not by `{found}`")
            }
            _ => return None,
        };
        let ran_out = self.after.is_empty() && self.tag.code.end() == self.source.text().len();
        Some(self.error(message).secondary(self.source.at(span), "opened here").unfinished(ran_out))
    }

    /// What is right in Python, Jinja or JavaScript.
    fn foreign_habit(&self) -> Option<Diagnostic> {
        const PLUS: Symbol = Symbol::Operator(BinaryOp::Add);
        let previous = self.text(self.before.last());
        let in_code = self.tag.name == TagName::Code && self.open.is_none();
        let in_square = self.open.is_some_and(|open| open.symbol == Symbol::Open(Bracket::Square));
        let has = |symbol| self.group.contains(&symbol);
        let (message, help) = match self.found()? {
            _ if self
                .before
                .iter()
                .rev()
                .take(8)
                .any(|token| self.text(Some(token)) == "lambda") =>
            {
                ("UL4 has no `lambda`", "define a template with `<?def?>`")
            }
            Symbol::Literal(_) if matches!(previous, "f" | "r" | "b") => {
                ("strings take no prefix", "join text with `+`, or print the parts one by one")
            }
            Symbol::Name(_) if in_code && matches!(previous, "var" | "let" | "const" | "set") => {
                ("variables are not declared", "write `<?code name = value?>`")
            }
            PLUS if self.previous() == Some(PLUS) => ("UL4 has no `++`", "write `+= 1`"),
            Symbol::Colon if in_square && has(Symbol::Colon) => (
                "a slice has no step",
                "use `slice(items, start, stop, step)` or `reversed(items)`",
            ),
            _ if !self.after_operand() => return None,
            Symbol::StarStar => ("UL4 has no `**` operator", "write `pow(a, b)`"),
            Symbol::Assign(_) if in_code => {
                ("a tag holds one assignment", "give each its own `<?code?>` tag")
            }
            Symbol::Assign(None)
                if self.open.is_some_and(|open| open.symbol == Symbol::Open(Bracket::Curly)) =>
            {
                ("a key and its value are joined by `:`", "write `{\"key\": value}`")
            }
            Symbol::Assign(_) if self.tag.name != TagName::For => {
                ("there can be no assignment here", "compare with `==`, or assign in `<?code?>`")
            }
            Symbol::Colon if self.after.len() == 1 => {
                ("a tag takes no `:` at its end", "remove it")
            }
            Symbol::Comma if self.lacks_in() || in_code => {
                ("several targets need parentheses", "write `(a, b)`")
            }
            Symbol::For | Symbol::If if has(Symbol::For) => {
                ("a comprehension has one `for` and at most one `if`", "use `and`, or nest two")
            }
            Symbol::If if has(Symbol::Else) => {
                ("one `if … else` follows another", "put the second in parentheses")
            }
            _ => return None,
        };
        Some(self.error(message).help(help))
    }

    /// Whether a loop's target has begun, and no `in` has come since.
    fn lacks_in(&self) -> bool {
        let mut words = self.group.iter().rev();
        match words.find(|word| matches!(word, Symbol::For | Symbol::Operator(BinaryOp::Contains)))
        {
            Some(word) => *word == Symbol::For,
            None => self.tag.name == TagName::For && self.open.is_none(),
        }
    }

    fn in_signature(&self) -> Option<Diagnostic> {
        let mut parameter = self.group.iter().rev().take_while(|word| **word != Symbol::Comma);
        let outermost = self.before.iter().find(|token| matches!(token.symbol, Symbol::Open(_)));
        if !matches!(self.tag.name, TagName::Def | TagName::Ul4)
            || self.open.is_some_and(|open| Some(&open) != outermost)
            || parameter.any(|word| *word == Symbol::Assign(None))
        {
            return None;
        }
        let error = match (self.previous(), self.found()) {
            (_, Some(Symbol::Operator(BinaryOp::TrueDiv)))
            | (Some(Symbol::Operator(BinaryOp::Mul)), Some(Symbol::Comma)) => {
                self.error("a signature has no positional-only or keyword-only parameters")
            }
            _ => self.error(format!(
                "`{}` cannot be part of a signature",
                self.text(self.after.first())
            )),
        };
        let name = self.tag.name.spelling();
        Some(error.help(format!("the form is `<?{name} name(a, b=1, *args, **kwargs)?>`")))
    }

    fn missing_word(&self) -> Option<Diagnostic> {
        if self.previous() == Some(Symbol::Dot) {
            let error = self.error("a name must follow `.`");
            return Some(error.help("reach other keys and items with `[…]`"));
        }
        if !self.after_operand() {
            return None;
        }
        if self.lacks_in() {
            return Some(self.error("`in` is missing").help("a loop is `for item in items`"));
        }
        let mut words = self.group.iter().rev();
        let last = words.find(|word| matches!(word, Symbol::If | Symbol::Else | Symbol::Comma));
        (last == Some(&Symbol::If) && !self.group.contains(&Symbol::For)).then(|| {
            self.error("`else` is missing").help(match self.tag.name {
                TagName::For => "to skip items, put an `<?if?>` inside the loop",
                _ => "a choice is written `a if condition else b`",
            })
        })
    }

    fn plain(&self) -> Diagnostic {
        let (previous, found) = (self.text(self.before.last()), self.text(self.after.first()));
        match self.found() {
            _ if self.before.is_empty() => {
                self.error(format!("no expression starts with `{found}`"))
            }
            Some(Symbol::Name(_) | Symbol::Literal(_)) if self.after_operand() => {
                let missing =
                    if self.open.is_some() { "a comma or an operator" } else { "an operator" };
                self.error(format!("{missing} is missing before `{found}`"))
            }
            Some(_) if self.after_operand() => {
                self.error(format!("`{found}` cannot follow `{previous}`"))
            }
            _ => self.error(format!("an expression is missing after `{previous}`")),
        }
    }
}
