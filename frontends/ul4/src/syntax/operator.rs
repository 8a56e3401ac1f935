//! The operators of expressions, and the tags that take one operand or a call.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Not,
    Neg,
    BitNot,
    Print,
    PrintX,
    Return,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Item,
    Mul,
    TrueDiv,
    FloorDiv,
    Mod,
    Add,
    Sub,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Contains,
    NotContains,
    Is,
    IsNot,
    And,
    Or,
}

/// How tightly `not` binds, on the scale of [`BinaryOp::precedence`].
pub(super) const NOT_PRECEDENCE: u16 = 3;
/// How tightly `-` and `~` bind before an operand.
pub(super) const SIGN_PRECEDENCE: u16 = 11;

impl BinaryOp {
    /// Higher binds tighter. All operators group to the left.
    pub(super) fn precedence(self) -> u16 {
        use BinaryOp::*;
        match self {
            Or => 1,
            And => 2,
            Eq | Ne | Lt | Le | Gt | Ge | Contains | NotContains | Is | IsNot => 4,
            BitOr => 5,
            BitXor => 6,
            BitAnd => 7,
            ShiftLeft | ShiftRight => 8,
            Add | Sub => 9,
            Mul | TrueDiv | FloorDiv | Mod => 10,
            Item => 12,
        }
    }
}

/// One of the `render` tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RenderForm {
    Render,
    RenderX,
    RenderOrPrint,
    RenderOrPrintX,
    RenderXOrPrint,
    RenderXOrPrintX,
    Block,
    Blocks,
}

impl RenderForm {
    /// Whether the template's output is XML-escaped.
    pub(crate) fn escapes(self) -> bool {
        use RenderForm::*;
        matches!(self, RenderX | RenderXOrPrint | RenderXOrPrintX)
    }

    /// How the tag prints what is not a template, if it does.
    pub(crate) fn fallback(self) -> Option<UnaryOp> {
        use RenderForm::*;
        match self {
            RenderOrPrint | RenderXOrPrint => Some(UnaryOp::Print),
            RenderOrPrintX | RenderXOrPrintX => Some(UnaryOp::PrintX),
            Render | RenderX | Block | Blocks => None,
        }
    }

    /// Whether the tag opens a block.
    pub(crate) fn has_body(self) -> bool {
        matches!(self, RenderForm::Block | RenderForm::Blocks)
    }
}
