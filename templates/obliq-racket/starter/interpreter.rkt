#lang eopl

;; Complete this interpreter for a subset of Obliq. Keep the names `scan&parse` and `eval-program`.
;; A program starts with x = 4, y = 2, z = 5, a = 4, b = 5 and c = 6, all assignable. One that goes
;; wrong must raise an error.
;; To check your work: denota try . starter/interpreter.rkt

(provide scan&parse eval-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (identifier (letter (arbno (or letter digit "?" "$"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)
    (number (digit (arbno digit) "." digit (arbno digit)) number)
    (number ("-" digit (arbno digit) "." digit (arbno digit)) number)
    (text ("\"" (arbno (not #\")) "\"") string)
    (character ("'" (or letter digit) "'") string)))

(define grammar-spec
  '((program (expression) a-program)

    (expression (number) number-exp)
    (expression (text) string-exp)
    (expression (character) character-exp)
    (expression ("true") true-exp)
    (expression ("false") false-exp)
    (expression ("ok") ok-exp)
    (expression (identifier) name-exp)
    (expression (primitive "(" (arbno expression) ")") primitive-exp)
    (expression (predicate "(" (separated-list expression ",") ")") predicate-exp)
    (expression
     ("let" (separated-list identifier "=" expression ",") "in" expression "end") let-exp)
    (expression
     ("var" (separated-list identifier "=" expression ",") "in" expression "end") var-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression "end")
     letrec-exp)
    (expression ("set" identifier ":=" expression) set-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression
     ("if" expression "then" expression (arbno "elseif" expression "then" expression)
           "else" expression "end")
     if-exp)
    (expression ("for" identifier "=" expression "to" expression "do" expression "end") for-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression "end") proc-exp)
    (expression ("apply" identifier "(" (separated-list expression ",") ")") apply-exp)
    (expression ("object" "{" (arbno identifier "=>" expression) "}") object-exp)
    (expression ("meth" "(" identifier (arbno "," identifier) ")" expression "end") meth-exp)
    (expression ("get" identifier "." identifier) get-exp)
    (expression ("update" identifier "." identifier ":=" expression) update-exp)
    (expression
     ("send" identifier "." identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("clone" "(" identifier (arbno "," identifier) ")") clone-exp)

    (primitive ("+") add-prim)
    (primitive ("-") subtract-prim)
    (primitive ("*") multiply-prim)
    (primitive ("/") divide-prim)
    (primitive ("%") remainder-prim)
    (primitive ("&") concatenate-prim)
    (primitive ("add1") increment-prim)
    (primitive ("sub1") decrement-prim)
    (primitive ("list") list-prim)

    (predicate ("<") less-pred)
    (predicate ("<=") at-most-pred)
    (predicate (">") greater-pred)
    (predicate (">=") at-least-pred)
    (predicate ("is") is-pred)
    (predicate ("not") not-pred)
    (predicate ("and") and-pred)
    (predicate ("or") or-pred)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Evaluation

(define (run text)
  (eval-program (scan&parse text)))

(define (eval-program pgm)
  (cases program pgm
    (a-program (body) (eval-expression body '()))))

(define (eval-expression exp env)
  (cases expression exp
    (number-exp (n) n)
    (else (eopl:error 'eval-expression "not written yet: ~s" exp))))
