//! The one way in which a user's file is made or changed. After any failure, it is all old or all
//! new.
//!
//! The new text goes to a temporary file beside the old, which then takes the old one's place in
//! one step. A file with several hard links must keep its place, so it is overwritten instead.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::SystemTime;

use tempfile::NamedTempFile;

pub(crate) use self::platform::Identity;
use crate::support::signals::Held;

/// What shows whether a file has been saved again.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Stamp {
    identity: Identity,
    len: u64,
    modified: Option<SystemTime>,
    /// When anything about it last changed, where the system tells. No program can set this back.
    changed: Option<(i64, i64)>,
}

impl Stamp {
    pub fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        Ok(Self {
            identity: Identity::of(file)?,
            len: metadata.len(),
            modified: metadata.modified().ok(),
            changed: platform::changed(&metadata),
        })
    }

    fn confirm(&self, path: &Path) -> io::Result<()> {
        if path.is_file() && Self::of(&File::open(path)?)? == *self {
            return Ok(());
        }
        Err(io::Error::other("it was changed by another program while we worked"))
    }
}

/// Gives a file new contents, if it is still as its `stamp` says. Signals must be held, so that
/// none can leave the work half done.
///
/// An error says what became of the file.
pub(crate) fn replace(path: &Path, stamp: &Stamp, contents: impl Read, _: &Held) -> io::Result<()> {
    let left = |cause: io::Error| io::Error::other(format!("{cause}, so it is left as it was"));
    // A symbolic link stays one, and its target is replaced.
    let path = fs::canonicalize(path).map_err(left)?;
    let (old, new) = prepare(&path, stamp, contents).map_err(left)?;
    if platform::link_count(&old).map_err(left)? > 1 {
        stamp.confirm(&path).and_then(|()| extend(&old, new.as_file(), stamp)).map_err(left)?;
        return overwrite(&old, new);
    }
    platform::copy_attributes(&old, new.as_file()).map_err(left)?;
    // Windows replaces no file that is open.
    drop(old);
    stamp.confirm(&path).map_err(left)?;
    platform::put_in_place(new, &path)
}

/// Makes a file that does not exist yet. After any failure, it is whole or absent.
pub(crate) fn create(path: &Path, contents: &[u8], _: &Held) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    // A temporary file is private to its owner, but this one must get the usual permissions.
    let mut new = temporary().make_in(folder, |name| File::create_new(name))?;
    new.as_file_mut().write_all(contents)?;
    new.as_file().sync_data()?;
    new.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}

fn temporary() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".ourscheme");
    builder
}

/// The old file, open for writing, and a complete new one beside it.
fn prepare(
    path: &Path,
    stamp: &Stamp,
    mut contents: impl Read,
) -> io::Result<(File, NamedTempFile)> {
    stamp.confirm(path)?;
    // The system would let root write it, and anyone rename over it.
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let old = File::options().write(true).open(path)?;
    let folder = path.parent().unwrap_or(path);
    let new = temporary().tempfile_in(folder).map_err(|cause| {
        io::Error::other(format!("no new file can be made in its folder ({})", cause.kind()))
    })?;
    io::copy(&mut contents, &mut new.as_file())?;
    new.as_file().sync_data()?;
    Ok((old, new))
}

/// Takes the space that the new text needs before any of the old is lost, by adding its end.
fn extend(mut old: &File, mut new: &File, stamp: &Stamp) -> io::Result<()> {
    old.seek(SeekFrom::Start(stamp.len))?;
    new.seek(SeekFrom::Start(stamp.len))?;
    io::copy(&mut new, &mut old).and_then(|_| old.sync_data()).inspect_err(|_| {
        let _ = old.set_len(stamp.len);
    })
}

fn overwrite(mut old: &File, new: NamedTempFile) -> io::Result<()> {
    let mut copy = || {
        old.rewind()?;
        new.as_file().rewind()?;
        let len = io::copy(&mut new.as_file(), &mut old)?;
        old.set_len(len)?;
        old.sync_data()
    };
    copy().map_err(|cause| keep(new.into_temp_path(), &cause))
}

/// Keeps the complete copy of a file that may be damaged, and names it.
fn keep(mut copy: tempfile::TempPath, cause: &io::Error) -> io::Error {
    copy.disable_cleanup(true);
    io::Error::other(format!(
        "{cause}; it may be damaged, and its whole text is in {}",
        copy.display()
    ))
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};

    use super::{Stamp, overwrite, replace};
    use crate::support::signals;

    #[test]
    fn a_save_while_we_work_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.scm");
        fs::write(&path, "old").unwrap();
        let stamp = Stamp::of(&File::open(&path).unwrap()).unwrap();

        /// Saves the file while the new contents are being copied.
        struct Editor<'a>(&'a std::path::Path);
        impl std::io::Read for Editor<'_> {
            fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
                fs::write(self.0, "saved").map(|()| 0)
            }
        }
        let error = replace(&path, &stamp, Editor(&path), &signals::hold()).unwrap_err();
        assert!(error.to_string().contains("changed by another program"), "{error}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "saved");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_failed_overwrite_keeps_and_names_the_copy() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = [(); 2].map(|()| tempfile::NamedTempFile::new_in(&folder).unwrap());
        let copy = new.path().to_owned();
        fs::write(&copy, "new").unwrap();
        let error = overwrite(&File::open(old.path()).unwrap(), new).unwrap_err();
        assert!(error.to_string().ends_with(copy.to_str().unwrap()), "{error}");
        assert_eq!(fs::read_to_string(copy).unwrap(), "new");
    }
}
