//! Sheets and loose pieces, and one round of ruin and recreate on them, which can be undone.

use std::mem::{swap, take};

use twocut_problem::Arrangement;

use super::places::{Choice, Insertion};
use super::sheet::{PackedSheet, Piece, Place};
use crate::search::{Draws, work};

/// A removal empties a whole sheet with this chance.
const SHEET_CHANCE: f64 = 0.02;
/// A removal takes out a strip with this chance.
const STRIP_CHANCE: f64 = 0.39;
/// A removal takes out a stack or a panel inside one with this chance. The remaining ones take out a single piece.
const STACK_CHANCE: f64 = 0.4;
/// A removal stays on the sheet of the last one with this chance.
const SAME_SHEET_CHANCE: f64 = 0.14;
/// Under placement constraints, a piece tries up to this many places.
const PLACES_TRIED: usize = 3;
/// On a sheet with defects, each place is tried with this many orders of the panels around it.
const ORDERS_TRIED: usize = 3;

/// A loose piece that waits to be put back.
#[derive(Clone, Copy)]
struct Waiting {
    priority: f32,
    item_type: u32,
}

#[derive(Clone, Default)]
pub struct Packing {
    /// An empty sheet takes no piece until it is opened, as a sheet of any size.
    pub sheets: Vec<PackedSheet>,
    /// The item types of the pieces that are on no sheet.
    pub loose: Vec<u32>,
    /// The work since the caller last took it.
    pub work: usize,
    /// The indices of the sheets that this round has changed.
    changed: Vec<usize>,
    /// Those sheets as they were before the round, followed by spare buffers.
    former_sheets: Vec<PackedSheet>,
    former_loose: Vec<u32>,
    // The remaining fields are buffers, which are kept to save allocations.
    queue: Vec<Waiting>,
    arrangement: Arrangement,
    before_insertion: Option<PackedSheet>,
}

impl Packing {
    pub fn new(sheets: Vec<PackedSheet>) -> Self {
        Self { sheets, ..Self::default() }
    }

    /// Saves a sheet that is about to change, so that the round can be undone.
    fn save(&mut self, sheet: usize) {
        self.work += work::CHANGED_PIECE * self.sheets[sheet].piece_count() / 4;
        if !self.changed.contains(&sheet) {
            match self.former_sheets.get_mut(self.changed.len()) {
                Some(former) => former.clone_from(&self.sheets[sheet]),
                None => self.former_sheets.push(self.sheets[sheet].clone()),
            }
            self.changed.push(sheet);
        }
    }

    /// By how much this round has raised the sum of `measure` over the sheets.
    pub fn rise(&self, measure: impl Fn(&PackedSheet) -> f32) -> f32 {
        let changes = self.changed.iter().zip(&self.former_sheets);
        changes.map(|(&sheet, former)| measure(&self.sheets[sheet]) - measure(former)).sum()
    }

    pub fn undo(&mut self) {
        for (&sheet, former) in self.changed.iter().zip(&mut self.former_sheets) {
            swap(&mut self.sheets[sheet], former);
        }
        swap(&mut self.loose, &mut self.former_loose);
    }

    /// Starts a round with up to `most_removals` removals, each of a piece, a panel or a sheet.
    pub fn ruin(&mut self, most_removals: usize, draws: &mut Draws) {
        self.changed.clear();
        self.former_loose.clone_from(&self.loose);
        self.work += work::ROUND;
        let count = self.sheets.len();
        let mut index = draws.below(count);
        for _ in 0..1 + draws.below(most_removals) {
            if count > 1 && draws.share() >= SAME_SHEET_CHANCE {
                // The emptier of two sheets has more to gain.
                index = draws.below(count);
                let rival = draws.below(count);
                if self.sheets[rival].free_area > self.sheets[index].free_area {
                    index = rival;
                }
            }
            let pieces = self.sheets[index].piece_count();
            if pieces == 0 {
                continue;
            }
            self.save(index);
            self.work += work::LOOSE_PIECE + work::CHANGED_PIECE * pieces;
            let sheet = &mut self.sheets[index];
            let chance = draws.share() - SHEET_CHANCE;
            let piece = draws.below(pieces);
            if chance < 0.0 {
                sheet.empty(&mut self.loose);
            } else if chance < STRIP_CHANCE {
                sheet.take_panel_of(piece, 0, &mut self.loose);
            } else if chance < STRIP_CHANCE + STACK_CHANCE {
                let deepest = usize::from(sheet.pieces[piece].level);
                let level = if deepest == 1 { 1 } else { 1 + draws.below(deepest) };
                sheet.take_panel_of(piece, level, &mut self.loose);
            } else {
                sheet.take_piece(piece, &mut self.loose);
            }
        }
    }

    /// Hands the loose pieces to `insert` while it returns true. They come by the falling weight of their item types,
    /// each raised by a random share of up to `most_noise`.
    pub fn recreate(
        &mut self,
        weights: &[f32],
        most_noise: f32,
        draws: &mut Draws,
        mut insert: impl FnMut(&mut Self, u32, &mut Draws) -> bool,
    ) {
        let noise = most_noise * draws.share() as f32;
        let mut queue = take(&mut self.queue);
        queue.clear();
        queue.extend(self.loose.drain(..).map(|item_type| {
            let priority = weights[item_type as usize] * (1.0 + noise * draws.share() as f32);
            Waiting { priority, item_type }
        }));
        queue.sort_unstable_by(|a, b| b.priority.total_cmp(&a.priority));
        self.work += work::LOOSE_PIECE * queue.len() / 2;
        queue.iter().all(|waiting| insert(self, waiting.item_type, draws));
        self.queue = queue;
    }

    /// Puts a piece where it adds the least waste, and returns whether an open sheet had room. Putting a second piece
    /// on a stack counts as a waste of `stack_cost`.
    pub fn insert(
        &mut self,
        upright: Piece,
        may_turn: bool,
        stack_cost: f32,
        draws: &mut Draws,
    ) -> bool {
        let mut tried = f32::NEG_INFINITY;
        for _ in 0..PLACES_TRIED {
            let mut choice = Choice { best: None, cost: f32::INFINITY, tried, stack_cost, draws };
            self.offer_places(upright, may_turn, &mut choice);
            let Some(insertion) = choice.best else { return false };
            tried = choice.cost;
            self.save(insertion.sheet);
            if self.put(insertion, draws) {
                return true;
            }
        }
        false
    }

    #[inline]
    fn offer_places(&mut self, upright: Piece, may_turn: bool, choice: &mut Choice) {
        let mut places = self.sheets.len();
        for (index, sheet) in self.sheets.iter().enumerate() {
            if sheet.free_area < upright.area() || sheet.is_empty() {
                continue;
            }
            let piece = upright.for_strips_along(sheet.frame.direction);
            places += work::PLACES_PER_SHEET + sheet.offer_places(index, piece, choice);
            if may_turn {
                places +=
                    work::PLACES_PER_SHEET + sheet.offer_places(index, piece.turned(), choice);
            }
        }
        self.work += work::LOOSE_PIECE + work::PLACE * places;
    }

    /// Makes an insertion, unless the sheet would then break its placement constraints. Returns whether it did.
    fn put(&mut self, Insertion { sheet, place, piece }: Insertion, draws: &mut Draws) -> bool {
        let sheet = &mut self.sheets[sheet];
        let Some(constraints) = &sheet.constraints else {
            sheet.put(place, piece);
            return true;
        };
        let orders = if constraints.defects.is_empty() { 1 } else { ORDERS_TRIED };
        let before = self.before_insertion.get_or_insert_with(|| sheet.clone());
        before.clone_from(sheet);
        sheet.put(place, piece);
        for order in 0..orders {
            sheet.rank_latest(order > 0, draws);
            self.work += work::ARRANGED_PIECE * sheet.piece_count();
            let is_sound = sheet.arrange(&mut self.arrangement, None);
            self.work += take(&mut self.arrangement.work);
            if is_sound {
                return true;
            }
        }
        swap(sheet, before);
        false
    }

    /// Whether the sheets that this round has changed meet their placement constraints. A removal can leave a sliver.
    pub fn is_sound(&mut self) -> bool {
        let changed = self.changed.iter().map(|&sheet| &self.sheets[sheet]);
        changed.filter(|sheet| sheet.constraints.is_some()).all(|sheet| {
            self.work += work::ARRANGED_PIECE * sheet.piece_count();
            sheet.arrange(&mut self.arrangement, None)
        })
    }

    /// Starts a copy of the sheet `blank` with a piece, which is turned at random. Returns whether the piece fits.
    pub fn open(
        &mut self,
        blank: &PackedSheet,
        upright: Piece,
        may_turn: bool,
        draws: &mut Draws,
    ) -> bool {
        let upright = upright.for_strips_along(blank.frame.direction);
        let first = if may_turn && draws.below(2) == 0 { upright.turned() } else { upright };
        let mut orientations = [first].into_iter().chain(may_turn.then(|| first.turned()));
        let fits = |&piece: &Piece| blank.could_hold(piece) && blank.has_new_strip_for(piece);
        let Some(piece) = orientations.find(fits) else { return false };
        let sheet = self.sheets.iter().position(PackedSheet::is_empty).unwrap_or_else(|| {
            self.sheets.push(blank.clone());
            self.sheets.len() - 1
        });
        self.save(sheet);
        self.sheets[sheet].clone_from(blank);
        self.put(Insertion { sheet, place: Place::NewStrip, piece }, draws)
    }
}
