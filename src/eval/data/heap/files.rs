//! Reads the files that a program includes, loads or imports.

use std::fs::{self, File};
use std::sync::Arc;

use super::Heap;
use crate::eval::data::port::permit_files;
use crate::eval::data::problem::{Complaint, Outcome, Problem};
use crate::eval::data::value::Value;
use crate::syntax::tokens::lexeme::Case;
use crate::{Options, Reader};

/// How deeply files may nest. A file may load itself a few times, under a condition.
const DEEPEST: usize = 128;

impl Heap {
    /// Returns every form of a file, each wrapped in a one-item list that records its location.
    /// `outer` names the files that have led to this one.
    pub fn import_file(
        &mut self,
        path: &str,
        outer: Arc<[String]>,
        options: Options,
        case: Case,
    ) -> Outcome<Vec<Value>> {
        if outer.len() > DEEPEST {
            return Err(Problem::Endless(too_deep(path, &outer).into()));
        }
        let unreadable = |heap: &mut Self, cause| {
            heap.complain(Complaint::RaisedByFile, &format!("cannot read {path}: {cause}"))
        };
        let file = permit_files().and_then(|()| File::open(path));
        let mut reader =
            Reader::with_options(file.map_err(|cause| unreadable(self, cause))?, options);
        if case == Case::Folded {
            reader.fold_case();
        }
        let mut holders = Vec::new();
        while let Some(read) = reader.read() {
            match read.map_err(crate::Error::into_syntax) {
                Ok(datum) => holders.push(self.import_included(datum, path, Arc::clone(&outer))?),
                Err(Ok(error)) => return Err(Problem::in_text(path, &error, &reader)),
                Err(Err(cause)) => return Err(unreadable(self, cause)),
            }
            // No collection runs until this returns, so everything allocated so far counts against
            // the limit.
            self.reserve::<u8>(self.overdraft())?;
        }
        Ok(holders)
    }
}

/// Names the first circle among the files, since a name can grow each time round.
fn too_deep(path: &str, outer: &[String]) -> String {
    let real: Vec<_> = outer.iter().map(|name| fs::canonicalize(name).ok()).collect();
    let circle = (0..real.len()).find_map(|last| {
        let first = real[..last].iter().position(|file| file.is_some() && *file == real[last])?;
        Some([&outer[first..last], &outer[first..=first]].concat().join(" -> "))
    });
    match circle {
        Some(circle) => format!("files read each other in a circle: {circle}"),
        None => format!("files nest more than {DEEPEST} deep, at {path}"),
    }
}
