//! Which language a text is in, and why. Every command, the server and the page ask here.
//!
//! The user's word comes first, and then the file's name. What those leave open, the text decides:
//! the language with the most [`clues`] leads, and it is chosen at the end of the first form after
//! which it leads alone. A stream is shown a line at a time, and so gets the same answer as a file.

mod clues;
mod set;
mod words;

use std::mem::discriminant;
use std::path::Path;

use self::clues::{Clue, ClueFinder, Rank};
use self::set::Dialects;
use crate::source::find_line_end;
use crate::{Dialect, Options};

/// How much of a text's start is looked at if its name tells nearly all.
pub(crate) const SAMPLE: usize = 8 << 10;
/// The same, if nothing but the text can tell.
pub(crate) const LONG_SAMPLE: usize = 1 << 20;

/// What a text is taken for.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Choice {
    pub dialect: Dialect,
    pub reason: Reason,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The flag, the settings or the file's name say so.
    Told,
    /// The text shows it, by the clue that is described here.
    Shown(String),
    /// The text shows the language that is the command's default anyway.
    Confirmed,
    /// Nothing speaks against the command's default.
    Default,
}

impl Choice {
    /// How to read the text. The `defaults` stand whole only where nothing has chosen.
    pub fn options(&self, defaults: Options) -> Options {
        match self.reason {
            Reason::Default => defaults,
            _ => defaults.dialect(self.dialect).as_typed(false),
        }
    }
}

/// Makes the choice for one text.
pub(crate) struct Chooser {
    /// The languages that the user and the name leave.
    candidates: Dialects,
    /// What holds unless the clues speak for another.
    presumed: Choice,
    choice: Choice,
    /// Whether the command's default gives way to another language that has as many clues.
    pub default_yields: bool,
    has_clear_leader: bool,
    has_changed: bool,
    is_settled: bool,
    /// How much of the text is looked at.
    reach: usize,
    finder: ClueFinder,
    clues: Vec<Clue>,
}

impl Chooser {
    /// `stated` is what the flag or the settings say. `path` is absolute, where there are folders.
    pub fn new(stated: Option<Dialect>, path: Option<&Path>, default: Dialect) -> Self {
        let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let told = |dialect| Choice { dialect, reason: Reason::Told };
        let (candidates, presumed, reach) = match (stated, Dialect::for_file(&name)) {
            (Some(stated), _) => (Dialects::that(|it| it == stated), told(stated), 0),
            (None, Some(named)) => {
                let candidates = Dialects::that(|it| it == named || it.borrows(&name));
                let by_folder = candidates.iter().find(|&it| is_in_own_folder(path, it));
                (candidates, told(by_folder.unwrap_or(named)), SAMPLE)
            }
            (None, None) => {
                let presumed = Choice { dialect: default, reason: Reason::Default };
                (Dialects::that(|_| true), presumed, LONG_SAMPLE)
            }
        };
        Self::among(candidates, presumed, reach)
    }

    fn among(candidates: Dialects, presumed: Choice, reach: usize) -> Self {
        Self {
            candidates,
            choice: presumed.clone(),
            presumed,
            default_yields: false,
            has_clear_leader: false,
            has_changed: false,
            is_settled: candidates.len() == 1,
            reach,
            finder: ClueFinder::default(),
            clues: Vec::new(),
        }
    }

    /// Forgets the text that it has read.
    pub fn start_again(&mut self) {
        let fresh = Self::among(self.candidates, self.presumed.clone(), self.reach);
        *self = Self { default_yields: self.default_yields, ..fresh };
    }

    /// Takes an editor's word for the language of a text whose name does not tell.
    pub fn hear_editor(&mut self, dialect: Dialect) {
        if self.presumed.reason == Reason::Default {
            let dialects = Dialects::that(|it| it == dialect);
            self.clues.push(Clue { rank: Rank::Mode, dialects, description: String::new() });
            self.presumed = Choice { dialect, reason: Reason::Told };
            self.choice = self.presumed.clone();
        }
    }

    /// The choice, as far as the text has been read.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// Whether no name told, and no language has more clues than every other.
    pub fn is_guess(&self) -> bool {
        self.presumed.reason == Reason::Default && !self.has_clear_leader
    }

    /// Whether no name told, and the text has made it leave the command's default at some line.
    pub fn has_left_default(&self) -> bool {
        self.has_changed && self.presumed.reason == Reason::Default
    }

    /// The languages that it may yet choose, or might have chosen, the likeliest first.
    pub fn candidates(&self) -> impl Iterator<Item = Dialect> + Clone + use<> {
        [self.presumed.dialect].into_iter().chain(self.candidates.iter())
    }

    /// How many more bytes of the text could change the choice.
    pub fn wanted(&self) -> usize {
        if self.is_settled { 0 } else { self.reach - self.finder.len() }
    }

    /// Reads the next line, in UTF-8, and says whether that changed the choice.
    pub fn read_line(&mut self, line: &[u8]) -> bool {
        let known = self.clues.len();
        self.gather_clues(line);
        let mut is_change = false;
        if self.clues.len() > known {
            let choice = self.weigh();
            // A better clue for the same language changes nothing.
            is_change = choice.dialect != self.choice.dialect
                || discriminant(&choice.reason) != discriminant(&self.choice.reason);
            self.choice = choice;
        }
        self.has_changed |= is_change;
        // A name is evidence too, so any clue that agrees with it is enough.
        let is_clear =
            self.has_clear_leader || (self.choice.reason == Reason::Told && self.has_code_clue());
        self.is_settled =
            self.finder.len() == self.reach || (is_clear && self.finder.has_ended_form());
        is_change
    }

    /// Reads the start of a text, as far as that can change the choice.
    pub fn read(&mut self, text: &[u8]) {
        for line in lines(text) {
            if self.is_settled {
                break;
            }
            self.read_line(line);
        }
    }

    /// The other languages that a text may be in, if its own is our guess: those with as many clues
    /// as the chosen one, or with a clue that it lacks. `text` is what [`Self::read`] was given.
    pub fn rivals(&mut self, text: &[u8]) -> Vec<Dialect> {
        let leaders = self.leaders();
        lines(text.get(self.finder.len()..).unwrap_or_default())
            .for_each(|line| self.gather_clues(line));
        let chosen = self.choice.dialect;
        let has_own_clue = |dialect| {
            let mut sets = self.clues.iter().map(|clue| clue.dialects);
            sets.any(|set| set.contains(dialect) && !set.contains(chosen))
        };
        let others = self.candidates.iter().filter(|&dialect| dialect != chosen);
        others
            .filter(|dialect| dialect.language().telltales.may_be_absent)
            .filter(|&dialect| leaders.contains(dialect) || has_own_clue(dialect))
            .collect()
    }

    fn has_code_clue(&self) -> bool {
        let dialect = self.choice.dialect;
        self.clues.iter().any(|clue| clue.rank == Rank::Code && clue.dialects.contains(dialect))
    }

    fn gather_clues(&mut self, line: &[u8]) {
        let mut line = line;
        if self.finder.len() == 0 {
            line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
        }
        let len = line.len().min(self.reach - self.finder.len());
        self.finder.read_line(&line[..len], &mut self.clues);
    }

    /// The candidates with the most clues, counted from the highest rank down.
    fn leaders(&self) -> Dialects {
        let score = |dialect| {
            [Rank::Interpreter, Rank::Declaration, Rank::Mode, Rank::Code].map(|rank| {
                let of_rank = self.clues.iter().filter(|clue| clue.rank == rank);
                of_rank.filter(|clue| clue.dialects.contains(dialect)).count()
            })
        };
        let best = self.candidates.iter().map(score).max();
        Dialects::that(|dialect| Some(score(dialect)) == best).intersection(self.candidates)
    }

    /// Of several leaders, the presumed one wins, and then the first but for the course's.
    fn weigh(&mut self) -> Choice {
        let leaders = self.leaders();
        self.has_clear_leader = leaders.len() == 1;
        let is_tie = !self.has_clear_leader && leaders.len() < self.candidates.len();
        let yields = is_tie && self.default_yields && self.presumed.reason == Reason::Default;
        if leaders.contains(self.presumed.dialect) && !yields {
            let mut choice = self.presumed.clone();
            if self.has_clear_leader && choice.reason == Reason::Default {
                choice.reason = Reason::Confirmed;
            }
            return choice;
        }
        let dialect = leaders.iter().find(|&it| it != Dialect::OurScheme).unwrap_or_default();
        let own = self.clues.iter().filter(|clue| clue.dialects.contains(dialect));
        let best = own.min_by_key(|clue| (std::cmp::Reverse(clue.rank), clue.dialects.len()));
        let description = best.map(|clue| clue.description.clone()).unwrap_or_default();
        Choice { dialect, reason: Reason::Shown(description) }
    }
}

fn is_in_own_folder(path: Option<&Path>, dialect: Dialect) -> bool {
    let (Some(path), Some(own)) = (path, dialect.language().folder) else { return false };
    path.ancestors().skip(1).take(3).any(|folder| folder.ends_with(own))
}

/// Each line, with its end. The LF of a CRLF comes by itself, so that no CR has to wait for it.
fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = find_line_end(text).map_or(text.len(), |end| end + 1);
        text.split_off(..len).filter(|line| !line.is_empty())
    })
}
