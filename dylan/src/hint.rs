//! What the compiler knows about a built-in function: where it is sealed, and which cases need no call.

use std::cmp::Ordering;

use crate::classes::Builtin;

/// What the compiler knows about a built-in function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint {
    pub(crate) primitive: Option<Primitive>,
    pub(crate) shortcut: Option<Shortcut>,
    /// For an open generic function, the parameter classes of its methods. Empty for a plain function.
    pub(crate) methods: &'static [&'static [Builtin]],
    /// How many of those, from the first, are sealed domains.
    pub(crate) sealed: usize,
}

impl Hint {
    /// An open generic function that is sealed over each of its methods.
    pub(crate) fn sealed(methods: &'static [&'static [Builtin]]) -> Self {
        Self::open(methods, methods.len())
    }

    /// An open generic function that is sealed over its first `sealed` methods only.
    pub(crate) fn open(methods: &'static [&'static [Builtin]], sealed: usize) -> Self {
        Self { methods, sealed, ..Self::default() }
    }

    pub(crate) fn with(self, primitive: Primitive) -> Self {
        Self { primitive: Some(primitive), ..self }
    }

    pub(crate) fn with_shortcut(self, shortcut: Shortcut) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }

    pub(crate) fn sealed_domains(&self) -> &'static [&'static [Builtin]] {
        &self.methods[..self.sealed]
    }
}

impl From<Primitive> for Hint {
    fn from(primitive: Primitive) -> Self {
        Self::default().with(primitive)
    }
}

/// A function of two arguments whose usual cases the evaluator computes without a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Identical,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Minimum,
    Maximum,
    Modulo,
    Remainder,
    /// The first value of `floor/`, where only that is wanted.
    FloorQuotient,
    /// The first value of `truncate/`, likewise.
    TruncateQuotient,
    Gcd,
    Shift,
    BitAnd,
    BitOr,
    BitXor,
    Element,
}

/// A function of one argument whose usual cases the evaluator computes without a call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shortcut {
    Negative,
    Abs,
    /// Whether the number stands so to zero.
    Sign(Ordering),
    /// Whether the lowest bit is this one.
    Parity(i64),
    /// A function of a float, which holds where its result is a normal number.
    Float(fn(f64) -> f64),
}
