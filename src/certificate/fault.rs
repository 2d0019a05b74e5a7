//! Why a check ends without accepting.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Wrong(&'static str),
    Limit(&'static str),
}

pub(crate) const TOO_LARGE: Fault = Fault::Wrong("a number is too large");

pub(super) fn ensure(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Wrong(otherwise)) }
}
