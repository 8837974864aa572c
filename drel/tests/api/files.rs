//! Dictionaries and CIF files as people save them, and as nobody should.

use std::sync::LazyLock;

use dialects_drel::dictionary::{Cif, Dictionary};
use dialects_drel::{Access, Datum, Engine, ErrorKind, Limits, Result, Source};
use proptest::prelude::*;

use crate::dictionary::example;
use crate::properties::seeded;

static DICTIONARY: LazyLock<Source> = LazyLock::new(|| example("crystal.dic"));
static STRUCTURE: LazyLock<Source> = LazyLock::new(|| example("perovskite.cif"));

fn engine() -> Engine {
    Engine::new().with_access(Access::FILES).with_limits(Limits::new().with_steps(100_000))
}

/// Puts every kind of question to a dictionary and a file, and gives the density.
fn exercise(dictionary: Source, structure: Source) -> Result<Datum> {
    let dictionary = Dictionary::parse(&engine(), dictionary.named(DICTIONARY.name().unwrap()))?;
    let file = Cif::parse(&engine(), structure)?;
    let dataset = dictionary.bind(file.first_block());
    let _ =
        (dictionary.check(), dataset.verify(), dataset.explain("_atom_site.B_iso"), dataset.explain("_bond.distance"));
    dataset.derive("_cell.density")
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let savers: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| [text.as_bytes(), b"# 5 \xc5"].concat(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace('\n', " \t\n\n").into(),
        |text| text.trim_end().into(),
    ];
    let expected = exercise(DICTIONARY.clone(), STRUCTURE.clone()).unwrap();
    assert!((expected.as_f64().unwrap() - 5.117).abs() < 1e-3);
    for save in savers {
        let [dictionary, structure] = [&DICTIONARY, &STRUCTURE].map(|source| Source::decode(&save(source.text())));
        assert_eq!(exercise(dictionary, structure).unwrap(), expected);
    }
}

#[test]
fn imports_need_the_hosts_leave() {
    assert!(matches!(Dictionary::parse(&Engine::new(), &*DICTIONARY).unwrap_err().kind(), ErrorKind::Denied(_)));
}

#[test]
fn a_faulty_dictionary_is_refused_with_its_cause() {
    let category = |name, parent| {
        format!(
            "save_{name} _definition.id {name} _definition.scope Category _definition.class Loop _name.category_id {parent} save_ "
        )
    };
    let import = |table| format!("save_a _import.get [{{{table}}}] save_");
    for (frames, cause) in [
        (import("'file':./self.dic 'save':A"), "the frame imports itself"),
        (import("'file':self.dic 'save':b"), "self.dic has no save frame `b`"),
        (import("'file':self.dic 'save':a 'mode':Full"), "not supported: an import with the mode Full"),
        (import("'save':a"), "an import must be a table with `file` and `save`"),
        (category("A", "B") + &category("B", "A"), "the category is among its own parents"),
        ("_cell_volume 1".to_owned(), "this is no DDLm dictionary: no save frame defines a category"),
    ] {
        let source = Source::new(&format!("#\\#CIF_2.0\ndata_x\n{frames}")).named("self.dic");
        let error = Dictionary::parse(&Engine::new(), source).unwrap_err();
        assert_eq!(error.kind().to_string(), cause);
        assert!(error.location().is_some(), "{error}");
    }
}

/// The text with some of its words replaced by others of it, or by marks.
fn garbled(source: &'static Source) -> impl Strategy<Value = Source> {
    let words: Vec<&str> = source.text().split_inclusive([' ', '\n']).filter(|word| *word != " ").collect();
    let marks = ["", "? ", ". ", "[", "]", "{'k':", "'", "\n;", "é", "loop_ ", "save_ ", "data_ "];
    let replacement = prop_oneof![prop::sample::select(words.clone()), prop::sample::select(marks.to_vec())];
    prop::collection::vec((0..words.len(), replacement), 0..3).prop_map(move |changes| {
        let mut words = words.clone();
        changes.into_iter().for_each(|(position, word)| words[position] = word);
        words.concat().into()
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_garbled_file_gives_a_value_or_an_error_with_a_place(
        dictionary in garbled(&DICTIONARY),
        structure in garbled(&STRUCTURE),
    ) {
        if let Err(error) = exercise(dictionary, structure) {
            prop_assert!(error.location().is_some() || matches!(error.kind(), ErrorKind::UnknownName { .. }), "{error}");
        }
    }
}
