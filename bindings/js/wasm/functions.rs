//! JavaScript's functions in scripts, and scripts' functions in those.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use polylect::runtime::interface::Callable;
use polylect::runtime::{self, Arguments, Context, Fault, Object, budget};
use polylect::{Error, Result, Shape, Signature, Value};

use crate::abi::Reference;
use crate::request::{Request, usage_error};
use crate::values;
use crate::wire::Encoded;

/// How many arguments a function without a signature takes.
const MOST_ARGUMENTS: usize = 16;

struct JsFunction(Arc<Reference>);

/// What a JavaScript function has thrown.
#[derive(Debug)]
pub struct Thrown {
    message: String,
    pub exception: Reference,
}

impl fmt::Display for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Thrown {}

/// A function in data.
pub fn value(function: Reference) -> Value {
    Value::object(JsFunction(Arc::new(function)))
}

impl Object for JsFunction {
    fn type_name(&self) -> &str {
        "function"
    }

    fn call(&self, cx: &mut Context, _: &Value, arguments: Arguments) -> runtime::Result<Value> {
        if let [(keyword, _), ..] = arguments.keywords {
            let message = format!("a JavaScript function in data takes no keyword `{keyword}`");
            return Err(runtime::Error::new(Fault::Arguments, message));
        }
        let result = call(cx, &self.0, arguments.positional)?;
        budget::check().map(|()| result)
    }
}

/// An entry of `functions`: a function, or `{ signature, call }`.
pub fn offered(name: &str, entry: &Value) -> Result<Callable> {
    let (function, signature) = if entry.as_dict().is_some() {
        let typed = Request::of(name, entry)?;
        let signature = typed.get::<String>("signature")?.parse();
        let malformed = |why| usage_error(format!("the signature of `{name}` is malformed: {why}"));
        (typed.value("call"), signature.map_err(malformed)?)
    } else {
        (entry.clone(), untyped())
    };
    let Some(JsFunction(function)) = function.downcast() else {
        return Err(usage_error(format!("`{name}` is a function, not {}", function.type_name())));
    };
    let function = function.clone();
    Ok(Callable::new(name, signature, move |cx, declared, arguments| {
        call_checked(cx, &function, declared, arguments)
    }))
}

fn untyped() -> Signature {
    let names = (1..=MOST_ARGUMENTS).map(|position| format!("argument{position}"));
    let mut signature = Signature::untyped(names);
    signature.required = 0;
    signature
}

/// Typed code trusts a result to have its declared shape, and JavaScript promises nothing.
fn call_checked(
    cx: &mut Context,
    function: &Reference,
    declared: &Callable,
    arguments: &[Value],
) -> runtime::Result<Value> {
    let name = declared.full_name();
    let signature = declared.signature();
    let admit = |((param, shape), argument): (&(String, Shape), &Value)| {
        shape.admit(argument, &format_args!("`{param}` of `{name}`"))
    };
    let arguments = signature.params.iter().zip(arguments).map(admit);
    let result = call(cx, function, &arguments.collect::<runtime::Result<Vec<_>>>()?)?;
    signature.result.admit(&result, &format_args!("the result of `{name}`"))
}

/// A call of a JavaScript function that is under way.
struct Call {
    /// The `&mut Context` of the call, which is not otherwise used until that returns.
    context: *mut (),
    callbacks: Vec<Value>,
    /// The error of the last callback that failed, to be passed on as it is.
    failure: RefCell<Option<runtime::Error>>,
}

thread_local! {
    static CALLS: RefCell<Vec<Rc<Call>>> = const { RefCell::new(Vec::new()) };
}

fn call(cx: &mut Context, function: &Reference, arguments: &[Value]) -> runtime::Result<Value> {
    let (arguments, callbacks) = values::encode_arguments(cx, arguments)?;
    let context = std::ptr::from_mut(cx).cast();
    let call = Rc::new(Call { context, callbacks, failure: RefCell::new(None) });
    CALLS.with_borrow_mut(|calls| calls.push(call.clone()));
    let outcome = function.call(&arguments.0);
    CALLS.with_borrow_mut(Vec::pop);

    // JavaScript cannot catch what a script could not, such as a spent budget.
    let mut failure = call.failure.take();
    if let Some(fatal) = failure.take_if(|error| !error.is_catchable()) {
        return Err(fatal);
    }
    let outcome = Request::of("outcome", &values::decode(&outcome)?)?;
    if let Some(failure) = failure.filter(|_| outcome.flag("isPassedOn")) {
        return Err(failure);
    }
    match outcome.text("message")? {
        Some(message) => {
            let exception = Reference(outcome.get("exception")?);
            Err(runtime::Error::host(Thrown { message, exception }))
        }
        None => Ok(outcome.value("value")),
    }
}

/// Calls a script's function for the JavaScript function that was given it.
#[allow(unsafe_code)]
pub fn call_back(request: &Request) -> Result<Encoded> {
    let arguments: Vec<Value> = request.get("arguments")?;
    let position: usize = request.get("callback")?;
    // The call is taken off the list meanwhile, so that its context is never borrowed twice.
    let call =
        CALLS.with_borrow_mut(Vec::pop).ok_or_else(|| usage_error("no call is under way"))?;
    // SAFETY: a call is listed only while its frame waits for JavaScript. It was the last, and
    // JavaScript asks only for its innermost call, so nothing else uses this context.
    let cx = unsafe { &mut *call.context.cast::<Context>() };
    let callback = call.callbacks.get(position).cloned().into();
    let result = cx.call(&callback, &arguments).and_then(|value| values::encode(cx, &value));
    CALLS.with_borrow_mut(|calls| calls.push(call.clone()));
    result.map_err(|failure| {
        let error = Error::from(failure.diagnostic());
        call.failure.replace(Some(failure));
        error
    })
}
