//! Enters a run's marks in the class's table, and keeps all else that the table holds.

mod notices;
mod sheet;
mod words;

use self::sheet::{Cells, Sheet};
use self::words::{Cell, LOCALES, key, name_heading, score_heading};
use super::mark::Row;
use super::notices::Notice;
use super::wording::Locale;
use crate::support::cells::as_text;

/// Why a table is left as it is.
pub(crate) enum Refusal {
    NoHeader,
    UnknownEncoding,
    CannotHold(char),
    UnclosedQuote,
    RepeatedColumn(String),
    /// A new case has the name of one in the table, but for its folder or its seed.
    Namesake {
        old: String,
        new: String,
    },
}

/// What the assistant must be told of a row that the table had already.
pub(crate) enum Remark {
    /// The row is left as it is. This cell is not as we would have written it.
    Corrected {
        program: String,
        column: String,
    },
    Changed {
        program: String,
        case: String,
        old: String,
        new: String,
    },
    /// The program did not start this time, so its earlier marks stay.
    NotRun {
        program: String,
    },
}

pub(crate) struct Merged {
    pub bytes: Vec<u8>,
    pub remarks: Vec<Remark>,
}

/// A program's name, and its results.
pub(crate) type Entry<'a> = (&'a str, &'a Row);

/// `saved` is the file, which is empty for a new table. `locale` is the language of a new table.
pub(crate) fn merge(
    saved: &[u8],
    cases: &[String],
    entries: &[Entry<'_>],
    locale: Locale,
) -> Result<Merged, Refusal> {
    let sheet = Sheet::parse(saved, |cells| Header::in_row(0, cells).is_some())?;
    let sheet =
        sheet.unwrap_or_else(|| Sheet::new(vec![name_heading(locale), score_heading(locale)]));
    let header = sheet.rows.iter().enumerate().find_map(|(row, cells)| Header::in_row(row, cells));
    let mut table = Table { header: header.ok_or(Refusal::NoHeader)?, sheet, remarks: Vec::new() };
    table.add_columns(cases)?;
    let columns: Vec<usize> = cases.iter().filter_map(|case| table.column(case)).collect();
    for &(program, results) in entries {
        for row in table.rows_for(program, entries) {
            table.enter(row, &columns, program, results);
        }
    }
    Ok(Merged { bytes: table.sheet.to_bytes()?, remarks: table.remarks })
}

/// Where our headings are. Somebody may have put rows above them, and columns anywhere.
#[derive(Clone, Copy)]
struct Header {
    row: usize,
    name: usize,
    score: usize,
    locale: Locale,
}

impl Header {
    fn in_row(row: usize, cells: &Cells) -> Option<Self> {
        LOCALES.into_iter().find_map(|locale| {
            let name = cells.iter().position(|cell| cell.trim() == name_heading(locale))?;
            let score = cells.iter().position(|cell| cell.trim() == score_heading(locale))?;
            Some(Self { row, name, score, locale })
        })
    }
}

struct Table {
    sheet: Sheet,
    header: Header,
    remarks: Vec<Remark>,
}

impl Table {
    fn headings(&self) -> &Cells {
        &self.sheet.rows[self.header.row]
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.sheet.rows[row].get(column).map_or("", |cell| cell.trim())
    }

    fn set(&mut self, row: usize, column: usize, text: &str) {
        let cells = &mut self.sheet.rows[row];
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = as_text(text).into();
    }

    fn column(&self, case: &str) -> Option<usize> {
        self.headings().iter().position(|heading| key(heading) == key(case))
    }

    /// A new case's column goes before the score.
    fn add_columns(&mut self, cases: &[String]) -> Result<(), Refusal> {
        let is_in_run = |heading: &&String| cases.iter().any(|case| key(case) == key(heading));
        let others: Vec<String> =
            self.headings().iter().filter(|it| !is_in_run(it)).cloned().collect();
        for case in cases.iter().filter(|case| self.column(case).is_none()) {
            // If the two are one case, the score would count it twice.
            if let Some(old) = others.iter().find(|old| bare_name(old) == bare_name(case)) {
                return Err(Refusal::Namesake { old: old.clone(), new: case.clone() });
            }
        }
        for case in cases {
            if self.column(case).is_none() {
                self.insert_column(case);
            }
        }
        let ours = [name_heading(self.header.locale), score_heading(self.header.locale)];
        for heading in cases.iter().chain(&ours) {
            let count = self.headings().iter().filter(|other| key(other) == key(heading)).count();
            if count > 1 || ours.contains(heading) && cases.contains(heading) {
                return Err(Refusal::RepeatedColumn(heading.clone()));
            }
        }
        Ok(())
    }

    fn insert_column(&mut self, heading: &str) {
        let column = self.header.score;
        for cells in self.sheet.rows.iter_mut().filter(|cells| cells.len() > column) {
            cells.insert(column, String::new());
        }
        self.set(self.header.row, column, heading);
        self.header.score += 1;
        self.header.name += usize::from(self.header.name > column);
    }

    /// The rows that have a program's name. If there is none, one is added at the end.
    fn rows_for(&mut self, program: &str, entries: &[Entry<'_>]) -> Vec<usize> {
        let named = |name: &str| -> Vec<usize> {
            let rows = self.header.row + 1..self.sheet.rows.len();
            let is_named = |cell: &str| !cell.is_empty() && key(cell) == key(name);
            rows.filter(|&row| is_named(self.cell(row, self.header.name))).collect()
        };
        let mut rows = named(program);
        // A spreadsheet drops the leading zeros of a student's number.
        let number = program.trim_start_matches('0');
        if rows.is_empty()
            && number.bytes().all(|byte| byte.is_ascii_digit())
            && entries.iter().all(|&(other, _)| other != number)
        {
            rows = named(number);
        }
        if rows.is_empty() {
            rows.push(self.sheet.rows.len());
            self.sheet.rows.push(vec![String::new(); self.headings().len()]);
            self.set(rows[0], self.header.name, program);
        }
        rows
    }

    /// `columns` has the column of each case of the run.
    fn enter(&mut self, row: usize, columns: &[usize], program: &str, results: &Row) {
        let score_elsewhere = match self.score_elsewhere(row, columns) {
            Ok(score) => score,
            Err(column) => {
                let column = self.headings()[column].clone();
                return self.remarks.push(Remark::Corrected { program: program.into(), column });
            }
        };
        let locale = self.header.locale;
        let mut keeps_a_mark = false;
        for (&column, mark) in columns.iter().zip(&results.marks) {
            let old = self.cell(row, column).to_owned();
            let has_mark = Cell::of(&old) != Cell::NoMark;
            let new = match mark {
                Some(mark) => locale.mark(mark),
                None if has_mark => {
                    keeps_a_mark = true;
                    continue;
                }
                None => locale.tell(Notice::NotStarted),
            };
            self.set(row, column, &new);
            // A correction that uses our own words cannot be told from an earlier result.
            if has_mark && old != new {
                let case = self.headings()[column].clone();
                self.remarks.push(Remark::Changed { program: program.into(), case, old, new });
            }
        }
        if keeps_a_mark {
            self.remarks.push(Remark::NotRun { program: program.into() });
        }
        let score = score_elsewhere + self.passes(row, columns.iter().copied());
        self.set(row, self.header.score, &score.to_string());
    }

    fn passes(&self, row: usize, columns: impl Iterator<Item = usize>) -> usize {
        columns.filter(|&column| Cell::of(self.cell(row, column)) == Cell::Passed).count()
    }

    /// How much of a row's score comes from cases that are not in this run. The error is the column
    /// of a cell that was corrected by hand.
    fn score_elsewhere(&self, row: usize, columns: &[usize]) -> Result<usize, usize> {
        let is_foreign = |&&column: &&usize| Cell::of(self.cell(row, column)) == Cell::Foreign;
        if let Some(&column) = columns.iter().find(is_foreign) {
            return Err(column);
        }
        let here = self.passes(row, columns.iter().copied());
        let others = (self.header.name + 1..self.header.score).filter(|it| !columns.contains(it));
        let elsewhere = self.passes(row, others);
        match self.cell(row, self.header.score) {
            "" => Ok(elsewhere),
            score if score.parse() == Ok((here + elsewhere) as f64) => Ok(elsewhere),
            // The other columns are then the assistant's own, and only use the same word.
            score if score.parse() == Ok(here as f64) => Ok(0),
            _ => Err(self.header.score),
        }
    }
}

/// The heading of a random input's column. The same number is another input with another seed.
pub(crate) fn random_heading(number: usize, project: u8, seed: u64) -> String {
    format!("#{number} (--project {project} --seed {seed})")
}

/// A case's name without its folder, or its project and seed.
fn bare_name(heading: &str) -> Option<&str> {
    key(heading).last()?.split(" (--").next()
}
