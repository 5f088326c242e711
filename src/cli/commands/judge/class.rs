//! Grades each program of a class, and shows the results as rows and as a spreadsheet.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Arguments, Judge};
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::Verdict;
use crate::judge::class::{Question, Row, grade};
use crate::judge::notices::Notice;
use crate::judge::process::Candidate;
use crate::judge::wording::Locale;
use crate::project::{self, Stamp};
use crate::source::printable;
use crate::support::{cells, parallel, signals};

const PLACEHOLDER: &str = "{}";
/// Without it, Excel reads the file in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

impl Judge<'_> {
    pub(super) fn class(&mut self, interrupt: &Arc<AtomicBool>) -> Ending {
        let Arguments { each, command, csv, jobs, timeout, lang, .. } = self.arguments;
        if !command.is_empty()
            && !command.iter().any(|word| word.to_string_lossy().contains(PLACEHOLDER))
        {
            return Err(Fatal::Other(lang.tell(Notice::NoPlaceholder)));
        }
        // A table that may not be written should be refused before the long wait.
        let refused = |path: &Path, cause| self.cannot_write(path, &cause);
        let table = csv
            .as_deref()
            .map(|path| Table::open(path, *lang).map_err(|cause| refused(path, cause)))
            .transpose()?;
        let mut cases = Vec::new();
        let status = self.each_case(|_, case| {
            cases.push(case);
            Ok(())
        })?;
        let commands: Vec<_> = each.iter().map(|program| command_for(program, command)).collect();
        let candidate = |command| Candidate::new(command, *timeout, *lang, Arc::clone(interrupt));
        let programs: Vec<_> = commands.iter().map(|command| candidate(&command[..])).collect();
        let jobs = jobs.map_or_else(parallel::cores, |jobs| jobs.get());
        let rows =
            grade(&programs, &cases, jobs, |done| show_bar(done, programs.len() * cases.len()));
        if io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r{:60}\r", "");
        }
        if interrupt.load(Ordering::Relaxed) {
            return Err(Fatal::Other(lang.tell(Notice::Interrupted)));
        }
        let names: Vec<_> = each.iter().map(|program| program.to_string_lossy()).collect();
        let rows: Vec<_> = names.iter().map(|name| &name[..]).zip(&rows).collect();
        // If the table cannot be written, the rows are still shown, and the other way round.
        let saved =
            table.map(|table| (table.path, table.write(&spreadsheet(&rows, &cases, *lang))));
        self.show_rows(&rows, &cases)?;
        if let Some((path, Err(cause))) = saved {
            return Err(self.cannot_write(path, &cause));
        }
        let has_failures = rows.iter().any(|(_, row)| row.score() < cases.len());
        Ok(status.max(if has_failures { Status::Faulty } else { Status::Clean }))
    }

    fn show_rows(&mut self, rows: &[(&str, &Row)], cases: &[Question]) -> io::Result<()> {
        let locale = self.arguments.lang;
        for (name, row) in rows {
            let mut line = format!(
                "{name}: {}",
                locale.tell(Notice::Score { passed: row.score(), count: cases.len() })
            );
            let mut faults: Vec<_> = row
                .verdicts
                .iter()
                .filter(|&&it| it != Verdict::Passed)
                .map(|&it| locale.verdict(it))
                .collect();
            faults.sort();
            for alike in faults.chunk_by(|a, b| a == b) {
                line += &format!(", {} {}", alike.len(), alike[0]);
            }
            line.extend(row.trouble.iter().flat_map(|trouble| [", ", &trouble.0]));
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

fn spreadsheet(rows: &[(&str, &Row)], cases: &[Question], locale: Locale) -> String {
    let line = |first: &str, middle: Vec<String>, last: String| {
        let quoted = |cell: &str| match cells::as_text(cell) {
            text if text.contains([',', ';', '"', '\t', '\r', '\n']) => {
                format!("\"{}\"", text.replace('"', "\"\""))
            }
            text => text.into_owned(),
        };
        let all = [first].into_iter().chain(middle.iter().chain([&last]).map(String::as_str));
        all.map(quoted).collect::<Vec<_>>().join(",") + "\r\n"
    };
    let names = cases.iter().map(|case| case.name.clone()).collect();
    let mut text = BYTE_ORDER_MARK.to_owned()
        + &line(&locale.tell(Notice::Program), names, locale.verdict(Verdict::Passed));
    for (name, row) in rows {
        let mut verdicts: Vec<_> = row.verdicts.iter().map(|&it| locale.verdict(it)).collect();
        verdicts.resize(cases.len(), locale.tell(Notice::NotStarted));
        text += &line(name, verdicts, row.score().to_string());
    }
    text
}

/// The file for `--csv`. One that exists is replaced only if it is empty or an earlier table.
struct Table<'a> {
    path: &'a Path,
    existing: Option<Stamp>,
}

impl<'a> Table<'a> {
    fn open(path: &'a Path, locale: Locale) -> io::Result<Self> {
        if path.symlink_metadata().is_err() {
            Path::new(".").join(path).parent().map(fs::read_dir).transpose()?;
            return Ok(Self { path, existing: None });
        }
        let is_ours = |text: Vec<u8>| {
            let start =
                |locale: Locale| format!("{BYTE_ORDER_MARK}{},", locale.tell(Notice::Program));
            text.is_empty()
                || [Locale::English, Locale::Chinese]
                    .map(start)
                    .iter()
                    .any(|it| text.starts_with(it.as_bytes()))
        };
        if !path.is_file() || !is_ours(fs::read(path)?) {
            return Err(io::Error::other(locale.tell(Notice::NotOurTable)));
        }
        Ok(Self { path, existing: Some(Stamp::of(&File::open(path)?)?) })
    }

    fn write(&self, text: &str) -> io::Result<()> {
        let held = signals::hold();
        match &self.existing {
            Some(stamp) => project::replace(self.path, stamp, text.as_bytes(), &held),
            None => File::create_new(self.path)?.write_all(text.as_bytes()),
        }
    }
}
