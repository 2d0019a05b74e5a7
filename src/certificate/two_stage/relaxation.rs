//! The Lagrangian bound of a node, and what it rules out.
//!
//! Multipliers price the demands. What remains is Gilmore and Gomory's pair of knapsacks: pieces along each strip,
//! and strips across the sheet. A *position* is a place in the node's list of live shapes.

use std::collections::BTreeSet;
use std::ops::Range;

use super::node::{Child, Node, is_held};
use crate::fault::{Result, TOO_LARGE};
use crate::knapsack::{Front, Load};
use crate::model::Model;
use crate::text::sum_of;

/// The node's shapes of one width.
pub(super) struct Class {
    pub width: u64,
    pub positions: Range<usize>,
    /// The best profit of a strip that has one of them.
    pub best: i128,
    /// Its strips in the profile.
    fixed: u64,
    /// The most strips that it can still get.
    further: u64,
}

/// The knapsacks along a strip, for one position.
pub(super) struct StripFronts {
    /// It takes this shape, and the later ones that may share its strip.
    pub with_shape: Front,
    /// It takes only those later ones.
    pub after_shape: Front,
}

#[derive(Default)]
pub(super) struct Relaxation {
    /// The reduced profit of each item type.
    pub profits: Vec<u64>,
    /// By position.
    pub strip_fronts: Vec<StripFronts>,
    /// By falling width.
    pub classes: Vec<Class>,
    /// For each class, and past the last: the knapsack of further strips that are no wider.
    sheet_fronts: Vec<Front>,
    /// The bound without further strips.
    pub base: i128,
    /// For each class, and past the last: the part of the constant term that is for item types which only wider
    /// further strips can hold.
    constants_of_wider: Vec<i128>,
}

/// A class that can have a strip.
struct Holder<'a> {
    class: &'a Class,
    /// The bound on all of a pattern but that one strip.
    others: i128,
}

impl Relaxation {
    /// Returns `None` if the profile has more strips of a width than there are pieces to open them.
    pub fn new(model: &Model, node: &Node, multipliers: &[u64]) -> Result<Option<Self>> {
        let mut relaxation =
            Self { profits: model.reduced_profits(multipliers)?, ..Self::default() };
        model
            .budget
            .spend(200 + 4 * multipliers.len() + 80 * node.shapes.len() + node.profile.len())?;
        if !relaxation.solve_knapsacks(model, node)? {
            return Ok(None);
        }
        let fixed_strips =
            relaxation.classes.iter().map(|class| class.best * i128::from(class.fixed));
        relaxation.base = node.value + fixed_strips.sum::<i128>();
        relaxation.add_constant_term(model, node, multipliers);
        Ok(Some(relaxation))
    }

    /// Goes from the narrowest class to the widest. Returns whether each strip of the profile has a piece to open it.
    fn solve_knapsacks(&mut self, model: &Model, node: &Node) -> Result<bool> {
        let length = model.sheet.length;
        let mut strip_front = Front::empty();
        let mut sheet_front = Front::empty();
        let mut bytes = 0;
        let mut end = node.shapes.len();
        let width_of = |shape: usize| model.shapes[shape].width;
        for members in node.shapes.chunk_by(|&one, &next| width_of(one) == width_of(next)).rev() {
            let width = width_of(members[0]);
            let mut best = 0;
            let mut pieces = 0_u64;
            if model.is_exact {
                strip_front = Front::empty();
            }
            for shape in members.iter().rev().map(|&shape| &model.shapes[shape]) {
                let piece = Load { size: shape.length, profit: self.profits[shape.item_type] };
                let most = node.left[shape.item_type].min(length / shape.length);
                model.budget.spend(10 * most as usize)?;
                for count in 1..=most {
                    let rest = strip_front.best(length - count * shape.length);
                    best = best.max(i128::from(piece.profit) * i128::from(count) + rest);
                }
                pieces = pieces.saturating_add(node.left[shape.item_type]);
                let with_shape = strip_front.with(piece, most, length, &mut bytes, model.budget)?;
                let after_shape = std::mem::replace(&mut strip_front, with_shape.clone());
                self.strip_fronts.push(StripFronts { with_shape, after_shape });
            }
            let fixed = count_of(&node.profile, width);
            let Some(spare) = pieces.checked_sub(fixed) else { return Ok(false) };
            let further = count_of(&node.opens, width) * spare.min(node.open_width / width);
            let strip = Load { size: width, profit: u64::try_from(best).map_err(|_| TOO_LARGE)? };
            let with_class =
                sheet_front.with(strip, further, node.open_width, &mut bytes, model.budget)?;
            self.sheet_fronts.push(std::mem::replace(&mut sheet_front, with_class));
            let positions = end - members.len()..end;
            end = positions.start;
            self.classes.push(Class { width, positions, best, fixed, further });
        }
        self.sheet_fronts.push(sheet_front);
        self.strip_fronts.reverse();
        self.classes.reverse();
        self.sheet_fronts.reverse();
        Ok(self.classes.iter().map(|class| class.fixed).sum::<u64>() == node.profile.len() as u64)
    }

    /// Adds Σ λ·left over the item types with a live shape.
    fn add_constant_term(&mut self, model: &Model, node: &Node, multipliers: &[u64]) {
        // For each such type: the first class whose further strips, with the profile, cannot hold it.
        let mut ends = vec![None; multipliers.len()];
        for (number, class) in self.classes.iter().enumerate() {
            for &shape in &node.shapes[class.positions.clone()] {
                let end =
                    if is_held(model, &node.profile, shape) { usize::MAX } else { number + 1 };
                let item_type = model.shapes[shape].item_type;
                ends[item_type] = ends[item_type].max(Some(end));
            }
        }
        self.constants_of_wider = vec![0; self.classes.len() + 1];
        for (item_type, end) in ends.into_iter().enumerate() {
            let Some(end) = end else { continue };
            let term = i128::from(multipliers[item_type]) * i128::from(node.left[item_type]);
            self.base += term;
            if let Some(constant) = self.constants_of_wider.get_mut(end) {
                *constant += term;
            }
        }
        for number in 1..self.constants_of_wider.len() {
            self.constants_of_wider[number] += self.constants_of_wider[number - 1];
        }
    }

    /// The bound with further strips in so much width.
    pub fn bound(&self, open_width: u64) -> i128 {
        self.base + self.sheet_fronts[0].best(open_width)
    }

    /// Returns `None` if the child has no pattern.
    pub fn child_bound(&self, model: &Model, node: &Node, child: &Child) -> Option<i128> {
        match child {
            Child::Close => Some(self.base - self.constants_of_wider[self.classes.len()]),
            Child::Open(width) => {
                let number = self.classes.binary_search_by(|class| width.cmp(&class.width)).ok()?;
                let class = Some(&self.classes[number]).filter(|class| class.further > 0)?;
                let rest = self.sheet_fronts[number].best(node.open_width - width);
                Some(self.base - self.constants_of_wider[number] + class.best + rest)
            }
            Child::Fill(filling) => {
                let is_live =
                    filling.iter().all(|lot| node.shapes.binary_search(&lot.index).is_ok());
                let profit = sum_of(filling, |shape| self.profits[model.shapes[shape].item_type]);
                is_live.then(|| self.base - self.classes[0].best + profit)
            }
        }
    }

    /// Drops the widths and shapes that are in no pattern that reaches the cutoff.
    pub fn rule_out(&self, model: &Model, node: &mut Node) -> Result<()> {
        let widest = match node.children.as_ref().and_then(BTreeSet::last) {
            Some(Child::Open(width)) => *width,
            _ => 0,
        };
        let mut holders = Vec::new();
        node.opens.clear();
        for class in &self.classes {
            if class.fixed > 0 {
                holders.push(Holder { class, others: self.bound(node.open_width) - class.best });
            }
            if class.further > 0 && class.width <= widest {
                let others = self.bound(node.open_width - class.width);
                if others + class.best >= model.cutoff {
                    holders.push(Holder { class, others });
                    node.opens.push(class.width);
                }
            }
        }
        model.budget.spend(2 * holders.len() * node.shapes.len())?;
        node.shapes.retain(|&number| {
            let shape = &model.shapes[number];
            let profit = i128::from(self.profits[shape.item_type]);
            let mut fitting =
                holders.iter().filter(|holder| model.holds(holder.class.width, number));
            fitting.any(|Holder { class, others }| {
                let strip = &self.strip_fronts[class.positions.start].with_shape;
                others + profit + strip.best(model.sheet.length - shape.length) >= model.cutoff
            })
        });
        Ok(())
    }
}

/// How often a width is among these falling ones.
fn count_of(widths: &[u64], width: u64) -> u64 {
    let wider = widths.partition_point(|&other| other > width);
    widths[wider..].partition_point(|&other| other == width) as u64
}
