//! Each dialect's own options and jobs.

#[cfg(feature = "calcpad")]
mod calcpad;
#[cfg(feature = "drel")]
mod drel;
#[cfg(feature = "dylan")]
mod dylan;
#[cfg(feature = "glish")]
mod glish;
#[cfg(feature = "specs-alu")]
mod specs;

use clap::Subcommand;

use crate::failure::Outcome;

#[derive(Subcommand)]
pub enum Job {
    /// dREL: the methods of crystallographic dictionaries
    #[cfg(feature = "drel")]
    Drel(drel::Arguments),
    /// Dylan: open generic arithmetic
    #[cfg(feature = "dylan")]
    Dylan(dylan::Arguments),
    /// specs: rearrange and summarise lines of text
    #[cfg(feature = "specs-alu")]
    #[command(visible_alias = "specs-alu")]
    Specs(specs::Arguments),
    /// Calcpad: engineering worksheets, with units
    #[cfg(feature = "calcpad")]
    Calcpad(calcpad::Arguments),
    /// Glish: array scripts from radio astronomy
    #[cfg(feature = "glish")]
    Glish(glish::Arguments),
}

impl Job {
    pub fn run(self) -> Outcome {
        match self {
            #[cfg(feature = "drel")]
            Self::Drel(arguments) => drel::run(&arguments),
            #[cfg(feature = "dylan")]
            Self::Dylan(arguments) => dylan::run(&arguments),
            #[cfg(feature = "specs-alu")]
            Self::Specs(arguments) => specs::run(&arguments),
            #[cfg(feature = "calcpad")]
            Self::Calcpad(arguments) => calcpad::run(&arguments),
            #[cfg(feature = "glish")]
            Self::Glish(arguments) => glish::run(&arguments),
        }
    }
}
