//! Templates that know each other by name, for layouts and partials.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use polylect_core::{
    Context, Diagnostic, Diagnostics, Dict, Error, Fault, Result, Source, Value, budget,
};
use polylect_stdlib::text::did_you_mean;

use crate::lint::messages::{self, Hider};
use crate::objects::TemplateObject;
use crate::{Options, Template, folder, library, lint, runtime, set_globals};

/// Templates that see each other, and shared data, as global variables.
///
/// This needs no engine. With one, `Engine::templates` is simpler, and sees the host's functions.
///
/// A name may have dots: the template `mail.footer` is the item `footer` of the dict `mail`.
///
/// ```
/// use polylect_core::{Dict, Vm};
/// use polylect_ul4::{Options, TemplateSet};
///
/// let mut set = TemplateSet::new(Options::new());
/// set.add("layout", "<h1><?printx site?></h1><?render content()?>").unwrap();
/// set.add("page", "<?renderblock layout()?>Hi <?printx user?><?end renderblock?>").unwrap();
///
/// let mut page = Vec::new();
/// Vm::new().run(&mut page, |cx| {
///     set.install(cx, &Dict::from_entries([("site", "Home")])?)?;
///     set.render(cx, "page", &Dict::from_entries([("user", "Ada")])?)
/// })?;
/// assert_eq!(page, b"<h1>Home</h1>Hi Ada");
/// # Ok::<(), polylect_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TemplateSet {
    options: Options,
    folder: Option<PathBuf>,
    members: BTreeMap<String, Member>,
    /// Whether a template or a group has the name of a builtin. Each render asks.
    hides_builtins: bool,
}

/// Compiles a source as the template with a name.
pub type Compile<'a> = &'a dyn Fn(&Source, &str) -> Result<Template, Diagnostics>;

#[derive(Clone, Debug)]
struct Member {
    template: Template,
    /// The file's content when it was compiled, if it came from the folder.
    file: Option<Source>,
}

impl TemplateSet {
    /// An empty set, whose templates will be compiled with `options` and their own names.
    pub fn new(options: Options) -> TemplateSet {
        TemplateSet { options, ..TemplateSet::default() }
    }

    /// The `.ul4` and `.ul4on` files in a folder and below it, except hidden ones.
    ///
    /// `mail/text-footer.ul4` gets the name `mail.text_footer`.
    pub fn from_folder(
        folder: impl Into<PathBuf>,
        options: Options,
    ) -> Result<TemplateSet, Diagnostics> {
        let mut set = TemplateSet { folder: Some(folder.into()), ..TemplateSet::new(options) };
        set.reload()?;
        Ok(set)
    }

    /// Compiles a template and adds it, in place of any other of that name.
    pub fn add(&mut self, name: &str, text: impl Into<String>) -> Result<(), Diagnostics> {
        let options = self.options.clone();
        let compile =
            |source: &Source, name: &str| Template::compile(source, &options.clone().name(name));
        let source = Source::new(name, text);
        add_with(self, source.name(), &source, &compile)
    }

    /// Reads the folder again, and compiles what has changed. Tells whether anything has.
    ///
    /// After an error the set is as it was. Templates from [`TemplateSet::add`] stay, and hide files.
    pub fn reload(&mut self) -> Result<bool, Diagnostics> {
        let options = self.options.clone();
        reload_with(self, &|source, name| {
            let is_dump = source.name().ends_with(".ul4on");
            let compile = if is_dump { Template::load } else { Template::compile };
            compile(source, &options.clone().name(name))
        })
    }

    fn compile_if_changed(
        &self,
        name: &str,
        path: &Path,
        compile: Compile,
    ) -> Result<Option<Member>, Diagnostics> {
        let text = folder::read(path)?;
        let known = self.members.get(name);
        if known.is_some_and(|known| known.file.as_ref().is_none_or(|file| file.text() == text)) {
            return Ok(None);
        }
        let source = Source::new(path.display().to_string(), text);
        Ok(Some(Member { template: compile(&source, name)?, file: Some(source) }))
    }

    /// The template of that name.
    pub fn get(&self, name: &str) -> Option<&Template> {
        self.members.get(name).map(|member| &member.template)
    }

    /// The names of all templates, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.keys().map(String::as_str)
    }

    /// The templates as values, by name.
    pub fn to_values(&self, cx: &mut Context) -> Result<Dict> {
        let all = Dict::new();
        self.add_values(cx, &all, None)?;
        Ok(all)
    }

    /// Puts the templates into `all`, or `only` the template or group of one name.
    pub(crate) fn add_values(
        &self,
        cx: &mut Context,
        all: &Dict,
        only: Option<&str>,
    ) -> Result<()> {
        let chosen: Vec<_> = match only {
            Some(name) => self.under(name).collect(),
            None => self.members.iter().collect(),
        };
        for (name, member) in chosen {
            budget::work(name.len() as u64)?;
            let mut path = name.split('.');
            let last = path.next_back().unwrap_or_default();
            let group = path.try_fold(all.clone(), |outer, step| subgroup(&outer, step, name))?;
            group.insert(last.into(), member.template.to_value(cx)?)?;
        }
        Ok(())
    }

    /// The template `name`, and those of the group `name`.
    fn under<'s>(&'s self, name: &'s str) -> impl Iterator<Item = (&'s String, &'s Member)> {
        let from_name = self.members.range::<str, _>((Bound::Included(name), Bound::Unbounded));
        // Of the names that start alike, those that go on with a dot come before letters and digits.
        let near = from_name.take_while(move |(own, _)| {
            own.strip_prefix(name).is_some_and(|rest| rest.as_bytes().first() <= Some(&b'.'))
        });
        near.filter(move |(own, _)| top_level(own) == name)
    }

    /// Whether a template or a group has this name.
    pub(crate) fn has_top_level(&self, name: &str) -> bool {
        self.under(name).next().is_some()
    }

    pub(crate) fn top_level_names(&self) -> impl Iterator<Item = &str> {
        self.names().map(top_level)
    }

    pub(crate) fn hides_builtins(&self) -> bool {
        self.hides_builtins
    }

    /// Makes the templates and `shared` the globals of this VM. Shared data hides a template.
    ///
    /// Once is enough for any number of renders, until the set or the data changes.
    pub fn install(&self, cx: &mut Context, shared: &Dict) -> Result<()> {
        let globals = self.to_values(cx)?;
        shared.iter().try_for_each(|(name, value)| globals.insert(name, value).map(drop))?;
        set_globals(cx, globals);
        Ok(())
    }

    /// Renders one template of a set that is [installed](TemplateSet::install).
    pub fn render(&self, cx: &mut Context, name: &str, variables: &Dict) -> Result<()> {
        let Some(template) = self.get(name) else {
            let error = Error::new(Fault::Key, format!("there is no template `{name}`"));
            return Err(did_you_mean(name, self.names()).into_iter().fold(error, Error::with_help));
        };
        template.render(cx, variables)
    }
}

/// Like [`TemplateSet::from_folder`], with the caller's way to compile.
pub fn from_folder_with(folder: PathBuf, compile: Compile) -> Result<TemplateSet, Diagnostics> {
    let mut set = TemplateSet { folder: Some(folder), ..TemplateSet::default() };
    reload_with(&mut set, compile)?;
    Ok(set)
}

/// Like [`TemplateSet::add`] for a source with any name, and with the caller's way to compile.
pub fn add_with(
    set: &mut TemplateSet,
    name: &str,
    source: &Source,
    compile: Compile,
) -> Result<(), Diagnostics> {
    set.members.insert(name.into(), Member { template: compile(source, name)?, file: None });
    set.hides_builtins |= library::is_builtin(top_level(name));
    Ok(())
}

/// Like [`TemplateSet::reload`], with the caller's way to compile.
pub fn reload_with(set: &mut TemplateSet, compile: Compile) -> Result<bool, Diagnostics> {
    let Some(folder) = &set.folder else { return Ok(false) };
    let files = folder::templates_in(folder)?;
    let mut members = set.members.clone();
    members.retain(|name, member| member.file.is_none() || files.contains_key(name));
    let mut has_changed = members.len() < set.members.len();
    let mut errors = Vec::new();
    for (name, path) in files {
        match set.compile_if_changed(&name, &path, compile) {
            Ok(None) => {}
            Ok(Some(member)) => {
                members.insert(name, member);
                has_changed = true;
            }
            Err(found) => errors.extend_from_slice(&found),
        }
    }
    Diagnostics::check(errors)?;
    set.members = members;
    let hides_builtins = set.top_level_names().any(library::is_builtin);
    set.hides_builtins = hides_builtins;
    Ok(has_changed)
}

/// The likely mistakes that only the set as a whole shows.
pub fn set_warnings(set: &TemplateSet) -> Vec<Diagnostic> {
    set.members
        .iter()
        .flat_map(|(name, member)| lint::in_set(set, name, &member.template))
        .collect()
}

/// Runs `template`, while it and all that it renders see the `variables` and the `set`.
pub fn run_in_set(
    cx: &mut Context,
    set: &Arc<TemplateSet>,
    template: &Template,
    variables: &Dict,
) -> Result<Value> {
    runtime::within_set(cx, set, variables, |cx| {
        let value = template.to_value(cx)?;
        if value.downcast().is_some_and(TemplateObject::is_strict) {
            let names = variables.keys().filter_map(|name| name.as_str().cloned());
            for name in names.filter(|name| set.has_top_level(name)) {
                cx.warn(messages::hides_template(Hider::Variable, &name));
            }
        }
        // What its signature does not take may be meant for a layout.
        let is_taken =
            |(name, _): &(Value, Value)| name.as_str().is_none_or(|name| template.takes(name));
        crate::template::run(cx, &value, &Dict::from_entries(variables.iter().filter(is_taken))?)
    })
}

/// The name of a template, or of its outermost group.
pub(crate) fn top_level(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

fn subgroup(outer: &Dict, step: &str, name: &str) -> Result<Dict> {
    let group = outer.get_str(step).unwrap_or_else(|| Value::from(Dict::new()));
    outer.insert(step.into(), group.clone())?;
    let clash =
        || Error::new(Fault::Value, format!("the template `{step}` is in the way of `{name}`"));
    group.as_dict().cloned().ok_or_else(clash)
}
