//! An input that a command is to work on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Settings;
use crate::Dialect;

pub(crate) struct Source {
    /// For standard input, the name that it goes by, if any.
    pub name: Option<PathBuf>,
    pub origin: Origin,
    pub settings: Arc<Settings>,
    /// The dialect that the settings give it.
    pub declared: Option<Dialect>,
    pub is_excluded: bool,
    /// Its absolute path, with no links among its folders.
    pub(super) real: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    StandardInput,
    Named,
    /// It was found in a folder.
    Found,
    /// It was found in a folder, and is a symbolic link.
    FoundLink,
}

impl Source {
    pub(super) fn new(
        name: Option<PathBuf>,
        real: &Path,
        origin: Origin,
        settings: Arc<Settings>,
    ) -> Self {
        let has_name = name.is_some();
        Self {
            name,
            origin,
            declared: settings.dialect(real).filter(|_| has_name),
            is_excluded: has_name && settings.excludes(real, false),
            real: real.into(),
            settings,
        }
    }

    /// `None` for standard input.
    pub fn path(&self) -> Option<&Path> {
        self.name.as_deref().filter(|_| self.origin != Origin::StandardInput)
    }

    /// Its name in messages.
    pub fn label(&self) -> String {
        self.name.as_ref().map_or("<stdin>".into(), |name| name.display().to_string())
    }

    pub fn is_found(&self) -> bool {
        matches!(self.origin, Origin::Found | Origin::FoundLink)
    }
}
