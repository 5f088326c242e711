//! All that we know of each language, as data. No other part names a language but the course's two.
//!
//! A [`Language`] has its names, its [`telltales`], its [`tokens`], their [`values`] and
//! [`grouping`], and its [`habits`] of layout. Those hold its special forms, each with its
//! [`shape`]. To add a language, write a file like `fennel.rs`, and add a line to the list below.

pub(crate) mod characters;
pub(crate) mod checks;
mod emacs_keys;
pub(crate) mod escapes;
mod files;
pub(crate) mod forms;
pub(crate) mod grouping;
pub(crate) mod habits;
mod kind;
pub(crate) mod outline;
pub(crate) mod shape;
pub(crate) mod telltales;
pub(crate) mod tokens;
pub(crate) mod values;

use self::checks::{Checks, Construct};
pub(crate) use self::files::OTHER_LISPS;
use self::grouping::Grouping;
pub(crate) use self::guile::{R7RS_CHARACTERS, R7RS_ESCAPES, R7RS_VALUES};
use self::habits::{Habits, OtherHabits, Table};
pub use self::kind::Kind;
use self::outline::Entry;
use self::telltales::Telltales;
use self::tokens::{Strings, Tokens};
use self::values::Values;

/// Makes the enum, a module for each language, and the list of them all.
macro_rules! languages {
    ($($(#[cfg($condition:meta)])? $variant:ident in $module:ident: $about:literal,)*) => {
        $($(#[cfg($condition)])? mod $module;)*

        /// Which language's tokens to read.
        ///
        /// `OurScheme` and `Scheme` read values, and print them in one spelling. The others keep
        /// every token as it was typed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $(#[doc = $about] $(#[cfg($condition)])? $variant,)*
        }

        /// In the order of the enum, each with a line that says what it is.
        pub(crate) const LANGUAGES: &[(Dialect, &Language, &str)] =
            &[$($(#[cfg($condition)])? (Dialect::$variant, &$module::LANGUAGE, $about),)*];
    };
}

languages! {
    OurScheme in course: "The course's language",
    #[cfg(feature = "scheme")]
    Scheme in scheme: "The lexical syntax of R7RS",
    Guile in guile: "Scheme as it is written: R7RS, R6RS, Chez, Guile, Guix, Chicken",
    Racket in racket: "Racket",
    CommonLisp in common_lisp: "Common Lisp",
    EmacsLisp in emacs_lisp: "Emacs Lisp",
    Wat in wat: "WebAssembly text",
    SmtLib in smt_lib: "SMT-LIB 2",
    Data in data: "Plain data: lists, strings and words",
    Kicad in kicad: "KiCad's files",
    Dune in dune: "The build files of OCaml's dune",
    Clojure in clojure: "Clojure, ClojureScript and EDN",
    TreeSitter in tree_sitter: "The queries of tree-sitter",
    Fennel in fennel: "Fennel",
}

pub(crate) struct Language {
    /// What `--dialect` calls it.
    pub name: &'static str,
    /// The names of its files: endings, which start with a dot, or whole names. A last `*` stands
    /// for any letters, and a first `!` makes an exception.
    pub files: &'static [&'static str],
    /// The names of another language's files, under which its own are found too.
    pub borrowed_files: &'static [&'static str],
    /// In or just under a folder of this name, a file with a borrowed name is likelier its own.
    pub folder: Option<&'static str>,
    /// How a file with one of its names starts if it is in another language, and which that is.
    pub impostor: Option<(&'static str, &'static str)>,
    /// Whether a word may well stand outside any list. Most that do are a sign of prose.
    pub is_loose_word: fn(&[u8]) -> bool,
    /// What else people and editors call it.
    pub aliases: &'static [&'static str],
    /// Its major modes in Emacs, from the most general.
    pub emacs_modes: &'static [&'static str],
    /// For each, it follows Emacs's rules for `NAME-indent-function`.
    pub emacs_indenters: &'static [&'static str],
    pub telltales: Telltales,
    /// The course's two languages have parsers of their own instead.
    pub tokens: Option<&'static Tokens>,
    pub checks: Option<&'static Checks>,
    pub grouping: Grouping,
    /// What parts a name from its package or namespace.
    pub qualifier: Option<u8>,
    /// The tag before a list that makes it a function whose body is that call.
    pub function_tag: Option<&'static str>,
    /// Whether it has no notion of code, so that any word may be text.
    pub is_data: bool,
    pub values: &'static Values,
    pub habits: &'static Habits,
    pub other_habits: Option<OtherHabits>,
    /// The commonest procedures, and the forms that are laid out as calls. Only the repair asks.
    pub calls: Table,
    /// The lists that an outline shows, besides the special forms that define a name.
    pub entries: &'static [Entry],
}

impl Language {
    /// A language says how it differs from this.
    const PLAIN: Self = Self {
        name: "",
        files: &[],
        borrowed_files: &[],
        folder: None,
        impostor: None,
        is_loose_word: |_| false,
        aliases: &[],
        emacs_modes: &[],
        emacs_indenters: &[],
        telltales: Telltales::NONE,
        tokens: None,
        checks: None,
        grouping: Grouping::PLAIN,
        qualifier: None,
        function_tag: None,
        is_data: false,
        values: &Values::PLAIN,
        habits: &Habits::LISP,
        other_habits: None,
        calls: &[],
        entries: &[],
    };

    /// Whether its reader takes `a` and `A` for one name.
    pub fn ignores_case(&self) -> bool {
        self.tokens.is_some_and(|tokens| tokens.symbols == tokens::Symbols::Folded)
    }
}

#[allow(clippy::derivable_impls, reason = "the list of languages marks no default")]
impl Default for Dialect {
    fn default() -> Self {
        Self::OurScheme
    }
}

impl Dialect {
    /// What a text is taken for when nothing tells, and its spelling must be kept. We write it too.
    pub(crate) const GENERAL: Self = Self::Guile;
    /// The language of Emacs's own settings.
    pub(crate) const OF_EMACS: Self = Self::EmacsLisp;

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        LANGUAGES.iter().map(|&(dialect, ..)| dialect)
    }

    #[inline]
    pub(crate) fn language(self) -> &'static Language {
        LANGUAGES[self as usize].1
    }

    pub(crate) fn about(self) -> &'static str {
        LANGUAGES[self as usize].2
    }

    /// Whether its tokens are printed as they were typed. The course's two languages, which have
    /// parsers of their own, print values instead.
    #[inline]
    pub(crate) fn keeps_spelling(self) -> bool {
        match self {
            Self::OurScheme => false,
            #[cfg(feature = "scheme")]
            Self::Scheme => false,
            _ => true,
        }
    }

    /// What a text starts with, where the language gives a bracket or a mark a meaning of its own.
    #[inline]
    pub(crate) fn construct(self, text: &[u8]) -> Construct {
        self.language().checks.map_or(Construct::Plain, |checks| (checks.construct)(text))
    }

    /// Whether a string may span lines.
    pub(crate) fn has_tall_strings(self) -> bool {
        !matches!(self.strings(), Strings::OneLine(_))
    }

    pub(crate) fn strings(self) -> Strings {
        match self.language().tokens {
            Some(tokens) => tokens.strings,
            None if self == Self::OurScheme => Strings::OneLine(course::ESCAPES),
            None => Strings::Escaped(guile::R7RS_ESCAPES),
        }
    }

    /// Whether it has dune's block strings.
    pub(crate) fn has_blocks(self) -> bool {
        let is_block = |mark: &_| matches!(mark, tokens::Mark::Block);
        self.language().tokens.is_some_and(|tokens| tokens.has_mark(is_block))
    }

    /// Whether it stands for several readers, which end some words in different places.
    pub(crate) fn has_doubtful_words(self) -> bool {
        self.language().tokens.is_some_and(|tokens| tokens.bars == tokens::Bars::AroundWord)
    }
}
