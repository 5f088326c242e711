//! Which other dialect would read a faulty input. Nothing is tried until there is an error.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use crate::{Dialect, Options};

/// How much of a stream is kept, to be read again.
const SAMPLE: usize = 1 << 20;
/// How long the rest of a stream is waited for. A program that talks to us may send no more yet.
const PATIENCE: Duration = Duration::from_millis(100);

type Chunk = io::Result<Vec<u8>>;

/// An input that can be read a second time.
#[derive(Clone)]
pub(super) enum Again {
    File(PathBuf),
    Stream(Rc<RefCell<Recorded>>),
}

/// Standard input, with a copy of its start.
#[derive(Default)]
pub(super) struct Recorded {
    sample: Vec<u8>,
    /// What has been read ahead, and the thread that goes on reading.
    ahead: Option<(VecDeque<u8>, mpsc::Receiver<Chunk>)>,
    failure: Option<io::Error>,
}

pub(super) struct Recorder(pub Rc<RefCell<Recorded>>);

impl Read for Recorder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Recorded { sample, ahead, failure } = &mut *self.0.borrow_mut();
        let Some((ready, later)) = ahead else {
            let len = io::stdin().read(buffer)?;
            sample.extend(if sample.len() <= SAMPLE { &buffer[..len] } else { &[] });
            return Ok(len);
        };
        if ready.is_empty() {
            failure.take().map_or(Ok(()), Err)?;
            ready.extend(later.recv().unwrap_or(Ok(Vec::new()))?);
        }
        ready.read(buffer)
    }
}

impl Recorded {
    /// The whole stream, if it is small and ends soon.
    fn whole(&mut self) -> Option<&[u8]> {
        let (sender, later) = mpsc::sync_channel(1);
        let reader = thread::Builder::new().spawn(move || {
            let mut chunk = vec![0; 64 << 10];
            loop {
                let read = io::stdin().read(&mut chunk).map(|len| chunk[..len].to_vec());
                if read.as_ref().is_ok_and(Vec::is_empty) || sender.send(read).is_err() {
                    return;
                }
            }
        });
        reader.ok()?;
        let ((ready, later), deadline) =
            (self.ahead.insert((VecDeque::new(), later)), Instant::now() + PATIENCE);
        while self.sample.len() <= SAMPLE && self.failure.is_none() {
            match later.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(Ok(bytes)) => {
                    self.sample.extend(&bytes);
                    ready.extend(bytes);
                }
                Ok(Err(cause)) => self.failure = Some(cause),
                Err(mpsc::RecvTimeoutError::Disconnected) => return Some(&self.sample),
                Err(mpsc::RecvTimeoutError::Timeout) => break,
            }
        }
        None
    }
}

impl Again {
    /// The name of the first other dialect that finds no error.
    pub fn clean_dialect(self, options: Options) -> Option<&'static str> {
        let mut others = Dialect::all().filter(|&other| other != options.dialect);
        let found = match self {
            Self::File(path) => others.find(|other| {
                File::open(&path).is_ok_and(|file| options.dialect(*other).reads_clean(file))
            }),
            Self::Stream(recorded) => {
                let mut recorded = recorded.borrow_mut();
                let text = recorded.whole()?;
                others.find(|other| options.dialect(*other).reads_clean(text))
            }
        };
        found.map(|dialect| dialect.language().name)
    }
}
