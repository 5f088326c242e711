//! Plain data: lists, strings and words. It is often a file of KiCad's or dune's by another name.

use super::Language;
use super::habits::{Habits, OtherHabits};
use super::tokens::*;

pub(super) const LANGUAGE: Language = Language {
    name: "data",
    files: &[".sexp"],
    aliases: &["sexp", "sexplib"],
    tokens: Some(&TOKENS),
    is_data: true,
    habits: &Habits::COLUMN,
    other_habits: Some(OtherHabits {
        habits: &Habits { has_own_formatter: false, ..super::kicad::HABITS },
        ..super::kicad::SAVED
    }),
    entries: &[super::kicad::PART, super::dune::STANZA],
    ..Language::PLAIN
};

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    marks: &[
        ("\"\\|", Mark::Line), ("\"\\>", Mark::Line),
        ("#|", Mark::BlockComment("|#")), ("#;", Mark::DatumComment),
    ],
    ..Tokens::PLAIN
};
