//! A series of numbers: one column of a table, in the file's order.

use crate::command::{Arguments, Outcome};
use crate::error::Error;
use crate::table::{self, Options, Table};

/// The flags that [`read`] takes, besides those of [`table::HELP`].
pub const HELP: &str = "\
FILE is one number a line, or a CSV or TSV table.

  --column NAME  the column, by name or by position from 1 (default: the only one of values)
  --skip-gaps    leave out the rows that have no value in it";

/// Reads the series from the only operand, if there is one, with a method such as [`Table::floats`].
pub fn read<T>(arguments: &Arguments, numbers: fn(&Table, usize) -> Result<T, Error>) -> Outcome<Option<T>> {
    let name: Option<String> = arguments.file_value("--column")?;
    let options = Options::from_flags(arguments, &name)?;
    let Some([file]) = arguments.operands()? else { return Ok(None) };
    let series = table::read(file, &options, |table| {
        let column = choose(table, name.as_deref(), arguments.switch("--skip-gaps"))?;
        numbers(table, column)
    });
    Ok(Some(series?))
}

/// The column of the series, once its rows are checked.
pub(crate) fn choose(table: &mut Table, name: Option<&str>, skip_gaps: bool) -> Result<usize, Error> {
    let column = name.map_or_else(|| table.value_column(&[]), |name| table.column(name))?;
    table.check_order(column)?;
    table.settle_gaps(column, skip_gaps)?;
    Ok(column)
}
