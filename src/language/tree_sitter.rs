//! The queries of tree-sitter.

use super::Language;
use super::escapes::Escape::{AnySame, Controls};
use super::habits::Habits;
use super::telltales::{SQUARES, Telltales};
use super::tokens::*;

pub(super) const LANGUAGE: Language = Language {
    name: "tree-sitter",
    borrowed_files: &[".scm"],
    folder: Some("queries"),
    is_loose_word: |word| is_suffix(word) || word.ends_with(b":") || word == b"_",
    aliases: &["query", "tsq", "treesitter"],
    tokens: Some(&TOKENS),
    habits: &Habits {
        joins: Some(|token, next| token.ends_with(b":") || is_suffix(next)),
        aligns_data: false,
        ..Habits::STEPS
    },
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    code: &[SQUARES, &[
        (")", "@.."), ("]", "@.."), ("^ \"", "@.."),
        ("(", "#eq? #match? #any-of? #lua-match? #not-.. #set!"),
    ]],
    ..Telltales::NONE
};

/// Anchors, captures, fields and quantifiers are all words.
#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    square: Some(Group::Vector),
    string_joiner: Some(b'/'),
    strings: Strings::OneLine(&[Controls("nrt0"), AnySame]),
    ..Tokens::PLAIN
};

/// A capture or a quantifier follows what it applies to.
fn is_suffix(word: &[u8]) -> bool {
    b"@*+?".contains(&word[0])
}
