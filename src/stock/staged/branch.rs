//! What the tree branches on: things that a plan has a whole number of.

use std::ops::Range;

/// The shapes of a strip, or the classes of a sheet's strips, each with its count and by rising number.
pub(crate) type Selection = Vec<(usize, u64)>;

/// A way to fill a strip of a class with shapes, or without a class, a sheet with strips.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filling {
    pub view: usize,
    pub class: Option<usize>,
    pub selection: Selection,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    /// The sheets of these views.
    Sheets(Range<usize>),
    /// The strips of this class and the wider ones.
    Strips { view: usize, class: usize },
    /// The strips or sheets with exactly this filling.
    Uses(Filling),
}

/// One side of a split: the count is at most `most`, or it is above.
#[derive(Clone, Debug)]
pub struct Branch {
    pub count: Count,
    pub most: u64,
    pub is_above: bool,
}

impl Count {
    /// Whether one use of the filling adds to it.
    pub(super) fn includes(&self, filling: &Filling) -> bool {
        match (self, filling.class) {
            (Self::Sheets(views), None) => views.contains(&filling.view),
            (&Self::Strips { view, class }, Some(other)) => view == filling.view && other <= class,
            (Self::Uses(named), _) => named == filling,
            _ => false,
        }
    }
}

impl Branch {
    /// A branch is the row `sign · count ≥ need`.
    pub(super) fn sign(&self) -> i64 {
        if self.is_above { 1 } else { -1 }
    }

    pub(super) fn need(&self) -> i64 {
        if self.is_above { self.most as i64 + 1 } else { -(self.most as i64) }
    }
}
