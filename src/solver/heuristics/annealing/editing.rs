//! Adds pieces to a packed sheet and takes them out, and keeps the sizes of its panels up to date.

use super::sheet::{Footprint, PackedPanel, PackedSheet, PanelId, Piece, Place, Placed};

impl PackedPanel {
    /// The panel that would hold only this footprint.
    pub fn around(child: Footprint) -> Self {
        Self { size: child.across, extent: child.along, children: 1, ..Self::default() }
    }

    /// Makes room for contents that get `growth.along` longer and reach `growth.across`. Returns the growth that
    /// this means for its parent.
    pub fn grow(&mut self, growth: Footprint) -> Footprint {
        let wider = growth.across.saturating_sub(self.size);
        self.extent += growth.along;
        self.size += wider;
        Footprint { along: wider, across: self.extent }
    }

    fn add_child(&mut self, child: Footprint) {
        self.grow(child);
        self.children += 1;
    }

    /// Whether this strip needs a third stage once it has `stack`.
    fn is_head_with(self, stack: Self, is_exact: bool) -> bool {
        stack.children > 1 || (is_exact && self.size > 0 && self.size != stack.extent)
    }
}

impl Placed {
    fn is_in(&self, level: usize, panel: usize) -> bool {
        usize::from(self.level) == level && self.panel as usize == panel
    }
}

impl PackedSheet {
    /// Adds an empty panel.
    pub(super) fn open_panel(&mut self, level: usize, parent: u32) -> PanelId {
        if level == self.levels.len() {
            self.levels.push(Vec::new());
        }
        self.levels[level].push(PackedPanel { parent, ..PackedPanel::default() });
        PanelId { level, index: self.levels[level].len() as u32 - 1 }
    }

    /// The panel that a piece in this place goes into, which may be a new one.
    fn panel_for(&mut self, place: Place) -> PanelId {
        match place {
            Place::In(panel) => panel,
            Place::NewStack { strip } => self.open_panel(1, strip),
            Place::NewStrip => {
                let strip = self.open_panel(0, 0);
                self.panel_mut(strip).size = self.rules.least_strip;
                self.free_width -= self.rules.least_strip;
                self.open_panel(1, strip.index)
            }
            Place::Beside { neighbour } => {
                let placed = self.pieces[neighbour as usize];
                let id = self.open_panel(usize::from(placed.level) + 1, placed.panel);
                let around = PackedPanel::around(placed.piece.footprint(id.level));
                *self.panel_mut(id) =
                    PackedPanel { parent: placed.panel, rank: placed.rank, ..around };
                self.pieces[neighbour as usize] =
                    Placed { level: id.level as u8, panel: id.index, ..placed };
                id
            }
        }
    }

    /// Adds a piece in a place that has room for it, and lets the panels around it grow.
    pub(super) fn put(&mut self, place: Place, piece: Piece) {
        let id = self.panel_for(place);
        self.pieces.push(Placed { piece, level: id.level as u8, rank: 0, panel: id.index });
        self.free_area -= piece.area();
        self.panel_mut(id).children += 1;
        let mut growth = piece.footprint(id.level);
        let mut index = id.index;
        let mut stack = PackedPanel::default();
        for panels in self.levels[1..=id.level].iter_mut().rev() {
            let panel = &mut panels[index as usize];
            growth = panel.grow(growth);
            index = panel.parent;
            stack = *panel;
        }
        let strip = &mut self.levels[0][index as usize];
        strip.is_head |= strip.is_head_with(stack, self.rules.is_exact);
        self.has_head |= self.rules.is_t_shape && strip.is_head;
        self.free_width -= strip.grow(growth).along;
    }

    /// Takes out one piece, and adds its item type to `loose`.
    pub(super) fn take_piece(&mut self, piece: usize, loose: &mut Vec<u32>) {
        let piece = self.pieces.remove(piece).piece;
        loose.push(piece.item_type);
        self.free_area += piece.area();
        self.measure();
    }

    /// Takes out the panel of `level` that holds a piece, and adds the item types of its pieces to `loose`.
    pub(super) fn take_panel_of(&mut self, piece: usize, level: usize, loose: &mut Vec<u32>) {
        let levels = &self.levels[..];
        let panel_of = |placed: &Placed| {
            let upwards = levels.get(level + 1..=placed.level.into())?.iter().rev();
            Some(upwards.fold(placed.panel, |panel, panels| panels[panel as usize].parent))
        };
        let taken = panel_of(&self.pieces[piece]);
        self.pieces.retain(|placed| {
            let is_taken = panel_of(placed) == taken;
            if is_taken {
                loose.push(placed.piece.item_type);
                self.free_area += placed.piece.area();
            }
            !is_taken
        });
        self.measure();
    }

    /// Takes out all pieces, and adds their item types to `loose`.
    pub fn empty(&mut self, loose: &mut Vec<u32>) {
        for Placed { piece, .. } in self.pieces.drain(..) {
            loose.push(piece.item_type);
            self.free_area += piece.area();
        }
        self.measure();
    }

    /// Measures all panels again, from the inside out. Empty panels go. So does a panel inside a stack that holds
    /// only a piece, and that piece takes its place.
    pub(super) fn measure(&mut self) {
        let Self { pieces, levels, rules, .. } = self;
        let levels = &mut levels[..];
        for panel in levels.iter_mut().flatten() {
            *panel = PackedPanel { parent: panel.parent, rank: panel.rank, ..Default::default() };
        }
        for strip in &mut levels[0] {
            strip.size = rules.least_strip;
        }
        for &Placed { piece, level, panel, .. } in pieces.iter() {
            levels[usize::from(level)][panel as usize].add_child(piece.footprint(level.into()));
        }
        for level in (0..levels.len()).rev() {
            for index in (0..levels[level].len()).rev() {
                let panel = levels[level][index];
                if level > 0 && panel.children > 0 {
                    let parent = &mut levels[level - 1][panel.parent as usize];
                    parent.is_head |= parent.is_head_with(panel, rules.is_exact);
                    parent.add_child(Footprint { along: panel.size, across: panel.extent });
                }
                if level > 1
                    && panel.children == 1
                    && let Some(lone) = pieces.iter_mut().find(|placed| placed.is_in(level, index))
                {
                    lone.level -= 1;
                    lone.panel = panel.parent;
                    lone.rank = panel.rank;
                } else if panel.children > 0 {
                    continue;
                }
                // The level's last panel takes the free index, so its children must follow.
                levels[level].swap_remove(index);
                let last = levels[level].len();
                for placed in pieces.iter_mut().filter(|placed| placed.is_in(level, last)) {
                    placed.panel = index as u32;
                }
                let below = levels.get_mut(level + 1).into_iter().flatten();
                for child in below.filter(|child| child.parent as usize == last) {
                    child.parent = index as u32;
                }
            }
        }
        self.has_head = rules.is_t_shape && levels[0].iter().any(|strip| strip.is_head);
        self.free_width = self.frame.width - levels[0].iter().map(|strip| strip.size).sum::<u32>();
    }
}
