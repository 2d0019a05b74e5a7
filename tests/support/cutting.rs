//! Whether pieces with coordinates can be cut apart, by trying a cut at every position.

use std::collections::HashMap;

/// The start and the end along x, and along y.
pub type Rectangle = [[u64; 2]; 2];

/// What the cuts must keep to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Saw {
    pub kerf: u64,
    pub min_waste: u64,
    pub min_strip: u64,
    pub max_strip: Option<u64>,
}

/// The fewest stages after which each piece is alone, if that is at most `most`.
pub fn fewest_stages(
    sheet: Rectangle,
    pieces: &[Rectangle],
    saw: Saw,
    most: usize,
) -> Option<usize> {
    (1..=most).find(|&stages| {
        let mut search = Search { pieces, saw, stages, known: HashMap::new() };
        search.can_cut(sheet, 0, 1) || search.can_cut(sheet, 1, 1)
    })
}

struct Search<'a> {
    pieces: &'a [Rectangle],
    saw: Saw,
    stages: usize,
    known: HashMap<(Rectangle, usize, usize), bool>,
}

impl Search<'_> {
    fn inside(&self, room: Rectangle) -> Vec<Rectangle> {
        let is_inside = |piece: &Rectangle| {
            (0..2).all(|axis| room[axis][0] <= piece[axis][0] && piece[axis][1] <= room[axis][1])
        };
        self.pieces.iter().copied().filter(is_inside).collect()
    }

    /// Whether a cut frees too little from so much room.
    fn is_sliver(&self, room: u64) -> bool {
        room > 0 && room.saturating_sub(self.saw.kerf) < self.saw.min_waste
    }

    /// Whether the cuts of this stage can divide the room along an axis.
    fn can_cut(&mut self, room: Rectangle, axis: usize, stage: usize) -> bool {
        if let Some(&known) = self.known.get(&(room, axis, stage)) {
            return known;
        }
        let [start, end] = room[axis];
        let pieces = self.inside(room);
        // The first panel may be waste that the blade leaves nothing of.
        let can_cut = (start..=end).any(|cut| {
            let beyond = (cut + self.saw.kerf).min(end);
            let (mut panel, mut rest) = (room, room);
            panel[axis] = [start, cut];
            rest[axis] = [beyond, end];
            let later = self.inside(rest).len();
            beyond > start
                && self.inside(panel).len() + later == pieces.len()
                && self.is_panel(panel, axis, stage)
                && if later == 0 {
                    !self.is_sliver(end - cut)
                } else {
                    self.can_cut(rest, axis, stage)
                }
        });
        self.known.insert((room, axis, stage), can_cut);
        can_cut
    }

    fn is_panel(&mut self, panel: Rectangle, axis: usize, stage: usize) -> bool {
        let size = panel[axis][1] - panel[axis][0];
        let Saw { min_strip, max_strip, min_waste, .. } = self.saw;
        match *self.inside(panel) {
            [] => size >= min_waste,
            _ if stage == 1 && !(min_strip..=max_strip.unwrap_or(size)).contains(&size) => false,
            [piece] => {
                let mut sides = piece.as_flattened().iter().zip(panel.as_flattened());
                sides.all(|(inner, outer)| !self.is_sliver(inner.abs_diff(*outer)))
            }
            _ => stage < self.stages && self.can_cut(panel, 1 - axis, stage + 1),
        }
    }
}
