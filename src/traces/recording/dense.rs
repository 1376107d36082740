//! Numbers with a place for each step, on which vector instructions can work.
//!
//! All numbers have one scale, so `2.5` and `3` are 25 and 30 with the scale 1. They take one bit each if they are all
//! 0 or 1, and else 64 or 128.

use automata::words::{Number, StepSet, Truths, Value};

const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

#[derive(Clone, Debug)]
pub(crate) enum Digits {
    Bits(StepSet),
    Narrow(Vec<i64>),
    Wide(Vec<i128>),
}

#[derive(Clone, Debug)]
pub struct Dense {
    /// They are 0 in the unknown steps.
    pub(crate) digits: Digits,
    pub(crate) scale: u32,
    pub(crate) unknown: StepSet,
    /// Whether 0 and 1 stand for false and true.
    pub are_truth_values: bool,
}

impl Dense {
    pub fn length(&self) -> usize {
        self.unknown.length()
    }

    /// Whether all its known values are 0 or 1.
    fn has_only_bits(&self) -> bool {
        matches!(self.digits, Digits::Bits(_))
    }

    /// `None` if the value is unknown. All steps have one scale, so this orders them as their numbers.
    #[inline]
    pub fn digits_at(&self, step: usize) -> Option<i128> {
        (!self.unknown.contains(step)).then(|| match &self.digits {
            Digits::Bits(ones) => ones.contains(step).into(),
            Digits::Narrow(digits) => digits[step].into(),
            Digits::Wide(digits) => digits[step],
        })
    }

    #[inline]
    pub fn value_at(&self, step: usize) -> Value {
        match self.digits_at(step) {
            None => Value::Unknown,
            Some(digit) if self.are_truth_values => Value::Boolean(digit == 1),
            Some(digits) => Value::Number(Number::decimal(digits, self.scale)),
        }
    }

    /// The first later step that has another value than this `step`, and that value.
    #[inline]
    pub(super) fn change_after(&self, step: usize) -> Option<(usize, Value)> {
        let digits = (step < self.length()).then(|| self.digits_at(step))?;
        let change = (step + 1..self.length()).find(|&later| self.digits_at(later) != digits)?;
        Some((change, self.value_at(change)))
    }

    /// The steps at which it is not 0, if it has only bits.
    pub(super) fn as_truths(&self) -> Option<Truths> {
        let Digits::Bits(ones) = &self.digits else { return None };
        Some(Truths { surely: ones.clone(), possibly: ones.clone() | &self.unknown })
    }

    /// The digits of the first `steps`, multiplied by 10 so many `times`. `None` if a product is too large.
    fn widened(&self, steps: usize, times: u32) -> Option<Vec<i128>> {
        let factor = *POWERS_OF_TEN.get(times as usize)?;
        let largest = (i128::MAX / factor).unsigned_abs();
        let mut wide = match &self.digits {
            Digits::Bits(ones) => Vec::from_iter((0..steps).map(|it| ones.contains(it).into())),
            Digits::Narrow(digits) => Vec::from_iter(digits[..steps].iter().map(|&it| it.into())),
            Digits::Wide(digits) => digits[..steps].to_vec(),
        };
        wide.iter().all(|digits| digits.unsigned_abs() <= largest).then_some(())?;
        wide.iter_mut().for_each(|digits| *digits *= factor);
        Some(wide)
    }

    /// Adds the steps of an `other`. `None` if no form holds the numbers of both, and nothing has changed then.
    pub(super) fn append(&mut self, other: &Self) -> Option<()> {
        let has_same_scale = self.scale == other.scale;
        let aligned = || other.widened(other.length(), self.scale.checked_sub(other.scale)?);
        match (&mut self.digits, &other.digits) {
            (Digits::Bits(earlier), Digits::Bits(more)) if has_same_scale => earlier.append(more),
            (Digits::Narrow(earlier), Digits::Narrow(more)) if has_same_scale => {
                earlier.extend(more)
            }
            (Digits::Narrow(earlier), _)
                if let Some(more) = aligned().and_then(|it| narrowed(&it)) =>
            {
                earlier.extend(more)
            }
            (Digits::Wide(earlier), _) if let Some(more) = aligned() => earlier.extend(more),
            _ => {
                let scale = self.scale.max(other.scale);
                let mut all = self.widened(self.length(), scale - self.scale)?;
                all.extend(other.widened(other.length(), scale - other.scale)?);
                self.digits = narrowed(&all).map_or(Digits::Wide(all), Digits::Narrow);
                self.scale = scale;
            }
        }
        self.unknown.append(&other.unknown);
        self.are_truth_values &= other.are_truth_values;
        Some(())
    }

    pub(super) fn slice(&self, steps: std::ops::Range<usize>) -> Self {
        let digits = match &self.digits {
            Digits::Bits(ones) => Digits::Bits(ones.slice(steps.clone())),
            Digits::Narrow(digits) => Digits::Narrow(digits[steps.clone()].to_vec()),
            Digits::Wide(digits) => Digits::Wide(digits[steps.clone()].to_vec()),
        };
        Self { digits, unknown: self.unknown.slice(steps), ..*self }
    }

    pub fn selected(&self, steps: &[usize]) -> Self {
        let among = |set: &StepSet| StepSet::selecting(steps, |step| set.contains(step));
        let digits = match &self.digits {
            Digits::Bits(ones) => Digits::Bits(among(ones)),
            Digits::Narrow(digits) => {
                Digits::Narrow(steps.iter().map(|&step| digits[step]).collect())
            }
            Digits::Wide(digits) => Digits::Wide(steps.iter().map(|&step| digits[step]).collect()),
        };
        Self { digits, unknown: among(&self.unknown), ..*self }
    }

    /// So many `steps`, in which each of the `changes` gives an integer from its step on. The first is at step 0. One
    /// integer stands for `unknown`. If they `are_truth_values`, the others are 0 and 1.
    pub fn of_changes(
        changes: &[(u32, i64)],
        steps: usize,
        unknown: i64,
        are_truth_values: bool,
    ) -> Self {
        /// Most stretches have at most so many steps, and are filled without a branch. The next stretch overwrites the surplus.
        const FILLED_AT_ONCE: usize = 16;
        let mut dense = Self { are_truth_values, ..Self::of_bits(StepSet::filled(steps, false)) };
        if !are_truth_values {
            dense.digits = Digits::Narrow(vec![0; steps + FILLED_AT_ONCE]);
        }
        let ends = changes.iter().skip(1).map(|change| change.0 as usize).chain([steps]);
        for (&(start, mut integer), end) in changes.iter().zip(ends) {
            let start = start as usize;
            if integer == unknown {
                dense.unknown.insert_all(start..end);
                integer = 0;
            }
            match &mut dense.digits {
                Digits::Narrow(all) if end - start <= FILLED_AT_ONCE => {
                    all[start..start + FILLED_AT_ONCE].fill(integer)
                }
                Digits::Narrow(all) => all[start..end].fill(integer),
                Digits::Bits(ones) if integer == 1 => ones.insert_all(start..end),
                _ => {}
            }
        }
        if let Digits::Narrow(all) = &mut dense.digits {
            all.truncate(steps);
        }
        dense
    }

    pub fn of_bits(ones: StepSet) -> Self {
        let unknown = StepSet::filled(ones.length(), false);
        Self { digits: Digits::Bits(ones), scale: 0, unknown, are_truth_values: false }
    }
}

fn narrowed(wide: &[i128]) -> Option<Vec<i64>> {
    wide.iter().map(|&digits| digits.try_into().ok()).collect()
}

/// Fills a [`Dense`] from its first step on. It takes the narrowest form that holds all numbers.
pub struct DenseBuilder {
    dense: Dense,
    filled: usize,
}

impl DenseBuilder {
    pub fn new(length: usize) -> Self {
        Self { dense: Dense::of_bits(StepSet::filled(length, false)), filled: 0 }
    }

    /// Gives so many `steps` this `value`. False if no form holds it, and the builder is then spoilt.
    #[inline]
    pub fn push(&mut self, value: &Value, steps: usize) -> bool {
        let small = match value {
            Value::Unknown => {
                self.dense.unknown.insert_all(self.filled..self.filled + steps);
                self.filled += steps;
                return true;
            }
            Value::Boolean(truth) => Some(((*truth).into(), 0)),
            Value::Number(number) => number.small(),
            _ => None,
        };
        small.is_some_and(|(digits, scale)| self.push_any(digits, scale, steps).is_some())
    }

    /// Works like [`Self::push`] for one step, and for `digits` of which the last `scale` stand after the point.
    #[inline(always)]
    pub fn push_decimal(&mut self, digits: i64, scale: u32) -> bool {
        /// These powers of ten fit 64 bits, so their product with the digits fits 128.
        const NARROW_POWERS: usize = 19;
        let missing = self.dense.scale.wrapping_sub(scale) as usize;
        let scaled = || Some(POWERS_OF_TEN[..NARROW_POWERS].get(missing)? * i128::from(digits));
        match &mut self.dense.digits {
            Digits::Narrow(all) if scale == self.dense.scale => all[self.filled] = digits,
            Digits::Narrow(all) if let Some(Ok(narrow)) = scaled().map(i64::try_from) => {
                all[self.filled] = narrow
            }
            Digits::Wide(all) if let Some(wide) = scaled() => all[self.filled] = wide,
            _ => return self.push_any(digits.into(), scale, 1).is_some(),
        }
        self.filled += 1;
        true
    }

    fn push_any(&mut self, mut digits: i128, scale: u32, steps: usize) -> Option<()> {
        if scale > self.dense.scale {
            self.reform(scale - self.dense.scale, 0)?;
            self.dense.scale = scale;
        } else if scale < self.dense.scale {
            digits =
                digits.checked_mul(*POWERS_OF_TEN.get((self.dense.scale - scale) as usize)?)?;
        }
        let steps = self.filled..self.filled + steps;
        match &mut self.dense.digits {
            Digits::Bits(_) if digits == 0 => {}
            Digits::Bits(ones) if digits == 1 => ones.insert_all(steps.clone()),
            Digits::Narrow(all) if let Ok(narrow) = digits.try_into() => {
                all[steps.clone()].fill(narrow)
            }
            Digits::Wide(all) => all[steps.clone()].fill(digits),
            _ => {
                self.reform(0, digits)?;
                return self.push_any(digits, self.dense.scale, steps.len());
            }
        }
        self.filled = steps.end;
        Some(())
    }

    /// Multiplies all digits by 10 so many `times`, in a form that also holds the `next` ones.
    #[cold]
    fn reform(&mut self, times: u32, next: i128) -> Option<()> {
        let mut wide = self.dense.widened(self.filled, times)?;
        self.dense.digits = match narrowed(&wide) {
            Some(mut narrow) if i64::try_from(next).is_ok() => {
                narrow.resize(self.dense.length(), 0);
                Digits::Narrow(narrow)
            }
            _ => {
                wide.resize(self.dense.length(), 0);
                Digits::Wide(wide)
            }
        };
        Some(())
    }

    /// Its 0 and 1 stand for false and true if it has no other numbers, and they `may_be_truth_values`.
    pub fn finish(self, may_be_truth_values: bool) -> Dense {
        Dense { are_truth_values: may_be_truth_values && self.dense.has_only_bits(), ..self.dense }
    }
}

#[cfg(test)]
mod tests {
    use automata::words::{Number, Value};

    use super::{Dense, DenseBuilder};

    fn dense(values: &[Value]) -> Option<Dense> {
        let mut builder = DenseBuilder::new(values.len());
        values.iter().all(|value| builder.push(value, 1)).then(|| builder.finish(false))
    }

    #[test]
    fn appending_keeps_all_values_or_changes_nothing() {
        let spellings =
            ["0 1", "7 ? -3", "0.1", "2.5 1e-17", "9e18 -9e18", "1e30", "1e-20 ?", "-1e37 1"];
        let value = |text| Number::parse(text).map_or(Value::Unknown, Value::Number);
        let pieces = spellings.map(|piece| Vec::from_iter(piece.split(' ').map(value)));
        for (first, second) in pieces.iter().flat_map(|it| pieces.iter().map(move |to| (it, to))) {
            let both = [&first[..], second].concat();
            let mut joined = dense(first).unwrap();
            let fits = joined.append(&dense(second).unwrap()).is_some();
            assert_eq!(fits, dense(&both).is_some(), "{both:?}");
            let values = Vec::from_iter((0..joined.length()).map(|step| joined.value_at(step)));
            assert_eq!(&values, if fits { &both } else { first });
        }
    }
}
