//! UL4 templates that know each other by name, and see what their engine offers.

use std::fmt;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use polylect_core::ir::Module;
use polylect_core::{
    Context, Diagnostic, Diagnostics, Dict, Frontend, Instance, Options, Source, Value,
};
use polylect_stdlib::text::did_you_mean;
use polylect_ul4::{Template, TemplateSet, Ul4, internal};

use crate::compile::Compiled;
use crate::{Compiler, Engine, Error, IntoVariables, Program, Result};

/// A set of UL4 templates, for layouts and partials. [`Engine::templates`] makes one.
///
/// Each template sees the others by name, the variables of the render, and the engine's functions.
/// A name may have dots: `mail.footer` is the template `footer` of the group `mail`.
///
/// Clones share the set, across threads too. A render that is under way when the set changes
/// goes on with the templates that it began with.
///
/// ```
/// # use std::collections::HashMap;
/// let templates = polylect::Engine::new().templates_from([
///     ("layout", "<h1><?printx title?></h1><?render content()?>"),
///     ("page", "<?renderblock layout()?>Hello<?end renderblock?>"),
/// ])?;
/// let page = templates.render("page", HashMap::from([("title", "Q & A")]))?;
/// assert_eq!(page, "<h1>Q &amp; A</h1>Hello");
/// # Ok::<(), polylect::Error>(())
/// ```
#[derive(Clone)]
pub struct Templates(Arc<Shared>);

struct Shared {
    compiler: Compiler,
    current: RwLock<Arc<TemplateSet>>,
    /// Held during a change, so that two do not undo each other. Renders do not wait for it.
    changing: Mutex<()>,
}

impl Engine {
    /// Compiles the `.ul4` and `.ul4on` files in a folder and below it, except hidden ones.
    ///
    /// `mail/text-footer.ul4` gets the name `mail.text_footer`. For auto-escaping and other
    /// settings, use [`Compiler::templates`].
    pub fn templates(&self, folder: impl Into<PathBuf>) -> Result<Templates> {
        self.compiler().templates(folder)
    }

    /// Compiles a set of templates from their names and texts.
    pub fn templates_from<N: Into<String>, T: Into<String>>(
        &self,
        sources: impl IntoIterator<Item = (N, T)>,
    ) -> Result<Templates> {
        self.compiler().templates_from(sources)
    }
}

impl Compiler {
    /// Like [`Engine::templates`], with this compiler's settings.
    pub fn templates(&self, folder: impl Into<PathBuf>) -> Result<Templates> {
        self.check_template_settings()?;
        let compile = |source: &Source, name: &str| self.template(source, name);
        let set = internal::from_folder_with(folder.into(), &compile).map_err(blame)?;
        Ok(Templates::new(self, set))
    }

    /// Like [`Engine::templates_from`], with this compiler's settings.
    pub fn templates_from<N: Into<String>, T: Into<String>>(
        &self,
        sources: impl IntoIterator<Item = (N, T)>,
    ) -> Result<Templates> {
        self.check_template_settings()?;
        let compile = |source: &Source, name: &str| self.template(source, name);
        let mut set = TemplateSet::default();
        for (name, text) in sources {
            let source = Source::new(name, text);
            internal::add_with(&mut set, source.name(), &source, &compile)?;
        }
        Ok(Templates::new(self, set))
    }

    /// A bad setting would otherwise be reported for each template, or for none.
    fn check_template_settings(&self) -> Result<()> {
        crate::compile::check_edition(&Ul4, self.options.edition.as_deref())?;
        self.options
            .check_settings(Ul4.settings())
            .map_err(|mistake| Error::from(mistake).into_usage())
    }

    /// Compiles the template `name`.
    pub(crate) fn template(&self, source: &Source, name: &str) -> Result<Template, Diagnostics> {
        let compiler = self.clone().dialect(Ul4.name()).setting("name", name);
        let program = compiler.program(source).map_err(Error::into_diagnostics)?;
        let replaced =
            || Diagnostic::compile(crate::error::USAGE, "the engine's `ul4` is another frontend");
        Ok(Template::of_program(&program.0.code).ok_or_else(replaced)?)
    }
}

/// An error without a place is about the folder, and no fault of a template.
fn blame(errors: Diagnostics) -> Error {
    let is_about_folder = errors[0].place().is_none();
    let error = Error::from(errors);
    if is_about_folder && !error.is_limit_exceeded() { error.into_usage() } else { error }
}

impl Templates {
    fn new(compiler: &Compiler, set: TemplateSet) -> Templates {
        let current = RwLock::new(Arc::new(set));
        Templates(Arc::new(Shared {
            compiler: compiler.clone(),
            current,
            changing: Mutex::new(()),
        }))
    }

    pub(crate) fn current(&self) -> Arc<TemplateSet> {
        self.0.current.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Renders the template `name` on a fresh VM. `variables` is a struct, a map, or `()`.
    pub fn render(&self, name: &str, variables: impl IntoVariables) -> Result<String> {
        self.get(name)?.render(variables)
    }

    /// Like [`Templates::render`], with the output going to `out`.
    pub fn run(&self, name: &str, variables: impl IntoVariables, out: impl Write) -> Result<()> {
        self.get(name)?.run(variables, out)
    }

    /// The template `name` as a program, to run on a [`Vm`](crate::Vm) of your own. It sees the
    /// set as it is now.
    pub fn get(&self, name: &str) -> Result<Program> {
        let set = self.current();
        let Some(template) = set.get(name).cloned() else {
            // A host that comes from another engine will name the file.
            let as_name = name.trim_end_matches(".ul4").replace(['/', '\\'], ".");
            let near =
                did_you_mean(name, set.names()).or_else(|| did_you_mean(&as_name, set.names()));
            let exact = set.get(&as_name).map(|_| format!("did you mean `{as_name}`?"));
            return Err(Error::usage(format!("there is no template `{name}`")).help(exact.or(near)));
        };
        let code = template.program().clone();
        let engine = self.0.compiler.engine().clone();
        let frontend = Arc::new(InSet { set, template });
        Ok(Program(Compiled { code, frontend, engine, loads_silently: false }))
    }

    /// The names of all templates, in order.
    pub fn names(&self) -> Vec<String> {
        self.current().names().map(String::from).collect()
    }

    /// Compiles a template and adds it, in place of any other of that name. It outlasts a reload.
    pub fn add(&self, name: impl Into<String>, text: impl Into<String>) -> Result<()> {
        let source = Source::new(name, text);
        self.add_source(source.name(), &source)
    }

    /// Like [`Templates::add`], for a source that errors are to call by a name of its own.
    pub fn add_source(&self, name: &str, source: &Source) -> Result<()> {
        self.change(|set, compile| internal::add_with(set, name, source, compile))
    }

    /// Reads the folder again, and compiles what has changed. Tells whether anything has.
    ///
    /// After an error the set is as it was.
    pub fn reload(&self) -> Result<bool> {
        self.change(internal::reload_with)
    }

    fn change<R>(
        &self,
        change: impl FnOnce(&mut TemplateSet, internal::Compile) -> Result<R, Diagnostics>,
    ) -> Result<R> {
        let _changing = self.0.changing.lock().unwrap_or_else(PoisonError::into_inner);
        let mut set = TemplateSet::clone(&self.current());
        let compile = |source: &Source, name: &str| self.0.compiler.template(source, name);
        let outcome = change(&mut set, &compile).map_err(blame)?;
        *self.0.current.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(set);
        Ok(outcome)
    }

    /// The warnings of all templates. With the setting `strict` or `lint`, that includes their
    /// likely mistakes.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let set = self.current();
        let mut all: Vec<Diagnostic> = Vec::new();
        for warning in set.names().filter_map(|name| set.get(name)).flat_map(Template::warnings) {
            // One about a setting has no place, and comes with each template.
            if warning.place().is_some() || all.iter().all(|known| known.message != warning.message)
            {
                all.push(warning.clone());
            }
        }
        let options = &self.0.compiler.options;
        if options.setting_as("lint").or(options.setting_as("strict")) == Some(true) {
            all.extend(internal::set_warnings(&set));
        }
        all
    }
}

impl fmt::Debug for Templates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Templates").field(&self.names()).finish()
    }
}

/// UL4, but it starts its one template with the set in sight. As a [`Program`]'s frontend, it makes
/// every way to run a program work for a template of a set.
struct InSet {
    set: Arc<TemplateSet>,
    template: Template,
}

impl Frontend for InSet {
    fn name(&self) -> &str {
        Ul4.name()
    }

    fn extensions(&self) -> &[&str] {
        Ul4.extensions()
    }

    fn compile(&self, source: &Source, options: &Options) -> Result<Module, Diagnostics> {
        Ul4.compile(source, options)
    }

    fn run(
        &self,
        cx: &mut Context,
        _: &Instance,
        variables: &Dict,
    ) -> polylect_core::Result<Value> {
        internal::run_in_set(cx, &self.set, &self.template, variables)
    }
}
