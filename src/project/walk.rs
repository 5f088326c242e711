//! From the paths on the command line to the files to work on, each with its settings.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::ignores::Ignores;
use super::{Origin, Settings, Source};
use crate::source::Unreadable;

const STANDARD_INPUT: &str = "-";

pub(crate) fn has_folder(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| path != STANDARD_INPUT && path.is_dir())
}

/// Collects sources in order, with an error in the place of whatever cannot be read.
#[derive(Default)]
pub(crate) struct Finder {
    pub sources: Vec<io::Result<Source>>,
    /// By the folder that holds them, so that each is read and reported once.
    settings: HashMap<PathBuf, Arc<Settings>>,
}

impl Finder {
    /// Adds each path, or standard input if there is none. `input` adds standard input.
    pub fn paths(&mut self, paths: &[PathBuf], named: Origin, input: impl Fn(&mut Self)) {
        for path in paths.iter().chain(paths.is_empty().then_some(&STANDARD_INPUT.into())) {
            match path {
                _ if path == STANDARD_INPUT => input(self),
                folder if folder.is_dir() => self.folder(folder),
                file => self.file(Some(file), named),
            }
        }
    }

    /// Adds standard input, to which no settings apply.
    pub fn bare_input(&mut self) {
        self.sources.push(Ok(Source::new(
            None,
            "".as_ref(),
            Origin::StandardInput,
            Arc::default(),
        )));
    }

    /// Adds a file, which need not exist. With no name, it has the current folder's settings.
    pub fn file(&mut self, name: Option<&Path>, origin: Origin) {
        let path = std::path::absolute(name.unwrap_or("-".as_ref())).unwrap_or_default();
        let folder = path.parent().map(real_path).unwrap_or_default();
        let (settings, path) =
            (self.nearest_settings(&folder), folder.join(path.file_name().unwrap_or_default()));
        self.sources.push(Ok(Source::new(name.map(Into::into), &path, origin, settings)));
    }

    fn nearest_settings(&mut self, folder: &Path) -> Arc<Settings> {
        folder.ancestors().find_map(|folder| self.own_settings(folder)).unwrap_or_default()
    }

    fn own_settings(&mut self, folder: &Path) -> Option<Arc<Settings>> {
        folder.join(Settings::FILE).is_file().then(|| {
            let read = || {
                Arc::new(Settings::read(folder).unwrap_or_else(|error| {
                    let broken = Settings::broken(&error);
                    self.sources.push(Err(error));
                    broken
                }))
            };
            Arc::clone(self.settings.entry(folder.into()).or_insert_with(read))
        })
    }

    /// Adds the files of known names, sorted, but for those that are hidden, ignored or excluded.
    pub fn folder(&mut self, folder: &Path) {
        let (real, before) = (real_path(folder), self.sources.len());
        let settings = self.nearest_settings(&real);
        let has_excluded = self.walk(folder, &real, &settings, &mut Ignores::above(&real));
        if self.sources.len() == before && !has_excluded {
            let cause = "it is a folder with no file of a name that we know, such as a.scm or \
                a.lisp; name other files one by one, or list them under \
                [dialects] in .ourscheme.toml";
            self.fail(folder, &io::Error::other(cause));
        }
    }

    /// Says whether the settings excluded anything. `real` is the folder's path with no links.
    fn walk(
        &mut self,
        folder: &Path,
        real: &Path,
        settings: &Arc<Settings>,
        ignores: &mut Ignores,
    ) -> bool {
        let mut entries =
            match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
                Ok(entries) => entries,
                Err(cause) => {
                    self.fail(folder, &cause);
                    return false;
                }
            };
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        ignores.enter(real);
        let mut has_excluded = false;
        for entry in entries {
            let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
            let (path, real) = (folder.join(&name), real.join(&name));
            let name = name.to_string_lossy();
            let is_wanted =
                kind.is_dir() || (settings.knows_name(&real) && (kind.is_file() || path.is_file()));
            if !is_wanted || is_hidden(&name, &entry) || ignores.hide(&real, kind.is_dir()) {
                continue;
            }
            if settings.excludes(&real, kind.is_dir()) {
                has_excluded = true;
            } else if kind.is_dir() {
                let own = self.own_settings(&real);
                has_excluded |= self.walk(&path, &real, own.as_ref().unwrap_or(settings), ignores);
            } else {
                let origin = if kind.is_symlink() { Origin::FoundLink } else { Origin::Found };
                self.sources.push(Ok(Source::new(Some(path), &real, origin, Arc::clone(settings))));
            }
        }
        ignores.leave();
        has_excluded
    }

    fn fail(&mut self, folder: &Path, cause: &io::Error) {
        self.sources.push(Err(Unreadable::error(&folder.display().to_string(), cause)));
    }
}

fn real_path(folder: &Path) -> PathBuf {
    folder.canonicalize().unwrap_or_else(|_| folder.into())
}

fn is_hidden(name: &str, entry: &fs::DirEntry) -> bool {
    #[cfg(windows)]
    if entry.metadata().is_ok_and(|file| {
        winapi_util::file::is_hidden(
            std::os::windows::fs::MetadataExt::file_attributes(&file).into(),
        )
    }) {
        return true;
    }
    // The start-up files of Emacs and SBCL have no other name.
    let is_start_up = [".emacs", ".sbclrc"].contains(&name) && !entry.path().is_dir();
    name.starts_with('.') && !is_start_up
}
