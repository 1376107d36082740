//! Rules as SystemVerilog assertions.
//!
//! A rule that looks at most one step ahead needs only `|->`, `|=>` and `$past`, which Verilator also simulates.
//! Any other rule gets the temporal operators of IEEE 1800-2009, which are those of LTL. Negations move inwards
//! past them, since the negation of a weak operator is strong, and would fail when the simulation ends.
//!
//! SystemVerilog has no past operators. Each gets a register with a bit for each step from now on, which says whether
//! the operator will hold then if its left operand holds until then.

use automata::{Error, Result};

use super::negations::with_negations_inside;
use super::propositions::{Moment, Spelling};
use super::syntaxes::{Syntax, Text, check_length};
use crate::formula::Formula;
use crate::operator::Operator;
use crate::outline::Outline;
use crate::past::Bounds;
use crate::sugar::{Style, Written};
use crate::syntax::{Fixpoint, Junction, Ltl};

/// The line for one `rule`. Its `number` in the file keeps the name of a helper bit apart from those of other rules.
pub(super) fn assertion(rule: &Formula, number: usize) -> Result<String> {
    let mut spelling = Spelling::new(rule, Syntax::Sva)?;
    spelling.started = format!("dpainf_started_{number}");
    let clock = spelling.variable(rule.clock.as_deref().unwrap_or("clk"));
    let mut registers =
        Registers { spelling, rule, number, clock: &clock, declarations: String::new() };
    let ltl = registers.without_past(&rule.outline.formula())?;
    let Registers { spelling, declarations, .. } = registers;
    let writer = Writer { spelling: &spelling };
    let stepwise = one_step_at_a_time(&ltl).or_else(|| as_one_invariant(&ltl));
    let written = match &stepwise {
        Some(stepwise) if let Some(demand) = stepwise.under_globally() => {
            let plain = Written::of_outline(&Outline::of_one(stepwise.clone()), Style::Plain);
            let is_always = matches!(plain, Written::Unary(Operator::Globally, _));
            if is_always {
                plain
            } else {
                Written::Unary(Operator::Globally, Written::of(demand, Style::Plain).into())
            }
        }
        _ if declarations.is_empty() => rule.written(),
        _ => Written::of(&ltl, Style::Plain),
    };
    // An assertion starts anew at each tick of the clock, unless it is `initial`.
    let (start, property) = match &written {
        Written::Unary(Operator::Globally, always) if spans_two_steps(always) => {
            let demand = stepwise.as_ref().unwrap_or(&ltl).under_globally();
            ("", writer.at_each_step(always, demand)?)
        }
        _ => match with_negations_inside(&written)? {
            Written::Unary(Operator::Globally, always) => {
                ("", writer.property(&always, Moment::Present)?)
            }
            other => ("initial ", writer.property(&other, Moment::Present)?),
        },
    };
    check_length(property.text.len())?;
    let started = &spelling.started;
    let helper = match property.text.contains(started) || declarations.contains(started) {
        true => format!("bit {started} = 0; always @(posedge {clock}) {started} <= 1; "),
        false => String::new(),
    };
    Ok(format!(
        "{helper}{declarations}{start}assert property (@(posedge {clock}) {});",
        property.text
    ))
}

/// Gives each past operator of a `rule` a register, and makes its value a further proposition.
struct Registers<'a> {
    spelling: Spelling<'a>,
    rule: &'a Formula,
    number: usize,
    clock: &'a str,
    declarations: String,
}

impl Registers<'_> {
    fn without_past(&mut self, formula: &Ltl) -> Result<Ltl> {
        let formula = formula.try_map(|operand| self.without_past(operand))?;
        let Ltl::Past(past, pair) = &formula else { return Ok(formula) };
        if pair.iter().any(Ltl::is_temporal) {
            return Err(Error::Invalid(
                "SystemVerilog cannot look ahead inside of a past operator".into(),
            ));
        }
        let is_since = past.junction == Junction::Or;
        let writer = Writer { spelling: &self.spelling };
        let text = |operand: &Ltl| {
            let written = Written::of(&operand.clone().signed(is_since), Style::Plain);
            Ok::<_, Error>(writer.expression(&written, Moment::Present)?.enclosed())
        };
        let operands = [text(&pair[0])?, text(&pair[1])?];
        let proposition = self.rule.names.len() + self.spelling.further.len();
        let value = self.add_register(past.bounds, operands);
        check_length(self.declarations.len())?;
        self.spelling.further.push(value);
        Ok(Ltl::literal(proposition, is_since))
    }

    /// Declares the register of `left S[bounds] right`, and returns the value of that formula.
    fn add_register(&mut self, bounds: Bounds, [left, right]: [String; 2]) -> String {
        let name = format!("dpainf_past_{}_{}", self.number, self.spelling.further.len());
        let size = bounds.greatest().max(1);
        // Without an upper bound, the highest bit stands for all later steps.
        let (shifted, set_by_right) = match bounds.last {
            Some(_) => (
                format!("{name} >> 1"),
                format!("~{size}'d0 << {}", bounds.first.saturating_sub(1)),
            ),
            None => (
                format!("{name} >> 1 | {name} & {size}'d1 << {}", size - 1),
                format!("{size}'d1 << {}", size - 1),
            ),
        };
        let clock = self.clock;
        self.declarations += &format!(
            "bit [{}:0] {name} = 0; always @(posedge {clock}) {name} <= ({left} ? {shifted} : {size}'d0) | ({right} ? {set_by_right} : {size}'d0); ",
            size - 1
        );
        match bounds.first {
            0 => format!("({right} || ({left} && {name}[0]))"),
            _ => format!("({left} && {name}[0])"),
        }
    }
}

/// What a `demand` on two steps asks of the first step alone, whatever the second may bring.
fn demand_on_first_step(demand: &Ltl) -> Ltl {
    match demand {
        _ if !demand.is_temporal() => demand.clone(),
        Ltl::Junction(junction, all) => {
            Ltl::junction(*junction, all.iter().map(demand_on_first_step))
        }
        Ltl::Iff(pair) => {
            let case = |sign| {
                Ltl::and(pair.iter().map(|side| demand_on_first_step(&side.clone().signed(sign))))
            };
            Ltl::or([case(true), case(false)])
        }
        _ => Ltl::Constant(true),
    }
}

/// `G a & X G b` as `G(a & X b)`, which needs no `always`.
fn as_one_invariant(rule: &Ltl) -> Option<Ltl> {
    let demand = |part: &Ltl| match part {
        Ltl::Next(steps, later) => Some(later.under_globally()?.clone().next(*steps)),
        _ => part.under_globally().cloned(),
    };
    let parts = rule.joined_by(Junction::And).iter().map(demand).collect::<Option<Vec<_>>>()?;
    rule.under_globally().is_none().then(|| Ltl::and(parts).globally())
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
    /// `always` spans at most two steps, and `demand` is the same as a tree.
    fn at_each_step(&self, always: &Written, demand: Option<&Ltl>) -> Result<Text> {
        if !always.is_temporal() {
            return self.property(always, Moment::Present);
        }
        // The second step never comes after the last one, so what the first step shows cannot wait for it.
        let at_once = demand.map(demand_on_first_step).filter(|it| *it != Ltl::Constant(true));
        if let Some(at_once) = at_once {
            let at_once = self.expression(&Written::of(&at_once, Style::Plain), Moment::Present)?;
            let late = self.late_expression(always)?.enclosed();
            let started = &self.spelling.started;
            return Ok(Text::infix(format!("{} && (!{started} || {late})", at_once.enclosed())));
        }
        let Written::Infix(Operator::Implies, sides) = always else {
            return Ok(Text::infix(format!("1'b1 |=> {}", self.late_expression(always)?.text)));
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
        let cause = self.expression(&Written::conjunction(first), Moment::Present)?;
        Ok(Text::infix(format!("{} |=> {}", cause.text, self.late_expression(&effect)?.text)))
    }

    /// A Boolean expression that is evaluated one step after the step that `written` is about.
    fn late_expression(&self, written: &Written) -> Result<Text> {
        self.boolean(written, &|atom| match atom {
            Written::Name(name) => {
                let text = self.spelling.text(*name, Moment::Present)?.text;
                Ok(Text::closed(format!("$past({text})")))
            }
            _ => self.expression(&atom.operands()[0], Moment::Later),
        })
    }

    /// `written` must not be temporal.
    fn expression(&self, written: &Written, moment: Moment) -> Result<Text> {
        self.boolean(written, &|atom| match atom {
            Written::Name(name) => self.spelling.text(*name, moment),
            _ => unreachable!("it has no temporal operator"),
        })
    }

    /// The Boolean operators on top of `written`. `atom` writes each name or `X` below them.
    fn boolean(&self, written: &Written, atom: &dyn Fn(&Written) -> Result<Text>) -> Result<Text> {
        let operand = |operand: &Written| Ok(self.boolean(operand, atom)?.enclosed());
        Ok(match written {
            Written::Constant(value) => Text::closed(format!("1'b{}", u8::from(*value))),
            Written::Unary(Operator::Not, inner) => Text::closed(negated(&operand(inner)?)),
            Written::Name(_) | Written::Unary(..) | Written::Strong(..) | Written::Past(..) => {
                atom(written)?
            }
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

    /// The negations in `written` must be inside.
    fn property(&self, written: &Written, moment: Moment) -> Result<Text> {
        let operand = |operand: &Written| Ok(self.effect(operand, moment)?.enclosed());
        Ok(Text::infix(match written {
            Written::Infix(Operator::Implies, sides) => {
                let cause = self.expression(&sides[0], moment)?.text;
                match &sides[1] {
                    Written::Unary(Operator::NEXT, next) => {
                        format!("{cause} |=> {}", self.effect(next, Moment::Later)?.text)
                    }
                    effect => format!("{cause} |-> {}", self.effect(effect, moment)?.text),
                }
            }
            Written::Unary(operator, inner) if written.is_temporal() => {
                self.unary(*operator, inner, moment)?
            }
            Written::Infix(operator, operands) if written.is_temporal() => {
                let mut texts: Vec<String> = operands.iter().map(operand).collect::<Result<_>>()?;
                if matches!(operator, Operator::Fixpoint(kind) if kind.is_release()) {
                    texts.reverse();
                }
                texts.join(match operator {
                    Operator::And => " and ",
                    Operator::Fixpoint(Fixpoint::Until) => " s_until ",
                    Operator::Fixpoint(Fixpoint::WeakUntil) => " until ",
                    Operator::Fixpoint(Fixpoint::Release) => " until_with ",
                    Operator::Fixpoint(Fixpoint::StrongRelease) => " s_until_with ",
                    _ => " or ",
                })
            }
            _ => return self.expression(written, moment),
        }))
    }

    /// A second implication between Boolean expressions stays an expression, which more tools take.
    fn effect(&self, written: &Written, moment: Moment) -> Result<Text> {
        match written.is_temporal() {
            true => self.property(written, moment),
            false => self.expression(written, moment),
        }
    }

    fn unary(&self, operator: Operator, inner: &Written, moment: Moment) -> Result<String> {
        if let (Operator::Next(delay), Written::Unary(Operator::Within(steps), goal)) =
            (operator, inner)
            && !goal.is_temporal()
        {
            let goal = self.expression(goal, Moment::Later)?.enclosed();
            return Ok(format!("##[{delay}:{}] {goal}", delay + steps));
        }
        let is_sequence = !inner.is_temporal();
        let prefix = match operator {
            Operator::Next(steps) if is_sequence => format!("##{steps}"),
            Operator::Next(steps) => format!("nexttime [{steps}]"),
            Operator::Within(steps) if is_sequence => format!("##[0:{steps}]"),
            Operator::Within(steps) => format!("eventually [0:{steps}]"),
            Operator::Throughout(steps) => format!("always [0:{steps}]"),
            Operator::Finally => "s_eventually".into(),
            _ => "always".into(),
        };
        let moment = if matches!(operator, Operator::Next(_)) { Moment::Later } else { moment };
        Ok(format!("{prefix} {}", self.effect(inner, moment)?.enclosed()))
    }
}

/// `operand` must be enclosed already. SystemVerilog allows no `!` directly after another.
fn negated(operand: &str) -> String {
    if operand.starts_with('!') { format!("!({operand})") } else { format!("!{operand}") }
}
