//! Handles Ctrl-C and similar signals, or defers them until a step is complete.

use std::sync::Once;

pub(crate) use platform::{Held, hold, warn_of_termination};

/// Has a thread run a handler at each Ctrl-C. Only the first call counts. Where it fails, Ctrl-C
/// goes on ending the process.
pub(crate) fn on_ctrl_c(handler: impl Fn() + Send + 'static) {
    static FIRST: Once = Once::new();
    FIRST.call_once(|| platform::on_ctrl_c(handler));
}

#[cfg(unix)]
mod platform {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::thread::{self, JoinHandle};
    use std::time::Duration;

    use nix::sys::signal::{SigHandler, SigSet, SigmaskHow, Signal, signal};
    use signal_hook::iterator::{Handle, Signals};

    /// The ctrlc crate would link Apple's frameworks, which only a Mac has.
    pub(super) fn on_ctrl_c(handler: impl Fn() + Send + 'static) {
        let Ok(mut signals) = Signals::new::<_, i32>([]) else { return };
        let handle = signals.handle();
        if thread::Builder::new().spawn(move || signals.forever().for_each(|_| handler())).is_ok() {
            let _ = handle.add_signal(Signal::SIGINT as i32);
        }
    }

    /// If a signal has come, dropping this waits for it to end the process.
    pub(crate) struct Watch(Handle, Option<JoinHandle<()>>);

    /// Has SIGTERM and SIGHUP set a flag a moment before they end the process.
    pub(crate) fn warn_of_termination(flag: Arc<AtomicBool>) -> Option<Watch> {
        let heeded = [Signal::SIGTERM, Signal::SIGHUP].into_iter().filter(|&it| is_heeded(it));
        let mut signals = Signals::new(heeded.map(|it| it as i32)).ok()?;
        let handle = signals.handle();
        let watcher = thread::Builder::new().spawn(move || {
            if let Some(number) = signals.forever().next() {
                flag.store(true, Ordering::Relaxed);
                thread::sleep(Duration::from_millis(500));
                let _ = signal_hook::low_level::emulate_default_handler(number);
            }
        });
        Some(Watch(handle, watcher.ok()))
    }

    /// A signal that we were started to ignore, as by `nohup`, must stay ignored. Asking leaves it
    /// ignored until a handler is set.
    #[allow(unsafe_code)]
    fn is_heeded(which: Signal) -> bool {
        // SAFETY: No handler is installed, and the earlier one is not called.
        matches!(unsafe { signal(which, SigHandler::SigIgn) }, Ok(SigHandler::SigDfl))
    }

    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.close();
            let _ = self.1.take().map(JoinHandle::join);
        }
    }

    /// Signals wait until this is dropped.
    pub(crate) struct Held(Option<SigSet>);

    /// Blocks signals in this thread. Any thread that it starts meanwhile has them blocked
    /// permanently.
    pub(crate) fn hold() -> Held {
        Held(SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK).ok())
    }

    impl Drop for Held {
        fn drop(&mut self) {
            // Keep SIGXFSZ blocked: the write that passed the file size limit already returned an
            // error.
            let _ = self.0.map(|before| (before | Signal::SIGXFSZ).thread_set_mask());
        }
    }
}

#[cfg(not(unix))]
mod platform {
    use std::sync::atomic::AtomicBool;
    use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

    pub(super) fn on_ctrl_c(handler: impl Fn() + Send + 'static) {
        let _ = ctrlc::set_handler(handler);
    }

    /// Windows has no such signals.
    pub(crate) fn warn_of_termination(_: Arc<AtomicBool>) -> Option<()> {
        None
    }

    static STEP: Mutex<()> = Mutex::new(());

    /// Ctrl-C waits until this is dropped.
    pub(crate) type Held = MutexGuard<'static, ()>;

    pub(crate) fn hold() -> Held {
        super::on_ctrl_c(|| {
            let _step = STEP.lock();
            std::process::exit(130)
        });
        STEP.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
