//! The parts that type errors share. Each message itself stands beside the check that raises it.

use polylect_core::{Diagnostic, Place, Span};
use polylect_stdlib::text::nearest;

use super::Checker;
use super::symbols::Symbol;
use super::typed::NodeId;
use super::types::{Head, Type};
use crate::syntax::SYNTAX_ERROR;
use crate::syntax::tree::{ExprId, Ident};

/// Why checking a statement stopped. It holds nothing if the cause is already reported.
#[derive(Clone)]
pub(super) struct Problem(pub Option<Diagnostic>);

pub(super) type Check<T> = Result<T, Problem>;

impl Problem {
    pub const REPORTED: Problem = Problem(None);

    pub fn help(self, help: impl Into<String>) -> Problem {
        Problem(self.0.map(|error| error.help(help)))
    }

    pub fn help_if(self, help: Option<impl Into<String>>) -> Problem {
        help.into_iter().fold(self, Problem::help)
    }

    /// Marks a second place, if there is one.
    pub fn note(self, place: Option<Place>, text: impl Into<String>) -> Problem {
        match place {
            Some(place) => Problem(self.0.map(|error| error.secondary(place, text))),
            None => self,
        }
    }

    /// Suggests the one among `known` that is nearest to `wrong`.
    pub fn near<'k>(self, wrong: &str, known: impl IntoIterator<Item = &'k str>) -> Problem {
        match nearest(wrong, known) {
            Some(name) => self.did_you_mean(wrong, name),
            None => self,
        }
    }

    /// Suggests `right` for the name `wrong`, which ends the marked text: that may start with `@`.
    pub fn did_you_mean(self, wrong: &str, right: &str) -> Problem {
        Problem(self.0.map(|error| match error.place() {
            Some(Place { source, span }) if source.slice(*span).ends_with(wrong) => {
                let name = source.at(span.end() - wrong.len()..span.end());
                error.did_you_mean(name, right)
            }
            _ => error.help(format!("did you mean `{right}`?")),
        }))
    }

    /// Suggests `spelling` for all of the marked text.
    pub fn suggest(self, spelling: &str) -> Problem {
        Problem(self.0.map(|error| match error.place().cloned() {
            Some(place) => error.suggest(format!("Change to `{spelling}`"), place, spelling),
            None => error,
        }))
    }

    pub fn respell(self, spelling: String) -> Problem {
        self.help(format!("write `{spelling}`")).suggest(&spelling)
    }
}

/// `1 value`, `2 values`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `` `a`, `b` and `c` ``.
pub(super) fn listing(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut quoted: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    let last = quoted.pop().unwrap_or_default();
    if quoted.is_empty() { last } else { format!("{} and {last}", quoted.join(", ")) }
}

impl Checker<'_> {
    pub(super) fn place(&self, span: Span) -> Option<Place> {
        self.source.map(|source| self.symbols.sources[source].at(span))
    }

    pub(super) fn labelled(
        &self,
        span: Span,
        message: impl Into<String>,
        label: impl Into<String>,
    ) -> Problem {
        let error = Diagnostic::compile(SYNTAX_ERROR, message);
        Problem(Some(match self.place(span) {
            Some(place) => error.primary(place, label),
            None => error,
        }))
    }

    pub(super) fn problem(&self, span: Span, message: impl Into<String>) -> Problem {
        self.labelled(span, message, "")
    }

    pub(super) fn refuse<T>(&self, span: Span, message: impl Into<String>) -> Check<T> {
        Err(self.problem(span, message))
    }

    /// What to mark of an expression: all of it, unless it starts on a line before its operator.
    pub(super) fn focus(&self, expr: ExprId) -> Span {
        let expr = &self.tree.exprs[expr];
        match self.spans_lines(Span::new(expr.span.start(), expr.anchor.start())) {
            true => Span::new(expr.anchor.start(), expr.span.end()),
            false => expr.span,
        }
    }

    /// A problem with the type of `expr`, which was checked as `node`.
    pub(super) fn ill_typed(
        &self,
        expr: ExprId,
        node: NodeId,
        message: impl Into<String>,
    ) -> Problem {
        self.labelled(self.focus(expr), message, format!("this is {}", self.show_type_of(node)))
    }

    /// `demand` says who wants the type, as in "`f` returns".
    pub(super) fn mismatch(
        &self,
        expr: ExprId,
        node: NodeId,
        demand: &str,
        wanted: Type,
    ) -> Problem {
        let found = self.type_of(node);
        let (one, other) = self.show_apart(wanted, found);
        self.ill_typed(expr, node, format!("{demand} {one}, not {other}"))
            .help_if(self.conversion(wanted, found))
    }

    /// Two types as text. If two classes have one name, it says where each comes from.
    pub(super) fn show_apart(&self, one: Type, other: Type) -> (String, String) {
        let symbols = &*self.symbols;
        let shown = (symbols.show(one), symbols.show(other));
        if shown.0 != shown.1 {
            return shown;
        }
        let (mut one, mut other) = (&symbols.types[one], &symbols.types[other]);
        loop {
            if let (Head::Class(first), Head::Class(second)) = (one.head, other.head)
                && first != second
            {
                let tell = |shown, class| format!("{shown} ({})", symbols.home_of(class));
                return (tell(shown.0, first), tell(shown.1, second));
            }
            let Some((&first, &second)) =
                one.parts.iter().zip(&other.parts).find(|(one, other)| one != other)
            else {
                break;
            };
            (one, other) = (&symbols.types[first], &symbols.types[second]);
        }
        shown
    }

    /// How to get from `found` to `wanted`, if there is a usual way.
    pub(super) fn conversion(&self, wanted: Type, found: Type) -> Option<&'static str> {
        let types = &self.symbols.types;
        let wraps = |outer: Type, inner: Type| {
            types.class_of(outer).is_some_and(|class| self.symbols.class_name(class) == "Option")
                && *types[outer].parts == [inner]
        };
        Some(match (wanted, found) {
            (Type::DOUBLE, Type::INTEGER) => "convert it with `.to_d()`, or write `1.0` for `1`",
            (Type::INTEGER, Type::DOUBLE | Type::BOOLEAN) => "convert it with `.to_i()`",
            (Type::INTEGER, Type::STRING) => "`.parse_i()` reads an Integer, and gives an Option",
            (Type::STRING, Type::INTEGER | Type::DOUBLE | Type::BOOLEAN) => {
                "convert it with `.to_s()`"
            }
            (Type::BYTE, Type::STRING) => "a Byte is written in single quotes: `'a'`",
            _ if wraps(found, wanted) => {
                "take the value out with `match`, `with` or `.unwrap_or(...)`"
            }
            _ if types
                .class_of(found)
                .is_some_and(|class| self.symbols.is_builtin(class, "Result"))
                && types.class_of(wanted) != types.class_of(found) =>
            {
                "it may be a `Failure`: take the value out with `match`, `with` or `.unwrap()`"
            }
            _ if wraps(wanted, found) => "wrap it in `Some(...)`",
            _ if types.is_function(found) && types.result(found) == wanted => {
                "to call it, add `(...)`"
            }
            _ => return None,
        })
    }

    /// Explains a bracket that was meant to start a statement, but continues the one `before`.
    pub(super) fn run_on(&self, problem: Problem, before: ExprId, whole: ExprId) -> Problem {
        let (end, bracket) = (self.tree.exprs[before].span.end(), self.tree.exprs[whole].anchor);
        if !self.spans_lines(Span::new(end, bracket.start())) {
            return problem;
        }
        let help = "a line break does not end a statement; start this one with a variable, or put it in `{ }`";
        problem.note(self.place(bracket), "this continues the line above").help(help)
    }

    fn spans_lines(&self, span: Span) -> bool {
        self.source.is_some_and(|source| self.symbols.sources[source].slice(span).contains('\n'))
    }

    pub(super) fn redeclared(&self, name: Ident, earlier: Symbol) -> Problem {
        if earlier == Symbol::Broken {
            return Problem::REPORTED;
        }
        let text = &self.symbols.names[name.name];
        let place = self.symbols.place_of(earlier);
        let how = if place.is_some() || matches!(earlier, Symbol::Module(_)) {
            "declared"
        } else {
            "built in"
        };
        self.problem(name.span, format!("`{text}` is already {how}"))
            .note(place, "first declared here")
    }

    pub(super) fn show_type_of(&self, node: NodeId) -> String {
        self.symbols.show(self.type_of(node))
    }
}
