//! An acyclic hypergraph, read one node at a time.

use crate::fault::Fallible;
use crate::meter::Meter;
use crate::optima::packed::Packed;

/// The lists made of an element, if any, then a list of `left`, then a list of `right`.
///
/// It stands for `len` such arcs, in which `left` counts up as `right` counts down: the terms of a convolution.
#[derive(Clone, Copy)]
pub struct Arc<X> {
    pub element: Option<X>,
    pub left: u32,
    pub right: u32,
    pub len: u32,
}

impl<X> Arc<X> {
    #[inline(always)]
    pub fn new(element: Option<X>, left: u32, right: u32) -> Self {
        Self { element, left, right, len: 1 }
    }
}

/// Node 0 is the empty list, arcs lead to lesser nodes, and the last node is the root. A node may have no list.
pub trait Forest {
    type Element: Copy;

    /// The root, if it is known before the nodes have been opened.
    fn root(&self) -> Option<u32>;

    /// Turns to a node other than 0, or gives false if it is past the root. Nodes are first opened in rising
    /// order. Arcs whose elements are not `wanted` may be left out.
    fn open(
        &mut self,
        node: u32,
        wanted: &impl Fn(Self::Element) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool>;

    /// Visits the arcs of the open node.
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Arc<Self::Element>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible;

    /// Opens a node, and visits each single arc's element, left node and right node.
    #[inline(always)]
    fn each_arc(
        &mut self,
        node: u32,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Option<Self::Element>, u32, u32, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        self.open(node, &|_| true, meter)?;
        self.arcs(
            meter,
            #[inline(always)]
            |Arc { element, left, right, len }, meter| {
                for step in 0..len {
                    visit(element, left + step, right - step, meter)?;
                }
                Ok(())
            },
        )
    }
}

/// The arcs whose elements pass a test.
pub struct Every<G, P>(pub G, pub P);

impl<G: Forest, P: Fn(G::Element) -> bool> Forest for Every<G, P> {
    type Element = G::Element;

    fn root(&self) -> Option<u32> {
        self.0.root()
    }

    #[inline(always)]
    fn open(
        &mut self,
        node: u32,
        wanted: &impl Fn(Self::Element) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        self.0.open(node, &|element| self.1(element) && wanted(element), meter)
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<Self::Element>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        self.0.arcs(
            meter,
            #[inline(always)]
            |arc, meter| if arc.element.is_none_or(&self.1) { visit(arc, meter) } else { Ok(()) },
        )
    }
}

/// A forest whose arcs are all in memory, and its open node.
pub struct Stored<X>(Packed<X>, u32);

impl<X> Stored<X> {
    pub fn new(packed: Packed<X>) -> Self {
        Self(packed, 0)
    }
}

impl<X: Copy> Forest for Stored<X> {
    type Element = X;

    fn root(&self) -> Option<u32> {
        Some(self.0.shape.root())
    }

    #[inline(always)]
    fn open(&mut self, node: u32, _: &impl Fn(X) -> bool, _: &mut Meter<'_>) -> Fallible<bool> {
        self.1 = node;
        Ok(node <= self.0.shape.root())
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<X>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        for (element, left, right) in self.0.arcs(self.1) {
            visit(Arc::new(element, left, right), meter)?;
            meter.spend(1)?;
        }
        Ok(())
    }
}
