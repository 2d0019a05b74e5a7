//! A workshop's job from its files: cut lists in, and steps, drawings, labels and offcuts out.

use std::ffi::{CString, c_char};
use std::sync::Arc;
use std::time::{Duration, Instant};

use twocut::Plan;
use twocut::formats::{Claim, CutList, Input, Job, Message, Refusal, Settings};

use crate::boundary::{
    Failure, array, bad_input, bytes, c_string, change, free, guarded, handle, invalid, not_proved,
    owned_text, put, text, twocut_status,
};
use crate::options::{effort_of, or_default, twocut_options, with_rules_of};

/// One of the command line's options, with `_` for `-`: {"kerf", "3.2"}, {"deduct_edges", "true"}.
#[repr(C)]
pub struct twocut_setting {
    pub name: *const c_char,
    pub value: *const c_char,
}

/// A cut list with its plan.
pub struct twocut_job {
    pub(crate) job: Arc<Job>,
    pub(crate) plan: Plan,
    elapsed: Duration,
    /// The last text that it has written.
    text: CString,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        bad_input(refusal)
    }
}

/// A cut list, and what the caller says on it.
struct Request {
    list: CutList,
    settings: Settings,
    is_partial: bool,
}

impl Request {
    unsafe fn read(
        list: *const c_char,
        stock: *const c_char,
        given: &[twocut_setting],
        options: *const twocut_options,
    ) -> Result<Self, Failure> {
        let mut settings = Settings::new();
        let mut is_partial = false;
        for setting in given {
            let name = unsafe { text(setting.name, "a setting's name") }?;
            let value = unsafe { text(setting.value, "a setting's value") }?;
            if name == "partial" {
                let switch = value.to_lowercase().parse();
                is_partial = switch.map_err(|_| bad_input("partial: expected true or false"))?;
            } else {
                settings = settings.with(name.parse()?, &value)?;
            }
        }
        let settings = unsafe { with_rules_of(options, settings) }?;
        let mut input = Input::new("", unsafe { text(list, "list") }?);
        if !stock.is_null() {
            input = input.with_sheets("the stock", unsafe { text(stock, "stock") }?);
        }
        Ok(Self { list: CutList::read(&input, &settings)?, settings, is_partial })
    }
}

/// A job takes at most this many settings.
const MAX_SETTINGS: usize = 1 << 16;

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
        let given = array(settings, setting_count, 0..=MAX_SETTINGS, "settings")?;
        let Request { list, settings, is_partial } = Request::read(list, stock, given, options)?;
        put(job, "job", || {
            let job = Arc::new(list.order(&settings, or_default(options))?);
            let shared = Arc::clone(&job);
            let effort = effort_of(options, move |steps| shared.cost(steps).approximate());
            let effort = effort.with_partial(is_partial);
            let start = Instant::now();
            let plan = twocut::plan(job.order(), job.options(), &effort);
            let plan = plan.map_err(|error| Failure {
                cause: job.explain(&error).to_string(),
                ..error.into()
            })?;
            Ok(handle(twocut_job { job, plan, elapsed: start.elapsed(), text: CString::default() }))
        })
    })
}

/// Writes the plan as "text", "json", "svg", "html", "csv", "dxf" or "leftover", or the reader's "notes". "html" has a
/// label for each piece, "html:part" one for each part, and "html:none" none. The job owns the `output`, which is UTF-8, until its next call.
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
        planned.text = c_string(written)?;
        put(output, "output", || Ok(planned.text.as_ptr()))
    })
}

/// Checks anyone's `result`, as the text that `twocut check` reads, against a list as `twocut_job_plan` takes it. It is
/// `TWOCUT_INVALID` if the result breaks a rule or states a false figure, and `TWOCUT_NOT_PROVED` if there is a
/// `certificate`, which may be null, and that does not prove it the best. `finding` gets the true figures and the
/// rules as JSON, which the caller frees with `twocut_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_check(
    list: *const c_char,
    stock: *const c_char,
    settings: *const twocut_setting,
    setting_count: usize,
    options: *const twocut_options,
    result: *const c_char,
    certificate: *const c_char,
    finding: *mut *mut c_char,
) -> twocut_status {
    guarded(|| unsafe {
        let given = array(settings, setting_count, 0..=MAX_SETTINGS, "settings")?;
        let Request { list, settings, .. } = Request::read(list, stock, given, options)?;
        let claim = Claim::read(&Input::new("the result", text(result, "result")?))?;
        let job = list.job_for(&claim, &settings, or_default(options))?;
        put(finding, "finding", || {
            let report = job.check(&claim).map_err(invalid)?;
            if let Some(proof) = bytes(certificate) {
                report.certify(proof).map_err(not_proved)?;
            }
            owned_text(twocut_formats::json::line(&job.finding(&claim, Message::to_string)))
        })
    })
}

/// Frees a job. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_free(job: *mut twocut_job) {
    unsafe { free(job) }
}
