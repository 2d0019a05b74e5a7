//! A way to cut one sheet: strips, stacks and pieces.

use bytemuck::TransparentWrapper;

use super::{Direction, Fit, Instance, Panel, Pieces};

/// What two neighbouring second cuts leave of a strip, and the number of times that it is cut. Third
/// cuts divide it into pieces, or into further strips, that lie side by side across the strip.
#[derive(Clone, Debug, PartialEq, Eq, Hash, TransparentWrapper)]
#[repr(transparent)]
pub struct Stack {
    panel: Panel,
}

impl Stack {
    /// `repeat` identical stacks, each `length` along the strip, with these pieces in order.
    pub fn new(length: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        Self { panel: Panel::row(length, repeat, pieces) }
    }

    /// `repeat` identical stacks, each `length` along the strip, with these strips in order. A tree of more
    /// than [`MAX_STAGES`](super::MAX_STAGES) keeps only its pieces, and fails [`check`](super::check).
    pub fn of_strips(length: u64, repeat: u64, strips: impl IntoIterator<Item = Strip>) -> Self {
        Self { panel: Panel::of(length, repeat, strips.into_iter().map(|strip| strip.panel)) }
    }

    /// The size along the strip, without kerf.
    pub fn length(&self) -> u64 {
        self.panel.size
    }

    /// How many such stacks follow each other.
    pub fn repeat(&self) -> u64 {
        self.panel.repeat
    }

    /// All pieces of one stack, from the strip's edge, those in further strips included.
    pub fn pieces(&self) -> &[Pieces] {
        &self.panel.pieces
    }

    /// The strips of one stack, which run as its own strip does. Empty where every piece is a strip of its own.
    pub fn strips(&self) -> &[Strip] {
        Strip::wrap_slice(&self.panel.panels)
    }
}

/// A strip and the number of times that it is cut.
#[derive(Clone, Debug, PartialEq, Eq, Hash, TransparentWrapper)]
#[repr(transparent)]
pub struct Strip {
    #[doc(hidden)]
    pub panel: Panel,
}

impl Strip {
    /// `repeat` identical strips, each `width` across, with these pieces in order.
    pub fn new(width: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        Self { panel: Panel::row(width, repeat, pieces) }
    }

    /// `repeat` identical strips, each `width` across, with these stacks in order.
    pub fn of_stacks(width: u64, repeat: u64, stacks: impl IntoIterator<Item = Stack>) -> Self {
        Self { panel: Panel::of(width, repeat, stacks.into_iter().map(|stack| stack.panel)) }
    }

    /// The same strip in the group of this number. Its stacks are then its cells.
    #[must_use]
    pub fn in_group(self, group: u32) -> Self {
        Self { panel: Panel { group: Some(group), ..self.panel } }
    }

    /// Its group, from 0, in a pattern of [groups](super::PatternType::Groups). The strips of one lie
    /// next to each other and have the same second cuts.
    pub fn group(&self) -> Option<u32> {
        self.panel.group
    }

    /// The size across the strip, whichever way it runs, without kerf.
    pub fn width(&self) -> u64 {
        self.panel.size
    }

    /// How many such strips lie side by side.
    pub fn repeat(&self) -> u64 {
        self.panel.repeat
    }

    /// All pieces of one strip, from its start, those in stacks included.
    pub fn pieces(&self) -> &[Pieces] {
        &self.panel.pieces
    }

    /// The stacks of one strip, from its start. Empty where every piece is a stack of its own.
    pub fn stacks(&self) -> &[Stack] {
        Stack::wrap_slice(&self.panel.panels)
    }
}

/// Strips side by side, each cut into pieces or into stacks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(super) first_cut: Direction,
    #[doc(hidden)]
    pub panels: Vec<Panel>,
}

impl Pattern {
    /// Any pattern, valid or not; [`check`](super::check) tells which.
    pub fn new(first_cut: Direction, strips: impl IntoIterator<Item = Strip>) -> Self {
        Self::of(first_cut, strips.into_iter().map(|strip| strip.panel))
    }

    #[doc(hidden)]
    pub fn of(first_cut: Direction, strips: impl IntoIterator<Item = Panel>) -> Self {
        Self { first_cut, panels: strips.into_iter().collect() }
    }

    /// The side along which the strips run.
    pub fn first_cut(&self) -> Direction {
        self.first_cut
    }

    /// The strips, from the sheet's edge.
    pub fn strips(&self) -> &[Strip] {
        Strip::wrap_slice(&self.panels)
    }

    /// The stages of cuts after which every piece is alone, though it may still need trimming. It is 1
    /// if each strip has one piece, and 0 without any.
    pub fn stages(&self) -> usize {
        let filled = self.panels.iter().filter(|strip| strip.repeat > 0 && strip.piece_count() > 0);
        filled.map(|strip| 1 + strip.further_stages()).max().unwrap_or(0)
    }

    /// The number of pieces of each item of `instance`.
    pub fn counts(&self, instance: &Instance) -> Vec<u64> {
        let mut counts = vec![0_u64; instance.items().len()];
        for (item, pieces) in self.uses() {
            if let Some(count) = counts.get_mut(item) {
                *count = count.saturating_add(pieces);
            }
        }
        counts
    }

    #[doc(hidden)]
    pub fn piece_count(&self) -> u64 {
        self.uses().map(|(_, pieces)| pieces).fold(0, u64::saturating_add)
    }

    /// As strips in this direction. Those of the other direction are the stacks of one.
    #[doc(hidden)]
    pub fn into_strips(self, direction: Direction, fit: Fit) -> Vec<Panel> {
        match self.first_cut == direction || self.panels.is_empty() {
            true => self.panels,
            false => vec![fit.of(direction, 1, self.panels)],
        }
    }

    /// Takes out one copy of the strip at this place, if there is one.
    #[doc(hidden)]
    pub fn take_strip(&mut self, at: usize) -> Option<Panel> {
        let strip = self.panels.get_mut(at)?;
        strip.repeat -= 1;
        Some(if strip.repeat > 0 {
            strip.times(1)
        } else {
            Panel { repeat: 1, ..self.panels.remove(at) }
        })
    }

    /// `(item, pieces)` for each lot of pieces; an item may come more than once.
    #[doc(hidden)]
    pub fn uses(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.panels.iter().flat_map(|strip| {
            strip.pieces.iter().map(|lot| (lot.item, lot.count.saturating_mul(strip.repeat)))
        })
    }

    /// The panels inside strips that hold more than one piece, and so need a further stage.
    #[doc(hidden)]
    pub fn stack_count(&self) -> u64 {
        fn inside(panel: &Panel) -> u64 {
            let shared = panel.panels.iter().filter(|inner| inner.piece_count() > 1);
            panel.repeat * shared.map(|inner| inner.repeat + inside(inner)).sum::<u64>()
        }
        self.panels.iter().map(inside).sum()
    }
}
