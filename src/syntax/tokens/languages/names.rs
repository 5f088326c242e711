//! What each dialect is called, and which files are in it.

use std::path::Path;

use crate::Dialect;

pub(crate) struct Named {
    pub dialect: Dialect,
    pub name: &'static str,
    pub about: &'static str,
    /// Endings, which start with a dot, or whole names. A last `*` stands for any letters.
    files: &'static [&'static str],
}

const fn named(
    dialect: Dialect,
    name: &'static str,
    about: &'static str,
    files: &'static [&'static str],
) -> Named {
    Named { dialect, name, about, files }
}

/// Of two that both read a text, the earlier is the likelier.
#[rustfmt::skip]
pub(crate) const DIALECTS: &[Named] = &[
    named(Dialect::OurScheme, "ourscheme", "The course's language", &[]),
    #[cfg(feature = "scheme")]
    named(Dialect::Scheme, "scheme", "The lexical syntax of R7RS", &[]),
    named(Dialect::Guile, "guile",
        "Scheme as it is written: R7RS, R6RS, Chez, Guile, Guix, Chicken",
        &[".sls", ".sld", ".sps", ".ss"]),
    named(Dialect::Racket, "racket", "Racket", &[".rkt", ".rktl", ".rktd"]),
    named(Dialect::CommonLisp, "common-lisp", "Common Lisp",
        &[".lisp", ".asd", ".cl", ".lsp", ".sbclrc"]),
    named(Dialect::EmacsLisp, "emacs-lisp", "Emacs Lisp", &[".el", ".emacs"]),
    named(Dialect::Data, "data", "Plain data: lists, strings and words", &[".sexp"]),
    named(Dialect::Wat, "wat", "WebAssembly text", &[".wat", ".wast"]),
    named(Dialect::SmtLib, "smt-lib", "SMT-LIB 2", &[".smt2"]),
    named(Dialect::Kicad, "kicad", "KiCad's files", &[".kicad_*", "fp-lib-table", "sym-lib-table"]),
    named(Dialect::Dune, "dune", "The build files of OCaml's dune",
        &["dune", "dune-project", "dune-workspace", "dune.inc"]),
    named(Dialect::Clojure, "clojure", "Clojure, ClojureScript and EDN",
        &[".clj", ".cljs", ".cljc", ".edn", ".bb"]),
    named(Dialect::TreeSitter, "tree-sitter", "The queries of tree-sitter", &[]),
];

/// KiCad keeps these in JSON.
const NOT_OURS: [&str; 3] = [".kicad_pro", ".kicad_prl", ".kicad_jobset"];

impl Dialect {
    /// The dialect with a name that `--dialect` takes, such as `common-lisp`, in any letter case.
    pub fn for_name(name: &str) -> Option<Self> {
        DIALECTS
            .iter()
            .find(|named| named.name.eq_ignore_ascii_case(name))
            .map(|named| named.dialect)
    }

    /// The dialect that a file's name shows. For `.scm` it is `Guile`.
    ///
    /// ```
    /// use ourscheme::Dialect;
    ///
    /// assert_eq!(Dialect::for_path("lisp/init.el"), Dialect::for_name("emacs-lisp"));
    /// assert_eq!(Dialect::for_path("README.md"), None);
    /// ```
    pub fn for_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::for_found_file(&path.as_ref().file_name()?.to_string_lossy())
    }

    /// The dialect that a file's name, without its folder, shows.
    pub(crate) fn for_file(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let ending = name.rfind('.').map_or(&name[..], |dot| &name[dot..]);
        let fits = |pattern: &&str| match pattern.strip_suffix('*') {
            // An editor's backup, such as `a.kicad_pcb-bak`, is no source.
            Some(start) => ending
                .strip_prefix(start)
                .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_alphabetic())),
            None => ending == *pattern || name == *pattern,
        };
        let named = DIALECTS.iter().find(|named| named.files.iter().any(fits));
        named.filter(|_| !NOT_OURS.contains(&ending)).map(|named| named.dialect)
    }

    /// The same for a file in a folder, where `.scm` is far likelier to be Scheme than coursework.
    pub(crate) fn for_found_file(name: &str) -> Option<Self> {
        let is_scheme =
            name.rsplit_once('.').is_some_and(|(_, end)| end.eq_ignore_ascii_case("scm"));
        Self::for_file(name).or(is_scheme.then_some(Self::Guile))
    }
}
