//! The classes and methods that a host adds to Dylan.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use dialects_core::kit::IntoFunction;
use dialects_core::{Engine, Function, Result};

use crate::Dylan;
use crate::host::{self, HostClass};
use crate::value::Class;

/// A host's own classes and methods. Every session and formula of an engine starts with them.
///
/// ```
/// use dialects_dylan::{Engine, Host, HostClass, Settings};
///
/// #[derive(Clone)]
/// struct Cents(i64);
///
/// impl HostClass for Cents {
///     const NAME: &str = "<cents>";
/// }
/// # impl std::fmt::Display for Cents {
/// #     fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { write!(f, "{}¢", self.0) }
/// # }
///
/// let settings = Settings::new()
///     .with_class::<Cents>()?
///     .with_method("cents", &["<integer>"], |amount: i64| Host(Cents(amount)))?
///     .with_method("<", &["<cents>", "<cents>"], |Host(a): Host<Cents>, Host(b): Host<Cents>| a.0 < b.0)?;
/// let mut session = Engine::new().with_settings(settings).session();
/// assert_eq!(session.eval_text("max(cents(5), cents(20))")?, "20¢");
///
/// assert!(Settings::new().with_method("+", &["<integer>", "<integer>"], |_: i64, _: i64| 5).is_err());
/// # Ok::<(), dialects_dylan::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(crate) classes: Vec<fn() -> Rc<Class>>,
    pub(crate) methods: Vec<Arc<HostMethod>>,
}

impl Settings {
    /// No classes and no methods.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes a class known by its name. It is an error if the name is taken.
    pub fn with_class<T: HostClass>(mut self) -> Result<Self> {
        self.trial().session().interpreter().add_class::<T>()?;
        self.classes.push(host::class_of::<T>);
        Ok(self)
    }

    /// Adds a method to a generic function, which is created if the name is new.
    ///
    /// `classes` names the class of each parameter. The closure takes and returns an instance of a host's class
    /// as [`Host<T>`](crate::Host). It also takes and returns [`Number`](crate::Number),
    /// [`Datum`](crate::Datum) and all that [`Engine::with_function`] lists.
    ///
    /// The rules are those of `define method`: a method inside a sealed domain, or on a plain function, is an
    /// [`ErrorKind::Definition`](crate::ErrorKind::Definition).
    pub fn with_method<Shape>(
        mut self,
        function: &str,
        classes: &[&str],
        method: impl IntoFunction<Dylan, Shape>,
    ) -> Result<Self> {
        let method = HostMethod::new(function, classes, method);
        self.trial().session().interpreter().add_host_method(&method)?;
        self.methods.push(Arc::new(method));
        Ok(self)
    }

    /// An engine to try the next addition on, so that starting a session can never fail.
    fn trial(&self) -> Engine<Dylan> {
        Engine::new().with_settings(self.clone())
    }
}

pub(crate) struct HostMethod {
    pub function: String,
    pub classes: Vec<String>,
    pub body: Arc<dyn Function<Dylan>>,
}

impl HostMethod {
    pub fn new<Shape>(function: &str, classes: &[&str], body: impl IntoFunction<Dylan, Shape>) -> Self {
        let classes = classes.iter().map(|class| plain_name(class)).collect();
        Self { function: plain_name(function), classes, body: body.into_function() }
    }
}

impl fmt::Debug for HostMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.function, self.classes.join(", "))
    }
}

/// A name from the host, as the lexer would read it.
pub(crate) fn plain_name(name: &str) -> String {
    name.strip_prefix('\\').unwrap_or(name).to_ascii_lowercase()
}
