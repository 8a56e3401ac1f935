//! Lowers the lambdas that look at one element at a time: maps, filters and those with a key.

use std::mem;

use polylect_core::Native;
use polylect_core::ir::{Binary, Collection, Count, Dynamic, Expr, Type, Unary};

use super::Lowering;
use super::application::Wanted;
use super::scope::Temporary;
use crate::library::{self, loops};
use crate::syntax::{Kind, NodeId};
use crate::tokens::{Form, Loop, Operator, Token};

/// The functions that change something, or read what may change by itself.
const IMPURE: [&str; 16] =
    ["a", "X", ":", ".S", "O", "p", "\n", "w", "E", ".z", ".Q", ".w", "'", ".d", ".v", ".q"];

/// How to walk a source that a native has prepared.
pub(super) const AS_IT_IS: &Native = &loops::WALK_AS_IT_IS;

/// A use of a lambda token.
#[derive(Clone, Copy)]
pub(super) struct Lambda<'n> {
    pub token: &'static Token,
    pub variables: &'static str,
    pub body: NodeId,
    /// The operands after the body.
    pub operands: &'n [NodeId],
}

impl Lambda<'_> {
    pub fn wanted(self) -> Wanted {
        Wanted::by(self.token, 1)
    }
}

impl Lowering<'_> {
    pub(super) fn lambda(
        &mut self,
        token: &'static Token,
        variables: &'static str,
        all: &[NodeId],
    ) -> Expr {
        let (Form::Lambda { kind, .. }, Some((&body, operands))) = (token.form, all.split_first())
        else {
            return self.ir.none();
        };
        let lambda = Lambda { token, variables, body, operands };
        match kind {
            Loop::Map => match self.as_vectorised(lambda).filter(|_| !self.is_traced()) {
                Some((function, sides)) => self.vectorise(function, sides),
                None => self.map(lambda),
            },
            Loop::Enumerate => self.enumerate(lambda),
            Loop::Zip => self.zip(lambda),
            Loop::Filter => self.filter(lambda),
            Loop::First => self.first(lambda),
            Loop::Order | Loop::Group | Loop::Minima | Loop::Maxima => self.by_key(lambda, kind),
            Loop::Invert => self.invert(lambda),
            Loop::Reduce | Loop::Scan => self.reduce(lambda, kind == Loop::Scan),
            Loop::Fold => self.fold_lambda(lambda),
        }
    }

    pub(super) fn body(&mut self, lambda: Lambda, locals: &[Temporary]) -> Expr {
        self.with_variables(lambda.variables, locals, |this| this.value(lambda.body))
    }

    fn test(&mut self, lambda: Lambda, item: Temporary) -> Expr {
        self.with_variables(lambda.variables, &[item], |this| this.condition(lambda.body))
    }

    /// Whether evaluating `id` again gives the same, and changes nothing.
    pub(super) fn is_pure(&self, id: NodeId) -> bool {
        self.tree.descendants(id).all(|node| match node.kind {
            Kind::Apply(token) | Kind::Fold(token) => self.is_pure_function(token),
            _ => true,
        })
    }

    pub(super) fn is_pure_function(&self, token: &Token) -> bool {
        use Operator::{Assign, Exchange, Initialise, Pop};
        !IMPURE.contains(&token.text)
            && !self.state.defines(token.text)
            && !matches!(token.operator(), Some(Assign | Exchange | Initialise | Pop))
    }

    pub(super) fn each(
        &mut self,
        item: Temporary,
        source: Expr,
        walk: &'static Native,
        round: &[Expr],
    ) -> Expr {
        let (label, round) = (self.ir.label(), self.ir.block(round));
        self.ir.for_each(label, item.local, source, Some(walk), round)
    }

    pub(super) fn is_unary_range(&self, id: NodeId) -> bool {
        !self.is_traced() && matches!(self.plain_call(id), Some(("U", _)))
    }

    /// Builds on the one operand of a loop that takes a number for its range.
    pub(super) fn with_source(
        &mut self,
        operands: &[NodeId],
        wanted: Wanted,
        build: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let source = match *operands {
            [id] if self.is_unary_range(id) => self.with_other_native(id, &loops::INDICES),
            [id] if self.is_lazy(id) => self.lazily(id),
            _ => {
                return self.with_operands(operands, wanted, |this, values| {
                    let source = this.or_one(values.first(), operands);
                    build(this, source)
                });
            }
        };
        build(self, source)
    }

    /// `f` and `.f` count from 1 if their last operand is left out, which a splat may do too.
    fn or_one(&mut self, last: Option<&Expr>, operands: &[NodeId]) -> Expr {
        let one = self.ir.int(1);
        match last {
            Some(&last) if self.has_splat(operands) => self.ir.unset_or(last, one),
            _ => last.copied().unwrap_or(one),
        }
    }

    /// Evaluates `source`, runs `fill` on a new list, and gives that list.
    fn collecting(&mut self, [held, list]: [Temporary; 2], source: Expr, fill: Expr) -> Expr {
        let empty = self.ir.make(Collection::List, []);
        let steps =
            [self.ir.set(held.local, source), self.ir.set(list.local, empty), fill, list.value];
        self.ir.block(steps)
    }

    fn map(&mut self, lambda: Lambda) -> Expr {
        let [held, results, item] = self.temporaries();
        self.with_source(lambda.operands, lambda.wanted(), |this, source| {
            let result = this.body(lambda, &[item]);
            let round = this.ir.append(results.value, result);
            let fill = this.each(item, held.value, &loops::WALK_MAPPED, &[round]);
            this.collecting([held, results], source, fill)
        })
    }

    /// The function and both sides of `mfFdC,ab`, which is what `fVab` stands for.
    fn as_vectorised(&self, lambda: Lambda) -> Option<(NodeId, [NodeId; 2])> {
        let body = &self.tree[lambda.body];
        let (Kind::Fold(_), &[folded]) = (&body.kind, &body.operands[..]) else { return None };
        let ("C", &[pair]) = self.plain_call(*lambda.operands.first()?)? else { return None };
        let (",", &[left, right]) = self.plain_call(pair)? else { return None };
        let folds_the_pair = self.tree[folded].variable() == lambda.variables.chars().next();
        folds_the_pair.then_some((lambda.body, [left, right]))
    }

    /// Walks both sides at once, and makes no pairs.
    fn vectorise(&mut self, fold: NodeId, sides: [NodeId; 2]) -> Expr {
        let Kind::Fold(token) = self.tree[fold].kind else { return self.ir.none() };
        let [left, right, results, item] = self.temporaries();
        let (sides, is_pure) = (self.values(&sides), self.ir.bool(self.is_pure_function(token)));
        let position = self.ir.unary(Unary::Size, results.value);
        let partner = self.ir.dynamic(Dynamic::Index, &library::INDEX, right.value, position);
        let result = self.at_node(fold, |this, _| this.apply(token, &[item.value, partner]));
        let ir = &mut self.ir;
        let lefts = ir.call_native(&loops::PAIRED, &[left.value, right.value, is_pure]);
        let rights = ir.call_native(&loops::PAIRED, &[right.value, left.value, is_pure]);
        let round = ir.append(results.value, result);
        let start = [ir.set(right.local, sides[1]), ir.set(right.local, rights)];
        let fill = [start[0], start[1], self.each(item, lefts, AS_IT_IS, &[round])];
        let fill = self.ir.block(fill);
        self.collecting([left, results], sides[0], fill)
    }

    fn enumerate(&mut self, lambda: Lambda) -> Expr {
        let [held, results, position, item] = self.temporaries();
        self.with_operands(lambda.operands, lambda.wanted(), |this, source| {
            let (result, count) =
                (this.body(lambda, &[position, item]), this.ir.unary(Unary::Size, results.value));
            let round = [this.ir.set(position.local, count), this.ir.append(results.value, result)];
            let fill = this.each(item, held.value, &loops::WALK_ENUMERATED, &round);
            this.collecting([held, results], source[0], fill)
        })
    }

    fn zip(&mut self, lambda: Lambda) -> Expr {
        let [held, results, pair, first, second] = self.temporaries();
        self.with_operands(lambda.operands, lambda.wanted(), |this, sides| {
            let (result, ir) = (this.body(lambda, &[first, second]), &mut this.ir);
            let (pairs, parts) =
                (ir.call_native(&loops::PAIRS, sides), [0, 1].map(|at| ir.field(pair.value, at)));
            let round = [
                ir.set(first.local, parts[0]),
                ir.set(second.local, parts[1]),
                ir.append(results.value, result),
            ];
            let fill = this.each(pair, held.value, AS_IT_IS, &round);
            this.collecting([held, results], pairs, fill)
        })
    }

    /// Over a number, `f` counts up from it and gives the first that passes.
    fn filter(&mut self, lambda: Lambda) -> Expr {
        let [held, results, counts, item] = self.temporaries();
        let is_range = lambda.operands.first().is_some_and(|&id| self.is_unary_range(id));
        self.with_source(lambda.operands, lambda.wanted(), |this, source| {
            let (test, ir) = (this.test(lambda, item), &mut this.ir);
            let (whole, keep) = (ir.label(), ir.append(results.value, item.value));
            if is_range {
                let round = ir.when(test, keep);
                let fill = this.each(item, held.value, AS_IT_IS, &[round]);
                return this.collecting([held, results], source, fill);
            }
            let (is_number, found) = (
                ir.call_native(&loops::IS_NUMBER, &[held.value]),
                ir.break_with(whole, item.value),
            );
            let passed = ir.branch(counts.value, found, keep);
            let (choose, round) = (ir.set(counts.local, is_number), ir.when(test, passed));
            let search = this.each(item, held.value, &loops::WALK_FILTERED, &[round]);
            let fill = this.ir.block([choose, search]);
            let body = this.collecting([held, results], source, fill);
            this.ir.labelled(whole, body)
        })
    }

    fn first(&mut self, lambda: Lambda) -> Expr {
        let [held, results, count, item] = self.temporaries();
        self.with_operands(lambda.operands, lambda.wanted(), |this, values| {
            let (start, test, ir) = (
                this.or_one(values.get(1), lambda.operands),
                this.test(lambda, item),
                &mut this.ir,
            );
            let (label, wanted, found) =
                (ir.label(), ir.set(count.local, values[0]), ir.unary(Unary::Size, results.value));
            let (is_done, leave) = (
                ir.dynamic(Dynamic::Eq, &library::EQUAL, found, count.value),
                ir.break_from(label),
            );
            let passed = [ir.append(results.value, item.value), ir.when(is_done, leave)];
            let passed = ir.block(passed);
            let (round, candidates) =
                (ir.when(test, passed), ir.call_native(&loops::CANDIDATES, &[wanted, start]));
            let fill = ir.for_each(label, item.local, held.value, Some(AS_IT_IS), round);
            this.collecting([held, results], candidates, fill)
        })
    }

    /// All but `o` find the keys a second time, which only shows if the body has effects.
    fn by_key(&mut self, lambda: Lambda, kind: Loop) -> Expr {
        let [held, items, keys, best, item] = self.temporaries();
        let is_repeated = kind != Loop::Order && !self.is_pure(lambda.body);
        self.with_operands(lambda.operands, lambda.wanted(), |this, source| {
            let key = this.body(lambda, &[item]);
            let (round, empty) =
                (this.ir.append(keys.value, key), this.ir.make(Collection::List, []));
            let find_keys =
                [this.ir.set(keys.local, empty), this.each(item, items.value, AS_IT_IS, &[round])];
            let (between, result) = this.uses_of_keys(kind, is_repeated, [held, items, keys, best]);
            let passes = if is_repeated {
                this.twice(&find_keys, between)
            } else {
                this.ir.block([find_keys[0], find_keys[1], between])
            };
            let ir = &mut this.ir;
            let (token, source) = (ir.str(lambda.token.text), ir.set(held.local, source[0]));
            let listed = ir.call_native(&loops::KEYED, &[token, source]);
            let steps = [ir.set(items.local, listed), passes, result];
            ir.block(steps)
        })
    }

    /// What is done with the keys when they are first found, and the result.
    fn uses_of_keys(
        &mut self,
        kind: Loop,
        is_repeated: bool,
        [source, items, keys, best]: [Temporary; 4],
    ) -> (Expr, Expr) {
        let ir = &mut self.ir;
        let (source, items, keys) = (source.value, items.value, keys.value);
        let sort = ir.call_native(&loops::SORT_BY, &[items, keys]);
        match kind {
            Loop::Order => (sort, ir.call_native(&loops::SHAPED_LIKE, &[source, items])),
            Loop::Group => {
                let sort_keys = ir.call_native(&library::SORTED, &[keys]);
                (
                    sort,
                    ir.call_native(
                        &loops::GROUPS,
                        &[source, items, if is_repeated { keys } else { sort_keys }],
                    ),
                )
            }
            _ => {
                let greatest = ir.bool(kind == Loop::Maxima);
                let extreme = ir.call_native(&loops::EXTREME, &[keys, greatest]);
                (
                    ir.set(best.local, extreme),
                    ir.call_native(&loops::HAVING, &[items, keys, best.value]),
                )
            }
        }
    }

    /// Runs `steps`, `between`, and `steps` again. As a loop, nested uses do not double the code.
    fn twice(&mut self, steps: &[Expr], between: Expr) -> Expr {
        let ir = &mut self.ir;
        let (label, pass, zero, two) =
            (ir.label(), ir.local("pass", Type::Int), ir.int(0), ir.int(2));
        let current = ir.get(pass);
        let is_first = ir.binary(Binary::IntEq, current, zero);
        let after = ir.when(is_first, between);
        let round = ir.block([steps, &[after]].concat());
        ir.count(label, pass, Count::until(zero, two), round)
    }

    /// The search calls the body in several places, so here it is a function.
    fn invert(&mut self, lambda: Lambda) -> Expr {
        let function = self.ir.declare_function(lambda.token.text, Type::Any);
        self.ir.begin_function(function);
        let (outer, local) =
            (mem::take(&mut self.scopes.frame), self.ir.param(lambda.variables, Type::Any));
        let guess = Temporary { local, value: self.ir.get(local) };
        let body = self.body(lambda, &[guess]);
        self.scopes.frame = outer;
        self.ir.end_function(body);
        self.with_operands(lambda.operands, lambda.wanted(), |this, target| {
            let function = this.ir.closure(function);
            this.ir.call_native(&loops::INVERT, &[function, target[0]])
        })
    }
}
