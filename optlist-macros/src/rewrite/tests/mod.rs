mod rules;
mod sums;
