//! Why an instance, an option or a call was refused.

use std::fmt;

use super::{MAX_ITEMS, MAX_SIZES, MAX_VALUE};

/// The number that an [`Error::OutOfRange`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// The length of the sheet or of an item.
    Length,
    /// The width of the sheet or of an item.
    Width,
    /// The value of an item.
    Value,
    /// The thickness of the blade.
    Kerf,
    /// The cost of a sheet.
    Cost,
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Length => "length",
            Self::Width => "width",
            Self::Value => "value",
            Self::Kerf => "kerf",
            Self::Cost => "cost",
        })
    }
}

/// Input that twocut refuses. Items are counted from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size or a value is outside its limits.
    #[error("{}: the {field} must be from {min} to {max}, not {found}", owner(*item))]
    #[non_exhaustive]
    OutOfRange {
        /// The item, or `None` for the sheet and the saw.
        item: Option<usize>,
        /// Which of its numbers.
        field: Field,
        /// The number given.
        found: u64,
        /// The least that is accepted.
        min: u64,
        /// The most that is accepted.
        max: u64,
    },
    /// There are more than [`MAX_ITEMS`] items.
    #[error("there are {found} items, and the limit is {MAX_ITEMS}")]
    #[non_exhaustive]
    TooManyItems {
        /// How many there are.
        found: usize,
    },
    /// One sheet could hold more than [`MAX_VALUE`].
    #[error("item {item}: its value lets one sheet be worth more than {MAX_VALUE}")]
    #[non_exhaustive]
    ValueOverflow {
        /// The item that could add the most.
        item: usize,
    },
    /// The margins leave nothing of the sheet.
    #[error("the margin leaves nothing of the sheet")]
    MarginTooWide,
    /// A column to exclude does not have one entry per item.
    #[error("exclude: expected columns of {expected} numbers, one per item, but one has {found}")]
    #[non_exhaustive]
    WrongExclusion {
        /// The number of items.
        expected: usize,
        /// The length of the column.
        found: usize,
    },
    /// A list of duals or demands does not have one entry per item.
    #[error("expected {expected} numbers, one per item, but got {found}")]
    #[non_exhaustive]
    WrongLength {
        /// The number of items.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// A dual is NaN or infinite.
    #[error("item {item}: the dual is not a finite number")]
    #[non_exhaustive]
    DualNotFinite {
        /// The item whose dual it is.
        item: usize,
    },
    /// The duals are so large that `f64` cannot hold a pattern's value to within the tolerance.
    #[error("item {item}: the dual is too large for the tolerance; raise it or scale the duals")]
    #[non_exhaustive]
    DualTooLarge {
        /// The item with the largest dual.
        item: usize,
    },
    /// The pricer's tolerance is not a positive finite number.
    #[error("the tolerance must be a positive finite number")]
    BadTolerance,
    /// The pricer's threshold is NaN or infinite.
    #[error("the threshold must be a finite number")]
    BadThreshold,
    /// An order has an item that fits no sheet.
    #[error("item {item}: it does not fit the sheet, so the order cannot be cut")]
    #[non_exhaustive]
    DoesNotFit {
        /// The item.
        item: usize,
    },
    /// An order has an item whose demand is unlimited, or above 10^12.
    #[error("item {item}: an order needs a limited demand, of at most 10^12")]
    #[non_exhaustive]
    UnlimitedDemand {
        /// The item.
        item: usize,
    },
    /// An order has no sheet size, or more than [`MAX_SIZES`].
    #[error("there are {found} sheet sizes, and an order takes 1 to {MAX_SIZES}")]
    #[non_exhaustive]
    WrongNumberOfSizes {
        /// How many there are.
        found: usize,
    },
    /// A limited number of sheets is on offer to more than one material.
    #[error("sheet {sheet} has a limited number, so it must be of one material")]
    #[non_exhaustive]
    SharedStock {
        /// Its place in the order's list.
        sheet: usize,
    },
    /// A text names no [`PatternType`](super::PatternType).
    #[error(
        "expected two-stage, three-stage, t-shape, guillotine, or N-group with N from 1, as in 2-group"
    )]
    UnknownPatternType,
    /// The sheets in stock are too few.
    #[error("{0}")]
    ShortOfStock(Box<Shortage>),
}

/// What is missing when an order does not fit the sheets in stock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// `(item, pieces)` that the best plan found leaves uncut.
    pub items: Vec<(usize, u64)>,
    /// Whether it is proved that no plan cuts everything.
    pub is_proved: bool,
    /// With one size: the sheets that the best whole plan found takes, and those in stock.
    pub sheets: Option<(u64, u64)>,
    /// With one size: no plan takes fewer sheets.
    pub bound: Option<u64>,
}

impl Shortage {
    /// With each item as `describe` names it.
    pub(crate) fn worded(&self, describe: impl Fn(usize) -> String) -> String {
        let lead = if self.is_proved {
            "the stock is too small"
        } else {
            "no plan was found within the stock"
        };
        let sheets = self.sheets.zip(self.bound).map(|((found, stock), bound)| match bound {
            _ if bound == found => format!(": {found} sheets are needed and there are {stock}"),
            _ if self.is_proved => format!(": at least {bound} sheets are needed and there are {stock}"),
            _ => format!(": the best so far takes {found} sheets and there are {stock}, but a longer search may find one"),
        });
        let short = self
            .items
            .iter()
            .take(40)
            .map(|&(item, pieces)| format!("{pieces} of {}", describe(item)));
        let more = if self.items.len() > 40 { ", and more" } else { "" };
        format!(
            "{lead}{}; short are {}{more}",
            sheets.unwrap_or_default(),
            short.collect::<Vec<_>>().join(", ")
        )
    }
}

impl fmt::Display for Shortage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(|item| format!("item {item}")))
    }
}

fn owner(item: Option<usize>) -> String {
    item.map_or_else(|| "sheet".to_owned(), |item| format!("item {item}"))
}

impl Error {
    /// The item that the error is about, if it is about one.
    pub fn item(&self) -> Option<usize> {
        match *self {
            Self::OutOfRange { item, .. } => item,
            Self::ValueOverflow { item }
            | Self::DualNotFinite { item }
            | Self::DualTooLarge { item }
            | Self::DoesNotFit { item }
            | Self::UnlimitedDemand { item } => Some(item),
            _ => None,
        }
    }

    pub(crate) fn unless_within(
        item: Option<usize>,
        field: Field,
        found: u64,
        (min, max): (u64, u64),
    ) -> Result<(), Self> {
        if (min..=max).contains(&found) {
            return Ok(());
        }
        Err(Self::OutOfRange { item, field, found, min, max })
    }
}
