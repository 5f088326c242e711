//! Racket, where its `#lang` has the usual reader.

use super::Language;
use super::checks::{Checks, Construct};
use super::escapes::Escape::{self, Code, Controls, LineEnd, Own, Same};
use super::escapes::{Escaped, Indentation, Meaning, Unit, leading_digits};
use super::habits::{Habits, Table};
use super::telltales::{LISP, SQUARES, Telltales, UNQUOTES};
use super::tokens::*;
use super::values::{Characters, Constant, LineEnds, Maps, Values, four_digit_code};

pub(super) const LANGUAGE: Language = Language {
    name: "racket",
    files: &[".rkt", ".rktl", ".rktd"],
    aliases: &["rkt"],
    borrowed_files: super::guile::LANGUAGE.files,
    emacs_modes: &["scheme-mode", "racket-mode"],
    emacs_indenters: &["scheme", "racket"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    grouping: super::guile::GROUPING,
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
const ESCAPES: &[Escape] = &[
    Own(surrogate_pair), Code("u", 16, 1..=4, "", Unit::Character),
    Code("U", 16, 1..=8, "", Unit::Character), Controls("abefnrtv"), Same("\"'\\"),
    Code("", 8, 1..=3, "", Unit::Latin1), Code("x", 16, 1..=2, "", Unit::Latin1),
    LineEnd(Indentation::Kept),
];

/// A byte string lacks the three escapes of Unicode.
const BYTE_STRING: Mark = Mark::Quoted(Strings::Escaped(ESCAPES.split_at(3).1));
const QUOTED: Mark = Mark::Quoted(Strings::Escaped(ESCAPES));

/// `\ud83d\ude00` is one character, though neither half may stand alone.
fn surrogate_pair(text: &[u8]) -> Option<Escaped> {
    let half = |text: &[u8]| Some(leading_digits(text.strip_prefix(b"u")?, 16, 4).value as u16);
    let halves = [half(text)?, half(text.get(5..)?.strip_prefix(b"\\")?)?];
    let character = char::decode_utf16(halves).next()?.ok()?;
    (character.len_utf16() == 2).then(|| Meaning::Character(character).after(11))?
}

/// Null is the symbol that Racket's own library for JSON takes for it.
const VALUES: Values = Values {
    constants: &[("#t", Constant::True), ("#f", Constant::False), ("null", Constant::Null)],
    maps: Maps::Hash,
    characters: Some(Characters {
        names: "space newline tab return nul",
        code: |code| format!("u{code:04x}"),
        ..super::guile::CHARACTERS
    }),
    line_ends: LineEnds::AsWritten,
    control_code: four_digit_code,
    ..super::guile::VALUES
};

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
    strings: Strings::Escaped(ESCAPES),
    marks: &[
        ("'", QUOTE), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#f", BOOLEAN), ("#t", BOOLEAN), ("#:", Mark::Word), ("#'", PREFIX), ("#%", Mark::Word),
        ("#`", PREFIX), ("#,@", PREFIX), ("#,", PREFIX), ("#&", PREFIX), ("#(", VECTOR),
        ("#\\", Mark::ShortestCharacter(
            "space newline tab return linefeed null nul backspace page rubout vtab",
        )),
        ("#\"", BYTE_STRING), ("#rx\"", QUOTED), ("#px\"", QUOTED), ("#rx#\"", BYTE_STRING),
        ("#px#\"", BYTE_STRING), ("#;", Mark::DatumComment), ("#|", Mark::BlockComment("|#")),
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
