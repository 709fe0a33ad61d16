//! The cheapest order in which to contract tensors. The spec is in `spec.rs`.

mod expression;
mod spec;

use expression::Expression;
use optlist_suite::command::{self, Arguments, Outcome, unicode};
use spec::{MOST_FLOPS, Network, Step};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the order with the fewest flops in which to contract up to 16 tensors, and draws it.

Usage: einsum [EXPRESSION SIZES] [--memory]
   as in: einsum 'ab,bc,cd->ad' a=50,b=5,c=100,d=10

The expression is as in NumPy. Indices of one size may share it, as in ad=50.

  --memory  keep the largest intermediate least, and only then the flops";

fn main() -> ExitCode {
    command::run(&[HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let sample = ["ab,bc,cd,de,ef,fg->ag", "a=30,b=35,c=15,d=5,e=10,f=20,g=25"];
    let [expression, sizes] = arguments.operands()?.unwrap_or(sample.map(Into::into));
    let expression = Expression::parse(&unicode(expression)?)?;
    let network = expression.network(&unicode(sizes)?)?;
    let best = spec::cheapest(&network, arguments.switch("--memory"))?;
    let best = best.ok_or("every order has a step of over 10^36 flops; check the sizes")?;
    draw(&best, &expression, &network, out)?;
    let in_turn: Vec<Step> =
        (1..expression.inputs.len()).map(|next| network.step((1 << next) - 1, 1 << next)).collect();
    writeln!(out, "\nThis order:    {}", cost(&best))?;
    Ok(writeln!(out, "Left to right: {}", cost(&in_turn))?)
}

fn draw(steps: &[Step], expression: &Expression, network: &Network, out: &mut dyn Write) -> Outcome {
    let mut steps = steps.iter();
    // Each set of tensors still to draw, with what goes before its own line and before those below it.
    let mut pending = vec![(network.all(), String::new(), String::new())];
    while let Some((set, branch, trunk)) = pending.pop() {
        let Some(step) = (!set.is_power_of_two()).then(|| steps.next()).flatten() else {
            writeln!(out, "{branch}{}", named(&expression.inputs[set.ilog2() as usize]))?;
            continue;
        };
        let indices = if set == network.all() {
            expression.output.clone()
        } else {
            expression.spell(network.indices(set))
        };
        writeln!(out, "{branch}{}  ({} flops)", named(&indices), step.flops)?;
        pending.push((step.right, format!("{trunk}└─ "), format!("{trunk}   ")));
        pending.push((step.left, format!("{trunk}├─ "), format!("{trunk}│  ")));
    }
    Ok(())
}

fn named(indices: &str) -> &str {
    if indices.is_empty() { "scalar" } else { indices }
}

fn cost(steps: &[Step]) -> String {
    if steps.iter().any(|step| step.flops > MOST_FLOPS) {
        return "over 10^36 flops".to_owned();
    }
    let largest = steps.iter().map(|step| step.size).max().unwrap_or(0);
    format!("{} flops, largest intermediate {largest}", steps.iter().map(|step| step.flops).sum::<u128>())
}
