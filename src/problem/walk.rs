//! A pattern's geometry: one walk through its tree, by runs of equal panels. Placements, counts of cuts,
//! offcuts, the cut order and the drawings all read it here; the checker does not.

use super::band::Interval;
use super::{Direction, Instance, Item, Options, Panel, Pattern, Pieces, Rules, Sheet};

/// Equal parts side by side, a kerf apart.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Run {
    /// The number of its first part among those that are cut from the same panel, from 0.
    pub first: u64,
    pub start: u64,
    pub size: u64,
    pub count: u64,
    kerf: u64,
}

impl Run {
    /// Becomes the run that follows this one.
    fn advance(&mut self, size: u64, count: u64) -> Self {
        let first = self.first.saturating_add(self.count);
        let start = self.start_of(self.count);
        *self = Self { first, start, size, count, kerf: self.kerf };
        *self
    }

    pub fn start_of(self, index: u64) -> u64 {
        self.start.saturating_add(self.size.saturating_add(self.kerf).saturating_mul(index))
    }

    fn only(self, index: u64) -> Self {
        Self {
            first: self.first.saturating_add(index),
            start: self.start_of(index),
            count: 1,
            ..self
        }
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

#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Holds<'a> {
    /// Further panels, or without any a row of these pieces. Waste has neither.
    Inside(&'a [Panel], &'a [Pieces]),
    /// One piece each, which is trimmed to `length` along the cuts that free it.
    Piece { item: usize, rotated: bool, length: u64 },
}

/// Where equal cuts run, and how often they are made.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Sawing {
    pub span: Interval,
    pub times: u64,
}

/// Equal panels in one parent. Each piece of a row counts as a panel of its own.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct PanelRun<'a> {
    pub run: Run,
    /// The stage of the cuts that free them, from 1, and the side along which those run.
    pub stage: usize,
    pub direction: Direction,
    /// Where the panels lie along those cuts.
    pub along: Interval,
    /// Where the parent lies across them.
    pub parent: Interval,
    /// The copies of the parent that this stands for.
    pub times: u64,
    /// The cuts that free them. A group's second cuts go once through all of it.
    pub saw: Sawing,
    pub holds: Holds<'a>,
    /// The numbers of its strip and its stack, as far as it is in one.
    pub path: [u64; 2],
    /// Its strip's group, if the pattern type has any.
    pub group: Option<u32>,
    /// For the first strip of a group: where the group lies.
    group_span: Option<Interval>,
    items: &'a [Item],
    has_groups: bool,
}

impl<'a> PanelRun<'a> {
    /// The runs in its first panel. Unknown items and empty runs are left out.
    pub fn inside(self) -> Inside<'a> {
        let (panels, row) = match self.holds {
            Holds::Inside([], row) => (&[][..], row),
            Holds::Inside(panels, _) => (panels, &[][..]),
            Holds::Piece { .. } => (&[][..], &[][..]),
        };
        let run = Run { first: 0, start: self.along.start, size: 0, count: 0, ..self.run };
        Inside { parent: self, panels, row, run, group: None }
    }

    fn only(self, index: u64) -> Self {
        let mut path = self.path;
        if let Some(number) = path.get_mut(self.stage - 1) {
            *number = number.saturating_add(index);
        }
        let group_span = self.group_span.filter(|_| index == 0);
        Self { run: self.run.only(index), path, group_span, ..self }
    }

    /// The cuts that free them from one parent.
    pub fn cuts(self) -> u64 {
        self.run.cuts(self.parent.end)
    }

    /// Its panels on the whole sheet.
    pub fn copies(self) -> u64 {
        self.times.saturating_mul(self.run.count)
    }

    /// `[x, y, length, width]` of what the cuts in one of its panels leave over, if anything.
    pub fn remnant(self, index: u64) -> Option<[u64; 4]> {
        let start = self.along.start;
        let used = match self.holds {
            Holds::Piece { length, .. } => length + self.run.kerf,
            Holds::Inside(..) => {
                self.inside().last().map_or(0, |last| last.run.start_of(last.run.count) - start)
            }
        };
        let (x, y) = self.direction.orient(start + used, self.run.start_of(index));
        let (length, width) =
            self.direction.orient(self.along.size().saturating_sub(used), self.run.size);
        (length > 0 && width > 0).then_some([x, y, length, width])
    }

    pub fn has_pieces(self) -> bool {
        match self.holds {
            Holds::Inside(_, pieces) => pieces.iter().any(|lot| lot.count() > 0),
            Holds::Piece { .. } => true,
        }
    }
}

/// Equal panels or pieces, before they have a place.
struct Next<'a> {
    size: u64,
    count: u64,
    holds: Holds<'a>,
    group: Option<u32>,
}

/// The runs in one panel, in their order.
pub struct Inside<'a> {
    parent: PanelRun<'a>,
    panels: &'a [Panel],
    row: &'a [Pieces],
    run: Run,
    group: Option<u32>,
}

impl<'a> Inside<'a> {
    fn take(&mut self) -> Option<Next<'a>> {
        while let Some(panel) = self.panels.split_off_first() {
            if panel.repeat > 0 {
                let holds = Holds::Inside(&panel.panels, &panel.pieces);
                return Some(Next {
                    size: panel.size,
                    count: panel.repeat,
                    holds,
                    group: panel.group,
                });
            }
        }
        loop {
            let lot = self.row.split_off_first()?;
            if let Some((size, length)) =
                lot.sides(self.parent.items, self.parent.direction).filter(|_| lot.count() > 0)
            {
                let holds = Holds::Piece { item: lot.item(), rotated: lot.rotated(), length };
                return Some(Next { size, count: lot.count(), holds, group: None });
            }
        }
    }

    /// From the current strip to the last of its group.
    fn group_span(&self) -> Interval {
        let strips = self.panels.iter().filter(|strip| strip.repeat > 0);
        let mut last = self.run;
        for strip in strips.take_while(|strip| strip.group == self.group) {
            last.advance(strip.size, strip.repeat);
        }
        Interval { start: self.run.start, end: last.cut(last.count - 1) }
    }
}

impl<'a> Iterator for Inside<'a> {
    type Item = PanelRun<'a>;

    fn next(&mut self) -> Option<PanelRun<'a>> {
        let Next { size, count, holds, group } = self.take()?;
        let parent = self.parent;
        let run = self.run.advance(size, count);
        let along = Interval::new(parent.run.start, parent.run.size);
        let group = if parent.stage == 0 && parent.has_groups { group } else { parent.group };
        let is_first = std::mem::replace(&mut self.group, group) != group && parent.stage == 0;
        let saw = match (parent.stage, group) {
            (1, Some(_)) => Sawing {
                span: parent.group_span.unwrap_or(along),
                times: parent.group_span.is_some().into(),
            },
            _ => Sawing { span: along, times: parent.copies() },
        };
        let mut path = parent.path;
        if let Some(number) = path.get_mut(parent.stage) {
            *number = run.first;
        }
        Some(PanelRun {
            run,
            stage: parent.stage + 1,
            direction: parent.direction.other(),
            along,
            parent: parent.along,
            times: parent.copies(),
            saw,
            holds,
            path,
            group,
            group_span: (is_first && group.is_some()).then(|| self.group_span()),
            ..parent
        })
    }
}

/// Which panels of a run the walk goes into.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Copies {
    /// The first, which stands for all.
    First,
    All,
    WithPieces,
}

impl<'a> PanelRun<'a> {
    /// The runs in it at any depth, each before those inside it.
    pub fn walk(self, copies: Copies) -> impl Iterator<Item = Self> + use<'a> {
        // For each stage: the run, the next of its panels to go into, and what is left of the one before.
        let mut open = vec![(self, 1, self.inside())];
        std::iter::from_fn(move || {
            loop {
                let (parent, next, inside) = open.last_mut()?;
                if let Some(panels) = inside.next() {
                    let is_entered = match (copies, panels.holds) {
                        (_, Holds::Piece { .. } | Holds::Inside([], [])) => false,
                        (Copies::WithPieces, _) => panels.has_pieces(),
                        _ => true,
                    };
                    let first = if let Copies::First = copies { panels } else { panels.only(0) };
                    open.extend(is_entered.then(|| (panels, first.run.count, first.inside())));
                    return Some(panels);
                }
                if *next < parent.run.count {
                    *inside = parent.only(*next).inside();
                    *next += 1;
                } else {
                    open.pop();
                }
            }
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
    /// The sheet inside its margins, as the panel of stage 0.
    #[doc(hidden)]
    pub fn on<'a>(&'a self, sheet: Sheet, items: &'a [Item], rules: &Rules) -> PanelRun<'a> {
        let (x, y) = rules.origin();
        let (length, width) = rules.inside(sheet);
        let (across, along) =
            self.first_cut.orient(Interval::new(x, length), Interval::new(y, width));
        PanelRun {
            run: Run {
                first: 0,
                start: across.start,
                size: across.size(),
                count: 1,
                kerf: rules.kerf,
            },
            stage: 0,
            direction: self.first_cut.other(),
            along,
            parent: across,
            times: 1,
            saw: Sawing { span: along, times: 0 },
            holds: Holds::Inside(&self.panels, &[]),
            path: [0; 2],
            group: None,
            group_span: None,
            items,
            has_groups: rules.pattern_type.groups().is_some(),
        }
    }

    /// Every piece with its coordinates, strip by strip. They are made on demand, as there may be
    /// billions. They mean something only for a pattern that passes [`check`](super::check).
    pub fn placements<'a>(
        &'a self,
        instance: &'a Instance,
        options: &Options,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        self.placed(instance.sheet(), instance.items(), &options.rules)
    }

    pub(crate) fn placed<'a>(
        &'a self,
        sheet: Sheet,
        items: &'a [Item],
        rules: &Rules,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        let runs = self.on(sheet, items, rules).walk(Copies::WithPieces);
        let pieces = runs.filter_map(|runs| {
            let Holds::Piece { item, rotated, length } = runs.holds else { return None };
            let (length, width) = runs.direction.orient(length, runs.run.size);
            Some((0..runs.run.count).map(move |index| {
                let PanelRun { run, along, path: [strip, stack], .. } = runs.only(index);
                let (x, y) = runs.direction.orient(along.start, run.start);
                Placement { item, strip, stack, x, y, length, width, rotated }
            }))
        });
        pieces.flatten()
    }
}
