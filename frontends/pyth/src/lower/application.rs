//! Lowers functions and operators, with a fast path for each that the VM has one for.

use polylect_core::Native;
use polylect_core::ir::{Argument, Callee, Collection, Dynamic, Expr, Unary};

use super::Lowering;
use crate::library::{self, edition2015, loops, support};
use crate::syntax::{Kind, NodeId};
use crate::tokens::{Form, Gather, Operator, Token};

/// The operation that a binary token is on small numbers.
fn binary_fast_path(text: &str) -> Option<Dynamic> {
    Some(match text {
        "+" => Dynamic::Add,
        "-" => Dynamic::Sub,
        "*" => Dynamic::Mul,
        "c" => Dynamic::Div,
        "/" => Dynamic::FloorDiv,
        "%" => Dynamic::FloorMod,
        ".&" => Dynamic::And,
        ".|" => Dynamic::Or,
        "x" => Dynamic::Xor,
        ".<" => Dynamic::Shl,
        ".>" => Dynamic::Shr,
        "q" => Dynamic::Eq,
        "n" => Dynamic::Ne,
        "<" => Dynamic::Lt,
        ">" => Dynamic::Gt,
        "g" => Dynamic::Ge,
        "@" => Dynamic::Index,
        _ => return None,
    })
}

/// The operation with a constant that a unary token is on small numbers, and its slow path.
fn unary_fast_path(text: &str) -> Option<(Dynamic, i64, &'static Native)> {
    Some(match text {
        "h" => (Dynamic::Add, 1, &support::SLOW_HEAD),
        "t" => (Dynamic::Sub, 1, &support::SLOW_TAIL),
        "y" => (Dynamic::Mul, 2, &support::SLOW_SUBSETS),
        "_" => (Dynamic::Mul, -1, &support::SLOW_NEGATE),
        "e" => (Dynamic::FloorMod, 10, &support::SLOW_LAST),
        _ => return None,
    })
}

/// The twin of a token that makes its elements one at a time.
fn lazy_twin(text: &str) -> Option<&'static Native> {
    Some(match text {
        "U" => &library::LAZY_UNARY_RANGE,
        "S" => &library::LAZY_SORTED,
        "r" => &library::LAZY_RANGE,
        "}" => &library::LAZY_WITHIN,
        "*" => &library::LAZY_MULTIPLY,
        "^" => &library::LAZY_POWER,
        "y" => &library::LAZY_SUBSETS,
        ".c" => &library::LAZY_COMBINATIONS,
        ".C" => &library::LAZY_MULTICOMBINATIONS,
        ".p" => &library::LAZY_PERMUTATIONS,
        ".P" => &library::LAZY_ARRANGEMENTS,
        "./" => &library::LAZY_PARTITIONS,
        ".:" => &library::LAZY_SUBSTRINGS,
        _ => return None,
    })
}

/// How many operands something takes, beyond the `before` that are lowered in another way.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub token: &'static str,
    pub before: usize,
    pub least: usize,
    pub most: usize,
}

impl Wanted {
    pub fn by(token: &Token, before: usize) -> Wanted {
        Wanted {
            token: token.text,
            before,
            least: token.required() - before,
            most: token.arity() - before,
        }
    }

    pub fn exactly(count: usize, token: &'static str) -> Wanted {
        Wanted { token, before: 0, least: count, most: count }
    }
}

impl Lowering<'_> {
    /// What a function token calls, until `D` replaces it.
    pub(super) fn native_of(&self, token: &Token) -> Option<&'static Native> {
        let earlier = edition2015::replacement(token.text).filter(|_| self.settings.edition_2015);
        match token.form {
            _ if token.text == "v" && self.settings.safe => Some(&library::EVALUATE_LITERAL),
            Form::Function { native, .. } => earlier.or(Some(native)),
            Form::Gather(Gather::List) => Some(&support::MAKE_LIST),
            Form::Gather(Gather::Tuple) => Some(&support::MAKE_TUPLE),
            _ => None,
        }
    }

    /// Whether a token has its meaning of today, whatever the program does.
    pub(super) fn is_standard(&self, token: &Token) -> bool {
        !self.state.defines(token.text)
            && (!self.settings.edition_2015 || edition2015::replacement(token.text).is_none())
    }

    /// The token of `id` and its operands, if it is a standard function with all of them.
    pub(super) fn plain_call(&self, id: NodeId) -> Option<(&'static str, &'_ [NodeId])> {
        let node = &self.tree[self.tree.past_spaces(id)];
        let Kind::Apply(token) = node.kind else { return None };
        let is_plain = node.operands.len() >= token.required() && !self.has_splat(&node.operands);
        (is_plain && self.is_standard(token)).then_some((token.text, &node.operands))
    }

    pub(super) fn has_splat(&self, operands: &[NodeId]) -> bool {
        operands.iter().any(|&id| self.tree[id].operator() == Some(Operator::Splat))
    }

    pub(super) fn application(&mut self, token: &'static Token, operands: &[NodeId]) -> Expr {
        match token.form {
            Form::Operator { kind, .. } => self.operator(token, kind, operands),
            Form::Identity => match *operands {
                [operand] => self.value(operand),
                _ => self.ir.make(Collection::Tuple, []),
            },
            _ if self.state.defines(token.text) => {
                let (function, arguments) = (self.named(token.text), self.arguments(operands));
                self.ir.call_with(Callee::Value(function), arguments)
            }
            Form::Gather(Gather::List) => self.collection(Collection::List, operands),
            Form::Gather(Gather::Tuple) => self.collection(Collection::Tuple, operands),
            _ => match (token.text, operands) {
                ("]", []) if self.settings.edition_2015 => {
                    self.collection(Collection::List, operands)
                }
                (".^", &[_, _]) if !self.has_splat(operands) => {
                    let values = self.values(operands);
                    self.apply(token, &values)
                }
                ("l", &[operand]) if self.is_lazy(operand) => {
                    self.of_lazy(&loops::LAZY_LENGTH, operand)
                }
                ("s", &[operand]) if self.is_lazy(operand) && self.is_standard(token) => {
                    self.of_lazy(&loops::LAZY_SUM, operand)
                }
                _ => self.with_operands(operands, Wanted::by(token, 0), |this, values| {
                    this.apply(token, values)
                }),
            },
        }
    }

    /// Calls a function token on values.
    pub(super) fn apply(&mut self, token: &Token, values: &[Expr]) -> Expr {
        let native = self.native_of(token).unwrap_or(&support::MAKE_LIST);
        match (values, unary_fast_path(token.text), binary_fast_path(token.text)) {
            _ if self.state.defines(token.text) => {
                let function = self.named(token.text);
                self.ir.call(function, values)
            }
            (&[a], ..) if token.text == "!" => self.ir.unary(Unary::Not, a),
            (&[a], ..) if token.text == "]" => self.ir.make(Collection::List, [a]),
            (&[a], Some((operation, constant, slow)), _) if self.is_standard(token) => {
                let constant = self.ir.int(constant);
                self.ir.dynamic(operation, slow, a, constant)
            }
            (&[a, b], _, Some(operation)) => self.ir.dynamic(operation, native, a, b),
            _ => self.ir.call_native(native, values),
        }
    }

    fn arguments(&mut self, operands: &[NodeId]) -> Vec<Argument> {
        let argument = |&id: &NodeId| match self.tree[id].operator() {
            Some(Operator::Splat) => Argument::Spread(self.value(id)),
            _ => Argument::Positional(self.value(id)),
        };
        operands.iter().map(argument).collect()
    }

    pub(super) fn collection(&mut self, kind: Collection, operands: &[NodeId]) -> Expr {
        if !self.has_splat(operands) {
            let items = self.values(operands);
            return self.ir.make(kind, items);
        }
        let maker =
            if kind == Collection::Tuple { &support::MAKE_TUPLE } else { &support::MAKE_LIST };
        let arguments = self.arguments(operands);
        self.ir.call_with(Callee::Native(maker), arguments)
    }

    /// Builds on the values of `operands`, of which `build` must evaluate each once and in order.
    ///
    /// Too few operands are an error of the run, not of the text, and a splat has any number. In
    /// both cases they are counted first, and those that are left out are unset.
    pub(super) fn with_operands(
        &mut self,
        operands: &[NodeId],
        wanted: Wanted,
        build: impl FnOnce(&mut Self, &[Expr]) -> Expr,
    ) -> Expr {
        if operands.len() >= wanted.least && !self.has_splat(operands) {
            let values = self.values(operands);
            return build(self, &values);
        }
        let all = self.temporary();
        let counts =
            [wanted.before, wanted.least, wanted.most].map(|count| self.ir.int(count as i64));
        let leading =
            [self.ir.str(wanted.token)].into_iter().chain(counts).map(Argument::Positional);
        let arguments: Vec<Argument> = leading.chain(self.arguments(operands)).collect();
        let counted = self.ir.call_with(Callee::Native(&support::COUNTED_OPERANDS), arguments);
        let values: Vec<Expr> =
            (0..wanted.most).map(|at| self.ir.field(all.value, at as u32)).collect();
        let steps = [self.ir.set(all.local, counted), build(self, &values)];
        self.ir.block(steps)
    }

    pub(super) fn is_lazy(&self, id: NodeId) -> bool {
        self.plain_call(id).and_then(|(text, _)| lazy_twin(text)).is_some()
    }

    /// Lowers an operand that only a loop will see, so that it need not be a real list.
    pub(super) fn lazily(&mut self, id: NodeId) -> Expr {
        match self.plain_call(id).and_then(|(text, _)| lazy_twin(text)) {
            Some(twin) => self.with_other_native(id, twin),
            None => self.value(id),
        }
    }

    /// Lowers the plain call `id` as a call of `native`.
    pub(super) fn with_other_native(&mut self, id: NodeId, native: &'static Native) -> Expr {
        let inner = self.tree.past_spaces(id);
        self.at_node(inner, |this, call| {
            let values = this.values(&call.operands);
            let value = this.ir.call_native(native, &values);
            this.probed(inner, id, value)
        })
    }

    fn of_lazy(&mut self, native: &'static Native, operand: NodeId) -> Expr {
        let operand = self.lazily(operand);
        self.ir.call_native(native, &[operand])
    }

    fn operator(&mut self, token: &'static Token, kind: Operator, operands: &[NodeId]) -> Expr {
        match (kind, operands) {
            (Operator::Assign | Operator::Exchange, &[target, _]) => {
                self.assignment(token, target, &operands[1..])
            }
            (Operator::Initialise, _) => self.assign_variable(token.letter(), token, operands),
            (Operator::And | Operator::Or, &[a, b]) => {
                let first = self.temporary();
                let (a, b) = (self.value(a), self.value(b));
                let test = self.ir.set(first.local, a);
                let (then, otherwise) =
                    if kind == Operator::And { (b, first.value) } else { (first.value, b) };
                self.ir.branch(test, then, otherwise)
            }
            (Operator::Choose, &[test, then, otherwise]) => {
                let (test, then, otherwise) =
                    (self.condition(test), self.value(then), self.value(otherwise));
                self.ir.branch(test, then, otherwise)
            }
            (Operator::Pair, _) if self.settings.edition_2015 => {
                self.collection(Collection::Tuple, operands)
            }
            (Operator::Pair, _) => self.collection(Collection::List, operands),
            (Operator::Try, &[body, handler]) => {
                let (body, handler) = (self.value(body), self.value(handler));
                self.ir.try_catch(body, None, handler)
            }
            (Operator::While, _) => self.apply_while(token, operands),
            (Operator::Splat, _) => {
                let values = self.values(operands);
                self.ir.call_native(&support::SPLAT, &values)
            }
            _ => self.with_operands(operands, Wanted::by(token, 0), |this, values| {
                this.ir.call_native(&library::POP, values)
            }),
        }
    }

    /// Lowers an expression of which only the truth is wanted.
    pub(super) fn condition(&mut self, id: NodeId) -> Expr {
        if self.is_traced() {
            return self.value(id);
        }
        let id = self.tree.past_spaces(id);
        self.at_node(id, |this, node| match (node.operator(), &node.operands[..]) {
            (Some(kind @ (Operator::And | Operator::Or)), &[a, b]) => {
                let (a, b) = (this.condition(a), this.condition(b));
                if kind == Operator::And { this.ir.and(a, b) } else { this.ir.or(a, b) }
            }
            _ => this.expression(id),
        })
    }

    /// `a == b == c`, in which each is evaluated at most once.
    pub(super) fn chain(&mut self, operands: &[NodeId]) -> Expr {
        let (last, label) = (self.temporary(), self.ir.label());
        let values = self.values(operands);
        if let [a, b] = values[..] {
            return self.ir.dynamic(Dynamic::Eq, &library::EQUAL, a, b);
        }
        let (yes, no) = (self.ir.bool(true), self.ir.bool(false));
        let mut steps = vec![self.ir.set(last.local, values[0])];
        for &value in &values[1..] {
            let next = self.ir.set(last.local, value);
            let differs = self.ir.dynamic(Dynamic::Ne, &library::UNEQUAL, last.value, next);
            let leave = self.ir.break_with(label, no);
            steps.push(self.ir.when(differs, leave));
        }
        steps.push(yes);
        let body = self.ir.block(steps);
        self.ir.labelled(label, body)
    }
}
