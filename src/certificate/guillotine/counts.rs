//! The counts of the scarce item types, packed into words, so that one addition tests many demands.

use smallvec::SmallVec;

use crate::model::{Model, Shape};

pub(super) type Counts = SmallVec<[u64; 4]>;

/// The bits that hold one item type's count. A type that is not scarce has none, and so always counts 0.
#[derive(Clone, Copy, Default)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

/// The test of one word's demands. Each field has a spare bit above it.
#[derive(Default)]
struct Guard {
    /// Added to the word, it makes each count that is above its demand carry into its spare bit.
    bias: u64,
    spare_bits: u64,
}

pub(super) struct Packing {
    /// By item type.
    fields: Vec<Field>,
    /// By word.
    guards: Vec<Guard>,
}

impl Packing {
    /// Gives a field to each scarce item type that has one of these shapes.
    pub fn new(model: &Model, shapes: &[Shape]) -> Self {
        let mut fields = vec![Field::default(); model.item_types.len()];
        let mut guards = vec![Guard::default()];
        let mut shift = 0;
        for shape in shapes {
            let item_type = &model.item_types[shape.item_type];
            if !item_type.is_scarce || fields[shape.item_type].mask > 0 {
                continue;
            }
            let bits = item_type.demand.ilog2() + 1;
            if shift + bits >= u64::BITS {
                guards.push(Guard::default());
                shift = 0;
            }
            let word = guards.len() - 1;
            let mask = (1 << bits) - 1;
            fields[shape.item_type] = Field { word, shift, mask };
            guards[word].bias |= (mask - item_type.demand) << shift;
            guards[word].spare_bits |= 1 << (shift + bits);
            shift += bits + 1;
        }
        Self { fields, guards }
    }

    pub fn no_piece(&self) -> Counts {
        Counts::from_elem(0, self.guards.len())
    }

    pub fn one_piece(&self, item_type: usize) -> Counts {
        let Field { word, shift, mask } = self.fields[item_type];
        let mut counts = self.no_piece();
        counts[word] = (mask & 1) << shift;
        counts
    }

    pub fn count(&self, counts: &[u64], item_type: usize) -> u64 {
        let Field { word, shift, mask } = self.fields[item_type];
        counts[word] >> shift & mask
    }

    /// Whether two sets of pieces together keep within the demands.
    pub fn keep_demands(&self, one: &[u64], other: &[u64]) -> bool {
        let sums = one.iter().zip(other).map(|(one, other)| one + other);
        sums.zip(&self.guards).all(|(sum, guard)| (sum + guard.bias) & guard.spare_bits == 0)
    }
}
