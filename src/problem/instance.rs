//! The items, and the sheet to cut them from.

use super::{Defect, Error, Field, MAX_ITEMS, MAX_SIDE, MAX_VALUE, Sheet};

/// A type of piece.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    length: u64,
    width: u64,
    value: u64,
    demand: Option<u64>,
    least: u64,
    rotation: Option<bool>,
    name: Option<String>,
    material: Option<String>,
    matching: Option<String>,
}

impl Item {
    /// An item worth its area, with unlimited demand. [`Instance::new`] checks the limits.
    pub fn new(length: u64, width: u64) -> Self {
        let value = length.saturating_mul(width);
        Self {
            length,
            width,
            value,
            demand: None,
            least: 0,
            rotation: None,
            name: None,
            material: None,
            matching: None,
        }
    }

    /// Sets what one piece is worth. A piece worth 0 is only cut to reach its [least count](Self::with_least).
    #[must_use]
    pub fn with_value(mut self, value: u64) -> Self {
        self.value = value;
        self
    }

    /// Sets the most pieces to cut.
    #[must_use]
    pub fn with_demand(mut self, demand: u64) -> Self {
        self.demand = Some(demand);
        self
    }

    /// Sets the fewest pieces to cut from the one sheet. If no pattern has them, a solve is
    /// [`Infeasible`](super::Status::Infeasible). An order cuts all of the demand anyway.
    #[must_use]
    pub fn with_least(mut self, least: u64) -> Self {
        self.least = least;
        self
    }

    /// Allows or forbids turning by 90°, whatever [`Options`](super::Options::with_rotation) says.
    #[must_use]
    pub fn with_rotation(mut self, allowed: bool) -> Self {
        self.rotation = Some(allowed);
        self
    }

    /// Sets a name for reports. The solver never reads it.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets what it is made of. Only an [`Order`](super::Order) tells materials apart.
    #[must_use]
    pub fn with_material(mut self, material: impl Into<String>) -> Self {
        self.material = Some(material.into());
        self
    }

    /// Matches its grain with the other items of its material that have this word. One piece of each is cut
    /// from one block, end to end along the sheet's length and in the items' order. The block never turns, and
    /// counts as one piece for the pattern type.
    #[must_use]
    pub fn with_match(mut self, word: impl Into<String>) -> Self {
        self.matching = Some(word.into());
        self
    }

    /// The word that it shares with the items whose grain it matches.
    pub fn match_word(&self) -> Option<&str> {
        self.matching.as_deref()
    }

    /// The same item in no match, with another size.
    pub(super) fn resized(&self, length: u64, width: u64) -> Self {
        Self { length, width, matching: None, ..self.clone() }
    }

    /// The side that lies along the sheet's length unless the piece is turned.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The other side.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// What one piece is worth.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// The most pieces to cut, or `None` for no limit.
    pub fn demand(&self) -> Option<u64> {
        self.demand
    }

    /// The fewest pieces to cut from the one sheet.
    pub fn least(&self) -> u64 {
        self.least
    }

    /// The item's own rule on turning, or `None` if it follows the options.
    pub fn rotation(&self) -> Option<bool> {
        self.rotation
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The material, if it has one.
    pub fn material(&self) -> Option<&str> {
        self.material.as_deref()
    }
}

/// A sheet and its items, known to be within the limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    sheet: Sheet,
    items: Vec<Item>,
    defects: Vec<Defect>,
}

impl Instance {
    /// Builds an instance. The list may be empty, and items may be larger than the sheet.
    ///
    /// # Errors
    /// A side is 0 or above [`MAX_SIDE`], a piece or a full sheet could be worth more than
    /// [`MAX_VALUE`], or there are more than [`MAX_ITEMS`] items.
    pub fn new(sheet: Sheet, items: impl IntoIterator<Item = Item>) -> Result<Self, Error> {
        let items: Vec<Item> = items.into_iter().collect();
        if items.len() > MAX_ITEMS {
            return Err(Error::TooManyItems { found: items.len() });
        }
        Error::unless_within(None, Field::Length, sheet.length(), 1..=MAX_SIDE)?;
        Error::unless_within(None, Field::Width, sheet.width(), 1..=MAX_SIDE)?;
        for (index, item) in items.iter().enumerate() {
            Error::unless_within(Some(index), Field::Length, item.length, 1..=MAX_SIDE)?;
            Error::unless_within(Some(index), Field::Width, item.width, 1..=MAX_SIDE)?;
            Error::unless_within(Some(index), Field::Value, item.value, 0..=MAX_VALUE)?;
        }
        let instance = Self { sheet, items, defects: Vec::new() };
        instance.refuse_overflow()?;
        Ok(instance)
    }

    /// Sets the rectangles of the sheet that no piece may overlap.
    ///
    /// # Errors
    /// One is empty or reaches outside the sheet, or there are more than [`MAX_DEFECTS`](super::MAX_DEFECTS).
    pub fn with_defects(
        mut self,
        defects: impl IntoIterator<Item = Defect>,
    ) -> Result<Self, Error> {
        self.defects = defects.into_iter().collect();
        Defect::validate(&self.defects, self.sheet, None)?;
        Ok(self)
    }

    /// The sheet's defects.
    pub fn defects(&self) -> &[Defect] {
        &self.defects
    }

    /// The sheet.
    pub fn sheet(&self) -> Sheet {
        self.sheet
    }

    /// The items, in the order given. Patterns refer to them by position.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Whether any item has a [least count](Item::with_least).
    pub fn has_least_counts(&self) -> bool {
        self.items.iter().any(|item| item.least > 0)
    }

    pub(super) fn replace_demand(&mut self, item: usize, demand: u64) -> Option<u64> {
        self.items[item].demand.replace(demand)
    }

    /// The same sheet with other items, which are worth no more.
    pub(super) fn with_items(&self, items: Vec<Item>) -> Self {
        Self { sheet: self.sheet, items, defects: self.defects.clone() }
    }

    fn refuse_overflow(&self) -> Result<(), Error> {
        let room = self.sheet.length() * self.sheet.width();
        let lot = |item: &Item| {
            let area = item.length * item.width;
            (item.value, area, item.demand.unwrap_or(u64::MAX).min(room / area))
        };
        if area_bound(self.items.iter().map(lot).collect(), room) <= u128::from(MAX_VALUE) {
            return Ok(());
        }
        let worth = |index: &usize| {
            let (value, _, count) = lot(&self.items[*index]);
            u128::from(value) * u128::from(count)
        };
        let item = (0..self.items.len()).max_by_key(worth).unwrap_or(0);
        Err(Error::ValueOverflow { item })
    }
}

/// The most that lots of `(value, area, count)` can be worth in `room`, if pieces may be fractional.
pub fn area_bound(mut lots: Vec<(u64, u64, u64)>, room: u64) -> u128 {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    lots.sort_unstable_by(|&(value, area, _), &(other_value, other_area, _)| {
        product(other_value, area).cmp(&product(value, other_area))
    });
    let mut total = 0;
    let mut left = room;
    for (value, area, count) in lots {
        if product(area, count) > u128::from(left) {
            return total + product(value, left) / u128::from(area);
        }
        total += product(value, count);
        left -= area * count;
    }
    total
}
