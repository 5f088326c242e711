//! Runs work on all cores, and delivers the results in order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::{Condvar, Mutex, mpsc};
use std::thread;

pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Runs `work` on each item, and passes the results to `take` in the items' order. Stops at the
/// first error.
pub(crate) fn in_order<T: Sync, U: Send, E>(
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
    take: impl FnMut(&T, U) -> Result<(), E>,
) -> Result<(), E> {
    in_order_under((), items, work, take)
}

/// Like [`in_order`], for large results: only a few wait at a time.
pub(crate) fn in_close_order<T: Sync, U: Send, E>(
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
    take: impl FnMut(&T, U) -> Result<(), E>,
) -> Result<(), E> {
    run((), 0, items, work, take)
}

/// Like [`in_order`], but holds `guard` until the threads have started.
pub(crate) fn in_order_under<T: Sync, U: Send, E>(
    guard: impl Sized,
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
    take: impl FnMut(&T, U) -> Result<(), E>,
) -> Result<(), E> {
    run(guard, 64, items, work, take)
}

/// Workers run ahead by `lead` items, or two for each if that is more. So few results wait.
fn run<T: Sync, U: Send, E>(
    guard: impl Sized,
    lead: usize,
    items: &[T],
    work: impl Fn(&T) -> U + Sync,
    mut take: impl FnMut(&T, U) -> Result<(), E>,
) -> Result<(), E> {
    let workers = if items.len() > 1 && cores() > 1 { cores().min(items.len()) } else { 0 };
    // The next item to start, and the next to take.
    let (progress, moved) = (Mutex::new((0, 0)), Condvar::new());
    let must_wait =
        |(next, taken): (usize, usize)| next > taken + lead.max(2 * workers) && next < items.len();
    let claim = || {
        let mut progress = moved.wait_while(progress.lock().ok()?, |now| must_wait(*now)).ok()?;
        progress.0 += 1;
        Some(progress.0 - 1).filter(|&index| index < items.len())
    };
    let (sender, results) = mpsc::channel();
    thread::scope(|scope| {
        let start = |sender: mpsc::Sender<_>| {
            let (claim, work) = (&claim, &work);
            thread::Builder::new().spawn_scoped(scope, move || {
                std::iter::from_fn(claim)
                    .try_for_each(|index| sender.send((index, work(&items[index]))).ok())
            })
        };
        let started = std::iter::repeat_n(sender, workers).flat_map(start).count();
        drop(guard);
        if started == 0 {
            return items.iter().try_for_each(|item| take(item, work(item)));
        }
        let (mut waiting, mut taken) = (BTreeMap::new(), 0);
        results.into_iter().try_for_each(|(index, result)| {
            waiting.insert(index, result);
            let mut outcome = Ok(());
            while outcome.is_ok()
                && let Some(result) = waiting.remove(&taken)
            {
                outcome = take(&items[taken], result);
                taken += 1;
            }
            if let Ok(mut progress) = progress.lock() {
                let now = (if outcome.is_ok() { progress.0 } else { items.len() }, taken);
                // A call to the system for each small file would take longer than reading it.
                if must_wait(std::mem::replace(&mut *progress, now)) {
                    moved.notify_all();
                }
            }
            outcome
        })
    })
}
