//! Two-stage patterns as strips of a view's shapes, which are cheap to build and to compare.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;
use twocut_problem::{Panel, Pattern};

use super::presolve::Problem;

/// `count` pieces of a view's shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lot {
    pub shape: u32,
    pub count: u32,
}

/// The lots of one strip, by rising shape number.
pub(crate) type Lots = SmallVec<[Lot; 6]>;

/// Compares two strips as vectors of counts by shape, lexicographically.
pub(crate) fn compare(a: &[Lot], b: &[Lot]) -> Ordering {
    let key = |lot: &Lot| (Reverse(lot.shape), lot.count);
    a.iter().map(key).cmp(b.iter().map(key))
}

/// So many equal strips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilledStrip {
    pub lots: Lots,
    pub repeat: u32,
}

/// Strips that fit the sheet. They may hold more of an item type than is wanted; the excess is worth
/// nothing and is left out of the pattern.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub view: usize,
    pub strips: Vec<FilledStrip>,
}

impl Layout {
    /// Its strips as rows of item types, without the excess pieces and without sizes.
    pub fn to_types(&self, problem: &Problem) -> Pattern {
        let view = &problem.views[self.view];
        let pieces = |lot: &Lot| {
            let shape = &view.shapes[lot.shape as usize];
            shape.pieces(lot.count)
        };
        let strips = self.strips.iter().filter(|strip| !strip.lots.is_empty());
        let rows =
            strips.map(|strip| Panel::row(0, strip.repeat.into(), strip.lots.iter().map(pieces)));
        Pattern::of(view.direction, rows).trimmed(&mut problem.demands())
    }
}
