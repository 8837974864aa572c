//! Questions about the run, the configuration and the environment.

use dialects_core::{Library, Result};

use super::adapter::{Hint, Reads, Subject};
use crate::Specs;
use crate::context::{Context, Identifier, Phase};
use crate::value::Datum;

fn first(context: &mut Context) -> bool {
    context.records.phase == Phase::Reading && context.records.cycles == 1
}

fn eof(context: &mut Context) -> bool {
    context.records.phase != Phase::Reading
}

fn number(context: &mut Context) -> Result<u64> {
    context.records.counted().map(|records| records.cycles)
}

fn recno(context: &mut Context) -> Result<u64> {
    context.records.counted().map(|records| records.cycles + records.extra_reads)
}

fn rest(context: &mut Context) -> Result<i64> {
    Ok(context.engine.settings().columns()? - context.next as i64)
}

fn conf(context: &mut Context, key: &[u8], default: Option<Datum>) -> Datum {
    context.engine.settings().value(key).map(Datum::from).or(default).unwrap_or(Datum::NAN)
}

fn getenv(context: &mut Context, name: &[u8]) -> Datum {
    let value = str::from_utf8(name).ok().and_then(|name| context.engine.environment_variable(name));
    value.map_or(Datum::NAN, |value| value.into_encoded_bytes().into())
}

pub(super) fn register(library: &mut Library<Specs>) {
    library.family("The run");
    library.add_with_context("first()", first).about("Whether this is the cycle of the first record").example_on(
        "a\nb",
        "w1 1 PRINT first() nw",
        "a 1\nb 0",
    );
    library
        .add_with_context("eof()", eof)
        .hinted(Hint { tests_run_out: true, ..Hint::default() })
        .about("Whether this is the run-out cycle; using it makes that cycle start from the first unit")
        .example_on("a\nb", "IF eof() THEN /end/ 1 ELSE w1 1 ENDIF", "a\nb\nend");
    library
        .add_with_context("number()", number)
        .hinted(Hint::reading(Reads::Always))
        .about("Number of cycles so far")
        .example_on("a\nb\nc\nd", "READ PRINT number() 1", "1\n2");
    library
        .add_with_context("recno()", recno)
        .hinted(Hint::reading(Reads::Always))
        .about("Number of records read so far")
        .example_on("a\nb\nc\nd", "READ PRINT recno() 1", "2\n4");
    library
        .add_with_context("present(a)", |context: &mut Context, a: Identifier| context.identifiers.is_set(a))
        .hinted(Hint::about(Subject::Presence))
        .about("Whether a field identifier is set in this cycle")
        .example_on("x", "a: w1 . PRINT present(a) 1 PRINT present(b) nw", "1 0");
    library
        .add_with_context("break(a)", |context: &mut Context, a: Identifier| context.identifiers.is_established(a))
        .hinted(Hint::about(Subject::Break))
        .about("Whether this field identifier, or a later letter, has changed in this cycle")
        .example_on("x\nx\ny", "a: w1 1 PRINT break(a) nw", "x 1\nx 0\ny 1");
    library
        .add_with_context("next()", |context: &mut Context| context.next + 1)
        .about("The column just after the text last placed")
        .example_on("bolt", "w1 1 PRINT next() nw", "bolt 5");
    library
        .add_with_context("rest()", rest)
        .about("The columns from `next()` to the configured `cols`, which is 80 unless set")
        .example_on("bolt", "w1 1 PRINT rest() nw", "bolt 76");

    library.family("Configuration");
    library
        .add_with_context("conf(key, [default])", conf)
        .about("A configured string, else the default, else NaN")
        .example("conf('colour', 'grey')", "grey");
    library
        .add_with_context("defined(key)", |context: &mut Context, key: &[u8]| {
            context.engine.settings().value(key).is_some()
        })
        .about("Whether a string is configured")
        .example("defined('colour')", "0");
    library
        .add_with_context("getenv(name)", getenv)
        .about("An environment variable, or NaN if it is unset or the host hides it")
        .example("getenv('NO_SUCH_NAME')", "NaN");
}
