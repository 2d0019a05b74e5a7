//! A set of patterns, how it splits into children, and when another set can stand in for it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::fault::{Fault, ensure};
use super::model::Model;

/// `(shape, count)` by rising shape, with no count of 0. It compares as the vector of counts does.
pub type Filling = Vec<(Reverse<usize>, u64)>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Child {
    /// No more strips.
    Close,
    /// One more strip, of this width.
    Open(u64),
    /// These pieces in the widest empty strip.
    Fill(Filling),
}

/// If the canonical pattern is in this node, the rest of it has only `shapes`, its further strips
/// have widths from `opens`, and it is in one of the `children`.
#[derive(Clone)]
pub struct Node {
    pub filled: Vec<Filling>,
    pub value: i128,
    /// By kind.
    pub left: Vec<u64>,
    /// The widths of the empty strips, falling.
    pub profile: Vec<u64>,
    /// 0 once the profile is complete.
    pub open_width: u64,
    /// Falling.
    pub opens: Vec<u64>,
    /// Rising.
    pub shapes: Vec<usize>,
    /// `None` while the fillings have not been listed.
    pub children: Option<BTreeSet<Child>>,
}

impl Node {
    pub fn root(model: &Model) -> Self {
        let (left, shapes) = (
            model.kinds.iter().map(|kind| kind.demand).collect(),
            (0..model.shapes.len()).collect(),
        );
        let mut opens: Vec<u64> = model.shapes.iter().map(|shape| shape.width).collect();
        opens.dedup();
        let root = Self {
            filled: Vec::new(),
            value: 0,
            left,
            profile: Vec::new(),
            open_width: model.width,
            opens,
            shapes,
            children: None,
        };
        root.with_first_children(model)
    }

    /// Takes one of the children out, and returns it as a node.
    pub fn take(&mut self, model: &Model, child: &Child) -> Result<Self, Fault> {
        let mut children = self.children.take().unwrap_or_default();
        ensure(children.remove(child), "this is not a child that is still open")?;
        let mut node = self.clone();
        self.children = Some(children);
        match child {
            Child::Close => node.opens.clear(),
            Child::Open(width) => {
                node.open_width -= width;
                node.profile.push(*width);
                node.opens.retain(|later| later <= width);
            }
            Child::Fill(filling) => {
                for &(Reverse(shape), count) in filling {
                    let kind = model.shapes[shape].kind;
                    node.left[kind] -= count;
                    node.value += i128::from(model.kinds[kind].value) * i128::from(count);
                }
                node.profile.remove(0);
                node.filled.push(filling.clone());
            }
        }
        Ok(node.with_first_children(model))
    }

    fn with_first_children(mut self, model: &Model) -> Self {
        self.opens.retain(|&width| width <= self.open_width);
        self.drop_unplaceable(model);
        match self.opens.is_empty() {
            true => self.open_width = 0,
            false => {
                self.children = Some(
                    self.opens
                        .iter()
                        .map(|&width| Child::Open(width))
                        .chain([Child::Close])
                        .collect(),
                )
            }
        }
        self
    }

    fn drop_unplaceable(&mut self, model: &Model) {
        let has_strip = |shape: usize| {
            [&self.profile, &self.opens].into_iter().any(|widths| is_held(model, widths, shape))
        };
        self.shapes.retain(|&shape| self.left[model.shapes[shape].kind] > 0 && has_strip(shape));
    }

    pub fn is_closed(&self) -> bool {
        self.children.as_ref().is_some_and(BTreeSet::is_empty)
    }

    pub(super) fn bytes(&self) -> usize {
        let filling = |filling: &Filling| 80 + 16 * filling.len();
        let child =
            |child: &Child| if let Child::Fill(pieces) = child { filling(pieces) } else { 64 };
        300 + 8 * (self.left.len() + self.profile.len() + self.opens.len() + self.shapes.len())
            + self.filled.iter().map(filling).sum::<usize>()
            + self.children.iter().flatten().map(child).sum::<usize>()
    }

    /// Closes the node if `others` can replace its filled strips and rank higher.
    pub fn dominate(&mut self, model: &Model, others: &[Filling]) -> Result<(), Fault> {
        ensure(others.len() == self.filled.len(), "it has another number of strips")?;
        let (mut used, mut value) = (vec![0_u64; model.kinds.len()], 0);
        for filling in others {
            let mut room = model.length;
            for &(Reverse(number), count) in filling {
                let shape = &model.shapes[number];
                ensure(count <= room / shape.length, "a strip is too long")?;
                ensure(
                    model.holds(model.shapes[filling[0].0.0].width, number),
                    "a strip cannot hold a piece",
                )?;
                (room, used[shape.kind]) = (room - count * shape.length, used[shape.kind] + count);
                value += i128::from(model.kinds[shape.kind].value) * i128::from(count);
            }
        }
        let width = |strips: &[Filling]| {
            strips.iter().map(|filling| model.shapes[filling[0].0.0].width).sum::<u64>()
        };
        ensure(width(others) <= width(&self.filled), "the strips are wider")?;
        ensure(
            used.iter().zip(&model.kinds).all(|(&used, kind)| used <= kind.demand),
            "it exceeds a demand",
        )?;
        let leaves_enough =
            |kind: usize| used[kind].saturating_add(self.left[kind]) <= model.kinds[kind].demand;
        ensure(
            self.shapes.iter().all(|&shape| leaves_enough(model.shapes[shape].kind)),
            "it leaves fewer pieces",
        )?;
        ensure((value, others) > (self.value, &self.filled), "it does not rank higher")?;
        self.children = Some(BTreeSet::new());
        Ok(())
    }
}

/// Whether a strip of one of these falling widths can hold the shape.
pub(super) fn is_held(model: &Model, widths: &[u64], shape: usize) -> bool {
    let wide_enough = widths.partition_point(|&width| width >= model.shapes[shape].width);
    widths[..wide_enough].last().is_some_and(|&width| model.holds(width, shape))
}
