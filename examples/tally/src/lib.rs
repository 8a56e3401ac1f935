//! Tally: a complete small language, lowered to the IR as it is read.
//!
//! ```text
//! program   = ("fn" NAME "(" list(NAME) ")" block | statement)*
//! statement = ["let"] NAME "=" value | "while" value block | ("print" | "return") value
//! block     = "{" statement* "}"
//! value     = atom (("<" | "+" | "-" | "*") atom)*
//! atom      = NUMBER | STRING | NAME | [NAME "."] NAME "(" list(value) ")" | "(" list(value) ")"
//! ```

use std::collections::HashMap;

use polylect::runtime::analysis::{Analysis, Definition, DefinitionId, Kind};
use polylect::runtime::interface::{Callable, Modules};
use polylect::runtime::ir::{Builder, Callee, Dynamic, Exported, Expr, Local, Module, Type};
use polylect::runtime::{self, Builtin, Context, DefaultSemantics, Diagnostics, Frontend, Native};
use polylect::runtime::{Options, Span, native, stack};
use polylect::stdlib::{python, text};
use polylect::{Diagnostic, Signature, Source, Value};

/// The dialect.
pub struct Tally;

impl Frontend for Tally {
    fn name(&self) -> &str {
        "tally"
    }

    fn extensions(&self) -> &[&str] {
        &["tally"]
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        read(source, options, &mut Analysis::default())
    }

    fn analyze(&self, source: &Source, options: &Options, analysis: &mut Analysis) {
        let outcome = read(source, options, analysis);
        analysis.report_outcome(outcome);
    }

    fn reference(&self) -> Vec<Builtin> {
        vec![Builtin::of("Functions", &PAD)]
    }
}

/// Compiles `source`, and tells `analysis` of the names that it meets on the way.
fn read(
    source: &Source,
    options: &Options,
    analysis: &mut Analysis,
) -> Result<Module, Diagnostics> {
    let pad = analysis.define(Definition::of_builtin(Kind::Function, &Builtin::of("", &PAD)));
    let mut parser = Parser {
        source,
        analysis,
        modules: &options.modules,
        token: next_token(source.text(), 0),
        ir: Builder::new(source, &DefaultSemantics),
        variables: HashMap::new(),
        functions: HashMap::from([("pad", (Callee::Native(&PAD), pad))]),
        depth: 0,
    };
    let mut steps = Vec::new();
    while !parser.peek().is_empty() {
        if parser.take("fn") { parser.function()? } else { steps.push(parser.statement()?) }
    }
    let body = parser.ir.block(steps);
    Ok(parser.ir.finish(body))
}

/// The text of `value`, with spaces in front up to `width` characters.
#[native(crate = polylect::runtime)]
fn pad(value: &Value, width: i64) -> runtime::Result<String> {
    let (mut padded, shown) = (String::new(), python::to_str(value, &python::Plain)?);
    text::write_padded(
        &mut padded,
        &shown,
        width.try_into().unwrap_or(0),
        text::Align::Right,
        ' ',
    )?;
    Ok(padded)
}

/// Writes what the VM cannot write by itself: all but strings and small integers.
#[native(crate = polylect::runtime)]
fn write(cx: &mut Context, value: &Value) -> runtime::Result<()> {
    cx.write(&python::to_str(value, &python::Plain)?)
}

/// Each operator has a binding power, a fast path, and for all else the meaning it has in Python.
macro_rules! operators {
    ($($symbol:literal $power:literal $fast:ident $slow:ident)*) => {
        [$(($symbol, $power, Dynamic::$fast, {
            #[native(crate = polylect::runtime, name = $symbol)]
            fn slow(left: &Value, right: &Value) -> runtime::Result<Value> {
                python::$slow(left, right).map(Value::from)
            }
            &SLOW
        })),*]
    };
}

static OPERATORS: [(&str, u8, Dynamic, &Native); 4] =
    operators!("<" 1 Lt less  "+" 2 Add add  "-" 2 Sub sub  "*" 3 Mul mul);

/// The first token from `offset` on. At the end of the text it is empty.
fn next_token(text: &str, offset: usize) -> Span {
    let rest = text[offset..].trim_start();
    let length = match rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_') {
        Some(0) if rest.starts_with('"') => rest[1..].find('"').map_or(1, |inside| inside + 2),
        Some(0) => rest.ceil_char_boundary(1),
        word => word.unwrap_or(rest.len()),
    };
    let start = if rest.is_empty() { offset } else { text.len() - rest.len() };
    Span::new(start, start + length)
}

struct Parser<'s> {
    source: &'s Source,
    analysis: &'s mut Analysis,
    modules: &'s Modules,
    token: Span,
    ir: Builder,
    variables: HashMap<&'s str, (Local, DefinitionId)>,
    functions: HashMap<&'s str, (Callee, DefinitionId)>,
    depth: usize,
}

type Parsed<T> = Result<T, Diagnostic>;

impl<'s> Parser<'s> {
    fn peek(&self) -> &'s str {
        self.source.slice(self.token)
    }

    fn advance(&mut self) -> (&'s str, Span) {
        let taken = (self.peek(), self.token);
        self.token = next_token(self.source.text(), self.token.end());
        taken
    }

    fn take(&mut self, token: &str) -> bool {
        (self.peek() == token).then(|| self.advance()).is_some()
    }

    fn error(&self, message: String) -> Diagnostic {
        Diagnostic::compile("SyntaxError", message).primary(self.source.at(self.token), "")
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        self.take(token).then_some(()).ok_or_else(|| self.error(format!("expected `{token}`")))
    }

    fn name(&mut self, wanted: &str) -> Parsed<(&'s str, Span)> {
        let is_name = self.peek().starts_with(char::is_alphabetic);
        is_name.then(|| self.advance()).ok_or_else(|| self.error(format!("expected {wanted}")))
    }

    fn find<T: Clone>(&self, known: &HashMap<&str, T>, (name, span): (&str, Span)) -> Parsed<T> {
        known.get(name).cloned().ok_or_else(|| {
            let error = Diagnostic::compile("NameError", format!("`{name}` is not defined"));
            let error = error.primary(self.source.at(span), "");
            match text::nearest(name, known.keys()) {
                Some(near) => error.did_you_mean(self.source.at(span), near),
                None => error,
            }
        })
    }

    /// Tells an editor that the name at `span` is declared there.
    fn declared<T>(&mut self, kind: Kind, span: Span, meaning: T) -> (T, DefinitionId) {
        (meaning, self.analysis.define(Definition::declared(kind, self.source.at(span))))
    }

    /// Tells an editor that the name at `span` is a use of what was declared.
    fn used<T>(&mut self, span: Span, (meaning, definition): (T, DefinitionId)) -> T {
        self.analysis.refer(self.source.at(span), definition);
        meaning
    }

    /// Items up to `end`. Since they may hold further ones, this is where nesting is bounded.
    fn items<T>(
        &mut self,
        separator: Option<&str>,
        end: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.depth += 1;
        let mut items = Vec::new();
        while !self.take(end) {
            if self.depth > 1000 {
                return Err(self.error("this is nested too deeply".into()));
            } else if let Some(separator) = separator.filter(|_| !items.is_empty()) {
                self.expect(separator)?;
            }
            items.push(stack::grow(|| item(self))?);
        }
        self.depth -= 1;
        Ok(items)
    }

    fn function(&mut self) -> Parsed<()> {
        let (name, span) = self.name("the name of a function")?;
        let function = self.ir.at(span).declare_function(name, Type::Any);
        let callee = self.declared(Kind::Function, span, Callee::Function(function));
        self.functions.insert(name, callee);
        self.expect("(")?;
        let params = self.items(Some(","), ")", |parser| parser.name("a parameter"))?;
        self.ir.begin_function(function);
        let outer = std::mem::take(&mut self.variables);
        for &(name, span) in &params {
            let local = self.ir.param(name, Type::Any);
            let variable = self.declared(Kind::Variable, span, local);
            self.variables.insert(name, variable);
        }
        let steps = [self.block()?, self.ir.none()];
        let body = self.ir.block(steps);
        self.ir.end_function(body);
        self.variables = outer;
        let signature = Signature::untyped(params.iter().map(|&(name, _)| name));
        self.ir.export(name, signature, Exported::Function(function));
        Ok(())
    }

    fn block(&mut self) -> Parsed<Expr> {
        self.expect("{")?;
        let outer = self.variables.clone();
        let steps = self.items(None, "}", Parser::statement)?;
        self.variables = outer;
        Ok(self.ir.block(steps))
    }

    fn statement(&mut self) -> Parsed<Expr> {
        let (word, span) = self.name("a statement")?;
        Ok(match word {
            "while" => {
                let (label, test, body) = (self.ir.label(), self.value(0)?, self.block()?);
                self.ir.at(span).while_loop(label, test, body, None)
            }
            "return" => self.value(0).map(|value| self.ir.return_value(value))?,
            "print" => {
                let value = self.value(0)?;
                let steps = [self.ir.at(span).emit(value, &WRITE), self.ir.emit_text("\n")];
                self.ir.block(steps)
            }
            "let" => {
                let ((name, span), (), value) =
                    (self.name("a name")?, self.expect("=")?, self.value(0)?);
                let local = self.ir.local(name, Type::Any);
                let variable = self.declared(Kind::Variable, span, local);
                self.variables.insert(name, variable);
                self.ir.set(local, value)
            }
            name => {
                let variable = self.used(span, self.find(&self.variables, (name, span))?);
                let ((), value) = (self.expect("=")?, self.value(0)?);
                self.ir.set(variable, value)
            }
        })
    }

    /// A value whose operators all bind more tightly than `above`.
    fn value(&mut self, above: u8) -> Parsed<Expr> {
        let mut left = self.atom()?;
        while let Some(&(_, power, fast, slow)) =
            OPERATORS.iter().find(|it| it.0 == self.peek() && it.1 > above)
        {
            let ((_, span), right) = (self.advance(), self.value(power)?);
            left = self.ir.at(span).dynamic(fast, slow, left, right);
        }
        Ok(left)
    }

    /// A function of the shared library, whose module has just been named.
    fn library_function(&mut self, module: (&str, Span)) -> Parsed<&'static Callable> {
        let modules = self.modules.iter().map(|module| (module.name(), module)).collect();
        let module = self.find(&modules, module)?;
        self.expect(".")?;
        let functions =
            module.functions().iter().map(|function| (function.name(), function)).collect();
        let name = self.name("the name of a function")?;
        self.find(&functions, name)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        if let Ok(number) = self.peek().parse() {
            self.advance();
            return Ok(self.ir.big_int(number));
        } else if let Some(string) =
            self.peek().strip_prefix('"').and_then(|it| it.strip_suffix('"'))
        {
            self.advance();
            return Ok(self.ir.str(string));
        } else if self.take("(") {
            let values = self.items(Some(","), ")", |parser| parser.value(0))?;
            return Ok(self.ir.block(values));
        }
        let name = self.name("a value")?;
        let callee = match self.peek() {
            "." => self.library_function(name).map(|function| self.ir.callee(function))?,
            "(" => self.used(name.1, self.find(&self.functions, name)?),
            _ => {
                let variable = self.used(name.1, self.find(&self.variables, name)?);
                return Ok(self.ir.get(variable));
            }
        };
        self.expect("(")?;
        let arguments = self.items(Some(","), ")", |parser| parser.value(0))?;
        Ok(self
            .ir
            .at(name.1)
            .call_with(callee, arguments.into_iter().map(runtime::ir::Argument::Positional)))
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/writing-a-frontend.md")]
struct FrontendGuide;
