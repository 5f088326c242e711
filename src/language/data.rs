//! Plain data: lists, strings and words. It is often a file of KiCad's or dune's by another name.

use super::Language;
use super::escapes::Escape::{Code, Controls, LineEnd, Own, Same};
use super::escapes::{Indentation, Meaning, Unit};
use super::habits::{Habits, OtherHabits};
use super::tokens::*;
use super::values::Values;

pub(super) const LANGUAGE: Language = Language {
    name: "data",
    files: &[".sexp"],
    aliases: &["sexp", "sexplib"],
    tokens: Some(&TOKENS),
    values: &Values::DATA,
    is_data: true,
    habits: &Habits::COLUMN,
    other_habits: Some(OtherHabits {
        habits: &Habits { has_own_formatter: false, ..super::kicad::HABITS },
        ..super::kicad::SAVED
    }),
    entries: &[super::kicad::PART, super::dune::STANZA],
    ..Language::PLAIN
};

/// Three digits, for one, are decimal to dune and octal to KiCad.
const DISPUTED: Meaning =
    Meaning::Unknown("has an escape that depends on the program that wrote it");

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    strings: Strings::Escaped(&[
        Controls("bnrt"), Same("\"\\%"), Code("x", 16, 2..=2, "", Unit::Byte),
        LineEnd(Indentation::Dropped), Own(|_| DISPUTED.after(0)),
    ]),
    marks: &[
        ("\"\\|", Mark::Line), ("\"\\>", Mark::Line),
        ("#|", Mark::BlockComment("|#")), ("#;", Mark::DatumComment),
    ],
    ..Tokens::PLAIN
};
