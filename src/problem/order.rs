//! A whole order: the items to cut, and the sheets that they may come from.

use super::{Error, Field, Instance, Item, MAX_SIDE, MAX_VALUE, Pattern, Sheet};

/// The most sheet sizes in an order.
pub const MAX_SIZES: usize = 1000;

/// A size of sheet that can be bought or is in stock, offcuts included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StockSheet {
    sheet: Sheet,
    cost: u64,
    count: Option<u64>,
    name: Option<String>,
    /// `None` for all.
    materials: Option<Vec<String>>,
}

impl StockSheet {
    /// Any number of such sheets, of any material, each costing its area.
    pub fn new(sheet: Sheet) -> Self {
        let cost = sheet.length().saturating_mul(sheet.width());
        Self { sheet, cost, count: None, name: None, materials: None }
    }

    /// Sets what one sheet costs.
    #[must_use]
    pub fn with_cost(mut self, cost: u64) -> Self {
        self.cost = cost;
        self
    }

    /// Sets how many there are.
    #[must_use]
    pub fn with_count(mut self, count: u64) -> Self {
        self.count = Some(count);
        self
    }

    /// Sets a name for reports.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Keeps this size for the items of one material. Each further call adds another.
    #[must_use]
    pub fn with_material(mut self, material: impl Into<String>) -> Self {
        self.materials.get_or_insert_default().push(material.into());
        self
    }

    /// Keeps it for just these materials, which may be none; or with `None` for all.
    #[cfg(feature = "formats")]
    pub(crate) fn serving(self, materials: Option<Vec<String>>) -> Self {
        Self { materials, ..self }
    }

    /// Its size.
    pub fn sheet(&self) -> Sheet {
        self.sheet
    }

    /// What one costs.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// How many there are, or `None` for no limit.
    pub fn count(&self) -> Option<u64> {
        self.count
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether items of this material may be cut from it.
    pub fn serves(&self, material: Option<&str>) -> bool {
        self.materials
            .as_ref()
            .is_none_or(|all| all.iter().any(|own| Some(own.as_str()) == material))
    }
}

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
    /// As for [`Instance::new`]; a cost is above [`MAX_VALUE`]; or there are no sheets, or more than
    /// [`MAX_SIZES`].
    pub fn new(
        sheets: impl IntoIterator<Item = StockSheet>,
        items: impl IntoIterator<Item = Item>,
    ) -> Result<Self, Error> {
        let sheets: Vec<StockSheet> = sheets.into_iter().collect();
        for StockSheet { sheet, cost, .. } in &sheets {
            Error::unless_within(None, Field::Length, sheet.length(), (1, MAX_SIDE))?;
            Error::unless_within(None, Field::Width, sheet.width(), (1, MAX_SIDE))?;
            Error::unless_within(None, Field::Cost, *cost, (0, MAX_VALUE))?;
        }
        let largest =
            sheets.iter().map(StockSheet::sheet).max_by_key(|sheet| sheet.length() * sheet.width());
        let largest = largest.filter(|_| sheets.len() <= MAX_SIZES);
        let largest = largest.ok_or(Error::WrongNumberOfSizes { found: sheets.len() })?;
        Ok(Self { sheets, largest: Instance::new(largest, items)? })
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
    #[cfg(feature = "formats")]
    pub(crate) fn drop_demand(&mut self, item: usize) -> Option<u64> {
        self.largest.drop_demand(item)
    }

    /// The wanted items of each material, by its first such item.
    #[cfg(any(feature = "stock", feature = "certificate"))]
    pub(crate) fn materials(&self) -> Vec<Vec<usize>> {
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

    /// The items on the sheet of the largest area. [`Pattern::counts`] and
    /// [`Pattern::placements`] take it for a pattern of any of the sheets.
    pub fn instance(&self) -> &Instance {
        &self.largest
    }
}

/// Any number of the instance's sheet.
impl From<Instance> for Order {
    fn from(instance: Instance) -> Self {
        Self { sheets: vec![StockSheet::new(instance.sheet())], largest: instance }
    }
}

/// A pattern and the number of sheets to cut by it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch {
    pub(crate) size: usize,
    pub(crate) pattern: Pattern,
    pub(crate) sheets: u64,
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
