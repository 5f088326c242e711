//! Which dialect and encoding a source is in. Every command asks here.

use std::fs::File;

use super::foreign::{self, Foreign, Reach};
use super::{Origin, Source};
use crate::language::Candidate;
use crate::source::decode;
use crate::{Dialect, Encoding, Options, Tokens};

/// How much of a text's start [`Source::choose`] wants to see.
pub(crate) const SAMPLE: usize = 8 << 10;

pub(crate) struct Choice {
    /// `None` if neither the user nor its name says, so that the command's own default holds.
    pub dialect: Option<Dialect>,
    /// The encoding that its first lines declare.
    pub encoding: Option<Encoding>,
    /// Why it does not seem to be ours.
    pub foreign: Option<Foreign>,
    /// Whether the dialect is only our guess, so that its text may still show it to be foreign.
    pub is_guess: bool,
}

impl Source {
    /// Goes by the `--dialect` flag, then the settings, then the name and the `start` of the text.
    pub fn choose(
        &self,
        flag: Option<Dialect>,
        start: &[u8],
        encoding: Option<Encoding>,
    ) -> Choice {
        let file = self.name.as_deref().and_then(|name| name.file_name());
        let file = file.map(|name| name.to_string_lossy());
        let by_name = file.as_deref().and_then(|name| match self.origin {
            Origin::Found | Origin::FoundLink => Dialect::for_found_file(name),
            Origin::Named | Origin::StandardInput => Dialect::for_file(name),
        });
        let by_name = Candidate { path: &self.real, by_name, start }.dialect();
        let dialect = flag.or(self.declared).or(by_name);
        // A flag speaks for the files that are named with it, and not for all that a folder holds.
        let is_guess =
            file.is_some() && self.declared.is_none() && (flag.is_none() || self.is_found());
        let declared = Encoding::declared_in(start);
        let foreign = file.filter(|_| is_guess).and_then(|name| {
            let text = decode(start, encoding.or(declared).unwrap_or(Encoding::UTF_8));
            let by_text =
                || foreign::by_text(&text, dialect.unwrap_or(Dialect::GENERAL), Reach::FirstList);
            foreign::by_name(&name).or_else(by_text)
        });
        Choice { dialect, encoding: declared, foreign, is_guess }
    }

    /// The dialect that a folder would give a named file, if the course's language finds errors in
    /// it, and its text shows that it is no student's. `options` are those for the course's.
    pub fn beyond_the_course(&self, options: Options) -> Option<Dialect> {
        let path = self.path().filter(|path| path.is_file())?;
        let other = Dialect::for_path(path)?;
        let reads_as =
            |dialect| File::open(path).is_ok_and(|it| options.dialect(dialect).reads_clean(it));
        if reads_as(options.dialect) || !reads_as(other) {
            return None;
        }
        let mut tokens = Tokens::with_options(File::open(path).ok()?, options.dialect(other));
        while let Some(Ok(token)) = tokens.read_with(&mut || Ok(())) {
            if other
                .language()
                .telltales
                .split_whitespace()
                .any(|start| token.text().starts_with(start))
            {
                return Some(other);
            }
        }
        None
    }

    /// Whether a text with no syntax error is foreign, going by all of it.
    pub fn has_prose(&self, text: &str, dialect: Dialect) -> bool {
        let is_guess = self.name.is_some() && self.declared.is_none();
        is_guess
            && foreign::prose(text.as_bytes(), dialect).is_some()
            && Options::new().dialect(dialect).reads_clean(text.as_bytes())
    }
}
