//! A node that has been branched on, with the children that are still to be examined.

use std::sync::Arc;

use super::unlisted::Unlisted;
use crate::model::{Lots, Problem};
use crate::two_stage::node::Node;

#[derive(Clone, Debug)]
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

#[derive(Clone, Debug)]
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

#[derive(Debug)]
pub(crate) struct Branching {
    parent: Node,
    /// By rising bound.
    children: Vec<Child>,
}

impl Branching {
    pub fn of_root(node: Node) -> Self {
        Self { children: vec![Child::new(node.bound(), Branch::Whole)], parent: node }
    }

    /// The branching of `node` with the children that reach `needed`, or `None` if none does.
    pub fn new(node: Node, children: Vec<Child>, needed: i64) -> Option<Self> {
        let mut branching = Self { parent: node, children };
        branching.prune(needed);
        (!branching.is_empty()).then_some(branching)
    }

    pub fn is_root(&self) -> bool {
        matches!(self.children[..], [Child { branch: Branch::Whole, .. }])
    }

    pub fn parent(&self) -> &Node {
        &self.parent
    }

    pub fn len(&self) -> usize {
        self.children.len()
    }

    pub fn is_empty(&self) -> bool {
        self.children.is_empty()
    }

    /// The best child's bound, or -1 if there is none.
    pub fn bound(&self) -> i64 {
        debug_assert!(self.children.is_sorted_by_key(|child| child.bound));
        self.children.last().map_or(-1, |child| child.bound)
    }

    /// Drops the children below `needed` and restores the order.
    pub fn prune(&mut self, needed: i64) {
        self.children.retain(|child| child.bound >= needed);
        self.children.sort_by_key(|child| child.bound);
    }

    pub fn clear(&mut self) {
        self.children.clear();
    }

    /// Lets `tighten` lower each child's bound, and prunes.
    pub fn rebound(&mut self, needed: i64, tighten: impl FnMut(&mut Child)) {
        self.children.iter_mut().for_each(tighten);
        self.prune(needed);
    }

    /// Takes out the best child, with its subproblem.
    pub fn take_best(&mut self, problem: &Problem) -> Option<(Child, Node)> {
        let (child, mut node) = (self.children.pop()?, self.parent.clone());
        node.cap_bound(child.bound);
        if let Some(multipliers) = &child.multipliers {
            let mut multipliers = multipliers.iter();
            node.retain_shapes(|live| {
                live.multiplier = multipliers.next().copied().unwrap_or(0);
                true
            });
        }
        match &child.branch {
            Branch::Whole | Branch::Rest(..) => {}
            Branch::Open(class) => node.open_strip(problem, *class),
            Branch::Close => node.close(),
            Branch::Fill(lots) => {
                node.fill_strips(problem, node.profile()[0].class, lots.clone(), 1);
            }
        }
        Some((child, node))
    }

    /// Returns a child whose examination was interrupted at `bound`.
    pub fn put_back(&mut self, mut child: Child, bound: i64) {
        child.bound = bound.max(self.bound());
        self.children.push(child);
    }

    /// An estimate that errs on the high side.
    pub fn bytes(&self) -> usize {
        let spill = |child: &Child| match &child.branch {
            Branch::Rest(unlisted) => unlisted.bytes(),
            Branch::Fill(lots) if lots.spilled() => 16 + 8 * lots.capacity(),
            _ => 0,
        };
        let starts = self.children.iter().filter(|child| child.multipliers.is_some()).count();
        size_of::<Self>()
            + 96
            + self.parent.heap_bytes()
            + self.children.capacity() * size_of::<Child>()
            + self.children.iter().map(spill).sum::<usize>()
            + starts.min(4) * self.parent.shapes().len() * size_of::<i64>()
    }
}
