//! Builds the tree by counting operands, with the state that changes as a program is read.

use polylect_core::internal::call_stack::{self, PASS_LEVEL};
use polylect_core::internal::parse::{MAX_NESTING, TOO_DEEP};
use polylect_core::{Diagnostic, Diagnostics, Source, Span, stack};

use super::lexer::{Word, WordKind, words};
use super::parse_error;
use super::state::State;
use super::stream::{Cursor, Stream, is_variable};
use super::tree::{Kind, Node, NodeId, Origin, Tree};
use crate::settings::Settings;
use crate::tokens::{self, Block, Form, Operator, Token};

/// Sugar may read and write this many words, and so many more for each byte of the program.
const SUGAR_ALLOWANCE: (usize, usize) = (1 << 18, 16);

/// `None` stands for a `)` or a `;` in the place of an expression.
pub(super) type Parsed = Result<Option<NodeId>, Diagnostic>;

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    settings: Settings,
    pub state: &'a mut State,
    pub stream: Stream,
    pub next: Cursor,
    pub tree: Tree,
    /// The errors that parsing can go on after.
    errors: Vec<Diagnostic>,
    /// The first variable of each lambda whose body is being read.
    lambdas: Vec<char>,
    /// Sugar is reading its operands, where `;` is a value.
    pub in_sugar: bool,
    /// Only the extent of the expression is wanted, not its tree.
    pub scanning: bool,
    /// `$` is unsafe here, and not merely unsupported.
    refuses_python: bool,
    depth: usize,
    steps: usize,
}

/// Parses a whole program.
pub(crate) fn parse_program(
    source: &Source,
    settings: Settings,
    state: &mut State,
) -> Result<Tree, Diagnostics> {
    let mut parser = Parser::new(source, settings, state);
    let outcome = parser.program();
    parser.finish(outcome)
}

/// Parses the first expression of `source`, and ignores the rest.
pub(crate) fn parse_expression(
    source: &Source,
    settings: Settings,
    state: &mut State,
) -> Result<Tree, Diagnostics> {
    let mut parser = Parser::new(source, settings, state);
    parser.refuses_python = true;
    let outcome = parser.expression().map(Vec::from_iter);
    parser.finish(outcome)
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, settings: Settings, state: &'a mut State) -> Parser<'a> {
        let mut stream = Stream::default();
        let next = stream.prepend(&words(source, settings), Cursor::default());
        Parser {
            source,
            settings,
            state,
            stream,
            next,
            tree: Tree::default(),
            errors: Vec::new(),
            lambdas: Vec::new(),
            in_sugar: false,
            scanning: false,
            refuses_python: settings.safe,
            depth: 0,
            steps: 0,
        }
    }

    fn finish(mut self, roots: Result<Vec<NodeId>, Diagnostic>) -> Result<Tree, Diagnostics> {
        match roots {
            Ok(roots) => self.tree.roots = roots,
            Err(fatal) => self.errors.push(fatal),
        }
        super::in_source_order(self.errors).map(|()| self.tree)
    }

    fn program(&mut self) -> Result<Vec<NodeId>, Diagnostic> {
        let mut statements = Vec::new();
        while let Some(first) = self.peek() {
            if self.settings.edition_2015 && first.is(")") && first.origin == Origin::Written {
                break;
            }
            statements.extend(self.statement(first)?);
            if self.peek().is_some_and(|word| word.is(";")) {
                self.take();
            }
        }
        Ok(statements)
    }

    fn statement(&mut self, first: Word) -> Parsed {
        let is_printed = self.is_printed(first);
        let statement = self.expression()?;
        Ok(statement.map(|statement| match tokens::find("\n") {
            Some(print) if is_printed => {
                let implied = Word { origin: Origin::Implied, ..first };
                self.node(Kind::Apply(print), implied, vec![statement])
            }
            _ => statement,
        }))
    }

    fn is_printed(&self, first: Word) -> bool {
        let Some(token) = first.token() else { return !matches!(first.kind, WordKind::Else(_)) };
        match token.form {
            Form::Block { .. } | Form::Shorthand(_) | Form::Identity => false,
            Form::Operator { kind: Operator::Initialise, .. } => self.state.is_assigned(token),
            _ if token.text == "a" => !self.settings.edition_2015,
            _ => !matches!(token.text, "=" | "~" | "B" | "R" | "p" | "\n"),
        }
    }

    pub fn peek(&self) -> Option<Word> {
        self.stream.split(self.next).map(|(word, _)| word)
    }

    fn take(&mut self) -> Option<Word> {
        let word;
        (word, self.next) = self.stream.split(self.next)?;
        Some(word)
    }

    pub fn put_back(&mut self, words: &[Word]) {
        self.next = self.stream.prepend(words, self.next);
    }

    pub fn node(&mut self, kind: Kind, word: Word, operands: Vec<NodeId>) -> NodeId {
        self.tree.add(Node { kind, span: word.span, origin: word.origin, operands })
    }

    /// Notes an error, and gives a node to go on with.
    pub fn report(&mut self, word: Word, error: Diagnostic) -> NodeId {
        self.errors.push(error);
        self.node(Kind::Invalid, word, Vec::new())
    }

    pub fn expression(&mut self) -> Parsed {
        let Some(word) = self.take() else { return Ok(Some(self.implied_operand())) };
        self.check_limits(word.span)?;
        self.depth += 1;
        let parsed = stack::grow(|| self.starting_with(word));
        self.depth -= 1;
        parsed
    }

    fn check_limits(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.steps += 1;
        let (base, per_byte) = SUGAR_ALLOWANCE;
        let message = if self.depth >= MAX_NESTING {
            TOO_DEEP.to_owned()
        } else if call_stack::is_full() || call_stack::cannot_hold(self.depth, PASS_LEVEL) {
            call_stack::TOO_DEEP.to_owned()
        } else if self.steps + self.stream.size() > base + per_byte * self.source.text().len() {
            "the sugar in this program expands to too many tokens".to_owned()
        } else {
            return Ok(());
        };
        Err(parse_error(self.source, span, message, "the limit is reached here"))
    }

    fn implied_operand(&mut self) -> NodeId {
        let end = self.source.text().len();
        let span = Span::new(end, end);
        if self.lambdas.is_empty() {
            self.tree.reads_q.get_or_insert(span);
        }
        let kind = Kind::Variable(self.innermost_variable());
        self.tree.add(Node { kind, span, origin: Origin::Implied, operands: Vec::new() })
    }

    fn innermost_variable(&self) -> char {
        self.lambdas.last().copied().unwrap_or('Q')
    }

    fn starting_with(&mut self, word: Word) -> Parsed {
        let literal = match word.kind {
            WordKind::Token(token) if self.settings.safe && token.text == ".w" => {
                return Ok(Some(self.refuse(word)));
            }
            WordKind::Token(token) => return self.token(token, word),
            WordKind::Else(token) => return self.block(token, word),
            WordKind::Python | WordKind::Unknown => return Ok(Some(self.refuse(word))),
            WordKind::Number => Kind::Number,
            WordKind::Text => Kind::Text,
            WordKind::Packed => Kind::Packed,
            WordKind::Character => Kind::Character,
        };
        Ok(Some(self.node(literal, word, Vec::new())))
    }

    fn refuse(&mut self, word: Word) -> NodeId {
        self.report(word, super::mistakes::refused_word(self.source, word, self.refuses_python))
    }

    fn token(&mut self, token: &'static Token, word: Word) -> Parsed {
        match token.form {
            Form::End | Form::Literal | Form::Sugar(_) => Ok(None),
            Form::EndAll => Ok(self.semicolon(word)),
            Form::Variable => Ok(Some(self.variable(token, word))),
            _ if self.state.is_assigned(token) => Ok(Some(self.variable(token, word))),
            Form::Shorthand(spellings) => self.shorthand(token, word, spellings),
            Form::Block { kind: Block::Else, .. } => {
                self.put_back(&[Word { kind: WordKind::Else(token), ..word }]);
                Ok(None)
            }
            Form::Block { .. } => self.block(token, word),
            _ => match self.sugar_after(token, word) {
                Some(sugared) => self.sugared(sugared),
                None => self.application(token, word).map(Some),
            },
        }
    }

    fn semicolon(&mut self, word: Word) -> Option<NodeId> {
        if self.lambdas.is_empty() && !self.in_sugar {
            self.put_back(&[word]);
            return None;
        }
        Some(self.node(Kind::Global(self.innermost_variable()), word, Vec::new()))
    }

    fn variable(&mut self, token: &Token, word: Word) -> NodeId {
        match token.letter() {
            'Q' => self.tree.reads_q = self.tree.reads_q.or(Some(word.span)),
            'z' => self.tree.reads_z = self.tree.reads_z.or(Some(word.span)),
            _ => {}
        }
        self.node(Kind::Variable(token.letter()), word, Vec::new())
    }

    fn shorthand(&mut self, token: &Token, word: Word, spellings: &[&'static str]) -> Parsed {
        self.put_back(&word.expand(self.state.turn(token, spellings)));
        let turn = self.state.advance(token, spellings);
        let parsed = self.expression();
        // Loops take turns by nesting, definitions by coming one after the other.
        if token.text == "V" {
            self.state.go_back(token, turn);
        }
        parsed
    }

    fn application(&mut self, token: &'static Token, word: Word) -> Result<NodeId, Diagnostic> {
        match token.form {
            Form::Lambda { variables, .. } => self.lambda(token, word, variables),
            Form::Operator { kind, .. } => self.operator(token, word, kind),
            _ => {
                let operands = self.operands(token, Vec::new())?;
                Ok(self.node(Kind::Apply(token), word, operands))
            }
        }
    }

    /// Reads the rest of the operands. At the end of the program, optional ones stay absent.
    fn operands(
        &mut self,
        token: &Token,
        mut operands: Vec<NodeId>,
    ) -> Result<Vec<NodeId>, Diagnostic> {
        while operands.len() < token.arity()
            && !(self.next.is_end() && operands.len() >= token.required())
            && let Some(operand) = self.expression()?
        {
            operands.push(operand);
        }
        Ok(operands)
    }

    fn body_over(&mut self, variables: &str) -> Parsed {
        self.lambdas.extend(variables.chars().next());
        let body = self.expression();
        self.lambdas.pop();
        body
    }

    fn lambda(
        &mut self,
        token: &'static Token,
        word: Word,
        choices: &[&'static str],
    ) -> Result<NodeId, Diagnostic> {
        let variables = self.state.turn(token, choices);
        let turn = self.state.advance(token, choices);
        let body = self.body_over(variables)?;
        self.state.go_back(token, turn);
        let Some(body) = body else { return Ok(self.ended_early(token, word, 0)) };
        let operands = self.operands(token, vec![body])?;
        Ok(self.node(Kind::Lambda(token, variables), word, operands))
    }

    fn operator(
        &mut self,
        token: &'static Token,
        word: Word,
        kind: Operator,
    ) -> Result<NodeId, Diagnostic> {
        let mut operands = Vec::new();
        match kind {
            Operator::Assign | Operator::Exchange => match self.peek() {
                Some(first) => self.name_the_target(word, first),
                None => return Ok(self.ended_early(token, word, 0)),
            },
            Operator::While => {
                for variable in ["H", "Z"] {
                    let Some(body) = self.body_over(variable)? else {
                        return Ok(self.ended_early(token, word, operands.len()));
                    };
                    operands.push(body);
                }
            }
            _ => {}
        }
        let operands = self.operands(token, operands)?;
        match kind {
            Operator::Break | Operator::Return | Operator::Splat => {
                self.put_back(&word.expand(")"))
            }
            Operator::Initialise => self.state.assigned[usize::from(token.text == "K")] = true,
            _ => {}
        }
        Ok(match operands.len() {
            found if found < token.arity() => self.ended_early(token, word, found),
            _ => self.node(Kind::Apply(token), word, operands),
        })
    }

    /// `=+Z1` is short for `=Z+Z1`.
    fn name_the_target(&mut self, assignment: Word, first: Word) {
        if !first.is(",") && !first.token().is_some_and(is_variable) {
            let target = self.next.variable.map_or("Q", |token| token.text);
            self.put_back(&assignment.expand(target));
        }
    }

    fn block(&mut self, token: &'static Token, word: Word) -> Parsed {
        let header = self.operands(token, Vec::new())?;
        if let ("D", Some(&call)) = (token.text, header.first())
            && let Kind::Apply(function) = self.tree[call].kind
            && !self.state.defines(function.text)
        {
            self.state.defined.push(function);
        }
        let mut body = Vec::new();
        while let Some(first) = self.peek()
            && let Some(statement) = self.statement(first)?
        {
            body.push(statement);
        }
        Ok(Some(match header.len() {
            found if found < token.arity() => self.ended_early(token, word, found),
            _ => self.node(Kind::Block(token, body), word, header),
        }))
    }

    fn ended_early(&mut self, token: &Token, word: Word, found: usize) -> NodeId {
        self.report(word, super::mistakes::too_few_operands(self.source, word, token, found))
    }
}
