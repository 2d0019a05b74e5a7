//! Writes a linear model in free MPS.

use std::io::{self, Write};

use super::model::{Domain, Sense};
use super::{Captions, Model};

pub(crate) fn write_mps(model: &Model, captions: &Captions, out: &mut dyn Write) -> io::Result<()> {
    captions.comments.iter().try_for_each(|comment| writeln!(out, "* {comment}"))?;
    // CBC takes the file for fixed MPS without the word FREE.
    writeln!(out, "NAME {} FREE", model.name)?;
    if !captions.negate {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N value")?;
    for row in model.rows() {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        writeln!(out, " {sense} {}", row.name)?;
    }
    write_columns(model, captions, out)?;
    writeln!(out, "RHS")?;
    for row in model.rows().iter().filter(|row| row.right_side != 0) {
        writeln!(out, " RHS {} {}", row.name, row.right_side)?;
    }
    writeln!(out, "BOUNDS")?;
    for (name, domain) in model.variables() {
        match domain {
            Domain::Binary => writeln!(out, " UP BOUND {name} 1")?,
            Domain::Integer(most) => writeln!(out, " UP BOUND {name} {most}")?,
            Domain::Continuous => {}
        }
    }
    writeln!(out, "ENDATA")
}

fn write_columns(model: &Model, captions: &Captions, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "COLUMNS")?;
    if model.variables().is_empty() {
        // Readers refuse a model with nothing in it.
        return writeln!(out, " nothing value 0");
    }
    let mut values = vec![0; model.variables().len()];
    model.objective().iter().for_each(|term| values[term.variable as usize] = term.coefficient);
    // `(variable, row, coefficient)`
    let mut entries: Vec<(u32, u32, i64)> = Vec::with_capacity(model.term_count());
    for (row, number) in model.rows().iter().zip(0..) {
        entries
            .extend(model.terms(row).iter().map(|term| (term.variable, number, term.coefficient)));
    }
    entries.sort_unstable();
    let (mut entries, mut among_integers) = (entries.into_iter().peekable(), false);
    for ((&(name, domain), value), number) in model.variables().iter().zip(values).zip(0..) {
        if among_integers != (domain != Domain::Continuous) {
            among_integers = !among_integers;
            writeln!(
                out,
                " MARKER 'MARKER' '{}'",
                if among_integers { "INTORG" } else { "INTEND" }
            )?;
        }
        if value != 0 {
            let sign = if captions.negate { "-" } else { "" };
            writeln!(out, " {name} value {sign}{}", (captions.value)(value.unsigned_abs()))?;
        }
        while let Some((_, row, coefficient)) = entries.next_if(|entry| entry.0 == number) {
            writeln!(out, " {name} {} {coefficient}", model.rows()[row as usize].name)?;
        }
    }
    if among_integers {
        writeln!(out, " MARKER 'MARKER' 'INTEND'")?;
    }
    Ok(())
}
