//! Checks anyone's result against a job, and says what is wrong in the user's units.

use std::time::Duration;

use super::scaling::Purpose;
use super::write::{Outcome, PlanBounds};
use super::{Claim, CutList, Job, Ratio, Refusal, Report, Settings, quoted, refusal, warning};
use twocut_problem::{Options, PatternType, PlanViolation, Violation, check, check_plan};

impl CutList {
    /// The job to [`check`](Job::check) a claim against: [`job`](Self::job) or
    /// [`order`](Self::order), in steps that are fine enough for the claim's strips.
    ///
    /// # Errors
    /// As for those.
    pub fn job_for(
        &self,
        claim: &Claim,
        settings: &Settings,
        options: Options,
    ) -> Result<Job, Refusal> {
        let purpose =
            Purpose { is_order: claim.is_plan(), skips: claim.has_skipped, other_sizes: &[] };
        let job = self.job_with(settings, options.clone(), purpose)?;
        match claim.sizes_between_steps(job.sizes).as_slice() {
            [] => Ok(job),
            other_sizes => self.job_with(settings, options, Purpose { other_sizes, ..purpose }),
        }
    }
}

impl Job {
    /// The report of a claim that can be cut. It takes no bound and no status from the claim.
    ///
    /// # Errors
    /// The first rule that the claim breaks.
    pub fn check(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        claim.check_lists()?;
        let is_wanted = |&&(item, count): &&(usize, u64)| {
            self.order.items().get(item).is_some_and(|own| own.demand() >= Some(count))
        };
        if let Some((item, count)) = claim.uncut.iter().find(|own| !is_wanted(own)) {
            return Err(refusal!("uncut: there are no {count} pieces of item {item}"));
        }
        let batches = claim.in_steps(self.sizes);
        let outcome = if claim.is_plan() {
            let cost = check_plan(&self.order.without(&claim.uncut), &self.options, &batches);
            Outcome::Order {
                cost: cost.map_err(|violation| self.explain_plan(&violation, claim))?,
                bounds: None,
            }
        } else {
            let value = check(self.instance(), &self.options, batches[0].pattern());
            Outcome::Sheet {
                value: value.map_err(|violation| self.explain_pattern(&violation, claim))?,
                bound: None,
            }
        };
        let mut report = Report {
            uncut: claim.uncut.clone(),
            ..Report::new(self, batches, outcome, Duration::ZERO)
        };
        let uncut = claim.uncut.iter().map(|own| u128::from(own.1)).sum::<u128>();
        report.notes.extend((uncut > 0).then(|| {
            warning!("the plan is partial, and leaves {} uncut", super::counted(uncut, "piece"))
        }));
        let facts = match outcome {
            Outcome::Sheet { value, .. } => {
                vec![("the value", claim.value, "its pieces are worth", self.value(value))]
            }
            Outcome::Order { cost, .. } => vec![
                ("the cost", claim.cost, "its sheets cost", self.cost(cost)),
                (
                    "a sheet count of",
                    claim.sheets,
                    "its patterns take",
                    Ratio::whole(report.sheets().into()),
                ),
            ],
        };
        for (what, claimed, verb, actual) in facts {
            if let Some(claimed) =
                claimed.filter(|claimed| claimed.to_string() != actual.to_string())
            {
                report
                    .notes
                    .push(warning!("the file claims {what} {claimed}, but {verb} {actual}"));
            }
        }
        Ok(report)
    }

    /// The report of a claim that can be cut, with the bounds and the status that it states. They are not checked, so
    /// this is for showing a result of twocut's own.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn restate(&self, claim: &Claim) -> Result<Report<'_>, Refusal> {
        let (mut report, stated) = (self.check(claim)?, &claim.stated);
        let count = |own: Option<Ratio>| u64::try_from(own?.to_whole()?).ok();
        let is_same = |claimed: Option<Ratio>| {
            claimed.is_some_and(|own| {
                (own.approximate() - report.worth().approximate()).abs() <= 1e-9 * own.approximate()
            })
        };
        report.outcome = match report.outcome {
            Outcome::Sheet { value, .. } if is_same(claim.value) => {
                let bound = stated
                    .bound
                    .and_then(|own| self.values.nearly_steps(own))
                    .filter(|&own| own > value);
                Outcome::Sheet { value, bound: if stated.is_optimal { Some(value) } else { bound } }
            }
            Outcome::Order { cost, .. } if is_same(claim.cost) => {
                let bounds =
                    count(stated.bound).zip(stated.cost_bound).map(|(sheets, least)| PlanBounds {
                        sheets,
                        any_cut: count(stated.any_cut_bound).unwrap_or(0),
                        has_fewest_sheets: stated.fewest_sheets,
                        cost: (least.approximate() / self.cost(1_u64).approximate()).round()
                            as u128,
                        length: stated.length_bound.and_then(|own| self.sizes.nearly_steps(own)),
                        lp: stated.lp_bound.map_or(0.0, Ratio::approximate),
                        lp_converged: false,
                        is_optimal: stated.is_optimal,
                    });
                Outcome::Order { cost, bounds }
            }
            other => other,
        };
        report.elapsed = stated
            .seconds
            .and_then(|own| Duration::try_from_secs_f64(own.approximate()).ok())
            .unwrap_or_default();
        Ok(report)
    }

    fn explain_plan(&self, violation: &PlanViolation, claim: &Claim) -> Refusal {
        match violation {
            PlanViolation::Pattern { batch, violation, .. } => {
                self.explain_pattern(violation, claim).at(format!("pattern {batch}"))
            }
            PlanViolation::WrongMaterial { item, .. }
            | PlanViolation::DemandNotMet { item, .. } => self.naming(violation, *item),
            _ => refusal!("{violation}"),
        }
    }

    fn explain_pattern(&self, violation: &Violation, claim: &Claim) -> Refusal {
        let has_saw = self.options.rules.kerf > 0
            || (0..self.sheets.len()).any(|size| self.margins(size).is_some());
        let saw = if has_saw { ", counting kerf and margin" } else { "" };
        let excess = |needed: u128, room: u64| {
            format!("{}, but there is only {}{saw}", self.size(needed), self.size(room))
        };
        match *violation {
            Violation::StripTooLong { strip, needed, room, .. } => {
                refusal!("the pieces of strip {strip} need a length of {}", excess(needed, room))
            }
            Violation::StripsTooWide { needed, room, .. } => {
                refusal!("the strips need a width of {}", excess(needed, room))
            }
            Violation::StackTooWide { strip, stack, needed, room, .. } => {
                let excess = excess(needed, room);
                refusal!("the pieces of stack {stack} of strip {strip} need a width of {excess}")
            }
            Violation::StacksForbidden { .. } => {
                let claimed =
                    claim.pattern_type.filter(|&own| own != self.options.rules.pattern_type);
                refusal!("{violation}")
                    .advise("{=} allows them", super::Setting::PatternType)
                    .offer([claimed.unwrap_or(PatternType::ThreeStage)])
            }
            Violation::StripsForbidden { .. } => refusal!("{violation}")
                .advise("{=} allows them", super::Setting::PatternType)
                .offer([PatternType::Guillotine]),
            Violation::InStack { strip, stack, ref violation, .. } => {
                self.explain_pattern(violation, claim).at(format!("strip {strip}, stack {stack}"))
            }
            Violation::StripOutOfLimits { strip, width, limit, .. } => {
                refusal!(
                    "strip {strip} has a width of {}, which {limit} rules out",
                    self.size(width)
                )
            }
            Violation::WasteTooNarrow { strip, width, .. } => {
                let place = strip
                    .map_or("after the last strip".to_owned(), |own| format!("of strip {own}"));
                refusal!(
                    "a cut {place} frees waste of {}, which is less than the least waste (min-waste)",
                    self.size(width)
                )
            }
            Violation::WrongFirstCut => refusal!("the first cut runs the wrong way")
                .advise("{} asks for the other", super::Setting::FirstCut),
            Violation::RotationForbidden { item, .. }
            | Violation::OnDefect { item, .. }
            | Violation::MatchBroken { item, .. }
            | Violation::PieceTooWide { item, .. }
            | Violation::PieceTooLong { item, .. }
            | Violation::PieceTooShort { item, .. }
            | Violation::NeedsTrimming { item, .. }
            | Violation::DemandExceeded { item, .. } => self.naming(violation, item),
            _ => refusal!("{violation}"),
        }
    }

    fn naming(&self, violation: &impl std::fmt::Display, item: usize) -> Refusal {
        match self.order.items()[item].name() {
            Some(name) => refusal!("{violation} (item {item} is {})", quoted(name)),
            None => refusal!("{violation}"),
        }
    }
}

#[cfg(feature = "certificate")]
impl Report<'_> {
    /// Checks a proof that nothing is better than this result.
    ///
    /// # Errors
    /// The step that does not follow, or how far the proof of a plan falls short.
    pub fn certify(&self, proof: impl std::io::BufRead) -> Result<(), Refusal> {
        let (job, rejected) = (self.job, |rejection| refusal!("{rejection}"));
        if !self.is_plan() {
            return twocut_certificate::check_certificate(
                job.instance(),
                &job.options,
                self.batches[0].pattern(),
                proof,
            )
            .map(drop)
            .map_err(rejected);
        }
        let proved = twocut_certificate::check_plan_certificate(
            &job.order,
            &job.options,
            &self.batches,
            proof,
        )
        .map_err(rejected)?;
        let (sheets, cost) = (super::counted(proved.sheets, "sheet"), job.cost(proved.cost));
        proved.is_optimal.then_some(()).ok_or_else(|| {
            refusal!(
                "the proof is right, but shows only that any plan takes {sheets} and costs {cost}"
            )
        })
    }
}
