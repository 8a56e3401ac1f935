//! From a source and its options to a program, a library or the IR.

use std::path::Path;

use polylect::{Compiler, Engine, Loader, Program, Result, Source, Value};

use crate::abi::INTERRUPT;
use crate::request::{Request, usage_error};
use crate::wire::{Encode, Encoded, list};
use crate::{functions, handles};

/// The other files of a program, which imports find.
struct Files(Vec<Source>);

impl Loader for Files {
    fn load(&self, path: &str) -> Result<Option<Source>, String> {
        let wanted = components(path);
        Ok(self.0.iter().find(|file| components(file.name()) == wanted).cloned())
    }
}

/// The parts of a path, without `.` and, as far as can be, without `..`.
fn components(path: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." || parts.pop_if(|last| *last != "..").is_none() {
            parts.push(part);
        }
    }
    parts
}

/// A source, and all that compiling it takes.
pub struct Unit {
    pub engine: Engine,
    pub compiler: Compiler,
    pub source: Source,
    /// The other templates, if the source is one.
    templates: Vec<Source>,
}

/// What to do about one of the other files that does not compile.
#[derive(Clone, Copy, PartialEq)]
pub enum OnBrokenFile {
    Fail,
    Skip,
}

impl Unit {
    pub fn of(request: &Request, on_broken_file: OnBrokenFile) -> Result<Unit> {
        let source = request.source()?;
        let files = request.entries::<String>("files")?;
        let files: Vec<_> = files.into_iter().map(|(name, text)| Source::new(name, text)).collect();

        let mut engine = Engine::new();
        engine.set_limits(request.limits()?).set_interrupt(INTERRUPT.clone());
        engine.set_loader(Files([&source].into_iter().chain(&files).cloned().collect()));
        for (name, function) in request.entries::<Value>("functions")? {
            engine.add_callable(functions::offered(&name, &function)?);
        }

        let dialect = request.text("dialect")?.or_else(|| dialect_of(&engine, &source));
        let mut templates = Vec::new();
        for file in files.into_iter().filter(|file| file.name() != source.name()) {
            let Some(other) = dialect_of(&engine, &file) else { continue };
            if Some(&other) == dialect.as_ref() {
                templates.extend((other == "ul4").then_some(file));
                continue;
            }
            match engine.compiler().library(&file) {
                Ok(library) => _ = engine.add_library(stem(file.name()), &library),
                Err(_) if on_broken_file == OnBrokenFile::Skip => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Unit { compiler: compiler(&engine, request)?, engine, source, templates })
    }

    pub fn expression(&self) -> Result<Program> {
        self.compiler.expression(&self.source)
    }

    pub fn program(&self) -> Result<Program> {
        if self.templates.is_empty() {
            return self.compiler.program(&self.source);
        }
        let set = self.compiler.templates_from::<String, String>([])?;
        for template in self.templates.iter().chain([&self.source]) {
            set.add_source(&template_name(template), template)?;
        }
        set.get(&template_name(&self.source))
    }
}

fn dialect_of(engine: &Engine, file: &Source) -> Option<String> {
    let extension = Path::new(file.name()).extension()?;
    let is_known = |known: &&str| extension.eq_ignore_ascii_case(known);
    let frontend = engine.frontends().find(|frontend| frontend.extensions().iter().any(is_known));
    frontend.map(|frontend| frontend.name().to_owned())
}

fn stem(path: &str) -> &str {
    Path::new(path).file_stem().and_then(|stem| stem.to_str()).unwrap_or(path)
}

/// As in a folder of templates: `mail/text-footer.ul4` is `mail.text_footer`.
fn template_name(file: &Source) -> String {
    let path = file.name().strip_suffix(".ul4").unwrap_or(file.name());
    let parts = components(path).into_iter();
    let parts = parts.map(|part| part.replace(|sign: char| !sign.is_ascii_alphanumeric(), "_"));
    parts.collect::<Vec<_>>().join(".")
}

fn compiler(engine: &Engine, request: &Request) -> Result<Compiler> {
    let mut compiler = engine.compiler();
    if let Some(dialect) = request.text("dialect")? {
        compiler = compiler.dialect(&dialect);
    }
    if let Some(year) = request.text("edition")? {
        compiler = compiler.edition(&year);
    }
    for (name, value) in request.entries::<String>("settings")? {
        compiler = compiler.setting(&name, &value);
    }
    for (name, shape) in request.entries::<String>("variableTypes")? {
        let malformed = |why| usage_error(format!("the type of `{name}` is malformed: {why}"));
        compiler = compiler.variable(&name, shape.parse().map_err(malformed)?);
    }
    Ok(compiler)
}

/// A program or a library, with the engine whose VMs run it.
pub struct Kept<T> {
    pub engine: Engine,
    pub code: T,
}

pub fn program(request: &Request, compile: fn(&Unit) -> Result<Program>) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Fail)?;
    let code = compile(&unit)?;
    let warnings = list(code.warnings());
    let handle = handles::insert(Kept { engine: unit.engine, code });
    Ok(object! { "handle" => handle, "warnings" => warnings })
}

pub fn library(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Fail)?;
    let code = unit.compiler.library(&unit.source)?;
    let warnings = list(code.warnings());
    let functions = list(code.functions().iter().map(|export| {
        object! { "name" => export.name, "signature" => export.signature.to_string() }
    }));
    let handle = handles::insert(Kept { engine: unit.engine, code });
    Ok(object! { "handle" => handle, "warnings" => warnings, "functions" => functions })
}

pub fn ir(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Fail)?;
    Ok(unit.compiler.ir(&unit.source)?.encoded())
}
