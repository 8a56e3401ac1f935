//! The one error of this API. Unlike a running program's, it holds no values, so it can cross threads.

use std::fmt;

use polylect_core::{Diagnostic, Diagnostics, Fault, Limit};

/// The result of compiling or running a script.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a script did not compile, or did not finish.
///
/// `Display` gives one line. [`Error::draw`] and `Debug` add the marked source and the traceback.
#[derive(Clone)]
pub struct Error {
    diagnostics: Diagnostics,
    /// What ended the run, if there was one.
    fault: Option<Fault>,
    /// Whether the host or the user is to blame, and not the script.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only commands have a status"))]
    pub(crate) is_usage: bool,
}

impl Error {
    /// An error of the host's own, for a host function to return. A script sees its text, and may
    /// catch it. If none does, [`Error::downcast_ref`] gives it back.
    pub fn host(source: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        polylect_core::Error::host(source).into()
    }

    /// Like [`Error::host`], but it ends the run: no script can catch it, or read its text.
    ///
    /// ```
    /// # #[cfg(feature = "lily")] {
    /// use std::io;
    /// use polylect::{Engine, Error};
    ///
    /// let mut engine = Engine::new();
    /// engine.add_function("save", [], || -> Result<(), Error> {
    ///     Err(Error::fatal(io::Error::from(io::ErrorKind::StorageFull)))
    /// });
    /// let script = engine.compile("a.lily", "try: { save() except Exception: print(1) }")?;
    /// let error = script.render(()).unwrap_err();
    /// assert_eq!(error.downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::StorageFull);
    /// # }
    /// # Ok::<(), polylect::Error>(())
    /// ```
    pub fn fatal(source: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        polylect_core::Error::fatal(source).into()
    }

    /// The [host's own error](Error::host), if this is one of type `E`, or was caused by one.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        let first = std::error::Error::source(self);
        std::iter::successors(first, |error| error.source()).find_map(|error| error.downcast_ref())
    }

    /// The bound that stopped the run or the compiler, if one did.
    pub fn limit(&self) -> Option<Limit> {
        self.diagnostic().limit()
    }

    /// The host or the user has asked for something that cannot be done.
    pub(crate) fn usage(message: impl Into<String>) -> Error {
        Error::from(Diagnostic::compile(USAGE, message)).into_usage()
    }

    pub(crate) fn into_usage(self) -> Error {
        Error { is_usage: true, ..self }
    }

    #[cfg(feature = "ul4")]
    pub(crate) fn into_diagnostics(self) -> Diagnostics {
        self.diagnostics
    }

    pub(crate) fn help(mut self, help: Option<String>) -> Error {
        self.diagnostics[0].help.extend(help);
        self
    }

    #[cfg(any(feature = "cli", feature = "pyth"))]
    pub(crate) fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// The error as data: its phase, kind, message, places, help and traceback.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostics[0]
    }

    /// That diagnostic, and any further ones that the compiler found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The language's own name for the error, such as `TypeError`. A spent budget is
    /// `LimitExceeded`, and a mistake of the host's, such as an unknown dialect, `UsageError`.
    pub fn kind(&self) -> &str {
        &self.diagnostic().kind
    }

    /// Whether a limit or an interrupt stopped the run or the compiler. An exception that a script
    /// has merely named `LimitExceeded` does not count.
    pub fn is_limit_exceeded(&self) -> bool {
        self.fault.map_or(self.kind() == Fault::Limit.name(), |fault| fault == Fault::Limit)
    }

    /// The status, if the script asked to exit.
    pub fn exit_status(&self) -> Option<i32> {
        match self.fault {
            Some(Fault::Exit(status)) => Some(status),
            _ => None,
        }
    }

    /// Draws each diagnostic with its source lines, help and traceback.
    pub fn draw(&self) -> String {
        self.diagnostics.iter().map(Diagnostic::draw).collect::<Vec<_>>().join("\n")
    }
}

pub(crate) const USAGE: &str = "UsageError";

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Error {
        Error { diagnostics, fault: None, is_usage: false }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Diagnostics::from(diagnostic).into()
    }
}

impl From<polylect_core::Error> for Error {
    fn from(error: polylect_core::Error) -> Error {
        Error {
            diagnostics: error.diagnostic().into(),
            fault: Some(error.fault()),
            is_usage: false,
        }
    }
}

/// Raises the error in a running script, with its places.
impl From<Error> for polylect_core::Error {
    fn from(error: Error) -> polylect_core::Error {
        let diagnostic = error.diagnostics.into_first();
        let is_hosts =
            diagnostic.place().is_none() && std::error::Error::source(&diagnostic).is_some();
        match error.fault {
            // It has not been through a script yet, so the dialect is still to give it a name.
            Some(Fault::Value) if is_hosts => {
                polylect_core::Error::from(diagnostic).with_fault(Fault::Value)
            }
            _ => diagnostic.into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic().fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.draw().trim_end())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        std::error::Error::source(self.diagnostic())
    }
}
