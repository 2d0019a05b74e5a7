//! From blocks that are joined two at a time to a pattern of item types.

use twocut_problem::{Direction, MAX_STAGES, Panel, Pattern, Pieces};

use crate::model::Problem;

/// How a block is made, from others that are known by an `Id`.
#[derive(Clone, Copy)]
pub(super) enum Made<Id> {
    Nothing,
    Shape(u32),
    /// Two blocks, one after the other along this side.
    Join(Direction, [Id; 2]),
}

/// `None` if it has too many stages.
pub(super) fn to_pattern<Id: Copy + Ord>(
    problem: &Problem,
    root: Id,
    made: &dyn Fn(Id) -> Made<Id>,
) -> Option<Pattern> {
    let axis = match made(root) {
        Made::Join(axis, _) => axis,
        Made::Nothing | Made::Shape(_) => Direction::Width,
    };
    // A piece's row takes two more levels of panels.
    let strips = panels(problem, root, axis, made, MAX_STAGES - 2)?;
    Some(Pattern::of(axis.other(), strips).tidied(problem.fit()))
}

/// The parts of a block that follow each other along an axis.
fn panels<Id: Copy + Ord>(
    problem: &Problem,
    block: Id,
    axis: Direction,
    made: &dyn Fn(Id) -> Made<Id>,
    stages: usize,
) -> Option<Vec<Panel>> {
    let (mut open, mut parts, stages) = (vec![block], Vec::new(), stages.checked_sub(1)?);
    while let Some(block) = open.pop() {
        match made(block) {
            Made::Nothing => {}
            Made::Join(own, both) if own == axis => open.extend(both),
            Made::Join(..) | Made::Shape(_) => parts.push(block),
        }
    }
    parts.sort_unstable();
    let (fit, across) = (problem.fit(), axis.other());
    let panel = |equal: &[Id]| {
        let repeat = equal.len() as u64;
        let Made::Shape(shape) = made(equal[0]) else {
            return Some(fit.of(across, repeat, panels(problem, equal[0], across, made, stages)?));
        };
        let shape = &problem.views[0].shapes[shape as usize];
        Some(fit.row(across, repeat, [Pieces::new(shape.item_type as usize, 1, shape.rotated)]))
    };
    parts.chunk_by(Id::eq).map(panel).collect()
}
