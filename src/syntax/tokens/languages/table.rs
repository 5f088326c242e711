//! The languages whose spelling is kept. To add one, add a row, its [`Dialect`] and its tests.

use super::features::Escape::{AnyOpaque, AnySame, Code, Controls, LineEnd, Opaque, Same};
use super::features::{Backslash, Bars, Dots, Language, Mark, Numbers, Strings, Symbols, Tower};
use super::{Compiled, blocks};
use crate::Dialect;
use crate::source::MayPause;
use crate::syntax::input::blank::{Blanks, CommentEnd, WideSpaces};
use crate::syntax::tokens::Kind;
use crate::syntax::tokens::lexeme::{Group, Prefix};

impl Dialect {
    /// Whether a string may span lines.
    pub(crate) fn has_tall_strings(self) -> bool {
        self.language().map_or(self != Self::OurScheme, |language| {
            !matches!(language.row.strings, Strings::OneLine(_))
        })
    }

    /// After which lines the parsers can decide every token, without seeing the next.
    pub(crate) fn may_pause(self) -> MayPause {
        match self.language() {
            Some(language) if language.has_blocks() => blocks::may_pause,
            Some(language) if language.row.blanks.comment_end == CommentEnd::LineFeed => {
                |lines| lines.ends_with(b"\n")
            }
            _ => |_| true,
        }
    }

    /// Whether it has only lists, strings and words, and no notion of code.
    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Data | Self::Kicad | Self::Dune)
    }

    /// The row of a dialect that keeps its spelling.
    #[inline]
    pub(crate) fn language(self) -> Option<&'static Compiled> {
        Some(match self {
            Self::Guile => &const { Compiled::new(&GUILE) },
            Self::Racket => &const { Compiled::new(&RACKET) },
            Self::CommonLisp => &const { Compiled::new(&COMMON_LISP) },
            Self::EmacsLisp => &const { Compiled::new(&EMACS_LISP) },
            Self::Wat => &const { Compiled::new(&WAT) },
            Self::SmtLib => &const { Compiled::new(&SMT_LIB) },
            Self::Data => &const { Compiled::new(&DATA) },
            Self::Kicad => &const { Compiled::new(&KICAD) },
            Self::Dune => &const { Compiled::new(&DUNE) },
            Self::Clojure => &const { Compiled::new(&CLOJURE) },
            Self::TreeSitter => &const { Compiled::new(&TREE_SITTER) },
            _ => return None,
        })
    }
}

const QUOTE: Mark = Mark::Prefix(Prefix::Quote);
const QUASIQUOTE: Mark = Mark::Prefix(Prefix::Quasiquote);
const UNQUOTE: Mark = Mark::Prefix(Prefix::Unquote);
const SPLICE: Mark = Mark::Prefix(Prefix::UnquoteSplicing);
const PREFIX: Mark = Mark::Prefix(Prefix::Other);
const TAG: Mark = Mark::Prefix(Prefix::Tag);
const CONDITIONAL: Mark = Mark::Prefix(Prefix::Conditional);
const VECTOR: Mark = Mark::Open(Group::Vector);
const BYTES: Mark = Mark::Open(Group::Bytevector);
const BOOLEAN: Mark = Mark::Whole(Kind::Boolean);
const OTHER: Mark = Mark::Whole(Kind::Other);
const NUMBER: Mark = Mark::Number;
const RAW: Mark = Mark::Quoted(Strings::Escaped(&[AnyOpaque]));

/// Those of a reader that knows only ASCII's white space, and only LF as a line end.
const STRICT_BLANKS: Blanks =
    Blanks { comment_end: CommentEnd::LineFeed, wide_spaces: WideSpaces::None, ..Blanks::USUAL };

/// The plainest language. The others say how they differ from it.
#[rustfmt::skip]
const DATA: Language = Language {
    blanks: Blanks::USUAL,
    square: None,
    curly: None,
    dots: Dots::Words,
    delimiters: "\";",
    forbidden: "",
    backslash: Backslash::Letter,
    bars: Bars::Letters,
    symbols: Symbols::AsWritten,
    strings: Strings::Escaped(&[Controls("nrt"), Same("\"\\"), AnyOpaque]),
    numbers: Numbers {
        exponents: "", trailing_point: Kind::Symbol, tower: Tower::Uncertain, not_finite: &[],
        other: Kind::Symbol,
    },
    marks: &[
        ("\"\\|", Mark::Line), ("\"\\>", Mark::Line),
        ("#|", Mark::BlockComment("|#")), ("#;", Mark::DatumComment),
    ],
};

#[rustfmt::skip]
const GUILE: Language = Language {
    blanks: Blanks { wide_spaces: WideSpaces::None, ..Blanks::USUAL },
    square: Some(Group::List),
    dots: Dots::Loose,
    backslash: Backslash::StartsCode,
    bars: Bars::AroundWord,
    strings: Strings::Escaped(&[
        Code("", 8, 3..=3, ""), Controls("abfnrtv0"), Same("\"\\|'("), Code("x", 16, 1..=8, ";"),
        Code("x", 16, 2..=2, ""), Code("u", 16, 4..=4, ""), Code("U", 16, 6..=6, ""), LineEnd,
    ]),
    numbers: Numbers {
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
    ..DATA
};

#[rustfmt::skip]
const RACKET_STRINGS: Strings = Strings::Escaped(&[
    Controls("abefnrtv"), Same("\"'\\"), Code("", 8, 1..=3, ""), Code("x", 16, 1..=2, ""),
    Code("u", 16, 1..=4, ""), Code("U", 16, 1..=8, ""), LineEnd,
]);

const RACKET_READERS: Mark = Mark::Lang(
    "scribble at-exp 2d algol60 brag datalog honu pollen ragg reader rhombus shplait shrubbery \
     sweet-exp",
);

#[rustfmt::skip]
const RACKET: Language = Language {
    blanks: Blanks { wide_spaces: WideSpaces::All, ..STRICT_BLANKS },
    curly: Some(Group::List),
    dots: Dots::Infix,
    delimiters: "\";'`,",
    backslash: Backslash::Quotes,
    bars: Bars::Raw,
    strings: RACKET_STRINGS,
    marks: &[
        ("'", QUOTE), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#f", BOOLEAN), ("#t", BOOLEAN), ("#:", Mark::Word), ("#'", PREFIX), ("#%", Mark::Word),
        ("#`", PREFIX), ("#,@", PREFIX), ("#,", PREFIX), ("#&", PREFIX), ("#(", VECTOR),
        ("#\\", Mark::ShortestCharacter(
            "space newline tab return linefeed null nul backspace page rubout vtab",
        )),
        ("#\"", Mark::Quoted(RACKET_STRINGS)), ("#rx\"", RAW), ("#px\"", RAW), ("#rx#\"", RAW),
        ("#px#\"", RAW), ("#;", Mark::DatumComment), ("#|", Mark::BlockComment("|#")),
        ("#x", NUMBER), ("#b", NUMBER), ("#o", NUMBER), ("#d", NUMBER), ("#e", NUMBER),
        ("#i", NUMBER), ("#false", BOOLEAN), ("#true", BOOLEAN), ("#9(", VECTOR),
        ("#[", Mark::Tag), ("#{", Mark::Tag), ("#hash", Mark::ArrayTag), ("#s", Mark::ArrayTag),
        ("#fl", Mark::ArrayTag), ("#fx", Mark::ArrayTag), ("#ci", PREFIX), ("#cs", PREFIX),
        ("#9=", PREFIX), ("#9#", OTHER), ("#9", Mark::ArrayTag), ("#<<", Mark::HereDocument),
        ("#lang ", RACKET_READERS), ("#reader scribble/reader", Mark::Lang("*")),
        ("#reader", PREFIX), ("#!/", Mark::LineComment), ("#! ", Mark::LineComment),
        ("#!", RACKET_READERS), ("#", Mark::Refused),
    ],
    ..GUILE
};

#[rustfmt::skip]
const COMMON_LISP: Language = Language {
    blanks: STRICT_BLANKS,
    dots: Dots::OnlyPairs,
    delimiters: "\";'`,",
    backslash: Backslash::Quotes,
    bars: Bars::Escaping,
    symbols: Symbols::Folded,
    strings: Strings::Escaped(&[AnySame]),
    numbers: Numbers {
        exponents: "esfdl", trailing_point: Kind::Integer, tower: Tower::Fractions,
        ..DATA.numbers
    },
    marks: &[
        (",@", SPLICE), (",.", PREFIX), (",", UNQUOTE), ("'", QUOTE), ("`", QUASIQUOTE),
        ("#'", PREFIX), ("#x", NUMBER), ("#b", NUMBER), ("#o", NUMBER), ("#9r", NUMBER),
        ("#:", Mark::Word), ("#\\", Mark::Character("")), ("#+", CONDITIONAL), ("#-", CONDITIONAL),
        ("#.", PREFIX), ("#(", VECTOR), ("#9(", VECTOR), ("#|", Mark::BlockComment("|#")),
        ("#p", TAG), ("#c", TAG), ("#s", TAG), ("#9a", TAG), ("#a(", Mark::Tag),
        ("#9=", PREFIX), ("#9#", OTHER), ("#*", Mark::Digits("01")), ("#9*", Mark::Digits("01")),
        ("#!/", Mark::LineComment), ("#<", Mark::Refused),
        // Clozure's foreign names, and a library's own dispatch where it is plain what it applies
        // to.
        ("#_", Mark::Word), ("#$", Mark::Word), ("#X(", Mark::Tag), ("#9X(", Mark::Tag),
        ("#X\"", RAW), ("#", Mark::Foreign),
    ],
    ..DATA
};

#[rustfmt::skip]
const EMACS_LISP: Language = Language {
    blanks: Blanks { wide_spaces: WideSpaces::NoBreakSpace, ..STRICT_BLANKS },
    square: Some(Group::Vector),
    dots: Dots::Loose,
    delimiters: "\";'`,#",
    backslash: Backslash::Quotes,
    strings: Strings::Escaped(&[
        Controls("abefnrtv"), Code("u", 16, 4..=4, ""), Code("U", 16, 8..=8, ""), LineEnd,
        Opaque("01234567xdsNACHMS^ "), AnySame,
    ]),
    numbers: Numbers {
        exponents: "e", trailing_point: Kind::Integer, tower: Tower::Decimals,
        not_finite: &["e+INF", "e+NaN"], other: Kind::Symbol,
    },
    marks: &[
        ("'", QUOTE), ("?", Mark::Key), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#'", PREFIX), ("#x", NUMBER), ("#o", NUMBER), ("#b", NUMBER), ("#9r", NUMBER),
        ("#s(", Mark::Tag), ("#(", Mark::Tag), ("#[", Mark::Tag), ("#^[", Mark::Tag),
        ("#^^[", Mark::Tag), ("#&9\"", RAW), ("#9=", PREFIX), ("#9#", OTHER), ("##", Mark::Bare),
        ("#$", Mark::Bare), ("#:", Mark::Word), ("#_", Mark::Word), ("#!", Mark::LineComment),
        ("#", Mark::Refused),
    ],
    ..DATA
};

#[rustfmt::skip]
const WAT_STRINGS: Strings = Strings::OneLine(&[
    Code("", 16, 2..=2, ""), Controls("nrt"), Same("\"'\\"), Code("u{", 16, 1..=8, "}"),
]);

#[rustfmt::skip]
const WAT: Language = Language {
    blanks: Blanks { comment: Some(";;"), ..Blanks::USUAL },
    strings: WAT_STRINGS,
    numbers: Numbers {
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Decimals, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        ("(;", Mark::BlockComment(";)")),
        ("$\"", Mark::Quoted(WAT_STRINGS)), ("@\"", Mark::Quoted(WAT_STRINGS)),
    ],
    ..DATA
};

#[rustfmt::skip]
const SMT_LIB: Language = Language {
    forbidden: "[]{}`\\",
    bars: Bars::Raw,
    strings: Strings::Doubled,
    numbers: Numbers { tower: Tower::Decimals, ..DATA.numbers },
    marks: &[
        ("#x", Mark::Digits("0123456789abcdefABCDEF")), ("#b", Mark::Digits("01")),
        ("#f9m9", OTHER), ("#", Mark::Refused),
    ],
    ..DATA
};

/// Only white space and round brackets end a word, and a comment is a whole line.
#[rustfmt::skip]
const KICAD: Language = Language {
    blanks: Blanks { comment: None, ..STRICT_BLANKS },
    delimiters: "",
    strings: Strings::OneLine(&[
        Controls("abfnrtv"), Same("\"\\"), Code("", 8, 1..=3, ""), AnyOpaque,
    ]),
    marks: &[("#", Mark::WholeLineComment)],
    ..DATA
};

#[rustfmt::skip]
const DUNE: Language = Language {
    strings: Strings::Escaped(&[
        Controls("bnrt"), Same("\"'%\\"), Code("", 10, 3..=3, ""), LineEnd, AnyOpaque,
    ]),
    marks: &[("\"\\|", Mark::Block), ("\"\\>", Mark::Block)],
    ..DATA
};

/// Metadata takes two expressions, as a condition does in Common Lisp.
#[rustfmt::skip]
const CLOJURE: Language = Language {
    blanks: Blanks { wide_spaces: WideSpaces::Breaking, ..Blanks::USUAL },
    square: Some(Group::Vector),
    curly: Some(Group::Vector),
    delimiters: "\";,@^`~\\",
    strings: Strings::Escaped(&[
        Controls("bfnrt"), Same("\"\\"), Code("u", 16, 4..=4, ""), Code("", 8, 1..=3, ""),
    ]),
    numbers: Numbers {
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Uncertain, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        (",", Mark::Comma), ("'", QUOTE), ("`", QUASIQUOTE), ("~@", SPLICE), ("~", UNQUOTE),
        ("@", PREFIX), ("^", CONDITIONAL), ("#^", CONDITIONAL), ("\\", Mark::Character("")),
        ("#(", Mark::Tag), ("#{", Mark::Tag), ("#'", PREFIX), ("#_", Mark::DatumComment),
        ("#\"", RAW), ("#?@", TAG), ("#?", TAG), ("#=", PREFIX), ("##", Mark::Word),
        ("#!", Mark::LineComment), ("#<", Mark::Refused), ("#:", Mark::NamedTag(Prefix::Tag)),
        ("#X", Mark::NamedTag(Prefix::Other)), ("#", Mark::Refused),
    ],
    ..DATA
};

/// Anchors, captures, fields and quantifiers are all words.
const TREE_SITTER: Language = Language {
    square: Some(Group::Vector),
    strings: Strings::OneLine(&[Controls("nrt0"), AnySame]),
    marks: &[],
    ..DATA
};
