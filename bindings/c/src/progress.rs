//! Callbacks that follow a run.

use std::ffi::c_void;
use std::ptr::with_exposed_provenance_mut;

use twocut::{PlanProgress, Progress};

/// How far `twocut_solve` has come.
#[repr(C)]
pub struct twocut_progress {
    pub value: u64,
    /// No pattern is worth more.
    pub bound: u64,
}

/// How far a plan has come. A job's costs are in the terms of its stock, and so need not be whole.
#[repr(C)]
pub struct twocut_plan_progress {
    pub sheets: u64,
    /// No plan takes fewer sheets.
    pub bound: u64,
    pub cost: f64,
    /// No plan costs less.
    pub cost_bound: f64,
}

/// A caller's function, with the address of its data.
pub(crate) struct Callback<News> {
    function: unsafe extern "C" fn(*const News, *mut c_void),
    address: usize,
}

impl<News: 'static> Callback<News> {
    pub(crate) fn new(
        function: unsafe extern "C" fn(*const News, *mut c_void),
        data: *mut c_void,
    ) -> Self {
        Self { function, address: data.expose_provenance() }
    }

    /// `news_of` puts the library's progress into the caller's form.
    pub(crate) fn observer<Now>(
        &self,
        news_of: impl Fn(Now) -> News + Send + Sync + 'static,
    ) -> impl Fn(Now) + Send + Sync + 'static {
        let Self { function, address } = *self;
        move |now| unsafe { function(&news_of(now), with_exposed_provenance_mut(address)) }
    }
}

impl From<Progress> for twocut_progress {
    fn from(now: Progress) -> Self {
        Self { value: now.value, bound: now.bound }
    }
}

impl twocut_plan_progress {
    pub(crate) fn new(now: PlanProgress, cost_of: impl Fn(u128) -> f64) -> Self {
        Self {
            sheets: now.sheets,
            bound: now.bound,
            cost: cost_of(now.cost),
            cost_bound: cost_of(now.cost_bound),
        }
    }
}
