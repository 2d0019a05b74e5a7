//! A packed sheet on a site. Ranks give its panels and pieces an order, in which they are arranged.

use twocut_problem::{Arrangement, Node, Panel, Pieces};

use super::sheet::PackedSheet;
use crate::search::Draws;

/// That of a panel or a piece that has none yet.
const NO_RANK: u8 = 0;

impl PackedSheet {
    /// Whether it can be cut on its site. `strips` then gets it, for this kerf.
    pub(super) fn is_arranged(
        &self,
        tree: &mut Arrangement,
        strips: Option<(&mut Vec<Panel>, u64)>,
    ) -> bool {
        let Some(site) = &self.site else { return true };
        tree.clear();
        // The number of each level's first node.
        let mut starts = smallvec::SmallVec::<[u32; 8]>::new();
        for panels in &self.levels {
            let (above, start) = (starts.last().copied(), tree.node_count() as u32);
            for panel in panels {
                tree.add(
                    above.map_or(0, |own| own + panel.parent),
                    Node { repeat: 1, rank: panel.rank, ..Node::default() },
                );
            }
            starts.push(start);
        }
        for placed in &self.pieces {
            let (level, shape) = (usize::from(placed.level), placed.shape);
            let ((size, extent), piece) =
                (shape.sides(level), Some(Pieces::new(shape.kind as usize, 1, shape.rotated)));
            let (size, extent, rank) = (size.into(), extent.into(), placed.rank);
            tree.add(
                starts[level] + placed.panel,
                Node { size, extent, repeat: 1, piece, rank, ..Node::default() },
            );
        }
        tree.fits(site, self.frame, strips)
    }

    /// Draws ranks for the latest piece and the panels around it: for those without one, and `again` for about
    /// half of the others.
    pub(super) fn rank_latest(&mut self, again: bool, draws: &mut Draws) {
        let Some(piece) = self.pieces.last_mut() else { return };
        let mut draw = |rank: &mut u8| {
            if *rank == NO_RANK || (again && draws.below(2) == 0) {
                *rank = 1 + draws.below(u8::MAX.into()) as u8;
            }
        };
        draw(&mut piece.rank);
        let mut at = piece.panel;
        for panels in self.levels[..=piece.level.into()].iter_mut().rev() {
            draw(&mut panels[at as usize].rank);
            at = panels[at as usize].parent;
        }
    }
}
