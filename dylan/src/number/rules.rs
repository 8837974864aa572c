//! Which numbers there are: all of them, or only those of Open Dylan.

use dialects_core::{Error, Result};

use super::{Number, integer};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    maximum: i64,
}

impl Rules {
    pub const MANUAL: Self = Self { maximum: i64::MAX };
    /// Open Dylan spends two bits of an integer on a tag.
    const ORIGINAL: Self = Self { maximum: i64::MAX >> 2 };

    pub fn new(follows_original: bool) -> Self {
        if follows_original { Self::ORIGINAL } else { Self::MANUAL }
    }

    #[inline]
    pub fn are_original(self) -> bool {
        self.maximum != Self::MANUAL.maximum
    }

    pub fn maximum_integer(self) -> i64 {
        self.maximum
    }

    pub fn minimum_integer(self) -> i64 {
        !self.maximum
    }

    #[inline]
    pub fn fits(self, integer: i64) -> bool {
        integer ^ (integer >> 63) <= self.maximum
    }

    /// Refuses a number that these rules do not have.
    pub fn admit(self, number: Number) -> Result<()> {
        match number {
            Number::Integer(integer) if !self.fits(integer) => Err(integer::overflow()),
            Number::Ratio(_) => self.refuse_in_original("ratios"),
            Number::Complex(_) => self.refuse_in_original("complex numbers"),
            _ => Ok(()),
        }
    }

    pub fn refuse_in_original(self, feature: &str) -> Result<()> {
        if self.are_original() {
            return Err(Error::wrong_type(format!("the original has no {feature}"))
                .with_hint("follow the manual to allow this"));
        }
        Ok(())
    }
}
