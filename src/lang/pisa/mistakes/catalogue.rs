//! The mistakes by name. Each mistake's example is the file of that name under `examples`.

use crate::lang::{Mistake, catalogue};

macro_rules! mistake {
    ($name:literal, $summary:literal, $explanation:literal) => {
        Mistake {
            name: $name,
            summary: $summary,
            explanation: $explanation,
            example: include_str!(concat!("examples/", $name, ".ml")),
        }
    };
}

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        StaleStoreIf => mistake!(
            "stale-store-if",
            "the branch of `Ifthenelse` runs in the store from before the guard",
            "A guard can change the store, since it can make an object whose class assigns. Your \
             `Ifthenelse` runs the branch in the store that it was given, so whatever the guard \
             did is lost. Pass on the store that the guard gives back."
        ),
        StaleStoreWhile => mistake!(
            "stale-store-while",
            "`While` goes on in the store from before its guard",
            "The guard of a loop can change the store. Your `While` runs the body, and leaves the \
             loop, in the store from before the guard. Both must use the store that the guard \
             gives back, on the last turn too."
        ),
        StaleStoreAssign => mistake!(
            "stale-store-assign",
            "`Assign` updates the store from before its two sides ran",
            "Either side of an assignment can change the store. Your `Assign` updates the store \
             that it started with, so those changes vanish. Run the left side, run the right side \
             in the store that this gives, and update the store that the right side gives."
        ),
        StaleStoreOperator => mistake!(
            "stale-store-operator",
            "the operator of `Appl` runs in the old store, and its effects are lost",
            "`Appl` runs its arguments, then its operator, then the function's body, each in the \
             store that the one before gives. Yours runs the operator in the store from before \
             the arguments and drops the store that it gives."
        ),
        MembersHideParameters => mistake!(
            "members-hide-parameters",
            "an inherited member hides a class parameter of the same name",
            "In a subclass the parameters are bound last, over the inherited members, so a \
             parameter wins. Yours puts the inherited members on top. Call `eredita` first and \
             bind the parameters in its result."
        ),
        DynamicScope => mistake!(
            "dynamic-scope",
            "a body runs in the caller's environment",
            "A function or procedure sees the names that were in scope where it was written. \
             Yours runs its body in the environment of the call. Keep the environment in the \
             closure, and bind the parameters over that one."
        ),
        OperandsRightToLeft => mistake!(
            "operands-right-to-left",
            "the operands of an operator run right to left",
            "The left operand runs first, and the right one sees its effects. Yours runs the \
             right one first, which is what OCaml does with `plus (sem a r, sem b r)`. Name each \
             result with its own `let`."
        ),
        ArgumentsRightToLeft => mistake!(
            "arguments-right-to-left",
            "the arguments of a call run right to left",
            "Arguments run from left to right, each in the store that the one before gives. Yours \
             starts from the last, which is what OCaml does with `semden e r :: semlist rest r`. \
             Name the head with `let` before you go on to the rest."
        ),
        OperatorFirst => mistake!(
            "operator-first",
            "`Appl` runs its operator before its arguments",
            "In this language `Appl` runs the arguments first and the operator after them; only \
             `Call` starts with what it calls. Yours runs the operator first, which shows when \
             one of them has an effect or fails."
        ),
        ShortCircuit => mistake!(
            "short-circuit",
            "`And` and `Or` skip the second operand when the first decides",
            "`And` and `Or` always run both operands and check that both are booleans. Yours \
             stops when the first settles the result, as OCaml's `&&` and `||` do, so an error or \
             an effect in the second is missed."
        ),
        RecNameHidesParameter => mistake!(
            "rec-name-hides-parameter",
            "a recursive function's own name hides a parameter of that name",
            "In `Rec(f, Fun …)` the name `f` is bound first and the parameters over it, so a \
             parameter called `f` wins. Yours binds `f` after the parameters."
        ),
        RecNotRecursive => mistake!(
            "rec-not-recursive",
            "a function made by `Rec` cannot see itself",
            "`Rec(f, Fun …)` closes the function over an environment in which `f` is that same \
             function. Yours closes it over the environment as it was, so the recursive call \
             finds another `f`, or none."
        ),
        DeclarationsNotRecursive => mistake!(
            "declarations-not-recursive",
            "recursive declarations see neither themselves nor one another",
            "The recursive declarations of a block are all closed over the environment that holds \
             them all. Yours closes each over the environment from before them, so none can call \
             itself or its neighbours."
        ),
        NewestBindingOnly => mistake!(
            "newest-binding-only",
            "an environment keeps only its newest binding",
            "Binding a name leaves every other name as it was. Your `bind` forgets the old \
             environment, so only the last name can be found. For any other name, look in the \
             environment that you were given."
        ),
        EqOnBooleans => mistake!(
            "eq-on-booleans",
            "`Eq` accepts two booleans",
            "`Eq` compares integers, and anything else is a type error. Yours also compares \
             booleans, as OCaml's `=` on the two results would. Check both operands first."
        ),
        UncheckedArity => mistake!(
            "unchecked-arity",
            "a call may have more or fewer arguments than parameters",
            "A call with the wrong number of arguments is an error. Yours drops the surplus ones, \
             or leaves parameters without a value. Fail when the two lists do not end together."
        ),
        BothBranches => mistake!(
            "both-branches",
            "`Ifthenelse` runs both branches",
            "Only the branch that the guard chooses may run. Yours runs both and then picks a \
             value, so an error or an effect in the other shows, and no recursion ends. Test the \
             guard before you evaluate a branch."
        ),
        UnboundNameFails => mistake!(
            "unbound-name-fails",
            "an unbound name is an error at once",
            "In this language an unbound name gives `Novalue`, and the program fails only if that \
             is then used as a number, a function and so on. Yours fails as soon as the name is \
             looked up."
        ),
        FirstParameterWins => mistake!(
            "first-parameter-wins",
            "of two parameters with one name, the first wins",
            "Parameters are bound from left to right, each over those before, so the last of two \
             with one name wins. Yours binds them from right to left."
        ),
        VariablesByValue => mistake!(
            "variables-by-value",
            "a variable passed as an argument is copied",
            "Arguments go through `semden`, so passing a variable passes its location, and the \
             callee's assignments reach the caller. Yours gives the parameter a new location with \
             the same content."
        ),
        ParallelDeclarations => mistake!(
            "parallel-declarations",
            "a plain declaration cannot see those before it",
            "Plain declarations are sequential: each runs in the environment that those before it \
             have built. Yours runs them all in the environment around the block."
        ),
        SubclassFirst => mistake!(
            "subclass-first",
            "a subclass's commands run before its superclass's",
            "The superclass is instantiated completely, commands and all, before the subclass's \
             block starts. Yours runs the commands from the subclass upward, so the superclass \
             has the last word."
        ),
        ThisBoundEarly => mistake!(
            "this-bound-early",
            "`Field(This, m)` finds the `m` of the class where it is written",
            "`This` is the whole object, so `Field(This, m)` looks `m` up on the heap when it \
             runs, and finds a subclass's override. Yours finds the `m` that is in scope in the \
             method, as a plain name would."
        ),
        NamesBoundLate => mistake!(
            "names-bound-late",
            "a method called by name finds a subclass's override",
            "A plain name in a method is looked up in the method's closure, so it means the \
             member of the class where it is written. Only `Field(This, m)` is bound late. Yours \
             looks plain names up in the object, as Java would."
        ),
        ParametersLeak => mistake!(
            "parameters-leak",
            "a class's parameters become members of the object",
            "`localenv` keeps what the class's block has in scope, except the parameters and the \
             names of the class's own environment. Yours keeps the parameters, so they can be \
             selected from outside and reach subclasses."
        ),
        SharedFields => mistake!(
            "shared-fields",
            "all objects of a class share their variables",
            "A class's block runs again for every `New`, and each `Newloc` in it makes a new \
             location. Yours gives all the objects of a class the same locations, as if the \
             fields were static."
        ),
        ObjectsCopied => mistake!(
            "objects-copied",
            "an object is copied when it is bound to a name",
            "An object value is a pointer into the heap, so two names or a name and a parameter \
             can stand for one object. Yours copies the object when it binds it, so a change \
             through one name is not seen through the other."
        ),
        SuperArgumentsByPosition => mistake!(
            "super-arguments-by-position",
            "a superclass gets the first arguments, not the named ones",
            "A class lists by name which of its parameters go to its superclass, in any order, \
             and `findsuperargs` picks them by those names. Yours passes the first arguments in \
             the order that they came."
        ),
        OverridesIgnored => mistake!(
            "overrides-ignored",
            "an inherited member wins over the subclass's own",
            "A subclass's declarations are bound over the inherited members, so its own member \
             replaces one of the same name in the object. Yours keeps the superclass's."
        ),
        OnlyNamesApplied => mistake!(
            "only-names-applied",
            "only a name can be applied",
            "The operator of `Appl` is any expression that gives a function: a `Fun`, a \
             conditional, or another call. Yours accepts only `Den f`. Evaluate the operator, and \
             then check that its value is a function."
        ),
        BranchTypesCompared => mistake!(
            "branch-types-compared",
            "a conditional compares the types of its branches",
            "Types are checked while the program runs, and only the branch that the guard chooses \
             runs. So one branch may give an integer and the other a boolean. Yours looks at both \
             branches, and fails when their types differ."
        ),
        UncheckedOperand => mistake!(
            "unchecked-operand",
            "an operand of the wrong type is accepted",
            "`Not`, `And` and `Or` take booleans, and the other operators take integers. Any other \
             operand is a type error. Yours goes on as if the operand were `false` or 0. Match on \
             the value, and fail in the last case."
        ),
        UncheckedGuard => mistake!(
            "unchecked-guard",
            "a guard that is no boolean is accepted",
            "A guard must be a boolean, and anything else is a type error. Yours treats every \
             value but `true` as `false`, as `if g = Bool true then … else …` does. Check the \
             type of the guard first."
        ),
    }
}
