//! Builds a syntax tree from the objects of a dump.
//!
//! A dump is not trusted: each object becomes one node at most, so the result is a tree. Whether
//! a node makes sense where it stands is left to lowering.

use polylect_core::internal::call_stack;
use polylect_core::{Error, Fault, Result, Source, Span, Str, Value, budget, stack};

use super::raw_node::RawNode;
use super::{Encoder, VERSION};
use crate::objects::Shape;
use crate::syntax::{
    self, Block, Clause, CollectionKind, Comprehension, Constant, Declaration, Head, Header, Kind,
    Name, NodeId, Parameter, ParameterKind, Render, RenderForm, Tree, Whitespace,
};

/// The fields of one object that are still to be read.
struct Fields {
    tag: &'static str,
    rest: std::vec::IntoIter<Value>,
}

impl Fields {
    fn of(raw: &RawNode) -> Fields {
        Fields { tag: raw.class.tag, rest: raw.fields.borrow().clone().into_iter() }
    }

    fn wrong(&self, problem: &str) -> Error {
        Error::new(Fault::Value, format!("a `{}` node {problem}", self.tag))
    }

    fn next(&mut self) -> Result<Value> {
        self.rest.next().ok_or_else(|| self.wrong("has too few fields"))
    }

    fn expect<T>(&mut self, what: &str, read: impl FnOnce(&Value) -> Option<T>) -> Result<T> {
        let value = self.next()?;
        read(&value).ok_or_else(|| self.wrong(&format!("needs {what}, not {}", value.type_name())))
    }

    fn text(&mut self) -> Result<Str> {
        self.expect("a string", |value| value.as_str().cloned())
    }

    fn optional_text(&mut self) -> Result<Option<Str>> {
        self.expect("a string or None", |value| match value.as_str() {
            None if value.is_none() => Some(None),
            text => text.cloned().map(Some),
        })
    }

    fn list(&mut self) -> Result<Vec<Value>> {
        self.expect("a list", |value| value.as_list().map(|list| list.to_vec()))?
    }

    fn whitespace(&mut self) -> Result<Whitespace> {
        self.text()?.parse().map_err(|_| self.wrong("has an unknown whitespace mode"))
    }

    fn finish(mut self) -> Result<()> {
        self.rest.next().map_or(Ok(()), |_| Err(self.wrong("has too many fields")))
    }
}

/// Builds the tree of the template `root`. `allowance` is how many bytes may still be copied.
pub(super) fn read_tree(root: &RawNode, file: &str, allowance: &mut usize) -> Result<Tree> {
    let mut fields = Fields::of(root);
    let version = fields.optional_text()?;
    let (name, namespace, text) =
        (fields.optional_text()?, fields.optional_text()?, fields.text()?);
    spend(allowance, text.len())?;
    let source = Source::new(name.as_deref().unwrap_or(file), text.as_str());
    if version.is_some() {
        let tree = Tree::new(source);
        let mut reader = TreeReader { tree, text, template: NodeId::ROOT, allowance };
        reader.raw_node(root)?;
        return Ok(reader.tree);
    }
    let owned = |text: Option<Str>| text.map(|text| text.to_string());
    let (name, namespace, signature) =
        (owned(name), owned(namespace), owned(fields.optional_text()?));
    let header = Header { name, namespace, signature, whitespace: fields.whitespace()? };
    fields.finish()?;
    root.id.set(Some(NodeId::ROOT));
    crate::objects::parse_in_run(&source, &header)
}

/// Back references let a short dump use one long string in very many places.
fn spend(allowance: &mut usize, bytes: usize) -> Result<()> {
    let excess = || Error::new(Fault::Value, "the dump repeats far more text than it holds");
    *allowance = allowance.checked_sub(bytes).ok_or_else(excess)?;
    budget::reserve(bytes)
}

struct TreeReader<'a> {
    tree: Tree,
    /// The source, in which dumps count code points.
    text: Str,
    template: NodeId,
    allowance: &'a mut usize,
}

impl TreeReader<'_> {
    fn node(&mut self, value: &Value) -> Result<NodeId> {
        let Some(raw) = value.downcast::<RawNode>() else {
            let message = format!("a node is needed where there is {}", value.type_name());
            return Err(Error::new(Fault::Value, message));
        };
        call_stack::check()?;
        stack::grow(|| self.raw_node(raw))
    }

    fn raw_node(&mut self, raw: &RawNode) -> Result<NodeId> {
        let mut fields = Fields::of(raw);
        let id = self.tree.add(Kind::Break, Span::default(), self.template);
        if raw.id.replace(Some(id)).is_some() {
            return Err(fields.wrong("is used in two places"));
        }
        let outer = self.template;
        let declaration = match raw.class.shape {
            Shape::Template => Some(self.declaration(&mut fields, id, raw.is_body.get())?),
            _ => None,
        };
        // The template that the node belongs to follows from where it stands.
        fields.next()?;
        self.tree.node_mut(id).span = self.span(&mut fields)?.unwrap_or_default();
        self.tree.node_mut(id).kind = match declaration {
            Some(declaration) => {
                self.block(&mut fields, |_, _| Ok(Head::Template(Box::new(declaration))))?
            }
            None => self.kind(raw.class.shape, &mut fields)?,
        };
        self.template = outer;
        fields.finish().map(|()| id)
    }

    fn declaration(
        &mut self,
        fields: &mut Fields,
        id: NodeId,
        is_body: bool,
    ) -> Result<Declaration> {
        let version = fields.text()?;
        if *version != *VERSION {
            let message = format!("the template has version {version}; only {VERSION} can be read");
            return Err(Error::new(Fault::Value, message));
        }
        let (name, namespace) = (self.optional_name(fields)?, self.optional_name(fields)?);
        fields.text()?;
        let (whitespace, doc) = (fields.whitespace()?, self.span(fields)?);
        fields.next()?;
        let parent = (id != NodeId::ROOT && !is_body).then_some(self.template);
        let signature = match fields.next()? {
            signature if signature.is_none() => None,
            signature => Some(self.signature(&signature)?),
        };
        self.tree.node_mut(id).template = id;
        if !is_body {
            self.template = id;
        }
        Ok(Declaration { name, namespace, whitespace, doc, parent, signature })
    }

    /// An outermost template has a list with the values of its defaults; a `def` has a node.
    fn signature(&mut self, signature: &Value) -> Result<NodeId> {
        let Some(list) = signature.as_list() else { return self.node(signature) };
        let kind = self.parameters(list.to_vec()?, |reader, default| {
            let constant = reader.constant(default)?;
            Ok(reader.tree.add(constant, Span::default(), reader.template))
        })?;
        Ok(self.tree.add(kind, Span::default(), self.template))
    }

    fn parameters(
        &mut self,
        list: Vec<Value>,
        default: impl Fn(&mut Self, &Value) -> Result<NodeId>,
    ) -> Result<Kind> {
        spend(self.allowance, list.len())?;
        let mut fields = Fields { tag: "signature", rest: list.into_iter() };
        let mut parameters = Vec::new();
        while fields.rest.len() > 0 {
            let (name, code) = (self.name(&mut fields)?, fields.text()?);
            let kind = ParameterKind::from_code(&code);
            let kind = kind.ok_or_else(|| fields.wrong("has an unknown kind of parameter"))?;
            let default =
                code.ends_with('=').then(|| default(self, &fields.next()?)).transpose()?;
            parameters.push(Parameter { name, kind, default });
        }
        match syntax::misplaced_parameter(&self.tree, &parameters) {
            Some((_, message)) => Err(Error::new(Fault::Value, message)),
            None => Ok(Kind::Signature(parameters.into())),
        }
    }

    fn kind(&mut self, shape: Shape, f: &mut Fields) -> Result<Kind> {
        Ok(match shape {
            Shape::Text(kind) => {
                let text = f.text()?;
                spend(self.allowance, text.len())?;
                Kind::Text(kind, self.tree.add_chars(&text))
            }
            Shape::Const => self.constant(&f.next()?)?,
            Shape::Var => Kind::Var(self.name(f)?),
            Shape::Element(kind) => Kind::Element(kind, self.child(f)?),
            Shape::DictItem => Kind::DictItem(self.child(f)?, self.child(f)?),
            Shape::KeywordArgument => Kind::KeywordArgument(self.name(f)?, self.child(f)?),
            Shape::Collection(kind) => Kind::Collection(kind, self.children(f)?.into()),
            Shape::Comprehension(makes) => self.comprehension(makes, f)?,
            Shape::Attribute => Kind::Attribute(self.child(f)?, self.name(f)?),
            Shape::Slice => Kind::Slice(self.optional_child(f)?, self.optional_child(f)?),
            Shape::Unary(op) => Kind::Unary(op, self.child(f)?),
            Shape::Binary(op) => Kind::Binary(op, self.child(f)?, self.child(f)?),
            Shape::If => Kind::If {
                then: self.child(f)?,
                condition: self.child(f)?,
                otherwise: self.child(f)?,
            },
            Shape::Assign(op) => {
                Kind::Assign { op, target: self.target(&f.next()?)?, value: self.child(f)? }
            }
            Shape::Call => Kind::Call(self.child(f)?, self.children(f)?.into()),
            Shape::Render(form) => self.render(form, f)?,
            Shape::Branches => self.block(f, |_, _| Ok(Head::Branches))?,
            Shape::IfBlock => self.block(f, |reader, f| reader.child(f).map(Head::If))?,
            Shape::ElifBlock => self.block(f, |reader, f| reader.child(f).map(Head::Elif))?,
            Shape::ElseBlock => self.block(f, |_, _| Ok(Head::Else))?,
            Shape::For => self.block(f, |reader, f| {
                Ok(Head::For { target: reader.target(&f.next()?)?, container: reader.child(f)? })
            })?,
            Shape::While => self.block(f, |reader, f| reader.child(f).map(Head::While))?,
            Shape::Break => Kind::Break,
            Shape::Continue => Kind::Continue,
            Shape::Signature => self.parameters(f.list()?, Self::node)?,
            Shape::Template | Shape::Abstract => return Err(f.wrong("cannot stand here")),
        })
    }

    fn comprehension(&mut self, makes: Option<CollectionKind>, f: &mut Fields) -> Result<Kind> {
        let key = (makes == Some(CollectionKind::Dict)).then(|| self.child(f)).transpose()?;
        let (item, target) = (self.child(f)?, self.target(&f.next()?)?);
        let clause =
            Clause { target, container: self.child(f)?, condition: self.optional_child(f)? };
        Ok(Kind::Comprehension(Box::new(Comprehension { makes, key, item, clause })))
    }

    fn render(&mut self, form: RenderForm, f: &mut Fields) -> Result<Kind> {
        let (callee, arguments) = (self.child(f)?, self.children(f)?.into());
        let indent = self.optional_child(f)?;
        let stop =
            form.has_body().then(|| self.span(f)).transpose()?.map(Option::unwrap_or_default);
        let content = match form {
            RenderForm::Block => vec![self.child(f)?],
            RenderForm::Blocks => self.children(f)?,
            _ => Vec::new(),
        };
        Ok(Kind::Render(Box::new(Render { form, callee, arguments, indent, stop, content })))
    }

    fn block(
        &mut self,
        fields: &mut Fields,
        head: impl FnOnce(&mut Self, &mut Fields) -> Result<Head>,
    ) -> Result<Kind> {
        let (stop, content) = (self.span(fields)?.unwrap_or_default(), self.children(fields)?);
        Ok(Kind::Block(Box::new(Block { head: head(self, fields)?, stop, content })))
    }

    fn constant(&mut self, value: &Value) -> Result<Kind> {
        let constant = match Constant::of(value) {
            Some(constant) => constant,
            None => Constant::Dump(Encoder::default().dumps(None, value)?.into()),
        };
        spend(self.allowance, constant.size())?;
        Ok(Kind::Const(self.tree.add_constant(constant)))
    }

    fn target(&mut self, value: &Value) -> Result<NodeId> {
        let Some(list) = value.as_list() else { return self.node(value) };
        spend(self.allowance, 1 + list.len())?;
        let targets = stack::descend(|| list.iter().map(|inner| self.target(&inner)).collect())?;
        Ok(self.tree.add(Kind::Targets(targets), Span::default(), self.template))
    }

    fn child(&mut self, fields: &mut Fields) -> Result<NodeId> {
        self.node(&fields.next()?)
    }

    fn optional_child(&mut self, fields: &mut Fields) -> Result<Option<NodeId>> {
        Some(fields.next()?)
            .filter(|child| !child.is_none())
            .map(|child| self.node(&child))
            .transpose()
    }

    fn children(&mut self, fields: &mut Fields) -> Result<Vec<NodeId>> {
        fields.list()?.iter().map(|child| self.node(child)).collect()
    }

    fn name(&mut self, fields: &mut Fields) -> Result<Name> {
        self.intern(&fields.text()?)
    }

    fn optional_name(&mut self, fields: &mut Fields) -> Result<Option<Name>> {
        fields.optional_text()?.map(|name| self.intern(&name)).transpose()
    }

    fn intern(&mut self, name: &str) -> Result<Name> {
        spend(self.allowance, name.len())?;
        Ok(self.tree.intern(name))
    }

    /// Two offsets, of which -1 is the start or the end of the source. Two of those are no span.
    fn span(&self, fields: &mut Fields) -> Result<Option<Span>> {
        let mut offset = || {
            let index = usize::try_from(fields.expect("an offset", Value::as_int)?).ok();
            Ok::<_, Error>(
                index.map(|index| self.text.byte_offset(index.min(self.text.char_count()))),
            )
        };
        let (start, stop) = (offset()?, offset()?);
        Ok(start.or(stop).map(|_| Span::new(start.unwrap_or(0), stop.unwrap_or(self.text.len()))))
    }
}
