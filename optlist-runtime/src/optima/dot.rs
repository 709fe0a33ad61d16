//! Draws a [`Dag`] in Graphviz's language.

use super::dag::Dag;
use std::fmt;

pub struct Dot<'a, X>(pub &'a Dag<X>);

const ELEMENTS_PER_LINE: usize = 6;
/// Graphviz refuses a quoted string of over 16,384 bytes, but joins strings with `+`.
const LONGEST_STRING: usize = 4096;

impl<X: fmt::Debug> fmt::Display for Dot<'_, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dag = self.0;
        let only_leads_on = dag.arcs(0).len() == 1 && dag.run(0).is_empty();
        let start = only_leads_on.then(|| dag.target(0)).flatten().unwrap_or(0);
        writeln!(f, "digraph optima {{")?;
        writeln!(f, "  rankdir=LR;")?;
        writeln!(f, "  node [shape=point, width=0.12, fontname=Helvetica];")?;
        writeln!(f, "  edge [fontname=Helvetica];")?;
        writeln!(f, "  {start} [shape=oval, label=start];")?;
        writeln!(f, "  end [shape=oval];")?;
        for fork in start..dag.forks() {
            for arc in dag.arcs(fork) {
                let target = dag.target(arc).map_or_else(|| "end".into(), |fork| fork.to_string());
                match dag.run(arc) {
                    [] => writeln!(f, "  {fork} -> {target} [style=dashed];")?,
                    run => writeln!(f, "  {fork} -> {target} [label={}];", quoted(&label(run)))?,
                }
            }
        }
        writeln!(f, "}}")
    }
}

fn label<X: fmt::Debug>(run: &[X]) -> String {
    let line =
        |elements: &[X]| elements.iter().map(|element| format!("{element:?}")).collect::<Vec<_>>().join(", ");
    run.chunks(ELEMENTS_PER_LINE).map(line).collect::<Vec<_>>().join(",\n")
}

pub(super) fn quoted(text: &str) -> String {
    let (mut quoted, mut opened) = (String::from('"'), 0);
    for letter in text.chars() {
        if quoted.len() - opened > LONGEST_STRING {
            quoted.push_str("\" + \"");
            opened = quoted.len();
        }
        match letter {
            '\n' => quoted.push_str("\\n"),
            '&' => quoted.push_str("&amp;"),
            '"' | '\\' => quoted.extend(['\\', letter]),
            // A picture cannot hold these, so it shows Rust's escape for them.
            _ if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') => {
                quoted.push('\\');
                quoted.extend(letter.escape_debug());
            }
            _ => quoted.push(letter),
        }
    }
    quoted + "\""
}
