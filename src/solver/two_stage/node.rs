//! A subproblem: strips that are filled, strips whose width is fixed, and width that is open.

use smallvec::SmallVec;

use crate::model::{FilledStrip, Layout, Lots, Problem};

/// A shape that may still be part of a better pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Live {
    pub shape: u32,
    /// Whether its class may get more strips from the open width.
    pub opens: bool,
    /// What is left of its item type's demand.
    pub left: u64,
    /// Its item type's multiplier.
    pub multiplier: i64,
}

/// `count` empty strips of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub class: u32,
    pub count: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    view: usize,
    /// By rising shape number.
    shapes: Vec<Live>,
    filled: Vec<FilledStrip>,
    /// The value of `filled`.
    value: i64,
    /// The empty strips, widest first.
    profile: SmallVec<[Run; 8]>,
    /// 0 once the profile is complete.
    open_width: u32,
    /// No pattern in this subproblem is worth more.
    bound: i64,
    /// The step size that suited its parent's multipliers; 0 for none.
    step: f64,
}

impl Node {
    /// The whole problem for one view, with a starting multiplier for each item type.
    pub fn root(problem: &Problem, view: usize, multipliers: &[i64]) -> Self {
        let shapes = problem.views[view].shapes.iter().zip(0..).map(|(entry, shape)| {
            let item_type = entry.item_type as usize;
            let (left, multiplier) = (problem.item_types[item_type].demand, multipliers[item_type]);
            Live { shape, opens: true, left, multiplier }
        });
        Self {
            view,
            shapes: shapes.collect(),
            filled: Vec::new(),
            value: 0,
            profile: SmallVec::new(),
            open_width: problem.views[view].width,
            bound: problem.ceiling,
            step: 0.0,
        }
    }

    /// A node whose filled strips are known only by their value. `profile` has a class for each strip.
    pub fn of_parts(
        view: usize,
        shapes: impl Iterator<Item = Live>,
        value: i64,
        profile: impl Iterator<Item = u32>,
        open_width: u32,
    ) -> Self {
        let classes: Vec<u32> = profile.collect();
        let profile = classes
            .chunk_by(u32::eq)
            .map(|run| Run { class: run[0], count: run.len() as u32 })
            .collect();
        Self {
            view,
            shapes: shapes.collect(),
            filled: Vec::new(),
            value,
            profile,
            open_width,
            bound: 1 << 61,
            step: 0.0,
        }
    }

    pub fn view(&self) -> usize {
        self.view
    }

    pub fn shapes(&self) -> &[Live] {
        &self.shapes
    }

    pub fn filled(&self) -> &[FilledStrip] {
        &self.filled
    }

    pub fn value(&self) -> i64 {
        self.value
    }

    pub fn profile(&self) -> &[Run] {
        &self.profile
    }

    pub fn open_width(&self) -> u32 {
        self.open_width
    }

    pub fn bound(&self) -> i64 {
        self.bound
    }

    pub fn step(&self) -> f64 {
        self.step
    }

    pub fn set_step(&mut self, step: f64) {
        self.step = step;
    }

    /// Takes in a valid bound, and returns the least so far.
    pub fn cap_bound(&mut self, bound: i64) -> i64 {
        self.bound = self.bound.min(bound);
        self.bound
    }

    /// Completes the profile.
    pub fn close(&mut self) {
        self.open_width = 0;
    }

    /// Visits the shapes in order. Each may get another multiplier, stop opening strips, or go.
    pub fn retain_shapes(&mut self, keep: impl FnMut(&mut Live) -> bool) {
        self.shapes.retain_mut(keep);
    }

    /// Drops the shapes that are used up, or that no empty strip and no new one can hold.
    pub fn drop_unplaceable_shapes(&mut self, problem: &Problem) {
        let view = &problem.views[self.view];
        let (mut runs, mut has_strip) = (self.profile.as_slice(), false);
        self.shapes.retain(|live| {
            if live.left == 0 {
                return false;
            }
            let shape = &view.shapes[live.shape as usize];
            while runs.first().is_some_and(|run| run.class < shape.class) {
                runs = &runs[1..];
            }
            let own_strip = runs.first().is_some_and(|run| run.class == shape.class)
                || (live.opens && shape.width <= self.open_width);
            has_strip = own_strip || (has_strip && !problem.sizes.exact);
            has_strip
        });
    }

    /// The filled strips and `more`.
    pub fn layout_with(&self, more: impl Iterator<Item = FilledStrip>) -> Layout {
        Layout { view: self.view, strips: self.filled.iter().cloned().chain(more).collect() }
    }

    /// Whether the invariants of the fields hold.
    pub fn is_consistent(&self, problem: &Problem) -> bool {
        let view = &problem.views[self.view];
        let width = |class: u32, count: u32| {
            u64::from(view.class_widths[class as usize]) * u64::from(count)
        };
        let class_of = |strip: &FilledStrip| view.shapes[strip.lots[0].shape as usize].class;
        let filled: u64 = self.filled.iter().map(|s| width(class_of(s), s.repeat)).sum();
        let empty: u64 = self.profile.iter().map(|run| width(run.class, run.count)).sum();
        let agrees_with_twin = |live: &Live| {
            let twin = view.shapes[live.shape as usize].twin.and_then(|twin| self.position(twin));
            twin.is_none_or(|twin| self.shapes[twin].left == live.left)
        };
        self.shapes.is_sorted_by(|a, b| a.shape < b.shape)
            && self.shapes.iter().all(|live| live.multiplier >= 0 && agrees_with_twin(live))
            && self.profile.is_sorted_by(|a, b| a.class < b.class)
            && self.profile.iter().all(|run| run.count > 0)
            && filled + empty + u64::from(self.open_width) <= view.width.into()
    }

    /// Adds an empty strip of `class`. Later ones may not be wider, which is the paper's (66).
    pub fn open_strip(&mut self, problem: &Problem, class: u32) {
        let view = &problem.views[self.view];
        self.open_width -= view.class_widths[class as usize];
        match self.profile.last_mut() {
            Some(run) if run.class == class => run.count += 1,
            _ => self.profile.push(Run { class, count: 1 }),
        }
        let wider = |live: &&mut Live| view.shapes[live.shape as usize].class < class;
        self.shapes.iter_mut().take_while(wider).for_each(|live| live.opens = false);
    }

    /// Fills `repeat` strips of `class` with `lots`, which the demands must allow. The strips come
    /// from the profile while it has any, and then from the open width.
    pub fn fill_strips(&mut self, problem: &Problem, class: u32, lots: Lots, repeat: u32) {
        let view = &problem.views[self.view];
        let mut from_open = repeat;
        if let Some(position) = self.profile.iter().position(|run| run.class == class) {
            let run = &mut self.profile[position];
            let taken = run.count.min(repeat);
            (run.count, from_open) = (run.count - taken, repeat - taken);
            if run.count == 0 {
                self.profile.remove(position);
            }
        }
        self.open_width -= from_open * view.class_widths[class as usize];
        for lot in &lots {
            let shape = &view.shapes[lot.shape as usize];
            let pieces = u64::from(lot.count) * u64::from(repeat);
            self.value += problem.item_types[shape.item_type as usize].value * pieces as i64;
            for number in [Some(lot.shape), shape.twin].into_iter().flatten() {
                if let Some(position) = self.position(number) {
                    self.shapes[position].left -= pieces;
                }
            }
        }
        match self.filled.last_mut() {
            Some(last) if last.lots == lots => last.repeat += repeat,
            _ => self.filled.push(FilledStrip { lots, repeat }),
        }
    }

    /// Where a shape is in `shapes`, if it is live.
    pub fn position(&self, shape: u32) -> Option<usize> {
        self.shapes.binary_search_by_key(&shape, |live| live.shape).ok()
    }

    pub fn heap_bytes(&self) -> usize {
        let spilled = |strip: &FilledStrip| size_of_val(strip.lots.as_slice());
        self.shapes.capacity() * size_of::<Live>()
            + self.filled.capacity() * size_of::<FilledStrip>()
            + self.filled.iter().map(spilled).sum::<usize>()
            + size_of_val(self.profile.as_slice())
    }
}
