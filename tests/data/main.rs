//! Public problems with published optima, read from the folder that `OPTLIST_DATA` names.

mod capacities;
mod deliveries;
mod downloads;
mod edit_distance;
mod folder;
mod hmm;
mod knapsacks;
#[path = "../../examples/shared/level.rs"]
mod level;
mod mknap;
mod nile;
mod open_stacks;
#[path = "../../examples/changepoints/squares.rs"]
mod squares;
mod tours;
