//! Says where an error arose, when someone asks.

use super::{Context, Instance};
use crate::budget::{self, Charge};
use crate::compile::{FunctionInfo, Instr};
use crate::diagnostic::Call;
use crate::error::Unwound;
use crate::{Diagnostic, Error, Limits, Object, Phase, Result, Tracer};

/// Programs loop on errors, so a message and a traceback of up to this many bytes are not charged.
const SMALL_ERROR: usize = 128;

/// An error that a script has caught, as a value.
#[derive(Debug)]
pub struct Caught {
    error: Error,
    _charge: Charge,
}

impl Caught {
    /// Wraps an error.
    pub fn new(error: Error) -> Caught {
        let mut charge = Charge::default();
        if error.bytes() > SMALL_ERROR {
            charge.record(error.bytes());
        }
        Caught { error, _charge: charge }
    }

    /// The error.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

impl Object for Caught {
    fn type_name(&self) -> &str {
        "error"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        out.push_str(self.error.message());
        Ok(())
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.error.trace(tracer);
    }
}

/// Each call has a copy of its name, so a longer one is cut.
const MAX_NAME: usize = 128;
const MAX_CALLS: usize = 100_000;
const STEPS_PER_CALL: usize = 8;
/// What a dialect may spend on the words for one error.
const DESCRIBING: Limits = Limits { fuel: Some(1_000_000), memory: Some(16 << 20), ..Limits::NONE };

/// A script chooses how long its error's message is, and a diagnostic is outside its budget.
const MAX_MESSAGE: usize = 1 << 20;

fn bounded(text: &str) -> String {
    match text.len() {
        ..=MAX_MESSAGE => text.to_owned(),
        _ => format!("{}…", &text[..text.floor_char_boundary(MAX_MESSAGE - '…'.len_utf8())]),
    }
}

/// The call that `frame` is, after the one that was compiled in place there, if any.
fn describe(frame: &Unwound) -> Vec<Call> {
    let Some(instance) = Instance::of(&frame.instance) else { return Vec::new() };
    let (program, at) = (&instance.program().0, frame.instruction);
    let native = match program.code[at] {
        Instr::CallNative { native, .. }
        | Instr::CallNativeOnOne { native, .. }
        | Instr::CallNativeOnTwo { native, .. } => {
            Some(program.natives[usize::from(native.0)].name())
        }
        _ => None,
    };
    let call = |function: &FunctionInfo, span, native| Call {
        function: function.name[..function.name.floor_char_boundary(MAX_NAME)].to_owned(),
        place: function.source.at(span),
        native,
    };
    let outer = program.function_at(at);
    match outer.inlining_at(at) {
        Some(it) => vec![
            call(&program.functions[it.function.index()], program.spans[at], native),
            call(outer, it.call, None),
        ],
        None => vec![call(outer, program.spans[at], native)],
    }
}

impl Context<'_> {
    /// The calls under way, innermost first. The first is the one that called the running native.
    pub fn traceback(&self) -> Vec<Call> {
        budget::spend(self.depth() * STEPS_PER_CALL);
        self.vm.frames.under_way().flat_map(|frame| describe(&frame)).collect()
    }
}

impl Error {
    /// The calls that the error has passed through, innermost first. If it was caught, the last is
    /// the one that caught it. Of more than 100,000, the middle ones are left out.
    pub fn traceback(&self) -> Vec<Call> {
        let frames = self.unwound();
        let (inner, rest) = frames.split_at(frames.len().min(MAX_CALLS / 2));
        let outer = &rest[rest.len().saturating_sub(MAX_CALLS / 2)..];
        budget::spend((inner.len() + outer.len()) * STEPS_PER_CALL);
        inner.iter().chain(outer).flat_map(|frame| describe(frame)).collect()
    }

    /// The error as data that can be drawn or sent to another thread, under the name that it has
    /// in the dialect where it arose.
    pub fn diagnostic(&self) -> Diagnostic {
        let origin = self.unwound().first().and_then(|frame| Instance::of(&frame.instance));
        let program = origin.as_ref().map(Instance::program);
        let own_name = program
            .filter(|_| self.is_catchable())
            .map(|it| it.0.semantics.error_name(self.fault()));
        let kind = self.kind().unwrap_or(own_name.unwrap_or(self.fault().name())).to_owned();
        let mut diagnostic = match self.cause() {
            Some(cause) => cause.clone(),
            None => Diagnostic::new(Phase::Run, "", ""),
        };
        (diagnostic.kind, diagnostic.message) = (kind.into(), bounded(self.message()));
        diagnostic.phase = Phase::Run;
        diagnostic.origin = self.origin().clone();
        diagnostic.help.extend(self.help().map(bounded));
        diagnostic.traceback.extend(self.traceback());
        if let (None, Some(call)) = (diagnostic.place(), diagnostic.traceback.first()) {
            let place = call.place.clone();
            diagnostic = diagnostic.primary(place, "");
        }
        if let Some(program) = program {
            // The run has ended, or has nothing left, and the words may quote a huge value.
            let describe = || program.0.semantics.describe(program, self, &mut diagnostic);
            budget::apart(&DESCRIBING, describe);
            if diagnostic.message.len() > MAX_MESSAGE {
                diagnostic.message = bounded(&diagnostic.message);
            }
        }
        diagnostic
    }
}
