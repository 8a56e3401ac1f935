//! Declarations: variables, functions, classes, enums and imports, and the builtins' signatures.

use chumsky::prelude::*;
use polylect_core::internal::parse::Tokens;

use super::combinator::{
    Grammar, Reading, after, closed_by, commas, each, nested, new_name, opener, path, rule, token,
    word,
};
use super::expression::{arguments, leaf};
use super::statement::{Parts, braced, last_span};
use super::{Failure, Input, Position, Rule, recovery, types};
use crate::syntax::token::{Keyword, Kind};
use crate::syntax::tree::{
    Access, AnnotationId, BinaryOp, Binding, Block, Class, Define, Dispatch, Enum, ExprId,
    ForwardClass, Header, Ident, Import, Param, Parent, Signature, StmtKind, Variant,
};

const DEFINE: Kind = Kind::Key(Keyword::Define);
const VAR: Kind = Kind::Key(Keyword::Var);
const INHERITS: Kind = Kind::Operator(BinaryOp::Less);
const EMPTY_PARENTHESES: &str = "leave out `()` when there is nothing inside";

/// Whether `keyword` starts a declaration that may have a docblock.
pub(super) fn starts_with(keyword: Keyword) -> bool {
    use Keyword::*;
    matches!(
        keyword,
        Var | Constant | Define | Class | Enum | Scoped | Forward | Public | Protected | Private
    )
}

pub(super) fn declaration<'t>(parts: &Parts<'t>) -> Rule<'t, StmtKind> {
    let default = nested(Position::Simple, parts.value.clone()).boxed();
    let function = define(parts.annotation.clone(), Owner::Function, default.clone());
    let function = function.then(block(parts.block.clone())).then(last_span());
    let forward = forward_define(parts.annotation.clone(), default.clone());
    let forward_class = forward_class(forward.clone());
    let class = class(parts, default.clone());
    let starts_method = |kind| matches!(kind, DEFINE | Kind::Docblock);
    let methods = recovery::statements(starts_method, parts.statement.clone());
    let enumeration = enumeration(parts.annotation.clone(), default, methods.boxed());
    let variables = bindings(parts, new_variable());
    let properties =
        bindings(parts, token(Kind::Property, "a property, as in `@name`").map(|it| it.ident()));
    rule(move |input| {
        let is_forward = input.accept(Kind::Key(Keyword::Forward));
        let (access, dispatch) = modifiers(input)?;
        Ok(match (input.kind(), access) {
            (DEFINE, _) if is_forward => {
                StmtKind::Define(Box::new(Define { access, dispatch, ..input.parse(&forward)? }))
            }
            (DEFINE, _) => {
                let ((define, body), end) = input.parse(&function)?;
                StmtKind::Define(Box::new(Define {
                    access,
                    dispatch,
                    body: Some(body),
                    end,
                    ..define
                }))
            }
            (Kind::Key(Keyword::Class), None) if is_forward => input.parse(&forward_class)?,
            _ if is_forward => return input.wanted("`define` or `class` after `forward`"),
            (VAR, None) => StmtKind::Var(None, input.parse(&variables)?),
            (VAR, _) => StmtKind::Var(access, input.parse(&properties)?),
            (_, Some(_)) => return input.wanted("`var` or `define`"),
            (Kind::Key(Keyword::Constant), _) => StmtKind::Constant(input.parse(&variables)?),
            (Kind::Key(Keyword::Class), _) => input.parse(&class)?,
            _ => StmtKind::Enum(Box::new(input.parse(&enumeration)?)),
        })
    })
    .boxed()
}

fn access(input: &mut Input) -> Option<Access> {
    let access = match input.kind() {
        Kind::Key(Keyword::Public) => Access::Public,
        Kind::Key(Keyword::Protected) => Access::Protected,
        Kind::Key(Keyword::Private) => Access::Private,
        _ => return None,
    };
    input.skip();
    Some(access)
}

fn modifiers(input: &mut Input) -> Result<(Option<Access>, Dispatch), Failure> {
    let access = access(input);
    let dispatch = match input.kind() {
        Kind::Key(Keyword::Static) if access.is_some() => Dispatch::Static,
        Kind::Key(Keyword::Virtual) if access.is_some() => Dispatch::Virtual,
        _ => return Ok((access, Dispatch::Plain)),
    };
    input.skip();
    if input.kind() == DEFINE { Ok((access, dispatch)) } else { input.wanted("`define`") }
}

fn new_variable<'t>() -> impl Grammar<'t, Ident> {
    let name = new_name("a name");
    rule(move |input| match input.kind() {
        Kind::Property => input.refuse("a property starts with `public`, `protected` or `private`"),
        _ => input.parse(&name),
    })
}

fn bindings<'t>(parts: &Parts<'t>, name: impl Grammar<'t, Ident>) -> Rule<'t, Vec<Binding>> {
    let binding = name
        .then(after(Kind::Colon, parts.annotation.clone()))
        .then_ignore(token(Kind::Assign, "`=` and a first value"))
        .then(parts.value.clone())
        .map(|((name, annotation), value)| Binding { name, annotation, value });
    opener().ignore_then(commas(binding)).boxed()
}

fn block<'t, O: 't>(inner: impl Grammar<'t, O>) -> impl Grammar<'t, O> {
    token(Kind::BraceOpen, "`{`").ignore_then(braced(inner))
}

fn generics<'t>() -> impl Grammar<'t, Vec<Ident>> {
    let names = closed_by(commas(word("a generic's letter")), Kind::BracketClose, "`,` or `]`");
    after(Kind::BracketOpen, names).map(Option::unwrap_or_default)
}

/// What a list of parameters belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Function,
    Class,
    /// A variant or a forward declaration, whose parameters have no names.
    Nameless,
}

fn params<'t>(
    annotation: Rule<'t, AnnotationId>,
    owner: Owner,
    default: Rule<'t, ExprId>,
) -> Rule<'t, Vec<Param>> {
    let (slot, name) = (types::slot(annotation), new_name("a parameter's name"));
    let param = rule(move |input| {
        let keyword = (input.kind() == Kind::Label).then(|| input.take().ident());
        if owner == Owner::Nameless {
            return Ok(Param {
                keyword,
                name: None,
                property: None,
                slot: input.parse(&slot)?,
                default: None,
            });
        }
        let property = if owner == Owner::Class { access(input) } else { None };
        let name = if property.is_some() {
            input.expect(VAR, "`var`");
            input.expect(Kind::Property, "a property, as in `@name`").ident()
        } else if owner == Owner::Class && input.kind() == VAR {
            return input.refuse("a property starts with `public`, `protected` or `private`");
        } else {
            input.parse(&name)?
        };
        input.expect(Kind::Colon, "`:` and the parameter's type");
        let slot = input.parse(&slot)?;
        let default = match input.kind() {
            Kind::Assign if !slot.optional => {
                input.object(
                    "a parameter with a default has `*` before its type: `a: *Integer = 1`",
                );
                None
            }
            Kind::Assign => Some(input.parse(opener().ignore_then(&default))?),
            _ => None,
        };
        Ok(Param { keyword, name: Some(name), property, slot, default })
    });
    let list = not_empty().ignore_then(closed_by(commas(param), Kind::ParenClose, "`,` or `)`"));
    after(Kind::ParenOpen, list).map(Option::unwrap_or_default).boxed()
}

fn not_empty<'t>() -> impl Grammar<'t, ()> {
    rule(|input| {
        if input.kind() == Kind::ParenClose {
            input.object(EMPTY_PARENTHESES);
        }
        Ok(())
    })
}

/// A keyword, then a name with its generics and parameters.
fn header<'t>(
    annotation: Rule<'t, AnnotationId>,
    owner: Owner,
    default: Rule<'t, ExprId>,
) -> impl Grammar<'t, Header> {
    opener()
        .ignore_then(new_name("a name"))
        .then(generics())
        .then(params(annotation, owner, default))
        .map(|((name, generics), params)| Header { name, generics, params })
}

/// A function up to its body.
fn define<'t>(
    annotation: Rule<'t, AnnotationId>,
    owner: Owner,
    default: Rule<'t, ExprId>,
) -> Rule<'t, Define> {
    header(annotation.clone(), owner, default)
        .then(after(Kind::Colon, annotation))
        .then(last_span())
        .map(|((header, result), end)| Define {
            access: None,
            dispatch: Dispatch::Plain,
            header,
            result,
            body: None,
            end,
        })
        .boxed()
}

fn forward_define<'t>(
    annotation: Rule<'t, AnnotationId>,
    default: Rule<'t, ExprId>,
) -> Rule<'t, Define> {
    let dots = token(Kind::Ellipsis, "`...` as the body of a forward declaration");
    define(annotation, Owner::Nameless, default).then_ignore(block(dots)).boxed()
}

fn forward_class<'t>(forward: Rule<'t, Define>) -> Rule<'t, StmtKind> {
    let method = rule(move |input| match (modifiers(input)?, input.kind()) {
        ((None, _), _) => input.wanted("`public`, `protected` or `private`"),
        ((access, dispatch), DEFINE) => Ok(Define { access, dispatch, ..input.parse(&forward)? }),
        _ => input.wanted("`define`"),
    });
    let methods = each(Kind::is_word, method);
    let inside = rule(move |input| match input.kind().is_word() {
        true => input.parse(&methods),
        false => {
            input.expect(Kind::Ellipsis, "`...` or forward methods");
            Ok(Vec::new())
        }
    });
    opener()
        .ignore_then(word("the class's name"))
        .then(generics())
        .then(block(inside))
        .map(|((name, generics), methods)| {
            StmtKind::ForwardClass(Box::new(ForwardClass { name, generics, methods }))
        })
        .boxed()
}

fn class<'t>(parts: &Parts<'t>, default: Rule<'t, ExprId>) -> Rule<'t, StmtKind> {
    let value = nested(Position::Bracketed, parts.value.clone()).boxed();
    let parent = path("the parent class")
        .then(after(Kind::ParenOpen, not_empty().ignore_then(arguments(value))))
        .map(|((modules, name), args)| Parent { modules, name, args: args.unwrap_or_default() });
    header(parts.annotation.clone(), Owner::Class, default)
        .then(after(INHERITS, parent))
        .then(block(parts.block.clone()))
        .then(last_span())
        .map(|(((header, parent), body), end)| {
            StmtKind::Class(Box::new(Class { header, parent, body, end }))
        })
        .boxed()
}

fn enumeration<'t>(
    annotation: Rule<'t, AnnotationId>,
    default: Rule<'t, ExprId>,
    methods: Rule<'t, Block>,
) -> Rule<'t, Enum> {
    let variant = rule(|input| Ok((input.kind() == Kind::Docblock).then(|| input.take().span)))
        .then(word("a variant's name"))
        .then(params(annotation, Owner::Nameless, default))
        .then(after(Kind::Assign, rule(leaf)))
        .map(|(((doc, name), params), value)| Variant { name, params, value, doc });
    let variants = rule(move |input| {
        let mut variants = vec![input.parse(&variant)?];
        while input.accept(Kind::Comma) {
            let past_doc = isize::from(input.kind() == Kind::Docblock);
            if matches!(input.nearby(past_doc).kind, DEFINE | Kind::BraceClose) {
                break;
            }
            variants.push(input.parse(&variant)?);
        }
        Ok((variants, input.token().span))
    });
    let inside = closed_by(variants.then(methods), Kind::BraceClose, "`,`, `define` or `}`");
    rule(|input| Ok(input.accept(Kind::Key(Keyword::Scoped))))
        .then_ignore(token(Kind::Key(Keyword::Enum), "`enum` after `scoped`"))
        .then(word("the enum's name").then(generics()).then(after(INHERITS, word("`Integer`"))))
        .then(token(Kind::BraceOpen, "`{`").ignore_then(inside))
        .map(|((scoped, ((name, generics), parent)), ((variants, variants_end), methods))| Enum {
            scoped,
            name,
            generics,
            parent,
            variants,
            methods,
            variants_end,
        })
        .boxed()
}

pub(super) fn import<'t>() -> Rule<'t, StmtKind> {
    let items = closed_by(commas(word("a name to import")), Kind::ParenClose, "`,` or `)`");
    let path = rule(|input| match input.kind() {
        Kind::String => Ok((input.take().ident(), true)),
        _ => Ok((input.word("a module's name, or a path in quotes"), false)),
    });
    let import = after(Kind::ParenOpen, items)
        .then(path)
        .then(after(Kind::Key(Keyword::As), word("a name for the module")))
        .map(|((items, (path, quoted)), alias)| Import {
            items: items.unwrap_or_default(),
            path,
            quoted,
            alias,
        });
    opener().ignore_then(commas(import)).map(StmtKind::Import).boxed()
}

pub(super) fn signature<'t>() -> impl Grammar<'t, Signature> {
    rule(|input| {
        let annotation = types::annotation();
        let typed = token(Kind::Colon, "`:`").ignore_then(annotation.clone());
        // A native applies its own defaults. Those in its signature are for readers.
        let default = rule(leaf).boxed();
        let is_static = input.accept(Kind::Key(Keyword::Static));
        let dispatch = if is_static { Dispatch::Static } else { Dispatch::Plain };
        match input.kind() {
            DEFINE => input
                .parse(define(annotation, Owner::Function, default))
                .map(|define| Signature::Function(Define { dispatch, ..define })),
            VAR | Kind::Key(Keyword::Constant) => input.parse(
                opener().ignore_then(word("a name")).ignore_then(typed).map(Signature::Value),
            ),
            Kind::Key(Keyword::Class) => {
                let field = opener()
                    .ignore_then(token(Kind::Property, "a property").map(|it| it.ident()))
                    .then(typed);
                let header = input.parse(header(annotation, Owner::Function, default))?;
                let parent = input.parse(after(INHERITS, word("a class")))?;
                let fields =
                    input.parse(after(Kind::BraceOpen, braced(each(|kind| kind == VAR, field))))?;
                Ok(Signature::Class { header, parent, fields: fields.unwrap_or_default() })
            }
            _ => input.parse(
                enumeration(annotation, default, empty().to(Vec::new()).boxed())
                    .map(Signature::Enum),
            ),
        }
    })
}
