//! A text has one language, however it arrives, and none is changed on a guess.

use std::io::Write;

use crate::support::{Ran, command, finish, folder, read, run, run_in, utf16};

/// A text for each kind of telltale, with the language that its author would name.
const TEXTS: [(&str, &str); 27] = [
    ("clojure", "{:a 1, :b nil}\n"),
    ("clojure", "^{:watch true\n  :port 80}\n{:main a}\n"),
    ("clojure", "[1, 2, 3]\n"),
    ("clojure", "(defn f [c]\n  (= c \\)))\n"),
    ("clojure", "#!/usr/bin/env bb\n(println 1,2)\n"),
    ("clojure", "; (defun f)\n(ns a \"\n(defun g)\")\n"),
    ("racket", "#lang sicp\n(f {a})\n"),
    ("racket", ";; -*- lisp -*-\n#lang racket\n(f {a})\n"),
    ("racket", "(define h\n  #hash((a . 1)))\n"),
    ("guile", "(define (f x)\n  (let ([a #\\(]) a))\n"),
    ("guile", "#!/usr/bin/guile-3.0 -s\n!#\n(f t)\n"),
    ("guile", "(import (scheme base))\n(f \"a\nb\")\n"),
    ("emacs-lisp", ";;; -*- lexical-binding: t -*-\n(f ?))\n"),
    ("emacs-lisp", ";;; a.el --- An example\n(f ?))\n"),
    ("emacs-lisp", "(defun f ()\n  \"a\nb\"\n  (interactive)\n  ?))\n"),
    ("common-lisp", "(IN-PACKAGE :a)\n(f #+b c[)\n"),
    ("fennel", "(local {: a} (require :b))\n"),
    ("wat", "(; one\n   two ;)\n(module)\n"),
    ("wat", "(type (;0;) (func))\n"),
    ("racket", "(f (a . -> . b))\n"),
    ("guile", "(let ((x' 1)) (inc' x'))\n"),
    ("smt-lib", "(set-logic ALL)\n(assert (= s \"a\\\"))\n"),
    ("smt-lib", "(theory Ints\n :notes \"a\nb\"\n)\n"),
    ("kicad", "(footprint \"R\" (version 1) (a b;c))\n"),
    ("dune", "(rule\n (action\n  (echo \"\\| a\n        )))\n"),
    ("tree-sitter", "(call . (a) (b) @c)\n"),
    ("ourscheme", "12\n(f t #f 1.50 a[)\n"),
];

const COMMANDS: [&str; 7] = [
    "check",
    "print",
    "print --style compact",
    "print --style values",
    "fmt",
    "check --fix",
    "find _a --print _a",
];

#[test]
fn a_text_is_read_as_with_its_dialect_however_it_arrives() {
    for (dialect, text) in TEXTS {
        let saved = utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
        let folder = folder(&[("a.txt", text.as_bytes())]);
        for arguments in COMMANDS {
            let named = run(&format!("{arguments} --dialect {dialect}"), text).clean();
            assert_eq!(run(arguments, text).clean(), named, "{arguments}: {text}");
            if arguments.starts_with("print") {
                assert_eq!(run_in(&folder, &format!("{arguments} a.txt")).clean(), named);
                assert_eq!(run(arguments, &saved).clean(), named, "{arguments}: {text}");
            }
        }
    }
}

#[test]
fn a_broken_text_shows_its_language_and_is_told_so_once() {
    let ran = run("check --message-format short", "{:a [1 2}\n(b))\n");
    let lines: Vec<_> = ran.err.lines().collect();
    assert_eq!((ran.status, lines.len()), (1, 3), "{}", ran.err);
    assert_eq!(lines[0], "<stdin>:1:9: error: mismatched closing bracket `}`");
    for part in ["as clojure", "`{", "line 1", "--dialect"] {
        assert!(lines[2].contains(part), "{}", lines[2]);
    }
    for (arguments, text) in [("check", "(define a))"), ("check -d clojure", "{:a [1 2}")] {
        assert!(!run(arguments, text).err.contains("was read as"));
    }
}

#[test]
fn errors_from_before_the_choice_are_not_blamed_on_the_chosen_language() {
    let ran = run("check", "(f \"a\n b\")\n{:a 1}\n");
    assert!(ran.err.contains("read as ourscheme at first, and then as clojure"), "{}", ran.err);
}

#[test]
fn a_comment_after_a_bracket_is_no_sign_of_wat() {
    let text = "(; comment\n (a . b))\n";
    assert_eq!(run("fmt", text).clean(), run("fmt -d guile", text).clean());
}

#[test]
fn a_repair_that_could_harm_another_language_is_not_offered_to_programs() {
    let ran = run("check --fix --message-format json", "(insert ?))");
    assert!(ran.err.contains(r#""edits":[]"#) && !ran.err.contains("delete"), "{}", ran.err);
}

#[test]
fn a_scm_file_is_scheme_unless_its_text_says_otherwise() {
    let folder = folder(&[
        ("p.scm", b"(define (f t) (if t #f '()))"),
        ("e.scm", b"(define (f x)\n  (let ([a 1)\n    a))\n"),
        ("racket.scm", b"#lang sicp\n(f {a\nb})\n"),
        ("test.scm", b"1\n(list t #f)"),
    ]);
    let compact = |name| run_in(&folder, &format!("print --style compact {name}")).clean();
    assert_eq!(compact("p.scm"), "(define (f t) (if t #f '()))\n");
    assert_eq!(compact("test.scm"), "1\n(list #t nil)\n");
    assert_eq!(run_in(&folder, "fmt racket.scm").clean(), "#lang sicp\n(f {a\n    b})\n");
    let (named, found) = (run_in(&folder, "check ./e.scm"), run_in(&folder, "check ."));
    assert_eq!((named.status, named.err), (1, found.err));
}

#[test]
fn with_no_evidence_compact_keeps_every_spelling_and_pretty_is_the_courses() {
    let text = "(list t #f nil 1.50 +1 () 'a (b . (c)) \"\\q\")\n";
    assert_eq!(run("print --style compact", text).clean(), text);
    assert_eq!(run("print", "(t 1.5)").clean(), "( #t\n  1.500\n)\n");
    // These are not telltales in a string, a comment, a quoted list or the middle of a word.
    let text = "\"{:a #\\\\b}\" ; (defn\n'(defun t) a[1] a,b\n";
    assert_eq!(run("print", text).clean(), run("print -d ourscheme", text).clean());
}

#[test]
fn the_choice_stays_open_until_a_form_gives_evidence() {
    let text = format!("{}{{:a\n 1, :b nil}}\n(defun t)\n", "(t)\n".repeat(50_000));
    let expected = "[true]\n".repeat(50_000) + "{\"a\":1,\"b\":null}\n[\"defun\",\"t\"]\n";
    assert!(run("print --style values", &text).clean() == expected);
}

fn in_pieces(arguments: &str, text: &[u8], len: usize) -> Ran {
    let (reader, mut writer) = std::io::pipe().unwrap();
    let child = command(arguments).stdin(reader).spawn().unwrap();
    for piece in text.chunks(len) {
        writer.write_all(piece).unwrap();
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    drop(writer);
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

#[test]
fn the_answer_does_not_depend_on_how_the_bytes_arrive() {
    #[rustfmt::skip]
    const LINES: [&str; 14] = [
        "(t 1.50)", "(f 'a", "  b)", ")", "(a . b c", "\"s", "(defun f ()", "  (interactive)",
        "  #+a ?))", "{:a 1,", " :b [2)}", "#| a", "|# #\\(", "; -*- coding: big5 -*-",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut chosen = 0;
    for _ in 0..40 {
        let end = rng.choice(["\n", "\r\n"]).unwrap();
        let text: String = (0..6).map(|_| rng.choice(LINES).unwrap().to_owned() + end).collect();
        let arguments = rng.choice(["check", "print --style values", "tokens", "find _a"]).unwrap();
        let whole = run(arguments, &text);
        assert_eq!(in_pieces(arguments, text.as_bytes(), rng.usize(1..6)), whole, "{text}");
        chosen += usize::from(whole.err.contains("was read as"));
    }
    assert!(chosen >= 15, "{chosen}");
}

#[test]
fn a_stream_may_declare_its_encoding_and_have_a_name() {
    let text = b"#!/bin/sh\n; -*- coding: big5 -*-\n\"\xA5\x5C\"\n";
    assert_eq!(run("print --style values --stdin-name a.el", text).clean(), "\"功\"\n");
    assert_eq!(run("tokens --stdin-name a.el", "?)").clean(), "1:1\tCHARACTER\t?)\n");
    for arguments in ["check", "print", "equation", "run"] {
        let ran = run(&format!("{arguments} --stdin-name mine --message-format short"), ")");
        assert!(ran.err.starts_with("mine:1:1: "), "{arguments}: {}", ran.err);
    }
}

#[test]
fn a_text_that_is_sound_in_a_language_that_it_may_be_in_is_not_repaired() {
    // The second starts as the grader's inputs do, and the third has a bracket too many in both.
    for text in ["(f ?))\n", "10\n(display #\\))\n", "(f ?)))\n"] {
        let folder = folder(&[("script", text.as_bytes())]);
        let ran = run_in(&folder, "check --fix --unsafe-fixes script");
        assert!(ran.status == 1 && ran.err.contains("name its language with --dialect"), "{ran:?}");
        assert!(ran.err.ends_with("0 files changed, of 1\n"), "{ran:?}");
        assert_eq!(read(&folder, "script"), text.as_bytes());
    }
    assert_eq!(run("check --fix -d guile", "(f ?))\n").out, "(f ?)\n");
    assert_eq!(run("check --fix", "(define (f x)\n  (g ?)))\n").out, "(define (f x)\n  (g ?))\n");
}

#[test]
fn a_change_that_would_mean_something_else_asks_for_the_dialect() {
    // To Emacs, these hold two characters and a symbol, and a character and a string.
    let changes: [(&[&str], &str); 2] = [
        (&["fmt"], "(f ?\" a\"\nb  \n  \"c ?\")\n"),
        (&["replace", "x", "y"], "(f ?\" \" x \" ?\")\n"),
    ];
    for (arguments, text) in changes {
        let ran = finish(command("").args(arguments), text);
        assert_eq!((ran.status, ran.out.as_str()), (2, text));
        assert!(ran.err.contains("emacs-lisp") && ran.err.contains("--dialect"), "{}", ran.err);
        assert_ne!(finish(command("-d guile").args(arguments), text).clean(), text);
    }
    // Emacs has other tokens here too, but the change leaves them alone.
    assert_eq!(run("fmt", "(f ? x\ny)").clean(), "(f ? x\n   y)\n");
    assert_eq!(run("replace y z", "(f ? x y)").clean(), "(f ? x z)");
}

#[test]
fn a_pattern_is_read_in_the_language_that_the_text_shows() {
    let find = |text| finish(command("find").args(["{:a _x}", "--print", "_x"]), text);
    assert_eq!(find("(f)\n(g {:a 1})\n").clean(), "1\n");
    let ran = find("(f)\n");
    assert!(ran.status == 2 && ran.err.contains("<pattern>"), "{ran:?}");
}

#[test]
fn letter_case_is_not_ignored_on_a_guess() {
    let text = "(defun area (n N)\n  (* n N))\n";
    let ran = run("replace n k", text);
    assert!(ran.status == 2 && ran.out == text && ran.err.contains("--dialect"), "{ran:?}");
    assert_eq!(run("replace area size", text).clean(), text.replace("area", "size"));
    assert_eq!(run("replace n k -d el", text).clean(), "(defun area (k N)\n  (* k N))\n");
}

#[test]
fn an_autoload_cookie_shows_emacs_lisp() {
    let text = "(defvar n)\n;;;###autoload\n(defun f (n N) n)\n";
    assert_eq!(run("replace n k", text).clean(), "(defvar k)\n;;;###autoload\n(defun f (k N) k)\n");
}

#[test]
fn piped_scheme_keeps_false_on_its_way_to_json() {
    let values = |text: &str| run("print --style values", text).clean();
    assert_eq!(
        values("((debug . #f) (tags . ()))"),
        run("print --style values -d guile", "((debug . #f) (tags . ()))").clean()
    );
    assert_eq!(values(&run("print --from json", "[true,false]").clean()), "[true,false]\n");
    assert_eq!(values("1\n(#f t)"), "1\n[[],true]\n");
}
