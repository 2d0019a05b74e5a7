//! A node of the tree: strips that are filled, empty strips whose width is fixed, and width that is open.

use smallvec::SmallVec;

use crate::model::{FilledStrip, Layout, Lots, Problem};

/// A shape that may still be part of a better pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LiveShape {
    pub shape: u32,
    /// Whether its class may get more strips from the open width.
    pub opens: bool,
    /// What is left of its item type's demand.
    pub left: u64,
    /// Its item type's multiplier.
    pub multiplier: i64,
}

/// `count` empty strips of one class.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EmptyStrips {
    pub class: u32,
    pub count: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct StripNode {
    pub view: usize,
    /// By rising shape number.
    pub shapes: Vec<LiveShape>,
    pub filled: Vec<FilledStrip>,
    /// The value of the filled strips.
    pub value: i64,
    /// The empty strips, widest first.
    pub profile: SmallVec<[EmptyStrips; 8]>,
    /// 0 once the profile is complete.
    pub open_width: u32,
    /// No pattern below this node is worth more.
    pub bound: i64,
    /// The step size that suited its parent's multipliers; 0 for none.
    pub step_size: f64,
}

impl StripNode {
    /// The whole problem for one view, with a starting multiplier for each item type.
    pub fn root(problem: &Problem, view: usize, multipliers: &[i64]) -> Self {
        let shapes = problem.views[view].shapes.iter().zip(0..).map(|(shape, number)| LiveShape {
            shape: number,
            opens: true,
            left: problem.type_of(shape).demand,
            multiplier: multipliers[shape.item_type as usize],
        });
        Self {
            view,
            shapes: shapes.collect(),
            filled: Vec::new(),
            value: 0,
            profile: SmallVec::new(),
            open_width: problem.views[view].width,
            bound: problem.ceiling,
            step_size: 0.0,
        }
    }

    /// Takes in a valid bound, and returns the least so far.
    pub fn cap_bound(&mut self, bound: i64) -> i64 {
        self.bound = self.bound.min(bound);
        self.bound
    }

    /// Drops the shapes that are used up, or that no empty strip and no new one can hold.
    pub fn drop_unplaceable_shapes(&mut self, problem: &Problem) {
        let view = &problem.views[self.view];
        let mut profile = self.profile.as_slice();
        let mut has_strip = false;
        self.shapes.retain(|live| {
            if live.left == 0 {
                return false;
            }
            let shape = &view.shapes[live.shape as usize];
            while profile.first().is_some_and(|strips| strips.class < shape.class) {
                profile = &profile[1..];
            }
            let has_strip_of_class =
                profile.first().is_some_and(|strips| strips.class == shape.class)
                    || (live.opens && shape.width <= self.open_width);
            has_strip = has_strip_of_class || (has_strip && !problem.sizes.exact);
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
        let filled: u64 =
            self.filled.iter().map(|strip| width(class_of(strip), strip.repeat)).sum();
        let empty: u64 = self.profile.iter().map(|strips| width(strips.class, strips.count)).sum();
        let agrees_with_twin = |live: &LiveShape| {
            let twin = view.shapes[live.shape as usize].twin.and_then(|twin| self.position(twin));
            twin.is_none_or(|twin| self.shapes[twin].left == live.left)
        };
        self.shapes.is_sorted_by(|a, b| a.shape < b.shape)
            && self.shapes.iter().all(|live| live.multiplier >= 0 && agrees_with_twin(live))
            && self.profile.is_sorted_by(|a, b| a.class < b.class)
            && self.profile.iter().all(|strips| strips.count > 0)
            && filled + empty + u64::from(self.open_width) <= view.width.into()
    }

    /// Adds an empty strip of `class`. Strips can be reordered, so later ones may not be wider. That is
    /// constraint (66) of Yanasse and Morabito.
    pub fn open_strip(&mut self, problem: &Problem, class: u32) {
        let view = &problem.views[self.view];
        self.open_width -= view.class_widths[class as usize];
        match self.profile.last_mut() {
            Some(strips) if strips.class == class => strips.count += 1,
            _ => self.profile.push(EmptyStrips { class, count: 1 }),
        }
        let is_wider = |live: &&mut LiveShape| view.shapes[live.shape as usize].class < class;
        self.shapes.iter_mut().take_while(is_wider).for_each(|live| live.opens = false);
    }

    /// Fills `repeat` strips of `class` with `lots`, which the demands must allow. The strips come
    /// from the profile while it has any, and then from the open width.
    pub fn fill_strips(&mut self, problem: &Problem, class: u32, lots: Lots, repeat: u32) {
        let view = &problem.views[self.view];
        let mut from_profile = 0;
        if let Some(position) = self.profile.iter().position(|strips| strips.class == class) {
            let strips = &mut self.profile[position];
            from_profile = strips.count.min(repeat);
            strips.count -= from_profile;
            if strips.count == 0 {
                self.profile.remove(position);
            }
        }
        self.open_width -= (repeat - from_profile) * view.class_widths[class as usize];
        for lot in &lots {
            let shape = &view.shapes[lot.shape as usize];
            let pieces = u64::from(lot.count) * u64::from(repeat);
            self.value += problem.type_of(shape).value * pieces as i64;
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
        self.shapes.capacity() * size_of::<LiveShape>()
            + self.filled.capacity() * size_of::<FilledStrip>()
            + self.filled.iter().map(spilled).sum::<usize>()
            + size_of_val(self.profile.as_slice())
    }
}
