//! Drives the token parsers over a stream, with no grammar.

mod token;

use std::fmt;
use std::io::Read;

pub use self::token::{Token, TokenKind};
use super::recovery::line;
use super::recovery::token::{skip_everything, skip_token};
use super::stream::{FromPin, Stream, Supply};
use crate::source::{Announced, BeforeWait, Edge, Feed, Text};
use crate::{Error, ErrorKind, Options, Span};

/// Reads tokens from a stream, skipping white space and comments.
///
/// An error drops the rest of its line. [`read`](Self::read) and [`peek`](Self::peek) lend a token
/// with its text and position, and allocate nothing. The [`Iterator`] gives kinds and spans.
///
/// ```
/// use ourscheme::{TokenKind, Tokens};
///
/// let mut tokens = Tokens::new("(pi 3.14)".as_bytes());
/// assert_eq!(tokens.peek().unwrap().unwrap().text(), "(");
/// assert_eq!(tokens.read().unwrap()?.kind(), TokenKind::LeftParen);
/// assert_eq!(tokens.read().unwrap()?.start().column, 2);
///
/// let (kind, span) = tokens.next().unwrap()?;
/// assert_eq!((kind, span.range()), (TokenKind::Float, 4..8));
/// # Ok::<(), ourscheme::Error>(())
/// ```
pub struct Tokens<R> {
    input: R,
    scanner: Scanner,
    /// A token that was found and not yet taken lies between the window's pin and its cursor.
    peeked: Option<Result<TokenKind, Error>>,
}

impl<R: Read> Tokens<R> {
    /// Reads OurScheme in UTF-8, with the default limits.
    pub fn new(input: R) -> Self {
        Self::with_options(input, Options::new())
    }

    /// Reads with the given dialect, encoding and limits.
    pub fn with_options(input: R, options: Options) -> Self {
        Self {
            input,
            scanner: Scanner { stream: Stream::new(options), leftover: None },
            peeked: None,
        }
    }

    /// Reads a part of a text that is decoded already, so that every span is an index into it.
    pub(crate) fn of_excerpt(input: R, options: Options) -> Self {
        let mut tokens = Self::with_options(input, options);
        tokens.scanner.stream.window.expect_no_mark();
        tokens
    }

    /// Takes the next token or error; `None` at the end of the input.
    #[inline]
    pub fn read(&mut self) -> Option<Result<Token<'_>, Error>> {
        self.read_with(&mut || Ok(()))
    }

    /// Shows what [`read`](Self::read) will give, without taking it.
    pub fn peek(&mut self) -> Option<Result<Token<'_>, &Error>> {
        if self.peeked.is_none() {
            self.peeked = self.scanner.advance(&mut self.input);
        }
        Some(self.peeked.as_ref()?.as_ref().map(|&kind| self.lend(kind)))
    }

    #[inline]
    pub(crate) fn read_with(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<Token<'_>, Error>> {
        let feed = &mut Announced { input: &mut self.input, before_wait };
        let found = self.peeked.take().or_else(|| self.scanner.advance(feed))?;
        Some(found.map(|kind| self.lend(kind)))
    }

    /// The buffered input, which holds the last result and the text around it.
    pub(crate) fn text(&self) -> &Text {
        self.scanner.stream.window.text()
    }

    #[inline]
    fn lend(&self, kind: TokenKind) -> Token<'_> {
        let window = &self.scanner.stream.window;
        Token { kind, source: window.text(), start: window.pin(), end: window.cursor() }
    }
}

/// What the last error has left to be dropped before the next token.
#[derive(Clone, Copy)]
enum Leftover {
    BadToken,
    Everything,
}

/// All of [`Tokens`] but its input.
struct Scanner {
    stream: Stream,
    leftover: Option<Leftover>,
}

impl Scanner {
    /// Finds the next token, which then lies between the window's pin and its cursor.
    fn advance(&mut self, feed: Feed<'_>) -> Option<Result<TokenKind, Error>> {
        while !self.stream.has_failed {
            match self.token(feed) {
                Some(Err(_)) if self.stream.switch() => self.leftover = None,
                outcome => return outcome,
            }
        }
        None
    }

    fn token(&mut self, feed: Feed<'_>) -> Option<Result<TokenKind, Error>> {
        if let Some(leftover) = self.leftover.take()
            && let Some(failure) = self.drop_leftover(leftover, feed)
        {
            return Some(Err(failure));
        }
        let stream = &mut self.stream;
        let rejection = loop {
            match stream.take_token() {
                Ok(lexeme) => {
                    let text = &stream.window.lines()[stream.window.pin()..stream.window.cursor()];
                    if let Some(kind) = TokenKind::of(lexeme, text, stream.options.dialect) {
                        return Some(Ok(kind));
                    }
                }
                Err(fault) => match stream.resolve(fault, feed, &mut FromPin) {
                    Ok(Supply::More) => {}
                    Ok(Supply::End) => return None,
                    Err(rejection) => break rejection,
                },
            }
        };
        let bad_token = stream.window.offset();
        let error = line::recover(&mut stream.window, rejection);
        match error.kind() {
            ErrorKind::ForeignReader => self.leftover = Some(Leftover::Everything),
            ErrorKind::Io | ErrorKind::TooLarge => {}
            // Where the reader would drop a form, only the bad token is dropped.
            _ if stream.options.skips_forms() && stream.window.edge() != Edge::Skipping => {
                stream.window.go_to(bad_token);
                self.leftover = Some(Leftover::BadToken);
            }
            _ => {}
        }
        Some(Err(error))
    }

    /// It gives an error only if the input cannot be read. Any other is in the dropped text.
    #[cold]
    fn drop_leftover(&mut self, leftover: Leftover, feed: Feed<'_>) -> Option<Error> {
        let stream = &mut self.stream;
        let rejection = match leftover {
            Leftover::BadToken => skip_token(stream, feed, &mut FromPin).err(),
            Leftover::Everything => skip_everything(stream, feed).err(),
        };
        let error = rejection.map(|rejection| line::recover(&mut stream.window, rejection));
        stream.window.go_to(stream.window.offset());
        error.filter(|error| error.kind() == ErrorKind::Io)
    }
}

impl<R: Read> Iterator for Tokens<R> {
    type Item = Result<(TokenKind, Span), Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()?.map(|token| (token.kind(), token.span())))
    }
}

impl<R> fmt::Debug for Tokens<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("peeked", &self.peeked).finish_non_exhaustive()
    }
}
