//! Finds the patterns that reach a target and have their lead in a range. It lists the other strips that such a pattern
//! could have, then walks through the leads, and completes each with listed strips.

use std::ops::RangeInclusive;

use twocut_problem::{Panel, Pattern};

use super::shapes::StackView;
use super::tables::Tables;
use super::walk::{
    Band, MOST_DEPTH, Role, STARTS_STACK, Visit, Walk, WalkBuffers, WalkedStrip, shape_of,
};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::search::listed::{Combination, Listed, Overrun, Partial, Sink, StripList};
use crate::search::{Found, SearchState, StackTuning, work};

/// Widths share a walk while the profit of the rest of the sheet differs by less than the gap divided by this number.
const BANDS_PER_GAP: i64 = 4;
/// Sorting a cell of leads into a band counts for this work.
const LEAD_CELL_WORK: usize = 12;

#[derive(Default)]
pub(super) struct ListingBuffers {
    walk: WalkBuffers,
    others: Listed,
    /// The leads that have been completed, so that another order of their pieces is passed over.
    leads: StripList,
    rests: Rows,
}

pub(super) struct Listing<'a> {
    pub state: &'a SearchState<'a>,
    pub view: &'a StackView,
    pub tables: &'a Tables,
    pub leads: &'a RangeInclusive<u32>,
    pub least_target: i64,
    pub tuning: &'a StackTuning,
}

impl Listing<'_> {
    pub fn run(&self, buffers: &mut ListingBuffers, meter: &mut Meter) -> Result<(), Overrun> {
        self.list_others(buffers, meter)?;
        let terms = self.tables.terms(self.state.problem);
        buffers.others.prepare(terms, self.view.width, self.tuning.table_bytes, meter)?;
        self.complete_leads(buffers, meter)
    }

    /// What a pattern must be worth to be searched for. One that is met on the way counts if it beats the incumbent.
    #[inline]
    pub fn target(&self) -> i64 {
        self.least_target.max(self.state.incumbent.cutoff())
    }

    /// The least profit of a pattern that reaches the target.
    fn cutoff(&self) -> i64 {
        self.tables.profits.floor_for(self.target())
    }

    /// Fills a row with the most profit of a lead and further strips, by their width together.
    fn fill_rests(&self, rests: &mut Rows, meter: &mut Meter) -> Result<Row, Interrupted> {
        let Self { view, tables, .. } = *self;
        let cutoff = self.cutoff();
        rests.reset(tables.grid.across(view.width));
        let row = rests.copy(Row::EMPTY);
        for cell in tables.cells_of(self.leads) {
            let lead = tables.leads[cell as usize];
            if i64::from(tables.profit_with_lead(view, cell)) >= cutoff
                && lead > rests.get(row, cell)
            {
                rests.raise(row, tables.sheet.cells(), cell, lead);
                meter.spend(rests.take_work())?;
            }
        }
        Ok(row)
    }

    fn list_others(&self, buffers: &mut ListingBuffers, meter: &mut Meter) -> Result<(), Overrun> {
        let ListingBuffers { walk, others, rests, .. } = buffers;
        let view = self.view;
        let grid = self.tables.grid;
        let row = self.fill_rests(rests, meter)?;
        let rest = |cell: u32| i64::from(rests.get(row, grid.across(view.width) - cell));
        let room = view.width - self.leads.start();
        let bands = if view.is_t_shape {
            self.plain_bands(room, rest)
        } else {
            self.bands(Role::Other, view.narrowest_strip..=room.min(*self.leads.end()), rest)
        };
        others.list.clear();
        for band in bands {
            let mut visit = |strip: WalkedStrip, meter: &mut Meter| {
                if strip.profit + rest(grid.across(strip.width)) >= self.cutoff() {
                    self.add(&mut others.list, &strip);
                    meter.spend(work::LISTED_STRIP)?;
                }
                if others.list.bytes() > self.tuning.list_bytes {
                    return Err(Overrun::Memory);
                }
                Ok(self.cutoff())
            };
            self.walk(band, walk, &mut visit, meter)?;
        }
        Ok(())
    }

    fn complete_leads(
        &self,
        buffers: &mut ListingBuffers,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let ListingBuffers { walk, others, leads, .. } = buffers;
        let view = self.view;
        let grid = self.tables.grid;
        let rest = |others: &Listed, cell: u32| {
            let (_, widest_in_cell) = grid.widths_of(cell);
            let widest = if view.is_t_shape { u32::MAX } else { widest_in_cell };
            i64::from(others.profit_within(widest, grid.across(view.width) - cell))
        };
        leads.clear();
        meter.spend(LEAD_CELL_WORK * self.tables.cells_of(self.leads).count())?;
        for band in self.bands(Role::Lead, self.leads.clone(), |cell| rest(others, cell)) {
            let mut visit = |lead: WalkedStrip, meter: &mut Meter| {
                if leads.bytes() > self.tuning.list_bytes / 4 {
                    leads.clear();
                }
                if lead.profit + rest(others, grid.across(lead.width)) >= self.cutoff() {
                    meter.spend(work::LISTED_STRIP)?;
                    if self.add(leads, &lead) {
                        self.complete(lead, others, meter)?;
                    }
                }
                Ok(self.cutoff())
            };
            self.walk(band, walk, &mut visit, meter)?;
        }
        Ok(())
    }

    fn item_type_of(&self, piece: u32) -> u32 {
        self.view.shapes[shape_of(piece)].item_type
    }

    /// Returns false if the list has the same pieces in a strip that is no wider.
    fn add(&self, list: &mut StripList, strip: &WalkedStrip) -> bool {
        list.add(strip.width, strip.profit as i32, strip.pieces, |piece| self.item_type_of(piece))
    }

    fn complete(
        &self,
        lead: WalkedStrip,
        listed: &mut Listed,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let terms = self.tables.terms(self.state.problem);
        let room = self.view.width - lead.width;
        let mut partial =
            Partial { room, value: 0, constant_term: self.tables.profits.constant_term };
        for &piece in lead.pieces {
            terms.count(&mut partial, self.item_type_of(piece), 1);
        }
        let sink = Completions { listing: self, lead: lead.pieces };
        let widest = if self.view.is_t_shape { room } else { room.min(lead.width) };
        Combination { terms, sink, most_strips: MOST_DEPTH, listed, left: lead.demands_left, meter }
            .run(partial, widest)
    }

    fn walk<'a>(
        &'a self,
        band: Band,
        buffers: &'a mut WalkBuffers,
        visit: &'a mut Visit<'a>,
        meter: &'a mut Meter,
    ) -> Result<(), Overrun> {
        let Self { state, view, tables, .. } = *self;
        let cutoff = self.cutoff() - band.rest;
        Walk { problem: state.problem, view, tables, band, cutoff, buffers, visit, meter }.run()
    }

    /// The widths at which a strip of stacks and the `rest` of the sheet could reach the cutoff, by rising width.
    fn bands(
        &self,
        role: Role,
        widths: RangeInclusive<u32>,
        rest: impl Fn(u32) -> i64,
    ) -> Vec<Band> {
        let tables = self.tables;
        let cutoff = self.cutoff();
        let surplus = |cell: u32| i64::from(tables.leads[cell as usize]) + rest(cell) - cutoff;
        let cells = tables.cells_of(&widths).filter(|_| !widths.is_empty());
        let alive = Vec::from_iter(cells.filter(|&cell| surplus(cell) >= 0));
        let tolerance = alive.iter().map(|&cell| surplus(cell)).max().unwrap_or(0) / BANDS_PER_GAP;
        let mut bands = Vec::<Band>::new();
        let mut least_rest = 0;
        for cell in alive {
            let (low, high) = tables.grid.widths_of(cell);
            let narrowest = low.max(*widths.start());
            let widest = high.min(*widths.end());
            let rest = rest(cell);
            if let Some(band) = bands.last_mut()
                && band.widest + 1 == narrowest
                && band.rest.max(rest) - least_rest.min(rest) <= tolerance
            {
                band.widest = widest;
                band.rest = band.rest.max(rest);
                least_rest = least_rest.min(rest);
            } else {
                bands.push(Band { role, narrowest, widest, rest });
                least_rest = rest;
            }
        }
        bands
    }

    /// A plain strip is as wide as one of its pieces, so each such width within the room is a band.
    fn plain_bands(&self, room: u32, rest: impl Fn(u32) -> i64) -> Vec<Band> {
        let mut widths = Vec::from_iter(self.view.narrowest_first().map(|shape| shape.width));
        widths.dedup();
        let band = |width: u32| {
            let cell = self.tables.grid.across(width);
            let rest = rest(cell);
            let is_alive = i64::from(self.tables.others[cell as usize]) + rest >= self.cutoff();
            is_alive.then_some(Band { role: Role::Plain, narrowest: width, widest: width, rest })
        };
        widths.into_iter().take_while(|&width| width <= room).filter_map(band).collect()
    }

    /// The strip of a walk's pieces, with item types in place of items.
    fn to_strip(&self, pieces: &[u32]) -> Panel {
        let fit = self.state.problem.fit();
        let direction = self.view.direction;
        let stacks = pieces.chunk_by(|_, next| next & STARTS_STACK == 0).map(|stack| {
            let pieces = stack.iter().map(|&piece| self.view.shapes[shape_of(piece)].pieces(1));
            fit.row(direction.other(), 1, pieces)
        });
        fit.of(direction, 1, stacks)
    }
}

/// Takes the sets of other strips that complete one lead.
struct Completions<'a> {
    listing: &'a Listing<'a>,
    lead: &'a [u32],
}

impl Sink for Completions<'_> {
    #[inline]
    fn target(&self) -> i64 {
        self.listing.target()
    }

    #[inline]
    fn offer<'p>(&self, value: i64, others: impl Iterator<Item = &'p [u32]>, meter: &mut Meter) {
        let listing = self.listing;
        let pattern = || {
            let others = others.map(|pieces| listing.to_strip(pieces));
            let strips = std::iter::once(listing.to_strip(self.lead)).chain(others);
            Pattern::of(listing.view.direction, strips)
        };
        match listing.state.goal.list {
            Some(list) if value >= listing.target() => {
                meter.add(work::LISTED_PATTERN);
                list(Found::OfTypes(pattern()));
            }
            _ => listing.state.incumbent.keep(value, pattern),
        }
    }
}
