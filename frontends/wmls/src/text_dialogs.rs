//! Dialogs as lines of text.

use polylect_core::{Context, Result};
use polylect_stdlib::world::input_line;

use crate::Dialogs;

/// [`Dialogs`] on the VM's output and input. When the input has ended, each takes its safe answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextDialogs {
    is_typed: bool,
}

impl TextDialogs {
    /// The dialogs for a terminal, which shows an answer as it is typed, and ends the line with it.
    pub const AT_TERMINAL: TextDialogs = TextDialogs { is_typed: true };
}

fn ask(cx: &mut Context, question: &str, is_typed: bool) -> Result<Option<String>> {
    cx.write(question.trim_end())?;
    cx.write(if is_typed { " " } else { "\n" })?;
    let answer = input_line(cx)?;
    if is_typed && answer.is_none() {
        cx.write("\n")?;
    }
    Ok(answer.map(|line| line.trim_end_matches('\r').to_owned()))
}

/// Whether `answer` means `ok` or `cancel`: in full, by a start that only one has, or by yes or no.
fn choice(answer: &str, ok: &str, cancel: &str) -> Option<bool> {
    let [answer, ok, cancel] = [answer, ok, cancel].map(|text| text.trim().to_lowercase());
    match (ok.starts_with(&answer), cancel.starts_with(&answer)) {
        _ if answer == ok || answer == cancel => Some(answer == ok),
        (starts_ok, starts_cancel) if starts_ok != starts_cancel => Some(starts_ok),
        _ if ["y", "yes"].contains(&&*answer) => Some(true),
        _ => ["n", "no"].contains(&&*answer).then_some(false),
    }
}

impl Dialogs for TextDialogs {
    fn prompt(&mut self, cx: &mut Context, message: &str, default: &str) -> Result<String> {
        let question =
            if default.is_empty() { message.into() } else { format!("{message} [{default}]") };
        Ok(ask(cx, &question, self.is_typed)?
            .filter(|answer| !answer.is_empty())
            .unwrap_or_else(|| default.into()))
    }

    fn confirm(&mut self, cx: &mut Context, message: &str, ok: &str, cancel: &str) -> Result<bool> {
        let ok = if ok.is_empty() { "OK" } else { ok };
        let cancel = if cancel.is_empty() { "Cancel" } else { cancel };
        while let Some(answer) = ask(cx, &format!("{message} [{ok}/{cancel}]"), self.is_typed)? {
            if let Some(is_ok) = choice(&answer, ok, cancel) {
                return Ok(is_ok);
            }
        }
        Ok(false)
    }

    fn alert(&mut self, cx: &mut Context, message: &str) -> Result<()> {
        cx.write(message)?;
        cx.write("\n")
    }
}
