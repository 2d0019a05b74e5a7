//! Lists the fillings of a node's widest empty strip that the canonical pattern can have.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::budget::Budget;
use super::fault::Fault;
use super::model::Model;
use super::node::{Child, Filling, Node};
use super::relaxation::Relaxation;

/// Keeps the recursion within any stack.
const MAX_SHAPES_IN_A_STRIP: usize = 500;

struct Walk<'a> {
    model: &'a Model,
    node: &'a Node,
    relaxation: &'a Relaxation,
    /// The node's first shapes: those that the strip can hold.
    shapes: &'a [usize],
    /// By position: the length of all pieces from it on, and whether its kind comes again.
    tails: Vec<(u64, bool)>,
    /// By kind, without the pieces of `filling`.
    spare: Vec<u64>,
    filling: Filling,
    found: BTreeSet<Child>,
    bytes: usize,
}

pub(super) fn list(
    model: &Model,
    node: &Node,
    relaxation: &Relaxation,
    budget: &mut Budget,
) -> Result<BTreeSet<Child>, Fault> {
    let widest = &relaxation.classes[0];
    let shapes = if model.is_exact { &node.shapes[widest.positions.clone()] } else { &node.shapes };
    let (mut tails, mut length, mut seen) = (Vec::new(), 0, vec![false; model.kinds.len()]);
    for shape in shapes.iter().rev().map(|&shape| &model.shapes[shape]) {
        length += shape.length * node.left[shape.kind].min(model.length);
        length = length.min(model.length);
        tails.push((length, std::mem::replace(&mut seen[shape.kind], true)));
    }
    tails.reverse();
    let mut walk = Walk {
        model,
        node,
        relaxation,
        shapes,
        tails,
        spare: node.left.clone(),
        filling: Vec::new(),
        found: BTreeSet::new(),
        bytes: 0,
    };
    walk.extend(0, model.length, model.needed - (relaxation.base - widest.best), u64::MAX, budget)?;
    Ok(walk.found)
}

impl Walk<'_> {
    /// Visits the filling, and those that add shapes from the position `first` on and gain `wanted`
    /// more. A piece of length `shortest` is sure to stay spare.
    fn extend(
        &mut self,
        first: usize,
        room: u64,
        wanted: i128,
        mut shortest: u64,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let Self { model, node, relaxation, shapes, .. } = *self;
        budget.spend(30 + 4 * (shapes.len() - first))?;
        if node.filled.last().is_some_and(|previous| self.filling > *previous) {
            return Ok(());
        }
        let has_room_for = |&shape: &usize| {
            model.shapes[shape].length <= room && self.spare[model.shapes[shape].kind] > 0
        };
        if !self.filling.is_empty() && wanted <= 0 && !shapes.iter().any(has_room_for) {
            self.bytes += 80 + 16 * self.filling.len();
            budget.hold(self.bytes).and(budget.spend(200))?;
            self.found.insert(Child::Fill(self.filling.clone()));
        }
        if self.filling.len() == MAX_SHAPES_IN_A_STRIP {
            return Err(Fault::Limit("a strip has too many shapes"));
        }
        let end = if self.filling.is_empty() {
            relaxation.classes[0].positions.end
        } else {
            shapes.len()
        };
        for (position, &number) in (first..end).zip(&shapes[first..]) {
            let (shape, (with, after)) = (&model.shapes[number], &relaxation.rows[position]);
            let (tail, comes_again) = self.tails[position];
            let (spare, gain) = (self.spare[shape.kind], i128::from(relaxation.gains[shape.kind]));
            if shape.length > room {
                continue;
            }
            if room.saturating_sub(tail) >= shortest || with.best(room) < wanted {
                break;
            }
            let shortest_after = |count| {
                if count < spare && !comes_again { shortest.min(shape.length) } else { shortest }
            };
            for count in 1..=spare.min(room / shape.length) {
                budget.spend(20)?;
                let (room, wanted) =
                    (room - count * shape.length, wanted - gain * i128::from(count));
                if after.best(room) >= wanted {
                    self.filling.push((Reverse(number), count));
                    self.spare[shape.kind] = spare - count;
                    self.extend(position + 1, room, wanted, shortest_after(count), budget)?;
                    self.filling.pop();
                }
            }
            (self.spare[shape.kind], shortest) = (spare, shortest_after(0));
        }
        Ok(())
    }
}
