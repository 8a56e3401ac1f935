//! The tree of a program, with its sugar expanded and its implicit operands filled in.

use std::ops::Index;

use polylect_core::Span;

use crate::tokens::{Block, Form, Operator, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NodeId(usize);

impl NodeId {
    /// Its place among [`Tree::nodes`].
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// The statements of a program, or the one expression that `.v` reads.
    pub roots: Vec<NodeId>,
    /// The first use of `Q`, which makes the program read a line before it starts.
    pub reads_q: Option<Span>,
    /// The same for `z`.
    pub reads_z: Option<Span>,
    /// The letters that were read as sugar.
    pub sugar: Vec<Span>,
}

pub(crate) struct Node {
    pub kind: Kind,
    /// The one word that the node comes from.
    pub span: Span,
    pub origin: Origin,
    pub operands: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Written,
    /// Part of what a shorthand or sugar stands for.
    Expanded,
    /// Supplied by the language: an operand missing at the end, or the printing of a statement.
    Implied,
}

pub(crate) enum Kind {
    Number,
    Text,
    Packed,
    Character,
    Variable(char),
    /// `;` in a lambda: the global of this name, whatever hides it.
    Global(char),
    /// A function or an operator, applied to the operands.
    Apply(&'static Token),
    /// The first operand is the body, in which these variables are bound.
    Lambda(&'static Token, &'static str),
    /// A statement whose header is the operands, with its body.
    Block(&'static Token, Vec<NodeId>),
    /// `F` after a unary function: a body over `b`, a start and a count.
    Repeat,
    /// `F` after a plain binary function, which has its own rule for an empty operand.
    Fold(&'static Token),
    /// `B` sugar: the list of both operands.
    Both,
    /// `I` sugar: whether each operand equals the next.
    Equal,
    /// Stands in for what has been reported as an error.
    Invalid,
}

impl Node {
    /// Which operator it applies, if it does.
    pub fn operator(&self) -> Option<Operator> {
        match self.kind {
            Kind::Apply(token) => token.operator(),
            _ => None,
        }
    }

    /// Its name, if it is a variable.
    pub fn variable(&self) -> Option<char> {
        match self.kind {
            Kind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// Which block it is, with its body.
    pub fn block(&self) -> Option<(Block, &[NodeId])> {
        match &self.kind {
            Kind::Block(Token { form: Form::Block { kind, .. }, .. }, body) => Some((*kind, body)),
            _ => None,
        }
    }

    /// Whether it has no value: a block, `B` or `R`.
    pub fn is_statement(&self) -> bool {
        self.block().is_some()
            || matches!(self.operator(), Some(Operator::Break | Operator::Return))
    }

    /// Its operands, and then the statements of its body.
    pub fn children(&self) -> impl Iterator<Item = NodeId> {
        let body = self.block().map_or(&[][..], |(_, body)| body);
        self.operands.iter().chain(body).copied()
    }
}

impl Tree {
    pub(super) fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len);
    }

    /// All nodes, in no particular order.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Whether the function that is spelt `text` is called anywhere.
    pub fn uses(&self, text: &str) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::Apply(token) if token.text == text))
    }

    /// `root` and all below it.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = &Node> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let node = &self[pending.pop()?];
            pending.extend(node.children());
            Some(node)
        })
    }

    /// What `id` is once any spaces before it are left out.
    pub fn past_spaces(&self, mut id: NodeId) -> NodeId {
        while let (Kind::Apply(Token { form: Form::Identity, .. }), &[inner]) =
            (&self[id].kind, &self[id].operands[..])
            && self[inner].operator() != Some(Operator::Splat)
        {
            id = inner;
        }
        id
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}
