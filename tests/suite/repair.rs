//! `check --fix`.

use serde_json::{Value, json};

use crate::support::{folder, read, run, run_in};

/// `«` marks what must be inserted, and `»` what must be deleted: each the one character after it.
#[track_caller]
fn mends(dialect: &str, marked: &str) {
    let without = |dropped: char, kept: char| {
        let mut parts = marked.split(dropped);
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |text, part| text + &part[1..]).replace(kept, "")
    };
    let ran = run(&format!("check --fix --dialect {dialect}"), without('«', '»'));
    assert_eq!((ran.status, ran.out), (0, without('»', '«')), "{}", ran.err);
}

#[test]
fn brackets_go_where_the_indentation_says() {
    mends("guile", "(define (f x)\n  (g (h x)«)«)\n(define (b) 2)\n(define (c) 3«)");
    mends("guile", "(let ((a 1)«) ; one\r\n  (f a\r\n     2)»)\r\n  (g a«))\r\n");
    mends("ourscheme", "(define (f x)»)\n  (g x)»)\n  (h x))\n");
    mends("racket", "(cond [(a) 1»)«]\n      [else 2])");
    mends("racket", "(let ([a 1«])\n  a)");
    mends("wat", "(module\n  (func\n    (nop)\n  «)\n  (func)\n)\n");
    mends("common-lisp", "(progn\n(defun a ()\n  (b)»)\n  (c))\n(defun d ()\n  e)\n)\n");
    mends("emacs-lisp", "(defun a ()\n  (message \"Done.«\")\n  (b \"c\"))\n");
}

#[test]
fn a_column_is_as_wide_as_it_looks() {
    mends("guile", "(abcdefgh (a 1«)\n          (b 2))");
    mends("guile", "(功能功能 (a 1«)\n          (b 2))");
}

#[test]
fn a_sound_form_stays_however_it_is_indented() {
    mends("guile", "(a (b\n c))\n(d\n  (e«))\n(define (f)\n  (g)\n(define (h)\n  i))\n");
    let clean = "(define (a)\n  (b\n(define (c)\n  d)))\n";
    assert_eq!(run("check --fix", clean).clean(), clean);
}

#[test]
fn in_doubt_nothing_changes() {
    for (text, reason) in [
        ("(define (f x)\n(let ((y 1))\n(g (h x)\ny\n(k y)))\n", "no indentation"),
        ("(define (f x)) (+ x 1))\n", "more than one repair"),
        ("(f \"~a x)\n", "where the string should end"),
        ("(a\n  (b)\n(c #<d>)\n", "is not syntax"),
    ] {
        let ran = run("check --fix", text);
        assert_eq!((ran.status, &*ran.out), (1, text));
        assert!(ran.err.contains(reason), "{}", ran.err);
    }
}

#[test]
fn each_broken_form_has_its_own_error() {
    let text = "(define (a)\n  (p 1\n(ok)\n(define (b)\n  (q 2\n(define (c)\n  (r 3";
    for dialect in ["guile", "ourscheme"] {
        let ran = run(&format!("check --message-format json --dialect {dialect}"), text);
        let errors = ran.err.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let found: Vec<_> = errors.map(|error| json!([error["line"], error["edits"]])).collect();
        let at = |line| json!([line, [{"line": line, "column": 7, "insert": "))"}]]);
        assert_eq!(found, [2, 5, 7].map(at));
    }
    assert_eq!(run("print --style compact --dialect guile", text).out, "(ok)\n");
}

#[test]
fn a_person_sees_a_swap() {
    let shown = run("check --dialect racket", "(cond [(a) 1)\n      [else 2])").err;
    assert!(shown.contains("help: this `)` should probably be `]`"), "{shown}");
}

#[test]
fn many_slips_are_all_mended() {
    for (broken, whole) in
        [("(define (a)\n  (p 1\n", "(define (a)\n  (p 1))\n"), ("(a b)) ", "(a b) ")]
    {
        assert!(run("check --fix", broken.repeat(20_000)).out == whole.repeat(20_000));
    }
}

#[test]
fn files_are_rewritten_or_shown_as_a_patch() {
    let folder =
        folder(&[("a.scm", b"(a\n  (b)\n"), ("c.el", b" (c)"), ("d.sls", b"d: (\n  - e\n")]);
    let ran = run_in(&folder, "check --fix --diff a.scm");
    assert_eq!(
        (ran.status, &*ran.out),
        (1, "--- a.scm\n+++ a.scm\n@@ -1,2 +1,2 @@\n (a\n-  (b)\n+  (b))\n")
    );
    let ran = run_in(&folder, "check --fix .");
    assert!(ran.status == 0 && ran.err.starts_with("./a.scm:2:6: inserted `)`\n"), "{ran:?}");
    let texts = ["a.scm", "c.el", "d.sls"].map(|name| read(&folder, name));
    assert_eq!(texts, [&b"(a\n  (b))\n"[..], b" (c)", b"d: (\n  - e\n"]);
}

#[test]
fn a_broken_form_that_turns_out_to_be_inside_a_symbol_is_not_reported() {
    let text = format!("{}\n]|\n[\n(\n|", "(a)".repeat(200));
    let ran = run("check --dialect scheme --recovery form --message-format short", text);
    assert_eq!((ran.status, ran.err.lines().count()), (1, 1), "{}", ran.err);
}
