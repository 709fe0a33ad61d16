//! Criterion's statistics for each problem and its rivals.

mod contests;

use criterion::{Criterion, criterion_group, criterion_main};

fn problems(criterion: &mut Criterion) {
    for contest in contests::GROUPS.iter().flat_map(|group| (group.contests)()) {
        let mut group = criterion.benchmark_group(&contest.name);
        group.sample_size(10).bench_function("optlist", |bencher| bencher.iter(&contest.ours));
        for (name, rival) in &contest.rivals {
            group.bench_function(*name, |bencher| bencher.iter(rival));
        }
        group.finish();
    }
}

criterion_group!(benches, problems);
criterion_main!(benches);
