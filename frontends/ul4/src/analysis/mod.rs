//! What an editor needs of a template, which may be broken.
//!
//! UL4 looks names up while it runs, so this is the likeliest meaning of each, in the order of a
//! run: the variables of the template and of those around it, the other templates of the project,
//! what the host offers, and the builtins. Any other name is a variable from the caller.

mod declarations;
mod members;
mod neighbours;
mod scopes;
mod walk;

use foldhash::HashMap;
use polylect_core::analysis::{Analysis, Definition, DefinitionId, Kind};
use polylect_core::interface::{LibraryModule, Shape};
use polylect_core::{Builtin, Frontend, Options, Purpose, Source};

use crate::Ul4;
use crate::syntax::{self, Header, NodeId, TagName, Tree};
use neighbours::Neighbours;
use scopes::Scope;

pub(crate) fn analyze(source: &Source, options: &Options, analysis: &mut Analysis) {
    let is_prompt = options.purpose == Purpose::Interactive;
    let is_code =
        options.purpose == Purpose::Expression || is_prompt && !source.text().contains("<?");
    let tree = match analysis.cursor.clone() {
        _ if is_code => syntax::read_code(source, TagName::Code).tree,
        Some(cursor) => {
            if let Some(names) =
                tag_names_after(source.text().get(..cursor.span.start()).unwrap_or_default())
            {
                return analysis
                    .offer(names.into_iter().map(|name| Definition::new(Kind::Keyword, name)));
            }
            // The tag that is being typed may be the last, and have no end yet.
            let closed = Source::new(source.name(), format!("{}?>", source.text()));
            syntax::read_template(&closed, &Header::default()).tree
        }
        None => syntax::read_template(source, &Header::default()).tree,
    };
    if analysis.cursor.is_none() {
        analysis.report_outcome(Ul4.compile(source, options));
    }
    let mut resolver = Resolver {
        tree: &tree,
        options,
        neighbours: Neighbours::new(&tree, analysis.files.clone(), options),
        analysis,
        builtins: Ul4.reference(),
        scopes: Vec::new(),
        current: 0,
        waiting: Vec::new(),
        outside: HashMap::default(),
        attributes: HashMap::default(),
        wanted: None,
    };
    resolver.templates();
    resolver.complete(is_prompt);
}

/// The words that may follow `before`, if that ends where the name of a tag or a block belongs.
fn tag_names_after(before: &str) -> Option<Vec<&'static str>> {
    let before = before.trim_end();
    if before.ends_with("<?") {
        return Some(syntax::tag_names().collect());
    }
    let is_end = before.strip_suffix("end")?.trim_end().ends_with("<?");
    is_end.then(|| vec!["def", "for", "if", "renderblock", "renderblocks", "while"])
}

/// As much as is known of a value.
#[derive(Clone, Default)]
enum Known {
    #[default]
    Nothing,
    /// A value of the builtin type of this name.
    Builtin(&'static str),
    /// A dict that was written with these keys.
    Dict(Vec<String>),
    /// The builtin function, type or module of this name.
    Global(String),
    /// `std`
    Library,
    Module(&'static LibraryModule),
    /// A value from the host or from the shared library.
    Shaped(Shape),
    /// A `def` of this file.
    Def(NodeId),
    /// The template of another file, or a `def` at its top level.
    Neighbour(String, NodeId),
    /// The templates in a folder.
    Group(String),
}

/// What a name means.
#[derive(Clone)]
struct Meaning {
    definition: DefinitionId,
    known: Known,
}

/// What may stand at the cursor.
enum Wanted {
    /// A name in this scope, and in the arguments of a call of this, a keyword too.
    Name(usize, Known),
    /// A member of a value, which is the variable with this definition if it is one.
    Member(Known, Option<DefinitionId>),
}

struct Resolver<'t> {
    tree: &'t Tree,
    options: &'t Options,
    analysis: &'t mut Analysis,
    neighbours: Neighbours<'t>,
    builtins: Vec<Builtin>,
    scopes: Vec<Scope<'t>>,
    current: usize,
    /// The templates whose bodies are still to be read, each with the scope around it. A body sees
    /// what is assigned after its `def`, so it waits until that scope is complete.
    waiting: Vec<(NodeId, usize)>,
    /// The names that nothing in the file assigns.
    outside: HashMap<&'t str, Meaning>,
    /// The attributes that the file reads from each variable.
    attributes: HashMap<DefinitionId, Vec<&'t str>>,
    wanted: Option<Wanted>,
}

impl Known {
    /// The name of its type, as `type` would give it.
    fn type_name(&self) -> Option<&str> {
        Some(match self {
            Known::Builtin(name) => name,
            Known::Dict(_) | Known::Shaped(Shape::Dict(..)) => "dict",
            Known::Shaped(Shape::Str) => "str",
            Known::Shaped(Shape::Int) => "int",
            Known::Shaped(Shape::Float) => "float",
            Known::Shaped(Shape::Bool) => "bool",
            Known::Shaped(Shape::List(_) | Shape::Tuple(_)) => "list",
            Known::Shaped(Shape::Host(def)) => def.name(),
            Known::Def(_) | Known::Neighbour(..) => "Template",
            _ => return None,
        })
    }

    fn of_shape(shape: &Shape) -> Known {
        match shape {
            Shape::Optional(inner) | Shape::Fallible(inner) => Known::of_shape(inner),
            Shape::Any | Shape::Generic(_) => Known::Nothing,
            _ => Known::Shaped(shape.clone()),
        }
    }
}
