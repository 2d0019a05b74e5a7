//! A pattern of groups at once. A group's first strip takes the widest pieces that are left, and so fixes
//! its columns. The last group's further strips take the widest piece that fits each cell.

use std::cmp::Reverse;

use twocut_problem::{Direction, ItemSize, Pattern, Pieces, Sizes, Stack, Strip};

#[derive(Clone, Copy)]
struct Lying {
    length: u32,
    width: u32,
    item: usize,
    rotated: bool,
}

/// `(length, number, piece)`
type Cells = Vec<(u32, u64, Option<Lying>)>;

/// Takes its pieces from those that are `left` of these `items`, and has some if any fits.
pub fn first_fit(
    sizes: &Sizes,
    items: &[ItemSize],
    left: &mut [u64],
    direction: Direction,
) -> Pattern {
    let mut shapes = Vec::new();
    for size in items.iter().filter(|size| left[size.item as usize] > 0) {
        for rotated in [false, true] {
            if let Some((length, width)) = sizes.lying(size, direction, rotated) {
                shapes.push(Lying { length, width, item: size.item as usize, rotated });
            }
        }
    }
    shapes.sort_unstable_by_key(|shape| (Reverse((shape.width, shape.length)), shape.item));
    let (length, mut room) = direction.orient(sizes.length, sizes.width);
    let most = sizes.pattern_type.groups().unwrap_or(1);
    let (mut strips, mut columns, mut groups) = (Vec::new(), Cells::new(), 0);
    loop {
        let starts_group = groups < most;
        let has_cell = |shape: &Lying| {
            starts_group || columns.iter().any(|column| suits(sizes, shape, column.0))
        };
        shapes.retain(|shape| shape.width <= room && left[shape.item] > 0 && has_cell(shape));
        let Some(width) = shapes.first().map(|shape| shape.width) else { break };
        let fitting =
            &shapes[..shapes.partition_point(|shape| shape.width == width || !sizes.exact)];
        let cells = match starts_group {
            true => first_row(fitting, length, left),
            false => further_row(sizes, fitting, &columns, left),
        };
        let pieces = |item| {
            cells
                .iter()
                .filter(|cell| cell.2.is_some_and(|own| own.item == item))
                .map(|cell| cell.1)
                .sum::<u64>()
        };
        let lots = || cells.iter().filter_map(|cell| Some((cell.2?.item, cell.1)));
        let again =
            lots().map(|lot| left[lot.0] / pieces(lot.0)).fold((room / width - 1).into(), u64::min);
        lots().for_each(|(item, count)| left[item] -= again * count);
        room -= (1 + again as u32) * width;
        groups += usize::from(starts_group);
        let cell = |&(length, number, piece): &(u32, u64, Option<Lying>)| {
            Stack::new(
                (length - sizes.kerf).into(),
                number,
                piece.map(|own| Pieces::new(own.item, 1, own.rotated)),
            )
        };
        strips.push(
            Strip::of_stacks((width - sizes.kerf).into(), 1 + again, cells.iter().map(cell))
                .in_group(groups as u32 - 1),
        );
        if starts_group {
            columns = cells;
        }
    }
    Pattern::new(direction, strips)
}

fn suits(sizes: &Sizes, shape: &Lying, length: u32) -> bool {
    shape.length == length || (shape.length < length && !sizes.exact)
}

fn first_row(shapes: &[Lying], mut room: u32, left: &mut [u64]) -> Cells {
    let mut cells = Cells::new();
    for shape in shapes {
        if shape.length <= room && left[shape.item] > 0 {
            let count = left[shape.item].min((room / shape.length).into());
            (left[shape.item], room) =
                (left[shape.item] - count, room - count as u32 * shape.length);
            cells.push((shape.length, count, Some(*shape)));
        }
    }
    cells
}

fn further_row(sizes: &Sizes, shapes: &[Lying], columns: &Cells, left: &mut [u64]) -> Cells {
    let mut cells = Cells::new();
    for &(length, mut number, _) in columns {
        let mut suiting = shapes.iter().filter(|shape| suits(sizes, shape, length));
        while number > 0
            && let Some(shape) = suiting.find(|shape| left[shape.item] > 0)
        {
            let count = left[shape.item].min(number);
            (left[shape.item], number) = (left[shape.item] - count, number - count);
            cells.push((length, count, Some(*shape)));
        }
        cells.extend((number > 0).then_some((length, number, None)));
    }
    cells
}
