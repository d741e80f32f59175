//! The values of function symbols: from the model, from a definition, or from their theory.

use super::{Evaluator, Outcome, Undetermined};
use crate::limits::meter;
use crate::number::{self, Int};
use crate::term::bits::{BitsFunction, Operands};
use crate::term::{Function, Lambda, Op, Origin, Otherwise, Sort, Symbol, Term, Value};

/// For a new frame, and for remembering the result.
const WORK_PER_CALL: usize = 200;

impl Evaluator<'_> {
    pub(super) fn application(&mut self, symbol: Symbol, args: &[Term]) -> Outcome {
        let declaration = self.terms.declaration(symbol);
        let data = |value: Value| match value {
            Value::Data(data) => Ok(data),
            _ => Err(Undetermined::Opaque),
        };
        Ok(match &declaration.origin {
            Origin::Free | Origin::Bound => match self.terms.unfolding(symbol) {
                Some((parameters, body)) => self.call(symbol, parameters, body, args)?,
                None => self.by_model(symbol, args)?,
            },
            Origin::Constructor(constructor) => Value::data(*constructor, self.values(args)?),
            Origin::Tester(constructor) => {
                Value::Bool(data(self.value(args[0])?)?.0 == *constructor)
            }
            Origin::Selector(constructor, field) => match data(self.value(args[0])?)? {
                data if data.0 == *constructor => data.1[*field].clone(),
                _ => {
                    let subject = self.canonical(args[0])?;
                    self.open_case(Op::Apply(symbol), subject)?
                }
            },
            Origin::BitsLiteral(value) => Value::Bits(value.clone()),
            Origin::Bits(function, indices) => {
                self.bits(function, *indices, args, &declaration.sort)?
            }
            Origin::Element(number) => Value::Element(*number),
            Origin::Foreign if args.is_empty() => Value::Opaque((&*declaration.name).into()),
            Origin::Foreign => return Err(Undetermined::Opaque),
            Origin::Logarithm => Value::Int((self.int(args[0])?.max(Int::ONE).bits() - 1).into()),
            Origin::BitwiseAnd => Value::Int(self.bitwise_and(args[0], args[1], args[2])?),
            Origin::RealPower => self.real_power(args[0], args[1])?,
        })
    }

    fn by_model(&mut self, symbol: Symbol, args: &[Term]) -> Outcome {
        let Some(function) = self.model.functions.get(&symbol) else {
            return Ok(Value::any_of(&self.terms.declaration(symbol).sort));
        };
        let args = if function.entries.is_empty() { self.values(args)? } else { self.keys(args)? };
        self.look_up(function, args)
    }

    pub(super) fn open_case(&mut self, op: Op, subject: Value) -> Outcome {
        self.open_cases.insert(op);
        match self.model.open_cases.get(&op) {
            Some(function) => self.look_up(function, vec![subject]),
            None => Ok(Value::any_of(&self.terms.open_sort(op))),
        }
    }

    fn look_up(&mut self, function: &Function, args: Vec<Value>) -> Outcome {
        self.can_find(&args, function.entries.keys().flatten())?;
        match (function.entries.get(&args), &function.otherwise) {
            (Some(value), _) | (None, Otherwise::Value(value)) => Ok(value.clone()),
            (None, Otherwise::Lambda(lambda)) => self.by_lambda(lambda, args),
        }
    }

    pub(super) fn by_lambda(&mut self, lambda: &Lambda, args: Vec<Value>) -> Outcome {
        self.within(lambda, args, |inner| inner.value(lambda.body))
    }

    /// What `job` finds with `args` for the parameters of `lambda`.
    pub(super) fn within<T>(
        &mut self,
        lambda: &Lambda,
        args: Vec<Value>,
        job: impl FnOnce(&mut Evaluator) -> T,
    ) -> T {
        let mut inner = Evaluator::new(&lambda.terms, self.model).up_to_bits(self.max_bits);
        lambda.parameters.iter().zip(args).for_each(|(&name, value)| inner.assume(name, value));
        let outcome = job(&mut inner);
        self.open_cases.append(&mut inner.open_cases);
        outcome
    }

    fn call(&mut self, symbol: Symbol, parameters: &[Term], body: Term, args: &[Term]) -> Outcome {
        let key = (symbol, self.values(args)?);
        if let Some(known) = self.calls.get(&key) {
            return known.clone();
        }
        if self.calls.len() >= self.max_calls {
            return Err(Undetermined::TooLarge);
        }
        meter::charge(WORK_PER_CALL);
        // A call that needs its own value never ends.
        self.calls.insert(key.clone(), Err(Undetermined::TooLarge));
        let frame = parameters.iter().zip(&key.1).map(|(&name, value)| (name, Ok(value.clone())));
        let caller = (
            std::mem::replace(&mut self.memo, frame.collect()),
            std::mem::take(&mut self.residues),
            std::mem::take(&mut self.sizes),
        );
        let outcome = self.value(body);
        (self.memo, self.residues, self.sizes) = caller;
        self.calls.insert(key, outcome.clone());
        outcome
    }

    fn bits(
        &mut self,
        function: &BitsFunction,
        indices: [usize; 2],
        args: &[Term],
        sort: &Sort,
    ) -> Outcome {
        let mut operand = |arg: Term| match (self.value(arg)?, self.terms.sort(arg)) {
            (Value::Bits(word), Sort::BitVec(width)) => Ok((word, *width as usize)),
            (Value::Int(value), _) => Ok((value, 0)),
            _ => Err(Undetermined::Opaque),
        };
        let reduced = |value: Int| match sort {
            Sort::BitVec(width) => number::modulo(&value, &(Int::ONE << *width as usize)),
            _ => value,
        };
        let (mut result, width) = operand(args[0])?;
        if args.len() == 1 {
            result = reduced((function.meaning)(&Operands {
                left: result,
                right: Int::ZERO,
                width,
                indices,
            }));
        }
        for &arg in &args[1..] {
            let (right, width) = operand(arg)?;
            result = reduced((function.meaning)(&Operands { left: result, right, width, indices }));
        }
        Ok(match sort {
            Sort::Bool => Value::Bool(result.is_one()),
            Sort::Int => Value::Int(result),
            _ => Value::Bits(result),
        })
    }

    fn bitwise_and(&mut self, width: Term, left: Term, right: Term) -> Outcome<Int> {
        let width = self.int(width)?;
        if width <= Int::ZERO {
            return Ok(Int::ZERO);
        }
        // In two's complement, the low bits of an integer are those of its residue.
        let (left, right) = (self.int(left)?, self.int(right)?);
        meter::charge(1 + left.bits().max(right.bits()) / 64);
        let common = Int::from(&*left.unmetered() & &*right.unmetered());
        if common >= Int::ZERO && width >= common.bits().into() {
            return Ok(common);
        }
        let modulus =
            number::exp(&2.into(), &width, self.max_bits).ok_or(Undetermined::TooLarge)?;
        self.keep(modulus.bits())?;
        Ok(number::modulo(&common, &modulus))
    }

    fn real_power(&mut self, base: Term, exponent: Term) -> Outcome {
        let irrational =
            |why| if why == Undetermined::Opaque { Undetermined::Irrational } else { why };
        let [base, exponent] = [base, exponent].map(|real| self.real(real).map_err(irrational));
        let ((top, bottom), (count, root)) = (number::parts(&base?), number::parts(&exponent?));
        if !root.is_one() {
            return Err(Undetermined::Irrational);
        }
        let [top, bottom] =
            [top, bottom].map(|part| number::exp(&part, &count, self.max_bits / 16));
        let (top, bottom) = top.zip(bottom).ok_or(Undetermined::TooLarge)?;
        Ok(match count < Int::ZERO {
            false => Value::Real(number::ratio(&top, &bottom)),
            true if top.is_zero() => self.open_case(Op::RealDiv, Value::Real(1.into()))?,
            true => Value::Real(number::ratio(&bottom, &top)),
        })
    }
}
