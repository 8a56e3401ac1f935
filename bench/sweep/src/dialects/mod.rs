//! From each dialect's reference to the subjects of the sweep.

mod lily;
mod lily2014;
mod pyth;
mod ul4;
mod wmls;

use polylect::Engine;
use polylect::runtime::Builtin;

use crate::Result;
use crate::library::{self, Member};
use crate::subject::Subject;

/// The subjects for one builtin, or why it cannot be called.
type Subjects = std::result::Result<Vec<Subject>, String>;

/// What the sweep must know of a dialect.
trait Dialect {
    /// The ways to call an entry of the reference. A heading, such as a module's, has none.
    fn subjects(&self, entry: &Builtin) -> Subjects;

    /// The ways to call a member of the shared library, if the dialect reaches it.
    fn shared(&self, _member: &Member) -> Subjects {
        Ok(Vec::new())
    }

    /// The operators and statements that the reference does not list, by name.
    fn operators(&self) -> Vec<(String, Subjects)>;
}

#[derive(Default)]
pub struct Plan {
    pub builtins: usize,
    pub subjects: Vec<Subject>,
    /// Ids, each with the reason.
    pub uncallable: Vec<(String, String)>,
}

/// The subjects for all builtins whose id `is_chosen`.
pub fn plan(is_chosen: &dyn Fn(&str) -> bool) -> Result<Plan> {
    let mut plan = Plan::default();
    for frontend in Engine::new().frontends() {
        let (name, editions) = (frontend.name(), frontend.editions());
        let mut entries = frontend.reference();
        let dialect: Box<dyn Dialect> = match name {
            "ul4" => Box::new(ul4::Ul4),
            "pyth" => {
                // These only put together what other entries describe.
                entries.retain(|entry| !["codes", "idioms"].contains(&&*entry.section));
                Box::new(pyth::Pyth)
            }
            "wmls" => Box::new(wmls::Wmls),
            "lily" => {
                // This edition is a language of its own.
                let older: Vec<_> =
                    entries.extract_if(.., |entry| entry.section.contains("2014")).collect();
                plan.add("lily2014", &lily2014::Lily2014, &older, &[], is_chosen);
                Box::new(lily::Lily::new(&entries))
            }
            other => return Err(format!("the sweep cannot write programs in `{other}`").into()),
        };
        let editions: Vec<_> = editions.iter().copied().filter(|&year| year != "2014").collect();
        plan.add(name, &*dialect, &entries, &editions, is_chosen);
    }
    Ok(plan)
}

impl Plan {
    fn add(
        &mut self,
        prefix: &str,
        dialect: &dyn Dialect,
        entries: &[Builtin],
        editions: &[&str],
        is_chosen: &dyn Fn(&str) -> bool,
    ) {
        let id = |name: &str| format!("{prefix}/{name}");
        let entries = entries.iter().filter(|entry| is_chosen(&id(&entry.name)));
        let listed = entries.map(|entry| (id(&entry.name), dialect.subjects(entry)));
        let members =
            library::members().into_iter().map(|it| (id(&format!("std.{}", it.path)), it));
        let shared =
            members.filter(|(id, _)| is_chosen(id)).map(|(id, it)| (id, dialect.shared(&it)));
        let operators = dialect.operators().into_iter().map(|(name, all)| (id(&name), all));

        for (id, subjects) in listed.chain(shared).chain(operators.filter(|(id, _)| is_chosen(id)))
        {
            match subjects {
                Err(reason) => self.uncallable.push((id, reason)),
                Ok(subjects) => {
                    self.builtins += usize::from(!subjects.is_empty());
                    let editions: Vec<_> = editions.iter().map(|&year| year.to_owned()).collect();
                    let named =
                        |subject| Subject { id: id.clone(), editions: editions.clone(), ..subject };
                    self.subjects.extend(subjects.into_iter().map(named));
                }
            }
        }
    }
}

/// `subject`, if its plain call ends well, or fails only for want of a capability.
fn succeeding(subject: Subject) -> std::result::Result<Subject, String> {
    match subject.probe().error {
        Some(error) if !error.contains("may not") => Err(error),
        _ => Ok(subject),
    }
}

/// `subject`, if its plain call compiles.
fn compiling(subject: Subject) -> std::result::Result<Subject, String> {
    let outcome = subject.probe();
    if outcome.compiles { Ok(subject) } else { Err(outcome.error.unwrap_or_default()) }
}

/// How many slots `code` has: `{0}`, `{1}` and so on.
fn slot_count(code: &str) -> usize {
    (0..).take_while(|at| code.contains(&format!("{{{at}}}"))).count()
}

/// The names of variables in the dialects that allow words.
const VARIABLES: &[&str] = &["v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8", "v9"];
