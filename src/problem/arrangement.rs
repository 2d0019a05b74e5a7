//! A tight cut tree, and the sizes that its panels need under the least waste and the strip limits.
//!
//! Panels keep their order. One that would leave a sliver beside its contents gets wider. `laying` then finds their
//! positions between the defects. All sizes have the kerf in them.

use super::{Constraints, Direction, Fit, Panel, Pattern, Pieces, Sizes};

/// The number of the node that is the sheet. It is no node's child, so it also ends a list of children.
pub(super) const SHEET: usize = 0;

/// What a sheet is like, beside its placement constraints.
#[derive(Clone, Copy)]
pub struct Frame {
    pub direction: Direction,
    /// The sheet's size along the strips.
    pub length: u32,
    /// The sheet's size across the strips.
    pub width: u32,
    /// Whether a strip may be wider than all of its contents, so as to reach the least width.
    pub widens: bool,
    /// Whether a stack may have gaps, which takes a fourth stage.
    pub(super) has_inner_gaps: bool,
}

impl Frame {
    pub fn new(sizes: &Sizes, direction: Direction) -> Self {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let pattern_type = sizes.pattern_type;
        let all_have_stacks = pattern_type.most_stages() > 2 && !pattern_type.has_head();
        let widens = !sizes.exact || all_have_stacks;
        Self { direction, length, width, widens, has_inner_gaps: !pattern_type.limits_stages() }
    }
}

/// Equal panels or pieces that follow each other in their parent.
#[derive(Clone, Copy, Default)]
pub struct TreeNode {
    /// What one copy takes along its parent.
    pub size: u64,
    /// What it takes across its parent.
    pub extent: u64,
    pub repeat: u64,
    pub piece: Option<Pieces>,
    /// Its place among its parent's children.
    pub rank: u8,
    pub first_child: u32,
    pub next_sibling: u32,
}

/// A tree in which each parent comes before its children.
#[derive(Clone, Default)]
pub struct Arrangement {
    pub(super) nodes: Vec<TreeNode>,
    /// The work of searching between defects, since it was last taken.
    pub work: usize,
}

impl Arrangement {
    /// The tree of a pattern, without its gaps.
    pub(super) fn of(pattern: &Pattern, fit: Fit) -> Self {
        let mut tree = Self::default();
        tree.clear();
        tree.add_contents(SHEET, &pattern.panels, &[], pattern.first_cut().other(), fit);
        tree
    }

    /// Leaves only the sheet.
    #[inline]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.nodes.push(TreeNode::default());
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a child after those of no higher rank.
    #[inline]
    pub fn add(&mut self, parent: u32, node: TreeNode) {
        let mut before = SHEET;
        let mut next = self.nodes[parent as usize].first_child as usize;
        while next != SHEET && self.nodes[next].rank <= node.rank {
            before = next;
            next = self.nodes[next].next_sibling as usize;
        }
        self.insert(parent as usize, before, TreeNode { next_sibling: next as u32, ..node });
    }

    /// Adds a child after its sibling `before`, or as the first. Returns its number.
    #[inline]
    fn insert(&mut self, parent: usize, before: usize, node: TreeNode) -> usize {
        let number = self.nodes.len();
        match before {
            SHEET => self.nodes[parent].first_child = number as u32,
            _ => self.nodes[before].next_sibling = number as u32,
        }
        self.nodes.push(node);
        number
    }

    /// Adds the `panels` of a parent, or without any its `row` of pieces. They follow each other in `direction`.
    fn add_contents(
        &mut self,
        parent: usize,
        panels: &[Panel],
        row: &[Pieces],
        direction: Direction,
        fit: Fit,
    ) {
        let mut last = SHEET;
        for &lot in row.iter().filter(|_| panels.is_empty()) {
            let (along, across) = fit.sides(&lot, direction);
            let node = TreeNode {
                size: along + fit.kerf,
                extent: across + fit.kerf,
                repeat: lot.count(),
                piece: Some(lot),
                ..TreeNode::default()
            };
            last = self.insert(parent, last, node);
        }
        for panel in panels.iter().filter(|panel| panel.piece_count() > 0) {
            last =
                self.insert(parent, last, TreeNode { repeat: panel.repeat, ..TreeNode::default() });
            self.add_contents(last, &panel.panels, &panel.pieces, direction.other(), fit);
        }
    }

    /// A parent's children with their numbers, but for those that have been dropped.
    pub(super) fn children(&self, parent: usize) -> impl Iterator<Item = (usize, &TreeNode)> {
        let node = |number: u32| {
            Some(number as usize).filter(|&at| at != SHEET).map(|at| (at, &self.nodes[at]))
        };
        let first = node(self.nodes[parent].first_child);
        std::iter::successors(first, move |(_, child)| node(child.next_sibling))
            .filter(|(_, child)| child.repeat > 0)
    }

    /// What a parent's children take along it.
    fn taken_in(&self, parent: usize) -> u64 {
        self.children(parent).map(|(_, child)| child.size * child.repeat).sum()
    }

    /// The least size of a parent, from `least` on, that leaves no sliver beside any child.
    fn size_for(&self, parent: usize, least: u64, constraints: &Constraints) -> u64 {
        let extents = || self.children(parent).map(|(_, child)| child.extent);
        let longest = extents().fold(0, u64::max);
        let size = longest.max(least);
        let is_clean = extents().all(|extent| constraints.allows_slack(size - extent));
        if is_clean { size } else { longest + constraints.least_slack }
    }

    /// Gives every panel its size, from the inside out.
    pub(super) fn measure(&mut self, constraints: &Constraints, frame: Frame) {
        for number in (SHEET + 1..self.nodes.len()).rev() {
            if self.nodes[number].piece.is_none() {
                let extent = self.taken_in(number);
                let size = self.size_for(number, 0, constraints);
                let node = &mut self.nodes[number];
                *node = TreeNode {
                    size,
                    extent,
                    repeat: if extent > 0 { node.repeat } else { 0 },
                    ..*node
                };
            }
        }
        if frame.widens {
            self.for_each_strip(|tree, strip| {
                tree.nodes[strip].size =
                    tree.size_for(strip, constraints.strips.least.into(), constraints);
            });
        }
        if constraints.least_slack > 0 && constraints.defects.is_empty() {
            self.take_in_sliver(
                SHEET,
                frame.width.into(),
                constraints.strips.greatest.into(),
                constraints,
            );
            self.for_each_strip(|tree, strip| {
                let growth = tree.take_in_sliver(strip, frame.length.into(), u64::MAX, constraints);
                tree.nodes[strip].extent += growth;
            });
        }
    }

    fn for_each_strip(&mut self, mut change: impl FnMut(&mut Self, usize)) {
        let mut strip = self.nodes[SHEET].first_child as usize;
        while strip != SHEET {
            change(self, strip);
            strip = self.nodes[strip].next_sibling as usize;
        }
    }

    /// If a parent's children leave a sliver of its `room`, one of them gets that much larger, up to `greatest`. Only
    /// one that has waste beside all of its contents can. Returns what it has grown by.
    fn take_in_sliver(
        &mut self,
        parent: usize,
        room: u64,
        greatest: u64,
        constraints: &Constraints,
    ) -> u64 {
        let sliver = room.saturating_sub(self.taken_in(parent));
        if constraints.allows_slack(sliver) {
            return 0;
        }
        let can_grow = |&(number, child): &(usize, &TreeNode)| {
            child.piece.is_none()
                && child.repeat == 1
                && child.size + sliver <= greatest
                && self.children(number).all(|(_, inner)| inner.extent < child.size)
        };
        let Some((number, _)) = self.children(parent).find(can_grow) else { return 0 };
        self.nodes[number].size += sliver;
        sliver
    }
}
