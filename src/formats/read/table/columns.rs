//! The setting that says what a table's columns mean.

use std::fmt;
use std::str::FromStr;

use super::heading::role_in_setting;
use super::role::Role;
use crate::{Refusal, quoted, refusal};

#[derive(Clone, Debug)]
pub(crate) enum Columns {
    /// `name,length,width,-,demand`: the columns in order, `-` for one to ignore.
    InOrder(Vec<Option<Role>>),
    /// `length=Long side,demand=4`: some columns by header or number, or `-` for none; the others
    /// are recognised.
    Picked(Vec<(Role, String)>),
}

impl Columns {
    /// The setting's text for the `given` picks and one more.
    pub fn also(given: Option<&Self>, role: Role, column: impl fmt::Display) -> String {
        let picks = if let Some(Self::Picked(picks)) = given { picks.as_slice() } else { &[] };
        let others = picks
            .iter()
            .filter(|pick| pick.0 != role)
            .map(|(role, column)| format!("{role}={column}"));
        others.chain([format!("{role}={column}")]).collect::<Vec<_>>().join(",")
    }

    /// The setting's text for columns in order.
    pub fn in_order(roles: impl IntoIterator<Item = Option<Role>>) -> String {
        let name =
            |role: Option<Role>| role.map_or_else(|| "-".to_owned(), |role| role.to_string());
        roles.into_iter().map(name).collect::<Vec<_>>().join(",")
    }
}

impl FromStr for Columns {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let role = |name: &str| {
            role_in_setting(name).ok_or_else(|| {
                refusal!(
                    "{} is not a kind of column; they are length, width, size, demand, value, name, \
                     rotate, grain, enabled, excluded, material, thickness, match and edgel1 to edgew2, and - skips one",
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
            if !(order.contains(&Some(Role::Length)) || order.contains(&Some(Role::Size))) {
                return Err(refusal!("the list needs a length and a width, or a size"));
            }
            let roles = order.iter().flatten().copied().collect();
            (Self::InOrder(order), roles)
        };
        if let Self::Picked(picks) = &columns
            && picks.iter().any(|(role, column)| *role <= Role::Width && column == "-")
        {
            return Err(refusal!("the length and the width cannot be dropped"));
        }
        roles.sort();
        match roles.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(refusal!("{} comes twice", pair[0])),
            None => Ok(columns),
        }
    }
}
