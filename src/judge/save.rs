//! Keeping an input as a case.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Writes `STEM-N.in` and `STEM-N.out`, with the first N from `first` on that is unused or already
/// holds this case. The result is that N, and the input's path.
pub(crate) fn save(
    folder: &Path,
    stem: &str,
    first: u64,
    input: &[u8],
    output: &[u8],
) -> io::Result<(u64, PathBuf)> {
    fs::create_dir_all(folder)?;
    for number in first.. {
        let files = [("in", input), ("out", output)]
            .map(|(extension, text)| (folder.join(format!("{stem}-{number}.{extension}")), text));
        if files.iter().all(|(path, _)| path.symlink_metadata().is_err()) {
            files
                .iter()
                .try_for_each(|(path, text)| fs::File::create_new(path)?.write_all(text))?;
        }
        if files.iter().all(|(path, text)| fs::read(path).is_ok_and(|found| found == *text)) {
            return Ok((number, files[0].0.clone()));
        }
    }
    unreachable!("some number is free")
}
