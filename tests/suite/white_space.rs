//! White space that has meaning to a language's own reader, and tokens that it alone has.

use ourscheme::{Dialect, ErrorKind, FormatOptions, Options, Reader};
use serde_json::{Value, json};

use crate::support::run;

fn format(text: &str, dialect: Dialect, width: usize) -> String {
    ourscheme::format(text, &FormatOptions::new(dialect).width(width)).unwrap()
}

fn compact(text: &str, dialect: Dialect) -> Vec<String> {
    let reader = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    reader.map(|tree| tree.unwrap().to_string()).collect()
}

#[test]
fn these_lines_are_never_broken() {
    for (dialect, text) in [
        (Dialect::Kicad, "# (rule \"off\" (constraint clearance))\n"),
        (
            Dialect::Racket,
            "#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a) (b #t))\n",
        ),
        (Dialect::Racket, "#lang s-exp racket/base\n"),
        (Dialect::EmacsLisp, "(require 'a) (require 'b) ; -*- lexical-binding: t -*-\n"),
        (Dialect::Guile, "aaaaaaaa\\ bbbbbbbb\n"),
        (Dialect::Guile, "aaaaaaaa|b c|dddddddd\n"),
        (Dialect::Guile, "(aaaaaaaa|b (c) \n  e|dddddddd)\n"),
        (Dialect::CommonLisp, "; one\r (two three four five)\n"),
        (Dialect::EmacsLisp, "; one\r (two three four five\n"),
        (Dialect::Racket, "; one\r (two three four five\n"),
    ] {
        assert_eq!(format(text, dialect, 10), text);
    }
}

#[test]
fn tokens_that_touch_stay_together() {
    let text = "#!curly-infix\n(display {aaaaaaaa + f(1)(2)})\n";
    assert!(format(text, Dialect::Guile, 12).contains("f(1)(2)}"));
    assert_eq!(compact(text, Dialect::Guile)[1], "(display {aaaaaaaa + f(1)(2)})");
    assert_eq!(format("((aaaa)(bbbb))", Dialect::Guile, 8), "((aaaa)\n (bbbb))\n");
    assert_eq!(compact("(a(b)c)", Dialect::Guile), ["(a (b) c)"]);
}

#[test]
fn only_the_white_space_of_ascii_is_deleted() {
    for dialect in crate::invariants::DIALECTS {
        for odd in ['\u{3000}', '\u{A0}', '\x0B'] {
            let formatted = format(&format!("{odd}(a{odd} \n{odd}b)\n{odd}\n"), dialect, 80);
            assert_eq!(formatted.matches(odd).count(), 4, "{dialect:?}: {formatted:?}");
        }
    }
}

#[test]
fn a_wide_space_is_a_letter_where_the_language_says_so() {
    let text = "(a\u{3000}b c\u{A0}d)";
    assert_eq!(compact(text, Dialect::Guile), [text]);
    assert_eq!(compact(text, Dialect::CommonLisp), [text]);
    assert_eq!(compact(text, Dialect::EmacsLisp), ["(a\u{3000}b c d)"]);
    assert_eq!(compact(text, Dialect::Racket), ["(a b c d)"]);
}

#[test]
fn a_lone_cr_ends_a_comment_only_in_a_file_whose_lines_end_so() {
    assert_eq!(compact("(a ; b\r c\n d)\n", Dialect::CommonLisp), ["(a d)"]);
    assert_eq!(compact("(a ; b\r c\r d)\r", Dialect::CommonLisp), ["(a c d)"]);
}

#[test]
fn kicad_has_its_own_words_and_comments() {
    let text = "(a (ref aaaaaaaaaaaa #PWR01))";
    assert_eq!(compact(&format(text, Dialect::Kicad, 20), Dialect::Kicad), [text]);
    assert_eq!(compact("# (\n(a #b;c\n\t# )\n)", Dialect::Kicad), ["(a #b;c)"]);
    assert_eq!(
        run("print --style arrays --dialect kicad", r#"(m (t 0.25" (at 0 1)) (t 0.5" ;))"#).clean(),
        "[\"m\",[\"t\",\"0.25\\\"\",[\"at\",0,1]],[\"t\",\"0.5\\\"\",\";\"]]\n"
    );
}

#[test]
fn dune_joins_only_adjacent_lines_of_a_block_string() {
    let arrays = |text: &str| run("print --style arrays --dialect dune", text).clean();
    let (apart, adjacent) =
        ("(echo \"\\| one\n\n\"\\| two\n)", "(echo\n\"\\| one\\t\n\"\\> two\\t\n)");
    assert_eq!(arrays(apart), "[\"echo\",\"one\\n\",\"two\\n\"]\n");
    assert_eq!(compact(apart, Dialect::Dune), [apart]);
    assert_eq!(arrays(adjacent), "[\"echo\",\"one\\t\\ntwo\\\\t\\n\"]\n");
    assert_eq!(format(adjacent, Dialect::Dune, 80), "(echo\n \"\\| one\\t\n \"\\> two\\t\n)\n");
    assert_eq!(compact("(a #| b |# c)", Dialect::Dune), ["(a #| b |# c)"]);
    assert_eq!(compact("(a #;b\nc)", Dialect::Dune), ["(a # c)"]);
}

#[test]
fn compact_keeps_the_lines_that_racket_needs() {
    assert_eq!(
        compact("#lang s-exp racket/base\n1", Dialect::Racket),
        ["#lang s-exp racket/base", "1"]
    );
    let text = "(f #<<E\r\na\r\nE\r\n)";
    assert_eq!(compact(text, Dialect::Racket), [text]);
    let chain = Options::new().dialect(Dialect::Racket).parse("#lang errortrace at-exp racket");
    assert_eq!(chain.unwrap_err().kind(), ErrorKind::ForeignReader);
}

#[test]
fn what_the_language_reads_is_no_error() {
    for (dialect, text, expected) in [
        (Dialect::EmacsLisp, "(mapcar (##+ % 1) x)", "(mapcar (## + % 1) x)"),
        (Dialect::EmacsLisp, "(a (. r) b)", "(a (. r) b)"),
        (Dialect::Guile, "(a (. r) b)", "(a (. r) b)"),
        (
            Dialect::CommonLisp,
            "(#+nope #0r0 #+nil 1/0 #-a (#*12))",
            "(#+nope #0r0 #+nil 1/0 #-a (#*12))",
        ),
        (Dialect::Racket, r"(#\x41 #\space1 #\u41g #\101)", r"(#\x 41 #\space 1 #\u41 g #\101)"),
    ] {
        assert_eq!(compact(text, dialect), [expected]);
    }
    let unguarded = Options::new().dialect(Dialect::CommonLisp).parse("(1/0)");
    assert_eq!(unguarded.unwrap_err().kind(), ErrorKind::InvalidNumber);
}

#[test]
fn json_gives_no_wrong_value() {
    let value = |dialect: &str, text: &str| {
        let printed = run(&format!("print --style json --dialect {dialect}"), text).clean();
        serde_json::from_str::<Value>(printed.lines().next().unwrap()).unwrap()["value"].take()
    };
    assert_eq!([value("common-lisp", "é"), value("common-lisp", "É")], [json!(null), json!("É")]);
    assert_eq!(value("racket", r"#\x41"), "x");
    assert_eq!(value("guile", r#""\U0000410a""#), "A0a");
}

#[test]
fn a_line_end_that_ends_a_keyword_stays_as_one_that_ends_a_symbol_does() {
    for text in ["(#:a\\\nb)\n", "(#!a\\\nb)\n", "(#:a|\nb|c)\n"] {
        assert_eq!(run("print --style compact --dialect guile", text).clean(), text);
    }
}
