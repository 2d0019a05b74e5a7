//! Says what is missing when a plan needs more sheets than there are.

use super::draft::fill;
use super::material::Material;
use super::record::Standing;
use crate::problem::{Error, Shortage};

/// The pieces that are short are those on the emptiest sheets beyond the stock.
pub(super) fn refuse_shortage(material: &Material, standing: &Standing) -> Result<(), Error> {
    if material.sizes.iter().all(|size| size.count >= standing.best.sheets()) {
        return Ok(());
    }
    let mut batches = standing.best.batches.clone();
    batches.sort_by(|a, b| fill(material, b).total_cmp(&fill(material, a)));
    let (mut stock, mut short) = (
        Vec::from_iter(material.sizes.iter().map(|size| size.count)),
        vec![0; material.types.len()],
    );
    for batch in &batches {
        let within = batch.sheets.min(stock[batch.size]);
        stock[batch.size] -= within;
        batch
            .pattern
            .uses()
            .for_each(|(kind, pieces)| short[kind] += pieces * (batch.sheets - within));
    }
    let mut items = Vec::new();
    for (members, mut pieces) in material.members.iter().zip(short) {
        for &(item, demand) in members.iter().rev() {
            items.extend((pieces > 0).then_some((item, demand.min(pieces))));
            pieces = pieces.saturating_sub(demand);
        }
    }
    if items.is_empty() {
        return Ok(());
    }
    items.sort_unstable();
    let (is_proved, sheets) = match material.sizes.as_slice() {
        [size] => {
            (standing.price_bound > size.count.into(), Some((standing.best.sheets(), size.count)))
        }
        _ => (standing.is_decided(), None),
    };
    let bound = sheets.map(|(found, _)| standing.price_bound.min(found.into()) as u64);
    Err(Error::ShortOfStock(Box::new(Shortage { items, is_proved, sheets, bound })))
}
