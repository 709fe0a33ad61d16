#[path = "../../../examples/viterbi/spec.rs"]
mod spec;

use spec::Region::Splice;

#[test]
fn the_likeliest_sites_come_in_order() -> Result<(), optlist::Error> {
    let bases: Vec<usize> =
        "CTTCATGTGAAAGCAGACGTAAGTCA".chars().filter_map(|base| "ACGT".find(base)).collect();
    let site = |path: &spec::Path| path.iter().position(|&(_, region)| region == Splice).unwrap();
    let paths = spec::likeliest(5, &bases)?;
    let found: Vec<_> = paths.iter().map(|(score, path)| (format!("{score:.2}"), site(path))).collect();
    let expected = [("-41.22", 18), ("-41.71", 22), ("-42.58", 15), ("-43.45", 8), ("-43.90", 6)];
    assert_eq!(found, expected.map(|(score, site)| (score.into(), site)));

    let scores: Vec<f64> = spec::likeliest(3, &[1, 2, 3])?.into_iter().map(|(score, _)| score).collect();
    assert!((scores[0].exp() - 0.25 * 0.1 * 0.95 * 0.4 * 0.1).abs() < 1e-12);
    assert_eq!(scores[1..], [f64::NEG_INFINITY; 2]);
    Ok(())
}

#[test]
fn the_two_likeliest_sites_have_eddys_chances() -> Result<(), optlist::Error> {
    let bases = Vec::from_iter("CTTCATGTGAAAGCAGACGTAAGTCA".chars().filter_map(|base| "ACGT".find(base)));
    let posteriors = spec::posteriors(&bases)?;
    assert_eq!([18, 22].map(|site| format!("{:.3}", posteriors.get(&(site, Splice)))), ["0.462", "0.282"]);
    Ok(())
}
