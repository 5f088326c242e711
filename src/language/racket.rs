//! Racket, where its `#lang` has the usual reader.

use super::Language;
use super::checks::{Checks, Construct};
use super::habits::{Habits, Table};
use super::telltales::{LISP, SQUARES, Telltales, UNQUOTES};
use super::tokens::Escape::{Code, Controls, LineEnd, Same};
use super::tokens::*;

pub(super) const LANGUAGE: Language = Language {
    name: "racket",
    files: &[".rkt", ".rktl", ".rktd"],
    aliases: &["rkt"],
    borrowed_files: super::guile::LANGUAGE.files,
    emacs_modes: &["scheme-mode", "racket-mode"],
    emacs_indenters: &["scheme", "racket"],
    tokens: Some(&TOKENS),
    checks: Some(&CHECKS),
    habits: &Habits {
        forms: &[super::guile::SCHEME_FORMS, FORMS],
        // DrRacket knows the language of a student's file by the very text of this line.
        unbroken_prefix: Some("#reader"),
        ..super::guile::HABITS
    },
    calls: super::guile::CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "racket gracket mzscheme",
    declarations: "#lang #reader #!racket #!racket/..",
    mode_words: "racket scheme",
    code: &[
        LISP, UNQUOTES, SQUARES, super::guile::SHARED_WITH_COURSE,
        super::guile::SHARED_WITH_RACKET, &[
            ("^ (", "module+ define/contract provide/contract"),
            ("(", "contract-out all-defined-out all-from-out struct-out"),
            (". ->", "."), (". ->*", "."),
            ("^ ( module ..", "racket racket/.. scheme/.. mzscheme"),
            ("( require", "racket/.. rackunit"),
            ("", "#rx #px #rx# #px# #hash #hasheq #hasheqv"),
        ],
    ],
    may_be_absent: true,
};

#[rustfmt::skip]
const STRINGS: Strings = Strings::Escaped(&[
    Controls("abefnrtv"), Same("\"'\\"), Code("", 8, 1..=3, ""), Code("x", 16, 1..=2, ""),
    Code("u", 16, 1..=4, ""), Code("U", 16, 1..=8, ""), LineEnd,
]);

const READERS: Mark = Mark::Lang(
    "scribble at-exp 2d algol60 brag datalog honu pollen ragg reader rhombus shplait shrubbery \
     sweet-exp",
);

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { wide_spaces: WideSpaces::All, ..Blanks::STRICT },
    curly: Some(Group::List),
    dots: Dots::Infix,
    delimiters: "\";'`,",
    backslash: Backslash::Quotes,
    bars: Bars::Raw,
    strings: STRINGS,
    marks: &[
        ("'", QUOTE), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#f", BOOLEAN), ("#t", BOOLEAN), ("#:", Mark::Word), ("#'", PREFIX), ("#%", Mark::Word),
        ("#`", PREFIX), ("#,@", PREFIX), ("#,", PREFIX), ("#&", PREFIX), ("#(", VECTOR),
        ("#\\", Mark::ShortestCharacter(
            "space newline tab return linefeed null nul backspace page rubout vtab",
        )),
        ("#\"", QUOTED), ("#rx\"", QUOTED), ("#px\"", QUOTED), ("#rx#\"", QUOTED),
        ("#px#\"", QUOTED), ("#;", Mark::DatumComment), ("#|", Mark::BlockComment("|#")),
        ("#x", NUMBER), ("#b", NUMBER), ("#o", NUMBER), ("#d", NUMBER), ("#e", NUMBER),
        ("#i", NUMBER), ("#false", BOOLEAN), ("#true", BOOLEAN), ("#9(", VECTOR),
        ("#[", Mark::Tag), ("#{", Mark::Tag), ("#hash", Mark::ArrayTag), ("#s", Mark::ArrayTag),
        ("#fl", Mark::ArrayTag), ("#fx", Mark::ArrayTag), ("#ci", PREFIX), ("#cs", PREFIX),
        ("#9=", PREFIX), ("#9#", OTHER), ("#9", Mark::ArrayTag), ("#<<", Mark::HereDocument),
        ("#lang ", READERS), ("#reader scribble/reader", Mark::Lang("*")),
        ("#reader", PREFIX), ("#!/", Mark::LineComment), ("#! ", Mark::LineComment),
        ("#!", READERS), ("#", Mark::Refused),
    ],
    ..super::guile::TOKENS
};

const QUOTED: Mark = Mark::Quoted(STRINGS);

const CHECKS: Checks = Checks { construct, ..Checks::NONE };

fn construct(text: &[u8]) -> Construct {
    match text {
        [b'#', b'h', b'a', b's', b'h', ..] => Construct::Table,
        [b'#', b'!', ..] | [b'#', b'l', b'a', b'n', b'g', ..] => Construct::Header,
        [b'#', b'r', b'e', ..] => Construct::Unchecked,
        _ => Construct::of_label(text),
    }
}

#[rustfmt::skip]
const FORMS: Table = &[
    ("| clause*", "cond case-lambda match-lambda match-lambda* match-lambda**"),
    ("| x*", "begin begin-for-syntax begin-encourage-inline unit compound-unit inherit delay..
        thunk"),
    ("x*", "call-with-.. dynamic-wind with-input-from-.. format force for-each for-syntax for-label
        for-template for-meta default.."),
    ("defined body*", "struct match-define match-define-values"),
    ("data body+", "λ lambda"),
    ("body*", "for for* for/.. for*/.. class class* module module* module+ mixin interface match*
        match-let.. syntax-parse syntax-parser syntax-case* syntax/loc quasisyntax/loc let/cc let/ec
        splicing-.. local shared opt-lambda send* lambda/.. kernel-syntax-case.. test-case
        instantiate call-with-input-file.. call-with-output-file.. with-output-to-file
        with-input-from-file parameterize.. syntax-id-rules place generator λ: lambda: unit/.."),
    ("x x | body*", "for/fold for*/fold for/lists for/foldr"),
];
