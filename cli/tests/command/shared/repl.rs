//! The REPL, through a pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::harness::Folder;

/// Bounds only how long a failing test waits.
const PATIENCE_MILLISECONDS: u64 = 120_000;

struct Terminal {
    session: PtySession,
    prompt: String,
}

impl Terminal {
    fn open(folder: &Folder, dialect: &str, no_color: &str) -> Self {
        let mut command = folder.command(&[dialect]);
        command.env("TERM", "xterm").env("NO_COLOR", no_color);
        let session = spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap();
        let mut terminal = Self { session, prompt: format!("{dialect}> ") };
        terminal.until_prompt();
        terminal
    }

    fn until_prompt(&mut self) -> String {
        self.session.exp_string(&self.prompt).unwrap()
    }

    /// Types keys, and waits for some output.
    fn press(&mut self, keys: &str, shown: &str) -> String {
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
        self.session.exp_string(shown).unwrap()
    }

    /// Types keys, and waits for an answer and the next prompt.
    fn ask(&mut self, keys: &str, answer: &str) -> String {
        self.press(keys, answer) + &self.until_prompt()
    }

    fn leave(mut self) {
        self.session.send_control('d').unwrap();
        self.session.exp_eof().unwrap();
    }
}

#[test]
fn unfinished_input_goes_on_in_every_dialect() {
    for (dialect, first, second) in [
        ("drel", "(600 *", "7)"),
        ("dylan", "begin 600 *", "7 end"),
        ("specs", "(600 *", "7)"),
        ("calcpad", "max(1;", "600*7)"),
        ("glish", "(600 *", "7)"),
    ] {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, dialect, "1");
        terminal.press(&format!("{first}\r"), "..> ");
        terminal.ask(&format!("{second}\r"), "4200");
        terminal.leave();
    }
}

#[test]
fn errors_and_ctrl_c_keep_the_variables() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "glish", "1");
    terminal.ask("kept := 600; kept + 1\r", "601");
    terminal.ask("1 +* 2\r", "error");
    terminal.press("print 9 * 9; while (T) x := 1\r", "81");
    terminal.ask("\u{3}", "cancelled");
    terminal.ask("kept * 7\r", "4200");
    terminal.leave();
}

#[test]
fn tab_completes_functions_and_variables_and_help_explains() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "calcpad", "1");
    terminal.ask("wavelength = 1199/2\r", "599.5");
    terminal.ask("7*ceil\t(wavel\t)\r", "4200");
    terminal.ask(":help ceiling\r", "ceiling(x)");
    terminal.leave();
}

#[test]
fn history_outlives_the_process() {
    let folder = Folder::new();
    for keys in ["600 * 7\r", "\u{1b}[A\r"] {
        let mut terminal = Terminal::open(&folder, "drel", "1");
        terminal.ask(keys, "4200");
        terminal.leave();
    }
}

#[test]
fn errors_are_coloured_unless_no_color_is_set() {
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, "drel", no_color);
        assert_eq!(terminal.ask("nothing\r", "unknown").contains("\u{1b}[1m"), is_coloured);
        terminal.leave();
    }
}

#[test]
fn a_program_that_exits_leaves() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "glish", "1");
    terminal.press("print 600 * 7; exit\r", "4200");
    terminal.session.exp_eof().unwrap();
}
