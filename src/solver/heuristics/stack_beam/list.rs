//! The stacks that a beam may use: for each shape, those that start with it and lose least. A stack's loss is what its
//! area would make at the best profit per area, less its profit.
//!
//! Sizes are the true ones with the kerf, as placement constraints are given in those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use twocut_problem::{Constraints, Direction, Panel, Pattern, Pieces, StripLimits};

use crate::knapsack::{Interrupted, Meter};
use crate::model::{Counts, Problem, Size, Words};
use crate::search::work;

/// The profits of a whole sheet add up to at most this.
const SHEET_PROFIT: f64 = (1 << 28) as f64;
/// The list uses at most so many shapes, which are those with the most profit for their area.
const MOST_SHAPES: usize = 400;
/// A stack takes so many bytes beside its counts, with its share of the guide.
const STACK_BYTES: usize = 4000;
/// A piece is followed by one of so many next shorter shapes.
const FOLLOWERS: usize = 24;
/// This share of a stack's area counts as lost, so that tall stacks of one length do not crowd out all others.
const HEIGHT_LOSS: f64 = 0.002;

#[derive(Clone, Copy)]
struct Shape {
    size: Size,
    item_type: u32,
    rotated: bool,
    profit: i32,
}

#[derive(Clone, Copy)]
pub(super) struct Stack {
    pub size: Size,
    pub profit: i32,
    pub value: i64,
    /// Whether it is longer than all of its pieces, so that it can take in a sliver.
    pub is_loose: bool,
    /// The shape of its last piece.
    shape: u32,
    /// The stack of its other pieces.
    below: Option<u32>,
}

/// A listed stack with one piece more, which may be listed next. The least loss comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    loss: i64,
    shape: u32,
    below: Option<u32>,
}

pub(super) struct StackList<'a> {
    pub problem: &'a Problem<'a>,
    pub constraints: Option<&'a Constraints>,
    pub direction: Direction,
    /// The sheet's length is along the strips.
    pub sheet: Size,
    pub narrowest_strip: u32,
    pub widest_strip: u32,
    pub counts: Counts,
    /// The width that the kept strips leave.
    pub room: u32,
    /// The counts of the kept strips.
    pub kept: Words,
    /// Σ λ·b for the demands that the kept strips leave.
    pub constant_term: f64,
    /// What a profit of 1 is worth.
    pub quantum: f64,
    /// The most profit that a piece makes for its area.
    pub density: f64,
    pub stacks: Vec<Stack>,
    /// The counts of the stacks, one after the other.
    words: Vec<u64>,
    /// These are by falling length.
    shapes: Vec<Shape>,
}

impl<'a> StackList<'a> {
    /// A list for the rest of a sheet that has the strips of `kept`. It has no stacks yet.
    pub fn new(problem: &'a Problem, kept: &Pattern, multipliers: &[i64]) -> Self {
        let sizes = problem.sizes;
        let constraints = sizes.constraints.as_deref();
        let direction = kept.first_cut();
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let sheet = Size::new(length, width);
        let room = problem.room_beside(kept).width;
        let StripLimits { least: narrowest_strip, greatest: widest_strip } =
            constraints.map_or(sizes.strips, |constraints| constraints.strips);
        let widest_strip = widest_strip.min(room);
        let demands = problem.demands_beside(kept);
        let mut shapes = Vec::new();
        for item_type in (0..demands.len()).filter(|&item_type| demands[item_type] > 0) {
            shapes.extend([false, true].into_iter().filter_map(|rotated| {
                let (length, width) =
                    sizes.lying(&problem.item_types[item_type].size, direction, rotated)?;
                let size = Size::new(length, width);
                let shape = Shape { size, item_type: item_type as u32, rotated, profit: 0 };
                (width <= widest_strip).then_some(shape)
            }));
        }
        let true_profit = |shape: &Shape| {
            let item_type = shape.item_type as usize;
            (problem.item_types[item_type].value - multipliers[item_type]).max(1) as f64
        };
        let density = |shape: &Shape| true_profit(shape) / shape.size.area() as f64;
        shapes.sort_by(|a, b| density(b).total_cmp(&density(a)));
        shapes.truncate(MOST_SHAPES);
        let quantum = shapes.first().map_or(1.0, density) * sheet.area() as f64 / SHEET_PROFIT;
        shapes.iter_mut().for_each(|shape| shape.profit = (true_profit(shape) / quantum) as i32);
        shapes.sort_by_key(|shape| Reverse((shape.size.length, shape.size.width)));
        let sized = shapes.iter().map(|shape| (shape.item_type, shape.size)).collect();
        let counts = Counts::new(problem, sized, multipliers);
        let mut kept_counts = Words::from_elem(0, counts.words());
        for (item_type, pieces) in kept.uses() {
            for (word, one) in kept_counts.iter_mut().zip(counts.of_type(item_type as u32)) {
                *word += one * pieces;
            }
        }
        let priced = |(&multiplier, &demand): (&i64, &u64)| multiplier as f64 * demand as f64;
        Self {
            problem,
            constraints,
            direction,
            sheet,
            narrowest_strip,
            widest_strip,
            counts,
            room,
            kept: kept_counts,
            constant_term: multipliers.iter().zip(&demands).map(priced).sum(),
            quantum,
            density: SHEET_PROFIT / sheet.area() as f64,
            stacks: Vec::new(),
            words: Vec::new(),
            shapes,
        }
    }

    /// Whether each piece is a stack by itself. A T-shape gets only such patterns too.
    fn is_two_stage(&self) -> bool {
        let pattern_type = self.problem.sizes.pattern_type;
        pattern_type.most_stages() == 2 || pattern_type.has_head()
    }

    /// Whether all stacks of a strip must be as wide as the strip.
    pub fn is_level(&self) -> bool {
        self.problem.sizes.exact && self.is_two_stage()
    }

    /// The least waste that a cut may leave, if it leaves any.
    pub fn least_slack(&self) -> u32 {
        self.constraints.map_or(0, |constraints| constraints.least_slack as u32)
    }

    #[inline]
    pub fn allows_slack(&self, slack: u32) -> bool {
        self.constraints.is_none_or(|constraints| constraints.allows_slack(slack.into()))
    }

    #[inline(always)]
    pub fn counts_of(&self, stack: u32) -> &[u64] {
        &self.words[stack as usize * self.counts.words()..][..self.counts.words()]
    }

    /// Lists about so many stacks within so many bytes, of which none loses more than `most_loss`.
    pub fn fill(
        &mut self,
        count: usize,
        bytes: usize,
        most_loss: f64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let shapes = self.shapes.len();
        let count = count.min(bytes / (STACK_BYTES + 2 * size_of_val(&self.kept[..])));
        let per_shape = if self.is_two_stage() { 1 } else { count.div_ceil(shapes.max(1)) };
        let pieces =
            Vec::from_iter(self.shapes.iter().map(|shape| self.counts.of_type(shape.item_type)));
        let mut candidates = BinaryHeap::new();
        for first in 0..shapes {
            candidates.clear();
            candidates.push(Reverse(Candidate { loss: 0, shape: first as u32, below: None }));
            let longest = self.shapes[first].size.length;
            for _ in 0..per_shape {
                let Some(Reverse(Candidate { shape, below, .. })) = candidates.pop() else { break };
                let number = self.stacks.len() as u32;
                let stack = self.stacked(shape, below, longest);
                let mut counts = pieces[shape as usize].clone();
                if let Some(below) = below {
                    add_counts(&mut counts, self.counts_of(below));
                }
                self.stacks.push(stack);
                self.words.extend_from_slice(&counts);
                add_counts(&mut counts, &self.kept);
                for next in (shape..shapes as u32).take(FOLLOWERS) {
                    let Stack { size, profit, .. } = self.stacked(next, Some(number), longest);
                    let area = f64::from(size.length) * f64::from(size.width);
                    let loss = self.density * (area * (1.0 + HEIGHT_LOSS)) - f64::from(profit);
                    let is_as_long = self.shapes[next as usize].size.length == size.length;
                    if size.width <= self.widest_strip
                        && size.length <= self.sheet.length
                        && loss <= most_loss
                        && (is_as_long || !self.problem.sizes.exact)
                        && self.counts.allows(&counts, &pieces[next as usize])
                    {
                        let below = Some(number);
                        candidates.push(Reverse(Candidate {
                            loss: loss as i64,
                            shape: next,
                            below,
                        }));
                    }
                }
                meter.spend(work::LISTED_STACK)?;
            }
        }
        Ok(())
    }

    /// A piece of this shape on top of a listed stack, whose first piece has the length `longest`, or alone.
    #[inline(always)]
    fn stacked(&self, shape: u32, below: Option<u32>, longest: u32) -> Stack {
        let Shape { mut size, item_type, mut profit, .. } = self.shapes[shape as usize];
        let mut value = self.problem.item_types[item_type as usize].value;
        if let Some(below) = below.map(|below| &self.stacks[below as usize]) {
            // A piece that would leave a sliver beside the longest one makes the stack longer.
            let leaves_sliver = !self.allows_slack(longest - size.length);
            let loose_length = longest.saturating_add(self.least_slack());
            size.length = if leaves_sliver { loose_length } else { below.size.length };
            size.width = size.width.saturating_add(below.size.width);
            profit += below.profit;
            value += below.value;
        }
        Stack { size, profit, value, is_loose: size.length > longest, shape, below }
    }

    /// A listed stack, with item types in place of items.
    pub fn to_panel(&self, stack: u32) -> Panel {
        let stacks = std::iter::successors(Some(stack), |&stack| self.stacks[stack as usize].below);
        let shapes = stacks.map(|stack| self.shapes[self.stacks[stack as usize].shape as usize]);
        let pieces = shapes.map(|shape| Pieces::new(shape.item_type as usize, 1, shape.rotated));
        self.problem.fit().row(self.direction.other(), 1, Vec::from_iter(pieces).into_iter().rev())
    }
}

#[inline(always)]
pub(super) fn add_counts(counts: &mut [u64], more: &[u64]) {
    counts.iter_mut().zip(more).for_each(|(word, more)| *word += more);
}
