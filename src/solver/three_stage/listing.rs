//! Finds the patterns that reach a target and have their lead in a range. It lists the other strips that such a pattern
//! could have, then walks through the leads, and completes each with listed strips.

use std::ops::RangeInclusive;

use twocut_problem::{Panel, Pattern};

use super::shapes::StackView;
use super::tables::Tables;
use super::walk::{
    Band, MOST_DEPTH, Role, STARTS_STACK, Visit, Walk, WalkBuffers, WalkedStrip, shape_of,
};
use crate::knapsack::traced::{Offer, Unbounded};
use crate::knapsack::{Interrupted, Meter, Row, Rows};
use crate::search::listed::{Combination, Listed, Overrun, Partial, Sink, StripList};
use crate::search::{Found, SearchState, StackTuning, work};

/// Widths share a walk while the profit of the rest of the sheet differs by less than the gap divided by this number.
const BANDS_PER_GAP: i64 = 8;
/// The search for the best strips has narrower bands, as its cutoff is that of a band's narrowest width.
const BANDS_PER_GAP_FOR_BEST: i64 = 32;
/// Sorting a cell of leads into a band counts for this work.
const LEAD_CELL_WORK: usize = 12;

#[derive(Default)]
pub(super) struct ListingBuffers {
    walk: WalkBuffers,
    others: Listed,
    /// The leads that have been completed, so that another order of their pieces is passed over.
    leads: StripList,
    rests: Rows,
    ceilings: Ceilings,
}

/// The most profit of the parts of a pattern that reaches the target.
#[derive(Default)]
struct Ceilings {
    /// That of a strip of stacks, by the cell of its width.
    strips: Vec<i32>,
    /// That of the other strips together, by the cell of their room.
    sheet: Vec<i32>,
}

pub(super) struct Listing<'a> {
    pub state: &'a SearchState<'a>,
    pub view: &'a StackView,
    pub tables: &'a Tables,
    pub leads: &'a RangeInclusive<u32>,
    pub least_target: i64,
    /// The checker of a certificate lists without the rules on the widest strip and on the best strips. So the prover does
    /// too, and halves each node that would be too much for the checker.
    pub is_for_checker: bool,
    pub tuning: &'a StackTuning,
}

impl Listing<'_> {
    pub fn run(&self, buffers: &mut ListingBuffers, meter: &mut Meter) -> Result<(), Overrun> {
        buffers.ceilings.strips.clone_from(&self.tables.leads);
        self.tables.sheet.cells().clone_into(&mut buffers.ceilings.sheet);
        if self.has_widest_lead() {
            self.lower_ceilings(buffers, meter)?;
        }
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

    /// Whether it counts on the lead being the widest strip, and on all strips being strips of stacks.
    fn has_widest_lead(&self) -> bool {
        !self.view.is_t_shape && !self.is_for_checker
    }

    /// For each cell of another strip's width, the most profit of a lead and further strips beside it.
    fn rests_beside_others(
        &self,
        Ceilings { strips, sheet }: &Ceilings,
        rows: &mut Rows,
        meter: &mut Meter,
    ) -> Result<Vec<i32>, Interrupted> {
        let whole = self.tables.grid.across(self.view.width);
        let cells = self.tables.cells_of(self.leads);
        let cutoff = self.cutoff();
        let with_lead =
            |lead: u32, room: u32| strips[lead as usize] + sheet[(room - lead) as usize];
        // A lead that has no more profit than the next narrower one matters only where that one is too narrow.
        let is_better =
            |lead: u32| lead == *cells.start() || strips[lead as usize] > strips[lead as usize - 1];
        let is_alive = |lead: u32| i64::from(with_lead(lead, whole)) >= cutoff;
        let mut leads =
            cells.clone().rev().filter(|&lead| is_better(lead) && is_alive(lead)).peekable();
        rows.reset(whole);
        let row = rows.copy(Row::EMPTY);
        let widest = if self.view.is_t_shape { whole } else { *cells.end() };
        let mut rests = vec![0; widest.min(whole - cells.start()) as usize + 1];
        for (cell, rest) in (0..rests.len() as u32).zip(&mut rests).rev() {
            let narrowest_lead = if self.has_widest_lead() { cell } else { 0 };
            while let Some(lead) = leads.next_if(|&lead| lead >= narrowest_lead) {
                rows.raise(row, sheet, lead, strips[lead as usize]);
                meter.spend(rows.take_work())?;
            }
            *rest = rows.get(row, whole - cell);
            if cells.contains(&cell) && 2 * cell <= whole {
                *rest = with_lead(cell, whole - cell).max(*rest);
            }
        }
        meter.spend(rests.len())?;
        Ok(rests)
    }

    /// The tables let a strip repeat its best stacks beyond the demands. This finds the best strip of each width that
    /// keeps them, by a walk whose cutoff rises. A width at which no strip can reach the target gets a narrower one's.
    fn lower_ceilings(
        &self,
        buffers: &mut ListingBuffers,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let ListingBuffers { walk, rests, ceilings, .. } = buffers;
        let Self { view, tables, .. } = *self;
        let grid = tables.grid;
        let whole = grid.across(view.width);
        let beside_others = self.rests_beside_others(ceilings, rests, meter)?;
        let lead_cells = tables.cells_of(self.leads);
        let rest = |cell: u32| {
            let beside_lead =
                if lead_cells.contains(&cell) { tables.sheet.best(whole - cell) } else { 0 };
            i64::from(
                beside_others.get(cell as usize).map_or(beside_lead, |&rest| rest.max(beside_lead)),
            )
        };
        let widths = view.narrowest_strip..=*self.leads.end();
        let best = &mut ceilings.strips;
        // As a lead, a strip takes any piece that it has room for, which never lowers its profit.
        let bands = self.bands(Role::Lead, widths, BANDS_PER_GAP_FOR_BEST, best, rest);
        best.fill(0);
        for band in bands {
            let cutoff = |best: &[i32]| {
                self.cutoff().max(i64::from(best[grid.row(band.narrowest)]) + 1 + band.rest)
            };
            let first_cutoff = cutoff(best);
            let mut visit = |strip: WalkedStrip, _: &mut Meter| {
                let profit = strip.profit as i32;
                let wider = best[grid.row(strip.width)..].iter_mut();
                wider.take_while(|known| **known < profit).for_each(|known| *known = profit);
                Ok(cutoff(best))
            };
            self.walk(band, first_cutoff, walk, &mut visit, meter)?;
        }
        let mut sheet = Unbounded::default();
        sheet.reset(whole);
        for (size, (&other, &best)) in (0..).zip(tables.others.iter().zip(&*best)) {
            sheet.add(Offer { label: (), size, profit: other.min(best) }, meter)?;
        }
        sheet.cells().clone_into(&mut ceilings.sheet);
        Ok(())
    }

    fn list_others(&self, buffers: &mut ListingBuffers, meter: &mut Meter) -> Result<(), Overrun> {
        let ListingBuffers { walk, others, rests, ceilings, .. } = buffers;
        let view = self.view;
        let grid = self.tables.grid;
        let rests = self.rests_beside_others(ceilings, rests, meter)?;
        let rest = |cell: u32| i64::from(rests[cell as usize]);
        let room = view.width - self.leads.start();
        let bands = if view.is_t_shape {
            self.plain_bands(room, rest)
        } else {
            let widths = view.narrowest_strip..=room.min(*self.leads.end());
            self.bands(Role::Other, widths, BANDS_PER_GAP, &ceilings.strips, rest)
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
            self.walk(band, self.cutoff(), walk, &mut visit, meter)?;
        }
        Ok(())
    }

    fn complete_leads(
        &self,
        buffers: &mut ListingBuffers,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let ListingBuffers { walk, others, leads, ceilings, .. } = buffers;
        let view = self.view;
        let grid = self.tables.grid;
        let rest = |others: &Listed, cell: u32| {
            let (_, widest_in_cell) = grid.widths_of(cell);
            let widest = if view.is_t_shape { u32::MAX } else { widest_in_cell };
            i64::from(others.profit_within(widest, grid.across(view.width) - cell))
        };
        leads.clear();
        meter.spend(LEAD_CELL_WORK * self.tables.cells_of(self.leads).count())?;
        let widths = self.leads.clone();
        let beside = |cell| rest(others, cell);
        for band in self.bands(Role::Lead, widths, BANDS_PER_GAP, &ceilings.strips, beside) {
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
            self.walk(band, self.cutoff(), walk, &mut visit, meter)?;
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

    /// Visits the strips of a band that reach `cutoff` with the band's rest.
    fn walk<'a>(
        &'a self,
        band: Band,
        cutoff: i64,
        buffers: &'a mut WalkBuffers,
        visit: &'a mut Visit<'a>,
        meter: &'a mut Meter,
    ) -> Result<(), Overrun> {
        let Self { state, view, tables, .. } = *self;
        let cutoff = cutoff - band.rest;
        Walk { problem: state.problem, view, tables, band, cutoff, buffers, visit, meter }.run()
    }

    /// The widths at which a strip of stacks and the `rest` of the sheet could reach the cutoff, by rising width.
    fn bands(
        &self,
        role: Role,
        widths: RangeInclusive<u32>,
        per_gap: i64,
        strips: &[i32],
        rest: impl Fn(u32) -> i64,
    ) -> Vec<Band> {
        let tables = self.tables;
        let cutoff = self.cutoff();
        let surplus = |cell: u32| i64::from(strips[cell as usize]) + rest(cell) - cutoff;
        let cells = tables.cells_of(&widths).filter(|_| !widths.is_empty());
        let alive = Vec::from_iter(cells.filter(|&cell| surplus(cell) >= 0));
        let tolerance = alive.iter().map(|&cell| surplus(cell)).max().unwrap_or(0) / per_gap;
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
