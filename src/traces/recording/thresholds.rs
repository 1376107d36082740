//! Chooses the comparisons by which good runs differ from bad ones, such as `temperature < 80`.
//!
//! A *quantity* is a number, its change, or the difference of two numbers, perhaps only in the steps at which some
//! Boolean has one value. Each run has a least and a greatest value of it. The threshold on one of those that tells
//! most about the signs becomes a proposition. The runs that it decides are set aside, and the next one is chosen.

use super::rounding::roundest;
use super::{Recording, Run};
use automata::Result;
use automata::search::Control;
use automata::search::bits::{log2, subset_bits};
use automata::words::{MOST_LISTED_NUMBERS, Number, Numbering, Value, VariableType};
use ltl::{Comparison, Relation, Summand};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

const MOST_THRESHOLDS: usize = 8;
/// Quantities times steps, and quantities times runs. They bound the time and the memory.
const MOST_WORK: usize = 500_000_000;
const MOST_EXTREMES: usize = 10_000_000;
/// Thresholds on decimal numbers have at most so many digits after the point.
const DECIMAL_PLACES: u32 = 6;
const DECIMAL_SCALE: f64 = 10_u32.pow(DECIMAL_PLACES) as f64;

#[derive(Clone, Copy)]
struct Quantity {
    variable: usize,
    /// The variable that is subtracted. If that is the same one, its previous value is.
    minus: Option<usize>,
    context: Option<Context>,
}

/// The steps from which a Boolean has some `value`, so many steps `later`.
#[derive(Clone, Copy)]
struct Context {
    variable: usize,
    value: f64,
    later: isize,
}

/// A proposition that splits the runs.
struct Split {
    name: String,
    /// What it tells about the signs, and what it costs to name.
    bits: f32,
    price: f32,
    /// The lines on each side.
    sides: [Vec<usize>; 2],
}

/// If a variable `is_unlisted`, the best comparison is taken even where the runs are too few to vouch for it.
pub(crate) fn telling_comparisons(
    recording: &Recording,
    runs: &[&Run],
    is_unlisted: bool,
    control: &Control,
) -> Result<Vec<String>> {
    /// With fewer runs, nearly any number separates them.
    const FEWEST_RUNS: usize = 6;
    let mut left = Vec::from_iter(0..runs.len());
    let is_mixed =
        |lines: &[usize]| lines.iter().any(|&line| runs[line].positive != runs[lines[0]].positive);
    if !is_mixed(&left) {
        return Ok(Vec::new());
    }
    let steps: usize = runs.iter().map(|run| run.length()).sum();
    let most = (MOST_WORK / steps.max(1)).min(MOST_EXTREMES / runs.len()).max(recording.listed);
    let quantities = quantities(recording, most);
    let extremes: Vec<_> =
        runs.par_iter().map(|run| extremes_in(run, &quantities, recording)).collect();
    let mut names = Vec::new();
    while is_mixed(&left)
        && names.len() < MOST_THRESHOLDS
        && (names.is_empty() || control.has_time()?)
    {
        let split_by = |place: usize| {
            let quantity = quantities[place / 2];
            let extreme = |&line: &usize| (extremes[line][place / 2][place % 2], line);
            threshold(quantity, left.iter().map(extreme).collect(), runs, recording)
        };
        let mut splits: Vec<Split> =
            (0..2 * quantities.len()).into_par_iter().filter_map(split_by).collect();
        splits.extend(telling_value(&left, runs, recording));
        let Some(best) =
            splits.into_iter().min_by(|a, b| (a.price - a.bits).total_cmp(&(b.price - b.bits)))
        else {
            break;
        };
        let is_perfect = !best.sides.iter().any(|side| is_mixed(side));
        let is_wanted = best.bits > best.price
            || (is_unlisted && (is_perfect || names.is_empty()))
            || (is_perfect && left.len() >= FEWEST_RUNS);
        if !is_wanted {
            break;
        }
        names.push(best.name);
        left = best
            .sides
            .into_iter()
            .max_by(|a, b| disorder(a, runs).total_cmp(&disorder(b, runs)))
            .unwrap_or_default();
    }
    Ok(names)
}

/// The bits that it takes to list the signs of these `lines`.
fn disorder(lines: &[usize], runs: &[&Run]) -> f32 {
    let positive = lines.iter().filter(|&&line| runs[line].positive).count();
    subset_bits(positive as u32, (lines.len() - positive) as u32)
}

/// At `most` so many quantities, the simplest first.
fn quantities(recording: &Recording, most: usize) -> Vec<Quantity> {
    let of_kinds = |kinds: &[VariableType]| {
        Vec::from_iter(
            (0..recording.listed)
                .filter(|&number| kinds.contains(&recording.all_variables[number].kind)),
        )
    };
    let numbers = of_kinds(&[VariableType::Integer, VariableType::Decimal]);
    let booleans = of_kinds(&[VariableType::Boolean]);
    let quantity = |variable, minus| Quantity { variable, minus, context: None };
    let mut plain = Vec::from_iter(numbers.iter().map(|&variable| quantity(variable, None)));
    plain.extend(numbers.iter().map(|&variable| quantity(variable, Some(variable))));
    for (place, &first) in numbers.iter().enumerate() {
        plain.extend(numbers[place + 1..].iter().map(|&second| quantity(first, Some(second))));
    }
    let contexts_of = |variable: usize| {
        [0, 1, -1]
            .into_iter()
            .flat_map(move |later| [0.0, 1.0].map(|value| Context { variable, value, later }))
    };
    let in_contexts = plain.iter().flat_map(|&quantity| {
        booleans
            .iter()
            .copied()
            .flat_map(contexts_of)
            .map(move |context| Quantity { context: Some(context), ..quantity })
    });
    plain.iter().copied().chain(in_contexts).take(most).collect()
}

/// The search may round, since the comparison that it picks is then evaluated exactly.
fn float_of(value: &Value) -> Option<f64> {
    value.number().map(|number| number.to_float())
}

/// The least and the greatest value of each quantity. They are infinite if it never has a value.
fn extremes_in(run: &Run, quantities: &[Quantity], recording: &Recording) -> Vec<[f64; 2]> {
    /// So many steps are unpacked at a time.
    const BLOCK: usize = 4096;
    let mut extremes = vec![[f64::INFINITY, f64::NEG_INFINITY]; quantities.len()];
    let mut cursors =
        Vec::from_iter((0..recording.listed).map(|variable| run.column(variable).cursor()));
    for start in (0..run.length()).step_by(BLOCK) {
        // The block has one more step on each side. A value that is no number is NaN, which `min` and `max` skip.
        let end = run.length().min(start + BLOCK);
        let columns = Vec::from_iter(cursors.iter_mut().map(|cursor| {
            cursor.value_at(start.saturating_sub(1));
            let mut ahead = cursor.clone();
            let mut number_at = |step: usize| {
                float_of(ahead.value_at(step)).filter(|_| step < run.length()).unwrap_or(f64::NAN)
            };
            Vec::from_iter((start..end + 2).map(|after| number_at(after.saturating_sub(1))))
        }));
        for (&Quantity { variable, minus, context }, [least, greatest]) in
            quantities.iter().zip(&mut extremes)
        {
            for step in 1..=end - start {
                let applies = context.is_none_or(|it| {
                    columns[it.variable][step.wrapping_add_signed(it.later)] == it.value
                });
                let subtracted = minus
                    .map_or(0.0, |other| columns[other][step - usize::from(other == variable)]);
                let value = if applies { columns[variable][step] - subtracted } else { f64::NAN };
                *least = least.min(value);
                *greatest = greatest.max(value);
            }
        }
    }
    extremes
}

/// The best threshold on the `values` that a quantity has in some lines.
fn threshold(
    quantity: Quantity,
    mut values: Vec<(f64, usize)>,
    runs: &[&Run],
    recording: &Recording,
) -> Option<Split> {
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let lines = Vec::from_iter(values.iter().map(|&(_, line)| line));
    let positive = lines.iter().filter(|&&line| runs[line].positive).count() as u32;
    let negative = lines.len() as u32 - positive;
    let mut below = [0, 0];
    let mut best: Option<(f32, usize)> = None;
    for cut in 1..lines.len() {
        below[usize::from(runs[lines[cut - 1]].positive)] += 1;
        let [low, high] = [values[cut - 1].0, values[cut].0];
        let bits = subset_bits(negative, positive)
            - subset_bits(below[0], below[1])
            - subset_bits(negative - below[0], positive - below[1]);
        if high - low >= 1.0 / DECIMAL_SCALE
            && (high - low).is_finite()
            && best.is_none_or(|best| bits > best.0)
        {
            best = Some((bits, cut));
        }
    }
    let (bits, cut) = best?;
    let parts = 1 + usize::from(quantity.minus.is_some()) + usize::from(quantity.context.is_some());
    Some(Split {
        name: comparison(quantity, [values[cut - 1].0, values[cut].0], recording),
        bits,
        price: log2(lines.len()) + parts as f32 * (2.0 + log2(recording.listed)),
        sides: [lines[..cut].to_vec(), lines[cut..].to_vec()],
    })
}

/// The proposition that holds where the `quantity` is at most `low`, and fails where it is at least `high`.
fn comparison(quantity: Quantity, [low, high]: [f64; 2], recording: &Recording) -> String {
    let mut variables = [Some(quantity.variable), quantity.minus].into_iter().flatten();
    let is_decimal =
        variables.any(|variable| recording.all_variables[variable].kind == VariableType::Decimal);
    let scale = if is_decimal { DECIMAL_SCALE } else { 1.0 };
    let digits = roundest((low * scale).round() as i64, (high * scale).round() as i64);
    let bound = Number::decimal(digits.into(), if is_decimal { DECIMAL_PLACES } else { 0 });
    let named = |variable: usize| Summand::of(&recording.all_variables[variable].name);
    let other = quantity.minus.map(|other| {
        if other == quantity.variable { named(other).previous() } else { named(other) }
    });
    let (relation, bound) = match other.is_some() && low <= 0.0 && high > 0.0 {
        true => (Relation::AtMost, Number::ZERO),
        false => (Relation::Less, bound),
    };
    Comparison::new(vec![named(quantity.variable)], relation, Vec::from_iter(other), bound)
        .to_string()
}

/// The value whose presence in a run tells most about the signs, among the variables with many values.
fn telling_value(lines: &[usize], runs: &[&Run], recording: &Recording) -> Option<Split> {
    let all = disorder(lines, runs);
    let positive = lines.iter().filter(|&&line| runs[line].positive).count();
    let best_of = |variable: usize| {
        let mut distinct = Numbering::<Value>::default();
        let mut holders = FxHashMap::<usize, Vec<usize>>::default();
        for &line in lines {
            let values =
                runs[line].column(variable).stretches(runs[line].length()).map(|(_, value)| value);
            for value in values.filter(|value| {
                matches!(value, Value::Text(_))
                    || matches!(value, Value::Number(it) if it.is_integer())
            }) {
                let known = holders.entry(distinct.insert_full(value).0).or_default();
                if known.last() != Some(&line) {
                    known.push(line);
                }
            }
        }
        let bits_of = |value: usize| {
            let with = &holders[&value];
            let others_positive =
                positive - with.iter().filter(|&&line| runs[line].positive).count();
            all - disorder(with, runs)
                - subset_bits(
                    others_positive as u32,
                    (lines.len() - with.len() - others_positive) as u32,
                )
        };
        let values = distinct.len();
        let value = (0..values)
            .filter(|_| values > MOST_LISTED_NUMBERS)
            .max_by(|&a, &b| bits_of(a).total_cmp(&bits_of(b)))?;
        let with = rustc_hash::FxHashSet::from_iter(&holders[&value]);
        let (inside, outside) = lines.iter().partition(|line| with.contains(line));
        Some(Split {
            name: format!(
                "{} = {}",
                recording.all_variables[variable].name,
                recording.text_of(&distinct[value])
            ),
            bits: bits_of(value),
            price: log2(values.max(lines.len())) + 3.0 + log2(recording.listed),
            sides: [inside, outside],
        })
    };
    (0..recording.listed)
        .filter_map(best_of)
        .min_by(|a, b| (a.price - a.bits).total_cmp(&(b.price - b.bits)))
}

/// Propositions that have different values in some step of the two `runs`.
pub(crate) fn separators(runs: [&Run; 2], recording: &Recording) -> Vec<String> {
    let steps_of = |run: &Run| {
        if run.loop_start.is_some() { runs[0].length() + runs[1].length() } else { run.length() }
    };
    let steps = steps_of(runs[0]).min(steps_of(runs[1]));
    let of_variable = |variable: usize| {
        let columns = runs.map(|run| {
            let stretches = run.column(variable).stretches(run.length());
            Vec::from_iter(stretches.flat_map(|(steps, value)| steps.map(move |_| value.clone())))
        });
        let values_at =
            |step: usize| [0, 1].map(|side| &columns[side][runs[side].steps().step_of(step)]);
        let differ = |[first, second]: &[&Value; 2]| {
            first != second && first.is_known() && second.is_known()
        };
        let Some(values) = (0..steps).map(values_at).find(differ) else {
            return Vec::new();
        };
        let between = float_of(values[0]).zip(float_of(values[1])).map(|(first, second)| {
            comparison(
                Quantity { variable, minus: None, context: None },
                [first.min(second), first.max(second)],
                recording,
            )
        });
        let known = values.into_iter().filter(|value| value.is_definite());
        let name = &recording.all_variables[variable].name;
        Vec::from_iter(
            between
                .into_iter()
                .chain(known.map(|value| format!("{name} = {}", recording.text_of(value)))),
        )
    };
    (0..recording.listed)
        .filter(|&variable| recording.all_variables[variable].kind != VariableType::Boolean)
        .flat_map(of_variable)
        .collect()
}
