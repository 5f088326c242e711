//! A project's `.ourscheme.toml`.

use std::path::Path;
use std::{fs, io};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::source::{Unreadable, clean};
use crate::{Dialect, Encoding, FormatOptions, Indent};

#[derive(Default)]
pub(crate) struct Settings {
    /// Whether the file could not be read. Nothing under it is then changed.
    pub is_broken: bool,
    /// The file's path and text, or the error in it. Two readings differ only if this does.
    pub fingerprint: String,
    width: Option<usize>,
    is_strict: bool,
    indents: Vec<(String, Indent)>,
    exclude: Option<Gitignore>,
    /// In the order of the file.
    dialects: Vec<(Gitignore, Dialect)>,
}

/// The offset of what is wrong, and a message.
type Problem = (usize, String);

impl Settings {
    pub(super) const FILE: &str = ".ourscheme.toml";

    pub(super) fn broken(error: &io::Error) -> Self {
        Self { is_broken: true, fingerprint: error.to_string(), ..Self::default() }
    }

    /// Reads those of a folder, whose path is absolute.
    pub(super) fn read(folder: &Path) -> io::Result<Self> {
        let path = folder.join(Self::FILE);
        let parsed = fs::read(&path).and_then(|bytes| {
            let text = String::from_utf8_lossy(&clean(&bytes, Encoding::UTF_8)).into_owned();
            Self::parse(&text, folder).map_err(|(at, problem)| {
                let line = bytecount::count(&text.as_bytes()[..at], b'\n') + 1;
                io::Error::other(format!("line {line}: {problem}"))
            })
        });
        parsed.map_err(|cause| Unreadable::error(&path.display().to_string(), &cause))
    }

    fn parse(text: &str, folder: &Path) -> Result<Self, Problem> {
        let table = DeTable::parse(text)
            .map_err(|error| (error.span().map_or(0, |span| span.start), error.message().into()))?;
        let fingerprint = format!("{}\n{text}", folder.display());
        let mut settings = Self { fingerprint, ..Self::default() };
        for (key, value) in table.get_ref() {
            match (&**key.get_ref(), value.get_ref()) {
                ("width", value) => {
                    settings.width = Some(count(value).ok_or(wrong(key, "the width is a number"))?);
                }
                ("strict", value) => {
                    let problem = wrong(key, "`strict` is true or false");
                    settings.is_strict = value.as_bool().ok_or(problem)?;
                }
                ("indent", DeValue::Table(forms)) => {
                    for (name, how) in forms {
                        settings.indents.push((name.get_ref().to_string(), indent(how)?));
                    }
                }
                ("exclude", DeValue::Array(patterns)) => {
                    let patterns =
                        patterns.iter().map(|glob| (glob.span().start, glob.get_ref().as_str()));
                    settings.exclude = Some(globs(patterns, folder)?);
                }
                ("dialects", DeValue::Table(rows)) => {
                    let mut rows: Vec<_> = rows.iter().collect();
                    rows.sort_by_key(|(glob, _)| glob.span().start);
                    for (glob, name) in rows {
                        let dialect = name.get_ref().as_str().and_then(Dialect::for_name);
                        let dialect =
                            dialect.ok_or(wrong(name, r#"expected a dialect, such as "guile""#))?;
                        let pattern = [(glob.span().start, Some(&**glob.get_ref()))];
                        settings.dialects.push((globs(pattern, folder)?, dialect));
                    }
                }
                _ => {
                    return Err(wrong(
                        key,
                        "expected `width`, `strict`, the list `exclude`, or the table `[indent]` \
                         or `[dialects]`",
                    ));
                }
            }
        }
        Ok(settings)
    }

    pub(super) fn apply(&self, options: FormatOptions) -> FormatOptions {
        let options =
            self.width.into_iter().fold(options.strict(self.is_strict), FormatOptions::width);
        self.indents.iter().fold(options, |options, (name, indent)| options.indent(name, *indent))
    }

    pub(super) fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.as_ref().is_some_and(|globs| matches(globs, path, is_folder))
    }

    /// The dialect of the last glob that matches.
    pub(super) fn dialect(&self, path: &Path) -> Option<Dialect> {
        self.dialects
            .iter()
            .rfind(|(glob, _)| matches(glob, path, false))
            .map(|&(_, dialect)| dialect)
    }

    /// Whether a file's name, by itself or with these settings, says which language it is in.
    pub(super) fn knows_name(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.dialect(path).is_some() || Dialect::for_file(&name).is_some()
    }
}

fn matches(globs: &Gitignore, path: &Path, is_folder: bool) -> bool {
    let inner = path.strip_prefix(globs.path());
    inner.is_ok_and(|inner| globs.matched_path_or_any_parents(inner, is_folder).is_ignore())
}

fn wrong<T>(place: &Spanned<T>, message: &str) -> Problem {
    (place.span().start, message.into())
}

fn count(value: &DeValue<'_>) -> Option<usize> {
    value.as_integer().and_then(|n| usize::from_str_radix(n.as_str(), n.radix()).ok())
}

fn indent(how: &Spanned<DeValue<'_>>) -> Result<Indent, Problem> {
    match (how.get_ref().as_str(), count(how.get_ref())) {
        (Some("call"), _) => Ok(Indent::Call),
        (Some("data"), _) => Ok(Indent::Data),
        (Some("definition" | "defun"), _) => Ok(Indent::Definition),
        (_, Some(count)) => Ok(Indent::Body(count)),
        _ => Err(wrong(how, r#"expected a number, "definition", "call" or "data""#)),
    }
}

/// Each pattern comes with its offset, and is read as a line of a `.gitignore` in the folder.
fn globs<'a>(
    patterns: impl IntoIterator<Item = (usize, Option<&'a str>)>,
    folder: &Path,
) -> Result<Gitignore, Problem> {
    let mut globs = GitignoreBuilder::new(folder);
    for (at, pattern) in patterns {
        let pattern = pattern.ok_or((at, r#"expected a glob, such as "vendor/""#.into()))?;
        let pattern = pattern.strip_prefix("./").map_or(pattern.into(), |rest| format!("/{rest}"));
        globs.add_line(None, &pattern).map_err(|error| (at, error.to_string()))?;
    }
    globs.build().map_err(|error| (0, error.to_string()))
}
