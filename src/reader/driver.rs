//! Drives the grammar over the lines at hand, and calls on recovery when a parser stops.

use nom::Input as _;

use super::recovery::{Recoverer, Supply};
use crate::language::checks::Checks;
use crate::source::Feed;
use crate::syntax::input::inlining::run;
use crate::syntax::input::{Fault, Located};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::tokens::{Lexicon, with_lexicon};
use crate::syntax::tree::builder::{Builder, State};
use crate::syntax::{Error, ErrorKind, grammar, verdict};
use crate::{Options, Span};

/// What may stand at the top level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    Expression,
    Nothing,
}

/// All of a reader but its input.
pub(super) struct Driver {
    pub recovery: Recoverer,
    pub builder: Builder,
    pub demand: Demand,
    checks: Option<&'static Checks>,
    pub has_met_directive: bool,
}

impl Driver {
    pub fn new(options: Options) -> Self {
        Self {
            recovery: Recoverer::new(options),
            builder: Builder::new(options),
            demand: Demand::Expression,
            checks: options.checks(),
            has_met_directive: false,
        }
    }

    /// Fills the builder with the next expression. `None` at the end of the input.
    #[inline(never)]
    pub fn advance(&mut self, feed: Feed<'_>) -> Option<Result<(), Error>> {
        let dialect = self.recovery.options.dialect;
        match (with_lexicon!(dialect, |lexicon| self.expression(lexicon, feed)), self.checks) {
            (Some(Ok(())), Some(checks)) => Some(self.check(checks)),
            (Some(Err(_)), _) if self.recovery.switch() => self.advance_after_switch(feed),
            (outcome, _) => outcome,
        }
    }

    #[cold]
    fn advance_after_switch(&mut self, feed: Feed<'_>) -> Option<Result<(), Error>> {
        self.builder = Builder::new(self.recovery.options);
        self.checks = self.recovery.options.checks();
        self.advance(feed)
    }

    /// Nothing is skipped after a violation, since its form has been read to the end.
    #[inline(never)]
    fn check(&self, checks: &Checks) -> Result<(), Error> {
        let (window, pin) = (&self.recovery.window, self.recovery.window.pin());
        verdict::of_nodes(checks, &window.lines()[pin..], &self.builder.nodes).map_err(|found| {
            let token = pin + found.token.start..pin + found.token.end;
            let mut error = self.recovery.describe(ErrorKind::Malformed, token);
            // The bookmark has already moved past this form.
            (error.0.flaw, error.0.previous_end) = (found.flaw, error.0.expression_start);
            error
        })
    }

    #[inline(always)]
    fn expression(&mut self, lexicon: impl Lexicon, feed: Feed<'_>) -> Option<Result<(), Error>> {
        self.builder.reset();
        if self.take_lone_atom(lexicon) {
            return Some(Ok(()));
        }
        self.any_expression(lexicon, feed)
    }

    /// Takes the next expression if it is a plain atom, which is less work than entering the loop.
    #[inline(always)]
    fn take_lone_atom(&mut self, lexicon: impl Lexicon) -> bool {
        let recovery = &mut self.recovery;
        if recovery.has_failed || recovery.is_recovering() || self.demand == Demand::Nothing {
            return false;
        }
        let Ok((input, ())) = run(lexicon.blank(), recovery.input()) else { return false };
        let parsed = run(lexicon.with_case(recovery.case).plain_atom(), input);
        let (start, found) = (input.start(), parsed.map(|(rest, atom)| (rest.start(), atom)));
        recovery.window.move_to(start);
        let Ok((end, atom)) = found else { return false };
        if end >= recovery.fence(start) || !self.builder.take_lone(atom, (end - start) as u32) {
            return false;
        }
        recovery.window.select(start..end);
        recovery.window.set_bookmark(end);
        true
    }

    /// Kept out of line, so that a lone atom does not pay for setting up the loop.
    #[inline(never)]
    fn any_expression(
        &mut self,
        lexicon: impl Lexicon,
        feed: Feed<'_>,
    ) -> Option<Result<(), Error>> {
        if self.recovery.has_failed {
            return None;
        }
        if let Err(error) = self.recovery.before_expression(lexicon, feed) {
            return Some(Err(error));
        }
        while self.builder.state != State::Done {
            let Err(fault) = self.parse_lines_at_hand(lexicon) else { continue };
            let error = match self.recovery.recover(lexicon, fault, feed) {
                Ok(Supply::More) => continue,
                Ok(Supply::End) => self.unfinished()?,
                Err(error) => error,
            };
            return Some(Err(self.abandon(error, feed)));
        }
        self.recovery.window.set_bookmark(self.recovery.window.cursor());
        Some(Ok(()))
    }

    /// Parses until the expression ends, a directive comes or a parser stops.
    #[inline(always)]
    fn parse_lines_at_hand(&mut self, lexicon: impl Lexicon) -> Result<(), Fault> {
        let (recovery, builder) = (&self.recovery, &mut self.builder);
        let (mut input, ()) = run(lexicon.blank(), recovery.input())?;
        let pin = if builder.state == State::Top { input.start() } else { recovery.window.pin() };
        let (fence, lexicon) = (recovery.fence(pin), lexicon.with_case(recovery.case));
        let outcome = loop {
            if builder.state.is_in_list() && input.end() < fence {
                input = input.take_from(take_plain(lexicon, builder, input, pin));
            }
            let step = match builder.state {
                State::NextItem => run(grammar::items(lexicon), input),
                State::FirstItem => run(grammar::first(lexicon), input),
                State::InVector => run(grammar::elements(lexicon), input),
                State::AfterTail => run(grammar::end(lexicon), input),
                State::InBytevector => run(grammar::bytes(lexicon), input),
                State::Top if self.demand == Demand::Nothing => {
                    run(grammar::nothing(lexicon), input)
                }
                _ => run(grammar::sexp(lexicon), input),
            };
            let (rest, lexeme) = match step {
                Ok(found) => found,
                Err(error) => break Err(error.into()),
            };
            let token = input.start()..rest.start();
            if token.end >= fence {
                break Err(Fault::syntax(ErrorKind::TooLarge, token));
            }
            // The fence keeps these within 32 bits.
            let (start, end) = ((token.start - pin) as u32, (token.end - pin) as u32);
            if let Err(kind) = builder.take(lexeme, start, end) {
                break Err(Fault::syntax(kind, token));
            }
            input = rest;
            match lexeme {
                Lexeme::Directive(case) => break Ok(Some(case)),
                _ if matches!(builder.state, State::Done | State::Top) => break Ok(None),
                _ => input = run(lexicon.blank(), rest)?.0,
            }
        };
        self.recovery.window.select(pin..input.start());
        outcome.map(|directive| {
            if let Some(case) = directive {
                (self.recovery.case, self.has_met_directive) = (case, true);
            }
        })
    }

    /// Adds the place of the open bracket to an error, and plans where reading goes on.
    #[cold]
    fn abandon(&mut self, mut error: Error, feed: Feed<'_>) -> Error {
        if error.kind() == ErrorKind::MismatchedBracket {
            let opener =
                self.builder.open_bracket().map(|at| error.0.expression.start + at as usize);
            error.0.opener = opener.map(|start| Span { start, end: start + 1 });
        }
        self.recovery.plan_to_skip_form(error, self.builder.depth(), feed)
    }

    /// The error for what the end of the input left open, if anything.
    fn unfinished(&mut self) -> Option<Error> {
        if self.builder.state == State::Top {
            return None;
        }
        let bracket = self.builder.open_bracket();
        let kind = bracket.map_or(ErrorKind::NoMoreInput, |_| ErrorKind::UnclosedList);
        let start = self.recovery.window.pin() + bracket.unwrap_or(0) as usize;
        Some(self.recovery.reject_at_end(kind, start..start + 1))
    }
}

/// Takes the plain tokens that come next in a list, and gives their length. Most text passes
/// through this loop alone, which is small enough to keep its state in registers.
#[inline(never)]
fn take_plain(
    lexicon: impl Lexicon,
    builder: &mut Builder,
    first: Located<'_>,
    pin: usize,
) -> usize {
    let mut input = first.take_from(0);
    while builder.has_room()
        && let Ok((rest, lexeme)) = run(grammar::plain(lexicon), input)
        && builder.take_plain(lexeme, (input.start() - pin) as u32, (rest.start() - pin) as u32)
    {
        input = run(lexicon.blank(), rest).map_or(rest, |(after, ())| after);
    }
    input.start() - first.start()
}
