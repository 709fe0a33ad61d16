//! The builder that `generate` hands to its closure.

use super::recipes::{EMPTY, NIL, Recipe};
use crate::fault::{Fallible, Fault};
use crate::meter::{Meter, bytes_of};
use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Makes sets of lists inside `generate`.
///
/// ```
/// use optlist::optimize;
///
/// // Either 1 or 2, then either 10 or nothing.
/// let best = optimize!(maxBySum(generate(|g| {
///     let rest = g.union(g.extend(10, g.nil()), g.nil());
///     g.union(g.extend(1, rest), g.extend(2, rest))
/// })))?;
/// assert_eq!(best.first(), Some(vec![2, 10]));
/// # Ok::<(), optlist::Error>(())
/// ```
pub struct Builder<X> {
    id: usize,
    recipes: RefCell<Vec<Recipe>>,
    elements: RefCell<Vec<X>>,
    most_recipes: usize,
    /// The closure cannot be stopped, so a fault waits for it to return.
    fault: Cell<Option<Fault>>,
}

/// A set of lists made by a [`Builder`]. Using one twice shares its work.
///
/// ```
/// use optlist::{Builder, Set, optimize};
///
/// fn bits(g: &Builder<u8>, len: usize) -> Set {
///     (0..len).fold(g.nil(), |rest, _| g.union(g.extend(0, rest), g.extend(1, rest)))
/// }
///
/// assert_eq!(optimize!(generate(|g| bits(g, 100)))?.count(), Some(1 << 100));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Set {
    builder: usize,
    recipe: u32,
}

/// Sets are numbered in 31 bits.
const MOST_RECIPES: usize = 1 << 31;

impl<X> Builder<X> {
    /// The set with no list.
    ///
    /// ```
    /// let none = optlist::optimize!(generate(|g| g.extend(1, g.empty())))?;
    /// assert!(none.is_empty());
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn empty(&self) -> Set {
        Set { builder: self.id, recipe: EMPTY }
    }

    /// The set that holds the empty list alone.
    ///
    /// ```
    /// let only = optlist::optimize!(generate(|g| g.nil()))?;
    /// assert_eq!(only.first(), Some(Vec::<u8>::new()));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn nil(&self) -> Set {
        Set { builder: self.id, recipe: NIL }
    }

    /// The lists of `set`, each with `element` in front.
    ///
    /// ```
    /// let only = optlist::optimize!(generate(|g| g.extend('a', g.extend('b', g.nil()))))?;
    /// assert_eq!(only.first(), Some(vec!['a', 'b']));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn extend(&self, element: X, set: Set) -> Set {
        match self.recipe(set) {
            EMPTY => self.empty(),
            rest => {
                let mut elements = self.elements.borrow_mut();
                let set = self.add(Recipe::Extend(elements.len() as u32, rest));
                if set.recipe != EMPTY {
                    elements.push(element);
                }
                set
            }
        }
    }

    /// The lists of both sets. A list that is in both counts twice.
    ///
    /// ```
    /// let both = optlist::optimize!(generate(|g| g.union(g.nil(), g.extend(1, g.nil()))))?;
    /// assert_eq!(both.count(), Some(2));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn union(&self, left: Set, right: Set) -> Set {
        match (self.recipe(left), self.recipe(right)) {
            (EMPTY, recipe) | (recipe, EMPTY) => Set { builder: self.id, recipe },
            (left, right) => self.add(Recipe::Union(left, right)),
        }
    }

    fn recipe(&self, set: Set) -> u32 {
        if set.builder == self.id {
            return set.recipe;
        }
        self.fault.set(Some(Fault::ForeignSet));
        EMPTY
    }

    #[inline]
    fn add(&self, recipe: Recipe) -> Set {
        let mut recipes = self.recipes.borrow_mut();
        if recipes.len() >= self.most_recipes {
            self.fault.set(Some(if recipes.len() < MOST_RECIPES { Fault::Memory } else { Fault::TooLarge }));
            return self.empty();
        }
        recipes.push(recipe);
        Set { builder: self.id, recipe: recipes.len() as u32 - 1 }
    }
}

impl<X> fmt::Debug for Builder<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}

/// Gives all the recipes, their elements, and the recipe that `build` returned.
pub(crate) fn record<X>(
    build: impl FnOnce(&Builder<X>) -> Set,
    meter: &mut Meter<'_>,
) -> Fallible<(Vec<Recipe>, Vec<X>, u32)> {
    static NEXT_ID: AtomicUsize = AtomicUsize::new(0);
    let builder = Builder {
        id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
        recipes: RefCell::new(vec![Recipe::Empty, Recipe::Nil]),
        elements: RefCell::default(),
        most_recipes: (meter.spare() / 2 / (size_of::<Recipe>() + size_of::<X>())).min(MOST_RECIPES),
        fault: Cell::new(None),
    };
    let root = builder.recipe(build(&builder));
    let recipes = builder.fault.get().map_or(Ok(builder.recipes.into_inner()), Err)?;
    let elements = builder.elements.into_inner();
    meter.charge(bytes_of(&recipes) + bytes_of(&elements)).map(|()| (recipes, elements, root))
}
