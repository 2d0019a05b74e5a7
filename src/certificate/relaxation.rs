//! The Lagrangian bound of a node, and what it rules out.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::budget::Budget;
use super::fault::{Fault, TOO_LARGE, ensure};
use super::knapsack::Row;
use super::model::Model;
use super::node::{Child, Node, is_held};

/// The node's shapes of one width, by position.
pub(super) struct Class {
    pub width: u64,
    pub positions: Range<usize>,
    /// The best gain of a strip that has one of them.
    pub best: i128,
    /// Its strips in the profile, and the most that it can still get.
    fixed: u64,
    further: u64,
}

pub(super) struct Relaxation {
    /// By kind: the value less the multiplier.
    pub gains: Vec<u64>,
    /// By position: the best strips out of this shape and the later ones that may join it; and out
    /// of those alone.
    pub rows: Vec<(Row, Row)>,
    pub classes: Vec<Class>,
    /// By class, and past the last: the best stacks of further strips that are no wider.
    stacks: Vec<Row>,
    /// The bound without further strips.
    pub base: i128,
    /// By class, and past the last: the part of `base` that is owed for kinds which only wider
    /// further strips can hold.
    owed_before: Vec<i128>,
}

impl Relaxation {
    /// `None` if the profile has more strips of a width than there are pieces to open them.
    pub fn new(
        model: &Model,
        node: &Node,
        multipliers: &[u64],
        budget: &mut Budget,
    ) -> Result<Option<Self>, Fault> {
        ensure(
            model.kinds.iter().zip(multipliers).all(|(kind, &each)| each <= kind.value),
            "a multiplier is above its value",
        )?;
        budget.spend(200 + 4 * model.kinds.len() + 80 * node.shapes.len() + node.profile.len())?;
        let gains: Vec<u64> =
            model.kinds.iter().zip(multipliers).map(|(kind, each)| kind.value - each).collect();
        let (mut rows, mut classes, mut stacks) =
            (Vec::<(Row, Row)>::new(), Vec::new(), vec![Row::empty()]);
        let (mut row, mut end, mut bytes) = (Row::empty(), node.shapes.len(), 0);
        for members in
            node.shapes.chunk_by(|&a, &b| model.shapes[a].width == model.shapes[b].width).rev()
        {
            let (width, mut best, mut pieces) = (model.shapes[members[0]].width, 0, 0_u64);
            row = if model.is_exact { Row::empty() } else { row };
            for shape in members.iter().rev().map(|&shape| &model.shapes[shape]) {
                let (gain, count) =
                    (gains[shape.kind], node.left[shape.kind].min(model.length / shape.length));
                budget.spend(10 * count as usize)?;
                let opened = (1..=count).map(|count| {
                    i128::from(gain) * i128::from(count)
                        + row.best(model.length - count * shape.length)
                });
                (best, pieces) =
                    (opened.fold(best, i128::max), pieces.saturating_add(node.left[shape.kind]));
                let with_shape =
                    row.with((shape.length, gain, count), model.length, &mut bytes, budget)?;
                rows.push((with_shape.clone(), std::mem::replace(&mut row, with_shape)));
            }
            let [fixed, opens] = [&node.profile, &node.opens].map(|widths| count_of(widths, width));
            let Some(spare) = pieces.checked_sub(fixed) else { return Ok(None) };
            let further = opens * spare.min(node.open_width / width);
            let strip = (width, u64::try_from(best).map_err(|_| TOO_LARGE)?, further);
            stacks.push(stacks[classes.len()].with(strip, node.open_width, &mut bytes, budget)?);
            classes.push(Class {
                width,
                positions: end - members.len()..end,
                best,
                fixed,
                further,
            });
            end -= members.len();
        }
        if classes.iter().map(|class| class.fixed).sum::<u64>() < node.profile.len() as u64 {
            return Ok(None);
        }
        rows.reverse();
        classes.reverse();
        stacks.reverse();

        // For each kind with a shape: the first class from which on it cannot be cut.
        let mut ends = vec![None; model.kinds.len()];
        for (number, class) in classes.iter().enumerate() {
            for &shape in &node.shapes[class.positions.clone()] {
                let end = &mut ends[model.shapes[shape].kind];
                *end = Some(if is_held(model, &node.profile, shape) {
                    usize::MAX
                } else {
                    number + 1
                })
                .max(*end);
            }
        }
        let mut base = node.value
            + classes.iter().map(|class| class.best * i128::from(class.fixed)).sum::<i128>();
        let mut owed_before = vec![0; classes.len() + 1];
        for (kind, end) in ends.into_iter().enumerate().filter_map(|(kind, end)| Some((kind, end?)))
        {
            let owed = i128::from(multipliers[kind]) * i128::from(node.left[kind]);
            base += owed;
            owed_before.get_mut(end).into_iter().for_each(|before| *before += owed);
        }
        (1..owed_before.len()).for_each(|number| owed_before[number] += owed_before[number - 1]);
        Ok(Some(Self { gains, rows, classes, stacks, base, owed_before }))
    }

    /// Whether a pattern in the node can reach the needed value.
    pub fn admits_any(&self, model: &Model, node: &Node) -> bool {
        self.base + self.stacks[0].best(node.open_width) >= model.needed
    }

    /// Whether a pattern in this child can reach the needed value.
    pub fn admits(&self, model: &Model, node: &Node, child: &Child) -> bool {
        let bound = match child {
            Child::Close => self.base - self.owed_before[self.classes.len()],
            Child::Open(width) => {
                let number = self.classes.partition_point(|class| class.width > *width);
                let Some(class) = self
                    .classes
                    .get(number)
                    .filter(|class| class.width == *width && class.further > 0)
                else {
                    return false;
                };
                self.base - self.owed_before[number]
                    + class.best
                    + self.stacks[number].best(node.open_width - width)
            }
            Child::Fill(filling)
                if filling
                    .iter()
                    .any(|(Reverse(shape), _)| node.shapes.binary_search(shape).is_err()) =>
            {
                return false;
            }
            Child::Fill(filling) => {
                let gain = |&(Reverse(shape), count): &(Reverse<usize>, u64)| {
                    i128::from(self.gains[model.shapes[shape].kind]) * i128::from(count)
                };
                self.base - self.classes[0].best + filling.iter().map(gain).sum::<i128>()
            }
        };
        bound >= model.needed
    }

    /// Drops the widths and shapes that are in no pattern of the needed value.
    pub fn rule_out(
        &self,
        model: &Model,
        node: &mut Node,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let widest = match node.children.as_ref().and_then(BTreeSet::last) {
            Some(Child::Open(width)) => *width,
            _ => 0,
        };
        // The classes that can have a strip, each with a bound on all but that one strip.
        let (mut holders, mut opens) = (Vec::new(), Vec::new());
        for class in &self.classes {
            if class.fixed > 0 {
                holders
                    .push((class, self.base - class.best + self.stacks[0].best(node.open_width)));
            }
            let others = (class.further > 0 && class.width <= widest)
                .then(|| self.base + self.stacks[0].best(node.open_width - class.width));
            if let Some(others) = others.filter(|others| others + class.best >= model.needed) {
                holders.push((class, others));
                opens.push(class.width);
            }
        }
        budget.spend(2 * holders.len() * node.shapes.len())?;
        node.opens = opens;
        node.shapes.retain(|&number| {
            let shape = &model.shapes[number];
            let with_piece = |class: &Class| {
                i128::from(self.gains[shape.kind])
                    + self.rows[class.positions.start].0.best(model.length - shape.length)
            };
            holders.iter().any(|(class, others)| {
                model.holds(class.width, number) && others + with_piece(class) >= model.needed
            })
        });
        Ok(())
    }
}

fn count_of(falling: &[u64], width: u64) -> u64 {
    (falling.partition_point(|&other| other >= width)
        - falling.partition_point(|&other| other > width)) as u64
}
