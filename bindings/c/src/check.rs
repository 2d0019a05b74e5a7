//! Checks anyone's pattern or plan, and a proof that nothing is better.

use std::ffi::c_char;

use twocut::{Batch, Rejection};

use crate::boundary::{
    Failure, MAX_LENGTH, array, bytes, guarded, invalid, not_proved, put, read, twocut_status,
};
use crate::context::Context;
use crate::instance::twocut_instance;
use crate::options::{or_default, twocut_options};
use crate::pattern::twocut_pattern;
use crate::plan::narrowed;

/// The facts of a valid plan.
#[repr(C)]
pub struct twocut_plan_finding {
    pub sheets: u64,
    /// The certificate shows that no plan takes fewer sheets. Without one it is 0.
    pub bound: u64,
    pub cost: u64,
    /// The certificate shows that no plan costs less. Without one it is 0.
    pub cost_bound: u64,
    /// Whether the certificate shows that no plan is better.
    pub is_optimal: bool,
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Self {
        not_proved(rejection)
    }
}

/// Gives the value of a pattern for an instance with one sheet or bar. Nothing is searched. It is `TWOCUT_INVALID` if
/// the pattern breaks a rule, and `TWOCUT_NOT_PROVED` if there is a `certificate`, which may be null, and that does not
/// show that no pattern is worth more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_check(
    instance: *const twocut_instance,
    options: *const twocut_options,
    pattern: *const twocut_pattern,
    certificate: *const c_char,
    value: *mut u64,
) -> twocut_status {
    guarded(|| unsafe {
        let Context { instance, options } =
            &read(instance, "instance")?.one_sheet(&or_default(options))?;
        options.rules.validate(instance.sheet())?;
        let pattern = read(pattern, "pattern")?.read(instance.items(), options)?;
        put(value, "value", || {
            let value = twocut::check(instance, options, &pattern).map_err(invalid)?;
            if let Some(proof) = bytes(certificate) {
                twocut::check_certificate(instance, options, &pattern, proof)?;
            }
            Ok(value)
        })
    })
}

/// As `twocut_check`, for patterns that must cut exactly the demands, unless the options allow a surplus. It fills the
/// caller's `finding`. A certificate that is right may prove bounds below the plan, so look at `is_optimal`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_check_plan(
    instance: *const twocut_instance,
    options: *const twocut_options,
    patterns: *const twocut_pattern,
    pattern_count: usize,
    certificate: *const c_char,
    finding: *mut twocut_plan_finding,
) -> twocut_status {
    guarded(|| unsafe {
        let order = &read(instance, "instance")?.order;
        let options = or_default(options);
        options.rules.validate_for(order)?;
        let mut batches = Vec::new();
        for given in array(patterns, pattern_count, 0..=MAX_LENGTH, "patterns")? {
            let place = |Failure { status, cause }| {
                status.because(format!("pattern {}: {cause}", batches.len()))
            };
            let pattern = given.read(order.items(), &options).map_err(place)?;
            batches.push(Batch::new(given.sheet, pattern, given.sheets));
        }
        put(finding, "finding", || {
            let cost = twocut::check_plan(order, &options, &batches).map_err(invalid)?;
            let proved = bytes(certificate)
                .map(|proof| twocut::check_plan_certificate(order, &options, &batches, proof))
                .transpose()?;
            Ok(twocut_plan_finding {
                sheets: batches.iter().map(Batch::sheets).fold(0, u64::saturating_add),
                bound: proved.map_or(0, |proved| proved.sheets),
                cost: narrowed(cost)?,
                cost_bound: narrowed(proved.map_or(0, |proved| proved.cost))?,
                is_optimal: proved.is_some_and(|proved| proved.is_optimal),
            })
        })
    })
}
