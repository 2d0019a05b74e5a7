//! The rules of cutting, and the limits of a run.

use std::fmt;
use std::sync::Arc;
#[cfg(feature = "clock")]
use std::time::Duration;

use super::{CutType, FirstCut, PatternType, Rules, Solution, Trial};

/// How far a running solve has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The value of the best pattern so far.
    pub value: u64,
    /// A proved upper limit on the optimum.
    pub bound: u64,
}

impl Progress {
    #[doc(hidden)]
    pub fn new(value: u64, bound: u64) -> Self {
        Self { value, bound }
    }
}

/// What counts among the cheapest plans of an order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preference {
    /// The largest offcut.
    #[default]
    Offcut,
    /// The fewest cuts and trimmed parts.
    Cuts,
    /// The first plan that is found.
    Speed,
}

pub(super) type StopSignal = Arc<dyn Fn() -> bool + Send + Sync>;
type Keeper = Arc<dyn Fn(&Solution) + Send + Sync>;
type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// A search may take this many bytes by default.
const DEFAULT_MEMORY: u64 = 2_000_000_000;
/// A search needs at least this many bytes.
const LEAST_MEMORY: u64 = 16_000_000;

/// A limit on memory that the process can keep to. The program, its threads and its growing vectors take address space
/// beyond what a search uses.
fn usable_memory(bytes: u64) -> u64 {
    #[cfg(all(feature = "clock", target_os = "linux"))]
    let bytes = {
        use rustix::process::{Resource, getrlimit};
        static ADDRESS_SPACE: std::sync::OnceLock<Option<u64>> = std::sync::OnceLock::new();
        let cap = ADDRESS_SPACE.get_or_init(|| getrlimit(Resource::As).current);
        cap.map_or(bytes, |cap| bytes.min(cap / 3))
    };
    bytes.max(LEAST_MEMORY)
}

/// The rules of cutting and the limits of a run.
///
/// By default: two stages, the better first cut, trimming allowed, no rotation, no kerf, no margin,
/// one thread, no time limit and 2 GB of memory.
#[derive(Clone)]
pub struct Options {
    #[doc(hidden)]
    pub rules: Rules,
    #[doc(hidden)]
    pub allows_surplus: bool,
    #[doc(hidden)]
    pub preference: Preference,
    #[doc(hidden)]
    pub book: u64,
    #[doc(hidden)]
    pub cycle_cost: Option<f64>,
    /// The settings that they were made from, as one line. A certificate records it.
    #[doc(hidden)]
    pub settings: Option<Arc<str>>,
    #[doc(hidden)]
    pub memory_limit: u64,
    #[doc(hidden)]
    pub stop: Option<StopSignal>,
    #[doc(hidden)]
    pub observer: Option<Observer>,
    #[doc(hidden)]
    pub keeper: Option<Keeper>,
    #[doc(hidden)]
    pub trial: Trial,
    #[cfg(feature = "clock")]
    #[doc(hidden)]
    pub time_limit: Option<Duration>,
    #[cfg(feature = "threads")]
    #[doc(hidden)]
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rules: Rules::default(),
            allows_surplus: false,
            preference: Preference::default(),
            book: 1,
            cycle_cost: None,
            settings: None,
            memory_limit: usable_memory(DEFAULT_MEMORY),
            stop: None,
            observer: None,
            keeper: None,
            trial: Trial::default(),
            #[cfg(feature = "clock")]
            time_limit: None,
            #[cfg(feature = "threads")]
            threads: 1,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets which patterns count.
    #[must_use]
    pub fn with_pattern_type(mut self, pattern_type: PatternType) -> Self {
        self.rules.pattern_type = pattern_type;
        self
    }

    /// Sets which way the strips may run.
    #[must_use]
    pub fn with_first_cut(mut self, first_cut: FirstCut) -> Self {
        self.rules.first_cut = first_cut;
        self
    }

    /// Sets whether pieces may be trimmed.
    #[must_use]
    pub fn with_cut_type(mut self, cut_type: CutType) -> Self {
        self.rules.cut_type = cut_type;
        self
    }

    /// Lets items turn by 90°, except those with a rule of their own. Turned and unturned pieces
    /// share the item's demand.
    #[must_use]
    pub fn with_rotation(mut self, allowed: bool) -> Self {
        self.rules.rotation = allowed;
        self
    }

    /// Sets the blade's thickness. It is lost between neighbours, not after the last piece or strip.
    #[must_use]
    pub fn with_kerf(mut self, kerf: u64) -> Self {
        self.rules.kerf = kerf;
        self
    }

    /// Sets what is lost on each of the sheet's four edges, the cut that removes it included.
    #[must_use]
    pub fn with_margin(self, margin: u64) -> Self {
        self.with_margins([margin; 4])
    }

    /// Sets a margin for each edge: the start and the end of the length, then those of the width.
    #[must_use]
    pub fn with_margins(mut self, margins: [u64; 4]) -> Self {
        self.rules.margins = margins;
        self
    }

    /// Sets the least width of a strip that holds pieces, at the first stage of cuts. A narrower piece is cut
    /// from a wider strip and trimmed.
    #[must_use]
    pub fn with_min_strip(mut self, width: u64) -> Self {
        self.rules.min_strip = width;
        self
    }

    /// Sets the greatest width of such a strip, or with `None` no limit.
    #[must_use]
    pub fn with_max_strip(mut self, width: impl Into<Option<u64>>) -> Self {
        self.rules.max_strip = width.into();
        self
    }

    /// Sets the least width of the waste that a cut frees, the kerf not counted. Where less would be left, the
    /// piece must end at the edge.
    #[must_use]
    pub fn with_min_waste(mut self, width: u64) -> Self {
        self.rules.min_waste = width;
        self
    }

    /// Lets a plan that is [checked](super::check_plan) cut more than the demand. No search makes use of it.
    #[must_use]
    pub fn with_allow_surplus(mut self, allowed: bool) -> Self {
        self.allows_surplus = allowed;
        self
    }

    /// Sets what counts among the cheapest plans of an order.
    #[must_use]
    pub fn with_preference(mut self, preference: Preference) -> Self {
        self.preference = preference;
        self
    }

    /// Lets the saw cut up to so many equal sheets at once, in one cycle. A plan is then judged by its cost with
    /// that of its cycles added. It is optimal only if its stock alone is proved to be the cheapest. 0 counts as 1.
    #[must_use]
    pub fn with_book(mut self, sheets: u64) -> Self {
        self.book = sheets.max(1);
        self
    }

    /// Sets what one cycle of the saw costs, in the terms of the stock's costs. The default is a quarter of each
    /// material's dearest sheet. It counts only with a [book](Self::with_book), and as 0 unless it is positive.
    #[must_use]
    pub fn with_cycle_cost(mut self, cost: f64) -> Self {
        self.cycle_cost = Some(if cost > 0.0 { cost.min(f32::MAX.into()) } else { 0.0 });
        self
    }

    /// Caps the search's memory. Near the cap it uses coarser tables and goes depth first; if
    /// that is not enough it ends as [`Stopped`](super::Status::Stopped). Values under 16 MB count
    /// as 16 MB. On Linux it is lowered to a third of any cap on the address space.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = usable_memory(bytes);
        self
    }

    /// Ends the run, with the best result so far, once `stop` returns `true`. It is called every
    /// few microseconds, from any searching thread, so it should be cheap.
    #[must_use]
    pub fn with_stop_signal(mut self, stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.stop = Some(Arc::new(stop));
        self
    }

    /// Calls `observer` from a searching thread when `solve` has improved its value
    /// or its bound.
    #[must_use]
    pub fn with_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Calls `keeper` from a searching thread with each better pattern of `solve`, as the
    /// solution of a run that was stopped there.
    #[must_use]
    pub fn with_improvements(mut self, keeper: impl Fn(&Solution) + Send + Sync + 'static) -> Self {
        self.keeper = Some(Arc::new(keeper));
        self
    }

    /// Switches methods off, sets their seed and counts their work, for a benchmark.
    #[doc(hidden)]
    #[must_use]
    pub fn with_trial(mut self, trial: Trial) -> Self {
        self.trial = trial;
        self
    }

    /// Ends each call after this long, preparation included, with the best result so far.
    #[cfg(feature = "clock")]
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Searches on up to this many threads; 0 means one per core. Extra threads start only once
    /// an instance has proved hard. A finished run has the same value for any number of threads,
    /// but only one thread always gives the same pattern.
    #[cfg(feature = "threads")]
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// With the rules on one size of stock.
    #[doc(hidden)]
    pub fn on(&self, stock: &super::StockSheet) -> Self {
        Self { rules: self.rules.on(stock), ..self.clone() }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Options").field("rules", &self.rules).finish_non_exhaustive()
    }
}
