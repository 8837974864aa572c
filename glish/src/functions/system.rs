//! Random numbers and the clock.

use std::time::{SystemTime, UNIX_EPOCH};

use dialects_core::{Library, Result};
use rand::RngExt;

use super::adapter::{Context, Runtime};
use crate::Glish;
use crate::value::Datum;
use crate::vector::pool;

fn random(context: &mut Context, first: Option<f64>, last: Option<f64>) -> Result<Datum> {
    if let (Some(first), Some(last)) = (first, last) {
        let (first, last) = (first as i32, last as i32);
        return Ok(context.random().random_range(first.min(last)..=first.max(last)).into());
    }
    let count = first.map_or(1, |count| count as usize).max(1);
    context.meter().reserve(count, size_of::<i32>())?;
    let generator = context.random();
    Ok(pool::collect((0..count).map(|_| generator.random_range(0..=i32::MAX))).into())
}

fn time() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0.0, |elapsed| elapsed.as_secs_f64())
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Chance and time");
    library
        .add_with_context("random([n], [last])", random)
        .about("n random integers that are not negative, or one from n to last")
        .example("len(random(3))", "3")
        .example("x := random(3, 5); x >= 3 && x <= 5", "T");
    library.add("time()", time).about("The seconds since 1970 began, in UTC").example("time() > 1e9", "T");
}
