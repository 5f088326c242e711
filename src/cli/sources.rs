//! From the paths on the command line to the files to read, each with its dialect.

use std::io;
use std::path::{Path, PathBuf};

use super::input;
use crate::Dialect;
use crate::source::Unreadable;

pub(super) struct Source {
    /// `None` is standard input.
    pub path: Option<PathBuf>,
    /// What its name shows.
    pub dialect: Option<Dialect>,
}

pub(super) fn dialect_of(path: &Path) -> Option<Dialect> {
    Dialect::for_file(&path.file_name()?.to_string_lossy())
}

pub(super) fn has_folder(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| input::file(Some(path)).is_some_and(Path::is_dir))
}

/// No path means standard input.
pub(super) fn find(paths: &[PathBuf]) -> Vec<io::Result<Source>> {
    let one = |path: Option<&Path>| match input::file(path) {
        Some(folder) if folder.is_dir() => in_folder(folder),
        path => vec![Ok(Source { path: path.map(Into::into), dialect: path.and_then(dialect_of) })],
    };
    paths
        .iter()
        .map(|path| Some(path.as_path()))
        .chain(paths.is_empty().then_some(None))
        .flat_map(one)
        .collect()
}

/// The files of known names, sorted, but for those that are hidden or that Git ignores.
fn in_folder(folder: &Path) -> Vec<io::Result<Source>> {
    let unreadable = |cause: io::Error| Unreadable::error(&folder.display().to_string(), &cause);
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.require_git(false).git_global(false).sort_by_file_name(Ord::cmp);
    let source = |entry: ignore::DirEntry| {
        let is_scheme =
            entry.path().extension().is_some_and(|found| found.eq_ignore_ascii_case("scm"));
        let dialect = dialect_of(entry.path()).or(is_scheme.then_some(Dialect::Guile))?;
        entry
            .path()
            .is_file()
            .then(|| Source { path: Some(entry.into_path()), dialect: Some(dialect) })
    };
    let entries = walk
        .build()
        .map(|entry| entry.map(source).map_err(|cause| unreadable(io::Error::other(cause))));
    let mut sources: Vec<_> = entries.filter_map(Result::transpose).collect();
    if sources.is_empty() {
        sources.push(Err(unreadable(io::Error::other(
            "it is a folder with no file of a name that we know, such as a.scm or a.lisp",
        ))));
    }
    sources
}
