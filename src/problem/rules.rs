//! What may be cut.

use super::{
    Defect, Direction, Error, Field, Form, Item, MAX_SIDE, PatternType, Sheet, StockSheet,
};

/// Which way the strips may run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FirstCut {
    /// Along the sheet's length.
    Length,
    /// Along the sheet's width.
    Width,
    /// Whichever gives more.
    #[default]
    Best,
}

impl From<Direction> for FirstCut {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::Length => Self::Length,
            Direction::Width => Self::Width,
        }
    }
}

/// Whether a piece may be trimmed after the last stage of cuts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CutType {
    /// A piece may be narrower than its strip, or in three stages shorter than its stack.
    #[default]
    NonExact,
    /// Every piece is as wide as its strip, or in three stages as long as its stack.
    Exact,
}

/// The least and the greatest width of a strip, with the kerf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct StripLimits {
    pub least: u32,
    pub greatest: u32,
}

impl StripLimits {
    /// With these limits a strip may have any width.
    pub const NONE: Self = Self { least: 0, greatest: u32::MAX };

    pub fn allow(self, width: u64) -> bool {
        (self.least.into()..=self.greatest.into()).contains(&width)
    }
}

/// Whatever depends on all rules unpacks them without `..`, so that the compiler names it for a new one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Rules {
    pub pattern_type: PatternType,
    pub first_cut: FirstCut,
    pub cut_type: CutType,
    pub rotation: bool,
    pub kerf: u64,
    /// At both ends of the length, then at both ends of the width.
    pub margins: [u64; 4],
    /// On the width of the first stage's strips that hold pieces.
    pub min_strip: u64,
    pub max_strip: Option<u64>,
    pub min_waste: u64,
}

impl Rules {
    /// As they apply to one size of stock. A bar is one strip, so every rule says here what it means for that.
    pub fn on(&self, stock: &StockSheet) -> Self {
        let margins = stock.margins().unwrap_or(self.margins);
        match stock.form() {
            Form::Sheet | Form::Roll => Self { margins, ..*self },
            Form::Bar => Self {
                pattern_type: PatternType::TwoStage,
                first_cut: FirstCut::Length,
                cut_type: CutType::NonExact,
                rotation: false,
                kerf: self.kerf,
                margins: [margins[0], margins[1], 0, 0],
                min_strip: 0,
                max_strip: None,
                min_waste: self.min_waste,
            },
        }
    }

    /// The next narrower rules: a [narrower type](PatternType::narrower), or at last exact cuts. Each of their patterns
    /// is also one under these rules.
    pub fn narrower(&self) -> Option<Self> {
        match self.pattern_type.narrower() {
            Some(pattern_type) => Some(self.narrowed_to(pattern_type)),
            None => (!self.is_exact()).then_some(Self { cut_type: CutType::Exact, ..*self }),
        }
    }

    /// These rules in a narrower pattern type. Any number of stages allow each first cut and trimming.
    pub fn narrowed_to(&self, pattern_type: PatternType) -> Self {
        match self.pattern_type.limits_stages() {
            true => Self { pattern_type, ..*self },
            false => Self {
                pattern_type,
                first_cut: FirstCut::Best,
                cut_type: CutType::NonExact,
                ..*self
            },
        }
    }

    /// Whether an item is small enough for a sheet, in any way that it may lie.
    pub fn has_room_for(&self, item: &Item, sheet: Sheet) -> bool {
        let (length, width) = self.inside(sheet);
        (item.length() <= length && item.width() <= width)
            || (self.may_turn(item) && item.width() <= length && item.length() <= width)
    }

    pub fn limits_strips(&self) -> bool {
        self.min_strip > 1 || self.max_strip.is_some()
    }

    /// The limits must be valid.
    pub fn strips(&self) -> StripLimits {
        let cut = |width: u64| (width + self.kerf) as u32;
        StripLimits {
            least: if self.min_strip > 1 { cut(self.min_strip) } else { 0 },
            greatest: self.max_strip.map_or(u32::MAX, cut),
        }
    }

    /// If a panel's contents do not fill it, they leave at least this: a kerf and the least waste.
    pub fn least_slack(&self) -> u64 {
        if self.min_waste == 0 { 0 } else { self.min_waste.saturating_add(self.kerf) }
    }

    /// The name of a saw limit that is set, or of defects if there are any.
    pub fn restriction(&self, defects: &[Defect]) -> Option<&'static str> {
        let all = [
            (self.limits_strips(), "strip limits"),
            (self.min_waste > 0, "a least waste"),
            (!defects.is_empty(), "defects"),
        ];
        all.into_iter().find_map(|(is_set, name)| is_set.then_some(name))
    }

    /// The ways that the strips may run.
    pub fn directions(&self) -> &'static [Direction] {
        match (self.pattern_type.limits_stages(), self.first_cut) {
            (true, FirstCut::Length) => &[Direction::Length],
            (true, FirstCut::Width) => &[Direction::Width],
            (true, FirstCut::Best) | (false, _) => &[Direction::Length, Direction::Width],
        }
    }

    /// Whether one of the items would turn, if only these rules allowed rotation.
    pub fn holds_any(&self, items: &[Item]) -> bool {
        let is_held = |item: &Item| item.rotation().is_none() && item.length() != item.width();
        !self.rotation && items.iter().any(is_held)
    }

    /// Whether trimming is forbidden. With any number of stages it is just one more.
    pub fn is_exact(&self) -> bool {
        self.pattern_type.limits_stages() && self.cut_type == CutType::Exact
    }

    pub fn may_turn(&self, item: &Item) -> bool {
        item.rotation().unwrap_or(self.rotation)
    }

    /// Where the room inside the margins starts, along the length and the width.
    pub fn origin(&self) -> (u64, u64) {
        (self.margins[0], self.margins[2])
    }

    /// The length and the width inside the margins.
    pub fn inside(&self, sheet: Sheet) -> (u64, u64) {
        let less =
            |side: u64, edges: &[u64]| side.saturating_sub(edges[0]).saturating_sub(edges[1]);
        (less(sheet.length(), &self.margins), less(sheet.width(), &self.margins[2..]))
    }

    /// Refuses limits that contradict each other, or that the pattern type does not serve.
    pub(crate) fn validate_limits(&self, defects: &[Defect]) -> Result<(), Error> {
        Error::unless_within(None, Field::MinStrip, self.min_strip, 0..=MAX_SIDE)?;
        Error::unless_within(None, Field::MaxStrip, self.max_strip.unwrap_or(1), 1..=MAX_SIDE)?;
        Error::unless_within(None, Field::MinWaste, self.min_waste, 0..=MAX_SIDE)?;
        if self.max_strip.is_some_and(|most| most < self.min_strip) {
            return Err(Error::StripLimitsCross);
        }
        match self.restriction(defects).filter(|_| self.pattern_type.groups().is_some()) {
            Some(what) => Err(Error::NotServed { what, with: "groups" }),
            None => Ok(()),
        }
    }

    /// Refuses a saw that makes no sense on this sheet.
    pub fn validate(&self, sheet: Sheet) -> Result<(), Error> {
        Error::unless_within(None, Field::Kerf, self.kerf, 0..=MAX_SIDE)?;
        if let (0, _) | (_, 0) = self.inside(sheet) {
            return Err(Error::MarginTooWide);
        }
        Ok(())
    }
}
