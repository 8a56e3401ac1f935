//! The `server` module: the web request that a page answers.

use polylect_core::{Context, Dict, Result, budget, native};
use polylect_stdlib::text::percent_decode;

use crate::declare::Module;

pub(super) static MODULE: Module = Module {
    name: "server",
    doc: "The web request that a page answers. Without one, it is a GET with nothing in it.\n\n\
          ```lily\nimport server\nprint(server.get.size())\n=> 0\n```",
    classes: &[],
    natives: &[&ENV, &GET, &HTTPMETHOD, &POST],
};

/// The web request that Lily pages see as `server`. Put it in the VM's state before a run.
///
/// ```
/// use polylect_core::Vm;
/// use polylect_lily::Request;
///
/// let mut vm = Vm::new();
/// *vm.state() = Request::new([("QUERY_STRING".into(), "name=Ada".into())], Vec::new());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Request {
    variables: Vec<(String, String)>,
    body: Vec<u8>,
}

impl Request {
    /// A request of CGI variables and a body.
    ///
    /// The method is `REQUEST_METHOD`, the query `QUERY_STRING`, and the body is read as a form if
    /// `CONTENT_TYPE` says that it is one.
    pub fn new(variables: impl IntoIterator<Item = (String, String)>, body: Vec<u8>) -> Request {
        Request { variables: variables.into_iter().collect(), body }
    }

    fn variable(&self, name: &str) -> Option<&str> {
        self.variables
            .iter()
            .find(|variable| variable.0 == name)
            .map(|variable| variable.1.as_str())
    }
}

/// The fields of a query or a form. Of those with one name, the last counts.
fn fields(encoded: &[u8]) -> Result<Dict> {
    budget::reserve(encoded.len())?;
    let spaced: Vec<u8> =
        encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    let decode = |part: Option<&[u8]>| {
        String::from_utf8_lossy(&percent_decode(part.unwrap_or_default())).into_owned()
    };
    Dict::from_entries(spaced.split(|&byte| byte == b'&').filter(|field| !field.is_empty()).map(
        |field| {
            let mut parts = field.splitn(2, |&byte| byte == b'=');
            (decode(parts.next()), decode(parts.next()))
        },
    ))
}

/// The CGI variables, such as `REMOTE_ADDR` and `HTTP_USER_AGENT`.
///
/// ```lily
/// import server
/// print(server.env.get("REMOTE_ADDR").unwrap_or("unknown"))
/// => unknown
/// ```
#[native(name = "server.env", signature = "var env: Hash[String, String]")]
pub(crate) fn env(cx: &mut Context) -> Result<Dict> {
    Dict::from_entries(cx.state::<Request>().variables.iter().cloned())
}

/// The fields of the query.
///
/// ```lily
/// import server
/// print(server.get.get("name").unwrap_or("stranger"))
/// => stranger
/// ```
#[native(name = "server.get", signature = "var get: Hash[String, String]")]
pub(crate) fn get(cx: &mut Context) -> Result<Dict> {
    fields(cx.state::<Request>().variable("QUERY_STRING").unwrap_or_default().as_bytes())
}

/// The method of the request.
///
/// ```lily
/// import server
/// print(server.httpmethod)
/// => GET
/// ```
#[native(name = "server.httpmethod", signature = "var httpmethod: String")]
pub(crate) fn httpmethod(cx: &mut Context) -> String {
    cx.state::<Request>().variable("REQUEST_METHOD").unwrap_or("GET").into()
}

/// The fields of a form that was sent as `application/x-www-form-urlencoded`.
///
/// ```lily
/// import server
/// print(server.post.has_key("name"))
/// => false
/// ```
#[native(name = "server.post", signature = "var post: Hash[String, String]")]
pub(crate) fn post(cx: &mut Context) -> Result<Dict> {
    let request = cx.state::<Request>();
    let media_type = request.variable("CONTENT_TYPE").and_then(|full| full.split(';').next());
    let is_form = media_type
        .is_some_and(|it| it.trim().eq_ignore_ascii_case("application/x-www-form-urlencoded"));
    fields(if is_form { &request.body } else { &[] })
}
