//! Comparisons read as linear rows over their monomials, with a proof for all that follows.

use super::forms::{Id, Monomial, Poly, Relation};
use super::proof::{Fact, Proof};
use crate::limits::meter;
use crate::linear::polyhedra::{Polyhedron, Row, narrow_forms};
use crate::number::Int;
use crate::term::{Map, Set};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// The column of a real counts this many steps per unit, since a polyhedron keeps only integer
/// points. That may suggest a wrong conflict, which then yields no proof.
const STEPS_PER_REAL: i64 = 1 << 40;
/// Past this, the divisors of a monomial get no columns of their own.
const MAX_COLUMNS: usize = 160;

/// A fact that is multiplied with others.
struct Factor {
    fact: Fact,
    poly: Poly,
    is_equation: bool,
}

#[derive(Clone)]
pub struct Relaxation {
    polyhedron: Polyhedron,
    columns: Rc<IndexSet<Monomial, FxBuildHasher>>,
    /// For each row its fact, and whether it is the negative of that equation.
    sources: Vec<(Fact, bool)>,
    claims: Set<Id>,
    factors: Vec<Rc<Factor>>,
    factor_claims: Set<Id>,
    /// How many factors had been multiplied, when there were how many columns.
    multiplied: (usize, usize),
    /// The best bound of each monomial that a factor puts at 0 or above.
    floors: Map<Monomial, Int>,
}

impl Relaxation {
    pub fn new() -> Self {
        Self {
            polyhedron: Polyhedron::new(0),
            columns: Rc::default(),
            sources: Vec::new(),
            claims: Set::default(),
            factors: Vec::new(),
            factor_claims: Set::default(),
            multiplied: (0, 0),
            floors: Map::default(),
        }
    }

    pub fn copy(&self) -> Self {
        meter::charge(40 + self.sources.len());
        self.clone()
    }

    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.columns.iter()
    }

    /// Gives a column to each monomial of `poly`, and to what divides it.
    pub fn register(&mut self, poly: &Poly) {
        let mut pending = Vec::from_iter(poly.varying().iter().map(|term| term.0.clone()));
        while let Some(monomial) = pending.pop() {
            if self.columns.contains(&monomial) {
                continue;
            }
            if monomial.degree() > 1 && self.columns.len() < MAX_COLUMNS {
                let without = |&atom: &Id| monomial.over(&Monomial::of([atom]));
                pending.extend(monomial.factors().iter().filter_map(without));
            }
            Rc::make_mut(&mut self.columns).insert(monomial);
        }
    }

    fn row(&self, poly: &Poly) -> Option<Row> {
        let term = |(monomial, c): &(Monomial, Int)| {
            Some((self.columns.get_index_of(monomial)?, c.clone()))
        };
        Some(Row::new(poly.constant(), poly.varying().iter().map(term).collect::<Option<_>>()?))
    }

    fn row_of(&self, proof: &Proof, poly: &Poly, relation: Relation) -> Option<Row> {
        let mut row = self.row(poly)?;
        if !proof.forms.has_integer_atoms(poly) {
            let is_whole = |column: usize| {
                self.columns[column].factors().iter().all(|&a| proof.forms.is_int(a))
            };
            row.terms
                .iter_mut()
                .filter(|term| is_whole(term.0))
                .for_each(|term| term.1 *= STEPS_PER_REAL);
            row.constant =
                row.constant * STEPS_PER_REAL - i32::from(relation == Relation::Positive);
        }
        Some(row)
    }

    /// Takes `fact` as a row, if it is an equation or an inequality.
    pub fn add(&mut self, proof: &Proof, fact: Fact) {
        let claim = proof.claim(fact);
        if self.claims.contains(&claim) {
            return;
        }
        let Some((poly, relation)) =
            proof.forms.relation(claim).filter(|r| r.1 != Relation::NonZero)
        else {
            return;
        };
        self.claims.insert(claim);
        self.register(&poly);
        let row = self.row_of(proof, &poly, relation).expect("it was registered");
        if relation == Relation::Zero {
            self.polyhedron.add(row.negated());
            self.sources.push((fact, true));
        }
        self.polyhedron.add(row);
        self.sources.push((fact, false));
    }

    /// Also multiplies it with the other factors. Says whether it is a new one.
    pub fn add_factor(&mut self, proof: &Proof, fact: Fact) -> bool {
        self.add(proof, fact);
        let claim = proof.claim(fact);
        if !self.claims.contains(&claim) || !self.factor_claims.insert(claim) {
            return false;
        }
        let (poly, relation) = proof.relation(fact);
        let factor = Factor { fact, poly, is_equation: relation == Relation::Zero };
        if let Some((monomial, floor)) = factor.floor() {
            if self.floors.get(monomial).is_some_and(|known| *known >= floor) {
                return false;
            }
            self.floors.insert(monomial.clone(), floor);
        }
        self.factors.push(Rc::new(factor));
        true
    }

    /// Whether the product has at most `allowed` monomials without a column, and one with.
    fn covers(&self, left: &Poly, right: &Poly, allowed: usize) -> bool {
        let mut missing = 0;
        for (m, _) in left.varying().iter().rev() {
            for (n, _) in right.varying().iter().rev() {
                missing += usize::from(!self.columns.contains(&m.times(n)));
                if missing > allowed {
                    return false;
                }
            }
        }
        missing < left.varying().len() * right.varying().len()
    }

    /// Adds the products of two factors that need no new column.
    pub fn multiply(&mut self, proof: &mut Proof) {
        let degree = self.columns.iter().map(Monomial::degree).max().unwrap_or(0);
        let (mut next, columns) = self.multiplied;
        if columns < self.columns.len() {
            next = 0;
        }
        while degree > 1
            && let Some(factor) = self.factors.get(next).cloned()
        {
            next += 1;
            for index in 0..next {
                let other = self.factors[index].clone();
                if factor.poly.degree() + other.poly.degree() <= degree
                    && self.covers(&factor.poly, &other.poly, 0)
                {
                    self.add_product(proof, &factor, &other);
                }
            }
            if factor.is_equation {
                let atoms =
                    Vec::from_iter(self.columns.iter().filter(|m| m.degree() == 1).cloned());
                for atom in atoms.into_iter().map(Poly::from) {
                    if self.covers(&factor.poly, &atom, 0) {
                        let multiple = proof.sum(&[(atom, &[factor.fact])]);
                        self.add(proof, multiple);
                    }
                }
            }
        }
        self.multiplied = (next, self.columns.len());
    }

    fn add_product(&mut self, proof: &mut Proof, left: &Factor, right: &Factor) {
        let is_outdated =
            |factor: &Factor| factor.floor().is_some_and(|(m, floor)| floor < self.floors[m]);
        if is_outdated(left) || is_outdated(right) {
            return;
        }
        let both = [left.fact, right.fact];
        let product = proof.sum(&[(1.into(), &both)]);
        self.add(proof, product);
        if let (Some((m, a)), Some((n, b))) = (left.floor(), right.floor())
            && self.floors.get(&m.times(n)).is_none_or(|known| *known < &a * &b)
        {
            let mut summands =
                vec![(1.into(), &both[..]), (b.into(), &both[..1]), (a.into(), &both[1..])];
            summands.retain(|summand: &(Poly, _)| !summand.0.is_zero());
            let floor = proof.sum(&summands);
            self.add_factor(proof, floor);
        }
    }

    /// Makes room for the products of two factors that lack one monomial.
    pub fn widen(&mut self) {
        let mut products = Vec::new();
        for (index, left) in self.factors.iter().enumerate() {
            let fits = |right: &&Rc<Factor>| {
                self.covers(&left.poly, &right.poly, 1) && !self.covers(&left.poly, &right.poly, 0)
            };
            products.extend(
                self.factors[..index].iter().filter(fits).map(|right| &left.poly * &right.poly),
            );
        }
        products.sort_by_key(Poly::degree);
        let most = (2 * self.columns.len()).min(MAX_COLUMNS);
        for product in &products {
            if self.columns.len() < most {
                self.register(product);
            }
        }
    }

    /// `false`, if the rows have no common point.
    pub fn refutation(&mut self, proof: &mut Proof) -> Option<Fact> {
        self.polyhedron.widen(self.columns.len());
        if self.polyhedron.is_feasible() {
            return None;
        }
        let summands = self.summands(&self.polyhedron.conflict());
        let sum = proof.sum(&summands);
        (proof.claim(sum) == Id::FALSE).then_some(sum)
    }

    fn summands(&self, multipliers: &[(usize, Int)]) -> Vec<(Poly, &[Fact])> {
        let summand = |(row, multiplier): &(usize, Int)| {
            let (fact, is_negative) = self.sources.get(*row)?;
            Some((
                Poly::from(if *is_negative { -multiplier } else { multiplier.clone() }),
                std::slice::from_ref(fact),
            ))
        };
        multipliers.iter().filter_map(summand).collect()
    }

    /// A proof of the inequality `goal`, if the rows imply it.
    pub fn prove(&mut self, proof: &mut Proof, goal: Id) -> Option<Fact> {
        if goal == Id::TRUE {
            return Some(Fact::TRIVIAL);
        }
        let (opposite, relation @ (Relation::AtLeast | Relation::Positive)) =
            proof.forms.relation(!goal)?
        else {
            return None;
        };
        let row = self.row_of(proof, &opposite, relation)?;
        self.polyhedron.widen(self.columns.len());
        if !self.polyhedron.is_feasible() || row.holds_at(self.polyhedron.vertex()) {
            return None;
        }
        let mut against = self.polyhedron.with([row]);
        if against.is_feasible() {
            return None;
        }
        let multipliers = against.conflict();
        let weight = &multipliers.iter().find(|(row, _)| *row == self.sources.len())?.1;
        let mut summands = self.summands(&multipliers);
        if let [(_, &[only])] = summands[..]
            && proof.claim(only) == goal
        {
            return Some(only);
        }
        if proof.forms.has_integer_atoms(&opposite) {
            let total = proof.total(&summands).1;
            let slack = ((-&opposite - 1) * weight - &total).as_int()?;
            let slack = slack.max(Int::ZERO);
            let is_exact = proof.forms.at_least(total + &slack) == goal;
            summands.extend((!slack.is_zero()).then(|| (slack.into(), &[][..])));
            return is_exact.then(|| proof.sum_to(goal, &summands));
        }
        let supposition = [proof.suppose(!goal)];
        summands.push((weight.into(), &supposition));
        let sum = proof.sum(&summands);
        (proof.claim(sum) == Id::FALSE).then(|| proof.discharge(supposition[0], sum))
    }

    /// The least integer that the integer `poly` can be, as far as the rows tell.
    pub fn minimum(&mut self, poly: &Poly) -> Option<Int> {
        let row = self.row(poly)?.negated();
        self.polyhedron.widen(self.columns.len());
        self.polyhedron.is_feasible().then(|| self.polyhedron.maximum(&row))?.map(|most| -most)
    }

    /// The value of `poly` at the current point, as a numerator and a denominator.
    pub fn value(&mut self, poly: &Poly) -> Option<(Int, Int)> {
        self.polyhedron.widen(self.columns.len());
        let point = self.polyhedron.vertex();
        Some((self.row(poly)?.scaled_value(point), point.scale.clone()))
    }

    /// Integer polynomials to branch on, the best first.
    pub fn narrow_forms(&self) -> Vec<Poly> {
        let poly = |row: Row| {
            Poly::new(row.terms.into_iter().map(|(column, c)| (self.columns[column].clone(), c)))
        };
        narrow_forms(&self.polyhedron).into_iter().map(poly).collect()
    }
}

impl Factor {
    /// Its monomial and the bound, if it says no more than that one is at least a natural number.
    fn floor(&self) -> Option<(&Monomial, Int)> {
        let ([(monomial, c)], false) = (self.poly.varying(), self.is_equation) else { return None };
        let floor = -self.poly.constant();
        (c.is_one() && floor >= Int::ZERO).then_some((monomial, floor))
    }
}

/// That each of `goals` is at least 0, from `facts` and the products of these pairs of facts.
pub fn derive<const N: usize>(
    proof: &mut Proof,
    goals: [Poly; N],
    facts: &[Fact],
    pairs: &[[Fact; 2]],
) -> Option<[Fact; N]> {
    let mut rows = Relaxation::new();
    facts.iter().chain(pairs.as_flattened()).for_each(|&fact| rows.add(proof, fact));
    for pair in pairs.iter().filter(|pair| !pair.contains(&Fact::TRIVIAL)) {
        let product = proof.sum(&[(1.into(), pair)]);
        rows.add(proof, product);
    }
    let prove = |goal| {
        let goal = proof.forms.at_least(goal);
        rows.prove(proof, goal)
    };
    goals.into_iter().map(prove).collect::<Option<Vec<_>>>()?.try_into().ok()
}
