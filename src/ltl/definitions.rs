//! Random formulas with past operators and bounds, and their values by the definitions, coded naively.

use fastrand::Rng;

use crate::value::Truth;

/// An operator by its letter, or one of the propositions `a`, `b` and `c`.
#[derive(Clone, Debug)]
pub struct Naive {
    pub operator: char,
    pub first: usize,
    pub last: Option<usize>,
    pub operands: Vec<Naive>,
}

/// The values of `a`, `b` and `c` in each step. They go on from the step `loop_start` for ever, or else the run ends.
pub struct Steps<'a> {
    pub values: &'a [[Truth; 3]],
    pub loop_start: Option<usize>,
}

fn negation(truth: Truth) -> Truth {
    truth.known().map_or(Truth::Unknown, |value| (!value).into())
}

impl Naive {
    pub fn unary(operator: char, operand: Self) -> Self {
        Self { operator, first: 0, last: None, operands: vec![operand] }
    }

    /// Its lower bounds and the widths of its windows are below `most`.
    pub fn random(size: usize, most: usize, random: &mut Rng) -> Self {
        let letters = match size {
            1 => "abc",
            2 => "!XYZFGOH",
            _ => "!XYZFGOH&&||=UUWSST",
        };
        let operator = random.choice(Vec::from_iter(letters.chars())).unwrap();
        let sizes = match operator {
            'a'..='c' => Vec::new(),
            _ if "!XYZFGOH".contains(operator) => vec![size - 1],
            _ => [random.usize(1..size - 1)]
                .into_iter()
                .flat_map(|left| [left, size - 1 - left])
                .collect(),
        };
        let operands = sizes.into_iter().map(|size| Self::random(size, most, random)).collect();
        let has_bounds = "FGOHUST".contains(operator) && random.bool();
        let first = if has_bounds { random.usize(..most) } else { 0 };
        let last = (has_bounds && random.u8(..4) > 0).then(|| first + random.usize(..most));
        Self { operator, first, last, operands }
    }

    pub fn text(&self) -> String {
        let symbol = match (self.operator, self.first, self.last) {
            ('=', ..) => "<->".into(),
            (operator, 0, None) => operator.to_string(),
            (operator, first, None) => format!("{operator}[{first}:$]"),
            (operator, first, Some(last)) => format!("{operator}[{first},{last}]"),
        };
        match &self.operands[..] {
            [] => symbol,
            [only] => format!("{symbol}({})", only.text()),
            both => format!("({}) {symbol} ({})", both[0].text(), both[1].text()),
        }
    }

    /// Its value in Kleene's logic at each of the `steps`. A loop must have gone round until its past no longer changes.
    pub fn values(&self, steps: &Steps) -> Vec<Truth> {
        let length = steps.values.len();
        if let 'a'..='c' = self.operator {
            return steps
                .values
                .iter()
                .map(|step| step[self.operator as usize - 'a' as usize])
                .collect();
        }
        let operands = Vec::from_iter(self.operands.iter().map(|operand| operand.values(steps)));
        let [left, right] = [&operands[0], &operands[operands.len() - 1]];
        let reach = self.last.unwrap_or(self.first + length);
        let value = |now: usize| {
            let next =
                |&step: &usize| if step + 1 < length { Some(step + 1) } else { steps.loop_start };
            let path: Vec<usize> = match "YZOHST".contains(self.operator) {
                true => (0..=now).rev().take(reach + 1).collect(),
                false => std::iter::successors(Some(now), next).take(reach + 1).collect(),
            };
            // In a run that has ended, `X`, `F` and `G` demand nothing of steps that do not exist, as for Spot.
            let is_cut_short = self.last.is_some() && path.len() <= reach;
            let window = || path.iter().skip(self.first).map(|&step| right[step]);
            let until = |sign: fn(Truth) -> Truth| {
                let mut so_far = Truth::True;
                let mut best = Truth::False;
                for (distance, &step) in path.iter().enumerate() {
                    if distance >= self.first {
                        best = best.max(so_far.min(sign(right[step])));
                    }
                    so_far = so_far.min(sign(left[step]));
                }
                (best, so_far)
            };
            match self.operator {
                '!' => negation(left[now]),
                '&' => left[now].min(right[now]),
                '|' => left[now].max(right[now]),
                '=' => left[now].min(right[now]).max(negation(left[now].max(right[now]))),
                'X' | 'Z' => path.get(1).map_or(Truth::True, |&step| left[step]),
                'Y' => path.get(1).map_or(Truth::False, |&step| left[step]),
                'F' if is_cut_short || path.len() <= self.first => Truth::True,
                'F' | 'O' => window().max().unwrap_or(Truth::False),
                'G' | 'H' => window().min().unwrap_or(Truth::True),
                'U' | 'S' => until(|truth| truth).0,
                'W' => <[Truth; 2]>::from(until(|truth| truth)).into_iter().max().unwrap(),
                _ => negation(until(negation).0),
            }
        };
        (0..length).map(value).collect()
    }

    /// After so many steps of a loop of this `period`, its past no longer changes from round to round.
    pub fn memory(&self, period: usize) -> usize {
        let below = self.operands.iter().map(|operand| operand.memory(period)).max().unwrap_or(0);
        below
            + if "YZOHST".contains(self.operator) {
                self.last.unwrap_or(self.first) + period
            } else {
                0
            }
    }

    /// Its values on a finite trace that may go on in any way, and on some of the unknown steps after that.
    pub fn values_so_far(&self, known: &[[Truth; 3]]) -> Vec<Truth> {
        let values = &[known, &vec![[Truth::Unknown; 3]; self.memory(1) + 1]].concat();
        self.values(&Steps { values, loop_start: Some(values.len() - 1) })
    }
}
