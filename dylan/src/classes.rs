//! The built-in classes, which form a tree.

macro_rules! builtin_classes {
    ($($class:ident $name:literal $(< $parent:ident)?,)*) => {
        /// A built-in class. It is a word wide, as every payload of a datum is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u64)]
        pub(crate) enum Builtin {
            $($class,)*
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$class,)*];

            /// For each class, one bit for itself and for each superclass.
            const ANCESTRY: &[u64] = &[$(Self::$class.ancestry_from_parents(),)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$class => $name,)*
                }
            }

            pub const fn parent(self) -> Option<Self> {
                match self {
                    $($(Self::$class => Some(Self::$parent),)?)*
                    _ => None,
                }
            }
        }
    };
}

builtin_classes! {
    Object "<object>",
    Number "<number>" < Object,
    Complex "<complex>" < Number,
    Real "<real>" < Complex,
    Rational "<rational>" < Real,
    Integer "<integer>" < Rational,
    Ratio "<ratio>" < Rational,
    Float "<float>" < Real,
    SingleFloat "<single-float>" < Float,
    DoubleFloat "<double-float>" < Float,
    Boolean "<boolean>" < Object,
    Character "<character>" < Object,
    Symbol "<symbol>" < Object,
    Sequence "<sequence>" < Object,
    String "<string>" < Sequence,
    List "<list>" < Sequence,
    Vector "<vector>" < Sequence,
    Range "<range>" < Sequence,
    Function "<function>" < Object,
    Type "<type>" < Object,
    Class "<class>" < Type,
    Error "<error>" < Object,
    TypeError "<type-error>" < Error,
    SimpleError "<simple-error>" < Error,
    ArithmeticError "<arithmetic-error>" < Error,
    DivisionByZeroError "<division-by-zero-error>" < ArithmeticError,
    ArithmeticOverflowError "<arithmetic-overflow-error>" < ArithmeticError,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        let name = if name == "<extended-float>" { Self::DoubleFloat.name() } else { name };
        Self::ALL.iter().copied().find(|class| class.name() == name)
    }

    /// Whether a program may take the name for a class of its own, as is natural for `<range>`.
    pub fn yields_its_name(self) -> bool {
        matches!(self, Self::Range | Self::Type | Self::Class)
    }

    /// Whether a program may define a subclass.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Object | Self::Number) || self.is_subclass_of(Self::Error)
    }

    #[inline]
    pub fn is_subclass_of(self, other: Self) -> bool {
        Self::ANCESTRY[self as usize] & (1 << other as u64) != 0
    }

    const fn ancestry_from_parents(self) -> u64 {
        let inherited = match self.parent() {
            Some(parent) => parent.ancestry_from_parents(),
            None => 0,
        };
        inherited | (1 << self as u64)
    }
}
