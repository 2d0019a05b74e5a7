//! A workshop's job from its files: cut lists in, and steps, drawings, labels and offcuts out.

use std::ffi::{CString, c_char};
use std::time::{Duration, Instant};

use twocut::formats::{CutList, Input, Job, Refusal, Settings};
use twocut::{Plan, PlanOptions};

use crate::boundary::{
    Failure, array, bad_input, change, free, guarded, handle, put, text, twocut_status,
};
use crate::options::{or_default, twocut_options, with_rules_of};

/// One of the command line's options, with `_` for `-`: {"kerf", "3.2"}, {"deduct_edges", "true"}.
#[repr(C)]
pub struct twocut_setting {
    pub name: *const c_char,
    pub value: *const c_char,
}

/// A cut list with its plan.
pub struct twocut_job {
    job: Job,
    plan: Plan,
    elapsed: Duration,
    /// The last text that it has written.
    text: CString,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        bad_input(&refusal.to_string())
    }
}

/// Reads a cut list in text, CSV or JSON, and plans it. `stock` is a table of stock, and may be null. The setting
/// "partial" may be "true" too. The rules of `options` hold where the settings give none, with their sizes in the list's
/// unit. The caller frees the job with `twocut_job_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_plan(
    list: *const c_char,
    stock: *const c_char,
    settings: *const twocut_setting,
    setting_count: usize,
    options: *const twocut_options,
    job: *mut *mut twocut_job,
) -> twocut_status {
    guarded(|| unsafe {
        let pair = |setting: &twocut_setting| {
            Ok((text(setting.name, "a setting's name")?, text(setting.value, "a setting's value")?))
        };
        let pairs: Vec<_> = array(settings, setting_count, 0..=1 << 16, "settings")?
            .iter()
            .map(pair)
            .collect::<Result<_, Failure>>()?;
        let (partial, pairs): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|(name, _)| name == "partial");
        let is_partial = match partial.last() {
            Some((_, value)) => value
                .to_lowercase()
                .parse()
                .map_err(|_| bad_input("partial: expected true or false"))?,
            None => false,
        };
        let settings = with_rules_of(options, Settings::from_pairs(&pairs)?)?;
        let mut input = Input::new("", text(list, "list")?);
        if !stock.is_null() {
            input = input.with_sheets("the stock", text(stock, "stock")?);
        }
        put(job, "job", || {
            let job = CutList::read(&input, &settings)?.order(&settings, or_default(options))?;
            let start = Instant::now();
            let effort = PlanOptions::new().with_partial(is_partial);
            let plan = twocut::plan(job.order(), job.options(), &effort);
            let plan = plan.map_err(|error| {
                Failure(Failure::from(error.clone()).0, job.explain(&error).to_string())
            })?;
            Ok(handle(twocut_job { job, plan, elapsed: start.elapsed(), text: CString::default() }))
        })
    })
}

/// Writes the plan as "text", "json", "svg", "html", "csv", "dxf" or "leftover", or the reader's "notes". The job owns
/// the `output`, which is UTF-8, until its next call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_write(
    job: *mut twocut_job,
    form: *const c_char,
    output: *mut *const c_char,
) -> twocut_status {
    guarded(|| unsafe {
        let planned = change(job, "job")?;
        let report = planned.job.planned(&planned.plan, planned.elapsed);
        let written = match text(form, "form")?.as_str() {
            "notes" => planned.job.notes().iter().map(|note| format!("{note}\n")).collect(),
            form => report.written_as(form)?,
        };
        planned.text = CString::new(written)
            .map_err(|_| bad_input("the output would hold a null character"))?;
        put(output, "output", || Ok(planned.text.as_ptr()))
    })
}

/// Frees a job. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_free(job: *mut twocut_job) {
    unsafe { free(job) }
}
