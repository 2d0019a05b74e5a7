//! Runs one job on several threads, which may keep in step at barriers.

use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::knapsack::Interrupted;

/// A thread spins this often at a barrier, and then yields in case the others lack a core. Barriers are
/// microseconds apart, less than a sleeping thread takes to wake.
const SPINS: u32 = 200;

/// Unlike the standard library's, this barrier lets the others go on once a thread has left.
#[derive(Default)]
struct Barrier {
    threads: OnceLock<usize>,
    arrivals: AtomicUsize,
    is_deserted: AtomicBool,
}

/// One of the threads that run a job.
pub(crate) struct Teammate<'a> {
    /// 0 for the calling thread.
    pub number: usize,
    pub team_size: usize,
    barriers_passed: usize,
    barrier: &'a Barrier,
}

impl<'a> Teammate<'a> {
    fn new(number: usize, barrier: &'a Barrier) -> Self {
        Self { number, team_size: *barrier.threads.wait(), barriers_passed: 0, barrier }
    }

    /// Waits until every thread has passed as many barriers. Fails if one has left without doing so.
    pub fn barrier(&mut self) -> Result<(), Interrupted> {
        self.barriers_passed += 1;
        self.barrier.arrivals.fetch_add(1, AcqRel);
        let mut spins = 0..SPINS;
        loop {
            let is_deserted = self.barrier.is_deserted.load(Acquire);
            if self.barrier.arrivals.load(Acquire) >= self.barriers_passed * self.team_size {
                return Ok(());
            }
            match spins.next() {
                _ if is_deserted => return Err(Interrupted),
                Some(_) => std::hint::spin_loop(),
                None => std::thread::yield_now(),
            }
        }
    }
}

impl Drop for Teammate<'_> {
    fn drop(&mut self) {
        self.barrier.is_deserted.store(true, Release);
    }
}

/// Runs `lead` here and `help` on up to `helpers` new threads, as many as the system gives. Returns the
/// results in the order of the threads.
pub(crate) fn run<T: Send>(
    helpers: usize,
    lead: impl FnOnce(Teammate) -> T,
    help: impl Fn(Teammate) -> T + Sync,
) -> Vec<T> {
    if !cfg!(feature = "threads") {
        return vec![lead(Teammate::new(0, &Barrier { threads: 1.into(), ..Barrier::default() }))];
    }
    let barrier = &Barrier::default();
    let help = &help;
    std::thread::scope(|scope| {
        let spawn = |number| {
            let job = move || help(Teammate::new(number, barrier));
            std::thread::Builder::new().spawn_scoped(scope, job).ok()
        };
        let threads: Vec<_> = (1..=helpers).map_while(spawn).collect();
        barrier.threads.get_or_init(|| 1 + threads.len());
        let mut results = vec![lead(Teammate::new(0, barrier))];
        for thread in threads {
            results.push(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    })
}

/// One thread's stretch of work on a search.
#[derive(Clone, Copy)]
pub struct Shift {
    /// The thread's number, which is 0 for the caller's.
    pub thread: usize,
    /// How many threads are at work.
    pub threads: usize,
    /// The work after which the thread starts no further turn.
    pub pause: u64,
}

/// Lets `lead` work alone for `solo_work`, so that an easy case never starts a thread. Unless it then returns true, for a
/// search that is over, it goes on beside so many `helpers`. Returns what `help` has returned on each of those.
///
/// The first thread to return, or to unwind from a caller's callback, calls `end`, which must make the others return.
pub fn alone_then_together<T: Send>(
    solo_work: u64,
    helpers: impl FnOnce() -> usize,
    mut lead: impl FnMut(Shift) -> bool,
    help: impl Fn(Shift) -> T + Sync,
    end: impl Fn() + Sync,
) -> Vec<T> {
    if lead(Shift { thread: 0, threads: 1, pause: solo_work }) {
        return Vec::new();
    }
    let shift =
        |mate: Teammate| Shift { thread: mate.number, threads: mate.team_size, pause: u64::MAX };
    let lead_to_the_end = |mate: Teammate| {
        let _guard = OnExit { action: &end };
        lead(shift(mate));
        None
    };
    let help_to_the_end = |mate: Teammate| {
        let _guard = OnExit { action: &end };
        Some(help(shift(mate)))
    };
    run(helpers(), lead_to_the_end, help_to_the_end).into_iter().flatten().collect()
}

/// Runs its action when it is dropped.
struct OnExit<'a> {
    action: &'a dyn Fn(),
}

impl Drop for OnExit<'_> {
    fn drop(&mut self) {
        (self.action)();
    }
}

/// A panic in a caller's callback is passed on by its own thread, so poison adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
