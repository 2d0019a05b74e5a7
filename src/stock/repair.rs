//! Turns a plan that ignores the sites of its sheets into one that can be cut.

use super::best_fit::{self, Way};
use super::draft::{Draft, Partial, merged};
use super::material::Material;
use twocut_problem::{Batch, Direction, Form, alone, arranged};

/// Best fit cuts what is dropped at most so often, as some of that is dropped again.
const MOST_ROUNDS: usize = 12;

/// Each sheet keeps what it can. The rest goes on further sheets.
pub(super) fn repaired(material: &Material, batches: Vec<Batch>) -> Draft {
    if !material.has_site() {
        return Draft::new(material, batches);
    }
    let mut partial = Partial::empty(material);
    add_arranged(material, &mut partial, &batches);
    for _ in 0..MOST_ROUNDS {
        let (left, before) =
            (Partial { batches: Vec::new(), ..partial.clone() }, partial.batches.len());
        add_arranged(material, &mut partial, &best_fit::complete(material, left));
        if partial.is_complete() || partial.batches.len() == before {
            break;
        }
    }
    for kind in 0..material.types.len() {
        while let Some(batch) = of_one_type(material, &partial, kind) {
            partial.add(batch);
        }
    }
    if material.form == Form::Roll {
        return super::roll::joined(material, &partial.batches);
    }
    Draft::new(material, merged(partial.batches))
}

fn add_arranged(material: &Material, partial: &mut Partial, batches: &[Batch]) {
    for batch in batches {
        let geometry = &material.sizes[batch.size].geometry;
        if material.form != Form::Roll || batch.pattern.first_cut() == Direction::Width {
            partial.add(Batch {
                pattern: arranged(&batch.pattern, geometry, material.fit()),
                ..*batch
            });
        }
    }
}

/// Sheets with only this type, if any of it is left: from the stock if possible, and with the most pieces.
fn of_one_type(material: &Material, partial: &Partial, kind: usize) -> Option<Batch> {
    let (demand, fit) = (Some(partial.demands[kind]).filter(|&own| own > 0)?, material.fit());
    let mut all = Vec::new();
    for (size, geometry) in material.sizes.iter().map(|own| &own.geometry).enumerate() {
        let Some(item) = geometry.items.iter().find(|own| own.item as usize == kind) else {
            continue;
        };
        for &direction in geometry.directions {
            for is_turned in [false, true] {
                let way = Way::new(geometry, item, direction, is_turned);
                let grid =
                    way.map(|way| arranged(&way.grid(geometry, direction, demand), geometry, fit));
                let single = alone(geometry, item, (direction, is_turned), fit);
                all.extend(grid.into_iter().chain(single).map(|pattern| (size, pattern)));
            }
        }
    }
    let all = all.into_iter().filter(|own| own.1.piece_count() > 0);
    let (size, pattern) =
        all.max_by_key(|(size, pattern)| (partial.stock[*size] > 0, pattern.piece_count()))?;
    Some(Batch { size, sheets: partial.repeats(size, &pattern), pattern })
}
