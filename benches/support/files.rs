//! The user's own files, from the paths that are given after `--`.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// Cargo starts a benchmark in the package's folder, and leaves the user's own in `PWD`.
pub fn users_folder() -> PathBuf {
    env::var_os("PWD").map(PathBuf::from).filter(|path| path.is_dir()).unwrap_or(".".into())
}

/// Each path that is a file, and each file in one that is a folder, but for the hidden ones.
pub fn under(paths: impl Iterator<Item = String>) -> Vec<PathBuf> {
    let (here, mut files) = (users_folder(), Vec::new());
    for path in paths.map(|path| here.join(path)) {
        if !path.exists() {
            eprintln!("error: there is no {}", path.display());
            process::exit(2);
        }
        add(&path, &mut files);
    }
    files.sort();
    files
}

fn add(path: &Path, files: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(path) else { return files.push(path.into()) };
    for entry in entries.flatten() {
        if !entry.file_name().as_encoded_bytes().starts_with(b".") && !entry.path().is_symlink() {
            add(&entry.path(), files);
        }
    }
}
