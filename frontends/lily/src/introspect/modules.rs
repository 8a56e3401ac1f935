//! What entries say about modules.

use polylect_core::{List, Object, Result, budget, native};

use super::entry::{Entry, wrong_entry};
use crate::check::symbols::{Module, Symbol};

fn module(entry: &Entry) -> Result<&Module> {
    let Symbol::Module(id) = entry.symbol() else { return wrong_entry() };
    Ok(&entry.symbols()?.modules[id])
}

/// Those of `symbols` whose entries are of this class, the newest first.
fn of_class(entry: &Entry, symbols: &[Symbol], class: &str) -> Result<List> {
    budget::work(symbols.len() as u64)?;
    let is_wanted = |&symbol: &Symbol| {
        Entry { program: entry.program.clone(), subject: symbol.into() }.type_name() == class
    };
    entry.list(symbols.iter().rev().copied().filter(is_wanted))
}

/// The module's file, or its name in brackets if it is built in.
///
/// ```lily
/// import introspect
/// print(introspect.main_module().modules_used()[0].path())
/// => [introspect]
/// ```
#[native(name = "introspect.ModuleEntry.path", signature = "define path: String")]
pub(super) fn path(entry: &Entry) -> Result<String> {
    Ok(module(entry)?.path.clone())
}

/// The folder of a package's first module, and nothing for any other.
///
/// ```lily
/// import introspect
/// print(introspect.main_module().modules_used()[0].dirname() == "")
/// => true
/// ```
#[native(name = "introspect.ModuleEntry.dirname", signature = "define dirname: String")]
pub(super) fn dirname(entry: &Entry) -> Result<String> {
    let module = module(entry)?;
    Ok(if module.is_package { module.root.trim_end_matches('/') } else { "" }.into())
}

/// The modules that it imports whole.
///
/// ```lily
/// import introspect
/// import math
/// print(introspect.main_module().modules_used()[0].name())
/// => math
/// ```
#[native(
    name = "introspect.ModuleEntry.modules_used",
    signature = "define modules_used: List[ModuleEntry]"
)]
pub(super) fn modules_used(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "ModuleEntry")
}

/// The classes that it declares.
///
/// ```lily
/// import introspect
/// class Dog {}
/// print(introspect.main_module().classes()[0].name())
/// => Dog
/// ```
#[native(name = "introspect.ModuleEntry.classes", signature = "define classes: List[ClassEntry]")]
pub(super) fn classes(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.declared, "ClassEntry")
}

/// The constants that it declares.
///
/// ```lily
/// import introspect
/// constant limit = 3
/// print(introspect.main_module().constants()[0].name())
/// => limit
/// ```
#[native(
    name = "introspect.ModuleEntry.constants",
    signature = "define constants: List[ConstantEntry]"
)]
pub(super) fn constants(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.declared, "ConstantEntry")
}

/// The enums that it declares.
///
/// ```lily
/// import introspect
/// enum Side { Left, Right }
/// print(introspect.main_module().enums()[0].name())
/// => Side
/// ```
#[native(name = "introspect.ModuleEntry.enums", signature = "define enums: List[EnumEntry]")]
pub(super) fn enums(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.declared, "EnumEntry")
}

/// The functions that it declares, and last its top level.
///
/// ```lily
/// import introspect
/// define go {}
/// print(introspect.main_module().functions()[0].name())
/// => go
/// ```
#[native(
    name = "introspect.ModuleEntry.functions",
    signature = "define functions: List[FunctionEntry]"
)]
pub(super) fn functions(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.declared, "FunctionEntry")
}

/// The variables that it declares.
///
/// ```lily
/// import introspect
/// var total = 1
/// print(introspect.main_module().vars()[0].name())
/// => total
/// ```
#[native(name = "introspect.ModuleEntry.vars", signature = "define vars: List[VarEntry]")]
pub(super) fn vars(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.declared, "VarEntry")
}

/// The classes that it imports by name.
///
/// ```lily
/// import introspect
/// import (Time) time
/// print(introspect.main_module().boxed_classes()[0].name())
/// => Time
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_classes",
    signature = "define boxed_classes: List[ClassEntry]"
)]
pub(super) fn boxed_classes(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "ClassEntry")
}

/// The constants that it imports by name.
///
/// ```lily
/// import introspect
/// import (pi) math
/// print(introspect.main_module().boxed_constants()[0].name())
/// => pi
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_constants",
    signature = "define boxed_constants: List[ConstantEntry]"
)]
pub(super) fn boxed_constants(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "ConstantEntry")
}

/// The enums that it imports by name.
///
/// ```lily
/// import introspect
/// import (DirEntry) fs
/// print(introspect.main_module().boxed_enums()[0].name())
/// => DirEntry
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_enums",
    signature = "define boxed_enums: List[EnumEntry]"
)]
pub(super) fn boxed_enums(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "EnumEntry")
}

/// The functions that it imports by name.
///
/// ```lily
/// import introspect
/// import (sqrt) math
/// print(introspect.main_module().boxed_functions()[0].name())
/// => sqrt
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_functions",
    signature = "define boxed_functions: List[FunctionEntry]"
)]
pub(super) fn boxed_functions(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "FunctionEntry")
}

/// The variants that it imports by name.
///
/// ```lily
/// import introspect
/// print(introspect.main_module().boxed_variants().size())
/// => 0
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_variants",
    signature = "define boxed_variants: List[VariantEntry]"
)]
pub(super) fn boxed_variants(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "VariantEntry")
}

/// The variables that it imports by name.
///
/// ```lily
/// import introspect
/// import (argv) sys
/// print(introspect.main_module().boxed_vars()[0].name())
/// => argv
/// ```
#[native(
    name = "introspect.ModuleEntry.boxed_vars",
    signature = "define boxed_vars: List[VarEntry]"
)]
pub(super) fn boxed_vars(entry: &Entry) -> Result<List> {
    of_class(entry, &module(entry)?.imported, "VarEntry")
}
