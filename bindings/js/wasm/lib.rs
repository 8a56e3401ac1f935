//! The WebAssembly module behind the npm package.
//!
//! JavaScript sends a [`Request`] and gets one reply, both in the format of [`wire`]. While it
//! waits, the module calls back through the few imports of [`abi`]. Nothing here is public API:
//! the TypeScript in `src/` is its only caller, and the two change together.

#[macro_use]
mod wire;

mod abi;
mod compile;
mod diagnostics;
mod editor;
mod functions;
mod golf;
mod handles;
mod math;
mod request;
mod run;
mod values;

use polylect::Result;

use compile::Unit;
use request::{Request, usage_error};
use wire::Encoded;

fn answer(request: &Request) -> Result<Encoded> {
    match request.get::<String>("action")?.as_str() {
        "compile" => compile::program(request, Unit::program),
        "compileExpression" => compile::program(request, Unit::expression),
        "compileLibrary" => compile::library(request),
        "ir" => compile::ir(request),
        "check" => editor::check(request),
        "complete" => editor::complete(request),
        "hover" => editor::hover(request),
        "format" => editor::format(request),
        "reference" => editor::reference(request),
        "run" => run::program(request),
        "load" => run::load(request),
        "call" => run::call(request),
        "callBack" => functions::call_back(request),
        "explain" => golf::explain(request),
        "trace" => golf::trace(request),
        "cases" => golf::cases(request),
        "answer" => golf::answer(request),
        "pack" => golf::pack(request),
        "size" => golf::size(request),
        unknown => Err(usage_error(format!("there is no action `{unknown}`"))),
    }
}

/// The reply to a request: `{ ok }` or `{ error }`.
fn reply(message: &[u8]) -> Encoded {
    match Request::decode(message).and_then(|request| answer(&request)) {
        Ok(result) => object! { "ok" => result },
        Err(error) => object! { "error" => error },
    }
}
