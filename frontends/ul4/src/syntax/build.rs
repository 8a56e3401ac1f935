//! Makes the nodes that the grammar finds, and refuses what the grammar lets through.
//!
//! A refusal is recorded and a node is made all the same, so that parsing goes on.

use foldhash::HashSet;
use polylect_core::{Diagnostic, Span};

use super::lexer::Bracket;
use super::{
    BinaryOp, Clause, CollectionKind, Comprehension, Constant, ElementKind, Kind, Name, NodeId,
    Parameter, ParameterKind, Tree, UnaryOp, fold, syntax_error,
};

/// What stands between two commas. A span is that of the stars or the keyword.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Plain(NodeId),
    Pair(NodeId, NodeId),
    Keyword(Name, Span, NodeId),
    Star(Span, NodeId),
    StarStar(Span, NodeId),
}

/// What stands between two brackets.
pub(super) struct Entries {
    pub(super) list: Vec<Entry>,
    /// A comma after the last entry.
    pub(super) comma: Option<Span>,
    pub(super) clause: Option<Clause>,
}

/// What follows an operand. A lone span is that of its last token.
pub(super) enum Suffix {
    Attribute(Name, Span),
    Call(Vec<Entry>, Span),
    Item(NodeId, Span),
    Slice { start: Option<NodeId>, colon: Span, stop: Option<NodeId>, close: Span },
}

pub(super) struct WrittenParameter {
    pub(super) kind: ParameterKind,
    pub(super) name: Name,
    pub(super) span: Span,
    pub(super) default: Option<NodeId>,
}

/// The code of a `def` or `ul4` tag.
#[derive(Default)]
pub(super) struct Definition {
    pub(super) name: Option<Name>,
    pub(super) signature: Option<NodeId>,
}

pub(super) struct Builder {
    pub(super) tree: Tree,
    pub(super) errors: Vec<Diagnostic>,
    /// The template that new nodes belong to.
    pub(super) template: NodeId,
    /// The tag being parsed.
    pub(super) tag: Span,
    /// The `(a, b)` of this tag that have not turned out to be targets.
    pub(super) tuples: HashSet<NodeId>,
}

impl Builder {
    pub(super) fn new(tree: Tree) -> Builder {
        let tuples = HashSet::default();
        Builder { tree, errors: Vec::new(), template: NodeId::ROOT, tag: Span::default(), tuples }
    }

    pub(super) fn add(&mut self, kind: Kind, span: Span) -> NodeId {
        self.tree.add(kind, span, self.template)
    }

    pub(super) fn constant(&mut self, constant: Constant, span: Span) -> NodeId {
        let constant = self.tree.add_constant(constant);
        self.add(Kind::Const(constant), span)
    }

    pub(super) fn refuse(&mut self, span: Span, message: &str, help: &str) {
        let error = syntax_error(message).primary(self.tree.source.at(span), "");
        self.errors.push(if help.is_empty() { error } else { error.help(help) });
    }

    /// Refuses the first tuple that the finished tag used as a value.
    pub(super) fn refuse_tuples(&mut self) {
        if self.tuples.is_empty() {
            return;
        }
        let tuples = std::mem::take(&mut self.tuples);
        if let Some(span) = tuples.iter().map(|&id| self.tree.span(id)).min_by_key(|at| at.start())
        {
            self.refuse(span, "UL4 has no tuples", "write a list: `[a, b]`");
        }
    }

    fn constant_of(&self, id: NodeId) -> Option<&Constant> {
        match self.tree.kind(id) {
            Kind::Const(constant) => Some(self.tree.constant(*constant)),
            _ => None,
        }
    }

    fn between(&self, first: NodeId, last: NodeId) -> Span {
        self.tree.span(first).to(self.tree.span(last))
    }

    pub(super) fn unary(&mut self, op: UnaryOp, sign: Span, operand: NodeId) -> NodeId {
        if op != UnaryOp::Not {
            self.refuse_bare_not(operand);
        }
        let span = sign.to(self.tree.span(operand));
        match self.constant_of(operand).and_then(|operand| fold::unary(op, operand)) {
            Some(folded) => self.constant(folded, span),
            None => self.add(Kind::Unary(op, operand), span),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId) -> NodeId {
        if !matches!(op, BinaryOp::And | BinaryOp::Or) {
            self.refuse_bare_not(right);
        }
        let span = self.between(left, right);
        let operands = self.constant_of(left).zip(self.constant_of(right));
        match operands.and_then(|(left, right)| fold::binary(op, left, right)) {
            Some(folded) => self.constant(folded, span),
            None => self.add(Kind::Binary(op, left, right), span),
        }
    }

    fn refuse_bare_not(&mut self, operand: NodeId) {
        let span = self.tree.span(operand);
        let may_be_not = matches!(self.tree.kind(operand), Kind::Unary(..) | Kind::Const(_));
        if may_be_not && self.tree.source.slice(span).starts_with("not") {
            self.refuse(span, "`not` cannot follow this operator", "put it in parentheses");
        }
    }

    pub(super) fn conditional(&mut self, then: NodeId, condition: NodeId, other: NodeId) -> NodeId {
        match self.constant_of(condition).and_then(fold::truth) {
            Some(true) => then,
            Some(false) => other,
            None => {
                self.add(Kind::If { then, condition, otherwise: other }, self.between(then, other))
            }
        }
    }

    pub(super) fn assign(&mut self, op: Option<BinaryOp>, target: NodeId, value: NodeId) -> NodeId {
        if op.is_some() && self.tuples.contains(&target) {
            self.refuse(self.tree.span(target), "only a plain `=` can unpack", "");
        }
        self.target(target);
        self.add(Kind::Assign { op, target, value }, self.tag)
    }

    /// Checks that a value can be assigned to `target`.
    pub(super) fn target(&mut self, target: NodeId) -> NodeId {
        let mut pending = vec![target];
        while let Some(id) = pending.pop() {
            let help = match self.tree.kind(id) {
                Kind::Var(_) | Kind::Attribute(..) | Kind::Binary(BinaryOp::Item, ..) => continue,
                Kind::Targets(targets) => {
                    pending.extend(targets);
                    self.tuples.remove(&id);
                    continue;
                }
                Kind::Collection(..) => "unpack with parentheses: `(a, b)`",
                _ => "",
            };
            let message = "only a name, an attribute or an item can be assigned to";
            self.refuse(self.tree.span(id), message, help);
        }
        target
    }

    pub(super) fn argument(&mut self, item: NodeId, clause: Option<Clause>) -> NodeId {
        let Some(clause) = clause else { return item };
        let span = self.between(item, clause.condition.unwrap_or(clause.container));
        self.comprehension(Comprehension { makes: None, key: None, item, clause }, span)
    }

    fn comprehension(&mut self, comprehension: Comprehension, span: Span) -> NodeId {
        self.add(Kind::Comprehension(Box::new(comprehension)), span)
    }

    pub(super) fn suffix(&mut self, operand: NodeId, suffix: Suffix) -> NodeId {
        let (kind, end) = match suffix {
            Suffix::Attribute(name, span) => (Kind::Attribute(operand, name), span),
            Suffix::Call(entries, close) => (Kind::Call(operand, self.arguments(&entries)), close),
            Suffix::Item(index, close) => (Kind::Binary(BinaryOp::Item, operand, index), close),
            Suffix::Slice { start, colon, stop, close } => {
                let bounds = start.into_iter().chain(stop);
                let span = bounds.fold(colon, |span, bound| span.to(self.tree.span(bound)));
                let slice = self.add(Kind::Slice(start, stop), span);
                (Kind::Binary(BinaryOp::Item, operand, slice), close)
            }
        };
        self.add(kind, self.tree.span(operand).to(end))
    }

    fn arguments(&mut self, entries: &[Entry]) -> Box<[NodeId]> {
        let (mut keyword, mut stars) = (false, false);
        let argument = |&entry| {
            let id = self.entry(entry, true);
            let span = self.tree.span(id);
            match entry {
                Entry::Plain(_) if keyword || stars => {
                    let message = "a positional argument cannot follow keyword arguments";
                    self.refuse(span, message, "move it to the front, or name it");
                }
                Entry::Star(..) if stars => self.refuse(span, "`*` cannot follow `**`", ""),
                Entry::Keyword(..) => keyword = true,
                Entry::StarStar(..) => stars = true,
                _ => {}
            }
            id
        };
        entries.iter().map(argument).collect()
    }

    fn entry(&mut self, entry: Entry, in_call: bool) -> NodeId {
        use ElementKind::*;
        let element = |as_argument, as_item, operand| {
            Kind::Element(if in_call { as_argument } else { as_item }, operand)
        };
        let (kind, start, last) = match entry {
            Entry::Plain(id) => (element(Argument, Item, id), self.tree.span(id), id),
            Entry::Star(star, id) => (element(SpreadArguments, SpreadItems, id), star, id),
            Entry::StarStar(stars, id) => (element(SpreadKeywords, SpreadPairs, id), stars, id),
            Entry::Pair(key, value) => (Kind::DictItem(key, value), self.tree.span(key), value),
            Entry::Keyword(name, span, value) => (Kind::KeywordArgument(name, value), span, value),
        };
        self.add(kind, start.to(self.tree.span(last)))
    }

    pub(super) fn empty_set(&mut self, span: Span) -> NodeId {
        self.add(Kind::Collection(CollectionKind::Set, Box::default()), span)
    }

    pub(super) fn brackets(&mut self, bracket: Bracket, span: Span, entries: Entries) -> NodeId {
        let Entries { list, comma, clause } = entries;
        let makes = match (bracket, list.first()) {
            (Bracket::Round, _) => None,
            (Bracket::Square, _) => Some(CollectionKind::List),
            (Bracket::Curly, Some(Entry::Plain(_) | Entry::Star(..))) => Some(CollectionKind::Set),
            (Bracket::Curly, _) => Some(CollectionKind::Dict),
        };
        if let (Some(comma), true) = (comma, list.is_empty() || clause.is_some()) {
            self.refuse(comma, "this comma has nothing to separate", "");
        }
        match (clause, makes, list.as_slice()) {
            (Some(clause), _, &[Entry::Plain(item)]) => {
                self.comprehension(Comprehension { makes, key: None, item, clause }, span)
            }
            (Some(clause), Some(CollectionKind::Dict), &[Entry::Pair(key, item)]) => {
                self.comprehension(Comprehension { makes, key: Some(key), item, clause }, span)
            }
            (Some(_), ..) => {
                self.refuse(span, "a comprehension has one plain item before its `for`", "");
                self.constant(Constant::None, span)
            }
            (None, Some(kind), _) => self.collection(kind, &list, span),
            (None, None, &[Entry::Plain(inner)]) if comma.is_none() => {
                self.tree.node_mut(inner).span = span;
                inner
            }
            (None, None, _) => self.tuple(&list, span),
        }
    }

    fn collection(&mut self, kind: CollectionKind, entries: &[Entry], span: Span) -> NodeId {
        let item = |&entry| {
            let id = self.entry(entry, false);
            let is_pair = matches!(entry, Entry::Pair(..) | Entry::StarStar(..));
            let span = self.tree.span(id);
            match (kind == CollectionKind::Dict, is_pair) {
                (true, false) => self.refuse(span, "this item of a dict needs a `: value`", ""),
                (false, true) => self.refuse(span, "only a dict has keys", "write `{key: value}`"),
                _ => {}
            }
            id
        };
        let items = entries.iter().map(item).collect();
        self.add(Kind::Collection(kind, items), span)
    }

    fn tuple(&mut self, entries: &[Entry], span: Span) -> NodeId {
        if entries.is_empty() {
            self.refuse(span, "these parentheses are empty", "an empty list is `[]`");
            return self.constant(Constant::None, span);
        }
        let target = |&entry| match entry {
            Entry::Plain(target) => target,
            _ => self.entry(entry, false),
        };
        let targets = entries.iter().map(target).collect();
        let tuple = self.add(Kind::Targets(targets), span);
        self.tuples.insert(tuple);
        tuple
    }

    pub(super) fn signature(&mut self, written: &[WrittenParameter], span: Span) -> NodeId {
        let parameters: Box<[Parameter]> = written
            .iter()
            .map(|&WrittenParameter { name, kind, default, .. }| Parameter { name, kind, default })
            .collect();
        if let Some((index, message)) = misplaced_parameter(&self.tree, &parameters) {
            self.refuse(written[index].span, &message, "");
        }
        self.add(Kind::Signature(parameters), span)
    }
}

/// The first parameter that cannot stand where it does, and why.
pub(crate) fn misplaced_parameter(tree: &Tree, all: &[Parameter]) -> Option<(usize, String)> {
    use ParameterKind::*;
    let mut seen = HashSet::default();
    all.iter().enumerate().find_map(|(index, parameter)| {
        let previous = all[..index].last();
        let collects = matches!(parameter.kind, Rest | KeywordRest);
        let name = tree.spelling(parameter.name);
        let message = match previous {
            _ if !seen.insert(parameter.name) => format!("there are two parameters `{name}`"),
            _ if collects && parameter.default.is_some() => format!("`{name}` takes no default"),
            Some(previous)
                if previous.kind > parameter.kind
                    || collects && previous.kind == parameter.kind =>
            {
                format!("`{name}` cannot follow `{}`", tree.spelling(previous.name))
            }
            Some(Parameter { default: Some(_), .. })
                if parameter.kind < Rest && parameter.default.is_none() =>
            {
                format!("`{name}` needs a default, because the parameter before it has one")
            }
            _ => return None,
        };
        Some((index, message))
    })
}
