//! Deriving and verifying, with the dictionary of the examples.

use std::{fs, thread};

use dialects_drel::dictionary::{Cif, Dataset, Dictionary, Origin};
use dialects_drel::{Access, Engine, ErrorKind, Limit, Limits, Source};

pub fn example(name: &str) -> Source {
    let path = format!("{}/../examples/drel/{name}", env!("CARGO_MANIFEST_DIR"));
    Source::new(&fs::read_to_string(&path).unwrap()).named(path)
}

/// The example dictionary with more frames.
fn extended(engine: Engine, frames: &str) -> Dictionary {
    let base = example("crystal.dic");
    let source = Source::new(&format!("{}{frames}", base.text())).named(base.name().unwrap());
    Dictionary::parse(&engine.with_access(Access::FILES), source).unwrap()
}

fn method(name: &str, purpose: &str, text: &str) -> String {
    format!("save_{name} _definition.id '{name}' _method.purpose {purpose} _method.expression\n;{text}\n;\nsave_\n")
}

fn on<T>(frames: &str, data: &str, question: impl FnOnce(Dataset) -> T) -> T {
    question(extended(Engine::new(), frames).bind(Cif::parse(&Engine::new(), data).unwrap().first_block()))
}

/// A value or an error's cause, as text.
fn derive(frames: &str, data: &str, name: &str) -> String {
    on(frames, data, |dataset| {
        dataset.derive(name).map_or_else(|error| error.kind().to_string(), |value| value.to_string())
    })
}

/// What a method for `_cell.x` gives in the example structure.
fn run(text: &str) -> String {
    derive(&method("_cell.x", "Evaluation", text), example("perovskite.cif").text(), "_cell.x")
}

const CUBE: &str = "data_x _cell_length_a 2.0(3) _CELL.LENGTH_B '2' _cell_length_c +0.2e1 ";

#[test]
fn only_the_asked_items_own_stored_value_is_ignored() {
    let data = format!("{CUBE} _cell_volume 1.66054 _atom_site_label O1");
    assert_eq!(derive("", &data, "_cell_volume"), "8.0");
    assert_eq!(derive("", &data, "_cell.density"), "15.999");
}

#[test]
fn a_bare_point_is_the_default_or_else_null() {
    assert_eq!(derive("", "data_x _cell_angle_beta .", "_cell.angle_beta"), "90.0");
    assert_eq!(derive("", "data_x _cell_length_a .", "_cell.length_a"), "NULL");
    assert_eq!(derive("", "data_x _cell_length_a ?", "_cell.length_a"), "missing");
}

#[test]
fn an_uncertainty_comes_from_the_brackets() {
    assert_eq!(derive("", CUBE, "_cell.length_a_su"), "0.3");
    assert_eq!(derive("", "data_x _cell_length_a 2", "_cell.length_a_su"), "missing");
}

#[test]
fn joined_categories_match_by_key_and_an_unlisted_row_has_defaults() {
    assert_eq!(run("u = [] Loop a as atom_site u ++= a.U_iso\n_cell.x = u"), "[0.0063, 0.0045, 0.01, 0.01, 0.01]");
    assert_eq!(run("s = '' Loop m as atom_site_motion s += m.type_symbol\n_cell.x = s"), r#""TiSr""#);
    assert_eq!(run("m = atom_site_motion['O2']; _cell.x = [m.label, m.fract_z]"), r#"["O2", 0.5]"#);
}

#[test]
fn a_child_without_its_key_has_the_parents_rows() {
    let data = "data_x loop_ _atom_site_label _atom_site_motion.U_iso O1 0.5 O2 ?";
    assert_eq!(derive("", data, "_atom_site_motion.label"), r#"["O1", "O2"]"#);
    assert_eq!(derive("", data, "_atom_site_motion.U_iso"), "[0.5, 0.01]");
}

#[test]
fn a_category_method_runs_only_where_the_file_has_no_item_of_it() {
    assert_eq!(derive("", example("perovskite.cif").text(), "_atom_type.count"), "[1, 1, 3]");
    assert_eq!(derive("", "data_x _atom_site_label O1 _atom_type.symbol TI", "_atom_type.mass"), "[47.867]");
    assert_eq!(derive("", "data_x", "_atom_type.mass"), "missing");
}

#[test]
fn rows_are_found_by_key_or_by_named_values() {
    assert_eq!(run("_cell.x = bond[.label_2 = 'O1', .label_1 = 'Sr1'].distance"), "2.716");
    assert_eq!(run("_cell.x = [atom_site['o1'].label, atom_site[Caseless('o1')].label]"), r#"[missing, "O1"]"#);
    assert_eq!(run("_cell.x = bond['Ti1']"), "`bond` has no single key");
    assert_eq!(run("_cell.x = bond.distance"), "`bond` has 3 rows, and nothing says which is meant");
    assert_eq!(run("_cell.x = [atom_site['O1']]"), "an item cannot hold a row or a category");
}

#[test]
fn a_method_knows_its_row() {
    let frames = method("_bond.n", "Evaluation", "_bond.n = [Current_row(bond.n), Len(bond)]")
        + &method("_bond.id", "Definition", "_units.code = 'none' _enumeration.default = Unique_id(bond.id)");
    let data = "data_x loop_ _bond.label_1 A B";
    assert_eq!(derive(&frames, data, "_bond.n"), "[[0, 2], [1, 2]]");
    assert_eq!(derive(&frames, data, "_bond.id"), r#"["1", "2"]"#);
}

#[test]
fn an_item_that_needs_itself_is_missing_there() {
    assert_eq!(run("_cell.x = Is_missing(_cell.x)"), "true");
}

#[test]
fn columns_of_unequal_length_are_not_paired_up() {
    let data = "data_x _atom_site_fract_x 0.5 loop_ _atom_site_label O1 O2";
    assert_eq!(
        derive("", data, "_atom_site.fract_x"),
        "`_atom_site_fract_x` needs one value for each row of `atom_site`: 2, not 1"
    );
}

#[test]
fn an_explanation_names_each_origin_and_what_is_lacking() {
    let explanation = on("", "data_x _cell_length_a 1 _cell_length_c 1", |data| data.explain("_cell.volume").unwrap());
    let outline: Vec<_> = explanation.steps.iter().map(|step| (step.depth, step.origin)).collect();
    let (stored, missing) = ((1, Origin::Stored), (1, Origin::Missing));
    assert_eq!(outline, [(0, Origin::Missing), stored, missing, stored, (1, Origin::Default)]);
    assert_eq!(explanation.lacking, ["_cell.length_b"]);

    let data = format!("{CUBE} _atom_site_label O1 _bond.label_1 N1 _bond.label_2 N1");
    let explanation = on("", &data, |data| data.explain("_bond.distance").unwrap());
    assert_eq!(explanation.lacking, [r#"a row with _atom_site.label = "N1""#]);
}

#[test]
fn a_number_may_differ_by_its_uncertainty_or_its_last_digit() {
    let disagrees = |volume: &str| {
        let found = on("", &format!("{CUBE} _cell_volume {volume}"), |data| data.verify().unwrap());
        assert_eq!(found.compared, 1);
        !found.disagreements.is_empty()
    };
    assert_eq!(["8.01", "8.08(8)", "8.02", "8.08(7)"].map(disagrees), [false, false, true, true]);
    let count =
        on("", "data_x _atom_site_label O1 _atom_type.symbol O _atom_type.count 2", |data| data.verify().unwrap());
    assert_eq!(count.disagreements[0].derived, 1.0);
}

#[test]
fn checking_finds_each_kind_of_fault_and_no_other() {
    let faulty =
        ["x = (1", "x = y", "x = Sqr(2)", "x = Position(1, 2)", "With c as cell x = c.label", "x = cell.volume.a"];
    let frames: String =
        faulty.iter().zip(1..).map(|(text, n)| method(&format!("_cell.x{n}"), "Evaluation", text)).collect();
    let checks = extended(Engine::new(), &frames).check();
    let owners: Vec<_> = checks.iter().filter(|check| check.fault.is_some()).map(|check| &check.owner).collect();
    assert_eq!(owners, ["_cell.x1", "_cell.x2", "_cell.x3", "_cell.x4", "_cell.x5", "_cell.x6"]);
    assert_eq!(derive(&frames, CUBE, "_cell.volume"), "8.0");
}

#[test]
fn one_dictionary_serves_many_files_and_threads() {
    let dictionary = &extended(Engine::new(), "");
    let volume = move |length: u32| {
        let text = format!("data_x _cell_length_a {length} _cell_length_b 1 _cell_length_c 1");
        dictionary.bind(Cif::parse(&Engine::new(), text).unwrap().first_block()).derive("_cell.volume").unwrap()
    };
    let volumes =
        thread::scope(|scope| [1, 2].map(|n| scope.spawn(move || volume(n))).map(|thread| thread.join().unwrap()));
    assert_eq!(volumes, [1.into(), 2.into()]);
}

#[test]
fn looking_rows_up_takes_steps_in_proportion_to_their_number() {
    const ROWS: u64 = 2000;
    let atoms: String = (0..ROWS).map(|n| format!("C{n} 0 0 0\n")).collect();
    let bonds: String = (0..ROWS).map(|n| format!("C{n} C{}\n", ROWS - 1)).collect();
    let names = "_atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z";
    let file =
        Cif::parse(&Engine::new(), format!("{CUBE} loop_ {names} {atoms} loop_ _bond.label_1 _bond.label_2 {bonds}"));
    let dictionary = extended(Engine::new().with_limits(Limits::new().with_steps(50 * ROWS)), "");
    let distances = dictionary.bind(file.unwrap().first_block()).derive("_bond.distance").unwrap();
    assert_eq!(distances, vec![0.0; ROWS as usize].into());
}

#[test]
fn the_limits_hold_in_methods() {
    let reached = |limits: Limits, text: &str| {
        let dictionary = extended(Engine::new().with_limits(limits), &method("_bond.x", "Evaluation", text));
        let rows: String = (0..20_000).map(|n| format!("{n} ")).collect();
        let file = Cif::parse(&Engine::new(), format!("data_x loop_ _bond.label_1 {rows}")).unwrap();
        dictionary.bind(file.first_block()).derive("_bond.x").unwrap_err().kind().clone()
    };
    assert_eq!(reached(Limits::new().with_steps(1000), "Repeat {}"), ErrorKind::Limit(Limit::Steps(1000)));
    assert_eq!(
        reached(Limits::new().with_memory(1 << 20), "bond.x = [1, 2]"),
        ErrorKind::Limit(Limit::Memory(1 << 20))
    );
    let chain = "bond.x = bond[.label_1 = Repr(Current_row(bond.x) + 1)].x";
    assert_eq!(reached(Limits::new(), chain), ErrorKind::Limit(Limit::Recursion(10_000)));
}

#[test]
fn a_repeated_name_is_an_error_only_where_it_differs_and_is_needed() {
    let volume = |more| derive("", &format!("data_x _cell_length_c ? {} {more}", &CUBE[7..]), "_cell.volume");
    assert_eq!(volume("_cell_length_a 2.0(3) _cell_length_c ? _cell_volume 1 _cell_volume 2 _note a _note b"), "8.0");
    assert_eq!(volume("_CELL_length_a 3"), "`_CELL_length_a` is given twice, with different values");
}

#[test]
fn an_item_that_reaches_a_limit_or_has_bad_data_leaves_the_others_to_be_verified() {
    let frames = method("_cell.x", "Evaluation", "Repeat {}").replace("_method.p", "_type.contents Real _method.p");
    let dictionary = extended(Engine::new().with_limits(Limits::new().with_steps(1000)), &frames);
    let data = format!("{CUBE} _cell.x 1 _cell.density 1 _cell.density 2 _cell_volume 8");
    let found = dictionary.bind(Cif::parse(&Engine::new(), data).unwrap().first_block()).verify().unwrap();
    let causes: Vec<_> = found.unchecked.iter().map(|item| item.error.as_ref().unwrap().kind()).collect();
    assert!(matches!(causes[..], [ErrorKind::Limit(_), ErrorKind::Data(_)]), "{causes:?}");
    assert_eq!(found.compared, 1);
}

#[test]
fn verifying_gives_up_on_a_missing_total_only_if_that_decides_the_result() {
    let verify = |text| {
        let frames = method("_cell.x", "Evaluation", text).replace("_method.p", "_type.contents Real _method.p");
        let found = on(&frames, "data_x _cell.x 2", |data| data.verify().unwrap());
        (found.compared, found.unchecked.iter().any(|item| item.error.is_some()))
    };
    let decided = "s = 0 Do i = 1, 3 { s += cell.length_a s += [0][i] } _cell.x = s / 2";
    assert_eq!(verify(decided), (0, false));
    assert!(run(decided).contains("out of range"));
    assert_eq!(verify("s = 0 s += ? If (Is_missing(s)) s = 4 _cell.x = s / 2"), (1, false));
    assert_eq!(verify("Do i = 1, 2 { s = 4 If (i == 1) s += ? } _cell.x = s / 2"), (1, false));
    assert_eq!(verify("s = 0 _cell.x = 2 s += ? _cell.volume = s / 2"), (1, false));
}
