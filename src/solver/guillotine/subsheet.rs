//! Fills a room of a pattern by short searches. Their values favour large pieces, so that small ones are left for the
//! last gaps.

use twocut_problem::{Direction, Pattern, PatternType};

use super::shared::Search;
use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::{Draws, Goal, work};
use crate::two_stage::workspace::Workspace;

/// The weights of a full sheet add up to about this.
const SHEET_WEIGHT: f64 = 1e9;
/// A value is weighted by its piece's area to a power of up to this, and loses up to that share.
const MOST_POWER: f64 = 0.03;
const NOISE: f64 = 0.002;
/// The work of one search, and that before its first beam.
const WORK: u64 = 2_000_000;
const BEAM_AFTER: u64 = 100_000;
/// With so few pieces that fit, the rest of a room is filled at once. So it is after so many layers.
const LAST_PIECES: u64 = 14;
const MOST_LAYERS: usize = 100;
/// The piece that leads a layer is the largest, with each area raised by up to this share.
const LEAD_NOISE: f64 = 0.3;

/// A length and a width with the kerf.
type Room = (u32, u32);

pub(super) struct Subsheet<'a, 'm> {
    search: &'a Search<'a>,
    /// By item type: what a piece counts for here, and the demand that is left.
    weights: Vec<u64>,
    left: Vec<u64>,
    space: &'a mut Workspace,
    meter: &'a mut Meter<'m>,
}

struct Layer {
    /// The share of it that is waste.
    waste: f64,
    direction: Direction,
    width: u32,
    pattern: Pattern,
}

impl<'a, 'm> Subsheet<'a, 'm> {
    pub fn new(
        search: &'a Search<'a>,
        whole: &Pattern,
        space: &'a mut Workspace,
        draws: &mut Draws,
        meter: &'a mut Meter<'m>,
    ) -> Self {
        let (problem, power) = (search.problem, MOST_POWER * draws.share());
        let weights = Vec::from_iter(problem.item_types.iter().map(|item_type| {
            let share = (item_type.size.area() as f64 / problem.sizes.area() as f64).powf(power);
            let value = item_type.value as f64 / problem.ceiling as f64;
            1 + (SHEET_WEIGHT * value * share * (1.0 - NOISE * draws.share())) as u64
        }));
        let left = problem.demands_beside(whole);
        Self { search, weights, left, space, meter }
    }

    /// A pattern that counts for more than `taken`, from its pieces and those left of so many other item types. Also
    /// returns whether the search has ended.
    pub fn better(
        &mut self,
        taken: &Pattern,
        room: Room,
        others: usize,
        draws: &mut Draws,
    ) -> (Option<Pattern>, bool) {
        let (mut fitting, mut demands) = (self.fitting(room), vec![0; self.left.len()]);
        for _ in 0..fitting.len().min(others) {
            let item_type = fitting.swap_remove(draws.below(fitting.len()));
            demands[item_type] = self.left[item_type];
        }
        taken.uses().for_each(|(item_type, pieces)| demands[item_type] += pieces);
        let above = taken.uses().map(|(item_type, pieces)| self.weights[item_type] * pieces).sum();
        self.best(room, &demands, above)
    }

    /// A pattern in the place of `taken`. The largest piece leads a layer across the room, and so on.
    pub fn in_layers(
        &mut self,
        taken: &Pattern,
        mut room: Room,
        draws: &mut Draws,
    ) -> Option<Pattern> {
        #[cfg(test)]
        support::reached::note("layers");
        taken.uses().for_each(|(item_type, pieces)| self.left[item_type] += pieces);
        let (fit, mut layers) = (self.search.problem.fit(), Vec::new());
        while layers.len() < MOST_LAYERS
            && self.fitting(room).iter().map(|&item_type| self.left[item_type]).sum::<u64>()
                > LAST_PIECES
        {
            let layer = self.layer(room, draws)?;
            layer.pattern.uses().for_each(|(item_type, pieces)| self.left[item_type] -= pieces);
            let (along, across) = layer.direction.orient(room.0, room.1);
            room = layer.direction.orient(along, across - layer.width);
            layers.push(layer);
        }
        let last = self.best(room, &self.left.clone(), 0).0;
        let join = |rest: Pattern, Layer { direction, pattern, .. }: Layer| {
            Pattern::of(
                direction,
                [pattern, rest].into_iter().flat_map(|own| own.into_strips(direction, fit)),
            )
        };
        Some(
            layers
                .into_iter()
                .rfold(last.unwrap_or_else(|| Pattern::of(Direction::Length, [])), join),
        )
    }

    /// Of the layers that a large piece can lead, the one with the least waste.
    fn layer(&mut self, room: Room, draws: &mut Draws) -> Option<Layer> {
        let item_types = &self.search.problem.item_types;
        let rank = |item_type: usize| {
            (
                (item_types[item_type].size.area() as f64 * (1.0 + LEAD_NOISE * draws.share()))
                    as u64,
                item_type,
            )
        };
        let (lead, mut layers) = (self.fitting(room).into_iter().map(rank).max()?.1, Vec::new());
        let (area, left) = (|room: Room| f64::from(room.0) * f64::from(room.1), self.left.clone());
        self.weights[lead] *= 2;
        for size in Vec::from_iter(self.ways(lead, room)) {
            for direction in [Direction::Length, Direction::Width] {
                let ((along, across), width) =
                    (direction.orient(room.0, room.1), direction.orient(size.0, size.1).1);
                let (own, rest) =
                    (direction.orient(along, width), direction.orient(along, across - width));
                let Some(pattern) = self.best(own, &left, 0).0 else { continue };
                let used: u64 = pattern
                    .uses()
                    .map(|(item_type, pieces)| item_types[item_type].size.area() * pieces)
                    .sum();
                let taken = if self.fitting(rest).is_empty() { area(room) } else { area(own) };
                layers.push(Layer { waste: 1.0 - used as f64 / taken, direction, width, pattern });
            }
        }
        self.weights[lead] /= 2;
        layers.into_iter().min_by(|a, b| a.waste.total_cmp(&b.waste))
    }

    /// The sizes in which a piece of this item type fits.
    fn ways(&self, item_type: usize, room: Room) -> impl Iterator<Item = Room> {
        let own = self.search.problem.item_types[item_type].size.within(room);
        let ways = [
            (own.fits_upright, (own.length, own.width)),
            (own.fits_turned, (own.width, own.length)),
        ];
        ways.into_iter().filter_map(|(fits, size)| fits.then_some(size))
    }

    /// The item types that are still wanted and fit.
    fn fitting(&self, room: Room) -> Vec<usize> {
        let fits = |&item_type: &usize| {
            self.left[item_type] > 0 && self.ways(item_type, room).next().is_some()
        };
        (0..self.left.len()).filter(fits).collect()
    }

    fn best(&mut self, room: Room, demands: &[u64], above: u64) -> (Option<Pattern>, bool) {
        let Search { problem, state, tuning, search_part, .. } = *self.search;
        if state.should_stop(self.meter.work()) {
            return (None, false);
        }
        let mut tuning = tuning.nested();
        tuning.guillotine.has_parts = false;
        tuning.guillotine.heuristics_after = BEAM_AFTER;
        let sizes = problem.sizes_of_types(room, problem.sizes.directions, PatternType::Guillotine);
        let part = Problem::new(&sizes, |item_type| (self.weights[item_type], demands[item_type]));
        let stop = || state.should_stop(0);
        let goal = Goal::above(part.to_fixed_point(above), WORK, &stop);
        let outcome = search_part(&part, &goal, &tuning, self.space);
        self.meter.add(outcome.work + work::PREPARED_TYPE * part.item_types.len() as u64);
        (outcome.found.last().map(|(_, best)| best.to_pattern(&part)), outcome.proved)
    }
}
