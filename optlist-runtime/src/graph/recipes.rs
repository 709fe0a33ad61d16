//! What `generate` records, and how that becomes a stored graph.

use super::links::{Link, Links, MOST_LINKS, NO_ELEMENT};
use crate::fault::Fallible;
use crate::meter::Meter;

/// A set in terms of earlier ones, none of which is empty.
#[derive(Clone, Copy)]
pub enum Recipe {
    Empty,
    Nil,
    /// The number of an element, and a set.
    Extend(u32, u32),
    Union(u32, u32),
}

pub const EMPTY: u32 = 0;
pub const NIL: u32 = 1;

/// The uses of a set that must have a layer.
const SHARED: u8 = 2;
/// Set beside the count of links of a set that has no layer.
const LOOSE: u32 = 1 << 31;

/// A set that only one union uses needs no layer: its links join that union's, while they fit.
pub fn fuse(recipes: &[Recipe], root: u32, meter: &mut Meter<'_>) -> Fallible<Links> {
    if root == EMPTY {
        return Ok(Links::no_lists());
    }
    let recipes = &recipes[..=root as usize];
    let uses = count_uses(recipes, meter)?;
    let layers = uses.iter().filter(|&&uses| uses == SHARED).count();
    let mut links = Links::with_room(layers, recipes.len(), meter)?;
    let (mut layer_of, mut heads) = (meter.with_capacity(recipes.len())?, Vec::with_capacity(MOST_LINKS));
    for (set, (recipe, &uses)) in recipes.iter().zip(&uses).enumerate() {
        let links_of = |set: u32| u32::checked_sub(layer_of[set as usize], LOOSE).unwrap_or(1);
        let count =
            if let Recipe::Union(left, right) = *recipe { links_of(left) + links_of(right) } else { 1 };
        let needs_layer = uses == SHARED || count as usize > MOST_LINKS / 2;
        layer_of.push(if uses == 0 || set == NIL as usize && root != NIL {
            0
        } else if needs_layer {
            heads.clear();
            gather(recipe, recipes, &layer_of, &mut heads);
            links.add(&heads, meter)?
        } else {
            LOOSE | count
        });
        meter.spend(1)?;
    }
    meter.free(uses);
    meter.free(layer_of);
    Ok(links)
}

/// The last set is the root. Only the sets that it is made of are counted, and only up to `SHARED`.
fn count_uses(recipes: &[Recipe], meter: &mut Meter<'_>) -> Fallible<Vec<u8>> {
    let mut uses = meter.filled(recipes.len(), 0)?;
    uses[recipes.len() - 1] = SHARED;
    meter.each(recipes.iter().enumerate().rev(), |(set, recipe)| match *recipe {
        Recipe::Extend(_, rest) if uses[set] > 0 => uses[rest as usize] = SHARED,
        Recipe::Union(left, right) if uses[set] > 0 => {
            for part in [left as usize, right as usize] {
                uses[part] = SHARED.min(uses[part] + 1);
            }
        }
        _ => {}
    })?;
    Ok(uses)
}

/// Goes no deeper than a layer has links.
fn gather(recipe: &Recipe, recipes: &[Recipe], layer_of: &[u32], heads: &mut Vec<Link>) {
    match *recipe {
        Recipe::Empty => {}
        Recipe::Nil => heads.push((0, NO_ELEMENT)),
        Recipe::Extend(element, rest) => heads.push((layer_of[rest as usize], element)),
        Recipe::Union(left, right) => {
            for part in [left as usize, right as usize] {
                match layer_of[part] {
                    layer @ ..LOOSE => heads.push((layer, NO_ELEMENT)),
                    _ => gather(&recipes[part], recipes, layer_of, heads),
                }
            }
        }
    }
}
