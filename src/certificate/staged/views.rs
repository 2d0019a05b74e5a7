//! Prepares a material for a tree: its types, and the shapes and classes of each view.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::selections::{Choices, Lot};
use crate::budget::Budget;
use crate::fault::Fault;
use crate::model::room;
use crate::view::directions;
use twocut_problem::{CutType, Direction, Options, Order};

pub struct Material {
    /// By type.
    pub(super) demands: Vec<u64>,
    /// By size, for those that hold a piece.
    pub costs: Vec<u64>,
    pub(super) stock: Vec<u64>,
    pub(super) views: Vec<View>,
}

pub(super) struct View {
    pub size: usize,
    length: u64,
    width: u64,
    /// By shape, from the widest.
    pub kinds: Vec<usize>,
    pub shapes: Vec<Lot>,
    /// By class: its strips as lots of a sheet, and the shapes that one can hold.
    pub classes: Vec<Lot>,
    spans: Vec<Range<usize>>,
}

/// Its sides with the kerf, and whether it may turn.
type Type = (u64, u64, bool);

impl Material {
    pub fn new(
        order: &Order,
        options: &Options,
        members: &[usize],
        budget: &mut Budget,
    ) -> Result<Self, Fault> {
        let (mut types, mut demands, mut numbers) =
            (Vec::new(), Vec::<u64>::new(), BTreeMap::new());
        let sheets = order.sheets().iter();
        let sheets = sheets.filter(|stock| stock.serves(order.items()[members[0]].material()));
        let rooms: Vec<_> = sheets
            .map(|stock| Ok((stock, room(stock.sheet(), &options.on(stock))?)))
            .collect::<Result<_, Fault>>()?;
        for item in members.iter().map(|&item| &order.items()[item]) {
            let (l, w) = (item.length() + options.rules.kerf, item.width() + options.rules.kerf);
            let item_type = (l, w, item.rotation().unwrap_or(options.rules.rotation) && l != w);
            let number = *numbers.entry(item_type).or_insert_with(|| {
                types.push(item_type);
                demands.push(0);
                types.len() - 1
            });
            demands[number] = demands[number].saturating_add(item.demand().unwrap_or(0));
        }
        let mut material =
            Self { demands, costs: Vec::new(), stock: Vec::new(), views: Vec::new() };
        budget.hold(rooms.len() * types.len() * 300)?;
        for (stock, room) in rooms {
            let options = &options.on(stock);
            budget.spend(200 * types.len())?;
            let view = |direction| View::new(&material, &types, room, direction, options);
            let views: Vec<View> =
                directions(options).map(|(direction, _)| view(direction)).collect();
            if views.iter().any(|view| !view.shapes.is_empty()) {
                material.views.extend(views);
                material.costs.push(stock.cost());
                material.stock.push(stock.count().unwrap_or(u64::MAX));
            }
        }
        Ok(material)
    }
}

impl View {
    fn new(
        material: &Material,
        types: &[Type],
        room: (u64, u64),
        direction: Direction,
        options: &Options,
    ) -> Self {
        let along_strips = |l, w| if direction == Direction::Length { (l, w) } else { (w, l) };
        let ((length, width), mut ways) = (along_strips(room.0, room.1), Vec::new());
        for (kind, &(l, w, may_turn)) in types.iter().enumerate() {
            let sides = [Some(along_strips(l, w)), may_turn.then(|| along_strips(w, l))];
            let fitting = sides
                .into_iter()
                .flatten()
                .filter(|&(along, across)| along <= length && across <= width);
            ways.extend(fitting.map(|(along, across)| (Reverse(across), kind, along)));
        }
        ways.sort_unstable();
        let (mut classes, mut spans, mut first) = (Vec::new(), Vec::new(), 0);
        for members in ways.chunk_by(|a, b| a.0 == b.0) {
            let pieces =
                members.iter().map(|way| material.demands[way.1]).fold(0, u64::saturating_add);
            classes.push(Lot::new(members[0].0.0, pieces, width));
            let is_exact = options.rules.cut_type == CutType::Exact;
            spans.push(first..if is_exact { first + members.len() } else { ways.len() });
            first += members.len();
        }
        let shapes =
            ways.iter().map(|way| Lot::new(way.2, material.demands[way.1], length)).collect();
        let kinds = ways.iter().map(|way| way.1).collect();
        Self { size: material.costs.len(), length, width, kinds, shapes, classes, spans }
    }

    /// That of a strip of this class, or without one, that of the sheet.
    pub fn knapsack(&self, class: Option<usize>) -> Choices<'_> {
        match class {
            Some(class) => {
                Choices { lots: &self.shapes, span: self.spans[class].clone(), room: self.length }
            }
            None => Choices { lots: &self.classes, span: 0..self.classes.len(), room: self.width },
        }
    }
}
