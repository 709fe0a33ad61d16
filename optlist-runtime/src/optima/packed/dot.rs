//! Draws a forest in Graphviz's language.

use super::{EMPTY, Shape};
use crate::optima::dot::quoted;

impl Shape {
    /// A node is a point, with a dashed line to a box for each arc. A box points to its parts, in order.
    pub fn to_dot(&self, label: &dyn Fn(u32) -> String) -> String {
        let mut lines = vec![
            "digraph optima {\n  ordering=out;\n  node [shape=point, width=0.12, fontname=Helvetica];"
                .to_owned(),
            format!("  {} [shape=oval, label=start];", self.root()),
        ];
        for node in (1..=self.root()).rev() {
            for (place, arc) in self.arcs(node).iter().enumerate() {
                let (name, text) = (format!("a{node}_{place}"), arc.element().map(label).unwrap_or_default());
                lines.push(format!("  {name} [shape=box, height=0.12, label={}];", quoted(&text)));
                lines.push(format!("  {node} -> {name} [style=dashed];"));
                let parts = if self.is_mirrored { [arc.right, arc.left] } else { [arc.left, arc.right] };
                lines.extend(
                    parts.iter().filter(|&&part| part != EMPTY).map(|to| format!("  {name} -> {to};")),
                );
            }
        }
        lines.join("\n") + "\n}\n"
    }
}
