//! Draws a [`Dag`] in Graphviz's language.

use super::dag::Dag;
use std::fmt;

pub struct Dot<'a, X>(pub &'a Dag<X>);

const ELEMENTS_PER_LINE: usize = 6;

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
                    run => writeln!(f, "  {fork} -> {target} [label=\"{}\"];", label(run))?,
                }
            }
        }
        writeln!(f, "}}")
    }
}

fn label<X: fmt::Debug>(run: &[X]) -> String {
    let escaped =
        |element: &X| format!("{element:?}").replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let line = |elements: &[X]| elements.iter().map(escaped).collect::<Vec<_>>().join(", ");
    run.chunks(ELEMENTS_PER_LINE).map(line).collect::<Vec<_>>().join(",\\n")
}
