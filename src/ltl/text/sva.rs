//! Rules as SystemVerilog assertions.
//!
//! A rule that looks at most one step ahead needs only `|->`, `|=>` and `$past`, which Verilator also simulates.
//! Any other rule gets the temporal operators of IEEE 1800-2009, which are those of LTL.

use automata::Result;

use super::propositions::{Moment, Spelling};
use super::syntaxes::{Text, check_length};
use crate::formula::Formula;
use crate::operator::Operator;
use crate::outline::Outline;
use crate::sugar::{Style, Written};
use crate::syntax::{Fixpoint, Junction, Ltl};

pub(super) fn assertion(rule: &Formula, spelling: &Spelling) -> Result<String> {
    let writer = Writer { spelling };
    let clock = spelling.variable(rule.clock.as_deref().unwrap_or("clk"));
    let ltl = rule.outline.formula();
    let mut written = rule.written();
    if let Some(stepwise) = one_step_at_a_time(&ltl) {
        written = Written::of_outline(&Outline::of_one(stepwise), Style::Plain);
    }
    // An assertion starts anew at each tick of the clock, unless it is `initial`.
    let (start, property) = match &written {
        Written::Unary(Operator::Globally, always) => ("", writer.at_each_step(always)?),
        _ => ("initial ", writer.property(&written)?),
    };
    check_length(property.text.len())?;
    Ok(format!("{start}assert property (@(posedge {clock}) {});", property.text))
}

/// `G(a -> (a W b))` as `G((a & !b) -> X(a | b))`.
fn one_step_at_a_time(rule: &Ltl) -> Option<Ltl> {
    let cases = rule.under_globally()?.joined_by(Junction::Or);
    let (Ltl::Fixpoint(Fixpoint::WeakUntil, pair), premises) = cases.split_last()? else {
        return None;
    };
    let [waiting, end] = (**pair).clone();
    let starts_again = Ltl::or(premises.iter().cloned()) == waiting.negated();
    (starts_again && !waiting.is_temporal() && !end.is_temporal()).then(|| {
        Ltl::or([waiting.negated(), end.clone(), Ltl::or([waiting, end]).next(1)]).globally()
    })
}

/// Whether `written` is about this step and the next one only.
fn spans_two_steps(written: &Written) -> bool {
    match written {
        Written::Unary(Operator::NEXT, operand) => !operand.is_temporal(),
        Written::Unary(operator, _) | Written::Infix(operator, _) if operator.is_temporal() => {
            false
        }
        _ => written.operands().iter().all(spans_two_steps),
    }
}

struct Writer<'a> {
    spelling: &'a Spelling<'a>,
}

impl Writer<'_> {
    fn at_each_step(&self, always: &Written) -> Result<Text> {
        if !always.is_temporal() || !spans_two_steps(always) {
            return self.property(always);
        }
        let Written::Infix(Operator::Implies, sides) = always else {
            return Ok(Text::infix(format!("1'b1 |=> {}", self.expression(always, true)?.text)));
        };
        let premises = match &sides[0] {
            Written::Infix(Operator::And, premises) => premises,
            premise => std::slice::from_ref(premise),
        };
        let (later, first): (Vec<_>, Vec<_>) =
            premises.iter().cloned().partition(Written::is_temporal);
        let mut effect = sides[1].clone();
        if !later.is_empty() {
            effect =
                Written::Infix(Operator::Implies, [Written::conjunction(later), effect].into());
        }
        let [cause, effect] = [
            self.expression(&Written::conjunction(first), false)?,
            self.expression(&effect, true)?,
        ];
        Ok(Text::infix(format!("{} |=> {}", cause.text, effect.text)))
    }

    /// A Boolean expression. If it `is_late`, it is evaluated one step after the step that `written` is about.
    fn expression(&self, written: &Written, is_late: bool) -> Result<Text> {
        let operand = |operand: &Written| Ok(self.expression(operand, is_late)?.enclosed());
        Ok(match written {
            Written::Constant(value) => Text::closed(format!("1'b{}", u8::from(*value))),
            Written::Name(name) => match self.spelling.text(*name, Moment::Present)? {
                text if is_late => Text::closed(format!("$past({})", text.text)),
                text => text,
            },
            Written::Unary(Operator::Not, inner) => Text::closed(negated(&operand(inner)?)),
            Written::Unary(_, next) | Written::Strong(_, next) => self.expression(next, false)?,
            Written::Infix(operator, operands) => {
                let texts: Vec<String> = operands.iter().map(operand).collect::<Result<_>>()?;
                Text::infix(match operator {
                    Operator::And => texts.join(" && "),
                    Operator::Or => texts.join(" || "),
                    // The negation makes one bit of a vector.
                    Operator::Iff => format!("{} == {}", negated(&texts[0]), negated(&texts[1])),
                    _ => format!(
                        "{} || {}",
                        texts[0].strip_prefix('!').map_or_else(|| negated(&texts[0]), String::from),
                        texts[1]
                    ),
                })
            }
        })
    }

    fn property(&self, written: &Written) -> Result<Text> {
        let operand = |operand: &Written| Ok(self.property(operand)?.enclosed());
        Ok(Text::infix(match written {
            Written::Infix(Operator::Implies, sides) if !sides[0].is_temporal() => {
                let cause = self.expression(&sides[0], false)?.text;
                match &sides[1] {
                    Written::Unary(Operator::NEXT, next) => {
                        format!("{cause} |=> {}", self.effect(next)?.text)
                    }
                    effect => format!("{cause} |-> {}", self.effect(effect)?.text),
                }
            }
            Written::Unary(operator, inner) if written.is_temporal() => {
                self.unary(*operator, inner)?
            }
            Written::Infix(operator, operands) if written.is_temporal() => {
                let mut texts: Vec<String> = operands.iter().map(operand).collect::<Result<_>>()?;
                if *operator == Operator::Fixpoint(Fixpoint::Release) {
                    texts.reverse();
                }
                texts.join(match operator {
                    Operator::And => " and ",
                    Operator::Or => " or ",
                    Operator::Implies => " implies ",
                    Operator::Iff => " iff ",
                    Operator::Fixpoint(Fixpoint::Until) => " s_until ",
                    Operator::Fixpoint(Fixpoint::WeakUntil) => " until ",
                    _ => " until_with ",
                })
            }
            _ => return self.expression(written, false),
        }))
    }

    /// A second implication between Boolean expressions stays an expression, which more tools take.
    fn effect(&self, written: &Written) -> Result<Text> {
        if written.is_temporal() { self.property(written) } else { self.expression(written, false) }
    }

    fn unary(&self, operator: Operator, inner: &Written) -> Result<String> {
        if let (Operator::Next(delay), Written::Unary(Operator::Within(steps), goal)) =
            (operator, inner)
            && !goal.is_temporal()
        {
            return Ok(format!(
                "##[{delay}:{}] {}",
                delay + steps,
                self.expression(goal, false)?.enclosed()
            ));
        }
        let is_sequence = !inner.is_temporal();
        let prefix = match operator {
            Operator::Next(steps) if is_sequence => format!("##{steps}"),
            Operator::Next(steps) => format!("nexttime [{steps}]"),
            Operator::Within(steps) if is_sequence => format!("##[0:{steps}]"),
            Operator::Within(steps) => format!("eventually [0:{steps}]"),
            Operator::Throughout(steps) => format!("always [0:{steps}]"),
            Operator::Finally => "s_eventually".into(),
            Operator::Globally => "always".into(),
            _ => "not".into(),
        };
        Ok(format!("{prefix} {}", self.effect(inner)?.enclosed()))
    }
}

/// `operand` must be enclosed already. SystemVerilog allows no `!` directly after another.
fn negated(operand: &str) -> String {
    if operand.starts_with('!') { format!("!({operand})") } else { format!("!{operand}") }
}
