//! Reads a sum over all lists, and the `weighted` directly inside it.

use super::forms::Kind;
use super::stages::step_and_start;
use super::{Applied, code};
use crate::spec::{Query, SumOverLists, Weighted};
use syn::Result;

/// The form, and the spec whose lists it sums over.
pub fn sum_over_lists(applied: &Applied) -> Result<(SumOverLists, Applied)> {
    applied.refuse_promises()?;
    let query = match &applied.arguments[..] {
        [k, rng, _] => Query::Samples { k: code(k)?, rng: code(rng)? },
        [key, _] => Query::MarginalsBy { key: code(key)? },
        _ if applied.name == "total" => Query::Total,
        _ => Query::Marginals,
    };
    let (name, inner) = (applied.name.clone(), applied.inner()?);
    if inner.form.kind != Kind::Weighted {
        return Ok((SumOverLists { name, query, weighted: None }, inner));
    }
    Ok((SumOverLists { name, query, weighted: Some(weighted(&inner)?) }, inner.inner()?))
}

fn weighted(applied: &Applied) -> Result<Weighted> {
    applied.refuse_promises()?;
    let (factor, start) = match &applied.arguments[..] {
        [step, start, _] => step_and_start(step, start).map(|(step, start)| (step, Some(start)))?,
        arguments => (code(&arguments[0])?, None),
    };
    Ok(Weighted { name: applied.name.clone(), factor, start })
}
