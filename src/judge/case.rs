//! Finding cases in files and folders.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::notices::Notice;
use super::wording::Locale;
use super::{pairing, saved_report};
use crate::source::read_whole;
use crate::syntax::input::chars::is_space;
use crate::{Encoding, Tokens};

/// The largest case file. The limit stops, say, a video in the same folder from being read whole.
const LARGEST_FILE: usize = 64 << 20;

pub(crate) enum Found {
    Case(Case),
    /// The name of a file in a folder that has nothing to do with any case, such as a program.
    Stray(String),
    /// Something for the user to know, such as why a file is not a case.
    Note(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    /// The user named it, so it must be a case.
    Named,
    InFolder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Input,
    Output,
    Report,
    NotText,
}

struct Finder {
    locale: Locale,
    encoding: Encoding,
    /// The files that may pair with each other, by their key, as absolute paths.
    groups: HashMap<Vec<String>, Vec<PathBuf>>,
    searched: HashSet<PathBuf>,
    done: HashSet<PathBuf>,
}

/// Finds the cases in the order given, sorted by name within each folder. Each is read only when it
/// is needed.
pub(crate) fn find(
    paths: &[PathBuf],
    encoding: Encoding,
    locale: Locale,
) -> impl Iterator<Item = io::Result<Found>> + use<> {
    let mut pending: Vec<_> =
        paths.iter().rev().map(|path| (path.clone(), Source::Named)).collect();
    let mut finder = Finder {
        locale,
        encoding,
        groups: HashMap::new(),
        searched: HashSet::new(),
        done: HashSet::new(),
    };
    let visits = std::iter::from_fn(move || {
        let (path, source) = pending.pop()?;
        Some(if finder.done.contains(&absolute(&path)) {
            Ok(Vec::new())
        } else if path.is_dir() {
            finder.done.insert(absolute(&path));
            let entries = list(&path).map_err(|cause| finder.unreadable(&path, &cause));
            entries
                .map(|entries| {
                    pending.extend(entries.into_iter().rev().map(|entry| (entry, Source::InFolder)))
                })
                .map(|()| Vec::new())
        } else {
            finder.visit(&path, source)
        })
    });
    visits.flat_map(|visit| {
        visit.map_or_else(|error| vec![Err(error)], |found| found.into_iter().map(Ok).collect())
    })
}

/// A link to a file keeps its own name, because files are paired by name.
fn absolute(path: &Path) -> PathBuf {
    let folder = path.parent().map(|folder| Path::new(".").join(folder)).filter(|_| !path.is_dir());
    let in_folder =
        folder.and_then(|folder| Some(fs::canonicalize(folder).ok()?.join(path.file_name()?)));
    in_folder.or_else(|| fs::canonicalize(path).ok()).unwrap_or(path.into())
}

impl Finder {
    fn unreadable(&self, path: &Path, cause: &io::Error) -> io::Error {
        let (name, cause) = (path.display().to_string(), self.locale.cause(cause));
        io::Error::other(self.locale.tell(Notice::CannotRead(&name, &cause)))
    }

    /// `2-1.txt` and its answer `2-1a.txt`, if this is one of them. A last `a` may as well be part
    /// of a case's name, so this is asked only of a file that has no other partner.
    fn lettered_pair(&self, path: &Path) -> Option<(PathBuf, PathBuf)> {
        let (stem, ending) = (path.file_stem()?.to_str()?, path.extension().unwrap_or_default());
        let named = |stem: &str| path.with_file_name(stem).with_added_extension(ending);
        let as_input = ["a", "A"].map(|letter| (path.into(), named(&[stem, letter].concat())));
        let as_output = stem.strip_suffix(['a', 'A']).map(|stem| (named(stem), path.into()));
        as_input.into_iter().chain(as_output).find(|(input, output): &(PathBuf, PathBuf)| {
            (self.role(input), self.role(output)) == (Contents::Input, Contents::Output)
                && ![input, output].iter().any(|path| self.done.contains(&absolute(path)))
        })
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = fs::File::open(path).and_then(|file| read_whole(file, LARGEST_FILE));
        bytes
            .map(|bytes| saved_report::text(&bytes, self.encoding))
            .map_err(|cause| self.unreadable(path, &cause))
    }

    fn role(&self, path: &Path) -> Contents {
        let is_plausible =
            path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LARGEST_FILE as u64);
        match is_plausible.then(|| self.read(path)) {
            Some(Ok(text))
                if saved_report::parse(&text)
                    .map_or(!has_extension(path, "in"), |cases| !cases.is_empty()) =>
            {
                Contents::Report
            }
            Some(Ok(text)) if saved_report::is_output(&text) => Contents::Output,
            _ if has_extension(path, "in") => Contents::Input,
            Some(Ok(text)) if !text.contains(&0) => Contents::Input,
            _ => Contents::NotText,
        }
    }

    /// Returns this file and the nearby files whose names differ from it only by role words, such
    /// as `in` and `out`.
    fn group(&mut self, file: &Path) -> Vec<PathBuf> {
        let is_role = |folder: &Path| {
            folder.file_name().is_some_and(|name| pairing::names_a_role(&name.to_string_lossy()))
        };
        let home = file.parent().unwrap_or(file);
        let mut folders = vec![home.to_owned()];
        let above =
            home.ancestors().take(3).filter(|folder| is_role(folder)).filter_map(Path::parent);
        for (base, below) in
            above.chain([home]).filter_map(|base| Some((base, home.strip_prefix(base).ok()?)))
        {
            let rest: PathBuf = below.iter().skip(1).collect();
            let others = list(base)
                .unwrap_or_default()
                .into_iter()
                .filter(|other| other.is_dir() && is_role(other));
            folders.extend(others.map(|other| other.join(&rest)).chain([base.into()]));
        }
        for folder in
            folders.into_iter().filter(|folder| self.searched.insert(folder.components().collect()))
        {
            for path in list(&folder).unwrap_or_default().into_iter().filter(|path| path.is_file())
            {
                self.groups.entry(pairing::key(&path)).or_default().push(path);
            }
        }
        let group = self.groups.get(&pairing::key(file)).into_iter().flatten();
        group
            .filter(|other| *other != file && !self.done.contains(*other))
            .cloned()
            .chain([file.into()])
            .collect()
    }

    fn visit(&mut self, path: &Path, source: Source) -> io::Result<Vec<Found>> {
        let (name, file) = (path.display().to_string(), absolute(path));
        let locale = self.locale;
        let skip = |why: Notice<'_>| match (source, locale.tell(why)) {
            (Source::Named, why) => {
                Err(io::Error::other(locale.tell(Notice::CannotRead(&name, &why))))
            }
            (Source::InFolder, why) => {
                Ok(vec![Found::Note(locale.tell(Notice::Skipped(&name, &why)))])
            }
        };
        let stray = |why: Notice<'_>| match source {
            Source::Named => skip(why),
            Source::InFolder => Ok(vec![Found::Stray(name.clone())]),
        };
        if source == Source::Named || has_extension(path, "in") {
            path.metadata().map_err(|cause| self.unreadable(path, &cause))?;
        }

        if let Some((input, output)) = twins(path) {
            return self.pair(&input, Some(&output));
        }
        match self.role(path) {
            Contents::Report => return self.report(path),
            Contents::NotText => return stray(Notice::NotText),
            Contents::Input | Contents::Output => {}
        }
        let group =
            self.group(&file).into_iter().filter(|other| other == &file || twins(other).is_none());
        let roles: Vec<_> = group.map(|other| (self.role(&other), other)).collect();
        // Show nearby files with the folder spelt as the user gave it.
        let shown = |other: &PathBuf| {
            let shared = file.ancestors().position(|folder| other.starts_with(folder)).unwrap_or(0);
            let below =
                file.ancestors().nth(shared).and_then(|folder| other.strip_prefix(folder).ok());
            match path.ancestors().nth(shared).zip(below) {
                _ if shared == 0 => path.into(),
                Some((folder, below)) if folder.join(below).exists() => folder.join(below),
                _ => other.clone(),
            }
        };
        let with = |role| {
            roles
                .iter()
                .filter(|(found, _)| *found == role)
                .map(|(_, other)| shown(other))
                .collect::<Vec<PathBuf>>()
        };
        let (inputs, mut outputs) = (with(Contents::Input), with(Contents::Output));
        outputs.dedup_by_key(|output| {
            self.read(output).ok().map(|text| text.trim_ascii_end().to_vec())
        });
        // Of several outputs, the others are probably the student's own.
        let answers: Vec<_> = outputs.iter().filter(|it| pairing::names_an_answer(it)).collect();
        let mut found = Vec::new();
        if let ([input], [answer], 2..) = (&inputs[..], &answers[..], outputs.len()) {
            let (input, chosen) = (&input.display().to_string(), &answer.display().to_string());
            found.push(Found::Note(locale.tell(Notice::SeveralOutputs { input, chosen })));
            outputs = vec![answer.to_path_buf()];
        }
        match (&inputs[..], &outputs[..]) {
            ([input], [output]) => {
                let all_outputs = roles.iter().filter(|(role, _)| *role == Contents::Output);
                self.done.extend(all_outputs.map(|(_, other)| other.clone()));
                found.extend(self.pair(input, Some(output))?);
                Ok(found)
            }
            (_, []) | ([], _) if let Some((input, output)) = self.lettered_pair(path) => {
                self.pair(&input, Some(&output))
            }
            (_, []) if has_extension(path, "in") => self.pair(path, None),
            (_, []) => stray(Notice::NoOutput),
            ([], _) => skip(Notice::NoInput),
            _ => {
                let names: Vec<_> = inputs
                    .iter()
                    .chain(&outputs)
                    .map(|other| other.display().to_string())
                    .collect();
                skip(Notice::Ambiguous(&names.join(", ")))
            }
        }
    }

    fn pair(&mut self, input: &Path, output: Option<&Path>) -> io::Result<Vec<Found>> {
        self.done.extend([input].into_iter().chain(output).map(absolute));
        let (name, text) = (input.display().to_string(), self.read(input)?);
        let (text, expected) = match output.map(|output| self.read(output)).transpose()? {
            Some(output) => {
                let (text, output) = saved_report::without_leftovers(&text, &output);
                (text, Some(output))
            }
            None => (text, None),
        };
        Ok(vec![Found::Case(Case { name, input: with_plain_spaces(&text), expected })])
    }

    fn report(&mut self, path: &Path) -> io::Result<Vec<Found>> {
        self.done.insert(absolute(path));
        let name = path.display().to_string();
        let cases = saved_report::parse(&self.read(path)?).map_err(|problem| {
            self.unreadable(path, &io::Error::other(self.locale.tell(Notice::BadReport(problem))))
        })?;
        let case = |(number, (input, output)): (usize, (Vec<u8>, _))| {
            let name = if number == 1 { name.clone() } else { format!("{name} ({number})") };
            Found::Case(Case { name, input: with_plain_spaces(&input), expected: Some(output) })
        };
        Ok((1..).zip(cases).map(case).collect())
    }
}

/// `NAME.in` and `NAME.out`, if this is one of them and the other is there.
fn twins(path: &Path) -> Option<(PathBuf, PathBuf)> {
    Some((sibling(path, "in")?, sibling(path, "out")?))
        .filter(|_| has_extension(path, "in") || has_extension(path, "out"))
}

/// The file with the same name and another extension, if there is one.
fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let names =
        [extension, &extension.to_uppercase()].map(|extension| path.with_extension(extension));
    if has_extension(path, extension) {
        Some(path.into())
    } else {
        names.into_iter().find(|path| path.is_file())
    }
}

/// Both texts are normalised, so a student's program never sees a byte-order mark, a CR, or a
/// non-ASCII space between tokens.
pub(crate) struct Case {
    pub name: String,
    pub input: Vec<u8>,
    pub expected: Option<Vec<u8>>,
}

/// The entries of a folder, sorted, without the hidden ones.
fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.retain(|path| {
        !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    entries.sort();
    Ok(entries)
}

/// Every kind of space counts as one column, so replacing them changes no reply.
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
