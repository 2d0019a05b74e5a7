//! A workshop's job from its files: cut lists in, and steps, drawings, labels and offcuts out.

use std::ffi::{CString, c_char};
use std::time::{Duration, Instant};

use twocut::formats::{CutList, Input, Job, Refusal, Settings};
use twocut::{Plan, PlanOptions};

use crate::boundary::{
    Failure, array, bad_input, change, free, guarded, handle, put, text, twocut_status,
};
use crate::options::{or_default, twocut_options};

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
/// "partial" may be "true" too. Of `options` it takes the limits of the run. The caller frees the job with
/// `twocut_job_free`.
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
        let pair = |own: &twocut_setting| {
            Ok((text(own.name, "a setting's name")?, text(own.value, "a setting's value")?))
        };
        let pairs: Vec<_> = array(settings, setting_count, 0..=1 << 16, "settings")?
            .iter()
            .map(pair)
            .collect::<Result<_, Failure>>()?;
        let (partial, pairs): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|own| own.0 == "partial");
        let (settings, input) =
            (Settings::from_pairs(&pairs)?, Input::new("", text(list, "list")?));
        let input = text(stock, "stock")
            .into_iter()
            .fold(input, |own, stock| own.with_sheets("the stock", stock));
        put(job, "job", || {
            let (job, start) = (
                CutList::read(&input, &settings)?.order(&settings, or_default(options))?,
                Instant::now(),
            );
            let effort = PlanOptions::new()
                .with_partial(partial.iter().any(|own| own.1.eq_ignore_ascii_case("true")));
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
        let own = change(job, "job")?;
        let report = own.job.planned(&own.plan, own.elapsed);
        let written = match text(form, "form")?.as_str() {
            "text" => report.text(),
            "json" => report.json(),
            "svg" => report.svg()?,
            "html" => report.html()?,
            "csv" => report.csv()?,
            "dxf" => report.dxf()?,
            "leftover" => report.leftover()?,
            "notes" => own.job.notes().iter().map(|note| format!("{note}\n")).collect(),
            _ => {
                return Err(bad_input(
                    "the forms are text, json, svg, html, csv, dxf, leftover and notes",
                ));
            }
        };
        own.text = CString::new(written)
            .map_err(|_| bad_input("the output would hold a null character"))?;
        put(output, "output", || Ok(own.text.as_ptr()))
    })
}

/// Frees a job. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_free(job: *mut twocut_job) {
    unsafe { free(job) }
}
