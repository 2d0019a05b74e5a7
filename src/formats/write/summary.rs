//! What a result takes and what is proved, line by line.

use serde::Serialize;
use twocut_problem::{Form, PatternType, StoppedBy, cycles, open_stacks};

use super::names::NAME_CHARACTERS;
use super::offcuts::Offcuts;
use super::report::{Outcome, PlanBounds, Purchase, Report, piece_count};
use super::words::{duration, gap, prefixed};
use super::{banding, view};
use crate::text::shortened;
use crate::{Job, counted};

/// The job's title is cut short after so many characters.
const TITLE_CHARACTERS: usize = 200;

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

    /// A phrase, which the page shows as a sentence.
    fn phrase(text: String) -> Self {
        Self::new(text.clone(), text + ".")
    }

    fn in_print(text: String) -> Self {
        Self { text: Some(text), brief: None }
    }

    fn on_the_page(brief: String) -> Self {
        Self { text: None, brief: Some(brief) }
    }
}

impl Summary {
    pub fn of(report: &Report, offcuts: &Offcuts) -> Self {
        let job = report.job;
        let mut summary = match report.outcome {
            Outcome::Sheet { .. } if report.lacks_pattern => without_pattern(report),
            Outcome::Sheet { value, bound } => of_sheet(report, value, bound),
            Outcome::Order { cost, bounds } => of_order(report, offcuts, cost, bounds),
        };
        summary.title = job.title.as_ref().map(|title| shortened(title, TITLE_CHARACTERS));
        for (band, length) in report.edge_banding() {
            let band = shortened(band, NAME_CHARACTERS);
            let length = banding::length_to_buy(job, length);
            let text = format!("Edge banding: {length} of {band}");
            summary.facts.push(Fact::new(text, format!("Edge banding, {band}: {length}.")));
        }
        if let Some(cause) = report.stopped_by.and_then(cause_of_ending) {
            summary.facts.push(Fact::everywhere(format!("The run ended by itself, as {cause}.")));
        }
        summary.facts.extend(report.remarks.iter().cloned().map(Fact::everywhere));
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
    let form = job.sheets[0].form;
    let time = duration(report.elapsed);
    let worth = job.value(value);
    let pieces = report.batches.iter().map(piece_count).sum::<u128>();
    let share = job.used_share(&report.batches);
    let usage = format!(
        "{} on {share:.2}% of the {} {form}",
        counted(pieces, "piece"),
        job.sheet_extent(0)
    );
    let brief = if job.items.iter().any(|item| item.value.is_some()) {
        format!("Value: {worth}.")
    } else if form == Form::Bar {
        format!("{share:.2}% used.")
    } else {
        format!("Area used: {}².", job.with_unit(worth.to_string()))
    };
    let mut facts = vec![Fact::new(usage, brief), sawing(report)];
    let is_proved = bound == Some(value);
    let verdict = match bound {
        None => "valid".to_owned(),
        Some(_) if is_proved => format!("proved optimal in {time}"),
        Some(bound) => {
            let gap = gap(value, bound);
            let bound = job.value(bound).as_upper_bound();
            facts.push(Fact::on_the_page(format!("At most {gap} from the best.")));
            format!("not proved: stopped after {time} with bound {bound}, gap {gap}")
        }
    };
    if form != Form::Bar {
        facts.push(Fact::on_the_page(WayOfCutting::of(job).sentences));
    }
    let proof = if is_proved { "proved the best" } else { "not proved" };
    let brief = format!("1 {form} with {}, {proof}", counted(pieces, "part"));
    let headline = Fact::new(format!("Value {worth}, {verdict}"), brief);
    Summary { headline, is_proved, facts, ..Summary::default() }
}

fn of_order(report: &Report, offcuts: &Offcuts, cost: u128, bounds: Option<PlanBounds>) -> Summary {
    let job = report.job;
    let from_the_rack = report.batches.iter().filter(|batch| job.sheets[batch.size].is_offcut());
    let from_the_rack: u128 = from_the_rack.map(|batch| u128::from(batch.sheets)).sum();
    let to_buy = u128::from(report.sheets()).saturating_sub(from_the_rack);
    let rack = format!("{to_buy} to buy, and {} from the rack", counted(from_the_rack, "offcut"));

    let mut facts = vec![Fact::in_print(format!("Read: {}", view::totals(&job.items)))];
    let mut usage = format!("{:.2}% used", job.used_share(&report.batches));
    if let Some(bounds) = bounds {
        if !job.is_from_a_shop() && bounds.length.is_none() {
            // A lower bound is rounded down, but for the error of its floats.
            let lp = (bounds.lp.max(0.0) * 1e4 + 1e-4).floor() / 1e4;
            usage += &format!("; LP bound {lp:.4}");
        }
        usage += &format!("; {}", duration(report.elapsed));
        if !bounds.is_optimal {
            facts.push(Fact::on_the_page(if job.sheets.len() == 1 && bounds.length.is_none() {
                format!("No plan takes fewer than {}.", bounds.sheets)
            } else {
                format!("No plan is more than {} cheaper.", gap(bounds.cost, cost))
            }));
        }
    }
    facts.extend([Fact::in_print(usage), sawing(report)]);
    facts.extend(cycles_and_stacks(report));
    if let Some(largest) = offcuts.all().max_by_key(|kept| kept.length * kept.width) {
        let source = format!("{} {}", job.form(largest.source.batch), largest.source.first_sheet);
        let size = largest.size(job);
        let name = largest.name() + if largest.defects.is_empty() { "" } else { ", with a defect" };
        facts.push(Fact::phrase(format!("Largest offcut: {size} ({name}), from {source}")));
    }
    facts.extend(left_out(report));
    let whole_order = bounds.filter(|_| report.uncut.is_empty());
    facts.extend(whole_order.and_then(|bounds| scope_of_proof(report, bounds, from_the_rack > 0)));

    let is_mixed = job.is_mixed();
    Summary {
        title: None,
        headline: order_headline(report, cost, bounds),
        is_proved: report.sheets() > 0 && whole_order.is_some_and(|bounds| bounds.is_optimal),
        rack: (from_the_rack > 0).then_some(rack),
        stock: report.purchases().iter().map(|taken| stock_line(job, taken, is_mixed)).collect(),
        facts,
    }
}

fn order_headline(report: &Report, cost: u128, bounds: Option<PlanBounds>) -> Fact {
    let job = report.job;
    let is_by_cost = job.sheets.len() > 1;
    let size = job.sheet_extent(0);
    let mut text = report.stock_count();
    let mut brief = text.clone();
    let mut best = if job.has_costs { "the cheapest" } else { "the least stock" };
    match report.length() {
        _ if is_by_cost => {}
        Some(length) => {
            let length = job.with_unit(job.reading(length));
            text = format!("{length} of a roll {size}");
            brief = format!("{length} of the roll");
        }
        None => {
            text += &format!(" of {size}");
            best = "the fewest";
        }
    }
    let total = job.cost_text(cost);
    if job.has_costs {
        text += &format!(", cost {total}");
        brief += &format!(", cost {total}");
    } else if is_by_cost {
        let are_bars = job.sheets.iter().all(|sheet| sheet.form == Form::Bar);
        text += &format!(", {} {total}", if are_bars { "length" } else { "area" });
    }
    let mut proof = "not proved".to_owned();
    let verdict = match bounds {
        _ if !report.uncut.is_empty() => {
            let pieces = report.uncut.iter().map(|&(_, count)| u128::from(count)).sum::<u128>();
            proof = "for part of the order".to_owned();
            format!("partial: the stock does not give {}", counted(pieces, "piece"))
        }
        None => "valid".to_owned(),
        Some(bounds) if bounds.is_optimal => {
            proof = format!("proved {best}");
            "proved optimal".to_owned()
        }
        Some(bounds) if is_by_cost => {
            format!("not proved: none is below {}", job.cost_text(bounds.cost))
        }
        Some(PlanBounds { length: Some(length), .. }) => {
            format!("not proved: at least {} are needed", job.with_unit(job.reading(length)))
        }
        Some(bounds) => format!("not proved: at least {} are needed", bounds.sheets),
    };
    let brief = match report.sheets() {
        0 => "Nothing to cut".to_owned(),
        _ => format!("{brief}, {proof}"),
    };
    Fact::new(format!("{text}, {verdict}"), brief)
}

/// In print, the headline has the size unless the job `is_mixed`.
fn stock_line(job: &Job, &Purchase { units, batch }: &Purchase, is_mixed: bool) -> Fact {
    let amount = job.titled_amount(batch, units);
    let offcut = if job.sheets[batch.size].is_offcut() { ", an offcut" } else { "" };
    let text = match job.form(batch) {
        Form::Roll => amount.clone(),
        _ => format!("{units} x {}{offcut}", job.sheet_title(batch)),
    };
    Fact { text: is_mixed.then_some(text), brief: Some(amount + ".") }
}

/// The number of cuts, and the length of those that do not just cross a bar.
fn sawing(report: &Report) -> Fact {
    let job = report.job;
    let count = counted(job.order.cuts(&report.batches, &job.options).count, "cut");
    let flat = report.batches.iter().filter(|batch| job.form(batch) != Form::Bar);
    let flat = Vec::from_iter(flat);
    if flat.is_empty() {
        return Fact {
            brief: (report.sheets() > 0).then(|| count.clone() + "."),
            text: Some(count),
        };
    }
    let cuts = flat.iter().map(|&batch| job.order.cuts(std::slice::from_ref(batch), &job.options));
    let steps = cuts.map(|cuts| cuts.length).fold(0, u128::saturating_add);
    let length = match job.unit {
        Some(unit) => banding::long_length(job.size(steps), unit),
        None => job.reading(steps),
    };
    let stages = flat.iter().filter_map(|batch| job.stages(&batch.pattern)).max();
    let stages = stages.map(|most| counted(most as u64, "stage"));
    let stages = prefixed(if report.batches.len() > 1 { " in up to " } else { " in " }, stages);
    Fact::new(
        format!("{count}{stages}, {length} long in all"),
        format!("{count}, {length} in all."),
    )
}

/// The saw's cycles if it cuts books, and the open stacks if there is an order of patterns to keep them few.
fn cycles_and_stacks(report: &Report) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let book @ 2.. = report.job.options.book {
        let cycles = counted(cycles(&report.batches, book), "cycle");
        facts.push(Fact::phrase(format!("{cycles} of the saw, in books of up to {book}")));
    }
    if report.batches.len() > 1 && report.job.is_from_a_shop() {
        let stacks = counted(open_stacks(&report.batches) as u64, "open stack");
        facts.push(Fact::phrase(format!("At most {stacks} of parts, if cut in this order")));
    }
    facts
}

/// The rows of the list and the pieces that are in no pattern.
fn left_out(report: &Report) -> Vec<Fact> {
    let job = report.job;
    let mut facts = Vec::new();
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
        let name =
            entry.name.as_ref().map(|name| format!("({})", shortened(name, NAME_CHARACTERS)));
        let part = format!("part {}{}", entry.number, prefixed(" ", name));
        facts.push(Fact::on_the_page(format!("Not cut, for lack of stock: {count} × {part}.")));
    }
    facts
}

/// The job's pattern type in words.
struct WayOfCutting {
    /// The object of a sentence: "two stages of cuts: strips, then pieces".
    object: String,
    /// What the page says of it.
    sentences: String,
}

impl WayOfCutting {
    fn of(job: &Job) -> Self {
        let new = |object: &str, sentence: &str| Self {
            object: object.to_owned(),
            sentences: format!("{sentence}. The proof is for that way of cutting."),
        };
        match job.options.rules.pattern_type {
            PatternType::TwoStage => new(
                "two stages of cuts: strips, then pieces",
                "Sheets are cut into strips, and strips into parts",
            ),
            PatternType::ThreeStage => new(
                "three stages of cuts: strips, then stacks, then pieces",
                "Sheets are cut into strips, strips into stacks, and stacks into parts",
            ),
            PatternType::TShape => new(
                "T-shapes: a head cut, then two stages on each side of it",
                "A head cut divides each sheet, and each side is cut into strips and then parts",
            ),
            PatternType::Guillotine => new(
                "guillotine cuts in any number of stages",
                "Every cut goes right through what is being cut, in any number of stages",
            ),
            groups @ PatternType::Groups(most) => {
                let crosscuts = match most.get() {
                    1 => "and all strips of a sheet are crosscut at once".to_owned(),
                    _ => format!("which are crosscut in up to {most} bundles"),
                };
                let object = format!("{groups} patterns: strips, crosscut in groups");
                new(&object, &format!("Sheets are cut into strips, {crosscuts}"))
            }
        }
    }
}

/// Which ways of cutting the bounds hold for.
fn scope_of_proof(report: &Report, bounds: PlanBounds, uses_the_rack: bool) -> Option<Fact> {
    let mut forms = report.batches.iter().map(|batch| report.job.form(batch));
    // Bars are cut in only one way.
    if forms.clone().all(|form| form == Form::Bar) {
        return None;
    }
    let WayOfCutting { object, sentences } = WayOfCutting::of(report.job);
    let mut text = format!("The proof is for {object}.");
    // A count of sheets says little where some are offcuts or bars, or where a roll could take their place.
    let has_rolls = report.job.sheets.iter().any(|stock| stock.form == Form::Roll);
    if !uses_the_rack && !has_rolls && forms.all(|form| form == Form::Sheet) {
        if report.sheets() > bounds.any_cut {
            let sheets = counted(bounds.any_cut, "sheet");
            text += &format!(" Any way of cutting takes at least {sheets}.");
        } else if !bounds.has_fewest_sheets {
            text += " Without turning more parts, no other way of cutting saves a sheet.";
        } else {
            let fewest = "No way of cutting needs fewer sheets.".to_owned();
            return Some(match report.job.sheets.len() {
                1 => Fact::everywhere(fewest),
                _ => Fact::new(format!("{fewest} The bound on the cost is for {object}."), fewest),
            });
        }
    }
    Some(Fact::new(text, sentences))
}
