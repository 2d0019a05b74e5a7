//! Fills a room of a puzzle's pattern by short searches. They use weights in place of the values, which favour large
//! pieces, so that the small ones are left for the last gaps. The size of a room includes the kerf.

use twocut_problem::{Direction, Pattern, PatternType};

use crate::model::{Problem, Size};
use crate::search::{Goal, SearchFn, Worker};

/// The weights of a full sheet add up to about this much.
const SHEET_WEIGHT: f64 = 1e9;
/// A weight is the value times the piece's area to a random power of up to this.
const MOST_POWER: f64 = 0.03;
/// Each weight also loses a random share of up to this.
const NOISE: f64 = 0.002;
/// One search gets this much work.
const WORK: u64 = 2_000_000;
/// Its first beam comes after this much work.
const BEAM_AFTER: u64 = 100_000;
/// A small part may get left-over pieces of this many other item types.
const OTHER_TYPES: usize = 20;
/// Once no more than this many pieces fit, the rest of a room is filled by one search.
const LAST_PIECES: u64 = 14;
/// That search also comes after this many layers.
const MOST_LAYERS: usize = 100;
/// The largest piece leads a layer, after each area has been raised by a random share of up to this.
const LEAD_NOISE: f64 = 0.3;

pub(super) struct RoomFiller<'a, 'm> {
    worker: &'a mut Worker<'m>,
    search: SearchFn,
    weights: Vec<u64>,
    demands_left: Vec<u64>,
    /// Whether the last search has run to its end.
    pub has_proved: bool,
}

/// A strip across a room, with any pattern in it.
struct Layer {
    waste_share: f64,
    direction: Direction,
    pattern: Pattern,
    room_left: Size,
}

impl<'a, 'm> RoomFiller<'a, 'm> {
    /// For the rooms of the pattern `whole`.
    pub fn new(search: SearchFn, whole: &Pattern, worker: &'a mut Worker<'m>) -> Self {
        let Worker { problem, ref mut draws, .. } = *worker;
        let power = MOST_POWER * draws.share();
        let weights = Vec::from_iter(problem.item_types.iter().map(|item_type| {
            let favour = (item_type.size.area() as f64 / problem.sizes.area() as f64).powf(power);
            let value = item_type.value as f64 / problem.ceiling as f64;
            1 + (SHEET_WEIGHT * value * favour * (1.0 - NOISE * draws.share())) as u64
        }));
        let demands_left = problem.demands_beside(whole);
        Self { worker, search, weights, demands_left, has_proved: false }
    }

    /// A pattern that weighs more than `taken`, from its pieces and some left-over ones.
    pub fn improve(&mut self, taken: &Pattern, room: Size) -> Option<Pattern> {
        let mut others = self.fitting_types(room);
        let mut demands = vec![0; self.demands_left.len()];
        for _ in 0..others.len().min(OTHER_TYPES) {
            let item_type = others.swap_remove(self.worker.draws.below(others.len()));
            demands[item_type] = self.demands_left[item_type];
        }
        taken.uses().for_each(|(item_type, pieces)| demands[item_type] += pieces);
        let weight = taken.uses().map(|(item_type, pieces)| self.weights[item_type] * pieces).sum();
        self.solve(room, &demands, weight)
    }

    /// A pattern to replace `taken`. The largest piece leads a layer across the room, the largest one left the next, and so on.
    pub fn in_layers(&mut self, taken: &Pattern, mut room: Size) -> Option<Pattern> {
        #[cfg(test)]
        support::reached::note("layers");
        taken.uses().for_each(|(item_type, pieces)| self.demands_left[item_type] += pieces);
        let mut layers = Vec::new();
        while layers.len() < MOST_LAYERS {
            let fitting = self.fitting_types(room).into_iter();
            if fitting.map(|item_type| self.demands_left[item_type]).sum::<u64>() <= LAST_PIECES {
                break;
            }
            let layer = self.best_layer(room)?;
            layer
                .pattern
                .uses()
                .for_each(|(item_type, pieces)| self.demands_left[item_type] -= pieces);
            room = layer.room_left;
            layers.push(layer);
        }
        let last = self.solve(room, &self.demands_left.clone(), 0);
        let mut rest = last.unwrap_or_else(|| Pattern::of(Direction::Length, []));
        for Layer { direction, pattern, .. } in layers.into_iter().rev() {
            let strips = |part: Pattern| part.into_strips(direction, self.worker.problem.fit());
            rest = Pattern::of(direction, [pattern, rest].into_iter().flat_map(strips));
        }
        Some(rest)
    }

    /// Of the layers that a large piece can lead, the one with the least share of waste.
    fn best_layer(&mut self, room: Size) -> Option<Layer> {
        let problem = self.worker.problem;
        let area_of = |item_type: usize| problem.item_types[item_type].size.area();
        let fitting = self.fitting_types(room);
        let rank = |&item_type: &usize| {
            (area_of(item_type) as f64 * (1.0 + LEAD_NOISE * self.worker.draws.share())) as u64
        };
        let lead = fitting.into_iter().max_by_key(rank)?;
        let demands = self.demands_left.clone();
        let mut layers = Vec::new();
        // The double weight gets the lead into its layer.
        self.weights[lead] *= 2;
        for size in Vec::from_iter(self.orientations(lead, room)) {
            for direction in [Direction::Length, Direction::Width] {
                let room_left = room.less(size, direction.other());
                let strip = room.less(room_left, direction.other());
                let Some(pattern) = self.solve(strip, &demands, 0) else { continue };
                let used: u64 =
                    pattern.uses().map(|(item_type, pieces)| area_of(item_type) * pieces).sum();
                // A rest that no piece fits is waste too.
                let spent = if self.fitting_types(room_left).is_empty() { room } else { strip };
                let waste_share = 1.0 - used as f64 / spent.area() as f64;
                layers.push(Layer { waste_share, direction, pattern, room_left });
            }
        }
        self.weights[lead] /= 2;
        layers.into_iter().min_by(|a, b| a.waste_share.total_cmp(&b.waste_share))
    }

    /// The sizes in which a piece of this item type fits the room.
    fn orientations(&self, item_type: usize, room: Size) -> impl Iterator<Item = Size> {
        let size = self.worker.problem.item_types[item_type].size.within((room.length, room.width));
        let upright = size.fits_upright.then(|| Size::new(size.length, size.width));
        upright.into_iter().chain(size.fits_turned.then(|| Size::new(size.width, size.length)))
    }

    /// The item types that fit the room and have demand left.
    fn fitting_types(&self, room: Size) -> Vec<usize> {
        let fits = |&item_type: &usize| {
            self.demands_left[item_type] > 0 && self.orientations(item_type, room).next().is_some()
        };
        (0..self.demands_left.len()).filter(fits).collect()
    }

    /// The heaviest pattern for the room that a short search finds, if it weighs more than `above`.
    fn solve(&mut self, room: Size, demands: &[u64], above: u64) -> Option<Pattern> {
        let Worker { problem, state, tuning, .. } = *self.worker;
        if self.worker.should_stop() {
            return None;
        }
        let mut tuning = tuning.nested();
        tuning.guillotine.has_parts = false;
        tuning.guillotine.heuristics_after = BEAM_AFTER;
        let sheet = (room.length, room.width);
        let sizes =
            problem.sizes_of_types(sheet, problem.sizes.directions, PatternType::Guillotine);
        let part = Problem::new(&sizes, |item_type| (self.weights[item_type], demands[item_type]));
        let goal = Goal::above(part.to_fixed_point(above), WORK, state.goal.stop);
        let outcome = self.worker.search_inside(self.search, &part, &goal, &tuning);
        self.has_proved = outcome.proved;
        outcome.patterns(&part).next()
    }
}
