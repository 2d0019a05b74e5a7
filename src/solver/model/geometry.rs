//! The sheet as one first cut sees it: shapes along and across the strips, in classes by width.

use std::cmp::Reverse;

use twocut_problem::{Direction, ItemSize, Pieces, Sizes, StripLimits};

/// Items with the same size and value. Merging them removes their symmetry.
#[derive(Clone, Debug)]
pub struct ItemType {
    pub size: ItemSize,
    /// In the problem's fixed point.
    pub value: i64,
    /// Capped by what fits.
    pub demand: u64,
    /// Whether the sheet could hold more than the demand.
    pub scarce: bool,
}

/// An item type in one orientation, with its length along the strip.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub length: u32,
    pub width: u32,
    /// How many fit one strip.
    pub per_strip: u32,
    pub item_type: u32,
    /// Shapes of equal width form a class; class 0 is the widest.
    pub class: u32,
    pub rotated: bool,
    /// The other shape of the same item type.
    pub twin: Option<u32>,
}

/// The problem for one direction of the first cut.
#[derive(Clone, Debug)]
pub struct View {
    pub direction: Direction,
    pub length: u32,
    pub width: u32,
    /// By falling width.
    pub shapes: Vec<Shape>,
    pub class_widths: Vec<u32>,
    /// The least and the greatest width of a strip.
    pub strips: (u32, u32),
}

/// The greatest common divisor of positive numbers; 1 for none.
pub fn common_divisor(numbers: impl IntoIterator<Item = u64>) -> u64 {
    let mut divisor = 0;
    for mut number in numbers {
        while divisor != 0 {
            (number, divisor) = (divisor, number % divisor);
        }
        divisor = number;
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

impl Shape {
    /// So many pieces, with the item type in place of an item.
    pub(crate) fn pieces(&self, count: u32) -> Pieces {
        Pieces::new(self.item_type as usize, count.into(), self.rotated)
    }

    /// Whether this shape, which has this number, is the narrower or the only one of its item type.
    pub(crate) fn is_flat(&self, number: u32) -> bool {
        self.twin.is_none_or(|twin| twin < number)
    }
}

impl View {
    pub(crate) fn new(sizes: &Sizes, item_types: &[ItemType], direction: Direction) -> Self {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let StripLimits { least, greatest: most } = sizes.strips;
        // In two stages a piece takes its strip's whole width anyway, so it may as well have the least one.
        let narrowest = if sizes.pattern_type.has_plain_strips() { least } else { 0 };
        let mut shapes = Vec::with_capacity(item_types.len());
        for (ItemType { size, .. }, item_type) in item_types.iter().zip(0..) {
            let shape = |rotated: bool| {
                let (along, across) = sizes.lying(size, direction, rotated)?;
                let width = across.max(narrowest);
                let per_strip = length / along;
                Some(Shape {
                    length: along,
                    width,
                    per_strip,
                    item_type,
                    class: 0,
                    rotated,
                    twin: None,
                })
            };
            match [false, true].map(shape) {
                // Of two that are as wide, the shorter can always take the other's place.
                [Some(a), Some(b)] if a.width == b.width => {
                    shapes.push(if a.length < b.length { a } else { b })
                }
                both => shapes.extend(both.into_iter().flatten()),
            }
        }
        shapes
            .sort_unstable_by_key(|shape| (Reverse((shape.width, shape.length)), shape.item_type));
        // Every sum of sizes is a multiple of their common divisor, so that becomes the unit.
        let along = common_divisor(shapes.iter().map(|shape| shape.length.into())) as u32;
        let widths =
            shapes.iter().map(|shape| shape.width).chain((least > narrowest).then_some(least));
        let across = common_divisor(widths.map(u64::from)) as u32;
        let mut class_widths = Vec::with_capacity(shapes.len());
        for shape in &mut shapes {
            shape.length /= along;
            shape.width /= across;
            if class_widths.last() != Some(&shape.width) {
                class_widths.push(shape.width);
            }
            shape.class = class_widths.len() as u32 - 1;
        }
        if item_types.iter().any(|item_type| item_type.size.fits_turned) {
            link_twins(&mut shapes, item_types.len());
        }
        let strips = (least / across, most / across);
        Self {
            direction,
            length: length / along,
            width: width / across,
            shapes,
            class_widths,
            strips,
        }
    }

    /// The shapes of each class.
    pub(crate) fn classes(&self) -> impl Iterator<Item = &[Shape]> {
        self.shapes.chunk_by(|a, b| a.class == b.class)
    }
}

fn link_twins(shapes: &mut [Shape], item_types: usize) {
    let mut first_shape = vec![None; item_types];
    for number in 0..shapes.len() {
        if let Some(twin) = first_shape[shapes[number].item_type as usize].replace(number as u32) {
            shapes[number].twin = Some(twin);
            shapes[twin as usize].twin = Some(number as u32);
        }
    }
}
