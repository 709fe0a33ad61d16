//! Runs the code in the manual as tests.

#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/guide.md"))]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/recipes.md")]
struct Recipes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/trees.md")]
struct Trees;
