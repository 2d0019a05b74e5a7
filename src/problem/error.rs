//! Why an instance, an option or a call was refused.

use std::fmt;
use std::ops::RangeInclusive;

use super::{MAX_DEFECTS, MAX_ITEMS, MAX_SIDE, MAX_SIZES, MAX_VALUE, Shortage};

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
    /// The least width of a strip.
    MinStrip,
    /// The greatest width of a strip.
    MaxStrip,
    /// The least width of waste.
    MinWaste,
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Length => "length",
            Self::Width => "width",
            Self::Value => "value",
            Self::Kerf => "kerf",
            Self::Cost => "cost",
            Self::MinStrip => "least strip",
            Self::MaxStrip => "greatest strip",
            Self::MinWaste => "least waste",
        })
    }
}

/// What keeps a piece off a sheet that is large enough for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The least width of a strip.
    MinStrip,
    /// The greatest width of a strip.
    MaxStrip,
    /// The least width of waste.
    MinWaste,
    /// The sheet's defects.
    Defects,
}

/// As in "the least strip rules it out".
impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::MinStrip => "the least strip (min-strip)",
            Self::MaxStrip => "the greatest strip (max-strip)",
            Self::MinWaste => "the least waste (min-waste)",
            Self::Defects => "a defect",
        })
    }
}

/// Why items cannot be [matched](super::Item::with_match).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatchFault {
    /// Their demands differ.
    #[error("its parts differ in number, and a block has one of each")]
    DemandsDiffer,
    /// Their demand is unlimited, or too large.
    #[error("it needs a limited demand, of at most {}", super::limits::MAX_BLOCKS)]
    TooMany,
    /// Their block fits no sheet.
    #[error("end to end along the grain, its parts fit no sheet")]
    DoesNotFit,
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
    WrongExclusion {
        /// The number of items.
        expected: usize,
        /// The length of the column.
        found: usize,
    },
    /// The least counts, with such values, cannot be searched for in whole numbers.
    #[error("the least counts add up to too many pieces for values that are so large")]
    LeastOverflow,
    /// The least counts of a pricing call are not one per item.
    #[error("least: expected {expected} numbers, one per item, but got {found}")]
    WrongLeast {
        /// The number of items.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// A pair in a pricing call has an item twice, or one that does not exist.
    #[error(
        "{rule}: {pair:?} is not a pair of different items, of which there are {items}, counted from 0"
    )]
    BadPair {
        /// `apart` or `together`.
        rule: &'static str,
        /// The pair.
        pair: [usize; 2],
        /// The number of items.
        items: usize,
    },
    /// A list of duals or demands does not have one entry per item.
    #[error("expected {expected} numbers, one per item, but got {found}")]
    WrongLength {
        /// The number of items.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// A dual is NaN or infinite.
    #[error("item {item}: the dual is not a finite number")]
    DualNotFinite {
        /// The item whose dual it is.
        item: usize,
    },
    /// The duals are so large that `f64` cannot hold a pattern's value to within the tolerance.
    #[error("item {item}: the dual is too large for the tolerance; raise it or scale the duals")]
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
    DoesNotFit {
        /// The item.
        item: usize,
    },
    /// An order has an item whose demand is unlimited, or above 10^12.
    #[error("item {item}: an order needs a limited demand, of at most 10^12")]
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
    SharedStock {
        /// Its place in the order's list.
        sheet: usize,
    },
    /// A text names no [`PatternType`](super::PatternType).
    #[error(
        "expected two-stage, three-stage, t-shape, guillotine, or N-group with N from 1, as in 2-group"
    )]
    UnknownPatternType,
    /// The least strip is above the greatest.
    #[error("the least strip (min-strip) is wider than the greatest (max-strip)")]
    StripLimitsCross,
    /// A defect is empty, or reaches outside its sheet.
    #[error("defect {defect}{}: it must have a size, and lie within the sheet", sheet.map_or(String::new(), |number| format!(" of sheet {number}")))]
    DefectOutside {
        /// The sheet's place in an order.
        sheet: Option<usize>,
        /// The defect's place on it.
        defect: usize,
    },
    /// A sheet has more than [`MAX_DEFECTS`].
    #[error("a sheet has {found} defects, and the limit is {MAX_DEFECTS}")]
    #[non_exhaustive]
    TooManyDefects {
        /// How many there are.
        found: usize,
    },
    /// An order has an item that a sheet would hold but for a limit.
    #[error("item {item}: {limit} rules it out, so the order cannot be cut")]
    RuledOut {
        /// The item.
        item: usize,
        /// The limit.
        limit: Limit,
    },
    /// An order has an item that could lie only beside certain others, and no such place was found.
    #[error(
        "item {item}: by itself it breaks a saw limit, and no place was found for it beside other items"
    )]
    NoPlaceFound {
        /// The item.
        item: usize,
    },
    /// Two things do not go together.
    #[error("twocut does not serve {what} with {with}")]
    NotServed {
        /// The one.
        what: &'static str,
        /// The other.
        with: &'static str,
    },
    /// A material is offered bars beside sheets or rolls.
    #[error(
        "item {item}: its material must come as bars, or as sheets and rolls, and sheet {sheet} is something else"
    )]
    MixedStock {
        /// The material's first item.
        item: usize,
        /// The place in the order's list of the size that differs from its first.
        sheet: usize,
    },
    /// No plan was found on one roll.
    #[error(
        "no plan was found on one roll: the strips along it would be too many, or it would be over {MAX_SIDE} steps long"
    )]
    DoesNotFitRoll,
    /// Items cannot be matched.
    #[error("item {item}: the match {word:?} cannot be cut: {fault}")]
    #[non_exhaustive]
    BadMatch {
        /// One of them.
        item: usize,
        /// Their word.
        word: String,
        /// Why not.
        fault: MatchFault,
    },
    /// The sheets in stock are too few.
    #[error("{0}")]
    ShortOfStock(Box<Shortage>),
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
            | Self::RuledOut { item, .. }
            | Self::NoPlaceFound { item }
            | Self::MixedStock { item, .. }
            | Self::BadMatch { item, .. }
            | Self::UnlimitedDemand { item } => Some(item),
            _ => None,
        }
    }

    pub(crate) fn unless_within(
        item: Option<usize>,
        field: Field,
        found: u64,
        limits: RangeInclusive<u64>,
    ) -> Result<(), Self> {
        if limits.contains(&found) {
            return Ok(());
        }
        let (min, max) = limits.into_inner();
        Err(Self::OutOfRange { item, field, found, min, max })
    }
}
