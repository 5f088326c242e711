//! The build files of OCaml's dune.

use super::Language;
use super::checks::{Checks, Flaw};
use super::escapes::Escape::{Code, Controls, LineEnd, Same};
use super::escapes::{Indentation, Unit};
use super::habits::Habits;
use super::outline::{Defined, Entry, NameAt};
use super::telltales::Telltales;
use super::tokens::*;
use super::values::{Decimals, Values};

pub(super) const LANGUAGE: Language = Language {
    name: "dune",
    files: &["dune", "dune-project", "dune-workspace", "dune.inc"],
    impostor: Some(("(*", "OCaml")),
    tokens: Some(&TOKENS),
    values: &Values { decimals: Decimals::Text, has_variables: true, ..Values::DATA },
    checks: Some(&Checks { atom: flaw, ..Checks::NONE }),
    is_data: true,
    habits: &Habits { has_own_formatter: true, ..Habits::COLUMN },
    entries: &[STANZA],
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    mode_words: "dune",
    code: &[&[
        ("^ ( lang", "dune"), ("^ ( library", "("), ("^ ( library (", "name public_name"),
        ("^ ( executable (", "name public_name"), ("^ ( executables (", "names public_names"),
        ("^ ( test (", "name"), ("^ ( tests (", "names"), ("^ ( alias (", "name"),
        ("^ ( rule (", "target targets alias deps action mode with-stdout-to copy"),
        ("^ ( install (", "section package files"), ("^ ( env (", "dev release _"),
        ("^ (", "include_subdirs data_only_dirs vendored_dirs copy_files ocamllex ocamlyacc"),
        ("", "%{.."),
    ]],
    ..Telltales::NONE
};

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    strings: Strings::Escaped(&[
        Controls("bnrt"), Same("\"'%\\"), Code("", 10, 3..=3, "", Unit::Byte),
        Code("x", 16, 2..=2, "", Unit::Byte), LineEnd(Indentation::Dropped),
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
