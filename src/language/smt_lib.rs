//! SMT-LIB 2.

use super::Language;
use super::habits::Habits;
use super::telltales::Telltales;
use super::tokens::*;
use super::values::{Decimals, TRUE_AND_FALSE, Values};

pub(super) const LANGUAGE: Language = Language {
    name: "smt-lib",
    files: &[".smt2"],
    aliases: &["smt", "smt2", "smtlib", "smtlib2"],
    tokens: Some(&TOKENS),
    values: &Values {
        constants: TRUE_AND_FALSE,
        decimals: Decimals::Exact,
        control_letters: "",
        ..Values::PLAIN
    },
    habits: &Habits { forms: &[&[("defined x*", "declare-.. define-..")]], ..Habits::STEPS },
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    mode_words: "smtlib smt-lib smt2",
    code: &[&[
        ("^ (", "set-logic set-info set-option declare-fun declare-const declare-sort
            declare-datatype declare-datatypes declare-rel define-fun define-fun-rec
            define-funs-rec define-sort check-sat"),
        ("^ ( logic ..", ":.."), ("^ ( theory ..", ":.."),
    ]],
    ..Telltales::NONE
};

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    forbidden: "[]{}`\\",
    bars: Bars::Raw,
    strings: Strings::Doubled,
    marks: &[
        ("#x", Mark::Digits("0123456789abcdefABCDEF")), ("#b", Mark::Digits("01")),
        ("#f9m9", OTHER), ("#", Mark::Refused),
    ],
    ..Tokens::PLAIN
};
