//! Runs programs, and calls the functions of libraries.

use std::cell::RefCell;
use std::io::Cursor;
use std::time::Duration;

use polylect::stdlib::internal::data::located;
use polylect::stdlib::{json, yaml};
use polylect::wmls::{Browser, Device, MemoryBrowser, Navigation, TextDialogs};
use polylect::{
    Engine, Library, Limits, Program, Result, Script, Source, Usage, Value, Variables, Vm,
};

use crate::abi::Stream;
use crate::compile::Kept;
use crate::request::{Request, usage_error};
use crate::wire::{Encode, Encoded, list};
use crate::{handles, values};

/// A run looks at the clock only if it has a deadline, and JavaScript polls when it does.
const FAR_DEADLINE: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

fn limits(request: &Request) -> Result<Limits> {
    let mut limits = request.limits()?;
    if request.flag("polls") {
        limits.time.get_or_insert(FAR_DEADLINE);
    }
    Ok(limits)
}

/// A VM with the request's limits, input and arguments, whose streams lead to JavaScript.
pub fn vm(engine: &Engine, name: &str, request: &Request) -> Result<Vm> {
    let mut vm = engine.vm();
    vm.set_limits(limits(request)?);
    vm.set_output(Stream::Output).set_error_output(Stream::Errors);
    vm.set_unbuffered(request.flag("streams"));
    vm.set_warning_handler(|warning| Stream::Warnings.send(&warning.encoded().0));
    vm.set_input(Cursor::new(request.text("input")?.unwrap_or_default()));
    let arguments: Option<Vec<String>> = request.get("arguments")?;
    vm.set_arguments([name.to_owned()].into_iter().chain(arguments.unwrap_or_default()));
    vm.state::<Device>().set_dialogs(TextDialogs::default()).set_browser(browser(request)?);
    Ok(vm)
}

fn browser(request: &Request) -> Result<MemoryBrowser> {
    let mut browser = MemoryBrowser::default();
    if let Some(url) = request.text("card")? {
        browser.set_card(url);
    }
    for (name, value) in request.entries::<String>("browserVariables")? {
        browser.set_variable(&name, &value)?;
    }
    Ok(browser)
}

fn browser_state(vm: &mut Vm) -> Option<Encoded> {
    let browser = vm.state::<Device>().browser::<MemoryBrowser>()?;
    let navigation = browser.navigation().map(|navigation| match navigation {
        Navigation::Go(url) => object! { "task" => "go", "url" => url },
        Navigation::Prev => object! { "task" => "prev" },
    });
    let variables = browser.variables().map(|(name, value)| list([name, value]));
    Some(object! { "variables" => list(variables), "navigation" => navigation })
}

/// The mapping in a text of JSON or YAML.
fn parse_data(text: &str) -> Result<Value> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let source = Source::new("data", text);
    let data = match text.trim_start().chars().next() {
        None => Ok(Value::NONE),
        // JSON is YAML too, but its own reader has the better errors.
        Some('{') => json::read(text)
            .map_err(|fault| located(&source, fault.offset..fault.offset, fault.error)),
        Some(_) => yaml::read(&source),
    }?;
    if !data.is_none() && data.as_dict().is_none() {
        let found = data.type_name();
        return Err(usage_error(format!("the data must map names to values, but is {found}")));
    }
    Ok(data)
}

fn variables(engine: &Engine, vm: &mut Vm, request: &Request) -> Result<Variables> {
    let mut variables = Variables::default();
    let mut entries = Vec::new();
    if let Some(text) = request.text("data")? {
        let data = vm.enter(|_| Ok(parse_data(&text)))??;
        let named = data.as_dict().into_iter().flat_map(|data| data.iter());
        entries.extend(named.filter_map(|(key, value)| Some((key.as_str()?.to_string(), value))));
    }
    entries.extend(request.entries::<Value>("variables")?);
    for (name, value) in entries {
        variables.set(&name, value)?;
    }
    for (name, code) in request.entries::<String>("expressions")? {
        let compiler = engine.compiler().dialect("ul4");
        let value: Value = vm.eval(&compiler.expression(&Source::new(&name, code))?, &variables)?;
        variables.set(&name, value)?;
    }
    Ok(variables)
}

impl Encode for Usage {
    fn encode(&self, out: &mut Vec<u8>) {
        let Usage { fuel, peak_memory, output, .. } = self;
        object! { "fuel" => fuel, "memory" => peak_memory, "output" => output }.encode(out);
    }
}

/// A failure is part of the outcome, which still has what the run used.
pub fn program(request: &Request) -> Result<Encoded> {
    let kept = handles::get::<Kept<Program>>(request)?;
    let mut vm = vm(&kept.engine, kept.code.source().name(), request)?;
    let variables = variables(&kept.engine, &mut vm, request);
    let result = variables.and_then(|variables| vm.eval::<Value>(&kept.code, &variables));
    let usage = vm.usage();
    let result = result.and_then(|value| match request.flag("wantsValue") {
        true => vm.enter(|cx| values::encode(cx, &value)).map(Some),
        false => Ok(None),
    });
    let exit_status = result.as_ref().err().and_then(|error| error.exit_status());
    Ok(object! {
        "value" => result.as_ref().ok(),
        "error" => result.as_ref().err().filter(|_| exit_status.is_none()),
        "status" => exit_status.unwrap_or(i32::from(result.is_err())),
        "usage" => usage,
        "browser" => browser_state(&mut vm),
    })
}

/// A library whose top level has run, and its VM.
struct Loaded {
    script: Script,
    vm: RefCell<Vm>,
}

pub fn load(request: &Request) -> Result<Encoded> {
    let kept = handles::get::<Kept<Library>>(request)?;
    let mut vm = vm(&kept.engine, kept.code.source().name(), request)?;
    let script = vm.load(&kept.code)?;
    Ok(handles::insert(Loaded { script, vm: vm.into() }).encoded())
}

pub fn call(request: &Request) -> Result<Encoded> {
    let loaded = handles::get::<Loaded>(request)?;
    let name: String = request.get("function")?;
    let arguments: Vec<Value> = request.get("values")?;
    let busy = |_| usage_error(format!("`{name}` cannot be called while its script is running"));
    loaded.vm.try_borrow_mut().map_err(busy)?.enter(|cx| {
        let result = loaded.script.call_values(cx, &name, &arguments)?;
        values::encode(cx, &result)
    })
}
