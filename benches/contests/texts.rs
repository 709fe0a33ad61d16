//! The `diff` example and edit distance, against crates that do nothing else.

#[path = "../../examples/diff/spec.rs"]
mod diff;

use super::contest::{Answer, Contest, Program, contest};
use super::{inputs, specs};
use similar::{Algorithm, DiffOp, DiffTag, TextDiff};
use std::hint::black_box;

type Texts = [String; 2];

pub fn contests() -> Vec<Contest> {
    let old = text((0..70_000).collect());
    let mut changed: Vec<usize> = (0..70_000).collect();
    inputs::uniform(1, 10, 0..=69_999).into_iter().for_each(|line: usize| changed[line] += 70_000);
    let whole: Program<Texts, usize> =
        ("similar, `TextDiff`", |[old, new]| changes(TextDiff::from_lines(old, new).ops()));
    let bare: Program<Texts, usize> = ("similar, Myers alone", |texts| {
        let [old, new] = texts.each_ref().map(|text| Vec::from_iter(text.lines()));
        changes(&similar::capture_diff_slices(Algorithm::Myers, &old, &new))
    });
    let (edited, same) = ([old.clone(), text(changed)], [old.clone(), old]);
    let mut contests = vec![
        contest("diff, 10 of 70,000 lines changed", edited.clone(), tidiest, whole),
        contest("diff, 10 changed, bare rival", edited, tidiest, bare),
        contest("diff, a file against itself", same.clone(), tidiest, whole),
        contest("diff, itself, bare rival", same, tidiest, bare),
        contest(
            "diff, 3,000 lines all changed",
            [0..3000, 3000..6000].map(|lines| text(lines.collect())),
            tidiest,
            whole,
        ),
    ];
    contests.extend(inputs::data_folder().map(|folder| {
        contest(
            "edit distance, against a specialist",
            inputs::genomes(&folder).map(|bases| bases[..4000].to_vec()),
            |[xs, ys]| specs::edit_distance(xs, ys),
            ("rapidfuzz, the score alone", |[xs, ys]| {
                rapidfuzz::distance::levenshtein::distance(xs.iter().copied(), ys.iter().copied())
            }),
        )
    }));
    contests
}

fn text(lines: Vec<usize>) -> String {
    lines.iter().map(|line| format!("    let value_{line} = compute(input, {});\n", line * 7)).collect()
}

fn tidiest([old, new]: &Texts) -> Answer {
    let scripts = diff::tidiest(old, new).expect("the default limits are enough");
    black_box(scripts.first());
    (scripts.score().map_or(f64::NAN, |(changes, _)| changes.into()), Some(scripts.stats()))
}

fn changes(operations: &[DiffOp]) -> usize {
    let changed = operations.iter().filter(|operation| operation.tag() != DiffTag::Equal);
    changed.map(|operation| operation.old_range().len() + operation.new_range().len()).sum()
}
