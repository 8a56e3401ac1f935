//! Explains a program as golfers do under their answers: each token on a line of its own, in its
//! own column, with its meaning indented by its depth in the tree.

mod outline;
mod table;
mod traced;
mod types;

use std::collections::{HashMap, HashSet};

use polylect_core::{Diagnostic, Source, Span, stack};

use crate::library::probe::Recording;
use crate::lower::{Continuation, Unit};
use crate::syntax::{self, Kind, Node, NodeId, Origin, Tree, Word, WordKind};
use crate::tokens::{self, Block, Form, Loop, Operator, Token};
use table::visible;
pub use table::{Explanation, Line};
pub(crate) use types::Types;

/// A traced run of the program.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub recording: &'a Recording,
    /// What has ended it.
    pub error: Option<&'a Diagnostic>,
}

/// A variable of a lambda, a loop or a function.
struct Bound<'a> {
    name: char,
    binder: &'a str,
    types: Types,
}

struct Explainer<'a> {
    source: &'a Source,
    tree: &'a Tree,
    end: &'a Continuation,
    sugar: HashSet<Span>,
    run: Option<Run<'a>>,
    /// The lines of the written words.
    written: HashMap<Span, Line>,
    /// The nodes that are whole statements.
    statements: HashSet<usize>,
    /// The nodes that name what is assigned or defined, and so are never run.
    targets: HashSet<usize>,
    /// For each node, where it is with all below it.
    extents: Vec<Span>,
    /// The outermost word of each statement that is printed.
    printed: HashSet<Span>,
    implied: Vec<Line>,
    bound: Vec<Bound<'a>>,
    /// The globals that do not keep their first value.
    assigned: HashSet<char>,
    /// What `J` and `K` are given first.
    initialised: HashMap<char, Types>,
}

pub(crate) fn explain(Unit { source, tree, end }: &Unit, run: Option<Run>) -> Explanation {
    let mut explainer = Explainer {
        source,
        tree,
        end,
        sugar: tree.sugar.iter().copied().collect(),
        run,
        written: HashMap::new(),
        statements: outline::statements(tree),
        targets: outline::targets(tree),
        extents: outline::extents(tree),
        printed: HashSet::new(),
        implied: Vec::new(),
        bound: Vec::new(),
        assigned: outline::assigned_variables(tree),
        initialised: HashMap::new(),
    };
    tree.roots.iter().for_each(|&root| _ = explainer.visit(root, 0));
    let reads_input = outline::reads_input(tree);
    Explanation { program: source.text().to_owned(), lines: explainer.lines(), reads_input }
}

/// What the sugar `F` has become.
fn meaning_of_fold(node: &Node) -> &'static str {
    match node.kind {
        Kind::Repeat => "repeat",
        Kind::Lambda(..) => "fold",
        _ => "splat",
    }
}

impl<'a> Explainer<'a> {
    /// Notes the meaning of `id` and all below it, and gives the types of its value.
    fn visit(&mut self, id: NodeId, depth: usize) -> Types {
        let node = &self.tree[id];
        match (node.origin, node.variable()) {
            (Origin::Implied, Some(name)) => {
                let (meaning, types) = self.variable(name);
                let line = self.line(id, depth, format!("implicit: {meaning}"));
                self.implied.push(Line { token: name.into(), ..line });
                return types;
            }
            (Origin::Implied, None) => {
                self.printed.insert(self.tree[node.operands[0]].span);
                return self.visit(node.operands[0], depth);
            }
            _ => {}
        }
        // All that a shorthand or sugar stands for is one line, and one level.
        let is_new = self.written.insert(node.span, Default::default()).is_none();
        let is_level = (is_new || node.origin == Origin::Written) && !self.is_separator(id);
        let operands = stack::grow(|| self.visit_children(node, depth + usize::from(is_level)));
        let (meaning, types) = self.meaning(id, &operands);
        self.written.insert(node.span, self.line(id, depth, meaning));
        types
    }

    fn line(&self, id: NodeId, depth: usize, meaning: String) -> Line {
        let node = &self.tree[id];
        let extents = node.operands.iter().map(|operand| self.extents[operand.index()]);
        // A shorthand or sugar supplies some operands itself.
        let operands = extents.filter(|&extent| extent != node.span).collect();
        let token = visible(self.source.slice(node.span));
        Line { span: node.span, token, depth, meaning, operands, trace: self.trace(id) }
    }

    /// Whether `id` is a space that only keeps two tokens apart.
    fn is_separator(&self, id: NodeId) -> bool {
        matches!(self.tree[id].kind, Kind::Apply(Token { form: Form::Identity, .. }))
            && !self.statements.contains(&id.index())
            && !self
                .sugar
                .contains(&Span::new(self.tree[id].span.end(), self.tree[id].span.end() + 1))
    }

    /// Gives their types. A lambda's body comes last, when those of its variables are known.
    fn visit_children(&mut self, node: &'a Node, depth: usize) -> Vec<Types> {
        let children: Vec<NodeId> = node.children().collect();
        let mut types = vec![Types::named("any"); children.len()];
        let mut order: Vec<usize> = (0..children.len()).collect();
        match node.kind {
            Kind::Lambda(..) => order.rotate_left(1),
            // One operand of `B`, `I` and `W` is a copy of a part of another.
            Kind::Both | Kind::Equal => _ = order.remove(0),
            Kind::Apply(token) if token.text == "?" && self.sugar.contains(&node.span) => {
                order.truncate(2)
            }
            _ => {}
        }
        let first_implied = self.implied.len();
        for position in order {
            let outer = self.bound.len();
            self.bind(node, position, &types);
            let implied = self.implied.len();
            types[position] = self.visit(children[position], depth);
            self.bound.truncate(outer);
            if position == 0 && matches!(node.kind, Kind::Lambda(..)) {
                self.implied[first_implied..].rotate_left(implied - first_implied);
            }
        }
        types
    }

    /// Adds the variables that `node` binds in its child at `position`.
    fn bind(&mut self, node: &Node, position: usize, operands: &[Types]) {
        let (tree, any) = (self.tree, Types::named("any"));
        let variables =
            |root| tree.descendants(root).filter_map(Node::variable).collect::<String>();
        let element = operands.get(1).map_or(Types::named("int"), |source| source.element());
        let (names, types) =
            match (&node.kind, node.operator(), node.block().map(|(kind, _)| kind), position) {
                (Kind::Lambda(Token { form: Form::Lambda { kind, .. }, .. }, names), .., 0) => {
                    match kind {
                        Loop::Enumerate => (names.to_string(), [Types::named("natural"), element]),
                        Loop::Reduce | Loop::Scan if operands.len() == 2 => {
                            (names.to_string(), [any, Types::named("natural")])
                        }
                        Loop::Reduce | Loop::Scan | Loop::Fold => {
                            (names.to_string(), [any, element])
                        }
                        Loop::First | Loop::Zip | Loop::Invert => (names.to_string(), [any; 2]),
                        _ => (names.to_string(), [element; 2]),
                    }
                }
                (_, Some(Operator::While), _, 0) => ("H".into(), [any; 2]),
                (_, Some(Operator::While), _, 1) => ("Z".into(), [any; 2]),
                (.., Some(Block::Define), _) => (variables(node.operands[0]), [any; 2]),
                (.., Some(Block::For), 0 | 2..) => (variables(node.operands[0]), [element; 2]),
                (.., Some(Block::Count), 1..) => ("b".into(), [operands[0]; 2]),
                _ => return,
            };
        let binder = self.source.slice(node.span);
        let bound = |(name, types)| Bound { name, binder, types };
        self.bound.extend(names.chars().zip(types.into_iter().chain([any])).map(bound));
    }

    fn meaning(&mut self, id: NodeId, operands: &[Types]) -> (String, Types) {
        let node = &self.tree[id];
        let text = self.source.slice(node.span);
        let (name, types) = match node.kind {
            Kind::Number => return ("number".into(), Types::of_number(text)),
            Kind::Text => return ("string".into(), Types::named("str")),
            Kind::Character => return ("character".into(), Types::named("str")),
            Kind::Packed => return ("packed string".into(), Types::named("str")),
            Kind::Global(name) => return (format!("the global {name}"), Types::named("any")),
            Kind::Variable(name) => return self.variable(name),
            Kind::Block(Token { text: "D", .. }, _) => {
                return (self.definition(node), Types::named("any"));
            }
            Kind::Apply(Token { form: Form::Identity, .. }) => {
                let types = operands.first().copied().unwrap_or(Types::named("tuple"));
                return (self.meaning_of_space(id).into(), types);
            }
            Kind::Apply(token) | Kind::Lambda(token, _) => self.applied(token, operands),
            Kind::Fold(token) => self.applied(
                token,
                &[operands.first().map_or(Types::named("any"), |all| all.element()); 2],
            ),
            _ => (
                String::new(),
                Types::named(if matches!(node.kind, Kind::Both) { "list" } else { "any" }),
            ),
        };
        let name = self.overloads_taken(id).unwrap_or(name);
        let written = tokens::find(text);
        let name = match written.and_then(tokens::sugar).filter(|_| self.sugar.contains(&node.span))
        {
            Some(sugar) if sugar.text == "F" => meaning_of_fold(node).to_owned(),
            Some(sugar) => sugar.name.to_owned(),
            None if name.is_empty() || node.origin == Origin::Expanded => {
                written.map_or("", |token| token.name).to_owned()
            }
            None => name,
        };
        let types = if matches!(node.kind, Kind::Fold(_)) { Types::named("any") } else { types };
        (name + &self.variables_of(node), types)
    }

    fn meaning_of_space(&self, id: NodeId) -> &'static str {
        match (self.is_separator(id), self.statements.contains(&id.index())) {
            (true, _) => "separator",
            (_, true) => "no printing",
            _ => "identity",
        }
    }

    fn definition(&self, node: &Node) -> String {
        let call = &self.tree[node.operands[0]];
        let Kind::Apply(function) = call.kind else { return String::new() };
        let names = call.children().filter_map(|id| self.tree[id].variable());
        let parameters: Vec<String> = names.map(String::from).collect();
        format!("define {}({})", visible(function.text), parameters.join(", "))
    }

    fn applied(&mut self, token: &Token, operands: &[Types]) -> (String, Types) {
        let named = |types| (token.name.to_owned(), types);
        match (token.text, operands) {
            (text, _) if self.end.state.defines(text) => {
                (format!("{text}, as the program defines it"), Types::named("any"))
            }
            ("{", _) if self.end.settings.edition_2015 => ("set".into(), Types::named("set")),
            ("J" | "K", &[value]) => {
                named(*self.initialised.entry(token.letter()).or_insert(value))
            }
            ("=", &[_, value]) => named(value),
            ("&" | "|", &[a, b]) | ("?", &[_, a, b]) => named(a | b),
            ("[" | "(" | ",", _) => named(Types::named("lst")),
            _ => types::apply(token, operands),
        }
    }

    /// Names the variables that a token brings in without their being written.
    fn variables_of(&self, node: &Node) -> String {
        let first = node.operands.first().map(|&first| &self.tree[first]);
        match (&node.kind, first.filter(|first| first.span == node.span).and_then(Node::variable)) {
            (Kind::Lambda(_, names), _) if node.origin == Origin::Written => {
                format!(
                    ", with {}",
                    names.chars().map(String::from).collect::<Vec<_>>().join(" and ")
                )
            }
            (Kind::Block(..), Some(name)) => format!(" {name} in"),
            (Kind::Apply(_), Some(name)) if node.operator().is_some() => format!(" to {name}"),
            _ => String::new(),
        }
    }

    fn variable(&self, name: char) -> (String, Types) {
        if let Some(bound) = self.bound.iter().rfind(|bound| bound.name == name) {
            return (format!("the variable of {}", bound.binder), bound.types);
        }
        let token =
            tokens::find(&name.to_string()).filter(|token| matches!(token.form, Form::Variable));
        let meaning = token.map_or("variable", |token| token.name);
        if self.assigned.contains(&name) {
            return (meaning.to_owned(), Types::named("any"));
        }
        let first = token.map(|token| match name {
            'Z' => Types::of_natural(0),
            'T' => Types::of_natural(10),
            _ => Types::named(token.overloads[0].result),
        });
        let types = first.or(self.initialised.get(&name).copied()).unwrap_or(Types::named("any"));
        (meaning.replace("variable, at first ", ""), types)
    }

    /// A line for every written word, then for every implied one.
    fn lines(mut self) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for word in syntax::words(self.source, self.end.settings) {
            let above = lines.last().map_or(0, |line| line.depth);
            let mut line = self.written.remove(&word.span).unwrap_or_else(|| Line {
                span: word.span,
                token: visible(self.source.slice(word.span)),
                depth: above.saturating_sub(1),
                meaning: self.unvisited(word).into(),
                ..Line::default()
            });
            if self.printed.contains(&word.span) {
                line.meaning.insert_str(0, "implicitly print: ");
            }
            lines.push(line);
        }
        lines.append(&mut self.implied);
        self.mark_failure(&mut lines);
        lines
    }

    /// The meaning of a word that leaves no node of its own.
    fn unvisited(&self, word: Word) -> &'static str {
        match word.kind {
            WordKind::Token(Token { text: "F", .. }) if self.sugar.contains(&word.span) => "fold",
            WordKind::Token(token) if self.sugar.contains(&word.span) => {
                tokens::sugar(token).unwrap_or(token).name
            }
            WordKind::Token(token) if matches!(token.form, Form::End | Form::EndAll) => token.name,
            _ => "not read",
        }
    }
}
