//! What stacks, strips and the sheet can gain at most. Sizes are rounded down to cells, so whatever
//! fitted still fits.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use crate::budget::Budget;
use crate::fault::{Fault, ensure};
use crate::model::{Model, Shape};

pub struct Leads {
    pub is_t_shape: bool,
    pub widths: RangeInclusive<u64>,
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    pub multipliers: Vec<u64>,
}

/// So a gain below 2^62 for each cell of the sheet overflows nothing.
const MAX_CELLS: u64 = 1 << 16;

/// The best gain within each number of cells.
#[derive(Clone)]
pub(super) struct Cells(Vec<i128>);

impl Cells {
    pub fn new(room: usize) -> Self {
        Self(vec![0; room + 1])
    }

    pub fn at(&self, room: usize) -> i128 {
        self.0[room]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Adds any number of a part, unless what is there gains as much in its size.
    pub fn add_any(&mut self, size: usize, gain: i128, budget: &mut Budget) -> Result<(), Fault> {
        if self.0.get(size).is_some_and(|&known| gain > known) {
            (size..self.0.len()).for_each(|at| self.raise(at, size, gain));
            budget.spend(2 * self.0.len())?;
        }
        Ok(())
    }

    /// Adds up to `count` of a part, in lots of 1, 2, 4 and so on and a rest.
    pub fn add_some(
        &mut self,
        size: usize,
        gain: i128,
        count: u64,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (mut count, mut lot) = (count.min((self.0.len() / size.max(1)) as u64) as usize, 1);
        while count > 0 && gain > 0 {
            lot = count.min(lot);
            (lot * size..self.0.len())
                .rev()
                .for_each(|at| self.raise(at, lot * size, lot as i128 * gain));
            budget.spend(2 * self.0.len())?;
            (count, lot) = (count - lot, 2 * lot);
        }
        Ok(())
    }

    fn raise(&mut self, at: usize, size: usize, gain: i128) {
        self.0[at] = self.0[at].max(self.0[at - size] + gain);
    }
}

/// Widths of strips that are all in one cell.
pub(super) struct Band {
    pub least: u64,
    pub most: u64,
    pub cell: usize,
}

pub(super) struct Tables<'a> {
    pub model: &'a Model,
    cell: (u64, u64),
    /// The sheet's sides in cells.
    pub along: usize,
    pub across: usize,
    /// By falling length, and then falling width.
    pub shapes: Vec<&'a Shape>,
    /// For each kind.
    pub gains: Vec<i128>,
    /// What a pattern must gain.
    pub target: i128,
    /// For each shape: the best stack of it and the later shapes that may join it, by width.
    pub stacks: Vec<Cells>,
    /// By width: the best strip of stacks.
    pub strips: Vec<i128>,
    /// The strips beside the lead, each with its best gain, and their best sum by width.
    pub others: Vec<(Band, i128)>,
    pub sheet: Cells,
}

impl<'a> Tables<'a> {
    pub fn new(model: &'a Model, leads: &Leads, budget: &mut Budget) -> Result<Self, Fault> {
        let cells = |side: u64, cell| side.checked_div(cell).filter(|&cells| cells < MAX_CELLS);
        let sides = cells(model.length, leads.cell.0).zip(cells(model.width, leads.cell.1));
        let (along, across) = sides.ok_or(Fault::Wrong("the cells are too small"))?;
        let mut shapes = Vec::from_iter(&model.shapes);
        shapes.sort_by_key(|shape| (Reverse((shape.length, shape.width)), shape.kind));
        budget.hold((shapes.len() + 1) * size_of::<i128>() * (along + across + 2) as usize)?;

        let pairs = || model.kinds.iter().zip(&leads.multipliers);
        ensure(
            pairs().all(|(kind, &multiplier)| multiplier <= kind.value),
            "a multiplier is above its value",
        )?;
        let gains =
            Vec::from_iter(pairs().map(|(kind, &multiplier)| i128::from(kind.value - multiplier)));
        let is_bounded = |shape: &&Shape| {
            gains[shape.kind] == 0 || (shape.length >= leads.cell.0 && shape.width >= leads.cell.1)
        };
        ensure(shapes.iter().all(is_bounded), "a piece that is smaller than a cell has a gain")?;
        let owed: i128 = pairs()
            .map(|(kind, &multiplier)| i128::from(multiplier) * i128::from(kind.demand))
            .sum();

        let (along, across, (stacks, strips, others)) =
            (along as usize, across as usize, Default::default());
        let (target, sheet) = (model.needed - owed, Cells::new(across));
        let mut tables = Self {
            model,
            cell: leads.cell,
            along,
            across,
            shapes,
            gains,
            target,
            stacks,
            strips,
            others,
            sheet,
        };
        tables.fill_stacks(tables.width(*leads.widths.end()), budget)?;
        let room = model.width - leads.widths.start();
        tables.others = match leads.is_t_shape {
            true => tables.plain_strips(room, budget)?,
            false => {
                let bands = tables.bands(&(1..=room.min(*leads.widths.end())));
                bands
                    .map(|band| (tables.strips[band.cell], band))
                    .map(|(gain, band)| (band, gain))
                    .collect()
            }
        };
        for (band, gain) in &tables.others {
            tables.sheet.add_any(band.cell, *gain, budget)?;
        }
        Ok(tables)
    }

    pub fn length(&self, length: u64) -> usize {
        (length / self.cell.0) as usize
    }

    pub fn width(&self, width: u64) -> usize {
        (width / self.cell.1) as usize
    }

    pub fn bands(&self, widths: &RangeInclusive<u64>) -> impl Iterator<Item = Band> + use<> {
        let (size, least, most) = (self.cell.1, *widths.start(), *widths.end());
        (least / size..=most / size).map(move |cell| Band {
            least: least.max(cell * size),
            most: most.min(cell * size + (size - 1)),
            cell: cell as usize,
        })
    }

    /// Whether a stack that starts with the one shape may hold the other.
    pub fn joins(&self, first: usize, other: usize) -> bool {
        let (first, other) = (self.shapes[first].length, self.shapes[other].length);
        other == first || (other < first && !self.model.is_exact)
    }

    fn fill_stacks(&mut self, widest: usize, budget: &mut Budget) -> Result<(), Fault> {
        let mut stack = Cells::new(widest);
        for (at, shape) in self.shapes.iter().enumerate().rev() {
            if at + 1 < self.shapes.len() && !self.joins(at, at + 1) {
                stack = Cells::new(widest);
            }
            let demand = self.model.kinds[shape.kind].demand;
            stack.add_some(self.width(shape.width), self.gains[shape.kind], demand, budget)?;
            self.stacks.push(stack.clone());
        }
        self.stacks.reverse();
        let mut strip = Cells::new(self.along);
        let lengths = Vec::from_iter(self.shapes.iter().map(|shape| self.length(shape.length)));
        for width in 0..=widest {
            for (&length, stack) in lengths.iter().zip(&self.stacks).rev() {
                strip.add_any(length, stack.at(width), budget)?;
            }
            budget.spend(8 * lengths.len())?;
            self.strips.push(strip.at(self.along));
        }
        Ok(())
    }

    fn plain_strips(&self, room: u64, budget: &mut Budget) -> Result<Vec<(Band, i128)>, Fault> {
        let (mut strip, mut strips) = (Cells::new(self.along), Vec::new());
        let classes = self.model.shapes.chunk_by(|a, b| a.width == b.width).rev();
        for class in classes.take_while(|class| class[0].width <= room) {
            if self.model.is_exact {
                strip = Cells::new(self.along);
            }
            for shape in class {
                let demand = self.model.kinds[shape.kind].demand;
                strip.add_some(
                    self.length(shape.length),
                    self.gains[shape.kind],
                    demand,
                    budget,
                )?;
            }
            let width = class[0].width;
            strips.push((
                Band { least: width, most: width, cell: self.width(width) },
                strip.at(self.along),
            ));
        }
        Ok(strips)
    }
}
