//! A pattern's geometry, as runs of equal cuts: strips, then each strip's stacks, then each stack's
//! pieces. Placements, cut counts, the cut order and the drawing all read it here; the checker does not.
//!
//! In a strip without stacks each piece is a stack of its own, and its third cut is the one that trims it.

use smallvec::{SmallVec, smallvec};

use super::{Direction, Instance, Item, Options, Pattern, Pieces, Strip};

/// Equal parts side by side, a kerf apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// The number of its first part among those that are cut from the same panel, from 0.
    pub first: u64,
    pub start: u64,
    pub size: u64,
    pub count: u64,
    kerf: u64,
}

impl Run {
    fn none_at(start: u64, kerf: u64) -> Self {
        Self { first: 0, start, size: 0, count: 0, kerf }
    }

    /// Becomes the run that follows this one.
    fn advance(&mut self, size: u64, count: u64) -> Self {
        let (first, start) = (self.first.saturating_add(self.count), self.start_of(self.count));
        *self = Self { first, start, size, count, kerf: self.kerf };
        *self
    }

    fn start_of(self, index: u64) -> u64 {
        self.start.saturating_add(self.size.saturating_add(self.kerf).saturating_mul(index))
    }

    /// Each part's number and start.
    pub fn parts(self) -> impl Iterator<Item = (u64, u64)> {
        (0..self.count).map(move |index| (self.first.saturating_add(index), self.start_of(index)))
    }

    /// Where the near side of the blade is for the cut that frees a part.
    pub fn cut(self, index: u64) -> u64 {
        self.start_of(index).saturating_add(self.size)
    }

    /// The cuts that it takes in a panel that ends at `end`. A part that ends there needs none.
    pub fn cuts(self, end: u64) -> u64 {
        self.count - u64::from(self.count > 0 && self.cut(self.count - 1) == end)
    }
}

/// Equal strips. Their positions are across the sheet, from its untrimmed edge.
#[derive(Clone, Copy)]
pub(crate) struct StripRun<'a> {
    pub run: Run,
    pub strip: &'a Strip,
    /// Its group, if the pattern type has any.
    pub group: Option<u32>,
    /// Where its first stack starts.
    origin: u64,
    direction: Direction,
    items: &'a [Item],
}

/// Strips with the same second cuts.
pub(crate) struct Crosscut<'a> {
    /// What one such cut runs through: each strip, or the whole group.
    pub panels: Run,
    pub strips: SmallVec<[StripRun<'a>; 1]>,
}

/// Equal stacks of one strip. Their positions are along the strip, from the sheet's untrimmed edge.
#[derive(Clone, Copy)]
pub(crate) struct StackRun<'a> {
    pub run: Run,
    /// In a strip without stacks, their count is that of the stacks.
    lots: &'a [Pieces],
    strips: StripRun<'a>,
}

/// Equal pieces of one stack. Their positions are across the strip, from its edge.
#[derive(Clone, Copy)]
pub(crate) struct PieceRun {
    pub run: Run,
    pub item: usize,
    pub rotated: bool,
    /// Along the strip.
    pub length: u64,
}

impl<'a> StripRun<'a> {
    pub fn stacks(self) -> impl Iterator<Item = StackRun<'a>> {
        let stacks = self.strip.stacks();
        let singles = self.strip.pieces().iter().filter(move |_| stacks.is_empty());
        let singles = singles.filter_map(move |lot| {
            Some((lot.sides(self.items, self.direction)?.0, lot.count(), std::slice::from_ref(lot)))
        });
        let stacks = stacks.iter().map(|stack| (stack.length(), stack.repeat(), stack.pieces()));
        let mut run = Run::none_at(self.origin, self.run.kerf);
        singles.chain(stacks).filter(|stack| stack.1 > 0).map(move |(length, count, lots)| {
            StackRun { run: run.advance(length, count), lots, strips: self }
        })
    }
}

impl<'a> StackRun<'a> {
    pub fn pieces(self) -> impl Iterator<Item = PieceRun> + use<'a> {
        let StripRun { strip, direction, items, .. } = self.strips;
        let mut run = Run::none_at(0, self.run.kerf);
        self.lots.iter().filter(|lot| lot.count() > 0).filter_map(move |lot| {
            let (length, width) = lot.sides(items, direction)?;
            let run = run.advance(width, if strip.stacks().is_empty() { 1 } else { lot.count() });
            Some(PieceRun { run, item: lot.item(), rotated: lot.rotated(), length })
        })
    }
}

/// Where one piece lies, measured from the sheet's corner with the margin included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The item's position in the instance.
    pub item: usize,
    /// The strip, counted from 0 with repeats spelled out.
    pub strip: u64,
    /// The stack in that strip, counted likewise. In a strip without stacks, each piece is one.
    pub stack: u64,
    /// The start along the sheet's length.
    pub x: u64,
    /// The start along the sheet's width.
    pub y: u64,
    /// The extent along the sheet's length.
    pub length: u64,
    /// The extent along the sheet's width.
    pub width: u64,
    /// Whether the piece is turned.
    pub rotated: bool,
}

impl Pattern {
    /// The strips in the order of cutting. Unknown items and empty runs are left out.
    pub(crate) fn runs<'a>(
        &'a self,
        items: &'a [Item],
        options: &Options,
    ) -> impl Iterator<Item = StripRun<'a>> + use<'a> {
        let (direction, (x, y)) = (self.first_cut(), options.origin());
        let (origin, across) = direction.orient(x, y);
        let (mut run, has_groups) =
            (Run::none_at(across, options.kerf), options.pattern_type.groups().is_some());
        self.strips().iter().filter(|strip| strip.repeat() > 0).map(move |strip| {
            let run = run.advance(strip.width(), strip.repeat());
            let group = strip.group().filter(|_| has_groups);
            StripRun { run, strip, group, origin, direction, items }
        })
    }

    /// The same strips by their second cuts: a group, or else one run of strips.
    pub(crate) fn crosscuts<'a>(
        &'a self,
        items: &'a [Item],
        options: &Options,
    ) -> Vec<Crosscut<'a>> {
        let mut all = Vec::<Crosscut>::new();
        for strips in self.runs(items, options) {
            match all
                .last_mut()
                .filter(|last| strips.group.is_some() && last.strips[0].group == strips.group)
            {
                Some(last) => {
                    last.panels.size = strips.run.cut(strips.run.count - 1) - last.panels.start;
                    last.strips.push(strips);
                }
                None if strips.group.is_some() => {
                    let size = strips.run.cut(strips.run.count - 1) - strips.run.start;
                    all.push(Crosscut {
                        panels: Run { size, count: 1, ..strips.run },
                        strips: smallvec![strips],
                    });
                }
                None => all.push(Crosscut { panels: strips.run, strips: smallvec![strips] }),
            }
        }
        all
    }

    /// Every piece with its coordinates, strip by strip. They are made on demand, as there may be
    /// billions. They mean something only for a pattern that passes [`check`](super::check).
    pub fn placements<'a>(
        &'a self,
        instance: &'a Instance,
        options: &Options,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        let direction = self.first_cut();
        let filled = |strips: StripRun<'a>| {
            strips.stacks().filter(|stacks| stacks.pieces().next().is_some())
        };
        let runs = self.runs(instance.items(), options);
        let strips = runs
            .filter(move |&strips| filled(strips).next().is_some())
            .flat_map(|strips| strips.run.parts().map(move |strip| (strips, strip)));
        let stacks = strips.flat_map(move |(strips, strip)| {
            filled(strips)
                .flat_map(move |stacks| stacks.run.parts().map(move |own| (stacks, strip, own)))
        });
        stacks.flat_map(move |(stacks, (strip, across), (stack, along))| {
            stacks.pieces().flat_map(move |PieceRun { run, item, rotated, length }| {
                let (length, width) = direction.orient(length, run.size);
                run.parts().map(move |(_, offset)| {
                    let (x, y) = direction.orient(along, across.saturating_add(offset));
                    Placement { item, strip, stack, x, y, length, width, rotated }
                })
            })
        })
    }
}
