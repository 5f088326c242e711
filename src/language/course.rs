//! The course's language. Its tokens are in `syntax/tokens/course.rs`, and it is laid out as
//! Scheme.

use super::{Language};

pub(super) const LANGUAGE: Language = Language {
    name: "ourscheme",
    emacs_modes: &["scheme-mode"],
    emacs_indenters: &["scheme"],
    habits: &super::guile::HABITS,
    other_habits: Some(super::guile::CHEZ),
    calls: super::guile::CALLS,
    ..Language::PLAIN
};
