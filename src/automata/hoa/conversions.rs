//! To and from the types of the `hoars` crate.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable};
use hoars::{
    AbstractLabelExpression as Expression, AcceptanceCondition, AcceptanceInfo, AcceptanceName,
    AcceptanceSignature, HeaderItem, HoaRepresentation, LabelExpression, StateConjunction,
};

use crate::dpa::{Automaton, State};
use crate::error::{Error, Result};
use crate::text::quoted;
use crate::words::{Cube, Literal};

/// Converts to a min-even parity automaton of `hoars`, which can evaluate all its labels.
impl TryFrom<&Automaton> for HoaRepresentation {
    type Error = Error;

    fn try_from(automaton: &Automaton) -> Result<Self> {
        let sets = automaton.priorities() as u32;
        let kind = ["min", "even"].map(AcceptanceInfo::identifier).into_iter();
        let mut header = vec![
            HeaderItem::v1(),
            HeaderItem::States(automaton.states() as u32),
            HeaderItem::Start(StateConjunction::singleton(automaton.start.index() as u32)),
            HeaderItem::AP(automaton.propositions.clone()),
            HeaderItem::AcceptanceName(
                AcceptanceName::Parity,
                kind.chain([AcceptanceInfo::Int(sets)]).collect(),
            ),
            HeaderItem::Acceptance(sets, AcceptanceCondition::parity(sets)),
        ];
        header.extend(automaton.name.clone().map(HeaderItem::Name));
        let labels = (0..automaton.labels.len()).map(|label| evaluable(automaton, label));
        let labels: Vec<hoars::Label> = labels.map(hoars::Label).collect();
        let state = |state: State| {
            let edges = automaton.edges_of(state).iter().map(|edge| {
                hoars::Edge::from_parts(
                    labels[edge.label()].clone(),
                    StateConjunction::singleton(edge.target().index() as u32),
                    AcceptanceSignature::from_singleton(edge.priority.value()),
                )
            });
            let name = automaton.annotations.state_name(state).map(String::from);
            hoars::State::from_parts(state.index() as u32, name, edges.collect())
        };
        let body: Vec<hoars::State> = State::first(automaton.states()).map(state).collect();
        Ok(Self::from_parts(header.into(), body.into()))
    }
}

/// `hoars` evaluates a formula only if it is one cube or one clause, so others become diagrams.
fn evaluable(automaton: &Automaton, label: usize) -> LabelExpression {
    let label = &automaton.labels[label];
    let count = automaton.propositions.len();
    if label.is_cube() {
        return LabelExpression::Abstract(sum_of(&[label.least_cube()]));
    }
    let mut nodes = vec![BddNode::mk_zero(count as u16), BddNode::mk_one(count as u16)];
    nodes.extend((2..label.size()).map(|node| label.branch(node)).map(|branch| {
        let [low, high] = [branch.low, branch.high].map(BddPointer::from_index);
        BddNode::mk_node(BddVariable::from_index(branch.proposition), low, high)
    }));
    LabelExpression::Expression(Bdd::from_nodes(&nodes).expect("a label is an ordered diagram"))
}

/// The text of a diagram, which declares an alias for each node in `aliases`.
fn diagram_text(bdd: &Bdd, aliases: &mut String) -> String {
    let first = aliases.len();
    let name = |node: BddPointer| match node.to_index() {
        0 => "f".to_owned(),
        1 => "t".to_owned(),
        node => format!("@d{first}n{node}"),
    };
    for node in bdd.pointers().skip(2) {
        let test = bdd.var_of(node).to_index();
        let [low, high] = [bdd.low_link_of(node), bdd.high_link_of(node)].map(name);
        *aliases += &format!("Alias: {} !{test}&{low} | {test}&{high}\n", name(node));
    }
    name(bdd.root_pointer())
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
        let mut header = String::from("HOA: v1\n");
        for item in theirs.header() {
            header += &match item {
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
        let mut text = String::from("--BODY--\n");
        for state in theirs.body() {
            text += &format!(
                "State: {} {}\n",
                state.id(),
                state.comment().map(quoted).unwrap_or_default()
            );
            for edge in state.edges() {
                let label = match &edge.label().0 {
                    LabelExpression::Abstract(expression) => expression_text(expression),
                    LabelExpression::Expression(bdd) => diagram_text(bdd, &mut header),
                };
                text += &format!(
                    "[{label}] {} {}\n",
                    edge.state_conjunction(),
                    edge.acceptance_signature()
                );
            }
        }
        (header + &text + "--END--\n").parse()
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
