//! Seeded property tests on arbitrary texts and arguments.

use dialects::{Description, Dialect, Engine, ErrorKind, Follow, Limits, Result, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::Probes;

/// Runs a property on `cases` values, or on `PROPTEST_CASES` of them for a longer search.
fn hold<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    let config = Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

fn engine<D: Dialect>(follows_original: bool) -> Engine<D> {
    let follow = if follows_original { Follow::Original } else { Follow::Manual };
    Engine::new().with_follow(follow).with_seed(1).with_limits(Limits::new().with_steps(5000).with_memory(1 << 20))
}

/// Any outcome will do, if an error's place lies in its text.
fn evaluate<D: Dialect>(follows_original: bool, text: &str) {
    if let Err(error) = engine::<D>(follows_original).session().eval_text(text)
        && let Some((source, span)) = error.text().zip(error.span())
    {
        assert!(span.end() <= source.text().len(), "{error:?}");
    }
}

/// Argument lists of every length up to five that the function admits.
fn admitted<'a, T>(function: &'a Description, arguments: &'a [T]) -> impl Iterator<Item = &'a [T]> {
    (0..=arguments.len()).filter(|&count| function.check_arity(count).is_ok()).map(|count| &arguments[..count])
}

pub fn arbitrary_text<D: Dialect>(probes: &Probes) {
    let piece = prop_oneof![
        12 => select(probes.words).prop_map(str::to_owned),
        4 => select(probes.arguments).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ];
    hold(3000, (vec(piece, 0..12), select(&[" ", " ", "", "\n"]), any::<bool>()), |(pieces, gap, follows_original)| {
        evaluate::<D>(follows_original, &pieces.join(gap));
    });
}

pub fn arbitrary_arguments<D: Dialect>(probes: &Probes) {
    hold(60, (vec(select(probes.arguments), 5), any::<bool>()), |(arguments, follows_original)| {
        for function in D::library().descriptions() {
            for arguments in admitted(function, &arguments) {
                evaluate::<D>(follows_original, &format!("{}({})", function.name(), arguments.join(probes.separator)));
            }
        }
    });
}

pub fn paths_agree<D: Dialect>(probes: &Probes) {
    const PARAMETERS: [&str; 3] = ["p", "q", "r"];
    let number = prop_oneof![
        (-4_i64..40).prop_map(Value::from),
        (-400..400).prop_map(|eighths| Value::from(f64::from(eighths) / 8.0))
    ];
    let is_plain = |function: &&Description| {
        function.name().starts_with(char::is_alphabetic) && !probes.special.contains(&function.name())
    };
    hold(12, vec(number, PARAMETERS.len()), |arguments| {
        let engine = engine::<D>(false);
        for function in D::library().descriptions().filter(is_plain) {
            for arguments in admitted(function, &arguments) {
                let parameters = &PARAMETERS[..arguments.len()];
                let text = format!("{}({})", function.name(), parameters.join(probes.separator));
                let by_name = summary(engine.call(function.name(), arguments));
                let compiled = summary(engine.compile(&text, parameters).and_then(|formula| formula.call(arguments)));
                let mut session = engine.session();
                parameters.iter().zip(arguments).for_each(|(name, value)| session.set(name, value.clone()).unwrap());
                assert_eq!([&compiled, &summary(session.eval(&text))], [&by_name; 2], "{text} of {arguments:?}");
            }
        }
    });
}

/// An outcome in a form in which NaN equals itself, and errors differ only by their kind.
fn summary(outcome: Result<Value>) -> String {
    format!("{:?}", outcome.map_err(|error| std::mem::discriminant::<ErrorKind>(error.kind())))
}
