//! What a host offers to scripts: functions, objects, values and other scripts. Each is
//! registered once, with a shape that every dialect understands.

#[cfg(feature = "async")]
mod asynchronous;
mod callback;
mod function;
mod local;
mod offers;
mod param;
mod template;
pub(crate) mod types;

#[cfg(feature = "async")]
pub use asynchronous::AsyncHostFunction;
pub use callback::Callback;
pub use function::{HostFunction, HostMethod, LocalFunction};
pub use local::function;
pub(crate) use offers::Offers;

use std::sync::Arc;

use polylect_core::Dict;
use polylect_core::interface::{Callable, Export, Shape};

use crate::{Engine, IntoValue, Library};
use function::callable;

impl Engine {
    /// Offers a Rust function or closure, with a name for each of its parameters.
    ///
    /// ```
    /// # #[cfg(feature = "ul4")] {
    /// let mut engine = polylect::Engine::new();
    /// engine.add_function("repeat", ["text", "count"], |text: &str, count: u8| {
    ///     text.repeat(count.into())
    /// });
    /// let page = engine.compile("page.ul4", "<?print repeat('ab', count=2)?>")?;
    /// assert_eq!(page.render(())?, "abab");
    /// # }
    /// # Ok::<(), polylect::Error>(())
    /// ```
    pub fn add_function<Types, const N: usize>(
        &mut self,
        name: &str,
        params: [&str; N],
        function: impl HostFunction<Types, N>,
    ) -> &mut Engine {
        self.setup().offers.insert_function(callable(
            name.to_owned(),
            params,
            Arc::new(()),
            function,
        ));
        self
    }

    /// Offers a function whose signature is only known at run time, such as another language's.
    ///
    /// ```
    /// # #[cfg(feature = "lily")] {
    /// use polylect::runtime::interface::Callable;
    ///
    /// let signature = "(items: list[int]) -> list[int]".parse().unwrap();
    /// let mut engine = polylect::Engine::new();
    /// engine.add_callable(Callable::new("same", signature, |_, _, given| Ok(given[0].clone())));
    /// assert_eq!(engine.compile("a.lily", "print(same([1, 2]).size())")?.render(())?, "2\n");
    /// # }
    /// # Ok::<(), polylect::Error>(())
    /// ```
    pub fn add_callable(&mut self, function: Callable) -> &mut Engine {
        self.setup().offers.insert_function(function);
        self
    }

    /// Offers a Rust object, which all threads share, as a module of the [`Methods`] that follow.
    ///
    /// ```
    /// # #[cfg(feature = "ul4")] {
    /// use std::sync::atomic::{AtomicI64, Ordering};
    ///
    /// let mut engine = polylect::Engine::new();
    /// engine.add_object("visits", AtomicI64::new(41)).method("count", [], |visits: &AtomicI64| {
    ///     visits.fetch_add(1, Ordering::Relaxed) + 1
    /// });
    /// assert_eq!(engine.compile("page.ul4", "<?print visits.count()?>")?.render(())?, "42");
    /// # }
    /// # Ok::<(), polylect::Error>(())
    /// ```
    pub fn add_object<T: Send + Sync + 'static>(
        &mut self,
        name: &str,
        object: T,
    ) -> Methods<'_, T> {
        Methods {
            engine: self,
            name: name.to_owned(),
            object: Arc::new(object),
            methods: Vec::new(),
        }
    }

    /// Offers a value, which a VM gets from `make` when a program first names it: a constant, data by way of
    /// [`Serde`](crate::Serde), or an [`Object`](crate::runtime::Object) of the host's.
    pub fn add_value<T: IntoValue>(
        &mut self,
        name: &str,
        make: impl Fn() -> T + Send + Sync + 'static,
    ) -> &mut Engine {
        self.setup().offers.insert(name, T::shape(), move || make().into_value());
        self
    }

    /// Offers a script's functions and constants, as a module, to scripts of any dialect.
    ///
    /// Each VM runs the library's top level once, as part of its first run. If that only defines
    /// things, it waits until a program names the library.
    pub fn add_library(&mut self, name: &str, library: &Library) -> &mut Engine {
        let member = |Export { name, signature, .. }: &Export| {
            (name.clone(), Shape::Function(Arc::new(signature.clone())))
        };
        let constants = library.0.frontend.constants(&library.0.code);
        let shape =
            Shape::Module(library.functions().iter().map(member).chain(constants).collect());
        self.setup().offers.insert_library(name, shape, library);
        self
    }
}

/// Adds the methods of an object. See [`Engine::add_object`].
#[must_use = "an object is offered only once it has a method"]
pub struct Methods<'engine, T> {
    engine: &'engine mut Engine,
    name: String,
    object: Arc<T>,
    methods: Vec<(String, Callable)>,
}

impl<T: Send + Sync + 'static> Methods<'_, T> {
    /// Adds a method, with a name for each of its parameters but the first, which is `&T`.
    pub fn method<Types, const N: usize>(
        &mut self,
        name: &str,
        params: [&str; N],
        method: impl HostFunction<Types, N, T>,
    ) -> &mut Self {
        let method = callable(format!("{}.{name}", self.name), params, self.object.clone(), method);
        self.methods.retain(|(earlier, _)| earlier != name);
        self.methods.push((name.to_owned(), method));

        let methods = self.methods.clone();
        let member = |(name, method): &(String, Callable)| {
            (name.clone(), Shape::Function(method.signature().clone()))
        };
        let shape = Shape::Module(methods.iter().map(member).collect());
        self.engine.setup().offers.insert(&self.name, shape, move || {
            let members = methods.iter().map(|(name, method)| (name, method.to_value()));
            Ok(Dict::from_entries(members)?.into())
        });
        self
    }
}
