//! Each dialect's tokens, as nom parsers: the terminals of the grammar.

mod comment;
pub(crate) mod conflict;
pub(crate) mod course;
pub(crate) mod described;
pub(crate) mod escape;
pub(crate) mod float;
pub(crate) mod lexeme;
mod lexicon;
#[cfg(feature = "scheme")]
pub(crate) mod scheme;

pub(crate) use lexicon::Lexicon;

/// Evaluates an expression with the lexicon of a dialect. Each kind of lexicon gets a loop of its
/// own.
macro_rules! with_lexicon {
    ($dialect:expr, |$lexicon:ident| $body:expr) => {
        match ($dialect, $dialect.lexicon()) {
            (_, Some($lexicon)) => $body,
            #[cfg(feature = "scheme")]
            ($crate::Dialect::Scheme, _) => {
                let $lexicon = $crate::syntax::tokens::scheme::Scheme::new();
                $body
            }
            _ => {
                let $lexicon = $crate::syntax::tokens::course::Course;
                $body
            }
        }
    };
}
pub(crate) use with_lexicon;
