//! Public problems with known answers, read from the folder that `OPTLIST_DATA` names.

use crate::folder;
use optlist::optimize;
use std::collections::HashMap;

/// The numbers after each mention of a key in some JSON.
fn numbers(json: &str, key: &str) -> Vec<Vec<f64>> {
    let list = |rest: &str| {
        rest.split([']', '}'])
            .next()
            .unwrap()
            .replace('[', "")
            .split(',')
            .map(|n| n.trim().parse().unwrap())
            .collect()
    };
    json.split(&format!("\"{key}\":")).skip(1).map(list).collect()
}

fn rows(name: &str) -> Vec<Vec<String>> {
    folder::text(name).lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_textbooks_chain_and_search_trees() {
    let json = folder::text("contraction/clrs.json");
    let (dims, costs) = (&numbers(&json, "dims")[0], numbers(&json, "cost").concat());
    let chain = optimize!(minByMapSum(
        |join| dims[join.left.range().start] * dims[join.right.range().start] * dims[join.right.range().end],
        bracketings(&dims[1..])
    ));
    assert_eq!((chain.unwrap().score(), costs.len()), (Some(costs[0]), 3));
    for ((p, q), cost) in numbers(&json, "p").iter().zip(numbers(&json, "q")).zip(&costs[1..]) {
        let tree = optimize!(minByMapSum(
            |join| join
                .left
                .iter()
                .chain(join.right)
                .chain(&p[join.left.range().start..join.right.range().end - 1])
                .sum::<f64>(),
            bracketings(&q)
        ));
        assert!((tree.unwrap().score().unwrap() + q.iter().sum::<f64>() - cost).abs() < 1e-9);
    }
}

/// Each vertex's parent and name.
fn newick(text: &str) -> (Vec<Option<usize>>, Vec<String>) {
    let (mut parents, mut names, mut at) = (vec![None], vec![String::new()], 0);
    for letter in text.chars().take_while(|&letter| letter != ';') {
        match letter {
            '(' | ',' => {
                parents.push(if letter == '(' { Some(at) } else { parents[at] });
                at = names.len();
                names.push(String::new());
            }
            ')' => at = parents[at].unwrap(),
            _ => names[at].push(letter),
        }
    }
    (parents, names)
}

/// The states that a taxon may have, for each character.
fn characters(row: &str) -> Vec<&str> {
    let parts = row.split(['{', '}']).enumerate();
    parts
        .flat_map(|(place, part)| if place % 2 == 1 { vec![part] } else { part.matches(|_| true).collect() })
        .collect()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_parsimony_scores_of_apternodus() {
    let (nexus, trees) =
        (folder::text("parsimony/apternodus.chars.nexus"), folder::text("parsimony/apternodus.tre"));
    let matrix = nexus.split_once("matrix").unwrap().1.split(';').next().unwrap().lines();
    let taxa: HashMap<&str, Vec<&str>> = matrix
        .filter_map(|row| row.trim().split_once(char::is_whitespace))
        .map(|(name, row)| (name, characters(row.trim())))
        .collect();
    let trees: Vec<_> = trees
        .lines()
        .filter(|line| line.trim().starts_with("tree "))
        .map(|line| newick(&line[line.find('(').unwrap()..]))
        .collect();
    let scores = rows("parsimony/apternodus.scores.tsv");
    assert_eq!((trees.len(), scores.len(), taxa.len()), (26, 26, 30));
    for ((parents, names), row) in trees.iter().zip(scores) {
        let leaves: Vec<_> = names.iter().map(|name| (!name.is_empty()).then(|| &taxa[&name[..]])).collect();
        for (states, unknown, expected) in [("01234", "?-", &row[1]), ("01234-", "?", &row[2])] {
            let changes = |character: usize| {
                let allows = |states: &str, state: char| unknown.contains(states) || states.contains(state);
                optimize!(scoreOf(minByMapSum(
                    |v| u32::from(v.parent_label.is_some_and(|above| above != v.label)),
                    every(
                        |v| leaves[v.index].is_none_or(|leaf| allows(leaf[character], v.label)),
                        treeLabelling(parents, states.chars())
                    )
                )))
            };
            assert_eq!(
                (0..118).map(|character| changes(character).unwrap().unwrap()).sum::<u32>().to_string(),
                *expected
            );
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn both_parses_and_their_sum() {
    let sentences = rows("pcfg/answers.tsv");
    assert_eq!(sentences.len(), 2);
    for row in sentences {
        let text = folder::text(&format!("pcfg/{}.pcfg", row[0]));
        let grammar: Vec<Vec<&str>> = text.lines().map(|rule| rule.split_whitespace().collect()).collect();
        let words: Vec<&str> = row[1].split(' ').collect();
        let rules = |&(symbol, i, j): &(&str, usize, usize)| {
            let mut rules = Vec::new();
            for rule in grammar.iter().filter(|rule| rule[0] == symbol) {
                let chance: f64 = rule[rule.len() - 1].trim_matches(['[', ']']).parse().unwrap();
                match rule[2..rule.len() - 1] {
                    [left, right] => {
                        rules.extend((i + 1..j).map(|k| (chance, vec![(left, i, k), (right, k, j)])))
                    }
                    [word] if words[i..j] == [word.trim_matches('\'')] && word.starts_with('\'') => {
                        rules.push((chance, vec![]))
                    }
                    [only] => rules.push((chance, vec![(only, i, j)])),
                    _ => panic!("a rule has one or two symbols"),
                }
            }
            rules
        };
        let start = ("S", 0, words.len());
        let parses = optimize!(top(5, maxByMapSum(f64::ln, derivations(start, rules)))).unwrap();
        let total = optimize!(total(weighted(|chance| chance, derivations(start, rules)))).unwrap();
        let expected: Vec<f64> = row[2].split(' ').map(|chance| chance.parse().unwrap()).collect();
        assert_eq!(parses.len(), expected.len());
        assert!(parses.iter().zip(&expected).all(|(parse, chance)| (parse.0 - chance.ln()).abs() < 1e-5));
        assert!((total / expected.iter().sum::<f64>() - 1.0).abs() < 1e-5);
    }
}

/// The benchmark checks a long sequence, which would take minutes in a debug build.
#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_most_pairs_of_real_rna() {
    let records = optlist_suite::fasta::read(folder::path("rna/real.fa")).unwrap();
    let longest = if cfg!(debug_assertions) { 200 } else { 2000 };
    let rows: Vec<_> = rows("rna/nussinov.tsv")
        .into_iter()
        .filter(|row| row[1].parse::<usize>().unwrap() <= longest)
        .collect();
    assert!(rows.len() >= 13);
    for row in rows {
        let bases = &records.iter().find(|record| record.name == row[0]).unwrap().bases;
        let folds = |&(i, j): &(usize, usize)| {
            let pairs = move |&k: &usize| {
                matches!(&[bases[i], bases[k]], b"AU" | b"UA" | b"CG" | b"GC" | b"GU" | b"UG")
            };
            let alone = (0, [(i + 1, j); 2].into_iter().take(usize::from(i < j)));
            (i + 4..j)
                .filter(pairs)
                .map(move |k| (1, [(i + 1, k), (k + 1, j)].into_iter().take(2)))
                .chain([alone])
        };
        let most: Option<u32> = optimize!(maxSum(derivations((0, bases.len()), folds))).unwrap();
        assert_eq!(most.unwrap().to_string(), row[2], "{}", row[0]);
    }
}
