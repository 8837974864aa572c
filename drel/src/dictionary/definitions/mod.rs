//! A loaded DDLm dictionary.

mod attributes;
mod build;
mod defaults;
mod imports;
mod methods;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use dialects_core::{Error, Follow, NameKind, Result, Source};
use foldhash::HashMap;

use super::cif::Cif;
use super::contents::Contents;
use crate::Engine;
use crate::eval::Function;
use crate::eval::data::{Object, Schema};
use defaults::Defaults;
pub use methods::MethodCheck;
use methods::Pending;

/// A DDLm dictionary with all that it imports. One serves any number of files, from any thread.
///
/// A method is parsed when it is first needed, so a faulty one spoils only what depends on it.
/// Methods run under the limits and with the functions of the engine that loaded the dictionary,
/// and always follow the original, for which they were written.
pub struct Dictionary {
    pub(super) engine: Engine,
    pub(super) categories: Vec<Category>,
    pub(super) items: Vec<Item>,
    files: Vec<Cif>,
    methods: Vec<Pending>,
    /// By data name or alias, in lower case.
    item_numbers: HashMap<String, u32>,
    category_numbers: HashMap<String, u32>,
    object_numbers: HashMap<String, u32>,
    /// The item for a category and an object.
    objects: HashMap<(u32, u32), u32>,
    /// The first item for the topmost of some joined categories and an object of any of them.
    joined_objects: HashMap<(u32, u32), u32>,
    /// The method that defines each function.
    function_numbers: HashMap<String, u32>,
}

pub(super) struct Category {
    /// The name by which methods know it.
    pub name: String,
    pub is_loop: bool,
    pub keys: Vec<u32>,
    pub join: Option<Join>,
    /// The topmost category that it is joined to, or itself.
    pub root: u32,
    pub method: Option<u32>,
}

/// How a Loop category shares the rows of its parent.
pub(super) struct Join {
    pub parent: u32,
    /// For each key of the child, the parent's key that it matches.
    pub parent_keys: Vec<u32>,
}

pub(super) struct Item {
    pub name: String,
    pub category: u32,
    pub contents: Contents,
    /// The item whose standard uncertainty this is.
    pub measurand: Option<u32>,
    pub evaluation: Option<u32>,
    pub definition: Option<u32>,
    defaults: Option<Box<Defaults>>,
}

impl Dictionary {
    /// Reads a dictionary's file and those that it imports from, which the engine's
    /// [`Access`](crate::Access) must allow.
    pub fn load(engine: &Engine, path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(engine, engine.read_source(path.as_ref())?)
    }

    /// Reads a dictionary's text. Imports are looked for beside the file that the source is named after.
    pub fn parse(engine: &Engine, source: impl Into<Source>) -> Result<Self> {
        let (files, frames) = imports::resolve(engine, Cif::parse(engine, source)?)?;
        build::dictionary(engine.clone().with_follow(Follow::Original), files, &frames)
    }

    pub(super) fn category_at(&self, number: u32) -> &Category {
        &self.categories[number as usize]
    }

    pub(super) fn item_at(&self, number: u32) -> &Item {
        &self.items[number as usize]
    }

    /// The item with this data name or alias.
    pub(super) fn item_named(&self, name: &str) -> Option<u32> {
        self.item_numbers.get(&name.to_lowercase()).copied()
    }

    pub(super) fn unknown_item(&self, name: &str) -> Error {
        let defined = self.items.iter().map(|item| &item.name);
        Error::unknown(NameKind::Item, name, defined.chain(self.item_numbers.keys()))
    }

    /// A category, then the parents whose rows it shares.
    pub(super) fn lineage(&self, category: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(category), |&child| Some(self.category_at(child).join.as_ref()?.parent))
    }

    /// The item that `category.object` means: the category's own, or else one of a joined category.
    pub(super) fn item_of(&self, category: u32, object: &Object) -> Result<u32> {
        let find = |object: u32| {
            let inherited = self.lineage(category).find_map(|owner| self.objects.get(&(owner, object)));
            inherited.or_else(|| self.joined_objects.get(&(self.category_at(category).root, object))).copied()
        };
        object.id.and_then(find).ok_or_else(|| {
            let owner = &self.category_at(category).name;
            let own = self.object_numbers.iter().filter(|(_, number)| find(**number).is_some());
            Error::unknown(
                NameKind::Item,
                &format!("{owner}.{}", object.name),
                own.map(|(name, _)| format!("{owner}.{name}")),
            )
        })
    }
}

impl Schema for Dictionary {
    fn category(&self, key: &str) -> Option<u32> {
        self.category_numbers.get(key).copied()
    }

    fn category_names(&self) -> Vec<&str> {
        self.category_numbers.keys().map(String::as_str).collect()
    }

    fn object(&self, key: &str) -> Option<u32> {
        self.object_numbers.get(key).copied()
    }

    fn check_object(&self, category: u32, object: &Object) -> Result<()> {
        self.item_of(category, object).map(drop)
    }

    fn function(&self, key: &str) -> Option<u32> {
        self.function_numbers.get(key).copied()
    }

    fn definition(&self, function: u32) -> Result<Arc<Function>> {
        self.method(function)?.function().ok_or_else(|| Error::definition("the method defines no function"))
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary")
            .field("categories", &self.categories.len())
            .field("items", &self.items.len())
            .finish_non_exhaustive()
    }
}
