//! How each language's people indent.

mod clojure;
mod lisp;
mod scheme;

use super::Survey;
use super::rule::{Indent, Nesting, Pairs, Rule, Table};
use crate::Dialect;

const CALL: Rule = Rule::Plain(Indent::Call);
const DATA: Rule = Rule::Plain(Indent::Data);
const DEFINITION: Rule = Rule::Plain(Indent::Definition);

const fn body(arguments: usize) -> Rule {
    Rule::Plain(Indent::Body(arguments))
}

const PLAIN: Table = Table {
    base: None,
    nesting: Nesting::Lisp,
    hanging: 1,
    keyword: ":",
    ignores_case: false,
    pairs: Pairs::Lisp,
    forms: &[],
    inner: &[],
};
const STEPS: Table = Table { nesting: Nesting::Steps, pairs: Pairs::None, ..PLAIN };
const WAT: Table = Table { pairs: Pairs::Wat, ..STEPS };
const QUERY: Table = Table { pairs: Pairs::Query, ..STEPS };
const COLUMN: Table = Table { nesting: Nesting::Column, ..STEPS };

/// Everyone indents the bodies of these alike, in each language that has them.
pub(super) const CORE: &str = "define define* define-public define-syntax defun defmacro defmethod \
    defn defn- defsubst cl-defun lambda λ let let* letrec letrec* let-values flet labels when \
    unless if while dolist dotimes case";

pub(super) fn choose(survey: &Survey) -> &'static Table {
    match survey.dialect {
        Dialect::Racket => &scheme::RACKET,
        Dialect::CommonLisp => &lisp::COMMON,
        Dialect::EmacsLisp => &lisp::EMACS,
        Dialect::Clojure => &clojure::CLOJURE,
        Dialect::Wat => &WAT,
        Dialect::TreeSitter => &QUERY,
        Dialect::SmtLib | Dialect::Kicad => &STEPS,
        Dialect::Data if survey.is_kicad() => &STEPS,
        Dialect::Data | Dialect::Dune => &COLUMN,
        _ if survey.first_head.as_deref() == Some("library") => &scheme::CHEZ,
        _ => &scheme::GUILE,
    }
}

/// The table for a top-level form that has square brackets, where that is another.
pub(super) fn for_squares(survey: &Survey) -> Option<&'static Table> {
    (survey.has_squares && choose(survey).base.is_some() && survey.dialect != Dialect::Racket)
        .then_some(&scheme::CHEZ)
}

#[test]
fn no_table_has_a_name_twice() {
    for table in [
        &lisp::COMMON,
        &lisp::EMACS,
        &clojure::CLOJURE,
        &scheme::SCHEME,
        &scheme::GUILE,
        &scheme::CHEZ,
        &scheme::RACKET,
    ] {
        let mut seen = std::collections::HashSet::new();
        let mut names = table.forms.iter().flat_map(|(_, names)| names.split_ascii_whitespace());
        assert_eq!(names.find(|name| !seen.insert(*name)), None);
    }
}
