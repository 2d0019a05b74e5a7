//! For puzzles, in which nearly all of many pieces must fit a small sheet and all blocks tie. A few neighbouring
//! panels of a good pattern are cut again, in all the room that the others leave: a small part by the search itself,
//! and a large one in layers.

use twocut_problem::{MAX_STAGES, Panel, Pattern, Pieces};

use super::shared::Search;
use super::subsheet::Subsheet;
use crate::model::is_near_full;
use crate::search::{Draws, Worker, work};

/// The most cells of a puzzle's sheet, and the most pieces.
const MOST_CELLS: usize = 250_000;
const MOST_PIECES: u64 = 1000;
/// The pieces of the first small part. Their number grows by this factor after a proof, and else falls by that.
const FIRST_PIECES: f64 = 8.0;
const PIECES_FACTORS: (f64, f64) = (1.02, 0.9);
const PIECES: (f64, f64) = (3.0, 60.0);
/// A small part may get pieces of so many other item types.
const OTHER_KINDS: usize = 20;
/// A large part has at least this share of the pieces.
const LEAST_LARGE_SHARE: f64 = 0.15;

pub(super) struct Parts {
    /// The pattern that it works on, which may be worth a little less than the incumbent's value beside it.
    current: Option<(Pattern, i64)>,
    /// About how many pieces a small part has.
    pieces: f64,
    /// On small parts, and on large ones.
    work: [u64; 2],
}

/// Where a part is cut again.
type Cut<'a> = dyn FnMut(&Pattern, (u32, u32), &mut Draws) -> Option<Pattern> + 'a;

impl Parts {
    /// `None` if the problem is no puzzle.
    pub fn new(search: &Search) -> Option<Self> {
        let problem = search.problem;
        let pieces = problem
            .item_types
            .iter()
            .map(|item_type| item_type.demand)
            .fold(0, u64::saturating_add);
        let is_small =
            search.grid.is_exact() && search.grid.cells() <= MOST_CELLS && pieces <= MOST_PIECES;
        (search.tuning.guillotine.has_parts && is_small && is_near_full(problem)).then(|| Self {
            current: None,
            pieces: FIRST_PIECES,
            work: [0; 2],
        })
    }

    pub fn turn(&mut self, search: &Search, worker: &mut Worker) {
        let Worker { problem, incumbent, ref mut space, ref mut draws, ref mut meter, .. } =
            *worker;
        let before = meter.work();
        meter.add(work::PREPARED_TYPE * problem.item_types.len() as u64);
        let pattern = match self.current.take() {
            Some((pattern, beside)) if beside == incumbent.value() => Some(pattern),
            _ => incumbent.best_pattern(problem),
        };
        let Some(pattern) = pattern else { return };
        let (is_large, all) = (self.work[1] < self.work[0], pattern.piece_count());
        let pieces = match (is_large, self.work[1]) {
            (false, _) => (self.pieces * (0.5 + draws.share())) as u64,
            (true, 0) => all,
            (true, _) => (all as f64 * (LEAST_LARGE_SHARE + draws.share())) as u64,
        };
        let mut sheet = Subsheet::new(search, &pattern, space, draws, meter);
        let mut cut = |taken: &Pattern, room, draws: &mut Draws| {
            if is_large {
                let found = sheet.in_layers(taken, room, draws)?;
                return (problem.value_of(&found) >= problem.value_of(taken)).then_some(found);
            }
            let (found, is_proved) = sheet.better(taken, room, OTHER_KINDS, draws);
            let factor = if is_proved { PIECES_FACTORS.0 } else { PIECES_FACTORS.1 };
            self.pieces = (self.pieces * factor).clamp(PIECES.0, PIECES.1);
            found
        };
        let room = pattern.first_cut().orient(problem.sizes.length, problem.sizes.width);
        let next = with_part_cut(search, pattern.clone(), room, (pieces, &mut cut), draws);
        let next = next.filter(|next| next.stages() < MAX_STAGES - 2);
        let pattern = next.map_or(pattern, |next| next.tidied(problem.fit()));
        incumbent.offer(problem, pattern.clone());
        self.current = Some((pattern, incumbent.value()));
        self.work[usize::from(is_large)] += meter.work() - before;
    }
}

/// The panels of a room with the kerf, after some with about so many pieces have been cut again.
fn with_part_cut(
    search: &Search,
    mut rest: Pattern,
    (along, across): (u32, u32),
    (pieces, cut): (u64, &mut Cut),
    draws: &mut Draws,
) -> Option<Pattern> {
    let (fit, direction) = (search.problem.fit(), rest.first_cut());
    let (piece, mut passed) = (draws.below(rest.piece_count() as usize) as u64, 0);
    let at = rest.panels.iter().position(|own| {
        passed += own.piece_count() * own.repeat;
        piece < passed
    })?;
    let (first, room) =
        (rest.take_strip(at)?, |rest: &Pattern| across - rest.extent(fit.kerf) as u32);
    let own = if first.piece_count() > pieces.max(1) {
        let alone = |lot: &Pieces| {
            fit.row(direction.other(), lot.count(), [Pieces::new(lot.item(), 1, lot.rotated())])
        };
        let row = first.pieces.iter().filter(|_| first.panels.is_empty()).map(alone);
        let inside = Pattern::of(direction.other(), first.panels.iter().cloned().chain(row));
        with_part_cut(search, inside, (room(&rest), along), (pieces, cut), draws)?
    } else {
        let mut taken = Pattern::of(direction, [first]);
        for _ in 0..2 * pieces {
            let at = draws.below(rest.panels.len());
            let more = rest.panels.get(at).map(Panel::piece_count);
            if more.is_some_and(|more| taken.piece_count() + more <= pieces) {
                taken.panels.extend(rest.take_strip(at));
            }
        }
        cut(&taken, direction.orient(along, room(&rest)), draws)?
    };
    rest.panels.extend(own.into_strips(direction, fit));
    Some(rest)
}
