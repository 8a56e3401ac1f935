//! The reference page's entries, derived from the natives' declarations.

use polylect_core::{Builtin, Native, Param, ParamKind};

use super::{Member, functions, methods, modules, types};

pub(crate) fn reference() -> Vec<Builtin> {
    let mut entries = Vec::new();
    for (section, natives) in functions::SECTIONS {
        entries.extend(natives.iter().map(|native| entry(section, native.name(), native, 0)));
    }
    let constructors = types::CALLABLE.iter().filter_map(|ty| ty.constructor);
    entries.extend(constructors.map(|native| entry("Types", native.name(), native, 0)));
    for (owner, natives) in methods::SECTIONS {
        let section = format!("Methods of {owner}");
        let name = |native: &Native| format!("{owner}.{}", native.name());
        entries.extend(natives.iter().map(|native| entry(&section, &name(native), native, 1)));
    }
    for module in modules::ALL {
        let section = format!("Module {}", module.name);
        entries.extend(
            module.members().filter_map(|member| member_entry(&section, module.name, member)),
        );
    }
    entries
}

fn member_entry(section: &str, module: &str, member: Member) -> Option<Builtin> {
    let name = format!("{module}.{}", member.name());
    if let Member::Constant(_, number) = member {
        let doc =
            format!("The mathematical constant.\n\n```ul4\n<?print {name}?>\n=> {number}\n```");
        return Some(Builtin::new(section, &name, &name, &doc));
    }
    Some(entry(section, &name, member.callee()?, 0))
}

/// An entry whose signature leaves out `hidden` parameters: a method's receiver.
pub(crate) fn entry(section: &str, name: &str, native: &Native, hidden: usize) -> Builtin {
    let mut params: Vec<&Param> = native.params().iter().skip(hidden).collect();
    params.sort_by_key(|param| match param.kind {
        ParamKind::Rest => 1,
        ParamKind::Keyword => 2,
        ParamKind::Keywords => 3,
        _ => 0,
    });
    let mut words: Vec<String> = params.iter().map(|param| notation(param)).collect();
    let is_single =
        |param: &&&Param| matches!(param.kind, ParamKind::Required | ParamKind::Optional);
    let has = |kind| params.iter().position(|param| param.kind == kind);
    if let (Some(keywords), None) = (has(ParamKind::Keyword), has(ParamKind::Rest)) {
        words.insert(keywords, "*".into());
    }
    match params.iter().filter(is_single).filter(|param| param.is_positional_only).count() {
        0 => {}
        positional => words.insert(positional, "/".into()),
    }
    Builtin::new(section, name, &format!("{name}({})", words.join(", ")), native.doc())
}

fn notation(param: &Param) -> String {
    match (param.kind, param.default) {
        (ParamKind::Required, _) => param.name.into(),
        (ParamKind::Rest, _) => format!("*{}", param.name),
        (ParamKind::Keywords, _) => format!("**{}", param.name),
        (_, None) => format!("[{}]", param.name),
        (_, Some(default)) => format!("{}={}", param.name, literal(default)),
    }
}

/// A default, which is written in Rust, as a template would write it.
fn literal(rust: &str) -> String {
    match rust.replace(' ', "").as_str() {
        "false" => "False".into(),
        "Value::NONE" => "None".into(),
        other => other.rsplit('(').next().unwrap_or(other).trim_end_matches(')').into(),
    }
}
