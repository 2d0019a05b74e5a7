//! Matched grain. The items of a match become one block for the search, and the block becomes its parts again.

use std::collections::{BTreeMap, BTreeSet};

use super::band::{Interval, Located};
use super::limits::MAX_BLOCKS;
use super::{
    Direction, Error, Instance, Item, Lots, MAX_SIDE, MAX_VALUE, MatchFault, Panel, Pattern,
    Pieces, Rules,
};

pub struct Matches {
    /// By its first item: the items of each match that has several.
    pub members: BTreeMap<usize, Vec<usize>>,
    /// The items, with a block in place of each match's first, and no demand for its others.
    pub items: Vec<Item>,
}

impl Matches {
    /// `None` if no two wanted items are matched.
    pub fn new(items: &[Item], rules: &Rules) -> Option<Self> {
        let mut words = BTreeMap::<_, Vec<usize>>::new();
        for (number, item) in items.iter().enumerate().filter(|(_, item)| item.demand() != Some(0))
        {
            if let Some(word) = item.match_word() {
                words.entry((item.material(), word)).or_default().push(number);
            }
        }
        let members =
            words.into_values().filter(|group| group.len() > 1).map(|group| (group[0], group));
        let members = Some(BTreeMap::from_iter(members)).filter(|found| !found.is_empty())?;
        let mut folded =
            Vec::from_iter(items.iter().map(|item| item.resized(item.length(), item.width())));
        for (&first, all) in &members {
            let parts = || all.iter().map(|&part| &items[part]);
            let length = parts()
                .map(|part| part.length().saturating_add(rules.kerf))
                .fold(0, u64::saturating_add);
            let widest = parts().map(Item::width).fold(0, u64::max);
            let leaves_sliver =
                parts().any(|part| (1..rules.least_slack()).contains(&(widest - part.width())));
            let width = widest.saturating_add(if leaves_sliver { rules.least_slack() } else { 0 });
            // Anything longer fits no sheet either.
            let [length, width] = [length - rules.kerf, width].map(|side| side.min(MAX_SIDE + 1));
            let value = parts().map(Item::value).fold(0, u64::saturating_add).min(MAX_VALUE);
            for &part in all {
                folded[part] = folded[part].clone().with_demand(0).with_least(0);
            }
            let least = parts().map(Item::least).fold(0, u64::max);
            let block = items[first].resized(length, width).with_value(value).with_least(least);
            folded[first] = block.with_rotation(false);
        }
        Some(Self { members, items: folded })
    }

    /// Refuses a match whose parts differ in number, or whose block nothing `holds`.
    pub fn validate(&self, items: &[Item], holds: impl Fn(&Item) -> bool) -> Result<(), Error> {
        for (&first, all) in &self.members {
            let demand = items[first].demand();
            let (item, fault) = match all.iter().find(|&&part| items[part].demand() != demand) {
                Some(&other) => (other, MatchFault::DemandsDiffer),
                None if demand.is_none_or(|count| count > MAX_BLOCKS) => {
                    (first, MatchFault::TooMany)
                }
                None if !holds(&self.items[first]) => (first, MatchFault::DoesNotFit),
                None => continue,
            };
            return Err(Error::BadMatch {
                item,
                word: items[first].match_word().unwrap_or_default().to_owned(),
                fault,
            });
        }
        Ok(())
    }

    /// The instance with blocks.
    pub fn instance(&self, instance: &Instance, rules: &Rules) -> Result<Instance, Error> {
        self.validate(instance.items(), |block| rules.has_room_for(block, instance.sheet()))?;
        Ok(instance.with_items(self.items.clone()))
    }

    /// `(item, pieces)` with each block as its parts.
    pub fn parts_of(&self, pieces: &[(usize, u64)]) -> Vec<(usize, u64)> {
        let mut parts = Vec::new();
        for &(item, count) in pieces {
            let all = self.members.get(&item).map_or(std::slice::from_ref(&item), Vec::as_slice);
            parts.extend(all.iter().map(|&part| (part, count)));
        }
        parts.sort_unstable();
        parts
    }

    /// The pattern with each block cut into its parts.
    pub fn expanded(&self, pattern: &Pattern) -> Pattern {
        Pattern::of(
            pattern.first_cut,
            pattern.panels.iter().map(|strip| self.expand(strip, pattern.first_cut)),
        )
    }

    /// The panel's contents follow each other in `direction`.
    fn expand(&self, panel: &Panel, direction: Direction) -> Panel {
        let parts = |lot: &Pieces| match self.members.get(&lot.item) {
            Some(all) => Lots::from_iter(all.iter().map(|&part| Pieces::new(part, 1, false))),
            None => Lots::from_iter([Pieces { count: 1, ..*lot }]),
        };
        let Panel { size, repeat, .. } = *panel;
        let is_block = |lot: &Pieces| self.members.contains_key(&lot.item);
        let expanded = if !panel.pieces.iter().any(is_block) {
            panel.clone()
        } else if !panel.panels.is_empty() {
            Panel::of(
                size,
                repeat,
                panel.panels.iter().map(|inner| self.expand(inner, direction.other())),
            )
        } else if direction == Direction::Length {
            let lots = |lot: &Pieces| match is_block(lot) {
                true => parts(lot)[..].repeat(lot.count as usize),
                false => vec![*lot],
            };
            Panel::row(size, repeat, panel.pieces.iter().flat_map(lots))
        } else {
            let stack = |lot: &Pieces| Panel::row(self.width_of(lot), lot.count, parts(lot));
            Panel::of(size, repeat, panel.pieces.iter().map(stack))
        };
        Panel { group: panel.group, ..expanded }
    }

    fn width_of(&self, lot: &Pieces) -> u64 {
        lot.sides(&self.items, Direction::Width).map_or(0, |(width, _)| width)
    }

    /// Pieces with coordinates, with a block for the parts of each match; or an item that lies in no whole block.
    pub(super) fn located_blocks(
        &self,
        pieces: &[Located],
        kerf: u64,
    ) -> Result<Vec<Located>, usize> {
        let corner = |located: &Located| (located.x.start, located.y.start);
        let mut left = BTreeMap::from_iter(pieces.iter().map(|piece| (corner(piece), *piece)));
        let parts = BTreeSet::from_iter(self.members.values().flatten());
        let mut blocks = Vec::new();
        while let Some((_, first)) = left.pop_first() {
            let item = first.piece.item;
            if !parts.contains(&item) {
                blocks.push(first);
                continue;
            }
            let members = self.members.get(&item).filter(|_| !first.piece.rotated).ok_or(item)?;
            let mut end = first.x.end;
            for &part in &members[1..] {
                let next = left.remove(&(end + kerf, first.y.start));
                end = next
                    .filter(|next| next.piece == Pieces::new(part, 1, false))
                    .ok_or(item)?
                    .x
                    .end;
            }
            let y = Interval::new(first.y.start, self.items[item].width());
            blocks.push(Located { x: Interval { end, ..first.x }, y, ..first });
        }
        Ok(blocks)
    }

    /// The way back, for a pattern that fits its sheet; or an item that lies in no whole block.
    pub(super) fn collapsed(&self, pattern: &Pattern) -> Result<Pattern, usize> {
        let first_of = self
            .members
            .iter()
            .flat_map(|(&first, all)| all.iter().map(move |&part| (part, first)));
        let first_of = BTreeMap::from_iter(first_of);
        let strips =
            pattern.panels.iter().map(|strip| self.collapse(strip, pattern.first_cut, &first_of));
        Ok(Pattern::of(pattern.first_cut, strips.collect::<Result<Vec<_>, _>>()?))
    }

    fn collapse(
        &self,
        panel: &Panel,
        direction: Direction,
        first_of: &BTreeMap<usize, usize>,
    ) -> Result<Panel, usize> {
        let Panel { size, repeat, .. } = *panel;
        if !panel.pieces.iter().any(|lot| first_of.contains_key(&lot.item)) {
            return Ok(panel.clone());
        }
        if !panel.panels.is_empty() {
            let inside =
                panel.panels.iter().map(|inner| self.collapse(inner, direction.other(), first_of));
            let collapsed = Panel::of(size, repeat, inside.collect::<Result<Vec<_>, _>>()?);
            let is_piece =
                |inner: &Panel| inner.is_piece() && inner.size == self.width_of(&inner.pieces[0]);
            let is_row = direction == Direction::Width && collapsed.panels.iter().all(is_piece);
            let is_cut_into_cells = panel.group.is_some();
            if is_row && !is_cut_into_cells {
                return Ok(Panel::row(size, repeat, collapsed.pieces));
            }
            return Ok(Panel { group: panel.group, ..collapsed });
        }
        let mut row = Lots::new();
        let mut lots = panel.pieces.iter().filter(|lot| lot.count > 0).peekable();
        while let Some(&&lot) = lots.peek() {
            let Some(&first) = first_of.get(&lot.item) else {
                row.extend(lots.next().copied());
                continue;
            };
            let is_whole = self.members[&first]
                .iter()
                .all(|&part| lots.next() == Some(&Pieces::new(part, 1, false)));
            if !is_whole || direction == Direction::Width {
                return Err(lot.item);
            }
            row.push(Pieces::new(first, 1, false));
        }
        Ok(Panel { group: panel.group, ..Panel::row(size, repeat, row) })
    }
}
