//! The dialects that keep their spelling. What is right comes from each language's own reader.

use ourscheme::{Dialect, ErrorKind, Kind, Options, Reader};
use serde_json::{Value, json};

use crate::support::{command, finish, folder, run};

/// Each line is one expression, already in the compact style.
pub const SAMPLES: [(Dialect, &str); 9] = [
    (
        Dialect::Guile,
        r##"(#'x #`(a #,b #,@c) #:key #!r6rs #!eof #vu8(1 #xFF) #0=(a . #0#) #~(#$x #$@y #+z))
(#{a ) b}# #%car #3%cdr ##core#inline [a . (b)] a'b |a ) b| a\x3b;b #2f64((1) (2)) #*101 #nil)
(#\( #\x41 #\NUL #\λ "\x41; \u03bb" #e1.50 #X0F +inf.0 1/0 '() , @x #T)"##,
    ),
    (
        Dialect::Racket,
        r##"#lang racket/base
{a [b] #rx"\\d" #px#"\\(" #"by\0" #hash((a . 1)) #hasheq[] #s(p 1) #&x #3(0) (a . < . b c)}
(|a ; b|c a\ b #\) #\u3bb #:k #%app #'[x] "\e\101")"##,
    ),
    (
        Dialect::CommonLisp,
        r##"("\(" #\Space #\) #'f #.x #+sbcl a #-(or a b) (c) #p"a")
(pkg::|a ) b| a\ b a[ b{ #:g #1=(#1#))
(a . #+x b #-x c)
(#2A((1) (2)) #c(1 2) #*10 #36rZ 1. `(,.a) #+ccl (#/foo ...) #_bar #8@(1) a#b)"##,
    ),
    (
        Dialect::EmacsLisp,
        r##"(?) ?\( ?\C-a ?\M-\^? ?; ?" ?\N{SPACE} ?\s #'f [a b] [])
(#s(r 1) "\\(" \( a? #("a" 0 1 nil) #x1F)
(#&3"\a" #[1 2] #1=(a . #1#) ## #:a 1.0e+INF |)"##,
    ),
    (
        Dialect::Wat,
        r#"(module (@custom "a" "\00\u{1F600}") (func $x' (i32.const 0x1_F)))
((offset=4 $"a b" . nan:0x1))"#,
    ),
    (Dialect::SmtLib, r#"(assert (! (= "a""b" "\" |a ) \| #x0f #b01 1.50 (_ bv1 8)) :named a.b))"#),
    (Dialect::Data, r#"(lang dune 3.10 007 5E310642 %{deps} . it's a#b #f t nil () '[ "a\q" -0)"#),
    (
        Dialect::Clojure,
        r##"(^:a ^{:b 1} c #{1 \( \newline} #(f % %&) #"\d\"" @a #'b)
(`(~c ~@d) a' a# ##Inf 1/2 1N [] {})
(#?(:clj 1) #?@(:cljs [2]) #inst "2020" #:a{:b ::c} #js{} . "\u03bb")"##,
    ),
    (Dialect::TreeSitter, r#"(call . (_) * @a name: ["b" (c)] !d (#eq? @a "\("))"#),
];

fn read(text: &str, dialect: Dialect) -> Vec<String> {
    let reader = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    reader
        .map(|read| {
            read.map_or_else(|error| format!("{:?}", error.kind()), |tree| tree.to_string())
        })
        .collect()
}

#[test]
fn every_spelling_is_kept() {
    for (dialect, text) in SAMPLES {
        assert_eq!(read(text, dialect).join("\n"), text);
    }
}

#[test]
fn only_comments_and_white_space_change() {
    for (dialect, text, compact) in [
        (
            Dialect::Guile,
            "#!/bin/sh\nexec guile \"\n!#\n( a #;(b) #| #| |# |#\n\"c\r\n\" )",
            "(a \"c\r\n\")",
        ),
        (Dialect::Guile, "#!/usr/bin/env scheme-script\n(a #! ) !# ( ))", "(a ())"),
        (Dialect::Racket, "(f #<<END\n) \" END\nEND\n  1)", "(f #<<END\n) \" END\nEND\n1)"),
        (Dialect::Clojure, "{:a 1,:b #_#_c d 2,}", "{:a 1 :b 2}"),
        (Dialect::Wat, "(a (; ) (; nested ;) ;) b ;; )\n)", "(a b)"),
        (Dialect::SmtLib, "( |two\nlines| ; )\n)", "(|two\nlines|)"),
        (Dialect::Data, "(echo\n \"\\| a \" )\n \"\\| b\n )", "(echo \"\\| a \" )\n\"\\| b\n)"),
    ] {
        assert_eq!(read(text, dialect), [compact]);
    }
}

#[test]
fn dropping_a_bad_token_ends_with_its_line() {
    let ran = run("print --dialect emacs-lisp --style compact", "\x13?\n(kept)\n");
    assert_eq!((ran.status, ran.out.as_str()), (1, "(kept)\n"));
}

#[test]
fn an_escape_that_the_input_ends_in_is_no_character() {
    for text in ["?\\", "?\\M-\\"] {
        let error = Options::new().dialect(Dialect::EmacsLisp).parse(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidCharacter, "{text}");
    }
}

#[test]
fn what_the_language_refuses_is_one_error() {
    use ErrorKind::*;
    for (dialect, text, kind) in [
        (Dialect::Guile, "\"\\q ) \"", InvalidEscape),
        (Dialect::Guile, "#\\spaces", InvalidCharacter),
        (Dialect::Guile, "#xZ", InvalidNumber),
        (Dialect::Guile, "#vu8(256)", InvalidByte),
        (Dialect::Guile, "#<thing>", UnsupportedSyntax),
        (Dialect::Guile, "(.,a)", ExpectedExpression),
        (Dialect::Guile, "[a)", MismatchedBracket),
        (Dialect::Racket, "\"\\d\"", InvalidEscape),
        (Dialect::Racket, "1/0", InvalidNumber),
        (Dialect::Racket, "(a . b . c . d)", ExpectedExpression),
        (Dialect::CommonLisp, "#/foo", UnsupportedSyntax),
        (Dialect::CommonLisp, "(a . b c)", ExpectedClose),
        (Dialect::CommonLisp, "(#+a)", ExpectedExpression),
        (Dialect::EmacsLisp, "?ab", InvalidCharacter),
        (Dialect::EmacsLisp, "[a . b]", ExpectedExpression),
        (Dialect::Wat, "\"\\q\"", InvalidEscape),
        (Dialect::Wat, "a;b", UnsupportedSyntax),
        (Dialect::SmtLib, "#x0g", InvalidNumber),
        (Dialect::Data, "\x01", UnexpectedCharacter),
    ] {
        let text = format!("(f (g {text} y)\n   (h z))\n(next)");
        assert_eq!(read(&text, dialect), [format!("{kind:?}"), "(next)".into()], "{text}");
    }
    assert_eq!(read("#lang scribble/manual\n@a{ ) \" }\n)", Dialect::Racket), ["ForeignReader"]);
}

#[test]
fn a_value_is_given_only_where_it_is_sure() {
    let atoms = |dialect: &str, text: &str| -> Value {
        let list: Value = serde_json::from_str(
            &run(&format!("print --style json --dialect {dialect}"), text).clean(),
        )
        .unwrap();
        list["value"]
            .as_array()
            .unwrap()
            .iter()
            .map(|atom| json!([atom["text"], atom["value"]]))
            .collect()
    };
    assert_eq!(
        atoms("data", "(3.10 1.5 007 7 t)"),
        json!([["3.10", null], ["1.5", 1.5], ["007", null], ["7", 7], ["t", "t"]])
    );
    assert_eq!(
        atoms("smt-lib", r#"("a""\" |a b|)"#),
        json!([[r#""a""\""#, "a\"\\"], ["|a b|", "a b"]])
    );
    assert_eq!(
        atoms("guile", r"(#x0f #\tab #f #:k)"),
        json!([["#x0f", 15], ["#\\tab", "\t"], ["#f", false], ["#:k", null]])
    );
    assert_eq!(
        atoms("emacs-lisp", r#"(?a "\C-a" 1.)"#),
        json!([["?a", "a"], [r#""\C-a""#, "\u{1}"], ["1.", 1]])
    );
}

#[test]
fn a_prefix_is_a_list_to_walk() {
    let options = Options::new().dialect(Dialect::Guile);
    let tree = options.parse("'[a 1.50]").unwrap();
    assert_eq!(tree, options.parse("(quote (a 1.5))").unwrap());
    assert_eq!(
        (tree.root().kind(), tree.root().cdr().unwrap().to_string()),
        (Kind::List, "([a 1.50])".into())
    );
    assert_eq!(format!("{tree:#}"), "'[ a\n  1.50\n]");
}

#[test]
fn arrays_are_plain_json() {
    let printed = run(
        "print --style arrays --dialect data",
        r#"(pad "1" (at 0 1.5) 1.50 007 () 9007199254740993)"#,
    );
    assert_eq!(
        printed.clean(),
        "[\"pad\",\"1\",[\"at\",0,1.5],\"1.50\",\"007\",[],\"9007199254740993\"]\n"
    );
    assert_eq!(
        run("print --style arrays", "('a #t . b)").clean(),
        "[[\"quote\",\"a\"],true,\".\",\"b\"]\n"
    );
}

#[test]
fn the_name_chooses_unless_the_flag_does() {
    let folder = folder(&[
        ("dune", b"(3.10)"),
        ("a.scm", b"(3.10)"),
        ("B.EL", b"?)"),
        (".gitignore", b"old*"),
        ("old.el", b")"),
        ("a.txt", b")"),
    ]);
    let run = |arguments: &str| finish(command(arguments).current_dir(&folder), "");
    assert_eq!(run("print --style compact dune a.scm").clean(), "(3.10)\n(3.10)\n");
    assert_eq!(run("print --style compact --dialect ourscheme dune").clean(), "(3.1)\n");
    assert_eq!(run("print --style compact .").clean(), "?)\n(3.10)\n(3.10)\n");
    assert_eq!(run("check .").clean(), "3 files, 0 errors\n");
    let ran = run("check --dialect data .");
    assert_eq!((ran.status, ran.out.as_str()), (1, "3 files, 1 error\n"));
}

#[test]
fn a_mark_of_clojures_ends_a_word_wherever_it_stands() {
    for text in ["a@b c~d e^f g", "a@b c~d e^f g\n"] {
        let options = Options::new().dialect(Dialect::Clojure);
        let mut tokens = ourscheme::Tokens::with_options(text.as_bytes(), options);
        let texts = std::iter::from_fn(|| Some(tokens.read()?.unwrap().text().to_owned()));
        assert_eq!(texts.collect::<Vec<_>>().join(" "), "a @ b c ~ d e ^ f g");
    }
}

#[test]
fn compact_keeps_a_line_end_that_a_bar_or_a_backslash_needs() {
    let compact = |text| run("print --dialect guile --style compact", text).clean();
    assert_eq!(compact("(a|b\n  c|d\n  e)"), "(a|b\nc|d e)\n");
    assert_eq!(compact("(a\\\n  b\\\n)"), "(a\\\nb\\)\n");
    assert_eq!(compact("(|a b|\n  |c|)"), "(|a b| |c|)\n");
}

/// The items are those that Fennel's own parser finds.
#[test]
fn fennel_has_its_own_tokens() {
    let text = "(f #(g $1) #$.x (# t) ~= {: a} `,b a#b \"\\z\n \\065\\u{41}\" :k:v)";
    let tree = ourscheme::SyntaxTree::parse(text, Dialect::for_path("a.fnl").unwrap());
    let items: Vec<_> = tree.root().items().next().unwrap().items().map(|it| it.text()).collect();
    assert_eq!(items[..8], ["f", "#(g $1)", "#$.x", "(# t)", "~=", "{: a}", "`,b", "a#b"]);
    assert!(items.len() == 10 && tree.errors().is_empty());
    for bad in ["(a @b)", "~a", "\"\\q\"", "(a]"] {
        assert!(Options::new().dialect(Dialect::Fennel).parse(bad).is_err(), "{bad}");
    }
}
