//! Where scripts' output goes.
//!
//! Everything is appended to one buffer. A sink is only a mark in it: when the sink ends, the
//! text after its mark is taken, dropped or filtered. Text before the first mark is final, and
//! goes to the host when there is enough of it.

use std::io::Write;

use super::Context;
use crate::budget::{self, Charge};
use crate::{Error, Fault, Limit, Result, Str};

const BUFFERED: usize = 32 * 1024;
/// A filter sees this much at a time, so that the budget notices how the text grows.
const FILTER_CHUNK: usize = 64 * 1024;
const FILTERED_PER_STEP: usize = 32;

/// Appends a changed form of a text, such as one escaped for HTML. It must treat each character
/// by itself, since it may get the text in pieces.
pub type Filter = fn(&str, &mut String);

/// What becomes of a stretch of output.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sink {
    /// It becomes a string.
    Capture,
    /// It is dropped.
    Discard,
    /// It goes on through a filter.
    Filter(Filter),
}

#[derive(Default)]
pub(super) struct Output {
    pub buffer: String,
    /// When the buffer is longer than this, [`Context::settle`] is due.
    pub threshold: usize,
    sinks: Vec<(Sink, usize)>,
    written: usize,
    limit: Option<usize>,
    charge: Charge,
    pub is_unbuffered: bool,
}

impl Output {
    pub fn new(limit: Option<usize>) -> Output {
        Output { limit, ..Output::default() }
    }

    pub fn limit(&self) -> Option<usize> {
        self.limit
    }

    pub fn set_limit(&mut self, limit: Option<usize>) {
        self.limit = limit;
    }

    /// A run that ended in a panic has left its text and sinks behind.
    #[inline]
    pub fn begin_run(&mut self) {
        self.buffer.clear();
        self.sinks.clear();
        self.written = 0;
        self.set_threshold();
    }

    /// How many bytes the run has passed on.
    pub fn written(&self) -> usize {
        self.written
    }

    /// Whether the run has left nothing to flush or to free.
    #[inline]
    pub fn is_untouched(&self) -> bool {
        self.written == 0 && self.buffer.is_empty() && self.buffer.capacity() <= BUFFERED
    }

    pub fn sink_depth(&self) -> usize {
        self.sinks.len()
    }

    #[inline]
    pub fn push_sink(&mut self, sink: Sink) {
        self.sinks.push((sink, self.buffer.len()));
    }

    #[inline]
    fn room(&self) -> usize {
        self.limit.map_or(usize::MAX, |limit| limit.saturating_sub(self.written))
    }

    #[inline]
    fn set_threshold(&mut self) {
        let batch = if self.is_unbuffered { 0 } else { BUFFERED.min(self.room()) };
        self.threshold = self.buffer.len() + batch;
    }

    /// Passes bytes to the host, as far as the limit allows.
    pub fn send(&mut self, out: &mut dyn Write, bytes: &[u8]) -> Result<()> {
        let mut fits = bytes.len().min(self.room());
        let is_inside_character = |at: usize| bytes.get(at).is_some_and(|byte| byte >> 6 == 0b10);
        while fits > 0 && is_inside_character(fits) {
            fits -= 1;
        }
        self.written += fits;
        out.write_all(&bytes[..fits]).map_err(refused)?;
        match self.limit {
            Some(limit) if fits < bytes.len() => Err(Error::spent(
                Limit::Output,
                format!("the program writes more than its output limit of {limit} bytes"),
            )),
            _ => budget::scan(fits),
        }
    }

    /// Passes on the text before the first sink.
    fn send_final_text(&mut self, out: &mut dyn Write) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let end = buffer.floor_char_boundary(self.sinks.first().map_or(buffer.len(), |it| it.1));
        let sent = if end > 0 { self.send(out, &buffer.as_bytes()[..end]) } else { Ok(()) };
        buffer.drain(..end);
        if end > 0 {
            budget::spend(self.sinks.len() / 8);
            self.sinks.iter_mut().for_each(|(_, mark)| *mark = mark.saturating_sub(end));
        }
        self.buffer = buffer;
        self.set_threshold();
        sent
    }
}

fn refused(error: std::io::Error) -> Error {
    Error::new(Fault::Output(error.kind()), format!("the output cannot be written: {error}"))
}

impl Context<'_> {
    /// Writes text to the output.
    #[inline(always)]
    pub fn write(&mut self, text: &str) -> Result<()> {
        self.vm.output.buffer.push_str(text);
        self.settle_if_due()
    }

    /// Lets `append` add to the output with no string in between. It must only append, and ask
    /// the budget before it adds much.
    #[inline(always)]
    pub fn write_with(&mut self, append: impl FnOnce(&mut String) -> Result<()>) -> Result<()> {
        let start = self.vm.output.buffer.len();
        let buffer = &mut self.vm.output.buffer;
        append(buffer).inspect_err(|_| buffer.truncate(buffer.floor_char_boundary(start)))?;
        self.settle_if_due()
    }

    /// Writes text through a filter.
    #[inline(always)]
    pub fn write_filtered(&mut self, text: &str, filter: Filter) -> Result<()> {
        match text.len() {
            0 => Ok(()),
            1..=FILTER_CHUNK => self.filter_chunk(text, filter),
            _ => self.filter_in_chunks(text, filter),
        }
    }

    #[inline(always)]
    fn filter_chunk(&mut self, chunk: &str, filter: Filter) -> Result<()> {
        if chunk.len() >= FILTERED_PER_STEP {
            budget::spend(chunk.len() / FILTERED_PER_STEP);
        }
        filter(chunk, &mut self.vm.output.buffer);
        self.settle_if_due()
    }

    #[cold]
    fn filter_in_chunks(&mut self, mut text: &str, filter: Filter) -> Result<()> {
        while !text.is_empty() {
            let (chunk, rest) = text.split_at(text.floor_char_boundary(FILTER_CHUNK));
            self.filter_chunk(chunk, filter)?;
            text = rest;
        }
        Ok(())
    }

    /// Writes bytes that need not be UTF-8. Inside a sink, those that are not become U+FFFD.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        if std::str::from_utf8(bytes).is_ok() || !self.vm.output.sinks.is_empty() {
            return self.write(&String::from_utf8_lossy(bytes));
        }
        self.vm.output.send_final_text(self.out)?;
        self.vm.output.send(self.out, bytes)
    }

    /// Passes on all output that no sink holds back.
    pub fn flush(&mut self) -> Result<()> {
        let threshold = self.vm.output.threshold;
        let sent = self.vm.output.send_final_text(self.out);
        // Or flushing often would put off for ever the charge for what a sink holds back.
        self.vm.output.threshold = self.vm.output.threshold.min(threshold);
        sent.and(self.out.flush().map_err(refused))
    }

    /// Flushes at the end of a run, and gives back a large buffer.
    #[inline(never)]
    pub(super) fn end_output(&mut self) -> Result<()> {
        let flushed = self.flush();
        let output = &mut self.vm.output;
        if output.buffer.capacity() > 4 * BUFFERED {
            output.buffer = String::new();
        }
        output.charge.record(0);
        flushed
    }

    /// Runs `action`, and gives what it wrote instead of writing it.
    pub fn capture(&mut self, action: impl FnOnce(&mut Context) -> Result<()>) -> Result<Str> {
        Ok(self.in_sink(Sink::Capture, action)?.1)
    }

    /// Like [`Context::capture`], but lends the text to `read` where it lies.
    pub(crate) fn capture_in_place<R>(
        &mut self,
        action: impl FnOnce(&mut Context) -> Result<()>,
        read: impl FnOnce(&str) -> R,
    ) -> Result<R> {
        let captured = self.in_sink(Sink::Capture, |cx| {
            action(cx)?;
            let Output { buffer, sinks, .. } = &mut cx.vm.output;
            let mark = buffer.floor_char_boundary(sinks.last().map_or(0, |sink| sink.1));
            let result = read(&buffer[mark..]);
            buffer.truncate(mark);
            Ok(result)
        });
        Ok(captured?.0)
    }

    /// Runs `action` with its output going to `sink`.
    pub fn with_sink<R>(
        &mut self,
        sink: Sink,
        action: impl FnOnce(&mut Context) -> Result<R>,
    ) -> Result<R> {
        Ok(self.in_sink(sink, action)?.0)
    }

    fn in_sink<R>(
        &mut self,
        sink: Sink,
        action: impl FnOnce(&mut Context) -> Result<R>,
    ) -> Result<(R, Str)> {
        self.vm.output.push_sink(sink);
        let result = action(self);
        let captured = self.pop_sink();
        Ok((result?, captured?))
    }

    /// Ends the innermost sink, and gives what it captured.
    pub(super) fn pop_sink(&mut self) -> Result<Str> {
        let output = &mut self.vm.output;
        let Some((sink, mark)) = output.sinks.pop() else { return Ok(Str::default()) };
        let mark = output.buffer.floor_char_boundary(mark);
        let text = match sink {
            Sink::Discard => budget::scan(output.buffer.len() - mark).map(|()| Str::default()),
            Sink::Capture | Sink::Filter(_) => Str::concat(&[&output.buffer[mark..]]),
        };
        output.buffer.truncate(mark);
        output.threshold = output.threshold.min(mark + BUFFERED);
        match sink {
            Sink::Filter(filter) => self.write_filtered(&text?, filter).map(|()| Str::default()),
            _ => text,
        }
    }

    /// Ends the sinks above `depth`, which an error or a yield has left.
    pub(super) fn unwind_sinks(&mut self, depth: usize) {
        while self.vm.output.sinks.len() > depth {
            // A spent budget shows again at the next check.
            let _ = self.pop_sink();
        }
    }

    #[inline(always)]
    pub(super) fn settle_if_due(&mut self) -> Result<()> {
        if self.vm.output.buffer.len() > self.vm.output.threshold { self.settle() } else { Ok(()) }
    }

    /// Passes on what is final, and charges what sinks hold back.
    #[cold]
    fn settle(&mut self) -> Result<()> {
        let output = &mut self.vm.output;
        if let Some(&(Sink::Discard, mark)) = output.sinks.last() {
            let mark = output.buffer.floor_char_boundary(mark);
            budget::scan(output.buffer.len() - mark)?;
            output.buffer.truncate(mark);
        }
        output.send_final_text(self.out)?;
        if output.is_unbuffered {
            self.out.flush().map_err(refused)?;
        }
        output.charge.resize(output.buffer.len())
    }
}
