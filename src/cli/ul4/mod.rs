//! The `ul4` command: renders a template with data from files and flags, and stands in for `rul4`.

mod arguments;
mod data;
mod database;
mod definition;
mod files;
mod fixture;
mod globals;
mod inputs;
mod job;
mod key_path;
mod output;
mod variables;
mod watch;

use std::process::ExitCode;
use std::{io, mem};

use super::{install, repl};
use crate::{Error, Result, Vm};
use arguments::Arguments;
use database::Uncommitted;
pub(super) use files::read_text;
pub(super) use fixture::prepare_test;
pub(super) use inputs::Inputs;
use job::Job;
use output::{Emitted, Primary};
use watch::Loaded;

/// The `main` of the `ul4` command.
pub fn main() -> ExitCode {
    let arguments = arguments::parse();
    if arguments.files.is_empty() {
        arguments.common.finish(prompt(&arguments))
    } else if arguments.outputs.watch {
        watch::watch(&arguments)
    } else {
        arguments.common.finish(render(&arguments, &mut Loaded::default()).map(drop))
    }
}

/// Renders once, and tells how many files that has written.
fn render(arguments: &Arguments, loaded: &mut Loaded) -> Result<usize> {
    let Arguments { common, outputs, .. } = arguments;
    if outputs.verify && outputs.file().is_none() && outputs.out_dir.is_none() {
        let help = "name the files with `-o` or `--out-dir`";
        return Err(Error::usage("`--verify` has no output to compare").help(Some(help.into())));
    }
    let watchdog = common.watchdog();
    let job = Job::prepare(arguments).map_err(inputs::blame_user)?;
    let mut primary =
        outputs.file().map(|path| Primary::begin(path, outputs.verify)).transpose()?;
    let mut vm = job.vm();
    *vm.state() = Emitted::new(outputs, common.max_output)?;
    let outcome = run(&job, &mut vm, primary.as_mut());
    *loaded = mem::take(vm.state());
    outcome.map_err(|error| data::point_to_cell(inputs::blame_user(error), &job.data))?;

    let mut files = mem::take(vm.state::<Emitted>()).finish()?;
    files.extend(primary.map(Primary::finish).transpose()?.flatten());
    // It must not end the process between two files.
    drop(watchdog);
    if outputs.verify {
        return output::verify(&files).map(|()| 0);
    }
    // A lone `-o` always writes, since `make` goes by the time of its file.
    if outputs.out_dir.is_some() || outputs.watch {
        files.retain(|file| !file.is_in_place());
    }
    install::install(&files).map(|()| files.len())
}

fn run(job: &Job, vm: &mut Vm, primary: Option<&mut Primary>) -> Result<()> {
    let outcome = match primary {
        None => vm.machine.run(&mut io::stdout(), |cx| job.run(cx)),
        Some(primary) => {
            vm.machine.set_unbuffered(false);
            let outcome = vm.machine.run(primary, |cx| job.run(cx));
            outcome.map_err(|error| primary.take_error().unwrap_or(error))
        }
    };
    // Changes to a database are kept after an error too, and a failure to keep them comes first.
    match (outcome, vm.state::<Uncommitted>().commit()) {
        (Ok(()), committed) => Ok(committed?),
        (Err(error), Ok(())) => Err(error.into()),
        (Err(error), Err(lost)) => {
            Err(Error::from(lost).help(Some(format!("before that, the render ended with {error}"))))
        }
    }
}

/// With no template, flags that only make sense for one are more likely a slip than a wish.
fn prompt(arguments: &Arguments) -> Result<()> {
    let Arguments { inputs, global, define, templates, outputs, .. } = arguments;
    let has_data = !(inputs.is_empty() && global.is_empty() && define.is_empty());
    if has_data || !templates.is_empty() || !outputs.is_empty() || arguments.call || arguments.dump
    {
        let help = "name a file, or leave out the flags to get a prompt";
        return Err(Error::usage("no template is given").help(Some(help.into())));
    }
    let settings = [("strict", arguments.strict), ("autoescape", arguments.autoescape)];
    repl::start(&job::task(arguments)?, &settings.map(|(name, is_on)| (name, is_on.to_string())))
}
