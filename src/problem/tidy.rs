//! The one form in which a pattern of more than two stages is given out.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::{Direction, Fit, Panel, Pattern, Pieces};

type Panels = SmallVec<[Panel; 4]>;

impl Pattern {
    /// The same pieces with each panel as small as they allow, in falling order, equal ones as one, and
    /// no stage in a panel that needs none. Strips with stacks come first, and then those with trimmed
    /// pieces, so that a T-shape's head is at the edge.
    #[doc(hidden)]
    pub fn tidied(&self, fit: Fit) -> Self {
        if self.panels.iter().any(|strip| strip.group.is_some()) {
            return self.with_tidy_groups(fit);
        }
        let direction = self.first_cut;
        let mut strips = tidy_all(fit, &self.panels, direction);
        strips.iter_mut().for_each(|strip| strip.size = strip.size.max(fit.least_strip));
        let is_level =
            |strip: &Panel| strip.pieces.iter().all(|lot| fit.across(lot, direction) == strip.size);
        strips.sort_by_cached_key(|strip| {
            (strip.panels.is_empty(), is_level(strip), Reverse(strip.size), strip.pieces.clone())
        });
        merge_equal(&mut strips);
        Self::of(direction, strips)
    }
}

/// Tidies panels whose cuts run in `direction`, and drops the empty ones.
fn tidy_all(fit: Fit, panels: &[Panel], direction: Direction) -> Panels {
    let mut all = Panels::new();
    for panel in panels.iter().filter(|panel| panel.repeat > 0 && panel.piece_count() > 0) {
        let tidied = tidy(fit, panel, direction);
        match &tidied.panels[..] {
            // Its own stage and the next part nothing, so the panels of the one after that take its place.
            [only] if tidied.repeat * only.repeat == 1 && !only.panels.is_empty() => {
                all.extend(only.panels.iter().cloned())
            }
            _ => all.push(tidied),
        }
    }
    all
}

fn tidy(fit: Fit, panel: &Panel, direction: Direction) -> Panel {
    let mut inside = tidy_all(fit, &panel.panels, direction.other());
    if inside.iter().any(|inner| inner.piece_count() > 1) {
        let sides = |inner: &Panel| (fit.extent(inner, direction.other()), inner.size);
        inside.sort_by_cached_key(|inner| (Reverse(sides(inner)), inner.pieces.clone()));
        merge_equal(&mut inside);
        return fit.of(direction, panel.repeat, inside);
    }
    let mut row = panel.pieces.clone();
    row.retain(|lot| lot.count > 0);
    row.sort_unstable_by_key(|lot| {
        (Reverse(fit.sides(lot, direction.other())), lot.item, lot.rotated)
    });
    merge(&mut row, |lot| &mut lot.count, Pieces::is_like);
    fit.row(direction, panel.repeat, row)
}

pub(super) fn merge_equal(panels: &mut Panels) {
    merge(panels, |panel| &mut panel.repeat, Panel::is_like);
}

/// Adds up the numbers of equal neighbours.
fn merge<A: smallvec::Array>(
    parts: &mut SmallVec<A>,
    number: impl Fn(&mut A::Item) -> &mut u64,
    are_equal: impl Fn(&A::Item, &A::Item) -> bool,
) {
    parts.dedup_by(|later, earlier| {
        let is_same = are_equal(later, earlier);
        *number(earlier) += if is_same { *number(later) } else { 0 };
        is_same
    });
}
