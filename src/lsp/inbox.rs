//! The messages that have arrived. They are read ahead, so that a request which is cancelled while
//! it waits is never worked on.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use lsp_server::{Message, RequestId};
use lsp_types::notification::{Cancel, Notification as _};

/// The longest line of a header.
const MAX_HEADER: u64 = 1000;

pub(super) enum Next {
    Message(Message),
    /// A request that was cancelled before its turn.
    Cancelled(RequestId),
    /// Why a message could not be understood. Later ones still can.
    Unreadable(String),
    /// Nothing has come for a while.
    Pause,
    End,
}

pub(super) struct Inbox {
    receiver: Receiver<io::Result<Next>>,
    waiting: VecDeque<io::Result<Next>>,
}

impl Inbox {
    pub fn start(mut input: impl BufRead + Send + 'static) -> io::Result<Inbox> {
        let (sender, receiver) = channel();
        thread::Builder::new().name("lsp input".into()).spawn(move || {
            while let Some(body) = read_body(&mut input).transpose() {
                let is_lost = body.is_err();
                if sender.send(body.map(|body| parse(&body))).is_err() || is_lost {
                    return;
                }
            }
        })?;
        Ok(Inbox { receiver, waiting: VecDeque::new() })
    }

    /// What comes next, or a pause if nothing does within `patience`.
    pub fn next(&mut self, patience: Option<Duration>) -> io::Result<Next> {
        loop {
            while let Ok(arrived) = self.receiver.try_recv() {
                self.accept(arrived);
            }
            if let Some(first) = self.waiting.pop_front() {
                return first;
            }
            match self.receiver.recv_timeout(patience.unwrap_or(Duration::MAX)) {
                Ok(arrived) => self.accept(arrived),
                Err(RecvTimeoutError::Timeout) => return Ok(Next::Pause),
                Err(RecvTimeoutError::Disconnected) => return Ok(Next::End),
            }
        }
    }

    fn accept(&mut self, arrived: io::Result<Next>) {
        let cancelled = match &arrived {
            Ok(Next::Message(Message::Notification(told))) if told.method == Cancel::METHOD => {
                serde_json::from_value::<RequestId>(told.params["id"].clone()).ok()
            }
            _ => return self.waiting.push_back(arrived),
        };
        for next in self.waiting.iter_mut().flatten() {
            if let Next::Message(Message::Request(request)) = next
                && Some(&request.id) == cancelled.as_ref()
            {
                *next = Next::Cancelled(request.id.clone());
            }
        }
    }
}

/// The text of the next message, unless the input has ended.
///
/// `Message::read` would allocate whatever length a header claims, and would lose an edit that
/// holds half of a surrogate pair.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(MAX_HEADER).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.trim().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse::<u64>().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    let length = length.ok_or_else(|| {
        io::Error::other(
            "a message has no `Content-Length`: this command is for an editor to start",
        )
    })?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(String::from_utf8_lossy(&body).into_owned()))
}

fn parse(body: &str) -> Next {
    match serde_json::from_str(body).or_else(|_| serde_json::from_str(&without_halves(body))) {
        Ok(message) => Next::Message(message),
        Err(error) => Next::Unreadable(format!("a message is not JSON-RPC: {error}")),
    }
}

/// `json` with U+FFFD for each escape of a lone surrogate. That keeps the columns after it.
fn without_halves(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        mended.push_str(if is_lone { "\\ufffd" } else { &rest[..length] });
        rest = &rest[length..];
    }
    mended + rest
}
