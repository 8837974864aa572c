//! Where a record or function is kept. A copy shares it until one of them changes, and yet is not the same.

use std::ptr;

use super::reference::Content;
use super::{Data, Datum, Step};
use crate::vector::Text;

/// The address of a variable's value, and the fields that lead on from there.
#[derive(PartialEq)]
pub struct Identity(usize, Vec<Text>);

impl Identity {
    /// That of what the steps lead to, if each of them is to one field.
    pub fn of(variable: &Datum, path: &[Step]) -> Option<Self> {
        let (mut identity, mut value) = (Self::of_holder(variable)?, variable.read());
        for step in path {
            let record = value.record()?.clone();
            let (name, field) = match (step.field_name(), step) {
                (Some(name), _) => (name, record.get(name)?),
                (None, Step::Index(subscripts)) if let [number] = subscripts.as_slice() => {
                    record.at((number.one_real().ok()? as usize).checked_sub(1)?)?
                }
                _ => return None,
            };
            match field.0 {
                Data::Reference(_) => identity = Self::of_holder(field)?,
                _ => identity.1.push(name.clone()),
            }
            value = field.read();
        }
        Some(identity)
    }

    fn of_holder(holder: &Datum) -> Option<Self> {
        match &holder.0 {
            Data::Reference(shared) | Data::Captured(shared) => match &*shared.content.try_borrow().ok()? {
                Content::Value(value) => Self::of_holder(value),
                Content::Part(whole, path) => {
                    let Self(address, _) = Self::of_holder(&Datum(Data::Reference(whole.clone())))?;
                    Some(Self(address, path.iter().map(|step| step.field_name().cloned()).collect::<Option<_>>()?))
                }
            },
            Data::Constant(value) if matches!(value.0, Data::Reference(_)) => Self::of_holder(value),
            _ => Some(Self(ptr::from_ref(holder).addr(), Vec::new())),
        }
    }
}
