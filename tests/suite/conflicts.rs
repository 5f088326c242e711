//! A merge conflict is one error, and no command changes a file that has one.

use ourscheme::{Dialect, ErrorKind, SyntaxTree};
use serde_json::Value;

use crate::support::{folder, read, run, run_in};

const CONFLICT: &str =
    "(define (f x)\n<<<<<<< HEAD\n  (g 1))\n=======\n  (g (2\n>>>>>>> topic\n  x)\n(ok)\n";

const DIALECTS: &str = "scheme guile racket common-lisp emacs-lisp clojure fennel tree-sitter wat \
    smt-lib dune kicad data";

/// The kind and the line of each error.
fn errors(arguments: &str, text: &str) -> Vec<(String, u64)> {
    let shown = run(&format!("check --message-format json {arguments}"), text).err;
    let all = shown.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    all.filter_map(|error| Some((error["kind"].as_str()?.into(), error["line"].as_u64()?)))
        .collect()
}

fn conflicts_at(lines: &[u64]) -> Vec<(String, u64)> {
    lines.iter().map(|&line| ("merge-conflict".into(), line)).collect()
}

#[test]
fn it_is_one_error_in_every_language_but_the_courses() {
    for dialect in DIALECTS.split_whitespace() {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = CONFLICT.replace('\n', line_end);
            assert_eq!(errors(&format!("-d {dialect}"), &text), conflicts_at(&[2]), "{dialect}");
        }
        assert_eq!(run(&format!("print --style compact -d {dialect}"), CONFLICT).out, "(ok)\n");
    }
    assert_eq!(errors("", CONFLICT), conflicts_at(&[2]));
    assert_eq!(errors("-d ourscheme", "(a\n<<<<<<< HEAD\n=======\n>>>>>>> b\n)"), []);
}

#[test]
fn each_conflict_is_reported_wherever_it_starts() {
    let sides = "<<<<<<< a\n(b)\n||||||| c\n(d)\n=======\n(e)\n>>>>>>> f\n";
    assert_eq!(errors("-d guile", &format!("\u{FEFF}{sides}{sides}")), conflicts_at(&[1, 8]));
    let long = "<<<<<<<<<< a\n(b)\n==========\n>>>>>>>>>> c\n";
    assert_eq!(errors("-d guile", long), conflicts_at(&[1]));
    let in_docstring = "(defun f ()\n  \"A\n<<<<<<< a\nb\"\n=======\nc\"\n>>>>>>> d\n  1)\n";
    assert_eq!(errors("-d emacs-lisp", in_docstring), conflicts_at(&[5]));
}

#[test]
fn what_only_looks_like_a_marker_is_none() {
    for text in [
        "(a \"\n<<<<<<< b\n=======\n>>>>>>> c\n\")",
        "#|\n<<<<<<< b\n|#\n;<<<<<<< b\n",
        "(<<<<<<< a\n =======\n========\n>>>>>>>b\n<= => <<<)",
    ] {
        for dialect in ["scheme", "guile", "racket"] {
            assert_eq!(errors(&format!("-d {dialect}"), text), [], "{text}");
        }
    }
}

#[test]
fn formatting_moves_no_word_to_where_it_would_be_a_marker() {
    for text in ["(a)\n <<<<<<< b\n", "aaaaaaaaaaaa =======\n", "(a\n ======= b)\n"] {
        for flags in ["", "--strict"] {
            let once = run(&format!("fmt -d guile --width 10 {flags}"), text).clean();
            assert_eq!(errors("-d guile", &once), [], "{once}");
        }
    }
}

#[test]
fn compact_prints_no_word_where_it_would_be_a_marker() {
    for dialect in ["scheme", "guile"] {
        let printed = run(&format!("print --style compact -d {dialect}"), "a =======").clean();
        assert_eq!(printed, "a\n =======\n");
    }
}

#[test]
fn no_command_changes_its_file() {
    let text = format!("(g   1)\n(h (i)\n{CONFLICT}");
    for name in ["a.scm", "a.el", "a.clj", "a.kicad_pcb"] {
        let folder = folder(&[(name, text.as_bytes())]);
        for command in ["fmt --write", "check --fix --unsafe-fixes", "replace --write g k"] {
            let ran = run_in(&folder, &format!("{command} {name}"));
            assert!(ran.status != 0 && ran.err.contains("merge conflict"), "{ran:?}");
            assert_eq!(read(&folder, name), text.as_bytes());
        }
    }
}

#[test]
fn the_lossless_tree_has_the_error_and_no_repair() {
    let tree = SyntaxTree::parse(CONFLICT, Dialect::Racket);
    let kinds: Vec<_> = tree.errors().iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::MergeConflict]);
    assert!(tree.root().has_error() && tree.repair().is_none());
}
