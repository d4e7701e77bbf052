//! The mistakes of EOPL interpreters. Every example is a program of both editions.

use crate::lang::objects::core::MachineMistakes;
use crate::lang::objects::primitives::Mistaken::{ListWithoutObjects, UncheckedIsZero};
use crate::lang::objects::primitives::{Operator, Primitive, Truth, prefix_operator};
use crate::lang::objects::value::Literal;
use crate::lang::{Mistake, MistakeSet, catalogue};

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        ShadowedFieldInParent => Mistake {
            name: "shadowed-field-in-parent",
            summary: "a redeclared field resolves to the ancestor's slot",
            explanation: "A class that declares a field again gets a second slot, and its own \
                methods use the new slot. If the fields of the parent come first in the vector, \
                the search for a name must find the last position of the name, not the first.",
            example: "class c1 extends object field a method initialize () set a = 1 method m1 \
                () a\n\
                class c2 extends c1 field a method m2 () begin set a = 2; send self m1() end\n\
                send new c2() m2()",
        },
        SuperFromObjectClass => Mistake {
            name: "super-from-object-class",
            summary: "`super` searches from the parent of the object's class",
            explanation: "`super` starts its search at the parent of the class in which the call \
                is written. The class of the object does not matter, because the method may be \
                inherited. Store the parent class with each method.",
            example: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2 method m2 () super m1()\n\
                class c3 extends c2\n\
                send new c3() m2()",
        },
        SuperAsSend => Mistake {
            name: "super-as-send",
            summary: "`super` searches from the object's class, as `send self` does",
            explanation: "`super` exists to reach a method that has been overridden, so its search \
                must start above the class in which the call is written.",
            example: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2 method m2 () super m1()\n\
                send new c2() m2()",
        },
        StaticDispatch => Mistake {
            name: "static-dispatch",
            summary: "`send self` searches from the class in which it is written",
            explanation: "Dispatch is dynamic: every `send` starts at the class of the receiver, \
                so an inherited method that sends to `self` reaches the subclass's overriding \
                method.",
            example: "class c1 extends object method initialize () 0 method m1 () 1 method m2 () \
                send self m1()\n\
                class c2 extends c1 method m1 () 2\n\
                send new c2() m2()",
        },
        OverridesIgnored => Mistake {
            name: "overrides-ignored",
            summary: "an inherited method wins over the one that overrides it",
            explanation: "The search for a method goes from the object's class upwards, and stops \
                at the first class that declares it.",
            example: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2\n\
                send new c2() m1()",
        },
        LastMethodWins => Mistake {
            name: "last-method-wins",
            summary: "of two methods with one name in a class, the last is used",
            explanation: "The methods of a class are searched in the order of the text, so the \
                first of two with one name is the one that runs.",
            example: "class c1 extends object method initialize () 0 method m1 () 1 method m1 () \
                2\n\
                send new c1() m1()",
        },
        ReceiverFirst => Mistake {
            name: "receiver-first",
            summary: "`send` evaluates the receiver before the operands",
            explanation: "`send` evaluates the operands first and then the receiver, although \
                the receiver is written first.",
            example: "class c1 extends object method initialize (a) 0 method m1 (a) a\n\
                let a = 0 in send new c1(set a = 1) m1(a)",
        },
        OperandsRightToLeft => Mistake {
            name: "operands-right-to-left",
            summary: "operands are evaluated from right to left",
            explanation: "The operands of a primitive, a call or a message run from left to right, \
                and each sees the assignments of those before it.",
            example: "let a = 0 in +(a, set a = 1)",
        },
        DynamicScope => Mistake {
            name: "dynamic-scope",
            summary: "a procedure's body sees the variables of its caller",
            explanation: "Scope is lexical: a call extends the environment that the closure kept \
                when it was made, not the environment of the call.",
            example: "(let a = 1 in proc () a)",
        },
        SequentialLet => Mistake {
            name: "sequential-let",
            summary: "each binding of a `let` sees the ones before it",
            explanation: "`let` is parallel: all its right sides run in the outer environment, and \
                only then are the names bound.",
            example: "let a = 1 in let a = 2 b = a in b",
        },
        LetrecNotRecursive => Mistake {
            name: "letrec-not-recursive",
            summary: "the procedures of a `letrec` do not see one another",
            explanation: "The closures of a `letrec` must keep the extended environment, which \
                binds their own names. Otherwise they cannot call themselves or each other.",
            example: "letrec f() = 1 g() = (f) in (g)",
        },
        FieldsHideParameters => Mistake {
            name: "fields-hide-parameters",
            summary: "a field hides a method's parameter of the same name",
            explanation: "A method's parameters are bound after the fields, so a parameter hides \
                a field with the same name.",
            example: "class c1 extends object field a method initialize () set a = 1 method m1 \
                (a) a\n\
                send new c1() m1(2)",
        },
        SharedFields => Mistake {
            name: "shared-fields",
            summary: "all instances of a class share one vector of fields",
            explanation: "Fields belong to the object. Each `new` makes a fresh vector, so that \
                changing one instance leaves the others as they are.",
            example: "class c1 extends object field a method initialize (b) set a = b method m1 \
                () a\n\
                let o = new c1(1) p = new c1(2) in send o m1()",
        },
        NewGivesInitializeResult => Mistake {
            name: "new-gives-initialize-result",
            summary: "`new` gives the result of `initialize`",
            explanation: "`new` calls `initialize` for its effects, drops its result, and gives \
                the object.",
            example: "class c1 extends object method initialize () 0\nsend new c1() initialize()",
        },
        SurplusArguments => Mistake {
            name: "surplus-arguments",
            summary: "a call may pass more arguments than there are parameters",
            explanation: "A procedure or method must get exactly one argument for each parameter. \
                Any other count is an error at the call.",
            example: "(proc () 0 1)",
        },
        ThirdOperandDropped => Mistake {
            name: "third-operand-dropped",
            summary: "arithmetic ignores every operand after the second",
            explanation: "The arithmetic primitives take exactly two operands. A third operand \
                is an error, and must be reported.",
            example: "+(1, 1, 1)",
        },
        SetGivesValue => Mistake {
            name: "set-gives-value",
            summary: "`set` gives the value assigned",
            explanation: "`set` is run for its effect and gives a fixed number: 1 in the 2nd \
                edition and 27 in the 3rd.",
            example: "let a = 0 in set a = 0",
        },
        SubclassFieldInParent => Mistake {
            name: "subclass-field-in-parent",
            summary: "a parent's method uses the fields of the object's class",
            explanation: "A method sees the fields of the class in which it is written, and \
                those of that class's ancestors. If a subclass declares a field again, the \
                parent's methods still use the parent's slot. Store the list of field names with \
                each method.",
            example: "class c1 extends object method initialize () 0 method m1 () a\n\
                class c2 extends c1 field a method initialize () set a = 1\n\
                send new c2() m1()",
        },
        UncheckedOperand => Mistake {
            name: "unchecked-operand",
            summary: "`zero?` accepts an operand that is not a number",
            explanation: "The operand of `zero?` must be a number. Any other value is an error, \
                and must not count as different from zero.",
            example: "zero?(list())",
        },
        UncheckedGuard => Mistake {
            name: "unchecked-guard",
            summary: "`if` takes any value that is not false as true",
            explanation: "The condition of `if` must be a truth value: a number in the 2nd \
                edition, and a boolean in the 3rd. Any other value is an error.",
            example: "if list() then 1 else 0",
        },
        OnlyNamesApplied => Mistake {
            name: "only-names-applied",
            summary: "only a name can be called",
            explanation: "The operator of a call can be any expression that gives a procedure, \
                such as a `proc` or another call. Evaluate the operator, and do not look it up \
                as a name.",
            example: "(proc () 1)",
        },
        OperandsBeforeOperator => Mistake {
            name: "operands-before-operator",
            summary: "a call evaluates its operands before its operator",
            explanation: "A call evaluates its parts in the order of the text: first the \
                operator, and then the operands.",
            example: "let a = 0 in (begin set a = 1; proc (b) b end a)",
        },
        BindingsRightToLeft => Mistake {
            name: "bindings-right-to-left",
            summary: "the right sides of a `let` are evaluated from the last to the first",
            explanation: "The right sides of a `let` run in the order of the text, and each sees \
                the assignments of those before it.",
            example: "let a = 0 in let b = begin set a = 1; 0 end c = a in c",
        },
        UnsetFieldOtherValue => Mistake {
            name: "unset-field-other-value",
            summary: "a field that was never set holds another value",
            explanation: "Until its first `set`, a field holds 0 in the 2nd edition. In the 3rd \
                edition it holds a marker that no primitive accepts.",
            example: "class c1 extends object field a method initialize () 0 method m1 () +(a, \
                1)\n\
                send new c1() m1()",
        },
        UnsetFieldRefused => Mistake {
            name: "unset-field-refused",
            summary: "reading a field that was never set is an error",
            explanation: "A method may read a field before its first `set`. The result is 0 in \
                the 2nd edition, and a marker in the 3rd.",
            example: "class c1 extends object field a method initialize () 0 method m1 () begin \
                a; 1 end\n\
                send new c1() m1()",
        },
        LetrecSetIgnored => Mistake {
            name: "letrec-set-ignored",
            summary: "`set` has no effect on a name that `letrec` binds",
            explanation: "Each name of a `letrec` is a variable with one location. If every \
                look-up makes a new location, an assignment to the name is lost.",
            example: "letrec f() = 1 in begin set f = proc () 2; (f) end",
        },
        ObjectInListRefused => Mistake {
            name: "object-in-list-refused",
            summary: "`list` refuses an object",
            explanation: "An object is a value like any other, so a list can hold objects.",
            example: "class c1 extends object method initialize () 0\n\
                begin list(new c1()); 1 end",
        },
        ParentNotChecked => Mistake {
            name: "parent-not-checked",
            summary: "an unknown parent is an error only when the class is used",
            explanation: "All classes are checked before the program's expression runs. The \
                parent of each must be `object` or an earlier class.",
            example: "class c2 extends c1\n\
                1",
        },
        RepeatedNameRefused => Mistake {
            name: "repeated-name-refused",
            summary: "a name that is twice in one `let`, `letrec` or list of parameters is an \
                error",
            explanation: "One list may bind a name twice. The last binding counts in the 2nd \
                edition, and the first in the 3rd.",
            example: "let a = 1 a = 1 in a",
        },
        ExtraInitialVariables => Mistake {
            name: "extra-initial-variables",
            summary: "a program starts with the variables `x`, `y`, `z`, `a`, `b` and `c`",
            explanation: "A program starts with no variables in the 2nd edition, and with `i`, \
                `v` and `x` in the 3rd. Any other name is an error until the program binds it.",
            example: "z",
        },
        SetGivesOtherValue => Mistake {
            name: "set-gives-other-value",
            summary: "`set` and `setref` do not give a number",
            explanation: "`set` is run for its effect and gives a fixed number: 1 in the 2nd \
                edition and 27 in the 3rd. `setref` gives 23.",
            example: "let a = 0 in set a = 1",
        },
        OperandsCountedEarly => Mistake {
            name: "operands-counted-early",
            summary: "a wrong number of operands is an error even where it is never evaluated",
            explanation: "The number of operands is checked when the operation is evaluated. An \
                operation in a branch that does not run is never checked.",
            example: "if zero?(0) then 1 else -(1)",
        },
        BothBranches => Mistake {
            name: "both-branches",
            summary: "`if` evaluates the branches that it does not choose",
            explanation: "Only the chosen branch is evaluated. Otherwise the other branches have \
                their effects and errors too, and a recursion never ends.",
            example: "if zero?(0) then 1 else w",
        },
        InitializeNotCalled => Mistake {
            name: "initialize-not-called",
            summary: "`new` does not call `initialize`",
            explanation: "`new` makes the object, and then calls its method `initialize` with \
                the operands.",
            example: "class c1 extends object method initialize (f) (f)\n\
                let a = 0 in begin new c1(proc () set a = 1); a end",
        },
        InheritedFieldsMissing => Mistake {
            name: "inherited-fields-missing",
            summary: "a method does not see the fields that its class inherits",
            explanation: "A method sees the fields of its own class and of all the ancestors of \
                that class.",
            example: "class c1 extends object field a\n\
                class c2 extends c1 method initialize () set a = 1 method m1 () a\n\
                send new c2() m1()",
        },
    }
}

static UNCHECKED_ZERO_2: Operator =
    prefix_operator!("zero?", Primitive::Mistaken(UncheckedIsZero(Truth::Numeric)));
static UNCHECKED_ZERO_3: Operator =
    prefix_operator!("zero?", Primitive::Mistaken(UncheckedIsZero(Truth::Boolean)));
static LIST_WITHOUT_OBJECTS: Operator =
    prefix_operator!("list", Primitive::Mistaken(ListWithoutObjects));

/// The variables of `extra-initial-variables`, with the values that the lecture gives them.
pub const EXTRA_VARIABLES: [(&str, i64); 6] =
    [("x", 4), ("y", 2), ("z", 5), ("a", 4), ("b", 5), ("c", 6)];

/// The operator that a mistaken interpreter applies, and to how many operands at most.
pub fn operation(operator: &'static Operator, mistakes: MistakeSet) -> (&'static Operator, u32) {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    let applied = match operator.primitive {
        Primitive::Binary(_) if has(MistakeId::ThirdOperandDropped) => return (operator, 2),
        Primitive::IsZero(Truth::Numeric) if has(MistakeId::UncheckedOperand) => &UNCHECKED_ZERO_2,
        Primitive::IsZero(Truth::Boolean) if has(MistakeId::UncheckedOperand) => &UNCHECKED_ZERO_3,
        Primitive::List if has(MistakeId::ObjectInListRefused) => &LIST_WITHOUT_OBJECTS,
        _ => operator,
    };
    (applied, u32::MAX)
}

/// The value of an assignment, where the right interpreter gives `right`.
pub fn assignment_value(right: i64, mistakes: MistakeSet) -> Literal {
    if mistakes.contains(MistakeId::SetGivesOtherValue as usize) {
        Literal::Nil
    } else {
        Literal::integer(right)
    }
}

/// What a new field holds, where the right interpreter puts `right`.
pub fn blank_field(right: Option<i64>, mistakes: MistakeSet) -> Option<i64> {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    if has(MistakeId::UnsetFieldRefused) {
        None
    } else if has(MistakeId::UnsetFieldOtherValue) {
        Some(-1)
    } else {
        right
    }
}

/// The mistakes that the shared core implements. The others are in `lower.rs`.
pub fn for_the_machine(mistakes: MistakeSet) -> MachineMistakes {
    let has = |mistake: MistakeId| mistakes.contains(mistake as usize);
    MachineMistakes {
        oldest_field_wins: has(MistakeId::ShadowedFieldInParent),
        oldest_method_wins: has(MistakeId::OverridesIgnored),
        operands_right_to_left: has(MistakeId::OperandsRightToLeft),
        procedures_see_caller: has(MistakeId::DynamicScope),
        letrec_not_recursive: has(MistakeId::LetrecNotRecursive),
        fields_hide_parameters: has(MistakeId::FieldsHideParameters),
        one_instance: has(MistakeId::SharedFields),
        surplus_arguments: has(MistakeId::SurplusArguments),
        fields_of_receiver: has(MistakeId::SubclassFieldInParent),
        unchecked_guards: has(MistakeId::UncheckedGuard),
        operands_before_operator: has(MistakeId::OperandsBeforeOperator),
        bindings_right_to_left: has(MistakeId::BindingsRightToLeft),
        repeated_names_refused: has(MistakeId::RepeatedNameRefused),
        both_branches: has(MistakeId::BothBranches),
        inherited_fields_hidden: has(MistakeId::InheritedFieldsMissing),
        ..MachineMistakes::default()
    }
}
