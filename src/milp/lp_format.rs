//! Writes a linear model in the CPLEX LP format.

use std::io::{self, Write};

use super::model::{Captions, Domain, Model, Term, Variable};

/// A line has so many terms, as some readers take only 255 characters.
const TERMS_PER_LINE: usize = 4;

pub(super) fn write_lp(model: &Model, captions: &Captions, out: &mut dyn Write) -> io::Result<()> {
    captions.comments.iter().try_for_each(|comment| writeln!(out, "\\ {comment}"))?;
    write!(out, "{}\n value:", if captions.negate { "Minimize" } else { "Maximize" })?;
    let Some(first) = model.variables().first() else {
        // Readers refuse a model with nothing in it.
        return writeln!(out, " 0 nothing\nSubject To\n nothing_fits: nothing = 0\nEnd");
    };
    if model.objective().is_empty() {
        write!(out, " 0 {}", first.name)?;
    }
    write_terms(model, model.objective(), captions.negate, captions.value, out)?;
    writeln!(out, "\nSubject To")?;
    for row in model.rows() {
        write!(out, " {}:", row.name)?;
        write_terms(model, model.terms(row), false, &|magnitude| magnitude.to_string(), out)?;
        writeln!(out, " {} {}", row.sense.symbol(), row.right_side)?;
    }
    writeln!(out, "Bounds")?;
    for Variable { name, domain } in model.variables() {
        if let Domain::Integer(most) = domain {
            writeln!(out, " 0 <= {name} <= {most}")?;
        }
    }
    write_section(model, "General", |domain| matches!(domain, Domain::Integer(_)), out)?;
    write_section(model, "Binary", |domain| domain == Domain::Binary, out)?;
    writeln!(out, "End")
}

fn write_terms(
    model: &Model,
    terms: &[Term],
    negate: bool,
    number: &dyn Fn(u64) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (position, term) in terms.iter().enumerate() {
        debug_assert_eq!(term.times, Term::LINEAR);
        if position > 0 && position % TERMS_PER_LINE == 0 {
            write!(out, "\n  ")?;
        }
        let sign = if (term.coefficient < 0) != negate { '-' } else { '+' };
        let name = model.variables()[term.variable as usize].name;
        write!(out, " {sign} {} {name}", number(term.coefficient.unsigned_abs()))?;
    }
    Ok(())
}

fn write_section(
    model: &Model,
    title: &str,
    belongs: fn(Domain) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut members = model.variables().iter().filter(|member| belongs(member.domain)).peekable();
    if members.peek().is_some() {
        writeln!(out, "{title}")?;
    }
    members.try_for_each(|member| writeln!(out, " {}", member.name))
}
