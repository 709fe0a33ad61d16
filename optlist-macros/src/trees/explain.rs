//! `explain!`: the forest, and what each stage does to it.

use crate::spec::{Measure, Objective, Output, Query, Spec, Stage};

pub fn text(spec: &Spec) -> String {
    let generator = &spec.generator.name;
    let forest = match generator.to_string().as_str() {
        "bracketings" => "a node for each run of items, and an arc for each place to split it",
        "treeLabelling" => {
            "a node for each vertex and label of its parent, and an arc for each label of its own"
        }
        _ => "the nodes that the start derives, found depth first, and an arc for each rule",
    };
    let mut lines = vec![format!("forest of {generator}: {forest}")];
    lines.extend(spec.stages.iter().map(stage));
    lines.push(format!("result: {}\n", result(&spec.output)));
    lines.join("\n")
}

fn stage(stage: &Stage) -> String {
    const ROWS: &str = "a row of the totals that it can reach, and convolves the rows along each arc\n    \
                        table: dense rows, if the totals are integers that fill them; else hashed totals";
    match stage {
        Stage::Every(every) => format!("  {every} drops the arcs whose elements fail"),
        Stage::Filter(filter) if filter.keys.is_some() => {
            format!("  {filter}, for one key after another, gives each node {ROWS}")
        }
        Stage::Filter(filter) => format!("  {filter} gives each node {ROWS}"),
        _ => stage.objectives().iter().map(objective).collect(),
    }
}

fn objective(objective: &Objective) -> String {
    let (best, worst) = if objective.maximise { ("greatest", "least") } else { ("least", "greatest") };
    match objective.measure {
        Measure::Bottleneck => {
            format!("  {objective} finds the {best} {worst} weight, and drops the arcs that weigh worse")
        }
        Measure::Ratio(_) => format!(
            "  {objective} drops the trees that have no ratio, sweeps for the {best} sum of f - ratio × g \
             until the ratio stops improving (Dinkelbach), and keeps the arcs that tie"
        ),
        Measure::Sum | Measure::Lexico => {
            format!(
                "  {objective} finds each node's {best} sum, from the leaves up, and keeps the arcs that tie"
            )
        }
    }
}

fn result(output: &Output) -> String {
    match output {
        Output::Optima | Output::Anytime { .. } => "every tree that is left, in one shared forest".to_owned(),
        Output::Score => "the score alone; the last stage stores no arcs".to_owned(),
        Output::Top { k, .. } => format!("the best {k} trees, by a lazy k-best search over all the arcs"),
        Output::Sum(sum) => {
            let then = match sum.query {
                Query::Total => "",
                Query::Marginals | Query::MarginalsBy { .. } => ", then an outside sweep",
                Query::Samples { .. } => ", then draws from the root down",
            };
            let weights = sum.weighted.as_ref().map(|weighted| format!(" of {weighted}")).unwrap_or_default();
            format!("{}{weights}, by an inside sweep{then}", sum.name)
        }
    }
}
