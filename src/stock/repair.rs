//! Turns a plan that ignores the placement constraints into one that keeps to them.

use twocut_problem::{Batch, Direction, Form, Frame, Pattern, alone, arranged};

use crate::best_fit::{self, Way};
use crate::material::Material;
use crate::solution::{Partial, Solution, merged};

/// Best fit cuts what is dropped at most this often, as some of that is dropped again.
const MOST_ROUNDS: usize = 12;

/// Each sheet keeps what it can, and the rest goes on further sheets. A piece that can lie only beside others may be
/// missing from the result.
pub(super) fn repaired(material: &Material, batches: Vec<Batch>) -> Solution {
    if !material.has_constraints() {
        return Solution::new(material, batches);
    }
    let mut partial = Partial::empty(material);
    add_arranged(material, &mut partial, &batches);
    if material.form == Form::Roll {
        // Only strips across a roll can be followed by others.
        let is_across = |batch: &Batch| batch.pattern.first_cut() == Direction::Width;
        let may_be_across = material.rules.directions().contains(&Direction::Width);
        if !(may_be_across && batches.iter().all(is_across)) {
            return crate::roll::joined(material, &partial.batches);
        }
    }
    for _ in 0..MOST_ROUNDS {
        let before = partial.batches.len();
        let left = Partial { batches: Vec::new(), ..partial.clone() };
        let batches = match material.form {
            Form::Roll => {
                best_fit::plan(&material.sizes_for_search(0), &left.demands, Direction::Width)
            }
            Form::Sheet | Form::Bar => best_fit::complete(material, left),
        };
        add_arranged(material, &mut partial, &batches);
        if partial.is_complete() || partial.batches.len() == before {
            break;
        }
    }
    for item_type in 0..material.types.len() {
        while let Some(batch) = of_one_type(material, &partial, item_type) {
            partial.add(batch);
        }
    }
    match material.form {
        Form::Roll => crate::roll::joined(material, &partial.batches),
        Form::Sheet | Form::Bar => Solution::new(material, merged(partial.batches)),
    }
}

fn add_arranged(material: &Material, partial: &mut Partial, batches: &[Batch]) {
    for batch in batches {
        let pattern =
            arranged(&batch.pattern, &material.sizes[batch.size].geometry, material.fit());
        partial.add(Batch { pattern, ..*batch });
    }
}

/// Sheets with only this item type, if any of it is left: from the stock if possible, and with the most pieces.
fn of_one_type(material: &Material, partial: &Partial, item_type: usize) -> Option<Batch> {
    let demand = Some(partial.demands[item_type]).filter(|&demand| demand > 0)?;
    let is_roll = material.form == Form::Roll;
    let mut candidates = Vec::new();
    for size in 0..material.sizes.len() {
        let geometry = &material.sizes_for_search(size);
        let item = geometry.items.iter().find(|item| item.item as usize == item_type);
        let Some(item) = item else { continue };
        let directions = if is_roll { Direction::Width.alone() } else { geometry.directions };
        for &direction in directions {
            // A lone piece may take a T-shape's head, and a roll has only one.
            let may_be_alone = !is_roll || Frame::new(geometry, direction).widens;
            for is_turned in [false, true] {
                let as_grid = |way: Way| {
                    arranged(&way.grid(geometry, direction, demand), geometry, material.fit())
                };
                let grid = Way::new(geometry, item, direction, is_turned).map(as_grid);
                let single = alone(geometry, item, direction, is_turned).filter(|_| may_be_alone);
                let batch = |pattern: Pattern| Batch::new(size, pattern, 1);
                candidates.extend(single.into_iter().chain(grid).map(batch));
            }
        }
    }
    candidates.retain(|batch| batch.pattern.piece_count() > 0);
    let merit = |batch: &Batch| (partial.stock[batch.size] > 0, batch.pattern.piece_count());
    let best = candidates.into_iter().max_by_key(merit)?;
    Some(Batch { sheets: partial.repeats(best.size, &best.pattern), ..best })
}
