//! A language server for the dialects of an [`Engine`]: an [`Editor`] behind the Language Server
//! Protocol.
//!
//! A host that starts it with its own engine gives its users completion and checks for the
//! functions and types that it offers. No script is run, and no function of the host's is called.
//!
//! ```no_run
//! let mut engine = polylect::Engine::new();
//! engine.add_function("shout", ["text"], |text: String| text.to_uppercase());
//! polylect::lsp::serve(&engine)?;
//! # Ok::<(), std::io::Error>(())
//! ```

mod capabilities;
mod convert;
mod diagnostics;
mod inbox;
mod requests;
mod workspace;

use std::io::{self, BufRead, BufReader, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{InitializeParams, LogMessageParams, MessageType};
use serde_json::Value;

use crate::editor::Editor;
use crate::{Compiler, Engine, FileLoader};
use capabilities::Client;
use inbox::{Inbox, Next};
use workspace::Workspace;

/// Diagnostics wait for a pause this long, so that they do not hold up a burst of edits, or the
/// request for completion that follows one.
const PAUSE: Duration = Duration::from_millis(25);

/// Serves an editor on standard input and output, until it leaves.
///
/// Imports and the files of the project are read through the engine's loader, or from the file
/// system if it has none.
///
/// # Errors
/// If a stream fails, or the editor does not keep to the protocol.
pub fn serve(engine: &Engine) -> io::Result<()> {
    serve_on(engine.compiler(), BufReader::new(io::stdin()), io::stdout())
}

/// Like [`serve`], with a compiler's dialect, edition and settings, on any streams.
///
/// `input` is read on a thread of its own, which ends with it.
pub fn serve_on(
    mut compiler: Compiler,
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
) -> io::Result<()> {
    compiler.options.loader.get_or_insert_with(|| std::sync::Arc::new(FileLoader::anywhere()));
    let mut inbox = Inbox::start(input)?;
    let mut server = Server {
        editor: Editor::with_compiler(compiler.clone()),
        workspace: Workspace::new(compiler),
        client: Client::default(),
        published: diagnostics::Published::default(),
        stage: Stage::Starting,
        is_stale: false,
        outbox: Vec::new(),
    };
    loop {
        match inbox.next(server.is_stale.then_some(PAUSE))? {
            Next::Message(Message::Notification(last))
                if last.method == notification::Exit::METHOD =>
            {
                return match server.stage {
                    Stage::ShutDown => Ok(()),
                    _ => Err(io::Error::other("the editor has left without asking to shut down")),
                };
            }
            Next::Message(Message::Notification(told)) => {
                server.guarded(|server| server.notice(told))
            }
            Next::Message(Message::Request(request)) => server.respond(request),
            Next::Message(Message::Response(_)) => {}
            Next::Cancelled(id) => {
                let response_result = Err(failure(ErrorCode::RequestCanceled, "it was cancelled"));
                server.outbox.push(Response { id, response_result }.into());
            }
            Next::Unreadable(cause) => server.log(cause),
            Next::Pause => {
                server.is_stale = false;
                server.guarded(|server| {
                    server.publish();
                    Ok(())
                });
            }
            Next::End => return Ok(()),
        }
        server.outbox.drain(..).try_for_each(|message| message.write(&mut output))?;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    editor: Editor,
    workspace: Workspace,
    client: Client,
    published: diagnostics::Published,
    stage: Stage,
    /// Whether anything has changed since diagnostics were published.
    is_stale: bool,
    outbox: Vec<Message>,
}

type Outcome<T> = Result<T, ResponseError>;

fn failure(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn parameters<P: serde::de::DeserializeOwned>(given: Value) -> Outcome<P> {
    serde_json::from_value(given)
        .map_err(|error| failure(ErrorCode::InvalidParams, error.to_string()))
}

impl Server {
    /// A panic in a host's frontend or loader fails one message, and not the session.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Server) -> Outcome<T>) -> Outcome<T> {
        let panicked = |_| Err(failure(ErrorCode::InternalError, "the analysis has panicked"));
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(panicked)
    }

    /// For work that has no response to put its failure in.
    fn guarded(&mut self, work: impl FnOnce(&mut Server) -> Outcome<()>) {
        if let Err(error) = self.attempt(work) {
            self.log(error.message);
        }
    }

    fn log(&mut self, message: String) {
        self.notify::<notification::LogMessage>(LogMessageParams {
            typ: MessageType::ERROR,
            message,
        });
    }

    fn notify<N: notification::Notification>(&mut self, params: N::Params) {
        self.outbox.push(Notification::new(N::METHOD.into(), params).into());
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let response_result = self.attempt(|server| match (server.stage, method.as_str()) {
            (Stage::Starting, request::Initialize::METHOD) => {
                Ok(server.initialize(&parameters(params)?))
            }
            (Stage::Starting, _) => {
                Err(failure(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Stage::ShutDown, _) => {
                Err(failure(ErrorCode::InvalidRequest, "the server has shut down"))
            }
            (Stage::Running, request::Shutdown::METHOD) => {
                (server.stage, server.is_stale) = (Stage::ShutDown, false);
                Ok(Value::Null)
            }
            (Stage::Running, _) => server.answer(&method, params),
        });
        self.outbox.push(Response { id, response_result }.into());
    }

    fn initialize(&mut self, params: &InitializeParams) -> Value {
        self.stage = Stage::Running;
        self.client = Client::of(&params.capabilities);
        #[expect(deprecated, reason = "some editors send only this")]
        let root = params.root_uri.iter();
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri);
        folders.chain(root).for_each(|folder| self.workspace.add_folder(folder));
        self.workspace.search(&mut self.editor);
        capabilities::of_server()
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Outcome<()> {
        use notification::*;
        let Server { editor, workspace, .. } = self;
        match method.as_str() {
            _ if self.stage != Stage::Running => return Ok(()),
            Initialized::METHOD => {
                let request =
                    self.client.can_watch.then(|| capabilities::watch(&workspace.pattern()));
                self.outbox.extend(request.map(Message::from));
                return Ok(());
            }
            DidOpenTextDocument::METHOD => workspace.open(editor, parameters(params)?),
            DidChangeTextDocument::METHOD => workspace.change(editor, parameters(params)?),
            DidCloseTextDocument::METHOD => workspace.close(editor, &parameters(params)?),
            // Without a watcher, this is the moment to notice what has changed on disk.
            DidSaveTextDocument::METHOD if !self.client.can_watch => workspace.search(editor),
            DidChangeWatchedFiles::METHOD => workspace.search(editor),
            DidChangeWorkspaceFolders::METHOD => {
                workspace.change_folders(editor, &parameters(params)?)
            }
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }
}
