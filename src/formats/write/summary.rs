//! What a result takes and what is proved, line by line.

use serde::Serialize;

use super::report::{Outcome, PlanBounds, Purchase, Report, piece_count};
use super::words::{duration, gap, or_empty};
use super::{banding, view};
use crate::text::shortened;
use crate::{Job, counted};
use twocut_problem::{Form, PatternType, StoppedBy};

/// One line of the summary. Its figures are worked out once, whoever shows them.
#[derive(Default, Serialize)]
pub(super) struct Fact {
    /// As the text and the printout have it, if they do.
    pub text: Option<String>,
    /// As the page has it, which stands beside the list and so says less.
    pub brief: Option<String>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Summary {
    pub title: Option<String>,
    pub headline: Fact,
    /// Whether it is proved, and is for all that was asked.
    pub is_proved: bool,
    /// "3 to buy, and 2 offcuts from the rack", if any come from there.
    pub rack: Option<String>,
    /// Each size and material that is taken.
    pub stock: Vec<Fact>,
    pub facts: Vec<Fact>,
}

impl Fact {
    fn new(text: String, brief: String) -> Self {
        Self { text: Some(text), brief: Some(brief) }
    }

    fn everywhere(text: String) -> Self {
        Self::new(text.clone(), text)
    }

    fn in_print(text: String) -> Self {
        Self { text: Some(text), brief: None }
    }

    fn on_the_page(brief: String) -> Self {
        Self { text: None, brief: Some(brief) }
    }
}

impl Summary {
    pub fn of(report: &Report) -> Self {
        let job = report.job;
        let mut summary = match report.outcome {
            Outcome::Sheet { .. } if report.lacks_pattern => without_pattern(report),
            Outcome::Sheet { value, bound } => of_sheet(report, value, bound),
            Outcome::Order { cost, bounds } => of_order(report, cost, bounds),
        };
        summary.title = job.title.as_ref().map(|title| shortened(title, 200));
        for (band, length) in report.edge_banding() {
            let band = shortened(band, 60);
            let length = banding::long_length(job, length);
            let text = format!("Edge banding: {length} of {band}");
            summary.facts.push(Fact::new(text, format!("Edge banding, {band}: {length}.")));
        }
        let cause = report.stopped_by.and_then(cause_of_ending);
        let ending = cause.map(|cause| format!("The run ended by itself, as {cause}."));
        summary
            .facts
            .extend(ending.into_iter().chain(report.remarks.clone()).map(Fact::everywhere));
        summary
    }
}

fn cause_of_ending(reason: StoppedBy) -> Option<&'static str> {
    match reason {
        StoppedBy::Exhausted => Some("no method was left that could prove more"),
        StoppedBy::Memory => Some("a proof would take more memory than the limit allows"),
        StoppedBy::Depth => Some(
            "a proof would have to go through too many pieces in one strip, or too many strips or stages",
        ),
        _ => None,
    }
}

fn without_pattern(report: &Report) -> Summary {
    let time = duration(report.elapsed);
    let headline = match report.stopped_by {
        None => format!("Infeasible: no pattern has the least counts, proved in {time}"),
        Some(_) => format!("No pattern with the least counts was found: stopped after {time}"),
    };
    Summary { headline: Fact::everywhere(headline), ..Summary::default() }
}

fn of_sheet(report: &Report, value: u64, bound: Option<u64>) -> Summary {
    let job = report.job;
    let time = duration(report.elapsed);
    let worth = job.value(value);
    let pieces = report.batches.iter().map(|batch| piece_count(&batch.pattern)).sum::<u128>();
    let share = job.used_share(&report.batches);
    let sheet = format!("{} {}", job.sheet_extent(0), job.sheets[0].form);
    let brief = match job.items.iter().any(|item| item.value.is_some()) {
        true => format!("Value: {worth}."),
        false => format!("Area used: {worth}{}².", job.unit_suffix()),
    };
    let text = format!("{} on {share:.2}% of the {sheet}", counted(pieces, "piece"));
    let mut facts = vec![Fact::new(text, brief), sawing(report)];
    let (verdict, proof) = match bound {
        None => ("valid".to_owned(), "not proved"),
        Some(bound) if bound == value => (format!("proved optimal in {time}"), "proved the best"),
        Some(bound) => {
            let gap = gap(value, bound);
            let bound = job.value(bound).as_upper_bound();
            facts.push(Fact::on_the_page(format!("At most {gap} from the best.")));
            (
                format!("not proved: stopped after {time} with bound {bound}, gap {gap}"),
                "not proved",
            )
        }
    };
    facts.extend(
        (job.sheets[0].form != Form::Bar).then(|| Fact { text: None, ..way_of_cutting(job) }),
    );
    let brief = format!("1 sheet with {}, {proof}", counted(pieces, "part"));
    let headline = Fact::new(format!("Value {worth}, {verdict}"), brief);
    Summary { headline, is_proved: bound == Some(value), facts, ..Summary::default() }
}

fn of_order(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> Summary {
    let job = report.job;
    let purchases = report.purchases();
    let from_the_rack = purchases.iter().filter(|taken| job.sheets[taken.batch.size].is_offcut());
    let offcuts: u128 = from_the_rack.map(|taken| taken.count).sum();
    let to_buy = u128::from(report.sheets()) - offcuts;
    let rack = format!("{to_buy} to buy, and {} from the rack", counted(offcuts, "offcut"));
    let mut facts = vec![Fact::in_print(format!("Read: {}", view::totals(job.items.iter())))];
    let mut usage = format!("{:.2}% used", job.used_share(&report.batches));
    if let Some(bounds) = bounds {
        if !job.is_from_a_shop() && bounds.length.is_none() {
            // A lower bound is rounded down, but for the error of its floats.
            let lp = (bounds.lp.max(0.0) * 1e4 + 1e-4).floor() / 1e4;
            usage += &format!("; LP bound {lp:.4}");
        }
        usage += &format!("; {}", duration(report.elapsed));
        facts.extend((!bounds.is_optimal).then(|| {
            match job.sheets.len() == 1 && bounds.length.is_none() {
                true => Fact::on_the_page(format!("No plan takes fewer than {}.", bounds.sheets)),
                false => Fact::on_the_page(format!(
                    "No plan is more than {} cheaper.",
                    gap(bounds.cost, cost)
                )),
            }
        }));
    }
    facts.extend([Fact::in_print(usage), sawing(report)]);
    if let Some(offcut) = job.order.offcut(&report.batches, &job.options) {
        let size = job.extent(job.form(&report.batches[offcut.batch]), offcut.length, offcut.width);
        let text = format!("Largest offcut: {size}, from pattern {}", offcut.batch + 1);
        facts.push(Fact::new(text.clone(), text + "."));
    }
    if let count @ 1.. = job.skipped().len() as u64 {
        let items = counted(count, "item");
        let text = format!("Not cut, as they fit no sheet: {items}, listed at the end");
        facts.push(Fact::new(text, format!("Not cut, as too large: {}.", counted(count, "row"))));
    }
    if let count @ 1.. = job.not_cut.len() as u64 {
        let text = format!("Not cut: {} of the list, listed at the end", counted(count, "row"));
        facts.push(Fact::in_print(text));
    }
    for &(item, count) in &report.uncut {
        let entry = &job.items[item];
        let name = or_empty(entry.name.as_ref().map(|name| format!(" ({})", shortened(name, 60))));
        let brief = format!("Not cut, for lack of stock: {count} × part {}{name}.", entry.number);
        facts.push(Fact::on_the_page(brief));
    }
    let whole = bounds.filter(|_| report.uncut.is_empty());
    facts.extend(whole.and_then(|bounds| scope_of_proof(report, bounds, offcuts > 0)));
    Summary {
        title: None,
        headline: order_headline(report, cost, bounds),
        is_proved: report.sheets() > 0 && whole.is_some_and(|bounds| bounds.is_optimal),
        rack: (offcuts > 0).then_some(rack),
        stock: purchases.iter().map(|taken| stock_line(job, taken, job.is_mixed())).collect(),
        facts,
    }
}

fn order_headline(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> Fact {
    let job = report.job;
    let is_by_cost = job.sheets.len() > 1;
    let (count, size) = (report.stock_count(), job.sheet_extent(0));
    let (mut text, mut brief, least) = match report.length() {
        _ if is_by_cost => (count.clone(), count, None),
        Some(length) => {
            let length = job.reading(length) + &job.unit_suffix();
            (format!("{length} of a roll {size}"), format!("{length} of the roll"), None)
        }
        None => (format!("{count} of {size}"), count, Some("the fewest")),
    };
    let total = job.cost_text(cost);
    if job.has_costs {
        text += &format!(", cost {total}");
        brief += &format!(", cost {total}");
    } else if is_by_cost {
        let are_bars = job.sheets.iter().all(|sheet| sheet.form == Form::Bar);
        text += &format!(", {} {total}", if are_bars { "length" } else { "area" });
    }
    let least = least.unwrap_or(if job.has_costs { "the cheapest" } else { "the least stock" });
    let unproved = |bound: String| (format!("not proved: {bound}"), "not proved".to_owned());
    let (verdict, proof) = match bounds {
        _ if !report.uncut.is_empty() => {
            let pieces = report.uncut.iter().map(|&(_, count)| u128::from(count)).sum::<u128>();
            let verdict = format!("partial: the stock does not give {}", counted(pieces, "piece"));
            (verdict, "for part of the order".to_owned())
        }
        None => ("valid".to_owned(), "not proved".to_owned()),
        Some(bounds) if bounds.is_optimal => {
            ("proved optimal".to_owned(), format!("proved {least}"))
        }
        Some(bounds) if is_by_cost => {
            unproved(format!("none is below {}", job.cost_text(bounds.cost)))
        }
        Some(bounds) => {
            let needed =
                bounds.length.map_or(bounds.sheets.to_string(), |length| job.reading(length));
            unproved(format!("at least {needed} are needed"))
        }
    };
    let brief = if report.sheets() == 0 {
        "Nothing to cut".to_owned()
    } else {
        format!("{brief}, {proof}")
    };
    Fact::new(format!("{text}, {verdict}"), brief)
}

/// In print, the headline has the size if there is only one.
fn stock_line(job: &Job, &Purchase { count, batch }: &Purchase, is_mixed: bool) -> Fact {
    let amount = job.amount(count, batch);
    let is_roll = job.form(batch) == Form::Roll;
    let offcut = if job.sheets[batch.size].is_offcut() { ", an offcut" } else { "" };
    let taken = if is_roll { format!("{amount},") } else { format!("{count} x") };
    let names =
        job.sheets[batch.size].name.as_deref().into_iter().chain(batch.material(&job.order));
    let names: String = names.map(|name| format!(", {}", shortened(name, 60))).collect();
    let size = job.sheet_extent(batch.size);
    Fact {
        text: is_mixed.then(|| format!("{taken} {}{offcut}", job.sheet_title(batch))),
        brief: Some(format!("{amount}{} {size}{names}.", if is_roll { "," } else { " of" })),
    }
}

/// Its text is the object of a sentence: "two stages of cuts: strips, then pieces".
fn way_of_cutting(job: &Job) -> Fact {
    let (text, brief) = match job.options.rules.pattern_type {
        PatternType::TwoStage => (
            "two stages of cuts: strips, then pieces",
            "Sheets are cut into strips, and strips into parts",
        ),
        PatternType::ThreeStage => (
            "three stages of cuts: strips, then stacks, then pieces",
            "Sheets are cut into strips, strips into stacks, and stacks into parts",
        ),
        PatternType::TShape => (
            "T-shapes: a head cut, then two stages on each side of it",
            "A head cut divides each sheet, and each side is cut into strips and then parts",
        ),
        PatternType::Guillotine => (
            "guillotine cuts in any number of stages",
            "Every cut goes right through what is being cut, in any number of stages",
        ),
        groups @ PatternType::Groups(most) => (
            &*format!("{groups} patterns: strips, crosscut in groups"),
            match most.get() {
                1 => "Sheets are cut into strips, and all strips of a sheet are crosscut at once",
                _ => &format!(
                    "Sheets are cut into strips, which are crosscut in up to {most} bundles"
                ),
            },
        ),
    };
    Fact::new(text.to_owned(), format!("{brief}. The proof is for that way of cutting."))
}

fn scope_of_proof(report: &Report, bounds: PlanBounds, has_offcuts: bool) -> Option<Fact> {
    let Fact { text: stages, brief } = way_of_cutting(report.job);
    let stages = stages?;
    let forms = || report.batches.iter().map(|batch| report.job.form(batch));
    // Bars are cut in only one way. A count of sheets says little where some are offcuts, bars or rolls.
    forms().find(|&form| form != Form::Bar)?;
    let mut text = format!("The proof is for {stages}.");
    if !has_offcuts && forms().all(|form| form == Form::Sheet) {
        if report.sheets() <= bounds.any_cut && bounds.has_fewest_sheets {
            let fewest = "No way of cutting needs fewer sheets.".to_owned();
            return Some(match report.job.sheets.len() {
                1 => Fact::everywhere(fewest),
                _ => Fact::new(format!("{fewest} The bound on the cost is for {stages}."), fewest),
            });
        }
        text += &if report.sheets() <= bounds.any_cut {
            " Without turning more parts, no other way of cutting saves a sheet.".to_owned()
        } else {
            format!(" Any way of cutting takes at least {}.", counted(bounds.any_cut, "sheet"))
        };
    }
    Some(Fact { text: Some(text), brief })
}

fn sawing(report: &Report) -> Fact {
    let job = report.job;
    let cuts = job.order.cuts(&report.batches, &job.options);
    let count = counted(cuts.count, "cut");
    if report.batches.iter().all(|batch| job.form(batch) == Form::Bar) {
        return Fact { brief: (cuts.count > 0).then(|| format!("{count}.")), text: Some(count) };
    }
    let most = report.batches.iter().filter_map(|batch| job.stages(&batch.pattern)).max();
    let up_to = if report.batches.len() > 1 { "up to " } else { "" };
    let stages = or_empty(most.map(|most| format!(" in {up_to}{}", counted(most as u64, "stage"))));
    let length = job.reading(cuts.length) + &job.unit_suffix();
    let rounded = banding::long_length(job, job.size(cuts.length));
    Fact::new(
        format!("{count}{stages}, {length} long in all"),
        format!("{count}, {rounded} in all."),
    )
}
