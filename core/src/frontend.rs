//! What a language implements to run on the VM.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::analysis::Analysis;
use crate::interface::{Callable, LibraryModule, Modules, Shape};
use crate::ir::{Global, Module};
use crate::{
    Context, Diagnostic, Diagnostics, Dict, Error, Fault, Instance, Native, Program, Result,
    Setting, Source, Str, Value,
};

/// A language: it turns source text into the IR, and has no evaluator of its own.
pub trait Frontend: Send + Sync + 'static {
    /// The dialect's name in lower case, as in `--dialect`.
    fn name(&self) -> &str;

    /// The extensions of its files, without the dot.
    fn extensions(&self) -> &[&str];

    /// The editions it knows besides the current one.
    fn editions(&self) -> &[&str] {
        &[]
    }

    /// The switches that it takes. An engine refuses a value of the wrong type, and warns of a
    /// name that no dialect has. A frontend that declares none gets all settings unchecked.
    fn settings(&self) -> &[Setting] {
        &[]
    }

    /// Checks `source` and lowers it. What is only doubtful goes to [`Module::warn`].
    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics>;

    /// Tells an editor about `source`, which may be broken. By default, that is what compiling
    /// it reports.
    fn analyze(&self, source: &Source, options: &Options, analysis: &mut Analysis) {
        analysis.report_outcome(self.compile(source, options));
    }

    /// Runs a program. A dialect without variables from outside ignores `variables`.
    fn run(&self, cx: &mut Context, instance: &Instance, _variables: &Dict) -> Result<Value> {
        cx.call(&instance.main(), &[])
    }

    /// Runs the top level of a [library](Purpose::Library), and gives its exports by name.
    fn load(&self, cx: &mut Context, instance: &Instance) -> Result<Dict> {
        self.run(cx, instance, &Dict::new())?;
        instance.exports()
    }

    /// The constants that a library offers beside its functions. [`Frontend::load`] gives them too.
    fn constants(&self, _program: &Program) -> Vec<(String, Shape)> {
        Vec::new()
    }

    /// The globals of a library that a host may read and assign. By default, all, and untyped.
    fn globals(&self, program: &Program) -> Vec<(String, Shape)> {
        program.0.globals.iter().map(|name| (name.to_string(), Shape::Any)).collect()
    }

    /// The value of one of [`Frontend::globals`], if it has one.
    fn get_global(
        &self,
        _cx: &mut Context,
        instance: &Instance,
        name: &str,
    ) -> Result<Option<Value>> {
        let value = instance.global_named(name).map(|global| instance.global(global));
        Ok(value.filter(|value| !value.is_unset()))
    }

    /// Assigns one of [`Frontend::globals`], and says whether there is one of this name.
    fn set_global(
        &self,
        _cx: &mut Context,
        instance: &Instance,
        name: &str,
        value: &Value,
    ) -> Result<bool> {
        let global = instance.global_named(name);
        Ok(global.map(|global| instance.set_global(global, value.clone())).is_some())
    }

    /// The globals that the next version of a library shares with this one, as pairs of old and
    /// new. Functions of the old version go on working with those. By default, all of one name.
    fn shared_globals(&self, old: &Program, new: &Program) -> Vec<(Global, Global)> {
        let earlier: BTreeMap<_, _> = old.0.globals.iter().zip((0..).map(Global)).collect();
        let later = new.0.globals.iter().zip((0..).map(Global));
        later.filter_map(|(name, global)| Some((*earlier.get(name)?, global))).collect()
    }

    /// Gives a library that was just loaded the state of its `old` version, as far as that still
    /// fits, and names the globals that were kept. `before` gives what an old global held until the
    /// load. By default, all shared globals are kept but those that hold code.
    fn keep_globals(
        &self,
        _cx: &mut Context,
        old: &Instance,
        before: &dyn Fn(Global) -> Value,
        new: &Instance,
    ) -> Result<Vec<String>> {
        let program = new.program();
        let mut kept = Vec::new();
        for (earlier, global) in self.shared_globals(old.program(), program) {
            let name = &*program.0.globals[global.index()];
            let value = before(earlier);
            let is_export = program.exports().iter().any(|export| export.name == name);
            if !(value.is_unset() || value.as_function().is_some() || is_export) {
                new.set_global(global, value);
                kept.push(name.to_owned());
            }
        }
        Ok(kept)
    }

    /// Whether [`Frontend::load`] of this library would only define things: no output, no call of
    /// the host's, no error. A VM then loads it only if a program names it.
    fn loads_silently(&self, _library: &Module) -> bool {
        false
    }

    /// The dialect's builtins, for its reference page, help and completion.
    ///
    /// Those of an earlier edition are in sections whose titles hold its year.
    fn reference(&self) -> Vec<Builtin> {
        Vec::new()
    }

    /// The dialect's keywords, for help. They are explained as builtins are, but cannot be called.
    fn keywords(&self) -> Vec<Builtin> {
        Vec::new()
    }

    /// What `source` declares for others to use, with its doc comments, if the dialect has those.
    fn document(&self, _source: &Source) -> Option<Result<Vec<Builtin>, Diagnostics>> {
        None
    }

    /// The text of `source` in the dialect's one style, or the syntax errors that prevent that.
    ///
    /// `None` means that there is no formatter for this dialect, or for the source's edition.
    fn format(&self, _source: &Source, _options: &Options) -> Option<Result<String, Diagnostics>> {
        None
    }

    /// How its programs call a function of the shared library, for the reference, if they can.
    fn spell(&self, _module: &LibraryModule, _function: &Callable) -> Option<String> {
        None
    }

    /// The names that `inputs` at a prompt have defined, for completion. By default, their globals.
    fn defined_names(&self, inputs: &[Instance]) -> Vec<String> {
        inputs.iter().flat_map(Instance::globals).map(|(name, _)| name.to_owned()).collect()
    }

    /// What may follow `name.` at a prompt, if `inputs` have defined that name.
    fn member_names(&self, _inputs: &[Instance], _name: &str) -> Option<Vec<String>> {
        None
    }
}

/// How a module's code behaves where the IR leaves it open. Every method has a default.
pub trait Semantics: Sync {
    /// The language's name for a fault.
    fn error_name(&self, fault: Fault) -> &'static str {
        fault.name()
    }

    /// Adjusts the diagnostic of an error that arose in this dialect's code, and was not caught.
    fn describe(&self, _program: &Program, _error: &Error, _diagnostic: &mut Diagnostic) {}

    /// How many calls may be under way before the next is a recursion error.
    fn max_depth(&self) -> usize {
        10_000
    }

    /// Whether this fallback of an addition appends. That is: given a string and then a string or a
    /// number, it gives the first string followed by a text that depends on the second operand
    /// alone, or fails whatever the first string is. Then `s = s + a + b` does not copy `s`.
    fn appends_to_strings(&self, _fallback: &'static Native) -> bool {
        false
    }

    /// The native for a method call, which gets the receiver as its first argument.
    ///
    /// A call site remembers the answer by the receiver's type, except for objects, records and
    /// atoms. If there is none, [`Object::method`](crate::Object::method) is asked, and then the
    /// [attribute](Semantics::attribute) is called.
    fn method(&self, _receiver: &Value, _name: &str) -> Option<&'static Native> {
        None
    }

    /// What to call for a method call that no native takes.
    fn attribute(&self, cx: &mut Context, receiver: &Value, name: &Str) -> Result<Value> {
        let found = match receiver.as_object() {
            Some(object) => object.attribute(cx, receiver, name)?,
            None => receiver.as_dict().and_then(|dict| dict.get_str(name)),
        };
        let missing = || format!("a value of type {} has no `{name}`", receiver.type_name());
        found.ok_or_else(|| Error::new(Fault::Name, missing()))
    }
}

/// The [`Semantics`] with all its defaults.
pub struct DefaultSemantics;

impl Semantics for DefaultSemantics {}

/// What a source is compiled for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// To run it.
    #[default]
    Program,
    /// To call its exports, after [`Frontend::load`].
    Library,
    /// As one input at a prompt. It continues [`Options::previous`], shares the globals of earlier
    /// inputs by name, and prints the value of a final expression. If its errors are
    /// [unfinished](Diagnostic::unfinished), the prompt asks for another line.
    Interactive,
    /// The source is one expression, whose value [`Frontend::run`] returns.
    Expression,
}

/// How to compile.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// One of [`Frontend::editions`], or `None` for the dialect's own choice.
    pub edition: Option<String>,
    /// What the source is compiled for.
    pub purpose: Purpose,
    /// At a prompt, the last input that compiled. Its payload has what was defined so far.
    pub previous: Option<Program>,
    /// Where imports come from. Without one, a script can import no file.
    pub loader: Option<Arc<dyn Loader>>,
    /// What the host offers by name. [`Builder::external`](crate::ir::Builder::external) reads it.
    pub externals: Arc<BTreeMap<String, Shape>>,
    /// The modules of the shared library that the script may use.
    pub modules: Modules,
    /// The variables that the host says a run will get, for a typed dialect to check their use.
    pub variables: Arc<BTreeMap<String, Shape>>,
    /// Switches that only one dialect [knows](Frontend::settings). It ignores the others.
    pub settings: BTreeMap<String, String>,
    /// Whether to spend time on looking for likely mistakes, such as an unused variable.
    pub lint: bool,
}

impl Options {
    /// The value of a dialect's own switch.
    pub fn setting(&self, name: &str) -> Option<&str> {
        self.settings.get(name).map(String::as_str)
    }
}

/// Finds the files that a script imports.
pub trait Loader: Send + Sync {
    /// The source at `path`, which the frontend has made from the importing source's name.
    ///
    /// `None` means that there is no such file. An error says why one cannot be read.
    fn load(&self, path: &str) -> Result<Option<Source>, String>;
}

/// One entry of a dialect's reference.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Builtin {
    /// The section it belongs to, such as a type or a module.
    pub section: String,
    /// Its full name, as a user would look it up.
    pub name: String,
    /// How it is used.
    pub signature: String,
    /// Markdown: a sentence, and an example in a fenced block whose output follows `=> `.
    pub doc: String,
}

impl Builtin {
    /// An entry from its parts.
    pub fn new(section: &str, name: &str, signature: &str, doc: &str) -> Builtin {
        let [section, name, signature, doc] = [section, name, signature, doc].map(String::from);
        Builtin { section, name, signature, doc }
    }

    /// The entry that a native's declaration gives.
    pub fn of(section: &str, native: &Native) -> Builtin {
        let signature = native.signature().map_or_else(|| native.to_string(), String::from);
        Builtin::new(section, native.name(), &signature, native.doc())
    }
}
