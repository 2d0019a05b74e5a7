//! Anneals one sheet for its value. In each round, the pieces that are taken out compete with a few left-over ones.

use std::mem::take;

use super::{Cooling, PackedSheet, Packing, Piece, allowance};
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{Draws, Incumbent, Worker, work};

/// A turn takes this much work, unless its run ends sooner.
const TURN_WORK: u64 = 500_000;
/// A sheet with more pieces than this is left to the other methods.
const MOST_PIECES: u64 = 3000;
/// A round makes up to this many removals.
const MOST_REMOVALS: usize = 3;
/// Up to this many left-over pieces join the removed ones.
const MOST_RIVALS: usize = 6;
/// The pieces go back in the order of their values, each raised by up to this share.
const MOST_NOISE: f32 = 1.0;
/// Afterwards, up to this many item types are offered the room that is left.
const FILLING_TYPES: usize = 32;
/// The temperatures are shares of the mean value of a piece.
const COOLING: Cooling = Cooling { hot: 0.05, cold: 0.002 };
/// The first run on a sheet with few pieces has this many rounds.
const FIRST_ROUNDS: u64 = 3000;
/// A run gets its rounds once more for every so many pieces on the sheet.
const PIECES_PER_LENGTHENING: u64 = 16;

/// One worker's series of runs, each from hot to cold.
#[derive(Default)]
pub(crate) struct Annealing {
    finished_runs: u64,
    current: Option<Run>,
}

struct Run {
    /// It has a single sheet.
    packing: Packing,
    supply: Supply,
    value: i64,
    /// The value of each item type.
    values: Vec<f32>,
    /// The item types that had demand left at the start of the round.
    wanted: Vec<u32>,
    mean_value: f32,
    round: u64,
    rounds: u64,
    /// The item types of the pieces that this round has taken out.
    removed: Vec<u32>,
}

/// The pieces that are not on the sheet.
struct Supply {
    /// The sheet without any piece.
    blank: PackedSheet,
    demands_left: Vec<u64>,
    /// The item types of the pieces that this round has put in.
    inserted: Vec<u32>,
}

impl Annealing {
    pub fn turn(
        &mut self,
        incumbent: &Incumbent,
        Worker { problem, draws, meter, .. }: &mut Worker,
    ) -> Result<(), Interrupted> {
        let end = meter.work() + TURN_WORK;
        let next_run = || Run::new(problem, incumbent, self.finished_runs, draws);
        let Some(mut run) = self.current.take().or_else(next_run) else {
            // There is nothing to anneal, and the other methods may as well have the turn.
            return meter.spend(TURN_WORK as usize);
        };
        #[cfg(test)]
        support::reached::note("annealing");
        while meter.work() < end && run.round < run.rounds {
            run.play_round(problem, draws);
            incumbent.keep(run.value, || run.packing.sheets[0].to_pattern(problem.fit()));
            meter.spend(take(&mut run.packing.work))?;
        }
        if run.round < run.rounds {
            self.current = Some(run);
        } else {
            self.finished_runs += 1;
        }
        Ok(())
    }
}

impl Run {
    /// Runs start from the incumbent and from an empty sheet in turn, and get longer with their `number`.
    fn new(
        problem: &Problem,
        incumbent: &Incumbent,
        number: u64,
        draws: &mut Draws,
    ) -> Option<Self> {
        let best = incumbent.best_pattern(problem)?;
        let best_value = problem.value_of(&best);
        let pieces = best.piece_count();
        if pieces > MOST_PIECES {
            return None;
        }
        let starts_empty = number % 2 == 1;
        let directions = problem.sizes.directions;
        let direction =
            if starts_empty { directions[draws.below(directions.len())] } else { best.first_cut() };
        let blank = PackedSheet::new(0, problem.sizes, direction);
        let mut sheet = blank.clone();
        let mut demands_left = problem.demands();
        if !starts_empty {
            sheet.load(&best, problem.fit());
            demands_left = problem.demands_beside(&best);
        }
        let mut run = Self {
            packing: Packing::new(vec![sheet]),
            supply: Supply { blank, demands_left, inserted: Vec::new() },
            value: if starts_empty { 0 } else { best_value },
            values: problem.item_types.iter().map(|item_type| item_type.value as f32).collect(),
            wanted: Vec::new(),
            mean_value: best_value as f32 / pieces as f32,
            round: 0,
            rounds: FIRST_ROUNDS * (1 + number / 2) * (1 + pieces / PIECES_PER_LENGTHENING),
            removed: Vec::new(),
        };
        run.list_wanted();
        Some(run)
    }

    fn list_wanted(&mut self) {
        let demands = &self.supply.demands_left;
        self.wanted.clear();
        self.wanted.extend((0..demands.len() as u32).filter(|&index| demands[index as usize] > 0));
    }

    fn play_round(&mut self, problem: &Problem, draws: &mut Draws) {
        let Self { packing, supply, wanted, removed, .. } = self;
        self.round += 1;
        let progress = self.round as f32 / self.rounds as f32;
        let temperature = self.mean_value * COOLING.temperature(progress);

        packing.ruin(MOST_REMOVALS, draws);
        removed.clone_from(&packing.loose);
        removed.iter().for_each(|&item_type| supply.demands_left[item_type as usize] += 1);
        supply.inserted.clear();

        let rivals = if wanted.is_empty() { 0 } else { 1 + draws.below(MOST_RIVALS) };
        packing.loose.extend((0..rivals).map(|_| wanted[draws.below(wanted.len())]));
        packing.recreate(&self.values, MOST_NOISE, draws, |packing, item_type, draws| {
            while supply.insert(problem, packing, item_type, draws) && draws.below(2) == 0 {}
            true
        });
        let (before, after) = wanted.split_at(draws.below(wanted.len()));
        for &item_type in after.iter().chain(before).take(FILLING_TYPES) {
            while supply.insert(problem, packing, item_type, draws) {}
        }

        let value_of = |pieces: &[u32]| -> i64 {
            pieces.iter().map(|&item_type| problem.item_types[item_type as usize].value).sum()
        };
        let rise = value_of(&supply.inserted) - value_of(removed);
        if rise >= -allowance(temperature, draws) as i64 && packing.is_sound() {
            packing.work += supply.demands_left.len();
            self.value += rise;
            self.list_wanted();
        } else {
            packing.undo();
            let demands = &mut supply.demands_left;
            supply.inserted.iter().for_each(|&item_type| demands[item_type as usize] += 1);
            removed.iter().for_each(|&item_type| demands[item_type as usize] -= 1);
        }
    }
}

impl Supply {
    /// Puts one piece on the sheet, if one is left and there is room. Returns whether it did.
    fn insert(
        &mut self,
        problem: &Problem,
        packing: &mut Packing,
        item_type: u32,
        draws: &mut Draws,
    ) -> bool {
        let size = &problem.item_types[item_type as usize].size;
        let sheet = &packing.sheets[0];
        packing.work += work::TYPE_TO_PLACE;
        if self.demands_left[item_type as usize] == 0
            || size.area() > sheet.free_area
            || sheet.piece_count() as u64 >= MOST_PIECES
        {
            return false;
        }
        let upright = Piece::upright(item_type, size.length, size.width);
        let is_inserted = if sheet.is_empty() {
            packing.open(&self.blank, upright, size.fits_turned, draws)
        } else {
            packing.insert(upright, size.fits_turned, 0.0, draws)
        };
        if is_inserted {
            self.demands_left[item_type as usize] -= 1;
            self.inserted.push(item_type);
        }
        is_inserted
    }
}
