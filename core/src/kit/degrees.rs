//! Trigonometry in degrees, exact where a schoolbook's table is.
//!
//! Angles are reduced in degrees, where the reduction loses nothing, and only then converted.

/// The sine: exactly 0, ±0.5 or ±1 at multiples of 30°.
pub fn sin(degrees: f64) -> f64 {
    let (quadrant, offset) = reduce(degrees);
    sine_in(quadrant, offset)
}

/// The cosine: exactly 0, ±0.5 or ±1 at multiples of 30°.
pub fn cos(degrees: f64) -> f64 {
    let (quadrant, offset) = reduce(degrees);
    sine_in(quadrant + 1, offset)
}

/// The tangent: exactly 0 or ±1 at multiples of 45°, and NaN at a pole.
pub fn tan(degrees: f64) -> f64 {
    let (quadrant, offset) = reduce(degrees);
    let tangent = if offset.abs() == 45.0 { offset.signum() } else { offset.to_radians().tan() };
    match (quadrant % 2 == 0, offset == 0.0) {
        (true, _) => tangent + 0.0,
        (false, true) => f64::NAN,
        (false, false) => -1.0 / tangent,
    }
}

/// The angle whose sine is `x`: exactly ±30° for ±0.5.
pub fn asin(x: f64) -> f64 {
    if x.abs() == 0.5 { 60.0 * x } else { x.asin().to_degrees() }
}

/// The angle whose cosine is `x`: exactly 60° and 120° for ±0.5.
pub fn acos(x: f64) -> f64 {
    if x.abs() == 0.5 { 90.0 - 60.0 * x } else { x.acos().to_degrees() }
}

/// The nearest quarter turn, counted from 0 to 8, and the degrees beyond it, from -45 to 45.
fn reduce(degrees: f64) -> (u8, f64) {
    let within_turn = if degrees.abs() < 360.0 { degrees } else { degrees % 360.0 };
    let quadrant = (within_turn / 90.0 + 4.5) as u8;
    (quadrant, within_turn - 90.0 * (f64::from(quadrant) - 4.0))
}

fn sine_in(quadrant: u8, offset: f64) -> f64 {
    let size = match quadrant % 2 {
        0 if offset.abs() == 30.0 => offset / 60.0,
        0 => offset.to_radians().sin(),
        _ => offset.to_radians().cos(),
    };
    // Adding zero turns -0 into 0.
    (if quadrant % 4 < 2 { size } else { -size }) + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schoolbook_angles_are_exact() {
        assert_eq!([sin(30.0), sin(-210.0), sin(180.0), cos(60.0), cos(1e15 * 360.0)], [0.5, 0.5, 0.0, 0.5, 1.0]);
        assert_eq!([tan(45.0), tan(135.0), tan(-45.0), asin(-0.5), acos(-0.5)], [1.0, -1.0, -1.0, -30.0, 120.0]);
        assert!(tan(-270.0).is_nan() && sin(f64::INFINITY).is_nan());
    }

    #[test]
    fn other_angles_agree_with_radians() {
        for degrees in (-800..800).map(|step| f64::from(step) * 0.93 + 0.01) {
            let radians = degrees.to_radians();
            assert!((sin(degrees) - radians.sin()).abs() < 1e-14 && (cos(degrees) - radians.cos()).abs() < 1e-14);
            assert!((tan(degrees) / radians.tan() - 1.0).abs() < 1e-9);
        }
    }
}
