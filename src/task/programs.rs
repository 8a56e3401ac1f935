//! Whole programs, as tasks and as futures.

use std::borrow::BorrowMut;
use std::cell::RefCell;
use std::future::poll_fn;
use std::io::{self, Write};
use std::rc::Rc;
use std::task::Poll;

use polylect_core::internal::blocks::text_of_output;
use polylect_core::{Context, Fault};

use super::Task;
use super::run::{ASYNC_SLICE, Run};
use crate::compile::Compiled;
use crate::{FromValue, IntoVariables, Library, Program, Result, Script, Variables, Vm};

/// Output that a run on a fiber has written, and the host has not taken yet.
#[derive(Clone, Default)]
struct Spool(Rc<RefCell<Vec<u8>>>);

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        RefCell::borrow_mut(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Program {
    /// Prepares a run as a task, which keeps `vm` until [`Task::into_vm`], and gives what it wrote.
    pub fn start(&self, vm: Vm, variables: impl IntoVariables) -> Task<String> {
        Task::new(self.rendering(vm, variables))
    }

    /// Like [`Program::render`], but it can wait for `async` host functions.
    pub async fn render_async(&self, variables: impl IntoVariables) -> Result<String> {
        self.0.engine.vm().render_async(self, variables).await
    }

    /// Like [`Program::run`], but it can wait for `async` host functions.
    pub async fn run_async(&self, variables: impl IntoVariables, out: impl Write) -> Result<()> {
        self.0.engine.vm().run_async(self, variables, out).await
    }

    /// Like [`Program::eval`], but it can wait for `async` host functions.
    pub async fn eval_async<R: FromValue + 'static>(
        &self,
        variables: impl IntoVariables,
    ) -> Result<R> {
        self.0.engine.vm().eval_async(self, variables).await
    }

    fn rendering<V: BorrowMut<Vm>>(&self, vm: V, variables: impl IntoVariables) -> Run<V, String> {
        let spool = Spool::default();
        self.running(vm, variables, Some(spool.clone()), move |program, cx, variables| {
            program.run_for_output(cx, variables)?;
            cx.flush()?;
            Ok(text_of_output(spool.0.take()))
        })
    }

    /// The variables may borrow, so they are converted before the run leaves the host's stack.
    fn running<V: BorrowMut<Vm>, R: 'static>(
        &self,
        vm: V,
        variables: impl IntoVariables,
        out: Option<Spool>,
        action: impl FnOnce(&Compiled, &mut Context, &Variables) -> polylect_core::Result<R> + 'static,
    ) -> Run<V, R> {
        let program = self.0.clone();
        Run::new(vm, out.map(|spool| Box::new(spool) as _), || {
            let variables = variables.into_variables_for(program.code.source())?;
            Ok(move |cx: &mut Context| action(&program, cx, &variables))
        })
    }
}

/// Runs that can wait for `async` host functions. Their futures are not `Send`. Dropping one ends
/// its run, and the VM can be used again.
impl Vm {
    /// Like [`Vm::render`].
    pub async fn render_async(
        &mut self,
        program: &Program,
        variables: impl IntoVariables,
    ) -> Result<String> {
        program.rendering(self, variables).finish().await
    }

    /// Like [`Vm::run`]. `out` gets what the program has written each time that it waits.
    pub async fn run_async(
        &mut self,
        program: &Program,
        variables: impl IntoVariables,
        mut out: impl Write,
    ) -> Result<()> {
        let spool = Spool::default();
        let mut run =
            program.running(self, variables, Some(spool.clone()), |program, cx, variables| {
                program.run_for_output(cx, variables)
            });
        run.set_slice(ASYNC_SLICE);
        poll_fn(|cx| {
            let progress = run.poll(cx.waker());
            match (out.write_all(&spool.0.take()).and_then(|()| out.flush()), progress) {
                (Ok(()), progress) | (_, progress @ Poll::Ready(Err(_))) => progress,
                (Err(error), _) => {
                    let message = format!("the output cannot be written: {error}");
                    let error = polylect_core::Error::new(Fault::Output(error.kind()), message);
                    Poll::Ready(Err(error.into()))
                }
            }
        })
        .await
    }

    /// Like [`Vm::eval`].
    pub async fn eval_async<R: FromValue + 'static>(
        &mut self,
        program: &Program,
        variables: impl IntoVariables,
    ) -> Result<R> {
        let run = program
            .running(self, variables, None, |program, cx, variables| program.eval(cx, variables));
        run.finish().await
    }

    /// Like [`Vm::load`].
    pub async fn load_async(&mut self, library: &Library) -> Result<Script> {
        let compiled = library.0.clone();
        let loaded = self.enter_async(move |cx| compiled.load(cx)).await?;
        Ok(Script::new(library.clone(), loaded))
    }

    /// Like [`Vm::enter`].
    pub async fn enter_async<R: 'static>(
        &mut self,
        action: impl FnOnce(&mut Context) -> polylect_core::Result<R> + 'static,
    ) -> Result<R> {
        Run::new(self, None, || Ok(action)).finish().await
    }

    /// Like [`Vm::enter`], as a task.
    pub fn into_task<R: 'static>(
        self,
        action: impl FnOnce(&mut Context) -> polylect_core::Result<R> + 'static,
    ) -> Task<R> {
        Task::new(Run::new(self, None, || Ok(action)))
    }
}

#[cfg(feature = "ul4")]
impl crate::Templates {
    /// Like [`render`](Self::render), but it can wait for `async` host functions.
    pub async fn render_async(&self, name: &str, variables: impl IntoVariables) -> Result<String> {
        self.get(name)?.render_async(variables).await
    }
}
