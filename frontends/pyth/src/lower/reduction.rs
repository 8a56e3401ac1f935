//! Lowers the lambdas that carry a value from round to round: reductions, folds and repetition.
//!
//! The value lives in the lambda's own variable, so that `+` can grow it in place.

use polylect_core::ir::{Collection, Expr, Kind, Label};

use super::Lowering;
use super::application::Wanted;
use super::lambda::{AS_IT_IS, Lambda};
use super::scope::Temporary;
use crate::library::{self, loops};
use crate::syntax::NodeId;
use crate::tokens::Token;

/// The temporaries of `u` and `.u`.
#[derive(Clone, Copy)]
struct Reduction {
    source: Temporary,
    value: Temporary,
    /// Copies of the values so far.
    values: Temporary,
    /// The search for a repeat, or None if there is a start and so no search.
    orbit: Temporary,
    keeps_all: bool,
}

impl Lowering<'_> {
    /// With no start, or None as the start, B is the start and the rounds go on until a value
    /// comes again. One loop serves both ways, since only the run can tell them apart.
    pub(super) fn reduce(&mut self, lambda: Lambda, keeps_all: bool) -> Expr {
        let [source, value, values, orbit, item] = self.temporaries();
        let parts = Reduction { source, value, values, orbit, keeps_all };
        let build = |this: &mut Self, operands: &[Expr]| {
            let (none, whole) = (this.ir.none(), this.ir.label());
            let start = operands.get(1).map_or(none, |&start| this.ir.unset_or(start, none));
            let (search, walk) = (this.start_search(parts), this.start_walk(parts, lambda, whole));
            let (next, ir) = (this.body(lambda, &[value, item]), &mut this.ir);
            let (label, has_no_start) = (ir.label(), ir.is(Kind::None, value.value));
            let (recurs, leave) =
                (ir.call_native(&loops::RECURS, &[orbit.value, value.value]), ir.break_from(label));
            let check = ir.when(recurs, leave);
            let copy = this.copied(value.value);
            let ir = &mut this.ir;
            let keep = if keeps_all { ir.append(values.value, copy) } else { none };
            let is_walk = ir.is(Kind::None, orbit.value);
            let round = [ir.set(value.local, next), ir.branch(is_walk, keep, check)];
            let round = ir.block(round);
            let steps = [
                ir.set(source.local, operands[0]),
                ir.set(value.local, start),
                ir.branch(has_no_start, search, walk),
                ir.for_each(label, item.local, source.value, Some(AS_IT_IS), round),
                if keeps_all { values.value } else { ir.branch(is_walk, value.value, copy) },
            ];
            let steps = ir.block(steps);
            ir.labelled(whole, steps)
        };
        match *lambda.operands {
            [source, start] if self.is_lazy(source) && self.is_never_none(start) => {
                let operands = [self.lazily(source), self.value(start)];
                build(self, &operands)
            }
            _ => self.with_operands(lambda.operands, lambda.wanted(), build),
        }
    }

    fn is_never_none(&self, id: NodeId) -> bool {
        use crate::syntax::Kind::{Character, Number, Text};
        matches!(self.tree[self.tree.past_spaces(id)].kind, Number | Text | Character)
            || matches!(self.plain_call(id), Some(("," | "[" | "]" | "U" | "S", _)))
    }

    fn first_of_values(&mut self, parts: Reduction) -> Expr {
        let copy = self.copied(parts.value.value);
        let values = self.ir.make(Collection::List, [copy]);
        self.ir.set(parts.values.local, values)
    }

    fn start_search(&mut self, parts: Reduction) -> Expr {
        let (values, ir) = (self.first_of_values(parts), &mut self.ir);
        let (orbit, for_ever) = (ir.call_native(&loops::ORBIT, &[values]), ir.int(i64::MAX));
        let steps = [
            ir.set(parts.value.local, parts.source.value),
            ir.set(parts.orbit.local, orbit),
            ir.set(parts.source.local, for_ever),
        ];
        ir.block(steps)
    }

    fn start_walk(&mut self, parts: Reduction, lambda: Lambda, whole: Label) -> Expr {
        let sees_changes = self.ir.bool(!self.is_pure(lambda.body));
        let mut steps = Vec::new();
        if parts.keeps_all {
            let fits = self.ir.call_native(&loops::IS_REDUCIBLE, &[parts.source.value]);
            let (values, give_none) = (self.first_of_values(parts), self.ir.break_from(whole));
            steps.push(self.ir.branch(fits, values, give_none));
        }
        let (none, walk) = (
            self.ir.none(),
            self.ir.call_native(&loops::REDUCED, &[parts.source.value, sees_changes]),
        );
        steps.extend([self.ir.set(parts.orbit.local, none), self.ir.set(parts.source.local, walk)]);
        self.ir.block(steps)
    }

    /// `.U`
    pub(super) fn fold_lambda(&mut self, lambda: Lambda) -> Expr {
        let [held, value, item] = self.temporaries();
        self.with_operands(lambda.operands, lambda.wanted(), |this, source| {
            let (next, nothing) =
                (this.body(lambda, &[value, item]), this.ir.make(Collection::List, []));
            let walk = this.folded(held, this.is_pure(lambda.body), false);
            let steps =
                [this.ir.set(held.local, source[0]), this.fold([value, item], walk, next, nothing)];
            this.ir.block(steps)
        })
    }

    /// `F` after a binary function.
    pub(super) fn fold_function(&mut self, id: NodeId, token: &Token, operands: &[NodeId]) -> Expr {
        let [held, value, item] = self.temporaries();
        self.with_operands(operands, Wanted::exactly(1, "F"), |this, source| {
            let pair = [value.value, item.value];
            let next = this.apply(token, &pair);
            let next = this.probed_round(id, pair, next);
            let nothing = match token.text {
                "+" => this.ir.make(Collection::List, []),
                text => this.ir.int((text == "*").into()),
            };
            let walk = this.folded(held, this.is_pure_function(token), true);
            let (mut folded, ir) = (this.fold([value, item], walk, next, nothing), &mut this.ir);
            if token.text == "*" {
                let is_number = ir.call_native(&loops::IS_NUMBER, &[held.value]);
                let factorial = ir.call_native(&library::FACTORIAL, &[held.value]);
                folded = ir.branch(is_number, factorial, folded);
            }
            let source = ir.set(held.local, source[0]);
            ir.branch(source, folded, nothing)
        })
    }

    /// What a fold walks. A list needs no copy if nothing can change it meanwhile.
    fn folded(&mut self, source: Temporary, is_pure: bool, is_sugar: bool) -> Expr {
        let (is_sugar, is_list) = (self.ir.bool(is_sugar), self.ir.is(Kind::List, source.value));
        let walk = self.ir.call_native(&loops::FOLDED, &[source.value, is_sugar]);
        if is_pure { self.ir.branch(is_list, source.value, walk) } else { walk }
    }

    /// `value` is unset until it takes the first element.
    fn fold(
        &mut self,
        [value, item]: [Temporary; 2],
        walk: Expr,
        next: Expr,
        nothing: Expr,
    ) -> Expr {
        let ir = &mut self.ir;
        let (unset, is_first) = (ir.unset(), ir.is(Kind::Unset, value.value));
        let (first, later) = (ir.set(value.local, item.value), ir.set(value.local, next));
        let round = ir.branch(is_first, first, later);
        let steps = [
            ir.set(value.local, unset),
            self.each(item, walk, AS_IT_IS, &[round]),
            self.ir.unset_or(value.value, nothing),
        ];
        self.ir.block(steps)
    }

    /// `F` after a unary function.
    pub(super) fn repeat(&mut self, operands: &[NodeId]) -> Expr {
        let [value, round] = self.temporaries();
        self.with_operands(&operands[1..], Wanted::exactly(2, "F"), |this, values| {
            let next = this.with_variables("b", &[value], |this| this.value(operands[0]));
            let (count, step) = (
                this.ir.call_native(&loops::REPETITIONS, &values[1..]),
                this.ir.set(value.local, next),
            );
            let steps = [
                this.ir.set(value.local, values[0]),
                this.each(round, count, AS_IT_IS, &[step]),
                value.value,
            ];
            this.ir.block(steps)
        })
    }

    /// `.W`
    pub(super) fn apply_while(&mut self, token: &Token, operands: &[NodeId]) -> Expr {
        let value = self.temporary();
        self.with_operands(&operands[2..], Wanted::by(token, 2), |this, start| {
            let test = this.with_variables("H", &[value], |this| this.condition(operands[0]));
            let next = this.with_variables("Z", &[value], |this| this.value(operands[1]));
            let ir = &mut this.ir;
            let (label, step) = (ir.label(), ir.set(value.local, next));
            let steps = [
                ir.set(value.local, start[0]),
                ir.while_loop(label, test, step, None),
                value.value,
            ];
            ir.block(steps)
        })
    }
}
