//! To and from the types of the `hoars` crate.

use hoars::{
    AbstractLabelExpression as Expression, AcceptanceCondition, AcceptanceInfo, AcceptanceName,
    AcceptanceSignature, HeaderItem, HoaRepresentation, LabelExpression, StateConjunction,
};

use super::writer::cover;
use crate::automata::Automaton;
use crate::error::{Error, Result};
use crate::formats::quoting::quoted;
use crate::words::{Cube, Literal};

/// Converts to a min-even parity automaton of `hoars`.
///
/// ```
/// use dpainf::{Automaton, Limits, hoars::HoaRepresentation};
///
/// let ours: Automaton = "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)
///     --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--".parse()?;
/// let theirs = HoaRepresentation::try_from(&ours)?;
/// assert_eq!(theirs.num_states(), Some(1));
/// assert!(Automaton::try_from(&theirs)?.is_equivalent(&ours, &Limits::default())?);
/// # Ok::<(), dpainf::Error>(())
/// ```
impl TryFrom<&Automaton> for HoaRepresentation {
    type Error = Error;

    fn try_from(automaton: &Automaton) -> Result<Self> {
        let sets = automaton.priorities() as u32;
        let kind = ["min", "even"].map(AcceptanceInfo::identifier).into_iter();
        let mut header = vec![
            HeaderItem::v1(),
            HeaderItem::States(automaton.states() as u32),
            HeaderItem::Start(StateConjunction::singleton(automaton.start as u32)),
            HeaderItem::AP(automaton.propositions.clone()),
            HeaderItem::AcceptanceName(
                AcceptanceName::Parity,
                kind.chain([AcceptanceInfo::Int(sets)]).collect(),
            ),
            HeaderItem::Acceptance(sets, AcceptanceCondition::parity(sets)),
        ];
        header.extend(automaton.name.clone().map(HeaderItem::Name));
        let label = |label| {
            let cubes = cover(automaton, label);
            let cubes = cubes
                .ok_or_else(|| Error::Limit("a label is too long as a sum of cubes".into()))?;
            Ok(hoars::Label(LabelExpression::Abstract(sum_of(&cubes))))
        };
        let labels: Vec<hoars::Label> =
            (0..automaton.labels.len()).map(label).collect::<Result<_>>()?;
        let state = |state: usize| {
            let edges = automaton.edges_of(state).iter().map(|edge| {
                hoars::Edge::from_parts(
                    labels[edge.label()].clone(),
                    StateConjunction::singleton(edge.target() as u32),
                    AcceptanceSignature::from_singleton(edge.priority),
                )
            });
            hoars::State::from_parts(state as u32, None, edges.collect())
        };
        let body: Vec<hoars::State> = (0..automaton.states()).map(state).collect();
        Ok(Self::from_parts(header.into(), body.into()))
    }
}

fn sum_of(cubes: &[Cube]) -> Expression {
    let literal = |literal: &Literal| {
        let atom = Expression::Integer(literal.proposition as u16);
        if literal.positive { atom } else { Expression::Negated(Box::new(atom)) }
    };
    let product = |cube: &Cube| match &cube[..] {
        [] => Expression::Boolean(true),
        [only] => literal(only),
        _ => Expression::Conjunction(cube.iter().map(literal).collect()),
    };
    match cubes {
        [only] => product(only),
        _ => Expression::Disjunction(cubes.iter().map(product).collect()),
    }
}

/// Converts any deterministic automaton of `hoars`.
impl TryFrom<&HoaRepresentation> for Automaton {
    type Error = Error;

    /// Goes through text, so that the reader's checks apply. The `Display` of `hoars` is no HOA.
    fn try_from(theirs: &HoaRepresentation) -> Result<Self> {
        let mut text = String::from("HOA: v1\n");
        for item in theirs.header() {
            text += &match item {
                HeaderItem::States(_) | HeaderItem::Start(_) => format!("{item}\n"),
                HeaderItem::Name(name) => format!("name: {}\n", quoted(name)),
                HeaderItem::AP(names) => {
                    let names: Vec<String> = names.iter().map(|name| quoted(name)).collect();
                    format!("AP: {} {}\n", names.len(), names.join(" "))
                }
                HeaderItem::Acceptance(sets, formula) => format!("Acceptance: {sets} {formula}\n"),
                _ => continue,
            };
        }
        text += "--BODY--\n";
        for state in theirs.body() {
            text += &format!("State: {}\n", state.id());
            for edge in state.edges() {
                let label = match &edge.label().0 {
                    LabelExpression::Abstract(expression) => expression_text(expression),
                    LabelExpression::Expression(bdd) => {
                        let literal =
                            |(variable, positive): (biodivine_lib_bdd::BddVariable, bool)| {
                                Literal { proposition: variable.to_index(), positive }
                            };
                        let cubes = bdd
                            .sat_clauses()
                            .map(|c| c.to_values().into_iter().map(literal).collect());
                        expression_text(&sum_of(&cubes.collect::<Vec<Cube>>()))
                    }
                };
                text += &format!(
                    "[{label}] {} {}\n",
                    edge.state_conjunction(),
                    edge.acceptance_signature()
                );
            }
        }
        (text + "--END--\n").parse()
    }
}

fn expression_text(expression: &Expression) -> String {
    let joined = |parts: &[Expression], operator: &str, neutral: &str| {
        let parts = parts.iter().map(|part| format!("{operator}{}", expression_text(part)));
        format!("({neutral}{})", parts.collect::<String>())
    };
    match expression {
        Expression::Negated(inner) => format!("!{}", expression_text(inner)),
        Expression::Conjunction(parts) => joined(parts, "&", "t"),
        Expression::Disjunction(parts) => joined(parts, "|", "f"),
        Expression::Boolean(_) | Expression::Integer(_) => expression.to_string(),
    }
}
