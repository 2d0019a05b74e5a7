//! What may be cut.

use super::{CutType, Direction, Error, Field, FirstCut, Item, MAX_SIDE, PatternType, Sheet};

/// Whatever depends on all rules unpacks them without `..`, so that the compiler names it for a new one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    pub pattern_type: PatternType,
    pub first_cut: FirstCut,
    pub cut_type: CutType,
    pub rotation: bool,
    pub kerf: u64,
    /// At both ends of the length, then at both ends of the width.
    pub margins: [u64; 4],
}

impl Rules {
    /// The ways that the strips may run.
    pub fn directions(&self) -> &'static [Direction] {
        match (self.pattern_type.limits_stages(), self.first_cut) {
            (true, FirstCut::Length) => &[Direction::Length],
            (true, FirstCut::Width) => &[Direction::Width],
            (true, FirstCut::Best) | (false, _) => &[Direction::Length, Direction::Width],
        }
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

    /// Refuses a saw that makes no sense on any of the order's sheets.
    #[cfg(any(feature = "stock", feature = "formats"))]
    pub fn validate_for(&self, order: &super::Order) -> Result<(), Error> {
        let verdicts = order.sheets().iter().map(|stock| self.validate(stock.sheet()));
        verdicts.reduce(Result::or).unwrap_or(Ok(()))
    }

    /// Refuses a saw that makes no sense on this sheet.
    pub fn validate(&self, sheet: Sheet) -> Result<(), Error> {
        Error::unless_within(None, Field::Kerf, self.kerf, (0, MAX_SIDE))?;
        if let (0, _) | (_, 0) = self.inside(sheet) {
            return Err(Error::MarginTooWide);
        }
        Ok(())
    }
}
