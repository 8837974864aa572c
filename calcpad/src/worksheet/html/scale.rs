//! The range and the ticks of an axis.

use dialects_core::kit::digits::Digits;

use crate::worksheet::Axis;

/// Maps the numbers from `min` to `max` to a length in pixels.
pub(super) struct Scale {
    min: f64,
    max: f64,
    step: f64,
    pub length: f64,
}

impl Scale {
    /// A scale that ends where the data does, with ticks at least `spacing` pixels apart.
    pub fn tight(axis: &Axis, length: f64, spacing: f64) -> Self {
        // Beyond this, differences would overflow.
        const LARGEST: f64 = f64::MAX / 16.0;
        let (min, max) = (axis.min.clamp(-LARGEST, LARGEST), axis.max.clamp(-LARGEST, LARGEST));
        let size = min.abs().max(max.abs());
        let margin = match size {
            ..1e-290 => 1.0,
            _ if max - min < size * 1e-12 => size / 10.0,
            _ => 0.0,
        };
        let (min, max) = (min - margin, max + margin);
        Self { min, max, step: round_step((max - min) / (length / spacing).max(2.0)), length }
    }

    /// The same scale, extended to the next tick at both ends.
    pub fn widened(self) -> Self {
        let (first, last) = ((self.min / self.step + 1e-6).floor(), (self.max / self.step - 1e-6).ceil());
        Self { min: first * self.step, max: last * self.step, ..self }
    }

    /// How many pixels from the low end a number lies.
    pub fn place(&self, number: f64) -> f64 {
        ((number - self.min) / (self.max - self.min)).clamp(0.0, 1.0) * self.length
    }

    /// The place and the text of each tick.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let (first, last) = ((self.min / self.step - 1e-6).ceil(), (self.max / self.step + 1e-6).floor());
        let numbers = (first as i64..=last as i64).map(|multiple| multiple as f64 * self.step);
        numbers.map(|number| (self.place(number), label(number, self.step))).collect()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// A number with the digits that tell it from one that is `resolution` away.
pub(super) fn label(number: f64, resolution: f64) -> String {
    if number == 0.0 || number.abs() < resolution / 2.0 {
        return "0".to_owned();
    }
    let count = number.abs().log10().floor() - (resolution * 1.001).log10().floor() + 1.0;
    let digits = Digits::rounded(number.abs(), count.clamp(1.0, 15.0) as usize).trimmed();
    let text = match digits.exponent {
        -4..=6 => digits.plain(),
        exponent => format!("{}e{exponent}", digits.mantissa()),
    };
    if number < 0.0 { format!("−{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(min: f64, max: f64) -> Vec<String> {
        let axis = Axis { label: String::new(), unit: None, min, max };
        Scale::tight(&axis, 200.0, 50.0).widened().ticks().into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round_numbers_around_the_data() {
        assert_eq!(ticks(-0.05, 0.3), ["−0.1", "0", "0.1", "0.2", "0.3"]);
        assert_eq!(ticks(0.0, 3e9), ["0", "1e9", "2e9", "3e9"]);
    }

    #[test]
    fn any_range_has_a_few_ticks() {
        for (min, max) in [(0.0, 0.0), (7.0, 7.0), (1.0, 1.0 + 2e-12), (0.0, 5e-324), (f64::MIN, f64::MAX)] {
            assert!((2..=8).contains(&ticks(min, max).len()), "{min} to {max}");
        }
    }
}
