//! Blocks, function frames, and the variables that live in them.

use polylect_core::{Purpose, Span};

use super::Checker;
use super::problem::Check;
use super::symbols::{FunctionId, ModuleId, Site, Symbol, Variable, VariableId};
use super::typed::{Body, NodeId, NodeKind};
use super::types::Type;
use crate::syntax::names::Name;
use crate::syntax::tree::Ident;

/// What the innermost block belongs to, which decides what it may declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    File,
    Class,
    Enum,
    Function,
    /// Bare braces, where a `define` may stand.
    Braces,
    /// A branch, a loop or a lambda.
    Inner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FrameKind {
    File,
    Constructor,
    Method,
    Function,
    Lambda,
}

pub(super) struct Frame {
    pub function: FunctionId,
    pub kind: FrameKind,
    /// None in a lambda from which nothing is expected.
    pub result: Option<Type>,
    /// Where the result is declared.
    pub result_span: Option<Span>,
    pub receiver: Option<VariableId>,
    pub open_loops: usize,
}

impl Frame {
    pub fn new(function: FunctionId, kind: FrameKind) -> Frame {
        Frame { function, kind, result: None, result_span: None, receiver: None, open_loops: 0 }
    }
}

impl Checker<'_> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        let innermost = self.frames.len() - 1;
        &mut self.frames[innermost]
    }

    /// Runs `inside` in a block of its own, whose names and generics end with it.
    pub(super) fn scoped<T>(&mut self, level: Level, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.level, self.generics, self.class);
        let (locals, frames) = (self.locals.len(), self.frames.len());
        self.level = level;
        let outcome = inside(self);
        for name in self.locals.drain(locals..) {
            self.symbols.modules[self.module].values.remove(&name);
        }
        self.frames.truncate(frames);
        (self.level, self.generics, self.class) = outer;
        outcome
    }

    /// Records the code of the innermost function.
    pub(super) fn finish_body(&mut self, params: Vec<(VariableId, Option<NodeId>)>, code: NodeId) {
        let function = self.frame().function;
        self.out.bodies.push(Body { function, params, code });
    }

    pub(super) fn find_value(&self, name: Name) -> Option<Symbol> {
        self.symbols.modules[self.module].values.get(&name).copied()
    }

    /// Whether a new declaration at a prompt may take the name of `earlier`, from a former input.
    pub(super) fn may_replace(&self, earlier: Symbol) -> bool {
        let is_former =
            |site: Site| self.source.is_some_and(|source| site.source.index() < source.index());
        self.options.purpose == Purpose::Interactive
            && self.module == ModuleId::MAIN
            && self.frames.len() == 1
            && matches!(self.level, Level::File | Level::Enum)
            && self.symbols.site_of(earlier).is_none_or(is_former)
    }

    pub(super) fn require_unused(&self, name: Ident) -> Check<()> {
        let Some(earlier) =
            self.find_value(name.name).filter(|&earlier| !self.may_replace(earlier))
        else {
            return Ok(());
        };
        let is_outer = self.level != Level::File;
        Err(self
            .redeclared(name, earlier)
            .help_if(is_outer.then_some("Lily has no shadowing; choose another name")))
    }

    /// Gives `name` its meaning until the current block ends.
    pub(super) fn bind(&mut self, name: Name, symbol: Symbol) {
        let module = &mut self.symbols.modules[self.module];
        module.values.insert(name, symbol);
        match self.level {
            Level::File => module.declared.push(symbol),
            _ => self.locals.push(name),
        }
    }

    /// A variable that the program cannot name.
    pub(super) fn hidden_variable(&mut self, ty: Type) -> VariableId {
        let owner = self.frame().function;
        self.symbols.variables.add(Variable::new(Name::EMPTY, ty, None, Some(owner)))
    }

    pub(super) fn declare_variable(
        &mut self,
        name: Ident,
        ty: Type,
        doc: Option<Span>,
    ) -> Check<VariableId> {
        self.require_unused(name)?;
        let Frame { function, kind, .. } = *self.frame();
        let mut variable = Variable::new(name.name, ty, self.site(name.span, doc), Some(function));
        variable.is_top_level = kind == FrameKind::File;
        let variable = self.symbols.variables.add(variable);
        self.bind(name.name, Symbol::Variable(variable));
        Ok(variable)
    }

    /// A use of a variable that the program named.
    pub(super) fn use_variable(&mut self, id: VariableId, span: Span) -> Check<NodeId> {
        self.note(span, Symbol::Variable(id));
        let variable = &self.symbols.variables[id];
        if !variable.is_ready {
            return self.refuse(
                span,
                format!("`{}` is used before it has a value", self.text(variable.name)),
            );
        }
        if !variable.is_top_level && variable.users.is_empty() {
            self.require_capturable(id, span)?;
        }
        Ok(self.variable_node(id, span))
    }

    /// Notes that the current function uses `id`.
    pub(super) fn variable_node(&mut self, id: VariableId, span: Span) -> NodeId {
        let user = self.frame().function;
        let variable = &mut self.symbols.variables[id];
        if variable.owner != Some(user) && variable.users.last() != Some(&user) {
            variable.users.push(user);
        }
        let ty = variable.ty;
        self.node(NodeKind::Variable(id), ty, span)
    }

    /// Notes that the current function assigns `id`.
    pub(super) fn note_assignment(&mut self, id: VariableId) {
        let function = self.frame().function;
        let variable = &mut self.symbols.variables[id];
        variable.is_reassigned = true;
        variable.is_assigned_by_others |= variable.owner != Some(function);
    }

    fn require_capturable(&self, id: VariableId, span: Span) -> Check<()> {
        let variable = &self.symbols.variables[id];
        let Some(at) = self.frames.iter().rposition(|frame| Some(frame.function) == variable.owner)
        else {
            return Ok(());
        };
        let name = self.text(variable.name);
        let problem = match (self.frames[at].kind, &self.frames[at + 1..]) {
            (_, []) => return Ok(()),
            (FrameKind::Constructor, _) if self.class.is_some() => self
                .problem(span, format!("`{name}` lives only while the constructor runs"))
                .help(format!("keep it in a property: `private var @{name} = {name}`")),
            _ if !self.symbols.types[variable.ty].has_generic => return Ok(()),
            (FrameKind::Function | FrameKind::Method, [only]) if only.kind == FrameKind::Lambda => return Ok(()),
            _ => self
                .problem(span, format!("`{name}` has the generic type {}, and cannot be used this far in", self.symbols.show(variable.ty)))
                .help("only a lambda directly inside its function can capture it; pass it as an argument"),
        };
        Err(problem.note(self.symbols.place_of(Symbol::Variable(id)), "declared here"))
    }

    /// The instance that the code at `span` works on. `what` is the reason to want it.
    pub(super) fn receiver(&mut self, span: Span, what: &str, is_property: bool) -> Check<NodeId> {
        let owner = self
            .frames
            .iter()
            .rposition(|frame| !matches!(frame.kind, FrameKind::Function | FrameKind::Lambda));
        let at = owner.unwrap_or(0);
        let is_direct = at + 1 == self.frames.len();
        let place = match (self.frames[at].kind, self.frames[at].receiver) {
            (FrameKind::Method, Some(receiver)) => return Ok(self.variable_node(receiver, span)),
            (FrameKind::Constructor, Some(receiver)) if is_property && is_direct => {
                return Ok(self.variable_node(receiver, span));
            }
            (FrameKind::Method, None) => "in a static method",
            (FrameKind::Constructor, _) => "here, before the constructor has finished the instance",
            _ => "outside of a class",
        };
        self.refuse(span, format!("{what} cannot be used {place}"))
    }
}
