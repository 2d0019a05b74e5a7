//! The Lagrangian bound: with the demands priced by multipliers λ ≥ 0,
//!
//! ```text
//! bound = filled value + Σ λ·demand + the best stack of strips under the values v - λ.
//! ```
//!
//! A pattern within the demands loses at most Σ λ·demand by the lower values, so any λ gives a
//! valid bound. All of it is integer arithmetic.

use std::ops::Range;

use fearless_simd::Level;

use super::layout::{FilledStrip, Lot, Lots};
use super::node::{Node, Run};
use super::prepare::Problem;
use crate::knapsack::{Entry, Interrupted, Meter, Pick, Resolution, Span, Table};

const ABSENT: u32 = u32::MAX;

/// A kind that is live in the loaded node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub value: i64,
    pub demand: u64,
    /// From 0 to `value`.
    pub multiplier: i64,
    /// Whether the strips could hold more than the demand. If not, the best multiplier is 0.
    pub binds: bool,
    /// Its live shapes.
    pub shapes: u8,
    /// Whether a strip of the profile can hold it.
    pub held: bool,
    /// The narrowest loaded class with one of its shapes.
    pub last_class: u32,
    /// Its pieces in the relaxed pattern.
    pub used: u64,
    kind: u32,
}

/// A class that has strips in the loaded node, or may get some. Entry `i` of the sheet table is
/// class `i`.
#[derive(Clone, Debug)]
pub(super) struct Class {
    pub number: u32,
    /// Its shapes in the strip table.
    pub entries: Range<usize>,
    /// Its strips in the profile.
    pub fixed: u32,
    /// Its strips in the open width of the relaxed pattern.
    pub stacked: u32,
    /// At least the reduced value of its best strip.
    pub gain: i64,
    /// Where that strip is in `picks`, once it has been traced.
    pub strip: Option<Range<usize>>,
    /// The least bound seen on the patterns whose next strip is of this class.
    pub next_bound: i64,
}

impl Class {
    /// A strip holds a piece of its own class, or a narrower strip would do.
    pub fn span(&self) -> Span {
        Span { first: self.entries.start, forced_end: Some(self.entries.end) }
    }
}

/// The relaxation of one node at a time, with buffers that outlive it.
pub(crate) struct Relaxation {
    pub(super) strips: Table,
    pub(super) sheet: Table,
    pub(super) slots: Vec<Slot>,
    pub(super) classes: Vec<Class>,
    /// For each entry of the strip table: its slot, and its shape.
    pub(super) sources: Vec<(u32, u32)>,
    pub(super) picks: Vec<Pick>,
    pub(super) length: u32,
    pub(super) open_width: u32,
    pub(super) exact_cuts: bool,
    /// The last bound, without the open width and with it.
    pub(super) closed_total: i128,
    pub(super) total: i128,
    /// The least bound seen on the patterns with no further strip.
    pub(super) closed_bound: i64,
    pub(super) scratch: Vec<i128>,
    /// The classes in the open width of the relaxed pattern.
    pub(super) stack: Vec<Pick>,
    filled_value: i64,
    slot_of_kind: Vec<u32>,
}

/// Brings a sum of bounds back to 64 bits; no pattern is worth anything near the cap.
pub(super) fn capped(total: i128) -> i64 {
    total.clamp(-1, 1 << 61) as i64
}

impl Relaxation {
    pub fn new(resolution: Resolution) -> Self {
        let level = Level::new();
        Self {
            strips: Table::new(resolution, level),
            // Its rows bound the children directly, so it is as fine as it may be.
            sheet: Table::new(
                Resolution { cells_per_row: resolution.first_cells, ..resolution },
                level,
            ),
            slots: Vec::new(),
            classes: Vec::new(),
            sources: Vec::new(),
            picks: Vec::new(),
            length: 0,
            open_width: 0,
            exact_cuts: false,
            closed_total: 0,
            total: 0,
            closed_bound: 0,
            scratch: Vec::new(),
            filled_value: 0,
            stack: Vec::new(),
            slot_of_kind: Vec::new(),
        }
    }

    /// Sets up the tables for `node`, dropping the shapes that none of its strips can hold.
    /// Afterwards entry `i` of the strip table is `node.shapes[i]`. Returns false if the profile
    /// has more strips of a class than there are pieces to open them.
    pub fn load(&mut self, problem: &Problem, node: &mut Node) -> bool {
        let view = &problem.views[node.view];
        self.exact_cuts = problem.geometry.exact;
        drop_homeless_shapes(problem, node);
        (self.length, self.filled_value) = (view.length, node.value);
        self.closed_bound = node.bound;
        self.reset(problem, node.shapes.len());

        let mut profile = node.profile.iter().peekable();
        let (mut start, mut strips_so_far) = (0, 0_u64);
        let class_of = |shape: u32| view.shapes[shape as usize].class;
        for members in node.shapes.chunk_by(|a, b| class_of(a.shape) == class_of(b.shape)) {
            let (number, entries) = (class_of(members[0].shape), start..start + members.len());
            start = entries.end;
            let fixed = profile.next_if(|run| run.class == number).map_or(0, |run| run.count);
            let pieces = members.iter().fold(0_u64, |sum, live| sum.saturating_add(live.left));
            let Some(spare) = pieces.checked_sub(fixed.into()) else { return false };
            let size = view.class_widths[number as usize];
            let opens = members[0].opens && size <= node.open_width;
            let count = if opens { spare.min((node.open_width / size).into()) as u32 } else { 0 };
            if fixed > 0 || count > 0 {
                self.sheet.entries.push(Entry { size, count, gain: 0, chain_end: 0 });
                let (entries, next_bound) = (entries.clone(), node.bound);
                let (stacked, gain, strip) = (0, 0, None);
                self.classes.push(Class {
                    number,
                    entries,
                    fixed,
                    stacked,
                    gain,
                    strip,
                    next_bound,
                });
            }
            strips_so_far = u64::from(fixed) + if self.exact_cuts { 0 } else { strips_so_far };
            let holders = strips_so_far + u64::from(node.open_width / size);
            let chain_end = if self.exact_cuts { entries.end } else { node.shapes.len() } as u32;
            for live in members {
                let shape = &view.shapes[live.shape as usize];
                let count = live.left.min(shape.per_strip.into()) as u32;
                self.strips.entries.push(Entry { size: shape.length, count, gain: 0, chain_end });
                let number = self.slot_for(problem, shape.kind, live.left, live.multiplier);
                self.sources.push((number, live.shape));
                let slot = &mut self.slots[number as usize];
                slot.shapes += 1;
                slot.held |= strips_so_far > 0;
                slot.last_class = self.classes.len().saturating_sub(1) as u32;
                slot.used += holders * u64::from(count);
            }
        }
        let class_count = self.classes.len() as u32;
        self.sheet.entries.iter_mut().for_each(|entry| entry.chain_end = class_count);
        if self.sheet.entries.iter().all(|entry| entry.count == 0) {
            node.open_width = 0;
        }
        self.open_width = node.open_width;
        for slot in &mut self.slots {
            slot.binds = slot.used > slot.demand && problem.kinds[slot.kind as usize].scarce;
            slot.multiplier = if slot.binds { slot.multiplier } else { 0 };
        }
        profile.next().is_none()
    }

    fn reset(&mut self, problem: &Problem, shapes: usize) {
        for slot in self.slots.drain(..) {
            self.slot_of_kind[slot.kind as usize] = ABSENT;
        }
        if self.slot_of_kind.len() < problem.kinds.len() {
            self.slot_of_kind.resize(problem.kinds.len(), ABSENT);
        }
        self.slots.reserve(shapes);
        empty_for(&mut self.classes, shapes);
        empty_for(&mut self.sources, shapes);
        empty_for(&mut self.strips.entries, shapes);
        empty_for(&mut self.sheet.entries, shapes);
    }

    fn slot_for(&mut self, problem: &Problem, kind: u32, demand: u64, multiplier: i64) -> u32 {
        if self.slot_of_kind[kind as usize] == ABSENT {
            self.slot_of_kind[kind as usize] = self.slots.len() as u32;
            self.slots.push(Slot {
                value: problem.kinds[kind as usize].value,
                demand,
                multiplier,
                binds: false,
                shapes: 0,
                held: false,
                last_class: 0,
                used: 0,
                kind,
            });
        }
        self.slot_of_kind[kind as usize]
    }

    /// Writes the multipliers and what has been ruled out back to the loaded node.
    pub fn store(&self, node: &mut Node) {
        node.shapes.iter_mut().for_each(|live| live.opens = false);
        for (class, entry) in self.classes.iter().zip(&self.sheet.entries) {
            for live in &mut node.shapes[class.entries.clone()] {
                live.opens = entry.count > 0;
            }
        }
        let mut loaded = self.sources.iter().zip(&self.strips.entries);
        node.shapes.retain_mut(|live| {
            loaded.next().is_some_and(|(&(slot, _), entry)| {
                live.multiplier = self.slots[slot as usize].multiplier;
                entry.count > 0
            })
        });
    }

    /// Fills the tables under the current multipliers and returns the bound, or -1 if the
    /// subproblem has no pattern. Effort goes into telling bounds from `needed` up apart.
    pub fn bound(&mut self, needed: i64, meter: &mut Meter) -> Result<i64, Interrupted> {
        if !self.value_strips(meter)? {
            return Ok(-1);
        }
        if self.open_width > 0 {
            if !self.strips.is_exact() {
                self.sharpen_leaders(needed, meter)?;
            }
            self.fill_sheet(meter)?;
            self.total += i128::from(self.sheet.bound(0, self.open_width));
        }
        Ok(capped(self.total))
    }

    /// The same, and if the bound reaches `needed`, traces the relaxed pattern that attains it.
    pub fn evaluate(&mut self, needed: i64, meter: &mut Meter) -> Result<i64, Interrupted> {
        let bound = self.bound(needed, meter)?;
        if bound < needed {
            return Ok(bound);
        }
        self.trace_pattern(needed, meter)?;
        Ok(capped(self.total))
    }

    /// The strip knapsack, and the bound without the open width.
    pub(super) fn value_strips(&mut self, meter: &mut Meter) -> Result<bool, Interrupted> {
        for (entry, &(slot, _)) in self.strips.entries.iter_mut().zip(&self.sources) {
            let slot = &self.slots[slot as usize];
            entry.gain = slot.value - slot.multiplier;
        }
        self.strips.fill(self.length, meter)?;
        meter.spend(16 * self.sources.len())?;
        self.picks.clear();
        let owed = |slot: &Slot| i128::from(slot.multiplier) * i128::from(slot.demand);
        self.closed_total =
            self.slots.iter().map(owed).sum::<i128>() + i128::from(self.filled_value);
        for index in 0..self.classes.len() {
            let (class, entry) = (&mut self.classes[index], &mut self.sheet.entries[index]);
            (class.strip, class.stacked) = (None, 0);
            if class.fixed == 0 && entry.count == 0 {
                continue;
            }
            match self.strips.span_bound(class.span(), self.length) {
                Some(gain) => class.gain = gain,
                None if class.fixed > 0 => return Ok(false),
                None => entry.count = 0,
            }
            if class.fixed > 0 {
                if !self.strips.is_exact() {
                    self.trace_strip(index, -1, meter)?;
                }
                let class = &self.classes[index];
                self.closed_total += i128::from(class.gain) * i128::from(class.fixed);
            }
        }
        self.total = self.closed_total;
        Ok(true)
    }

    pub(super) fn fill_sheet(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        for (entry, class) in self.sheet.entries.iter_mut().zip(&self.classes) {
            entry.gain = class.gain.min(1 << 61);
        }
        self.sheet.fill(self.open_width, meter)
    }

    /// Finds a class's best strip. On a coarse table this also lowers its gain to the true one, or
    /// to `floor` if no strip gains more; there is then no strip to show.
    pub(super) fn trace_strip(
        &mut self,
        index: usize,
        floor: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let class = &mut self.classes[index];
        if class.strip.is_none() {
            let start = self.picks.len();
            class.gain =
                self.strips.best(class.span(), self.length, floor, &mut self.picks, meter)?;
            class.strip = (self.picks.len() > start).then_some(start..self.picks.len());
        }
        Ok(())
    }

    fn trace_pattern(&mut self, needed: i64, meter: &mut Meter) -> Result<(), Interrupted> {
        if self.open_width > 0 {
            let mut open_gain = self.trace_stack(meter)?;
            if !self.strips.is_exact() && self.sharpen_contenders(open_gain, needed, meter)? {
                self.fill_sheet(meter)?;
                open_gain = self.trace_stack(meter)?;
            }
            self.total = self.closed_total + i128::from(open_gain);
            for pick in &self.stack {
                self.classes[pick.entry as usize].stacked = pick.count;
            }
        }
        self.slots.iter_mut().for_each(|slot| slot.used = 0);
        for index in 0..self.classes.len() {
            let strips = u64::from(self.classes[index].fixed + self.classes[index].stacked);
            if strips > 0 {
                self.trace_strip(index, -1, meter)?;
                for pick in &self.picks[self.classes[index].strip.clone().unwrap_or_default()] {
                    let slot = self.sources[pick.entry as usize].0;
                    self.slots[slot as usize].used += strips * u64::from(pick.count);
                }
            }
        }
        Ok(())
    }

    fn trace_stack(&mut self, meter: &mut Meter) -> Result<i64, Interrupted> {
        self.stack.clear();
        let everything = Span { first: 0, forced_end: None };
        self.sheet.best(everything, self.open_width, -1, &mut self.stack, meter)
    }

    /// Whether a coarse table left the last bound loose and another evaluation will do better.
    pub fn will_refine(&self) -> bool {
        self.strips.will_refine() || (self.open_width > 0 && self.sheet.will_refine())
    }

    /// The value of the relaxed pattern without its excess pieces, filled strips included.
    pub fn trimmed_value(&self) -> i64 {
        let kept = |slot: &Slot| slot.value * slot.used.min(slot.demand) as i64;
        self.filled_value + self.slots.iter().map(kept).sum::<i64>()
    }

    /// The strips of the relaxed pattern, widest first, with their class.
    pub fn relaxed_strips(&self) -> impl Iterator<Item = (u32, FilledStrip)> + '_ {
        self.classes.iter().filter(|class| class.fixed + class.stacked > 0).map(|class| {
            let lots = self.lots(self.strip_of(class));
            (class.number, FilledStrip { lots, repeat: class.fixed + class.stacked })
        })
    }

    pub(super) fn strip_of(&self, class: &Class) -> &[Pick] {
        &self.picks[class.strip.clone().unwrap_or_default()]
    }

    pub(super) fn lots(&self, picks: &[Pick]) -> Lots {
        let lot =
            |pick: &Pick| Lot { shape: self.sources[pick.entry as usize].1, count: pick.count };
        picks.iter().map(lot).collect()
    }
}

fn empty_for<T>(buffer: &mut Vec<T>, capacity: usize) {
    buffer.clear();
    buffer.reserve(capacity);
}

fn drop_homeless_shapes(problem: &Problem, node: &mut Node) {
    let view = &problem.views[node.view];
    let (mut runs, mut has_home) = (node.profile.as_slice(), false);
    node.shapes.retain(|live| {
        if live.left == 0 {
            return false;
        }
        let shape = &view.shapes[live.shape as usize];
        while runs.first().is_some_and(|run| run.class < shape.class) {
            runs = &runs[1..];
        }
        let own_strip = runs.first().is_some_and(|&Run { class, .. }| class == shape.class)
            || (live.opens && shape.width <= node.open_width);
        has_home = own_strip || (has_home && !problem.geometry.exact);
        has_home
    });
}
