//! The IR's types and operations.

/// What an expression is known to give.
///
/// A frontend that lies about a type gets a wrong number or an internal error, never a crash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// Any value, or none at all.
    Any,
    /// A 64-bit integer. A byte or a boolean may be read as one.
    Int,
    /// A double.
    Float,
    /// True or false.
    Bool,
}

/// A primitive operation on one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unary {
    /// Wrapping negation.
    IntNeg,
    /// Flips all bits.
    IntNot,
    /// Makes an int of a byte or a boolean.
    Widen,
    /// The low eight bits, as a byte.
    IntToByte,
    /// The nearest float.
    IntToFloat,
    /// Truncates, and saturates. NaN gives 0.
    FloatToInt,
    /// Flips the sign.
    FloatNeg,
    /// The square root. A negative number gives NaN.
    FloatSqrt,
    /// [`Value::is_true`](crate::Value::is_true) of any value.
    Truth,
    /// The opposite of [`Unary::Truth`].
    Not,
    /// The number of items of a list, tuple, dict or set, or of bytes of a string.
    Size,
    /// The [`Class::tag`](crate::Class::tag) of a record.
    RecordTag,
}

impl Unary {
    /// The operand's type and the result's.
    pub(crate) fn types(self) -> (Type, Type) {
        match self {
            Unary::IntNeg | Unary::IntNot | Unary::Widen | Unary::IntToByte => {
                (Type::Int, Type::Int)
            }
            Unary::IntToFloat => (Type::Int, Type::Float),
            Unary::FloatToInt => (Type::Float, Type::Int),
            Unary::FloatNeg | Unary::FloatSqrt => (Type::Float, Type::Float),
            Unary::Truth | Unary::Not => (Type::Any, Type::Bool),
            Unary::Size | Unary::RecordTag => (Type::Any, Type::Int),
        }
    }
}

/// A primitive operation on two operands, whose types the frontend knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Binary {
    /// Wrapping addition.
    IntAdd,
    /// Wrapping subtraction.
    IntSub,
    /// Wrapping multiplication.
    IntMul,
    /// Division that truncates and wraps. Zero is an error.
    IntDiv,
    /// The remainder of [`Binary::IntDiv`].
    IntRem,
    /// Bitwise and.
    IntAnd,
    /// Bitwise or.
    IntOr,
    /// Bitwise exclusive or.
    IntXor,
    /// Shifts left by the count modulo 64.
    IntShl,
    /// Shifts right by the count modulo 64, keeping the sign.
    IntShr,
    /// `==` on integers.
    IntEq,
    /// `!=` on integers.
    IntNe,
    /// `<` on integers.
    IntLt,
    /// `<=` on integers.
    IntLe,
    /// `>` on integers.
    IntGt,
    /// `>=` on integers.
    IntGe,
    /// IEEE addition.
    FloatAdd,
    /// IEEE subtraction.
    FloatSub,
    /// IEEE multiplication.
    FloatMul,
    /// IEEE division.
    FloatDiv,
    /// IEEE division, but zero is an error.
    FloatDivChecked,
    /// `==` on floats.
    FloatEq,
    /// `!=` on floats.
    FloatNe,
    /// `<` on floats.
    FloatLt,
    /// `<=` on floats.
    FloatLe,
    /// `>` on floats.
    FloatGt,
    /// `>=` on floats.
    FloatGe,
    /// [`Value::is`](crate::Value::is) on any two values.
    Same,
}

impl Binary {
    /// The operands' type and the result's.
    pub(crate) fn types(self) -> (Type, Type) {
        match self {
            _ if self < Binary::IntEq => (Type::Int, Type::Int),
            _ if self < Binary::FloatAdd => (Type::Int, Type::Bool),
            _ if self < Binary::FloatEq => (Type::Float, Type::Float),
            _ if self < Binary::Same => (Type::Float, Type::Bool),
            _ => (Type::Any, Type::Bool),
        }
    }
}

/// The fast path of a dynamic operation.
///
/// Each says which operands the VM handles by itself. All others go to the operation's fallback
/// native, as do results that would overflow and divisions by zero. "Ints" are never booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dynamic {
    /// Adds ints, floats, or one of each.
    Add,
    /// Subtracts ints, floats, or one of each.
    Sub,
    /// Multiplies ints, floats, or one of each.
    Mul,
    /// Divides floats and ints of up to 53 bits, giving a float.
    Div,
    /// Divides ints, rounding down.
    FloorDiv,
    /// The remainder of [`Dynamic::FloorDiv`].
    FloorMod,
    /// Bitwise and of ints.
    And,
    /// Bitwise or of ints.
    Or,
    /// Bitwise exclusive or of ints.
    Xor,
    /// Shifts an int left by 0 to 63 bits.
    Shl,
    /// Shifts an int right by 0 to 63 bits.
    Shr,
    /// Adds ints if the sum fits in 32 bits. With a float, it adds in single precision if the sum
    /// is a normal number.
    Add32,
    /// Subtracts, as [`Dynamic::Add32`] adds.
    Sub32,
    /// Multiplies, as [`Dynamic::Add32`] adds.
    Mul32,
    /// Divides ints and floats in single precision, if the quotient is a normal number.
    Div32,
    /// Divides ints of 32 bits, rounding towards zero.
    TruncDiv32,
    /// The remainder of [`Dynamic::TruncDiv32`].
    TruncRem32,
    /// Shifts an int of 32 bits left by the count modulo 32, dropping what leaves them.
    Shl32,
    /// Shifts an int of 32 bits right by the count modulo 32, keeping the sign.
    Shr32,
    /// Like [`Dynamic::Shr32`], but fills with zeros.
    ShrZeros32,
    /// `==` on two ints, two floats or two strings.
    Eq,
    /// `!=` on two ints, two floats or two strings.
    Ne,
    /// `<` on two ints or two floats.
    Lt,
    /// `<=` on two ints or two floats.
    Le,
    /// `>` on two ints or two floats.
    Gt,
    /// `>=` on two ints or two floats.
    Ge,
    /// An item of a list or tuple at an int from 0 to its length, or a key that a dict has.
    /// With a constant string as the key, the site remembers where it found it.
    Index,
    /// The byte at an int position of a string's UTF-8, or an [item](crate::Object::item) of an
    /// object that is a byte.
    ByteAt,
    /// Joins two strings.
    Concat,
    /// Nothing: the fallback does it all.
    Fallback,
}

/// What a type test asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// No value.
    Unset,
    /// None.
    None,
    /// A boolean.
    Bool,
    /// An integer that fits in 64 bits.
    Int,
    /// A float.
    Float,
    /// A string.
    Str,
    /// A list.
    List,
    /// A tuple.
    Tuple,
    /// A dict.
    Dict,
    /// A set.
    Set,
    /// A record.
    Record,
    /// A native, as a value.
    Native,
    /// A script's function.
    Closure,
    /// An object.
    Object,
    /// A value that is not counted: a scalar or a short string. It needs no copying.
    Immediate,
}

/// What [`Builder::make`](super::Builder::make) makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Collection {
    /// A list.
    List,
    /// A tuple.
    Tuple,
    /// A dict, from keys and values in turn.
    Dict,
    /// A set.
    Set,
}
