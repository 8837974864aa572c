//! CIF files, DDLm dictionaries, and deriving the values that a file lacks.
//!
//! ```
//! use dialects_drel::dictionary::{Cif, Dictionary};
//! use dialects_drel::Engine;
//!
//! let definitions = "#\\#CIF_2.0
//! data_SQUARES
//! save_SQUARE  _definition.id SQUARE  _definition.scope Category  _definition.class Set  save_
//! save_side  _definition.id '_square.side'  _type.contents Real  save_
//! save_area  _definition.id '_square.area'  _type.contents Real
//!   _method.purpose Evaluation  _method.expression '_square.area = _square.side ** 2'  save_";
//!
//! let engine = Engine::new();
//! let dictionary = Dictionary::parse(&engine, definitions)?;
//! let file = Cif::parse(&engine, "data_tile  _square.side 1.5(1)")?;
//! let tile = dictionary.bind(file.first_block());
//! assert_eq!(tile.derive("_square.area")?.as_f64(), Some(2.25));
//! # Ok::<(), dialects_drel::Error>(())
//! ```

mod cif;
mod contents;
mod dataset;
mod definitions;
mod derivation;
mod explanation;

mod stored;
mod verification;

pub use cif::{Block, Cif};
pub use dataset::Dataset;
pub use definitions::{Dictionary, MethodCheck};
pub use explanation::{Explanation, Origin, Step};
pub use verification::{Disagreement, Unchecked, Verification};
