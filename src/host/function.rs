//! Rust functions and closures as values, with a signature taken from their types.

use std::sync::Arc;

use polylect_core::interface::{Shape, Signature};
use polylect_core::{Arguments, Context, Object, Result, Value};

use crate::data::{self, copied};
use crate::{FromValue, IntoValue};

/// A Rust function or closure with `N` parameters that scripts can call.
///
/// It takes up to eight of `&str` or any [`FromValue`], and gives any [`IntoValue`]; an `Err` is
/// raised in the script. `Option`s at the end may be left out. Before them all it may take a
/// [`&mut Context`](Context), to write output or to call a function that it was given. As a
/// [method](crate::Methods) it first takes `&This` instead.
#[diagnostic::on_unimplemented(
    note = "give one name for each parameter, and write out the types of a closure's parameters",
    note = "parameters are `&str` or `FromValue`, and the result is `IntoValue`"
)]
pub trait HostFunction<Types, const N: usize, This = ()>: Send + Sync + 'static {
    #[doc(hidden)]
    fn shapes() -> ([Shape; N], Shape);

    #[doc(hidden)]
    fn invoke(&self, this: &This, cx: &mut Context, arguments: &mut Reader) -> Result<Value>;
}

/// A parameter's type, which unlike [`FromValue`] may borrow from its argument.
pub trait Param {
    type Item<'a>;

    fn shape() -> Shape;
    fn read(value: &Value) -> Result<Self::Item<'_>>;
}

impl<T: FromValue> Param for T {
    type Item<'a> = T;

    fn shape() -> Shape {
        T::shape()
    }

    fn read(value: &Value) -> Result<T> {
        copied::counting(|| T::from_value(value))
    }
}

impl Param for &str {
    type Item<'a> = &'a str;

    fn shape() -> Shape {
        Shape::Str
    }

    fn read(value: &Value) -> Result<&str> {
        data::text_of(value)
    }
}

/// Hands out a call's arguments in order.
pub struct Reader<'a> {
    function: &'a Erased,
    arguments: &'a [Value],
    /// Stands in for those that are left out.
    absent: &'a Value,
    next: usize,
}

impl<'a> Reader<'a> {
    fn read<T: Param>(&mut self) -> Result<T::Item<'a>> {
        let (Erased { name, signature, .. }, at) = (self.function, self.next);
        self.next += 1;
        T::read(self.arguments.get(at).unwrap_or(self.absent)).map_err(|error| {
            data::about(&format_args!("`{}` of `{name}`", signature.params[at].0), error)
        })
    }
}

/// These tell the three forms of function apart.
pub struct Plain;
pub struct WithContext;
pub struct Method;

/// The first `Fn` bound lets Rust infer the types, and the second lets arguments be borrowed.
macro_rules! host_function {
    ($count:literal $($type:ident $item:ident)*) => {
        host_function!(Plain, [], (), [], |_this, _cx| [], $count $($type $item)*);
        host_function!(WithContext, [], (), [&mut Context], |_this, cx| [cx], $count $($type $item)*);
        host_function!(Method, [This], This, [&This], |this, _cx| [this], $count $($type $item)*);
    };
    (
        $form:ty, [$($generic:ident)?], $receiver:ty, [$($first:ty)?],
        |$this:ident, $cx:ident| [$($given:ident)?], $count:literal $($type:ident $item:ident)*
    ) => {
        impl<Fun, R, $($generic,)? $($type: Param),*> HostFunction<($form, R, $($type),*), $count, $receiver> for Fun
        where
            Fun: Fn($($first,)? $($type),*) -> R + Fn($($first,)? $($type::Item<'_>),*) -> R,
            Fun: Send + Sync + 'static,
            R: IntoValue,
        {
            fn shapes() -> ([Shape; $count], Shape) {
                ([$($type::shape()),*], R::shape())
            }

            fn invoke(&self, $this: &$receiver, $cx: &mut Context, _reader: &mut Reader) -> Result<Value> {
                $(let $item = _reader.read::<$type>()?;)*
                let function: &dyn Fn($($first,)? $($type::Item<'_>),*) -> R = self;
                function($($given,)? $($item),*).into_value()
            }
        }
    };
}

host_function!(0);
data::for_each_tuple!(host_function);

type Invoke = dyn Fn(&mut Context, &mut Reader) -> Result<Value> + Send + Sync;

/// A host function with its types hidden, which all VMs share.
pub(super) struct Erased {
    name: String,
    signature: Arc<Signature>,
    invoke: Box<Invoke>,
}

impl Erased {
    pub fn new<
        F: HostFunction<Types, N, This>,
        Types,
        const N: usize,
        This: Send + Sync + 'static,
    >(
        name: String,
        params: [&str; N],
        this: Arc<This>,
        function: F,
    ) -> Arc<Erased> {
        let (shapes, result) = F::shapes();
        let last_required = shapes.iter().rposition(|shape| !matches!(shape, Shape::Optional(_)));
        let mut signature =
            Signature::new(params.map(String::from).into_iter().zip(shapes).collect(), result);
        signature.required = last_required.map_or(0, |last| last + 1);
        let invoke: Box<Invoke> = Box::new(move |cx, reader| function.invoke(&this, cx, reader));
        Arc::new(Erased { name, signature: Arc::new(signature), invoke })
    }

    pub fn shape(&self) -> Shape {
        Shape::Function(self.signature.clone())
    }

    /// The function as a value. Its shape puts keywords in order and checks the arguments.
    pub fn to_value(self: &Arc<Erased>) -> Result<Value> {
        self.shape().admit(&Value::object(Callable(self.clone())), &format_args!("`{}`", self.name))
    }
}

struct Callable(Arc<Erased>);

impl Object for Callable {
    fn type_name(&self) -> &str {
        "function"
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        let (function, arguments, absent) = (&*self.0, arguments.positional, &Value::NONE);
        (function.invoke)(cx, &mut Reader { function, arguments, absent, next: 0 })
    }
}
