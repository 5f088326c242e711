//! `fmt --strict`.

use std::fs;

use crate::support::{folder, run, run_in};

fn strictly(dialect: &str, text: &str) -> String {
    let arguments = format!("fmt --strict --dialect {dialect}");
    let once = run(&arguments, text).clean();
    assert_eq!(run(&arguments, &once).clean(), once);
    once
}

#[test]
fn gaps_are_tidied() {
    for (dialect, text, expected) in [
        ("guile", "( inc   x )", "(inc x)"),
        ("guile", "(define (f x)\n  (g x\n  )\n) ; end", "(define (f x)\n  (g x)) ; end"),
        ("guile", "(\n  a\tb\r\n)", "(a b)"),
        ("guile", "(f(g)x\"s\"'a(h))(i)", "(f (g) x \"s\" 'a (h)) (i)"),
        ("guile", "(a)\n\n\n\n\n(b\n\n\n\n c)", "(a)\n\n\n(b\n\n\n c)"),
        ("guile", "(foo   a\n       b)", "(foo a\n     b)"),
        ("guile", "(define (f  x)\n  (display  x))", "(define (f x)\n  (display x))"),
        ("guile", "(f  a )   ; x\n(g a b c) ; y", "(f a)     ; x\n(g a b c) ; y"),
        ("clojure", "(def v [\n  1\n  (f\n   2)\n])", "(def v [1\n        (f\n         2)])"),
        ("clojure", "{ :a  1,:b [ 2 ] }", "{:a 1, :b [2]}"),
        ("common-lisp", "(f #+sbcl(g) a'b )", "(f #+sbcl (g) a 'b)"),
        ("smt-lib", "(assert(= a  b)\n)", "(assert (= a b))"),
    ] {
        assert_eq!(strictly(dialect, text).trim_end(), expected);
    }
}

#[test]
fn what_is_not_safe_to_tidy_stays() {
    for (dialect, text) in [
        ("guile", "( ; why\n a ; how\n )\n"),
        ("guile", "(a)    ; far\n"),
        ("guile", "(#\\a#t '(a) #(b) ,@c)\n"),
        ("guile", "#!curly-infix\n{f(1) + 2}\n"),
        ("guile", "(|a  ( b )|)\n"),
        ("guile", "; fmt: off\n( a  b )\n\n\n\n; fmt: on\n"),
        ("guile", "(a\n )\n; coding: latin-1\n"),
        ("racket", "(f #<<E\nx\nE\n   )\n"),
        ("common-lisp", "(p::(a) #p\"b\")\n"),
        ("emacs-lisp", "(##car %)\n"),
        ("emacs-lisp", "(rx (? \"a\"))\n"),
        ("tree-sitter", "((a)* @b)\n"),
        ("kicad", "(footprint \"R\"\n\t(version 20240108)\n)\n"),
    ] {
        assert_eq!(strictly(dialect, text), text);
    }
}

#[test]
fn a_table_keeps_its_columns() {
    for text in [
        "(let [a   1\n      bcd 2]\n  a)\n",
        "(let [a   (f\n           1)\n\n      ;; Why.\n      bcd 2]\n  a)\n",
        "(def a   1)\n(def bcd 2)\n",
        "[(f   hunk)\n (g)\n (f region)]\n",
        "[[1   2  30]\n [1 200 400]]\n",
    ] {
        assert_eq!(strictly("clojure", text), text);
    }
    let misindented = "(let [a   1\nbcd 2]\n(inc   a))\n";
    assert_eq!(strictly("clojure", misindented), "(let [a   1\n      bcd 2]\n  (inc a))\n");
    // No cut of a long text may hide a row's neighbour.
    let tables = "(def a   1)\n(def bcd 2)\n\n".repeat(10_000) + "(a)\n";
    assert!(strictly("clojure", &tables) == tables);
}

#[test]
fn only_the_lines_that_are_asked_for_are_tidied() {
    let ran = run("fmt --strict --lines 2:4", "( a )\n( b\n)\n( c  d )\n( e  f\n)\n");
    assert_eq!(ran.clean(), "( a )\n(b)\n(c d)\n( e  f\n)\n");
}

#[test]
fn the_settings_may_ask_for_it() {
    let files = folder(&[(".ourscheme.toml", b"strict = true"), ("a.scm", b"( a )\n")]);
    assert_eq!(run_in(&files, "fmt a.scm").clean(), "(a)\n");
    fs::write(files.path().join(".ourscheme.toml"), "strict = 1").unwrap();
    assert!(run_in(&files, "fmt a.scm").err.contains("line 1: `strict` is true or false"));
}

#[test]
fn a_head_that_is_pulled_up_teaches_no_step() {
    assert_eq!(strictly("data", "(a\n  b)\n(\n  c)\n"), "(a\n b)\n(c)\n");
}

#[test]
fn dropping_blank_lines_keeps_the_end_of_a_comment() {
    assert_eq!(strictly("racket", ";\r\r\r\r\na\n"), ";\r\r\r\na\n");
}
