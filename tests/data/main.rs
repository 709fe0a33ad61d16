//! Public problems with published optima, read from the folder that `OPTLIST_DATA` names.

mod capacities;
mod deliveries;
mod downloads;
mod edit_distance;
mod folder;
mod knapsacks;
#[path = "../../examples/shared/level.rs"]
mod level;
mod mknap;
mod nile;
#[path = "../../examples/changepoints/squares.rs"]
mod squares;
mod tours;
