//! Turns a binary tree of joined blocks into a pattern of item types.

use twocut_problem::{Direction, MAX_STAGES, Panel, Pattern};

use crate::model::Problem;

/// How a block is made. Other blocks are known by an `Id`.
#[derive(Clone, Copy)]
pub(super) enum Origin<Id> {
    Nothing,
    Shape(u32),
    /// Two blocks that follow each other along an axis.
    Join(Direction, [Id; 2]),
}

impl<Id> Origin<Id> {
    #[inline]
    pub fn is_join_along(&self, axis: Direction) -> bool {
        matches!(*self, Self::Join(joined_along, _) if joined_along == axis)
    }
}

/// The pattern of the block `root`, or `None` if it has too many stages.
pub(super) fn to_pattern<Id: Copy + Ord>(
    problem: &Problem,
    root: Id,
    origin_of: &dyn Fn(Id) -> Origin<Id>,
) -> Option<Pattern> {
    let axis = if let Origin::Join(axis, _) = origin_of(root) { axis } else { Direction::Width };
    // The row of a piece takes two more levels of panels.
    let strips = panels(problem, root, axis, origin_of, MAX_STAGES - 2)?;
    Some(Pattern::of(axis.other(), strips).tidied(problem.fit()))
}

/// The parts of a block that follow each other along an axis, as panels with at most so many stages.
fn panels<Id: Copy + Ord>(
    problem: &Problem,
    block: Id,
    axis: Direction,
    origin_of: &dyn Fn(Id) -> Origin<Id>,
    stages: usize,
) -> Option<Vec<Panel>> {
    let stages_left = stages.checked_sub(1)?;
    let mut open = vec![block];
    let mut parts = Vec::new();
    while let Some(block) = open.pop() {
        match origin_of(block) {
            Origin::Nothing => {}
            Origin::Join(joined_along, both) if joined_along == axis => open.extend(both),
            Origin::Join(..) | Origin::Shape(_) => parts.push(block),
        }
    }
    parts.sort_unstable();
    let across = axis.other();
    let panel = |copies: &[Id]| {
        let repeat = copies.len() as u64;
        let Origin::Shape(shape) = origin_of(copies[0]) else {
            let contents = panels(problem, copies[0], across, origin_of, stages_left)?;
            return Some(problem.fit().of(across, repeat, contents));
        };
        let shape = &problem.views[0].shapes[shape as usize];
        Some(problem.fit().row(across, repeat, [shape.pieces(1)]))
    };
    parts.chunk_by(Id::eq).map(panel).collect()
}
