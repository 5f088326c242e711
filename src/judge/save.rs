//! Keeping an input as a case.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::project;
use crate::support::signals;

/// Writes `STEM-N.in` and `STEM-N.out`, with the first N from `first` on that holds nothing else.
/// The result is that N, and the input's path.
pub(crate) fn save(
    folder: &Path,
    stem: &str,
    first: u64,
    input: &[u8],
    output: &[u8],
) -> io::Result<(u64, PathBuf)> {
    fs::create_dir_all(folder)?;
    let mut number = first;
    loop {
        let input_path = folder.join(format!("{stem}-{number}.in"));
        let output_path = input_path.with_extension("out");
        let found = (Found::at(&input_path, input), Found::at(&output_path, output));
        match found {
            (Found::Nothing, Found::Nothing) => {
                let held = signals::hold();
                // An input alone would be a case, but an output alone is not.
                project::create(&output_path, output, &held)?;
                if let Err(cause) = project::create(&input_path, input, &held) {
                    let _ = fs::remove_file(&output_path);
                    return Err(cause);
                }
                return Ok((number, input_path));
            }
            (Found::Same, Found::Nothing) => {
                project::create(&output_path, output, &signals::hold())?;
                return Ok((number, input_path));
            }
            (Found::Same, Found::Same) => return Ok((number, input_path)),
            _ => number += 1,
        }
    }
}

enum Found {
    Nothing,
    Same,
    Other,
}

impl Found {
    fn at(path: &Path, text: &[u8]) -> Self {
        if path.symlink_metadata().is_err() {
            Self::Nothing
        } else if path.is_file() && fs::read(path).is_ok_and(|found| found == text) {
            Self::Same
        } else {
            Self::Other
        }
    }
}
