//! The sheet as one first cut sees it: shapes along and across the strips, in classes by width.

use std::cmp::Reverse;

use super::Kind;
use crate::problem::{Direction, Sizes};

/// A kind in one orientation, with its length along the strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub length: u32,
    pub width: u32,
    /// How many fit one strip.
    pub per_strip: u32,
    pub kind: u32,
    /// Shapes of equal width form a class; class 0 is the widest.
    pub class: u32,
    pub rotated: bool,
    /// The other shape of the same kind.
    pub twin: Option<u32>,
}

/// The problem for one direction of the first cut.
#[derive(Clone, Debug)]
pub(crate) struct View {
    pub direction: Direction,
    pub length: u32,
    pub width: u32,
    /// By falling width.
    pub shapes: Vec<Shape>,
    pub class_widths: Vec<u32>,
}

/// The greatest common divisor of positive numbers; 1 for none.
pub(crate) fn common_divisor(numbers: impl IntoIterator<Item = u64>) -> u64 {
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

impl View {
    pub(in crate::solver) fn new(sizes: &Sizes, kinds: &[Kind], direction: Direction) -> Self {
        let (length, width) = direction.orient(sizes.length, sizes.width);
        let mut shapes = Vec::with_capacity(kinds.len());
        for (Kind { size, .. }, kind) in kinds.iter().zip(0..) {
            let (along, across) = direction.orient(size.length, size.width);
            let mut add = |along: u32, width: u32, rotated: bool| {
                let per_strip = length / along;
                let (length, class, twin) = (along, 0, None);
                shapes.push(Shape { length, width, per_strip, kind, class, rotated, twin });
            };
            if size.fits_upright {
                add(along, across, false);
            }
            if size.fits_turned {
                add(across, along, true);
            }
        }
        shapes.sort_unstable_by_key(|shape| (Reverse((shape.width, shape.length)), shape.kind));
        let along = common_divisor(shapes.iter().map(|shape| shape.length.into())) as u32;
        let across = common_divisor(shapes.iter().map(|shape| shape.width.into())) as u32;
        let mut class_widths = Vec::with_capacity(shapes.len());
        for shape in &mut shapes {
            (shape.length, shape.width) = (shape.length / along, shape.width / across);
            if class_widths.last() != Some(&shape.width) {
                class_widths.push(shape.width);
            }
            shape.class = class_widths.len() as u32 - 1;
        }
        if shapes.len() > kinds.len() {
            let mut first_shape = vec![None; kinds.len()];
            for number in 0..shapes.len() {
                let kind = shapes[number].kind as usize;
                if let Some(twin) = first_shape[kind].replace(number as u32) {
                    shapes[number].twin = Some(twin);
                    shapes[twin as usize].twin = Some(number as u32);
                }
            }
        }
        Self { direction, length: length / along, width: width / across, shapes, class_widths }
    }
}
