//! Finding cases in files and folders.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::saved_report;
use crate::source::{Unreadable, clean, read_whole};
use crate::syntax::input::chars::is_space;
use crate::{Encoding, Tokens};

/// No case file is larger. It keeps a video in the same folder from being read whole.
const LARGEST_FILE: usize = 64 << 20;

/// Both texts are as if saved cleanly, so a student's program never sees a byte-order mark, a CR,
/// or a space beyond ASCII between tokens.
pub(crate) struct Case {
    pub name: String,
    pub input: Vec<u8>,
    pub expected: Option<Vec<u8>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    /// The user named it, so it must be a case.
    Named,
    InFolder,
}

/// The cases in the order given, and in each folder by name. Each is read when its turn comes.
pub(crate) fn find(
    paths: &[PathBuf],
    encoding: Encoding,
) -> impl Iterator<Item = io::Result<Case>> + use<> {
    let mut pending: Vec<_> =
        paths.iter().rev().map(|path| (path.clone(), Source::Named)).collect();
    let mut seen = HashSet::new();
    let visits = std::iter::from_fn(move || {
        let (mut path, source) = pending.pop()?;
        if has_extension(&path, "out") {
            path = sibling(&path, "in").unwrap_or(path);
        }
        Some(if !seen.insert(fs::canonicalize(&path).unwrap_or_else(|_| path.clone())) {
            Ok(Vec::new())
        } else if path.is_dir() {
            list(&path).map(|entries| {
                pending.extend(entries.into_iter().rev().map(|entry| (entry, Source::InFolder)));
                Vec::new()
            })
        } else {
            load(&path, source, encoding)
        })
    });
    visits.flat_map(|visit| {
        visit.map_or_else(|error| vec![Err(error)], |cases| cases.into_iter().map(Ok).collect())
    })
}

/// The entries of a folder, sorted, but for hidden ones.
fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<_> =
        entries.map_err(|cause| Unreadable::error(&folder.display().to_string(), &cause))?;
    entries.retain(|path| {
        !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    entries.sort();
    Ok(entries)
}

fn load(path: &Path, source: Source, encoding: Encoding) -> io::Result<Vec<Case>> {
    let name = path.display().to_string();
    let read = |path: &Path| {
        fs::File::open(path)
            .and_then(|file| read_whole(file, LARGEST_FILE))
            .map_err(|cause| Unreadable::error(&path.display().to_string(), &cause))
    };
    if has_extension(path, "in") {
        let expected = sibling(path, "out").map(|path| read(&path)).transpose()?;
        let (input, expected) = (
            with_plain_spaces(&clean(&read(path)?, encoding)),
            expected.map(|bytes| clean(&bytes, encoding)),
        );
        return Ok(vec![Case { name, input, expected }]);
    }
    let is_plausible =
        path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_FILE as u64);
    if source == Source::InFolder && !is_plausible {
        return Ok(Vec::new());
    }
    let problem = match saved_report::parse(&read(path)?, encoding) {
        Ok(cases) if cases.is_empty() && source == Source::Named => {
            "it is neither NAME.in nor a saved report of the grader"
        }
        Ok(cases) => {
            let name = |index: usize| {
                if index == 0 { name.clone() } else { format!("{name} ({})", index + 1) }
            };
            let cases = cases.into_iter().enumerate();
            return Ok(cases
                .map(|(index, (input, output))| Case {
                    name: name(index),
                    input: with_plain_spaces(&input),
                    expected: Some(output),
                })
                .collect());
        }
        Err(problem) => problem,
    };
    Err(Unreadable::error(&name, &io::Error::other(problem)))
}

/// A space is one column whichever it is, so this changes no reply.
fn with_plain_spaces(input: &[u8]) -> Vec<u8> {
    let (mut plain, mut done) = (Vec::with_capacity(input.len()), 0);
    let tokens = Tokens::new(input).flatten().map(|(_, span)| span.range());
    for token in tokens.chain(std::iter::once(input.len()..input.len())) {
        for chunk in input[done..token.start].utf8_chunks() {
            plain
                .extend(chunk.valid().replace(|c: char| !c.is_ascii() && is_space(c), " ").bytes());
            plain.extend(chunk.invalid());
        }
        done = token.end;
        plain.extend(&input[token]);
    }
    plain
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The file with the same name and another extension, if there is one.
fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension, &extension.to_uppercase()]
        .map(|extension| path.with_extension(extension))
        .into_iter()
        .find(|path| path.is_file())
}
