//! The Scheme dialect of the reader. What each text means is from sections 2 and 7.1 of R7RS.

use ourscheme::{ErrorKind, Reader};

use crate::support::{SCHEME, run};

#[test]
fn each_kind_of_token_is_read() {
    let cases = [
        ("`(a ,b ,@c . ,d)", "(quasiquote (a (unquote b) (unquote-splicing c) unquote d))"),
        ("(#t #true #F #false () t nil)", "(#t #t #f #f () t nil)"),
        ("(a . #f)", "(a . #f)"),
        (
            "(6/4 -4/2 007 +5 1e2 1.e-2 .5 -0.0 0.1234567890123)",
            "(3/2 -2 7 5 100.0 0.01 0.5 -0.0 0.1234567890123)",
        ),
        (
            "(#xfF #o-7 #b1/10 #d9 #e1.5e2 #i1/2 #e#x10 +inf.0 -nan.0)",
            "(255 -7 1/2 9 150 0.5 16 +inf.0 +nan.0)",
        ),
        ("(1+2i +i -2.5i 1-0i 2@0)", "(1+2i +i 0.0-2.5i 1 2)"),
        ("(+ - ... 1+ -> +.a 1/2/3)", "(+ - ... 1+ -> +.a 1/2/3)"),
        (
            r"(#\a #\( #\  #\x41 #\x #\newline #\x0 #\功 #\))",
            r"(#\a #\( #\space #\A #\x #\newline #\null #\功 #\))",
        ),
        ("(#(1 #(2)) #() #u8(0 #xFF) . #(a))", "(#(1 #(2)) #() #u8(0 255) . #(a))"),
        (r"(|a b| |c| || |1| |.| |\x41;\||)", r"(|a b| c || |1| |.| |A\||)"),
        ("\"a\r\nb\\  \n   c\\x3bb;\\a\\t\"", "\"a\\nbcλ\\a\\t\""),
        ("(a #| x #| y |#\n|# #;(b c) #;#;d e . #;f g #;h)", "(a . g)"),
        (
            "(A #!fold-case Straße #\\SPACE #\\A |B| #!no-fold-case C)",
            "(A strasse #\\space #\\A B C)",
        ),
        ("#!/usr/bin/env scheme\n[a (b) [c]]", "(a (b) (c))"),
    ];
    for (text, compact) in cases {
        assert_eq!(SCHEME.parse(text).unwrap().to_string(), compact);
    }
}

#[test]
fn each_error_has_its_kind_and_place_and_loses_one_line() {
    let cases = [
        ("(a]", ErrorKind::MismatchedBracket, 3),
        ("#(a . b)", ErrorKind::ExpectedExpression, 5),
        ("(#;)", ErrorKind::ExpectedExpression, 4),
        (r#""a\q""#, ErrorKind::InvalidEscape, 3),
        (r#""\xD800;""#, ErrorKind::InvalidEscape, 2),
        (r"#\spade", ErrorKind::InvalidCharacter, 1),
        ("1/0", ErrorKind::InvalidNumber, 1),
        ("#b2", ErrorKind::InvalidNumber, 1),
        ("#e+inf.0", ErrorKind::InvalidNumber, 1),
        ("#e1e999999999", ErrorKind::NumberTooLarge, 1),
        ("#u8(1 256)", ErrorKind::InvalidByte, 7),
        ("#u8((1))", ErrorKind::InvalidByte, 5),
        ("#0=(a . #0#)", ErrorKind::UnsupportedSyntax, 1),
        ("(#:key)", ErrorKind::UnsupportedSyntax, 2),
        ("#!eof", ErrorKind::UnsupportedSyntax, 1),
    ];
    for (text, kind, column) in cases {
        let results: Vec<_> =
            Reader::with_options(format!("{text} x\nnext").as_bytes(), SCHEME).collect();
        let [Err(error), Ok(next)] = &results[..] else { panic!("{text}: {results:?}") };
        assert_eq!(
            (error.kind(), error.position().column, next.to_string()),
            (kind, column, "next".into()),
            "{text}"
        );
    }
}

#[test]
fn what_spans_lines_and_is_unclosed_points_at_its_start() {
    for (opener, message) in
        [("\"", "no closing quote"), ("|", "no closing `|`"), ("#|", "unclosed block comment")]
    {
        let ran =
            run("check --dialect scheme --message-format short", format!("(a\n {opener}b\nc)\n"));
        assert_eq!(ran.err, format!("<stdin>:2:2: error: {message}\n"));
    }
}

#[test]
fn foreign_syntax_is_named() {
    assert!(
        SCHEME.parse("#1=(a)").unwrap_err().to_string().starts_with("datum labels such as `#1=`")
    );
    assert!(SCHEME.parse("#'a").unwrap_err().to_string().starts_with("`#'` is not R7RS"));
}

#[test]
fn pretty_printing_keeps_the_meaning() {
    let printed = run("print --dialect scheme", "(#f () 1.23456 #(a b))").clean();
    assert_eq!(printed, "( #f\n  ()\n  1.23456\n  #( a\n     b\n  )\n)\n");
}
