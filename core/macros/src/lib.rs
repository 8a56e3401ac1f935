//! The macros of Polylect. Use them through `polylect_core::native` and `polylect::Object`.

mod derive;
mod param;

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Expr, ExprLit, ItemFn, Lit, LitStr, Meta, Path, parse_macro_input, parse_quote};

use param::{Param, Passing};

/// Declares a Rust function as a native.
///
/// The function stays as it is. Beside it appears a `static Native` with the same visibility,
/// named after it in capitals, which checks and converts arguments and keeps the doc comment.
///
/// | in the declaration | means |
/// | --- | --- |
/// | `#[native(name = "x")]` | scripts know it as `x` |
/// | `#[native(signature = "..")]` | its signature in the dialect's own notation |
/// | `#[native(positional)]` | no parameter can be given by name |
/// | `#[native(crate = polylect)]` | where to find core, if it is not a direct dependency |
/// | `cx: &mut Context`, first | the running VM; leave it out if it is not needed |
/// | `this: T`, first | a method's receiver, which errors do not count as an argument |
/// | `x: T` | a required parameter of any `FromArgument` type |
/// | `x: Option<T>` | may be left out; none counts as left out, unless `T` is a value |
/// | `#[default(1)] x: T` | may be left out |
/// | `#[keyword] x: Option<T>` | only by name |
/// | `#[positional] x: T` | only by position |
/// | `#[named("type")] x: T` | its keyword, if that is not its Rust name |
/// | `x: Keywords` | all other keyword arguments |
/// | `x: &[Value]`, last | all other positional arguments |
///
/// It returns anything that converts into a `Value`, or a `Result` of that.
#[proc_macro_attribute]
pub fn native(attribute: TokenStream, item: TokenStream) -> TokenStream {
    let mut options = Options {
        name: None,
        signature: None,
        is_positional: false,
        core: parse_quote!(::polylect_core),
    };
    let parser = syn::meta::parser(|meta| options.parse(&meta));
    parse_macro_input!(attribute with parser);
    let function = parse_macro_input!(item as ItemFn);
    declare(&options, function).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Lets scripts of every dialect use a struct or an enum, in place.
///
/// They read its fields, private ones too. Doc comments become the documentation.
///
/// | `#[polylect(..)]` | on | means |
/// | --- | --- | --- |
/// | `name = "x"` | the type, a variant, a field | scripts know it as `x` |
/// | `constructor` | the type | scripts can make one from its fields, or a variant from its data |
/// | `members = path` | the type | `path(&mut TypeBuilder<Self>)` adds methods, operators and more |
/// | `mutable` | a struct, a field | scripts can assign the field, and change what is in it |
/// | `readonly` | a field | an exception to the struct's `mutable` |
/// | `skip` | a field | scripts do not see it |
/// | `copy` | a field | scripts get a clone, through `IntoValue` |
/// | `serde` | a field | scripts get a copy, through `Serialize` |
///
/// The fields of a tuple are `value0`, `value1` and so on, or `value` if there is only one. An enum
/// has the field `variant`, and the fields of all its variants, of which those of the others are none.
#[proc_macro_derive(Object, attributes(polylect))]
pub fn object(item: TokenStream) -> TokenStream {
    let input = parse_macro_input!(item as syn::DeriveInput);
    derive::expand(&input).unwrap_or_else(syn::Error::into_compile_error).into()
}

struct Options {
    name: Option<LitStr>,
    signature: Option<LitStr>,
    is_positional: bool,
    core: Path,
}

impl Options {
    fn parse(&mut self, meta: &syn::meta::ParseNestedMeta) -> syn::Result<()> {
        match meta.path.get_ident().map(ToString::to_string).as_deref() {
            Some("name") => self.name = Some(meta.value()?.parse()?),
            Some("signature") => self.signature = Some(meta.value()?.parse()?),
            Some("positional") => self.is_positional = true,
            Some("crate") => self.core = meta.value()?.parse()?,
            _ => return Err(meta.error("expected `name`, `signature`, `positional` or `crate`")),
        }
        Ok(())
    }
}

fn declare(options: &Options, mut function: ItemFn) -> syn::Result<Tokens> {
    let takes_context = function.sig.inputs.first().is_some_and(param::is_context);
    let inputs = function.sig.inputs.iter_mut().skip(takes_context.into());
    let params = inputs.map(Param::take_from).collect::<syn::Result<Vec<_>>>()?;
    if !params.is_sorted_by_key(|param| param.passing.rank()) {
        let order = "parameters go in this order: positional, `#[keyword]`, `Keywords`, the rest";
        return Err(syn::Error::new_spanned(&function.sig, order));
    }

    let (core, rust_name, visibility) = (&options.core, &function.sig.ident, &function.vis);
    let plain_name = rust_name.unraw().to_string();
    let constant = format_ident!("{}", plain_name.to_uppercase(), span = rust_name.span());
    let name = options.name.as_ref().map_or(plain_name, LitStr::value);
    let signature = optional(options.signature.as_ref());
    let doc = doc_comment(&function.attrs);
    let summary = format!("The native `{name}`.");

    let declared = params.iter().map(|param| param.declaration(core, options.is_positional));
    let read = params.iter().enumerate().map(|(index, param)| param.read(index));
    let context = takes_context.then(|| quote!(__cx,));
    let has = |passing| params.iter().any(|param| param.passing == passing);
    let is_plain = !has(Passing::Keyword) && !has(Passing::Keywords);
    let most = if has(Passing::Rest) { usize::MAX } else { params.len() };
    Ok(quote! {
        #function

        #[doc = #summary]
        #visibility static #constant: #core::Native = #core::__native::native(
            #name, #doc, #signature, &[#(#declared),*], #is_plain,
            {
                // Unlike a closure, it shows in a profile under the native's name.
                fn __call(
                    __cx: &mut #core::__native::Context,
                    __arguments: &mut [#core::__native::Value],
                ) -> #core::__native::Result<#core::__native::Value> {
                    #[allow(unused_mut)]
                    let mut __reader = #core::__native::Reader::new(&#constant, __arguments, #most)?;
                    #core::__native::Returned::into_result(#rust_name(#context #(#read),*))
                }
                __call
            },
        );
    })
}

fn optional(value: Option<impl quote::ToTokens>) -> Tokens {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn doc_comment(attributes: &[syn::Attribute]) -> String {
    let lines = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value()),
            _ => None,
        },
        _ => None,
    });
    lines
        .map(|line| line.strip_prefix(' ').unwrap_or(&line).to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}
