//! Matches the arguments of a call to its parameters, and solves its generics on the way.
//!
//! Arguments are checked and evaluated as written. Each one narrows the generics, so a lambda
//! learns its parameters' types from the arguments to its left.

use foldhash::HashSet;
use polylect_core::Span;

use super::Checker;
use super::callee::Target;
use super::editor::Wanted;
use super::problem::{Check, Problem, count};
use super::relate::Solution;
use super::symbols::Symbol;
use super::typed::{Callee, NodeId, NodeKind};
use super::types::Type;
use crate::syntax::tree::{Argument, ExprId, ExprKind, Ident, UnaryOp};

/// The most arguments in a row that are left out one by one. More become a [`NodeKind::Gap`].
const MAX_LEFT_OUT: usize = 32;

/// A call whose arguments are being checked.
struct Call {
    target: Target,
    span: Span,
    solution: Solution,
    /// The position of the parameter that takes the variable arguments.
    rest: Option<usize>,
    /// Each argument so far, with the position of its parameter.
    given: Vec<(usize, NodeId)>,
    /// Whether the variable arguments came as `*list`.
    is_spread: bool,
}

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        expr: ExprId,
        callee: ExprId,
        args: &[Argument],
        expected: Type,
    ) -> Check<NodeId> {
        let target = self.target_of(expr, callee, args.len(), expected)?;
        self.expect_through_unwrap(&target, expected);
        let (whole, name) = (&self.tree.exprs[expr], self.tree.exprs[callee].anchor);
        let is_named = target.declared.is_some() && name.end() == whole.anchor.start();
        let start = if is_named { name.start() } else { whole.anchor.start() };
        self.apply(target, args, expected, Span::new(start, whole.span.end()))
    }

    pub(super) fn apply(
        &mut self,
        target: Target,
        args: &[Argument],
        expected: Type,
        span: Span,
    ) -> Check<NodeId> {
        let types = &self.symbols.types;
        let result = types.result(target.ty);
        let rest = types.is_variadic(target.ty).then(|| types.params(target.ty).len() - 1);
        let is_generic = types[target.ty].has_generic || types[target.ty].has_scoop;
        // The generics of a value, and of a parent class, are the caller's own.
        let solves = is_generic
            && target.declared.is_some()
            && !matches!(target.callee, Callee::Inherited(..));
        let solution = if solves {
            self.open_solution(matches!(target.callee, Callee::Value(_)))
        } else {
            Solution::fixed()
        };
        let mut call = Call {
            target,
            span,
            solution,
            rest,
            given: Vec::with_capacity(args.len() + 1),
            is_spread: false,
        };
        if solves && !self.symbols.types[result].has_scoop {
            self.symbols.solve(&mut call.solution, result, expected);
        }
        let positions = self.positions(&call, args)?;
        if let Some(receiver) = target.receiver {
            self.pass_receiver(&mut call, receiver)?;
        }
        let first = usize::from(target.receiver.is_some());
        for (index, arg) in args.iter().enumerate() {
            let in_order = rest.map_or(first + index, |rest| rest.min(first + index));
            let position = positions.as_ref().map_or(in_order, |positions| positions[index]);
            self.pass(&mut call, position, arg.value, positions.is_none())?;
        }
        if let Callee::Function(method) = target.callee {
            self.require_abilities(method, &call.given, span)?;
        }
        let ty = match (result, call.given.iter().find(|given| given.0 == 0)) {
            (Type::RECEIVER, Some(&(_, receiver))) => self.type_of(receiver),
            _ => call.solution.finish(&mut self.symbols.types, result),
        };
        Ok(self.assemble(call, ty))
    }

    /// A function inside a method shares its instance, and so the generics of the class.
    fn open_solution(&mut self, is_inner_function: bool) -> Solution {
        match self.class.filter(|_| is_inner_function) {
            Some(class) => {
                Solution::open_after(self.symbols.classes[class].generics, &mut self.symbols.types)
            }
            None => Solution::open(),
        }
    }

    /// Checks that every parameter gets a value. With keywords, gives each argument's position.
    fn positions(&mut self, call: &Call, args: &[Argument]) -> Check<Option<Vec<usize>>> {
        let types = &self.symbols.types;
        let params = types.params(call.target.ty);
        let first = usize::from(call.target.receiver.is_some());
        let least = params
            .iter()
            .position(|&param| types.is_optional(param))
            .or(call.rest)
            .unwrap_or(params.len());
        let has_keywords = args.iter().any(|arg| arg.keyword.is_some());
        let given = first + args.len();
        if (call.rest.is_none() && given > params.len()) || (!has_keywords && given < least) {
            return Err(self.wrong_count(call, least, args.len()));
        }
        if !has_keywords {
            return Ok(None);
        }
        let count = params.len();
        let mut filled: HashSet<usize> = (0..first).collect();
        let (mut positions, mut keyword_seen) = (Vec::new(), false);
        for (index, arg) in args.iter().enumerate() {
            let position = match arg.keyword {
                Some(keyword) => {
                    let position = self.keyword_position(&call.target, keyword)?;
                    self.note_keyword(keyword.span, &call.target, position);
                    position
                }
                None if keyword_seen => {
                    return self.refuse(
                        self.focus(arg.value),
                        "after a keyword argument, every argument needs a keyword",
                    );
                }
                None => (first + index).min(count - 1),
            };
            if !filled.insert(position) && Some(position) != call.rest {
                let span = arg.keyword.map_or(call.span, |keyword| keyword.span);
                return self.refuse(
                    span,
                    format!("{} is given twice", self.parameter_title(&call.target, position)),
                );
            }
            keyword_seen |= arg.keyword.is_some();
            positions.push(position);
        }
        match (0..least).find(|position| !filled.contains(position)) {
            None => Ok(Some(positions)),
            Some(missing) => {
                let message = format!(
                    "{} needs a value for {}",
                    self.target_title(&call.target),
                    self.parameter_title(&call.target, missing)
                );
                Err(self.with_declaration(
                    self.problem(call.span, message),
                    &call.target,
                    Some(missing),
                ))
            }
        }
    }

    fn wrong_count(&self, call: &Call, least: usize, given: usize) -> Problem {
        let first = usize::from(call.target.receiver.is_some());
        let title = self.target_title(&call.target);
        let least = least.saturating_sub(first);
        let wanted = match self.symbols.types.params(call.target.ty).len().checked_sub(first) {
            None => {
                return self.problem(
                    call.span,
                    format!("{title} is static; call it on the class, not on an instance"),
                );
            }
            Some(_) if call.rest.is_some() => format!("at least {}", count(least, "argument")),
            Some(most) if most == least => count(least, "argument"),
            Some(most) => format!("{least} to {most} arguments"),
        };
        self.with_declaration(
            self.problem(call.span, format!("{title} takes {wanted}, not {given}")),
            &call.target,
            None,
        )
    }

    fn keyword_position(&mut self, target: &Target, keyword: Ident) -> Check<usize> {
        if let Some(declared) = target.declared
            && !self.keywords.contains_key(&declared)
        {
            let positions = self.parameters(target).iter().enumerate().rev();
            let positions =
                positions.filter_map(|(at, param)| Some((param.keyword?, at))).collect();
            self.keywords.insert(declared, positions);
        }
        let known = target.declared.and_then(|declared| self.keywords.get(&declared));
        let params = self.parameters(target);
        known.and_then(|positions| positions.get(&keyword.name).copied()).ok_or_else(|| {
            let keywords = || params.iter().filter_map(|param| param.keyword).collect();
            self.note_wanted(keyword.span, || Wanted::Keyword(keywords()));
            let text = self.text(keyword.name);
            let problem = self.problem(
                keyword.span,
                format!("{} has no keyword `:{text}`", self.target_title(target)),
            );
            let problem = problem
                .near(text, params.iter().filter_map(|param| Some(self.text(param.keyword?))));
            match target.declared {
                Some(_) => self.with_declaration(problem, target, None),
                None => problem.help("keywords belong to a declaration; a function value has none"),
            }
        })
    }

    /// The type that an argument at `position` must have.
    fn wanted(&self, call: &Call, position: usize) -> Type {
        let types = &self.symbols.types;
        let param = types.required(types.params(call.target.ty)[position]);
        if Some(position) == call.rest && !call.is_spread { types[param].parts[0] } else { param }
    }

    fn pass_receiver(&mut self, call: &mut Call, receiver: NodeId) -> Check<()> {
        let wanted = self.wanted(call, 0);
        let before = call.solution.apply(&mut self.symbols.types, wanted);
        call.given.push((0, receiver));
        if self.symbols.solve(&mut call.solution, wanted, self.type_of(receiver)) {
            return Ok(());
        }
        let (title, found) = (self.target_title(&call.target), self.show_type_of(receiver));
        let message = format!(
            "here {title} needs a receiver of type {}, not {found}",
            self.symbols.show(before)
        );
        Err(self.with_declaration(self.problem(call.span, message), &call.target, None))
    }

    fn pass(
        &mut self,
        call: &mut Call,
        position: usize,
        mut arg: ExprId,
        may_spread: bool,
    ) -> Check<()> {
        if call.is_spread {
            return self.refuse(self.focus(arg), "no argument can follow `*list`");
        }
        let is_first_extra = may_spread
            && Some(position) == call.rest
            && call.given.last().is_none_or(|last| last.0 < position);
        if let (ExprKind::Unary(UnaryOp::Spread, list), true) =
            (&self.tree.exprs[arg].kind, is_first_extra)
        {
            if self.symbols.types[self.symbols.types.result(call.target.ty)].has_scoop {
                return self.refuse(self.focus(arg), "`*list` cannot be used where the number of arguments decides the result's type");
            }
            (arg, call.is_spread) = (*list, true);
        }
        let wanted = self.wanted(call, position);
        let known = call.solution.apply(&mut self.symbols.types, wanted);
        let hint = if self.symbols.types[known].has_scoop { Type::UNKNOWN } else { known };
        let (node, is_generic) = self.value_or_generic(arg, hint)?;
        let found = if is_generic { self.instantiate(node, hint) } else { self.type_of(node) };
        if !self.symbols.solve(&mut call.solution, wanted, found) {
            let demand = format!(
                "{} of {} must be",
                self.parameter_title(&call.target, position),
                self.target_title(&call.target)
            );
            return Err(self.with_declaration(
                self.mismatch(arg, node, &demand, known),
                &call.target,
                Some(position),
            ));
        }
        call.given.push((position, node));
        Ok(())
    }

    /// The type that a generic function takes on when it is passed as `wanted`.
    fn instantiate(&mut self, function: NodeId, wanted: Type) -> Type {
        let generic = self.type_of(function);
        let mut solution =
            self.open_solution(matches!(self.out.nodes[function].kind, NodeKind::Variable(_)));
        self.symbols.solve(&mut solution, generic, wanted);
        let solved = solution.apply(&mut self.symbols.types, generic);
        if self.symbols.fits(wanted, solved) { solved } else { generic }
    }

    /// Puts the arguments in the order of the parameters, without changing when they are computed.
    fn assemble(&mut self, mut call: Call, ty: Type) -> NodeId {
        let mut steps = Vec::new();
        if !call.given.is_sorted_by_key(|given| given.0) {
            for (_, node) in &mut call.given {
                let kept = self.hidden_variable(self.type_of(*node));
                steps.push(self.node(NodeKind::Declare(kept, *node), Type::UNIT, call.span));
                *node = self.variable_node(kept, call.span);
            }
            call.given.sort_by_key(|given| given.0);
        }
        let gathered = call.rest.filter(|_| !call.is_spread);
        let (extras, mut given): (Vec<_>, Vec<_>) =
            call.given.iter().partition(|given| Some(given.0) == gathered);
        if let Some(rest) = gathered {
            let param = self.symbols.types.params(call.target.ty)[rest];
            if !(extras.is_empty() && self.symbols.types.is_optional(param)) {
                let extras = NodeKind::Extras(extras.into_iter().map(|(_, node)| node).collect());
                given
                    .push((rest, self.node(extras, self.symbols.types.required(param), call.span)));
            }
        }
        let is_own = matches!(call.target.declared, Some(Symbol::Function(id)) if self.symbols.functions[id].site.is_some());
        let mut args = Vec::with_capacity(given.len());
        let mut next = 0;
        for (position, node) in given {
            match position - next {
                left_out if left_out > MAX_LEFT_OUT && is_own => {
                    args.push(Some(self.node(NodeKind::Gap(left_out), Type::UNIT, call.span)));
                }
                left_out => args.resize(args.len() + left_out, None),
            }
            args.push(Some(node));
            next = position + 1;
        }
        let node = self.node(NodeKind::Call(call.target.callee, args.into()), ty, call.span);
        if steps.is_empty() {
            return node;
        }
        steps.push(node);
        self.node(NodeKind::Sequence(steps), ty, call.span)
    }
}
