//! What the macro knows of each generator. Nothing else reads a generator's name.

pub struct Properties {
    /// The runtime's method.
    pub method: &'static str,
    pub parameters: &'static [Parameter],
    pub shape: Shape,
    pub offers: Offers,
}

/// What a promise may speak of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offers {
    Elements,
    /// Every list holds every item.
    Orders,
    Blocks,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    /// An input that is read where it lies, if it can be.
    Indexed,
    /// An input that is copied.
    Copied,
    /// Passed on as it is.
    Plain,
    /// The same, or this if it is left out.
    Optional(&'static str),
}

/// What a generator's graph is like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One choice of two in each layer.
    Binary,
    /// Each layer reads one item, and has one node or two.
    Linear,
    /// A walk over the grid of two inputs.
    Grid,
    /// Its nodes are found as lists reach them, so it cannot be surveyed first.
    Discovered,
    /// It may have cycles, and becomes a layered graph only once its stage is known.
    Cyclic,
    /// Its nodes are found from the start, one step at a time.
    Stepped,
    /// Any other graph.
    Layered,
    /// Its candidates are trees, which the list code never sees.
    Tree,
}

use Parameter::{Copied, Indexed, Optional, Plain};

const fn generator(method: &'static str, parameters: &'static [Parameter], shape: Shape) -> Properties {
    Properties { method, parameters, shape, offers: Offers::Elements }
}

const NO_BAND: Parameter = Optional("::core::primitive::usize::MAX");

pub const INITS: Properties = generator("inits", &[Indexed], Shape::Linear);
pub const TAILS: Properties = generator("tails", &[Indexed], Shape::Linear);
pub const SEGS: Properties = generator("segs", &[Indexed], Shape::Linear);
pub const SUBSEQUENCES: Properties = generator("subsequences", &[Indexed], Shape::Binary);
pub const MULTISETS: Properties = generator("multisets", &[Copied, Plain], Shape::Layered);
pub const PERMUTATIONS: Properties =
    Properties { offers: Offers::Orders, ..generator("permutations", &[Copied], Shape::Discovered) };
pub const MARKING: Properties = generator("marking", &[Indexed], Shape::Binary);
pub const LABELLING: Properties = generator("labelling", &[Indexed, Copied], Shape::Linear);
pub const CHOICES: Properties = generator("choices", &[Plain], Shape::Linear);
pub const PARTITIONS: Properties = Properties {
    offers: Offers::Blocks,
    ..generator("partitions", &[Plain, Optional("..")], Shape::Layered)
};
pub const ALIGNMENTS: Properties = generator("alignments", &[Indexed, Indexed, NO_BAND], Shape::Grid);
pub const LOCAL_ALIGNMENTS: Properties = generator("local_alignments", &[Indexed, Indexed], Shape::Grid);
pub const WARPINGS: Properties = generator("warpings", &[Indexed, Indexed, NO_BAND], Shape::Grid);
pub const PATHS: Properties = generator("paths", &[Plain, Plain, Plain], Shape::Cyclic);
pub const TRELLIS: Properties = generator("trellis", &[Indexed, Plain, Plain, Plain], Shape::Stepped);
pub const AMONG: Properties = generator("among", &[Plain], Shape::Layered);
pub const GENERATE: Properties = generator("generate", &[Plain], Shape::Layered);
pub const BRACKETINGS: Properties = generator("bracketings", &[Plain], Shape::Tree);
pub const TREE_LABELLING: Properties = generator("tree_labelling", &[Copied, Copied], Shape::Tree);
pub const DERIVATIONS: Properties = generator("derivations", &[Plain, Plain], Shape::Tree);
