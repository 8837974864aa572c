//! `dialects drel`.

use serde_json::json;

use crate::harness::{Folder, Ran};

const STRUCTURE: &str = include_str!("../../../examples/drel/perovskite.cif");
const DICTIONARY: &str = include_str!("../../../examples/drel/crystal.dic");
const TWO_BLOCKS: &str = "data_one _cell_length_a 1\ndata_two _cell_length_a 2";

fn folder() -> Folder {
    Folder::new()
        .with("ddl/crystal.dic", DICTIONARY)
        .with("ddl/templates.cif", include_str!("../../../examples/drel/templates.cif"))
        .with("slip.cif", STRUCTURE)
        .with("sound.cif", STRUCTURE.replace("2.716", "2.761"))
        .with("two.cif", TWO_BLOCKS)
        .with("bad.cif", "data_x\n_cell_length_a")
}

fn arguments<'a>(job: &'a str, words: &'a str) -> Vec<&'a str> {
    ["drel", job, "--dictionary", "ddl/crystal.dic"].into_iter().chain(words.split(' ')).collect()
}

fn run(job: &str, words: &str) -> Ran {
    folder().run(&arguments(job, words))
}

#[test]
fn derive_prints_each_name_as_typed() {
    let printed = run("derive", "sound.cif _CELL_LENGTH_A _atom_type.symbol").output();
    assert_eq!(printed, "_CELL_LENGTH_A 3.905\n_atom_type.symbol [\"Sr\", \"Ti\", \"O\"]\n");
}

#[test]
fn derive_goes_on_past_an_unknown_name() {
    let ran = run("derive", "sound.cif _cell.volum _cell.angle_beta");
    ran.assert_fails(1, "did you mean `_cell.volume`?");
    assert_eq!(ran.stdout, "_cell.angle_beta 90.0\n");
}

#[test]
fn the_block_that_is_used_is_named_unless_it_was_picked() {
    let first = run("derive", "two.cif _cell.length_a");
    assert!(first.stderr.contains("the first, `one`, is used"));
    assert_eq!(first.output(), "_cell.length_a 1.0\n");
    let picked = run("derive", "--block TWO two.cif _cell.length_a");
    assert_eq!((&*picked.stdout, &*picked.stderr), ("_cell.length_a 2.0\n", ""));
    run("derive", "--block three two.cif _cell.length_a").assert_fails(1, "the file has one, two");
}

#[test]
fn a_lack_of_data_is_explained_and_is_no_failure() {
    let printed = run("derive", "--explain two.cif _cell.volume").output();
    assert!(
        printed.starts_with("_cell.volume missing\n") && printed.contains("  lacking: _cell.length_b\n"),
        "{printed}"
    );
}

#[test]
fn derive_has_a_json_form() {
    let item = json!({ "name": "_cell.length_b", "value": { "type": "missing" }, "text": "missing" });
    assert_eq!(run("derive", "--json two.cif _cell.length_b").json(), json!({ "block": "one", "items": [item] }));
    assert_eq!(
        run("derive", "--json --explain two.cif _cell.length_b").json()["items"][0]["lacking"][0],
        "_cell.length_b"
    );
    assert_eq!(run("derive", "--json bad.cif _cell.length_b").json()["error"]["line"], 2);
}

#[test]
fn verify_fails_on_a_volume_that_is_one_per_cent_off() {
    assert_eq!(run("verify", "sound.cif").output(), "1 file: 4 values compared, 0 disagreements, 0 not checked\n");
    let folder = folder().with("off.cif", STRUCTURE.replace("2.716", "2.761").replace("59.55", "60.14"));
    let ran = folder.run(&arguments("verify", "off.cif"));
    assert_eq!(ran.status, 1);
    assert!(ran.stdout.starts_with("off.cif:8: _cell_volume is 60.14(5), but derives as 59.547\n"), "{ran:?}");
}

#[test]
fn verify_goes_on_past_a_bad_file() {
    let ran = run("verify", "bad.cif absent.cif slip.cif");
    ran.assert_fails(1, "`_cell_length_a` has no value");
    assert!(
        ran.stdout.contains("slip.cif:33: _bond.distance (row 3)") && ran.stdout.ends_with("2 files not verified\n")
    );
    let files = &run("verify", "--json bad.cif slip.cif").json()["files"];
    assert_eq!(files[0]["error"]["line"], 2);
    assert_eq!(files[1]["blocks"][0]["disagreements"][0]["stored"], "2.716(1)");
}

#[cfg(unix)]
#[test]
fn only_a_terminal_sees_progress() {
    let (folder, files) = (folder(), ["sound.cif"; 12].join(" "));
    assert_eq!(folder.run(&arguments("verify", &files)).stderr, "");
    let mut command = folder.command(&arguments("verify", &files));
    command.env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    terminal.exp_string("/12").unwrap();
    terminal.exp_string("12 files: 48 values compared").unwrap();
}

#[test]
fn check_gives_the_line_of_each_faulty_method() {
    assert_eq!(folder().run(&["drel", "--check", "ddl/crystal.dic"]).output(), "8 methods checked, 0 faulty\n");
    let line = DICTIONARY.lines().position(|line| line.contains("count += 1")).unwrap() + 1;
    let folder = folder().with("ddl/crystal.dic", DICTIONARY.replace("count += 1", "count++"));
    let ran = folder.run(&["drel", "--check", "ddl/crystal.dic"]);
    assert!(
        ran.status == 1 && ran.stdout.starts_with(&format!("ddl/crystal.dic:{line}: _atom_type.count:")),
        "{ran:?}"
    );
    assert_eq!(folder.run(&["drel", "--json", "--check", "ddl/crystal.dic"]).json()["faults"][0]["line"], line);
}

#[test]
fn a_wrong_call_is_exit_2() {
    run("derive", "sound.cif").assert_fails(2, "NAME");
    folder().run(&["drel", "-e", "1", "--check", "ddl/crystal.dic"]).assert_fails(2, "--check");
}

#[test]
fn verify_shows_what_methods_print_once_for_each_file() {
    let frame = "save_x _definition.id '_bond.x' _type.contents Real _method.expression \"print('odd')\" save_";
    let folder = folder().with("ddl/crystal.dic", format!("{DICTIONARY}{frame}"));
    let ran = folder.with("x.cif", "data_x loop_ _bond.x 1 2 3").run(&arguments("verify", "x.cif two.cif"));
    assert_eq!(ran.stderr, "x.cif: a method says: odd\n");
}
