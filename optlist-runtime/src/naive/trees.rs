//! Lists every candidate of each generator of trees, from the grammar that defines it.

use super::generators::{All, Listing, Start};
use crate::advice::Generator;
use crate::element::{Block, Element};
use crate::fault::{Fallible, Fault};
use crate::input::collect;
use crate::interned::Interned;
use crate::meter::Meter;
use crate::stage::State;
use crate::trees::labelling::{self, NONE, Parent};
use crate::trees::{Join, Vertex};

/// Each node's rules: an element, if any, and the children that follow it.
type Grammar<X> = Vec<Vec<(Option<X>, Vec<u32>)>>;

/// The nodes, from the start on. Fails if one derives itself.
fn grammar<X, N: State, Rules, Children>(
    start: N,
    rules: impl Fn(&N) -> Rules,
    meter: &mut Meter<'_>,
) -> Fallible<Grammar<X>>
where
    Rules: IntoIterator<Item = (Option<X>, Children)>,
    Children: IntoIterator<Item = N>,
{
    meter.situation.generator = Generator::Derivations;
    let (mut nodes, mut grammar) = (Interned::new(), Grammar::new());
    nodes.number(start, meter)?;
    while grammar.len() < nodes.len() {
        let mut own = Vec::new();
        for (element, children) in rules(nodes.get(grammar.len() as u32)) {
            let mut numbers = Vec::new();
            for child in children {
                let number = nodes.number(child, meter)?;
                meter.push(&mut numbers, number)?;
                meter.spend(1)?;
            }
            meter.push(&mut own, (element, numbers))?;
            meter.spend(1)?;
        }
        meter.push(&mut grammar, own)?;
    }
    let (mut stops, mut has_grown) = (vec![false; grammar.len()], true);
    while std::mem::take(&mut has_grown) {
        meter.each(grammar.iter().enumerate().rev(), |(node, rules)| {
            if !stops[node] && rules.iter().flat_map(|rule| &rule.1).all(|&child| stops[child as usize]) {
                (stops[node], has_grown) = (true, true);
            }
        })?;
    }
    if stops[0] { Ok(grammar) } else { Err(Fault::Cycle) }
}

/// Adds each leftmost derivation of node 0, by backtracking.
fn derive<X: Copy>(grammar: &Grammar<X>, listing: &mut Listing<'_, '_, X>) -> Fallible {
    let (mut list, mut pending, mut applied, mut rule) = (Vec::new(), vec![0], Vec::new(), 0);
    loop {
        listing.meter.spend(1)?;
        if let Some(&node) = pending.last() {
            if let Some((element, children)) = grammar[node as usize].get(rule) {
                pending.pop();
                listing
                    .meter
                    .push(&mut applied, (node, std::mem::take(&mut rule), pending.len(), list.len()))?;
                listing.meter.extend(&mut list, element.as_slice())?;
                children.iter().rev().try_for_each(|&child| listing.meter.push(&mut pending, child))?;
                continue;
            }
        } else {
            listing.add(&list)?;
        }
        let Some((node, tried, others, len)) = applied.pop() else { return Ok(()) };
        pending.truncate(others);
        pending.push(node);
        list.truncate(len);
        rule = tried + 1;
    }
}

impl<'l> Start<'l> {
    pub fn bracketings<T>(self, items: &[T]) -> All<'l, Join<'_, T>> {
        // A node is a run to bracket or, with a cut, the join that follows the run's two halves.
        let rules = |&(start, cut, end): &(usize, Option<usize>, usize)| match cut {
            Some(cut) => {
                let (left, right) = (Block::new(items, start..cut), Block::new(items, cut..end));
                vec![(Some(Join { left, right }), vec![])]
            }
            None if end - start == 1 => vec![(None, vec![])],
            None => (start + 1..end)
                .map(|cut| (None, vec![(start, None, cut), (cut, None, end), (start, Some(cut), end)]))
                .collect(),
        };
        self.list(|listing| derive(&grammar((0, None, items.len()), rules, listing.meter)?, listing))
    }

    pub fn tree_labelling<L: Copy>(
        self,
        parents: impl Iterator<Item: Parent>,
        labels: impl Iterator<Item = L>,
    ) -> All<'l, Vertex<L>> {
        self.list(|listing| {
            let (parents, labels) =
                (labelling::read(parents, listing.meter)?, collect(labels, listing.meter)?);
            // The roots are the children of one more vertex.
            let (top, mut children) = (parents.len(), Vec::new());
            listing.meter.pad(&mut children, top + 1, Vec::new())?;
            for (vertex, &parent) in parents.iter().enumerate() {
                listing
                    .meter
                    .push(&mut children[if parent == NONE { top } else { parent as usize }], vertex)?;
            }
            let (mut reached, mut done) = (children[top].clone(), 0);
            while let Some(&vertex) = reached.get(done) {
                reached.extend(&children[vertex]);
                done += 1;
            }
            if done < top {
                return Err(labelling::cycle(&parents, reached.into_iter(), listing.meter));
            }
            let below = |vertex: usize, label: Option<usize>| {
                children[vertex].iter().map(move |&child| (child, label))
            };
            let rules = |&(index, above): &(usize, Option<usize>)| {
                let vertex = |own: usize| Vertex {
                    index,
                    label: labels[own],
                    parent_label: above.map(|above| labels[above]),
                };
                match index == top {
                    true => vec![(None, below(top, None))],
                    false => {
                        (0..labels.len()).map(|own| (Some(vertex(own)), below(index, Some(own)))).collect()
                    }
                }
            };
            derive(&grammar((top, None), rules, listing.meter)?, listing)
        })
    }

    pub fn derivations<X, N, F, Rules, Children>(self, start: N, rules: F) -> All<'l, X>
    where
        X: Element,
        N: State,
        F: Fn(&N) -> Rules,
        Rules: IntoIterator<Item = (X, Children)>,
        Children: IntoIterator<Item = N>,
    {
        let rules = |node: &N| rules(node).into_iter().map(|(element, children)| (Some(element), children));
        self.list(|listing| derive(&grammar(start, rules, listing.meter)?, listing))
    }
}
