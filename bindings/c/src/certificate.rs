//! Writes proofs, as text that the caller owns.

use std::ffi::c_char;

use twocut::{NoCertificate, Options, Order, Plan};

use crate::boundary::{Failure, guarded, not_proved, owned_text, put, read, twocut_status};
use crate::job::twocut_job;
use crate::options::{or_default, twocut_options};
use crate::plan::twocut_plan;
use crate::solution::twocut_solution;

impl From<NoCertificate> for Failure {
    fn from(cause: NoCertificate) -> Self {
        not_proved(cause)
    }
}

/// The options that a result was made under, with the caller's limits. The result's own stop callback may be gone by now.
unsafe fn under_limits(made: &Options, limits: *const twocut_options) -> Options {
    let Options { memory_limit, stop, time_limit, .. } = unsafe { or_default(limits) };
    Options { memory_limit, stop, time_limit, ..made.clone() }
}

fn of_a_plan(order: &Order, options: &Options, plan: &Plan) -> Result<*mut c_char, Failure> {
    let mut proof = Vec::new();
    twocut::write_plan_certificate(order, options, plan, &mut proof)?;
    owned_text(proof)
}

/// Writes a proof that no pattern is worth more than an optimal solution, or gives `TWOCUT_NOT_PROVED`. That takes a
/// second search, under the solution's rules, and under the time limit, the memory limit and the stop callback of
/// `limits`. The caller frees the text with `twocut_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_certificate(
    solution: *const twocut_solution,
    limits: *const twocut_options,
    certificate: *mut *mut c_char,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_solution { solution, context } = read(solution, "solution")?;
        let options = under_limits(&context.options, limits);
        put(certificate, "certificate", || {
            let mut proof = Vec::new();
            twocut::write_solution_certificate(&context.instance, &options, solution, &mut proof)?;
            owned_text(proof)
        })
    })
}

/// The same for a plan's lower bounds. `twocut_check_plan` tells whether the plan meets those that are proved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_plan_certificate(
    plan: *const twocut_plan,
    limits: *const twocut_options,
    certificate: *mut *mut c_char,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_plan { plan, context, order } = read(plan, "plan")?;
        let options = under_limits(&context.options, limits);
        put(certificate, "certificate", || of_a_plan(order, &options, plan))
    })
}

/// The same for a job's plan, which `twocut_job_check` checks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_job_certificate(
    job: *const twocut_job,
    limits: *const twocut_options,
    certificate: *mut *mut c_char,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_job { job, plan, .. } = read(job, "job")?;
        let options = under_limits(job.options(), limits);
        put(certificate, "certificate", || of_a_plan(job.order(), &options, plan))
    })
}
