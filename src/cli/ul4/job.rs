//! The templates and data of one render.
//!
//! Files are read and templates compiled first. Whatever makes values happens in one run of the VM,
//! so that the limits cover the data too.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use polylect_core::{Context, Dict, Value};
use polylect_ul4::internal::{Hider, hides_template};
use polylect_ul4::{Options, Template, TemplateSet, Ul4};

use super::arguments::Arguments;
use super::globals::Globals;
use super::{data, files};
use crate::cli::adapter::Adapter;
use crate::cli::report;
use crate::cli::run::Task;
use crate::compile::check_edition;
use crate::{Compiler, Error, Result, Vm};

/// What the command line names, read and compiled.
pub(super) struct Job<'a> {
    arguments: &'a Arguments,
    task: Task<'a>,
    /// For what is compiled in mid-run, such as the expressions of flags.
    options: Options,
    main: Template,
    others: Vec<Template>,
    folders: Vec<Arc<TemplateSet>>,
    pub data: Vec<data::Input>,
}

impl Job<'_> {
    pub fn prepare(arguments: &Arguments) -> Result<Job<'_>> {
        let Arguments { files: paths, common, .. } = arguments;
        check_edition(&Ul4, common.edition.as_deref())?;
        let data = arguments.inputs.open(paths)?;
        let options = Options::new().whitespace(arguments.whitespace).strict(arguments.strict);
        let options = options.autoescape(arguments.autoescape);
        let options = options.edition(common.edition.as_deref().unwrap_or_default());
        let task = task(arguments)?;
        let compiler = compiler(&task, arguments);
        let sign =
            |compiler: Compiler, signature: &String| compiler.setting("signature", signature);
        let signed = arguments.signature.iter().fold(compiler.clone(), sign);
        let read = |compiler: &Compiler, path: &Path, name: Option<&str>| {
            let source = files::read_template(path, arguments.encoding)?;
            let template =
                compiler.template(&source, name.unwrap_or(&files::template_name(path)))?;
            template.warnings().iter().cloned().for_each(report::warn);
            Ok(template)
        };
        Ok(Job {
            arguments,
            main: read(&signed, &paths[0], arguments.name.as_deref())?,
            others: paths[1..]
                .iter()
                .map(|path| read(&compiler, path, None))
                .collect::<Result<_>>()?,
            folders: arguments
                .templates
                .iter()
                .map(|folder| read_folder(&compiler, folder))
                .collect::<Result<_>>()?,
            data,
            options,
            task,
        })
    }

    pub fn vm(&self) -> Vm {
        let words: Vec<_> =
            self.arguments.files.iter().map(|file| file.to_string_lossy()).collect();
        self.task.vm(&Adapter::of("ul4"), words.iter().map(AsRef::as_ref))
    }

    pub fn run(&self, cx: &mut Context) -> polylect_core::Result<()> {
        self.task.engine.install(cx)?;
        let main = self.main.to_value(cx)?;
        if self.arguments.dump {
            let dump = polylect_ul4::dump(cx, &main)?;
            return cx.write(&dump);
        }
        let variables = self.arguments.inputs.evaluate(cx, &self.data, &self.options)?;
        let globals = self.globals(cx, &variables)?;
        let passed = self.passed(&variables, &globals)?;
        polylect_ul4::set_globals(cx, globals);
        if !self.arguments.call {
            return polylect_ul4::render(cx, &main, &passed);
        }
        let result = polylect_ul4::call(cx, &main, &passed)?;
        cx.write(&polylect_ul4::repr(&result)?)
    }

    /// What every template sees: `globals`, the folders' templates with the variables, and `--global`.
    fn globals(&self, cx: &mut Context, variables: &Dict) -> polylect_core::Result<Dict> {
        let globals = Dict::from_entries([("globals", self.globals_object(cx)?)])?;
        if self.arguments.strict {
            self.warn_of_hidden_templates(variables);
        }
        for folder in &self.folders {
            data::merge(&globals, &folder.to_values(cx)?)?;
        }
        for (name, value) in variables.iter().filter(|_| !self.folders.is_empty()) {
            globals.insert(name, value)?;
        }
        for expression in &self.arguments.global {
            expression.assign_expression(cx, "--global", &self.options, &globals)?;
        }
        Ok(globals)
    }

    /// A later folder's template hides an earlier one's, and a variable hides both.
    fn warn_of_hidden_templates(&self, variables: &Dict) {
        let mut earlier = HashSet::new();
        for name in self.folders.iter().flat_map(|folder| folder.names()) {
            if !earlier.insert(name) {
                report::warn(hides_template(Hider::Template, name));
            }
            let top_level = name.split('.').next().unwrap_or(name);
            if variables.get_str(top_level).is_some() {
                report::warn(hides_template(Hider::Variable, top_level));
            }
        }
    }

    fn globals_object(&self, cx: &mut Context) -> polylect_core::Result<Value> {
        let (templates, vars) = (Dict::new(), Dict::new());
        for template in [&self.main].into_iter().chain(&self.others) {
            templates.insert(template.name().into(), template.to_value(cx)?)?;
        }
        for definition in &self.arguments.define {
            vars.insert(definition.name.as_str().into(), definition.value(cx)?)?;
        }
        let (switched_off, options) = (self.arguments.switches.off(), self.options.clone());
        Ok(Value::object(Globals { templates, vars, switched_off, options }))
    }

    /// The arguments of the main template. A data file may hold more than its signature takes, but
    /// a variable that was set by name has to fit.
    fn passed(&self, variables: &Dict, globals: &Dict) -> polylect_core::Result<Dict> {
        let is_set = |name: &str| self.arguments.inputs.sets(name);
        let is_due =
            |name: &str| self.main.takes(name) || (is_set(name) && self.folders.is_empty());
        let due =
            variables.iter().filter(|(name, _)| name.as_str().is_some_and(|name| is_due(name)));
        let object = globals.get_str("globals").filter(|_| self.main.declares("globals"));
        Dict::from_entries(object.map(|object| ("globals".into(), object)).into_iter().chain(due))
    }
}

/// The engine, with the files of `--use`. Used templates escape as the others do.
pub(super) fn task(arguments: &Arguments) -> Result<Task<'_>> {
    let Arguments { common, uses, autoescape, .. } = arguments;
    let shared = [("autoescape", autoescape.to_string())];
    Task::sharing(common, common.engine(), Some("ul4".into()), uses, &shared)
}

fn compiler(task: &Task, arguments: &Arguments) -> Compiler {
    let mut compiler = (task.engine.compiler())
        .setting("whitespace", arguments.whitespace.name())
        .setting("strict", &arguments.strict.to_string())
        .setting("autoescape", &arguments.autoescape.to_string());
    compiler.options.edition.clone_from(&arguments.common.edition);
    compiler
}

pub(super) fn read_folder(compiler: &Compiler, folder: &Path) -> Result<Arc<TemplateSet>> {
    files::note_other_files(folder);
    let templates = compiler.templates(folder).map_err(|error| match error.is_usage {
        true => Error::usage(error.diagnostic().message.clone()),
        false => error,
    })?;
    templates.warnings().into_iter().for_each(report::warn);
    Ok(templates.current())
}
