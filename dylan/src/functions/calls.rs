//! Functions that call or make functions.

use dialects_core::Library;

use super::adapter::require;
use super::sequences::Kind;
use crate::Dylan;
use crate::classes::Builtin;
use crate::eval::{Machine, Outcome};
use crate::value::{Datum, Function, Held};

fn apply(machine: &mut Machine, arguments: &[Datum]) -> Outcome {
    let (leading, sequence) = arguments.split_at(arguments.len() - 1);
    let spread = Kind::Vector.gather(machine, sequence)?;
    machine.call(&leading[0], leading[1..].iter().cloned().chain(spread))
}

fn held(machine: &mut Machine, parts: &[Datum]) -> Outcome<Box<[Held]>> {
    machine.reserve(parts.len(), size_of::<Datum>())?;
    Ok(parts.iter().cloned().map(Held).collect())
}

fn curried(machine: &mut Machine, function: &Datum, before: &[Datum], after: &[Datum]) -> Outcome {
    let function = Held(require(Builtin::Function, function)?.clone());
    Ok(Datum::function(Function::Curried { function, before: held(machine, before)?, after: held(machine, after)? }))
}

fn compose(machine: &mut Machine, functions: &[Datum]) -> Outcome {
    functions.iter().try_for_each(|function| require(Builtin::Function, function).map(drop))?;
    Ok(Datum::function(Function::Composed(held(machine, functions)?)))
}

pub(super) fn register(library: &mut Library<Dylan>) {
    library.family("Functions");
    library
        .add_raw("apply(function, argument, others...)", apply)
        .about("Calls a function, with the elements of the last argument as arguments")
        .example("apply(floor/, 17, #[5])", "3, 2");
    library
        .add_raw("values(objects...)", |_: &mut Machine, objects: &[Datum]| Ok(Datum::several(objects.to_vec())))
        .about("The arguments as separate values")
        .example("values(1, \"two\")", "1, \"two\"");
    library
        .add_raw("curry(function, arguments...)", |machine: &mut Machine, all: &[Datum]| {
            curried(machine, &all[0], &all[1..], &[])
        })
        .about("A function with its first arguments fixed")
        .example("curry(\\-, 10)(3)", "7");
    library
        .add_raw("rcurry(function, arguments...)", |machine: &mut Machine, all: &[Datum]| {
            curried(machine, &all[0], &[], &all[1..])
        })
        .about("A function with its last arguments fixed")
        .example("rcurry(\\-, 10)(3)", "-7");
    library
        .add_raw("compose(function, others...)", compose)
        .about("A function that calls the last one, and passes the result on to the left")
        .example("compose(abs, \\-)(3, 10)", "7");
}
