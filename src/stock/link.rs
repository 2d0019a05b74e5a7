//! One material under one rule set, which is a link of the `chain`.

use twocut_problem::{Error, Form, MAX_SIDE, Options, Order};

use crate::incumbent::Incumbent;
use crate::material::Material;

pub(super) struct Link {
    /// The material's place among those of the order.
    pub position: usize,
    /// The material without placement constraints.
    pub relaxed: Incumbent,
    /// The material with them, if it has any.
    pub constrained: Option<Incumbent>,
    /// Whether it has been searched beside a wider link.
    pub is_searched: bool,
}

impl Link {
    pub fn new(
        order: &Order,
        options: &Options,
        items: &[usize],
        position: usize,
    ) -> Result<Self, Error> {
        let material = Material::new(order, options, items, true)?;
        let (relaxed, constrained) = match material.has_constraints() {
            true => (Material::new(order, options, items, false)?, Some(Incumbent::new(material))),
            false => (material, None),
        };
        Ok(Self { position, relaxed: Incumbent::new(relaxed), constrained, is_searched: false })
    }

    /// The material under all of the link's rules.
    pub fn incumbent(&self) -> &Incumbent {
        self.constrained.as_ref().unwrap_or(&self.relaxed)
    }
}

/// The link of a material, among links that are in the order of their materials.
pub(super) fn link_at(links: &[Link], position: usize) -> Option<&Link> {
    links.binary_search_by_key(&position, |link| link.position).ok().map(|found| &links[found])
}

/// A link for each of these materials, with its first plan.
pub(super) fn links_of(
    order: &Order,
    options: &Options,
    materials: &[Vec<usize>],
) -> Result<Vec<Link>, Error> {
    let link = |(position, items): (usize, &Vec<usize>)| {
        let link = Link::new(order, options, items, position)?;
        let is_roll = link.relaxed.material.form == Form::Roll;
        match is_roll && link.relaxed.gap().price_bound > MAX_SIDE.into() {
            true => Err(Error::DoesNotFitRoll),
            false => Ok(link),
        }
    };
    materials.iter().enumerate().map(link).collect()
}
