//! The build files of OCaml's dune.

use super::checks::{Checks, Flaw};
use super::tokens::Escape::{AnyOpaque, Code, Controls, LineEnd, Same};
use super::tokens::*;
use super::habits::{Habits};
use super::outline::{Defined, Entry, NameAt};
use super::{Language};

pub(super) const LANGUAGE: Language = Language {
    name: "dune",
    files: &["dune", "dune-project", "dune-workspace", "dune.inc"],
    impostor: Some(("(*", "OCaml")),
    tokens: Some(&TOKENS),
    checks: Some(&Checks { atom: flaw, ..Checks::NONE }),
    is_data: true,
    habits: &Habits { has_own_formatter: true, ..Habits::COLUMN },
    entries: &[STANZA],
    ..Language::PLAIN
};

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    strings: Strings::Escaped(&[
        Controls("bnrt"), Same("\"'%\\"), Code("", 10, 3..=3, ""), LineEnd, AnyOpaque,
    ]),
    marks: &[("\"\\|", Mark::Block), ("\"\\>", Mark::Block)],
    ..Tokens::PLAIN
};

pub(super) const STANZA: Entry = Entry {
    heads: &["library", "executable", "test", "package"],
    defines: Defined::Object,
    names: &[NameAt::Field(&["name"])],
};

fn flaw(atom: &[u8]) -> Option<Flaw> {
    let is_cramped =
        matches!(atom, [b'"', b'\\', b'|' | b'>', next, ..] if !next.is_ascii_whitespace());
    is_cramped.then_some("needs a space after its mark")
}
