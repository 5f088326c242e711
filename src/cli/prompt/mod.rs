//! A line editor as a reader and a writer, so that a dialog at a terminal is the piped dialog.

mod entry;
mod helper;
mod plain;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use self::entry::Entry;
use self::helper::Helper;
use self::plain::Plain;
use super::status::Fatal;
use crate::Options;
use crate::dialog::Cancelled;
use crate::source::Unreadable;
use crate::support::signals;

const PROMPT: &str = "> ";
const CONTINUATION: &str = "  ";
const HISTORY_SIZE: usize = 1000;

/// The names that Tab completes.
pub(super) type Names = Rc<RefCell<Vec<String>>>;

/// The output since the last line end. The editor redraws its whole line, so it must know this
/// part.
#[derive(Default)]
struct OpenLine {
    text: Vec<u8>,
    /// Whether the text is the dialog's prompt, and has been kept off the screen for the editor.
    is_held: bool,
}

pub(super) struct Screen(Rc<RefCell<OpenLine>>);

pub(super) struct Keyboard {
    editor: Editor<Helper, FileHistory>,
    plain: Option<Plain>,
    history: Option<PathBuf>,
    entry: Entry,
    open_line: Rc<RefCell<OpenLine>>,
    typed: VecDeque<u8>,
}

pub(super) fn is_possible() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

pub(super) fn open(options: Options) -> Result<(Keyboard, Screen, Names), Fatal> {
    let config =
        Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_SIZE);
    let editor = config.and_then(|config| Editor::with_config(config.build()));
    let mut editor =
        editor.map_err(|error| Fatal::Other(format!("cannot use the terminal: {error}")))?;
    let (names, open_line) = (Names::default(), Rc::default());
    editor.set_helper(Some(Helper::new(Rc::clone(&names))));
    if cfg!(windows) {
        editor.bind_sequence(rustyline::KeyEvent::ctrl('Z'), rustyline::Cmd::EndOfFile);
    }
    let history = history_file();
    // A history that is missing, or cannot be kept, is no reason to refuse a prompt.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let plain = Plain::if_needed().inspect(|plain| on_interrupt(Arc::clone(&plain.interrupt)));
    Ok((
        Keyboard {
            editor,
            plain,
            history,
            entry: Entry::new(options),
            open_line: Rc::clone(&open_line),
            typed: VecDeque::new(),
        },
        Screen(open_line),
        names,
    ))
}

fn history_file() -> Option<PathBuf> {
    let platform = etcetera::base_strategy::choose_native_strategy().ok()?;
    let folder = platform.state_dir().unwrap_or_else(|| platform.data_dir()).join("ourscheme");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Has Ctrl-C set a flag.
pub(super) fn on_interrupt(flag: Arc<AtomicBool>) {
    // There can be only one handler, so the first serves every flag.
    static FLAGS: Mutex<Vec<Arc<AtomicBool>>> = Mutex::new(Vec::new());
    let flags = || FLAGS.lock().unwrap_or_else(PoisonError::into_inner);
    flags().push(flag);
    signals::on_ctrl_c(move || {
        flags().iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    });
}

/// The status that a shell gives to a process that Ctrl-C ended.
pub(super) const INTERRUPTED: u8 = 130;

/// The same, to let a program flush its output. One that is waiting for input, or is deep in one
/// multiplication, is ended soon after.
pub(super) fn on_interrupt_or_exit(flag: Arc<AtomicBool>) {
    signals::on_ctrl_c(move || {
        flag.store(true, Ordering::Relaxed);
        std::thread::sleep(std::time::Duration::from_millis(300));
        std::process::exit(INTERRUPTED.into());
    });
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Longer than any prompt that the editor is given.
        const REMEMBERED: usize = 100;
        let (line, mut out) = (&mut *self.0.borrow_mut(), io::stdout().lock());
        if line.is_held {
            out.write_all(&line.text)?;
        }
        let start = memchr::memrchr(b'\n', bytes).map_or(0, |end| end + 1);
        if start > 0 {
            line.text.clear();
        }
        line.is_held = line.text.is_empty() && bytes[start..] == *PROMPT.as_bytes();
        line.text.extend(bytes[start..].iter().take(REMEMBERED.saturating_sub(line.text.len())));
        out.write_all(if line.is_held { &bytes[..start] } else { bytes })?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Keyboard {
    fn remember(&mut self, entry: &str) {
        if self.editor.add_history_entry(entry).is_ok() {
            let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        }
    }

    /// Takes over the screen's open line, as the prompt for the next.
    fn prompt(&mut self) -> io::Result<String> {
        const NARROW_TERMINAL: usize = 60;
        let OpenLine { text, is_held } = self.open_line.take();
        let text = String::from_utf8_lossy(&text).into_owned();
        let (motion, prompt) = match text.as_str() {
            "" => ("", CONTINUATION.into()),
            _ if is_held => ("", text),
            _ if text.len() < NARROW_TERMINAL && !text.contains(char::is_control) => ("\r", text),
            _ => ("\n", CONTINUATION.into()),
        };
        io::stdout().write_all(motion.as_bytes()).and_then(|()| io::stdout().flush())?;
        Ok(prompt)
    }
}

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.typed.is_empty() {
            let prompt = self.prompt()?;
            let line = match &self.plain {
                Some(plain) => plain.read_line(&prompt),
                None => self.editor.readline(&prompt),
            };
            // An expression that is given up is kept too, so that it can be mended.
            let entry = match &line {
                Ok(line) => self.entry.add(line),
                Err(_) => self.entry.end(),
            };
            entry.inspect(|entry| self.remember(entry));
            let line = match line {
                Ok(line) => line,
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    writeln!(
                        io::stdout(),
                        "\nnote: that is not UTF-8, so the expression is dropped"
                    )?;
                    return Err(io::Error::other(Cancelled));
                }
                Err(ReadlineError::Eof) => return Ok(0),
                Err(ReadlineError::Interrupted) => return Err(io::Error::other(Cancelled)),
                Err(error) => {
                    return Err(Unreadable::error("the terminal", &io::Error::other(error)));
                }
            };
            self.typed.extend(line.bytes().chain([b'\n']));
        }
        self.typed.read(buffer)
    }
}
