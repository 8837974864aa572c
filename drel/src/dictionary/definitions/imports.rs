//! Completes each frame of a dictionary from the frames that it imports.

use std::path::{Component, Path, PathBuf};

use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Error, Result};
use foldhash::HashMap;

use super::attributes::{Attribute, Attributes, Place, elements};
use crate::Engine;
use crate::dictionary::cif::{Cif, Raw};

/// The dictionary's file and those that it imports from, and the whole attributes of each of its frames.
pub fn resolve(engine: &Engine, dictionary: Cif) -> Result<(Vec<Cif>, Vec<Attributes>)> {
    let path = PathBuf::from(dictionary.source().name().unwrap_or_default());
    let mut importer = Importer {
        engine,
        meter: engine.meter(),
        files: Vec::new(),
        catalogues: Vec::new(),
        by_path: HashMap::default(),
    };
    importer.add(path, dictionary)?;
    for frame in 0..importer.catalogues[0].frames.len() {
        importer.complete(0, frame, Nesting::new(engine.limits()))?;
    }
    let frames = importer.catalogues.swap_remove(0).frames;
    Ok((importer.files, frames.into_iter().map(|frame| frame.attributes).collect()))
}

struct Importer<'a> {
    engine: &'a Engine,
    meter: Meter,
    files: Vec<Cif>,
    /// One for each file.
    catalogues: Vec<Catalogue>,
    by_path: HashMap<PathBuf, usize>,
}

struct Catalogue {
    path: PathBuf,
    frames: Vec<Frame>,
    /// Made when the file is first imported from.
    by_name: Option<HashMap<String, usize>>,
}

struct Frame {
    attributes: Attributes,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    Importing,
    Complete,
}

/// One table of `_import.get`.
struct Import {
    file: String,
    frame: String,
    is_optional: bool,
    replaces: bool,
}

impl Importer<'_> {
    fn add(&mut self, path: PathBuf, cif: Cif) -> Result<usize> {
        let file = self.files.len();
        self.meter.reserve(cif.frames().count(), size_of::<Frame>())?;
        self.files.push(cif);
        let frame = |section| {
            Ok(Frame { attributes: Attributes::of(&self.files, file, section)?, progress: Progress::Untouched })
        };
        let frames = self.files[file].frames().map(frame).collect::<Result<_>>()?;
        self.by_path.insert(identity(&path), file);
        self.catalogues.push(Catalogue { path, frames, by_name: None });
        Ok(file)
    }

    fn complete(&mut self, file: usize, position: usize, nesting: Nesting) -> Result<()> {
        let frame = &mut self.catalogues[file].frames[position];
        let Some(place) = frame.attributes.get(Attribute::Imports) else { return Ok(()) };
        match std::mem::replace(&mut frame.progress, Progress::Importing) {
            Progress::Importing => return Err(place.fault(&self.files, "the frame imports itself")),
            Progress::Complete => (),
            Progress::Untouched => (self.import_all(file, position, place, nesting))
                .map_err(|error| error.at(place.column.name).within(self.files[file].source()))?,
        }
        self.catalogues[file].frames[position].progress = Progress::Complete;
        Ok(())
    }

    fn import_all(&mut self, file: usize, position: usize, place: Place, nesting: Nesting) -> Result<()> {
        let tables = place.values(&self.files).flat_map(elements);
        let imports: Vec<Import> = tables.map(|table| Import::read(&self.files[file], table)).collect::<Result<_>>()?;
        for import in imports {
            let Some((from, frame)) = self.find(file, &import)? else { continue };
            nesting.descend(|inner| self.complete(from, frame, inner))?;
            let mut imported = self.catalogues[from].frames[frame].attributes.clone();
            let own = &mut self.catalogues[file].frames[position].attributes;
            if import.replaces {
                std::mem::swap(own, &mut imported);
            }
            own.complete_from(&imported);
        }
        Ok(())
    }

    /// The file and frame that an import in the file `importer` names.
    fn find(&mut self, importer: usize, import: &Import) -> Result<Option<(usize, usize)>> {
        let path = self.catalogues[importer].path.parent().unwrap_or(Path::new("")).join(&import.file);
        let file = match self.by_path.get(&identity(&path)) {
            Some(&file) => file,
            None => Cif::load(self.engine, &path).and_then(|cif| self.add(path, cif))?,
        };
        let cif = &self.files[file];
        let by_name = (self.catalogues[file].by_name)
            .get_or_insert_with(|| cif.frames().map(|frame| cif.text(frame.name).to_lowercase()).zip(0..).collect());
        match by_name.get(&import.frame.to_lowercase()) {
            None if !import.is_optional => {
                Err(Error::data(format!("{} has no save frame `{}`", import.file, import.frame)))
            }
            found => Ok(found.map(|&frame| (file, frame))),
        }
    }
}

impl Import {
    fn read(cif: &Cif, table: &Raw) -> Result<Self> {
        let malformed = || Error::data("an import must be a table with `file` and `save`");
        let Raw::Table(entries) = table else { return Err(malformed()) };
        let get = |key| cif.characters(&entries.iter().find(|entry| cif.text(entry.0).eq_ignore_ascii_case(key))?.1);
        let is = |key, code| get(key).is_some_and(|value| value.eq_ignore_ascii_case(code));
        let (file, frame) = get("file").zip(get("save")).ok_or_else(malformed)?;
        if is("mode", "Full") {
            return Err(Error::unsupported("an import with the mode Full"));
        } else if file.contains("://") {
            return Err(Error::unsupported("an import from a URL").with_hint("put the file beside the dictionary"));
        }
        Ok(Self {
            file: file.into(),
            frame: frame.into(),
            is_optional: is("miss", "Ignore"),
            replaces: is("dupl", "Replace"),
        })
    }
}

/// The path without its detours, so that a file is read once however it is spelt.
fn identity(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for component in path.components().filter(|component| *component != Component::CurDir) {
        if component == Component::ParentDir && direct.file_name().is_some() {
            direct.pop();
        } else {
            direct.push(component);
        }
    }
    direct
}
