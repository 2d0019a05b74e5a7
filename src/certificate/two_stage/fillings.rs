//! Lists the fillings of a node's widest empty strip that the canonical pattern can have: those that are maximal, no
//! greater than the strip before, and have enough profit.

use std::collections::BTreeSet;

use super::node::{Child, Filling, Node, bytes_of};
use super::relaxation::Relaxation;
use crate::budget::within_limit;
use crate::fault::{Result, ensure};
use crate::model::Model;
use crate::text::Lot;

/// A strip has fewer shapes than this, which keeps the recursion within any stack.
const MAX_SHAPES_IN_A_STRIP: usize = 500;

/// The shapes from one position on.
struct Tail {
    /// The total length of their pieces, up to the sheet's.
    length: u64,
    /// Whether the first one's item type comes again.
    type_comes_again: bool,
}

struct Walk<'a> {
    model: &'a Model<'a>,
    node: &'a Node,
    relaxation: &'a Relaxation,
    /// The node's first shapes: those that the strip can hold.
    shapes: &'a [usize],
    tails: Vec<Tail>,
    /// The pieces of each item type that the node and `filling` leave.
    spare: Vec<u64>,
    filling: Filling,
    found: BTreeSet<Child>,
    bytes: usize,
}

pub(super) fn list(model: &Model, node: &Node, relaxation: &Relaxation) -> Result<BTreeSet<Child>> {
    let may_list = node.children.is_none() && !node.profile.is_empty();
    ensure(may_list, "there is no strip whose fillings could be listed")?;
    let widest = &relaxation.classes[0];
    let shapes = if model.is_exact { &node.shapes[widest.positions.clone()] } else { &node.shapes };
    let room = model.sheet.length;
    let mut tails = Vec::new();
    let mut length = 0;
    let mut is_seen = vec![false; model.item_types.len()];
    for shape in shapes.iter().rev().map(|&shape| &model.shapes[shape]) {
        length = room.min(length + shape.length * node.left[shape.item_type].min(room));
        tails.push(Tail { length, type_comes_again: is_seen[shape.item_type] });
        is_seen[shape.item_type] = true;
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
    walk.extend(0, room, model.cutoff - (relaxation.base - widest.best), u64::MAX)?;
    Ok(walk.found)
}

impl Walk<'_> {
    /// Visits the filling, and those that add shapes from the position `first` on and `wanted` more profit.
    ///
    /// A piece of the length `shortest_spare` is sure to stay spare, so a maximal filling leaves less room than that.
    fn extend(
        &mut self,
        first: usize,
        room: u64,
        wanted: i128,
        mut shortest_spare: u64,
    ) -> Result<()> {
        let Self { model, node, relaxation, shapes, .. } = *self;
        model.budget.spend(30 + 4 * (shapes.len() - first))?;
        if node.filled.last().is_some_and(|previous| self.filling > *previous) {
            return Ok(());
        }
        let has_room_for = |&shape: &usize| {
            model.shapes[shape].length <= room && self.spare[model.shapes[shape].item_type] > 0
        };
        if !self.filling.is_empty() && wanted <= 0 && !shapes.iter().any(has_room_for) {
            self.bytes += bytes_of(&self.filling);
            model.budget.hold(self.bytes)?;
            model.budget.spend(200)?;
            self.found.insert(Child::Fill(self.filling.clone()));
        }
        within_limit(self.filling.len() < MAX_SHAPES_IN_A_STRIP, "a strip has too many shapes")?;
        // The first piece must have the strip's width.
        let widest = &relaxation.classes[0];
        let end = if self.filling.is_empty() { widest.positions.end } else { shapes.len() };
        for (position, &index) in (first..end).zip(&shapes[first..]) {
            let shape = &model.shapes[index];
            if shape.length > room {
                continue;
            }
            let fronts = &relaxation.strip_fronts[position];
            let Tail { length: tail, type_comes_again } = self.tails[position];
            if room.saturating_sub(tail) >= shortest_spare || fronts.with_shape.best(room) < wanted
            {
                break;
            }
            let spare = self.spare[shape.item_type];
            let profit = i128::from(relaxation.profits[shape.item_type]);
            let shortest_after = |count| {
                let stays_spare = count < spare && !type_comes_again;
                if stays_spare { shortest_spare.min(shape.length) } else { shortest_spare }
            };
            for count in 1..=spare.min(room / shape.length) {
                model.budget.spend(20)?;
                let room = room - count * shape.length;
                let wanted = wanted - profit * i128::from(count);
                if fronts.after_shape.best(room) >= wanted {
                    self.filling.push(Lot { index, count });
                    self.spare[shape.item_type] = spare - count;
                    self.extend(position + 1, room, wanted, shortest_after(count))?;
                    self.filling.pop();
                }
            }
            self.spare[shape.item_type] = spare;
            shortest_spare = shortest_after(0);
        }
        Ok(())
    }
}
