//! A project's `.ourscheme.toml`.

use std::path::Path;
use std::{fs, io};

use toml::de::{DeTable, DeValue};

use crate::source::{Unreadable, clean};
use crate::{Encoding, FormatOptions, Indent};

const NAME: &str = ".ourscheme.toml";

/// Applies the settings nearest above a file, or with none, above the current folder.
pub(super) fn apply(options: FormatOptions, file: Option<&Path>) -> io::Result<FormatOptions> {
    let Ok(file) = std::path::absolute(file.unwrap_or(NAME.as_ref())) else { return Ok(options) };
    let folder = file
        .parent()
        .map(|folder| fs::canonicalize(folder).unwrap_or(folder.into()))
        .unwrap_or_default();
    let Some(path) = folder.ancestors().map(|folder| folder.join(NAME)).find(|path| path.is_file())
    else {
        return Ok(options);
    };
    let parsed = fs::read(&path).and_then(|bytes| {
        let text = String::from_utf8_lossy(&clean(&bytes, Encoding::UTF_8)).into_owned();
        parse(&text, options).map_err(|(at, problem)| {
            io::Error::other(format!(
                "line {}: {problem}",
                bytecount::count(&text.as_bytes()[..at], b'\n') + 1
            ))
        })
    });
    parsed.map_err(|cause| Unreadable::error(&path.display().to_string(), &cause))
}

/// An error has the offset of what is wrong.
fn parse(text: &str, mut options: FormatOptions) -> Result<FormatOptions, (usize, String)> {
    let table = DeTable::parse(text)
        .map_err(|error| (error.span().map_or(0, |span| span.start), error.message().into()))?;
    let count = |value: &DeValue<'_>| {
        value.as_integer().and_then(|n| usize::from_str_radix(n.as_str(), n.radix()).ok())
    };
    for (key, value) in table.get_ref() {
        let wrong = |problem: &str| (key.span().start, problem.to_owned());
        match (&**key.get_ref(), value.get_ref()) {
            ("width", value) => {
                options = options.width(
                    count(value)
                        .filter(|&width| width > 0)
                        .ok_or_else(|| wrong("the width is a number above 0"))?,
                );
            }
            ("indent", DeValue::Table(forms)) => {
                for (name, how) in forms {
                    let indent = match (how.get_ref().as_str(), count(how.get_ref())) {
                        (Some("call"), _) => Indent::Call,
                        (Some("data"), _) => Indent::Data,
                        (Some("definition" | "defun"), _) => Indent::Definition,
                        (_, Some(count)) => Indent::Body(count),
                        _ => {
                            return Err((
                                how.span().start,
                                r#"expected a number, "definition", "call" or "data""#.into(),
                            ));
                        }
                    };
                    options = options.indent(name.get_ref(), indent);
                }
            }
            _ => return Err(wrong("expected `width` or the table `[indent]`")),
        }
    }
    Ok(options)
}
