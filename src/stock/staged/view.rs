//! A size of sheet with one direction of the first cut. It numbers shapes and classes as the certificates of
//! plans do, which is not the order of the one-sheet search.

use std::cmp::Reverse;
use std::ops::Range;

use twocut_problem::Direction;
use twocut_solver::common_divisor;
use twocut_solver::knapsack::Entry;

use crate::best_fit::{Way, ways};
use crate::material::Material;

pub(super) struct View {
    pub size: usize,
    pub direction: Direction,
    /// By falling width.
    pub shapes: Vec<Shape>,
    pub classes: Vec<Class>,
    /// The room for a strip's shapes, and for a sheet's classes. Each is divided by what their sizes have in common.
    pub length: u32,
    pub width: u32,
}

/// An item type in one orientation.
pub(super) struct Shape {
    pub item_type: usize,
    pub is_turned: bool,
    /// Its entry in the table of strips, with no profit yet.
    pub entry: Entry,
}

/// The strips of one width.
pub(super) struct Class {
    /// With the kerf.
    pub width: u32,
    /// The shapes that such a strip can hold.
    pub shapes: Range<usize>,
    /// Its entry in the table of sheets. Each strip needs a piece of exactly this width, which limits their count.
    pub entry: Entry,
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
        let geometry = &material.sizes_for_search(size);
        let (length, width) = direction.orient(geometry.length, geometry.width);
        let mut ways = Vec::from_iter(ways(geometry, direction));
        ways.sort_unstable_by_key(|way| (Reverse(way.across), way.item_type, way.is_turned));
        let along = common_divisor(ways.iter().map(|way| way.along.into())) as u32;
        let across = common_divisor(ways.iter().map(|way| way.across.into())) as u32;
        let by_width = Vec::from_iter(ways.chunk_by(|a, b| a.across == b.across));
        let entry = |size: u32, room: u32, wanted: u64, chain_end: usize| {
            let count = wanted.min((room / size).into()) as u32;
            Entry { size, count, profit: 0, chain_end: chain_end as u32 }
        };
        let mut view = Self {
            size,
            direction,
            shapes: Vec::new(),
            classes: Vec::new(),
            length: length / along,
            width: width / across,
        };
        for members in &by_width {
            let first = view.shapes.len();
            let end = if geometry.exact { first + members.len() } else { ways.len() };
            for &Way { item_type, is_turned, along: side, .. } in *members {
                let entry = entry(side / along, view.length, material.demands[item_type], end);
                view.shapes.push(Shape { item_type, is_turned, entry });
            }
            let pieces = members.iter().map(|way| material.demands[way.item_type]).sum();
            let width = members[0].across;
            let entry = entry(width / across, view.width, pieces, by_width.len());
            view.classes.push(Class { width, shapes: first..end, entry });
        }
        view
    }
}
