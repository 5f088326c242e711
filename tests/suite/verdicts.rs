//! What `check` says of a form whose brackets match, and of one file under any of its names.

use crate::support::{folder, run, run_in};

#[test]
fn what_a_languages_reader_refuses_is_an_error() {
    for (dialect, text, error) in [
        ("clojure", "[1 08]", "1:4: error: `08` is not a number"),
        ("clojure", "a:", "1:1: error: `a:` has a colon"),
        ("clojure", "(f {:a})", "1:4: error: `{` starts a map with a key that has no value"),
        ("clojure", "{:a 1 :a 2}", "1:7: error: `:a` is a key twice"),
        ("clojure", "#(f #(g %))", "1:5: error: `#` starts a short function"),
        ("clojure", "{[0] :a [0] :b}", "1:9: error: `[0]` is a key twice"),
        ("clojure", "^long 1", "1:7: error: `1` cannot carry metadata"),
        ("clojure", "#:a [1]", "1:5: error: `[` does not start a map"),
        ("clojure", "\"\\18\"", "1:2: error: invalid escape"),
        ("fennel", "{:a 1 :b}", "1:1: error: `{` starts a map with a key that has no value"),
        ("emacs-lisp", "\"\\u12\"", "1:2: error: invalid escape"),
        ("racket", "\"\\400\"", "1:2: error: invalid escape"),
        ("wat", "\"\\u{D800}\"", "1:2: error: invalid escape"),
        ("common-lisp", "(a:b:c)", "1:2: error: `a:b:c` has a colon too many"),
        ("common-lisp", "`(a ,(b ,c))", "1:9: error: `,` is not inside a backquote"),
        ("common-lisp", "(#1#)", "1:2: error: `#1#` names no label"),
        ("racket", "#hash(a)", "1:7: error: `a` does not start a pair"),
        ("racket", "#rx\"\\d\"", "1:5: error: invalid escape"),
        ("wat", "(export\"x\")", "1:8: error: `\"x\"` needs white space"),
    ] {
        let flags = format!("--dialect {dialect} --message-format short");
        let ran = run(&format!("print --style compact {flags}"), format!("{text}\n(next)"));
        assert_eq!((ran.status, &*ran.out), (1, "(next)\n"), "{text}");
        assert!(ran.err.starts_with(&format!("<stdin>:{error}")), "{}", ran.err);
    }
}

#[test]
fn compact_keeps_what_the_reader_sees() {
    for (dialect, text, compact) in [
        ("clojure", "[1#{2}]", "[1 #{2}]"),
        ("clojure", "{#?@(:clj [:a 1])}", "{#?@(:clj [:a 1])}"),
        ("clojure", "{a\u{FEFF}b c}", "{a\u{FEFF}b c}"),
        ("clojure", ":http://a.b/c", ":http://a.b/c"),
        ("common-lisp", "(#\\^A b)", "(#\\^A b)"),
        ("tree-sitter", "(expression/\"()\")", "(expression/\"()\")"),
        ("tree-sitter", "(a \"b\\\nc\")", "(a \"b\\\nc\")"),
    ] {
        let ran = run(&format!("print --style compact --dialect {dialect}"), text);
        assert_eq!(ran.clean(), format!("{compact}\n"));
    }
    assert!(run("print --style json --dialect clojure", ".5").clean().contains("\"symbol\""));
}

#[test]
fn a_named_file_that_is_not_ours_can_be_skipped() {
    let folder = folder(&[
        ("doc.rkt", b"#lang scribble/manual\n@title{A}\n"),
        ("dune", b"(* -*- tuareg -*- *)\nlet () = ()\n"),
        ("a.janet", b"# a (comment\n(print 1)\n"),
    ]);
    for command in ["check", "fmt --check", "fmt --write"] {
        let ran = run_in(&folder, &format!("{command} --skip-foreign doc.rkt dune"));
        assert_eq!((ran.status, ran.err.matches("note: skipped").count()), (0, 2), "{}", ran.err);
    }
    assert!(run_in(&folder, "check a.janet").err.contains("it is Janet, which we do not read"));
}

#[test]
fn a_bad_line_of_editorconfig_costs_only_itself() {
    let settings = b"# caf\xE9\n[*]\ncharset =\nnonsense\nindent_size = tab\ntab_width = 4\n";
    let folder = folder(&[(".editorconfig", settings), ("a.wat", b"(module\n(func))\n")]);
    let ran = run_in(&folder, "fmt a.wat a.wat");
    assert_eq!(ran.out, "(module\n    (func))\n".repeat(2));
    assert_eq!(ran.err.matches(".editorconfig:4: a setting is ignored").count(), 1, "{}", ran.err);
}

#[test]
fn emacs_variables_count_as_they_do_in_emacs() {
    let call = b"(frob a\nb)\n";
    let folder = folder(&[
        (".dir-locals.el", b"((nil (eval put 'frob 'scheme-indent-function 1) (tab-width . 4)))"),
        (".dir-locals-2.el", b"((nil (subdirs . nil) (indent-tabs-mode . t)))"),
        ("a.scm", call),
        ("a.el", call),
        ("own.el", b";; -*- indent-tabs-mode: nil -*-\n(frob a\nb)\n"),
        ("inner/a.el", call),
    ]);
    let last_line =
        |name| run_in(&folder, &format!("fmt {name}")).clean().lines().last().unwrap().to_owned();
    assert_eq!(
        ["a.scm", "a.el", "own.el", "inner/a.el"].map(last_line),
        ["  b)", "\t  b)", "      b)", "      b)"]
    );
}

#[test]
fn every_stray_bracket_is_told_that_no_list_is_open() {
    let ran = run("check -d guile", ")\n)\n");
    assert_eq!(ran.err.matches("no list is open here").count(), 2, "{}", ran.err);
}
