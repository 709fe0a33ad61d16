//! The forest of `derivations`, found by a depth-first search as it is swept.
//!
//! A node gets its number once its children have theirs. Only the arcs of the nodes on the search's stack are
//! held, so a later visit asks for a node's rules again. Children after the first are grouped in pairs, each a
//! node of its own.

use super::forest::{Arc, Forest};
use crate::fault::{Fallible, Fault, index};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::optima::packed::EMPTY;
use crate::stage::State;
use std::hash::Hasher;
use std::mem::needs_drop;
use std::num::NonZero;

/// A node before it has a number: twice its place among the user's nodes, or one more than twice its place
/// among the pairs, with the top bit set.
type Name = u32;
const NAMED: u32 = 1 << 31;
const UNSEEN: u32 = u32::MAX;
const ON_STACK: u32 = u32::MAX - 1;

/// Lays out tuples of small integers much as an array would, so that rules read the cache in order.
struct Polynomial {
    sum: u64,
    /// The cache's length over the golden ratio, which spreads the rows evenly.
    stride: u64,
}

macro_rules! write_words {
    ($($method:ident($word:ty))*) => {$(
        #[inline(always)]
        fn $method(&mut self, word: $word) {
            self.sum = self.sum.wrapping_mul(self.stride).wrapping_add(word as u64);
        }
    )*};
}

impl Hasher for Polynomial {
    write_words!(write_u8(u8) write_u16(u16) write_u32(u32) write_u64(u64) write_usize(usize));

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u8(byte));
    }

    fn finish(&self) -> u64 {
        self.sum
    }
}

struct Frame {
    name: Name,
    first_arc: usize,
    /// The arcs before this one hold numbers, not names.
    next_arc: usize,
}

pub struct Derivations<X, N, F> {
    rules: F,
    nodes: Interned<N>,
    pairs: Interned<[Name; 2]>,
    /// The number of each name, and the name of each number.
    numbers: Vec<u32>,
    names: Vec<Name>,
    /// Nodes that have numbers, direct-mapped. A hit reads one place in memory, where `nodes` reads three.
    cache: Vec<Option<(N, NonZero<u32>)>>,
    stack: Vec<Frame>,
    /// Those of each frame, and from `first_open` on, those of the open node.
    arcs: Vec<(Option<X>, [u32; 2])>,
    first_open: usize,
}

impl<X, N, F, Rules, Children> Derivations<X, N, F>
where
    X: Copy,
    N: State,
    F: Fn(&N) -> Rules,
    Rules: IntoIterator<Item = (X, Children)>,
    Children: IntoIterator<Item = N>,
{
    /// The node's number, or else its name.
    #[inline(always)]
    fn find(&mut self, node: N, meter: &mut Meter<'_>) -> Fallible<u32> {
        match self.cache.get(self.line(&node)) {
            Some(Some((cached, number))) if *cached == node => Ok(number.get()),
            _ => self.look_up(node, meter),
        }
    }

    #[inline(always)]
    fn line(&self, node: &N) -> usize {
        let mut hasher = Polynomial { sum: 0, stride: (self.cache.len() as u64 * 0x9E37_79B9) >> 32 | 1 };
        node.hash(&mut hasher);
        hasher.sum as usize & self.cache.len().wrapping_sub(1)
    }

    #[inline(never)]
    fn look_up(&mut self, node: N, meter: &mut Meter<'_>) -> Fallible<u32> {
        let place = self.nodes.number(node, meter)?;
        let found = self.resolve(NAMED | index(2 * place as usize)?);
        if let Some(number) = NonZero::new(found).filter(|_| found < NAMED && !needs_drop::<N>()) {
            let lines = (2 * self.nodes.len()).next_power_of_two();
            if self.cache.len() < lines && lines * size_of::<(N, u32)>() < meter.spare() / 8 {
                meter.free(std::mem::take(&mut self.cache));
                meter.pad(&mut self.cache, lines, None)?;
            }
            let (node, line) = (self.nodes.get(place), self.line(self.nodes.get(place)));
            if let Some(line) = self.cache.get_mut(line) {
                *line = Some((node.clone(), number));
            }
        }
        Ok(found)
    }

    /// The number, or else the name again.
    #[inline(always)]
    fn resolve(&self, name: Name) -> u32 {
        let number = self.numbers.get((name ^ NAMED) as usize).copied();
        number.filter(|&number| number < NAMED).unwrap_or(name)
    }

    /// Adds a node's arcs, and gives the greatest of their parts.
    fn expand(&mut self, name: Name, wanted: &impl Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible<u32> {
        let place = (name ^ NAMED) / 2;
        if name % 2 == 1 {
            let children = self.pairs.get(place).map(|child| self.resolve(child));
            return meter.push(&mut self.arcs, (None, children)).map(|()| children[0].max(children[1]));
        }
        let mut greatest = EMPTY;
        for (element, children) in (self.rules)(self.nodes.get(place)) {
            meter.spend(1)?;
            if !wanted(element) {
                continue;
            }
            let (mut children, mut parts) = (children.into_iter(), [EMPTY; 2]);
            if let Some(first) = children.next() {
                parts[0] = self.find(first, meter)?;
                if let Some(second) = children.next() {
                    parts[1] = self.find(second, meter)?;
                    for later in children {
                        parts[1] = self.pair(parts[1], later, meter)?;
                    }
                }
            }
            greatest = greatest.max(parts[0].max(parts[1]));
            meter.push(&mut self.arcs, (Some(element), parts))?;
        }
        meter.spend(1).map(|()| greatest)
    }

    #[inline(never)]
    fn pair(&mut self, earlier: u32, later: N, meter: &mut Meter<'_>) -> Fallible<u32> {
        // A pair is known by its parts' names, which do not change during the search.
        let pair = [earlier, self.find(later, meter)?]
            .map(|part| if part < NAMED { self.names[part as usize] } else { part });
        meter.spend(1)?;
        let name = NAMED | index(2 * self.pairs.number(pair, meter)? as usize + 1)?;
        Ok(self.resolve(name))
    }

    fn enter(&mut self, name: Name, wanted: &impl Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible {
        let number = meter.entry(&mut self.numbers, (name ^ NAMED) as usize, UNSEEN)?;
        if std::mem::replace(number, ON_STACK) == ON_STACK {
            return Err(Fault::Cycle);
        }
        meter.note_live(self.nodes.len());
        let first_arc = self.arcs.len();
        let next_arc = if self.expand(name, wanted, meter)? < NAMED { self.arcs.len() } else { first_arc };
        meter.push(&mut self.stack, Frame { name, first_arc, next_arc })
    }

    /// Searches on until one more node has a number, and opens it. Gives false once the root has one.
    fn search(&mut self, wanted: &impl Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        while let Some(&Frame { name, first_arc, next_arc }) = self.stack.last() {
            let waiting = (next_arc..self.arcs.len()).find_map(|arc| {
                let [left, right] = self.arcs[arc].1;
                if left | right < NAMED {
                    return None;
                }
                self.arcs[arc].1 = [self.resolve(left), self.resolve(right)];
                self.arcs[arc].1.into_iter().find(|&child| child >= NAMED).map(|child| (arc, child))
            });
            let Some((arc, child)) = waiting else {
                self.numbers[(name ^ NAMED) as usize] = index(self.names.len())?;
                self.stack.pop();
                self.first_open = first_arc;
                return meter.push(&mut self.names, name).map(|()| true);
            };
            let top = self.stack.len() - 1;
            self.stack[top].next_arc = arc;
            self.enter(child, wanted, meter)?;
        }
        Ok(false)
    }
}

impl<X, N: State, F> Derivations<X, N, F> {
    pub fn new(start: N, rules: F, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (mut nodes, pairs, names) = (Interned::new(), Interned::new(), vec![EMPTY]);
        nodes.number(start, meter)?;
        Ok(Self {
            rules,
            nodes,
            pairs,
            numbers: vec![],
            names,
            cache: vec![],
            stack: vec![],
            arcs: vec![],
            first_open: 0,
        })
    }
}

impl<X, N, F, Rules, Children> Forest for Derivations<X, N, F>
where
    X: Copy,
    N: State,
    F: Fn(&N) -> Rules,
    Rules: IntoIterator<Item = (X, Children)>,
    Children: IntoIterator<Item = N>,
{
    type Element = X;

    fn root(&self) -> Option<u32> {
        self.numbers.first().copied().filter(|&number| number < NAMED)
    }

    fn open(&mut self, node: u32, wanted: &impl Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        self.arcs.truncate(self.first_open);
        if let Some(&name) = self.names.get(node as usize) {
            return if self.expand(name, wanted, meter)? < node { Ok(true) } else { Err(Fault::Impure) };
        }
        if self.numbers.is_empty() {
            self.enter(NAMED, wanted, meter)?;
        }
        self.search(wanted, meter)
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<X>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        for arcs in self.arcs[self.first_open..].chunks(256) {
            for &(element, [left, right]) in arcs {
                visit(Arc::new(element, left, right), meter)?;
            }
            meter.spend(arcs.len())?;
        }
        Ok(())
    }
}
