//! `dialects specs`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::harness::{Folder, Ran, run};

#[test]
fn a_line_comes_out_while_the_input_stays_open() {
    let folder = Folder::new();
    let mut child = folder.command(&["specs", "w2", "1"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"one two\nthr").unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "two\n");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new().with("data", "a b\n");
    fs::hard_link(folder.path("data"), folder.path("link")).unwrap();
    for output in ["data", "./data", "link"] {
        folder.run(&["specs", "-i", "data", "-o", output, "w2", "1"]).assert_fails(1, "is the input file");
    }
    let redirected =
        folder.command(&["specs", "-o", "data", "w2", "1"]).stdin(File::open(folder.path("data")).unwrap()).output();
    Ran::from(redirected.unwrap()).assert_fails(1, "is the input file");
    folder.run(&["specs", "-o", "data", "w1", "w2"]).assert_fails(1, "expected a placement");
    assert_eq!(fs::read_to_string(folder.path("data")).unwrap(), "a b\n");

    folder.run(&["specs", "-i", "data", "-o", "result", "w2", "1"]).output();
    assert_eq!(fs::read_to_string(folder.path("result")).unwrap(), "b\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    folder.run_on(&["specs", "-o", "/dev/full", "w1", "1"], "a\n").assert_fails(1, "cannot write");
    let full = File::options().write(true).open("/dev/full").unwrap();
    Ran::from(folder.command(&["specs", "/a/", "1"]).stdout(full).output().unwrap()).assert_fails(1, "cannot write");
}

#[test]
fn a_spec_file_reads_the_same_however_it_was_saved() {
    let text = "# degrees\nw1 1   # value\n\n/°C/ nw\n";
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n").into(),
        text.trim_end().into(),
    ] {
        assert_eq!(Folder::new().with("s", bytes).run_on(&["specs", "-f", "s"], "20\n").output(), "20 °C\n");
    }
}

#[test]
fn a_literal_in_a_code_page_is_decoded_unless_the_original_is_followed() {
    let folder = Folder::new().with("s", b"# \xe9\nw1 1 /\xb0C/ nw");
    for (follow, printed) in [("manual", "20 °C\n".as_bytes()), ("original", b"20 \xb0C\n")] {
        assert_eq!(folder.run_on(&["specs", "--follow", follow, "-f", "s"], "20\n").stdout_bytes, printed);
    }
}

#[test]
fn a_configured_locale_gets_a_warning() {
    let ran = Folder::new().with(".specs", "locale: de_DE\n").run(&["specs", "/a/", "1"]);
    assert!(ran.stdout_bytes == b"a\n" && ran.stderr.contains("`locale`"));
}

#[test]
fn a_spec_file_is_sought_along_the_path() {
    let folder = Folder::new().with("specs/greet", "/home/ 1").with("shelf/greet", "/shelf/ 1 w1 w2");
    assert_eq!(folder.run(&["specs", "-f", "greet"]).output(), "home\n");
    folder.run(&["specs", "-s", "SPECSPATH=shelf", "-f", "greet"]).assert_fails(1, "greet:1:14");
}

#[cfg(unix)]
#[test]
fn arguments_need_not_be_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let printed = |arguments: &[&[u8]]| {
        Folder::new()
            .command(&["specs"])
            .args(arguments.iter().map(|bytes| OsStr::from_bytes(bytes)))
            .output()
            .unwrap()
            .stdout
    };
    assert_eq!(printed(&[b"-s", b"k=\xfe", b"/\xff/", b"1", b"PRINT", b"@k||'\xfd'", b"n"]), b"\xff\xfe\xfd\n");
    assert_eq!(printed(&[b"-e", b"c2x('\xe9\r\n')"]), b"e90d0a\n");
}

#[test]
fn expressions_see_the_configuration() {
    let folder = Folder::new().with(".specs", "rate: 3\n");
    assert_eq!(folder.run(&["specs", "-e", "@rate * 2"]).output(), "6\n");
    assert_eq!(folder.run(&["specs", "--set", "rate=4", "-e", "@rate * 2"]).output(), "8\n");
}

#[test]
fn json_holds_the_lines() {
    assert_eq!(Folder::new().run_on(&["specs", "--json", "-1", "1"], "ab\nc\"\n").json()["output"], "b\n\"\n");
    let dump = Folder::new().run_on(&["specs", "a: w1 . EOF PRINT fmap_dump(a,'json') 1"], "\"\\\nb\n").json();
    assert_eq!(dump["frequencyMap"]["Entries"][0]["Key"], "\"\\");
}

#[test]
fn faults_among_the_switches_exit_with_1() {
    for (arguments, message) in [
        (&["specs", "-i"][..], "needs a value"),
        (&["specs", "-i", "absent", "/a/", "1"], "cannot read absent"),
        (&["specs", "--recfm", "F", "w1", "1"], "--lrecl"),
        (&["specs", "--shell", "w1", "1"], "not supported: shell commands"),
        (&["specs", "--is2", "other", "w1", "1"], "not supported: secondary streams"),
        (&["specs", "--regexType", "awk", "PRINT", "rmatch(1,1)", "1"], "not supported"),
    ] {
        run(arguments).assert_fails(1, message);
    }
}
