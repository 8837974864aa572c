//! Runs the command under test.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_dialects-under-test");

/// A path from the root of the repository.
pub fn in_repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The cases write a byte that is not UTF-8 as a lone surrogate, U+DC00 plus the byte. Rust's
/// strings cannot hold one, so it is moved to this private-use block.
const RAW_BYTES: u32 = 0xf700;

/// Reads a line of JSON that may hold lone surrogates.
pub fn from_json<T: DeserializeOwned>(line: &str) -> T {
    serde_json::from_str(line).or_else(|_| serde_json::from_str(&line.replace("\\udc", "\\uf7"))).unwrap()
}

/// The bytes that a text of a case stands for.
pub fn to_bytes(text: &str) -> Vec<u8> {
    let raw = |character| u8::try_from(u32::from(character).checked_sub(RAW_BYTES)?).ok();
    text.chars()
        .flat_map(|character| raw(character).map_or_else(|| character.to_string().into(), |byte| vec![byte]))
        .collect()
}

/// One run, in a folder of its own that is also the home folder.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Call {
    pub args: Vec<String>,
    pub stdin: String,
    pub files: BTreeMap<String, String>,
    pub env: BTreeMap<String, String>,
}

impl Call {
    pub fn new<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Self {
        Self { args: arguments.into_iter().map(str::to_owned).collect(), ..Self::default() }
    }

    pub fn run(&self) -> Output {
        let home = TempDir::new().unwrap();
        for (name, text) in &self.files {
            fs::write(home.path().join(name), text).unwrap();
        }
        let input = home.path().join("standard-input");
        fs::write(&input, to_bytes(&self.stdin)).unwrap();
        let mut command = Command::new(BINARY);
        command.args(&self.args).current_dir(&home).stdin(File::open(input).unwrap());
        command.env_clear().env("HOME", home.path()).env("TZ", "UTC").envs(&self.env).output().unwrap()
    }
}
