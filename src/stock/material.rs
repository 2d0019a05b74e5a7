//! The items of one material and the sheets for them: what is planned together.

use std::collections::BTreeMap;

use super::tuning::{
    BULK_SHEETS_PER_TYPE, LP_CELL_BYTES, MAX_ROWS, PLANNERS_PARTS, REPEATS_FROM, TYPE_BYTES,
};
use twocut_problem::{
    Batch, Direction, Error, FirstCut, Fit, Form, Item, ItemSize, Options, Order, PatternType,
    Rules, Sides, Site, Sizes, StockSheet, alone, ruled_out,
};
use twocut_solver::common_divisor;

const MAX_DEMAND: u64 = 1_000_000_000_000;

/// A size of sheet that is large enough for at least one of the material's types. So the sizes have the same
/// numbers under every pattern type and limit.
pub(super) struct Size {
    /// Its place in the order.
    pub number: usize,
    /// Inside the margins.
    pub room: (u64, u64),
    pub geometry: Sizes,
    /// Its cost, in the material's `unit`.
    pub price: u64,
    /// `u64::MAX` for no limit.
    pub count: u64,
}

impl Size {
    /// `None` if it is too small for every type.
    fn new(
        number: usize,
        stock: &StockSheet,
        types: &[Item],
        rules: &Rules,
        sites: bool,
    ) -> Result<Option<Self>, Error> {
        let (room, across) = (rules.inside(stock.sheet()), Self::rules_across(stock, rules, sites));
        if !rules.directions().contains(&across.directions()[0]) {
            return Err(Error::NotServed {
                what: "these saw limits",
                with: "first cuts along a roll",
            });
        }
        let is_within = |length, width| length <= room.0 && width <= room.1;
        let is_large = types.iter().any(|own| {
            is_within(own.length(), own.width())
                || (rules.may_turn(own) && is_within(own.width(), own.length()))
        });
        let mut geometry = Sizes::of(room, types, &across);
        if sites {
            geometry = geometry.with_site(rules, stock.defects());
        }
        if geometry.site.is_some() {
            let directions = if stock.form() == Form::Roll {
                Direction::Width.alone()
            } else {
                geometry.directions
            };
            let can_be_cut = |size: &ItemSize| {
                let fits = |rotated| {
                    directions.iter().any(|&own| {
                        alone(&geometry, size, (own, rotated), Fit::new(&types, rules)).is_some()
                    })
                };
                ItemSize { fits_upright: fits(false), fits_turned: fits(true), ..*size }
            };
            let items = Vec::from_iter(geometry.items.iter().map(can_be_cut));
            geometry = Sizes { directions, ..geometry }.holding(items.into_iter());
        }
        let count = stock.count().filter(|_| stock.form() != Form::Roll).unwrap_or(u64::MAX);
        Ok(is_large.then(|| Self { number, room, geometry, price: stock.cost(), count }))
    }

    /// A roll with a site has its first cuts across, so that what has to be dropped can be cut further on.
    fn rules_across(stock: &StockSheet, rules: &Rules, sites: bool) -> Rules {
        let is_across = sites && stock.form() == Form::Roll && Site::new(rules, &[]).is_some();
        Rules { first_cut: if is_across { FirstCut::Width } else { rules.first_cut }, ..*rules }
    }
}

pub(super) struct Material {
    /// Items of one size and rotation rule are one type. A material's patterns number these.
    pub types: Vec<Item>,
    /// For each type: `(item, demand)`.
    pub members: Vec<Vec<(usize, u64)>>,
    pub demands: Vec<u64>,
    /// With the kerf.
    pub areas: Vec<u64>,
    pub sizes: Vec<Size>,
    /// What a price of 1 costs. Where all sizes are free, each has the price 1 and this is 0.
    pub unit: u64,
    /// The rules of cutting, with the margins of its first size.
    pub rules: Rules,
    pub form: Form,
    /// For its planner, as if no other material had one.
    pub memory: u64,
}

impl Sides for Material {
    fn sides(&self, kind: usize) -> (u64, u64) {
        (self.types[kind].length(), self.types[kind].width())
    }
}

impl Material {
    pub fn fit(&self) -> Fit<'_> {
        let least = self.sizes[0].geometry.strips.0;
        Fit {
            least_strip: u64::from(least).saturating_sub(self.rules.kerf),
            ..Fit::new(self, &self.rules)
        }
    }

    /// Whether it takes so many sheets that rounding the LP loses next to nothing.
    pub fn is_bulk(&self) -> bool {
        self.area_of(&self.demands) / self.largest_area() as f64
            >= BULK_SHEETS_PER_TYPE * self.types.len() as f64
    }

    pub fn has_site(&self) -> bool {
        self.sizes.iter().any(|size| size.geometry.site.is_some())
    }

    /// What one sheet of a batch costs. That of a roll is its length, with the margins.
    pub fn price_of(&self, batch: &Batch) -> u64 {
        match self.form {
            Form::Roll => {
                batch.pattern.length_used(self.fit(), self.rules.least_slack()) + self.end_margins()
            }
            Form::Sheet | Form::Bar => self.sizes[batch.size].price,
        }
    }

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

    /// One for each material that is wanted, by its first item. Without `sites` it leaves out the rules that the exact
    /// searches do.
    pub fn all(order: &Order, options: &Options, sites: bool) -> Result<Vec<Self>, Error> {
        options.rules.validate_for(order)?;
        let is_unlimited = |item: &Item| item.demand().is_none_or(|demand| demand > MAX_DEMAND);
        if let Some(item) = order.items().iter().position(is_unlimited) {
            return Err(Error::UnlimitedDemand { item });
        }
        let materials =
            order.materials().into_iter().map(|items| Self::new(order, options, &items, sites));
        let materials: Vec<Self> = materials.collect::<Result<_, _>>()?;
        let mut is_taken = vec![false; order.sheets().len()];
        for size in materials
            .iter()
            .flat_map(|material| &material.sizes)
            .filter(|size| size.count < u64::MAX)
        {
            if std::mem::replace(&mut is_taken[size.number], true) {
                return Err(Error::SharedStock { sheet: size.number });
            }
        }
        Ok(materials)
    }

    fn new(order: &Order, options: &Options, items: &[usize], sites: bool) -> Result<Self, Error> {
        let (mut types, mut members, mut places) =
            (Vec::new(), Vec::<Vec<_>>::new(), BTreeMap::new());
        for &item in items {
            let entry = &order.items()[item];
            let (length, width) = (entry.length(), entry.width());
            let turns = options.rules.may_turn(entry) && length != width;
            let place = *places.entry((length, width, turns)).or_insert_with(|| {
                types.push(Item::new(length, width).with_rotation(turns));
                members.push(Vec::new());
                types.len() - 1
            });
            members[place].push((item, entry.demand().unwrap_or(0)));
        }
        let name = order.items()[items[0]].material();
        let offered = || order.sheets().iter().enumerate().filter(|(_, stock)| stock.serves(name));
        let (_, first) = offered().next().ok_or(Error::DoesNotFit { item: items[0] })?;
        let (form, rules) = (first.form(), options.rules.on(first));
        if let Some((sheet, _)) =
            offered().skip(1).find(|own| own.1.form() != form || form == Form::Roll)
        {
            return Err(Error::MixedStock { item: items[0], sheet });
        }
        let sizes = offered().filter_map(|(number, stock)| {
            Size::new(number, stock, &types, &options.rules.on(stock), sites).transpose()
        });
        let (mut sizes, mut fits) =
            (sizes.collect::<Result<Vec<_>, _>>()?, vec![false; types.len()]);
        sizes
            .iter()
            .flat_map(|size| &size.geometry.items)
            .for_each(|size| fits[size.item as usize] = true);
        if let Some(misfit) = fits.iter().position(|&fits| !fits) {
            let limit = |(_, stock): (usize, &StockSheet)| {
                let mut rules = Size::rules_across(stock, &options.rules.on(stock), sites);
                // Any number of stages would choose their own first cuts, which a roll does not allow.
                if form == Form::Roll && !rules.pattern_type.limits_stages() {
                    rules.pattern_type = PatternType::ThreeStage;
                }
                ruled_out(&types[misfit], stock.sheet(), stock.defects(), &rules)
            };
            let item = members[misfit][0].0;
            return Err(offered()
                .find_map(limit)
                .map_or(Error::DoesNotFit { item }, |limit| Error::RuledOut { item, limit }));
        }
        let prices = || sizes.iter().map(|size| size.price).filter(|&price| price > 0);
        let unit = if prices().next().is_some() { common_divisor(prices()) } else { 0 };
        sizes.iter_mut().for_each(|size| size.price = size.price.checked_div(unit).unwrap_or(1));
        Ok(Self {
            demands: members
                .iter()
                .map(|members| members.iter().map(|member| member.1).sum())
                .collect(),
            areas: types
                .iter()
                .map(|item| {
                    (item.length() + options.rules.kerf) * (item.width() + options.rules.kerf)
                })
                .collect(),
            types,
            members,
            sizes,
            unit,
            rules,
            form,
            memory: options.memory_limit,
        })
    }

    /// The sheets of each size that a plan may take. A single size is planned as if it had no limit,
    /// which tells how many it takes.
    pub fn stock(&self) -> Vec<u64> {
        self.sizes
            .iter()
            .map(|size| if self.sizes.len() > 1 { size.count } else { u64::MAX })
            .collect()
    }

    /// No plan within the stock has a higher price.
    pub fn price_of_stock(&self) -> u128 {
        let prices = self.sizes.iter().zip(self.stock());
        let prices = prices.map(|(size, count)| u128::from(size.price) * u128::from(count));
        prices.fold(0, u128::saturating_add)
    }

    pub fn repeats(&self) -> bool {
        self.demands.iter().sum::<u64>() >= REPEATS_FROM * self.types.len() as u64
    }

    pub fn highest_price(&self) -> u64 {
        self.sizes.iter().map(|size| size.price).fold(1, u64::max)
    }

    pub fn largest_area(&self) -> u64 {
        self.sizes.iter().map(|size| size.geometry.area()).fold(1, u64::max)
    }

    /// About how many pieces go on a sheet.
    pub fn pieces_per_sheet(&self) -> f64 {
        let pieces: f64 = self.demands.iter().map(|&demand| demand as f64).sum();
        pieces / (self.area_of(&self.demands) / self.largest_area() as f64).max(1.0)
    }

    /// The types' areas, as what a search takes them to be worth.
    pub fn worth_by_area(&self) -> Vec<f64> {
        self.areas.iter().map(|&area| area as f64).collect()
    }

    pub fn area_of(&self, counts: &[u64]) -> f64 {
        counts.iter().zip(&self.areas).map(|(&count, &area)| count as f64 * area as f64).sum()
    }
}
