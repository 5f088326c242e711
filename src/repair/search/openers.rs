//! The readings in which an opening bracket was lost, or is one too many.

use super::name::Name;
use super::{Cost, INSIDE_LINE, OUT_OF_NOWHERE, Reading, Scope, Search};
use crate::language::shape::ItemKind;
use crate::repair::Region;
use crate::repair::mend::{Action, Mend};
use crate::repair::outline::{Closers, Step, Token, bracket, is_doubled_opener, tokens_after};
use crate::syntax::tokens::lexeme::{Bracket, Group, Lexeme};

/// A space before a closing bracket is itself a sign, so this costs less than other openers.
const EMPTY_LIST: Cost = INSIDE_LINE - 2;

/// The openers for the closing brackets that some steps have.
pub(super) fn kinds(region: Region<'_>, steps: &[Step]) -> Vec<(Group, Bracket)> {
    let tokens = region.dialect.language().tokens;
    let is_written = |wanted| {
        let has = |run: &Closers| run.written.iter().any(|&closer| bracket(closer) == wanted);
        steps.iter().any(|step| matches!(step, Step::Closers(run) if has(run)))
    };
    let all = [
        (Some(Group::List), Bracket::Round),
        (tokens.map_or(Some(Group::List), |tokens| tokens.square), Bracket::Square),
        (tokens.and_then(|tokens| tokens.curly), Bracket::Curly),
    ];
    all.into_iter()
        .filter(|&(_, bracket)| is_written(bracket))
        .filter_map(|(group, bracket)| Some((group?, bracket)))
        .collect()
}

/// The one run that follows a space. Where several do, that is the author's style.
pub(super) fn spaced_run(steps: &[Step]) -> Option<usize> {
    let is_spaced = |step: &Step| matches!(step, Step::Closers(run) if run.follows_space());
    let first = steps.iter().position(is_spaced)?;
    (!steps[first + 1..].iter().any(is_spaced)).then_some(first)
}

/// Inserting or deleting either of two like brackets gives the same text, so the first is tried.
fn follows_opener(token: Token, bracket: Bracket) -> bool {
    matches!(token.before, Some(Lexeme::Open(_, own)) if own == bracket)
}

impl<'a> Search<'a, '_> {
    /// Adds a branch for each kind of bracket that may have stood before a token.
    pub(super) fn insert_openers(
        &self,
        reading: &Reading<'a>,
        step: usize,
        token: Token,
        name: Name,
        branches: &mut Vec<Reading<'a>>,
    ) {
        for &(group, bracket) in &self.openers {
            if follows_opener(token, bracket) {
                continue;
            }
            let mut branch = reading.clone();
            // A space may have taken the bracket's place, so that the line has not moved.
            if group != Group::List && self.is_level_with_next_line(step, token) {
                branch.skew -= 1;
            }
            let [opener, token] = token.after_opener(group, bracket);
            branch.insert_opener(self.context, step, opener, INSIDE_LINE);
            branch.take(self.context, step, token, name);
            branches.push(branch);
        }
    }

    pub(super) fn delete_opener(
        &self,
        reading: &Reading<'a>,
        step: usize,
        token: Token,
    ) -> Option<Reading<'a>> {
        let is_bracket = token.leaf.opens() && token.leaf.range().len() == 1;
        if self.scope != Scope::InsideToClose
            || !is_bracket
            || follows_opener(token, bracket(token.leaf))
        {
            return None;
        }
        let cost = if is_doubled_opener(self.steps, step) { INSIDE_LINE } else { OUT_OF_NOWHERE };
        let mut branch = reading.clone();
        branch.edit(Mend { step, action: Action::DeletesOpener }, (step, 0), cost);
        branch.skew -= 1;
        branch.deleted = Some(token);
        Some(branch)
    }

    /// The branch in which a run that follows a space starts with what is left of a `()`.
    pub(super) fn restore_empty_list(
        &self,
        reading: &Reading<'a>,
        step: usize,
        run: &Closers,
    ) -> Option<Reading<'a>> {
        let (&first, rest) = run.written.split_first()?;
        let is_tried = self.scope == Scope::InsideToOpen && reading.edits == 0;
        let may_edit = run.after >= self.context.region.error_start;
        if !(is_tried
            && may_edit
            && self.spaced_run == Some(step)
            && bracket(first) == Bracket::Round)
        {
            return None;
        }
        if !reading.may_close(rest.iter().map(|&closer| bracket(closer))) {
            return None;
        }
        let before = self.steps[self.latest_token].token()?;
        let token =
            Token { leaf: first, kind: ItemKind::List, starts_line: false, before: None, ..before };
        let [opener, _] = token.after_opener(Group::List, Bracket::Round);
        let mut branch = reading.clone();
        branch.insert_opener(self.context, step, opener, EMPTY_LIST);
        for _ in &run.written {
            branch.close(None, false);
        }
        Some(branch)
    }

    fn is_level_with_next_line(&self, step: usize, token: Token) -> bool {
        /// No more tokens than this are searched for the next line.
        const REACH: usize = 50;
        let below = || tokens_after(self.steps, step).take(REACH).find(|next| next.starts_line);
        token.starts_line
            && token.column > 0
            && below().is_some_and(|next| next.column == token.column)
    }
}
