//! Functions about calls, variables and texts to run.

use dialects_core::{Error, Library, Result, Source};

use super::adapter::{Context, Hint, Outcome, Runtime};
use super::strings::text_of;
use crate::Glish;
use crate::value::{Data, Datum, Record, Signal};
use crate::vector::Text;

fn nth_arg(_: &mut Context, arguments: &[Datum]) -> Outcome {
    let (number, count) = (arguments[0].one_real()?.trunc(), arguments.len() - 1);
    let chosen = arguments.get(number as usize).filter(|_| number >= 0.0).cloned();
    Ok(chosen.ok_or_else(|| Error::index(format!("there is no argument {number} among {count}")))?)
}

fn missing(context: &mut Context) -> Result<Vec<bool>> {
    let missing = context.missing();
    context.meter().reserve(missing.len(), 1).map(|()| missing)
}

fn parameters(context: &mut Context) -> Result<Datum> {
    let parameters = context.parameters();
    context.meter().reserve(parameters.len(), Record::FIELD_BYTES).map(|()| parameters)
}

fn eval(context: &mut Context, texts: &[Datum]) -> Outcome {
    texts.iter().try_fold(Datum::FALSE, |_, text| {
        let source = Source::decode(&text_of(context, text)?).named("eval");
        context.evaluate(&source)?.unless_fail()
    })
}

fn is_defined(context: &mut Context, names: &[Text]) -> Vec<bool> {
    names.iter().map(|name| context.global(&name.to_string()).is_some()).collect()
}

fn symbol_names(context: &mut Context, test: Option<&Datum>) -> Result<Vec<Text>, Signal> {
    let names = context.global_names();
    context.meter().steps(names.len() as u64)?;
    let Some(test) = test else { return Ok(names) };
    let Data::Function(test) = &test.bare().0 else { return Err(test.mismatch("a function").into()) };
    let mut chosen = Vec::new();
    for name in names {
        // A fail would end the call, or count as handled.
        let value = context.global(&name.to_string()).filter(|value| value.failure().is_none());
        let verdict = value.map(|value| context.call_on(test, value)).transpose()?;
        chosen.extend(verdict.is_some_and(|verdict| verdict.forced().truth().unwrap_or(false)).then_some(name));
    }
    Ok(chosen)
}

fn symbol_value(context: &mut Context, names: &[Text]) -> Datum {
    let value = |name: &Text| context.global(&name.to_string());
    match names {
        [name] => value(name).unwrap_or(Datum::FALSE),
        _ => names.iter().filter_map(|name| Some((name.clone(), value(name)?))).collect(),
    }
}

fn symbol_set(context: &mut Context, target: &Datum, value: Option<Datum>) -> Result<bool, Signal> {
    match (target.record(), value) {
        (_, Some(value)) => {
            target.meter_strings(context.meter())?;
            context.set_global(&target.one_string()?.to_string(), value)?;
        }
        (Some(record), None) => {
            context.meter().reserve(record.len(), Record::FIELD_BYTES)?;
            record.iter().try_for_each(|(name, value)| context.set_global(&name.to_string(), value.read()))?;
        }
        (None, None) => return Err(target.mismatch("a record, or a name and a value").into()),
    }
    Ok(true)
}

fn symbol_delete(context: &mut Context, names: &[Text]) -> bool {
    names.iter().for_each(|name| context.delete_global(&name.to_string()));
    true
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Calls and variables");
    library
        .add_raw("num_args(x...)", |_: &mut Context, arguments: &[Datum]| -> Outcome {
            Ok(Datum::count(arguments.len()))
        })
        .about("The number of arguments")
        .example("num_args(6, \"a b\", 1:9)", "3");
    library
        .add_raw("nth_arg(n, x...)", nth_arg)
        .about("The nth of the arguments after n")
        .example("nth_arg(2, 'a', 'b', 'c')", "b");
    library
        .add_with_context("missing()", missing)
        .about("For each argument of the running function, whether its default was used")
        .example("func f(a=1, b=2) missing(); f(b=3)", "[T F]");
    library
        .add_with_context("parameters()", parameters)
        .about("The parameters of the running function, as a record")
        .example("func f(a, b=2) parameters(); f(1)", "[a=1, b=2]");
    library
        .add_raw("eval(text, more...)", eval)
        .about("Runs each text in global scope, and gives the last value")
        .example("eval('y := 2', 'y * 3')", "6");
    library
        .add_with_context("is_defined(names)", is_defined)
        .hinted(Hint::makes(1))
        .about("Whether each name is a global variable")
        .example("x := 1; is_defined(\"x y\")", "[T F]");
    library
        .add_with_context("symbol_names([test])", symbol_names)
        .about("The names of the global variables, or of those whose value passes the test")
        .example("b := 'x'; a := 'y'; symbol_names(is_string)", "a b");
    library
        .add_with_context("symbol_value(names)", symbol_value)
        .hinted(Hint::makes(Record::FIELD_BYTES))
        .about("The value of a global variable, or a record of several")
        .example("x := 3; symbol_value('x')", "3");
    library
        .add_with_context("symbol_set(name, [value])", symbol_set)
        .about("Sets a global variable, or one for each field of a record")
        .example("symbol_set('q', 4); q", "4");
    library
        .add_with_context("symbol_delete(name)", symbol_delete)
        .hinted(Hint::makes(1))
        .about("Removes a global variable")
        .example("x := 1; symbol_delete('x'); is_defined('x')", "F");
}
