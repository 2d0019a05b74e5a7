//! A faster brute force for few items: the least width for every vector of counts.

use twocut::FirstCut;

use super::brute_force::shapes;
use super::cases::Case;

/// Every vector of counts up to `most`, numbered in mixed radix.
pub struct Lattice {
    pub vectors: Vec<Vec<u64>>,
    pub most: Vec<u64>,
}

impl Lattice {
    pub fn new(most: Vec<u64>) -> Self {
        let vector = |mut number: u64| {
            let digit = |&most: &u64| {
                let digit = number % (most + 1);
                number /= most + 1;
                digit
            };
            most.iter().map(digit).collect()
        };
        let vectors = (0..most.iter().map(|most| most + 1).product()).map(vector).collect();
        Self { vectors, most }
    }

    /// The number of the sum of two vectors, if it is within `most`.
    pub fn sum(&self, a: usize, b: usize) -> Option<usize> {
        let mut counts = self.vectors[a].iter().zip(&self.vectors[b]).zip(&self.most);
        counts.all(|((a, b), most)| a + b <= *most).then_some(a + b)
    }

    /// For each vector: whether one sheet can give exactly those pieces.
    pub fn cuttable(&self, case: &Case) -> Vec<bool> {
        let mut cuttable = vec![false; self.vectors.len()];
        for (along_length, other) in [(true, FirstCut::Width), (false, FirstCut::Length)] {
            if case.first_cut != other {
                self.mark_cuttable(case, along_length, &mut cuttable);
            }
        }
        cuttable
    }

    fn mark_cuttable(&self, case: &Case, along_length: bool, cuttable: &mut [bool]) {
        let ((length, width), shapes) = shapes(case, along_length);
        let holds = |strip_width: u64, counts: &[u64]| {
            let fits = |across| across == strip_width || (across < strip_width && !case.exact);
            let mut used = 0;
            for (item, count) in counts.iter().enumerate().filter(|entry| *entry.1 > 0) {
                let ways = shapes.iter().filter(|shape| shape.0 == item && fits(shape.2));
                let Some(shortest) = ways.map(|shape| shape.1).min() else { return false };
                used += count * (shortest + case.kerf);
            }
            used <= length + case.kerf
        };
        let mut widths: Vec<u64> = shapes.iter().map(|shape| shape.2).collect();
        widths.sort_unstable();
        widths.dedup();
        let narrowest = |number: usize| {
            let widest_fits = case.exact || holds(*widths.last()?, &self.vectors[number]);
            let mut widths = widths.iter().filter(|_| widest_fits);
            widths
                .find(|&&width| holds(width, &self.vectors[number]))
                .map(|w| (w + case.kerf, number))
        };
        let mut strips: Vec<(u64, usize)> = (1..self.vectors.len()).filter_map(narrowest).collect();
        strips.sort_unstable();
        // The most width that can be left after cutting each vector.
        let mut left = vec![None; self.vectors.len()];
        left[0] = Some(width + case.kerf);
        for number in 0..left.len() {
            let Some(room) = left[number] else { continue };
            cuttable[number] = true;
            for &(strip_width, strip) in strips.iter().take_while(|strip| strip.0 <= room) {
                if let Some(sum) = self.sum(number, strip) {
                    left[sum] = left[sum].max(Some(room - strip_width));
                }
            }
        }
    }
}

pub fn optimum(case: &Case) -> u64 {
    let (sheet, items) = (case.instance.sheet(), case.instance.items());
    let most = items.iter().map(|item| {
        let by_area = sheet.length() * sheet.width() / (item.length() * item.width());
        item.demand().unwrap_or(u64::MAX).min(by_area)
    });
    let lattice = Lattice::new(most.collect());
    let value =
        |counts: &Vec<u64>| counts.iter().zip(items).map(|(n, item)| n * item.value()).sum();
    let cuttable = lattice.vectors.iter().zip(lattice.cuttable(case)).filter(|entry| entry.1);
    cuttable.map(|entry| value(entry.0)).max().unwrap()
}
