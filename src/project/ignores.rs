//! The files that Git would leave out of a folder.
//!
//! The `ignore` crate matches the patterns. Its own walker would wait for ever on a `.gitignore`
//! that is a FIFO, and outside a repository it cannot stop its rules at one that lies further down.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The rules of each folder from the repository's root down to the one at hand.
#[derive(Default)]
pub(super) struct Ignores(Vec<Level>);

struct Level {
    rules: Gitignore,
    /// Rules from further up do not reach into a repository.
    is_repository: bool,
}

fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

impl Ignores {
    /// The rules of the folders above one, as far as its repository's root. Outside any
    /// repository, they go no higher than the current folder.
    pub fn above(folder: &Path) -> Self {
        let current = || Path::new(".").canonicalize().ok();
        let root = folder.ancestors().find(|folder| is_repository(folder)).map(Into::into);
        let mut ignores = Self::default();
        if let Some(root) = root.or_else(current) {
            let above = folder.ancestors().skip(1).take_while(|above| above.starts_with(&root));
            above.collect::<Vec<_>>().into_iter().rev().for_each(|above| ignores.enter(above));
        }
        ignores
    }

    pub fn enter(&mut self, folder: &Path) {
        let mut rules = GitignoreBuilder::new(folder);
        // Reading anything but a file, such as a FIFO, could wait for ever.
        for file in [".git/info/exclude", ".gitignore", ".ignore"].map(|name| folder.join(name)) {
            if file.is_file() {
                // As in Git, a line that is no pattern matches nothing.
                rules.add(file);
            }
        }
        let rules = rules.build().unwrap_or_else(|_| Gitignore::empty());
        self.0.push(Level { rules, is_repository: is_repository(folder) });
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }

    pub fn hide(&self, path: &Path, is_folder: bool) -> bool {
        let root = self.0.iter().rposition(|level| level.is_repository).unwrap_or(0);
        let mut verdicts =
            self.0[root..].iter().rev().map(|level| level.rules.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}
