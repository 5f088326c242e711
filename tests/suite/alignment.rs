//! After `replace`, lines stand under what they stood under before.

use crate::support::{command, finish};

fn replaced(dialect: &str, pattern: &str, template: &str, text: &str) -> String {
    finish(command("").args(["replace", pattern, template, "--dialect", dialect]), text).clean()
}

/// Each `foo` becomes `longer`, and then `foo` again.
#[test]
fn lines_follow_what_a_rename_moves() {
    for (dialect, short, long) in [
        ("guile", "(foo 1\n     2)", "(longer 1\n        2)"),
        ("guile", "(foo\n 1\n 2)", "(longer\n 1\n 2)"),
        ("guile", "(foo (a)\n  body)", "(longer (a)\n  body)"),
        (
            "guile",
            "(foo (let ()\n       ;; a\n       b))",
            "(longer (let ()\n          ;; a\n          b))",
        ),
        ("guile", "(foo (lambda ()\n  hangs))", "(longer (lambda ()\n  hangs))"),
        ("guile", "(foo 1\n;;; Heading\n     2)", "(longer 1\n;;; Heading\n        2)"),
        ("guile", "(foo \"a\n b\" (c\n     d))", "(longer \"a\n b\" (c\n     d))"),
        ("guile", "(foo) ; a\n      ; b\n(c)", "(longer) ; a\n         ; b\n(c)"),
        ("guile", "(foo #(1\r\n       2))", "(longer #(1\r\n          2))"),
        ("guile", "(a foo (b\n\tc))", "(a longer (b\n\t   c))"),
        ("common-lisp", "(foo x :a 1\n       :b 2)", "(longer x :a 1\n          :b 2)"),
        ("common-lisp", "(foo a\n     #+b\n     c)", "(longer a\n        #+b\n        c)"),
        ("clojure", "(foo :a\n     :b\n       1)", "(longer :a\n        :b\n          1)"),
        ("clojure", "[foo 1\n b (c\n    d)]", "[longer 1\n b (c\n    d)]"),
        ("kicad", "(foo ab (c\n\t(d)\n))", "(longer ab (c\n\t(d)\n))"),
        ("dune", "(foo a\n     b)", "(longer a\n        b)"),
    ] {
        assert_eq!(replaced(dialect, "foo", "longer", short), long);
        assert_eq!(replaced(dialect, "longer", "foo", long), short);
    }
}

#[test]
fn lines_follow_items_that_a_template_moves() {
    for (pattern, template, text, expected) in [
        ("(f ...)", "(fun 0 ...)", "(f 1\n   2)", "(fun 0 1\n     2)"),
        ("(f old _x)", "(fun new _x)", "(f old\n   2)", "(fun new\n     2)"),
        ("(f _a _b _c)", "(f _b _a _c)", "(f 1 22\n   3)", "(f 22 1\n   3)"),
        (
            "(if _c _a _b)",
            "(if _c _b _a)",
            "(if c\n    a\n  ; b\n  b)",
            "(if c\n    ; b\n    b\n  a)",
        ),
        ("f", "fun", "(f 1\n   #|\n   |#\n   2)", "(fun 1\n   #|\n   |#\n     2)"),
        ("(log)", "", "(f (log) (g 1\n            2))", "(f (g 1\n      2))"),
        ("(do _x...)", "_x...", "(f\n (do\n   a\n   b))", "(f\n a\n b)"),
        ("(def _x...)", "(do (defn _x...))", "(def f []\n  1)", "(do (defn f []\n      1))"),
    ] {
        assert_eq!(replaced("guile", pattern, template, text), expected);
    }
}

#[test]
fn a_template_of_several_lines_is_indented_as_it_is_written() {
    const IF: [&str; 2] = ["(when _c _body...)", "(if _c\n    (begin\n      _body...))"];
    for ([pattern, template], text, expected) in [
        (IF, "(when c\n  a\n  b)", "(if c\n    (begin\n      a\n      b))"),
        (IF, " (when c\n        a\n        b)", " (if c\n     (begin\n       a\n       b))"),
        (IF, "(when c a\n  (b\n   1))", "(if c\n    (begin\n      a\n      (b\n       1)))"),
        (["(f _x...)", "(g\n  _x...)"], "(f a\n      b\n      c)", "(g\n  a\n  b\n  c)"),
        (["(f _x...)", "(g\n  _x...)"], "(f\n      ; a\n      b\n      c)", "(g\n  ; a\n  b\n  c)"),
        (["(f _x)", "(g _x (h 1\n         2))"], "(f long)", "(g long (h 1\n           2))"),
    ] {
        assert_eq!(replaced("guile", pattern, template, text), expected);
    }
}
