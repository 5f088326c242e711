//! Grades each program of a class, and shows a row for each.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::table::TableFile;
use super::{Arguments, Judge};
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::Verdict;
use crate::judge::class::{Question, grade};
use crate::judge::mark::Results;
use crate::judge::notices::Notice;
use crate::judge::process::Candidate;
use crate::judge::table::{Entry, random_heading};
use crate::source::printable;
use crate::support::parallel;

const PLACEHOLDER: &str = "{}";

impl Judge<'_> {
    pub(super) fn class(&mut self, interrupt: &Arc<AtomicBool>) -> Ending {
        let Arguments { each, command, csv, .. } = self.arguments;
        if !command.is_empty()
            && !command.iter().any(|word| word.to_string_lossy().contains(PLACEHOLDER))
        {
            return Err(Fatal::Other(self.tell(Notice::NoPlaceholder)));
        }
        let mut cases = Vec::new();
        let mut status = self.each_case(|_, case| {
            cases.push(case);
            Ok(())
        })?;
        let (patterns, programs): (Vec<_>, Vec<_>) = each.iter().partition(|it| is_pattern(it));
        for pattern in patterns {
            status = self.complain(&self.tell(Notice::NoMatch(&pattern.to_string_lossy())));
        }
        let names: Vec<_> = programs.iter().map(|program| program.to_string_lossy()).collect();
        let names = names.iter().map(|name| &name[..]);
        let table = csv.as_deref().map(|path| TableFile { path, cases: self.headings(&cases) });
        if let Some(table) = &table {
            let blank = Results::new(cases.len());
            self.check_table(table, &names.clone().map(|name| (name, &blank)).collect::<Vec<_>>())?;
        }

        let rows = self.run_programs(&programs, &cases, interrupt);
        let finished: Vec<Entry<'_>> =
            names.zip(&rows).filter(|(_, row)| row.cases_left().is_empty()).collect();
        if finished.len() < rows.len() {
            let unfinished = Notice::Unfinished { finished: finished.len(), count: rows.len() };
            status = self.complain(&self.tell(unfinished));
        }
        if finished.iter().all(|(_, row)| row.failure_to_start().is_some()) {
            // In a whole class, the first cause stands for the rest.
            if let Some((name, row)) = finished.first() {
                self.complain(&format!("{name}: {}", row.failure_to_start().unwrap_or_default()));
                self.complain(&self.tell(Notice::NoneStarted));
            }
            return Ok(Status::Trouble);
        }
        // If the table cannot be written, the rows are still shown, and the other way round.
        let saved = table.map_or(Ok(()), |table| self.save_table(&table, &finished));
        self.show_rows(&finished, &cases)?;
        saved?;
        let has_failures = rows.iter().any(|row| row.score() < cases.len());
        Ok(status.max(if has_failures { Status::Faulty } else { Status::Clean }))
    }

    fn headings(&self, cases: &[Question]) -> Vec<String> {
        if self.arguments.random.is_none() {
            return cases.iter().map(|case| case.name.clone()).collect();
        }
        (1..=cases.len()).map(|number| random_heading(number, self.project(), self.seed)).collect()
    }

    fn run_programs(
        &self,
        programs: &[&OsString],
        cases: &[Question],
        interrupt: &Arc<AtomicBool>,
    ) -> Vec<Results> {
        let Arguments { command, jobs, timeout, lang, .. } = self.arguments;
        let commands: Vec<_> = programs.iter().map(|it| command_for(it, command)).collect();
        let candidates: Vec<_> = commands
            .iter()
            .map(|command| Candidate::new(command, *timeout, *lang, Arc::clone(interrupt)))
            .collect();
        let jobs = jobs.map_or_else(parallel::cores, |jobs| jobs.get());
        let runs = programs.len() * cases.len();
        let rows = grade(&candidates, cases, jobs, &|done| show_bar(done, runs));
        if io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r{:60}\r", "");
        }
        rows
    }

    fn show_rows(&mut self, rows: &[Entry<'_>], cases: &[Question]) -> io::Result<()> {
        let locale = self.arguments.lang;
        for (name, row) in rows {
            let score = locale.tell(Notice::Score { passed: row.score(), count: cases.len() });
            let mut line = format!("{name}: {score}");
            let failures = row.marks.iter().flatten().filter(|it| it.verdict != Verdict::Passed);
            let mut faults: Vec<_> = failures.map(|mark| locale.mark(mark)).collect();
            faults.sort();
            for alike in faults.chunk_by(|a, b| a == b) {
                line += &format!(", {} {}", alike.len(), alike[0]);
            }
            if let Some(cause) = row.obstacle() {
                line += &format!(", {cause}");
            }
            writeln!(self.out, "{}", printable(&line))?;
        }
        let failures = |case| rows.iter().filter(|(_, row)| !row.passes(case)).count();
        let mut hardest: Vec<_> =
            (0..cases.len()).map(|case| (failures(case), &cases[case].name)).collect();
        hardest.retain(|(failed, _)| 2 * failed > rows.len());
        hardest.sort_by_key(|&(failed, _)| std::cmp::Reverse(failed));
        if !hardest.is_empty() {
            writeln!(self.out, "\n{}", locale.tell(Notice::Hardest))?;
        }
        for (failed, name) in hardest {
            let share = locale.tell(Notice::FailedBy { failed, count: rows.len() });
            writeln!(self.out, "  {}: {share}", printable(name))?;
        }
        let passed = rows.iter().filter(|(_, row)| row.score() == cases.len()).count();
        writeln!(
            self.out,
            "\n{}",
            locale.tell(Notice::ClassTotals { passed, failed: rows.len() - passed })
        )
    }
}

/// A shell passes a pattern on as it is if nothing matches it.
fn is_pattern(program: &OsStr) -> bool {
    program.to_string_lossy().contains(['*', '?']) && !Path::new(program).exists()
}

fn command_for(program: &OsStr, command: &[OsString]) -> Vec<OsString> {
    if command.is_empty() {
        // A bare name would be looked for on the path, and not here.
        let here = Path::new(".").join(program);
        let is_bare = Path::new(program).components().count() == 1 && here.is_file();
        return vec![if is_bare { here.into() } else { program.into() }];
    }
    let filled = |word: &OsString| match word.to_str() {
        Some(word) => Vec::from_iter(word.split(PLACEHOLDER).map(OsStr::new)).join(program),
        None => word.clone(),
    };
    command.iter().map(filled).collect()
}

fn show_bar(done: usize, count: usize) {
    const WIDTH: usize = 30;
    if io::stderr().is_terminal() {
        let bar = format!("\r[{:WIDTH$}] {done}/{count}", "#".repeat(WIDTH * done / count));
        let _ = io::stderr().write_all(bar.as_bytes());
    }
}
