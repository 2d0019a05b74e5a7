//! A node that has been branched on, with the children that are still to be examined.

use std::sync::Arc;

use super::filling_walk::Unlisted;
use crate::model::{Lots, Problem};
use crate::two_stage::node::StripNode;

/// What a child adds to its parent.
pub(crate) enum Branch {
    /// The parent itself, which is a root.
    Whole,
    /// One more strip, of this class.
    Open(u32),
    /// No more strips.
    Close,
    /// These pieces in the widest empty strip.
    Fill(Lots),
    /// Any of these fillings of that strip.
    Rest(Box<Unlisted>),
}

pub(crate) struct Child {
    pub bound: i64,
    pub branch: Branch,
    /// A sibling's multipliers, for the parent's shapes, if they gave this child its bound.
    pub multipliers: Option<Arc<[i64]>>,
}

impl Child {
    pub fn new(bound: i64, branch: Branch) -> Self {
        Self { bound, branch, multipliers: None }
    }
}

pub(crate) struct Branching {
    pub parent: StripNode,
    /// By rising bound.
    pub children: Vec<Child>,
}

impl Branching {
    pub fn of_root(node: StripNode) -> Self {
        Self { children: vec![Child::new(node.bound, Branch::Whole)], parent: node }
    }

    /// The branching of `node` with the children that reach `cutoff`, or `None` if none does.
    pub fn new(node: StripNode, children: Vec<Child>, cutoff: i64) -> Option<Self> {
        let mut branching = Self { parent: node, children };
        branching.prune(cutoff);
        (!branching.children.is_empty()).then_some(branching)
    }

    pub fn is_root(&self) -> bool {
        matches!(self.children[..], [Child { branch: Branch::Whole, .. }])
    }

    /// The best child's bound, or -1 if there is none.
    pub fn bound(&self) -> i64 {
        debug_assert!(self.children.is_sorted_by_key(|child| child.bound));
        self.children.last().map_or(-1, |child| child.bound)
    }

    /// Drops the children below `cutoff` and restores the order.
    pub fn prune(&mut self, cutoff: i64) {
        self.children.retain(|child| child.bound >= cutoff);
        self.children.sort_by_key(|child| child.bound);
    }

    /// Takes out the best child, with its node.
    pub fn take_best(&mut self, problem: &Problem) -> Option<(Child, StripNode)> {
        let child = self.children.pop()?;
        let mut node = self.parent.clone();
        node.cap_bound(child.bound);
        if let Some(multipliers) = &child.multipliers {
            for (live, &multiplier) in node.shapes.iter_mut().zip(multipliers.iter()) {
                live.multiplier = multiplier;
            }
        }
        match &child.branch {
            Branch::Whole | Branch::Rest(..) => {}
            Branch::Open(class) => node.open_strip(problem, *class),
            Branch::Close => node.open_width = 0,
            Branch::Fill(lots) => node.fill_strips(problem, node.profile[0].class, lots.clone(), 1),
        }
        Some((child, node))
    }

    /// Returns a child whose examination was interrupted at `bound`.
    pub fn put_back(&mut self, child: Child, bound: i64) {
        self.children.push(Child { bound: bound.max(self.bound()), ..child });
    }

    /// An estimate that errs on the high side.
    pub fn bytes(&self) -> usize {
        let spilled = |child: &Child| match &child.branch {
            Branch::Rest(unlisted) => unlisted.bytes(),
            Branch::Fill(lots) if lots.spilled() => 16 + 8 * lots.capacity(),
            _ => 0,
        };
        let with_multipliers =
            self.children.iter().filter(|child| child.multipliers.is_some()).count();
        size_of::<Self>()
            + 96
            + self.parent.heap_bytes()
            + self.children.capacity() * size_of::<Child>()
            + self.children.iter().map(spilled).sum::<usize>()
            + with_multipliers.min(4) * self.parent.shapes.len() * size_of::<i64>()
    }
}
