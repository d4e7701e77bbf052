//! Plausible misreadings of the machine. [`machine::hooks`](super::machine) carries them out.

use crate::lang::{Mistake, catalogue};

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        DynamicScope => Mistake {
            name: "dynamic-scope",
            summary: "A procedure's free identifiers mean what they mean where it is called.",
            explanation: "A call runs the body in the contextual environment that was saved when \
                the procedure was defined, plus the parameters. The caller's environment plays no \
                part, so a `local` around a call cannot change what the procedure does.",
            example: "local X = 1 proc {P} {Show X} end in local X = 2 in {P} end end",
        },
        LocalReusesVariable => Mistake {
            name: "local-reuses-variable",
            summary: "`local X` keeps the outer variable if the environment already has an `X`.",
            explanation: "`local` always makes a new unbound variable, and maps the identifier to \
                it in a new environment. The outer variable is only hidden, and is seen again \
                after the `end`.",
            example: "local X = 1 in local X in {Show X} end end",
        },
        RebindingOverwrites => Mistake {
            name: "rebinding-overwrites",
            summary: "Binding a bound variable to another value replaces the old one.",
            explanation: "The store is single-assignment. `=` is unification: on a bound variable \
                it only checks that both sides agree, and raises a failure if they do not.",
            example: "local X = 1 in X = 2 end",
        },
        CaseIgnoresArity => Mistake {
            name: "case-ignores-arity",
            summary: "A record matches a pattern with its label, whatever its features.",
            explanation: "A record matches only if its label and its whole set of features are the \
                pattern's. A pattern that is to allow more fields must end in `...`.",
            example: "case f(1 2) of f(X) then {Show X} else skip end",
        },
        CaseIgnoresLabel => Mistake {
            name: "case-ignores-label",
            summary: "A record matches a pattern with its features, whatever its label.",
            explanation: "The label is part of a record. `f(1)` and `g(1)` have the same arity, \
                but neither matches the other's pattern.",
            example: "case f(1) of g(X) then {Show X} else skip end",
        },
        CaseNeverWaits => Mistake {
            name: "case-never-waits",
            summary: "`case` on an unbound variable takes the `else` branch.",
            explanation: "An unbound variable may yet be bound to a value that matches, so neither \
                branch can be chosen. The statement suspends until the variable is bound.",
            example: "case _ of a then skip else skip end",
        },
        UnboundConditionIsFalse => Mistake {
            name: "unbound-condition-is-false",
            summary: "`if` on an unbound variable takes the `else` branch.",
            explanation: "An unbound variable is neither true nor false. The statement suspends \
                until it is bound, which with a single thread is for ever.",
            example: "if _ then skip end",
        },
        ArgumentsCopied => Mistake {
            name: "arguments-copied",
            summary: "A parameter is a copy of its argument, so binding it leaves the argument unbound.",
            explanation: "A call maps each parameter to the very variable of the argument. That is \
                how a procedure gives results: it binds a variable that its caller passed unbound.",
            example: "local X proc {P Y} Y = 1 end in {P X} {Show X} end",
        },
        EqualityNeverWaits => Mistake {
            name: "equality-never-waits",
            summary: "`==` gives `false` where unbound variables leave the answer open.",
            explanation: "`==` answers only when no later binding could change the answer. Until \
                then it suspends; it never binds and never guesses.",
            example: "{Show _ == 1}",
        },
        RecordsEqualByIdentity => Mistake {
            name: "records-equal-by-identity",
            summary: "`==` holds of two records only if they were built by the same step.",
            explanation: "Records are equal when their labels, features and fields are, wherever \
                they were built. Only procedures, names, cells and ports have an identity.",
            example: "{Show f(1) == f(1)}",
        },
        DivisionRoundsDown => Mistake {
            name: "division-rounds-down",
            summary: "`div` rounds down, and `mod` has the sign of the divisor.",
            explanation: "`div` rounds toward zero, so `~7 div 2` is `~3`, and `mod` has the sign of \
                its left operand.",
            example: "{Show ~1 div 2}",
        },
    }
}
