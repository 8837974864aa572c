//! The attributes of a save frame that derivation needs.

use dialects_core::{Error, Result, Span};

use crate::dictionary::cif::{Cif, Column, Raw, Section};

macro_rules! attributes {
    ($($attribute:ident $name:literal,)*) => {
        #[derive(Clone, Copy)]
        pub enum Attribute { $($attribute,)* }

        /// In the order of [`Attribute`].
        const NAMES: &[&str] = &[$($name,)*];
    };
}

attributes! {
    Id "_definition.id",
    Scope "_definition.scope",
    Class "_definition.class",
    Aliases "_alias.definition_id",
    Category "_name.category_id",
    Object "_name.object_id",
    Linked "_name.linked_item_id",
    Keys "_category_key.name",
    Contents "_type.contents",
    Purpose "_type.purpose",
    MethodPurposes "_method.purpose",
    Methods "_method.expression",
    Imports "_import.get",
    Default "_enumeration.default",
    IndexItem "_enumeration.def_index_id",
    IndexItems "_enumeration.def_index_ids",
    Indexes "_enumeration_default.index",
    Values "_enumeration_default.value",
    ListIndexes "_enumeration_defaults.index",
    ListValues "_enumeration_defaults.value",
}

/// Where an attribute's values stand, among the files of a dictionary.
#[derive(Clone, Copy)]
pub struct Place {
    pub file: usize,
    pub column: Column,
}

impl Place {
    pub fn values(self, files: &[Cif]) -> impl Iterator<Item = &Raw> {
        files[self.file].values(self.column)
    }

    /// The strings, whether single, looped or in a list.
    pub fn strings(self, files: &[Cif]) -> impl Iterator<Item = &str> {
        self.values(files).flat_map(elements).filter_map(move |value| files[self.file].characters(value))
    }

    /// An error at the attribute's name.
    pub fn fault(self, files: &[Cif], message: impl Into<String>) -> Error {
        files[self.file].fault(self.column.name, message)
    }
}

/// The elements of a list, or any other value alone.
pub fn elements(value: &Raw) -> &[Raw] {
    if let Raw::List(elements) = value { elements } else { std::slice::from_ref(value) }
}

#[derive(Clone, Default)]
pub struct Attributes([Option<Place>; NAMES.len()]);

impl Attributes {
    /// Those that a frame has before its imports.
    pub fn of(files: &[Cif], file: usize, frame: &Section) -> Result<Self> {
        let mut attributes = Self::default();
        for &column in &frame.columns {
            let name = files[file].text(column.name);
            let Some(position) = NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) else { continue };
            match attributes.0[position] {
                Some(first) if files[file].contradicts(first.column, column) => {
                    return Err(files[file].contradiction(column));
                }
                Some(first) if !files[file].is_blank(first.column) => (),
                _ => attributes.0[position] = Some(Place { file, column }),
            }
        }
        Ok(attributes)
    }

    /// Copies the attributes that these lack.
    pub fn complete_from(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own = own.or(other));
    }

    pub fn get(&self, attribute: Attribute) -> Option<Place> {
        self.0[attribute as usize]
    }

    pub fn strings<'a>(&self, files: &'a [Cif], attribute: Attribute) -> impl Iterator<Item = &'a str> + use<'a> {
        self.get(attribute).into_iter().flat_map(|place| place.strings(files))
    }

    pub fn string<'a>(&self, files: &'a [Cif], attribute: Attribute) -> Option<&'a str> {
        self.strings(files, attribute).next()
    }

    /// Whether the attribute is `code`, in any letter case.
    pub fn is(&self, files: &[Cif], attribute: Attribute, code: &str) -> bool {
        self.string(files, attribute).is_some_and(|value| value.eq_ignore_ascii_case(code))
    }

    /// Each method's purpose, file and text. The purpose is Evaluation unless another is given.
    pub fn methods<'a>(&self, files: &'a [Cif]) -> impl Iterator<Item = (&'a str, usize, Span)> {
        let purposes = self.get(Attribute::MethodPurposes);
        self.get(Attribute::Methods).into_iter().flat_map(move |texts| {
            (0..).zip(texts.values(files)).filter_map(move |(row, text)| {
                let span = text.span()?;
                let purpose = purposes.and_then(|place| {
                    let file = &files[place.file];
                    file.characters(file.value(place.column, row)?)
                });
                Some((purpose.unwrap_or("Evaluation"), texts.file, span))
            })
        })
    }
}
