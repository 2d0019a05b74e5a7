//! The setting that says what a table's columns mean.

use std::fmt;
use std::str::FromStr;

use super::heading::role_in_setting;
use super::role::Role;
use crate::{Refusal, quoted, refusal};

/// In place of a column, this says that no column has the role.
pub(crate) const NO_COLUMN: &str = "-";
/// In place of a column, this stands for the headings between the rows.
pub(super) const HEADINGS: &str = "headings";

#[derive(Clone, Debug)]
pub(crate) enum Columns {
    /// `name,length,width,-,demand`: the columns in order, `-` for one to ignore.
    InOrder(Vec<Option<Role>>),
    /// `length=Long side,demand=4`: some columns by header or number. The others are recognised.
    Picked(Vec<Pick>),
}

/// A role, and the column that has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pick {
    pub role: Role,
    /// A heading, a number from 1, [`NO_COLUMN`] or [`HEADINGS`].
    pub column: String,
}

impl Pick {
    pub fn new(role: Role, column: impl fmt::Display) -> Self {
        Self { role, column: column.to_string() }
    }

    /// `index` counts from 0.
    pub fn of_index(role: Role, index: usize) -> Self {
        Self::new(role, index + 1)
    }
}

impl Columns {
    /// The setting's text for columns in order.
    pub fn in_order(roles: impl IntoIterator<Item = Option<Role>>) -> String {
        let name = |role: Option<Role>| role.map_or(NO_COLUMN.to_owned(), |role| role.to_string());
        Vec::from_iter(roles.into_iter().map(name)).join(",")
    }
}

impl FromStr for Columns {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.contains('=') {
            let picks: Vec<Pick> = text.split(',').map(pick).collect::<Result<_, _>>()?;
            if picks.iter().any(|pick| pick.role.is_a_side() && pick.column == NO_COLUMN) {
                return Err(refusal!("the length and the width cannot be dropped"));
            }
            refuse_repeats(picks.iter().map(|pick| pick.role).collect())?;
            return Ok(Self::Picked(picks));
        }
        let skips = |name: &str| matches!(name.trim(), "" | NO_COLUMN | "_" | "skip" | "ignore");
        let order = text.split(',').map(|name| (!skips(name)).then(|| role(name)).transpose());
        let order: Vec<Option<Role>> = order.collect::<Result<_, _>>()?;
        if !(order.contains(&Some(Role::Length)) || order.contains(&Some(Role::Size))) {
            return Err(refusal!("the list needs a length and a width, or a size"));
        }
        refuse_repeats(order.iter().flatten().copied().collect())?;
        Ok(Self::InOrder(order))
    }
}

fn role(name: &str) -> Result<Role, Refusal> {
    role_in_setting(name).ok_or_else(|| {
        refusal!(
            "{} is not a kind of column; they are length, width, size, unit, demand, least, sets, value, name, \
             label, rotate, grain, enabled, excluded, material, thickness, match and edgel1 to edgew2, \
             and - skips one",
            quoted(name.trim())
        )
    })
}

fn pick(text: &str) -> Result<Pick, Refusal> {
    let (name, column) = text
        .split_once('=')
        .ok_or_else(|| refusal!("expected KIND=HEADER, not {}", quoted(text)))?;
    Ok(Pick::new(role(name)?, column.trim()))
}

fn refuse_repeats(mut roles: Vec<Role>) -> Result<(), Refusal> {
    roles.sort();
    match roles.windows(2).find(|pair| pair[0] == pair[1] && !pair[0].may_repeat()) {
        Some(pair) => Err(refusal!("{} comes twice", pair[0])),
        None => Ok(()),
    }
}
