//! Checks whether the value, the cost and the count of sheets that a result states are true.

use crate::json::values::Raw;
use crate::text::shortened;
use crate::{Claim, Ratio, Refusal, Report, refusal};

/// A figure that has been through floats may be off by this share.
const FLOAT_ERROR: f64 = 1e-13;
/// A figure whose decimals do not end is printed with at most this error.
const LAST_DECIMAL: f64 = 1e-11;

/// One of the figures that a result states.
pub(crate) struct Figure<'a> {
    pub key: &'static str,
    pub claimed: &'a Raw,
    actual: Ratio,
}

impl Figure<'_> {
    fn is_true(&self) -> bool {
        let Ok(claimed) = self.claimed.number() else { return false };
        let actual = self.actual.approximate();
        // Floats hold whole numbers exactly up to 2^53.
        let are_whole = claimed.to_whole().is_some() && self.actual.to_whole().is_some();
        let is_exact = are_whole && actual < 2_f64.powi(53);
        let error =
            FLOAT_ERROR * actual + if self.actual.is_decimal() { 0.0 } else { LAST_DECIMAL };
        claimed == self.actual || (!is_exact && (claimed.approximate() - actual).abs() <= error)
    }

    pub fn refusal(&self) -> Refusal {
        let (what, truth) = match self.key {
            "value" => ("the value", "its pieces are worth"),
            "cost" => ("the cost", "its sheets cost"),
            _ => ("a sheet count of", "its patterns take"),
        };
        let claimed = shortened(self.claimed.written(), 60);
        refusal!("the file claims {what} {claimed}, but {truth} {}", self.actual)
    }
}

/// The figures of a claim that its patterns, as the report has them, do not bear out.
pub(crate) fn false_figures<'a>(claim: &'a Claim, report: &Report) -> Vec<Figure<'a>> {
    let figure = |key, claimed: &'a Option<Raw>, actual| {
        Some(Figure { key, claimed: claimed.as_ref()?, actual })
    };
    let figures = match claim.is_plan() {
        true => vec![
            figure("sheets", &claim.stated.sheets, Ratio::whole(report.sheets().into())),
            figure("cost", &claim.stated.cost, report.worth()),
        ],
        false => vec![figure("value", &claim.stated.value, report.worth())],
    };
    figures.into_iter().flatten().filter(|figure| !figure.is_true()).collect()
}
