//! The operator tables of a finite domain.

use crate::arithmetic::Arithmetic;
use crate::framework::{Instance, Kind, Refusal};
use crate::render::{Cell, Part, Table};
use crate::syntax::Operator;

const OPERATORS: [(&str, Arithmetic); 5] = [
    ("add", Arithmetic::Add),
    ("subtract", Arithmetic::Subtract),
    ("multiply", Arithmetic::Multiply),
    ("divide", Arithmetic::Divide),
    ("remainder", Arithmetic::Remainder),
];

pub fn section(analysis: &Instance) -> Result<Vec<Part>, Refusal> {
    let (domain, values) = match analysis.kind() {
        Kind::Values(domain) if !domain.all_values().is_empty() => (domain, domain.all_values()),
        _ => {
            return Err(Refusal(
                "only an analysis with finitely many values has operator tables, such as `sign`".to_owned(),
            ));
        }
    };
    let names: Vec<String> = values.iter().map(ToString::to_string).collect();
    let legend = "The left operand picks the row. `?` is any number, and `⊥` none: a zero divisor stops the run.";
    let mut parts = vec![Part::Prose(legend.to_owned())];
    for (key, operator) in OPERATORS {
        let corner = [("left", Operator::Arithmetic(operator).symbol())];
        let columns: Vec<_> =
            corner.into_iter().chain(names.iter().map(|name| (name.as_str(), name.as_str()))).collect();
        let mut table = Table::new(key, &columns);
        for left in &values {
            let results = values.iter().map(|right| domain.apply(operator, left, right));
            let results = results.map(|result| result.map_or_else(|| "⊥".to_owned(), |result| result.to_string()));
            table.rows.push([left.to_string()].into_iter().chain(results).map(Cell::code).collect());
        }
        parts.push(Part::Table(table));
    }
    Ok(parts)
}
