//! Lily as the runtime sees it: one frontend, which picks the edition.

use polylect_core::analysis::Analysis;
use polylect_core::interface::{Callable, LibraryModule, Shape};
use polylect_core::ir::{Global, Module};
use polylect_core::{
    Builtin, Context, Diagnostics, Dict, Fault, Frontend, Instance, Options, Program, Result,
    Setting, SettingType, Source, Value,
};

use crate::check::editor::{self, Trace};
use crate::check::symbols::{ModuleId, Symbols};
use crate::check::typed::Checked;
use crate::crossing::{globals, reload};
use crate::lower::Compiled;
use crate::{check, edition2014, keywords, library, lint, lower, syntax};

/// The Lily frontend.
///
/// It compiles release 2.5, or the 2014 edition if that is asked for or the file's name ends in
/// `.ly`. A page's opening tag, `<?lily` or `<@lily`, decides before either.
///
/// The setting `system-folders` lists where else to look for packages, with `:` between folders.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lily;

impl Frontend for Lily {
    fn name(&self) -> &str {
        "lily"
    }

    fn extensions(&self) -> &[&str] {
        &["lily", "ly"]
    }

    fn editions(&self) -> &[&str] {
        &["2014"]
    }

    fn settings(&self) -> &[Setting] {
        const FOLDERS: &str = "Where else to look for packages, with `:` between folders.";
        const ROOT: &str = "The folder where imports start, if that is not the source's own.";
        const {
            &[
                Setting::new("system-folders", SettingType::Text, FOLDERS),
                Setting::new("root", SettingType::Text, ROOT),
            ]
        }
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        match (syntax::is_page(source.text()), asks_for_2014(source, options)) {
            (true, _) => compile(source, options),
            (false, true) => edition2014::compile(source, options),
            // Text may come before a page's tag in 2014, so the tag may also just be in a string.
            (false, false) => match compile(source, options) {
                Err(_) if edition2014::is_page(source.text()) => {
                    edition2014::compile(source, options)
                }
                outcome => outcome,
            },
        }
    }

    fn analyze(&self, source: &Source, options: &Options, analysis: &mut Analysis) {
        let is_2014 = !syntax::is_page(source.text())
            && (asks_for_2014(source, options)
                || edition2014::is_page(source.text()) && compile(source, options).is_err());
        match is_2014 {
            true => analysis.report_outcome(self.compile(source, options)),
            false => analyze(source, options, analysis),
        }
    }

    fn run(&self, cx: &mut Context, instance: &Instance, variables: &Dict) -> Result<Value> {
        globals::start_run(instance, variables);
        let outcome = cx.call(&instance.main(), &[]);
        let written = library::finish_files(cx);
        match outcome {
            Err(error) if error.fault() != Fault::Exit(0) => Err(error),
            outcome => written.and(outcome),
        }
    }

    fn loads_silently(&self, library: &Module) -> bool {
        library.only_defines()
    }

    fn load(&self, cx: &mut Context, instance: &Instance) -> Result<Dict> {
        self.run(cx, instance, &Dict::new())?;
        let exports = instance.exports()?;
        globals::add_constants(instance.program(), &exports)?;
        Ok(exports)
    }

    fn constants(&self, program: &Program) -> Vec<(String, Shape)> {
        globals::constant_shapes(program)
    }

    fn globals(&self, program: &Program) -> Vec<(String, Shape)> {
        globals::shapes(program)
    }

    fn get_global(
        &self,
        _cx: &mut Context,
        instance: &Instance,
        name: &str,
    ) -> Result<Option<Value>> {
        globals::get(instance, name)
    }

    fn set_global(
        &self,
        cx: &mut Context,
        instance: &Instance,
        name: &str,
        value: &Value,
    ) -> Result<bool> {
        globals::set(cx, instance, name, value)
    }

    fn shared_globals(&self, old: &Program, new: &Program) -> Vec<(Global, Global)> {
        reload::shared_globals(old, new)
    }

    fn keep_globals(
        &self,
        cx: &mut Context,
        old: &Instance,
        before: &dyn Fn(Global) -> Value,
        new: &Instance,
    ) -> Result<Vec<String>> {
        reload::keep_globals(cx, old, before, new)
    }

    fn reference(&self) -> Vec<Builtin> {
        [library::reference(), edition2014::reference()].concat()
    }

    fn keywords(&self) -> Vec<Builtin> {
        keywords::entries()
    }

    fn document(&self, source: &Source) -> Option<Result<Vec<Builtin>, Diagnostics>> {
        unless_2014(source, &Options::default(), syntax::outline)
    }

    fn format(&self, source: &Source, options: &Options) -> Option<Result<String, Diagnostics>> {
        unless_2014(source, options, syntax::format)
    }

    fn spell(&self, module: &LibraryModule, function: &Callable) -> Option<String> {
        let call = format!("{}({})", function.full_name(), function.signature().required_names());
        Some(format!("import {}  {call}", module.name()))
    }

    fn defined_names(&self, inputs: &[Instance]) -> Vec<String> {
        let Some(last) = inputs.last().map(Instance::program) else { return Vec::new() };
        match last.payload() {
            Some(Compiled { symbols, .. }) => symbols.top_level_names(),
            None => edition2014::defined_names(last),
        }
    }

    fn member_names(&self, inputs: &[Instance], name: &str) -> Option<Vec<String>> {
        inputs.last()?.program().payload::<Compiled>()?.symbols.names_after(name)
    }
}

fn asks_for_2014(source: &Source, options: &Options) -> bool {
    options.edition.as_deref() == Some("2014") || source.name().ends_with(".ly")
}

/// What `tool` makes of a source in today's edition. The 2014 edition has no such tools.
fn unless_2014<T>(
    source: &Source,
    options: &Options,
    tool: fn(&Source) -> Result<T, Diagnostics>,
) -> Option<Result<T, Diagnostics>> {
    if syntax::is_page(source.text()) {
        return Some(tool(source));
    }
    let outcome = (!asks_for_2014(source, options)).then(|| tool(source));
    outcome.filter(|outcome| outcome.is_ok() || !edition2014::is_page(source.text()))
}

fn compile(source: &Source, options: &Options) -> Result<Module, Diagnostics> {
    let (mut symbols, mut checked) = starting_point(options.previous.as_ref());
    let top_level = check::check(&mut symbols, &mut checked, source, options);
    Diagnostics::check(std::mem::take(&mut checked.errors))?;
    let warnings = options
        .lint
        .then(|| lint::warnings(&[(ModuleId::MAIN, source)], &symbols, &checked, options.purpose));
    let mut module = lower::lower(source, symbols, checked, top_level, options.purpose);
    warnings.into_iter().flatten().for_each(|warning| module.warn(warning));
    Ok(module)
}

fn analyze(source: &Source, options: &Options, analysis: &mut Analysis) {
    let (mut symbols, mut checked) = starting_point(options.previous.as_ref());
    checked.trace = Some(Trace::new(analysis.cursor.clone()));
    check::check(&mut symbols, &mut checked, source, options);
    analysis.report(&checked.errors);
    if let Some(trace) =
        checked.trace.as_ref().filter(|_| options.lint && checked.errors.is_empty())
    {
        let mut files = trace.files(&symbols);
        files.retain(|(module, file)| {
            *module == ModuleId::MAIN || analysis.open.iter().any(|open| open == file.name())
        });
        analysis.report(&lint::warnings(&files, &symbols, &checked, options.purpose));
    }
    editor::record(&mut symbols, &mut checked, options, analysis);
}

/// A copy of what earlier inputs at a prompt have declared, so that a failed one changes nothing.
fn starting_point(previous: Option<&Program>) -> (Symbols, Checked) {
    match previous.and_then(Program::payload) {
        Some(Compiled { symbols, history: Some(history), .. }) => {
            (symbols.clone(), history.clone())
        }
        _ => (Symbols::new(), Checked::default()),
    }
}
