#lang eopl

;; Complete this interpreter for the object language of EOPL's second edition. Keep the grammar,
;; and the names `scan&parse` and `eval-program`. A program that goes wrong must raise an error.
;; To check your work: denota try . starter/interpreter.rkt

(provide scan&parse eval-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (comment ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)))

(define grammar-spec
  '((program ((arbno class-decl) expression) a-program)

    (class-decl
     ("class" identifier "extends" identifier (arbno "field" identifier) (arbno method-decl))
     a-class-decl)
    (method-decl
     ("method" identifier "(" (separated-list identifier ",") ")" expression)
     a-method-decl)

    (expression (number) lit-exp)
    (expression (identifier) var-exp)
    (expression (primitive "(" (separated-list expression ",") ")") primapp-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") app-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression)
     letrec-exp)
    (expression ("set" identifier "=" expression) set-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression ("new" identifier "(" (separated-list expression ",") ")") new-exp)
    (expression ("send" expression identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("super" identifier "(" (separated-list expression ",") ")") super-exp)

    (primitive ("+") add-prim)
    (primitive ("-") subtract-prim)
    (primitive ("*") multiply-prim)
    (primitive ("add1") increment-prim)
    (primitive ("sub1") decrement-prim)
    (primitive ("zero?") zero-prim)
    (primitive ("list") list-prim)
    (primitive ("cons") cons-prim)
    (primitive ("nil") nil-prim)
    (primitive ("car") car-prim)
    (primitive ("cdr") cdr-prim)
    (primitive ("null?") null-prim)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Evaluation

(define (run text)
  (eval-program (scan&parse text)))

(define (eval-program pgm)
  (cases program pgm
    (a-program (decls body) (eval-expression body '()))))

(define (eval-expression exp env)
  (cases expression exp
    (lit-exp (n) n)
    (else (eopl:error 'eval-expression "not written yet: ~s" exp))))
