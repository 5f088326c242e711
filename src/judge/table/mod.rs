//! Enters a run's marks in the class's table, and keeps all else that the table holds.

mod notices;
mod sheet;
mod words;

use self::sheet::{Cells, Sheet};
pub(crate) use self::words::random_heading;
use self::words::{Cell, LOCALES, bare_name, key, may_name_a_case, name_heading, score_heading};
use super::mark::Results;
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

/// What the assistant must be told of what the table had already.
pub(crate) enum Remark {
    /// The scores also count these cases, which are not in this run.
    EarlierCases {
        first: String,
        count: usize,
    },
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
pub(crate) type Entry<'a> = (&'a str, &'a Results);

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
    table.check_headings(cases)?;
    let in_run: Vec<usize> = cases.iter().filter_map(|case| table.column(case)).collect();
    let columns = CaseColumns { earlier: table.earlier_cases(&in_run), in_run };
    if let Some(&first) = columns.earlier.first() {
        let first = table.headings()[first].clone();
        table.remarks.push(Remark::EarlierCases { first, count: columns.earlier.len() });
    }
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

/// The columns that a score counts.
struct CaseColumns {
    /// One for each case of this run, in order.
    in_run: Vec<usize>,
    earlier: Vec<usize>,
}

impl CaseColumns {
    fn all(&self) -> impl Iterator<Item = usize> {
        self.in_run.iter().chain(&self.earlier).copied()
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

    fn add_columns(&mut self, cases: &[String]) -> Result<(), Refusal> {
        let is_in_run = |heading: &&String| cases.iter().any(|case| key(case) == key(heading));
        let others: Vec<String> =
            self.headings().iter().filter(|it| !is_in_run(it)).cloned().collect();
        for case in cases {
            if self.column(case).is_some() {
                continue;
            }
            // If the two are one case, the score would count it twice.
            if let Some(old) = others.iter().find(|old| bare_name(old) == bare_name(case)) {
                return Err(Refusal::Namesake { old: old.clone(), new: case.clone() });
            }
            self.insert_column(case);
        }
        Ok(())
    }

    /// Each heading that we write under must be there only once.
    fn check_headings(&self, cases: &[String]) -> Result<(), Refusal> {
        let fixed = [name_heading(self.header.locale), score_heading(self.header.locale)];
        for heading in cases.iter().chain(&fixed) {
            let count = self.headings().iter().filter(|other| key(other) == key(heading)).count();
            let is_case_and_fixed = fixed.contains(heading) && cases.contains(heading);
            if count > 1 || is_case_and_fixed {
                return Err(Refusal::RepeatedColumn(heading.clone()));
            }
        }
        Ok(())
    }

    /// It goes before the score, unless that would move a cell to which a formula may refer.
    fn insert_column(&mut self, heading: &str) {
        let rows = &mut self.sheet.rows;
        if rows.iter().flatten().any(|cell| cell.starts_with('=')) {
            let width = rows.iter().map(Vec::len).max().unwrap_or(0);
            return self.set(self.header.row, width, heading);
        }
        let column = self.header.score;
        for cells in rows.iter_mut().filter(|cells| cells.len() > column) {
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

    /// The columns of earlier runs' cases. One of the assistant's own may use our words too.
    fn earlier_cases(&self, in_run: &[usize]) -> Vec<usize> {
        let has_marks = |column: usize| {
            let mut rows = self.header.row + 1..self.sheet.rows.len();
            rows.any(|row| matches!(Cell::of(self.cell(row, column)), Cell::Passed | Cell::Failed))
        };
        let others = (0..self.headings().len()).filter(|column| !in_run.contains(column));
        others.filter(|&it| may_name_a_case(&self.headings()[it]) && has_marks(it)).collect()
    }

    fn enter(&mut self, row: usize, columns: &CaseColumns, program: &str, results: &Results) {
        let program = program.to_owned();
        if let Some(column) = self.correction(row, columns) {
            let column = self.headings()[column].clone();
            return self.remarks.push(Remark::Corrected { program, column });
        }
        let is_pass = |&column: &usize| Cell::of(self.cell(row, column)) == Cell::Passed;
        if results.obstacle().is_some() && columns.in_run.iter().any(is_pass) {
            return self.remarks.push(Remark::NotRun { program });
        }
        let locale = self.header.locale;
        for (&column, mark) in columns.in_run.iter().zip(&results.marks) {
            let old = self.cell(row, column).to_owned();
            let new = match mark {
                Some(mark) => locale.mark(mark),
                None => locale.tell(Notice::NotStarted),
            };
            self.set(row, column, &new);
            // A correction that uses our own words cannot be told from an earlier result.
            if Cell::of(&old) != Cell::NoMark && old != new {
                let case = self.headings()[column].clone();
                self.remarks.push(Remark::Changed { program: program.clone(), case, old, new });
            }
        }
        self.set(row, self.header.score, &self.passes(row, columns).to_string());
    }

    fn passes(&self, row: usize, columns: &CaseColumns) -> usize {
        columns.all().filter(|&column| Cell::of(self.cell(row, column)) == Cell::Passed).count()
    }

    /// The column of a cell that is not as we would have written it.
    fn correction(&self, row: usize, columns: &CaseColumns) -> Option<usize> {
        let foreign = columns.all().find(|&it| Cell::of(self.cell(row, it)) == Cell::Foreign);
        let score = self.cell(row, self.header.score);
        let is_our_score =
            score.is_empty() || score.parse() == Ok(self.passes(row, columns) as f64);
        if is_our_score { foreign } else { foreign.or(Some(self.header.score)) }
    }
}
