//! The Lagrangian bound of the patterns whose lead has a width in a range. Three knapsacks give it, as in Gilmore and
//! Gomory's staged recursion: pieces across a stack, stacks along a strip, and strips across the sheet.
//!
//! Widths and lengths are in cells here, and profits in quanta.

use std::ops::RangeInclusive;

use twocut_problem::{Fit, Panel, Pattern};

use super::shapes::StackView;
use crate::knapsack::traced::{Chains, Offer, Taken, Unbounded};
use crate::knapsack::{Interrupted, Meter, Row};
use crate::model::{Grid, Problem, ReducedProfits, Shape};
use crate::search::listed::Terms;

/// Filling the tables counts for this work, beside its rows.
const FILL_WORK: usize = 300;
/// Each shape adds this work.
const SHAPE_WORK: usize = 25;
/// Finding and sorting a best stack counts for this work.
const STACK_WORK: usize = 20;

/// The best stack of one width in the chain that starts at a shape.
#[derive(Clone, Copy, Default)]
struct BestStack {
    width: u32,
    shape: u32,
}

#[derive(Default)]
pub(super) struct Tables {
    pub grid: Grid,
    pub profits: ReducedProfits,
    /// For each shape, the best stacks of it and of the later shapes that may join it.
    pub stacks: Chains,
    /// The profit of the best strip of stacks, by width.
    pub leads: Vec<i32>,
    /// The profit of the best other strip, by width.
    pub others: Vec<i32>,
    /// The other strips across the sheet. A strip's label is its width.
    pub sheet: Unbounded<u32>,
    strips: Unbounded<BestStack>,
    /// In a T-shape, the best plain strips of each shape and of the narrower ones that may join it.
    plain_strips: Chains,
    /// The stacks that no shorter or narrower one matches, by rising width.
    best_stacks: Vec<Offer<BestStack>>,
    /// The same stacks before they are sorted.
    unsorted: Vec<Offer<BestStack>>,
    /// Where the next stack of each width goes in that sort.
    places: Vec<u32>,
}

impl Tables {
    pub fn fill(
        &mut self,
        problem: &Problem,
        view: &StackView,
        leads: &RangeInclusive<u32>,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        meter.spend(FILL_WORK + SHAPE_WORK * view.shapes.len())?;
        let widest_lead = self.grid.across(*leads.end());
        self.fill_stacks(problem, view, widest_lead, meter)?;
        self.find_best_stacks(view, widest_lead, meter)?;
        self.sort_best_stacks(widest_lead);
        self.fill_leads(view, widest_lead, meter)?;
        let room = self.grid.across(view.width - leads.start());
        self.others.clear();
        if view.is_t_shape {
            self.fill_plain_strips(problem, view, room, meter)?;
        } else {
            self.others.extend_from_slice(&self.leads[..=room.min(widest_lead) as usize]);
        }
        let too_narrow = self.grid.across(view.narrowest_strip) as usize;
        self.others.iter_mut().take(too_narrow).for_each(|profit| *profit = 0);
        self.sheet.reset(self.grid.across(view.width));
        for (width, &profit) in (0..).zip(&self.others) {
            self.sheet.add(Offer { label: width, size: width, profit }, meter)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn profit_of(&self, shape: &Shape) -> i32 {
        self.profits.by_type[shape.item_type as usize]
    }

    fn fill_stacks(
        &mut self,
        problem: &Problem,
        view: &StackView,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.stacks.reset(view.shapes.len(), widest);
        for (number, shape) in view.shapes.iter().enumerate().rev() {
            let link = Offer {
                label: Some(number + 1).filter(|&next| next < view.chain_ends[number]),
                size: self.grid.across(shape.width),
                profit: self.profit_of(shape),
            };
            self.stacks.add(number, link, problem.most_pieces(shape), meter)?;
        }
        Ok(())
    }

    /// Finds the cells that are better than the narrower cell beside them, and than that of the shorter shapes.
    fn find_best_stacks(
        &mut self,
        view: &StackView,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.unsorted.clear();
        let mut shorter_row = Row::EMPTY;
        for (number, shape) in view.shapes.iter().enumerate().rev() {
            let row = self.stacks.row_of[number];
            let is_first_of_length = number == 0 || view.shapes[number - 1].length > shape.length;
            if !is_first_of_length || row == shorter_row {
                continue;
            }
            let known = self.unsorted.len();
            let size = self.grid.along(shape.length);
            self.stacks.rows.for_each_better(row, shorter_row, |width, profit| {
                let label = BestStack { width, shape: number as u32 };
                self.unsorted.push(Offer { label, size, profit });
            });
            shorter_row = row;
            meter.spend(widest as usize / 3 + STACK_WORK * (self.unsorted.len() - known))?;
        }
        Ok(())
    }

    /// A counting sort by width, which keeps the shorter stacks of a width first.
    fn sort_best_stacks(&mut self, widest: u32) {
        self.places.clear();
        self.places.resize(widest as usize + 2, 0);
        for stack in &self.unsorted {
            self.places[stack.label.width as usize + 1] += 1;
        }
        for width in 1..self.places.len() {
            self.places[width] += self.places[width - 1];
        }
        self.best_stacks.resize(self.unsorted.len(), Offer::default());
        for stack in &self.unsorted {
            let place = &mut self.places[stack.label.width as usize];
            self.best_stacks[*place as usize] = *stack;
            *place += 1;
        }
    }

    /// One knapsack serves all widths in turn, as a wider strip only has more stacks to choose from.
    fn fill_leads(
        &mut self,
        view: &StackView,
        widest: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let length = self.grid.along(view.length);
        self.strips.reset(length);
        self.leads.clear();
        for &stack in &self.best_stacks {
            if stack.profit > self.strips.best(stack.size) {
                self.leads.resize(stack.label.width as usize, self.strips.best(length));
                self.strips.add(stack, meter)?;
            }
        }
        self.leads.resize(widest as usize + 1, self.strips.best(length));
        meter.spend(3 * widest as usize)
    }

    fn fill_plain_strips(
        &mut self,
        problem: &Problem,
        view: &StackView,
        room: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let length = self.grid.along(view.length);
        self.plain_strips.reset(view.shapes.len(), length);
        self.others.resize(room as usize + 1, 0);
        let mut narrower = None;
        for &number in &view.by_width {
            let shape = &view.shapes[number];
            let may_join =
                |&other: &usize| !view.is_exact || view.shapes[other].width == shape.width;
            let link = Offer {
                label: narrower.replace(number).filter(may_join),
                size: self.grid.along(shape.length),
                profit: self.profit_of(shape),
            };
            let Some(best) = self.others.get_mut(self.grid.row(shape.width)) else { break };
            self.plain_strips.add(number, link, problem.most_pieces(shape), meter)?;
            *best = self.plain_strips.best(number, length).max(*best);
        }
        Ok(())
    }

    /// The most profit of a pattern whose lead's width is in this cell.
    pub fn profit_with_lead(&self, view: &StackView, lead: u32) -> i32 {
        self.leads[lead as usize] + self.sheet.best(self.grid.across(view.width) - lead)
    }

    pub fn cells_of(&self, widths: &RangeInclusive<u32>) -> RangeInclusive<u32> {
        self.grid.across(*widths.start())..=self.grid.across(*widths.end())
    }

    pub fn terms<'a>(&'a self, problem: &'a Problem) -> Terms<'a> {
        Terms {
            item_types: &problem.item_types,
            profits: &self.profits,
            cell: self.grid.width_shift,
        }
    }

    /// The best relaxed pattern with its lead in this cell, with item types in place of items. It may exceed the
    /// demands, and is sure to fit the sheet only if the grid is exact.
    pub fn trace(
        &mut self,
        view: &StackView,
        fit: Fit,
        lead: u32,
        meter: &mut Meter,
    ) -> Result<Pattern, Interrupted> {
        let mut strips = Vec::new();
        let mut stacked = vec![Taken { label: lead, count: 1 }];
        for other in self.sheet.best_choice(self.grid.across(view.width) - lead) {
            if view.is_t_shape {
                strips.push(self.trace_plain_strip(view, fit, other));
            } else {
                stacked.push(other);
            }
        }
        // The strips' knapsack has only its last row, so it is filled again, up to each width in turn.
        stacked.sort_unstable_by_key(|strip| strip.label);
        let length = self.grid.along(view.length);
        let mut stacks = self.strips.accepted.clone().into_iter().peekable();
        self.strips.reset(length);
        for Taken { label: width, count } in stacked {
            while let Some(stack) = stacks.next_if(|stack| stack.label.width <= width) {
                self.strips.add(stack, meter)?;
            }
            let choice = self.strips.best_choice(length).into_iter();
            let stacks = choice.map(|stack| self.trace_stack(view, fit, stack));
            strips.push(fit.of(view.direction, count.into(), stacks));
        }
        Ok(Pattern::of(view.direction, strips))
    }

    fn trace_stack(&self, view: &StackView, fit: Fit, stack: Taken<BestStack>) -> Panel {
        let choice = self.stacks.best_choice(stack.label.shape as usize, stack.label.width);
        let pieces = choice.iter().map(|taken| view.shapes[taken.label].pieces(taken.count));
        fit.row(view.direction.other(), stack.count.into(), pieces)
    }

    fn trace_plain_strip(&self, view: &StackView, fit: Fit, strip: Taken<u32>) -> Panel {
        let length = self.grid.along(view.length);
        let is_best = |&&shape: &&usize| {
            self.grid.across(view.shapes[shape].width) == strip.label
                && self.plain_strips.best(shape, length) == self.others[strip.label as usize]
        };
        let widest = view.by_width.iter().find(is_best);
        let choice =
            widest.into_iter().flat_map(|&shape| self.plain_strips.best_choice(shape, length));
        let stacks = choice.map(|taken| {
            fit.row(
                view.direction.other(),
                taken.count.into(),
                [view.shapes[taken.label].pieces(1)],
            )
        });
        fit.of(view.direction, strip.count.into(), stacks)
    }
}
