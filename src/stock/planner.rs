//! Plans one group: shares the work between the methods, and keeps what they find.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::bounds::DualBound;
use super::cutter::Cutter;
use super::draft::{Draft, Partial};
use super::group::Group;
use super::heuristics::correction::{Correction, EXPONENT};
use super::heuristics::regroup::{self, Purpose};
use super::heuristics::{best_fit, dive, recombine};
use super::lp::Generation;
use super::proof::cover::Cover;
use super::proof::exceeds_joined_sheets;
use super::proof::listing::Listing;

/// The LP's inverse is dense, so it takes no more rows than this.
const MAX_ROWS: usize = 1500;

/// The best plan and bounds of a group, shared by all threads.
pub(super) struct Record(Mutex<Standing>);

#[derive(Clone)]
pub(super) struct Standing {
    pub best: Draft,
    /// No plan has a lower price. `u128::MAX` if the stock is too small for any.
    pub price_bound: u128,
    /// The duals that prove the most by themselves.
    pub duals: DualBound,
    /// Whether their bound is the LP's value.
    pub is_converged: bool,
}

impl Standing {
    /// Whether no plan can be better, or none is possible.
    pub fn is_decided(&self) -> bool {
        self.best.score.to_beat().is_none_or(|limit| limit < self.price_bound)
    }
}

impl Record {
    pub fn new(group: &Group) -> Self {
        let duals = DualBound::by_area(group, &group.demands, &group.stock());
        let best = Draft::new(group, best_fit::complete(group, Partial::empty(group)));
        Self(Mutex::new(Standing { best, price_bound: duals.price(), duals, is_converged: false }))
    }

    pub fn lock(&self) -> MutexGuard<'_, Standing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer(&self, group: &Group, draft: &Draft) {
        let mut standing = self.lock();
        if draft.is_better_than(&standing.best, group) {
            standing.best = draft.clone();
        }
    }

    fn raise(&self, bound: u128) {
        let mut standing = self.lock();
        standing.price_bound = standing.price_bound.max(bound);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Correct,
    Generate,
    Regroup,
    Dive,
    Cover,
    Recombine,
    List,
    Join,
}

const METHODS: [Method; 8] = [
    Method::Correct,
    Method::Generate,
    Method::Regroup,
    Method::Dive,
    Method::Cover,
    Method::Recombine,
    Method::List,
    Method::Join,
];

pub(super) struct Planner<'a> {
    group: &'a Group,
    record: &'a Record,
    /// A helper thread only looks for plans.
    is_helper: bool,
    /// For each method: its work, divided by its weight at the time, and its turns.
    charged: [f64; METHODS.len()],
    turns: [u32; METHODS.len()],
    correction: Correction,
    /// The plans that two of the methods are working on.
    regrouped: Option<Draft>,
    recombined: Option<Draft>,
    generation: Option<Generation>,
    listing: Listing,
    /// The most sheets for which joining them is known to prove nothing.
    joins_from: u128,
}

impl<'a> Planner<'a> {
    pub fn new(group: &'a Group, record: &'a Record, is_helper: bool) -> Self {
        Self {
            group,
            record,
            is_helper,
            charged: [0.0; METHODS.len()],
            turns: [0; METHODS.len()],
            correction: Correction::new(group, if is_helper { EXPONENT + 0.03 } else { EXPONENT }),
            regrouped: None,
            recombined: None,
            generation: None,
            listing: Listing::new(group),
            joins_from: u128::MAX,
        }
    }

    /// Whether it has made a plan better than best fit's, and that is decided.
    pub fn is_done(&self) -> bool {
        (self.is_helper || self.turns[0] > 0) && self.record.lock().is_decided()
    }

    /// Gives the method that is furthest behind one turn, which ends by the work `end`.
    pub fn step(&mut self, cutter: &mut Cutter, end: u64) {
        let weights = self.weights();
        let open = (0..METHODS.len()).filter(|&at| weights[at] > 0.0);
        let Some(at) = open.min_by(|&a, &b| self.charged[a].total_cmp(&self.charged[b])) else {
            return;
        };
        let (before, level) = (cutter.work(), self.charged[at]);
        self.run(METHODS[at], self.turns[at], cutter, end);
        cutter.spend(5000);
        self.charged[at] += (cutter.work() - before) as f64 / weights[at];
        self.turns[at] += 1;
        // A method that has to wait saves up no claim.
        (0..METHODS.len())
            .filter(|&at| weights[at] == 0.0)
            .for_each(|at| self.charged[at] = self.charged[at].max(level));
    }

    fn weights(&self) -> [f64; METHODS.len()] {
        let (group, generation) = (self.group, self.generation.as_ref());
        let (bound, sheets) = {
            let standing = self.record.lock();
            (standing.price_bound, standing.best.sheets())
        };
        let is_settled = generation.is_some_and(Generation::is_settled);
        let is_converged = generation.is_some_and(Generation::is_converged);
        let may_raise_bound =
            generation.is_none_or(|generation| generation.master().price() > bound as f64 + 1e-6);
        let is_close = generation.is_some_and(|generation| generation.gap() < 2e-3);
        let has_few_pieces = group.pieces_per_sheet() < 8.0;
        let is_long = has_few_pieces && sheets > 30;
        let only_if = |holds: bool, weight: f64| if holds { weight } else { 0.0 };
        METHODS.map(|method| match method {
            Method::Correct => {
                if self.turns[0] < 8 {
                    1.0
                } else {
                    0.5
                }
            }
            Method::Regroup => only_if(self.turns[0] > 0, 0.7),
            Method::Generate if !self.can_generate() => 0.0,
            Method::Generate if is_settled && (self.is_helper || !may_raise_bound) => {
                only_if(!self.is_helper, 0.5)
            }
            Method::Generate => {
                only_if(self.turns[0] > 0, if group.types.len() > 200 { 0.5 } else { 4.0 })
            }
            Method::Dive => only_if(is_settled, 2.0),
            Method::Cover => only_if(is_settled && has_few_pieces, 1.0),
            Method::Recombine => only_if(is_settled && is_long, 14.0),
            Method::List => only_if(
                !self.is_helper && (is_converged || (is_settled && is_close)),
                if has_few_pieces { 3.0 } else { 1.5 },
            ),
            Method::Join => only_if(
                !self.is_helper && is_settled && !may_raise_bound && bound < self.joins_from,
                1.0,
            ),
        })
    }

    fn run(&mut self, method: Method, turn: u32, cutter: &mut Cutter, end: u64) {
        let (group, record) = (self.group, self.record);
        let (limit, bound) = {
            let standing = record.lock();
            (standing.best.score.to_beat().unwrap_or(0), standing.price_bound)
        };
        let left = end.saturating_sub(cutter.work());
        let growing = (1_000_000_u64 << turn.min(40)).min(left);
        let found = match (method, &self.generation) {
            (Method::Correct, _) => {
                let sheet_work = if group.types.len() > 100 {
                    5_000_000
                } else {
                    1_000_000 << (turn / 4).min(2)
                };
                Some(Draft::new(group, self.correction.pass(group, cutter, sheet_work, end)))
            }
            (Method::Regroup, _) => return self.regroup(cutter, end),
            (Method::Generate, _) => return self.generate(cutter, end),
            (Method::Dive, Some(generation)) => {
                Some(dive::dive(group, cutter, generation.master(), limit, turn == 0, end))
            }
            (Method::Cover, Some(generation)) => {
                let mut cover = Cover::new(
                    group,
                    cutter,
                    Partial::empty(group),
                    generation.master().columns().iter(),
                );
                cover
                    .search(group, cutter, limit, cutter.work() + growing.min(50_000_000))
                    .best
                    .map(|best| Draft::new(group, best))
            }
            (Method::Recombine, _) => self.recombine(cutter),
            (Method::List, Some(generation)) => {
                let limit = if group.sizes.len() > 1 { limit } else { bound };
                let (draft, bound) =
                    self.listing.step(group, cutter, generation.bound(), limit, left);
                record.raise(bound);
                draft
            }
            (Method::Join, _) => {
                match exceeds_joined_sheets(group, cutter, bound as u64, growing) {
                    Some(true) => record.raise(bound + 1),
                    Some(false) => self.joins_from = bound,
                    None => {}
                }
                None
            }
            (_, None) => None,
        };
        if let Some(draft) = found {
            record.offer(group, &draft);
            if let Some(generation) =
                self.generation.as_mut().filter(|generation| !generation.is_settled())
            {
                generation.add(&draft.batches);
            }
        }
    }

    fn regroup(&mut self, cutter: &mut Cutter, end: u64) {
        let best = self.record.lock().best.clone();
        let mut draft = self
            .regrouped
            .take()
            .filter(|own| own.score <= best.score && cutter.draws.below(60) > 0)
            .unwrap_or(best);
        let (end, score) = (end.min(cutter.work() + 2_000_000), draft.score);
        while !cutter.is_past(end) && draft.score == score {
            regroup::step(self.group, cutter, &mut draft, Purpose::Spread);
        }
        self.record.offer(self.group, &draft);
        self.regrouped = Some(draft);
    }

    fn recombine(&mut self, cutter: &mut Cutter) -> Option<Draft> {
        let (generation, Standing { best, price_bound, .. }) =
            (self.generation.as_ref()?, self.record.lock().clone());
        let most = best.score.price + (best.score.price.saturating_sub(price_bound) / 6).max(1);
        let draft = self
            .recombined
            .take()
            .filter(|own| own.score.overdraft == 0 && own.score.price <= most)
            .unwrap_or(best);
        let slack = if cutter.draws.below(3) == 0 { most + 1 - draft.score.price } else { 1 };
        let patterns = generation.master().columns().iter().chain(self.listing.patterns());
        let next = recombine::step(self.group, cutter, &draft, slack, generation.bound(), patterns);
        Some(self.recombined.insert(next.unwrap_or(draft)).clone())
    }

    /// One round of column generation.
    pub fn generate(&mut self, cutter: &mut Cutter, end: u64) {
        let (group, record) = (self.group, self.record);
        let generation = self.generation.get_or_insert_with(|| {
            Generation::new(group, &Partial::empty(group), record.lock().best.batches.iter())
        });
        generation.round(group, cutter, end);
        let (mut standing, bound) = (record.lock(), generation.bound());
        if bound.fractional().0 > standing.duals.fractional().0 {
            (standing.price_bound, standing.duals) =
                (standing.price_bound.max(bound.price()), bound.clone());
        }
        standing.is_converged |= generation.is_converged() && generation.gap() < 1e-7;
    }

    /// Whether column generation has anything left to do.
    pub fn can_generate(&self) -> bool {
        let has_room = self.group.types.len() + self.group.sizes.len() <= MAX_ROWS;
        has_room && !self.generation.as_ref().is_some_and(Generation::is_converged)
    }
}
