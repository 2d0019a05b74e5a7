//! A node that has been branched on, with the children that are still to be examined.

use std::sync::Arc;

use super::layout::Lots;
use super::node::Node;
use super::prepare::Problem;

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
    /// The fillings that rank after this one, which has this reduced value.
    Rest(i64, Lots),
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
pub(crate) struct Family {
    pub parent: Node,
    /// By rising bound.
    pub children: Vec<Child>,
}

impl Family {
    pub fn of_one(node: Node) -> Self {
        Self { children: vec![Child::new(node.bound, Branch::Whole)], parent: node }
    }

    /// The best child's bound, or -1 if there is none.
    pub fn bound(&self) -> i64 {
        self.children.last().map_or(-1, |child| child.bound)
    }

    /// Drops the children below `needed` and restores the order.
    pub fn tidy(&mut self, needed: i64) {
        self.children.retain(|child| child.bound >= needed);
        self.children.sort_by_key(|child| child.bound);
    }

    /// The subproblem of a child.
    pub fn node_of(&self, problem: &Problem, child: &Child) -> Node {
        let mut node = self.parent.clone();
        node.bound = child.bound;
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
        node
    }

    /// An estimate that errs on the high side.
    pub fn bytes(&self) -> usize {
        let spill = |child: &Child| match &child.branch {
            Branch::Fill(lots) | Branch::Rest(_, lots) if lots.spilled() => {
                16 + 8 * lots.capacity()
            }
            _ => 0,
        };
        let starts = self.children.iter().filter(|child| child.multipliers.is_some()).count();
        size_of::<Self>()
            + 96
            + self.parent.heap_bytes()
            + self.children.capacity() * size_of::<Child>()
            + self.children.iter().map(spill).sum::<usize>()
            + starts.min(4) * self.parent.shapes.len() * size_of::<i64>()
    }
}
