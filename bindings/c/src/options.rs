//! The rules of cutting and the limits of a run.

use std::ffi::{c_char, c_void};
use std::time::Duration;

use twocut::formats::{Refusal, Setting, Settings};
use twocut::{CutType, FirstCut, Options, PlanOptions, Preference};

use crate::boundary::{
    Failure, bad_input, change, free, guarded, handle, put, text, twocut_status,
};
use crate::progress::{Callback, twocut_plan_progress, twocut_progress};

/// The strips run along the sheet's length.
pub const TWOCUT_ALONG_LENGTH: i32 = 0;
/// The strips run along the sheet's width.
pub const TWOCUT_ALONG_WIDTH: i32 = 1;
/// Whichever gives more.
pub const TWOCUT_BEST_WAY: i32 = 2;

/// Among the cheapest plans, the one with the largest offcut is best. This is the default.
pub const TWOCUT_PREFER_OFFCUT: i32 = 0;
/// The one with the fewest cuts and trimmed parts is best.
pub const TWOCUT_PREFER_CUTS: i32 = 1;
/// The first one that is found will do.
pub const TWOCUT_PREFER_SPEED: i32 = 2;

/// The rules of cutting and the limits of a run. Wherever a call takes options, null means the
/// defaults: two stages, the best way, trimming allowed, no rotation, kerf or margin, one thread, and 2 GB.
#[derive(Default)]
pub struct twocut_options {
    options: Options,
    /// A cut list needs a kerf, and one of 0 cannot be told from the default.
    has_zero_kerf: bool,
    converges_lp: bool,
    pub(crate) progress: Option<Callback<twocut_progress>>,
    plan_progress: Option<Callback<twocut_plan_progress>>,
}

/// What the options ask of a plan. `cost_of` gives a cost in the caller's terms.
pub(crate) unsafe fn effort_of(
    options: *const twocut_options,
    cost_of: impl Fn(u128) -> f64 + Send + Sync + 'static,
) -> PlanOptions {
    let Some(handle) = (unsafe { options.as_ref() }) else { return PlanOptions::new() };
    let effort = PlanOptions::new().with_converge_lp(handle.converges_lp);
    let Some(callback) = &handle.plan_progress else { return effort };
    effort.with_progress(callback.observer(move |now| twocut_plan_progress::new(now, &cost_of)))
}

pub(crate) unsafe fn or_default(options: *const twocut_options) -> Options {
    unsafe { options.as_ref() }.map_or_else(Options::new, |handle| handle.options.clone())
}

/// The settings, and the rules of the options where those give none.
pub(crate) unsafe fn with_rules_of(
    options: *const twocut_options,
    settings: Settings,
) -> Result<Settings, Refusal> {
    match unsafe { options.as_ref() } {
        Some(handle) if handle.has_zero_kerf && !settings.has(Setting::Kerf) => {
            settings.with(Setting::Kerf, "0")?.or_rules_of(&handle.options)
        }
        Some(handle) => settings.or_rules_of(&handle.options),
        None => Ok(settings),
    }
}

/// Changes the library's options in a handle. After an error they are as they were.
unsafe fn set(
    options: *mut twocut_options,
    with: impl FnOnce(Options) -> Result<Options, Failure>,
) -> twocut_status {
    guarded(|| {
        let handle = unsafe { change(options, "options") }?;
        handle.options = with(handle.options.clone())?;
        Ok(())
    })
}

/// Makes the default options. The caller frees them with `twocut_options_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_new(options: *mut *mut twocut_options) -> twocut_status {
    guarded(|| unsafe { put(options, "options", || Ok(handle(twocut_options::default()))) })
}

/// Frees options. They may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_free(options: *mut twocut_options) {
    unsafe { free(options) }
}

/// Which patterns count, by the command line's name: "two-stage", "three-stage", "t-shape",
/// "guillotine", or "N-group" as in "1-group".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_pattern_type(
    options: *mut twocut_options,
    name: *const c_char,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_pattern_type(text(name, "name")?.parse()?))) }
}

/// `TWOCUT_ALONG_LENGTH`, `TWOCUT_ALONG_WIDTH` or `TWOCUT_BEST_WAY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_first_cut(
    options: *mut twocut_options,
    way: i32,
) -> twocut_status {
    unsafe {
        set(options, |before| match way {
            TWOCUT_ALONG_LENGTH => Ok(before.with_first_cut(FirstCut::Length)),
            TWOCUT_ALONG_WIDTH => Ok(before.with_first_cut(FirstCut::Width)),
            TWOCUT_BEST_WAY => Ok(before.with_first_cut(FirstCut::Best)),
            _ => Err(bad_input("there is no such first cut")),
        })
    }
}

/// Whether every piece must be as wide as its strip, or in three stages as long as its stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_exact(
    options: *mut twocut_options,
    exact: bool,
) -> twocut_status {
    let cut_type = if exact { CutType::Exact } else { CutType::NonExact };
    unsafe { set(options, |before| Ok(before.with_cut_type(cut_type))) }
}

/// Whether items without a rule of their own may turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_rotation(
    options: *mut twocut_options,
    allowed: bool,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_rotation(allowed))) }
}

/// The blade's thickness. It is lost between neighbours only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_kerf(
    options: *mut twocut_options,
    kerf: u64,
) -> twocut_status {
    if let Some(handle) = unsafe { options.as_mut() } {
        handle.has_zero_kerf = kerf == 0;
    }
    unsafe { set(options, |before| Ok(before.with_kerf(kerf))) }
}

/// What is lost at the start and the end of the length, and at those of the width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_margins(
    options: *mut twocut_options,
    left: u64,
    right: u64,
    bottom: u64,
    top: u64,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_margins([left, right, bottom, top]))) }
}

/// The least and the greatest width of a strip that holds pieces, and the least width of waste. 0 is no limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_saw_limits(
    options: *mut twocut_options,
    min_strip: u64,
    max_strip: u64,
    min_waste: u64,
) -> twocut_status {
    unsafe {
        set(options, |before| {
            Ok(before
                .with_min_strip(min_strip)
                .with_max_strip((max_strip > 0).then_some(max_strip))
                .with_min_waste(min_waste))
        })
    }
}

/// What counts among the cheapest plans: `TWOCUT_PREFER_OFFCUT`, `TWOCUT_PREFER_CUTS` or `TWOCUT_PREFER_SPEED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_preference(
    options: *mut twocut_options,
    preference: i32,
) -> twocut_status {
    unsafe {
        set(options, |before| match preference {
            TWOCUT_PREFER_OFFCUT => Ok(before.with_preference(Preference::Offcut)),
            TWOCUT_PREFER_CUTS => Ok(before.with_preference(Preference::Cuts)),
            TWOCUT_PREFER_SPEED => Ok(before.with_preference(Preference::Speed)),
            _ => Err(bad_input("there is no such preference")),
        })
    }
}

/// The saw cuts up to so many equal sheets at once, in one cycle. A plan is then judged by its cost with that of its
/// cycles added. Its `is_optimal` and its bounds are still about the stock alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_book(
    options: *mut twocut_options,
    sheets: u64,
) -> twocut_status {
    unsafe {
        set(options, |before| match sheets {
            0 => Err(bad_input("a book has at least one sheet")),
            _ => Ok(before.with_book(sheets)),
        })
    }
}

/// What one cycle costs, in the terms of the sheets' costs. The default is a quarter of the material's dearest sheet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_cycle_cost(
    options: *mut twocut_options,
    cost: f64,
) -> twocut_status {
    unsafe {
        set(options, |before| match cost {
            0.0..f64::INFINITY => Ok(before.with_cycle_cost(cost)),
            _ => Err(bad_input("a cycle's cost is a finite number from 0")),
        })
    }
}

/// Whether `twocut_check_plan` and `twocut_job_check` let a plan cut more than the demand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_allow_surplus(
    options: *mut twocut_options,
    allowed: bool,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_allow_surplus(allowed))) }
}

/// Whether a plan solves its LP to the end, also where that cannot raise the bound on the sheets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_converge_lp(
    options: *mut twocut_options,
    converge: bool,
) -> twocut_status {
    guarded(|| {
        unsafe { change(options, "options") }?.converges_lp = converge;
        Ok(())
    })
}

/// Ends each call after this long, with the best result so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_time_limit(
    options: *mut twocut_options,
    seconds: f64,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_time_limit(duration(seconds)?))) }
}

pub(crate) fn duration(seconds: f64) -> Result<Duration, Failure> {
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| bad_input("a time limit is a finite number from 0"))
}

/// The most threads to search on, up to 1024; 0 means one per core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_threads(
    options: *mut twocut_options,
    threads: u32,
) -> twocut_status {
    unsafe {
        set(options, |before| match threads {
            ..=1024 => Ok(before.with_threads(threads as usize)),
            _ => Err(bad_input("there can be at most 1024 threads")),
        })
    }
}

/// Caps the search's memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_memory_limit(
    options: *mut twocut_options,
    bytes: u64,
) -> twocut_status {
    unsafe { set(options, |before| Ok(before.with_memory_limit(bytes))) }
}

/// Ends a run, with the best result so far, once `stop` returns true. It is called every few
/// microseconds, from any searching thread, and must not throw. The caller owns `data`, which must
/// outlive these options and every pricer made with them. Either pointer may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_stop(
    options: *mut twocut_options,
    stop: Option<unsafe extern "C" fn(data: *mut c_void) -> bool>,
    data: *mut c_void,
) -> twocut_status {
    // An address, unlike a pointer, may be sent to other threads.
    let address = data.expose_provenance();
    let signal = move || {
        stop.is_some_and(|stop| unsafe { stop(std::ptr::with_exposed_provenance_mut(address)) })
    };
    unsafe { set(options, |before| Ok(before.with_stop_signal(signal))) }
}

/// Has `twocut_solve` call `progress` when its value or its bound has improved, from any searching thread. It must not
/// throw. The caller owns `data`. Either pointer may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_progress(
    options: *mut twocut_options,
    progress: Option<unsafe extern "C" fn(now: *const twocut_progress, data: *mut c_void)>,
    data: *mut c_void,
) -> twocut_status {
    guarded(|| {
        unsafe { change(options, "options") }?.progress =
            progress.map(|function| Callback::new(function, data));
        Ok(())
    })
}

/// The same for plans and jobs, on the caller's thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_options_set_plan_progress(
    options: *mut twocut_options,
    progress: Option<unsafe extern "C" fn(now: *const twocut_plan_progress, data: *mut c_void)>,
    data: *mut c_void,
) -> twocut_status {
    guarded(|| {
        unsafe { change(options, "options") }?.plan_progress =
            progress.map(|function| Callback::new(function, data));
        Ok(())
    })
}
