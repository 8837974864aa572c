//! One command for dREL, Dylan arithmetic, specs, Calcpad and Glish.
