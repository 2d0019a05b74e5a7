//! The waiting states of a beam. Those that leave about the same area compete, in one band.

use std::cmp::Reverse;

use crate::search::work;

/// A beam has this many bands.
pub(crate) const BANDS: usize = 64;

#[derive(Clone)]
pub(crate) struct Band<T> {
    /// Each with its promise: the reduced profit that it has, and that of a table for the rest.
    pub children: Vec<(i32, T)>,
    /// The least promise that can still get in.
    pub floor: i32,
}

impl<T> Band<T> {
    fn keep_best(&mut self, count: usize) {
        if self.children.len() > count {
            let (_, &mut (first_dropped, _), _) =
                self.children.select_nth_unstable_by_key(count, |&(promise, _)| Reverse(promise));
            self.floor = first_dropped + 1;
            self.children.truncate(count);
        }
    }

    /// Keeps the best so many, once it has twice that. Returns the work.
    #[inline]
    pub fn thin(&mut self, most: usize) -> usize {
        let count = self.children.len();
        if count < 2 * most {
            return 0;
        }
        self.keep_best(most);
        work::SELECTED * count
    }

    /// Takes out the best so many.
    pub fn take(&mut self, most: usize) -> Vec<(i32, T)> {
        self.keep_best(most);
        std::mem::take(&mut self.children)
    }
}

pub(crate) struct Bands<T> {
    /// By falling area.
    pub all: Vec<Band<T>>,
    /// The bands for each unit of area.
    per_area: f32,
}

impl<T: Clone> Bands<T> {
    pub fn new(area: u64) -> Self {
        let all = vec![Band { children: Vec::new(), floor: 0 }; BANDS];
        Self { all, per_area: (BANDS - 1) as f32 / area as f32 }
    }

    /// The most that they take, if each keeps so many.
    pub fn bytes(most: usize) -> usize {
        2 * BANDS * 2 * most * size_of::<(i32, T)>()
    }

    /// The band to go on with: of those with children, the one that leaves the most area. A state's children may be
    /// in its own band, but in no earlier one.
    pub fn first_waiting(&self) -> Option<usize> {
        self.all.iter().position(|band| !band.children.is_empty())
    }

    /// The band of a state that leaves this area.
    #[inline(always)]
    pub fn of(&self, area: u64) -> usize {
        BANDS - 1 - ((area as i64 as f32 * self.per_area) as i32 as usize).min(BANDS - 1)
    }
}
