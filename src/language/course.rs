//! The course's language. Its tokens are in `syntax/tokens/course.rs`, and it is laid out as
//! Scheme.

use super::Language;
use super::telltales::Telltales;

pub(super) const LANGUAGE: Language = Language {
    name: "ourscheme",
    borrowed_files: &[".scm"],
    emacs_modes: &["scheme-mode"],
    emacs_indenters: &["scheme"],
    habits: &super::guile::HABITS,
    other_habits: Some(super::guile::CHEZ),
    calls: super::guile::CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

/// Only the grader's test number tells it from Scheme.
const TELLTALES: Telltales =
    Telltales { code: &[super::guile::SHARED_WITH_COURSE], may_be_absent: true, ..Telltales::NONE };
