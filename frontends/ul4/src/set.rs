//! Templates that know each other by name, for layouts and partials.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use polylect_core::{Context, Diagnostic, Diagnostics, Dict, Error, Fault, Result, Source, Value};
use polylect_stdlib::text::{decode, did_you_mean};

use crate::{Options, Template, set_globals};

/// How deep folders may nest, which also ends a loop of links.
const MAX_FOLDER_DEPTH: usize = 16;

/// Templates that see each other, and shared data, as global variables.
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
}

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
        let template =
            Template::compile(&Source::new(name, text), &self.options.clone().name(name))?;
        self.members.insert(name.into(), Member { template, file: None });
        Ok(())
    }

    /// Reads the folder again, and compiles what has changed. Tells whether anything has.
    ///
    /// After an error the set is as it was. Templates from [`TemplateSet::add`] stay, and hide files.
    pub fn reload(&mut self) -> Result<bool, Diagnostics> {
        let Some(folder) = &self.folder else { return Ok(false) };
        let mut files = BTreeMap::new();
        find_files(folder, "", &mut files)?;
        let mut members = self.members.clone();
        members.retain(|name, member| member.file.is_none() || files.contains_key(name));
        let (mut has_changed, mut errors) = (members.len() < self.members.len(), Vec::new());
        for (name, path) in files {
            match self.compile_if_changed(&name, &path) {
                Ok(None) => {}
                Ok(Some(member)) => {
                    members.insert(name, member);
                    has_changed = true;
                }
                Err(found) => errors.extend_from_slice(&found),
            }
        }
        Diagnostics::check(errors)?;
        self.members = members;
        Ok(has_changed)
    }

    fn compile_if_changed(&self, name: &str, path: &Path) -> Result<Option<Member>, Diagnostics> {
        let bytes = fs::read(path).map_err(|cause| unreadable(path, cause))?;
        let text = decode(bytes).map_err(|cause| unreadable(path, cause))?;
        let known = self.members.get(name);
        if known.is_some_and(|known| known.file.as_ref().is_none_or(|file| file.text() == text)) {
            return Ok(None);
        }
        let source = Source::new(path.display().to_string(), text);
        let compile =
            if source.name().ends_with(".ul4on") { Template::load } else { Template::compile };
        let template = compile(&source, &self.options.clone().name(name))?;
        Ok(Some(Member { template, file: Some(source) }))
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
        for (name, member) in &self.members {
            let mut path = name.split('.');
            let last = path.next_back().unwrap_or_default();
            let group = path.try_fold(all.clone(), |outer, step| subgroup(&outer, step, name))?;
            group.insert(last.into(), member.template.to_value(cx)?)?;
        }
        Ok(all)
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

fn subgroup(outer: &Dict, step: &str, name: &str) -> Result<Dict> {
    let group = outer.get_str(step).unwrap_or_else(|| Value::from(Dict::new()));
    outer.insert(step.into(), group.clone())?;
    let clash =
        || Error::new(Fault::Value, format!("the template `{step}` is in the way of `{name}`"));
    group.as_dict().cloned().ok_or_else(clash)
}

fn find_files(
    folder: &Path,
    prefix: &str,
    found: &mut BTreeMap<String, PathBuf>,
) -> Result<(), Diagnostic> {
    if prefix.matches('.').count() > MAX_FOLDER_DEPTH {
        return Err(unreadable(folder, format!("folders nest more than {MAX_FOLDER_DEPTH} deep")));
    }
    for entry in fs::read_dir(folder).map_err(|cause| unreadable(folder, cause))? {
        let entry = entry.map_err(|cause| unreadable(folder, cause))?;
        let (path, file) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        let stem = file.strip_suffix(".ul4").or_else(|| file.strip_suffix(".ul4on"));
        if file.starts_with('.') {
            continue;
        } else if path.is_dir() {
            find_files(&path, &format!("{prefix}{}.", identifier(&file)), found)?;
        } else if let Some(stem) = stem {
            let name = format!("{prefix}{}", identifier(stem));
            if let Some(other) = found.insert(name.clone(), path.clone()) {
                let message =
                    format!("{} and {} are both named `{name}`", other.display(), path.display());
                return Err(Diagnostic::compile("ValueError", message));
            }
        }
    }
    Ok(())
}

/// A name that a template can write, for the stem of a file.
fn identifier(stem: &str) -> String {
    let guard = stem.starts_with(|first: char| first.is_ascii_digit()).then_some('_');
    guard
        .into_iter()
        .chain(stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }))
        .collect()
}

fn unreadable(path: &Path, cause: impl Display) -> Diagnostic {
    Diagnostic::compile(Fault::Io.name(), format!("cannot read {}: {cause}", path.display()))
}
