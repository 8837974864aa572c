//! Finding and decoding spec files and the configuration file.

use std::path::{Path, PathBuf};
use std::{env, io};

use dialects_core::{Error, ErrorKind, Result, Source};

use crate::{Engine, Settings};

/// The engine's settings with those of a configuration file added: the one at `path`, or else `$HOME/.specs`.
///
/// A file that cannot be read adds nothing but a warning, and an absent `$HOME/.specs` not even that.
/// A `locale` other than C's, which is not supported, gets a warning too. The engine must have leave to read files.
pub fn read_configuration(engine: &Engine, path: Option<&Path>) -> Result<Settings> {
    let settings = with_file(engine, path)?;
    if settings.value("locale").is_some_and(|name| !matches!(name, b"C" | b"POSIX")) {
        let warning = Error::unsupported("the configured `locale`");
        engine.warn(&warning.with_hint("names, numbers and white space are those of the C locale"));
    }
    Ok(settings)
}

fn with_file(engine: &Engine, path: Option<&Path>) -> Result<Settings> {
    let settings = engine.settings().clone();
    let Some(file) = path.map(Path::to_owned).or_else(|| in_home(engine, ".specs")) else { return Ok(settings) };
    match read_text(engine, &file) {
        Ok(text) => Ok(settings.with_configuration(text)),
        Err(error) if matches!(error.kind(), ErrorKind::Io { .. }) => {
            if path.is_some() || !is_absent(&error) {
                engine.warn(&error);
            }
            Ok(settings)
        }
        Err(error) => Err(error),
    }
}

/// Where a spec file is, and its text.
pub(super) fn find_specification(engine: &Engine, name: &Path) -> Result<(PathBuf, Vec<u8>)> {
    let absent = match read_text(engine, name) {
        Err(error) if is_absent(&error) => error,
        found => return found.map(|text| (name.to_owned(), text)),
    };
    let folders = search_path(engine);
    for path in folders.iter().map(|folder| folder.join(name)) {
        match read_text(engine, &path) {
            Err(error) if is_absent(&error) => {}
            found => return found.map(|text| (path, text)),
        }
    }
    let searched: Vec<_> = folders.iter().map(|folder| folder.display().to_string()).collect();
    Err(if searched.is_empty() {
        absent
    } else {
        absent.with_hint(format!("it is not in {} either", searched.join(" or ")))
    })
}

fn search_path(engine: &Engine) -> Vec<PathBuf> {
    let configured = engine.settings().value("SPECSPATH").map(|list| String::from_utf8_lossy(list).into_owned().into());
    let lists = [engine.environment_variable("SPECSPATH"), configured];
    let folders = lists.iter().flatten().flat_map(env::split_paths).filter(|folder| !folder.as_os_str().is_empty());
    let folders: Vec<_> = folders.collect();
    if folders.is_empty() { in_home(engine, "specs").into_iter().collect() } else { folders }
}

fn in_home(engine: &Engine, name: &str) -> Option<PathBuf> {
    let home = engine.environment_variable("HOME").or_else(|| engine.environment_variable("USERPROFILE"))?;
    Some(Path::new(&home).join(name))
}

fn is_absent(error: &Error) -> bool {
    use io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
    matches!(error.kind(), ErrorKind::Io { kind: NotFound | NotADirectory | IsADirectory, .. })
}

/// The original takes a literal's bytes as they are, so for it only a text with a byte-order mark is decoded.
fn read_text(engine: &Engine, path: &Path) -> Result<Vec<u8>> {
    let bytes = engine.read_bytes(path)?;
    let is_marked = matches!(bytes[..], [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    Ok(if is_marked || !engine.follows_original() { Source::decode(&bytes).text().into() } else { bytes })
}
