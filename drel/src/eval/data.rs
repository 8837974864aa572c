//! What a method needs of its dictionary and its data. Categories, objects and functions go by number.

use std::sync::Arc;

use dialects_core::Result;

use super::code::Function;
pub use super::code::Object;
use crate::functions::adapter::Context;
use crate::value::{Datum, Reference};

/// The names that a dictionary defines, for the compiler.
pub trait Schema {
    fn category(&self, key: &str) -> Option<u32>;

    fn category_names(&self) -> Vec<&str>;

    fn object(&self, key: &str) -> Option<u32>;

    /// Refuses an object that neither the category nor one joined to it has.
    fn check_object(&self, category: u32, object: &Object) -> Result<()>;

    fn function(&self, key: &str) -> Option<u32>;

    /// Compiles one of the dictionary's functions, the first time.
    fn definition(&self, function: u32) -> Result<Arc<Function>>;
}

/// The rows of a data block, for a running method.
pub trait Store {
    fn schema(&self) -> &dyn Schema;

    /// Whether a method may end as soon as its result is sure to be `missing`.
    fn is_hasty(&self) -> bool;

    fn row_count(&mut self, context: &mut Context, category: u32) -> Result<u32>;

    /// The row itself, or the one that a category's name stands for in the running method.
    fn current_row(&mut self, context: &mut Context, owner: Reference) -> Result<Option<Reference>>;

    fn read(&mut self, context: &mut Context, owner: Reference, object: &Object) -> Result<Datum>;

    fn write(&mut self, context: &mut Context, owner: Reference, object: &Object, value: Datum) -> Result<()>;

    /// The row whose single key has this value, or `missing`.
    fn find_by_key(&mut self, context: &mut Context, category: u32, key: Datum) -> Result<Datum>;

    /// The row with these values, or `missing`.
    fn find(&mut self, context: &mut Context, category: u32, fields: Vec<(&Object, Datum)>) -> Result<Datum>;

    fn add_row(&mut self, context: &mut Context, category: u32, fields: Vec<(&Object, Datum)>) -> Result<()>;
}
