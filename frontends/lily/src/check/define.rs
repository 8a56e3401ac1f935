//! Functions and methods, and forward declarations of them.

use polylect_core::Span;

use super::Checker;
use super::annotation::Owner;
use super::problem::{Check, Problem, listing};
use super::scope::{Frame, FrameKind, Level};
use super::symbols::{ClassId, Function, FunctionId, Progress, Symbol, VariableId};
use super::typed::{NodeId, NodeKind};
use super::types::Type;
use crate::syntax::tree::{Access, Block, Define, Dispatch, Param};

impl Checker<'_> {
    pub(super) fn define(
        &mut self,
        define: &Define,
        span: Span,
        doc: Option<Span>,
    ) -> Check<NodeId> {
        self.require_place_for(define, span)?;
        let class = self.class.filter(|_| matches!(self.level, Level::Class | Level::Enum));
        let (function, earlier) = self.declare_function(define, class, doc)?;
        let checked = self.scoped(Level::Function, |checker| {
            checker.function_type_of(define, function, earlier)?;
            define
                .body
                .as_ref()
                .map_or(Ok(()), |body| checker.function_body(define, function, body))
        });
        if self.symbols.functions[function].progress == Progress::Starting {
            let name = define.header.name.name;
            match class {
                Some(class) => self.symbols.classes[class].members.insert(name, Symbol::Broken),
                None => self.symbols.modules[self.module].values.insert(name, Symbol::Broken),
            };
        }
        checked?;
        let Function { holder, ty, .. } = self.symbols.functions[function];
        let Some(holder) = holder else { return Ok(self.nothing(span)) };
        let closure = self.node(NodeKind::Closure(function), ty, span);
        Ok(self.node(NodeKind::Declare(holder, closure), Type::UNIT, span))
    }

    fn require_place_for(&self, define: &Define, span: Span) -> Check<()> {
        let reason = match (self.level, define.access) {
            (Level::Class, None) => "a method starts with `public`, `protected` or `private`",
            (Level::Class, Some(_)) => return Ok(()),
            (_, Some(_)) => "`public`, `protected` and `private` belong directly inside a class",
            (Level::Inner, _) => {
                "a function cannot be defined inside a branch, a loop or a lambda; use a lambda"
            }
            (Level::File, _) => return Ok(()),
            _ if define.body.is_none() => {
                "`forward` belongs at the top level of a file, or directly inside a class"
            }
            _ => return Ok(()),
        };
        self.refuse(span, reason)
    }

    /// Enters the name. Also gives the declaration that this one completes or overrides.
    fn declare_function(
        &mut self,
        define: &Define,
        class: Option<ClassId>,
        doc: Option<Span>,
    ) -> Check<(FunctionId, Option<Function>)> {
        let name = define.header.name;
        let clash = self.find_value(name.name).filter(|&earlier| !self.may_replace(earlier));
        let clash = clash.or_else(|| self.visible_member(class?, name));
        let earlier = match clash {
            None => None,
            Some(Symbol::Function(id)) => {
                Some(self.symbols.functions[id].clone()).filter(|_| !self.completes(id, class))
            }
            Some(other) => return Err(self.redeclared(name, other)),
        };
        match (clash, &earlier) {
            (Some(Symbol::Function(id)), None) => return self.complete_forward(define, id, doc),
            (Some(symbol), Some(earlier)) => {
                self.require_override(define, class, earlier, symbol)?
            }
            _ => {}
        }
        let mut function = Function::new(name.name, self.module, self.site(name.span, doc));
        (function.class, function.dispatch, function.progress) =
            (class, define.dispatch, Progress::Starting);
        function.access = define.access.unwrap_or(Access::Public);
        if let Some(Symbol::Function(overridden)) = clash {
            function.overrides = Some(overridden);
        }
        if class.is_none() {
            function.enclosing = Some(self.frame().function);
            function.holder =
                (self.frame().kind != FrameKind::File).then(|| self.hidden_variable(Type::UNKNOWN));
        }
        let id = self.symbols.functions.add(function);
        match class {
            Some(class) => self.add_method(class, id, define.body.is_some()),
            None => self.bind(name.name, Symbol::Function(id)),
        }
        if define.body.is_none() && define.dispatch != Dispatch::Virtual {
            // Its site will be that of its body.
            self.note(name.span, Symbol::Function(id));
            self.forwards.push(id);
        }
        Ok((id, earlier))
    }

    /// Whether a new declaration in `class` would be the body of `earlier`.
    fn completes(&self, earlier: FunctionId, class: Option<ClassId>) -> bool {
        let earlier = &self.symbols.functions[earlier];
        earlier.progress == Progress::Forward
            && earlier.dispatch != Dispatch::Virtual
            && earlier.class == class
    }

    fn complete_forward(
        &mut self,
        define: &Define,
        id: FunctionId,
        doc: Option<Span>,
    ) -> Check<(FunctionId, Option<Function>)> {
        let (name, earlier) = (define.header.name, self.symbols.functions[id].clone());
        if define.body.is_none() {
            return Err(self.redeclared(name, Symbol::Function(id)));
        }
        self.forwards.retain(|&forward| forward != id);
        let complaint = if !matches!(self.level, Level::File | Level::Class) {
            "must get its body at the level of its forward declaration"
        } else if (earlier.access, earlier.dispatch)
            != (define.access.unwrap_or(Access::Public), define.dispatch)
        {
            "must have the same words before `define` as its forward declaration"
        } else {
            let site = self.site(name.span, doc);
            let function = &mut self.symbols.functions[id];
            (function.site, function.progress) = (site, Progress::Starting);
            return Ok((id, Some(earlier)));
        };
        let problem = self.problem(name.span, format!("`{}` {complaint}", self.text(name.name)));
        Err(problem.note(self.symbols.place_of(Symbol::Function(id)), "declared here"))
    }

    fn require_override(
        &self,
        define: &Define,
        class: Option<ClassId>,
        earlier: &Function,
        symbol: Symbol,
    ) -> Check<()> {
        let name = define.header.name;
        let is_inherited = earlier.class.is_some() && earlier.class != class;
        match (earlier.dispatch, define.dispatch) {
            (Dispatch::Virtual, Dispatch::Virtual) if is_inherited => Ok(()),
            _ => Err(self
                .redeclared(name, symbol)
                .help_if(is_inherited.then_some("to override a method, both must be `virtual`"))),
        }
    }

    fn add_method(&mut self, class: ClassId, id: FunctionId, has_body: bool) {
        let overridden = self.symbols.functions[id].overrides;
        let was_abstract = overridden.is_some_and(|earlier| self.is_abstract(earlier));
        let inherited_slot = overridden.map(|earlier| self.symbols.functions[earlier].slot);
        let class = &mut self.symbols.classes[class];
        let method = &mut self.symbols.functions[id];
        class.add_member(method.name, Symbol::Function(id));
        if method.dispatch == Dispatch::Virtual {
            method.slot = inherited_slot.unwrap_or(class.slot_count);
            class.slot_count = class.slot_count.max(method.slot + 1);
            class.abstract_count += usize::from(!has_body);
            class.abstract_count = class.abstract_count.saturating_sub(was_abstract.into());
            class.virtuals.push(id);
        }
    }

    fn function_type_of(
        &mut self,
        define: &Define,
        id: FunctionId,
        earlier: Option<Function>,
    ) -> Check<()> {
        self.add_generics(&define.header.generics)?;
        let receiver =
            self.symbols.functions[id].class.filter(|_| define.dispatch != Dispatch::Static);
        let result = self.result_type(
            define.result,
            receiver.is_some_and(|class| !self.symbols.classes[class].is_enum()),
        )?;
        let owner = if define.body.is_some() { Owner::Function } else { Owner::Forward };
        let (ty, params) = self.signature(&define.header.params, receiver, result, owner)?;
        if let Some(earlier) = earlier.filter(|earlier| !self.has_type_of(earlier, ty)) {
            let (wanted, found) = (self.symbols.show(earlier.ty), self.symbols.show(ty));
            let name = define.header.name;
            let problem = self.labelled(
                name.span,
                format!("`{}` does not have the type it was declared with", self.text(name.name)),
                format!("this is {found}"),
            );
            return Err(problem.note(
                earlier.site.map(|site| self.symbols.sources[site.source].at(site.span)),
                format!("this is {wanted}"),
            ));
        }
        self.keywords.remove(&Symbol::Function(id));
        let function = &mut self.symbols.functions[id];
        (function.ty, function.params, function.generics) = (ty, params, self.generics);
        if let Some(holder) = function.holder {
            self.symbols.variables[holder].ty = ty;
        }
        if define.body.is_none() {
            function.progress = Progress::Forward;
        }
        Ok(())
    }

    /// An override differs from what it overrides in its receiver alone.
    fn has_type_of(&self, earlier: &Function, ty: Type) -> bool {
        let types = &self.symbols.types;
        let overrides = earlier.dispatch == Dispatch::Virtual
            && types[earlier.ty].head == types[ty].head
            && types.result(earlier.ty) == types.result(ty)
            && types.params(earlier.ty).get(1..) == types.params(ty).get(1..);
        earlier.ty == ty || overrides
    }

    fn function_body(&mut self, define: &Define, id: FunctionId, body: &Block) -> Check<()> {
        let Function { ty, class, dispatch, .. } = self.symbols.functions[id];
        let result = self.symbols.types.result(ty);
        let result_span = define.result.map(|written| self.tree.annotations[written].span);
        let kind = if class.is_some() { FrameKind::Method } else { FrameKind::Function };
        self.frames.push(Frame { result: Some(result), result_span, ..Frame::new(id, kind) });
        let receiver = (class.is_some() && dispatch != Dispatch::Static)
            .then(|| self.hidden_variable(self.symbols.types.params(ty)[0]));
        self.frame().receiver = receiver;
        let params = self.parameter_variables(id, receiver, &define.header.params)?;
        let mut code = self.statements(body);
        match (self.type_of(code), result, receiver) {
            (Type::NEVER, ..) | (_, Type::UNIT, _) => {}
            (_, Type::RECEIVER, Some(receiver)) => {
                code = self.then_give(code, receiver, define.end)
            }
            _ => {
                let message = format!(
                    "`{}` can reach its end without returning {}",
                    self.symbols.title(id),
                    self.symbols.show(result)
                );
                return Err(self
                    .problem(define.end, message)
                    .note(result_span.and_then(|span| self.place(span)), "declared here"));
            }
        }
        self.finish_body(params, code);
        Ok(())
    }

    /// `code`, with the instance as its value.
    pub(super) fn then_give(&mut self, code: NodeId, receiver: VariableId, span: Span) -> NodeId {
        let instance = self.variable_node(receiver, span);
        self.node(NodeKind::Sequence(vec![code, instance]), self.type_of(instance), span)
    }

    /// Declares the parameters and checks their defaults, each of which sees those before it.
    pub(super) fn parameter_variables(
        &mut self,
        id: FunctionId,
        receiver: Option<VariableId>,
        params: &[Param],
    ) -> Check<Vec<(VariableId, Option<NodeId>)>> {
        let types = self.symbols.types.params(self.symbols.functions[id].ty);
        let types: Vec<_> = types[types.len() - params.len()..]
            .iter()
            .map(|&param| self.symbols.types.required(param))
            .collect();
        let mut variables = Vec::from_iter(receiver.map(|receiver| (receiver, None)));
        for (param, ty) in params.iter().zip(types) {
            let variable = match param.name.filter(|_| param.property.is_none()) {
                Some(name) => self.declare_variable(name, ty, None)?,
                None => self.hidden_variable(ty),
            };
            self.symbols.variables[variable].is_ready = false;
            let origin = self.tree.annotations[param.slot.annotation].span;
            let describe = |checker: &Self| ("this default must be".into(), checker.place(origin));
            variables.push((
                variable,
                param.default.map(|default| self.stored(default, ty, describe)).transpose()?,
            ));
            self.symbols.variables[variable].is_ready = true;
        }
        self.symbols.functions[id].progress = Progress::Defined;
        Ok(variables)
    }

    pub(super) fn is_abstract(&self, function: FunctionId) -> bool {
        let function = &self.symbols.functions[function];
        function.dispatch == Dispatch::Virtual && function.progress == Progress::Forward
    }

    /// A function that has no body yet could be called, and use `what` before it exists.
    pub(super) fn require_no_open_forwards(&self, span: Span, what: &str) -> Check<()> {
        if self.forwards.is_empty() || self.level != Level::File {
            return Ok(());
        }
        let open: Vec<_> =
            self.forwards.iter().map(|&function| Symbol::Function(function)).collect();
        Err(self.unresolved(span, &format!("no {what} can be added while"), &open))
    }

    pub(super) fn require_forwards_resolved(&self, text: &str) -> Check<()> {
        let declared = self.symbols.modules[self.module].declared.iter().copied();
        let classes = declared.filter(|symbol| matches!(*symbol, Symbol::Class(class) if self.symbols.classes[class].is_forward));
        let open: Vec<_> = classes
            .chain(self.forwards.iter().map(|&function| Symbol::Function(function)))
            .collect();
        let end = text.strip_suffix('\n').unwrap_or(text).trim_end_matches('\r').len();
        if open.is_empty() {
            Ok(())
        } else {
            Err(self.unresolved(Span::new(end, end), "the file ends while", &open))
        }
    }

    /// The problem that the `open` forward declarations have no body yet.
    pub(super) fn unresolved(&self, span: Span, when: &str, open: &[Symbol]) -> Problem {
        let titles = open.iter().map(|&symbol| match symbol {
            Symbol::Function(function) => self.symbols.title(function),
            Symbol::Class(class) => self.symbols.class_name(class).into(),
            _ => String::new(),
        });
        let verb = if open.len() == 1 { "has" } else { "have" };
        let problem = self.problem(span, format!("{when} {} {verb} no body", listing(titles)));
        problem.note(
            open.first().and_then(|&first| self.symbols.place_of(first)),
            "declared `forward` here",
        )
    }
}
