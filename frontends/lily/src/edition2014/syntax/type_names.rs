//! The grammar of types, and of the signatures that method types and declarations share.

use chumsky::Parser as _;
use chumsky::prelude::{EmptyErr, choice, recursive};
use polylect_core::Span;

use super::combinators::{
    Parser, State, comma_separated, expect, nested, pick, refuse, required, token, validated, word,
};
use super::token::{Class, Token};
use crate::edition2014::types::{Shape, Signature, Type};

/// Fails without an error where no type starts.
pub(super) fn type_name<'t>() -> Parser<'t, Type> {
    recursive(|ty| {
        let ty = required_type(nested(ty.boxed()));
        let simple = pick(|token, _| match token {
            Token::Class(Class::Integer) => Some(Type::INTEGER),
            Token::Class(Class::Number) => Some(Type::NUMBER),
            Token::Class(Class::Str) => Some(Type::STR),
            Token::Class(Class::Object) => Some(Type::OBJECT),
            _ => None,
        });
        let unnamed = signature(ty.clone().map(|ty| (ty, ())).boxed(), ty.clone());
        let callable = callable(callable_class().then(unnamed).boxed());
        choice((simple, list(ty.clone()), hash(ty), callable.map(|(ty, _)| ty)))
    })
    .boxed()
}

pub(super) fn required_type<'t>(ty: Parser<'t, Type>) -> Parser<'t, Type> {
    let help = "the types are integer, number, str, object, list[T], hash[K, V] and method(T):R";
    required(ty.or(refuse(token(Token::Name), "this is not a type", Some(help))).boxed(), "a type")
}

fn list<'t>(ty: Parser<'t, Type>) -> Parser<'t, Type> {
    let item = token(Token::Class(Class::List))
        .ignore_then(expect(Token::OpenBracket, "`[` and the type of the list's items"))
        .ignore_then(ty)
        .then_ignore(expect(Token::CloseBracket, "`]`"));
    validated(item.boxed(), |state, item| Ok(state.types.intern(Shape::List(item))))
}

fn hash<'t>(ty: Parser<'t, Type>) -> Parser<'t, Type> {
    let parts = token(Token::Class(Class::Hash))
        .then_ignore(expect(Token::OpenBracket, "`[` and the types of the hash's keys and values"))
        .then(ty.clone())
        .then_ignore(expect(Token::Comma, "`,` and the type of the hash's values"))
        .then(ty)
        .then(expect(Token::CloseBracket, "`]`"));
    validated(parts.boxed(), |state, (((start, key), value), end)| {
        if !key.is_simple() {
            let message = format!("`{}` cannot be the key of a hash", state.types.name(key));
            return Err(state.fail(
                start.to(end),
                message,
                Some("a key is an integer, a number or a str"),
            ));
        }
        Ok(state.types.intern(Shape::Hash(key, value)))
    })
}

/// `method` or `function`, and whether it is the latter.
pub(super) fn callable_class<'t>() -> Parser<'t, bool> {
    token(Token::Class(Class::Method))
        .to(false)
        .or(token(Token::Class(Class::Function)).to(true))
        .boxed()
}

/// `(parameters...):result`, where each parameter may carry a name `N`.
pub(super) struct Written<N> {
    parameters: Vec<(Type, N)>,
    dots: Option<Span>,
    result: Type,
}

pub(super) fn signature<'t, N: 't>(
    parameter: Parser<'t, (Type, N)>,
    ty: Parser<'t, Type>,
) -> Parser<'t, Written<N>> {
    let none = token(Token::CloseParen).map(|_| (Vec::new(), None));
    let some = comma_separated(parameter)
        .then(token(Token::ThreeDots).or_not())
        .then_ignore(expect(Token::CloseParen, "`,` or `)`"));
    expect(Token::OpenParen, "`(` and the parameters")
        .ignore_then(none.or(some))
        .then_ignore(expect(Token::Colon, "`:` and the type of the result (or `nil`)"))
        .then(word("nil").to(Type::NIL).or(ty))
        .map(|((parameters, dots), result)| Written { parameters, dots, result })
        .boxed()
}

/// The type of a signature, and the names of its parameters.
pub(super) fn callable<'t, N: 't>(
    parts: Parser<'t, (bool, Written<N>)>,
) -> Parser<'t, (Type, Vec<N>)> {
    validated(parts, |state, (builtin, written)| intern_signature(state, builtin, written))
}

pub(super) fn intern_signature<N>(
    state: &mut State,
    builtin: bool,
    Written { parameters, dots, result }: Written<N>,
) -> Result<(Type, Vec<N>), EmptyErr> {
    let (parameters, names): (Vec<Type>, Vec<N>) = parameters.into_iter().unzip();
    if let (Some(dots), Some(&last)) = (dots, parameters.last())
        && !matches!(state.types.shape(last), Shape::List(_))
    {
        let help = format!("declare it as `list[{}]`", state.types.name(last));
        return Err(state.fail(
            dots,
            "a parameter that gathers arguments must be a list",
            Some(&help),
        ));
    }
    let signature = Signature { builtin, parameters, variadic: dots.is_some(), result };
    Ok((state.types.intern(Shape::Callable(signature)), names))
}
