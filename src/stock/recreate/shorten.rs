//! Shortens a roll by ruin and recreate: some of its strips must fit a shorter length.

use twocut_problem::{Batch, Direction, Panel, Pattern, Pieces, Sizes};
use twocut_solver::annealing::{PackedSheet, Packing};
use twocut_solver::draws::Draws;

use super::budgeted::BudgetedPacking;
use super::refit::Refit;
use super::tuning::*;
use crate::incumbent::Incumbent;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::roll;
use crate::solution::Solution;
use crate::tuning::work;

/// One worker's series of attempts on the patterns of one direction.
pub(crate) struct Shorten {
    direction: Direction,
    /// Its shortest plan, unless it has to wait for one in its direction.
    solution: Option<Solution>,
    attempt: Option<RollAttempt>,
    /// By how much the next attempt is shorter. It doubles with a success, and halves with a failure.
    step: u64,
    /// The attempts in a row that have failed with the least step.
    failures: u64,
}

struct RollAttempt {
    /// The strips that stay as they are.
    kept: Vec<Panel>,
    /// The pieces of the other strips, in a shorter length.
    refit: Refit,
}

impl Shorten {
    pub fn new(material: &Material, direction: Direction) -> Self {
        let solution =
            Self::serves(material, direction).then(|| roll::by_best_fit(material, direction));
        Self::starting_from(solution.flatten(), direction)
    }

    /// Strips along the roll must all be in one window.
    fn serves(material: &Material, direction: Direction) -> bool {
        direction == Direction::Width || material.piece_count() <= WINDOW_PIECES
    }

    fn starting_from(solution: Option<Solution>, direction: Direction) -> Self {
        Self { direction, solution, attempt: None, step: 1, failures: 0 }
    }

    pub fn has_plan(&self) -> bool {
        self.solution.is_some()
    }

    /// Whether the best plan is complete, and one that it can work on.
    pub fn leads(&self, incumbent: &Incumbent) -> bool {
        let best = &incumbent.lock().best;
        best.score.missing == 0
            && best.batches[0].pattern.first_cut() == self.direction
            && Self::serves(&incumbent.material, self.direction)
    }

    /// Takes one turn, which ends by the work `end`. Returns its plan if it has made that shorter.
    pub fn step(
        &mut self,
        incumbent: &Incumbent,
        oracle: &mut Oracle,
        end: u64,
    ) -> Option<Solution> {
        let material = &incumbent.material;
        let best_score = incumbent.gap().score;
        if self.solution.as_ref().is_none_or(|solution| best_score < solution.score)
            && self.leads(incumbent)
        {
            let solution = roll::joined(material, &incumbent.lock().best.batches);
            if solution.batches[0].pattern.first_cut() == self.direction {
                *self = Self::starting_from(Some(solution), self.direction);
            }
        }
        let end = end.min(oracle.work() + work::ANNEALING_TURN);
        if self.attempt.is_none() {
            self.attempt = self.start(material, oracle);
        }
        if self.attempt.is_none() {
            // The other methods may as well have the turn.
            oracle.spend(work::ANNEALING_TURN as usize);
        }
        let RollAttempt { mut kept, refit } =
            self.attempt.take_if(|attempt| attempt.refit.run(material, oracle, end))?;
        if !refit.has_succeeded() {
            self.failures += u64::from(self.step == 1);
            self.step = self.step.div_ceil(2);
            return None;
        }
        kept.splice(..0, refit.budgeted.packing.sheets[0].to_pattern(material.fit()).panels);
        let solution =
            roll::joined(material, &[Batch::new(0, Pattern::of(self.direction, kept), 1)]);
        oracle.spend(work::WINDOW_BATCH * solution.batches[0].pattern.panels.len());
        *self = Self { step: 2 * self.step, ..Self::starting_from(Some(solution), self.direction) };
        self.solution.clone()
    }

    fn start(&mut self, material: &Material, oracle: &mut Oracle) -> Option<RollAttempt> {
        let direction = self.direction;
        let fit = material.fit();
        let mut kept = self.solution.as_ref()?.batches[0].pattern.clone();
        oracle.spend(work::WINDOW_BATCH * kept.panels.len());
        let taken = Pattern::of(direction, take_window(material, &mut kept, &mut oracle.draws)?);
        let pieces = taken.piece_count();
        oracle.spend(work::WINDOW_PIECE * pieces as usize);
        let used = taken.length_used(fit, material.rules.least_slack());
        self.step = self.step.min(used / 2).max(1);
        let length = used - self.step;

        let geometry = &material.sizes[0].geometry;
        let constraints = geometry.constraints.clone();
        let shorter = Sizes {
            length: (length + fit.kerf) as u32,
            items: Vec::new(),
            constraints,
            ..*geometry
        };
        let blank = PackedSheet::new(0, &shorter, direction);
        let fits = |pattern: &Pattern| pattern.length_used(fit, 0) <= length;
        // Along the roll the longest strip must go. Across it, any may.
        let strip_to_drop = |pattern: &Pattern| match direction {
            Direction::Length => {
                let extent = |&strip: &usize| fit.extent(&pattern.panels[strip], direction);
                (0..pattern.panels.len()).max_by_key(extent).unwrap_or(0)
            }
            Direction::Width => oracle.draws.below(pattern.panels.len()),
        };
        let mut loose = Vec::new();
        let sheet = load_within(material, &blank, taken, fits, strip_to_drop, &mut loose)?;
        let mut packing = Packing::new(vec![sheet]);
        packing.loose = loose;

        let budgeted =
            BudgetedPacking { packing, limit: 0, stock: Vec::new(), keeps_its_sheets: true };
        // Where the window is the whole roll, no other window could do better, so the patience grows.
        let growth = if kept.panels.is_empty() { 1 + self.failures } else { 1 };
        let refit = Refit::new(material, budgeted, growth * pieces * ROLL_PATIENCE_PER_PIECE);
        Some(RollAttempt { kept: kept.panels, refit })
    }
}

/// Puts a pattern on a smaller `blank` sheet. It drops strips until the rest `fits`, and adds their pieces to `loose`.
pub(super) fn load_within(
    material: &Material,
    blank: &PackedSheet,
    mut pattern: Pattern,
    fits: impl Fn(&Pattern) -> bool,
    mut strip_to_drop: impl FnMut(&Pattern) -> usize,
    loose: &mut Vec<u32>,
) -> Option<PackedSheet> {
    loop {
        if fits(&pattern) {
            let mut sheet = blank.clone();
            sheet.load(&pattern, material.fit());
            if sheet.is_sound() {
                return Some(sheet);
            }
        }
        let strip = pattern.take_strip(strip_to_drop(&pattern))?;
        for lot in &strip.pieces {
            loose.extend((0..lot.count()).map(|_| lot.item() as u32));
        }
    }
}

/// Takes strips out of a pattern. Across the roll those are neighbours or any, and along it they are all.
fn take_window(
    material: &Material,
    pattern: &mut Pattern,
    draws: &mut Draws,
) -> Option<Vec<Panel>> {
    let (least, most) = ROLL_WINDOW_PIECES;
    let wanted = match pattern.first_cut() {
        Direction::Length => u64::MAX,
        Direction::Width => (least + draws.below(most - least)) as u64,
    };
    let reach = 1 + draws.below(pattern.panels.len());
    let centre = draws.below(pattern.panels.len());
    let mut taken = Vec::new();
    let mut pieces = 0;
    while pieces < wanted && !pattern.panels.is_empty() {
        // The window may get a T-shape's head, and there can be no second.
        let takes_head = taken.is_empty() && material.rules.pattern_type.has_head();
        let head = takes_head.then(|| head_of(material, pattern)).flatten();
        let near = (centre + draws.below(reach)).saturating_sub(reach / 2);
        let strip = pattern.take_strip(head.unwrap_or(near.min(pattern.panels.len() - 1)))?;
        pieces += strip.piece_count();
        if pieces > WINDOW_PIECES {
            return None;
        }
        taken.push(strip);
    }
    Some(taken)
}

/// The place of the strip that is no two-stage strip. Under placement constraints it need not come first.
fn head_of(material: &Material, pattern: &Pattern) -> Option<usize> {
    pattern.panels.iter().position(|strip| {
        let is_trimmed =
            |lot: &Pieces| material.fit().across(lot, pattern.first_cut()) < strip.size;
        strip.panels.iter().any(|stack| stack.piece_count() > 1)
            || (material.rules.is_exact() && strip.pieces.iter().any(is_trimmed))
    })
}
