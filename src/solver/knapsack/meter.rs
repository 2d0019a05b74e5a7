//! Counts work and asks now and then whether to stop.

/// The run was told to stop, or used up its allowance.
#[derive(Clone, Copy, Debug)]
pub struct Interrupted;

/// Work in units of about a nanosecond. Unlike a clock it is the same on every run, so decisions
/// that depend on it are repeatable.
pub struct Meter<'a> {
    work: u64,
    next_poll: u64,
    interval: u64,
    stop: &'a dyn Fn(u64) -> bool,
}

impl<'a> Meter<'a> {
    /// A meter that passes its total to `stop` after every `interval` units.
    pub fn new(interval: u64, stop: &'a dyn Fn(u64) -> bool) -> Self {
        Self { work: 0, next_poll: 0, interval, stop }
    }

    /// Runs `job` on a separate meter, which also stops it after `most` work.
    pub fn within<T>(&mut self, most: u64, job: impl FnOnce(&mut Meter) -> T) -> T {
        let stop = |work| work > most || (self.stop)(self.work + work);
        let mut inner = Meter::new(self.interval, &stop);
        let result = job(&mut inner);
        self.work += inner.work;
        result
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Counts work that was done under another meter.
    pub fn add(&mut self, work: u64) {
        self.work += work;
    }

    /// Counts work, and fails if it is time to stop.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Interrupted> {
        self.work += work as u64;
        if self.work >= self.next_poll {
            if (self.stop)(self.work) {
                return Err(Interrupted);
            }
            self.next_poll = self.work + self.interval;
        }
        Ok(())
    }
}
