//! Writes a linear model in free MPS.

use std::io::{self, Write};

use super::model::{Captions, Domain, Model, Sense, Term, Variable};

/// A nonzero of the matrix. MPS lists them column by column, which is their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    variable: u32,
    row: u32,
    coefficient: i64,
}

pub(super) fn write_mps(model: &Model, captions: &Captions, out: &mut dyn Write) -> io::Result<()> {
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
    for Variable { name, domain } in model.variables() {
        if let Some(most) = domain.most() {
            writeln!(out, " UP BOUND {name} {most}")?;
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
    let mut entries = Vec::with_capacity(model.term_count());
    for (row, number) in model.rows().iter().zip(0..) {
        for &Term { variable, coefficient, .. } in model.terms(row) {
            entries.push(Entry { variable, row: number, coefficient });
        }
    }
    entries.sort_unstable();
    let mut entries = entries.into_iter().peekable();
    let mut among_integers = false;
    for ((&Variable { name, domain }, value), number) in
        model.variables().iter().zip(values).zip(0..)
    {
        if among_integers != (domain != Domain::Continuous) {
            among_integers = !among_integers;
            let marker = if among_integers { "INTORG" } else { "INTEND" };
            writeln!(out, " MARKER 'MARKER' '{marker}'")?;
        }
        if value != 0 {
            let sign = if captions.negate { "-" } else { "" };
            writeln!(out, " {name} value {sign}{}", (captions.value)(value.unsigned_abs()))?;
        }
        while let Some(Entry { row, coefficient, .. }) =
            entries.next_if(|entry| entry.variable == number)
        {
            writeln!(out, " {name} {} {coefficient}", model.rows()[row as usize].name)?;
        }
    }
    if among_integers {
        writeln!(out, " MARKER 'MARKER' 'INTEND'")?;
    }
    Ok(())
}
