//! A first pattern without any table: first fit by falling width, of the most valuable pieces.

use crate::model::{FilledStrip, Layout, Lot, Lots, Problem, Shape, density_at};

/// Shapes looked at in all. With thousands of types and strips the pattern is left unfinished
/// rather than late.
const MAX_LOOKS: usize = 2_000_000;

/// A layout of one view within the demands, and its value.
pub(crate) fn first_fit(problem: &Problem, view_number: usize) -> (i64, Layout) {
    let view = &problem.views[view_number];
    let least_density = 0.999 * density_at(problem, 1.0);
    let mut left: Vec<u64> = problem.item_types.iter().map(|item_type| item_type.demand).collect();
    let (mut width, mut value, mut looks, mut strips) = (view.width, 0, 0, Vec::new());
    for least_density in [least_density, 0.0] {
        let mut shapes: Vec<_> = view.shapes.iter().zip(0_u32..).collect();
        shapes.retain(|&(shape, number)| {
            let item_type = &problem.item_types[shape.item_type as usize];
            // Pieces that stand on end open wide strips, which the rest fill badly.
            let is_flat = shape.twin.is_none_or(|twin| twin < number);
            is_flat && item_type.value as f64 >= least_density * item_type.size.area() as f64
        });
        let mut shapes = shapes.as_slice();
        while looks < MAX_LOOKS
            && let Some(&(opener, _)) = shapes.first()
        {
            if opener.width > width || left[opener.item_type as usize] == 0 {
                shapes = &shapes[1..];
                continue;
            }
            let (mut lots, mut room) = (Lots::new(), view.length);
            let fits = |entry: &&(&_, u32)| {
                let shape: &Shape = entry.0;
                !problem.sizes.exact || shape.class == opener.class
            };
            let mut repeat = u64::from(width / opener.width);
            for &(shape, number) in shapes.iter().take_while(fits) {
                looks += 1;
                let stock = left[shape.item_type as usize];
                if shape.length <= room && stock > 0 {
                    let count = stock.min((room / shape.length).into()) as u32;
                    lots.push(Lot { shape: number, count });
                    room -= count * shape.length;
                    repeat = repeat.min(stock / u64::from(count));
                }
            }
            for lot in &lots {
                let item_type = view.shapes[lot.shape as usize].item_type as usize;
                left[item_type] -= repeat * u64::from(lot.count);
                value +=
                    problem.item_types[item_type].value * (repeat * u64::from(lot.count)) as i64;
            }
            width -= repeat as u32 * opener.width;
            strips.push(FilledStrip { lots, repeat: repeat as u32 });
        }
    }
    (value, Layout { view: view_number, strips })
}
