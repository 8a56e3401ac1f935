//! Lays a program out as golfers do under their answers: each token on a line of its own, in its
//! own column, with its meaning indented by its depth in the tree.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use polylect_core::{Source, Span, stack};

use crate::lower::{Continuation, Unit};
use crate::syntax::{self, Kind, Node, NodeId, Origin, Tree, Word, WordKind};
use crate::tokens::{self, Form, Operator, Token};

/// A longer program gets no column for each token, which would make the text grow with its square.
const WIDEST: usize = 240;
/// Nor is a meaning indented further than this many levels.
const DEEPEST: usize = 40;

struct Line {
    token: String,
    depth: usize,
    meaning: String,
}

struct Explainer<'a> {
    source: &'a Source,
    tree: &'a Tree,
    end: &'a Continuation,
    sugar: HashSet<Span>,
    /// The depth and meaning of the written words.
    written: HashMap<Span, (usize, String)>,
    /// The statements that are printed, by their first word.
    printed: HashSet<Span>,
    implied: Vec<Line>,
    /// The variables of the lambdas and functions around the node being visited, with their token.
    bound: Vec<(char, &'a str)>,
    assigned: HashSet<char>,
}

pub(crate) fn explain(Unit { source, tree, end }: &Unit) -> String {
    let mut explainer = Explainer {
        source,
        tree,
        end,
        sugar: tree.sugar.iter().copied().collect(),
        written: HashMap::new(),
        printed: HashSet::new(),
        implied: Vec::new(),
        bound: Vec::new(),
        assigned: assigned_variables(tree),
    };
    tree.roots.iter().for_each(|&root| explainer.visit(root, 0));
    render(source.text(), &explainer.lines())
}

fn assigned_variables(tree: &Tree) -> HashSet<char> {
    let assigns = |node: &&Node| {
        matches!(node.operator(), Some(Operator::Assign | Operator::Exchange))
            || node.block().is_some_and(|(kind, _)| kind == tokens::Block::For)
    };
    let targets = tree.nodes().iter().filter(assigns).map(|node| &tree[node.operands[0]]);
    let parts =
        targets.flat_map(|target| target.children().map(|part| &tree[part]).chain([target]));
    parts.filter_map(Node::variable).collect()
}

impl<'a> Explainer<'a> {
    fn visit(&mut self, id: NodeId, depth: usize) {
        let node = &self.tree[id];
        match (node.origin, &node.kind) {
            (Origin::Implied, &Kind::Variable(name)) => {
                let meaning = format!("implicit: {}", self.variable(name));
                return self.implied.push(Line { token: name.to_string(), depth, meaning });
            }
            (Origin::Implied, _) => {
                self.printed.insert(node.span);
                return self.visit(node.operands[0], depth);
            }
            _ => {}
        }
        let is_new = !self.written.contains_key(&node.span);
        if is_new {
            self.written.insert(node.span, (depth, self.meaning(node)));
        }
        // What a shorthand stands for counts as one level.
        let depth = depth + usize::from(is_new || node.origin == Origin::Written);
        // The first operand of `B` and `I`, and the last of `W`, is a copy of part of the other.
        let copies = usize::from(matches!(node.kind, Kind::Both | Kind::Equal));
        let is_conditional =
            node.operator() == Some(Operator::Choose) && self.sugar.contains(&node.span);
        let shown = if is_conditional { 2 } else { usize::MAX };
        for (position, child) in node.children().enumerate().skip(copies).take(shown) {
            let outer = self.bound.len();
            let binder = self.source.slice(node.span);
            self.bound.extend(self.binds(node, position).into_iter().map(|name| (name, binder)));
            stack::grow(|| self.visit(child, depth));
            self.bound.truncate(outer);
        }
    }

    /// The variables that `node` binds in its child at `position`.
    fn binds(&self, node: &Node, position: usize) -> Vec<char> {
        let variables =
            |ids: &[NodeId]| ids.iter().filter_map(|&id| self.tree[id].variable()).collect();
        match (&node.kind, node.operator(), node.block().map(|(kind, _)| kind), position) {
            (Kind::Lambda(_, variables), .., 0) => variables.chars().collect(),
            (_, Some(Operator::While), _, 0) => vec!['H'],
            (_, Some(Operator::While), _, 1) => vec!['Z'],
            (.., Some(tokens::Block::Define), _) => {
                variables(&self.tree[node.operands[0]].operands)
            }
            (.., Some(tokens::Block::For), 0 | 2..) => variables(&node.operands[..1]),
            (.., Some(tokens::Block::Count), 1..) => vec!['b'],
            _ => Vec::new(),
        }
    }

    fn meaning(&self, node: &Node) -> String {
        let text = self.source.slice(node.span);
        let written = tokens::find(text);
        let token = match written.and_then(tokens::sugar) {
            Some(sugar) if self.sugar.contains(&node.span) => Some(sugar),
            _ => written,
        };
        match (&node.kind, token.map(|token| self.name(token))) {
            (Kind::Number, _) => "number".to_owned(),
            (Kind::Text, _) => "string".to_owned(),
            (Kind::Character, _) => "character".to_owned(),
            (Kind::Packed, _) => "packed string".to_owned(),
            (&Kind::Variable(name), _) => self.variable(name),
            (Kind::Global(name), _) => format!("the global {name}"),
            (Kind::Lambda(_, variables), Some(name)) => {
                let variables: Vec<String> = variables.chars().map(String::from).collect();
                format!("{name}, over {}", variables.join(" and "))
            }
            (_, name) => format!("{}{}", name.unwrap_or_default(), self.implied_target(node)),
        }
    }

    fn name(&self, token: &Token) -> &'static str {
        match token.text {
            "{" if self.end.settings.edition_2015 => "set",
            text if self.end.state.defines(text) => "call the defined function",
            _ => token.name,
        }
    }

    /// Names the variable that `V` or an `=` with no target of its own sets.
    fn implied_target(&self, node: &Node) -> String {
        let target = node.operands.first().map(|&first| &self.tree[first]);
        match target.filter(|target| target.span == node.span).and_then(Node::variable) {
            Some(name) if node.block().is_some() => format!(" {name} in"),
            Some(name) => format!(" to {name}"),
            None => String::new(),
        }
    }

    fn variable(&self, name: char) -> String {
        let table =
            tokens::find(&name.to_string()).filter(|token| matches!(token.form, Form::Variable));
        match (self.bound.iter().rfind(|&&(bound, _)| bound == name), table) {
            (Some((_, binder)), _) => format!("the variable of {binder}"),
            (_, Some(token)) if !self.assigned.contains(&name) => {
                token.name.replace("variable, at first ", "")
            }
            (_, Some(token)) => token.name.to_owned(),
            _ => "variable".to_owned(),
        }
    }

    /// A line for every written word, then for every implied one.
    fn lines(mut self) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for word in syntax::words(self.source, self.end.settings) {
            let above = lines.last().map_or(0, |line| line.depth);
            let (depth, mut meaning) = match self.written.remove(&word.span) {
                Some(known) => known,
                None => (above.saturating_sub(1), self.unvisited(word).to_owned()),
            };
            if self.printed.contains(&word.span) {
                meaning.insert_str(0, "implicitly print: ");
            }
            lines.push(Line { token: visible(self.source.slice(word.span)), depth, meaning });
        }
        lines.append(&mut self.implied);
        lines
    }

    /// The meaning of a word that leaves no node of its own.
    fn unvisited(&self, word: Word) -> &'static str {
        match word.kind {
            WordKind::Token(token) if self.sugar.contains(&word.span) => {
                tokens::sugar(token).unwrap_or(token).name
            }
            WordKind::Token(token) if matches!(token.form, Form::End | Form::EndAll) => token.name,
            _ => "not read",
        }
    }
}

/// Keeps `text` on one line, and one column wide for each character.
fn visible(text: &str) -> String {
    let shown = |c| match c {
        '\n' => '¶',
        c if c.is_control() => '·',
        c => c,
    };
    text.chars().map(shown).collect()
}

fn render(program: &str, lines: &[Line]) -> String {
    let width = |text: &str| text.chars().count();
    let total: usize = lines.iter().map(|line| width(&line.token)).sum();
    let has_columns = total <= WIDEST;
    let margin = if has_columns { total } else { 2 } + 2;
    let mut text = format!("{:margin$}", visible(program) + "  ") + &size(program) + "\n";
    let mut column = 0;
    for Line { token, depth, meaning } in lines {
        let (token_cell, indent) = (format!("{:column$}{token}  ", ""), (*depth).min(DEEPEST));
        _ = writeln!(text, "{token_cell:margin$}{:indent$}{meaning}", "");
        column += if has_columns { width(token) } else { 0 };
    }
    text
}

/// Golfers count in ISO-8859-1 where that can hold the program.
fn size(program: &str) -> String {
    let fits = program.chars().all(|c| u8::try_from(c).is_ok());
    let (count, encoding) = match (program.is_ascii(), fits) {
        (true, _) => (program.len(), ""),
        (_, true) => (program.chars().count(), " in ISO-8859-1"),
        _ => (program.len(), " in UTF-8"),
    };
    format!("{count} byte{}{encoding}", if count == 1 { "" } else { "s" })
}
