//! Bracketing a change of sign: bisection until the function looks straight, then Anderson-Björck.

use dialects_core::{Error, Result};

use super::Body;

const MOST_STEPS: usize = 100;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// A place where the body has the value `level`.
pub(super) fn root(body: &mut Body, from: f64, to: f64, level: f64, precision: f64) -> Result<f64> {
    let found = search(body, from, to, level, precision)?;
    let allowed = precision.sqrt() * if level == 0.0 { 1.0 } else { level.abs() };
    if found.y.abs() > allowed {
        let hint =
            "if the function jumps, or is too large to come near zero, $Find gives the place where its sign changes";
        return Err(Error::domain("no root was found between the limits").with_hint(hint));
    }
    Ok(found.x)
}

/// A place where the body changes its sign, or else the upper limit.
pub(super) fn find(body: &mut Body, from: f64, to: f64, precision: f64) -> Result<f64> {
    search(body, from, to, 0.0, precision).map(|found| found.x)
}

fn search(body: &mut Body, from: f64, to: f64, level: f64, precision: f64) -> Result<Point> {
    let mut point_at = |x| body(x).map(|y| Point { x, y: y - level });
    let lower = point_at(from.min(to))?;
    if lower.y.abs() <= precision {
        return Ok(lower);
    }
    let upper = point_at(from.max(to))?;
    if upper.y.abs() <= precision {
        return Ok(upper);
    }
    let narrow = precision * (upper.x - lower.x);
    let small = if level.abs() >= 1.0 { 1e-3 * precision * level.abs() } else { (1e-3 * precision).powi(2) };
    let mut bracket = Bracket { ends: [lower, upper], last_moved: None, allowed_width: None };
    let mut point = lower;
    for _ in 0..MOST_STEPS {
        point = point_at(bracket.next_place())?;
        if point.y.abs() <= small || bracket.width() <= narrow {
            break;
        }
        bracket.take(point);
    }
    Ok(point)
}

struct Bracket {
    /// The lower and the upper end. The values are weights, which need only keep their signs.
    ends: [Point; 2],
    last_moved: Option<usize>,
    /// While secants are used, the width above which they have fallen too far behind bisection.
    allowed_width: Option<f64>,
}

impl Bracket {
    fn width(&self) -> f64 {
        self.ends[1].x - self.ends[0].x
    }

    fn next_place(&self) -> f64 {
        let [lower, upper] = self.ends;
        let secant = (lower.x * upper.y - lower.y * upper.x) / (upper.y - lower.y);
        if self.allowed_width.is_some() && secant.is_finite() {
            secant.clamp(lower.x, upper.x)
        } else {
            lower.x.midpoint(upper.x)
        }
    }

    fn take(&mut self, point: Point) {
        const HEAD_START: f64 = 16.0;
        self.allowed_width = match self.allowed_width {
            Some(allowed) => Some(allowed / 2.0),
            None => self.looks_straight(point).then(|| HEAD_START * self.width()),
        };
        let moved = usize::from((point.y < 0.0) != (self.ends[0].y < 0.0));
        if self.last_moved == Some(moved) {
            // An end that stays put twice is weighted down, so that the next secant falls beyond the root.
            let progress = 1.0 - point.y / self.ends[moved].y;
            self.ends[1 - moved].y *= if progress > 0.0 { progress } else { 0.5 };
        }
        self.ends[moved] = point;
        self.allowed_width = self.allowed_width.filter(|&allowed| self.width() <= allowed);
        self.last_moved = self.allowed_width.map(|_| moved);
    }

    /// Whether the ends have opposite signs, and the `middle` lies near the chord between them.
    fn looks_straight(&self, middle: Point) -> bool {
        let [lower, upper] = self.ends;
        let chord = lower.y.midpoint(upper.y);
        let symmetry = 1.0 - (chord / (upper.y - lower.y)).abs();
        (lower.y < 0.0) != (upper.y < 0.0)
            && (chord - middle.y).abs() < symmetry * symmetry * (middle.y.abs() + chord.abs())
    }
}
