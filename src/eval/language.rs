//! Which language is evaluated.

use crate::Dialect;

/// What an [`Interpreter`] evaluates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// OurScheme as the course's second project, which words one error differently.
    Project2,
    /// OurScheme as the course's third project.
    Project3,
    /// OurScheme as the course's fourth project.
    #[default]
    Project4,
    /// Ordinary Scheme: most of R7RS-small.
    Scheme,
}

impl Language {
    pub(crate) fn dialect(self) -> Dialect {
        if self == Self::Scheme { Dialect::Scheme } else { Dialect::OurScheme }
    }
}
