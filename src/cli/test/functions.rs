//! Runs the `test_*` functions of a file. Before each, the file's top level runs anew.

use std::io;
use std::path::Path;

use polylect_core::{Diagnostic, Phase, Value};

use super::capture::Capture;
use super::{Outcome, Runner};
use crate::cli::adapter::Adapter;
use crate::cli::project;
use crate::cli::run::Unit;
use crate::{Compiler, Error, Library, Result};

const PREFIX: &str = "test_";

impl Runner<'_> {
    pub(super) fn run_functions(&mut self, file: &Path) -> Result<()> {
        let file_name = file.display().to_string();
        let (library, adapter) = match self.compile(file) {
            Ok(compiled) => compiled,
            Err(error) => return self.record(&file_name, |_| error.into()),
        };
        let names = library.functions().iter().map(|function| function.name.as_str());
        for name in names.filter(|name| name.starts_with(PREFIX)) {
            if self.is_chosen(name) {
                let title = format!("{file_name} {name}");
                self.record(&title, |runner| runner.call(&library, &adapter, name))?;
            }
        }
        Ok(())
    }

    fn compile(&self, file: &Path) -> Result<(Library, Adapter)> {
        let Unit { source, compiler, adapter } = self.task.open_program(file)?;
        let attempt = project::compile(&compiler, &source, None, |compiler, source| {
            self.task.common.in_edition(compiler, source, Compiler::library)
        });
        Ok((attempt.outcome?, adapter))
    }

    fn call(&self, library: &Library, adapter: &Adapter, name: &str) -> Outcome {
        let output = Capture::default();
        let mut vm = self.task.vm(adapter, [library.source().name()]);
        vm.set_input(io::empty()).set_output(output.clone()).set_error_output(output.clone());
        let result = vm.load(library).and_then(|script| script.call::<Value>(&mut vm, name, ()));
        let error = match result {
            Ok(value) if value.as_bool() != Some(false) => return Outcome::Passed,
            // That is how a dialect without exceptions can fail a test.
            Ok(_) => failure(format!("`{name}` returned false")),
            Err(error) => error,
        };
        Outcome::Failed { error, details: output.shown() }
    }
}

fn failure(message: String) -> Error {
    Diagnostic::new(Phase::Run, "AssertionError", message).into()
}
