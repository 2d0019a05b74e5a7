//! A subproblem: strips that are filled, strips whose width is fixed, and width that is open.

use smallvec::SmallVec;

use super::layout::{FilledStrip, Lots};
use super::prepare::Problem;

/// A shape that may still be part of a better pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Live {
    pub shape: u32,
    /// Whether its class may get more strips from the open width.
    pub opens: bool,
    /// What is left of its kind's demand.
    pub left: u64,
    /// Its kind's multiplier.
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
    pub view: usize,
    /// By rising shape number.
    pub shapes: Vec<Live>,
    pub filled: Vec<FilledStrip>,
    /// The value of `filled`.
    pub value: i64,
    /// The empty strips, widest first.
    pub profile: SmallVec<[Run; 8]>,
    /// 0 once the profile is complete.
    pub open_width: u32,
    /// No pattern in this subproblem is worth more.
    pub bound: i64,
    /// The step size that suited its parent's multipliers; 0 for none.
    pub step: f64,
}

impl Node {
    /// The whole problem for one view, with a starting multiplier for each kind.
    pub fn root(problem: &Problem, view: usize, multipliers: &[i64]) -> Self {
        let shapes = problem.views[view].shapes.iter().zip(0..).map(|(entry, shape)| {
            let kind = entry.kind as usize;
            let (left, multiplier) = (problem.kinds[kind].demand, multipliers[kind]);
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
            self.value += problem.kinds[shape.kind as usize].value * pieces as i64;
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
