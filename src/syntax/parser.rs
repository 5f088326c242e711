//! A [`Machine`] and its sink, set up for one dialect.

use super::grammar::Production;
use super::input::Fault;
use super::machine::Machine;
use super::progress::Progress;
use super::sink::Sink;
use super::tokens::with_lexicon;
use super::verdict::{Checked, Checker, Violation};
use crate::{Dialect, Options};

pub(crate) struct Parser<S: Sink> {
    pub machine: Machine<S::Opened>,
    pub sink: S,
    dialect: Dialect,
    /// It gets each token too, if the language refuses more than its grammar does.
    checker: Option<Checker>,
}

impl<S: Sink> Parser<S> {
    pub fn new(sink: S, options: Options) -> Self {
        let checker = options.checks().map(|checks| Checker::new(checks, options.dialect));
        Self { machine: Machine::new(options), sink, dialect: options.dialect, checker }
    }

    /// Forgets the form so far, and starts another with this production.
    #[inline]
    pub fn restart(&mut self, production: Production) {
        self.machine.restart(production);
        if let Some(checker) = &mut self.checker {
            checker.restart();
        }
    }

    /// [Runs](Machine::run) the machine with the dialect's tokens.
    #[inline]
    pub fn run(&mut self, progress: &mut Progress<'_>) -> Result<(), Fault> {
        let Self { machine, sink, dialect, checker } = self;
        if let (Some(checker), Some(tokens)) = (checker, dialect.lexicon()) {
            let text = &progress.text[progress.base..];
            return machine.run(tokens, progress, &mut Checked { sink, checker, text });
        }
        with_lexicon!(*dialect, |tokens| machine.run(tokens, progress, sink))
    }

    /// The first thing that the language refuses in the form. Its offsets count from the base.
    #[inline]
    pub fn violation(&self) -> Option<&Violation> {
        self.checker.as_ref()?.violation()
    }
}
