//! The classes of syntax tree nodes: their names in the `ul4` module and in dumps.

use crate::library::Type;
use crate::syntax::{
    BinaryOp as B, CollectionKind as C, ElementKind as E, Head, Kind, RenderForm as R,
    TextKind as T, UnaryOp as U,
};

/// A kind of node, without its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A class that only has subclasses.
    Abstract,
    Text(T),
    Const,
    Var,
    Element(E),
    DictItem,
    KeywordArgument,
    Collection(C),
    Comprehension(Option<C>),
    Attribute,
    Slice,
    Unary(U),
    Binary(B),
    If,
    Assign(Option<B>),
    Call,
    Render(R),
    Branches,
    IfBlock,
    ElifBlock,
    ElseBlock,
    For,
    While,
    Template,
    Break,
    Continue,
    Signature,
}

impl Shape {
    fn of(kind: &Kind) -> Shape {
        match kind {
            Kind::Text(kind, _) => Shape::Text(*kind),
            Kind::Const(_) => Shape::Const,
            Kind::Var(_) => Shape::Var,
            Kind::Element(kind, _) => Shape::Element(*kind),
            Kind::DictItem(..) => Shape::DictItem,
            Kind::KeywordArgument(..) => Shape::KeywordArgument,
            Kind::Collection(kind, _) => Shape::Collection(*kind),
            Kind::Comprehension(comprehension) => Shape::Comprehension(comprehension.makes),
            Kind::Targets(_) => Shape::Abstract,
            Kind::Attribute(..) => Shape::Attribute,
            Kind::Slice(..) => Shape::Slice,
            Kind::Unary(op, _) => Shape::Unary(*op),
            Kind::Binary(op, ..) => Shape::Binary(*op),
            Kind::If { .. } => Shape::If,
            Kind::Assign { op, .. } => Shape::Assign(*op),
            Kind::Call(..) => Shape::Call,
            Kind::Render(render) => Shape::Render(render.form),
            Kind::Block(block) => match block.head {
                Head::Branches => Shape::Branches,
                Head::If(_) => Shape::IfBlock,
                Head::Elif(_) => Shape::ElifBlock,
                Head::Else => Shape::ElseBlock,
                Head::For { .. } => Shape::For,
                Head::While(_) => Shape::While,
                Head::Template(_) => Shape::Template,
            },
            Kind::Break => Shape::Break,
            Kind::Continue => Shape::Continue,
            Kind::Signature(_) => Shape::Signature,
        }
    }
}

pub(crate) struct Class {
    pub(crate) ty: Type,
    pub(super) base: &'static str,
    /// A node's `type` attribute, and the end of its name in dumps.
    pub(crate) tag: &'static str,
    pub(crate) shape: Shape,
}

impl Class {
    pub(crate) fn of(kind: &Kind) -> &'static Class {
        let shape = Shape::of(kind);
        CLASSES.iter().find(|class| class.shape == shape).unwrap_or(&CLASSES[0])
    }

    pub(crate) fn named(name: &str) -> Option<&'static Class> {
        CLASSES.iter().find(|class| class.ty.name == name)
    }

    pub(crate) fn tagged(tag: &str) -> Option<&'static Class> {
        CLASSES.iter().find(|class| class.tag == tag && class.shape != Shape::Abstract)
    }

    /// The class itself, then its bases.
    pub(crate) fn lineage(&'static self) -> impl Iterator<Item = &'static Class> {
        std::iter::successors(Some(self), |class| Class::named(class.base))
    }
}

const fn class(
    name: &'static str,
    base: &'static str,
    tag: &'static str,
    shape: Shape,
    doc: &'static str,
) -> Class {
    Class { ty: Type::new(Some("ul4"), name, doc), base, tag, shape }
}

const CODE: &str = "CodeAST";
const BLOCK: &str = "BlockAST";
const UNARY: &str = "UnaryAST";
const RENDER: &str = "RenderAST";

const fn binary(name: &'static str, tag: &'static str, op: B, doc: &'static str) -> Class {
    class(name, "BinaryAST", tag, Shape::Binary(op), doc)
}

const fn change(name: &'static str, tag: &'static str, op: B, doc: &'static str) -> Class {
    class(name, "ChangeVarAST", tag, Shape::Assign(Some(op)), doc)
}

#[rustfmt::skip]
pub(crate) static CLASSES: [Class; 91] = {
    use Shape::*;
    [
    class("AST", "", "", Abstract, "Any node of a syntax tree"),
    class(CODE, "AST", "", Abstract, "Any node but literal text"),
    class(BLOCK, CODE, "", Abstract, "A node with content"),
    class(UNARY, CODE, "", Abstract, "A node with one operand"),
    class("BinaryAST", CODE, "", Abstract, "A node with two operands"),
    class("ChangeVarAST", CODE, "", Abstract, "An assignment of any kind"),
    class("TextAST", "AST", "text", Text(T::Plain), "Literal text"),
    class("IndentAST", "TextAST", "indent", Text(T::Indent), "The indentation of a line"),
    class("LineEndAST", "TextAST", "lineend", Text(T::LineEnd), "The end of a line"),
    class("VarAST", CODE, "var", Var, "A variable"),
    class("ConstAST", CODE, "const", Const, "A constant"),
    class("AttrAST", CODE, "attr", Attribute, "x.name"),
    class("PrintAST", UNARY, "print", Unary(U::Print), "<?print x?>"),
    class("PrintXAST", UNARY, "printx", Unary(U::PrintX), "<?printx x?>"),
    class("ReturnAST", UNARY, "return", Unary(U::Return), "<?return x?>"),
    class("NotAST", UNARY, "not", Unary(U::Not), "not x"),
    class("NegAST", UNARY, "neg", Unary(U::Neg), "-x"),
    class("BitNotAST", UNARY, "bitnot", Unary(U::BitNot), "~x"),
    class("CallAST", CODE, "call", Call, "f(x)"),
    class("PositionalArgumentAST", CODE, "posarg", Element(E::Argument), "The x of f(x)"),
    class("KeywordArgumentAST", CODE, "keywordarg", KeywordArgument, "The name=x of f(name=x)"),
    class("UnpackListArgumentAST", CODE, "unpacklistarg", Element(E::SpreadArguments), "The *x of f(*x)"),
    class("UnpackDictArgumentAST", CODE, "unpackdictarg", Element(E::SpreadKeywords), "The **x of f(**x)"),
    class("SeqItemAST", CODE, "seqitem", Element(E::Item), "The x of [x] or {x}"),
    class("UnpackSeqItemAST", CODE, "unpackseqitem", Element(E::SpreadItems), "The *x of [*x] or {*x}"),
    class("DictItemAST", CODE, "dictitem", DictItem, "The k: v of {k: v}"),
    class("UnpackDictItemAST", CODE, "unpackdictitem", Element(E::SpreadPairs), "The **x of {**x}"),
    class("ListAST", CODE, "list", Collection(C::List), "[x, y]"),
    class("SetAST", CODE, "set", Collection(C::Set), "{x, y}"),
    class("DictAST", CODE, "dict", Collection(C::Dict), "{k: v}"),
    class("ListComprehensionAST", CODE, "listcomp", Comprehension(Some(C::List)), "[x for x in xs]"),
    class("SetComprehensionAST", CODE, "setcomp", Comprehension(Some(C::Set)), "{x for x in xs}"),
    class("DictComprehensionAST", CODE, "dictcomp", Comprehension(Some(C::Dict)), "{k: v for k in ks}"),
    class("GeneratorExpressionAST", CODE, "genexpr", Comprehension(None), "(x for x in xs)"),
    class("SliceAST", CODE, "slice", Slice, "The a:b of x[a:b]"),
    class("IfAST", CODE, "if", If, "x if condition else y"),
    class("ConditionalBlocksAST", BLOCK, "condblock", Branches, "An <?if?> with all its branches"),
    class("IfBlockAST", BLOCK, "ifblock", IfBlock, "The first branch of an <?if?>"),
    class("ElIfBlockAST", BLOCK, "elifblock", ElifBlock, "An <?elif?> branch"),
    class("ElseBlockAST", BLOCK, "elseblock", ElseBlock, "An <?else?> branch"),
    class("ForBlockAST", BLOCK, "forblock", For, "A <?for?> loop"),
    class("WhileBlockAST", BLOCK, "whileblock", While, "A <?while?> loop"),
    class("BreakAST", CODE, "break", Break, "<?break?>"),
    class("ContinueAST", CODE, "continue", Continue, "<?continue?>"),
    class("SignatureAST", CODE, "signature", Signature, "The parameters of a <?def?>"),
    Class { ty: super::module::TEMPLATE_TYPE, base: BLOCK, tag: "template", shape: Template },
    class("TemplateClosure", BLOCK, "template", Abstract, "A locally defined UL4 template"),
    class(RENDER, "CallAST", "render", Render(R::Render), "<?render t()?>"),
    class("RenderXAST", RENDER, "renderx", Render(R::RenderX), "<?renderx t()?>"),
    class("RenderOrPrintAST", RENDER, "render_or_print", Render(R::RenderOrPrint), "<?render_or_print t()?>"),
    class("RenderOrPrintXAST", RENDER, "render_or_printx", Render(R::RenderOrPrintX), "<?render_or_printx t()?>"),
    class("RenderXOrPrintAST", RENDER, "renderx_or_print", Render(R::RenderXOrPrint), "<?renderx_or_print t()?>"),
    class("RenderXOrPrintXAST", RENDER, "renderx_or_printx", Render(R::RenderXOrPrintX), "<?renderx_or_printx t()?>"),
    class("RenderBlockAST", RENDER, "renderblock", Render(R::Block), "A <?renderblock t()?> with its content"),
    class("RenderBlocksAST", RENDER, "renderblocks", Render(R::Blocks), "A <?renderblocks t()?> with its content"),
    binary("ItemAST", "item", B::Item, "x[y]"),
    binary("IsAST", "is", B::Is, "x is y"),
    binary("IsNotAST", "isnot", B::IsNot, "x is not y"),
    binary("EQAST", "eq", B::Eq, "x == y"),
    binary("NEAST", "ne", B::Ne, "x != y"),
    binary("LTAST", "lt", B::Lt, "x < y"),
    binary("LEAST", "le", B::Le, "x <= y"),
    binary("GTAST", "gt", B::Gt, "x > y"),
    binary("GEAST", "ge", B::Ge, "x >= y"),
    binary("ContainsAST", "contains", B::Contains, "x in y"),
    binary("NotContainsAST", "notcontains", B::NotContains, "x not in y"),
    binary("AddAST", "add", B::Add, "x + y"),
    binary("SubAST", "sub", B::Sub, "x - y"),
    binary("MulAST", "mul", B::Mul, "x * y"),
    binary("FloorDivAST", "floordiv", B::FloorDiv, "x // y"),
    binary("TrueDivAST", "truediv", B::TrueDiv, "x / y"),
    binary("ModAST", "mod", B::Mod, "x % y"),
    binary("ShiftLeftAST", "shiftleft", B::ShiftLeft, "x << y"),
    binary("ShiftRightAST", "shiftright", B::ShiftRight, "x >> y"),
    binary("BitAndAST", "bitand", B::BitAnd, "x & y"),
    binary("BitXOrAST", "bitxor", B::BitXor, "x ^ y"),
    binary("BitOrAST", "bitor", B::BitOr, "x | y"),
    binary("AndAST", "and", B::And, "x and y"),
    binary("OrAST", "or", B::Or, "x or y"),
    class("SetVarAST", "ChangeVarAST", "setvar", Assign(None), "x = y"),
    change("AddVarAST", "addvar", B::Add, "x += y"),
    change("SubVarAST", "subvar", B::Sub, "x -= y"),
    change("MulVarAST", "mulvar", B::Mul, "x *= y"),
    change("FloorDivVarAST", "floordivvar", B::FloorDiv, "x //= y"),
    change("TrueDivVarAST", "truedivvar", B::TrueDiv, "x /= y"),
    change("ModVarAST", "modvar", B::Mod, "x %= y"),
    change("ShiftLeftVarAST", "shiftleftvar", B::ShiftLeft, "x <<= y"),
    change("ShiftRightVarAST", "shiftrightvar", B::ShiftRight, "x >>= y"),
    change("BitAndVarAST", "bitandvar", B::BitAnd, "x &= y"),
    change("BitXOrVarAST", "bitxorvar", B::BitXor, "x ^= y"),
    change("BitOrVarAST", "bitorvar", B::BitOr, "x |= y"),
    ]
};
