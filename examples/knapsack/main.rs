//! The 0/1 knapsack problem, with a progress bar. The specs are in `spec.rs`.

#[path = "../shared/search.rs"]
mod search;
mod spec;

use indicatif::{ProgressBar, ProgressStyle};
use optlist::{Error, Limits};
use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::knapsack::{self, Instance};
use optlist_suite::table::{self, Options};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Picks the most valuable items that fit in a capacity.

Usage: knapsack [FILE] [--capacity X] [--column NAME] [--weight NAME] [--seconds X]

  FILE           `count capacity`, then a line `value weight` for each item; or
                 `count`, a line `id value weight` for each item, then the capacity; or
                 a CSV or TSV table with a row for each item. Numbers may have decimals.
  --capacity X   the capacity, which a table needs
  --column NAME  the table's column of values (default: value, profit, worth or points)
  --weight NAME  its column of weights (default: weight, size, mass or cost)
  --seconds X    stop then with the best selection so far, and its gap (default: count all the best)";

const NOTHING_FITS: &str = "nothing fits: the capacity is below 0";

const INSTANCE: &str = "8 15\n 40 12\n 20 2\n 20 1\n 10 1\n 100 4\n 65 7\n 30 3\n 45 5";

fn main() -> ExitCode {
    command::run(&[HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let time = search::seconds(&arguments)?;
    let instance = read_instance(&arguments)?;
    let ((mut chosen, value), remark) = match time {
        Some(time) => {
            let unscale = &|value: i64| instance.unscaled_value(value);
            let found = search::watch(time, unscale, |limits| spec::pack_in_time(&instance, limits))?;
            (search::best(&found, NOTHING_FITS)?, search::standing(&found, unscale))
        }
        None => {
            let best = pack_with_progress_bar(&instance)?;
            let remark = format!("reached by {}", counted(best.count(), "selection"));
            (best.first().zip(best.score()).ok_or(NOTHING_FITS)?, remark)
        }
    };
    chosen.sort_unstable();

    writeln!(out, "{:>6} {:>14} {:>14}", "item", "value", "weight")?;
    for (index, item) in &chosen {
        let (value, weight) = (instance.unscaled_value(item.value), instance.unscaled_weight(item.weight));
        writeln!(out, "{:6} {value:14} {weight:14}", index + 1)?;
    }
    let weight: i128 = chosen.iter().map(|(_, item)| i128::from(item.weight)).sum();
    let [weight, capacity] =
        [weight, instance.capacity.into()].map(|weight| instance.unscaled_weight(weight));
    writeln!(out, "\nBest value {}, {remark}", instance.unscaled_value(value))?;
    Ok(writeln!(
        out,
        "Items taken: {} of {}, weighing {weight} of {capacity}",
        chosen.len(),
        instance.items.len()
    )?)
}

fn read_instance(arguments: &Arguments) -> Outcome<Instance> {
    let capacity = arguments.file_value("--capacity")?;
    let value: Option<String> = arguments.file_value("--column")?;
    let weight: Option<String> = arguments.file_value("--weight")?;
    let options = Options::from_flags(arguments, value.iter().chain(&weight))?;
    let instance = match (arguments.operands()?, capacity) {
        (None, _) => knapsack::parse(INSTANCE),
        (Some([file]), Some(capacity)) => table::read(file, &options, |table| {
            knapsack::from_table(table, value.as_deref(), weight.as_deref(), capacity)
        }),
        _ if value.or(weight).is_some() => return Err("a table of items needs --capacity".into()),
        (Some([file]), None) => {
            options.decoding.read_with(file, |text| knapsack::parse_counted(text, &options))
        }
    };
    Ok(instance?)
}

/// The bar draws only on a terminal, and clears itself when dropped.
fn pack_with_progress_bar(instance: &Instance) -> Outcome<spec::Packings<'_>> {
    let bar =
        ProgressBar::no_length().with_style(ProgressStyle::with_template("{bar:40} {pos}/{len} {msg}")?);
    let limits = Limits::new().progress(|now| {
        bar.set_length(now.layers_total as u64);
        bar.set_position(now.layers_done as u64);
        bar.set_message(format!("sweep {}, {} states", now.sweep, now.live_states));
    });
    spec::pack(instance, &limits).map_err(|error| match error {
        Error::MemoryLimit { .. } | Error::TooLarge { .. } => {
            "there is too little memory to find every best selection; --seconds X gives a good one, and its gap".into()
        }
        error => error.into(),
    })
}
