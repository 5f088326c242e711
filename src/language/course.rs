//! The course's language. Its tokens are in `syntax/tokens/course.rs`, and it is laid out as
//! Scheme.

use super::Language;
use super::escapes::Escape;
use super::telltales::Telltales;
use super::values::{Constant, Maps, Values};

pub(super) const LANGUAGE: Language = Language {
    name: "ourscheme",
    borrowed_files: &[".scm"],
    emacs_modes: &["scheme-mode"],
    emacs_indenters: &["scheme"],
    values: &VALUES,
    habits: &super::guile::HABITS,
    other_habits: Some(super::guile::CHEZ),
    calls: super::guile::CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

pub(super) const ESCAPES: &[Escape] =
    &[Escape::Controls("nt"), Escape::Same("\"\\"), Escape::AnyKept];

const VALUES: Values = Values {
    constants: &[("#t", Constant::True), ("nil", Constant::False)],
    maps: Maps::Pairs,
    control_letters: "nt",
    ..Values::PLAIN
};

/// Only the grader's test number tells it from Scheme.
const TELLTALES: Telltales =
    Telltales { code: &[super::guile::SHARED_WITH_COURSE], may_be_absent: true, ..Telltales::NONE };
