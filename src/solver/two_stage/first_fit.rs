//! A first pattern without any table: first fit by falling width, of the most valuable pieces.

use crate::model::{FilledStrip, Layout, Lot, Lots, Problem, density_at};
use crate::search::Incumbent;

/// First fit looks at no more shapes than this in all. With thousands of item types and strips the pattern is left
/// unfinished rather than late.
const MAX_LOOKS: usize = 2_000_000;

/// Offers the incumbent a layout of one view.
pub(super) fn offer_first_fit(problem: &Problem, view_number: usize, incumbent: &Incumbent) {
    let view = &problem.views[view_number];
    let mut left = problem.demands();
    let mut width = view.width;
    let mut value = 0;
    let mut looks = 0;
    let mut strips = Vec::new();
    // The pieces that would fill the sheet best come first, and then any.
    for least_density in [0.999 * density_at(problem, 1.0), 0.0] {
        let mut shapes: Vec<_> = view.shapes.iter().zip(0_u32..).collect();
        // Pieces that stand on end open wide strips, which the rest fill badly.
        shapes.retain(|&(shape, number)| {
            shape.is_flat(number) && problem.type_of(shape).density() >= least_density
        });
        let mut shapes = shapes.as_slice();
        while looks < MAX_LOOKS
            && let Some(&(opener, _)) = shapes.first()
        {
            if opener.width > width || left[opener.item_type as usize] == 0 {
                shapes = &shapes[1..];
                continue;
            }
            let mut lots = Lots::new();
            let mut room = view.length;
            let mut repeat = u64::from(width / opener.width);
            let fitting = shapes
                .iter()
                .take_while(|(shape, _)| !problem.sizes.exact || shape.class == opener.class);
            for &(shape, number) in fitting {
                looks += 1;
                let wanted = left[shape.item_type as usize];
                if shape.length <= room && wanted > 0 {
                    let count = wanted.min((room / shape.length).into()) as u32;
                    lots.push(Lot { shape: number, count });
                    room -= count * shape.length;
                    repeat = repeat.min(wanted / u64::from(count));
                }
            }
            for lot in &lots {
                let shape = &view.shapes[lot.shape as usize];
                let pieces = repeat * u64::from(lot.count);
                left[shape.item_type as usize] -= pieces;
                value += problem.type_of(shape).value * pieces as i64;
            }
            width -= repeat as u32 * opener.width;
            strips.push(FilledStrip { lots, repeat: repeat as u32 });
        }
    }
    incumbent.keep(value, || Layout { view: view_number, strips });
}
