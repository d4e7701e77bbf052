//! The mistakes of interpreters for the class language.

use crate::lang::objects::core::MachineMistakes;
use crate::lang::{Mistake, MistakeSet, catalogue};

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        MethodStoredAsArgument => Mistake {
            name: "method-stored-as-argument",
            summary: "a method's parameter is bound to the method, not to the argument",
            explanation: "`call-method` makes a location for the parameter, and must store the \
                argument's value there. The note's listing stores the method's closure instead.",
            example: "(disp (newC (classC (voidC) (fun #f #f (voidC)) null (list 'm1) (list (fun \
                #f 'a (var 'a))))) 'm1 (num 0))",
        },
        GetDropsStore => Mistake {
            name: "get-drops-store",
            summary: "`getC` loses what its object expression did to the store",
            explanation: "The object expression of a `getC` can change the store. `getC` must \
                return the store that this expression returned, not the store that `getC` was \
                given.",
            example: "(letC 'o (newC (classC (voidC) (fun #f #f (setC (self) 'n (num 0))) (list \
                'n) null null))\n\
                (seq (getC (seq (setC (var 'o) 'n (num 1)) (var 'o)) 'n) (getC (var 'o) 'n)))",
        },
        StaleStoreOperator => Mistake {
            name: "stale-store-operator",
            summary: "the second operand starts from the store that the first one started from",
            explanation: "Each step gets the store that the step before it returned. So the \
                second operand must be evaluated in the store that the first operand returned.",
            example: "(letC 'r (ref (num 0)) (arith + (assign (var 'r) (num 1)) (deref (var 'r))))",
        },
        SubclassInitFirst => Mistake {
            name: "subclass-init-first",
            summary: "initializers run from the object's class upwards",
            explanation: "The most remote ancestor's initializer runs first and the object's own \
                class's last, so that a subclass can build on what its parent has set up.",
            example: "(getC (newC (classC (classC (voidC) (fun #f #f (setC (self) 'n (num 0))) \
                null null null)\n\
                (fun #f #f (setC (self) 'n (num 1))) (list 'n) null null)) 'n)",
        },
        ParentInitSkipped => Mistake {
            name: "parent-init-skipped",
            summary: "only the initializer of the object's own class runs",
            explanation: "There is no super call, so `newC` itself runs the initializer of every \
                class in the chain.",
            example: "(getC (newC (classC (classC (voidC) (fun #f #f (setC (self) 'n (num 0))) \
                null null null)\n\
                (fun #f #f (voidC)) (list 'n) null null)) 'n)",
        },
        InheritedFieldsMissing => Mistake {
            name: "inherited-fields-missing",
            summary: "an object gets only the fields of its own class",
            explanation: "An object has one location for each distinct field name of its class and \
                of all that class's ancestors.",
            example: "(setC (newC (classC (classC (voidC) (fun #f #f (voidC)) (list 'n) null \
                null)\n\
                (fun #f #f (voidC)) null null null)) 'n (num 0))",
        },
        OverridesIgnored => Mistake {
            name: "overrides-ignored",
            summary: "an inherited method wins over the one that overrides it",
            explanation: "`find-method` starts at the object's own class, and goes to the \
                superclass only if the name is not there.",
            example: "(disp (newC (classC (classC (voidC) (fun #f #f (voidC)) null (list 'm1) \
                (list (fun #f #f (num 0))))\n\
                (fun #f #f (voidC)) null (list 'm1) (list (fun #f #f (num 1))))) 'm1 (voidC))",
        },
        SharedFields => Mistake {
            name: "shared-fields",
            summary: "all instances of a class share their field locations",
            explanation: "Locations belong to the object. Each `newC` makes fresh ones, so that \
                changing one instance leaves the others as they are.",
            example: "(letC 'C1 (classC (voidC) (fun #f #f (voidC)) (list 'n) null null)\n\
                (seq (setC (newC (var 'C1)) 'n (num 0)) (getC (newC (var 'C1)) 'n)))",
        },
        ClosureCapturesSelf => Mistake {
            name: "closure-captures-self",
            summary: "a called function has the current object of the place where it was made",
            explanation: "The current object is a parameter of `interp`, and no part of the \
                environment. A closure does not keep it, and `call` passes on the caller's.",
            example: "(letC 'f (fun #f #f (setC (self) 'n (num 0)))\n\
                (getC (newC (classC (voidC) (fun #f #f (call (var 'f) (voidC))) (list 'n) null \
                null)) 'n))",
        },
        SelfNotRestored => Mistake {
            name: "self-not-restored",
            summary: "the current object stays as it is when a method or initializer returns",
            explanation: "The receiver is the current object only until the call returns. Pass \
                the current object as a parameter of `interp`, and do not keep it in a global \
                variable.",
            example: "(seq (newC (classC (voidC) (fun #f #f (voidC)) (list 'n) null null)) (setC \
                (self) 'n (num 0)))",
        },
        ArgumentFirst => Mistake {
            name: "argument-first",
            summary: "`disp` evaluates the argument before the object",
            explanation: "`disp` evaluates its parts in the order of the text: the object, and \
                then the argument in the store that this leaves.",
            example: "(letC 'r (ref (num 0))\n\
                (disp (newC (classC (voidC) (fun #f #f (assign (var 'r) (num 1))) null (list \
                'm1) (list (fun #f 'a (var 'a)))))\n\
                'm1 (deref (var 'r))))",
        },
        OperandsRightToLeft => Mistake {
            name: "operands-right-to-left",
            summary: "the right operand is evaluated before the left one",
            explanation: "Operands run from left to right, and the right one sees what the left \
                one did to the store.",
            example: "(letC 'r (ref (num 0)) (arith + (deref (var 'r)) (assign (var 'r) (num 1))))",
        },
        DynamicScope => Mistake {
            name: "dynamic-scope",
            summary: "`call` runs the body in the caller's environment",
            explanation: "Scope is lexical: `call` extends the environment that the closure kept \
                when it was made, not the environment of the call.",
            example: "(call (letC 'a (num 0) (fun #f #f (var 'a))) (voidC))",
        },
        DynamicScopeMethods => Mistake {
            name: "dynamic-scope-methods",
            summary: "`disp` runs the method in the caller's environment",
            explanation: "A method is a closure: it sees the variables of the place where its \
                `fun` is written, not the variables of the place of the `disp`.",
            example: "(disp (newC (classC (voidC) (fun #f #f (voidC)) null (list 'm1)\n\
                (list (letC 'a (num 0) (fun #f #f (var 'a)))))) 'm1 (voidC))",
        },
        AssignGivesVoid => Mistake {
            name: "assign-gives-void",
            summary: "`assign` and `setC` give void",
            explanation: "`assign` and `setC` store a value, and give that same value as their \
                result.",
            example: "(assign (ref (num 0)) (num 0))",
        },
        UncheckedGuard => Mistake {
            name: "unchecked-guard",
            summary: "`if-e` takes any value that is not false as true",
            explanation: "The condition of `if-e` must be a boolean. Any other value is an \
                error.",
            example: "(if-e (num 0) (num 1) (num 2))",
        },
        OnlyNamesApplied => Mistake {
            name: "only-names-applied",
            summary: "only a variable can be called",
            explanation: "The first part of a `call` can be any expression that gives a closure, \
                such as a `fun` or another `call`. Evaluate that part, and do not look it up as \
                a name.",
            example: "(call (fun #f #f (num 1)) (voidC))",
        },
        OperandsBeforeOperator => Mistake {
            name: "operands-before-operator",
            summary: "`call` evaluates the argument before the function",
            explanation: "`call` evaluates its parts in the order of the text: first the \
                function, and then the argument in the store that the function expression \
                returned.",
            example: "(letC 'r (ref (num 0))\n\
                (call (seq (assign (var 'r) (num 1)) (fun #f 'a (var 'a))) (deref (var 'r))))",
        },
        UnsetFieldOtherValue => Mistake {
            name: "unset-field-other-value",
            summary: "a field that was never set holds void",
            explanation: "The location of a field is empty until the first `setC`. Reading the \
                field before that is an error.",
            example: "(getC (newC (classC (voidC) (fun #f #f (voidC)) (list 'n) null null)) 'n)",
        },
        SelfNeedsObject => Mistake {
            name: "self-needs-object",
            summary: "`(self)` is an error when there is no current object",
            explanation: "Outside every method and initializer, `(self)` gives void.",
            example: "(self)",
        },
        BothBranches => Mistake {
            name: "both-branches",
            summary: "`if-e` evaluates the branches that it does not choose",
            explanation: "Only the chosen branch is evaluated. Otherwise the other branches have \
                their effects and errors too, and a recursion never ends.",
            example: "(if-e (bool #t) (num 1) (var 'w))",
        },
        StaleStoreSeq => Mistake {
            name: "stale-store-seq",
            summary: "`seq` loses what its first part did to the store",
            explanation: "The first part of a `seq` is evaluated for its effects. So the second \
                part must be evaluated in the store that the first part returned.",
            example: "(letC 'r (ref (num 0)) (seq (assign (var 'r) (num 1)) (deref (var 'r))))",
        },
        ReceiverNotCurrent => Mistake {
            name: "receiver-not-current",
            summary: "`disp` does not make the receiver the current object",
            explanation: "The body of a method runs with the receiver of `disp` as the current \
                object, so that `(self)` gives the receiver.",
            example: "(disp (newC (classC (voidC) (fun #f #f (setC (self) 'n (num 1))) (list 'n) \
                (list 'm1)\n\
                (list (fun #f #f (getC (self) 'n))))) 'm1 (voidC))",
        },
    }
}

/// The mistakes that the shared core implements. The others are in `lower.rs`.
pub fn for_the_machine(mistakes: MistakeSet) -> MachineMistakes {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    MachineMistakes {
        method_as_argument: has(MistakeId::MethodStoredAsArgument),
        subclass_init_first: has(MistakeId::SubclassInitFirst),
        own_init_only: has(MistakeId::ParentInitSkipped),
        own_fields_only: has(MistakeId::InheritedFieldsMissing),
        oldest_method_wins: has(MistakeId::OverridesIgnored),
        one_instance: has(MistakeId::SharedFields),
        closures_keep_self: has(MistakeId::ClosureCapturesSelf),
        self_not_restored: has(MistakeId::SelfNotRestored),
        operands_right_to_left: has(MistakeId::OperandsRightToLeft),
        procedures_see_caller: has(MistakeId::DynamicScope),
        methods_see_caller: has(MistakeId::DynamicScopeMethods),
        unchecked_guards: has(MistakeId::UncheckedGuard),
        operands_before_operator: has(MistakeId::OperandsBeforeOperator),
        self_needs_object: has(MistakeId::SelfNeedsObject),
        both_branches: has(MistakeId::BothBranches),
        receiver_not_current: has(MistakeId::ReceiverNotCurrent),
        ..MachineMistakes::default()
    }
}
