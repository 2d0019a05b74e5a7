//! Prepares a material for a tree: its item types, and the shapes and classes of each view.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::mix::Offer;
use super::selections::{Knapsack, Supply};
use crate::budget::Budget;
use crate::fault::Result;
use crate::model::{Outline, Shape, room};
use crate::sheet::directions;
use crate::size::Size;
use twocut_problem::{CutType, Direction, Options, Order};

#[derive(Default)]
pub struct Material {
    /// By item type.
    outlines: Vec<Outline>,
    /// By item type.
    pub(super) demands: Vec<u64>,
    /// The sizes of sheet that hold a piece.
    pub(super) sizes: Vec<Offer>,
    pub(super) views: Vec<View>,
}

/// One size of sheet with one direction of the first cut.
pub(super) struct View {
    /// Its place in `Material::sizes`.
    pub size: usize,
    sheet: Size,
    /// By falling width, and then rising item type.
    pub shapes: Vec<Shape>,
    /// By shape: what a strip may take of it.
    pieces: Vec<Supply>,
    /// By class: what a sheet may take of its strips.
    pub classes: Vec<Supply>,
    /// By class: the shapes that its strips hold.
    spans: Vec<Range<usize>>,
}

impl Material {
    /// `members` are the material's items.
    pub fn new(
        order: &Order,
        options: &Options,
        members: &[usize],
        budget: &Budget,
    ) -> Result<Self> {
        let name = order.items()[members[0]].material();
        let mut rooms = Vec::new();
        for stock in order.sheets().iter().filter(|stock| stock.serves(name)) {
            rooms.push((stock, room(stock.sheet(), &options.on(stock))?));
        }
        let mut material = Self::default();
        let mut numbers = BTreeMap::new();
        for item in members.iter().map(|&item| &order.items()[item]) {
            let outline = Outline::of(item, options);
            let item_type = *numbers.entry(outline).or_insert(material.outlines.len());
            if item_type == material.outlines.len() {
                material.outlines.push(outline);
                material.demands.push(0);
            }
            let demand = &mut material.demands[item_type];
            *demand = demand.saturating_add(item.demand().unwrap_or(0));
        }
        budget.hold(rooms.len() * material.outlines.len() * 300)?;
        for (stock, room) in rooms {
            let options = &options.on(stock);
            budget.spend(200 * material.outlines.len())?;
            let view = |&direction: &Direction| material.view(room, direction, options);
            let views: Vec<View> = directions(options).iter().map(view).collect();
            if views.iter().any(|view| !view.shapes.is_empty()) {
                material.views.extend(views);
                material.sizes.push(Offer::of(stock));
            }
        }
        Ok(material)
    }

    /// A view of the size that comes next.
    fn view(&self, room: Size, direction: Direction, options: &Options) -> View {
        let sheet = room.in_view(direction);
        let mut shapes = Vec::new();
        for (item_type, outline) in self.outlines.iter().enumerate() {
            for way in outline.orientations(room) {
                let Size { length, width } = way.in_view(direction);
                shapes.push(Shape { length, width, item_type });
            }
        }
        shapes.sort_by_key(|shape| (Reverse(shape.width), shape.item_type));
        let demand_of = |shape: &Shape| self.demands[shape.item_type];
        let is_exact = options.rules.cut_type == CutType::Exact;
        let mut classes = Vec::new();
        let mut spans = Vec::new();
        let mut first = 0;
        for members in shapes.chunk_by(|one, next| one.width == next.width) {
            let pieces = members.iter().map(demand_of).fold(0, u64::saturating_add);
            classes.push(Supply::new(members[0].width, pieces, sheet.width));
            spans.push(first..if is_exact { first + members.len() } else { shapes.len() });
            first += members.len();
        }
        let supply = |shape: &Shape| Supply::new(shape.length, demand_of(shape), sheet.length);
        let pieces = shapes.iter().map(supply).collect();
        View { size: self.sizes.len(), sheet, shapes, pieces, classes, spans }
    }
}

impl View {
    /// The knapsack of a strip of this class, or without a class, that of the sheet.
    pub fn knapsack(&self, class: Option<usize>) -> Knapsack<'_> {
        let Size { length, width } = self.sheet;
        match class {
            Some(class) => {
                Knapsack { supplies: &self.pieces, span: self.spans[class].clone(), room: length }
            }
            None => Knapsack { supplies: &self.classes, span: 0..self.classes.len(), room: width },
        }
    }
}
