//! The relaxation at some multipliers, and the bundle method that moves them.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::inside::{Fill, Inside};
use super::joins::{self, Made};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Problem, Size, area_multipliers};
use crate::search::bundle::Bundle;
use crate::search::incumbent::Incumbent;
use crate::search::work;
use twocut_problem::Pattern;

/// No sheet gains more quanta than this, so that sums of a few gains fit 32 bits.
const MOST_GAIN: f64 = (1 << 29) as f64;
/// The bundle also learns the best patterns of up to so many other first cuts, for this share of a table's work.
const MOST_FIRST_CUTS: usize = 64;
const TRACING_SHARE: f64 = 0.2;

/// The inside table under the values less their multipliers.
#[derive(Clone, Default)]
pub(super) struct Relaxation {
    /// By kind.
    pub multipliers: Vec<i64>,
    /// By kind: v - λ in quanta, rounded up.
    pub gains: Vec<i32>,
    pub quantum: i64,
    pub inside: Inside,
}

impl Relaxation {
    pub fn fill(
        &mut self,
        problem: &Problem,
        grid: Grid,
        multipliers: &[i64],
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (shapes, kinds, (columns, rows)) =
            (&problem.views[0].shapes, &problem.kinds, grid.lines());
        let surplus = |kind: usize| kinds[kind].value - multipliers[kind];
        let most = shapes.iter().filter(|shape| surplus(shape.kind as usize) > 0).map(|shape| {
            let (x, y) = grid.cell(Size::of(shape));
            surplus(shape.kind as usize) as f64 * ((columns - 1) * (rows - 1)) as f64
                / (x * y) as f64
        });
        // A power of two divides values without rounding as long as any can.
        let quantum = ((most.fold(1.0, f64::max) / MOST_GAIN).ceil() as u64).next_power_of_two();
        self.quantum = quantum as i64;
        self.gains.clear();
        self.gains
            .extend((0..kinds.len()).map(|kind| (surplus(kind) as u64).div_ceil(quantum) as i32));
        multipliers.clone_into(&mut self.multipliers);
        Fill { table: &mut self.inside, grid, shapes, gains: &self.gains, meter }.fill()
    }

    /// Σ λ·b over these kinds.
    pub fn owed(&self, problem: &Problem, kinds: impl Iterator<Item = usize>) -> i64 {
        let owed =
            |kind: usize| self.multipliers[kind].saturating_mul(problem.kinds[kind].demand as i64);
        kinds.map(owed).fold(0, i64::saturating_add)
    }

    pub fn worth(&self, gain: i32) -> i64 {
        i64::from(gain).saturating_mul(self.quantum)
    }

    /// The least gain that is worth so much, or 0.
    #[inline]
    pub fn gain_for(&self, value: i64) -> i32 {
        ((value.max(0) + self.quantum - 1) >> self.quantum.trailing_zeros())
            .min(i64::from(i32::MAX / 2)) as i32
    }

    /// The least gain of a pattern that is worth so much.
    pub fn floor_for(&self, problem: &Problem, value: i64) -> i32 {
        self.gain_for(value - self.owed(problem, 0..problem.kinds.len()))
    }

    pub fn bound(&self, problem: &Problem) -> i64 {
        let gain = self.inside.at(self.inside.grid.sheet);
        self.worth(gain).saturating_add(self.owed(problem, 0..problem.kinds.len()))
    }

    /// The pieces of each kind in the best relaxed blocks of these corners. `made` gets how each corner is made.
    fn trace(
        &self,
        problem: &Problem,
        corners: &[Size],
        made: &mut BTreeMap<Size, Made<Size>>,
        meter: &mut Meter,
    ) -> Result<Vec<u64>, Interrupted> {
        let (inside, grid, shapes) = (&self.inside, self.inside.grid, &problem.views[0].shapes);
        let shape_at = |cell: Size| {
            let first = shapes.partition_point(|own| grid.row(own.width) > cell.width as usize);
            let own = shapes[first..].iter().zip(first as u32..);
            own.take_while(|own| grid.row(own.0.width) == cell.width as usize)
                .filter(|own| grid.column(own.0.length) == cell.length as usize)
                .map(|(shape, number)| (number, self.gains[shape.kind as usize]))
                .max_by_key(|own| own.1)
        };
        let (mut open, mut uses) = (BTreeMap::<Size, u64>::new(), vec![0; problem.kinds.len()]);
        corners.iter().for_each(|&corner| *open.entry(corner).or_default() += 1);
        while let Some((corner, times)) = open.pop_last() {
            let own = made.entry(corner).or_insert_with(|| {
                meter.add((corner.length + corner.width) as u64 / 4);
                inside.made(corner, shape_at)
            });
            match *own {
                Made::Nothing => {}
                Made::Shape(shape) => uses[shapes[shape as usize].kind as usize] += times,
                Made::Join(_, parts) => {
                    parts.into_iter().for_each(|part| *open.entry(part).or_default() += times)
                }
            }
            meter.spend(work::TRACED_CORNER)?;
        }
        Ok(uses)
    }
}

/// By kind: whether it is shorter or narrower than a cell, and so must have λ = v.
pub(super) fn tiny_kinds(problem: &Problem, grid: Grid) -> Vec<bool> {
    let mut is_tiny = vec![false; problem.kinds.len()];
    for shape in &problem.views[0].shapes {
        let (x, y) = grid.cell(Size::of(shape));
        is_tiny[shape.kind as usize] |= x == 0 || y == 0;
    }
    is_tiny
}

/// The search for the multipliers with the least bound.
pub(super) struct Tightening {
    bundle: Bundle,
    is_tiny: Vec<bool>,
    /// The multipliers to try next, with 0 for the tiny kinds.
    next: Vec<i64>,
    pub bound: i64,
    pub is_done: bool,
}

impl Tightening {
    pub fn new(problem: &Problem, grid: Grid, columns: usize) -> Self {
        let (kinds, is_tiny) = (&problem.kinds, tiny_kinds(problem, grid));
        let (mut next, mut bundle) = (area_multipliers(problem), Bundle::with_columns(columns));
        (0..kinds.len()).filter(|&at| is_tiny[at] || !kinds[at].scarce).for_each(|at| next[at] = 0);
        bundle.start_by_kinds(kinds, &next, |kind| !is_tiny[kind], 0.0);
        Self { bundle, is_tiny, next, bound: i64::MAX, is_done: false }
    }

    /// Fills `relaxation` at the next multipliers, and returns whether they are the best so far.
    pub fn step(
        &mut self,
        problem: &Problem,
        (relaxation, grid): (&mut Relaxation, Grid),
        incumbent: &Incumbent<Pattern>,
        worthwhile: f64,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        let (kinds, mut multipliers) = (&problem.kinds, self.next.clone());
        let tiny = || (0..kinds.len()).filter(|&kind| self.is_tiny[kind]);
        tiny().for_each(|kind| multipliers[kind] = kinds[kind].value);
        let start = meter.work();
        relaxation.fill(problem, grid, &multipliers, meter)?;
        let (bound, fixed) = (relaxation.bound(problem), relaxation.owed(problem, tiny()));
        let is_best = bound < self.bound || self.bound == i64::MAX;
        self.bound = self.bound.min(bound);
        let (root, mut made) = (relaxation.inside.root(), BTreeMap::new());
        let end = meter.work() + ((meter.work() - start) as f64 * TRACING_SHARE) as u64;
        let uses = relaxation.trace(problem, &[root], &mut made, meter)?;
        let wanted = kinds.iter().zip(&uses);
        let value = wanted.map(|(kind, &pieces)| kind.value * pieces.min(kind.demand) as i64).sum();
        if grid.is_exact()
            && value > incumbent.value()
            && let Some(pattern) = joins::to_pattern(problem, root, &|corner| made[&corner])
        {
            incumbent.keep(value, || pattern.trimmed(&mut problem.demands()));
        }
        if self.bound < incumbent.needed() {
            return Ok(is_best);
        }
        let terms = |uses: Vec<u64>| {
            (0..).zip(uses).filter(|own| own.1 > 0).map(|(kind, pieces)| (kind, pieces as f64))
        };
        self.bundle.add_by_kinds(kinds, terms(uses));
        for parts in relaxation.inside.first_cuts().into_iter().take(MOST_FIRST_CUTS) {
            if meter.work() > end {
                break;
            }
            let parts = parts.map(|own| relaxation.inside.corner(own));
            let uses = relaxation.trace(problem, &parts, &mut made, meter)?;
            self.bundle.add_by_kinds(kinds, terms(uses));
        }
        self.bundle.learn(bound - fixed, self.next.iter().copied());
        let needed = incumbent.needed() - fixed;
        self.is_done = !self.bundle.propose_by_kinds(kinds, needed, worthwhile, &mut self.next);
        meter.add((self.bundle.take_work() + work::STACKS_STEP) as u64);
        Ok(is_best)
    }
}
