//! Numbers with a place for each step, on which vector instructions can work.
//!
//! All numbers have one scale, so `2.5` and `3` are 25 and 30 with the scale 1. They take one bit each if they are all
//! 0 or 1, and else 64 or 128.

use automata::words::{Number, StepSet, Truths, Value};

const POWERS_OF_TEN: [i64; 19] = {
    let mut powers = [1; 19];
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
    pub fn has_only_bits(&self) -> bool {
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

    /// Adds the steps of an `other`, unless that has another form.
    pub(super) fn append(&mut self, other: &Self) -> bool {
        match (&mut self.digits, &other.digits) {
            _ if self.scale != other.scale => return false,
            (Digits::Bits(own), Digits::Bits(more)) => own.append(more),
            (Digits::Narrow(own), Digits::Narrow(more)) => own.extend_from_slice(more),
            (Digits::Wide(own), Digits::Wide(more)) => own.extend_from_slice(more),
            _ => return false,
        }
        self.unknown.append(&other.unknown);
        self.are_truth_values &= other.are_truth_values;
        true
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
        /// Most stretches are no longer, and are filled without a branch. The next one overwrites what is too much.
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
        match &mut self.dense.digits {
            Digits::Narrow(all) if scale == self.dense.scale => all[self.filled] = digits,
            Digits::Narrow(all)
                if let Some(&factor) =
                    POWERS_OF_TEN.get(self.dense.scale.wrapping_sub(scale) as usize)
                    && let Some(scaled) = digits.checked_mul(factor) =>
            {
                all[self.filled] = scaled
            }
            _ => return self.push_any(digits.into(), scale, 1).is_some(),
        }
        self.filled += 1;
        true
    }

    fn push_any(&mut self, mut digits: i128, scale: u32, steps: usize) -> Option<()> {
        if scale > self.dense.scale {
            let factor = 10_i128.checked_pow(scale - self.dense.scale)?;
            self.reform(factor, 0)?;
            self.dense.scale = scale;
        } else if scale < self.dense.scale {
            digits = digits.checked_mul(10_i128.checked_pow(self.dense.scale - scale)?)?;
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
                self.reform(1, digits)?;
                return self.push_any(digits, self.dense.scale, steps.len());
            }
        }
        self.filled = steps.end;
        Some(())
    }

    /// Multiplies all digits by a `factor`, in a form that also holds the `next` ones.
    #[cold]
    fn reform(&mut self, factor: i128, next: i128) -> Option<()> {
        let scaled = |step| self.dense.digits_at(step).unwrap_or(0).checked_mul(factor);
        let mut wide: Vec<i128> = (0..self.filled).map(scaled).collect::<Option<_>>()?;
        let narrow: Result<Vec<i64>, _> = wide.iter().map(|&digits| digits.try_into()).collect();
        self.dense.digits = match narrow {
            Ok(mut narrow) if i64::try_from(next).is_ok() => {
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
