//! The line editor, on a real pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{BINARY, folder};

const UP: &str = "\x1B[A";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
/// The editor turns bracketed paste on when it is ready for keys.
const READY: &str = "\x1B[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn open(arguments: &[&str], home: &Path) -> Self {
        let mut command = Command::new(BINARY);
        command.args(arguments).env_clear().env("TERM", "xterm").env("HOME", home);
        let mut terminal = Self(spawn_command(command, Some(60_000)).unwrap());
        terminal.sees(READY);
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Presses keys, sees a reply, and waits for the next prompt.
    #[track_caller]
    fn exchange(&mut self, keys: &str, reply: &str) -> &mut Self {
        self.press(keys).sees(reply).sees(READY)
    }
}

#[test]
fn replies_and_positions_are_those_of_the_piped_dialog() {
    Terminal::open(&[], folder(&[]).path())
        .exchange("013\r", "\n13\r\n")
        .exchange("(a\r", "\n")
        .exchange(" . b c)\r", "Line 2 Column 6 is >>c<<")
        .exchange(
            "\x1B[200~(1\n\t2) .5\n)\x1B[201~\r",
            "( 1\r\n  2\r\n)\r\n\r\n> 0.500\r\n\r\n> ERROR",
        )
        .press(CTRL_D)
        .sees("END-OF-FILE encountered\r\nThanks for using OurScheme!");
}

#[test]
fn ctrl_c_drops_the_expression() {
    Terminal::open(&[], folder(&[]).path())
        .exchange("(a\r", "\n")
        .exchange(CTRL_C, "\n")
        .exchange(" )\r", "Line 1 Column 2 is >>)<<");
}

#[test]
fn the_matching_parenthesis_is_highlighted() {
    Terminal::open(&[], folder(&[]).path()).press("(a (b)").sees("(a \x1B[1m\x1B[34m(");
}

#[test]
fn history_is_kept_between_runs() {
    let home = folder(&[]);
    Terminal::open(&[], home.path()).exchange("+7.25\r", "7.250");
    Terminal::open(&[], home.path()).press(UP).sees("+7.25").exchange("\r", "7.250");
}

#[test]
fn an_expression_of_several_lines_comes_back_whole_and_can_be_edited() {
    let home = folder(&[]);
    Terminal::open(&["run"], home.path())
        .exchange("(string-append \"a\r", "\n")
        .exchange("b\"\r", "\n")
        .exchange("\"c\")\r", r#""a\nbc""#);
    // Backspace takes away the last quote and bracket.
    Terminal::open(&["run"], home.path())
        .press(UP)
        .sees("string-append")
        .exchange("\x7F\x7Fd\")\r", r#""a\nbcd""#);
}

#[test]
fn an_expression_that_starts_after_a_reply_stays_with_its_line() {
    Terminal::open(&[], folder(&[]).path())
        .exchange("+1.5 (a\r", "1.500")
        .exchange(". b)\r", "b\r\n)")
        .press(UP)
        .exchange("\r", "1.500\r\n\r\n> ( a\r\n  .\r\n  b");
}

#[test]
#[cfg(target_os = "linux")]
fn the_first_release_s_history_loads() {
    let home = folder(&[(".local/state/ourscheme/history", b"#V2\n(a\n+2.5)\n+7.25\n")]);
    Terminal::open(&[], home.path()).press(UP).exchange("\r", "7.250");
}

#[test]
fn ctrl_c_interrupts_an_evaluation_and_tab_completes() {
    Terminal::open(&["eval"], folder(&[]).path())
        .exchange("(define (forever) (forever))\r", "forever defined")
        .press("(begin (write (* 6 7)) (forever))\r")
        .sees("42")
        .exchange(CTRL_C, "ERROR (interrupted)")
        .exchange("fore\t\r", "#<procedure forever>");
}

#[test]
fn the_scheme_prompt_returns_after_an_error() {
    Terminal::open(&["run"], folder(&[]).path())
        .exchange("(define third (/ 1 3))\r", "\n")
        .exchange("(car third)\r", "expected a pair, found 1/3")
        .exchange("(* 2 third)\r", "2/3\r\n");
}

#[test]
fn a_terminal_gets_colour_unless_it_asks_for_none() {
    let folder = folder(&[("bad", b")")]);
    for (variable, has_colour) in [("UNRELATED", true), ("NO_COLOR", false)] {
        let mut command = Command::new(BINARY);
        command
            .args(["check", "bad"])
            .current_dir(&folder)
            .env_clear()
            .envs([("TERM", "xterm"), (variable, "1")]);
        let shown = spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap();
        assert_eq!((shown.contains("bad:1:1"), shown.contains('\x1B')), (true, has_colour));
    }
}

#[test]
fn a_byte_that_is_not_utf_8_drops_only_its_expression() {
    let home = folder(&[]);
    let mut terminal = Terminal::open(&[], home.path());
    let mut keys = terminal.0.process().get_file_handle().unwrap();
    std::io::Write::write_all(&mut keys, b"(a \xFF").unwrap();
    terminal.exchange("", "not UTF-8").exchange(".5\r", "0.500");
}

#[test]
fn ctrl_c_drops_an_expression_at_a_dumb_terminal_too() {
    for arguments in [&[][..], &["eval"]] {
        let (mut command, home) = (Command::new(BINARY), folder(&[]));
        command.args(arguments).env_clear().env("TERM", "dumb").env("HOME", home.path());
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.sees("> ").press("(a\n").sees("  ").press(CTRL_C).sees("> ");
        terminal.press(".5\n").sees("0.500");
    }
}

#[test]
fn with_no_file_find_takes_the_current_folder_and_other_filters_say_that_they_wait() {
    let folder = folder(&[("a.el", b"(x)")]);
    let start = |arguments: &str| {
        let mut command = Command::new(BINARY);
        command.args(arguments.split(' ')).env("NO_COLOR", "1").current_dir(&folder);
        Terminal(spawn_command(command, Some(60_000)).unwrap())
    };
    start("find x").sees("a.el:1:2:x");
    for arguments in ["print", "fmt", "replace a b", "check --fix"] {
        let mut terminal = start(arguments);
        terminal.sees("waiting for text on standard input").press("\"hi\"\r").press(CTRL_D);
        assert!(terminal.0.exp_eof().unwrap().contains("\"hi\""), "{arguments}");
    }
}

#[test]
fn whole_matches_stand_under_a_heading_for_each_file() {
    let files = folder(&[("a.scm", b"(a (f 1\n      2)\n   (f))"), ("b.scm", b"(f)")]);
    let mut command = Command::new(BINARY);
    command
        .args(["find", "(f ...)", "--whole", "--color", "never", "a.scm", "b.scm"])
        .current_dir(&files);
    let shown = spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap();
    let expected = "a.scm\n     1:    (f 1\n     2|       2)\n     3: (f)\n\nb.scm\n     1: (f)\n";
    assert_eq!(shown.replace("\r\n", "\n"), expected);
}
