//! Shares the work of one thread between the methods of a search, or of an order's planner.
//!
//! This is weighted fair queueing. Each method is charged its work divided by its share, and the one that has been
//! charged least has the next turn. Work is counted and never timed, so one thread always takes the same path.
//! Each method has a name, by which a [`Trial`] can switch it off, and under which its work and its finds are counted.

use smallvec::SmallVec;
use twocut_problem::Trial;

/// What a method asks for at the moment.
#[derive(Clone, Copy)]
pub struct Claim {
    share: f64,
    delay: u64,
    is_retroactive: bool,
}

impl Claim {
    /// The method has nothing to do. It saves up no claim while it waits.
    pub const WAIT: Self = Self::share(0.0);
    /// The method has the next turn, unless one before it in the table claims the same.
    pub const NOW: Self = Self::share(f64::INFINITY).retroactive();

    /// A share of the work from now on, relative to the other methods. With 0 the method waits.
    pub const fn share(share: f64) -> Self {
        Self { share, delay: 0, is_retroactive: false }
    }

    /// The same share of all work since the start, so a method whose share has risen catches up at once.
    #[must_use]
    pub const fn retroactive(self) -> Self {
        Self { is_retroactive: true, ..self }
    }

    /// Each turn comes later, by this work of a method with a share of 1.
    #[must_use]
    pub const fn after(self, delay: u64) -> Self {
        Self { delay, ..self }
    }

    /// The claim if the condition holds. Otherwise the method waits.
    #[must_use]
    pub const fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::WAIT }
    }
}

/// The methods of one thread. `M` is whatever tells its owner what to run.
pub struct Portfolio<'t, M> {
    /// These are inline, so that a search of a few microseconds allocates nothing for them.
    accounts: SmallVec<[Account<M>; 6]>,
    trial: &'t Trial,
}

struct Account<M> {
    name: &'static str,
    method: M,
    /// Its latest claim.
    claim: Claim,
    history: History,
    /// The work of each turn, divided by the share at that time.
    charged: f64,
}

impl<M> Account<M> {
    /// When its next turn comes, in the work of a method with a share of 1.
    fn due(&self) -> f64 {
        let Claim { share, delay, is_retroactive } = self.claim;
        delay as f64 + if is_retroactive { self.history.work as f64 / share } else { self.charged }
    }
}

/// What a method is told of its earlier turns.
#[derive(Clone, Copy, Default)]
pub struct History {
    /// How many there were.
    pub turns: u32,
    /// Their work.
    pub work: u64,
}

/// One turn of a method. Its owner runs the method, and then calls [`end`](Self::end).
pub struct Turn<'p, M> {
    account: &'p mut Account<M>,
    trial: &'p Trial,
}

impl<'t, M> Portfolio<'t, M> {
    /// Takes the named methods that the trial allows. Of two that are due together, the earlier goes first.
    pub fn new(methods: impl IntoIterator<Item = (&'static str, M)>, trial: &'t Trial) -> Self {
        let mut accounts = SmallVec::new();
        for (name, method) in methods.into_iter().filter(|(name, _)| trial.allows(name)) {
            let history = History::default();
            accounts.push(Account { name, method, claim: Claim::WAIT, history, charged: 0.0 });
        }
        Self { accounts, trial }
    }

    /// The methods that are switched on.
    pub fn methods(&self) -> impl Iterator<Item = &M> {
        self.accounts.iter().map(|account| &account.method)
    }

    /// The turn of the method that is furthest behind, or `None` if all of them wait.
    pub fn next_turn(&mut self, claim: impl Fn(&M) -> Claim) -> Option<Turn<'_, M>> {
        let accounts = &mut self.accounts[..];
        for account in &mut *accounts {
            account.claim = claim(&account.method);
        }
        let ready = (0..accounts.len()).filter(|&index| accounts[index].claim.share > 0.0);
        let next = ready.min_by(|&a, &b| accounts[a].due().total_cmp(&accounts[b].due()))?;
        let level = accounts[next].charged;
        for waiting in accounts.iter_mut().filter(|account| account.claim.share == 0.0) {
            waiting.charged = waiting.charged.max(level);
        }
        Some(Turn { account: &mut accounts[next], trial: self.trial })
    }
}

impl<M> Turn<'_, M> {
    /// The method whose turn it is.
    pub fn method(&mut self) -> &mut M {
        &mut self.account.method
    }

    /// Its earlier turns.
    pub fn history(&self) -> History {
        self.account.history
    }

    /// Books the work of the turn, and whether it gave a better result.
    pub fn end(self, work: u64, has_found: bool) {
        self.account.history.turns = self.account.history.turns.saturating_add(1);
        self.account.history.work += work;
        self.account.charged += work as f64 / self.account.claim.share;
        self.trial.count(self.account.name, work, has_found);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The methods of so many turns, each of which takes 10 units of work.
    fn turns(portfolio: &mut Portfolio<char>, count: usize, claims: [Claim; 2]) -> String {
        let take = |_| {
            let mut turn = portfolio.next_turn(|&method| claims[usize::from(method == 'b')])?;
            let method = *turn.method();
            turn.end(10, method == 'b');
            Some(method)
        };
        (0..count).map_while(take).collect()
    }

    #[test]
    fn methods_get_their_shares_and_are_counted() {
        let trial = Trial::counted(vec!["off"], 0);
        let mut portfolio = Portfolio::new([("off", 'c'), ("a", 'a'), ("b", 'b')], &trial);
        let one = Claim::share(1.0);
        assert_eq!(turns(&mut portfolio, 6, [Claim::share(2.0), one]), "abaaba");
        assert_eq!(turns(&mut portfolio, 4, [one, one.after(20)]), "aaab");
        assert_eq!(turns(&mut portfolio, 2, [one, Claim::NOW]), "bb");
        assert_eq!(turns(&mut portfolio, 1, [Claim::WAIT; 2]), "");
        let count = trial.count_of("b");
        assert_eq!((count.turns, count.work, count.finds), (5, 50, 5));
        assert_eq!((trial.count_of("a").finds, trial.count_of("off").turns), (0, 0));
    }

    #[test]
    fn only_a_retroactive_claim_catches_up_after_a_wait() {
        let trial = Trial::default();
        let one = Claim::share(1.0);
        for (claim, expected) in [(one, "baba"), (one.retroactive(), "bbbb")] {
            let mut portfolio = Portfolio::new([("a", 'a'), ("b", 'b')], &trial);
            assert_eq!(turns(&mut portfolio, 4, [one, Claim::WAIT]), "aaaa");
            assert_eq!(turns(&mut portfolio, 4, [one, claim]), expected);
        }
    }
}
