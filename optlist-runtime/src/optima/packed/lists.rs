//! Writes out the lists of a forest: one, each in turn, or all as a [`Dag`].

use super::{Arc, EMPTY, NO_ELEMENT, Shape};
use crate::fault::{Fallible, Fault};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;

/// A node, and what its parent has settled about its list.
pub type Goal<T> = (u32, T);

/// The list that `choose` spells by giving, for each goal, an arc's element and the goals of its two nodes.
#[inline]
pub fn spell<X, T>(
    root: Goal<T>,
    is_mirrored: bool,
    meter: &mut Meter<'_>,
    mut choose: impl FnMut(Goal<T>, &mut Meter<'_>) -> Fallible<(Option<X>, [Goal<T>; 2])>,
) -> Fallible<Vec<X>> {
    let (mut list, mut goals) = (Vec::new(), Vec::from_iter((root.0 != EMPTY).then_some(root)));
    while let Some(goal) = goals.pop() {
        let (element, [left, right]) = choose(goal, meter)?;
        if let Some(element) = element {
            meter.push(&mut list, element)?;
        }
        for goal in [right, left] {
            if goal.0 != EMPTY {
                meter.push(&mut goals, goal)?;
            }
        }
        meter.spend(1)?;
    }
    meter.free(goals);
    if is_mirrored {
        list.reverse();
    }
    Ok(list)
}

impl Arc {
    pub(super) fn element(self) -> Option<u32> {
        (self.element != NO_ELEMENT).then_some(self.element)
    }
}

impl Shape {
    pub(super) fn follow<T>(&self, start: T, mut choose: impl FnMut(&[Arc], T) -> (Arc, [T; 2])) -> Vec<u32> {
        Meter::unlimited(|meter| {
            spell((self.root(), start), self.is_mirrored, meter, |(node, settled), _| {
                let (arc, [left, right]) = choose(self.arcs(node), settled);
                Ok((arc.element(), [(arc.left, left), (arc.right, right)]))
            })
        })
    }

    pub fn first(&self) -> Vec<u32> {
        self.follow((), |arcs, ()| (arcs[0], [(); 2]))
    }

    /// A fork is a stack of the nodes still to spell. The most arcs that those can take only falls, which
    /// gives the builder its order.
    pub(super) fn to_dag(&self, meter: &mut Meter<'_>) -> Fallible<Dag<u32>> {
        /// Those arcs, and the stack's number. `None` is the empty stack.
        type Stack = Option<(u64, u32)>;
        let longest = self
            .measure(0, 0_u64, |most, left, right| most.max(left.saturating_add(right).saturating_add(1)));
        if longest[self.root() as usize] >= 1 << 31 {
            return Err(Fault::TooLarge);
        }
        meter.charge(size_of_val(&longest[..]))?;
        let push = |stacks: &mut Interned<(u32, Stack)>, node: u32, rest: Stack, meter: &mut Meter<'_>| {
            if node == EMPTY {
                return Ok(rest);
            }
            let arcs = longest[node as usize] + rest.map_or(0, |rest| rest.0);
            stacks.number((node, rest), meter).map(|number| Some((arcs, number)))
        };
        let mut stacks = Interned::new();
        let root = push(&mut stacks, self.root(), None, meter)?;
        let dag = DagBuilder::build(root, meter, |stack, builder, meter| {
            let Some((_, number)) = stack else { return builder.arc([], None, meter) };
            let (node, rest) = *stacks.get(number);
            self.arcs(node).iter().try_for_each(|arc| {
                let rest = push(&mut stacks, arc.right, rest, meter)?;
                let next = push(&mut stacks, arc.left, rest, meter)?;
                builder.arc(arc.element(), next.is_some().then_some(next), meter)
            })
        })?;
        meter.release(stacks.bytes() + size_of_val(&longest[..]));
        dag.reversed_if(self.is_mirrored, meter)
    }
}

/// Goes through a forest's lists, in the order of [`Shape::nth`].
#[derive(Clone)]
pub struct Odometer {
    /// The next list's first choices, as an arc's place and the node's number of arcs. The rest are first arcs.
    choices: Option<Vec<(usize, usize)>>,
}

impl Odometer {
    pub fn new() -> Self {
        Self { choices: Some(Vec::new()) }
    }

    pub fn next(&mut self, shape: &Shape) -> Option<Vec<u32>> {
        let (mut choices, mut made) = (self.choices.take()?, 0);
        let list = shape.follow((), |arcs, ()| {
            if made == choices.len() {
                choices.push((0, arcs.len()));
            }
            made += 1;
            (arcs[choices[made - 1].0], [(); 2])
        });
        if let Some(last) = choices.iter().rposition(|&(place, arcs)| place + 1 < arcs) {
            choices.truncate(last + 1);
            choices[last].0 += 1;
            self.choices = Some(choices);
        }
        Some(list)
    }
}
