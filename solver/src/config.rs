//! The switches: one list of techniques drives the struct, the flags and the names in TOML.

use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

macro_rules! techniques {
    ($($(#[doc = $doc:literal])+ $field:ident: $variant:ident = $name:literal, since $preset:ident;)+) => {
        /// Which techniques the solver uses. Every switch is on by default.
        ///
        /// ```
        /// use expsmt::{Config, Preset, Technique};
        ///
        /// let config = Config::from(Preset::Paper).without(Technique::Induction);
        /// assert!(config.symmetry && !config.induction && !config.presolve);
        /// ```
        ///
        /// In serialised form the fields have the techniques' names. A missing field is off, so
        /// a stored configuration keeps its meaning when a technique is added.
        #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Config {
            $($(#[doc = $doc])+ #[serde(default, rename = $name)] pub $field: bool,)+
        }

        /// A part of the solver that [`Config`] switches.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Technique {
            $($(#[doc = $doc])+ #[serde(rename = $name)] $variant,)+
        }

        impl Technique {
            /// Every technique, the paper's first.
            pub const ALL: &[Technique] = &[$(Technique::$variant),+];

            /// The name in `--no-NAME`, in experiment files and in statistics.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            /// One sentence on what it does.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => concat!($($doc),+).trim_ascii()),+ }
            }
        }

        impl Config {
            /// Whether `technique` is on.
            pub fn uses(&self, technique: Technique) -> bool {
                match technique { $(Technique::$variant => self.$field),+ }
            }

            /// This configuration with `technique` off.
            #[must_use]
            pub fn without(mut self, technique: Technique) -> Self {
                match technique { $(Technique::$variant => self.$field = false),+ }
                self
            }
        }

        impl From<Preset> for Config {
            fn from(preset: Preset) -> Self {
                Self { $($field: preset.includes(Preset::$preset)),+ }
            }
        }
    };
}

techniques! {
    /// Evaluate subterms that have no variables.
    constant_folding: ConstantFolding = "constant-folding", since Legacy;
    /// Remove powers by the paper's three rewrite rules.
    rewriting: Rewriting = "rewriting", since Legacy;
    /// Lemmas that relate powers whose arguments differ in sign.
    symmetry: Symmetry = "symmetry", since Legacy;
    /// Lemmas that a larger base or exponent gives a larger power.
    monotonicity: Monotonicity = "monotonicity", since Legacy;
    /// Lemmas for the arguments 0 and 1, and a lower bound elsewhere.
    bounding: Bounding = "bounding", since Legacy;
    /// Lemmas that a power has the prime factors of its base.
    prime: Prime = "prime", since Paper;
    /// Lemmas that relate exponents a constant apart.
    induction: Induction = "induction", since Paper;
    /// Lemmas that bound a power by bilinear interpolation.
    interpolation: Interpolation = "interpolation", since Legacy;
    /// Look for models with small exponents first.
    phasing: Phasing = "phasing", since Paper;
    /// Eliminate variables and refute linear constraints without Z3.
    presolve: Presolve = "presolve", since Default;
    /// Split cases and try small values without Z3.
    dive: Dive = "dive", since Default;
    /// Cancel powers by shifting exponents, splitting bases and dividing exactly.
    normal_form: NormalForm = "normal-form", since Default;
    /// Lemmas that order powers with a common base or exponent.
    order: Order = "order", since Default;
    /// Lemmas that a product of powers is a power.
    sum_law: SumLaw = "sum-law", since Default;
    /// Lemmas that a power divides the higher powers of its base.
    divisibility: Divisibility = "divisibility", since Default;
    /// Use that powers are periodic modulo a constant.
    residues: Residues = "residues", since Default;
    /// Use that an exponential outgrows polynomials and smaller exponentials.
    growth: Growth = "growth", since Default;
    /// Lemmas that bound arguments by exact roots and logarithms.
    roots: Roots = "roots", since Default;
    /// Limit each Z3 call, and start over with another seed when the limit is reached.
    budgets: Budgets = "budgets", since Default;
    /// Solve the ground part of a quantified problem, and add instances.
    instances: Instances = "instances", since Default;
    /// Recognise functions that axioms or recursion make powers.
    definitions: Definitions = "definitions", since Default;
    /// Give Z3 turns on the problem as it was written.
    plain_z3: PlainZ3 = "plain-z3", since Default;
    /// Split and relax quotients and remainders by powers, as in words of any width.
    words: Words = "words", since Default;
    /// Decide linear systems with powers of one base.
    linear_powers: LinearPowers = "linear-powers", since Default;
    /// Prove a goal by induction on an exponent.
    exponent_induction: ExponentInduction = "exponent-induction", since Default;
    /// Use the divisors of powers, differences of squares, and roots modulo prime powers.
    number_theory: NumberTheory = "number-theory", since Default;
    /// Eliminate the variables of large linear systems, once for all checks that share them.
    projection: Projection = "projection", since Default;
    /// Give the presolver the arithmetic within other theories, and the cases that Z3 finds.
    combine: Combine = "combine", since Default;
    /// Read machine words that meet integers as integers.
    machine_words: MachineWords = "machine-words", since Default;
    /// Cut the operands of bitwise operators into regions of bits.
    bitwise: Bitwise = "bitwise", since Default;
}

impl Default for Config {
    fn default() -> Self {
        Preset::Default.into()
    }
}

/// A named [`Config`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Preset {
    /// Every technique.
    #[default]
    Default,
    /// The method of Frohn and Giesl, and nothing else.
    Paper,
    /// `Paper` without prime lemmas, induction lemmas and phasing: SwInE-Legacy's feature set.
    Legacy,
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Preset] = &[Self::Default, Self::Paper, Self::Legacy];

    /// The name in `--preset NAME` and in experiment files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Paper => "paper",
            Self::Legacy => "legacy",
        }
    }

    fn includes(self, other: Self) -> bool {
        self == other || self == Self::Default || other == Self::Legacy
    }
}

/// A string that names no [`Preset`] or [`Technique`]. Its message lists the valid names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} `{name}`; the choices are {choices}")]
pub struct UnknownName {
    what: &'static str,
    name: String,
    choices: String,
}

macro_rules! named {
    ($type:ty, $what:literal) => {
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                let all = Self::ALL.iter().copied();
                all.clone().find(|item| item.name() == name).ok_or_else(|| UnknownName {
                    what: $what,
                    name: name.to_owned(),
                    choices: all.map(Self::name).collect::<Vec<_>>().join(", "),
                })
            }
        }
    };
}

named!(Preset, "preset");
named!(Technique, "technique");
