//! A size of sheet with one direction of the first cut. Proofs number views, shapes and classes in
//! the same way.

use std::cmp::Reverse;
use std::ops::Range;

use crate::material::Material;
use twocut_problem::Direction;
use twocut_solver::common_divisor;

pub(super) struct View {
    pub size: usize,
    pub direction: Direction,
    /// By falling width.
    pub shapes: Vec<Shape>,
    pub classes: Vec<Class>,
    /// The room for a strip's shapes, and for a sheet's classes.
    pub length: u32,
    pub width: u32,
}

/// What a knapsack takes up to `most` of. Its size is divided by what all of its peers have in common.
#[derive(Clone, Copy)]
pub(super) struct Lot {
    pub size: u32,
    pub most: u32,
}

pub(super) struct Shape {
    pub kind: usize,
    pub is_turned: bool,
    pub lot: Lot,
}

/// The strips of one width.
pub(super) struct Class {
    /// With the kerf.
    pub width: u32,
    /// The shapes that such a strip can hold.
    pub shapes: Range<usize>,
    /// Each strip needs a piece of its own width, so a sheet has no more strips than there are those.
    pub lot: Lot,
}

impl View {
    pub fn all(material: &Material) -> Vec<Self> {
        let of_size = |size: usize| {
            let directions = material.sizes[size].geometry.directions.iter();
            directions.map(move |&direction| Self::new(material, size, direction))
        };
        (0..material.sizes.len()).flat_map(of_size).collect()
    }

    fn new(material: &Material, size: usize, direction: Direction) -> Self {
        let geometry = &material.sizes[size].geometry;
        let (length, width) = direction.orient(geometry.length, geometry.width);
        // `(width, type, is turned, length)`
        let mut ways = Vec::new();
        for item in &geometry.items {
            for is_turned in [false, true] {
                let way = |(along, across): (u32, u32)| {
                    (Reverse(across.max(geometry.strips.0)), item.item as usize, is_turned, along)
                };
                ways.extend(geometry.lying(item, direction, is_turned).map(way));
            }
        }
        ways.sort_unstable();
        let along = common_divisor(ways.iter().map(|way| way.3.into())) as u32;
        let across = common_divisor(ways.iter().map(|way| way.0.0.into())) as u32;
        let shape = |&(_, kind, is_turned, own): &(_, usize, bool, u32)| {
            let most = material.demands[kind].min((length / own).into()) as u32;
            Shape { kind, is_turned, lot: Lot { size: own / along, most } }
        };
        let (mut classes, mut first) = (Vec::new(), 0);
        for members in ways.chunk_by(|a, b| a.0 == b.0) {
            let own = members[0].0.0;
            let pieces: u64 = members.iter().map(|way| material.demands[way.1]).sum();
            let end = if geometry.exact { first + members.len() } else { ways.len() };
            let lot = Lot { size: own / across, most: pieces.min((width / own).into()) as u32 };
            classes.push(Class { width: own, shapes: first..end, lot });
            first += members.len();
        }
        let shapes = ways.iter().map(shape).collect();
        Self { size, direction, shapes, classes, length: length / along, width: width / across }
    }
}
