//! Scheme as it is written: R7RS, R6RS, Chez, Guile, Guix and Chicken.

use super::escapes::Escape::{self, Code, Controls, LineEnd, Own, Same};
use super::escapes::{Escaped, Indentation, Meaning, Unit, leading_digits};
use super::grouping::Grouping;
use super::habits::{Habits, OtherHabits, Table};
use super::telltales::{LISP, PRIMES, SQUARES, Telltales, UNQUOTES};
use super::tokens::*;
use super::values::{Characters, Constant, LineEnds, Maps, NotFinite, Values};
use super::{Kind, Language};

pub(super) const LANGUAGE: Language = Language {
    name: "guile",
    files: &[".scm", ".sls", ".sld", ".sps", ".ss"],
    aliases: &["scm", "chez", "chicken", "guix", "r6rs"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    grouping: GROUPING,
    emacs_modes: &["scheme-mode"],
    emacs_indenters: &["scheme"],
    habits: &HABITS,
    other_habits: Some(CHEZ),
    calls: CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "guile guix chez chezscheme petite scheme scheme-script csi chibi-scheme gosh gsi
        gsi-script",
    declarations: "#!r6rs #!r7rs #!chezscheme #!fold-case",
    mode_words: "scheme",
    code: &[LISP, UNQUOTES, SQUARES, PRIMES, SHARED_WITH_COURSE, SHARED_WITH_RACKET, &[
        ("^ (", "define-module use-modules define-library define-public define*
            define-condition-type cond-expand require-extension"),
        ("^ ( import (", "scheme rnrs chezscheme chibi srfi chicken gauche ice-9 only except prefix
            rename"),
        ("^ ( library", "("),
        ("", "#u8 #vu8 #~.. #!optional #!eof"),
    ]],
    may_be_absent: true,
};

pub(super) const SHARED_WITH_COURSE: Table = &[("^ (", "define"), ("", "#t #f")];

#[rustfmt::skip]
pub(super) const SHARED_WITH_RACKET: Table = &[
    ("^ (", "define-syntax define-syntax-rule define-values define-record-type define-struct
        define-macro"),
    ("", "#\\.. #:.. #' #| #; #true #false {"),
    ("( let (", "["), ("( let* (", "["), ("( cond", "["),
];

#[rustfmt::skip]
pub(super) const TOKENS: Tokens = Tokens {
    blanks: Blanks { wide_spaces: WideSpaces::None, ..Blanks::USUAL },
    square: Some(Group::List),
    dots: Dots::Loose,
    backslash: Backslash::StartsCode,
    bars: Bars::AroundWord,
    strings: Strings::Escaped(&[
        Own(disputed), Code("", 8, 3..=3, "", Unit::Latin1), Controls("abfnrtv0"), Same("\"\\|'("),
        Code("x", 16, 1..=8, ";", Unit::Character), Code("x", 16, 2..=2, "", Unit::Latin1),
        Code("u", 16, 4..=4, "", Unit::Character), Code("U", 16, 6..=6, "", Unit::Character),
        LineEnd(Indentation::DroppedOnBothSides),
    ]),
    numbers: Numbers {
        leading_point: Kind::Float,
        exponents: "esfdl", trailing_point: Kind::Float, tower: Tower::Complex,
        not_finite: &["inf.0", "nan.0", "inf.f", "nan.f"], other: Kind::Symbol,
    },
    marks: &[
        ("'", QUOTE), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#f", BOOLEAN), ("#t", BOOLEAN), ("#:", Mark::Word), ("#(", VECTOR), ("#'", PREFIX),
        ("#\\", Mark::Character(
            "space newline tab return linefeed null nul alarm backspace delete escape esc altmode \
             rubout page vtab nel ls nl np sp del soh stx etx eot enq ack bel bs ht lf vt ff cr so \
             si dle dc1 dc2 dc3 dc4 nak syn etb can em sub fs gs rs us",
        )),
        ("#x", NUMBER), ("#b", NUMBER), ("#o", NUMBER), ("#d", NUMBER), ("#e", NUMBER),
        ("#i", NUMBER), ("#9r", NUMBER), ("#false", BOOLEAN), ("#true", BOOLEAN), ("#nil", OTHER),
        ("#`", PREFIX), ("#,@", PREFIX), ("#,", PREFIX), ("#.", PREFIX), ("#&", PREFIX),
        ("#~", PREFIX), ("#$@", PREFIX), ("#$", PREFIX), ("#+@", PREFIX), ("#+", PREFIX),
        ("#;", Mark::DatumComment), ("#|", Mark::BlockComment("|#")),
        ("#!/", Mark::ScriptHeader), ("#! /", Mark::ScriptHeader), ("#!", Mark::BangComment),
        ("#vu8(", BYTES), ("#u8(", BYTES), ("#9vu8(", BYTES), ("#9(", VECTOR), ("#u8\"", RAW),
        ("#9=", PREFIX), ("#9#", OTHER), ("#%", Mark::Word), ("#9%", Mark::Word),
        ("##", Mark::Word), ("#*", Mark::Digits("01")), ("#{", Mark::Braced), ("#[", Mark::Tag),
        ("#vfx(", Mark::Tag), ("#vfl(", Mark::Tag), ("#u9(", Mark::Tag), ("#s9(", Mark::Tag),
        ("#f9(", Mark::Tag), ("#c9(", Mark::Tag), ("#9", Mark::ArrayTag), ("#@", Mark::ArrayTag),
        ("#<<", Mark::HereDocument), ("#<#", Mark::HereDocument), ("#>", Mark::Until("<#")),
        ("#", Mark::Refused),
    ],
    ..Tokens::PLAIN
};

/// The splices of `quasisyntax`, and those of Guix's G-expressions.
pub(super) const GROUPING: Grouping =
    Grouping { splices: &["#,@", "#$@", "#+@"], ellipses: &["...", "...+"], ..Grouping::PLAIN };

/// The escapes that Guile and Chez both accept, and read as different texts.
fn disputed(text: &[u8]) -> Option<Escaped> {
    let is_disputed = match text {
        // To Guile, a code ends after two digits, and a semicolon is no part of it.
        [b'x', rest @ ..] => {
            let len = leading_digits(rest, 16, 8).len;
            len >= 2 && rest.get(len) == Some(&b';')
        }
        [b'0', b'0'..=b'7', b'0'..=b'7', ..] => true,
        [b'\n', b' ' | b'\t', ..] | [b'\r', b'\n', b' ' | b'\t', ..] => true,
        _ => false,
    };
    is_disputed
        .then(|| Meaning::Unknown("has an escape on which Guile and Chez disagree").after(1))?
}

#[rustfmt::skip]
pub(crate) const R7RS_ESCAPES: &[Escape] = &[
    Controls("abtnr"), Same("\"\\|"), Code("x", 16, 1..=usize::MAX, ";", Unit::Character),
    Code("X", 16, 1..=usize::MAX, ";", Unit::Character), LineEnd(Indentation::DroppedOnBothSides),
];

pub(crate) const R7RS_CHARACTERS: &str =
    "alarm backspace delete escape newline null return space tab";

pub(super) const CHARACTERS: Characters = Characters {
    mark: "#\\",
    names: "",
    code: |code| format!("x{code:x}"),
    own: |_| None,
    are_integers: false,
};

/// No code for a control character means the same to every Scheme, but the character itself does.
pub(super) const VALUES: Values = Values {
    constants: &[("#t", Constant::True), ("#f", Constant::False), ("#nil", Constant::Null)],
    maps: Maps::Pairs,
    vector: Some(("#(", ")")),
    not_finite: Some(NotFinite { infinity: "+inf.0", minus_infinity: "-inf.0", nan: "+nan.0" }),
    characters: Some(CHARACTERS),
    line_ends: LineEnds::LineFeed,
    ..Values::PLAIN
};

pub(crate) const R7RS_VALUES: Values = Values {
    constants: &[("#t", Constant::True), ("#f", Constant::False)],
    characters: Some(Characters { names: R7RS_CHARACTERS, ..CHARACTERS }),
    control_letters: "abtnr",
    control_code: |control| Some(format!("\\x{:x};", u32::from(control))),
    ..VALUES
};

/// Code with round brackets only is mostly indented by Emacs.
pub(super) const HABITS: Habits = Habits {
    forms: &[SCHEME_FORMS, GUILE_FORMS],
    firm: "define define* define-public define-syntax defmacro lambda λ let let* letrec letrec*
        let-values when unless while case",
    hangers: "lambda λ",
    containers: "library define-library module module* module+ begin eval-when cond-expand",
    keyword: Some("#:"),
    aligns_keywords: false,
    ..Habits::LISP
};

/// An R6RS library, or code with square brackets, mostly follows Chez Scheme's manual.
pub(super) const CHEZ: OtherHabits = OtherHabits {
    habits: &Habits { forms: &[SCHEME_FORMS, CHEZ_FORMS], hanging: 2, ..HABITS },
    first_forms: "library",
    is_for_squares: true,
};

#[rustfmt::skip]
pub(super) const SCHEME_FORMS: Table = &[
    ("defined-name body / defined body+", "define define* define-public define-syntax"),
    ("defined body*", "def.."),
    ("body*", "library module with-.. opt-lambda"),
    ("| body*", "begin delay delay-force lazy make-promise case-lambda case-lambda* match-lambda
        match-lambda* dynamic-wind future"),
    ("x | body*", "call-with-.. let-.. let*-.. letrec.. fluid-let.. named-lambda syntax-parameterize
        guard and-let* match-let* match-letrec eval-when until test-group identifier-syntax pmatch
        ..-case with-input-from-file with-input-from-string with-input-from-port begin0 match"),
    ("test | body+", "when unless while"),
    ("key | clause+", "case"),
    ("data | body+", "lambda lambda* λ let-values"),
    ("data | clause*", "syntax-rules"),
    ("x data | clause*", "syntax-case"),
    ("data x | body+", "receive"),
    ("name bindings | body+ / bindings | body+", "let"),
    ("bindings | body+", "let* letrec letrec* parameterize parameterize*"),
    ("name x | body* / x | body*", "match-let"),
    ("steps clause | body*", "do"),
    ("x x | body*", "let-optionals let-optionals* let-keywords"),
    ("x*", "call-with-current-continuation call-with-escape-continuation defined? default..
        default-object? definition?"),
];

/// With those of Guix.
#[rustfmt::skip]
const GUILE_FORMS: Table = &[
    ("| body*", "package origin operating-system bootloader-configuration file-system user-account
        user-group channel home-environment manifest-entry build-system bag with-store
        shepherd-action swap-space mapped-device machine"),
    ("x | body*", "catch call-with-prompt substitute* modify-phases modify-inputs modify-services
        replace wrap-program package/inherit test-assert test-equal test-eq test-eqv test-error
        pass-if pass-if-equal run-with-store mbegin mwhen munless let/ec with-throw-handler
        syntax-violation-handler substitute-keyword-arguments"),
    ("x x | body*", "add-after add-before mlet mlet* match-record"),
];

const CHEZ_FORMS: Table = &[
    ("| x*", "cond cond-expand export import"),
    ("body*", "trace-.."),
    ("defined body*", "trace-def.."),
];

#[rustfmt::skip]
pub(super) const CALLS: Table = &[
    ("test then else?", "if"),
    ("clause+", "cond"),
    ("name value", "set!"),
    ("x*", "and or list vector values append string-append + *"),
    ("x", "car cdr caar cadr cdar cddr caddr cadddr not null? pair? list? symbol? string? number?
        integer? boolean? char? vector? procedure? zero? positive? negative? even? odd? length
        reverse string-length vector-length symbol->string string->symbol list->vector list->string
        char->integer integer->char abs eof-object? test-begin"),
    ("x x", "cons memq memv assq assv list-ref list-tail vector-ref string-ref set-car! set-cdr!
        quotient remainder modulo expt"),
    ("x x x", "vector-set! string-set!"),
    ("x x?", "display write number->string string->number make-vector"),
    ("x x+", "eq? eqv? equal? = < > <= >= string=? char=? map for-each apply member assoc"),
    ("x+", "- / max min"),
    ("x?", "newline"),
];
