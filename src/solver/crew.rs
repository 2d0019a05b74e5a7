//! Runs one job on several threads, which may keep in step.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::knapsack::Interrupted;

/// Meetings are microseconds apart, less than a sleeping thread takes to wake. So a member spins
/// this often, and then yields in case the others lack a core.
const SPINS: u32 = 200;

#[derive(Default)]
struct Crew {
    size: OnceLock<usize>,
    arrivals: AtomicUsize,
    has_lost_member: AtomicBool,
}

/// One thread's place in a crew.
pub(super) struct Member<'a> {
    /// 0 for the calling thread.
    pub number: usize,
    pub crew_size: usize,
    meetings: usize,
    crew: &'a Crew,
}

impl Crew {
    fn member(&self, number: usize) -> Member<'_> {
        Member { number, crew_size: *self.size.wait(), meetings: 0, crew: self }
    }
}

impl Member<'_> {
    /// Waits until every member has met as often. Fails if one has left without doing so.
    pub fn meet(&mut self) -> Result<(), Interrupted> {
        self.meetings += 1;
        self.crew.arrivals.fetch_add(1, AcqRel);
        let mut spins = 0..SPINS;
        loop {
            let is_short = self.crew.has_lost_member.load(Acquire);
            if self.crew.arrivals.load(Acquire) >= self.meetings * self.crew_size {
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
        self.crew.has_lost_member.store(true, Release);
    }
}

/// Runs `lead` here and `help` on up to `helpers` new threads, as many as the system gives.
#[cfg(feature = "threads")]
pub(super) fn run<Lead, Help: Send>(
    helpers: usize,
    lead: impl FnOnce(Member) -> Lead,
    help: impl Fn(Member) -> Help + Sync,
) -> (Lead, Vec<Help>) {
    let (crew, help) = (&Crew::default(), &help);
    std::thread::scope(|scope| {
        let spawn = |number| {
            std::thread::Builder::new().spawn_scoped(scope, move || help(crew.member(number))).ok()
        };
        let threads: Vec<_> = (1..=helpers).map_while(spawn).collect();
        crew.size.get_or_init(|| 1 + threads.len());
        let led = lead(crew.member(0));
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
pub(super) fn run<Lead, Help>(
    _helpers: usize,
    lead: impl FnOnce(Member) -> Lead,
    _help: impl Fn(Member) -> Help,
) -> (Lead, Vec<Help>) {
    (lead(Crew { size: OnceLock::from(1), ..Crew::default() }.member(0)), Vec::new())
}
