//! Makes a plan of a solution of the staged LP: the widest strips go to the widest places.

use super::branch::{Filling, Selection};
use super::master::Used;
use super::view::View;
use crate::best_fit;
use crate::lp::WHOLE;
use crate::material::Material;
use crate::solution::{Partial, Solution};
use twocut_problem::{Pattern, Pieces, Strip};

/// Equal sheets, with the strips that they have so far.
#[derive(Clone)]
struct Sheets {
    count: u64,
    /// The free places of each, by class. The widest come first.
    free: Selection,
    strips: Vec<Strip>,
}

/// Fractional uses are rounded down, and best fit cuts what that leaves.
pub(super) fn assemble(material: &Material, views: &[View], usage: &[Used]) -> Solution {
    let mut partial = Partial::empty(material);
    for (number, view) in views.iter().enumerate() {
        let mut in_view = Vec::from_iter(usage.iter().filter(|used| used.filling.view == number));
        // Sheets have no class, and so come before the strips.
        in_view.sort_by_key(|used| used.filling.class);
        let mut sheets = Vec::new();
        for &Used { filling, uses } in in_view {
            let count = (uses + WHOLE) as u64;
            match filling.class {
                _ if count == 0 => {}
                None => sheets.push(Sheets {
                    count,
                    free: filling.selection.clone(),
                    strips: Vec::new(),
                }),
                Some(class) => place(&mut sheets, &strip_of(material, view, filling), class, count),
            }
        }
        for Sheets { count, strips, .. } in sheets {
            partial.cut(view.size, &Pattern::new(view.direction, strips), count);
        }
    }
    best_fit::solution(material, partial)
}

/// The strip is as wide as its first shape, which may be narrower than its class.
fn strip_of(material: &Material, view: &View, filling: &Filling) -> Strip {
    let (first_shape, _) = filling.selection[0];
    let class = view.classes.partition_point(|class| class.shapes.start <= first_shape) - 1;
    let pieces = filling.selection.iter().map(|&(shape, count)| {
        Pieces::new(view.shapes[shape].item_type, count, view.shapes[shape].is_turned)
    });
    Strip::new(u64::from(view.classes[class].width) - material.rules.kerf, 1, pieces)
}

/// Puts `left` strips of a class into the widest free places, as far as those are wide enough.
fn place(sheets: &mut Vec<Sheets>, strip: &Strip, class: usize, mut left: u64) {
    while left > 0 {
        let open = (0..sheets.len()).filter(|&index| !sheets[index].free.is_empty());
        let Some(index) = open.min_by_key(|&index| sheets[index].free[0]) else { return };
        let (widest_class, places) = sheets[index].free[0];
        if widest_class > class {
            return;
        }
        let repeat = places.min(left);
        let count = sheets[index].count.min(left / repeat);
        if count < sheets[index].count {
            sheets.push(Sheets { count: sheets[index].count - count, ..sheets[index].clone() });
        }
        let filled = &mut sheets[index];
        filled.count = count;
        filled.free.splice(..1, (repeat < places).then_some((widest_class, places - repeat)));
        filled.strips.push(Strip { panel: strip.panel.times(repeat) });
        left -= count * repeat;
    }
}
