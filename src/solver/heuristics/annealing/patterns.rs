//! Turns patterns into packed sheets and back, and tests a packed sheet against its placement constraints.
//!
//! Under those constraints the order of siblings matters. Each panel and piece has a rank that gives it, and an
//! [`Arrangement`] lays the tree out in that order.

use std::iter::repeat_n;

use smallvec::SmallVec;
use twocut_problem::{Arrangement, Fit, Output, Panel, Pattern, Pieces, TreeNode};

use super::sheet::{PackedSheet, Piece, Placed};
use crate::search::Draws;

/// A new panel or piece has this rank until it gets a real one.
const NO_RANK: u8 = 0;

/// Rising ranks for so many siblings, spread out so that later ones can come between them.
fn spread_ranks(siblings: u64) -> impl Iterator<Item = u8> {
    let span = u64::from(u8::MAX - 1);
    (0..siblings).map(move |place| (1 + (2 * place + 1) * span / (2 * siblings)) as u8)
}

impl Piece {
    fn to_lot(self) -> Pieces {
        Pieces::new(self.item_type as usize, 1, self.rotated)
    }
}

impl PackedSheet {
    /// Puts in the pieces of a pattern that has the sheet's direction.
    pub fn load(&mut self, pattern: &Pattern, fit: Fit) {
        self.load_panels(&pattern.panels, 0, 0, fit);
        self.measure();
    }

    fn load_panels(&mut self, panels: &[Panel], level: usize, parent: u32, fit: Fit) {
        let ranks = spread_ranks(panels.iter().map(|panel| panel.repeat).sum());
        let copies = panels.iter().flat_map(|panel| repeat_n(panel, panel.repeat as usize));
        for (panel, rank) in copies.zip(ranks) {
            let id = self.open_panel(level, parent);
            self.panel_mut(id).rank = rank;
            if !panel.panels.is_empty() {
                self.load_panels(&panel.panels, level + 1, id.index, fit);
                continue;
            }
            let lots = panel.pieces.iter().flat_map(|lot| repeat_n(lot, lot.count() as usize));
            for (lot, rank) in lots.zip(spread_ranks(panel.piece_count())) {
                let (length, width) = fit.sides(lot, self.frame.direction);
                let piece = Piece {
                    item_type: lot.item() as u32,
                    length: (length + fit.kerf) as u32,
                    width: (width + fit.kerf) as u32,
                    rotated: lot.rotated(),
                };
                let mut home = id;
                if level == 0 {
                    // No piece lies directly in a strip, so it gets a stack to itself.
                    home = self.open_panel(1, id.index);
                    self.panel_mut(home).rank = rank;
                }
                self.pieces.push(Placed {
                    piece,
                    level: home.level as u8,
                    rank,
                    panel: home.index,
                });
                self.free_area -= piece.area();
            }
        }
    }

    /// Whether it meets its placement constraints, if it has any.
    pub fn is_sound(&self) -> bool {
        self.arrange(&mut Arrangement::default(), None)
    }

    /// The pattern of a sound sheet.
    pub fn to_pattern(&self, fit: Fit) -> Pattern {
        if self.constraints.is_none() {
            return Pattern::of(self.frame.direction, self.strips(fit)).tidied(fit);
        }
        let mut strips = Vec::new();
        let is_sound = self.arrange(
            &mut Arrangement::default(),
            Some(Output { panels: &mut strips, kerf: fit.kerf }),
        );
        debug_assert!(is_sound);
        Pattern::of(self.frame.direction, strips)
    }

    /// The strips with their contents, in any order. They are built from the inside out.
    fn strips(&self, fit: Fit) -> Vec<Panel> {
        let first_cut = self.frame.direction;
        // The contents of each panel of the level in hand. The sheet is the only parent of the strips.
        let mut contents = vec![Vec::new(); self.levels.last().map_or(0, Vec::len)];
        for (level, panels) in self.levels.iter().enumerate().rev() {
            let direction = if level.is_multiple_of(2) { first_cut } else { first_cut.other() };
            for placed in self.pieces.iter().filter(|placed| usize::from(placed.level) == level) {
                let row = fit.row(direction.other(), 1, [placed.piece.to_lot()]);
                contents[placed.panel as usize].push(row);
            }
            let parents = if level == 0 { 1 } else { self.levels[level - 1].len() };
            let inside = std::mem::replace(&mut contents, vec![Vec::new(); parents]);
            for (panel, inside) in panels.iter().zip(inside) {
                contents[panel.parent as usize].push(fit.of(direction, 1, inside));
            }
        }
        contents.swap_remove(0)
    }

    /// Whether it can be laid out under its placement constraints. `output` then gets its strips.
    pub(super) fn arrange(&self, tree: &mut Arrangement, output: Option<Output>) -> bool {
        let Some(constraints) = &self.constraints else { return true };
        tree.clear();
        // The number of each level's first node, after that of the root.
        let mut first_nodes = SmallVec::<[u32; 8]>::from_elem(0, 1);
        for (level, panels) in self.levels.iter().enumerate() {
            first_nodes.push(tree.node_count() as u32);
            for panel in panels {
                let node = TreeNode { repeat: 1, rank: panel.rank, ..TreeNode::default() };
                tree.add(first_nodes[level] + panel.parent, node);
            }
        }
        for &Placed { piece, level, panel, rank } in &self.pieces {
            let footprint = piece.footprint(level.into());
            let node = TreeNode {
                size: footprint.along.into(),
                extent: footprint.across.into(),
                repeat: 1,
                piece: Some(piece.to_lot()),
                rank,
                ..TreeNode::default()
            };
            tree.add(first_nodes[usize::from(level) + 1] + panel, node);
        }
        tree.fits(constraints, self.frame, output)
    }

    /// Draws the missing ranks of the latest piece and of the panels around it. With `reshuffle`, about half of
    /// their other ranks are drawn again too.
    pub(super) fn rank_latest(&mut self, reshuffle: bool, draws: &mut Draws) {
        let Some(latest) = self.pieces.last_mut() else { return };
        let mut draw = |rank: &mut u8| {
            if *rank == NO_RANK || (reshuffle && draws.below(2) == 0) {
                *rank = 1 + draws.below(u8::MAX.into()) as u8;
            }
        };
        draw(&mut latest.rank);
        let mut index = latest.panel as usize;
        for panels in self.levels[..=latest.level.into()].iter_mut().rev() {
            draw(&mut panels[index].rank);
            index = panels[index].parent as usize;
        }
    }
}
