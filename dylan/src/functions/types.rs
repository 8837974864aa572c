//! Types, and making instances.

use std::iter;

use dialects_core::{Error, Library, Rest};

use super::adapter::{optional, require};
use super::sequences::Kind;
use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::errors::expected;
use crate::eval::{Keywords, Machine, Outcome};
use crate::hint::Hint;
use crate::value::types::{self, Derived};
use crate::value::{Datum, Held, Object, Union};

fn is_instance(object: &Datum, of: &Datum) -> Outcome<bool> {
    Ok(object.is_instance(require(Builtin::Type, of)?))
}

fn is_subtype(machine: &mut Machine, sub: &Datum, sup: &Datum) -> Outcome<bool> {
    machine.meter.steps(sub.member_count() as u64)?;
    Ok(types::is_subtype(require(Builtin::Type, sub)?, require(Builtin::Type, sup)?))
}

fn singleton(object: Datum) -> Datum {
    Derived::Singleton(Held(object)).into()
}

fn union(machine: &mut Machine, types: &[Datum]) -> Outcome {
    for member in types {
        machine.reserve(require(Builtin::Type, member)?.member_count(), Union::MEMBER_BYTES)?;
    }
    Ok(Derived::Union(Box::new(Union::new(types))).into())
}

fn limited(class: &Datum, options: Rest<Datum>) -> Outcome {
    if !matches!(require(Builtin::Class, class)?.0, Object::Builtin(Builtin::Integer)) {
        return Err(Error::unsupported("`limited` of another class than `<integer>`").into());
    }
    let [min, max] = Keywords::only(&options, ["min", "max"])?;
    Ok(Derived::Limited(optional(min)?.unwrap_or(i64::MIN), optional(max)?.unwrap_or(i64::MAX)).into())
}

fn make(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let (class, options) = (&arguments[0], &arguments[1..]);
    match &class.0 {
        Object::Class(class) => machine.instantiate(class, options),
        Object::Builtin(Builtin::Vector) => make_sequence(machine, Kind::Vector, options),
        Object::Builtin(Builtin::List) => make_sequence(machine, Kind::List, options),
        Object::Builtin(Builtin::String) => make_sequence(machine, Kind::Text, options),
        Object::Builtin(class) => Err(Error::arguments(format!("cannot make `{}`", class.name())).into()),
        _ => Err(expected("<class>", class).into()),
    }
}

fn make_sequence(machine: &mut Machine, kind: Kind, options: &[Datum]) -> Outcome {
    let [size, fill] = Keywords::only(options, ["size", "fill"])?;
    let size: i64 = optional(size)?.unwrap_or(0);
    let size = usize::try_from(size).map_err(|_| Error::arguments(format!("the size cannot be {size}")))?;
    let fill = fill.cloned().unwrap_or(if kind == Kind::Text { Datum::character(' ') } else { Datum::FALSE });
    kind.build(machine, iter::repeat_n(fill, size))
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Types and instances");
    library
        .add("instance?(object, type)", is_instance)
        .about("Whether an object is of a type")
        .example("instance?(1 / 2, <rational>)", "#t");
    library
        .add_with_context("subtype?(a, b)", is_subtype)
        .about("Whether every instance of `a` is one of `b`")
        .example("subtype?(<real>, <complex>)", "#t");
    library
        .add("object-class(object)", |object: &Datum| object.class().to_datum())
        .about("The class of an object")
        .example("object-class(1 + 1.0d0)", "{class <double-float>}");
    library
        .add("singleton(object)", singleton)
        .about("The type whose only instance is the object")
        .example("instance?(0.0, singleton(0))", "#f");
    library
        .add_raw("type-union(first, others...)", union)
        .about("The type of the instances of any of the types")
        .example("instance?(\"a\", type-union(<integer>, <string>))", "#t");
    library
        .add_with_context("false-or(type)", |machine: &mut Machine, of: Datum| {
            union(machine, &[singleton(Datum::FALSE), of])
        })
        .about("A type together with `#f`")
        .example("instance?(#f, false-or(<integer>))", "#t");
    library
        .add("limited(class, min:, max:)", limited)
        .about("The integers between inclusive bounds")
        .example("instance?(256, limited(<integer>, min: 0, max: 255))", "#f");
    library
        .add_raw("make(class, keywords...)", make)
        .hinted(Hint::open(&[&[Builtin::Class]], 0))
        .about("A new instance of a program's class, or a vector, list or string of `size:` and `fill:`; open")
        .example("make(<vector>, size: 3, fill: 0)", "#[0, 0, 0]");
    library.add("initialize(instance, keywords...)", || Datum::FALSE).hinted(Hint::open(&[&[Builtin::Object]], 0))
        .about("Called by `make` once the slots are filled; open")
        .example(
            "define class <c> (<object>) slot n; end; define method initialize (c :: <c>, #key) c.n := 7 end; make(<c>).n",
            "7",
        );
}
