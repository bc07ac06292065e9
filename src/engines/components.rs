//! The strongly connected components of a matrix: its diagonal blocks once it is permuted to block
//! triangular form. Its determinant and its polynomial are the products of theirs.

use super::{Found, Method, Problem, Work, is_large, twins};
use crate::modular::sparse_lu::{NONE, inverse, is_odd, matching};
use crate::multimodular::{Input, Sparse, products};
use crate::runtime::Control;
use crate::runtime::memory::integer;
use crate::types::{Error, Integer, Job};

/// What a block of a sparse matrix and its result take beside their entries.
const BLOCK_BYTES: f64 = 400.0;

/// The same for a block of one row that is given no job.
const SINGLE_BYTES: f64 = 200.0;

/// From this many rows on, a block is looked at for being one cycle.
const LONG_CYCLE: usize = 256;

pub(crate) struct Components;

impl Method for Components {
    /// Each block keeps to the limit by itself.
    fn peak_bytes(&self, _: &Problem) -> f64 {
        0.0
    }

    fn prepare<'a>(&self, problem: &Problem<'a>) -> Result<Work<'a>, Error> {
        let Problem { context, job, a, options, .. } = *problem;
        // A determinant allows rows to be exchanged too, and a diagonal without zeros gives the
        // smallest blocks (Dulmage and Mendelsohn).
        let (mut matched, mut sign) = (None, Integer::ONE);
        if job == Job::Det && can_match(problem) {
            let Some(rows) = matching::perfect(context.control, a.sparse().pattern())? else {
                return Ok(problem.done(vec![Integer::ZERO], 0));
            };
            if !rows.is_sorted() {
                matched = Some(Input::from_sparse(a.sparse().with_rows(&rows)));
                sign = if is_odd(&rows) { -sign } else { sign };
            }
            if let Some((singles, rest)) = without_singles(matched.as_ref().unwrap_or(a).sparse()) {
                drop(matched);
                return with_singles(problem, singles, &rest, sign);
            }
        }
        let fits =
            |a: &&Sparse| context.control.admit(SINGLE_BYTES * a.n as f64 + a.bytes()).is_ok();
        let listed = a.as_sparse().filter(|_| job == Job::Charpoly && !options.in_shards);
        if let Some((singles, rest)) = listed.filter(fits).and_then(without_singles) {
            return with_singles(problem, singles, &rest, sign);
        }
        let blocks = match blocks(context.control, matched.as_ref().unwrap_or(a))? {
            None if job == Job::Charpoly && a.n >= LONG_CYCLE && a.count() == a.n => {
                return Ok(problem.done(of_cycle(a.sparse()), 0));
            }
            None => twins::split(problem)?.map_or(Ok(None), |a| blocks(context.control, &a))?,
            found => found,
        };
        drop(matched);
        let Some(mut blocks) = blocks else {
            return Ok(Work::Declined("needs a matrix that permutes to block triangular form"));
        };
        // In shards, a block with most of the work must still go by primes.
        let work = |block: &Input| (block.n as f64).powi(if job == Job::Det { 1 } else { 3 });
        let half = blocks.iter().map(work).sum::<f64>() / 2.0;
        let main = blocks.iter().position(|block| options.in_shards && work(block) > half);
        if main.is_some() && job == Job::Det {
            return Ok(Work::Declined("leaves a determinant with one large block whole"));
        }
        let main = main.map(|i| blocks.swap_remove(i));
        let factors = each_block(problem, &blocks)?;
        let primes = factors.iter().map(|found| found.primes).fold(0, usize::max);
        let factors = factors.into_iter().map(|found| found.values);
        let values = match job {
            Job::Det => {
                vec![products::of_integers(&factors.flatten().chain([sign]).collect::<Vec<_>>())]
            }
            _ => products::of_monic(context, factors.collect())?,
        };
        let Some(main) = &main else { return Ok(problem.done(values, primes)) };
        let main = problem.part(context, job, main).prepare()?;
        Ok(Work::Product(Box::new(main.into_owned()), values))
    }
}

/// Whether the matrix is sparse enough for a matching to cost nothing, and a copy of it fits.
fn can_match(problem: &Problem) -> bool {
    let a = problem.a;
    let bytes = || {
        a.sparse_bytes() + 64.0 * a.n as f64 + a.count() as f64 * (20.0 + integer(a.bits as f64))
    };
    a.n >= 24 && a.count() / a.n < a.n / 8 && bytes() <= problem.room(bytes)
}

/// If most rows are blocks of their own, which are not worth a job each: those of their entries
/// that are listed, and the matrix of the other rows.
fn without_singles(a: &Sparse) -> Option<(Vec<Integer>, Input)> {
    let next = |i, from| a.columns[a.row(i)].get(from).map(|&j| (j as usize, from + 1));
    let others = components(a.n, next).into_iter().filter(|component| component.len() > 1);
    let mut others: Vec<u32> = others.flatten().map(|i| i as u32).collect();
    if 2 * others.len() >= a.n {
        return None;
    }
    others.sort_unstable();
    let places = inverse(&others, a.n);
    let singles = a.places().filter(|&(i, j, _)| i == j && places[i] == NONE);
    let singles: Vec<_> = singles.map(|(.., at)| Integer(a.entries.get(at).into_owned())).collect();
    let kept = a.places().filter(|&(i, j, _)| places[i] != NONE && places[j] != NONE);
    let mut kept = kept
        .map(|(i, j, at)| (places[i] as usize, places[j] as usize, a.entries.get(at).into_owned()));
    let rest = Sparse::from_sorted(others.len(), &mut kept);
    Some((singles, Input::from_sparse(rest)))
}

/// The result from the parts that [`without_singles`] gives. For a determinant, which takes the
/// `sign`, the diagonal must have no 0.
fn with_singles<'a>(
    problem: &Problem<'a>,
    singles: Vec<Integer>,
    rest: &Input,
    sign: Integer,
) -> Result<Work<'a>, Error> {
    let Problem { context, job, a, .. } = *problem;
    let control = context.control.holding(rest.bytes);
    let Found { values, primes, .. } = problem.part(context.with(&control), job, rest).solve()?;
    if job == Job::Det {
        return Ok(problem.done(vec![products::of_integers(&singles) * sign * &values[0]], primes));
    }
    let zeros = vec![Integer::ZERO; a.n - rest.n - singles.len()];
    let factors = singles.into_iter().map(|entry| vec![-entry]).chain([values, zeros]);
    Ok(problem.done(products::of_monic(context, factors.collect())?, primes))
}

/// The polynomial of a single block with one entry in each row: x^n less their product.
fn of_cycle(a: &Sparse) -> Vec<Integer> {
    let entries: Vec<_> = (0..a.n).map(|at| Integer(a.entries.get(at).into_owned())).collect();
    let mut values = vec![Integer::ZERO; a.n];
    values[0] = -products::of_integers(&entries);
    values
}

/// The results for the diagonal blocks, found side by side if they fit so.
fn each_block(problem: &Problem, blocks: &[Input]) -> Result<Vec<Found>, Error> {
    let (job, ranking) = (problem.job, problem.options.ranking);
    // The product of the polynomials is still to come.
    let stage = problem.context.control.part(0.95);
    let control = stage.holding(blocks.iter().map(|a| a.bytes).sum());
    let context = problem.context.with(&control);
    // The time and the memory of small blocks do not add up to anything.
    let large = |a| Some(a).filter(|a: &&Input| a.n > 32).map(|a| problem.part(context, job, a));
    let needs = blocks.iter().filter_map(large).map(|part| ranking.peak_bytes(&part));
    let together = problem.is_negligible() || control.admit(needs.sum()).is_ok();
    let time = |a| large(a).map_or(a.bytes * a.bytes, |part| ranking.cycles(&part));
    let times: Vec<f64> = blocks.iter().map(time).collect();
    let (share, total) = (control.parts(), times.iter().sum::<f64>());
    let block = |i: usize| {
        let (a, control) = (&blocks[i], share(times[i] / total));
        if a.n == 1 {
            let entry = Integer(a.entries().get(0).into_owned());
            let values = vec![if job == Job::Det { entry } else { -entry }];
            return Ok(Found { values, algorithm: problem.engine, primes: 0 });
        }
        let part = problem.part(context.with(&control), job, a);
        if is_large(a.n, part.bound()) { part } else { part.on(1) }.solve()
    };
    if together { context } else { context.serial() }.map(blocks.len(), block)
}

/// The diagonal blocks, if there are at least two, each in the form that the matrix came in.
pub(crate) fn blocks(control: &Control, a: &Input) -> Result<Option<Vec<Input>>, Error> {
    let n = a.n;
    let Some(a) = a.as_sparse() else {
        let entries = a.entries();
        let edge = |i: usize, j: usize| !entries.is_zero(i * n + j);
        if reaches_all(n, edge) && reaches_all(n, |i, j| edge(j, i)) {
            return Ok(None);
        }
        let block = |c: &Vec<usize>| {
            let places = c.iter().flat_map(|i| c.iter().map(move |j| i * n + j));
            Input::from_entries(c.len(), entries.select(places))
        };
        let next = |i, from| (from..n).find(|&j| edge(i, j)).map(|j| (j, j + 1));
        return Ok(Some(components(n, next).iter().map(block).collect()));
    };
    let next = |i, from| a.columns[a.row(i)].get(from).map(|&j| (j as usize, from + 1));
    let components = components(n, next);
    if components.len() < 2 {
        return Ok(None);
    }
    control.admit(BLOCK_BYTES * components.len() as f64 + a.bytes())?;
    // The component of each vertex, and its place there.
    let mut homes = vec![(0, 0); n];
    for (k, component) in components.iter().enumerate() {
        component.iter().zip(0..).for_each(|(&i, place)| homes[i] = (k, place));
    }
    let block = |(k, component): (usize, &Vec<usize>)| {
        let (mut starts, mut places) = (vec![0], Vec::new());
        let home = |at: &usize| homes[a.columns[*at] as usize];
        for &i in component {
            places.extend(a.row(i).filter(|at| home(at).0 == k));
            starts.push(places.len());
        }
        let columns = places.iter().map(|at| home(at).1).collect();
        Input::from_sparse(Sparse::new(starts, columns, a.entries.select(places.into_iter())))
    };
    Ok(Some(components.iter().enumerate().map(block).collect()))
}

/// Whether vertex 0 reaches every other one, which costs O(n) to see in a dense matrix.
fn reaches_all(n: usize, edge: impl Fn(usize, usize) -> bool) -> bool {
    let (mut order, mut done, mut reached) = (Vec::from_iter(0..n), 0, 1);
    while done < reached && reached < n {
        let unreached = reached..n;
        for at in unreached {
            if edge(order[done], order[at]) {
                order.swap(at, reached);
                reached += 1;
            }
        }
        done += 1;
    }
    reached == n
}

/// Tarjan's algorithm. `next(v, cursor)`, from the cursor 0 on, gives a successor of v and the
/// cursor for those after it. The vertices of a component rise.
pub(crate) fn components(
    n: usize,
    next: impl Fn(usize, usize) -> Option<(usize, usize)>,
) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const FINISHED: usize = usize::MAX - 1;
    // The lowest place on the stack that each vertex is known to reach.
    let (mut low, mut stack, mut components) = (vec![UNSEEN; n], Vec::new(), Vec::new());
    // The vertices under way, each with its place on the stack and its cursor.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..n {
        let mut entering = Some(root).filter(|&v| low[v] == UNSEEN);
        loop {
            if let Some(v) = entering.take() {
                low[v] = stack.len();
                path.push((v, stack.len(), 0));
                stack.push(v);
            }
            let Some(&mut (v, place, ref mut cursor)) = path.last_mut() else { break };
            match next(v, *cursor) {
                // The cursor stays, so that this edge is seen again after the visit.
                Some((w, _)) if low[w] == UNSEEN => entering = Some(w),
                Some((w, after)) => (low[v], *cursor) = (low[v].min(low[w]), after),
                None => {
                    path.pop();
                    if low[v] == place {
                        let mut component = stack.split_off(place);
                        component.iter().for_each(|&w| low[w] = FINISHED);
                        component.sort_unstable();
                        components.push(component);
                    }
                }
            }
        }
    }
    components
}
