//! An instance reduced to what decides whether pieces fit.

use super::{Direction, Error, Instance, Item, PatternType, Rules};

/// The sizes of an instance with the saw folded in. It holds no names, values or demands.
///
/// Adding the kerf to every piece and to the sheet makes n pieces pay for n - 1 cuts.
#[derive(Clone, Debug)]
pub(crate) struct Sizes {
    pub length: u32,
    pub width: u32,
    pub kerf: u32,
    pub pattern_type: PatternType,
    pub exact: bool,
    pub directions: &'static [Direction],
    /// The items that fit, with equal sizes next to each other.
    pub items: Vec<ItemSize>,
}

/// An item with the kerf added, and the ways in which it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ItemSize {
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
        Ok(Self::of(rules.inside(instance.sheet()), instance.items(), rules))
    }

    /// For a `room` inside the margins. The kerf must be valid.
    pub fn of(room: (u64, u64), items: &[Item], rules: &Rules) -> Self {
        let Rules { pattern_type, first_cut: _, cut_type: _, rotation: _, kerf, margins: _ } =
            *rules;
        // Sides and kerf are at most 10^9 each, so their sums fit 31 bits.
        let cut = |side: u64| (side + kerf) as u32;
        let (length, width) = (cut(room.0), cut(room.1));
        let items = items.iter().zip(0..).map(|(entry, item)| {
            let (l, w) = (cut(entry.length()), cut(entry.width()));
            let fits_upright = l <= length && w <= width;
            let fits_turned = rules.may_turn(entry) && l != w && w <= length && l <= width;
            ItemSize { length: l, width: w, fits_upright, fits_turned, item }
        });
        let mut items: Vec<_> = items.filter(|o| o.fits_upright || o.fits_turned).collect();
        items.sort_unstable();
        Self {
            length,
            width,
            kerf: kerf as u32,
            pattern_type,
            exact: rules.is_exact(),
            directions: rules.directions(),
            items,
        }
    }

    /// No pattern has more pieces of this size.
    pub fn capacity(&self, size: &ItemSize) -> u64 {
        let grid = |l: u32, w: u32| u64::from(self.length / l) * u64::from(self.width / w);
        match (size.fits_upright, size.fits_turned) {
            (true, true) => self.area() / size.area(),
            (true, false) => grid(size.length, size.width),
            (false, _) => grid(size.width, size.length),
        }
    }

    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

impl ItemSize {
    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}
