//! Runs one job on several threads, which may keep in step.

use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::knapsack::Interrupted;

/// Barriers are microseconds apart, less than a sleeping thread takes to wake. So a member spins
/// this often, and then yields in case the others lack a core.
const SPINS: u32 = 200;

#[derive(Default)]
struct Team {
    size: OnceLock<usize>,
    arrivals: AtomicUsize,
    has_lost_member: AtomicBool,
}

/// One thread's place in a team.
pub(crate) struct Member<'a> {
    /// 0 for the calling thread.
    pub number: usize,
    pub team_size: usize,
    barriers: usize,
    team: &'a Team,
}

impl Team {
    fn member(&self, number: usize) -> Member<'_> {
        Member { number, team_size: *self.size.wait(), barriers: 0, team: self }
    }
}

impl Member<'_> {
    /// Waits until every member has passed as many barriers. Fails if one has left without doing so.
    pub fn barrier(&mut self) -> Result<(), Interrupted> {
        self.barriers += 1;
        self.team.arrivals.fetch_add(1, AcqRel);
        let mut spins = 0..SPINS;
        loop {
            let is_short = self.team.has_lost_member.load(Acquire);
            if self.team.arrivals.load(Acquire) >= self.barriers * self.team_size {
                return Ok(());
            }
            match spins.next() {
                _ if is_short => return Err(Interrupted),
                Some(_) => std::hint::spin_loop(),
                None => std::thread::yield_now(),
            }
        }
    }
}

impl Drop for Member<'_> {
    fn drop(&mut self) {
        self.team.has_lost_member.store(true, Release);
    }
}

/// Runs `lead` here and `help` on up to `helpers` new threads, as many as the system gives.
#[cfg(feature = "threads")]
pub(crate) fn run<Lead, Help: Send>(
    helpers: usize,
    lead: impl FnOnce(Member) -> Lead,
    help: impl Fn(Member) -> Help + Sync,
) -> (Lead, Vec<Help>) {
    let (team, help) = (&Team::default(), &help);
    std::thread::scope(|scope| {
        let spawn = |number| {
            std::thread::Builder::new().spawn_scoped(scope, move || help(team.member(number))).ok()
        };
        let threads: Vec<_> = (1..=helpers).map_while(spawn).collect();
        team.size.get_or_init(|| 1 + threads.len());
        let led = lead(team.member(0));
        let joined = threads.into_iter().map(|thread| thread.join());
        (
            led,
            joined
                .map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect(),
        )
    })
}

#[cfg(not(feature = "threads"))]
pub(crate) fn run<Lead, Help>(
    _helpers: usize,
    lead: impl FnOnce(Member) -> Lead,
    _help: impl Fn(Member) -> Help,
) -> (Lead, Vec<Help>) {
    (lead(Team { size: OnceLock::from(1), ..Team::default() }.member(0)), Vec::new())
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
    let shift = |member: Member| Shift {
        thread: member.number,
        threads: member.team_size,
        pause: u64::MAX,
    };
    let lead_to_the_end = |member: Member| {
        let _guard = OnExit(&end);
        lead(shift(member))
    };
    let help_to_the_end = |member: Member| {
        let _guard = OnExit(&end);
        help(shift(member))
    };
    let (_, helped) = run(helpers(), lead_to_the_end, help_to_the_end);
    helped
}

/// Runs its action when it is dropped.
struct OnExit<Action: Fn()>(Action);

impl<Action: Fn()> Drop for OnExit<Action> {
    fn drop(&mut self) {
        self.0();
    }
}

/// A panic in a caller's callback is passed on by its own thread, so poison adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
