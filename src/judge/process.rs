//! Running the student's command once, within limits.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::attempt::{Attempt, Verdict, agree};
use super::notices::Notice;
use super::wording::Locale;

/// How far past twice the expected size the output may go.
const SPARE_OUTPUT: usize = 1 << 20;
/// How much of the end of standard error is kept.
const KEPT_ERRORS: usize = 2000;
const POLL: Duration = Duration::from_millis(1);
/// How long to wait for the pipes to close. A process that left the group may hold them for ever.
const GRACE: Duration = Duration::from_millis(500);

/// Windows' `STATUS_CONTROL_C_EXIT`.
const ENDED_BY_CTRL_C: i32 = 0xC000_013A_u32.cast_signed();

/// Why judging cannot go on.
pub(crate) struct Trouble(pub String);

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

pub(crate) struct Candidate<'a> {
    command: &'a [OsString],
    timeout: Duration,
    locale: Locale,
    /// Set on Ctrl-C. The command has its own process group, so the signal does not reach it
    /// directly.
    interrupt: Arc<AtomicBool>,
    /// The duration of the longest run that finished, and whether any run has timed out.
    pace: Mutex<(Option<Duration>, bool)>,
    on_exit_alone: OnceLock<Verdict>,
}

impl<'a> Candidate<'a> {
    pub fn new(
        command: &'a [OsString],
        timeout: Duration,
        locale: Locale,
        interrupt: Arc<AtomicBool>,
    ) -> Self {
        Self {
            command,
            timeout,
            locale,
            interrupt,
            pace: Mutex::default(),
            on_exit_alone: OnceLock::new(),
        }
    }

    /// The timeout for a series of small inputs. Once one has hung, it drops below the full limit,
    /// but stays far above what any finished run needed.
    fn patience(&self) -> Duration {
        match self.pace.lock().map(|pace| *pace) {
            Ok((Some(longest), true)) => {
                self.timeout.min(Duration::from_secs(longest.as_millis() as u64 / 100 + 1))
            }
            _ => self.timeout,
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub fn attempt_small(&self, input: &[u8], expected: &[u8]) -> Result<Attempt, Trouble> {
        self.run(input, expected, self.patience())
    }

    /// How it ends if it is given nothing to do. It is run only once, since it may hang.
    pub fn verdict_on_exit_alone(&self) -> Result<Verdict, Trouble> {
        if let Some(&verdict) = self.on_exit_alone.get() {
            return Ok(verdict);
        }
        let verdict = self.attempt_small(b"1\n(exit)\n", b"")?.verdict;
        Ok(*self.on_exit_alone.get_or_init(|| verdict))
    }

    pub fn attempt(&self, input: &[u8], expected: &[u8]) -> Result<Attempt, Trouble> {
        self.run(input, expected, self.timeout)
    }

    fn run(&self, input: &[u8], expected: &[u8], timeout: Duration) -> Result<Attempt, Trouble> {
        let started = Instant::now();
        let program = self.command[0].to_string_lossy();
        let mut child = self.spawn().map_err(|cause| {
            let hint = if self.in_current_folder().is_some() {
                self.locale.tell(Notice::NameItsFolder(&program))
            } else {
                String::new()
            };
            Trouble(
                self.locale.tell(Notice::CannotStart(&program, &self.locale.cause(&cause))) + &hint,
            )
        })?;
        let events = connect(&mut *child, input.to_vec());
        let mut attempt = Attempt::new(Verdict::Passed, Vec::new());
        let (deadline, limit) = (started + timeout, expected.len() * 2 + SPARE_OUTPUT);
        let cut_short = loop {
            match events.recv_timeout(POLL) {
                Ok(event) => attempt.note(event),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => thread::sleep(POLL / 4),
            }
            match child.try_wait() {
                Ok(Some(status)) => {
                    break Some(Verdict::Crashed(status)).filter(|_| !status.success());
                }
                _ if attempt.output.len() > limit || self.is_interrupted() => {
                    break None;
                }
                _ if Instant::now() > deadline => break Some(Verdict::TimedOut(timeout)),
                _ => {}
            }
        };
        // On Windows, Ctrl-C reaches the program too, and may end it before we have noticed.
        if let Some(Verdict::Crashed(status)) = cut_short
            && status.code() == Some(ENDED_BY_CTRL_C)
        {
            thread::sleep(GRACE);
        }
        // This stops its children too, and fails only if there is nothing left to stop.
        let _ = child.start_kill();
        // On Windows, `wait` would block forever on a job notification that `try_wait` has already
        // consumed.
        let deadline = Instant::now() + GRACE;
        while matches!(child.try_wait(), Ok(None)) && Instant::now() < deadline {
            thread::sleep(POLL);
        }
        if let Ok(mut pace) = self.pace.lock() {
            match cut_short {
                Some(Verdict::TimedOut(_)) => pace.1 = true,
                _ => pace.0 = pace.0.max(Some(started.elapsed())),
            }
        }
        if self.is_interrupted() {
            return Err(Trouble(self.locale.tell(Notice::Interrupted)));
        }
        let deadline = Instant::now() + GRACE;
        while let Some(left) = deadline
            .checked_duration_since(Instant::now())
            .filter(|_| attempt.output.len() <= limit)
            && let Ok(event) = events.recv_timeout(left)
        {
            attempt.note(event);
        }
        let is_flood = attempt.output.len() > limit;
        attempt.output = without_crlf(&attempt.output);
        attempt.verdict = match cut_short {
            _ if is_flood => Verdict::TooMuchOutput(limit),
            Some(verdict) => verdict,
            None if agree(&attempt.output, expected) => Verdict::Passed,
            None => Verdict::WrongOutput,
        };
        // Beside a wrong answer, a student's debugging output only distracts.
        attempt.errors = match attempt.verdict {
            Verdict::Passed | Verdict::WrongOutput => Vec::new(),
            _ => anstream::adapter::strip_bytes(&attempt.errors).into_vec(),
        };
        Ok(attempt)
    }

    /// The program, if it is named with no folder and is in the current one.
    fn in_current_folder(&self) -> Option<PathBuf> {
        let name =
            Some(Path::new(&self.command[0])).filter(|name| name.components().count() == 1)?;
        let path = Path::new(".").join(name);
        [path.with_added_extension("exe"), path].into_iter().find(|path| path.is_file())
    }

    fn spawn(&self) -> io::Result<Box<dyn ChildWrapper>> {
        // The Windows command prompt looks in the current folder first.
        let program =
            self.in_current_folder().filter(|_| cfg!(windows)).unwrap_or((&self.command[0]).into());
        let mut command = CommandWrap::with_new(program, |command| {
            command
                .args(&self.command[1..])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped());
        });
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        command.spawn()
    }
}

impl Attempt {
    fn note(&mut self, event: Event) {
        match event {
            Event::Output(bytes) => self.output.extend(bytes),
            Event::Errors(bytes) => {
                self.errors.extend(bytes);
                self.errors.drain(..self.errors.len().saturating_sub(KEPT_ERRORS));
            }
        }
    }
}

/// Serves each of the child's pipes from a thread of its own, so that none can block us.
fn connect(child: &mut dyn ChildWrapper, input: Vec<u8>) -> mpsc::Receiver<Event> {
    fn forward(
        pipe: Option<impl Read + Send + 'static>,
        event: fn(Vec<u8>) -> Event,
        sender: mpsc::SyncSender<Event>,
    ) {
        thread::spawn(move || {
            let (mut pipe, mut chunk) = (pipe?, vec![0; 64 << 10]);
            loop {
                let len = pipe.read(&mut chunk).ok().filter(|&len| len > 0)?;
                if sender.send(event(chunk[..len].to_vec())).is_err() {
                    return Some(());
                }
            }
        });
    }
    let (sender, events) = mpsc::sync_channel(4);
    let stdin = child.stdin().take();
    // A program may exit early, or never read its input, so a failed write is not an error.
    thread::spawn(move || stdin.map(|mut pipe| pipe.write_all(&input)));
    forward(child.stdout().take(), Event::Output, sender.clone());
    forward(child.stderr().take(), Event::Errors, sender);
    events
}

fn without_crlf(bytes: &[u8]) -> Vec<u8> {
    (0..bytes.len())
        .filter(|&index| !bytes[index..].starts_with(b"\r\n"))
        .map(|index| bytes[index])
        .collect()
}
