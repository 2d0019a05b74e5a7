//! Finds the patterns that reach a target and have their lead in a range: lists the other strips that
//! such a pattern could have, then walks through the leads and completes each.

use std::ops::RangeInclusive;

use twocut_problem::{Fit, Panel, Pattern, Pieces};

use super::shapes::Shapes;
use super::tables::Tables;
use super::walk::{Buffers, Role, STARTS, Visit, Walk, Walked};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::model::Problem;
use crate::search::listed::{Combination, Listed, Overrun, Partial, Sink, StripList};
use crate::search::{Found, Incumbent, StackTuning, work};

/// Widths are walked together while what the rest of the sheet adds differs by less than the gap over this.
const BANDS_PER_GAP: i64 = 4;
/// A listed strip has at most so many pieces, and a pattern so many strips, as the walks recurse that deep.
const MOST_DEPTH: usize = 1000;

/// What a pattern must be worth to be searched for. Any that is met counts if it beats the incumbent.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub least: i64,
    pub incumbent: &'a Incumbent,
    pub list: Option<&'a (dyn Fn(Found) + Sync)>,
}

impl Target<'_> {
    #[inline]
    pub fn value(self) -> i64 {
        self.least.max(self.incumbent.cutoff())
    }
}

/// Takes the strips that complete a lead.
struct Completed<'a> {
    shapes: &'a Shapes,
    fit: Fit<'a>,
    target: Target<'a>,
    lead: &'a [u32],
}

impl Sink for Completed<'_> {
    #[inline]
    fn target(&self) -> i64 {
        self.target.value()
    }

    #[inline]
    fn offer<'p>(&self, value: i64, others: impl Iterator<Item = &'p [u32]>, meter: &mut Meter) {
        let pattern = || {
            let others = others.map(|pieces| to_strip(self.shapes, self.fit, pieces));
            let strips = [to_strip(self.shapes, self.fit, self.lead)].into_iter().chain(others);
            Pattern::of(self.shapes.direction, strips)
        };
        match self.target.list {
            Some(list) if value >= self.target.value() => {
                meter.add(work::LISTED_PATTERN);
                list(Found::OfTypes(pattern()));
            }
            _ => self.target.incumbent.keep(value, pattern),
        }
    }
}

/// With item types.
fn to_strip(shapes: &Shapes, fit: Fit, pieces: &[u32]) -> Panel {
    let lot = |piece: &u32| {
        let shape = &shapes.all[(piece & !STARTS) as usize];
        Pieces::new(shape.item_type as usize, 1, shape.rotated)
    };
    let stacks = pieces.chunk_by(|_, next| next & STARTS == 0);
    fit.of(
        shapes.direction,
        1,
        stacks.map(|stack| fit.row(shapes.direction.other(), 1, stack.iter().map(lot))),
    )
}

#[derive(Default)]
pub(super) struct Space {
    walk: Buffers,
    others: Listed,
    /// The leads that have been completed.
    leads: StripList,
    rests: Rows,
}

#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    pub problem: &'a Problem<'a>,
    pub shapes: &'a Shapes,
    pub tables: &'a Tables,
    pub leads: &'a RangeInclusive<u32>,
    pub target: Target<'a>,
    pub tuning: &'a StackTuning,
}

/// Widths that are walked together, and the most that the rest of the sheet adds to any.
struct Band {
    widths: (u32, u32),
    rest: i64,
}

impl Listing<'_> {
    pub fn run(&self, space: &mut Space, meter: &mut Meter) -> Result<(), Overrun> {
        self.list_others(space, meter)?;
        space.others.prepare(
            self.tables.terms(self.problem),
            self.shapes.width,
            self.tuning.table_bytes,
            meter,
        )?;
        self.complete_leads(space, meter)
    }

    fn need(&self) -> i64 {
        self.tables.gains.floor_for(self.target.value())
    }

    /// The most that a lead and further strips gain, by width.
    fn fill_rests(&self, rests: &mut Rows, meter: &mut Meter) -> Result<Row, Interrupted> {
        let (tables, need) = (self.tables, self.need());
        rests.reset(tables.grid.across(self.shapes.width));
        let row = rests.copy(Row::EMPTY);
        for cell in tables
            .cells_of(self.leads)
            .filter(|&cell| i64::from(tables.gain_with(self.shapes, cell)) >= need)
        {
            if tables.leads[cell as usize] > rests.get(row, cell) {
                rests.raise(
                    row,
                    tables.sheet.cells(tables.sheet_row),
                    cell,
                    tables.leads[cell as usize],
                );
                meter.spend(rests.take_work())?;
            }
        }
        Ok(row)
    }

    fn list_others(&self, space: &mut Space, meter: &mut Meter) -> Result<(), Overrun> {
        let Space { walk, others, rests, .. } = space;
        let (shapes, grid, row) = (self.shapes, self.tables.grid, self.fill_rests(rests, meter)?);
        let rest = |cell: u32| i64::from(rests.get(row, grid.across(shapes.width) - cell));
        let room = shapes.width - self.leads.start();
        let (role, bands) = match shapes.is_t_shape {
            true => (Role::Plain, self.plain_bands(room, rest)),
            false => (Role::Other, self.bands(shapes.strips.0..=room.min(*self.leads.end()), rest)),
        };
        others.list.clear();
        for band in bands {
            let mut visit = |strip: Walked, meter: &mut Meter| {
                if strip.gain + rest(grid.across(strip.width)) >= self.need() {
                    self.add(&mut others.list, &strip);
                    meter.spend(work::LISTED_STRIP)?;
                }
                if others.list.bytes() > self.tuning.list_bytes {
                    Err(Overrun::Memory)
                } else {
                    Ok(self.need() - band.rest)
                }
            };
            self.walk(role, &band, walk, &mut visit, meter)?;
        }
        Ok(())
    }

    fn complete_leads(&self, space: &mut Space, meter: &mut Meter) -> Result<(), Overrun> {
        let Space { walk, others, leads, .. } = space;
        let (Self { shapes, tables, .. }, grid) = (*self, self.tables.grid);
        let rest = |others: &Listed, cell: u32| {
            let widest = if shapes.is_t_shape { u32::MAX } else { grid.widths_of(cell).1 };
            i64::from(others.profit_within(widest, grid.across(shapes.width) - cell))
        };
        leads.clear();
        meter.spend(12 * tables.cells_of(self.leads).count())?;
        for band in self.bands(self.leads.clone(), |cell| rest(others, cell)) {
            let mut visit = |lead: Walked, meter: &mut Meter| {
                if leads.bytes() > self.tuning.list_bytes / 4 {
                    leads.clear();
                }
                if lead.gain + rest(others, grid.across(lead.width)) >= self.need() {
                    meter.spend(work::LISTED_STRIP)?;
                    if self.add(leads, &lead) {
                        self.complete(lead, others, meter)?;
                    }
                }
                Ok(self.need() - band.rest)
            };
            self.walk(Role::Lead, &band, walk, &mut visit, meter)?;
        }
        Ok(())
    }

    fn type_of(&self, piece: u32) -> u32 {
        self.shapes.all[(piece & !STARTS) as usize].item_type
    }

    fn add(&self, list: &mut StripList, strip: &Walked) -> bool {
        list.add(strip.width, strip.gain as i32, strip.pieces, |piece| self.type_of(piece))
    }

    fn complete(
        &self,
        lead: Walked,
        listed: &mut Listed,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let (Self { shapes, target, .. }, terms) = (*self, self.tables.terms(self.problem));
        let room = shapes.width - lead.width;
        let mut partial =
            Partial { room, value: 0, constant_term: self.tables.gains.constant_term };
        lead.pieces.iter().for_each(|&piece| terms.count(&mut partial, self.type_of(piece), 1));
        let (sink, most_strips) =
            (Completed { shapes, fit: self.problem.fit(), target, lead: lead.pieces }, MOST_DEPTH);
        let widest = if shapes.is_t_shape { room } else { room.min(lead.width) };
        Combination { terms, sink, most_strips, listed, left: lead.left, meter }
            .run(partial, widest)
    }

    fn walk(
        &self,
        role: Role,
        band: &Band,
        own: &mut Buffers,
        visit: &mut Visit,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let (Self { problem, shapes, tables, .. }, most_pieces) = (*self, MOST_DEPTH);
        let visit = &mut |strip: Walked, meter: &mut Meter| visit(strip, meter);
        Walk {
            problem,
            shapes,
            tables,
            role,
            band: band.widths,
            need: self.need() - band.rest,
            most_pieces,
            own,
            visit,
            meter,
        }
        .run()
    }

    /// The widths at which a strip of stacks and the `rest` could gain enough, by rising width.
    fn bands(&self, widths: RangeInclusive<u32>, rest: impl Fn(u32) -> i64) -> Vec<Band> {
        let (tables, need, mut bands) = (self.tables, self.need(), Vec::<Band>::new());
        let surplus = |cell: u32| i64::from(tables.leads[cell as usize]) + rest(cell) - need;
        let cells = tables.cells_of(&widths).filter(|_| !widths.is_empty());
        let alive = Vec::from_iter(cells.filter(|&cell| surplus(cell) >= 0));
        let tolerance = alive.iter().map(|&cell| surplus(cell)).max().unwrap_or(0) / BANDS_PER_GAP;
        let mut least = 0;
        for cell in alive {
            let ((low, high), rest) = (tables.grid.widths_of(cell), rest(cell));
            let (low, high) = (low.max(*widths.start()), high.min(*widths.end()));
            match bands.last_mut() {
                Some(band)
                    if band.widths.1 + 1 == low
                        && band.rest.max(rest) - rest.min(least) <= tolerance =>
                {
                    (band.widths.1, band.rest, least) =
                        (high, band.rest.max(rest), rest.min(least));
                }
                _ => {
                    bands.push(Band { widths: (low, high), rest });
                    least = rest;
                }
            }
        }
        bands
    }

    /// A plain strip is as wide as one of its pieces.
    fn plain_bands(&self, room: u32, rest: impl Fn(u32) -> i64) -> Vec<Band> {
        let mut widths = Vec::from_iter(
            self.shapes.by_width.iter().map(|&at| self.shapes.all[at as usize].width),
        );
        widths.dedup();
        let band = |width: u32| {
            let cell = self.tables.grid.across(width);
            let is_alive = i64::from(self.tables.others[cell as usize]) + rest(cell) >= self.need();
            is_alive.then(|| Band { widths: (width, width), rest: rest(cell) })
        };
        widths.into_iter().take_while(|&width| width <= room).filter_map(band).collect()
    }
}
