//! What the fuzz targets share. Any result or error is right; a panic, a hang or much memory is a finding.

use dialects::{Dialect, Engine, Follow, Limits, Source};

/// An engine with small limits. Inputs of odd length follow the original.
pub fn engine<D: Dialect>(input: &[u8]) -> Engine<D> {
    let follow = if input.len() % 2 == 1 { Follow::Original } else { Follow::Manual };
    Engine::new().with_follow(follow).with_seed(1).with_limits(Limits::new().with_steps(20_000).with_memory(1 << 20))
}

/// Evaluates the input, prints and exports its value, and runs it as a compiled formula.
pub fn evaluate<D: Dialect>(input: &[u8]) {
    let (engine, source) = (engine::<D>(input), Source::decode(input));
    let mut session = engine.session();
    match session.eval_datum(&source) {
        Ok(Some(datum)) => {
            let _ = session.show_datum(&datum);
            let _: Result<dialects::Value, _> = datum.try_into();
        }
        Ok(None) => {}
        Err(error) => drop(error.to_string()),
    }
    let _ = engine.compile(source, &["x"]).and_then(|formula| formula.eval_columns(&[&[0.5, -2.0]], &mut [0.0; 2]));
}
