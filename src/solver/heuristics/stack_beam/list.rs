//! The stacks that a beam may use: for each shape, those that start with it and lose least.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use twocut_problem::{Direction, Panel, Pattern, Pieces, Site};

use crate::knapsack::{Interrupted, Meter};
use crate::model::{Counts, ItemType, Problem, Size, Words};
use crate::search::work;

/// The gains of a whole sheet add up to about this.
const SHEET_GAIN: f64 = (1 << 28) as f64;
/// The most shapes, which are those that gain most for their area.
const MOST_SHAPES: usize = 400;
/// What a stack takes beside its counts, with its share of the guide.
const STACK_BYTES: usize = 4000;
/// A piece is followed by one of so many next shorter shapes.
const FOLLOWERS: usize = 24;
/// This share of a stack's area counts as lost, so that pieces of one length do not crowd out all others.
const HEIGHT_LOSS: f64 = 0.002;

/// In true sizes with the kerf, as a site's rules are.
#[derive(Clone, Copy)]
struct Shape {
    size: Size,
    item_type: u32,
    rotated: bool,
    gain: i32,
}

#[derive(Clone, Copy)]
pub(super) struct Stack {
    pub size: Size,
    pub gain: i32,
    pub value: i64,
    /// Whether it is longer than all of its pieces, so that it can take in a sliver.
    pub is_loose: bool,
    /// Its last piece, and the stack of the others.
    shape: u32,
    below: Option<u32>,
}

pub(super) struct StackList<'a> {
    pub problem: &'a Problem<'a>,
    pub direction: Direction,
    /// Along the strips and across them.
    pub sheet: Size,
    /// The least and the greatest width of a strip.
    pub strips: (u32, u32),
    pub counts: Counts,
    /// The width that the kept strips leave, their counts, and Σ λ·b for the demand that they leave.
    pub room: u32,
    pub taken: Words,
    pub owed: f64,
    /// What a gain of 1 is worth, and the most that a piece gains for its area.
    pub quantum: f64,
    pub density: f64,
    pub stacks: Vec<Stack>,
    words: Vec<u64>,
    /// By falling length.
    shapes: Vec<Shape>,
}

impl<'a> StackList<'a> {
    /// For the rest of a sheet that has the strips of `kept`. It has no stacks yet.
    pub fn new(problem: &'a Problem, kept: &Pattern, multipliers: &[i64]) -> Self {
        let Problem { sizes, ref item_types, .. } = *problem;
        let direction = kept.first_cut();
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let sheet = Size::new(length, width);
        let room = problem.room_beside(kept).width;
        let (least, most) = sizes.site.as_ref().map_or(sizes.strips, |site| site.strips);
        let strips = (least, most.min(room));
        let left = problem.demands_beside(kept);
        let mut shapes = Vec::new();
        for (item_type, ItemType { size, .. }) in
            (0..).zip(item_types).filter(|&(item_type, _)| left[item_type as usize] > 0)
        {
            shapes.extend([false, true].into_iter().filter_map(|rotated| {
                let (length, width) = sizes.lying(size, direction, rotated)?;
                let size = Size::new(length, width);
                (width <= strips.1).then_some(Shape { size, item_type, rotated, gain: 0 })
            }));
        }
        let surplus = |shape: &Shape| {
            (item_types[shape.item_type as usize].value - multipliers[shape.item_type as usize])
                .max(1) as f64
        };
        let density = |shape: &Shape| surplus(shape) / shape.size.area() as f64;
        shapes.sort_by(|a, b| density(b).total_cmp(&density(a)));
        shapes.truncate(MOST_SHAPES);
        let quantum = shapes.first().map_or(1.0, density) * sheet.area() as f64 / SHEET_GAIN;
        shapes.iter_mut().for_each(|shape| shape.gain = (surplus(shape) / quantum) as i32);
        shapes.sort_by_key(|shape| Reverse((shape.size.length, shape.size.width)));
        let sized = shapes.iter().map(|shape| (shape.item_type, shape.size)).collect();
        let counts = Counts::new(problem, sized, multipliers);
        let mut taken = Words::from_elem(0, counts.words());
        for (item_type, pieces) in kept.uses() {
            taken
                .iter_mut()
                .zip(counts.of_type(item_type as u32))
                .for_each(|(word, one)| *word += one * pieces);
        }
        let owed = multipliers
            .iter()
            .zip(&left)
            .map(|(&multiplier, &left)| multiplier as f64 * left as f64)
            .sum();
        Self {
            room,
            taken,
            owed,
            problem,
            direction,
            sheet,
            strips,
            counts,
            quantum,
            density: SHEET_GAIN / sheet.area() as f64,
            stacks: Vec::new(),
            words: Vec::new(),
            shapes,
        }
    }

    /// Whether each piece is a stack of its own. A T-shape gets such patterns too.
    fn is_two_stage(&self) -> bool {
        let own = self.problem.sizes.pattern_type;
        own.most_stages() == 2 || own.has_head()
    }

    /// Whether all stacks of a strip must be as wide as it.
    pub fn is_level(&self) -> bool {
        self.problem.sizes.exact && self.is_two_stage()
    }

    pub fn site(&self) -> Option<&'a Site> {
        self.problem.sizes.site.as_deref()
    }

    pub fn has_defects(&self) -> bool {
        self.site().is_some_and(|own| !own.defects.is_empty())
    }

    #[inline]
    pub fn allows_slack(&self, slack: u32) -> bool {
        self.site().is_none_or(|site| site.allows_slack(slack.into()))
    }

    #[inline(always)]
    pub fn counts_of(&self, stack: u32) -> &[u64] {
        &self.words[stack as usize * self.counts.words()..][..self.counts.words()]
    }

    /// Lists about so many stacks within so many bytes, of which none loses more than `most_loss` against the best density.
    pub fn fill(
        &mut self,
        (count, bytes): (usize, usize),
        most_loss: f64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (sizes, shapes) = (self.problem.sizes, self.shapes.len());
        let count = count.min(bytes / (STACK_BYTES + 2 * size_of_val(&self.taken[..])));
        let per_shape = if self.is_two_stage() { 1 } else { count.div_ceil(shapes.max(1)) };
        let pieces =
            Vec::from_iter(self.shapes.iter().map(|own| self.counts.of_type(own.item_type)));
        let mut open = BinaryHeap::new();
        for first in 0..shapes {
            open.clear();
            open.push(Reverse((0, first as u32, None)));
            let longest = self.shapes[first].size.length;
            for _ in 0..per_shape {
                let Some(Reverse((_, shape, below))) = open.pop() else { break };
                let (at, stack) = self.add(shape, below, longest, &pieces[shape as usize]);
                let both = self.counts_of(at).iter().zip(&self.taken);
                let counts = Words::from_iter(both.map(|(own, taken)| own + taken));
                let followers = (shape as usize..shapes).take(FOLLOWERS);
                for (next, own) in followers.map(|next| (next, &self.shapes[next])) {
                    let width = stack.size.width.saturating_add(own.size.width);
                    let length = self.length_with(stack.size.length, longest, own);
                    let area = f64::from(length) * f64::from(width) * (1.0 + HEIGHT_LOSS);
                    let loss = self.density * area - f64::from(stack.gain) - f64::from(own.gain);
                    if width <= self.strips.1
                        && length <= self.sheet.length
                        && loss <= most_loss
                        && (!sizes.exact || own.size.length == length)
                        && self.counts.allows(&counts, &pieces[next])
                    {
                        open.push(Reverse((loss as i64, next as u32, Some(at))));
                    }
                }
                meter.spend(work::LISTED_STACK)?;
            }
        }
        Ok(())
    }

    /// A piece that would leave a sliver beside the longest makes the stack longer.
    fn length_with(&self, length: u32, longest: u32, shape: &Shape) -> u32 {
        match self.site().filter(|_| !self.allows_slack(longest - shape.size.length)) {
            Some(site) => longest.saturating_add(site.least_slack as u32),
            None => length,
        }
    }

    fn add(&mut self, shape: u32, below: Option<u32>, longest: u32, piece: &Words) -> (u32, Stack) {
        let own = self.shapes[shape as usize];
        let value = self.problem.item_types[own.item_type as usize].value;
        let (mut stack, mut counts) = (
            Stack { size: own.size, gain: own.gain, value, is_loose: false, shape, below },
            piece.clone(),
        );
        if let Some(below) = below {
            let Stack { size, gain, value, .. } = self.stacks[below as usize];
            stack.size = Size::new(
                self.length_with(size.length, longest, &own),
                size.width + own.size.width,
            );
            stack.is_loose = stack.size.length > longest;
            (stack.gain, stack.value) = (stack.gain + gain, stack.value + value);
            counts.iter_mut().zip(self.counts_of(below)).for_each(|(own, other)| *own += other);
        }
        self.words.extend_from_slice(&counts);
        self.stacks.push(stack);
        (self.stacks.len() as u32 - 1, stack)
    }

    /// With item types.
    pub fn to_panel(&self, stack: u32) -> Panel {
        let stacks = std::iter::successors(Some(stack), |&at| self.stacks[at as usize].below);
        let shapes = stacks.map(|at| self.shapes[self.stacks[at as usize].shape as usize]);
        let mut lots =
            Vec::from_iter(shapes.map(|own| Pieces::new(own.item_type as usize, 1, own.rotated)));
        lots.reverse();
        self.problem.fit().row(self.direction.other(), 1, lots)
    }
}
