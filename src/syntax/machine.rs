//! The one loop that runs the [`grammar`]'s productions, and feeds a [`Sink`].
//!
//! It does what one production cannot: it remembers the lists and prefixes that are open, matches
//! their brackets, and holds the text to its limits.

use std::ops::Range;

use super::ErrorKind;
use super::grammar::{self, Production, Step};
use super::input::inlining::run;
use super::input::{Fault, Located, Parsed};
use super::progress::Progress;
use super::scan::{self, BadTokens};
use super::sink::{Culprit, Found, Full, Sink};
use super::tokens::Lexicon;
use super::tokens::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use crate::Options;

/// A list or a prefix that is open.
#[derive(Clone, Copy)]
struct Frame<Opened> {
    opened: Opened,
    start: u32,
    /// `None` for a prefix.
    bracket: Option<Bracket>,
    is_conditional: bool,
    /// The production that found it, and the one that follows it.
    place: Production,
    next: Production,
}

/// The state of a parse between two tokens.
pub(crate) struct Machine<Opened> {
    production: Production,
    frames: Vec<Frame<Opened>>,
    /// How many of the frames are conditionals, such as `#+`.
    conditionals: usize,
    max_depth: usize,
    allows_labels: bool,
    has_met_directive: bool,
    bad_tokens: BadTokens,
}

impl<Opened: Copy> Machine<Opened> {
    pub fn new(options: Options) -> Self {
        Self {
            production: Production::Sexp,
            frames: Vec::new(),
            conditionals: 0,
            max_depth: options.max_depth,
            allows_labels: options.allows_labels,
            has_met_directive: false,
            bad_tokens: BadTokens::default(),
        }
    }

    /// Forgets the form so far, and starts another with this production.
    #[inline]
    pub fn restart(&mut self, production: Production) {
        self.production = production;
        self.frames.clear();
        self.conditionals = 0;
    }

    /// Takes tokens until it is back at top level, after a form or a comment, or a parser stops.
    /// The cursor is left after the last token, or at the one at fault.
    #[inline(never)]
    pub fn run<S: Sink<Opened = Opened>>(
        &mut self,
        tokens: impl Lexicon,
        progress: &mut Progress<'_>,
        sink: &mut S,
    ) -> Result<(), Fault> {
        loop {
            let tokens = tokens.with_case(progress.case);
            progress.cursor = skip_gap::<S>(tokens, progress.input()).start();
            if progress.text.len() < progress.fence {
                self.take_plain(tokens, progress, sink)?;
            }
            if !self.is_done() {
                match self.step(tokens, progress, sink) {
                    Ok(()) => {}
                    Err(fault) if S::STOPS_AT_ERRORS => return Err(fault),
                    Err(end) if progress.cursor == progress.text.len() => return Err(end),
                    Err(_) => self.keep_error(tokens, progress, sink)?,
                }
            }
            // The expression that has just ended may be all that some prefixes were waiting for.
            while self.is_done()
                && let Some(prefix) = self.frames.pop()
            {
                self.end_prefix(prefix, progress, sink)?;
            }
            if self.is_at_top_level() {
                return Ok(());
            }
        }
    }

    /// Takes the token at the cursor by the current production.
    #[inline(always)]
    fn step<S: Sink<Opened = Opened>>(
        &mut self,
        tokens: impl Lexicon,
        progress: &mut Progress<'_>,
        sink: &mut S,
    ) -> Result<(), Fault> {
        if S::WANTS_COMMENTS && take_comments(tokens, progress, sink)? {
            return Ok(());
        }
        let (rest, step) = self.parse::<S>(tokens, progress.input())?;
        let range = progress.cursor..rest.start();
        if range.end >= progress.fence {
            return Err(Fault::syntax(ErrorKind::TooLarge, range));
        }
        if let Some(kind) = self.objection(step.lexeme) {
            return Err(Fault::syntax(kind, range));
        }
        Ok(self.take(step, range.end, progress, sink)?)
    }

    #[inline(always)]
    fn parse<'a, S: Sink>(&self, tokens: impl Lexicon, input: Located<'a>) -> Parsed<'a, Step> {
        // A stream has dropped the end mark of a DOS file. Here it will be taken as a space.
        let input = if S::WANTS_COMMENTS { scan::without_dos_mark(input) } else { input };
        self.production.parse(tokens, input)
    }

    /// The fast path. It takes the [plain](grammar::plain) tokens and [signs](Lexicon::plain_sign)
    /// that come next, just as [`Self::step`] would. Most text passes through this small loop
    /// alone.
    #[inline(never)]
    fn take_plain<S: Sink<Opened = Opened>>(
        &mut self,
        tokens: impl Lexicon,
        progress: &mut Progress<'_>,
        sink: &mut S,
    ) -> Result<(), Full> {
        // The production that follows the next expression.
        let Some(mut next) = self.production.after_plain() else { return Ok(()) };
        let mut input = progress.input_from_base();
        let outcome = loop {
            // Each parser has a call of its own, so that the first is compiled for just its tokens.
            let (rest, taken) = if let Ok((rest, lexeme)) = run(grammar::plain(tokens), input) {
                (rest, self.take_if_allowed(lexeme, input.start()..rest.start(), &mut next, sink))
            } else if let Ok((rest, lexeme)) = run(tokens.plain_sign(), input) {
                (rest, self.take_if_allowed(lexeme, input.start()..rest.start(), &mut next, sink))
            } else {
                break Ok(());
            };
            if !matches!(taken, Ok(true)) {
                break taken.map(drop);
            }
            if !matches!(next, Production::Items | Production::Elements) {
                input = if self.is_done() { rest } else { skip_gap::<S>(tokens, rest) };
                break Ok(());
            }
            input = skip_gap::<S>(tokens, rest);
        };
        progress.cursor = progress.base + input.start();
        outcome
    }

    /// Takes a token on the fast path and moves `next` on, unless the token needs a closer look.
    #[inline(always)]
    fn take_if_allowed(
        &mut self,
        lexeme: Lexeme,
        range: Range<usize>,
        next: &mut Production,
        sink: &mut impl Sink<Opened = Opened>,
    ) -> Result<bool, Full> {
        // To a sink, such a token's place matters only if it is a closing bracket.
        let token = Found::new(lexeme, range, Production::Items);
        match lexeme {
            Lexeme::Atom(_) => self.add(token, *next, sink)?,
            Lexeme::Open(group, _) if self.may_nest() => {
                self.enter(token, *next, sink)?;
                *next = if group == Group::List { Production::Items } else { Production::Elements };
            }
            Lexeme::Close(bracket) if self.may_close(bracket) => {
                self.close(Found { place: self.production, ..token }, sink)?;
                *next = self.production;
            }
            Lexeme::OddSpace if *next != Production::Done => sink.add(token)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// What is wrong with a token that its production has accepted, given what is open.
    #[inline(always)]
    fn objection(&self, lexeme: Lexeme) -> Option<ErrorKind> {
        match lexeme {
            Lexeme::Atom(Atom::Foreign) if self.conditionals == 0 => {
                Some(ErrorKind::UnsupportedSyntax)
            }
            Lexeme::Atom(Atom::BadNumber) if self.conditionals == 0 => {
                Some(ErrorKind::InvalidNumber)
            }
            Lexeme::Atom(Atom::Label) | Lexeme::Prefix(Prefix::Label) if !self.allows_labels => {
                Some(ErrorKind::UnsupportedSyntax)
            }
            Lexeme::Open(..) | Lexeme::Prefix(_) | Lexeme::DatumComment if !self.may_nest() => {
                Some(ErrorKind::TooDeep)
            }
            Lexeme::Close(bracket) if !self.may_close(bracket) => {
                Some(ErrorKind::MismatchedBracket)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn may_nest(&self) -> bool {
        self.frames.len() < self.max_depth
    }

    #[inline(always)]
    fn may_close(&self, bracket: Bracket) -> bool {
        self.frames.last().is_some_and(|frame| frame.bracket == Some(bracket))
    }

    /// Gives the sink the token from the cursor to `end`, and moves on to what follows it.
    #[inline(always)]
    fn take(
        &mut self,
        Step { lexeme, next }: Step,
        end: usize,
        progress: &mut Progress<'_>,
        sink: &mut impl Sink<Opened = Opened>,
    ) -> Result<(), Full> {
        let token = progress.token(lexeme, end, self.production);
        match lexeme {
            Lexeme::Open(..) | Lexeme::Prefix(_) | Lexeme::DatumComment => {
                self.enter(token, next, sink)?
            }
            Lexeme::Close(_) => self.close(token, sink)?,
            _ => self.add(token, next, sink)?,
        }
        progress.cursor = end;
        if let Lexeme::Directive(case) = lexeme {
            progress.case = case;
            self.has_met_directive = true;
        }
        Ok(())
    }

    #[inline(always)]
    fn add(
        &mut self,
        token: Found,
        next: Production,
        sink: &mut impl Sink<Opened = Opened>,
    ) -> Result<(), Full> {
        self.production = next;
        sink.add(token)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        token: Found,
        next: Production,
        sink: &mut impl Sink<Opened = Opened>,
    ) -> Result<(), Full> {
        let Found { lexeme, start, place, .. } = token;
        let opened = sink.enter(token)?;
        let bracket = if let Lexeme::Open(_, bracket) = lexeme { Some(bracket) } else { None };
        let is_conditional = lexeme == Lexeme::Prefix(Prefix::Conditional);
        self.frames.push(Frame { opened, start, bracket, is_conditional, place, next });
        self.conditionals += usize::from(is_conditional);
        self.production = Production::inside(lexeme);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, token: Found, sink: &mut impl Sink<Opened = Opened>) -> Result<(), Full> {
        // For a sink that keeps errors, a stray bracket is a form of its own.
        let Some(list) = self.frames.pop() else { return self.add(token, Production::Done, sink) };
        self.production = list.next;
        sink.close(list.opened, token)
    }

    #[inline]
    fn end_prefix(
        &mut self,
        prefix: Frame<Opened>,
        progress: &Progress<'_>,
        sink: &mut impl Sink<Opened = Opened>,
    ) -> Result<(), Full> {
        self.conditionals -= usize::from(prefix.is_conditional);
        self.production = prefix.next;
        sink.end_prefix(prefix.opened, (progress.cursor - progress.base) as u32)
    }

    /// Takes a token that [`Self::step`] has refused, and has the sink mark it.
    #[cold]
    fn keep_error<S: Sink<Opened = Opened>>(
        &mut self,
        tokens: impl Lexicon,
        progress: &mut Progress<'_>,
        sink: &mut S,
    ) -> Result<(), Full> {
        let (lexeme, len) = self.bad_tokens.token_or_bad(tokens, progress.input());
        if matches!(lexeme, Lexeme::Close(_))
            && let Some(prefix) = self.frames.pop_if(|frame| frame.bracket.is_none())
        {
            // The prefix is at fault, and counts for nothing. The bracket will be tried again.
            sink.mark_error(Culprit::InnermostPrefix);
            self.end_prefix(prefix, progress, sink)?;
            // After a conditional, though, a list needs no tail.
            if prefix.next != Production::Items {
                self.production = prefix.place;
            }
            return Ok(());
        }
        let next = match self.parse::<S>(tokens, progress.input()) {
            Ok((_, step)) => step.next,
            Err(_) => self.production.after_refused(lexeme),
        };
        self.take(Step { lexeme, next }, progress.cursor + len, progress, sink)?;
        sink.mark_error(Culprit::LatestToken);
        Ok(())
    }

    /// Whether a whole form has been read.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.production == Production::Done
    }

    /// Whether no list or prefix is open.
    #[inline]
    pub fn is_at_top_level(&self) -> bool {
        self.frames.is_empty()
    }

    /// The offsets of the open brackets, from the outermost.
    pub fn open_brackets(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.frames.iter().filter(|frame| frame.bracket.is_some()).map(|frame| frame.start as usize)
    }

    /// Whether `#!fold-case` or its opposite has been read.
    pub fn has_met_directive(&self) -> bool {
        self.has_met_directive
    }
}

/// Skips what lies between tokens, as far as the sink does not want it.
#[inline(always)]
fn skip_gap<S: Sink>(tokens: impl Lexicon, input: Located<'_>) -> Located<'_> {
    if S::WANTS_COMMENTS { scan::skip_spaces(input) } else { tokens.blanks().skip(input) }
}

/// Gives the sink the line comments and odd spaces at the cursor, and says whether there were any.
#[inline(always)]
fn take_comments(
    tokens: impl Lexicon,
    progress: &mut Progress<'_>,
    sink: &mut impl Sink,
) -> Result<bool, Full> {
    let start = progress.cursor;
    while let Ok((rest, lexeme)) = scan::trivia(tokens.blanks(), progress.input()) {
        sink.add(progress.token(lexeme, rest.start(), Production::Items))?;
        progress.cursor = scan::skip_spaces(rest).start();
    }
    Ok(progress.cursor > start)
}
