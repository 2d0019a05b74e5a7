//! Large neighbourhood search for *puzzles*, in which nearly all of many pieces must fit a small sheet.
//!
//! There all blocks tie, so the tables give no guidance. A few neighbouring panels of a good pattern, at any depth, are cut
//! again in all the room that the others leave. A small part is solved by the search itself, and a large one in layers.

use twocut_problem::{MAX_STAGES, Panel, Pattern, Pieces};

use super::context::Context;
use super::rooms::RoomFiller;
use crate::model::{Size, is_near_full};
use crate::search::{SearchFn, Worker, work};

/// The sheet of a puzzle has at most this many cells.
const MOST_CELLS: usize = 250_000;
/// A puzzle has at most this many pieces.
const MOST_PIECES: u64 = 1000;
/// The first small part has about this many pieces.
const FIRST_SMALL_PIECES: f64 = 8.0;
/// Small parts grow by this factor after one was solved to the end.
const GROWTH: f64 = 1.02;
/// They shrink by this factor after one was not.
const SHRINKAGE: f64 = 0.9;
/// A small part has at least about this many pieces.
const LEAST_SMALL_PIECES: f64 = 3.0;
/// It has at most about this many.
const MOST_SMALL_PIECES: f64 = 60.0;
/// A large part has at least this share of the pieces.
const LEAST_LARGE_SHARE: f64 = 0.15;

pub(super) struct PartResolver {
    /// The search in any number of stages, which solves the parts.
    search: SearchFn,
    /// The pattern that it works on, which may be worth a little less than the incumbent.
    current: Option<Pattern>,
    /// The incumbent's value after the last turn. Once another method has raised that, `current` is dropped.
    known_value: i64,
    /// About how many pieces a small part has.
    small_pieces: f64,
    work_on_small: u64,
    work_on_large: u64,
}

/// Cuts the panels of a part again in a room.
type Recut<'a> = dyn FnMut(&Pattern, Size, &mut Worker) -> Option<Pattern> + 'a;

impl PartResolver {
    /// `None` if the problem is no puzzle.
    pub fn new(context: &Context, search: SearchFn) -> Option<Self> {
        let Context { problem, grid, tuning, .. } = *context;
        let pieces = problem
            .item_types
            .iter()
            .map(|item_type| item_type.demand)
            .fold(0, u64::saturating_add);
        let is_small = grid.is_exact() && grid.cells() <= MOST_CELLS && pieces <= MOST_PIECES;
        (tuning.guillotine.has_parts && is_small && is_near_full(problem)).then_some(Self {
            search,
            current: None,
            known_value: 0,
            small_pieces: FIRST_SMALL_PIECES,
            work_on_small: 0,
            work_on_large: 0,
        })
    }

    /// Cuts one part again. Small and large parts get equal work.
    pub fn turn(&mut self, worker: &mut Worker) {
        let Worker { problem, incumbent, ref mut draws, ref mut meter, .. } = *worker;
        let start = meter.work();
        meter.add(work::PREPARED_TYPE * problem.item_types.len() as u64);
        let current = self.current.take().filter(|_| self.known_value == incumbent.value());
        let Some(pattern) = current.or_else(|| incumbent.best_pattern(problem)) else { return };
        let is_large = self.work_on_large < self.work_on_small;
        let pieces = if !is_large {
            (self.small_pieces * (0.5 + draws.share())) as u64
        } else if self.work_on_large == 0 {
            pattern.piece_count()
        } else {
            (pattern.piece_count() as f64 * (LEAST_LARGE_SHARE + draws.share())) as u64
        };
        let mut recut = |taken: &Pattern, room: Size, worker: &mut Worker| {
            let mut filler = RoomFiller::new(self.search, &pattern, worker);
            if is_large {
                let found = filler.in_layers(taken, room)?;
                return (problem.value_of(&found) >= problem.value_of(taken)).then_some(found);
            }
            let found = filler.improve(taken, room);
            let factor = if filler.has_proved { GROWTH } else { SHRINKAGE };
            self.small_pieces =
                (self.small_pieces * factor).clamp(LEAST_SMALL_PIECES, MOST_SMALL_PIECES);
            found
        };
        let sheet = Size::new(problem.sizes.length, problem.sizes.width);
        let next = with_part_recut(pattern.clone(), sheet, pieces, &mut recut, worker);
        let next = next.filter(|next| next.stages() < MAX_STAGES - 2);
        let pattern = next.map_or(pattern, |next| next.tidied(problem.fit()));
        incumbent.offer(problem, pattern.clone());
        self.current = Some(pattern);
        self.known_value = incumbent.value();
        let spent = if is_large { &mut self.work_on_large } else { &mut self.work_on_small };
        *spent += worker.meter.work() - start;
    }
}

/// The pattern of a room, after a random part with up to so many `pieces` has been cut again.
fn with_part_recut(
    mut kept: Pattern,
    room: Size,
    pieces: u64,
    recut: &mut Recut,
    worker: &mut Worker,
) -> Option<Pattern> {
    let fit = worker.problem.fit();
    let direction = kept.first_cut();
    let room_beside = |kept: &Pattern| {
        let extent = kept.extent(fit.kerf) as u32;
        room.less(Size::new(extent, extent), direction.other())
    };
    // The part starts from the strip of a random piece.
    let piece = worker.draws.below(kept.piece_count() as usize) as u64;
    let mut passed = 0;
    let place = kept.panels.iter().position(|strip| {
        passed += strip.piece_count() * strip.repeat;
        piece < passed
    })?;
    let strip = kept.take_strip(place)?;
    let replacement = if strip.piece_count() > pieces.max(1) {
        // The strip is too large, so the part is chosen inside it.
        let as_panel = |lot: &Pieces| {
            fit.row(direction.other(), lot.count(), [Pieces::new(lot.item(), 1, lot.rotated())])
        };
        let row = strip.pieces.iter().filter(|_| strip.panels.is_empty()).map(as_panel);
        let contents = Pattern::of(direction.other(), strip.panels.iter().cloned().chain(row));
        with_part_recut(contents, room_beside(&kept), pieces, recut, worker)?
    } else {
        let mut taken = Pattern::of(direction, [strip]);
        for _ in 0..2 * pieces {
            let place = worker.draws.below(kept.panels.len());
            let more = kept.panels.get(place).map(Panel::piece_count);
            if more.is_some_and(|more| taken.piece_count() + more <= pieces) {
                taken.panels.extend(kept.take_strip(place));
            }
        }
        recut(&taken, room_beside(&kept), worker)?
    };
    kept.panels.extend(replacement.into_strips(direction, fit));
    Some(kept)
}
