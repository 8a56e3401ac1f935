//! One parameter of a native: what its type and attributes say, and the code that reads it.

use proc_macro2::TokenStream as Tokens;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Expr, FnArg, LitStr, Pat, Path, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Required,
    Optional,
    Keyword,
    Keywords,
    Rest,
}

impl Passing {
    /// Parameters must be declared in this order.
    pub fn rank(self) -> u8 {
        (self as u8).max(Passing::Optional as u8)
    }
}

pub struct Param {
    name: String,
    pub passing: Passing,
    is_positional_only: bool,
    default: Option<Expr>,
}

fn without_reference(ty: &Type) -> &Type {
    match ty {
        Type::Reference(reference) => without_reference(&reference.elem),
        Type::Group(group) => without_reference(&group.elem),
        _ => ty,
    }
}

fn is_named(ty: &Type, name: &str) -> bool {
    matches!(without_reference(ty), Type::Path(it) if it.path.segments.last().is_some_and(|last| last.ident == name))
}

pub fn is_context(input: &FnArg) -> bool {
    matches!(input, FnArg::Typed(typed) if is_named(&typed.ty, "Context"))
}

impl Param {
    /// Reads a parameter, and removes our attributes from it.
    pub fn take_from(input: &mut FnArg) -> syn::Result<Param> {
        let FnArg::Typed(typed) = input else {
            return Err(syn::Error::new_spanned(input, "a native is a free function"));
        };
        let Pat::Ident(pattern) = &*typed.pat else {
            return Err(syn::Error::new_spanned(&typed.pat, "a native's parameter needs a name"));
        };
        let passing = match &*typed.ty {
            ty if matches!(without_reference(ty), Type::Slice(_)) => Passing::Rest,
            ty if is_named(ty, "Keywords") => Passing::Keywords,
            ty if is_named(ty, "Option") => Passing::Optional,
            _ => Passing::Required,
        };
        let name = pattern.ident.unraw().to_string().trim_start_matches('_').to_owned();
        let mut param = Param { name, passing, is_positional_only: false, default: None };
        let mut is_keyword_only = false;
        for attribute in std::mem::take(&mut typed.attrs) {
            match attribute.path().get_ident().map(ToString::to_string).as_deref() {
                Some("default") => param.default = Some(attribute.parse_args()?),
                Some("named") => param.name = attribute.parse_args::<LitStr>()?.value(),
                Some("positional") => param.is_positional_only = true,
                Some("keyword") => is_keyword_only = true,
                _ => typed.attrs.push(attribute),
            }
        }
        if param.default.is_some() {
            param.passing = Passing::Optional;
        }
        match (is_keyword_only, param.passing) {
            (false, _) => Ok(param),
            (true, Passing::Optional) => Ok(Param { passing: Passing::Keyword, ..param }),
            (true, _) => Err(syn::Error::new_spanned(typed, "`#[keyword]` needs a default")),
        }
    }

    pub fn declaration(&self, core: &Path, all_are_positional: bool) -> Tokens {
        let kind = match self.passing {
            Passing::Required => quote!(Required),
            Passing::Optional => quote!(Optional),
            Passing::Keyword => quote!(Keyword),
            Passing::Keywords => quote!(Keywords),
            Passing::Rest => quote!(Rest),
        };
        let name = &self.name;
        let is_positional_only =
            self.is_positional_only || (all_are_positional && self.passing != Passing::Keyword);
        let default =
            super::optional(self.default.as_ref().map(|it| it.to_token_stream().to_string()));
        quote!(#core::__native::param(#name, #core::ParamKind::#kind, #is_positional_only, #default))
    }

    /// The expression that gives this parameter's argument.
    pub fn read(&self, index: usize) -> Tokens {
        match (self.passing, &self.default) {
            (_, Some(default)) => quote!(match __reader.defaulted(#index)? {
                ::core::option::Option::Some(given) => given,
                ::core::option::Option::None => #default,
            }),
            (Passing::Required, _) => quote!(__reader.required(#index)?),
            (Passing::Optional | Passing::Keyword, _) => quote!(__reader.optional(#index)?),
            (Passing::Keywords, _) => quote!(__reader.keywords()),
            (Passing::Rest, _) => quote!(__reader.rest()),
        }
    }
}
