//! Fennel, laid out as its own formatter, fnlfmt, does.
//!
//! [`Tokens`] and [`Habits`] explain each field, and [`shape`](super::shape) the rows of forms.

use super::checks::{Checks, Construct};
use super::escapes::Escape::{Code, Controls, Own, Same};
use super::escapes::{Escaped, Meaning, Unit, leading_digits};
use super::grouping::Grouping;
use super::habits::{Habits, Table};
use super::telltales::{LISP, SQUARES, Telltales, UNQUOTES};
use super::tokens::*;
use super::values::{NotFinite, Values, number_with_underscores};
use super::{Kind, Language};

pub(super) const LANGUAGE: Language = Language {
    name: "fennel",
    files: &[".fnl", ".fnlm"],
    aliases: &["fnl"],
    emacs_modes: &["lisp-data-mode", "fennel-mode"],
    emacs_indenters: &["fennel"],
    tokens: Some(&TOKENS),
    checks: Some(&CHECKS),
    values: &VALUES,
    grouping: Grouping { splices: &["...", "$..."], ..Grouping::PLAIN },
    function_tag: Some("#"),
    habits: &Habits {
        forms: &[FORMS],
        firm: "fn lambda λ macro let when each for while",
        hangers: "fn lambda λ",
        containers: "do eval-compiler",
        threaders: &["->", "-?>", "doto"],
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
        Controls("abfnrtv"), Same("\"'\\\n"), Code("x", 16, 2..=2, "", Unit::Byte),
        Code("", 10, 1..=3, "", Unit::Byte), Own(own_escape),
    ]),
    numbers: Numbers {
        leading_point: Kind::Float,
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Decimals, not_finite: &[],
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

fn own_escape(text: &[u8]) -> Option<Escaped> {
    match text {
        [b'\r', b'\n', ..] => Meaning::Character('\r').after(1),
        [b'z', rest @ ..] => {
            let is_space = |byte: &&u8| matches!(byte, b'\t'..=b'\r' | b' ');
            Meaning::Nothing.after(1 + rest.iter().take_while(is_space).count())
        }
        [b'u', b'{', rest @ ..] => {
            let digits = leading_digits(rest, 16, usize::MAX);
            // Lua encodes any code of 31 bits as if it were a character.
            let meaning = match char::from_u32(digits.value) {
                _ if digits.len == 0 || rest.get(digits.len) != Some(&b'}') => return None,
                Some(character) => Meaning::Character(character),
                None if digits.value >= 1 << 31 => Meaning::Invalid,
                None => Meaning::Unknown("has a code that is no character of Unicode"),
            };
            meaning.after(3 + digits.len)
        }
        _ => None,
    }
}

const CHECKS: Checks = Checks {
    construct: |text| if text.starts_with(b"{") { Construct::Map } else { Construct::Plain },
    ..Checks::NONE
};

const VALUES: Values = Values {
    has_small_integers: true,
    own_number,
    not_finite: Some(NotFinite { infinity: ".inf", minus_infinity: "-.inf", nan: ".nan" }),
    characters: None,
    control_code: |control| Some(format!("\\u{{{:x}}}", u32::from(control))),
    ..super::clojure::VALUES
};

fn own_number(word: &str) -> Option<String> {
    match word {
        ".inf" | "+.inf" => Some("+inf.0".into()),
        "-.inf" => Some("-inf.0".into()),
        ".nan" | "+.nan" | "-.nan" => Some("+nan.0".into()),
        _ => number_with_underscores(word),
    }
}

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined-name arguments body* / arguments body*", "fn lambda λ macro"),
    ("defined-name value / pattern value", "local var global"),
    ("pair-vector body+", "let with-open"),
    ("test body+", "when while"),
    ("iterator body+", "each for collect icollect fcollect accumulate faccumulate"),
    ("body*", "do eval-compiler comment doto with-.. def.."),
    ("key branches*", "case match case-try match-try"),
    ("branches*", "catch"),
];

const CALLS: Table = &[
    ("test then x*", "if"),
    ("x x", "set"),
    ("x", "not length require type tostring pairs ipairs"),
];
