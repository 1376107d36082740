//! Graphviz pictures. A FORC or a family of mappings is one graph with a cluster for each part.

use super::speller::Speller;
use super::writer::Marks;
use crate::dpa::{Automaton, State};
use crate::text::{name_text, quoted, write_cover};

/// Even priorities are cool colours and odd ones warm.
const PALETTE: [&str; 8] =
    ["#0072b2", "#d55e00", "#008561", "#b8477f", "#3b3ba8", "#a66f00", "#2a8ca0", "#8c3b2e"];
/// Labels are cut to this many cubes.
const MOST_CUBES: usize = 12;

pub struct Picture<'a> {
    pub automaton: &'a Automaton,
    pub marks: &'a Marks,
    /// Whether labels are shown as plain letters.
    pub plain: bool,
}

/// A dot string. Graphviz would read `&…;` in it as a character entity.
fn text(users_text: &str) -> String {
    quoted(&users_text.replace('&', "&amp;")).replace('\n', "\\n").replace('\r', "\\r")
}

impl Picture<'_> {
    fn label(&self, label: usize) -> String {
        let names = &self.automaton.propositions;
        if self.plain
            && let Some(letters) = self.automaton.labels[label].one_hot_members(names.len())
        {
            return letters
                .iter()
                .map(|&letter| names[letter].as_str())
                .collect::<Vec<_>>()
                .join(", ");
        }
        let Some(cubes) = Speller::default().cover(self.automaton, label) else {
            return "…".into();
        };
        let line = |cube| {
            let name = |text: &mut String, proposition: usize| {
                text.push_str(&name_text(&names[proposition]))
            };
            write_cover(std::slice::from_ref(cube), ["false", "true"], name)
        };
        let mut lines: Vec<String> = cubes.iter().take(MOST_CUBES).map(line).collect();
        lines.extend((cubes.len() > MOST_CUBES).then(|| "…".into()));
        let is_short = lines.iter().map(String::len).sum::<usize>() <= 24;
        lines.join(if is_short { " | " } else { "\n| " })
    }

    /// The statements for this automaton, whose nodes get names that start with `prefix`.
    fn statements(&self, prefix: &str) -> Vec<String> {
        let automaton = &self.automaton;
        let mut lines =
            Vec::from_iter(automaton.name.iter().map(|name| format!("label={}", text(name))));
        lines.push(format!("{prefix}start [shape=none, label=\"\", width=0, height=0]"));
        lines.push(format!("{prefix}start -> {prefix}{}", automaton.start));
        let mut labels = vec![None; automaton.labels.len()];
        for state in State::first(automaton.states()) {
            lines.push(match self.marks {
                Marks::Signs(signs) | Marks::Accepting(signs)
                    if let Some(Some(positive)) = signs.get(state.index()) =>
                {
                    let (sign, fill) =
                        if *positive { ('+', "#cfe6f5") } else { ('−', "#fadfc9") };
                    format!("{prefix}{state} [label=\"{state}{sign}\", fillcolor=\"{fill}\"]")
                }
                _ if let Some(name) = automaton.annotations.state_name(state) => {
                    let label = text(&format!("{state}\n{name}"));
                    format!("{prefix}{state} [label={label}, shape=box, style=\"filled,rounded\"]")
                }
                _ => format!("{prefix}{state} [label=\"{state}\"]"),
            });
            for edge in automaton.edges_of(state) {
                let label: &String =
                    labels[edge.label()].get_or_insert_with(|| self.label(edge.label()));
                let attributes = match self.marks {
                    Marks::None | Marks::Signs(_) | Marks::Accepting(_) => {
                        format!("label={}", text(label))
                    }
                    Marks::Priorities => {
                        let colour = PALETTE[edge.priority.value() as usize % PALETTE.len()];
                        let label = text(&format!("{label} : {}", edge.priority));
                        format!("label={label}, color=\"{colour}\", fontcolor=\"{colour}\"")
                    }
                };
                lines.push(format!("{prefix}{state} -> {prefix}{} [{attributes}]", edge.target()));
            }
        }
        lines
    }
}

pub fn graph(parts: &[Picture]) -> String {
    let mut graph = String::from(
        "digraph {\n  graph [rankdir=LR, labelloc=t, fontname=Helvetica, color=gray70]\n  \
         node [shape=circle, style=filled, fillcolor=\"#f5f5f5\", fontname=Helvetica]\n  \
         edge [fontname=Helvetica, fontsize=12, arrowsize=0.7]\n",
    );
    if let [only] = parts {
        graph.extend(only.statements("q").iter().map(|line| format!("  {line}\n")));
    } else {
        // Graphviz stacks clusters from the bottom up.
        for (number, part) in parts.iter().enumerate().rev() {
            graph += &format!("  subgraph cluster_{number} {{\n");
            graph.extend(
                part.statements(&format!("p{number}q")).iter().map(|line| format!("    {line}\n")),
            );
            graph += "  }\n";
        }
    }
    graph + "}\n"
}
