//! Putting a formatted file in the place of the old one.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Seek};
use std::path::Path;

use super::document::Document;
use crate::format::Survey;
use crate::source::Unreadable;

pub(super) fn rewrite(path: &Path, mut document: Document, survey: &Survey) -> io::Result<()> {
    let mut changes = false;
    document.format(survey, |_, old, new| {
        changes |= old != new;
        Ok(())
    })?;
    let name = document.name.clone();
    let outcome = if changes { replace(path, document, survey) } else { Ok(()) };
    outcome.map_err(|cause| {
        if Unreadable::caused(&cause) {
            cause
        } else {
            Unreadable::failed_to("write", &name, &cause)
        }
    })
}

fn replace(path: &Path, mut document: Document, survey: &Survey) -> io::Result<()> {
    // A symbolic link stays one, and its target is replaced.
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    let mut new = tempfile::Builder::new()
        .prefix(".ourscheme")
        .tempfile_in(path.parent().unwrap_or(&path))?;
    let mut out = BufWriter::new(&mut new);
    document.write(survey, &mut out, |formatter, old, new| {
        let is_same = old == new || formatter.agree(old, new);
        if is_same {
            Ok(())
        } else {
            Err(io::Error::other("formatting would change a token, so it is left as it was"))
        }
    })?;
    out.into_inner()?;
    // Windows replaces no file that is open.
    drop(document);
    if has_other_names(&path, &old) {
        // A rename would leave its other names with the old text.
        new.rewind()?;
        let mut file = File::options().write(true).open(&path)?;
        let len = io::copy(&mut new, &mut file)?;
        return file.set_len(len);
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and others may still keep its group.
        let _ = fchown(&new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(&new, None, Some(old.gid())));
    }
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_data()?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}

#[cfg(unix)]
fn has_other_names(_: &Path, file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(windows)]
fn has_other_names(path: &Path, _: &Metadata) -> bool {
    File::open(path)
        .and_then(winapi_util::file::information)
        .is_ok_and(|file| file.number_of_links() > 1)
}
