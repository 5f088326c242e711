//! Cuts any text into leaves, with the same token parsers that the reader uses.

use std::ops::Range;

use nom::Input as _;

use crate::source::{DOS_END_OF_FILE, find_line_end, is_continuation};
use crate::syntax::grammar;
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::inlining::run;
use crate::syntax::input::{Cause, Fault, Located, Unfinished};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::tokens::{Lexicon, with_lexicon};
use crate::{Dialect, ErrorKind};

const PLAIN_SPACE: ByteSet = ByteSet::range(b' '..=b' ').with(b"\t\n\r");

/// Offers each token and comment of a text from `start` on, and says whether all were accepted.
pub(crate) fn each_token(
    text: &[u8],
    start: usize,
    dialect: Dialect,
    mut accept: impl FnMut(Lexeme, Range<usize>) -> bool,
) -> bool {
    with_lexicon!(dialect, |lexicon| {
        let mut lexer = Lexer::new(lexicon, Located::new(text).take_from(start));
        std::iter::from_fn(|| lexer.next())
            .all(|(lexeme, token, end)| accept(lexeme, token.start()..end))
    })
}

pub(super) struct Lexer<'a, L> {
    pub lexicon: L,
    input: Located<'a>,
    has_met_open_string: bool,
}

impl<'a, L: Lexicon> Lexer<'a, L> {
    pub fn new(lexicon: L, input: Located<'a>) -> Self {
        Self { lexicon, input, has_met_open_string: false }
    }

    /// The next leaf's lexeme, the input from its start on, and its end.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(Lexeme, Located<'a>, usize)> {
        let input = skip_spaces(self.input);
        let (lexeme, len) = match run(grammar::plain(self.lexicon), input) {
            Ok((rest, lexeme)) => (lexeme, rest.start() - input.start()),
            Err(_) => self.unusual(input.take_from(0))?,
        };
        self.input = input.take_from(len);
        Some((lexeme, input, self.input.start()))
    }

    /// Offers each [plain](grammar::plain) token that comes next, until one is refused.
    #[inline(always)]
    pub fn offer_plain(&mut self, mut take: impl FnMut(Lexeme, u32, u32) -> bool) {
        let mut input = skip_spaces(self.input);
        while let Ok((rest, lexeme)) = run(grammar::plain(self.lexicon), input)
            && take(lexeme, input.start() as u32, rest.start() as u32)
        {
            input = skip_spaces(rest);
        }
        self.input = input;
    }

    #[inline(never)]
    fn unusual(&mut self, input: Located<'a>) -> Option<(Lexeme, usize)> {
        let (blanks, len) =
            (self.lexicon.blanks(), |rest: Located<'_>| rest.start() - input.start());
        match input.bytes() {
            [] => return None,
            [b'\x0B' | b'\x0C', ..] | [DOS_END_OF_FILE] => return Some((Lexeme::OddSpace, 1)),
            _ => {}
        }
        if let Ok((rest, ())) = blanks.comment(input) {
            return Some((Lexeme::LineComment, len(rest)));
        }
        if let Ok((rest, ())) = blanks.wide_space(input) {
            return Some((Lexeme::OddSpace, len(rest)));
        }
        // The mark at the end of a DOS file is no part of the word before it.
        let mark = usize::from(input.bytes().ends_with(&[DOS_END_OF_FILE]));
        Some(match run(grammar::token(self.lexicon), input.take(input.input_len() - mark)) {
            Ok((rest, lexeme)) => {
                if let Lexeme::Directive(case) = lexeme {
                    self.lexicon = self.lexicon.with_case(case);
                }
                (lexeme, len(rest))
            }
            Err(fault) => (Lexeme::Bad, self.bad_len(input, fault.into())),
        })
    }

    /// How much of the text to give up, so that what follows a bad token is read as it was meant.
    #[cold]
    fn bad_len(&mut self, input: Located<'a>, fault: Fault) -> usize {
        let bytes = input.bytes();
        let past = fault.end.saturating_sub(input.start()).clamp(1, bytes.len());
        let len = match fault.cause {
            // Looking for the end of each of many open strings would take quadratic time.
            Cause::Unfinished(Unfinished::Quoted { .. })
                if !std::mem::replace(&mut self.has_met_open_string, true) =>
            {
                find_line_end(bytes).unwrap_or(bytes.len())
            }
            Cause::Unfinished(_) | Cause::Syntax(ErrorKind::ForeignReader) => bytes.len(),
            Cause::Syntax(ErrorKind::NoClosingQuote | ErrorKind::MergeConflict) => past,
            _ if bytes[..past].contains(&b'"') => {
                let mut is_escaped = false;
                let closes = |&byte: &u8| {
                    let was_escaped = is_escaped;
                    is_escaped = byte == b'\\' && !was_escaped;
                    byte == b'"' && !was_escaped
                };
                bytes[past..].iter().position(closes).map_or(bytes.len(), |end| past + end + 1)
            }
            _ => {
                let goes_on = |byte: &&u8| !b" \t\n\r()[]{}\";".contains(byte);
                past + bytes[past..].iter().take_while(goes_on).count()
            }
        };
        len + bytes[len..].iter().take_while(|&&byte| is_continuation(byte)).count()
    }
}

#[inline(always)]
fn skip_spaces(input: Located<'_>) -> Located<'_> {
    input.take_from(match input.bytes() {
        [b'!'..=b'~', ..] => 0,
        [b' ', b'!'..=b'~', ..] => 1,
        bytes => PLAIN_SPACE.count(bytes),
    })
}
