//! Anneals one sheet for its value: what is taken out competes with a few of the pieces that were left over.

use super::packing::{Packing, allowance, cooled};
use super::sheet::{PackedSheet, Piece};
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{Draws, Incumbent, Worker, work};

/// A turn takes this work, unless its run ends.
const TURN_WORK: u64 = 500_000;
/// A sheet with more pieces than this is left to the other methods.
const MOST_PIECES: u64 = 3000;
/// A round takes out up to so many panels, and tries up to so many other kinds among their pieces.
const MOST_TAKEN: usize = 3;
const MOST_OTHERS: usize = 6;
/// Those go in by their values, each raised by up to this share.
const MOST_NOISE: f32 = 1.0;
/// After them, so many kinds get any room that is left.
const FILLING_KINDS: usize = 32;
/// The temperatures at the start and the end of a run, as shares of a piece's value.
const TEMPERATURES: (f32, f32) = (0.05, 0.002);
/// The rounds of the first run, and the pieces for which it has that many more.
const FIRST_ROUNDS: u64 = 3000;
const PIECES_PER_LENGTHENING: u64 = 16;

/// One thread's runs from hot to cold.
#[derive(Default)]
pub(crate) struct Annealing {
    runs: u64,
    current: Option<(Packing, Run)>,
}

struct Run {
    empty: PackedSheet,
    value: i64,
    /// By kind.
    values: Vec<f32>,
    left: Vec<u64>,
    /// The kinds with any demand left, as of the start of a round.
    wanted: Vec<u32>,
    /// What a piece is worth on average.
    scale: f32,
    round: u64,
    rounds: u64,
    taken: Vec<u32>,
    placed: Vec<u32>,
}

impl Annealing {
    pub fn turn(
        &mut self,
        incumbent: &Incumbent,
        Worker { problem, draws, meter, .. }: &mut Worker,
    ) -> Result<(), Interrupted> {
        let end = meter.work() + TURN_WORK;
        let Some((mut packing, mut run)) =
            self.current.take().or_else(|| Run::new(problem, incumbent, self.runs, draws))
        else {
            // There is nothing to anneal, and the other methods may as well have the turn.
            return meter.spend(TURN_WORK as usize);
        };
        #[cfg(test)]
        support::reached::note("annealing");
        while meter.work() < end && run.round < run.rounds {
            run.round(problem, &mut packing, draws);
            incumbent.keep(run.value, || packing.sheets[0].to_pattern(problem.fit()));
            meter.spend(std::mem::take(&mut packing.work))?;
        }
        self.current = (run.round < run.rounds).then_some((packing, run));
        self.runs += u64::from(self.current.is_none());
        Ok(())
    }
}

impl Run {
    /// From the best pattern, or every other time from nothing. Each run is a little longer.
    fn new(
        problem: &Problem,
        incumbent: &Incumbent,
        number: u64,
        draws: &mut Draws,
    ) -> Option<(Packing, Self)> {
        let best = incumbent.best_pattern(problem)?;
        let value = problem.value_of(&best);
        let pieces = Some(best.piece_count()).filter(|&own| own <= MOST_PIECES)?;
        let (mut left, directions, is_fresh) =
            (problem.demands(), problem.sizes.directions, number % 2 == 1);
        let direction =
            if is_fresh { directions[draws.below(directions.len())] } else { best.first_cut() };
        let empty = PackedSheet::new(0, problem.sizes, direction);
        let mut sheet = empty.clone();
        if !is_fresh {
            sheet.load(&best, problem.fit());
            best.uses().for_each(|(kind, pieces)| left[kind] -= pieces);
        }
        let values = problem.kinds.iter().map(|kind| kind.value as f32).collect();
        let (scale, value) = (value as f32 / pieces as f32, if is_fresh { 0 } else { value });
        let rounds = FIRST_ROUNDS * (1 + number / 2) * (1 + pieces / PIECES_PER_LENGTHENING);
        let (wanted, taken, placed, round) = Default::default();
        let mut run =
            Self { empty, value, values, left, wanted, scale, round, rounds, taken, placed };
        run.note_wanted();
        Some((Packing::new(vec![sheet]), run))
    }

    fn note_wanted(&mut self) {
        self.wanted.clear();
        self.wanted.extend((0..).zip(&self.left).filter(|kind| *kind.1 > 0).map(|kind| kind.0));
    }

    fn round(&mut self, problem: &Problem, packing: &mut Packing, draws: &mut Draws) {
        self.round += 1;
        let temperature = self.scale * cooled(TEMPERATURES, self.round as f32 / self.rounds as f32);
        packing.ruin(MOST_TAKEN, draws);
        self.taken.clone_from(&packing.loose);
        self.taken.iter().for_each(|&kind| self.left[kind as usize] += 1);
        self.placed.clear();
        let others = if self.wanted.is_empty() { 0 } else { 1 + draws.below(MOST_OTHERS) };
        packing.loose.extend((0..others).map(|_| self.wanted[draws.below(self.wanted.len())]));
        let values = std::mem::take(&mut self.values);
        packing.recreate(&values, MOST_NOISE, draws, |packing, kind, draws| {
            while self.insert(problem, packing, kind, draws) && draws.below(2) == 0 {}
            true
        });
        self.values = values;
        let first = draws.below(self.wanted.len());
        for at in (first..self.wanted.len()).chain(0..first).take(FILLING_KINDS) {
            while self.insert(problem, packing, self.wanted[at], draws) {}
        }
        let worth = |kinds: &[u32]| {
            kinds.iter().map(|&kind| problem.kinds[kind as usize].value).sum::<i64>()
        };
        let gain = worth(&self.placed) - worth(&self.taken);
        if gain >= -allowance(temperature, draws) as i64 && packing.is_sound() {
            self.value += gain;
            self.note_wanted();
            packing.work += self.left.len();
        } else {
            packing.undo();
            self.placed.iter().for_each(|&kind| self.left[kind as usize] += 1);
            self.taken.iter().for_each(|&kind| self.left[kind as usize] -= 1);
        }
    }

    fn insert(
        &mut self,
        problem: &Problem,
        packing: &mut Packing,
        kind: u32,
        draws: &mut Draws,
    ) -> bool {
        let (size, sheet) = (&problem.kinds[kind as usize].size, &packing.sheets[0]);
        packing.work += work::KIND_TO_PLACE;
        if self.left[kind as usize] == 0
            || size.area() > sheet.free_area
            || sheet.piece_count() as u64 >= MOST_PIECES
        {
            return false;
        }
        let upright = Piece::new(kind, (size.length, size.width));
        let is_placed = match sheet.is_empty() {
            true => packing.open(&self.empty, upright, size.fits_turned, draws),
            false => packing.insert(upright, size.fits_turned, 0.0, draws),
        };
        self.left[kind as usize] -= u64::from(is_placed);
        self.placed.extend(is_placed.then_some(kind));
        is_placed
    }
}
