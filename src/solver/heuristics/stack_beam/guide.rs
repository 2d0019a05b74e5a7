//! What the rest of a strip and of the sheet could gain with the listed stacks, and the stacks in the orders in
//! which a beam asks for them.

use std::ops::Range;

use super::list::StackList;
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::Grid;
use crate::search::{Tuning, work};

/// A stack in its line.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub stack: u32,
    pub width: u32,
    pub gain: i32,
    /// The best gain of it and of the narrower ones of its line.
    pub best: i32,
}

/// The stacks of one length that fit a strip.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub length: u32,
    pub best: i32,
    /// Among the members.
    pub start: u32,
    pub end: u32,
}

/// One width that a strip may have.
pub(super) struct Strip {
    pub width: u32,
    row: Row,
    /// By rising length, once a state has asked for them.
    pub lines: Vec<Line>,
}

/// A stack that starts a strip, and gives it its width.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub stack: u32,
    pub strip: u32,
    pub width: u32,
    pub length: u32,
    /// That of the whole strip.
    pub gain: i32,
}

#[derive(Default)]
pub(super) struct Guide {
    /// By rising length, and then width.
    pub members: Vec<Member>,
    lines: Vec<Line>,
    pub strips: Vec<Strip>,
    /// By rising width.
    pub openings: Vec<Opening>,
    grid: Grid,
    along: Rows,
    /// By the width that is left.
    across: Vec<i32>,
    /// Along the strips and across them, by their start along.
    pub defects: Vec<(Range<u32>, Range<u32>)>,
}

impl Guide {
    pub fn new(list: &StackList, tuning: &Tuning, meter: &mut Meter) -> Result<Self, Interrupted> {
        // Each stack may add a row, and the rows' vector may have as much again to spare.
        let affordable =
            tuning.stacks.table_bytes / (4 * size_of::<i32>() * (1 + list.stacks.len()));
        let grid =
            Grid::new(list.sheet, usize::MAX, affordable.min(tuning.stacks.cells as usize).max(2));
        let span = |range: &Range<u64>| range.start as u32..range.end as u32;
        let mut guide = Self { grid, ..Self::default() };
        for (along, across) in list.site().into_iter().flat_map(|site| &site.defects) {
            guide.defects.push(list.direction.orient(span(along), span(across)));
        }
        guide.defects.sort_unstable_by_key(|(along, _)| along.start);
        guide.list_lines(list);
        guide.list_openings(list);
        meter.spend(work::GUIDED_STACK * list.stacks.len())?;
        guide.fill_strips(list, meter)?;
        guide.fill_sheet(list, meter)?;
        Ok(guide)
    }

    fn list_lines(&mut self, list: &StackList) {
        let size = |&at: &u32| list.stacks[at as usize].size;
        let mut order = Vec::from_iter(0..list.stacks.len() as u32);
        order.sort_unstable_by_key(|at| (size(at).length, size(at).width));
        for same in order.chunk_by(|a, b| size(a).length == size(b).length) {
            let (start, mut best) = (self.members.len() as u32, 0);
            for &stack in same {
                let gain = list.stacks[stack as usize].gain;
                best = gain.max(best);
                self.members.push(Member { stack, width: size(&stack).width, gain, best });
            }
            let (length, end) = (size(&same[0]).length, self.members.len() as u32);
            self.lines.push(Line { length, best, start, end });
        }
    }

    /// With a least waste, a strip may also be so much wider than its first stack, and then takes any narrower one.
    fn list_openings(&mut self, list: &StackList) {
        let slack = list.site().map_or(0, |own| own.least_slack as u32);
        for (stack, own) in (0..).zip(&list.stacks) {
            let (length, own) = (own.size.length, own.size.width);
            let wider = (slack > 0).then(|| own.saturating_add(slack).max(list.strips.0));
            let least = Some(own.max(list.strips.0)).filter(|&least| Some(least) != wider);
            let suits = |&width: &u32| {
                width <= list.strips.1
                    && list.allows_slack(width - own)
                    && (!list.is_level() || width == own)
            };
            let widths = least.into_iter().chain(wider).filter(suits);
            self.openings.extend(widths.map(|width| Opening {
                stack,
                strip: 0,
                width,
                length,
                gain: 0,
            }));
        }
        self.openings.sort_unstable_by_key(|own| own.width);
    }

    /// A strip may take any stack any number of times.
    fn fill_strips(&mut self, list: &StackList, meter: &mut Meter) -> Result<(), Interrupted> {
        let mut stacks = self.members.clone();
        stacks.sort_unstable_by_key(|own| own.width);
        self.along.reset(self.grid.along(list.sheet.length));
        let (mut stacks, mut row) = (stacks.iter().peekable(), Row::EMPTY);
        for same in self.openings.chunk_by_mut(|a, b| a.width == b.width) {
            let (width, shared) = (same[0].width, row);
            while let Some(own) = stacks.next_if(|own| own.width <= width) {
                let cells = self.grid.along(list.stacks[own.stack as usize].size.length).max(1);
                if cells <= self.grid.along(list.sheet.length)
                    && own.gain > self.along.get(row, cells)
                {
                    row = if row == shared { self.along.copy(row) } else { row };
                    self.along.add_any(row, cells, own.gain);
                }
                meter.spend(self.along.take_work())?;
            }
            for own in same {
                let rest = self.along.get(row, self.grid.along(list.sheet.length - own.length));
                (own.strip, own.gain) =
                    (self.strips.len() as u32, list.stacks[own.stack as usize].gain + rest);
            }
            self.strips.push(Strip { width, row, lines: Vec::new() });
        }
        Ok(())
    }

    fn fill_sheet(&mut self, list: &StackList, meter: &mut Meter) -> Result<(), Interrupted> {
        let (sheet, shift) = (list.sheet, self.grid.width_shift);
        let (most, mut useful, mut rows) =
            (list.room >> shift, Vec::<&Strip>::new(), Rows::default());
        rows.reset(most);
        let row = rows.copy(Row::EMPTY);
        for own in &self.strips {
            let (cells, gain) =
                ((own.width >> shift).max(1), self.rest_of_strip(own, sheet.length));
            if cells <= most && gain > rows.get(row, cells) {
                rows.add_any(row, cells, gain);
                meter.spend(rows.take_work())?;
            }
            useful.extend(useful.last().is_none_or(|last| last.row != own.row).then_some(own));
        }
        let mut across = rows.cells(row).to_vec();
        for left in (1..across.len()).filter(|_| !self.defects.is_empty()) {
            let (edge, mut best) = (sheet.width - ((left as u32) << shift), across[left - 1]);
            let sized = useful.iter().map(|own| (own, (own.width >> shift).max(1) as usize));
            for (own, cells) in sized.take_while(|own| own.1 <= left) {
                if self.rest_of_strip(own, sheet.length) + across[left - cells] > best {
                    best = best.max(
                        self.between_defects(own, edge, 0..sheet.length) + across[left - cells],
                    );
                }
            }
            across[left] = best;
            meter.spend(useful.len() * (work::OPENING + self.defects.len()))?;
        }
        self.across = across;
        Ok(())
    }

    pub fn is_hit(&self, across: Range<u32>) -> bool {
        self.defects.iter().any(|own| own.1.end > across.start && own.1.start < across.end)
    }

    /// What a strip that starts at `edge` gains in a span, if no stack passes beside a defect.
    #[inline]
    pub fn between_defects(
        &self,
        strip: &Strip,
        edge: u32,
        Range { mut start, end }: Range<u32>,
    ) -> i32 {
        let mut gain = 0;
        for (along, across) in &self.defects {
            if across.end > edge && across.start < edge + strip.width {
                gain += self.rest_of_strip(strip, along.start.min(end).saturating_sub(start));
                start = start.max(along.end);
            }
        }
        gain + self.rest_of_strip(strip, end.saturating_sub(start))
    }

    #[inline(always)]
    pub fn rest_of_strip(&self, strip: &Strip, length: u32) -> i32 {
        self.along.get(strip.row, self.grid.along(length))
    }

    #[inline(always)]
    pub fn rest_of_sheet(&self, width: u32) -> i32 {
        self.across[self.grid.row(width)]
    }

    /// Makes sure that a strip has its lines. Returns the work.
    pub fn prepare(&mut self, strip: u32) -> usize {
        let Strip { width, lines, .. } = &mut self.strips[strip as usize];
        if !lines.is_empty() {
            return 0;
        }
        lines.extend(self.lines.iter().filter_map(|line| {
            let all = &self.members[line.start as usize..line.end as usize];
            let fitting = &all[..all.partition_point(|own| own.width <= *width)];
            Some(Line {
                best: fitting.last()?.best,
                end: line.start + fitting.len() as u32,
                ..*line
            })
        }));
        work::LINE_SEARCH * self.lines.len()
    }
}
