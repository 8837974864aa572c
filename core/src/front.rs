//! The items at the top of every dialect crate.

/// Declares a dialect crate's `Engine`, `Session`, `Formula`, `library`, `eval` and `compile`, and
/// re-exports the [`common`](crate::common) types, so that all the crates have the same front.
#[macro_export]
macro_rules! front {
    ($dialect:ty) => {
        #[doc(no_inline)]
        pub use $crate::common::*;

        /// This dialect with a host's options and functions.
        pub type Engine = $crate::Engine<$dialect>;
        /// Variables and definitions that last from one text to the next.
        pub type Session = $crate::Session<$dialect>;
        /// A text that is compiled once and run from any thread.
        pub type Formula = $crate::Formula<$dialect>;

        /// The built-in functions, to list or to call by name.
        pub fn library() -> &'static $crate::Library<$dialect> {
            <$dialect as $crate::Dialect>::library()
        }

        /// Evaluates a text with a default [`Engine`], and gives its last value.
        pub fn eval(source: impl Into<$crate::Source>) -> $crate::Result<$crate::Value> {
            Engine::new().eval(source)
        }

        /// Compiles a text with a default [`Engine`]. The `parameters` are its variables.
        pub fn compile(source: impl Into<$crate::Source>, parameters: &[&str]) -> $crate::Result<Formula> {
            Engine::new().compile(source, parameters)
        }
    };
}
