//! The mistakes of EOPL interpreters. Every witness is a program of both editions.

use crate::lang::objects::core::MachineMistakes;
use crate::lang::{Mistake, MistakeSet, catalogue};

catalogue! {
    pub enum MistakeId in MISTAKES: Mistake {
        ShadowedFieldInParent => Mistake {
            name: "shadowed-field-in-parent",
            summary: "a redeclared field resolves to the ancestor's slot",
            explanation: "A class that declares a field again gets a second slot, and its own \
                methods use that one. In a flat vector the newer slot lies to the right, so the \
                search for a name must find its last position, not its first.",
            witness: "class c1 extends object field a method initialize () set a = 1 method m1 \
                () a\n\
                class c2 extends c1 field a method m2 () begin set a = 2; send self m1() end\n\
                send new c2() m2()",
        },
        SuperFromObjectClass => Mistake {
            name: "super-from-object-class",
            summary: "`super` searches from the parent of the object's class",
            explanation: "`super` starts at the parent of the class in which the call is written. \
                The object's own class plays no part: in an inherited method, its parent is too \
                low.",
            witness: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2 method m2 () super m1()\n\
                class c3 extends c2\n\
                send new c3() m2()",
        },
        SuperAsSend => Mistake {
            name: "super-as-send",
            summary: "`super` searches from the object's class, as `send self` does",
            explanation: "`super` exists to reach a method that has been overridden, so its search \
                must start above the class in which the call is written.",
            witness: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2 method m2 () super m1()\n\
                send new c2() m2()",
        },
        StaticDispatch => Mistake {
            name: "static-dispatch",
            summary: "`send self` searches from the class in which it is written",
            explanation: "Dispatch is dynamic: every `send` starts at the class of the receiver, \
                so an inherited method that sends to `self` reaches the subclass's overriding \
                method.",
            witness: "class c1 extends object method initialize () 0 method m1 () 1 method m2 () \
                send self m1()\n\
                class c2 extends c1 method m1 () 2\n\
                send new c2() m2()",
        },
        OverridesIgnored => Mistake {
            name: "overrides-ignored",
            summary: "an inherited method wins over the one that overrides it",
            explanation: "The search for a method goes from the object's class upwards, and stops \
                at the first class that declares it.",
            witness: "class c1 extends object method initialize () 0 method m1 () 1\n\
                class c2 extends c1 method m1 () 2\n\
                send new c2() m1()",
        },
        LastMethodWins => Mistake {
            name: "last-method-wins",
            summary: "of two methods with one name in a class, the last is used",
            explanation: "The methods of a class are searched in the order of the text, so the \
                first of two with one name is the one that runs.",
            witness: "class c1 extends object method initialize () 0 method m1 () 1 method m1 () \
                2\n\
                send new c1() m1()",
        },
        ReceiverFirst => Mistake {
            name: "receiver-first",
            summary: "`send` evaluates the receiver before the operands",
            explanation: "In `send` the operands run first and the receiver after them, although \
                the text has them the other way round.",
            witness: "class c1 extends object method initialize (a) 0 method m1 (a) a\n\
                let a = 0 in send new c1(set a = 1) m1(a)",
        },
        OperandsRightToLeft => Mistake {
            name: "operands-right-to-left",
            summary: "operands are evaluated from right to left",
            explanation: "The operands of a primitive, a call or a message run from left to right, \
                and each sees the assignments of those before it.",
            witness: "let a = 0 in +(a, set a = 1)",
        },
        DynamicScope => Mistake {
            name: "dynamic-scope",
            summary: "a procedure's body sees the variables of its caller",
            explanation: "Scope is lexical: a call extends the environment that the closure kept \
                when it was made, not the environment of the call.",
            witness: "(let a = 1 in proc () a)",
        },
        SequentialLet => Mistake {
            name: "sequential-let",
            summary: "each binding of a `let` sees the ones before it",
            explanation: "`let` is parallel: all its right sides run in the outer environment, and \
                only then are the names bound.",
            witness: "let a = 1 in let a = 2 b = a in b",
        },
        LetrecNotRecursive => Mistake {
            name: "letrec-not-recursive",
            summary: "the procedures of a `letrec` do not see one another",
            explanation: "The closures of a `letrec` must keep the extended environment, the one \
                that binds them, or they cannot call themselves or each other.",
            witness: "letrec f() = 1 g() = (f) in (g)",
        },
        FieldsHideParameters => Mistake {
            name: "fields-hide-parameters",
            summary: "a field hides a method's parameter of the same name",
            explanation: "The rib of the parameters goes in front of the fields, so a parameter \
                hides a field of its name.",
            witness: "class c1 extends object field a method initialize () set a = 1 method m1 \
                (a) a\n\
                send new c1() m1(2)",
        },
        SharedFields => Mistake {
            name: "shared-fields",
            summary: "all instances of a class share one vector of fields",
            explanation: "Fields belong to the object. Each `new` makes a fresh vector, so that \
                changing one instance leaves the others as they are.",
            witness: "class c1 extends object field a method initialize (b) set a = b method m1 \
                () a\n\
                let o = new c1(1) p = new c1(2) in send o m1()",
        },
        NewGivesInitializeResult => Mistake {
            name: "new-gives-initialize-result",
            summary: "`new` gives the result of `initialize`",
            explanation: "`new` calls `initialize` for its effects, drops its result, and gives \
                the object.",
            witness: "class c1 extends object method initialize () 0\nsend new c1() initialize()",
        },
        SurplusArguments => Mistake {
            name: "surplus-arguments",
            summary: "a call may pass more arguments than there are parameters",
            explanation: "A procedure or method must get exactly one argument for each parameter. \
                Any other count is an error at the call.",
            witness: "(proc () 0 1)",
        },
        ThirdOperandDropped => Mistake {
            name: "third-operand-dropped",
            summary: "arithmetic ignores every operand after the second",
            explanation: "The arithmetic primitives take exactly two operands. A third is an \
                error, and must not be dropped in silence.",
            witness: "+(1, 1, 1)",
        },
        SetGivesValue => Mistake {
            name: "set-gives-value",
            summary: "`set` gives the value assigned",
            explanation: "`set` is run for its effect and gives a fixed number: 1 in the 2nd \
                edition and 27 in the 3rd.",
            witness: "let a = 0 in set a = 0",
        },
    }
}

/// The mistakes that the core knows by itself. The others are in the lowering.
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
        ..MachineMistakes::default()
    }
}
