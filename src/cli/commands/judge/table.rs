//! The file for `--csv`.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::Judge;
use crate::cli::status::Fatal;
use crate::judge::notices::Notice;
use crate::judge::table::{Entry, Merged, merge};
use crate::project::{self, Stamp};
use crate::source::read_whole;
use crate::support::signals;

/// Far more than any class needs. The limit stops another kind of file from being read whole.
const LARGEST_TABLE: usize = 64 << 20;

pub(super) struct TableFile<'a> {
    pub path: &'a Path,
    /// The heading of each case's column.
    pub cases: Vec<String>,
}

/// A table's new contents, and the state of the file that they were made from, if there is one.
struct Draft {
    merged: Merged,
    stamp: Option<Stamp>,
}

impl Judge<'_> {
    /// Finds out, before the long wait, whether these rows could be saved.
    pub(super) fn check_table(
        &self,
        table: &TableFile<'_>,
        rows: &[Entry<'_>],
    ) -> Result<(), Fatal> {
        self.draft(table, rows).map(drop).map_err(|cause| self.cannot_write(table.path, &cause))
    }

    /// The file is read again, because somebody may have saved it during the grading.
    pub(super) fn save_table(
        &self,
        table: &TableFile<'_>,
        rows: &[Entry<'_>],
    ) -> Result<(), Fatal> {
        let write = |Draft { merged, stamp }| {
            let held = signals::hold();
            match stamp {
                Some(stamp) => project::replace(table.path, &stamp, &merged.bytes[..], &held)?,
                None => project::create(table.path, &merged.bytes, &held)?,
            }
            Ok(merged.remarks)
        };
        let remarks = self.draft(table, rows).and_then(write);
        for remark in remarks.map_err(|cause| self.cannot_write(table.path, &cause))? {
            let remark = self.arguments.lang.remark(&remark);
            self.note(&format!("{}: {remark}", table.path.display()));
        }
        Ok(())
    }

    fn draft(
        &self,
        TableFile { path, cases }: &TableFile<'_>,
        rows: &[Entry<'_>],
    ) -> io::Result<Draft> {
        let mut saved = Vec::new();
        let mut stamp = None;
        if path.is_file() {
            // Asking to write fails while Excel has the file open.
            let file = File::options().read(true).write(true).open(path)?;
            stamp = Some(Stamp::of(&file)?);
            saved = read_whole(file, LARGEST_TABLE)?;
        } else if path.symlink_metadata().is_ok() {
            return Err(io::Error::other(self.tell(Notice::NotAFile)));
        } else if let Some(folder) = Path::new(".").join(path).parent() {
            fs::read_dir(folder)?;
        }
        let locale = self.arguments.lang;
        match merge(&saved, cases, rows, locale) {
            Ok(merged) => Ok(Draft { merged, stamp }),
            Err(refusal) => Err(io::Error::other(locale.refusal(&refusal))),
        }
    }
}
