//! The fields of each node, by the names that templates see and in the order of dumps.

use polylect_core::Span;

use super::{
    Chars, ConstantId, ElementKind, Head, Kind, Name, NodeId, Parameter, ParameterKind, Render,
    RenderForm,
};

#[derive(Clone, Copy)]
pub(crate) enum Field<'t> {
    Node(Option<NodeId>),
    Nodes(&'t [NodeId]),
    Name(Name),
    Text(Chars),
    Constant(ConstantId),
    Span(Span),
    Parameters(&'t [Parameter]),
}

type Fields<'t> = Vec<(&'static str, Field<'t>)>;

fn node(name: &'static str, id: NodeId) -> (&'static str, Field<'static>) {
    (name, Field::Node(Some(id)))
}

impl Kind {
    /// What a node has besides its template and position. A template's declaration is left out.
    pub(crate) fn fields(&self) -> Fields<'_> {
        use ElementKind::*;
        match *self {
            Kind::Text(_, chars) => vec![("text", Field::Text(chars))],
            Kind::Const(constant) => vec![("value", Field::Constant(constant))],
            Kind::Var(name) => vec![("name", Field::Name(name))],
            Kind::Element(Item | SpreadItems | Argument, value) => vec![node("value", value)],
            Kind::Element(_, item) => vec![node("item", item)],
            Kind::DictItem(key, value) => vec![node("key", key), node("value", value)],
            Kind::KeywordArgument(name, value) => {
                vec![("name", Field::Name(name)), node("value", value)]
            }
            Kind::Collection(_, ref items) | Kind::Targets(ref items) => {
                vec![("items", Field::Nodes(items))]
            }
            Kind::Comprehension(ref comprehension) => {
                let (item, clause) = (comprehension.item, comprehension.clause);
                let mut fields = match comprehension.key {
                    Some(key) => vec![node("key", key), node("value", item)],
                    None => vec![node("item", item)],
                };
                fields
                    .extend([node("varname", clause.target), node("container", clause.container)]);
                fields.push(("condition", Field::Node(clause.condition)));
                fields
            }
            Kind::Attribute(obj, name) => vec![node("obj", obj), ("attrname", Field::Name(name))],
            Kind::Slice(start, stop) => {
                vec![("index1", Field::Node(start)), ("index2", Field::Node(stop))]
            }
            Kind::Unary(_, operand) => vec![node("obj", operand)],
            Kind::Binary(_, left, right) => vec![node("obj1", left), node("obj2", right)],
            Kind::If { then, condition, otherwise } => {
                vec![node("objif", then), node("objcond", condition), node("objelse", otherwise)]
            }
            Kind::Assign { target, value, .. } => {
                vec![node("lvalue", target), node("value", value)]
            }
            Kind::Call(callee, ref args) => vec![node("obj", callee), ("args", Field::Nodes(args))],
            Kind::Render(ref render) => render.fields(),
            Kind::Block(ref block) => {
                let content = ("content", Field::Nodes(&block.content));
                let mut fields = vec![("stoppos", Field::Span(block.stop)), content];
                fields.extend(block.head.fields());
                fields
            }
            Kind::Break | Kind::Continue => Vec::new(),
            Kind::Signature(ref parameters) => vec![("params", Field::Parameters(parameters))],
        }
    }
}

impl Head {
    fn fields(&self) -> Fields<'static> {
        match *self {
            Head::If(condition) | Head::Elif(condition) | Head::While(condition) => {
                vec![node("condition", condition)]
            }
            Head::For { target, container } => {
                vec![node("varname", target), node("container", container)]
            }
            Head::Branches | Head::Else | Head::Template(_) => Vec::new(),
        }
    }
}

impl Render {
    fn fields(&self) -> Fields<'_> {
        let mut fields = vec![
            node("obj", self.callee),
            ("args", Field::Nodes(&self.arguments)),
            ("indent", Field::Node(self.indent)),
        ];
        let content = match self.form {
            RenderForm::Block => Field::Node(self.content.first().copied()),
            _ => Field::Nodes(&self.content),
        };
        if let Some(stop) = self.stop {
            fields.extend([("stoppos", Field::Span(stop)), ("content", content)]);
        }
        fields
    }
}

/// Each kind's code without a default, and with one.
const PARAMETER_CODES: [(ParameterKind, &str, &str); 5] = [
    (ParameterKind::Positional, "p", "p="),
    (ParameterKind::Either, "pk", "pk="),
    (ParameterKind::Rest, "*", "*"),
    (ParameterKind::Keyword, "k", "k="),
    (ParameterKind::KeywordRest, "**", "**"),
];

impl Parameter {
    /// The parameter's kind as dumps spell it. It ends in `=` if a default follows.
    pub(crate) fn code(&self) -> &'static str {
        let (_, plain, with_default) = PARAMETER_CODES[self.kind as usize];
        if self.default.is_some() { with_default } else { plain }
    }
}

impl ParameterKind {
    pub(crate) fn from_code(code: &str) -> Option<ParameterKind> {
        let entry =
            PARAMETER_CODES.iter().find(|(_, plain, other)| code == *plain || code == *other);
        entry.map(|&(kind, ..)| kind)
    }
}
