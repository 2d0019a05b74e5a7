//! What the rest of a strip and the rest of the sheet could make with the listed stacks, if the demands are dropped.
//! The guide also has the stacks in the orders in which a beam asks for them.

use std::ops::Range;

use super::list::StackList;
use crate::knapsack::traced::{Offer, Unbounded};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::Grid;
use crate::search::{Tuning, work};

/// A stack in the class of its length.
#[derive(Clone, Copy)]
pub(super) struct ClassMember {
    pub stack: u32,
    pub width: u32,
    pub profit: i32,
    /// The best profit of it and of the narrower members of its class.
    pub best: i32,
}

/// The stacks of one length.
#[derive(Clone, Copy)]
pub(super) struct LengthClass {
    pub length: u32,
    pub best: i32,
    /// Its stacks are the members from `start` up to `end`.
    pub start: u32,
    pub end: u32,
}

/// One width that a strip may have.
pub(super) struct StripWidth {
    pub width: u32,
    row: Row,
    /// The stacks that fit the strip, by rising length. They are found when a state first asks for them.
    pub classes: Vec<LengthClass>,
}

/// A stack that starts a strip, and gives it its width.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub stack: u32,
    /// The number of the strip's width.
    pub strip: u32,
    pub width: u32,
    /// The length that the stack leaves.
    pub room: u32,
    /// The most profit of the whole strip.
    pub profit: i32,
}

/// A defect, by where it lies along the strips and across them.
pub(super) struct Defect {
    pub along: Range<u32>,
    across: Range<u32>,
}

impl Defect {
    /// Whether it reaches into the band of this width that starts at `edge`.
    #[inline(always)]
    pub fn crosses(&self, edge: u32, width: u32) -> bool {
        self.across.end > edge && self.across.start < edge + width
    }
}

#[derive(Default)]
pub(super) struct Guide {
    /// These are by rising length, and then by rising width.
    pub members: Vec<ClassMember>,
    classes: Vec<LengthClass>,
    /// These are by rising width.
    pub strips: Vec<StripWidth>,
    /// These are by rising width too.
    pub openings: Vec<Opening>,
    grid: Grid,
    strip_rows: Rows,
    /// The most profit in the width that is left of the sheet, by cell.
    sheet_row: Vec<i32>,
    /// These are by their start along the strips.
    pub defects: Vec<Defect>,
}

impl Guide {
    pub fn new(list: &StackList, tuning: &Tuning, meter: &mut Meter) -> Result<Self, Interrupted> {
        // Each stack may add a row, and the rows' vector may have as much again to spare.
        let bytes_per_cell = 4 * size_of::<i32>() * (1 + list.stacks.len());
        let cells = (tuning.stacks.table_bytes / bytes_per_cell).min(tuning.stacks.cells as usize);
        let grid = Grid::new(list.sheet, usize::MAX, cells.max(2));
        let mut guide = Self { grid, ..Self::default() };
        let span = |range: &Range<u64>| range.start as u32..range.end as u32;
        for defect in list.constraints.iter().flat_map(|constraints| &constraints.defects) {
            let (along, across) = defect.spans(list.direction);
            guide.defects.push(Defect { along: span(along), across: span(across) });
        }
        guide.defects.sort_unstable_by_key(|defect| defect.along.start);
        guide.list_classes(list);
        guide.list_openings(list);
        meter.spend(work::GUIDED_STACK * list.stacks.len())?;
        guide.fill_strips(list, meter)?;
        guide.fill_sheet(list, meter)?;
        if !guide.defects.is_empty() {
            guide.lower_sheet_for_defects(list, meter)?;
        }
        Ok(guide)
    }

    fn list_classes(&mut self, list: &StackList) {
        let size = |&stack: &u32| list.stacks[stack as usize].size;
        let mut order = Vec::from_iter(0..list.stacks.len() as u32);
        order.sort_unstable_by_key(|stack| (size(stack).length, size(stack).width));
        for class in order.chunk_by(|a, b| size(a).length == size(b).length) {
            let start = self.members.len() as u32;
            let mut best = 0;
            for &stack in class {
                let profit = list.stacks[stack as usize].profit;
                best = profit.max(best);
                self.members.push(ClassMember { stack, width: size(&stack).width, profit, best });
            }
            let end = self.members.len() as u32;
            self.classes.push(LengthClass { length: size(&class[0]).length, best, start, end });
        }
    }

    /// With a least waste, a strip may also be so much wider than its first stack, and then takes any narrower one.
    fn list_openings(&mut self, list: &StackList) {
        for (stack, size) in (0..).zip(list.stacks.iter().map(|stack| stack.size)) {
            let tight = size.width.max(list.narrowest_strip);
            let loose = size.width.saturating_add(list.least_slack()).max(tight);
            for width in std::iter::once(tight).chain((loose > tight).then_some(loose)) {
                if width <= list.widest_strip
                    && list.allows_slack(width - size.width)
                    && (!list.is_level() || width == size.width)
                {
                    let room = list.sheet.length - size.length;
                    self.openings.push(Opening { stack, strip: 0, width, room, profit: 0 });
                }
            }
        }
        self.openings.sort_unstable_by_key(|opening| opening.width);
    }

    /// Gives each width an unbounded knapsack of the stacks that fit it. A width that has no better stack than the
    /// one before shares its row.
    fn fill_strips(&mut self, list: &StackList, meter: &mut Meter) -> Result<(), Interrupted> {
        let Self { grid, strip_rows: rows, .. } = self;
        let mut members = self.members.clone();
        members.sort_unstable_by_key(|member| member.width);
        let mut members = members.iter().peekable();
        rows.reset(grid.along(list.sheet.length));
        let mut row = Row::EMPTY;
        for openings in self.openings.chunk_by_mut(|a, b| a.width == b.width) {
            let width = openings[0].width;
            let narrower_row = row;
            while let Some(member) = members.next_if(|member| member.width <= width) {
                let size = grid.along(list.stacks[member.stack as usize].size.length).max(1);
                if size <= grid.along(list.sheet.length) && member.profit > rows.get(row, size) {
                    if row == narrower_row {
                        row = rows.copy(row);
                    }
                    rows.add_any(row, size, member.profit);
                }
                meter.spend(rows.take_work())?;
            }
            for opening in openings {
                let rest = rows.get(row, grid.along(opening.room));
                opening.strip = self.strips.len() as u32;
                opening.profit = list.stacks[opening.stack as usize].profit + rest;
            }
            self.strips.push(StripWidth { width, row, classes: Vec::new() });
        }
        Ok(())
    }

    fn fill_sheet(&mut self, list: &StackList, meter: &mut Meter) -> Result<(), Interrupted> {
        let room = self.grid.across(list.room);
        let mut sheet = Unbounded::default();
        sheet.reset(room);
        for strip in &self.strips {
            let size = self.grid.across(strip.width).max(1);
            if size <= room {
                let profit = self.rest_of_strip(strip, list.sheet.length);
                sheet.add(Offer { label: (), size, profit }, meter)?;
            }
        }
        self.sheet_row = sheet.cells().to_vec();
        Ok(())
    }

    /// The width that is left tells where the next strip lies, and so which defects it meets.
    fn lower_sheet_for_defects(
        &mut self,
        list: &StackList,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let length = list.sheet.length;
        let mut strips = Vec::from_iter(&self.strips);
        strips.dedup_by_key(|strip| strip.row);
        for room in 1..self.sheet_row.len() {
            let (width_left, _) = self.grid.widths_of(room as u32);
            let edge = list.sheet.width - width_left;
            let mut best = self.sheet_row[room - 1];
            for strip in &strips {
                let Some(beside) = room.checked_sub(self.grid.row(strip.width).max(1)) else {
                    break;
                };
                let rest = self.sheet_row[beside];
                if self.rest_of_strip(strip, length) + rest > best {
                    best = best.max(self.between_defects(strip, edge, 0..length) + rest);
                }
            }
            self.sheet_row[room] = best;
            meter.spend(strips.len() * (work::OPENING + self.defects.len()))?;
        }
        Ok(())
    }

    /// The profit in a span of a strip that starts at `edge`, if no stack passes beside a defect.
    #[inline]
    pub fn between_defects(&self, strip: &StripWidth, edge: u32, span: Range<u32>) -> i32 {
        let Range { mut start, end } = span;
        let mut profit = 0;
        for defect in self.defects.iter().filter(|defect| defect.crosses(edge, strip.width)) {
            profit += self.rest_of_strip(strip, defect.along.start.min(end).saturating_sub(start));
            start = start.max(defect.along.end);
        }
        profit + self.rest_of_strip(strip, end.saturating_sub(start))
    }

    #[inline(always)]
    pub fn rest_of_strip(&self, strip: &StripWidth, length: u32) -> i32 {
        self.strip_rows.get(strip.row, self.grid.along(length))
    }

    #[inline(always)]
    pub fn rest_of_sheet(&self, width: u32) -> i32 {
        self.sheet_row[self.grid.row(width)]
    }

    /// Makes sure that a strip has its classes, and returns the work.
    pub fn prepare(&mut self, strip: u32) -> usize {
        let StripWidth { width, classes, .. } = &mut self.strips[strip as usize];
        if !classes.is_empty() {
            return 0;
        }
        classes.extend(self.classes.iter().filter_map(|class| {
            let members = &self.members[class.start as usize..class.end as usize];
            let fitting = &members[..members.partition_point(|member| member.width <= *width)];
            let end = class.start + fitting.len() as u32;
            Some(LengthClass { best: fitting.last()?.best, end, ..*class })
        }));
        work::LINE_SEARCH * self.classes.len()
    }
}
