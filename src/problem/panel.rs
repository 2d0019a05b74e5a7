//! The cut tree under every pattern.

use smallvec::SmallVec;

use super::{Direction, Item, MAX_STAGES, Pieces, Rules};

#[doc(hidden)]
pub type Lots = SmallVec<[Pieces; 4]>;

/// Equal rectangles that the cuts of one stage free from their parent. Each is cut into further panels, at
/// right angles to those cuts, or into a row of pieces, or is waste. Strips are the panels of the odd stages,
/// and stacks those of the even ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct Panel {
    /// Between two of its parent's cuts, without kerf. Its other side is its parent's size.
    pub size: u64,
    pub repeat: u64,
    /// All pieces of one copy. Without `panels` they are its row.
    pub pieces: Lots,
    pub panels: Box<[Panel]>,
    pub group: Option<u32>,
    /// The stages from its own to its pieces'. Above [`MAX_STAGES`] it has lost its panels, and is not valid.
    pub depth: usize,
}

impl Panel {
    pub fn row(size: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        let pieces = pieces.into_iter().collect();
        Self { size, repeat, pieces, panels: Box::default(), group: None, depth: 2 }
    }

    pub fn of(size: u64, repeat: u64, panels: impl IntoIterator<Item = Self>) -> Self {
        let panels = Box::from_iter(panels);
        let mut parent = Self::row(size, repeat, []);
        for panel in &panels {
            parent.depth = parent.depth.max(panel.depth + 1);
            for lot in &panel.pieces {
                let count = lot.count.saturating_mul(panel.repeat);
                match parent.pieces.last_mut() {
                    Some(last) if last.is_like(lot) => {
                        last.count = last.count.saturating_add(count)
                    }
                    _ => parent.pieces.push(Pieces { count, ..*lot }),
                }
            }
        }
        if parent.depth > MAX_STAGES { parent } else { Self { panels, ..parent } }
    }

    #[inline]
    pub fn times(&self, repeat: u64) -> Self {
        Self { repeat, ..self.clone() }
    }

    /// In one copy.
    #[inline]
    pub fn piece_count(&self) -> u64 {
        self.pieces.iter().map(Pieces::count).fold(0, u64::saturating_add)
    }

    /// Whether it holds just one piece, and no further panel.
    pub(crate) fn is_piece(&self) -> bool {
        self.panels.is_empty() && self.piece_count() == 1
    }

    /// Whether one copy of each is cut in the same way.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.size, &self.pieces, &self.panels) == (other.size, &other.pieces, &other.panels)
    }

    /// The stages that part its pieces from each other, its own not counted.
    pub(crate) fn further_stages(&self) -> usize {
        let filled = self.panels.iter().filter(|panel| panel.repeat > 0);
        match self.piece_count() {
            0 | 1 => 0,
            _ => 1 + filled.map(Self::further_stages).max().unwrap_or(0),
        }
    }
}

/// Knows each item's length and width, without kerf.
#[doc(hidden)]
pub trait Sides {
    fn sides(&self, item: usize) -> (u64, u64);
}

/// An item that does not exist has no size.
impl Sides for &[Item] {
    #[inline]
    fn sides(&self, item: usize) -> (u64, u64) {
        self.get(item).map_or((0, 0), |item| (item.length(), item.width()))
    }
}

/// Makes panels that are just large enough for what they hold. A `direction` is that of the cuts which
/// free the panel, and so the side along which its contents follow each other.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Fit<'a> {
    pub items: &'a dyn Sides,
    pub kerf: u64,
    /// Tidying a pattern widens each strip to this.
    pub least_strip: u64,
}

impl<'a> Fit<'a> {
    pub fn new(items: &'a dyn Sides, rules: &Rules) -> Self {
        Self { items, kerf: rules.kerf, least_strip: rules.min_strip }
    }

    /// A piece's size along a direction and across it.
    #[inline]
    pub fn sides(self, lot: &Pieces, direction: Direction) -> (u64, u64) {
        lot.lying(self.items.sides(lot.item), direction)
    }

    /// A piece's size across a direction.
    #[inline]
    pub fn across(self, lot: &Pieces, direction: Direction) -> u64 {
        let (_, across) = self.sides(lot, direction);
        across
    }

    /// A row that is as wide as its widest piece.
    pub fn row(
        self,
        direction: Direction,
        repeat: u64,
        pieces: impl IntoIterator<Item = Pieces>,
    ) -> Panel {
        let row = Panel::row(0, repeat, pieces);
        let size = row.pieces.iter().map(|lot| self.across(lot, direction)).max();
        Panel { size: size.unwrap_or(0), ..row }
    }

    /// A panel that is as wide as the longest of its own panels.
    pub fn of(
        self,
        direction: Direction,
        repeat: u64,
        panels: impl IntoIterator<Item = Panel>,
    ) -> Panel {
        let parent = Panel::of(0, repeat, panels);
        let size = parent.panels.iter().map(|panel| self.extent(panel, direction.other())).max();
        Panel { size: size.unwrap_or(0), ..parent }
    }

    /// What a panel's contents take along it, with the kerfs between them.
    pub fn extent(self, panel: &Panel, direction: Direction) -> u64 {
        let row = panel.pieces.iter().filter(|_| panel.panels.is_empty());
        let row = row.map(|lot| (self.across(lot, direction.other()), lot.count));
        let all = row.chain(panel.panels.iter().map(|inner| (inner.size, inner.repeat)));
        let taken = all.map(|(size, count)| size.saturating_add(self.kerf).saturating_mul(count));
        taken.fold(0, u64::saturating_add).saturating_sub(self.kerf)
    }
}
