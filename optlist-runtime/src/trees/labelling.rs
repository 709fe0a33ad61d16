//! The forest of `treeLabelling`, by first child and next sibling.
//!
//! A node is a vertex with its parent's label. Its lists label the vertex, then its children's subtrees, then
//! those of its later siblings. So a vertex has one arc for each pair of labels, however many children it has.

use super::forest::{Arc, Forest};
use crate::fault::{Fallible, Fault, index};
use crate::input::collect;
use crate::meter::Meter;

/// An element of `treeLabelling`: a vertex with its label, and its parent's.
///
/// ```
/// use optlist::{Vertex, optimize};
///
/// let best = optimize!(maxByMapSum(|v| v.label, treeLabelling([Some(1), None], [3, 7])))?;
/// assert_eq!(best.first().unwrap()[1], Vertex { index: 0, label: 7, parent_label: Some(7) });
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex<L> {
    /// Its place among the parents that were given.
    pub index: usize,
    /// Its own label.
    pub label: L,
    /// Its parent's label, or `None` at a root.
    pub parent_label: Option<L>,
}

/// An item of the first argument of `treeLabelling`.
#[diagnostic::on_unimplemented(
    message = "a parent must be an `Option<usize>`, not `{Self}`",
    label = "this needs each vertex's parent",
    note = "give `None` for a root, as in `parents.iter().enumerate().map(|(v, &p)| (v != root).then_some(p))`"
)]
pub trait Parent {
    fn index(self) -> Option<usize>;
}

#[diagnostic::do_not_recommend]
impl Parent for Option<usize> {
    #[inline]
    fn index(self) -> Option<usize> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl Parent for &Option<usize> {
    #[inline]
    fn index(self) -> Option<usize> {
        *self
    }
}

pub const NONE: u32 = u32::MAX;

/// Each vertex's parent, or `NONE`. All are in range.
pub fn read(parents: impl Iterator<Item: Parent>, meter: &mut Meter<'_>) -> Fallible<Vec<u32>> {
    let narrow = |parent: usize| parent.min(NONE as usize - 1) as u32;
    let parents = collect(parents.map(|parent| parent.index().map_or(NONE, narrow)), meter)?;
    let len = index(parents.len())?;
    match parents.iter().position(|&parent| parent != NONE && parent >= len) {
        Some(vertex) => Err(meter.not_a_tree(vertex)),
        None => Ok(parents),
    }
}

/// The fault of parents from whose roots only these vertices are reached.
pub fn cycle(parents: &[u32], reached: impl Iterator<Item = usize>, meter: &mut Meter<'_>) -> Fault {
    let mut is_reached = vec![false; parents.len()];
    reached.for_each(|vertex| is_reached[vertex] = true);
    let lost = is_reached.iter().position(|&is_reached| !is_reached).unwrap_or(0);
    meter.not_a_tree(parents.iter().fold(lost, |vertex, _| parents[vertex] as usize))
}

#[derive(Clone, Copy, Default)]
struct Place {
    vertex: u32,
    /// The nodes of these two under the first label, or 0. Under each later label, the node is one less.
    first_child: u32,
    next_sibling: u32,
    is_root: bool,
}

/// The vertices breadth first, so that a sweep reads its scores in order.
fn places(parents: &[u32], labels: u32, meter: &mut Meter<'_>) -> Fallible<Vec<Place>> {
    let (len, mut links, mut places) = (parents.len(), Vec::new(), Vec::new());
    // The roots are the children of one more vertex.
    meter.pad(&mut links, len + 1, [NONE; 2])?;
    meter.each(parents.iter().enumerate().rev(), |(vertex, &parent)| {
        links[vertex][1] = std::mem::replace(&mut links[len.min(parent as usize)][0], vertex as u32);
    })?;
    meter.pad(&mut places, len + 1, Place::default())?;
    places[0] = Place { vertex: links[len][0], is_root: true, ..Place::default() };
    let (mut done, mut found) = (0, usize::from(places[0].vertex != NONE));
    while done < found {
        let Place { vertex, is_root, .. } = places[done];
        // No branch, as it could not be predicted: a missing vertex is overwritten by the next.
        let mut enqueue = |vertex: u32, is_root: bool| {
            places[found] = Place { vertex, is_root, ..Place::default() };
            let node = u32::from(vertex != NONE) * (len - found) as u32 * labels;
            found += usize::from(vertex != NONE);
            node
        };
        let [child, sibling] = links[vertex as usize];
        let (first_child, next_sibling) = (enqueue(child, false), enqueue(sibling, is_root));
        places[done] = Place { vertex, first_child, next_sibling, is_root };
        done += 1;
        meter.spend(1)?;
    }
    meter.free(links);
    places.truncate(found);
    if found < len {
        Err(cycle(parents, places.iter().map(|place| place.vertex as usize), meter))
    } else {
        Ok(places)
    }
}

pub struct Labelling<L> {
    places: Vec<Place>,
    labels: Vec<L>,
    root: u32,
    /// The open node's vertex, and the place of its parent's label.
    open: (Place, u32),
}

impl<L> Labelling<L> {
    /// With no labels, only a forest of no vertices has a labelling.
    pub fn new(parents: &[u32], labels: Vec<L>, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        let root = index(parents.len().saturating_mul(labels.len()))?;
        let places = places(parents, index(labels.len())?, meter)?;
        Ok((root > 0 || places.is_empty()).then_some(Self { places, labels, root, open: Default::default() }))
    }
}

impl<L: Copy> Forest for Labelling<L> {
    type Element = Vertex<L>;

    fn root(&self) -> Option<u32> {
        Some(self.root)
    }

    #[inline(always)]
    fn open(&mut self, node: u32, _: &impl Fn(Vertex<L>) -> bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        let (Some(depth), labels) = (self.root.checked_sub(node), self.labels.len() as u32) else {
            return Ok(false);
        };
        self.open = (self.places[(depth / labels) as usize], depth % labels);
        meter.spend(labels as usize).map(|()| true)
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<Vertex<L>>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let (Place { vertex, first_child, next_sibling, is_root }, above) = self.open;
        if is_root && above > 0 {
            return Ok(());
        }
        let (index, parent_label) = (vertex as usize, (!is_root).then_some(self.labels[above as usize]));
        for (own, &label) in (0..).zip(&self.labels) {
            let (children, siblings) = (first_child.saturating_sub(own), next_sibling.saturating_sub(above));
            visit(Arc::new(Some(Vertex { index, label, parent_label }), children, siblings), meter)?;
        }
        Ok(())
    }
}
