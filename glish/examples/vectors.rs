//! Hands a million samples to a script and takes the result back, without copying either.

use dialects_glish::{Datum, Result, Session};

fn main() -> Result<()> {
    let samples: Vec<f64> = (0..1_000_000).map(|index| f64::from(index).sin()).collect();

    let mut session = Session::new();
    session.eval("func clip(x, limit=0.5) { x[x > limit] := limit; x[x < -limit] := -limit; return x }")?;
    let clipped: Vec<f64> = session.call_datum("clip", vec![Datum::from(samples)])?.into_vec()?;

    println!("{:.3?}", &clipped[..5]);
    Ok(())
}
