//! A node of the two-stage tree: a set of patterns, how it splits into children, and when another set dominates it.

use std::collections::BTreeSet;

use crate::fault::{Result, ensure};
use crate::model::Model;
use crate::text::{Lot, sum_of};

/// A strip's pieces, by rising shape, with no count of 0. So its first shape gives its width.
pub type Filling = Vec<Lot>;

/// The total width of these strips.
pub fn width_of(model: &Model, strips: &[Filling]) -> u64 {
    strips.iter().map(|filling| model.shapes[filling[0].index].width).sum()
}

fn value_of(model: &Model, filling: &Filling) -> i128 {
    sum_of(filling, |shape| model.item_types[model.shapes[shape].item_type].value)
}

pub(super) fn bytes_of(filling: &Filling) -> usize {
    80 + size_of_val(&filling[..])
}

/// Whether a strip of one of these falling widths can hold the shape.
pub(super) fn is_held(model: &Model, widths: &[u64], shape: usize) -> bool {
    let wide_enough = widths.partition_point(|&width| width >= model.shapes[shape].width);
    widths[..wide_enough].last().is_some_and(|&width| model.holds(width, shape))
}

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
#[derive(Clone, Default)]
pub struct Node {
    pub filled: Vec<Filling>,
    /// The value of the filled strips.
    pub value: i128,
    /// The demand that those leave of each item type.
    pub left: Vec<u64>,
    /// The widths of the empty strips, falling.
    pub profile: Vec<u64>,
    /// The width for further strips, which is 0 once the profile is complete.
    pub open_width: u64,
    /// The widths that further strips may have, falling.
    pub opens: Vec<u64>,
    /// The live shapes, rising.
    pub shapes: Vec<usize>,
    /// The children that are still open, or `None` while the fillings have not been listed.
    pub children: Option<BTreeSet<Child>>,
}

impl Node {
    pub fn root(model: &Model) -> Self {
        let mut opens: Vec<u64> = model.shapes.iter().map(|shape| shape.width).collect();
        opens.dedup();
        let shapes = (0..model.shapes.len()).collect();
        let open_width = model.sheet.width;
        Self { left: model.demands(), open_width, opens, shapes, ..Self::default() }.tidied(model)
    }

    /// Takes one of the open children out, and returns it as a node.
    pub fn take(&mut self, model: &Model, child: &Child) -> Result<Self> {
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
                for lot in filling {
                    node.left[model.shapes[lot.index].item_type] -= lot.count;
                }
                node.value += value_of(model, filling);
                node.profile.remove(0);
                node.filled.push(filling.clone());
            }
        }
        Ok(node.tidied(model))
    }

    /// Drops the widths and shapes that a new node has no place for. If it can take a strip, it gets its children.
    fn tidied(mut self, model: &Model) -> Self {
        self.opens.retain(|&width| width <= self.open_width);
        self.shapes.retain(|&shape| {
            self.left[model.shapes[shape].item_type] > 0
                && (is_held(model, &self.profile, shape) || is_held(model, &self.opens, shape))
        });
        if self.opens.is_empty() {
            self.open_width = 0;
        } else {
            let further_strips = self.opens.iter().map(|&width| Child::Open(width));
            self.children = Some(further_strips.chain([Child::Close]).collect());
        }
        self
    }

    pub fn is_closed(&self) -> bool {
        self.children.as_ref().is_some_and(BTreeSet::is_empty)
    }

    pub(super) fn bytes(&self) -> usize {
        let of_child =
            |child: &Child| if let Child::Fill(filling) = child { bytes_of(filling) } else { 64 };
        300 + 8 * (self.left.len() + self.profile.len() + self.opens.len() + self.shapes.len())
            + self.filled.iter().map(bytes_of).sum::<usize>()
            + self.children.iter().flatten().map(of_child).sum::<usize>()
    }

    /// Closes the node if `others` can replace its filled strips and rank higher.
    pub fn dominate(&mut self, model: &Model, others: &[Filling]) -> Result<()> {
        ensure(others.len() == self.filled.len(), "it has another number of strips")?;
        let mut used = vec![0_u64; model.item_types.len()];
        for filling in others {
            let strip_width = model.shapes[filling[0].index].width;
            let mut room = model.sheet.length;
            for lot in filling {
                let shape = &model.shapes[lot.index];
                ensure(lot.count <= room / shape.length, "a strip is too long")?;
                ensure(model.holds(strip_width, lot.index), "a strip cannot hold a piece")?;
                room -= lot.count * shape.length;
                used[shape.item_type] += lot.count;
            }
        }
        ensure(width_of(model, others) <= width_of(model, &self.filled), "the strips are wider")?;
        let demands = model.demands();
        let keeps_demands = used.iter().zip(&demands).all(|(used, demand)| used <= demand);
        ensure(keeps_demands, "it exceeds a demand")?;
        let leaves_enough = self.shapes.iter().all(|&shape| {
            let item_type = model.shapes[shape].item_type;
            used[item_type].saturating_add(self.left[item_type]) <= demands[item_type]
        });
        ensure(leaves_enough, "it leaves fewer pieces")?;
        let value: i128 = others.iter().map(|filling| value_of(model, filling)).sum();
        ensure((value, others) > (self.value, &self.filled), "it does not rank higher")?;
        self.children = Some(BTreeSet::new());
        Ok(())
    }
}
