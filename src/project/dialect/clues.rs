//! Finds the languages' [telltales](crate::language::telltales) in a text, a line at a time.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::set::Dialects;
use super::words::{Word, Words};
use crate::language::forms::is_named;
use crate::language::telltales::Telltales;
use crate::source::escape_controls;
use crate::{Dialect, TestNumber};

/// How many of the latest words are kept, which is more than any telltale has.
const MEMORY: usize = 8;

/// One clue of a rank outweighs any number of those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Code,
    /// What an editor is told, or tells us.
    Mode,
    Declaration,
    Interpreter,
}

/// A telltale that has been found.
pub(super) struct Clue {
    pub rank: Rank,
    /// The languages that have it.
    pub dialects: Dialects,
    /// What and where it is, for a message.
    pub description: String,
}

/// How much of its last word a telltale gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Whole,
    Start,
    End,
}

/// A telltale in code.
struct Rule {
    is_top_level: bool,
    before: Vec<&'static str>,
    last: &'static str,
    part: Part,
    rank: Rank,
    dialects: Dialects,
}

/// Every language's rules, by their last word.
struct Rules {
    all: Vec<Rule>,
    by_word: FxHashMap<&'static [u8], Vec<usize>>,
    /// Those that give only the start of their last word, by its first byte.
    by_initial: [Vec<usize>; 256],
    /// The few that give only its end.
    endings: Vec<usize>,
}

static RULES: LazyLock<Rules> = LazyLock::new(|| {
    let mut rules = Rules {
        all: Vec::new(),
        by_word: FxHashMap::default(),
        by_initial: [const { Vec::new() }; _],
        endings: Vec::new(),
    };
    for dialect in Dialect::all() {
        let telltales = &dialect.language().telltales;
        rules.add(dialect, Rank::Declaration, "^", telltales.declarations);
        for (before, words) in telltales.code.iter().copied().flatten() {
            rules.add(dialect, Rank::Code, before, words);
        }
    }
    rules
});

impl Rules {
    fn add(&mut self, dialect: Dialect, rank: Rank, before: &'static str, words: &'static str) {
        let is_top_level = before.starts_with('^');
        let before: Vec<_> = before.trim_start_matches('^').split_ascii_whitespace().collect();
        for word in words.split_ascii_whitespace() {
            let (last, part) = match (word.strip_suffix(".."), word.strip_prefix("..")) {
                (Some(start), _) => (start, Part::Start),
                (_, Some(end)) => (end, Part::End),
                _ => (word, Part::Whole),
            };
            let indices = match part {
                Part::Whole => self.by_word.entry(word.as_bytes()).or_default(),
                Part::Start => &mut self.by_initial[usize::from(last.as_bytes()[0])],
                Part::End => &mut self.endings,
            };
            let same = indices.iter().copied().find(|&index| {
                let rule = &self.all[index];
                rule.last == last && rule.before == before && rule.is_top_level == is_top_level
            });
            let index = same.unwrap_or(self.all.len());
            if same.is_none() {
                indices.push(index);
                self.all.push(Rule {
                    is_top_level,
                    before: before.clone(),
                    last,
                    part,
                    rank,
                    dialects: Dialects::default(),
                });
            }
            self.all[index].dialects.insert(dialect);
        }
    }

    /// The indices of the rules that may end with a word.
    fn ending_with(&self, word: &[u8]) -> impl Iterator<Item = usize> {
        let whole = self.by_word.get(word).into_iter().flatten();
        whole.chain(&self.by_initial[usize::from(word[0])]).chain(&self.endings).copied()
    }
}

#[derive(Default)]
pub(super) struct ClueFinder {
    /// The lines so far, in lower case.
    text: Vec<u8>,
    line_number: usize,
    words: Words,
    /// The latest words, each at its number modulo [`MEMORY`].
    latest: [Word; MEMORY],
    word_count: usize,
    /// The indices of the rules that have matched, each of which counts once.
    matched: Vec<usize>,
    has_cookie: bool,
}

impl ClueFinder {
    /// Adds the clues of the next line, which comes with its line end.
    pub fn read_line(&mut self, line: &[u8], clues: &mut Vec<Clue>) {
        let start = self.text.len();
        if !(line == b"\n" && self.text.ends_with(b"\r")) {
            self.line_number += 1;
        }
        self.text.extend_from_slice(line);
        self.text[start..].make_ascii_lowercase();
        if self.line_number <= 2 {
            clues.extend(self.header_clues(&String::from_utf8_lossy(&self.text[start..])));
        }
        if !self.has_cookie && line.starts_with(b";") {
            clues.extend(self.cookie_clue(line));
        }
        while let Some(word) = self.words.next(&self.text) {
            let range = word.range.clone();
            self.latest[self.word_count % MEMORY] = word;
            self.word_count += 1;
            for index in RULES.ending_with(&self.text[range]) {
                let rule = &RULES.all[index];
                if self.fits(rule) && !self.matched.contains(&index) {
                    self.matched.push(index);
                    let description = self.describe(rule.before.len() + 1);
                    clues.push(Clue { rank: rule.rank, dialects: rule.dialects, description });
                }
            }
        }
    }

    /// How many bytes have been read.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether the lines so far have a form, and end where one does.
    pub fn has_ended_form(&self) -> bool {
        self.word_count > 0 && self.words.is_between_forms()
    }

    /// The word that is `age` words before the latest.
    fn word(&self, age: usize) -> &Word {
        &self.latest[(self.word_count - 1 - age) % MEMORY]
    }

    fn text_of(&self, age: usize) -> &[u8] {
        &self.text[self.word(age).range.clone()]
    }

    /// Whether the latest words fit a rule that may end with the last of them.
    fn fits(&self, rule: &Rule) -> bool {
        let word = self.text_of(0);
        let is_last = match rule.part {
            Part::Whole => true,
            Part::Start => word.len() > rule.last.len() && word.starts_with(rule.last.as_bytes()),
            Part::End => word
                .strip_suffix(rule.last.as_bytes())
                .is_some_and(|name| name.iter().any(u8::is_ascii_alphabetic) && name[0] != b'#'),
        };
        let count = rule.before.len();
        if !is_last || count >= self.word_count {
            return false;
        }
        if rule.is_top_level && !self.word(count).is_top_level {
            return false;
        }
        let mut before = rule.before.iter().rev().zip(1..);
        before.all(|(&wanted, age)| wanted == ".." || wanted.as_bytes() == self.text_of(age))
    }

    /// The latest words, with a space wherever something parts two of them.
    fn describe(&self, count: usize) -> String {
        const LONGEST_WORD: usize = 30;
        let mut shown = String::new();
        for age in (0..count).rev() {
            shown.extend(String::from_utf8_lossy(self.text_of(age)).chars().take(LONGEST_WORD));
            if age > 0 && self.word(age).range.end < self.word(age - 1).range.start {
                shown.push(' ');
            }
        }
        format!("`{}` on line {}", escape_controls(&shown), self.line_number)
    }

    /// A comment such as `;;;###autoload` means something in only one language.
    fn cookie_clue(&mut self, line: &[u8]) -> Option<Clue> {
        let is_cookie = |it: Dialect| it.language().grouping.cookie.is_some_and(|it| it.fits(line));
        let dialects = Dialects::that(is_cookie);
        if dialects.len() == 0 {
            return None;
        }
        self.has_cookie = true;
        let description = format!("the comment on line {}", self.line_number);
        Some(Clue { rank: Rank::Code, dialects, description })
    }

    /// What one of the first two lines says of the whole text.
    fn header_clues(&self, line: &str) -> Vec<Clue> {
        let mut clues = Vec::new();
        let mut add = |rank, description: &str, dialects| {
            clues.push(Clue { rank, dialects, description: description.into() });
        };
        if self.line_number == 1 && TestNumber::Auto.skips(line.trim_end().as_bytes()) {
            let course = Dialects::that(|dialect| dialect == Dialect::OurScheme);
            add(Rank::Declaration, "the test number on its first line", course);
        }
        if self.line_number == 1 && line.starts_with("#!") {
            let programs = line
                .split(['/', ' ', '\t'])
                .map(|program| program.trim_end_matches(|c: char| !c.is_ascii_alphabetic()));
            add(Rank::Interpreter, "its `#!` line", listing(programs, |it| it.interpreters));
        }
        if line.trim_start().starts_with([';', '#'])
            && let Some(variables) = line.split("-*-").nth(1)
        {
            let words = variables.split([';', ':', ' ', '\t']);
            add(Rank::Mode, "its `-*-` line", listing(words, |it| it.mode_words));
        }
        // By Emacs's convention, a library starts with `;;; name.el --- what it is`.
        if let Some(comment) = line.strip_prefix(";;;")
            && let Some((name, _)) = comment.split_once(" ---")
            && let Some(named) = Dialect::for_file(name.trim())
        {
            let dialects = Dialects::that(|dialect| dialect == named);
            add(Rank::Mode, "the file's name in its first comment", dialects);
        }
        clues
    }
}

/// The languages that have one of some words in one of their lists.
fn listing<'a>(
    words: impl Iterator<Item = &'a str> + Clone,
    list: fn(&Telltales) -> &'static str,
) -> Dialects {
    Dialects::that(|dialect| {
        let known = list(&dialect.language().telltales);
        words.clone().any(|word| is_named(word.as_bytes(), known))
    })
}
