//! Makes categories and items of a dictionary's frames, and ties them together.

use dialects_core::{Error, Limit, Result, Span};
use foldhash::{HashMap, HashMapExt};

use super::attributes::{Attribute, Attributes};
use super::defaults::Defaults;
use super::methods::Pending;
use super::{Category, Dictionary, Item, Join};
use crate::Engine;
use crate::dictionary::cif::Cif;
use crate::dictionary::contents::Contents;
use crate::syntax::function_name;
use crate::syntax::tree::key;

/// A frame that defines something, with its `_definition.id`.
type Definition<'a> = (&'a str, &'a Attributes);

pub fn dictionary(engine: Engine, files: Vec<Cif>, frames: &[Attributes]) -> Result<Dictionary> {
    let definitions = frames.iter().filter_map(|frame| Some((frame.string(&files, Attribute::Id)?, frame)));
    let (categories, items): (Vec<Definition>, Vec<Definition>) =
        definitions.partition(|(_, frame)| frame.is(&files, Attribute::Scope, "Category"));
    if categories.is_empty() {
        let error = Error::data("this is no DDLm dictionary: no save frame defines a category");
        return Err(error.at(files[0].first_block().section.name).within(files[0].source()));
    }
    let mut dictionary = Dictionary {
        engine,
        categories: Vec::with_capacity(categories.len()),
        items: Vec::with_capacity(items.len()),
        files: Vec::new(),
        methods: Vec::new(),
        item_numbers: HashMap::with_capacity(2 * items.len()),
        category_numbers: HashMap::with_capacity(categories.len()),
        object_numbers: HashMap::with_capacity(items.len()),
        objects: HashMap::with_capacity(items.len()),
        joined_objects: HashMap::with_capacity(items.len()),
        function_numbers: HashMap::new(),
    };
    Builder { dictionary: &mut dictionary, files: &files }.define(&categories, &items)?;
    Ok(Dictionary { files, ..dictionary })
}

struct Builder<'a> {
    dictionary: &'a mut Dictionary,
    files: &'a [Cif],
}

impl Builder<'_> {
    fn define(&mut self, categories: &[Definition], items: &[Definition]) -> Result<()> {
        categories.iter().for_each(|category| self.add_category(category));
        let objects: Vec<_> = items.iter().map(|item| self.add_item(item, categories)).collect();
        (0..).zip(items).for_each(|(number, (_, frame))| self.link_item(number, frame));
        for (category, (_, frame)) in categories.iter().enumerate() {
            self.dictionary.categories[category].keys = self.items_named(frame, Attribute::Keys);
        }
        for (category, (_, frame)) in categories.iter().enumerate() {
            self.dictionary.categories[category].join = self.join(category, frame, items);
        }
        for (category, (_, frame)) in (0..).zip(categories) {
            self.dictionary.categories[category as usize].root = self.root(category, frame)?;
        }
        for (item, (category, object)) in (0..).zip(objects) {
            let root = self.dictionary.category_at(category).root;
            self.dictionary.objects.entry((category, object)).or_insert(item);
            self.dictionary.joined_objects.entry((root, object)).or_insert(item);
        }
        Ok(())
    }

    fn add_category(&mut self, &(id, frame): &Definition) {
        let name = key(frame.string(self.files, Attribute::Object).unwrap_or(id));
        let (method, _) = self.add_methods(id, frame);
        let number = self.category_named(name);
        self.dictionary.category_numbers.entry(key(id)).or_insert(number);
        let is_loop = frame.is(self.files, Attribute::Class, "Loop");
        let category = &mut self.dictionary.categories[number as usize];
        (category.is_loop, category.method) = (is_loop, method);
    }

    /// Adds a category with no keys or parent yet.
    fn category_named(&mut self, name: String) -> u32 {
        let number = self.dictionary.categories.len() as u32;
        self.dictionary.category_numbers.insert(name.clone(), number);
        self.dictionary.categories.push(Category {
            name,
            is_loop: false,
            keys: vec![],
            join: None,
            root: number,
            method: None,
        });
        number
    }

    /// Adds an item, and gives its category and object.
    fn add_item(&mut self, &(id, frame): &Definition, categories: &[Definition]) -> (u32, u32) {
        let (owner, object) = id.split_once('.').unwrap_or((id, id));
        let owner = key(frame.string(self.files, Attribute::Category).unwrap_or(owner));
        // A category that only another dictionary defines is taken to be a Set.
        let category =
            self.dictionary.category_numbers.get(&owner).copied().unwrap_or_else(|| self.category_named(owner));
        let (evaluation, definition) = self.add_methods(id, frame);
        if categories
            .get(category as usize)
            .is_some_and(|(_, owner)| owner.is(self.files, Attribute::Class, "Functions"))
        {
            evaluation.or(definition).into_iter().for_each(|method| self.add_function(method));
        }
        let dictionary = &mut *self.dictionary;
        let number = dictionary.items.len() as u32;
        dictionary.item_numbers.insert(id.to_lowercase(), number);
        for alias in frame.strings(self.files, Attribute::Aliases) {
            dictionary.item_numbers.entry(alias.to_lowercase()).or_insert(number);
        }
        dictionary.items.push(Item {
            name: id.to_owned(),
            category,
            contents: Contents::named(frame.string(self.files, Attribute::Contents).unwrap_or_default()),
            measurand: None,
            evaluation: evaluation.filter(|method| !dictionary.methods[*method as usize].is_function),
            definition,
            defaults: None,
        });
        let unused = dictionary.object_numbers.len() as u32;
        let object = key(frame.string(self.files, Attribute::Object).unwrap_or(object));
        (category, *dictionary.object_numbers.entry(object).or_insert(unused))
    }

    /// Adds a frame's methods, and gives its Evaluation and its Definition method.
    fn add_methods(&mut self, owner: &str, frame: &Attributes) -> (Option<u32>, Option<u32>) {
        let (mut evaluation, mut definition) = (None, None);
        for (purpose, file, text) in frame.methods(self.files) {
            let number = Some(self.dictionary.methods.len() as u32);
            self.dictionary.methods.push(Pending::new(owner, file, text));
            if purpose.eq_ignore_ascii_case("Evaluation") {
                evaluation = evaluation.or(number);
            } else if purpose.eq_ignore_ascii_case("Definition") {
                definition = definition.or(number);
            }
        }
        (evaluation, definition)
    }

    fn add_function(&mut self, number: u32) {
        let method = &mut self.dictionary.methods[number as usize];
        method.is_function = true;
        if let Some(name) = function_name(self.files[method.file].source().text(), method.text) {
            self.dictionary.function_numbers.insert(key(name), number);
        }
    }

    /// Resolves what an item says about others, which are all known by now.
    fn link_item(&mut self, number: usize, frame: &Attributes) {
        let is_uncertainty = frame.is(self.files, Attribute::Purpose, "SU");
        self.dictionary.items[number].measurand = is_uncertainty.then(|| self.linked_item(frame)).flatten();
        let mut index_items = self.items_named(frame, Attribute::IndexItems);
        if index_items.is_empty() {
            index_items = self.items_named(frame, Attribute::IndexItem);
        }
        self.dictionary.items[number].defaults = Defaults::of(frame, index_items);
    }

    fn linked_item(&self, frame: &Attributes) -> Option<u32> {
        self.dictionary.item_named(frame.string(self.files, Attribute::Linked)?)
    }

    /// The items that an attribute names. If one is not defined, the others are of no use.
    fn items_named(&self, frame: &Attributes, attribute: Attribute) -> Vec<u32> {
        let items = frame.strings(self.files, attribute).map(|name| self.dictionary.item_named(name));
        items.collect::<Option<_>>().unwrap_or_default()
    }

    /// A key matches the parent's key that it is linked to, or else the one in the same position.
    fn join(&self, number: usize, frame: &Attributes, items: &[Definition]) -> Option<Join> {
        let parent = *self.dictionary.category_numbers.get(&key(frame.string(self.files, Attribute::Category)?))?;
        let (child, above) = (&self.dictionary.categories[number], self.dictionary.category_at(parent));
        if !child.is_loop || !above.is_loop || parent as usize == number || child.keys.len() != above.keys.len() {
            return None;
        }
        let matching = |(&own, &positional): (&u32, &u32)| {
            let linked = self.linked_item(items[own as usize].1);
            linked.filter(|&linked| self.dictionary.item_at(linked).category == parent).unwrap_or(positional)
        };
        Some(Join { parent, parent_keys: child.keys.iter().zip(&above.keys).map(matching).collect() })
    }

    fn root(&self, category: u32, frame: &Attributes) -> Result<u32> {
        let most = self.dictionary.engine.limits().nesting();
        let lineage: Vec<u32> = self.dictionary.lineage(category).take(most + 2).collect();
        let error = match lineage[..] {
            [first, ref above @ ..] if above.contains(&first) => Error::data("the category is among its own parents"),
            [.., root] if lineage.len() <= most + 1 => return Ok(root),
            _ => Limit::Nesting(most).into(),
        };
        let (file, span) = frame.get(Attribute::Category).map_or((0, Span::default()), |at| (at.file, at.column.name));
        Err(error.at(span).within(self.files[file].source()))
    }
}
