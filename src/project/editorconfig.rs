//! What a file's `.editorconfig` files say of its layout.

use std::fs;
use std::path::Path;

use ec4rs::property::{IndentSize, IndentStyle, MaxLineLen, TabWidth};
use ec4rs::{ConfigParser, Properties, PropertiesSource};

use super::style::{Styling, WIDEST_STEP};
use crate::format::Tabs;

impl Styling {
    pub(super) fn read_editorconfig(&mut self, path: &Path) {
        let properties = self.properties(path);
        match properties.get() {
            Ok(MaxLineLen::Value(width)) => self.options.width = width,
            Ok(MaxLineLen::Off) => self.options.width = 0,
            Err(_) => {}
        }
        let tab_width = properties.get().ok().map(|TabWidth::Value(width)| width);
        let step = match properties.get() {
            Ok(IndentSize::Value(step)) => Some(step),
            Ok(IndentSize::UseTabWidth) => tab_width,
            Err(_) => None,
        };
        let has_tabs = properties.get().ok().map(|style: IndentStyle| style == IndentStyle::Tabs);
        let tabs = has_tabs.map(|has_tabs| match tab_width.or(step) {
            _ if !has_tabs => Tabs::Never,
            Some(width @ 1..=WIDEST_STEP) => Tabs::Of(width),
            _ => Tabs::Of(8),
        });
        self.indent_with(step, tabs);
    }

    fn properties(&mut self, path: &Path) -> Properties {
        let (mut files, mut properties) = (Vec::new(), Properties::new());
        for folder in path.ancestors().skip(1) {
            let file = folder.join(".editorconfig");
            // Opening anything but a file, such as a FIFO, could wait for ever.
            let Some(Ok(bytes)) = file.is_file().then(|| fs::read(&file)) else { continue };
            let text = self.sound_lines(&file, &String::from_utf8_lossy(&bytes));
            let is_root = ConfigParser::new(text.as_bytes()).is_ok_and(|parser| parser.is_root);
            files.push((folder, text));
            if is_root {
                break;
            }
        }
        for (folder, text) in files.iter().rev() {
            let sections = ConfigParser::new(text.as_bytes()).into_iter().flatten().flatten();
            for section in sections {
                let _ =
                    section.apply_to(&mut properties, path.strip_prefix(folder).unwrap_or(path));
            }
        }
        properties
    }

    /// The parser stops at its first bad line, so those are noted and left out here.
    fn sound_lines(&mut self, file: &Path, text: &str) -> String {
        let mut sound = String::new();
        for (index, line) in text.trim_start_matches('\u{FEFF}').lines().map(str::trim).enumerate()
        {
            let pair = line.split_once('=').map(|(key, value)| (key.trim(), value.trim()));
            match pair {
                _ if line.is_empty() || line.starts_with(['#', ';']) => {}
                _ if line.starts_with('[') && line.rfind(']').is_some_and(|end| end > 1) => {
                    sound.extend([&line[..=line.rfind(']').unwrap_or(0)], "\n"]);
                }
                Some((key, "")) if !key.is_empty() => sound.extend([key, "=unset\n"]),
                Some((key, value)) if !key.is_empty() && !line.starts_with('[') => {
                    if is_allowed(&key.to_ascii_lowercase(), &value.to_ascii_lowercase()) {
                        sound.extend([line, "\n"]);
                    } else {
                        self.ignore(file, index + 1, &format!("`{key}` cannot be `{value}`"));
                    }
                }
                _ => self.ignore(file, index + 1, "it is not a section, a setting or a comment"),
            }
        }
        sound
    }
}

fn is_allowed(key: &str, value: &str) -> bool {
    let number = value.parse::<usize>().ok();
    let is_step = number.is_some_and(|step| (1..=WIDEST_STEP).contains(&step));
    value == "unset"
        || match key {
            "indent_style" => matches!(value, "tab" | "space"),
            "indent_size" => is_step || value == "tab",
            "tab_width" => is_step,
            "max_line_length" => number.is_some() || value == "off",
            _ => true,
        }
}
