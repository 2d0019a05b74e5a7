//! Sheets and loose pieces, and one round of ruin and recreate on them, which can be undone.

use super::Sheet;
use super::tuning::*;
use crate::draws::Draws;
use crate::problem::{Batch, Direction};
use crate::solver::stacks::{Choice, Part, Piece, Place};
use crate::stock::group::Group;

/// The work of a round, of a loose piece, of a sheet or a place that is looked at, and of a piece on a
/// sheet that changes.
const ROUND_WORK: usize = 150;
const PIECE_WORK: usize = 60;
const PLACE_WORK: usize = 3;
const CHANGE_WORK: usize = 8;

pub(super) fn empty_sheet(group: &Group, size: usize, direction: Direction) -> Sheet {
    let mut sheet = Sheet::new(&group.sizes[size].geometry, direction);
    sheet.size = size;
    sheet
}

/// A type's length and width with the kerf.
pub(super) fn sides(group: &Group, kind: usize) -> (u32, u32) {
    let (item, kerf) = (&group.types[kind], group.rules.kerf);
    ((item.length() + kerf) as u32, (item.width() + kerf) as u32)
}

#[derive(Clone)]
pub(super) struct Packing {
    /// An empty one is not part of the plan, and can become a sheet of any size.
    pub sheets: Vec<Sheet>,
    /// The types of the pieces that are on no sheet.
    pub loose: Vec<u32>,
    /// The most that the sheets may cost, and the most sheets of each size.
    pub limit: u128,
    stock: Vec<u64>,
    /// The sheets that this round has changed, and what they were.
    changed: Vec<usize>,
    former: Vec<Sheet>,
    former_loose: Vec<u32>,
    /// Scratch: the pieces to put back, with their ranks.
    queue: Vec<(f32, u32)>,
    work: usize,
}

impl Packing {
    pub fn new(sheets: Vec<Sheet>, limit: u128, stock: Vec<u64>) -> Self {
        let (loose, changed, former, former_loose, queue, work) = Default::default();
        Self { sheets, loose, limit, stock, changed, former, former_loose, queue, work }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn used(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().filter(|sheet| !sheet.is_empty())
    }

    pub fn price(&self, group: &Group) -> u128 {
        self.used().map(|sheet| u128::from(group.sizes[sheet.size].price)).sum()
    }

    /// How many more sheets of a size the stock has, or lacks.
    pub fn spare(&self, size: usize) -> i128 {
        i128::from(self.stock[size])
            - self.used().filter(|sheet| sheet.size == size).count() as i128
    }

    pub fn to_batches(&self, group: &Group, times: u64) -> Vec<Batch> {
        self.used()
            .map(|sheet| {
                Batch::new(
                    sheet.size,
                    sheet.to_pattern().tidied(&group.types, group.rules.kerf),
                    times,
                )
            })
            .collect()
    }

    pub fn loosen(&mut self, sheet: usize) {
        if !self.sheets[sheet].is_empty() {
            self.sheets[sheet].take(0, Part::Sheet, &mut self.loose);
        }
    }

    fn change(&mut self, at: usize) {
        self.work += CHANGE_WORK * self.sheets[at].piece_count() / 4;
        if !self.changed.contains(&at) {
            match self.former.get_mut(self.changed.len()) {
                Some(former) => former.clone_from(&self.sheets[at]),
                None => self.former.push(self.sheets[at].clone()),
            }
            self.changed.push(at);
        }
    }

    /// By how much this round has raised the sum of `measure` over the sheets.
    pub fn rise(&self, measure: impl Fn(&Sheet) -> f32) -> f32 {
        let rise = |(&at, former): (&usize, &Sheet)| measure(&self.sheets[at]) - measure(former);
        self.changed.iter().zip(&self.former).map(rise).sum()
    }

    pub fn undo(&mut self) {
        for (&at, former) in self.changed.iter().zip(&mut self.former) {
            std::mem::swap(&mut self.sheets[at], former);
        }
        std::mem::swap(&mut self.loose, &mut self.former_loose);
    }

    /// Starts a round by taking out a few pieces, stacks, strips or, rarely, a sheet.
    pub fn ruin(&mut self, draws: &mut Draws) {
        self.changed.clear();
        self.former_loose.clone_from(&self.loose);
        self.work += ROUND_WORK;
        let mut at = draws.below(self.sheets.len());
        for _ in 0..1 + draws.below(MOST_PARTS) {
            if draws.share() as f32 >= SAME_SHEET {
                let pair = [(); 2].map(|()| draws.below(self.sheets.len()));
                let is_emptier = self.sheets[pair[1]].free_area > self.sheets[pair[0]].free_area;
                at = pair[usize::from(is_emptier)];
            }
            let pieces = self.sheets[at].piece_count();
            if pieces == 0 {
                continue;
            }
            let part = Part::at_random(draws);
            self.change(at);
            self.work += PIECE_WORK + CHANGE_WORK * pieces;
            self.sheets[at].take(draws.below(pieces), part, &mut self.loose);
        }
    }

    /// Puts the loose pieces back, the heaviest first, each where it adds least waste. Returns the weight
    /// of those that stay out, or `None` once that is above `most`.
    pub fn recreate(
        &mut self,
        group: &Group,
        draws: &mut Draws,
        weights: &[f32],
        stack_cost: f32,
        most: f32,
    ) -> Option<f32> {
        let (mut queue, mut left_out) = (std::mem::take(&mut self.queue), 0.0);
        let noise = MOST_NOISE * draws.share() as f32;
        queue.clear();
        let rank =
            |kind: u32| (weights[kind as usize] * (1.0 + noise * draws.share() as f32), kind);
        queue.extend(self.loose.drain(..).map(rank));
        queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        self.work += PIECE_WORK * queue.len() / 2;
        for &(_, kind) in &queue {
            if !self.insert(group, draws, kind as usize, stack_cost) {
                self.loose.push(kind);
                left_out += weights[kind as usize];
                if left_out > most {
                    break;
                }
            }
        }
        self.queue = queue;
        (left_out <= most).then_some(left_out)
    }

    fn insert(&mut self, group: &Group, draws: &mut Draws, kind: usize, stack_cost: f32) -> bool {
        let (area, turns) = (group.areas[kind], group.types[kind].rotation() == Some(true));
        let mut choice = Choice::new(stack_cost, draws);
        let (upright, mut places) =
            (Piece::new(kind, sides(group, kind), Direction::Length), self.sheets.len());
        let mut has_empty = false;
        for (number, sheet) in self.sheets.iter().enumerate().filter(|own| own.1.free_area >= area)
        {
            if sheet.is_empty() {
                has_empty = true;
                continue;
            }
            let shape = upright.lying(sheet.direction);
            places += 4 + sheet.offer_places(number, shape, &mut choice);
            if turns {
                places += 4 + sheet.offer_places(number, shape.turned(), &mut choice);
            }
        }
        self.work += PIECE_WORK + PLACE_WORK * places;
        let may_open = has_empty || group.sizes.len() > 1;
        let Some((at, place, shape)) =
            choice.best.or_else(|| may_open.then(|| self.open(group, draws, kind))?)
        else {
            return false;
        };
        self.change(at);
        self.sheets[at].put(place, shape);
        true
    }

    /// A new sheet for a piece, of a size and a direction at random, if the limit and the stock allow.
    fn open(
        &mut self,
        group: &Group,
        draws: &mut Draws,
        kind: usize,
    ) -> Option<(usize, Place, Piece)> {
        self.work += 2 * PLACE_WORK * self.sheets.len() + group.sizes.len();
        let (left, first) =
            (self.limit.checked_sub(self.price(group))?, draws.below(group.sizes.len()));
        let directions = group.sizes[0].geometry.directions;
        let direction = directions[draws.below(directions.len())];
        let turns = group.types[kind].rotation() == Some(true);
        let upright = Piece::new(kind, sides(group, kind), direction);
        let shape = if turns && draws.below(2) == 0 { upright.turned() } else { upright };
        let sizes = (first..group.sizes.len()).chain(0..first);
        let (sheet, shape) =
            sizes.filter(|&size| u128::from(group.sizes[size].price) <= left).find_map(|size| {
                let sheet = empty_sheet(group, size, direction);
                let shape = [shape, shape.turned()]
                    .into_iter()
                    .take(1 + usize::from(turns))
                    .find(|&own| sheet.holds(own))?;
                (self.spare(size) > 0).then_some((sheet, shape))
            })?;
        let at = self.sheets.iter().position(Sheet::is_empty).unwrap_or_else(|| {
            self.sheets.push(sheet.clone());
            self.sheets.len() - 1
        });
        self.change(at);
        self.sheets[at].clone_from(&sheet);
        Some((at, Place::NewStrip, shape))
    }
}
