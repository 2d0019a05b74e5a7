//! What a table's columns mean, and the `--columns` option that says so.

use std::fmt;
use std::str::FromStr;

use super::vocabulary::role_named;
use crate::io::{Refusal, quoted, refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Length,
    Width,
    Demand,
    Value,
    Name,
    /// Yes means that the item may turn.
    Rotate,
    /// Yes means that it may not.
    Grain,
    Enabled,
    Material,
    Thickness,
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Columns {
    /// `name,length,width,-,demand`: the columns in order, `-` for one to ignore.
    InOrder(Vec<Option<Role>>),
    /// `length=Long side,demand=4`: some columns by header or number; the others are recognised.
    Picked(Vec<(Role, String)>),
}

impl FromStr for Columns {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let role = |name: &str| {
            role_named(name).ok_or_else(|| {
                refusal!(
                    "{} is not a kind of column; they are length, width, demand, value, name, \
                     rotate, grain, enabled, material and thickness, and - skips one",
                    quoted(name.trim())
                )
            })
        };
        let (columns, mut roles): (Self, Vec<Role>) = if text.contains('=') {
            let pick = |entry: &str| {
                let (name, column) = entry
                    .split_once('=')
                    .ok_or_else(|| refusal!("expected KIND=HEADER, not {}", quoted(entry)))?;
                Ok((role(name)?, column.trim().to_owned()))
            };
            let picks: Vec<(Role, String)> =
                text.split(',').map(pick).collect::<Result<_, Refusal>>()?;
            let roles = picks.iter().map(|pick| pick.0).collect();
            (Self::Picked(picks), roles)
        } else {
            let skips = |name: &str| matches!(name.trim(), "" | "-" | "_" | "skip" | "ignore");
            let order = text.split(',').map(|name| (!skips(name)).then(|| role(name)).transpose());
            let order: Vec<Option<Role>> = order.collect::<Result<_, _>>()?;
            if !(order.contains(&Some(Role::Length)) && order.contains(&Some(Role::Width))) {
                return Err(refusal!("the list needs a length and a width"));
            }
            let roles = order.iter().flatten().copied().collect();
            (Self::InOrder(order), roles)
        };
        roles.sort();
        match roles.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(refusal!("{} comes twice", pair[0])),
            None => Ok(columns),
        }
    }
}
