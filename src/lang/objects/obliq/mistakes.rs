//! The mistakes of Obliq interpreters.

use super::operators::is_test;
use crate::lang::objects::core::MachineMistakes;
use crate::lang::objects::number::Arithmetic::{Divide, Subtract};
use crate::lang::objects::primitives::Mistaken::{Modulo, UncheckedAnd, UncheckedNot, UncheckedOr};
use crate::lang::objects::primitives::{Operator, Primitive, Relation, prefix_operator};
use crate::lang::{Mistake, MistakeSet, catalogue};

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        ParallelVar => Mistake {
            name: "parallel-var",
            summary: "`var` binds its names all at once, as `let` does",
            explanation: "`var` makes its cells one after another, so each right side sees the \
                names before it in the same `var`.",
            example: "var u = 1, v = u in v end",
        },
        SequentialLet => Mistake {
            name: "sequential-let",
            summary: "each binding of a `let` sees the ones before it",
            explanation: "`let` is parallel: all its right sides run in the outer scope, and only \
                then are the names bound.",
            example: "let u = 1 in let u = 2, v = u in v end end",
        },
        AssignableLet => Mistake {
            name: "assignable-let",
            summary: "`set` can change a name that `let` or `letrec` has bound",
            explanation: "`let` and `letrec` bind constants. `set` can change only a name of \
                `var`, a parameter or the counter of a `for`. So the environment must record \
                whether each name is a constant.",
            example: "let u = 1 in begin set u := 2; u end end",
        },
        LetrecNotRecursive => Mistake {
            name: "letrec-not-recursive",
            summary: "the procedures of a `letrec` do not see one another",
            explanation: "The closures of a `letrec` must keep the extended environment, which \
                binds their own names. Otherwise they cannot call themselves or each other.",
            example: "letrec f() = 1 g() = apply f() in apply g() end",
        },
        DynamicScope => Mistake {
            name: "dynamic-scope",
            summary: "`apply` runs the body in the caller's environment",
            explanation: "Scope is lexical: `apply` extends the environment that the closure kept \
                when it was made, not the environment of the call.",
            example: "let f = let u = 1 in proc() u end end in apply f() end",
        },
        DynamicScopeMethods => Mistake {
            name: "dynamic-scope-methods",
            summary: "`send` runs the method in the caller's environment",
            explanation: "A method is a closure: it sees the variables of the place where its \
                `meth` is written, not the variables of the place of the `send`.",
            example: "let o = let u = 1 in object { m1 => meth(s) u end } end in send o.m1() end",
        },
        CloneSharesFields => Mistake {
            name: "clone-shares-fields",
            summary: "a clone shares its fields with the original",
            explanation: "`clone` makes new fields that hold the present contents of the old ones. \
                A later `update` of either object leaves the other as it is.",
            example: "let o = object { n => 1 } in let p = clone(o) in \
                begin update o.n := 2; get p.n end end end",
        },
        CloneFirstOnly => Mistake {
            name: "clone-first-only",
            summary: "`clone` copies only its first operand",
            explanation: "`clone` joins the fields of all the objects that it names into one new \
                object.",
            example: "let o = object { }, p = object { n => 1 } in let q = clone(o, p) in get \
                q.n end end",
        },
        UpdateAddsField => Mistake {
            name: "update-adds-field",
            summary: "`update` adds a field that the object lacks",
            explanation: "An object's set of fields is fixed when it is made. To update any other \
                field is an error.",
            example: "let o = object { } in begin update o.n := 1; 0 end end",
        },
        MinusFoldsLeft => Mistake {
            name: "minus-folds-left",
            summary: "`-` with more than two operands nests to the left",
            explanation: "`-` nests to the right: `-(a b c)` is a − (b − c), not (a − b) − c.",
            example: "-(0 0 1)",
        },
        DivideFoldsLeft => Mistake {
            name: "divide-folds-left",
            summary: "`/` with more than two operands nests to the left",
            explanation: "`/` nests to the right: `/(a b c)` is a / (b / c), not (a / b) / c.",
            example: "/(4 2 2)",
        },
        ThirdOperandDropped => Mistake {
            name: "third-operand-dropped",
            summary: "comparisons, `is`, `and`, `or` and `&` look at two operands only",
            explanation: "These operators take any number of operands, and all of them count: \
                `<(a, b, c)` needs both a < b and b < c.",
            example: "<(0, 1, 0)",
        },
        BinaryArithmetic => Mistake {
            name: "binary-arithmetic",
            summary: "`+`, `-`, `*` and `/` ignore every operand after the second",
            explanation: "The arithmetic operators take any number of operands, and use all of \
                them: `+(1 2 3)` is 6.",
            example: "+(0 0 1)",
        },
        ShortCircuit => Mistake {
            name: "short-circuit",
            summary: "`and` and `or` stop at the operand that decides them",
            explanation: "`and` and `or` are ordinary operators here: all their operands run, with \
                their effects and their errors, before the result is found.",
            example: "or(true, is(/(1 0), 0))",
        },
        OperandsRightToLeft => Mistake {
            name: "operands-right-to-left",
            summary: "operands and arguments are evaluated from right to left",
            explanation: "Operands and arguments run from left to right, and each sees the \
                assignments of those before it.",
            example: "var u = 0 in +(u begin set u := 1; 0 end) end",
        },
        ForRunsOnce => Mistake {
            name: "for-runs-once",
            summary: "`for` runs its body once when the range is empty",
            explanation: "`for` tests the counter before each round, the first included. If the \
                start is above the end, the body never runs.",
            example: "var u = 0 in begin for i = 1 to 0 do set u := 1 end; u end end",
        },
        ForExcludesEnd => Mistake {
            name: "for-excludes-end",
            summary: "`for` stops before its upper bound",
            explanation: "Both bounds of a `for` are included: the loop continues while the \
                counter is less than or equal to the upper bound.",
            example: "var u = 0 in begin for i = 0 to 0 do set u := 1 end; u end end",
        },
        SurplusArguments => Mistake {
            name: "surplus-arguments",
            summary: "a call may pass more arguments than there are parameters",
            explanation: "A procedure or method must get exactly one argument for each parameter. \
                Any other count is an error at the call.",
            example: "let f = proc() 0 end in apply f(1) end",
        },
        SetGivesValue => Mistake {
            name: "set-gives-value",
            summary: "`set` and `update` give the value assigned",
            explanation: "`set` and `update` are run for their effect, and give `ok`.",
            example: "var u = 0 in set u := 1 end",
        },
        UncheckedOperand => Mistake {
            name: "unchecked-operand",
            summary: "`not`, `and` and `or` accept operands that are not booleans",
            explanation: "The operands of `not`, `and` and `or` must be booleans. Racket takes \
                every value except `#f` as true, so the interpreter must check each operand \
                itself.",
            example: "not(0)",
        },
        UncheckedGuard => Mistake {
            name: "unchecked-guard",
            summary: "`if` takes any value that is not `false` as true",
            explanation: "A condition must be `true` or `false`. Racket takes every value except \
                `#f` as true, so the interpreter must check the condition itself.",
            example: "if 0 then 1 else 2 end",
        },
        OperandsBeforeOperator => Mistake {
            name: "operands-before-operator",
            summary: "`apply`, `send` and `update` evaluate their expressions before they look \
                up the name",
            explanation: "These constructs work in the order of the text: first they look up the \
                name of the procedure or object, and then they evaluate the expressions.",
            example: "var f = proc(u) 1 end in apply f(begin set f := proc(u) 2 end; 0 end) end",
        },
        BindingsRightToLeft => Mistake {
            name: "bindings-right-to-left",
            summary: "the right sides of a `let` or an `object` are evaluated from the last to \
                the first",
            explanation: "The right sides run in the order of the text, and each sees the \
                assignments of those before it.",
            example: "var u = 0 in let v = begin set u := 1; 0 end, w = u in w end end",
        },
        ConditionsOnlyTests => Mistake {
            name: "conditions-only-tests",
            summary: "a condition must be written as `true`, `false`, a comparison, `not`, `and` \
                or `or`",
            explanation: "A condition, and an operand of `not`, `and` or `or`, can be any \
                expression that gives a boolean, such as a variable or a call.",
            example: "let u = true in if u then 1 else 0 end end",
        },
        OneOperandRefused => Mistake {
            name: "one-operand-refused",
            summary: "`+`, `-`, `*`, `/`, `&`, `and` and `or` need at least two operands",
            explanation: "These operators take any number of operands, even one or none: `+(5)` \
                is 5, and `+()` is 0.",
            example: "+(5)",
        },
        RemainderSignOfDivisor => Mistake {
            name: "remainder-sign-of-divisor",
            summary: "the result of `%` has the sign of the second operand",
            explanation: "The result of `%` has the sign of the first operand. Racket's \
                `remainder` does this, and `modulo` does not.",
            example: "%(-1, 2)",
        },
        IsNumbersOnly => Mistake {
            name: "is-numbers-only",
            summary: "`is` compares only numbers",
            explanation: "`is` compares any values: objects and procedures by identity, and the \
                other values by content.",
            example: "is(true, true)",
        },
        ForGivesOtherValue => Mistake {
            name: "for-gives-other-value",
            summary: "`for` does not give `ok`",
            explanation: "A `for` is run for its effects, and gives `ok`.",
            example: "for i = 1 to 1 do 5 end",
        },
        CloneAllowsSharedField => Mistake {
            name: "clone-allows-shared-field",
            summary: "`clone` accepts objects that have a field with the same name",
            explanation: "The objects that `clone` joins must have different field names. Two \
                fields with the same name are an error.",
            example: "let o = object { n => 1 } in let p = clone(o, o) in get p.n end end",
        },
        RepeatedNameRefused => Mistake {
            name: "repeated-name-refused",
            summary: "a name that is twice in one `let`, `letrec`, `object` or list of \
                parameters is an error",
            explanation: "One list may bind a name twice. The first binding counts.",
            example: "let u = 1, u = 1 in u end",
        },
        OperandsCountedEarly => Mistake {
            name: "operands-counted-early",
            summary: "a wrong number of operands is an error even where it is never evaluated",
            explanation: "The number of operands is checked when the operation is evaluated. An \
                operation in a branch that does not run is never checked.",
            example: "if true then 1 else %(1) end",
        },
        ForBoundReevaluated => Mistake {
            name: "for-bound-reevaluated",
            summary: "`for` evaluates its upper bound again before each round",
            explanation: "Both bounds of a `for` are evaluated once, before the first round. An \
                assignment in the body does not change the number of rounds.",
            example: "var u = 2, v = 0 in begin for i = 1 to u do begin set u := 1; set v := i \
                end end; v end end",
        },
        FieldsEvaluatedLate => Mistake {
            name: "fields-evaluated-late",
            summary: "a field holds its expression, which is evaluated only by `get`",
            explanation: "`object` and `update` evaluate each expression once, in their own \
                environment, and the field holds the value. `get` only reads that value.",
            example: "let o = let u = 1 in object { n => u } end in get o.n end",
        },
        BothBranches => Mistake {
            name: "both-branches",
            summary: "`if` evaluates the branches that it does not choose",
            explanation: "Only the chosen branch is evaluated. Otherwise the other branches have \
                their effects and errors too, and a recursion never ends.",
            example: "if true then 1 else none end",
        },
    }
}

static MINUS_FROM_THE_LEFT: Operator = prefix_operator!("-", Primitive::FoldLeft(Subtract));
static DIVIDE_FROM_THE_LEFT: Operator = prefix_operator!("/", Primitive::FoldLeft(Divide));
static UNCHECKED_NOT: Operator = prefix_operator!("not", Primitive::Mistaken(UncheckedNot));
static UNCHECKED_AND: Operator = prefix_operator!("and", Primitive::Mistaken(UncheckedAnd));
static UNCHECKED_OR: Operator = prefix_operator!("or", Primitive::Mistaken(UncheckedOr));
static MODULO: Operator = prefix_operator!("%", Primitive::Mistaken(Modulo));
static IS_FOR_NUMBERS: Operator = prefix_operator!("is", Primitive::Compare(Relation::Equal));

/// The operator that a mistaken interpreter applies, and to how many operands at most.
pub fn operation(operator: &'static Operator, mistakes: MistakeSet) -> (&'static Operator, u32) {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    let drops = match operator.primitive {
        Primitive::FoldRight(_) => has(MistakeId::BinaryArithmetic),
        Primitive::Concatenate => has(MistakeId::ThirdOperandDropped),
        _ => is_test(operator) && has(MistakeId::ThirdOperandDropped),
    };
    let applied = match operator.primitive {
        Primitive::FoldRight(Subtract) if has(MistakeId::MinusFoldsLeft) => &MINUS_FROM_THE_LEFT,
        Primitive::FoldRight(Divide) if has(MistakeId::DivideFoldsLeft) => &DIVIDE_FROM_THE_LEFT,
        Primitive::Not if has(MistakeId::UncheckedOperand) => &UNCHECKED_NOT,
        Primitive::And if has(MistakeId::UncheckedOperand) => &UNCHECKED_AND,
        Primitive::Or if has(MistakeId::UncheckedOperand) => &UNCHECKED_OR,
        Primitive::Remainder if has(MistakeId::RemainderSignOfDivisor) => &MODULO,
        Primitive::Is if has(MistakeId::IsNumbersOnly) => &IS_FOR_NUMBERS,
        _ => operator,
    };
    (applied, if drops { 2 } else { u32::MAX })
}

/// The mistakes that the shared core implements. The others are in `lower.rs`.
pub fn for_the_machine(mistakes: MistakeSet) -> MachineMistakes {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    MachineMistakes {
        letrec_not_recursive: has(MistakeId::LetrecNotRecursive),
        procedures_see_caller: has(MistakeId::DynamicScope),
        methods_see_caller: has(MistakeId::DynamicScopeMethods),
        clones_share_fields: has(MistakeId::CloneSharesFields),
        update_adds_field: has(MistakeId::UpdateAddsField),
        operands_right_to_left: has(MistakeId::OperandsRightToLeft),
        surplus_arguments: has(MistakeId::SurplusArguments),
        unchecked_guards: has(MistakeId::UncheckedGuard),
        operands_before_operator: has(MistakeId::OperandsBeforeOperator),
        bindings_right_to_left: has(MistakeId::BindingsRightToLeft),
        clones_allow_shared_fields: has(MistakeId::CloneAllowsSharedField),
        repeated_names_refused: has(MistakeId::RepeatedNameRefused),
        both_branches: has(MistakeId::BothBranches),
        ..MachineMistakes::default()
    }
}
