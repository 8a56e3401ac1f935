//! WMLScript, the scripting language of WAP, as a [`Frontend`].
//!
//! A program runs its extern function `main`, whose arguments are those of the command line. The
//! setting `call` names another, with literal arguments: `total(3, 'a')`. A library offers all its
//! extern functions. `Dialogs` and `WMLBrowser` talk to the VM's [`Device`].
//!
//! ```
//! use polylect_core::{Dict, Frontend, Options, Program, Source, Vm};
//! use polylect_wmls::{Browser, Device, MemoryBrowser, Wmls};
//!
//! let text = r#"extern function main() { WMLBrowser.setVar("answer", 6 * 7); }"#;
//! let module = Wmls.compile(&Source::new("answer.wmls", text), &Options::default()).unwrap();
//! let program = Program::compile(module).unwrap();
//!
//! let mut vm = Vm::new();
//! vm.state::<Device>().set_browser(MemoryBrowser::default());
//! vm.run(&mut std::io::sink(), |cx| {
//!     let instance = cx.link(&program)?;
//!     Wmls.run(cx, &instance, &Dict::new())
//! })?;
//! let browser = vm.state::<Device>().browser::<MemoryBrowser>().unwrap();
//! assert_eq!(browser.variable("answer").as_deref(), Some("42"));
//! # Ok::<(), polylect_core::Error>(())
//! ```

mod analysis;
mod check;
mod device;
mod entry;
mod library;
mod lint;
mod location;
mod lower;
mod operators;
mod prompt;
mod syntax;
mod text_dialogs;
mod url;
mod value;

use polylect_core::analysis::Analysis;
use polylect_core::interface::{Callable, LibraryModule};
use polylect_core::ir::Module;
use polylect_core::{
    Arguments, Builtin, Context, Diagnostics, Dict, Fault, Frontend, Instance, Options, Purpose,
    Result, Semantics, Setting, SettingType, Source, Str, Value,
};

pub use device::{Browser, Device, Dialogs, MemoryBrowser, Navigation};
use entry::{Call, Entry, Payload};
use prompt::Defined;
pub use text_dialogs::TextDialogs;

/// The WMLScript dialect.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wmls;

impl Wmls {
    /// What `String.toString` makes of a value, such as the result of a run.
    pub fn text_of(value: &Value) -> Str {
        value::shown(&value::inward(value.clone()))
    }
}

impl Frontend for Wmls {
    fn name(&self) -> &str {
        "wmls"
    }

    fn extensions(&self) -> &[&str] {
        &["wmls"]
    }

    fn settings(&self) -> &[Setting] {
        const CALL: &str = "The extern function to run, with literal arguments: `total(3, 'a')`.";
        const LINT: &str = "Warns of calls to modules that must fail if they are reached.";
        const {
            &[
                Setting::new("call", SettingType::Text, CALL),
                Setting::new("lint", SettingType::Bool, LINT),
            ]
        }
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        if options.purpose == Purpose::Expression {
            let (unit, expr) = check::Unit::expression(source, options)?;
            return Ok(lower::lower(unit, options, None, None, Some(expr)));
        }
        let call = options.setting("call").map(Call::parse).transpose()?;
        let prompt = defined_before(options);
        let unit = check::Unit::new(source, options, prompt.as_ref())?;
        let warnings = (options.lint && prompt.is_none()).then(|| lint::warnings(&unit));
        let mut module = lower::lower(unit, options, prompt, call, None);
        warnings.into_iter().flatten().for_each(|warning| module.warn(warning));
        Ok(module)
    }

    fn analyze(&self, source: &Source, options: &Options, analysis: &mut Analysis) {
        analysis::analyze(source, options, defined_before(options).as_ref(), analysis);
    }

    fn run(&self, cx: &mut Context, instance: &Instance, variables: &Dict) -> Result<Value> {
        let Payload { unit, functions, prompt, call, is_expression, .. } =
            entry::payload(instance)?;
        if *is_expression {
            let variables = [variables.clone().into()];
            return entry::enter(cx, &instance.main(), Arguments::new(&variables, &[]));
        }
        if prompt.is_some() {
            return entry::enter(cx, &instance.main(), Arguments::new(&[], &[]));
        }
        let (name, arguments) = match call {
            Some(call) => (call.name.as_str(), call.values()),
            None => ("main", cx.arguments().iter().skip(1).map(Value::from).collect()),
        };
        let function = functions[unit.extern_for(name, arguments.len(), None)?];
        library::forget_seed(cx);
        entry::enter(cx, &instance.function(function).into(), Arguments::new(&arguments, &[]))
    }

    fn load(&self, _cx: &mut Context, instance: &Instance) -> Result<Dict> {
        let exports = instance.exports()?;
        Dict::from_entries(
            exports.iter().map(|(name, function)| (name, Value::object(Entry(function)))),
        )
    }

    /// A unit has no top level.
    fn loads_silently(&self, _library: &Module) -> bool {
        true
    }

    fn reference(&self) -> Vec<Builtin> {
        let entries = |library: &'static library::Library| {
            library.functions.iter().map(|native| Builtin::of(library.name, native))
        };
        library::ALL.iter().flat_map(entries).collect()
    }

    fn spell(&self, module: &LibraryModule, function: &Callable) -> Option<String> {
        lower::shared::spell(module, function)
    }

    fn defined_names(&self, inputs: &[Instance]) -> Vec<String> {
        let defined = inputs.last().and_then(|last| entry::payload(last).ok()?.prompt.as_ref());
        let Some(Defined { variables, functions, links }) = defined else { return Vec::new() };
        variables.iter().chain(functions.keys()).chain(links.keys()).cloned().collect()
    }
}

/// What the earlier inputs have defined, if the source is one at a prompt.
fn defined_before(options: &Options) -> Option<Defined> {
    let earlier =
        options.previous.as_ref().and_then(|last| last.payload::<Payload>()?.prompt.clone());
    (options.purpose == Purpose::Interactive).then(|| earlier.unwrap_or_default())
}

/// Gives faults the names that the standard has for its fatal errors.
struct Errors;

impl Semantics for Errors {
    fn appends_to_strings(&self, fallback: &'static polylect_core::Native) -> bool {
        std::ptr::eq(fallback, &operators::ADD)
    }

    fn error_name(&self, fault: Fault) -> &'static str {
        match fault {
            Fault::Recursion => "StackOverflow",
            Fault::Arguments => "InvalidArguments",
            Fault::Name => "FunctionNotFound",
            _ => fault.name(),
        }
    }
}
