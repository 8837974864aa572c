//! Derives one item of several CIF files, on a thread each, with one dictionary.
//!
//! `cargo run -p dialects-drel --features dictionary --example derive -- DIC NAME FILE...`

use std::{env, thread};

use dialects_drel::dictionary::{Cif, Dictionary};
use dialects_drel::{Access, Datum, Engine, Error, Result};

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [dictionary, name, files @ ..] = &arguments[..] else {
        return Err(Error::arguments("expected a dictionary, a data name and CIF files"));
    };
    let engine = Engine::new().with_access(Access::FILES);
    let dictionary = Dictionary::load(&engine, dictionary)?;
    let derive =
        |path: &str| -> Result<Datum> { dictionary.bind(Cif::load(&engine, path)?.first_block()).derive(name) };
    thread::scope(|scope| {
        for path in files {
            scope.spawn(move || match derive(path) {
                Ok(value) => println!("{path}: {value}"),
                Err(error) => eprintln!("{error}"),
            });
        }
    });
    Ok(())
}
