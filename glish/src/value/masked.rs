//! `x[mask]` and `x[mask] := v` for a mask that is still a chain. Each block of the mask is used as
//! soon as it is known, while the elements that it came from are still in the cache.

use std::sync::Arc;

use dialects_core::Result;
use dialects_core::kit::Meter;

use super::{Data, Datum};
use crate::vector::chain::{Chain, Flags, Root};
use crate::vector::{Slice, Stored, Vector, kernel, pool, with_items};

impl Datum {
    /// The selected elements, if this way applies.
    pub(crate) fn select_by_chain(&self, mask: &mut Self, meter: &Meter) -> Result<Option<Self>> {
        let (Data::Vector(vector), Some(flags)) = (&self.bare().0, mask.flags_for(self)) else { return Ok(None) };
        meter.reserve(self.len(), vector.slice().element_type().width())?;
        Ok(Some(with_items!(Vector, &**vector, items => select(items, flags).into())))
    }

    /// The variable's vector with a scalar at the selected elements, if it has to be copied anyway.
    pub(crate) fn copy_by_chain(&self, mask: &mut Self, value: &Self, meter: &Meter) -> Result<Option<Self>> {
        let (Data::Vector(vector), Some(flags)) = (&self.bare().0, mask.flags_for(self)) else { return Ok(None) };
        let own_type = vector.slice().element_type();
        let fits = |given: &Slice| given.len() == 1 && given.element_type() <= own_type && own_type.is_numeric();
        let is_shared = Arc::strong_count(vector) > 1 + flags.uses_of(vector);
        let Some(value) = value.slice().filter(|value| is_shared && fits(value)) else { return Ok(None) };
        meter.reserve(self.len(), own_type.width())?;
        let copy = with_items!(Vector, &**vector, items => Self::from(copy(items, flags, value)));
        Ok(Some(copy.like(self)))
    }

    fn flags_for(&mut self, vector: &Self) -> Option<&mut Flags> {
        let Data::Deferred(deferred) = &mut self.0 else { return None };
        let Chain { root: Root::Flags(flags), length, .. } = &mut deferred.chain else { return None };
        (*length == vector.len()).then_some(flags)
    }
}

fn select<T: Stored>(items: &[T], flags: &mut Flags) -> Vec<T> {
    let mut selected = pool::allocate_growing();
    flags.for_each_block(items, |items, mask| kernel::select_into(&mut selected, items, mask));
    selected.shrink_to_fit();
    pool::note(size_of_val(selected.as_slice()));
    selected
}

fn copy<T: Stored>(items: &[T], flags: &mut Flags, value: Slice) -> Vec<T> {
    let value = T::converted_at(value, 0).unwrap_or_default();
    let mut copy = pool::allocate(items.len());
    flags.for_each_block(items, |items, mask| {
        let start = copy.len();
        copy.extend_from_slice(items);
        kernel::fill_where(&mut copy[start..], mask, value.clone());
    });
    copy
}
