//! Types, which are values: membership, subtypes and disjointness.

use std::cmp::Ordering;
use std::rc::Rc;

use dialects_core::kit::cycles::{Container, Tracer};

use super::heap::trace_all;
use super::{Class, Datum, Held, Object, Union};
use crate::classes::Builtin;
use crate::number::Number;

/// A type that is not a class.
pub(crate) enum Derived {
    Singleton(Held),
    /// The integers between two inclusive bounds.
    Limited(i64, i64),
    Union(Box<Union>),
}

impl Container for Derived {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Singleton(object) => tracer.visit(object.container()),
            Self::Limited(..) => {}
            Self::Union(union) => trace_all(tracer, union.members()),
        }
    }
}

impl From<Derived> for Datum {
    fn from(derived: Derived) -> Self {
        Self(Object::Type(Rc::new(derived)))
    }
}

/// An object's class, borrowed from it.
#[derive(Clone, Copy)]
pub(crate) enum ClassRef<'a> {
    Builtin(Builtin),
    Defined(&'a Rc<Class>),
}

impl<'a> ClassRef<'a> {
    /// The ids of the class and its superclasses, most specific first.
    pub fn precedence(self) -> impl Iterator<Item = u64> + use<'a> {
        let (builtin, defined) = match self {
            Self::Builtin(class) => (Some(class), &[][..]),
            Self::Defined(class) => (None, &class.precedence[..]),
        };
        std::iter::successors(builtin, |class| class.parent()).map(|class| class as u64).chain(defined.iter().copied())
    }

    #[inline]
    pub fn id(self) -> u64 {
        match self {
            Self::Builtin(class) => class as u64,
            Self::Defined(class) => class.id,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Builtin(class) => class.name(),
            Self::Defined(class) => &class.name,
        }
    }

    pub fn to_datum(self) -> Datum {
        match self {
            Self::Builtin(class) => Datum::builtin(class),
            Self::Defined(class) => Datum(Object::Class(class.clone())),
        }
    }

    #[inline]
    pub fn is_subclass_of(self, other: ClassRef) -> bool {
        match (self, other) {
            (Self::Builtin(class), ClassRef::Builtin(other)) => class.is_subclass_of(other),
            (Self::Builtin(_), ClassRef::Defined(_)) => false,
            (Self::Defined(class), _) => class.id == other.id() || class.precedence.iter().any(|id| *id == other.id()),
        }
    }
}

impl Datum {
    #[inline]
    pub(crate) fn class(&self) -> ClassRef<'_> {
        ClassRef::Builtin(match &self.0 {
            Object::Instance(instance) => return ClassRef::Defined(&instance.class),
            Object::Host(object) => return ClassRef::Defined(&object.class),
            Object::Integer(_) => Builtin::Integer,
            Object::Single(_) => Builtin::SingleFloat,
            Object::Double(_) => Builtin::DoubleFloat,
            Object::Compound(number) if matches!(**number, Number::Ratio(_)) => Builtin::Ratio,
            Object::Compound(_) => Builtin::Complex,
            Object::False | Object::True => Builtin::Boolean,
            Object::Character(_) => Builtin::Character,
            Object::Symbol(_) => Builtin::Symbol,
            Object::Text(_) => Builtin::String,
            Object::EmptyList | Object::Pair(_) => Builtin::List,
            Object::Vector(_) => Builtin::Vector,
            Object::Range(_) => Builtin::Range,
            Object::Native(_) | Object::Generic(_) | Object::Closure(_) | Object::Function(_) => Builtin::Function,
            Object::Builtin(_) | Object::Class(_) => Builtin::Class,
            Object::Type(_) => Builtin::Type,
            Object::Condition(condition) => condition.class,
            Object::Unbound | Object::Variable(_) | Object::Values(_) => Builtin::Object,
        })
    }

    /// The class that this is, if it is one.
    #[inline]
    pub(crate) fn as_class(&self) -> Option<ClassRef<'_>> {
        match &self.0 {
            Object::Builtin(class) => Some(ClassRef::Builtin(*class)),
            Object::Class(class) => Some(ClassRef::Defined(class)),
            _ => None,
        }
    }

    pub(crate) fn as_derived(&self) -> Option<&Derived> {
        if let Object::Type(derived) = &self.0 { Some(derived) } else { None }
    }

    /// The id of the class, without a jump for the commonest kinds.
    #[inline(always)]
    pub(crate) fn class_id(&self) -> u64 {
        #[inline(never)]
        fn of_other(datum: &Datum) -> u64 {
            datum.class().id()
        }
        match &self.0 {
            Object::Instance(instance) => instance.class.id,
            Object::Integer(_) => Builtin::Integer as u64,
            _ => of_other(self),
        }
    }

    #[inline]
    pub(crate) fn is_a(&self, class: Builtin) -> bool {
        self.class().is_subclass_of(ClassRef::Builtin(class))
    }

    #[inline(always)]
    pub(crate) fn is_instance(&self, of: &Self) -> bool {
        match (&self.0, &of.0) {
            (Object::Integer(_), Object::Builtin(Builtin::Integer)) | (_, Object::Builtin(Builtin::Object)) => true,
            (Object::Instance(instance), Object::Class(class)) if Rc::ptr_eq(&instance.class, class) => true,
            _ => self.is_member(of),
        }
    }

    #[inline(never)]
    fn is_member(&self, of: &Self) -> bool {
        match of.as_derived() {
            None => of.as_class().is_some_and(|class| self.class().is_subclass_of(class)),
            Some(Derived::Singleton(object)) => self.is_identical(object),
            Some(&Derived::Limited(min, max)) => matches!(self.0, Object::Integer(n) if (min..=max).contains(&n)),
            Some(Derived::Union(union)) => union.has_instance(self),
        }
    }

    /// The members of a union, or else the type itself.
    pub(crate) fn members(&self) -> impl Iterator<Item = &Self> {
        let (members, itself) = match self.as_derived() {
            Some(Derived::Union(union)) => (union.members(), None),
            _ => (&[][..], Some(self)),
        };
        members.iter().map(|member| &member.0).chain(itself)
    }

    pub(crate) fn member_count(&self) -> usize {
        self.members().size_hint().0
    }
}

pub(crate) fn is_subtype(sub: &Datum, sup: &Datum) -> bool {
    sub.members().all(|sub| is_plain_subtype(sub, sup))
}

/// For a `sub` that is no union.
fn is_plain_subtype(sub: &Datum, sup: &Datum) -> bool {
    match (sub.as_derived(), sup.as_derived()) {
        (Some(Derived::Singleton(object)), _) => object.is_instance(sup),
        (Some(Derived::Limited(min, max)), Some(Derived::Limited(least, most))) => least <= min && max <= most,
        (Some(&Derived::Limited(min, max)), Some(Derived::Union(union))) => {
            union.has_integers(min, max) || union.has_superclass_of(ClassRef::Builtin(Builtin::Integer))
        }
        (None, Some(Derived::Union(union))) => {
            let is_integer = matches!(sub.0, Object::Builtin(Builtin::Integer));
            sub.as_class().is_some_and(|class| union.has_superclass_of(class))
                || (is_integer && union.has_integers(i64::MIN, i64::MAX))
        }
        (Some(Derived::Limited(..)), None) => Datum::integer(0).is_instance(sup),
        (None, Some(Derived::Limited(i64::MIN, i64::MAX))) => matches!(sub.0, Object::Builtin(Builtin::Integer)),
        _ => sub.as_class().zip(sup.as_class()).is_some_and(|(sub, sup)| sub.is_subclass_of(sup)),
    }
}

/// Whether a type can never share an instance with a class that programs cannot subclass.
pub(crate) fn is_disjoint(candidate: &Datum, sealed: Builtin) -> bool {
    let sealed = Datum::builtin(sealed);
    candidate.members().all(|member| match member.as_derived() {
        Some(Derived::Limited(min, max)) if min > max => true,
        Some(_) => !is_plain_subtype(member, &sealed),
        None => !is_plain_subtype(member, &sealed) && !is_plain_subtype(&sealed, member),
    })
}

/// Which of two types of `argument` is the more specific: `Less` for the first, `Equal` for neither.
pub(crate) fn specificity(first: &Datum, second: &Datum, argument: &Datum) -> Ordering {
    let by_subtype = is_subtype(second, first).cmp(&is_subtype(first, second));
    match (argument.class(), first.as_class().zip(second.as_class())) {
        (ClassRef::Defined(class), Some((first, second))) if by_subtype.is_eq() => {
            let rank = |superclass: ClassRef| class.precedence.iter().position(|id| *id == superclass.id());
            rank(first).cmp(&rank(second))
        }
        _ => by_subtype,
    }
}
