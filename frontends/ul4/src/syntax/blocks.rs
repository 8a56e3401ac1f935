//! Nests tags and text into blocks. The open blocks are a stack, so nothing here recurses.

use polylect_core::internal::parse::{MAX_ERRORS, MAX_NESTING, TOO_DEEP};
use polylect_core::{Diagnostic, Span};

use super::build::Builder;
use super::code::{CodeParser, Lexed};
use super::scan::{Tag, TagName};
use super::{
    Block, Chars, Declaration, Head, Kind, NodeId, Render, RenderForm, TextKind, Tree, UnaryOp,
    Whitespace, block_error,
};

/// A block whose `end` has not come yet.
#[derive(Clone, Copy)]
struct Open {
    tag: Tag,
    node: NodeId,
    /// Where content goes: the last branch of an `if`, the template of a `renderblock`.
    body: NodeId,
}

pub(super) struct Nester<'t> {
    code: CodeParser<'t>,
    whitespace: Whitespace,
    open: Vec<Open>,
    /// After a misplaced block tag, blocks left open are likely the same mistake.
    confused: bool,
}

impl<'t> Nester<'t> {
    /// `builder` holds the outermost template, still empty.
    pub(super) fn new(builder: Builder, whitespace: Whitespace) -> Nester<'t> {
        Nester { code: CodeParser::new(builder), whitespace, open: Vec::new(), confused: false }
    }

    pub(super) fn finish(mut self) -> Builder {
        if let (Some(&Open { tag, .. }), false) = (self.open.last(), self.confused) {
            let error = unclosed(self.tree(), &tag);
            self.code.builder().errors.push(error);
        }
        self.code.finish()
    }

    /// Whether going on could only bring more noise.
    pub(super) fn is_hopeless(&mut self) -> bool {
        let hopeless =
            self.open.len() > MAX_NESTING || self.code.builder().errors.len() >= MAX_ERRORS;
        self.confused |= hopeless;
        hopeless
    }

    pub(super) fn text(&mut self, kind: TextKind, chars: Chars, span: Span) {
        self.append_new(Kind::Text(kind, chars), span);
    }

    pub(super) fn tag(&mut self, code: Lexed<'t>) {
        let tag = code.tag;
        self.code.builder().tag = tag.span;
        match tag.name {
            TagName::Print => self.unary(UnaryOp::Print, code),
            TagName::PrintX => self.unary(UnaryOp::PrintX, code),
            TagName::Return => self.unary(UnaryOp::Return, code),
            TagName::Code => {
                let statement = self.code.statement(code);
                self.body().push(statement);
            }
            TagName::If => self.open_if(code),
            TagName::Elif | TagName::Else => self.branch(code),
            TagName::For => {
                let (target, container) = self.code.iteration(code);
                self.open_block(Head::For { target, container }, tag);
            }
            TagName::While => {
                let condition = self.code.expression(code);
                self.open_block(Head::While(condition), tag);
            }
            TagName::Break => self.jump(Kind::Break, &tag),
            TagName::Continue => self.jump(Kind::Continue, &tag),
            TagName::Def => self.open_def(code),
            TagName::Render(form) => self.render(form, code),
            TagName::End => self.end(&tag),
            TagName::Ul4 => self.declare(code),
            TagName::Doc => {
                let template = self.code.builder().template;
                if let Some(declaration) = self.tree().declaration_mut(template) {
                    declaration.doc.get_or_insert(tag.code);
                }
            }
            TagName::Whitespace | TagName::Note | TagName::Ignore => {}
        }
    }

    fn tree(&mut self) -> &mut Tree {
        &mut self.code.builder().tree
    }

    fn content_of(&mut self, node: NodeId) -> &mut Vec<NodeId> {
        match &mut self.tree().node_mut(node).kind {
            Kind::Block(block) => &mut block.content,
            Kind::Render(render) => &mut render.content,
            _ => unreachable!("only blocks are opened"),
        }
    }

    fn body(&mut self) -> &mut Vec<NodeId> {
        self.content_of(self.open.last().map_or(NodeId::ROOT, |open| open.body))
    }

    fn append_new(&mut self, kind: Kind, span: Span) -> NodeId {
        let node = self.code.builder().add(kind, span);
        self.body().push(node);
        node
    }

    fn misplaced(&mut self, tag: &Tag, error: Diagnostic) {
        let place = self.tree().source.at(tag.span);
        self.code.builder().errors.push(error.primary(place, ""));
        self.confused = true;
    }

    fn unary(&mut self, op: UnaryOp, code: Lexed<'t>) {
        let span = code.tag.span;
        let operand = self.code.expression(code);
        self.append_new(Kind::Unary(op, operand), span);
    }

    fn push(&mut self, open: Open) {
        self.open.push(open);
        if self.open.len() > MAX_NESTING {
            self.misplaced(&open.tag, block_error(TOO_DEEP));
        }
    }

    fn open_block(&mut self, head: Head, tag: Tag) -> NodeId {
        let node = self.append_new(block(head), tag.span);
        self.push(Open { tag, node, body: node });
        node
    }

    fn open_if(&mut self, code: Lexed<'t>) {
        let tag = code.tag;
        let condition = self.code.expression(code);
        self.open_block(Head::Branches, tag);
        self.add_branch(Head::If(condition), tag.span);
    }

    fn add_branch(&mut self, head: Head, span: Span) {
        let branch = self.code.builder().add(block(head), span);
        if let Some(open) = self.open.last_mut() {
            open.body = branch;
            let node = open.node;
            self.content_of(node).push(branch);
        }
    }

    fn branch(&mut self, code: Lexed<'t>) {
        let tag = code.tag;
        let name = tag.name.spelling();
        let Some(&open) = self.open.last().filter(|open| open.tag.name == TagName::If) else {
            let error = block_error(format!("this `<?{name}?>` belongs to no `<?if?>`"));
            let error = self.with_innermost(error);
            return self.misplaced(&tag, error);
        };
        let tree = self.tree();
        if let Some(Head::Else) = tree.head(open.body) {
            let error = block_error(format!("`<?{name}?>` cannot follow `<?else?>`"))
                .secondary(tree.source.at(tree.span(open.body)), "the last branch starts here");
            return self.misplaced(&tag, error);
        }
        self.set_stop(open.body, start_of(tag.span));
        let head = match tag.name {
            TagName::Elif => Head::Elif(self.code.expression(code)),
            _ => Head::Else,
        };
        self.add_branch(head, tag.span);
    }

    fn with_innermost(&mut self, error: Diagnostic) -> Diagnostic {
        let Some(&Open { tag, .. }) = self.open.last() else { return error };
        let label = format!("this `<?{}?>` is still open", tag.name.spelling());
        error.secondary(self.tree().source.at(tag.span), label)
    }

    fn jump(&mut self, kind: Kind, tag: &Tag) {
        let name = tag.name.spelling();
        let mut blocks = self.open.iter().rev().map(|open| open.tag.name);
        let is_loop = |name| matches!(name, TagName::For | TagName::While);
        let is_template = |name| matches!(name, TagName::Def | TagName::Render(RenderForm::Block));
        let error = match blocks.find(|&name| is_loop(name) || is_template(name)) {
            Some(block) if is_loop(block) => {
                self.append_new(kind, tag.span);
                return;
            }
            Some(block) => format!("`<?{name}?>` is in no loop of its `<?{}?>`", block.spelling()),
            None => format!("`<?{name}?>` is in no loop"),
        };
        self.misplaced(tag, block_error(error));
    }

    fn declare(&mut self, code: Lexed<'t>) {
        let definition = self.code.definition(code);
        if let Some(declaration) = self.tree().declaration_mut(NodeId::ROOT) {
            declaration.name = definition.name;
            declaration.signature = definition.signature;
        }
    }

    fn open_def(&mut self, code: Lexed<'t>) {
        let tag = code.tag;
        let definition = self.code.definition(code);
        let declaration = Declaration {
            name: definition.name,
            signature: definition.signature,
            whitespace: self.whitespace,
            parent: Some(self.code.builder().template),
            ..Declaration::default()
        };
        self.code.builder().template = self.tree().next_id();
        self.open_block(Head::Template(Box::new(declaration)), tag);
    }

    fn render(&mut self, form: RenderForm, code: Lexed<'t>) {
        let tag = code.tag;
        let (callee, arguments) = self.render_call(code);
        let last = self.body().last().copied();
        let is_indent = |tree: &Tree, id| matches!(tree.kind(id), Kind::Text(TextKind::Indent, _));
        let indent = last.filter(|&id| is_indent(self.tree(), id)).and_then(|_| self.body().pop());
        let template = (form == RenderForm::Block).then(|| self.content_template(tag.span));
        let content = template.into_iter().collect();
        let render = Render { form, callee, arguments, indent, stop: None, content };
        let node = self.append_new(Kind::Render(Box::new(render)), tag.span);
        if form.has_body() {
            self.push(Open { tag, node, body: template.unwrap_or(node) });
        }
    }

    fn render_call(&mut self, code: Lexed<'t>) -> (NodeId, Box<[NodeId]>) {
        let name = code.tag.name;
        let call = self.code.expression(code);
        if self.code.is_salvaged() {
            return (call, Box::default());
        }
        let builder = self.code.builder();
        if let Kind::Call(callee, arguments) = &mut builder.tree.node_mut(call).kind {
            return (*callee, std::mem::take(arguments));
        }
        let message = format!("`<?{}?>` needs a call", name.spelling());
        builder.refuse(builder.tree.span(call), &message, "add `()`, with the arguments if any");
        (call, Box::default())
    }

    fn content_template(&mut self, tag: Span) -> NodeId {
        let whitespace = self.whitespace;
        let tree = self.tree();
        let name = Some(tree.intern("content"));
        let head = Head::Template(Box::new(Declaration { name, whitespace, ..Default::default() }));
        tree.add(block(head), Span::new(tag.end(), tag.end()), tree.next_id())
    }

    fn end(&mut self, tag: &Tag) {
        let source = self.tree().source.clone();
        let word = source.slice(tag.code);
        let Some(&open) = self.open.last() else {
            let error = block_error(format!("`{}` closes no block", source.slice(tag.span)));
            return self.misplaced(tag, error);
        };
        let name = open.tag.name.spelling();
        if !word.is_empty() && word != name {
            let error = block_error(format!("`<?end {word}?>` does not close `<?{name}?>`"));
            let error =
                self.with_innermost(error.help(format!("close that with `<?end {name}?>`")));
            self.misplaced(tag, error);
        }
        self.open.pop();
        self.set_stop(open.body, start_of(tag.span));
        self.set_stop(open.node, tag.span);
        if let Some(parent) = self.tree().declaration(open.node).and_then(|def| def.parent) {
            self.code.builder().template = parent;
        }
    }

    fn set_stop(&mut self, node: NodeId, stop: Span) {
        match &mut self.tree().node_mut(node).kind {
            Kind::Block(block) => block.stop = stop,
            Kind::Render(render) => render.stop = Some(stop),
            _ => {}
        }
    }
}

fn block(head: Head) -> Kind {
    Kind::Block(Box::new(Block { head, stop: Span::default(), content: Vec::new() }))
}

fn start_of(span: Span) -> Span {
    Span::new(span.start(), span.start())
}

fn unclosed(tree: &Tree, tag: &Tag) -> Diagnostic {
    let name = tag.name.spelling();
    let error = block_error(format!("this `<?{name}?>` block is never closed"))
        .primary(tree.source.at(tag.span), "opened here")
        .help(format!("close it with `<?end {name}?>`"))
        .unfinished(true);
    let rest = &tree.source.text()[tag.span.end()..];
    let lookalikes = [format!("<?end{name}"), format!("<? end{name}"), format!("<?/{name}")];
    let found = lookalikes.iter().find_map(|text| Some((rest.find(text)?, text.len())));
    let Some((offset, length)) = found else { return error };
    let start = tag.span.end() + offset;
    error.secondary(tree.source.at(start..start + length), "this is no tag, so it is plain text")
}
