//! Fennel, laid out as its own formatter, fnlfmt, does.
//!
//! [`Tokens`] and [`Habits`] explain each field, and [`shape`](super::shape) the rows of forms.

use super::habits::{Habits, Table};
use super::telltales::{LISP, SQUARES, Telltales, UNQUOTES};
use super::tokens::Escape::{Code, Controls, LineEnd, Opaque, Same};
use super::tokens::*;
use super::{Kind, Language};

pub(super) const LANGUAGE: Language = Language {
    name: "fennel",
    files: &[".fnl", ".fnlm"],
    aliases: &["fnl"],
    emacs_modes: &["lisp-data-mode", "fennel-mode"],
    emacs_indenters: &["fennel"],
    tokens: Some(&TOKENS),
    null: Some("nil"),
    function_tag: Some("#"),
    habits: &Habits {
        forms: &[FORMS],
        firm: "fn lambda λ macro let when each for while",
        hangers: "fn lambda λ",
        containers: "do eval-compiler",
        // A word that starts with a colon is only a string.
        keyword: None,
        ..Habits::LISP
    },
    calls: CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "fennel",
    declarations: "",
    mode_words: "fennel",
    code: &[LISP, UNQUOTES, SQUARES, super::clojure::SHARED_WITH_FENNEL, &[
        ("^ (", "local import-macros require-macros"),
        ("^ ( fn ..", "["), ("^ ( λ ..", "["), ("^ ( lambda ..", "["), ("^ ( macro ..", "["),
        ("( each", "["), ("( icollect", "["), ("( collect", "["),
        ("{", ":"), ("(", "tset vim.."),
    ]],
    may_be_absent: true,
};

/// A `#` makes a function of what follows it. Before a space or a closing bracket it is a symbol.
#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks::STRICT,
    square: Some(Group::Vector),
    curly: Some(Group::Vector),
    delimiters: "\";'`,",
    forbidden: "@~",
    strings: Strings::Escaped(&[
        Controls("abfnrtv"), Same("\"'\\"), Code("x", 16, 2..=2, ""), Code("u{", 16, 1..=8, "}"),
        Code("", 10, 1..=3, ""), Opaque("z\n"), LineEnd,
    ]),
    numbers: Numbers {
        leading_point: Kind::Float,
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Uncertain, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        ("'", QUOTE), ("`", QUASIQUOTE), (",", UNQUOTE), ("~=", Mark::Whole(Kind::Symbol)),
        ("#!/", Mark::LineComment), ("#(", Mark::Tag), ("#[", Mark::Tag), ("#{", Mark::Tag),
        ("#\"", Mark::Tag), ("#`", Mark::Tag), ("#'", Mark::Tag), ("#,", Mark::Tag),
        ("##", Mark::Tag), ("#X", Mark::Tag),
    ],
    ..Tokens::PLAIN
};

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined-name arguments body* / arguments body*", "fn lambda λ macro"),
    ("defined-name value / pattern value", "local var global"),
    ("pair-vector body+", "let with-open"),
    ("test body+", "when while"),
    ("iterator body+", "each for collect icollect fcollect accumulate faccumulate"),
    ("body*", "do eval-compiler comment doto case match case-try match-try catch with-.. def.."),
];

const CALLS: Table = &[
    ("test then x*", "if"),
    ("x x", "set"),
    ("x", "not length require type tostring pairs ipairs"),
];
