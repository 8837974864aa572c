//! The options that only Calcpad has.

use std::f64::consts::PI;

/// The unit of an angle that is written as a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Angle {
    /// 360 to the turn.
    #[default]
    Degrees,
    /// 2π to the turn.
    Radians,
    /// 400 to the turn.
    Grads,
}

impl Angle {
    /// The radians in one of this unit.
    pub(crate) fn radians(self) -> f64 {
        match self {
            Self::Degrees => PI / 180.0,
            Self::Radians => 1.0,
            Self::Grads => PI / 200.0,
        }
    }

    /// How many of this unit make a radian.
    pub(crate) fn per_radian(self) -> f64 {
        match self {
            Self::Degrees => 180.0 / PI,
            Self::Radians => 1.0,
            Self::Grads => 200.0 / PI,
        }
    }

    pub(crate) fn unit_name(self) -> &'static str {
        match self {
            Self::Degrees => "°",
            Self::Radians => "rad",
            Self::Grads => "grad",
        }
    }
}

/// The modes that a text starts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    angle: Angle,
    complex: bool,
}

impl Settings {
    /// Degrees and real numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the angle unit that holds until a `#deg`, `#rad` or `#gra` line.
    #[must_use]
    pub fn with_angle(self, angle: Angle) -> Self {
        Self { angle, ..self }
    }

    /// Turns complex mode on for every text. Otherwise only a text with an imaginary literal has it.
    #[must_use]
    pub fn with_complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// The angle unit.
    pub fn angle(&self) -> Angle {
        self.angle
    }

    /// Whether complex mode is on for every text.
    pub fn is_complex(&self) -> bool {
        self.complex
    }
}
