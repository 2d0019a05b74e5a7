//! Good patterns by ruin and recreate, where a listing is too long: pieces are taken out, and put back
//! together with some that were left over. Annealing accepts on the value.

use super::packed::{Choice, PackedSheet, Part, Piece, Place};
use super::search::Search;
use crate::draws::Draws;
use crate::knapsack::{Interrupted, Meter};
use crate::problem::Direction;
use crate::solver::model::Problem;

/// A sheet with more pieces than this is left to the other methods.
const MOST_PIECES: u64 = 3000;
/// A round takes out up to so many parts, and tries up to so many other kinds among them.
const MOST_PARTS: usize = 3;
const MOST_OTHERS: usize = 6;
/// After those, so many kinds get any room that is left.
const FILLING_KINDS: usize = 32;
/// The temperatures at the start and the end of a run, as shares of a piece's value.
const HOT: f32 = 0.05;
const COLD: f32 = 0.002;
/// The rounds of the first run, and the pieces for which it has that many more.
const FIRST_ROUNDS: u64 = 3000;
const PIECES_PER_LENGTHENING: u64 = 16;
const KIND_WORK: usize = 10;
const ROUND_WORK: usize = 200;
const PIECE_WORK: usize = 50;
const PLACE_WORK: usize = 3;

/// One run from hot to cold.
pub(super) struct Annealing {
    sheet: PackedSheet,
    former: PackedSheet,
    value: i64,
    left: Vec<u64>,
    /// The kinds with any demand left, as of the start of a round.
    wanted: Vec<u32>,
    /// What a piece is worth on average.
    scale: f32,
    round: u64,
    rounds: u64,
    taken: Vec<u32>,
    placed: Vec<u32>,
    queue: Vec<(f32, u32)>,
}

impl Annealing {
    /// From the best pattern, or every other time from nothing. Each run is a little longer.
    pub fn new(search: &Search, number: u64, draws: &mut Draws) -> Option<Self> {
        let (problem, (value, best)) = (search.problem, search.incumbent.best()?);
        let pieces: u64 = best.uses().map(|(_, pieces)| pieces).sum();
        if pieces > MOST_PIECES {
            return None;
        }
        let (mut left, directions) = (problem.demands(), problem.sizes.directions);
        let is_fresh = number % 2 == 1;
        let mut sheet = PackedSheet::new(
            problem.sizes,
            if is_fresh { directions[draws.below(directions.len())] } else { best.first_cut() },
        );
        if !is_fresh {
            sheet.load(&problem.tidied(&best), |kind| {
                (problem.kinds[kind].size.length, problem.kinds[kind].size.width)
            });
            best.uses().for_each(|(kind, pieces)| left[kind] -= pieces);
        }
        let (wanted, taken, placed, queue) = Default::default();
        let (scale, rounds) = (
            value as f32 / pieces as f32,
            FIRST_ROUNDS * (1 + number / 2) * (1 + pieces / PIECES_PER_LENGTHENING),
        );
        let mut run = Self {
            former: sheet.clone(),
            sheet,
            value: if is_fresh { 0 } else { value },
            left,
            wanted,
            scale,
            round: 0,
            rounds,
            taken,
            placed,
            queue,
        };
        run.note_wanted();
        Some(run)
    }

    fn note_wanted(&mut self) {
        self.wanted.clear();
        self.wanted.extend((0..).zip(&self.left).filter(|kind| *kind.1 > 0).map(|kind| kind.0));
    }

    /// Goes on until the work `end`. Returns whether the run is over.
    pub fn advance(
        &mut self,
        search: &Search,
        draws: &mut Draws,
        end: u64,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        #[cfg(test)]
        crate::support::reached::note("annealing");
        while meter.work() < end && self.round < self.rounds {
            self.round += 1;

            let temperature =
                self.scale * HOT * (COLD / HOT).powf(self.round as f32 / self.rounds as f32);
            let least = self.value + (temperature * (1.0 - draws.share() as f32).ln()) as i64;
            self.former.clone_from(&self.sheet);
            let mut work = ROUND_WORK + self.ruin(draws);
            work += self.recreate(search.problem, draws);
            let worth = |kinds: &[u32]| {
                kinds.iter().map(|&kind| search.problem.kinds[kind as usize].value).sum::<i64>()
            };
            let value = self.value + worth(&self.placed) - worth(&self.taken);
            if value >= least {
                self.value = value;
                search.incumbent.keep(value, || self.sheet.to_pattern());
                self.note_wanted();
                work += self.left.len();
            } else {
                std::mem::swap(&mut self.sheet, &mut self.former);
                self.placed.iter().for_each(|&kind| self.left[kind as usize] += 1);
                self.taken.iter().for_each(|&kind| self.left[kind as usize] -= 1);
            }
            meter.spend(work)?;
        }
        Ok(self.round >= self.rounds)
    }

    fn ruin(&mut self, draws: &mut Draws) -> usize {
        let (parts, pieces) = (1 + draws.below(MOST_PARTS), self.sheet.piece_count());
        self.taken.clear();
        for _ in 0..parts {
            if !self.sheet.is_empty() {
                self.sheet.take(
                    draws.below(self.sheet.piece_count()),
                    Part::at_random(draws),
                    &mut self.taken,
                );
            }
        }
        self.taken.iter().for_each(|&kind| self.left[kind as usize] += 1);
        parts * (PIECE_WORK + 8 * pieces)
    }

    /// The pieces that were taken and a few others go in by their values, with noise. Then any that fit.
    fn recreate(&mut self, problem: &Problem, draws: &mut Draws) -> usize {
        let (noise, mut queue, mut work) =
            (draws.share() as f32, std::mem::take(&mut self.queue), 0);
        let others = if self.wanted.is_empty() { 0 } else { 1 + draws.below(MOST_OTHERS) };
        queue.clear();
        self.placed.clear();
        for at in 0..self.taken.len() + others {
            let kind = self
                .taken
                .get(at)
                .copied()
                .unwrap_or_else(|| self.wanted[draws.below(self.wanted.len())]);
            let value = problem.kinds[kind as usize].value as f32;
            queue.push((value * (1.0 + noise * draws.share() as f32), kind));
        }
        queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, kind) in &queue {
            while self.insert(problem, draws, kind, &mut work) && draws.below(2) == 0 {}
        }
        let first = draws.below(self.wanted.len());
        for at in (first..self.wanted.len()).chain(0..first).take(FILLING_KINDS) {
            while self.insert(problem, draws, self.wanted[at], &mut work) {}
        }
        self.queue = queue;
        work
    }

    fn insert(
        &mut self,
        problem: &Problem,
        draws: &mut Draws,
        kind: u32,
        work: &mut usize,
    ) -> bool {
        let size = &problem.kinds[kind as usize].size;
        *work += KIND_WORK;
        if self.left[kind as usize] == 0
            || size.area() > self.sheet.free_area
            || self.sheet.piece_count() as u64 >= MOST_PIECES
        {
            return false;
        }
        let upright = Piece::new(kind as usize, (size.length, size.width), Direction::Length)
            .lying(self.sheet.direction);
        let mut choice = Choice::new(0.0, draws);
        for piece in [(size.fits_upright, upright), (size.fits_turned, upright.turned())]
            .into_iter()
            .filter(|way| way.0)
        {
            *work += PIECE_WORK + PLACE_WORK * self.sheet.offer_places(0, piece.1, &mut choice);
        }
        let Some((_, place, piece)): Option<(usize, Place, Piece)> = choice.best else {
            return false;
        };
        self.sheet.put(place, piece);
        self.left[kind as usize] -= 1;
        self.placed.push(kind);
        true
    }
}
