//! Make the products in the order that keeps the fewest customers' stacks open at once.

use optlist::{Error, Found, Limits, optimize};

pub struct Orders {
    pub products: usize,
    /// The set of products that each customer has ordered.
    pub customers: Vec<u64>,
}

impl Orders {
    /// Reads MiniZinc data: a matrix with a row for each customer.
    pub fn parse(text: &str) -> Self {
        let rows = text.split('|').filter(|row| row.contains(',') && !row.contains('='));
        let rows =
            Vec::from_iter(rows.map(|row| Vec::from_iter(row.chars().filter_map(|digit| digit.to_digit(2)))));
        let set = |row: &Vec<u32>| row.iter().rev().fold(0, |set, &ordered| set << 1 | u64::from(ordered));
        Self { products: rows[0].len(), customers: rows.iter().map(set).collect() }
    }

    /// A stack is open from its customer's first product to their last.
    fn make(&self, made: u64, product: usize) -> (u64, u32) {
        let after = made | 1 << product;
        (
            after,
            self.customers.iter().map(|order| u32::from((order & after != 0) & (order & !made != 0))).sum(),
        )
    }

    pub fn fewest(&self) -> Result<Option<u32>, Error> {
        optimize!(scoreOf(minByAccumMax(
            |made, product| self.make(made, product),
            0,
            permutations(0..self.products)
        )))
    }

    pub fn search(&self, limits: &Limits<'_>) -> Result<Found<usize, u32>, Error> {
        optimize!(
            anytime(minByAccumMax(
                |made, product| self.make(made, product),
                0,
                permutations(0..self.products)
            )),
            limits
        )
    }
}
