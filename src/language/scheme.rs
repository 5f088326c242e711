//! R7RS, read as values. Its tokens are in `syntax/tokens/scheme`.

use super::Language;

pub(super) const LANGUAGE: Language = Language {
    name: "scheme",
    aliases: &["r7rs"],
    emacs_modes: &["scheme-mode"],
    emacs_indenters: &["scheme"],
    values: &super::R7RS_VALUES,
    grouping: super::guile::GROUPING,
    habits: &super::guile::HABITS,
    other_habits: Some(super::guile::CHEZ),
    calls: super::guile::CALLS,
    ..Language::PLAIN
};
