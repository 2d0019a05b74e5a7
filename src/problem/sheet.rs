//! A sheet, and its damaged parts.

use super::{Error, MAX_DEFECTS};

/// The rectangle that pieces are cut from, in any whole unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sheet {
    length: u64,
    width: u64,
}

impl Sheet {
    /// A sheet of this size. [`Instance::new`](super::Instance::new) checks the limits.
    pub fn new(length: u64, width: u64) -> Self {
        Self { length, width }
    }

    /// The side along which an unturned piece has its length.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The other side.
    pub fn width(&self) -> u64 {
        self.width
    }
}

/// A rectangle that no piece may overlap. Cuts may cross it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Defect {
    x: u64,
    y: u64,
    length: u64,
    width: u64,
}

impl Defect {
    /// It starts `x` along the sheet's length and `y` along its width, from the untrimmed corner.
    pub fn new(x: u64, y: u64, length: u64, width: u64) -> Self {
        Self { x, y, length, width }
    }

    /// Its start along the sheet's length.
    pub fn x(&self) -> u64 {
        self.x
    }

    /// Its start along the sheet's width.
    pub fn y(&self) -> u64 {
        self.y
    }

    /// Its extent along the sheet's length.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Its extent along the sheet's width.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// `number` is the sheet's place in an order.
    pub(super) fn validate(all: &[Self], sheet: Sheet, number: Option<usize>) -> Result<(), Error> {
        if all.len() > MAX_DEFECTS {
            return Err(Error::TooManyDefects { found: all.len() });
        }
        let is_within =
            |start: u64, size: u64, side| size > 0 && start.saturating_add(size) <= side;
        let is_outside = |defect: &Self| {
            !is_within(defect.x, defect.length, sheet.length())
                || !is_within(defect.y, defect.width, sheet.width())
        };
        all.iter()
            .position(is_outside)
            .map_or(Ok(()), |defect| Err(Error::DefectOutside { sheet: number, defect }))
    }
}
