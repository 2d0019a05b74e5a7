//! A whole order: the items to cut, and the sheets that they may come from.

use super::{
    Defect, Error, Field, Fit, Form, Instance, Item, MAX_SIDE, MAX_SIZES, MAX_VALUE, Options,
    Pattern, Placement, Rules, Sheet, StockSheet,
};

/// Items and the sheets for them, known to be within the limits. No sheet mixes materials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    sheets: Vec<StockSheet>,
    /// On the sheet of the largest area.
    largest: Instance,
}

impl Order {
    /// Builds an order.
    ///
    /// # Errors
    /// As for [`Instance::new`]; a cost is above [`MAX_VALUE`]; a defect is outside its sheet, or on a
    /// roll; or there are no sheets, or more than [`MAX_SIZES`].
    pub fn new(
        sheets: impl IntoIterator<Item = StockSheet>,
        items: impl IntoIterator<Item = Item>,
    ) -> Result<Self, Error> {
        let sheets: Vec<StockSheet> = sheets.into_iter().collect();
        for (number, stock) in sheets.iter().enumerate() {
            Error::unless_within(None, Field::Length, stock.sheet().length(), 1..=MAX_SIDE)?;
            Error::unless_within(None, Field::Width, stock.sheet().width(), 1..=MAX_SIDE)?;
            Error::unless_within(None, Field::Cost, stock.cost(), 0..=MAX_VALUE)?;
            Defect::validate(stock.defects(), stock.sheet(), Some(number))?;
            if stock.form() == Form::Roll && !stock.defects().is_empty() {
                return Err(Error::NotServed { what: "defects", with: "a roll" });
            }
        }
        let largest =
            sheets.iter().max_by_key(|stock| stock.sheet().length() * stock.sheet().width());
        let largest = largest.filter(|_| sheets.len() <= MAX_SIZES);
        let largest = largest.ok_or(Error::WrongNumberOfSizes { found: sheets.len() })?;
        let largest = Instance::new(largest.sheet(), items)?
            .with_defects(largest.defects().iter().copied())?;
        Ok(Self { sheets, largest })
    }

    /// The sheet sizes, in the order given. Batches refer to them by position.
    pub fn sheets(&self) -> &[StockSheet] {
        &self.sheets
    }

    /// The items, in the order given.
    pub fn items(&self) -> &[Item] {
        self.largest.items()
    }

    /// Wants none of an item any more, and returns the demand that it had.
    #[doc(hidden)]
    pub fn drop_demand(&mut self, item: usize) -> Option<u64> {
        self.largest.replace_demand(item, 0)
    }

    /// The order without so many pieces of these items, as a partial plan cuts it.
    #[must_use]
    pub fn without(&self, pieces: &[(usize, u64)]) -> Self {
        let mut less = self.clone();
        for &(item, count) in pieces {
            if let Some(demand) = less.items().get(item).and_then(Item::demand) {
                less.largest.replace_demand(item, demand.saturating_sub(count));
            }
        }
        less
    }

    /// The same items with other demands, on other stock.
    #[doc(hidden)]
    pub fn part(&self, sheets: Vec<StockSheet>, demands: &[u64]) -> Result<Self, Error> {
        let items = self.items().iter().zip(demands);
        Self::new(sheets, items.map(|(item, &demand)| item.clone().with_demand(demand)))
    }

    #[doc(hidden)]
    pub fn with_items(&self, items: Vec<Item>) -> Self {
        Self { sheets: self.sheets.clone(), largest: self.largest.with_items(items) }
    }

    /// The sheet that a valid batch is cut from. Of a roll it is the length used, with both margins.
    pub fn sheet_of(&self, batch: &Batch, options: &Options) -> Option<Sheet> {
        self.setting_of(batch, &options.rules).map(|(sheet, _)| sheet)
    }

    /// The same, and the rules on it.
    #[doc(hidden)]
    pub fn setting_of(&self, batch: &Batch, rules: &Rules) -> Option<(Sheet, Rules)> {
        let stock = self.sheets.get(batch.size)?;
        let rules = rules.on(stock);
        if stock.form() != Form::Roll {
            return Some((stock.sheet(), rules));
        }
        let items = self.items();
        let used = batch.pattern.length_used(Fit::new(&items, &rules), rules.least_slack());
        let length = used.saturating_add(rules.margins[0]).saturating_add(rules.margins[1]);
        Some((Sheet::new(length.min(MAX_SIDE), stock.sheet().width()), rules))
    }

    /// [`Pattern::placements`] on a valid batch's own sheet, with that one's margins.
    pub fn placements<'a>(
        &'a self,
        batch: &'a Batch,
        options: &Options,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        let setting = self.setting_of(batch, &options.rules).into_iter();
        setting.flat_map(|(sheet, rules)| batch.pattern.placed(sheet, self.items(), &rules))
    }

    /// The wanted items of each material, by its first such item.
    #[doc(hidden)]
    pub fn materials(&self) -> Vec<Vec<usize>> {
        let mut materials = std::collections::BTreeMap::<_, Vec<usize>>::new();
        for (number, item) in
            self.items().iter().enumerate().filter(|(_, item)| item.demand() != Some(0))
        {
            materials.entry(item.material()).or_default().push(number);
        }
        let mut materials: Vec<_> = materials.into_values().collect();
        materials.sort();
        materials
    }

    /// The items on the sheet of the largest area. [`Pattern::counts`] takes it for a pattern of any
    /// of the sheets, and so does [`Pattern::placements`] unless they have margins of their own.
    pub fn instance(&self) -> &Instance {
        &self.largest
    }
}

impl Rules {
    /// Refuses a saw that makes no sense on any of the order's sheets.
    pub fn validate_for(&self, order: &Order) -> Result<(), Error> {
        for stock in order.sheets() {
            self.on(stock).validate_limits(stock.defects())?;
            if stock.form() == Form::Roll && self.pattern_type.groups().is_some() {
                return Err(Error::NotServed { what: "a roll", with: "groups" });
            }
        }
        let verdicts = order.sheets().iter().map(|stock| self.on(stock).validate(stock.sheet()));
        verdicts.reduce(Result::or).unwrap_or(Ok(()))
    }
}

/// Any number of the instance's sheet.
impl From<Instance> for Order {
    fn from(instance: Instance) -> Self {
        let stock =
            StockSheet::new(instance.sheet()).with_defects(instance.defects().iter().copied());
        Self { sheets: vec![stock], largest: instance }
    }
}

/// A pattern and the number of sheets to cut by it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch {
    #[doc(hidden)]
    pub size: usize,
    #[doc(hidden)]
    pub pattern: Pattern,
    #[doc(hidden)]
    pub sheets: u64,
}

impl Batch {
    /// `sheets` sheets of the order's size number `size`, each cut by `pattern`.
    pub fn new(size: usize, pattern: Pattern, sheets: u64) -> Self {
        Self { size, pattern, sheets }
    }

    /// The position of its sheet in [`Order::sheets`].
    pub fn size(&self) -> usize {
        self.size
    }

    /// How each sheet is cut.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// How many sheets; in a plan, at least one.
    pub fn sheets(&self) -> u64 {
        self.sheets
    }

    /// The material of its pieces, if they have one.
    pub fn material<'a>(&self, order: &'a Order) -> Option<&'a str> {
        let (item, _) = self.pattern.uses().find(|&(_, pieces)| pieces > 0)?;
        order.items().get(item)?.material()
    }
}
