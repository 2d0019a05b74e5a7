//! A pattern of groups at once. A group's first strip takes the widest pieces that are left, and so fixes
//! its columns. The last group's further strips take the widest piece that fits each cell.

use std::cmp::Reverse;

use twocut_problem::{Direction, ItemSize, Pattern, Pieces, Sizes, Stack, Strip};

/// An item in one orientation, with its length along the strips.
#[derive(Clone, Copy)]
struct Lying {
    length: u32,
    width: u32,
    item: usize,
    rotated: bool,
}

/// Equal cells in one strip.
#[derive(Clone, Copy)]
struct Cells {
    length: u32,
    count: u64,
    piece: Option<Lying>,
}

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
    let most_groups = sizes.pattern_type.groups().unwrap_or(1);
    let mut strips = Vec::new();
    let mut columns = Vec::<Cells>::new();
    let mut groups = 0;
    loop {
        let starts_group = groups < most_groups;
        let has_cell = |shape: &Lying| {
            starts_group || columns.iter().any(|column| suits(sizes, shape, column.length))
        };
        shapes.retain(|shape| shape.width <= room && left[shape.item] > 0 && has_cell(shape));
        let Some(&Lying { width, .. }) = shapes.first() else { break };
        let fitting =
            &shapes[..shapes.partition_point(|shape| shape.width == width || !sizes.exact)];
        let row = if starts_group {
            groups += 1;
            columns = first_row(fitting, length, left);
            columns.clone()
        } else {
            further_row(sizes, fitting, &columns, left)
        };
        let repeat = 1 + take_copies(&row, room / width - 1, left);
        room -= repeat as u32 * width;
        let stacks = row.iter().map(|cells| {
            let piece = cells.piece.map(|piece| Pieces::new(piece.item, 1, piece.rotated));
            Stack::new((cells.length - sizes.kerf).into(), cells.count, piece)
        });
        strips.push(
            Strip::of_stacks((width - sizes.kerf).into(), repeat, stacks)
                .in_group(groups as u32 - 1),
        );
    }
    Pattern::new(direction, strips)
}

fn suits(sizes: &Sizes, shape: &Lying, length: u32) -> bool {
    shape.length == length || (shape.length < length && !sizes.exact)
}

fn first_row(shapes: &[Lying], mut room: u32, left: &mut [u64]) -> Vec<Cells> {
    let mut row = Vec::new();
    for shape in shapes {
        if shape.length <= room && left[shape.item] > 0 {
            let count = left[shape.item].min((room / shape.length).into());
            left[shape.item] -= count;
            room -= count as u32 * shape.length;
            row.push(Cells { length: shape.length, count, piece: Some(*shape) });
        }
    }
    row
}

fn further_row(sizes: &Sizes, shapes: &[Lying], columns: &[Cells], left: &mut [u64]) -> Vec<Cells> {
    let mut row = Vec::new();
    for &Cells { length, count: mut empty, .. } in columns {
        let mut suiting = shapes.iter().filter(|shape| suits(sizes, shape, length));
        while empty > 0
            && let Some(shape) = suiting.find(|shape| left[shape.item] > 0)
        {
            let count = left[shape.item].min(empty);
            left[shape.item] -= count;
            empty -= count;
            row.push(Cells { length, count, piece: Some(*shape) });
        }
        row.extend((empty > 0).then_some(Cells { length, count: empty, piece: None }));
    }
    row
}

/// Takes the pieces for as many more copies of a row as are `left`, up to `most`, and returns that number.
fn take_copies(row: &[Cells], most: u32, left: &mut [u64]) -> u64 {
    let lots = || row.iter().filter_map(|cells| Some((cells.piece?.item, cells.count)));
    let pieces_of =
        |item| lots().filter(|&(other, _)| other == item).map(|(_, count)| count).sum::<u64>();
    let copies = lots().map(|(item, _)| left[item] / pieces_of(item)).fold(most.into(), u64::min);
    lots().for_each(|(item, count)| left[item] -= copies * count);
    copies
}
