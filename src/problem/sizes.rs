//! An instance reduced to what decides whether pieces fit.

use std::sync::Arc;

use super::{
    Constraints, Defect, Direction, Error, Instance, Item, PatternType, Rules, StripLimits,
};

/// The sizes of an instance with the saw folded in. It holds no names, values or demands.
///
/// Adding the kerf to every piece and to the sheet makes n pieces pay for n - 1 cuts.
#[derive(Clone, Debug)]
pub struct Sizes {
    pub length: u32,
    pub width: u32,
    pub kerf: u32,
    pub pattern_type: PatternType,
    pub exact: bool,
    pub directions: &'static [Direction],
    /// The strip limits, as far as the type's search honours them.
    pub strips: StripLimits,
    /// The other rules, for the methods that can honour them.
    pub constraints: Option<Arc<Constraints>>,
    /// The items that fit, with equal sizes next to each other.
    pub items: Vec<ItemSize>,
}

/// An item with the kerf added, and the ways in which it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ItemSize {
    pub length: u32,
    pub width: u32,
    pub fits_upright: bool,
    /// False for a square, which gains nothing by turning.
    pub fits_turned: bool,
    pub item: u32,
}

impl Sizes {
    pub fn new(instance: &Instance, rules: &Rules) -> Result<Self, Error> {
        rules.validate(instance.sheet())?;
        rules.validate_limits(instance.defects())?;
        Ok(Self::of(rules.inside(instance.sheet()), instance.items(), rules)
            .with_constraints(rules, instance.defects()))
    }

    pub fn with_constraints(self, rules: &Rules, defects: &[Defect]) -> Self {
        Self { constraints: Constraints::new(rules, defects).map(Arc::new), ..self }
    }

    /// For a sheet of this length and width inside the margins. The kerf and the limits must be valid.
    pub fn of((length, width): (u64, u64), items: &[Item], rules: &Rules) -> Self {
        let Rules {
            pattern_type,
            first_cut: _,
            cut_type: _,
            rotation: _,
            kerf,
            margins: _,
            min_strip: _,
            max_strip: _,
            min_waste: _,
        } = *rules;
        // Sides and kerf are at most 10^9 each, so their sums fit 31 bits.
        let cut = |side: u64| (side + kerf) as u32;
        let [length, width] = [length, width].map(cut);
        let items = items.iter().zip(0..).map(|(entry, item)| {
            let size = ItemSize {
                length: cut(entry.length()),
                width: cut(entry.width()),
                fits_upright: true,
                fits_turned: rules.may_turn(entry) && entry.length() != entry.width(),
                item,
            };
            size.within((length, width))
        });
        let strips = if pattern_type.capabilities().has_exact_strips {
            rules.strips()
        } else {
            StripLimits::NONE
        };
        Self {
            length,
            width,
            kerf: kerf as u32,
            pattern_type,
            exact: rules.is_exact(),
            directions: rules.directions(),
            strips,
            constraints: None,
            items: Vec::new(),
        }
        .holding(items)
    }

    /// With those of the `items` that fit, in the ways that a strip allows.
    pub fn holding(mut self, items: impl Iterator<Item = ItemSize>) -> Self {
        let within_strips = |size: ItemSize| {
            let [fits_upright, fits_turned] = [false, true].map(|rotated| {
                self.directions
                    .iter()
                    .any(|&direction| self.lying(&size, direction, rotated).is_some())
            });
            ItemSize { fits_upright, fits_turned, ..size }
        };
        let items = items
            .map(|size| if self.strips == StripLimits::NONE { size } else { within_strips(size) });
        self.items = items.filter(|size| size.fits_upright || size.fits_turned).collect();
        self.items.sort_unstable();
        self
    }

    /// A piece's size along strips in this direction and across them, if such a strip can hold it so.
    #[inline]
    pub fn lying(
        &self,
        size: &ItemSize,
        direction: Direction,
        rotated: bool,
    ) -> Option<(u32, u32)> {
        let (fits, (along, across)) = match rotated {
            true => (size.fits_turned, direction.orient(size.width, size.length)),
            false => (size.fits_upright, direction.orient(size.length, size.width)),
        };
        let StripLimits { least, greatest } = self.strips;
        let is_trimmed = !self.exact || !self.pattern_type.has_plain_strips();
        let (_, room) = direction.orient(self.length, self.width);
        let has_strip = across >= least || (is_trimmed && least <= room);
        (fits && across <= greatest && has_strip).then_some((along, across))
    }

    /// No pattern has more pieces of this size.
    #[inline]
    pub fn capacity(&self, size: &ItemSize) -> u64 {
        let grid = |length: u32, width: u32| {
            u64::from(self.length / length) * u64::from(self.width / width)
        };
        match (size.fits_upright, size.fits_turned) {
            (true, true) => self.area() / size.area(),
            (true, false) => grid(size.length, size.width),
            (false, _) => grid(size.width, size.length),
        }
    }

    #[inline]
    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

impl ItemSize {
    /// With only the ways in which it fits a smaller room.
    #[inline]
    pub fn within(self, (length, width): (u32, u32)) -> Self {
        Self {
            fits_upright: self.fits_upright && self.length <= length && self.width <= width,
            fits_turned: self.fits_turned && self.width <= length && self.length <= width,
            ..self
        }
    }

    #[inline]
    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}
