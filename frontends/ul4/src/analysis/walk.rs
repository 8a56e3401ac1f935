//! Reads a tree in the order in which it runs, and notes each name.

use polylect_core::analysis::{self, Definition, DefinitionId};
use polylect_core::{Span, stack};

use super::{Known, Resolver, Wanted, declarations};
use crate::syntax::{
    BinaryOp, CollectionKind, Comprehension, Constant, Head, Kind, Name, NodeId, RenderForm,
};

impl<'t> Resolver<'t> {
    pub(super) fn templates(&mut self) {
        self.scoped(None, |resolver| {
            resolver.defaults(NodeId::ROOT);
            resolver.body(NodeId::ROOT);
        });
        while let Some((template, around)) = self.waiting.pop() {
            self.scoped(Some(around), |resolver| resolver.body(template));
        }
    }

    /// They are computed in the scope around the template.
    fn defaults(&mut self, template: NodeId) {
        let parameters = self.tree.parameters(template).unwrap_or_default();
        self.all(parameters.iter().filter_map(|parameter| parameter.default));
    }

    fn body(&mut self, template: NodeId) {
        let tree = self.tree;
        for (definition, default) in declarations::parameters(tree, template) {
            let name = definition.place.as_ref().map_or("", |place| tree.source.slice(place.span));
            let known = match default.map(|default| tree.kind(default)) {
                Some(&Kind::Const(constant)) => of_constant(tree.constant(constant)),
                _ => Known::Nothing,
            };
            self.bind(name, definition, known);
        }
        self.all(tree.content(template).iter().copied());
    }

    fn all(&mut self, nodes: impl IntoIterator<Item = NodeId>) {
        nodes.into_iter().for_each(|node| _ = self.value(node));
    }

    fn value(&mut self, id: NodeId) -> Known {
        stack::grow(|| self.node(id))
    }

    fn node(&mut self, id: NodeId) -> Known {
        let tree = self.tree;
        match *tree.kind(id) {
            Kind::Const(constant) => return of_constant(tree.constant(constant)),
            Kind::Var(name) => return self.variable(id, name, &Known::Nothing).0,
            Kind::Attribute(owner, name) => return self.attribute(id, owner, name),
            Kind::Call(callee, ref arguments) => return self.call(callee, arguments).result(),
            Kind::Collection(kind, ref items) => return self.collection(kind, items),
            Kind::Comprehension(ref inner) => return self.comprehension(inner),
            Kind::Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                let is_joined =
                    op == BinaryOp::Add && matches!(right.type_name(), Some("str" | "list"));
                return if is_joined {
                    right
                } else if op == BinaryOp::Item {
                    left.item()
                } else {
                    Known::Nothing
                };
            }
            Kind::Element(_, only) | Kind::Unary(_, only) | Kind::KeywordArgument(_, only) => {
                self.all([only])
            }
            Kind::DictItem(key, value) => self.all([key, value]),
            Kind::Targets(ref all) => self.all(all.iter().copied()),
            Kind::Slice(start, stop) => self.all(start.into_iter().chain(stop)),
            Kind::If { then, condition, otherwise } => self.all([condition, then, otherwise]),
            Kind::Assign { op: Some(_), target, value } => self.all([value, target]),
            Kind::Assign { op: None, target, value } => {
                // What is kept of a broken tag is a list that stands for the whole tag.
                let known = Some(self.value(value)).filter(|_| tree.span(value) != tree.span(id));
                self.assign(target, known.unwrap_or_default(), true);
            }
            Kind::Render(ref render) => {
                let callee = self.call(render.callee, &render.arguments);
                match render.form {
                    RenderForm::Blocks => self.blocks(&callee, &render.content),
                    _ => {
                        self.waiting.extend(render.content.iter().map(|&body| (body, self.current)))
                    }
                }
            }
            Kind::Block(ref block) => self.block(id, &block.head, &block.content),
            Kind::Text(..) | Kind::Break | Kind::Continue | Kind::Signature(_) => {}
        }
        Known::Nothing
    }

    fn block(&mut self, id: NodeId, head: &Head, content: &[NodeId]) {
        match *head {
            Head::Branches | Head::Else => {}
            Head::If(test) | Head::Elif(test) | Head::While(test) => self.all([test]),
            Head::For { target, container } => {
                let item = self.value(container).item();
                self.assign(target, item, false);
            }
            Head::Template(_) => return self.def(id),
        }
        self.all(content.iter().copied());
    }

    fn def(&mut self, id: NodeId) {
        let tree = self.tree;
        self.defaults(id);
        self.waiting.push((id, self.current));
        let Some(span) = declarations::def_name(tree, id) else { return };
        let name = tree.source.slice(span);
        let mut definition = declarations::template(tree, id, name, tree.source.at(span));
        // The end of a block that is never closed is the start of the file.
        let stop = tree.stop(id).filter(|stop| stop.end() > 0);
        definition.extent = Some(stop.map_or(tree.span(id), |stop| tree.span(id).to(stop)));
        self.bind(name, definition, Known::Def(id));
    }

    /// The body of a `renderblocks` passes all that it assigns, so those names are the callee's.
    fn blocks(&mut self, callee: &Known, content: &[NodeId]) {
        let parameters = self.parameters_of(callee);
        self.scoped(Some(self.current), |resolver| {
            let tree = resolver.tree;
            let assigned = content.iter().filter_map(|&id| match *tree.kind(id) {
                Kind::Assign { target, .. } if let Kind::Var(name) = *tree.kind(target) => {
                    Some(tree.spelling(name))
                }
                _ => tree.template_name(id),
            });
            for name in assigned {
                if let Some(parameter) = parameters.iter().find(|parameter| parameter.name == name)
                {
                    resolver.bind(name, parameter.clone(), Known::Nothing);
                }
            }
            resolver.all(content.iter().copied());
        });
    }

    fn assign(&mut self, target: NodeId, known: Known, is_listed: bool) {
        let tree = self.tree;
        match *tree.kind(target) {
            Kind::Var(name) => {
                let (name, span) = self.word(target, name);
                let mut definition =
                    Definition::declared(analysis::Kind::Variable, tree.source.at(span));
                definition.extent = definition.extent.filter(|_| is_listed && self.current == 0);
                definition.signature.extend(known.type_name().map(|ty| format!(": {ty}")));
                self.bind(name, definition, known);
            }
            Kind::Targets(ref all) => {
                all.iter()
                    .for_each(|&part| stack::grow(|| self.assign(part, Known::Nothing, is_listed)));
            }
            _ => self.all([target]),
        }
    }

    /// The span of a node takes in the parentheses around it.
    fn word(&self, id: NodeId, name: Name) -> (&'t str, Span) {
        let (text, span) = (self.tree.spelling(name), self.tree.span(id));
        let start = self.tree.source.slice(span).rfind(text).map(|at| span.start() + at);
        (text, start.map_or(span, |start| Span::new(start, start + text.len())))
    }

    /// `callee` is what is called, if the variable is all of an argument.
    fn variable(
        &mut self,
        id: NodeId,
        name: Name,
        callee: &Known,
    ) -> (Known, Option<DefinitionId>) {
        let (name, span) = self.word(id, name);
        if self.analysis.is_at_cursor(&self.tree.source, span) {
            self.wanted = Some(Wanted::Name(self.current, callee.clone()));
            return (Known::Nothing, None);
        }
        let meaning = self.read(name, span);
        (meaning.known, Some(meaning.definition))
    }

    fn attribute(&mut self, id: NodeId, owner: NodeId, name: Name) -> Known {
        let (known, variable) = match *self.tree.kind(owner) {
            Kind::Var(variable) => self.variable(owner, variable, &Known::Nothing),
            _ => (self.value(owner), None),
        };
        let (name, span) = self.word(id, name);
        if self.analysis.is_at_cursor(&self.tree.source, span) {
            self.wanted = Some(Wanted::Member(known, variable));
            return Known::Nothing;
        }
        variable.inspect(|&variable| self.attributes.entry(variable).or_default().push(name));
        let found = self.members(&known, &|member| member == name).into_iter().next();
        let Some((definition, known)) = found else { return Known::Nothing };
        self.refer_anew(span, definition);
        known
    }

    fn refer_anew(&mut self, span: Span, definition: Definition) {
        let id = self.analysis.define(definition);
        self.analysis.refer(self.tree.source.at(span), id);
    }

    /// Gives what is known of the callee.
    fn call(&mut self, callee: NodeId, arguments: &[NodeId]) -> Known {
        let (tree, callee) = (self.tree, self.value(callee));
        let mut parameters = None;
        for &argument in arguments {
            match *tree.kind(argument) {
                Kind::KeywordArgument(name, value) => {
                    let (name, start) = (tree.spelling(name), tree.span(argument).start());
                    let known = parameters.get_or_insert_with(|| self.parameters_of(&callee));
                    if let Some(parameter) = known.iter().find(|known| known.name == name) {
                        self.refer_anew(Span::new(start, start + name.len()), parameter.clone());
                    }
                    self.all([value]);
                }
                Kind::Element(_, value) if let Kind::Var(name) = *tree.kind(value) => {
                    self.variable(value, name, &callee);
                }
                _ => self.all([argument]),
            }
        }
        callee
    }

    fn collection(&mut self, kind: CollectionKind, items: &[NodeId]) -> Known {
        let tree = self.tree;
        self.all(items.iter().copied());
        let key = |&item: &NodeId| match *tree.kind(item) {
            Kind::DictItem(key, _)
                if let Kind::Const(key) = *tree.kind(key)
                    && let Constant::Str(key) = tree.constant(key) =>
            {
                Some(key.to_string())
            }
            _ => None,
        };
        match kind {
            // Each use of the variable copies them.
            CollectionKind::Dict => Known::Dict(items.iter().filter_map(key).take(100).collect()),
            other => of_collection(other),
        }
    }

    fn comprehension(&mut self, inner: &Comprehension) -> Known {
        let item = self.value(inner.clause.container).item();
        let outer = self.current;
        self.scoped(Some(outer), |resolver| {
            resolver.assign(inner.clause.target, item, false);
            resolver
                .all([inner.clause.condition, inner.key, Some(inner.item)].into_iter().flatten());
        });
        inner.makes.map(of_collection).unwrap_or_default()
    }
}

fn of_collection(kind: CollectionKind) -> Known {
    Known::Builtin(match kind {
        CollectionKind::List => "list",
        CollectionKind::Set => "set",
        CollectionKind::Dict => "dict",
    })
}

fn of_constant(constant: &Constant) -> Known {
    Known::Builtin(match constant {
        Constant::Bool(_) => "bool",
        Constant::Int(_) | Constant::BigInt(_) => "int",
        Constant::Float(_) => "float",
        Constant::Str(_) => "str",
        Constant::Date(_) => "date",
        Constant::DateTime(_) => "datetime",
        Constant::TimeDelta(_) => "timedelta",
        Constant::Color(_) => "color",
        Constant::None | Constant::Dump(_) => return Known::Nothing,
    })
}
