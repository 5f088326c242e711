//! Which language a name stands for.

use std::path::Path;

use super::Dialect;

/// Languages that look like ours, but whose strings or comments we would misread.
#[rustfmt::skip]
pub(crate) const OTHER_LISPS: &[(&str, &str)] = &[
    ("janet jdn", "Janet"), ("hy", "Hy"), ("lfe", "LFE"), ("shen", "Shen"),
    ("cljd", "ClojureDart"), ("lpy", "Basilisp"),
    ("arc", "Arc"), ("carp", "Carp"), ("phel", "Phel"), ("wisp w", "Wisp"),
    ("l", "PicoLisp or Lex"), ("scrbl", "Scribble"), ("rhm", "Rhombus"),
    ("yuck", "Yuck"), ("kbd", "KMonad or Kanata"),
];

impl Dialect {
    /// The dialect with a name that `--dialect` takes, such as `common-lisp` or `cl`, in any letter
    /// case.
    pub fn for_name(name: &str) -> Option<Self> {
        let is_name = |known: &&str| known.eq_ignore_ascii_case(name);
        Self::all().find(|dialect| {
            let language = dialect.language();
            is_name(&language.name) || language.aliases.iter().any(is_name)
        })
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
        Self::for_file(&path.as_ref().file_name()?.to_string_lossy())
    }

    /// The dialect that an editor means by a name. To an editor, `scheme` is any Scheme.
    pub(crate) fn for_editor_name(name: &str) -> Option<Self> {
        if name == "scheme" { Some(Self::Guile) } else { Self::for_name(name) }
    }

    /// The dialect that a file's name, without its folder, shows.
    pub(crate) fn for_file(name: &str) -> Option<Self> {
        Self::all().find(|dialect| is_among(name, dialect.language().files))
    }

    /// Whether its files are found under a name that is another language's.
    pub(crate) fn borrows(self, name: &str) -> bool {
        is_among(name, self.language().borrowed_files)
    }
}

/// Whether a file's name fits one of a language's patterns.
fn is_among(name: &str, patterns: &[&str]) -> bool {
    let ending = name.rfind('.').map_or(name, |dot| &name[dot..]);
    let fits = |pattern: &str| match pattern.strip_suffix('*') {
        // An editor's backup, such as `a.kicad_pcb-bak`, is no source.
        Some(start) => ending.split_at_checked(start.len()).is_some_and(|(own, rest)| {
            own.eq_ignore_ascii_case(start) && rest.bytes().all(|byte| byte.is_ascii_alphabetic())
        }),
        None => ending.eq_ignore_ascii_case(pattern) || name.eq_ignore_ascii_case(pattern),
    };
    patterns.iter().any(|pattern| fits(pattern))
        && !patterns.iter().any(|pattern| pattern.strip_prefix('!').is_some_and(fits))
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use crate::Dialect;

    #[test]
    fn the_pre_commit_hooks_take_every_name_that_we_know() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/.pre-commit-hooks.yaml");
        let hooks = std::fs::read_to_string(path).unwrap();
        let (_, rest) = hooks.split_once("&names '").unwrap();
        let pattern = regex::Regex::new(rest.split_once('\'').unwrap().0).unwrap();
        let known = Dialect::all().flat_map(|dialect| dialect.language().files);
        for name in known.filter(|name| !name.starts_with('!')) {
            let name = name.replace('*', "pcb");
            let stem = if name.starts_with('.') { "a" } else { "" };
            for path in [name.clone(), format!("src/{stem}{name}"), name.to_uppercase()] {
                assert!(pattern.is_match(&path), "{path}");
            }
        }
        assert!(!["README.md", "a.class", "sand-dune"].iter().any(|it| pattern.is_match(it)));
    }
}
