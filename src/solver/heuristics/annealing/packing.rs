//! Sheets and loose pieces, and one round of ruin and recreate on them, which can be undone.

use twocut_problem::Arrangement;

use super::places::Choice;
use super::sheet::{PackedSheet, Piece, Place};
use crate::search::{Draws, work};

/// The chances that what is taken out is a whole sheet, a strip or a stack. Otherwise it is a piece.
const SHEET_CHANCE: f64 = 0.02;
const STRIP_CHANCE: f64 = 0.39;
const STACK_CHANCE: f64 = 0.4;
/// The chance that the next one is from the same sheet.
const SAME_SHEET: f64 = 0.14;

/// On a site, a piece tries so many places, and where there are defects each in so many orders.
const PLACES_TRIED: usize = 3;
const ORDERS_TRIED: usize = 3;

/// The temperature after this share of a run.
pub fn cooled((hot, cold): (f32, f32), share: f32) -> f32 {
    hot * (cold / hot).powf(share)
}

/// What a round may lose and still be accepted.
pub fn allowance(temperature: f32, draws: &mut Draws) -> f32 {
    -temperature * (1.0 - draws.share() as f32).ln()
}

#[derive(Clone, Default)]
pub struct Packing {
    /// An empty one takes no piece until it is opened, as a sheet of any size.
    pub sheets: Vec<PackedSheet>,
    /// The types of the pieces that are on no sheet.
    pub loose: Vec<u32>,
    /// The work since it was last taken.
    pub work: usize,
    /// The sheets that this round has changed, and what they were.
    changed: Vec<usize>,
    former: Vec<PackedSheet>,
    former_loose: Vec<u32>,
    /// Scratch: the pieces to put back, with their ranks.
    queue: Vec<(f32, u32)>,
    /// Scratch on a site: a sheet's arrangement, and the sheet before a piece was tried on it.
    tree: Arrangement,
    before: Option<PackedSheet>,
}

impl Packing {
    pub fn new(sheets: Vec<PackedSheet>) -> Self {
        Self { sheets, ..Self::default() }
    }

    fn change(&mut self, at: usize) {
        self.work += work::CHANGED_PIECE * self.sheets[at].piece_count() / 4;
        if !self.changed.contains(&at) {
            match self.former.get_mut(self.changed.len()) {
                Some(former) => former.clone_from(&self.sheets[at]),
                None => self.former.push(self.sheets[at].clone()),
            }
            self.changed.push(at);
        }
    }

    /// By how much this round has raised the sum of `measure` over the sheets.
    pub fn rise(&self, measure: impl Fn(&PackedSheet) -> f32) -> f32 {
        let rise =
            |(&at, former): (&usize, &PackedSheet)| measure(&self.sheets[at]) - measure(former);
        self.changed.iter().zip(&self.former).map(rise).sum()
    }

    pub fn undo(&mut self) {
        for (&at, former) in self.changed.iter().zip(&mut self.former) {
            std::mem::swap(&mut self.sheets[at], former);
        }
        std::mem::swap(&mut self.loose, &mut self.former_loose);
    }

    /// Starts a round by taking out up to so many pieces, panels or, rarely, sheets.
    pub fn ruin(&mut self, most: usize, draws: &mut Draws) {
        self.changed.clear();
        self.former_loose.clone_from(&self.loose);
        self.work += work::ROUND;
        let mut at = draws.below(self.sheets.len());
        for _ in 0..1 + draws.below(most) {
            if self.sheets.len() > 1 && draws.share() >= SAME_SHEET {
                let pair = [(); 2].map(|()| draws.below(self.sheets.len()));
                let is_emptier = self.sheets[pair[1]].free_area > self.sheets[pair[0]].free_area;
                at = pair[usize::from(is_emptier)];
            }
            let pieces = self.sheets[at].piece_count();
            if pieces == 0 {
                continue;
            }
            self.change(at);
            self.work += work::LOOSE_PIECE + work::CHANGED_PIECE * pieces;
            let (sheet, share, piece) =
                (&mut self.sheets[at], draws.share() - SHEET_CHANCE, draws.below(pieces));
            let level = match usize::from(sheet.pieces[piece].level) {
                _ if share < STRIP_CHANCE => Some(0),
                _ if share >= STRIP_CHANCE + STACK_CHANCE => None,
                1 => Some(1),
                own => Some(1 + draws.below(own)),
            };
            if share < 0.0 {
                sheet.empty(&mut self.loose)
            } else {
                sheet.take(piece, level, &mut self.loose)
            }
        }
    }

    /// Hands the loose pieces to `insert` by falling weight, each raised by a share of up to `noise`, while it
    /// returns true.
    pub fn recreate(
        &mut self,
        weights: &[f32],
        noise: f32,
        draws: &mut Draws,
        mut insert: impl FnMut(&mut Self, u32, &mut Draws) -> bool,
    ) {
        let (mut queue, noise) = (std::mem::take(&mut self.queue), noise * draws.share() as f32);
        let rank =
            |kind: u32| (weights[kind as usize] * (1.0 + noise * draws.share() as f32), kind);
        queue.clear();
        queue.extend(self.loose.drain(..).map(rank));
        queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        self.work += work::LOOSE_PIECE * queue.len() / 2;
        queue.iter().all(|&(_, kind)| insert(self, kind, draws));
        self.queue = queue;
    }

    /// Puts a piece where it adds least waste, if an open sheet has room. `upright` is for strips along the
    /// length, and starting a stack counts as a waste of `stack_cost`.
    pub fn insert(
        &mut self,
        upright: Piece,
        turns: bool,
        stack_cost: f32,
        draws: &mut Draws,
    ) -> bool {
        let mut tried = f32::NEG_INFINITY;
        for _ in 0..PLACES_TRIED {
            let mut choice = Choice::new(stack_cost, tried, draws);
            self.offer_places(upright, turns, &mut choice);
            let Some((at, place, shape)) = choice.best else { return false };
            tried = choice.cost;
            self.change(at);
            if self.put(at, place, shape, draws) {
                return true;
            }
        }
        false
    }

    /// Puts a piece in a place, unless the sheet could then not be arranged on its site.
    fn put(&mut self, at: usize, place: Place, shape: Piece, draws: &mut Draws) -> bool {
        let sheet = &mut self.sheets[at];
        let Some(orders) =
            sheet.site.as_ref().map(|own| if own.defects.is_empty() { 1 } else { ORDERS_TRIED })
        else {
            sheet.put(place, shape);
            return true;
        };
        let before = self.before.get_or_insert_with(|| sheet.clone());
        before.clone_from(sheet);
        sheet.put(place, shape);
        for order in 0..orders {
            sheet.rank_latest(order > 0, draws);
            self.work += work::ARRANGED_PIECE * sheet.piece_count();
            if sheet.is_arranged(&mut self.tree, None) {
                return true;
            }
        }
        std::mem::swap(sheet, before);
        false
    }

    /// Whether the sheets that this round has changed can be cut. Taking a piece out can leave a sliver.
    pub fn is_sound(&mut self) -> bool {
        self.changed.iter().map(|&at| &self.sheets[at]).filter(|own| own.site.is_some()).all(
            |sheet| {
                self.work += work::ARRANGED_PIECE * sheet.piece_count();
                sheet.is_arranged(&mut self.tree, None)
            },
        )
    }

    #[inline]
    fn offer_places(&mut self, upright: Piece, turns: bool, choice: &mut Choice) {
        let (mut places, area) = (self.sheets.len(), upright.area());
        for (number, sheet) in self
            .sheets
            .iter()
            .enumerate()
            .filter(|own| own.1.free_area >= area && !own.1.is_empty())
        {
            let shape = upright.lying(sheet.direction);
            places += work::PLACES_PER_SHEET + sheet.offer_places(number, shape, choice);
            if turns {
                places +=
                    work::PLACES_PER_SHEET + sheet.offer_places(number, shape.turned(), choice);
            }
        }
        self.work += work::LOOSE_PIECE + work::PLACE * places;
    }

    /// Starts an empty sheet with a piece, turned at random, if it holds that.
    pub fn open(
        &mut self,
        sheet: &PackedSheet,
        upright: Piece,
        turns: bool,
        draws: &mut Draws,
    ) -> bool {
        let upright = upright.lying(sheet.direction);
        let shape = if turns && draws.below(2) == 0 { upright.turned() } else { upright };
        let mut ways = [shape, shape.turned()].into_iter().take(1 + usize::from(turns));
        let Some(shape) = ways.find(|&own| sheet.holds(own) && sheet.has_new_strip(own)) else {
            return false;
        };
        let at = self.sheets.iter().position(PackedSheet::is_empty).unwrap_or_else(|| {
            self.sheets.push(sheet.clone());
            self.sheets.len() - 1
        });
        self.change(at);
        self.sheets[at].clone_from(sheet);
        self.put(at, Place::NewStrip, shape, draws)
    }
}
