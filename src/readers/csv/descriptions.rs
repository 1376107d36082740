//! The rows of a table that are no steps: units, metadata and radixes below the header, and totals at the end.
//!
//! A row is skipped only if it can be nothing else. One that may be a step is an error.

use automata::text::{Fault, Parsed};
use automata::words::BitRange;
use traces::is_placeholder;

use super::rows::{Dialect, Row};
use crate::table::Heading;
use crate::table::moments::{is_moment, is_time_unit};
use crate::table::spelling::is_value;

/// How the cells start in the rows of metadata that Simulink writes.
const SIMULINK_LABELS: [&str; 9] =
    ["Type:", "Unit:", "Units:", "Interp:", "Enum:", "BlockPath:", "PortIndex:", "Name:", "Sync:"];
/// How Vivado's row of radixes starts, and the columns that its logic analyzer adds.
const RADIX: &str = "Radix - ";
pub(super) const SAMPLE_IN_WINDOW: &str = "Sample in Window";
const VIVADO_COLUMNS: [&str; 3] = ["Sample in Buffer", SAMPLE_IN_WINDOW, "TRIGGER"];
/// The symbols of units. Each may have one of the prefixes.
const SYMBOLS: &str =
    "m g s A K mol cd V W J N Pa Hz C F H T S l L Wh Ah VA bar rad B bit bps Ohm ohm Ω t";
const PREFIXES: [&str; 12] = ["", "p", "n", "u", "µ", "μ", "m", "c", "h", "k", "M", "G"];
/// The units that take no prefix, and may be in any letter case.
const OTHER_UNITS: &str = "deg degc degf rpm db dbm ppm psi mph kph kn ft in lb lbs percent pcs count counts bool \
    boolean logic flag volt volts amp amps watt watts byte bytes bits eur usd gbp chf unit units none \
    meters metres degrees cycles ticks samples year years months yr yrs";
/// A dash stands both for "no unit" and for "no value".
const DASH: &str = "-";
const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "somme"];

/// Such as `m/s`, `[kg]`, `°C` or `%`.
fn is_unit(text: &str) -> bool {
    let is_symbol = |word: &str| {
        let mut bare = PREFIXES.iter().filter_map(|prefix| word.strip_prefix(prefix));
        is_time_unit(word)
            || bare.any(|bare| SYMBOLS.split(' ').any(|symbol| symbol == bare))
            || OTHER_UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(word))
    };
    let mut words =
        text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
    let starts_with_amount = text
        .trim_start_matches(['-', '$', '€', '£', '('])
        .starts_with(|it: char| it.is_ascii_digit());
    text.starts_with('[')
        || text.starts_with("1/")
        || text.eq_ignore_ascii_case("on/off")
        || (!starts_with_amount
            && (text.starts_with('(') || (!text.starts_with('#') && words.all(is_symbol))))
}

fn is_measured(cell: &str) -> bool {
    is_value(cell) || is_moment(cell)
}

/// How many of the first `rows` below a header describe the columns.
pub(super) fn described_rows(rows: &[Row], dialect: Dialect) -> Parsed<usize> {
    let is_label =
        |cell: &str| cell.is_empty() || SIMULINK_LABELS.iter().any(|label| cell.starts_with(label));
    let is_rule = |cell: &str| cell.trim_matches([':', '-']).is_empty();
    for (place, row) in rows.iter().enumerate() {
        let is_of_a_tool = row.cells.iter().all(is_label)
            || row.cell(0).starts_with(RADIX)
            || (row.cells.iter().all(is_rule)
                && (dialect.delimiter == b'|' || row.text.contains("---")));
        if !is_of_a_tool && !is_row_of_units(row, &rows[place + 1..])? {
            return Ok(place);
        }
    }
    Ok(rows.len())
}

/// Whether only the rows below it can tell if a `row` is a step.
pub(super) fn may_be_description(row: &Row) -> bool {
    row.cells.iter().all(|cell| is_unit(cell) && !is_measured(cell))
}

/// A row is in question if it has no value, and has its texts where the rows `below` have values.
fn is_row_of_units(row: &Row, below: &[Row]) -> Parsed<bool> {
    if row.cells.iter().all(|cell| matches!(cell, "" | DASH)) {
        return are_dashes_units(row, below);
    }
    let is_measured_below = |&column: &usize| {
        let known =
            || below.iter().map(|step| step.cell(column)).filter(|cell| !is_placeholder(cell));
        // Further rows of units come first, and a header that comes again brings a few cells of text.
        let rest = || known().skip_while(|cell| !is_measured(cell) && is_unit(cell));
        let measured = rest().filter(|cell| is_measured(cell)).count();
        measured > 0
            && 4 * (rest().count() - measured) <= measured
            && known().all(|cell| cell != row.cell(column))
    };
    let filled = (0..row.cells.len()).filter(|&column| !is_placeholder(row.cell(column)));
    let (above_values, above_texts): (Vec<usize>, Vec<usize>) = filled.partition(is_measured_below);
    let are_units = |columns: &[usize]| columns.iter().all(|&column| is_unit(row.cell(column)));
    if above_values.is_empty() || row.cells.iter().any(is_measured) {
        return Ok(false);
    } else if are_units(&above_values) && (are_units(&above_texts) || above_values.len() > 1) {
        return Ok(true);
    } else if above_values.len() == 1 && !above_texts.is_empty() && !are_units(&above_values) {
        return Ok(false);
    }
    Err(may_be_units(row, "text where the rows below have values"))
}

/// Whether a `row` of nothing but dashes says that the columns have no units. A step would have its date.
fn are_dashes_units(row: &Row, below: &[Row]) -> Parsed<bool> {
    let cells_below = || below.iter().flat_map(|step| &step.cells);
    if cells_below().any(|cell| cell == DASH) {
        Ok(false)
    } else if cells_below().any(is_moment) {
        Ok(true)
    } else {
        Err(may_be_units(row, "only dashes"))
    }
}

fn may_be_units(row: &Row, content: &str) -> Fault {
    Fault::new(row.offset, format!("this row has {content}, so it may be units or a step"))
        .hint("the option `unit_rows` says how many rows below the header are no steps")
}

/// If `row` is Vivado's, notes the radix of each column.
pub(super) fn apply_radixes(row: &Row, headings: &mut [Heading]) {
    if !row.cell(0).starts_with(RADIX) {
        return;
    }
    for (heading, radix) in headings.iter_mut().zip(&row.cells) {
        heading.is_incidental = VIVADO_COLUMNS.contains(&&*heading.name);
        match &*radix.trim_start_matches(RADIX).to_ascii_uppercase() {
            "BINARY" => heading.bits_per_digit = Some(1),
            "OCTAL" => heading.bits_per_digit = Some(3),
            "HEX" => heading.bits_per_digit = Some(4),
            "SIGNED" => {
                heading.range = heading.range.map(|range| BitRange { is_signed: true, ..range })
            }
            _ => {}
        }
    }
}

/// Whether the `last` row of a table has totals. `first_steps` are the first rows above it.
pub(super) fn is_row_of_totals(last: &Row, first_steps: &[Row]) -> Parsed<bool> {
    let is_label = |cell: &str| TOTALS.contains(&&*cell.trim_end_matches(':').to_lowercase());
    let Some(label) = last.cells.iter().position(is_label) else { return Ok(false) };
    let above = || first_steps.iter();
    let has_only_sums =
        last.cells.iter().all(|cell| cell.is_empty() || is_value(cell) || is_label(cell));
    if !has_only_sums || last.cells.len() == 1 || above().any(|step| is_label(step.cell(label))) {
        return Ok(false);
    }
    let is_gap = |column: usize| {
        last.cell(column).is_empty() && above().all(|step| !step.cell(column).is_empty())
    };
    if above().all(|step| is_measured(step.cell(label))) || (0..last.cells.len()).any(is_gap) {
        return Ok(true);
    }
    Err(Fault::new(last.offset, "this last row may have totals, or be a step")
        .hint("put `# ` before it if it is no step, and else a line `#` after it"))
}
