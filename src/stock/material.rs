//! The items of one material and the stock for them, which are planned together.

use std::collections::{BTreeMap, BTreeSet};

use twocut_problem::{
    Batch, Error, Fit, Form, Item, ItemSize, MAX_SIDE, Options, Order, PatternType, Rules, Sides,
    Sizes, StockSheet, alone, ruled_out,
};
use twocut_solver::common_divisor;

use crate::tuning::{
    BULK_SHEETS_PER_TYPE, LP_CELL_BYTES, MAX_ROWS, PLANNERS_PARTS, REPEATS_FROM, TYPE_BYTES,
};

/// An order takes at most this many pieces of an item, so that sums of areas fit 128 bits.
const MAX_DEMAND: u64 = 1_000_000_000_000;

/// A size of stock that is large enough for at least one of the material's item types. So the sizes have the same
/// numbers under every pattern type and limit.
#[derive(Clone)]
pub(super) struct Size {
    /// Its place in the order.
    pub number: usize,
    /// Its length and its width inside the margins.
    pub room: (u64, u64),
    /// Its sizes and rules without the item types, which would take much memory with many sizes. A search needs
    /// [`Material::sizes_for_search`].
    pub geometry: Sizes,
    /// The item types that placement constraints rule out, each with whether it is turned.
    ruled_out: BTreeSet<(u32, bool)>,
    /// Its cost, in the material's `unit`.
    pub price: u64,
    /// How many there are, or `u64::MAX` for no limit.
    pub count: u64,
}

impl Size {
    fn new(number: usize, stock: &StockSheet, rules: &Rules) -> Self {
        let room = rules.inside(stock.sheet());
        Self {
            number,
            room,
            geometry: Sizes::of(room, &[], rules),
            ruled_out: BTreeSet::new(),
            price: stock.cost(),
            count: stock.count().filter(|_| stock.form() != Form::Roll).unwrap_or(u64::MAX),
        }
    }

    /// Adds the placement constraints, and notes each orientation of an item type that they provably rule out.
    fn constrain(&mut self, types: &[Item], stock: &StockSheet, rules: &Rules, shortest_side: u64) {
        let defects = stock.defects();
        self.geometry = self.geometry.clone().with_constraints(rules, defects);
        if self.geometry.constraints.is_none() {
            return;
        }
        let lone_rules = rules.for_a_lone_piece(shortest_side, defects);
        let lone = Sizes::of(self.room, types, &lone_rules).with_constraints(&lone_rules, defects);
        for size in &lone.items {
            for (rotated, fits) in [(false, size.fits_upright), (true, size.fits_turned)] {
                let lies = |&direction| alone(&lone, size, direction, rotated).is_some();
                if fits && !lone.directions.iter().any(lies) {
                    self.ruled_out.insert((size.item, rotated));
                }
            }
        }
    }

    /// Its geometry with those of the item types that it can hold.
    fn holding(&self, types: &[ItemSize]) -> Sizes {
        let possible = |size: &ItemSize| {
            let mut size = size.within((self.geometry.length, self.geometry.width));
            size.fits_upright &= !self.ruled_out.contains(&(size.item, false));
            size.fits_turned &= !self.ruled_out.contains(&(size.item, true));
            size
        };
        self.geometry.clone().holding(types.iter().map(possible))
    }
}

/// An item of the order, and the pieces that are wanted of it.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub item: usize,
    pub pieces: u64,
}

#[derive(Clone)]
pub(super) struct Material {
    /// Items of one size and rotation rule are one item type. A material's patterns number these.
    pub types: Vec<Item>,
    /// The same with the kerf, sorted as a search needs them.
    type_sizes: Vec<ItemSize>,
    /// The items of each type.
    pub members: Vec<Vec<Wanted>>,
    pub demands: Vec<u64>,
    /// The area of each type, with the kerf.
    pub areas: Vec<u64>,
    pub sizes: Vec<Size>,
    /// What a price of 1 costs. Where all sizes are free, each has the price 1 and this is 0.
    pub unit: u64,
    /// The rules of cutting, with the margins of its first size.
    pub rules: Rules,
    pub form: Form,
    /// The bytes that its planner may take, as if no other material had one.
    pub memory: u64,
}

impl Sides for Material {
    fn sides(&self, item_type: usize) -> (u64, u64) {
        (self.types[item_type].length(), self.types[item_type].width())
    }
}

/// Refuses an order that no search could plan, whatever its items' sizes.
pub(super) fn validate(order: &Order, options: &Options) -> Result<(), Error> {
    options.rules.validate_for(order)?;
    let is_unlimited = |item: &Item| item.demand().is_none_or(|demand| demand > MAX_DEMAND);
    if let Some(item) = order.items().iter().position(is_unlimited) {
        return Err(Error::UnlimitedDemand { item });
    }
    let mut is_taken = vec![false; order.sheets().len()];
    for items in order.materials() {
        for (sheet, stock) in usable_stock(order, &options.rules, &items) {
            let is_limited = stock.count().is_some() && stock.form() != Form::Roll;
            if is_limited && std::mem::replace(&mut is_taken[sheet], true) {
                return Err(Error::SharedStock { sheet });
            }
        }
    }
    Ok(())
}

/// The stock that serves the items of one material and is large enough for any of them, with its places in the order.
pub(super) fn usable_stock<'a>(
    order: &'a Order,
    rules: &Rules,
    items: &[usize],
) -> Vec<(usize, &'a StockSheet)> {
    let material = order.items()[items[0]].material();
    let is_usable = |stock: &StockSheet| {
        let holds =
            |&item: &usize| rules.on(stock).has_room_for(&order.items()[item], stock.sheet());
        stock.serves(material) && items.iter().any(holds)
    };
    order.sheets().iter().enumerate().filter(|(_, stock)| is_usable(stock)).collect()
}

impl Material {
    /// One for each material that is wanted, in the order of their first items. Unless it is `constrained`, it leaves
    /// out the placement constraints, as the exact searches do.
    pub fn all(order: &Order, options: &Options, constrained: bool) -> Result<Vec<Self>, Error> {
        validate(order, options)?;
        order
            .materials()
            .iter()
            .map(|items| Self::new(order, options, items, constrained))
            .collect()
    }

    /// The material of these items, in a valid order.
    pub fn new(
        order: &Order,
        options: &Options,
        items: &[usize],
        constrained: bool,
    ) -> Result<Self, Error> {
        let mut places = BTreeMap::new();
        let mut groups = Vec::<Vec<usize>>::new();
        for &number in items {
            let item = &order.items()[number];
            let shape = (item.length(), item.width(), turns(item, &options.rules));
            let place = *places.entry(shape).or_insert(groups.len());
            groups.resize_with(places.len(), Vec::new);
            groups[place].push(number);
        }
        Self::of_groups(order, options, &groups, constrained)
    }

    /// A material with one item type for each group of equal items.
    pub fn of_groups(
        order: &Order,
        options: &Options,
        groups: &[Vec<usize>],
        constrained: bool,
    ) -> Result<Self, Error> {
        let firsts = Vec::from_iter(groups.iter().map(|group| group[0]));
        let types = Vec::from_iter(firsts.iter().map(|&item| {
            let item = &order.items()[item];
            Item::new(item.length(), item.width()).with_rotation(turns(item, &options.rules))
        }));
        let stock = usable_stock(order, &options.rules, &firsts);
        let &(_, first) = stock.first().ok_or(Error::DoesNotFit { item: firsts[0] })?;
        let form = first.form();
        let mut others = stock[1..].iter();
        if let Some(&(sheet, _)) =
            others.find(|(_, next)| next.form() != form || form == Form::Roll)
        {
            return Err(Error::MixedStock { item: firsts[0], sheet });
        }

        let rules =
            if constrained { options.rules } else { Rules { min_waste: 0, ..options.rules } };
        let shortest_side = order.shortest_side(&firsts);
        let mut sizes = Vec::new();
        for &(number, stock) in &stock {
            let mut size = Size::new(number, stock, &rules.on(stock));
            if constrained {
                size.constrain(&types, stock, &rules.on(stock), shortest_side);
            }
            sizes.push(size);
        }
        let unlimited = Rules { min_strip: 0, max_strip: None, ..rules.on(first) };
        let type_sizes = Sizes::of((MAX_SIDE, MAX_SIDE), &types, &unlimited).items;
        if let Some(misfit) = first_misfit(&sizes, &type_sizes) {
            let item = firsts[misfit];
            let limit = |&(_, stock)| ruled_out(&types[misfit], shortest_side, stock, &rules);
            return Err(match stock.iter().find_map(limit) {
                Some(limit) => Error::RuledOut { item, limit },
                None => Error::DoesNotFit { item },
            });
        }
        let prices = || sizes.iter().map(|size| size.price).filter(|&price| price > 0);
        let unit = if prices().next().is_some() { common_divisor(prices()) } else { 0 };
        for size in &mut sizes {
            size.price = size.price.checked_div(unit).unwrap_or(1);
        }

        let wanted =
            |&item: &usize| Wanted { item, pieces: order.items()[item].demand().unwrap_or(0) };
        let members: Vec<Vec<Wanted>> =
            groups.iter().map(|group| group.iter().map(wanted).collect()).collect();
        let demand = |members: &Vec<Wanted>| members.iter().map(|member| member.pieces).sum();
        let area = |item: &Item| (item.length() + rules.kerf) * (item.width() + rules.kerf);
        Ok(Self {
            demands: members.iter().map(demand).collect(),
            areas: types.iter().map(area).collect(),
            types,
            type_sizes,
            members,
            sizes,
            unit,
            rules: rules.on(first),
            form,
            memory: options.memory_limit,
        })
    }

    /// The same material in a narrower pattern type. It must have no placement constraints.
    pub fn in_pattern_type(&self, pattern_type: PatternType) -> Self {
        let mut narrower = self.clone();
        narrower.rules = self.rules.narrowed_to(pattern_type);
        for size in &mut narrower.sizes {
            size.geometry = Sizes::of(size.room, &[], &narrower.rules);
        }
        narrower
    }

    /// The sheet of one of its sizes, with the item types that this can hold.
    pub fn sizes_for_search(&self, size: usize) -> Sizes {
        self.sizes[size].holding(&self.type_sizes)
    }

    /// Its items, in the order's order.
    pub fn items(&self) -> Vec<usize> {
        let mut items = Vec::from_iter(self.members.iter().flatten().map(|member| member.item));
        items.sort_unstable();
        items
    }

    pub fn fit(&self) -> Fit<'_> {
        let least_strip = self.sizes[0].geometry.strips.least;
        let least_strip = u64::from(least_strip).saturating_sub(self.rules.kerf);
        Fit { least_strip, ..Fit::new(self, &self.rules) }
    }

    /// Whether it takes so many sheets that rounding the LP loses next to nothing.
    pub fn is_bulk(&self) -> bool {
        self.sheets_by_area() >= BULK_SHEETS_PER_TYPE * self.types.len() as f64
    }

    /// Whether any of its sizes has placement constraints.
    pub fn has_constraints(&self) -> bool {
        self.sizes.iter().any(|size| size.geometry.constraints.is_some())
    }

    /// What one sheet of a batch costs. The price of a roll is its length, with the margins.
    pub fn price_of(&self, batch: &Batch) -> u64 {
        match self.form {
            Form::Roll => {
                batch.pattern.length_used(self.fit(), self.rules.least_slack()) + self.end_margins()
            }
            Form::Sheet | Form::Bar => self.sizes[batch.size].price,
        }
    }

    /// The margins at both ends of the length, together.
    pub fn end_margins(&self) -> u64 {
        self.rules.margins[0] + self.rules.margins[1]
    }

    /// About the most that its planner holds.
    pub fn planner_bytes(&self) -> u64 {
        let rows = (self.types.len() + self.sizes.len()) as u64;
        rows * (TYPE_BYTES + if self.has_lp() { rows * LP_CELL_BYTES } else { 0 })
    }

    /// Whether the pattern LP serves it, and has no more rows than it can afford.
    pub fn has_lp(&self) -> bool {
        let rows = (self.types.len() + self.sizes.len()) as u64;
        let bytes = rows * (TYPE_BYTES + rows * LP_CELL_BYTES);
        self.form != Form::Roll && rows <= MAX_ROWS && bytes <= self.memory / PLANNERS_PARTS
    }

    /// The sheets of each size that a plan may take. A single size is planned as if it had no limit, which tells how
    /// many it takes.
    pub fn stock(&self) -> Vec<u64> {
        let count = |size: &Size| if self.sizes.len() > 1 { size.count } else { u64::MAX };
        self.sizes.iter().map(count).collect()
    }

    /// No plan within the stock has a higher price.
    pub fn price_of_stock(&self) -> u128 {
        let sizes = self.sizes.iter().zip(self.stock());
        let prices = sizes.map(|(size, count)| u128::from(size.price) * u128::from(count));
        prices.fold(0, u128::saturating_add)
    }

    pub fn piece_count(&self) -> u64 {
        self.demands.iter().sum()
    }

    /// Whether its demands are so large that patterns repeat.
    pub fn repeats(&self) -> bool {
        self.piece_count() >= REPEATS_FROM * self.types.len() as u64
    }

    pub fn highest_price(&self) -> u64 {
        self.sizes.iter().map(|size| size.price).fold(1, u64::max)
    }

    pub fn largest_area(&self) -> u64 {
        self.sizes.iter().map(|size| size.geometry.area()).fold(1, u64::max)
    }

    /// The area of all pieces, in sheets of the largest size.
    pub fn sheets_by_area(&self) -> f64 {
        self.area_of(&self.demands) / self.largest_area() as f64
    }

    /// About how many pieces go on a sheet.
    pub fn pieces_per_sheet(&self) -> f64 {
        self.piece_count() as f64 / self.sheets_by_area().max(1.0)
    }

    /// The types' areas, as what a search takes them to be worth.
    pub fn worth_by_area(&self) -> Vec<f64> {
        self.areas.iter().map(|&area| area as f64).collect()
    }

    /// The area of so many pieces of each type.
    pub fn area_of(&self, counts: &[u64]) -> f64 {
        counts.iter().zip(&self.areas).map(|(&count, &area)| count as f64 * area as f64).sum()
    }
}

/// Whether an item may turn, and gains anything by it.
fn turns(item: &Item, rules: &Rules) -> bool {
    rules.may_turn(item) && item.length() != item.width()
}

/// The first of the item types that no size holds.
fn first_misfit(sizes: &[Size], types: &[ItemSize]) -> Option<usize> {
    let mut misfits = types.to_vec();
    for size in sizes {
        let held = BTreeSet::from_iter(size.holding(&misfits).items.iter().map(|held| held.item));
        misfits.retain(|misfit| !held.contains(&misfit.item));
    }
    misfits.iter().map(|misfit| misfit.item as usize).min()
}
