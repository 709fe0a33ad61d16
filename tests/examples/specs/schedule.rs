#[path = "../../../examples/schedule/spec.rs"]
mod spec;

use optlist::{Error, Left, Mark, Right, naive};

/// Until its first reboot the machine does nothing.
fn days_worked(plan: &[Mark<&i64>]) -> usize {
    let runs = |day: &&Mark<&i64>| matches!(day, Left(_));
    plan.iter().skip_while(runs).filter(runs).count()
}

#[test]
fn each_set_of_rules_gives_its_known_plans() -> Result<(), Error> {
    let plans = spec::slowing_by_day(&[100, 7000, 500, 9000])?;
    assert_eq!(plans.score(), Some(16_000));
    assert_eq!(plans.first(), Some(vec![Right(&100), Left(&7000), Right(&500), Left(&9000)]));

    // 10,000, then 9,000, then 8,100 by the day; by the work, light days cost almost nothing.
    assert_eq!(spec::slowing_by_day(&[0, 20_000, 20_000, 20_000])?.score(), Some(27_100));
    assert_eq!(spec::slowing_by_work(&[0, 4000, 4000, 20_000])?.score(), Some(17_200));

    let light = [100; 15];
    assert_eq!(spec::slowing_by_day(&light)?.score(), Some(1400));
    let weekly = spec::rebooting_weekly(&light)?;
    let has_reboot = |week: &[Mark<&i64>]| week.iter().any(|day| matches!(day, Right(_)));
    let mut plans = naive!(marking(&light))?.iter().collect::<Vec<_>>();
    plans.retain(|plan| plan.windows(7).all(has_reboot) && days_worked(plan) == 12);
    assert_eq!((weekly.score(), weekly.count()), (Some(1200), Some(plans.len() as u128)));
    assert!(weekly.iter().all(|plan| plans.contains(&plan)));
    Ok(())
}
