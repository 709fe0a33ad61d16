//! Public problems with published optima, read from the folder that `OPTLIST_DATA` names.

mod downloads;
mod edit_distance;
mod folder;
mod knapsacks;
mod nile;
#[path = "../../examples/changepoints/squares.rs"]
mod squares;
mod tours;
